import Certify.Library.Streams

/-! # What `tree` and `walk` denote -/

noncomputable section

namespace Certify.Library

theorem nat_pointed : nat.Pointed := trivial

variable [Definitions] (m : Testing)

def fill.meaning : Meaning m [] fill ⟪: U → N → U⟫ := by dsimp only [fill]; meaning []

def tree.meaning : Meaning m [] tree ⟪: (U → o) → N → nat⟫ := by
  dsimp only [tree]
  meaning [(cons.meaning m nat_pointed).typed, (merge.meaning m nat_pointed).typed, (fill.meaning m).typed]

def walk.meaning : Meaning m [] walk ⟪: (N → nat) → U → o⟫ := by
  dsimp only [walk]; meaning [(unmerge.meaning m nat_pointed).typed, (tail.meaning m nat_pointed).typed]

abbrev fill.element := fill.denotation m ⟪: U → N → U⟫
abbrev tree.element := tree.denotation m ⟪: (U → o) → N → nat⟫
abbrev walk.element := walk.denotation m ⟪: (N → nat) → U → o⟫

/-- `f`, once its question at `u` has been answered. -/
def after (f : ⟪: U → o⟫.biorder) (u : Nat) : ⟪: U → o⟫.biorder :=
  (by meaning [(fill.meaning m).typed] :
    Meaning m [] ⟪fun (f : U → o) (u : N) (x : U) => f (fill x u)⟫ ⟪: (U → o) → N → U → o⟫).val () f u

/-- The walk through the tree of `f`, where `rest` walks through the subtrees. -/
def visit (rest : ⟪: (N → nat) → U → o⟫.biorder) (f : ⟪: U → o⟫.biorder) (g : U.biorder) : Prop :=
  f (Ty.family _ fun v => Ty.constant (g v (rest (tree.element m (after m f v)) g)))

variable {m}

theorem fill_apply (x u v y) : fill.element m x u v y = if u = v then y else x v y := by
  rw [fill.element, (fill.meaning m).denotation]; rfl

theorem after_apply (f u x) : after m f u x = f (fill.element m x u) := rfl

theorem visit_tree (rest : ⟪: (N → nat) → U → o⟫.biorder) (f) (g : U.biorder) :
    tree.element m f 0 (Ty.o.family fun v => g v (rest (unmerge.element m nat (tail.element m nat (tree.element m f)) v) g)) =
      visit m rest f g := by
  have unfolded : tree.element m f =
      cons.element m nat _ (merge.element m nat (Ty.family _ fun u => tree.element m (after m f u))) :=
    congrArg (· f) (m.unfold (P := ⟪: (U → o) → N → nat⟫) trivial (tree.meaning m).denotation)
  rw [unfolded, cons_zero nat_pointed, tail_cons nat_pointed, unmerge_merge nat_pointed]; rfl

theorem walk_unfold (f g) : walk.element m (tree.element m f) g = visit m (walk.element m) f g :=
  (congrArg (· (tree.element m f) g) (m.unfold (P := ⟪: (N → nat) → U → o⟫) trivial (walk.meaning m).denotation)).trans
    (visit_tree ..)

/-- Fixed-point induction for `walk`. -/
theorem walk_induction (bound : ⟪: U → o⟫.biorder → U.biorder → Prop)
    (step : ∀ rest : ⟪: (N → nat) → U → o⟫.biorder, (∀ f g, m.Passes (rest (tree.element m f) g) → bound f g) →
      ∀ f g, m.Passes (visit m rest f g) → bound f g)
    (f g) (passes : m.Passes (walk.element m (tree.element m f) g)) : bound f g := by
  rw [walk.element, (walk.meaning m).denotation] at passes
  refine m.fix_induction (P := ⟪: (N → nat) → U → o⟫) trivial (fun a => ∀ f, a.1 = tree.element m f → bound f a.2.1) ?_
    (_, g, ()) passes f rfl
  rintro rest ih ⟨t, g, _⟩ passes f (rfl : t = _)
  exact step rest (fun f g passes => ih (_, g, ()) passes f rfl) f g (visit_tree (m := m) rest f g ▸ passes)

end Certify.Library
