import Certify.Events.Points

/-! # The events that ask a cell of one argument -/

noncomputable section

namespace Certify

open Ocds Ocds.Events Ty

/-- A pointed parameter of a type, and the parameter's type. -/
inductive Slot : Ty → Ty → Type
  | here {A B} : A.isProper → Slot (.arrow A B) A
  | there {A B C} : Slot B A → Slot (.arrow C B) A

variable {T A : Ty}

/-- The argument that a value asks, counted from 0, and the numerals of the cell. -/
def Ty.question : (T : Ty) → T.ocds.Value → Nat × List Nat
  | .o, _ | .N, _ => (0, [])
  | .arrow .N B, ⟨_, v⟩ | .arrow .o B, .inr v | .arrow (.arrow ..) B, .inr v => ((B.question v).1 + 1, (B.question v).2)
  | .arrow .o _, .inl _ => (0, [])
  | .arrow (.arrow S R) _, .inl c => (0, (Ty.arrow S R).numerals ((Ty.arrow S R).point c))

theorem Ty.question_eq (h : T.isProper) {v w} (le : T.ocds.valueLe v w) : T.question v = T.question w := by
  induction T with
  | arrow A B _ ih =>
    have later {v w} (le : B.ocds.valueLe v w) := congrArg (fun q => (q.1 + 1, q.2)) (ih (proper_result h) le)
    cases A
    case N => obtain ⟨_, rfl, le⟩ := le; exact later le
    case o => exact match v, w, le with | .inl _, .inl _, _ => rfl | .inr _, .inr _, le => later le
    case arrow => exact match v, w, le with
      | .inl _, .inl _, le => congrArg (0, ·) (numerals_eq ((cellLe_iff (proper_parameter h)).1 le)).symm
      | .inr _, .inr _, le => later le
  | _ => rfl

namespace Slot

def index : ∀ {T A}, Slot T A → Nat
  | _, _, here _ => 0
  | _, _, there s => s.index + 1

def get : ∀ {T A}, Slot T A → T.arguments → A.biorder
  | _, _, here _, a => a.1
  | _, _, there s, a => s.get a.2

def set : ∀ {T A}, Slot T A → T.arguments → A.biorder → T.arguments
  | _, _, here _, a, y => (y, a.2)
  | _, _, there s, a, y => (a.1, s.set a.2 y)

/-- The value that asks a cell of this argument. A product tags its values, with the numerals of `a`. -/
def ask : ∀ {T A}, Slot T A → T.arguments → A.ocds.Cell → T.ocds.Value
  | .arrow .o _, _, here _, _, c | .arrow (.arrow ..) _, _, here _, _, c => .inl c
  | .arrow .N _, _, there s, a, c => ⟨a.1, s.ask a.2 c⟩
  | .arrow .o _, _, there s, a, c | .arrow (.arrow ..) _, _, there s, a, c => .inr (s.ask a.2 c)

theorem exists_index {j} (proper : (T.parameters.getD j .N).isProper) :
    ∃ s : Slot T (T.parameters.getD j .N), s.index = j := by
  induction T generalizing j with
  | arrow A B _ ih =>
    cases j with
    | zero => exact ⟨here proper, rfl⟩
    | succ j => exact (ih (j := j) proper).elim fun s same => ⟨there s, congrArg (· + 1) same⟩
  | _ => cases proper

variable (s : Slot T A) {a b : T.arguments} {y z : A.biorder} {c d : A.ocds.Cell}

theorem parameter : T.parameters.getD s.index .N = A := by
  induction s with
  | here => rfl
  | there _ ih => exact ih

theorem proper (s : Slot T A) : A.isProper := by induction s <;> assumption

@[simp] theorem get_set : s.get (s.set a y) = y := by
  induction s with
  | here => rfl
  | there _ ih => exact ih

@[simp] theorem set_set : s.set (s.set a y) z = s.set a z := by
  induction s with
  | here => rfl
  | there _ ih => exact Prod.ext rfl ih

@[simp] theorem set_get : s.set a (s.get a) = a := by
  induction s with
  | here => rfl
  | there _ ih => exact Prod.ext rfl ih

theorem get_mono (le : a ⊑ b) : s.get a ⊑ s.get b := by
  induction s with
  | here => exact le.1
  | there _ ih => exact ih le.2

theorem set_mono (le : a ⊑ b) (own : y ⊑ z) : s.set a y ⊑ s.set b z := by
  induction s with
  | here => exact ⟨own, le.2⟩
  | there _ ih => exact ⟨le.1, ih le.2 own⟩

theorem set_le (le : a ⊑ b) (own : y ⊑ s.get b) : s.set a y ⊑ b := s.set_get (a := b) ▸ s.set_mono le own

theorem le_set (own : s.get a ⊑ y) : a ⊑ s.set a y := by simpa only [set_get] using s.set_mono (arguments_refl a) own

theorem ask_set : s.ask (s.set a y) c = s.ask a c := by
  induction s with
  | @here A _ h => cases A <;> first | rfl | cases h
  | @there _ _ C _ ih => cases C <;> first | exact congrArg Sum.inr ih | exact congrArg (Sigma.mk _) ih

theorem ask_eq (le : a ⊑ b) : s.ask a c = s.ask b c := by
  induction s with
  | @here A _ h => cases A <;> first | rfl | cases h
  | @there _ _ C _ ih => cases C <;> first | exact congrArg Sum.inr (ih le.2) | exact Sigma.ext le.1 (heq_of_eq (ih le.2))

theorem valueLe_ask : T.ocds.valueLe (s.ask a c) (s.ask a d) ↔ A.ocds.cellLe d c := by
  induction s with
  | @here A _ h => cases A <;> first | exact .rfl | cases h
  | @there _ _ C _ ih =>
    cases C
    case N => exact Iff.trans ⟨by rintro ⟨_, ⟨⟩, le⟩; exact le, fun le => ⟨_, rfl, le⟩⟩ (ih (a := a.2))
    all_goals exact ih

theorem question_ask : T.question (s.ask a c) = (s.index, A.numerals (A.point c)) := by
  induction s with
  | @here A _ h => cases A <;> first | rfl | cases h
  | @there _ _ C _ ih => cases C <;> exact congrArg (fun q => (q.1 + 1, q.2)) ih

variable (h : T.isProper)
include h

theorem total (cell : T.IsCell a) : (A.strat (s.get a)).Total := by
  induction s with
  | here own => exact (total_iff own).2 ((isCell_arrow h).1 cell).1
  | there _ ih => exact ih (proper_result h) ((isCell_arrow h).1 cell).2

theorem isCell_set (cell : T.IsCell a) (total : (A.strat y).Total) : T.IsCell (s.set a y) := by
  induction s with
  | here own => exact (isCell_arrow h).2 ⟨(total_iff own).1 total, ((isCell_arrow h).1 cell).2⟩
  | there _ ih =>
    exact (isCell_arrow h).2 ⟨((isCell_arrow h).1 cell).1, ih (proper_result h) ((isCell_arrow h).1 cell).2 total⟩

theorem strat_ask {f : T.biorder} {e : T.ocds.Cell} : T.strat f e (some (s.ask (T.point e) c)) ↔
    (A.strat (s.get (T.point e))).Enables c ∧
    T.run f (s.set (T.point e) (A.element ((A.strat (s.get (T.point e))).add c none))) := by
  induction s with
  | @here A B own =>
    cases A
    case N => cases own
    all_goals
      have state := e.1.property.1
      simp only [get, set, point, strat_element own state]
      exact and_congr_right fun enabled =>
        (exists_strat own (state.add (ocds_lawful _) enabled events_none)).trans (strat_none (proper_result h))
  | @there _ _ C s ih =>
    cases C
    case N => exact (strat_numeral (a := some (s.ask _ c))).trans (ih h)
    all_goals exact (exists_strat (proper_parameter h) e.1.property.1).trans (ih (proper_result h))

theorem enables_ask {e g : T.ocds.Cell} {V} (moved : T.point g = s.set (T.point e) y)
    (enabled : (A.strat (s.get (T.point e))).Enables c) (differs : y ≠ s.get (T.point e))
    (more : A.strat y = (A.strat (s.get (T.point e))).addValues c V) : T.ocds.enables e (s.ask (T.point e) c) g := by
  induction s with
  | @here A B own =>
    cases A
    case N => cases own
    all_goals
      obtain rfl : element _ g.1.val = y := congrArg Prod.fst moved
      simp only [get, point, strat_element own e.1.property.1, strat_element own g.1.property.1] at enabled differs more
      exact ⟨enabled, point_injective (proper_result h) (congrArg Prod.snd moved), fun same => differs (same ▸ rfl), V, more⟩
  | @there _ _ C s ih =>
    have ih := @ih
    cases C
    case N =>
      obtain ⟨⟨n, e⟩, k, g⟩ := e, g
      obtain rfl : k = n := congrArg Prod.fst moved
      exact ⟨_, g, rfl, rfl, ih h (congrArg Prod.snd moved) enabled differs more⟩
    all_goals
      refine ⟨Subtype.ext ?_, ih (proper_result h) (congrArg Prod.snd moved) enabled differs more⟩
      rw [← strat_element (proper_parameter h) g.1.property.1, ← strat_element (proper_parameter h) e.1.property.1]
      exact congrArg (Ty.strat _ ·.1) moved

/-- An argument grows only at the cell that is asked. -/
theorem of_enables {e g : T.ocds.Cell} {v} (k : T.ocds.enables e v g) : s.get (T.point g) = s.get (T.point e) ∨
    ∃ c V, v = s.ask (T.point e) c ∧ A.strat (s.get (T.point g)) = (A.strat (s.get (T.point e))).addValues c V := by
  induction s with
  | @here A B own =>
    cases A
    case N => cases own
    all_goals
      simp only [get, point, strat_element own e.1.property.1, strat_element own g.1.property.1]
      exact match v, k with
        | .inl c, ⟨_, _, _, V, more⟩ => .inr ⟨c, V, rfl, more⟩
        | .inr _, ⟨same, _⟩ => .inl (same ▸ rfl)
  | @there _ B C s ih =>
    cases C
    case N =>
      obtain ⟨v, g, rfl, rfl, k⟩ := k
      exact (ih h k).imp_right fun ⟨c, V, same, more⟩ => ⟨c, V, congrArg (Sigma.mk _) same, more⟩
    all_goals
      exact match v, k with
        | .inl _, ⟨_, same, _⟩ => .inl (congrArg (s.get <| B.point ·) same)
        | .inr _, ⟨_, k⟩ =>
          (ih (proper_result h) k).imp_right fun ⟨c, V, same, more⟩ => ⟨c, V, congrArg Sum.inr same, more⟩

theorem of_initial {e : T.ocds.Cell} (initial : T.ocds.initial e) : A.strat (s.get (T.point e)) = .empty := by
  induction s with
  | @here A B own =>
    cases A
    case N => cases own
    all_goals exact (strat_element own e.1.property.1).trans initial.1
  | @there _ _ C s ih => cases C <;> first | exact ih h initial | exact ih (proper_result h) initial.2

/-- The algorithm asks an initial cell exactly when the function fails with • there. -/
theorem strat_start {f : T.biorder} {ns} (cell : T.IsCell a) (length : ns.length = A.numeralCount) :
    T.strat f (T.cell a) (some (s.ask a (A.start ns))) ↔ T.run f (s.set a (A.failing ns (s.get a))) := by
  have := s.strat_ask h (f := f) (e := T.cell a) (c := A.start ns)
  rwa [cell.point, ← strat_failing s.proper length, element_strat s.proper,
    and_iff_right (Enables.initial (start_initial s.proper ns))] at this

/-- A function that asks a cell fails wherever that cell holds •. -/
theorem run_of_asks {f : T.biorder} {e : T.ocds.Cell} (asks : T.strat f e (some (s.ask (T.point e) c)))
    (le : T.point e ⊑ b) (fails : A.run (s.get b) (A.point c)) : T.run f b := by
  have iso := strat_isIsomorphism s.proper
  have ⟨enabled, run⟩ := (s.strat_ask h).1 asks
  exact run_mono (s.set_le le ((element_le s.proper ((iso.state _).add A.ocds_lawful enabled events_none)).2
    ((iso.state _).add_subset (iso.extensional.1 (s.get_mono le)) ((strat_none s.proper).2 fails)))) run

end Slot

/-- Every event that does not fail asks a cell of some argument. -/
theorem Ty.exists_ask (h : T.isProper) {e : T.ocds.Cell} {v} (event : T.ocds.event e v) :
    ∃ (A : Ty) (s : Slot T A) (c : A.ocds.Cell), v = s.ask (T.point e) c := by
  induction T with
  | arrow A B _ ih =>
    cases A
    case N =>
      obtain ⟨v, rfl, own⟩ := event
      obtain ⟨A, s, c, rfl⟩ := ih h own
      exact ⟨A, s.there, c, rfl⟩
    all_goals
      match v, event with
      | .inl c, _ => exact ⟨_, .here (proper_parameter h), c, rfl⟩
      | .inr v, own =>
        obtain ⟨A, s, c, rfl⟩ := ih (proper_result h) own
        exact ⟨A, s.there, c, rfl⟩
  | _ => exact event.elim

end Certify
