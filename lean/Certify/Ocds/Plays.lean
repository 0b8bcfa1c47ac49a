import Certify.Ocds.States

/-! # Sequences in which no event is above an earlier one, so that each makes a larger state -/

namespace Certify

/-- The ordinal sum. -/
def Length.add (first second : Length) : Length :=
  match second with
  | ⟨0, k⟩ => ⟨first.limits, first.steps + k⟩
  | ⟨j + 1, k⟩ => ⟨first.limits + (j + 1), k⟩

def Length.next (length : Length) : Length := ⟨length.limits, length.steps + 1⟩

theorem Length.add_next (first : Length) : ∀ second : Length, first.add second.next = (first.add second).next
  | ⟨0, _⟩ | ⟨_ + 1, _⟩ => rfl

theorem Length.add_limit (first : Length) : ∀ second : Length,
    first.add ⟨second.limits + 1, 0⟩ = ⟨(first.add second).limits + 1, 0⟩
  | ⟨0, _⟩ | ⟨_ + 1, _⟩ => rfl

namespace Ocds.Events

variable {A : Ocds} {x S : A.Events} {c d : A.Cell} {length : Length}

/-- `S` with the first `i` events of a sequence. -/
def extended (S : A.Events) (cell : Nat → A.Cell) (value : Nat → A.Value) : Nat → A.Events
  | 0 => S
  | i + 1 => (extended S cell value i).add (cell i) (some (value i))

/-- An event of `x` that is not in `S` leads from `c` to `d`. -/
structure Fresh (x S : A.Events) (c : A.Cell) (v : A.Value) (d : A.Cell) : Prop where
  has : x c (some v)
  enables : A.enables c v d
  lacks : ¬ S c (some v)

/-- Such a sequence of `x` leads to the cell. Its events generate the last argument. -/
inductive Plays (x : A.Events) : Length → A.Cell → A.Events → Prop
  | initial {c} : A.initial c → Plays x ⟨0, 0⟩ c empty
  | step {length c v d S} : Plays x length c S → x.Fresh S c v d → Plays x length.next d (S.add c (some v))
  | limit {length S d} (cell value) : Plays x length (cell 0) S →
      (∀ i, x.Fresh (S.extended cell value i) (cell i) (value i) (cell (i + 1))) → A.IsLimit (∃ i, cell i = ·) d →
      Plays x ⟨length.limits + 1, 0⟩ d (unionOf (fun _ => True) (S.extended cell value))

/-- `S` is a total state within `x` that enables the cell. -/
structure Trace (x S : A.Events) (c : A.Cell) : Prop where
  state : S.IsState
  total : S.Total
  within : S.Subset x
  enables : S.Enables c

variable (law : A.Lawful) (hx : x.IsState)
include law hx

theorem Trace.step {v} (trace : x.Trace S c) (fresh : x.Fresh S c v d) : x.Trace (S.add c (some v)) d :=
  have event := hx.events fresh.has
  ⟨trace.state.add law trace.enables event, fun e has => has.elim (trace.total e) (·.2.2),
    hx.add_subset trace.within fresh.has, (trace.enables.mono subset_add).step (.inr (law.above_self event)) fresh.enables⟩

theorem Trace.along {cell value} (trace : x.Trace S (cell 0))
    (fresh : ∀ i, x.Fresh (S.extended cell value i) (cell i) (value i) (cell (i + 1))) :
    ∀ i, x.Trace (S.extended cell value i) (cell i)
  | 0 => trace
  | i + 1 => (trace.along fresh i).step law hx (fresh i)

theorem Plays.trace (plays : x.Plays length c S) : x.Trace S c := by
  induction plays with
  | initial h => exact ⟨isState_empty, fun _ => id, fun _ _ => False.elim, .initial h⟩
  | step _ fresh ih => exact ih.step law hx fresh
  | limit cell value _ fresh limit ih =>
    have along := ih.along law hx fresh
    exact ⟨isState_unionOf _ fun i => (along i).state, fun c ⟨i, _, has⟩ => (along i).total c has,
      fun _ _ ⟨i, _, has⟩ => (along i).within _ _ has,
      (ih.enables.mono fun _ _ has => ⟨0, trivial, has⟩).limit law (fun i =>
        ⟨_, ⟨i + 1, trivial, .inr (law.above_self (hx.events (fresh i).has))⟩, (fresh i).enables⟩) limit⟩

omit law hx in
theorem Plays.enablesAt (plays : x.Plays length c S) : x.EnablesAt length c := by
  induction plays with
  | initial h => exact .initial h
  | step _ fresh ih => exact ih.step ⟨_, fresh.has, fresh.enables⟩
  | limit cell _ _ fresh limit ih => exact ih.limit cell (fun i => ⟨_, (fresh i).has, (fresh i).enables⟩) limit

end Ocds.Events

end Certify
