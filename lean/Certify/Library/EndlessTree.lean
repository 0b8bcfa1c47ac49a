import Certify.Library.Trees

/-! # With `choose`, a function can have another index after any finitely many answers, so its tree has no leaf -/

noncomputable section

namespace Certify

variable [Definitions]

namespace Library

def any.meaning : Meaning .must [] any ⟪: U → o⟫ := by dsimp only [any]; meaning []

def all.meaning : Meaning .must [] all U := by dsimp only [all]; meaning []

/-- Every number from `n` on is an index of `f`. -/
def AsksFrom (f : ⟪: U → o⟫.biorder) (n : Nat) : Prop := ∀ (x : U.biorder) v, n ≤ v → (∀ y, x v y) → f x

theorem walk_fails {f n} (asks : AsksFrom f n) : walk.element .must (tree.element .must f) (all.meaning.val ()) := by
  refine Classical.byContradiction fun passes =>
    walk_induction (m := .must) (fun f g => g = all.meaning.val () → ∀ n, ¬ AsksFrom f n) ?_ f _ passes rfl n asks
  rintro rest ih f _ passes rfl n asks
  refine passes (asks _ n (Nat.le_refl n) fun _ => Classical.byContradiction fun passes => ?_)
  refine ih (after .must f n) _ passes rfl (n + 1) fun x v le fails => asks _ v (by omega) fun y => ?_
  exact ((fill_apply x n v y).trans (if_neg (by omega))).mpr (fails y)

end Library

open Library

theorem Lemma.endless_tree (wellTyped : WellTyped) (fragment : Fragment) : endless_tree.Holds fragment .must := by
  refine Equation.holds wellTyped ?_ ?_ (by trivial) fragment ?_ <;> dsimp only [Library.endless_tree]
  iterate 2 · meaning [(walk.meaning .must).typed, (tree.meaning .must).typed, any.meaning.typed, all.meaning.typed]
  refine propext (iff_of_true ?_ rfl)
  show walk.element .must (tree.element .must (any.denotation .must _)) (all.denotation .must U)
  rw [all.meaning.denotation, any.meaning.denotation]
  exact walk_fails (n := 0) fun _ v _ fails => ⟨v, fails _⟩

end Certify
