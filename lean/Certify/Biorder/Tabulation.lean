import Certify.Biorder.Coding
import Certify.Biorder.Denotes

/-! # Checking that a table is stable, or that a term denotes it -/

noncomputable section

namespace Certify.Masks

open Checker

def isMatch : List (Option Nat) → List Nat → Bool
  | pattern :: patterns, x :: rest => pattern.all (· ≡ x) && isMatch patterns rest
  | _, _ => true

variable [Definitions] {m : Testing} {table : CaseTable}

/-- The patterns denote these states. -/
inductive Patterns (m : Testing) : List Domain → List Ty → List (Option Term) → List (Option Nat) → Prop
  | nil : Patterns m [] [] [] []
  | any {A T domains Γ terms states} : Patterns m domains Γ terms states →
    Patterns m (A :: domains) (T :: Γ) (none :: terms) (none :: states)
  | cons {A : Domain} {T t σ domains Γ terms states} : A.model.Denotes m T t σ → Patterns m domains Γ terms states →
    Patterns m (A :: domains) (T :: Γ) (some t :: terms) (some σ :: states)

theorem Patterns.isMatch_iff {domains Γ terms states} (h : Patterns m domains Γ terms states) (x) :
    isMatch states (tupleCode domains Γ x) = true ↔ Matches m Γ terms x := by
  induction h with
  | nil => exact iff_of_true rfl trivial
  | any _ ih => simp [isMatch, tupleCode, Matches, ih]
  | cons denotes _ ih =>
    cases denotes.code
    simp only [isMatch, tupleCode, Matches, Bool.and_eq_true, ih, Option.all_some, beq_iff, Option.some.injEq, forall_eq']
    exact and_congr_left' ⟨denotes.model.code_injective, congrArg _⟩

inductive Rows (m : Testing) (domains : List Domain) (Γ : List Ty) (M : Model) (R : Ty) :
    List (List (Option Term) × Term) → List (List (Option Nat) × Nat) → Prop
  | nil : Rows m domains Γ M R [] []
  | cons {terms states t σ rows codes} : Patterns m domains Γ terms states → M.Denotes m R t σ →
    Rows m domains Γ M R rows codes → Rows m domains Γ M R ((terms, t) :: rows) ((states, σ) :: codes)

/-- A table as a function on states. -/
structure Tabulation (m : Testing) (table : CaseTable) where
  parameters : List Domain
  results : Domain
  rows : List (List (Option Nat) × Nat)
  ofParameters : Domains parameters table.parameters
  ofResults : results.Of table.result
  ofRows : Rows m parameters table.parameters results.model table.result table.rows rows

namespace Tabulation

variable (F : Tabulation m table)

def arguments : Coding (List Nat) := tupleCoding F.parameters

def result (x : List Nat) : Nat := ((F.rows.find? (isMatch ·.1 x)).map (·.2)).getD 0

def isTotal : Bool := F.arguments.all.all fun x => F.rows.any (isMatch ·.1 x)

theorem result_eq (total : F.isTotal = true) (x) :
    F.result (tupleCode F.parameters _ x) = F.results.model.code _ (table.function m x) := by
  have covered := F.ofParameters.codes.all_iff.1 total x
  have rows := F.ofRows
  unfold result CaseTable.function
  generalize table.rows = terms, F.rows = codes at rows covered
  induction rows with
  | nil => cases covered
  | @cons terms _ _ _ _ _ patterns denotes _ ih =>
    by_cases h : Matches m _ terms x
    · simp [h, (patterns.isMatch_iff x).2 h, denotes.code]
    · have other := Bool.eq_false_iff.2 (mt (patterns.isMatch_iff x).1 h)
      simp only [List.any_cons, other, Bool.false_or] at covered
      simpa only [List.find?_cons, other, h, decide_false] using ih covered

def isStable : Bool := F.arguments.isMonotoneStable F.results.coding F.result

theorem isStable_iff (total : F.isTotal = true) : F.isStable = true ↔ MonotoneStable (table.function m) :=
  Coding.isMonotoneStable_iff F.ofParameters.codes F.ofResults.codes (F.result_eq total)

theorem stable (h : (F.isTotal && F.isStable) = true) : MonotoneStable (table.function m) :=
  have ⟨total, h⟩ := Bool.and_eq_true_iff.1 h
  (F.isStable_iff total).1 h

theorem unstable (h : (F.isTotal && !F.isStable) = true) : ¬ MonotoneStable (table.function m) :=
  have ⟨total, h⟩ := Bool.and_eq_true_iff.1 h
  mt (F.isStable_iff total).2 (by simpa using h)

def indices : List Nat := (List.range' 1 table.parameters.length).filter fun i =>
  F.arguments.all.all fun x => !isLeastAt F.parameters x i || F.result x ≡ F.results.least

theorem hasIndices (indices : List Nat) (h : (F.isTotal && F.indices == indices) = true) :
    table.HasIndices m indices := by
  have ⟨total, h⟩ := Bool.and_eq_true_iff.1 h
  cases eq_of_beq h
  have implies {a b : Bool} : (!a || b) = true ↔ (a = true → b = true) := by cases a <;> simp
  intro i
  simp only [Tabulation.indices, arguments, List.mem_filter, List.mem_range'_1, F.ofParameters.codes.all_iff, implies,
    F.ofParameters.isLeastAt_iff, F.result_eq total, beq_iff, F.ofResults.model.stablyLeast_iff, and_assoc,
    Nat.add_comm 1, Nat.lt_succ_iff, Domain.least]

end Tabulation

open Certificate

variable {C : Certificate}

theorem applyAll_eq (checked : C.Checked) {domains Γ R p} (h : Domains domains Γ)
    (arguments : C.Arguments m (domains.map (·.model)) Γ) (ends : arguments.endOf p = true) (x)
    (same : arguments.states = tupleCode domains Γ x) :
    applyAll Γ ((C.closedTerm (arguments.function p)).denotation m (Γ.foldr .arrow R)) x =
      (C.closedTerm p).denotation m R := by
  induction h with
  | nil => cases arguments; rfl
  | cons _ _ ih =>
    change C.Arguments m (_ :: _) (_ :: _) at arguments
    obtain _ | ⟨first, rest⟩ := arguments
    have ⟨ends, applied⟩ := Arguments.endOf_cons checked ends
    have ⟨head, tail⟩ := List.cons.inj same
    rw [← ih rest ends x.2 tail, applied, denotation_app first.typed, first.model.code_injective (first.code.trans head)]
    rfl

/-- A term applied to one argument of the table, and what that denotes. -/
structure Tabulation.Application (F : Tabulation m table) (C : Certificate) where
  {entry : Nat}
  {state : Nat}
  denotes : C.Denotes F.results.model m table.result entry state
  arguments : C.Arguments m (F.parameters.map (·.model)) table.parameters

theorem Tabulation.denotedBy (F : Tabulation m table) (checked : C.Checked) (t : Nat) (term : Term)
    (applications : List (F.Application C))
    (h : (F.isTotal && C.isGround term t && C.isClosedAt table.type t &&
      applications.map (·.arguments.states) == F.arguments.all &&
      applications.all fun a => a.arguments.endOf a.entry && a.arguments.function a.entry ≡ t &&
        a.state ≡ F.result a.arguments.states) = true) : table.IsDenotedBy m term := by
  simp only [Bool.and_eq_true, List.all_eq_true, beq_iff, beq_iff_eq] at h
  have ⟨⟨⟨⟨total, reads⟩, closed⟩, complete⟩, agree⟩ := h
  cases checked.reads (.any C .full) t term reads
  refine ⟨checked.closedAt closed, fun x => ?_⟩
  have listed : _ ∈ F.arguments.all := (F.ofParameters.codes.all _).2 ⟨x, rfl⟩
  have ⟨a, listed, same⟩ := List.mem_map.1 (complete ▸ listed)
  obtain ⟨⟨ends, rfl⟩, state⟩ := agree a listed
  refine (applyAll_eq checked F.ofParameters a.arguments ends x same).trans (F.ofResults.model.code_injective ?_)
  rw [a.denotes.code, state, same, F.result_eq total]

end Certify.Masks
