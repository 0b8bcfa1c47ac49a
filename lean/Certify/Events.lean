import Certify.Denotation
import Certify.Ocds

/-!
# The events of a term's algorithm

What `event` claims and the `algorithm` query mean, at finite types. This file is trusted and holds no proof.
-/

noncomputable section

namespace Certify

/-- A cell of a type: a term for each argument's total state, or `none` for the empty state. -/
abbrev Cell : Type := List (Option Term)

inductive Event
  | fails (cell : Cell)
  /-- The position of the argument is counted from 1. -/
  | asks (cell : Cell) (position : Nat) (asked : Cell)

/-- Each entry of `list` names something, and together they name exactly the things with `property`. -/
def Lists {α β : Type} (names : α → β → Prop) (list : List α) (property : β → Prop) : Prop :=
  (∀ entry ∈ list, ∃ x, names entry x) ∧ ∀ x, property x ↔ ∃ entry ∈ list, names entry x

/-- The value asks a cell that its argument has not filled yet. -/
def Ty.AsksUnfilled : (T : Ty) → T.ocds.Cell → T.ocds.Value → Prop
  | .arrow _ _, c, .inl asked => ¬ c.1.val.Fills asked
  | .arrow _ B, c, .inr v => B.AsksUnfilled c.2 v

/-- A Kahn–Plotkin index of `σ`. -/
def Ty.IsIndex (T : Ty) (σ : T.ocds.Events) : T.ocds.Events := fun c a =>
  σ c a ∧ σ.Enables c ∧ ¬ σ c none ∧ (σ.Least c a ∨ ∃ v, a = some v ∧ T.AsksUnfilled c v)

variable [Definitions]

/-- `strat ⟦t⟧` -/
def Term.algorithm (m : Testing) (t : Term) (T : Ty) : T.ocds.Events := T.strat (t.denotation m T)

def Ty.NamesCell (m : Testing) : (T : Ty) → Cell → T.ocds.Cell → Prop
  | .o, [], _ => True
  | .arrow A B, first :: rest, c => c.1.val = first.elim .empty (·.algorithm m A) ∧ B.NamesCell m rest c.2
  | _, _, _ => False

def Ty.NamesValue (m : Testing) : (T : Ty) → Nat → Cell → T.ocds.Value → Prop
  | .arrow A _, position, asked, .inl c => position = 1 ∧ A.NamesCell m asked c
  | .arrow _ B, position, asked, .inr v => 1 < position ∧ B.NamesValue m (position - 1) asked v

def Ty.NamesEvent (m : Testing) (T : Ty) : Event → T.ocds.Cell × Option T.ocds.Value → Prop
  | .fails cell, (c, a) => T.NamesCell m cell c ∧ a = none
  | .asks cell position asked, (c, a) => T.NamesCell m cell c ∧ ∃ v, a = some v ∧ T.NamesValue m position asked v

/-- The algorithm of `t` has the event. -/
def HasEvent (m : Testing) (T : Ty) (t : Term) (event : Event) : Prop :=
  ∃ c a, T.NamesEvent m event (c, a) ∧ t.algorithm m T c a

/-- The algorithm of `t` has the event, whose shortest proof in it has this length. -/
def ProvesEvent (m : Testing) (T : Ty) (t : Term) (event : Event) (length : Nat) : Prop :=
  ∃ c a, T.NamesEvent m event (c, a) ∧ t.algorithm m T c a ∧
    (t.algorithm m T).ProvesIn length c a ∧ ∀ k, k < length → ¬ (t.algorithm m T).ProvesIn k c a

/-- These are the least events of the algorithm of `t`, and its indices with the cells that each enables. -/
structure HasAlgorithm (m : Testing) (T : Ty) (t : Term) (least : List Event) (indices : List (Event × List Cell)) :
    Prop where
  state : (t.algorithm m T).IsState
  listsLeast : Lists (T.NamesEvent m) least fun (c, a) => (t.algorithm m T).Least c a
  listsIndices : Lists (T.NamesEvent m ·.1) indices fun (c, a) => T.IsIndex (t.algorithm m T) c a
  listsEnabled : ∀ index ∈ indices, ∀ c v, T.NamesEvent m index.1 (c, some v) →
    Lists (T.NamesCell m) index.2 (T.ocds.enables c v)

end Certify
