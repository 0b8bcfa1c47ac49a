import Certify.Library.Trees

/-! # With `choose`, a function can have another index after any finitely many answers, so its tree has no leaf -/

noncomputable section

namespace Certify

variable [Definitions]

namespace Library

def any.meaning : Meaning .must [] any ⟪: U → o⟫ := by dsimp only [any]; meaning []

def scan.meaning : Meaning .must [] scan ⟪: U → o⟫ := by dsimp only [scan]; meaning []

def all.meaning : Meaning .must [] all U := by dsimp only [all]; meaning []

/-- `f` asks each number from `n` on, at the latest when those between have been answered. -/
def AsksFrom (f : ⟪: U → o⟫.biorder) (n : Nat) : Prop :=
  ∀ (x : U.biorder) (v : Nat), n ≤ v → (∀ u, n ≤ u → u < v → ∀ y : Prop, y → x u y) → (∀ y, x v y) → f x

theorem walk_fails {f n} (asks : AsksFrom f n) : walk.element .must (tree.element .must f) (all.meaning.val ()) := by
  refine Classical.byContradiction fun passes =>
    walk_induction (m := .must) (fun f g => g = all.meaning.val () → ∀ n, ¬ AsksFrom f n) ?_ f _ passes rfl n asks
  rintro rest ih f _ passes rfl n asks
  refine passes (asks _ n (Nat.le_refl n) (fun _ _ _ => by omega) fun _ => Classical.byContradiction fun passes => ?_)
  refine ih (after .must f n) _ passes rfl (n + 1) fun x v le answered fails =>
    asks _ v (by omega) (fun u _ lt y h => (fill_apply x n u y).mpr ?_) fun y => ?_
  · split
    · exact h
    · exact answered u (by omega) lt y h
  · exact ((fill_apply x n v y).trans (if_neg (by omega))).mpr (fails y)

theorem scan_asks : AsksFrom (scan.meaning.val ()) 0 := by
  refine fun x v _ answered fails => ⟨v + 1, ?_⟩
  refine Testing.must.fix_cases (P := ⟪: N → o⟫) trivial (fun F => F 0) fun F fixed => ?_
  have ⟨_, step⟩ : ∃ last, ∀ u, F u = if u = v + 1 then last else x u (F (u + 1)) := ⟨_, fun u => congrArg (·.val u) fixed⟩
  suffices ∀ gap u, u + gap = v → F u from this v 0 (Nat.zero_add v)
  intro gap
  induction gap with
  | zero => rintro u rfl; rw [step, if_neg (by omega)]; exact fails _
  | succ _ ih => intro u _; rw [step, if_neg (by omega)]; exact answered u (by omega) (by omega) _ (ih _ (by omega))

end Library

open Library

theorem Lemma.endless_tree (wellTyped : WellTyped) (fragment : Fragment) : endless_tree.Holds fragment .must := by
  refine Equation.holds wellTyped ?_ ?_ (by trivial) fragment ?_ <;> dsimp only [Library.endless_tree]
  iterate 2 · meaning [(walk.meaning .must).typed, (tree.meaning .must).typed, any.meaning.typed, all.meaning.typed]
  refine propext (iff_of_true ?_ rfl)
  show walk.element .must (tree.element .must (any.denotation .must _)) (all.denotation .must U)
  rw [all.meaning.denotation, any.meaning.denotation]
  exact walk_fails (n := 0) fun _ v _ _ fails => ⟨v, fails _⟩

theorem Lemma.endless_scan (wellTyped : WellTyped) (fragment : Fragment) : endless_scan.Holds fragment .must := by
  refine Equation.holds wellTyped ?_ ?_ (by trivial) fragment ?_ <;> dsimp only [Library.endless_scan]
  iterate 2 · meaning [(walk.meaning .must).typed, (tree.meaning .must).typed, scan.meaning.typed, all.meaning.typed]
  refine propext (iff_of_true ?_ rfl)
  show walk.element .must (tree.element .must (scan.denotation .must _)) (all.denotation .must U)
  rw [all.meaning.denotation, scan.meaning.denotation]
  exact walk_fails scan_asks

end Certify
