import Certify.Denotation
import Certify.Ocds

/-!
# The events of a term's algorithm

What `event` claims and the `algorithm` query mean. This file is trusted and holds no proof.
-/

noncomputable section

namespace Certify

/-- A cell of a type: for each argument a numeral, a term for a total state, or `none` for the empty state. -/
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
  | .arrow .N B, c, v => B.AsksUnfilled c.2 v.2
  | .arrow .o _, c, .inl asked | .arrow (.arrow ..) _, c, .inl asked => ¬ c.1.val.Fills asked
  | .arrow .o B, c, .inr v | .arrow (.arrow ..) B, c, .inr v => B.AsksUnfilled c.2 v

/-- A Kahn–Plotkin index of `σ`. -/
def Ty.IsIndex (T : Ty) (σ : T.ocds.Events) : T.ocds.Events := fun c a =>
  σ c a ∧ σ.Enables c ∧ ¬ σ c none ∧ (σ.Least c a ∨ ∃ v, a = some v ∧ T.AsksUnfilled c v)

variable [Definitions]

/-- `strat ⟦t⟧` -/
def Term.algorithm (m : Testing) (t : Term) (T : Ty) : T.ocds.Events := T.strat (t.denotation m T)

def Ty.named (m : Testing) (T : Ty) (t : Option Term) : T.ocds.Events := t.elim .empty (·.algorithm m T)

def Ty.NamesCell (m : Testing) : (T : Ty) → Cell → T.ocds.Cell → Prop
  | .o, [], _ => True
  | .arrow .N B, first :: rest, c => first.map Term.value = some c.1 ∧ B.NamesCell m rest c.2
  | .arrow .o B, first :: rest, c => c.1.val = o.named m first ∧ B.NamesCell m rest c.2
  | .arrow (.arrow S T) B, first :: rest, c => c.1.val = (arrow S T).named m first ∧ B.NamesCell m rest c.2
  | _, _, _ => False

def Ty.NamesValue (m : Testing) : (T : Ty) → Nat → Cell → T.ocds.Value → Prop
  | .arrow .N B, position, asked, v => 1 < position ∧ B.NamesValue m (position - 1) asked v.2
  | .arrow .o _, position, asked, .inl c => position = 1 ∧ o.NamesCell m asked c
  | .arrow (.arrow S T) _, position, asked, .inl c => position = 1 ∧ (arrow S T).NamesCell m asked c
  | .arrow .o B, position, asked, .inr v | .arrow (.arrow ..) B, position, asked, .inr v =>
    1 < position ∧ B.NamesValue m (position - 1) asked v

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

/-- The algorithm of `t` has the event, and a proof of it of this length. There may be a shorter one. -/
def HasProof (m : Testing) (T : Ty) (t : Term) (event : Event) (length : Length) : Prop :=
  ∃ c a, T.NamesEvent m event (c, a) ∧ t.algorithm m T c a ∧
    ∃ d b, (t.algorithm m T).EnablesAt length d ∧ t.algorithm m T d b ∧ T.ocds.above d b c a

/-- These are the least events of the algorithm of `t`, and its indices with the cells that each enables. -/
structure HasAlgorithm (m : Testing) (T : Ty) (t : Term) (least : List Event) (indices : List (Event × List Cell)) :
    Prop where
  state : (t.algorithm m T).IsState
  listsLeast : Lists (T.NamesEvent m) least fun (c, a) => (t.algorithm m T).Least c a
  listsIndices : Lists (T.NamesEvent m ·.1) indices fun (c, a) => T.IsIndex (t.algorithm m T) c a
  listsEnabled : ∀ index ∈ indices, ∀ c v, T.NamesEvent m index.1 (c, some v) →
    Lists (T.NamesCell m) index.2 (T.ocds.enables c v)

end Certify
