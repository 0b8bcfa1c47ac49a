import Certify.Denotation

/-!
# Tables and Hasse diagrams

What `stable` claims and the queries `domain` and `term` say. This file is trusted and holds no proof.
-/

noncomputable section

namespace Certify

open Classical Orders

/-- The product of the biorders of some types. -/
def tuples : List Ty → Orders
  | [] => discrete Unit
  | A :: rest => pair A.biorder (tuples rest)

/-- The component at this position, counted from 1, is `⊥ₛ`. -/
def IsLeastAt : (Γ : List Ty) → tuples Γ → Nat → Prop
  | A :: _, x, 1 => A.biorder.IsStablyLeast x.1
  | _ :: rest, x, i + 2 => IsLeastAt rest x.2 (i + 1)
  | _, _, _ => False

def applyAll {R : Ty} : (Γ : List Ty) → (Γ.foldr Ty.arrow R).biorder → tuples Γ → R.biorder
  | [], f, _ => f
  | _ :: rest, f, x => applyAll rest (f.val x.1) x.2

/-- A `table`. Each row has a pattern for each parameter, with `none` for `_`, and a result. -/
structure CaseTable where
  parameters : List Ty
  result : Ty
  rows : List (List (Option Term) × Term)

variable [Definitions]

/-- Each pattern is `_`, or denotes its argument. -/
def Matches (m : Testing) : (Γ : List Ty) → List (Option Term) → tuples Γ → Prop
  | A :: rest, pattern :: patterns, x => (∀ t, pattern = some t → t.denotation m A = x.1) ∧ Matches m rest patterns x.2
  | _, _, _ => True

namespace CaseTable

variable (table : CaseTable) (m : Testing)

/-- The first row that matches decides. `certify` refuses a table that misses an argument. -/
def function (x : tuples table.parameters) : table.result.biorder :=
  match table.rows.find? fun row => Matches m table.parameters row.1 x with
  | some row => row.2.denotation m table.result
  | none => table.result.the fun _ => True

/-- The sequentiality indices of Milner and Vuillemin, counted from 1, are exactly these. -/
def HasIndices (indices : List Nat) : Prop :=
  ∀ i, i ∈ indices ↔ 1 ≤ i ∧ i ≤ table.parameters.length ∧
    ∀ x, IsLeastAt table.parameters x i → table.result.biorder.IsStablyLeast (table.function m x)

def type : Ty := table.parameters.foldr .arrow table.result

def IsDenotedBy (t : Term) : Prop :=
  Typed [] t table.type ∧ ∀ x, applyAll table.parameters (t.denotation m table.type) x = table.function m x

end CaseTable

/-- `y` is above `x`, with nothing between. -/
def Covers {α : Type} (le : α → α → Prop) (x y : α) : Prop :=
  le x y ∧ x ≠ y ∧ ∀ z, le x z → le z y → z = x ∨ z = y

/-- The edges are exactly the covers, as positions in `elements` counted from 0. -/
def IsHasseDiagram {α : Type} (le : α → α → Prop) (elements : List α) (edges : List (Nat × Nat)) : Prop :=
  ∀ i j, (i, j) ∈ edges ↔ ∃ x y, elements[i]? = some x ∧ elements[j]? = some y ∧ Covers le x y

/-- In the may model the terms denote every element of `T` once, and the orders have these diagrams. -/
def Ty.HasDomain (T : Ty) (terms : List Term) (extensional stable : List (Nat × Nat)) : Prop :=
  let elements := terms.map (·.denotation .may T)
  (∀ t ∈ terms, Typed [] t T) ∧ (∀ x, x ∈ elements) ∧ elements.Nodup ∧
    IsHasseDiagram T.biorder.extensional elements extensional ∧ IsHasseDiagram T.biorder.stable elements stable

end Certify
