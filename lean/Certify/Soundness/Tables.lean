import Certify.Checker.Tables

/-! # What the checker's primitives compute -/

namespace Certify.Checker

variable {a b c : Bool} {x y list : Nat}

theorem and_iff : (a ⋀ b) = true ↔ a = true ∧ b = true := by cases a <;> simp

theorem or_iff : (a ⋁ b) = true ↔ a = true ∨ b = true := by cases a <;> simp

theorem when_iff : (when c then a else b) = true ↔ if c = true then a = true else b = true := by
  cases c <;> simp

theorem when_elim {P : Prop} (h : (when c then a else b) = true) (yes : a = true → P) (no : b = true → P) : P := by
  cases c
  · exact no h
  · exact yes h

theorem pick_eq : (pick c then x else y) = if c = true then x else y := by cases c <;> rfl

theorem shared_eq {f} : shared f x y = f x y := by
  show (f x y ⋀ true) = f x y
  cases f x y <;> rfl

/-- Turns a check that passed into the propositions that it tested. -/
scoped macro "passed " h:ident " [" definitions:Lean.Parser.Tactic.simpLemma,* "]" : tactic =>
  `(tactic| (
    try simp only [$definitions,*] at $h:ident
    simp only [↓and_iff, ↓or_iff, when_iff, ↓shared_eq, Nat.blt_eq, Nat.beq_eq, Nat.ble_eq,
      $definitions,*] at $h:ident))

theorem recurse_induction {α : Type} {stuck : α} {step : α → α} (P : α → Prop) (base : P stuck)
    (next : ∀ self, P self → P (step self)) : P (recurse stuck step) := by
  unfold recurse
  generalize 16777216 = fuel
  induction fuel with
  | zero => exact base
  | succ _ ih => exact next _ ih

/-- Fits in one digit. -/
abbrev Small (x : Nat) : Prop := x < 16777216

theorem digit_small (list place) : Small (digit list place) := Nat.mod_lt _ (by decide)

theorem digit_zero (list) : digit list 0 = head list := rfl

theorem digit_succ (list place) : digit list (place + 1) = digit (tail list) place := by
  show list >>> (24 * (place + 1)) % _ = (list / 2 ^ 24) >>> (24 * place) % _
  rw [Nat.mul_succ, Nat.add_comm, Nat.shiftRight_add, Nat.shiftRight_eq_div_pow list]

theorem digit_nil (place) : digit 0 place = 0 := by
  show 0 >>> _ % _ = 0
  rw [Nat.zero_shiftRight]

/-- Every digit has the property, the zeros at the end included. -/
def All (P : Nat → Prop) (list : Nat) : Prop := ∀ place, P (digit list place)

variable {P : Nat → Prop}

theorem All.nil (zero : P 0) : All P 0 := fun place => (digit_nil place).symm ▸ zero

theorem All.tail (all : All P list) : All P (tail list) := fun place => digit_succ .. ▸ all (place + 1)

theorem All.cons (first : P (head list)) (rest : All P (Checker.tail list)) : All P list
  | 0 => first
  | place + 1 => digit_succ .. ▸ rest place

theorem head_push (small : Small x) : head (push x list) = x := by
  show (list * 16777216 + x) % 16777216 = x
  rw [Nat.mul_add_mod_self_right, Nat.mod_eq_of_lt small]

theorem tail_push (small : Small x) : tail (push x list) = list := by
  show (list * 16777216 + x) / 16777216 = list
  rw [Nat.mul_comm, Nat.mul_add_div (by decide), Nat.div_eq_of_lt small]; rfl

theorem All.push (all : All P list) (small : Small x) (first : P x) : All P (push x list) :=
  .cons ((head_push small).symm ▸ first) ((tail_push small).symm ▸ all)

theorem every_sound {test} (zero : P 0) (each : ∀ x, test x = true → P x) :
    ∀ list, every test list = true → All P list := by
  refine recurse_induction (fun self : Nat → Bool => ∀ list, self list = true → All P list) nofun ?_
  intro self ih list h
  passed h []
  rcases h with rfl | ⟨first, rest⟩
  · exact .nil zero
  · exact .cons (each _ first) (ih _ rest)

theorem member_sound : ∀ list, member x list = true → All P list → P x := by
  refine recurse_induction (fun self : Nat → Bool => ∀ list, self list = true → All P list → P x) nofun ?_
  intro self ih list h all
  passed h []
  rcases h with rfl | ⟨_, rest⟩
  · exact all 0
  · exact ih _ rest all.tail

/-- `test` holds below `stop`. -/
def Upto (test : Nat → Bool) (stop : Nat) : Prop := ∀ index < stop, test index = true

theorem Upto.zero {test} : Upto test 0 := nofun

theorem Upto.extend {test start stop} (before : Upto test start) (checked : range test start stop = true) :
    Upto test stop := by
  suffices ∀ count, range test start (start + count) = true → Upto test (start + count) by
    intro index lt
    by_cases early : index < start
    · exact before _ early
    · obtain ⟨count, rfl⟩ := Nat.exists_eq_add_of_le (show start ≤ stop by omega)
      exact this count checked index lt
  intro count
  rw [range, Nat.sub_eq, Nat.add_sub_cancel_left]
  induction count with
  | zero => exact fun _ => before
  | succ count ih =>
    intro h index lt
    have ⟨last, rest⟩ := and_iff.1 h
    rcases Nat.lt_succ_iff_lt_or_eq.1 lt with lt | rfl
    · exact ih rest index lt
    · exact last

theorem Table.get_beyond {table : Table} {index} (beyond : table.size < index) : table.get index = 0 := by
  cases index with
  | zero => rfl
  | succ position =>
    show table.fetch position = 0
    rw [Table.fetch, pick_eq, if_pos (Nat.ble_eq_true_of_le (Nat.le_of_lt_succ beyond))]

/-- A test that passes on the records of a table, and on blank records, passes everywhere. -/
theorem Upto.everywhere {test} {table : Table} (checked : Upto test (table.size + 1))
    (blank : ∀ index, table.get index = 0 → test index = true) (index) : test index = true :=
  (Nat.lt_or_ge index _).elim (checked index) fun beyond => blank _ (Table.get_beyond beyond)

end Certify.Checker
