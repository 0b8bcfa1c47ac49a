import Certify.Language

/-!
# Biorders

The definitions of the paper's Section 2.1, and the biorder of each type. This file is trusted and holds no proof.
A construction gives a set with two relations, and `Certify/Biorder/Laws.lean` proves that it is a biorder.
-/

namespace Certify

structure IsPartialOrder {α : Type} (le : α → α → Prop) : Prop where
  refl : ∀ x, le x x
  trans : ∀ {x y z}, le x y → le y z → le x z
  antisymm : ∀ {x y}, le x y → le y x → x = y

/-- A set with an extensional order `⊑` and a stable order `≤ₛ`. -/
structure Orders where
  Element : Type
  extensional : Element → Element → Prop
  stable : Element → Element → Prop

instance : CoeSort Orders Type := ⟨Orders.Element⟩

scoped infix:50 " ⊑ " => Orders.extensional _
scoped infix:50 " ≤ₛ " => Orders.stable _

namespace Orders

/-- `m` is the greatest lower bound of `X` in the stable order. -/
def IsMeet (D : Orders) (X : D → Prop) (m : D) : Prop :=
  (∀ x, X x → m ≤ₛ x) ∧ ∀ l, (∀ x, X x → l ≤ₛ x) → l ≤ₛ m

/-- `j` is the least upper bound of `X` in the extensional order. -/
def IsJoin (D : Orders) (X : D → Prop) (j : D) : Prop :=
  (∀ x, X x → x ⊑ j) ∧ ∀ u, (∀ x, X x → x ⊑ u) → j ⊑ u

/-- `X` is not empty, and has an upper bound in the stable order. -/
def Bounded (D : Orders) (X : D → Prop) : Prop := (∃ x, X x) ∧ ∃ b, ∀ x, X x → x ≤ₛ b

/-- `x` is the stably least element, `⊥ₛ`. -/
def IsStablyLeast (D : Orders) (x : D) : Prop := ∀ y, x ≤ₛ y

structure IsBiorder (D : Orders) : Prop where
  extensional : IsPartialOrder D.extensional
  stable : IsPartialOrder D.stable
  meet : ∀ X, D.Bounded X → ∃ m, D.IsMeet X m ∧ D.IsJoin X m

end Orders

/-- Berry's condition: below `x`, there is a least argument that yields `y`. -/
structure Stable {D E : Orders} (f : D → E) : Prop where
  monotone : ∀ {x y}, x ≤ₛ y → f x ≤ₛ f y
  least : ∀ x y, y ≤ₛ f x → ∃ m, m ≤ₛ x ∧ y ≤ₛ f m ∧ ∀ z, z ≤ₛ x → y ≤ₛ f z → m ≤ₛ z

structure MonotoneStable {D E : Orders} (f : D → E) : Prop where
  monotone : ∀ {x y}, x ⊑ y → f x ⊑ f y
  stable : Stable f

namespace Orders

/-- Σ. An element says whether a program *fails*: `True` is `⊥ₛ`, and `False` is extensionally least. -/
def sigma : Orders := ⟨Prop, fun x y => x → y, fun x y => y → x⟩

def discrete (X : Type) : Orders := ⟨X, Eq, Eq⟩

def product {I : Type} (D : I → Orders) : Orders :=
  ⟨∀ i, D i, fun x y => ∀ i, x i ⊑ y i, fun x y => ∀ i, x i ≤ₛ y i⟩

def pair (D E : Orders) : Orders :=
  ⟨D × E, fun x y => x.1 ⊑ y.1 ∧ x.2 ⊑ y.2, fun x y => x.1 ≤ₛ y.1 ∧ x.2 ≤ₛ y.2⟩

def sum {I : Type} (D : I → Orders) : Orders where
  Element := (i : I) × D i
  extensional x y := ∃ z, y = ⟨x.1, z⟩ ∧ x.2 ⊑ z
  stable x y := ∃ z, y = ⟨x.1, z⟩ ∧ x.2 ≤ₛ z

/-- The new element `none` is stably least and extensionally greatest. -/
def lift (D : Orders) : Orders where
  Element := Option D
  extensional x y := ∀ b, y = some b → ∃ a, x = some a ∧ a ⊑ b
  stable x y := ∀ a, x = some a → ∃ b, y = some b ∧ a ≤ₛ b

/-- `[D, E]`, with Scott's order and Berry's. -/
def functions (D E : Orders) : Orders where
  Element := { f : D → E // MonotoneStable f }
  extensional f g := ∀ x, f.val x ⊑ g.val x
  stable f g := ∀ x y, x ≤ₛ y →
    f.val x ≤ₛ g.val y ∧ E.IsMeet (fun z => z = f.val y ∨ z = g.val x) (f.val x)

end Orders

/-- The biorder of a type, which the may model and the must model share. -/
def Ty.biorder : Ty → Orders
  | .o => .sigma
  | .N => .discrete Nat
  | .arrow A B => .functions A.biorder B.biorder

end Certify
