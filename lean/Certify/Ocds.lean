import Certify.Biorder

/-!
# Ordered concrete data structures

The definitions of the paper's Sections 4 to 6, and the structure of each type. This file is trusted and holds no proof.
One thing differs from the paper: an algorithm may ask any enabled cell, as the paper's `strat` does, even one that is filled.
-/

namespace Certify

structure Ocds where
  Cell : Type
  Value : Type
  cellLe : Cell → Cell → Prop
  valueLe : Value → Value → Prop
  event : Cell → Value → Prop
  initial : Cell → Prop
  enables : Cell → Value → Cell → Prop

/-- The ordinal `ω · limits + steps`. -/
structure Length where
  limits : Nat
  steps : Nat

def Length.finite (k : Nat) : Length := ⟨0, k⟩

def Length.omegaPlus (k : Nat) : Length := ⟨1, k⟩

namespace Ocds

/-- What the paper asks of a structure. -/
structure Lawful (A : Ocds) : Prop where
  cells : IsPartialOrder A.cellLe
  values : IsPartialOrder A.valueLe
  enables : ∀ {c v d}, A.enables c v d → A.event c v ∧ A.cellLe c d ∧ c ≠ d

structure Finite (A : Ocds) : Prop extends A.Lawful where
  listsCells : ∃ all : List A.Cell, ∀ c, c ∈ all
  listsValues : ∃ all : List A.Value, ∀ v, v ∈ all

/-- A set of cells with their contents. `none` is the value •. -/
abbrev Events (A : Ocds) : Type := A.Cell → Option A.Value → Prop

/-- `E(A)•` -/
def events (A : Ocds) : A.Events := fun c a => ∀ v, a = some v → A.event c v

/-- The order of `V(A)•`. -/
def contentLe (A : Ocds) : Option A.Value → Option A.Value → Prop
  | none, _ => True
  | some _, none => False
  | some v, some w => A.valueLe v w

/-- The events from `(c, a)` up. -/
def above (A : Ocds) (c : A.Cell) (a : Option A.Value) : A.Events :=
  fun d b => A.events d b ∧ A.cellLe c d ∧ A.contentLe a b

def Linear (A : Ocds) (cells : A.Cell → Prop) : Prop := ∀ c d, cells c → cells d → A.cellLe c d ∨ A.cellLe d c

/-- `d` is the least upper bound of the cells. -/
def IsLimit (A : Ocds) (cells : A.Cell → Prop) (d : A.Cell) : Prop := ∀ u, A.cellLe d u ↔ ∀ c, cells c → A.cellLe c u

variable {A B : Ocds}

namespace Events

def empty : A.Events := fun _ _ => False

def Subset (x y : A.Events) : Prop := ∀ c a, x c a → y c a

def union (x y : A.Events) : A.Events := fun c a => x c a ∨ y c a

/-- `x + (c, a)` -/
def add (x : A.Events) (c : A.Cell) (a : Option A.Value) : A.Events := x.union (A.above c a)

/-- `x + (c, V)` -/
def addValues (x : A.Events) (c : A.Cell) (V : A.Value → Prop) : A.Events :=
  x.union fun d b => ∃ v, V v ∧ A.event c v ∧ A.above c (some v) d b

/-- An event of `x` at `c` enables `d`. -/
def Step (x : A.Events) (c d : A.Cell) : Prop := ∃ v, x c (some v) ∧ A.enables c v d

/-- An ordinal sequence of events of `x` leads to the cell, through `cells`, which include it.
The cells of a sequence increase, so their order is its order. -/
inductive Leads (x : A.Events) : (cells : A.Cell → Prop) → A.Cell → Prop
  | initial {c} : A.initial c → Leads x (· = c) c
  | step {cells c d} : Leads x cells c → x.Step c d → Leads x (fun e => cells e ∨ e = d) d
  | limit {cells d} : (∃ c, cells c) → A.Linear cells → (∀ c, cells c → Leads x (fun e => cells e ∧ A.cellLe e c) c) →
      A.IsLimit cells d → Leads x (fun e => cells e ∨ e = d) d

def Enables (x : A.Events) (c : A.Cell) : Prop := ∃ cells, x.Leads cells c

/-- A sequence of exactly so many events of `x` leads to the cell. -/
inductive EnablesIn (x : A.Events) : Nat → A.Cell → Prop
  | initial {c} : A.initial c → EnablesIn x 0 c
  | step {k c v d} : EnablesIn x k c → x c (some v) → A.enables c v d → EnablesIn x (k + 1) d

/-- A sequence of events of `x` of exactly this length leads to the cell. -/
inductive EnablesAt (x : A.Events) : Length → A.Cell → Prop
  | initial {c} : A.initial c → EnablesAt x ⟨0, 0⟩ c
  | step {j k c d} : EnablesAt x ⟨j, k⟩ c → x.Step c d → EnablesAt x ⟨j, k + 1⟩ d
  | limit {j k d} (cell : Nat → A.Cell) : EnablesAt x ⟨j, k⟩ (cell 0) → (∀ i, x.Step (cell i) (cell (i + 1))) →
      A.IsLimit (∃ i, cell i = ·) d → EnablesAt x ⟨j + 1, 0⟩ d

/-- `(c, a)` has a proof in `x`. -/
def Proves (x : A.Events) (c : A.Cell) (a : Option A.Value) : Prop :=
  ∃ d b, x.Enables d ∧ x d b ∧ A.above d b c a

/-- `(c, a)` has a proof `e₀ … eₖ` in `x`. -/
def ProvesIn (x : A.Events) (k : Nat) (c : A.Cell) (a : Option A.Value) : Prop :=
  ∃ d b, x.EnablesIn k d ∧ x d b ∧ A.above d b c a

/-- `(c, a)` is in `x`, and no other event of `x` is below it. -/
def Least (x : A.Events) : A.Events := fun c a => x c a ∧ ∀ d b, x d b → A.above d b c a → d = c ∧ b = a

structure IsState (x : A.Events) : Prop where
  upwards : ∀ {c a}, x c a → (A.above c a).Subset x
  safe : ∀ {c a}, x c a → x.Proves c a

def Total (x : A.Events) : Prop := ∀ c, ¬ x c none

/-- Every event has a finite proof. -/
def FinitelySafe (x : A.Events) : Prop := ∀ c a, x c a → ∃ k, x.ProvesIn k c a

/-- A cell holds • if it holds infinitely many values, or if an infinite sequence leads to it. -/
def FiniteBranching (x : A.Events) : Prop := ∀ c, ¬ x c none →
  (∃ values : List A.Value, ∀ v, x c (some v) → v ∈ values) ∧
  ∀ cells, x.Leads cells c → ∃ list : List A.Cell, ∀ d, cells d → d ∈ list

def Fills (x : A.Events) (c : A.Cell) : Prop := ∃ a, x c a

def Accessible (x : A.Events) (c : A.Cell) : Prop := x.Enables c ∧ ¬ x.Fills c

def Complete (x : A.Events) : Prop := ∀ k c, x.EnablesIn k c → x.Fills c

def StablyBelow (x y : A.Events) : Prop := y.Subset x ∧ ∀ c a, x c a → y c a ∨ x c none

end Events

/-- `D(A)` -/
def states (A : Ocds) : Orders :=
  ⟨{ x : A.Events // x.IsState }, fun x y => x.val.Subset y.val, fun x y => x.val.StablyBelow y.val⟩

/-! ## Constructions -/

/-- One initial cell, and no value. -/
@[reducible] def answer : Ocds :=
  ⟨Unit, Empty, fun _ _ => True, fun _ _ => True, fun _ _ => False, fun _ => True, fun _ _ _ => False⟩

@[reducible] def product {I : Type} (A : I → Ocds) : Ocds where
  Cell := (i : I) × (A i).Cell
  Value := (i : I) × (A i).Value
  cellLe c d := ∃ d', d = ⟨c.1, d'⟩ ∧ (A c.1).cellLe c.2 d'
  valueLe v w := ∃ w', w = ⟨v.1, w'⟩ ∧ (A v.1).valueLe v.2 w'
  event c v := ∃ v', v = ⟨c.1, v'⟩ ∧ (A c.1).event c.2 v'
  initial c := (A c.1).initial c.2
  enables c v d := ∃ v' d', v = ⟨c.1, v'⟩ ∧ d = ⟨c.1, d'⟩ ∧ (A c.1).enables c.2 v' d'

/-- The disjoint union of a set of events from each factor. -/
def tuple {I : Type} {A : I → Ocds} (x : ∀ i, (A i).Events) : (product A).Events :=
  fun c a => ∃ b, a = b.map (⟨c.1, ·⟩) ∧ x c.1 c.2 b

/-- The new cell `none` is initial and least, and takes no value. -/
def lift (A : Ocds) : Ocds where
  Cell := Option A.Cell
  Value := A.Value
  cellLe c d := ∀ c', c = some c' → ∃ d', d = some d' ∧ A.cellLe c' d'
  valueLe := A.valueLe
  event c v := ∃ c', c = some c' ∧ A.event c' v
  initial c := ∀ c', c = some c' → A.initial c'
  enables c v d := ∃ c' d', c = some c' ∧ d = some d' ∧ A.enables c' v d'

abbrev TotalState (A : Ocds) : Type := { x : A.Events // x.IsState ∧ x.Total }

/-- `A ⇒ B`. The value `inl c` asks the cell `c` of the argument, and `inr v` gives `v`. -/
@[reducible] def arrow (A B : Ocds) : Ocds where
  Cell := A.TotalState × B.Cell
  Value := A.Cell ⊕ B.Value
  cellLe c d := c.1.val.Subset d.1.val ∧ B.cellLe c.2 d.2
  valueLe
    | .inl c, .inl d => A.cellLe d c
    | .inr v, .inr w => B.valueLe v w
    | _, _ => False
  event c
    | .inl asked => c.1.val.Enables asked
    | .inr v => B.event c.2 v
  initial c := c.1.val = .empty ∧ B.initial c.2
  enables c v d := match v with
    | .inl asked => c.1.val.Enables asked ∧ d.2 = c.2 ∧ d.1 ≠ c.1 ∧ ∃ V, d.1.val = c.1.val.addValues asked V
    | .inr v => d.1 = c.1 ∧ B.enables c.2 v d.2

/-- `fun(σ)(x)` -/
def «fun» (σ : (A.arrow B).Events) (x : A.Events) : B.Events := fun c a =>
  B.events c a ∧ ∃ y : A.TotalState, y.val.Subset x ∧
    (σ (y, c) (a.map .inr) ∨ ∃ asked, x asked none ∧ σ (y, c) (some (.inl asked)))

/-- `strat(f)`, where `α` and `β` give the state that each argument and result stands for. -/
def strat {D E : Type} (α : D → A.Events) (β : E → B.Events) (f : D → E) : (A.arrow B).Events
  | (x, c), none => ∃ d, α d = x.val ∧ β (f d) c none
  | (x, c), some (.inr v) => ∃ d, α d = x.val ∧ β (f d) c (some v)
  | (x, c), some (.inl asked) => x.val.Enables asked ∧ ∃ d, α d = x.val.add asked none ∧ β (f d) c none

/-- `α` is an isomorphism from `D` to `D(A)`, for both orders. -/
structure IsIsomorphism (A : Ocds) (D : Orders) (α : D → A.Events) : Prop where
  state : ∀ d, (α d).IsState
  injective : ∀ {d e}, α d = α e → d = e
  surjective : ∀ {x : A.Events}, x.IsState → ∃ d, α d = x
  extensional : ∀ {d e}, d ⊑ e ↔ (α d).Subset (α e)
  stable : ∀ {d e}, d ≤ₛ e ↔ (α d).StablyBelow (α e)

end Ocds

/-! ## Types -/

def Ty.IsFinite : Ty → Prop
  | .o => True
  | .N => False
  | .arrow A B => A.IsFinite ∧ B.IsFinite

/-- The structure of a pointed type. -/
@[reducible] def Ty.ocds : Ty → Ocds
  | .o | .N => .answer
  | .arrow .N B => .product fun _ : Nat => B.ocds
  | .arrow A B => .arrow A.ocds B.ocds

/-- The state that an element of a pointed type stands for. -/
def Ty.strat : (T : Ty) → T.biorder → T.ocds.Events
  | .o, fails => fun _ _ => fails
  | .N, _ => .empty
  | .arrow .N B, f => Ocds.tuple fun n => B.strat (f.val n)
  | .arrow .o B, f => Ocds.strat o.strat B.strat f.val
  | .arrow (.arrow S T) B, f => Ocds.strat (arrow S T).strat B.strat f.val

end Certify
