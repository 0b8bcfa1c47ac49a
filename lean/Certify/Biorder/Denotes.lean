import Certify.Biorder.Adequacy
import Certify.Ocds.Elements
import Certify.Soundness

/-! # The rule `denotation`: the state that a term denotes, from the steps of a certificate -/

noncomputable section

namespace Certify

variable [Definitions]

/-- The closed term `t` denotes the element whose state is `σ`. -/
structure Masks.Model.Denotes (M : Masks.Model) (m : Testing) (T : Ty) (t : Term) (σ : Nat) : Prop where
  model : M.Of T
  typed : Typed [] t T
  code : M.code T (t.denotation m T) = σ

theorem Masks.Model.Denotes.same {M : Masks.Model} {m T s t σ} (hs : M.Denotes m T s σ) (ht : M.Denotes m T t σ) :
    s.denotation m T = t.denotation m T :=
  hs.model.code_injective (hs.code.trans ht.code.symm)

def Masks.Model.parameters (M : Masks.Model) : Ty → List Masks.Model
  | .arrow _ B => M.parameter :: M.result.parameters B
  | _ => []

namespace Checker.Certificate

open Masks (Model)
open Tag

variable {C : Certificate} {m : Testing} {M : Model} {T : Ty}

def closedTerm (C : Certificate) (t : Nat) : Term := C.term (Valuation.any C .full).values t

/-- The term with the entry `t` denotes `σ`. -/
def Denotes (C : Certificate) (M : Model) (m : Testing) (T : Ty) (t σ : Nat) : Prop :=
  M.Denotes m T (C.closedTerm t) σ

/-- A term for each parameter, with the state that it denotes. -/
inductive Arguments (C : Certificate) (m : Testing) : List Model → List Ty → Type
  | nil : Arguments C m [] []
  | cons {M A t σ models Γ} : C.Denotes M m A t σ → Arguments C m models Γ → Arguments C m (M :: models) (A :: Γ)

namespace Arguments

variable {models : List Model} {Γ : List Ty}

def states (arguments : C.Arguments m models Γ) : List Nat :=
  @Arguments.rec _ C m (fun _ _ _ => List Nat) [] (fun {_ _ _ σ _ _} _ _ rest => σ :: rest) _ _ arguments

/-- What is applied to the arguments in the entry `p`. -/
def function (arguments : C.Arguments m models Γ) (p : Nat) : Nat :=
  @Arguments.rec _ C m (fun _ _ _ => Nat) p (fun _ _ rest => C.left rest) _ _ arguments

/-- The entry `p` ends in these arguments. -/
def endOf (arguments : C.Arguments m models Γ) (p : Nat) : Bool :=
  @Arguments.rec _ C m (fun _ _ _ => Bool) true
    (fun {_ _ t _ _ _} _ later rest => C.tag (later.function p) ≡ APP ⋀ C.right (later.function p) ≡ t ⋀ rest) _ _ arguments

theorem endOf_cons (checked : C.Checked) {A t σ p} {first : C.Denotes M m A t σ} {rest : C.Arguments m models Γ}
    (h : (cons first rest).endOf p = true) : rest.endOf p = true ∧
    C.closedTerm (rest.function p) = .app (C.closedTerm ((cons first rest).function p)) (C.closedTerm t) := by
  have ⟨tag, h⟩ := and_iff.1 h
  have ⟨same, later⟩ := and_iff.1 h
  cases Nat.eq_of_beq_eq_true same
  exact ⟨later, (checked.linked.terms.app (Nat.eq_of_beq_eq_true tag)).term _⟩

theorem failsAt (checked : C.Checked) (model : M.Of T) {p} (arguments : C.Arguments m (M.parameters T) T.parameters)
    (h : arguments.endOf p = true) (typed : Typed [] (C.closedTerm (arguments.function p)) T) :
    ∃ x, M.codes T x = arguments.states ∧
      (T.FailsAt ((C.closedTerm (arguments.function p)).denotation m T) x ↔ (C.closedTerm p).Fails m) := by
  induction model with
  | answer => cases arguments; exact ⟨(), rfl, adequacy checked.wellTyped typed⟩
  | @arrow M A B _ _ _ _ ih =>
    change C.Arguments m (_ :: _) (_ :: _) at arguments
    obtain _ | ⟨first, rest⟩ := arguments
    have ⟨h, same⟩ := endOf_cons checked h
    have ⟨x, codes, fails⟩ := ih rest h (same ▸ .app typed first.typed (by rintro rfl; exact Model.Of.isFinite (T := .N) ‹_›))
    rw [same, denotation_app first.typed] at fails
    exact ⟨(_, x), congr (congrArg List.cons first.code) codes, fails⟩

end Arguments

/-- Arguments, and the step that says how a term behaves at them. -/
structure Test (C : Certificate) (m : Testing) (M : Model) (T : Ty) where
  step : Nat
  arguments : C.Arguments m (M.parameters T) T.parameters

/-- The literal that a program fails, or that it does not. -/
def outcome : Testing → Bool → Nat → Nat
  | .may, true | .must, false => converging
  | _, _ => diverging

def Test.shows (test : C.Test m M T) (t : Nat) (fails : Bool) : Bool :=
  Masks.force (program (head (C.clause test.step))) fun p =>
    C.establishes m test.step (outcome m fails p) ⋀ test.arguments.endOf p ⋀ test.arguments.function p ≡ t

theorem Test.shows_sound (checked : C.Checked) (model : M.Of T) {test : C.Test m M T} {t fails}
    (typed : Typed [] (C.closedTerm t) T) (h : test.shows t fails = true) :
    ∃ x, M.codes T x = test.arguments.states ∧ (T.FailsAt ((C.closedTerm t).denotation m T) x ↔ fails = true) := by
  rw [shows, Masks.force_eq] at h
  have ⟨step, h⟩ := and_iff.1 h
  have ⟨ends, same⟩ := and_iff.1 h
  cases Nat.eq_of_beq_eq_true same
  refine (test.arguments.failsAt checked model ends typed).imp fun _ h => ⟨h.1, h.2.trans ?_⟩
  generalize test.step = number at step
  cases m <;> cases fails
  · exact iff_of_false (checked.diverges rfl _ _ step) nofun
  · exact iff_of_true (checked.converges rfl _ _ step) rfl
  · exact iff_of_false (not_not_intro (checked.converges rfl _ _ step)) nofun
  · exact iff_of_true (checked.diverges rfl _ _ step) rfl

def isClosedAt (C : Certificate) (T : Ty) (t : Nat) : Bool := C.loose t ≡ 0 ⋀ C.isType T (C.type t)

theorem Checked.closedAt (checked : C.Checked) {t} (h : C.isClosedAt T t = true) : Typed [] (C.closedTerm t) T :=
  have ⟨closed, type⟩ := and_iff.1 h
  isType_sound type ▸ checked.linked.typed (Valuation.any C .full).assigns (Nat.eq_of_beq_eq_true closed)

theorem Checked.denotes (checked : C.Checked) (m : Testing) (model : M.Of T) (t σ : Nat)
    (failing passing : List (C.Test m M T))
    (h : (C.isClosedAt T t ⋀ failing.all (·.shows t true) ⋀ passing.all (·.shows t false) ⋀
      M.determines (failing.map (·.arguments.states)) (passing.map (·.arguments.states)) σ) = true) :
    C.Denotes M m T t σ := by
  simp only [Masks.and_iff, List.all_eq_true] at h
  have ⟨closed, fails, passes, determined⟩ := h
  have typed := checked.closedAt closed
  refine ⟨model, typed, model.denotation (List.forall_mem_map.2 fun test listed => ?_)
    (List.forall_mem_map.2 fun test listed => ?_) determined⟩
  · exact (Test.shows_sound checked model typed (fails test listed)).imp fun _ h => ⟨h.1, h.2.2 rfl⟩
  · exact (Test.shows_sound checked model typed (passes test listed)).imp fun _ h => ⟨h.1, mt h.2.1 nofun⟩

/-- The same fact, about the term as a statement writes it. -/
theorem Checked.spelled (checked : C.Checked) {t σ} (denotes : C.Denotes M m T t σ) (term : Term)
    (h : C.isGround term t = true) : M.Denotes m T term σ :=
  checked.reads (.any C .full) t term h ▸ denotes

end Checker.Certificate

end Certify
