import Certify.Ocds

/-!
# Declared structures

What the claims about a declared structure mean. This file is trusted and holds no proof.
-/

namespace Certify

/-- The reflexive and transitive closure of a list of pairs. -/
inductive Closure (pairs : List (Nat × Nat)) (low : Nat) : Nat → Prop
  | refl : Closure pairs low low
  | step {middle high} : Closure pairs low middle → (middle, high) ∈ pairs → Closure pairs low high

/-- A finite structure. Its cells and its values are numbered from 0. -/
structure Structure where
  cells : Nat
  values : Nat
  cellOrder : List (Nat × Nat)
  valueOrder : List (Nat × Nat)
  events : List (Nat × Nat)
  initial : List Nat
  enabling : List ((Nat × Nat) × Nat)

/-- A cell with a value, or with • as `none`. -/
abbrev Filling : Type := Nat × Option Nat

namespace Structure

@[reducible] def ocds (S : Structure) : Ocds where
  Cell := Fin S.cells
  Value := Fin S.values
  cellLe c d := Closure S.cellOrder c d
  valueLe v w := Closure S.valueOrder v w
  event c v := (c.val, v.val) ∈ S.events
  initial c := c.val ∈ S.initial
  enables c v d := ((c.val, v.val), d.val) ∈ S.enabling

def set (S : Structure) (x : List Filling) : S.ocds.Events := fun c a => (c.val, a.map Fin.val) ∈ x

def State (S : Structure) (x : List Filling) : Prop := (S.set x).IsState

def Total (S : Structure) (x : List Filling) : Prop := S.State x ∧ (S.set x).Total

def Complete (S : Structure) (x : List Filling) : Prop := S.State x ∧ (S.set x).Complete

def Below (S : Structure) (x y : List Filling) : Prop := S.State x ∧ S.State y ∧ (S.set x).StablyBelow (S.set y)

end Structure

end Certify
