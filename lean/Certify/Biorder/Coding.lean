import Certify.Functions
import Certify.Ocds.Elements

/-! # Finite biorders as lists of codes, on which stability is decided by its definition -/

noncomputable section

namespace Certify.Masks

open Checker

structure Coding (α : Type) where
  all : List α
  extensional : α → α → Bool
  stable : α → α → Bool

variable {α β : Type} {D E : Orders}

structure Coding.Codes (K : Coding α) (D : Orders) (code : D → α) : Prop where
  all : ∀ a, a ∈ K.all ↔ ∃ x, code x = a
  extensional : ∀ x y, K.extensional (code x) (code y) = true ↔ x ⊑ y
  stable : ∀ x y, K.stable (code x) (code y) = true ↔ x ≤ₛ y

section

variable {K : Coding α} {code : D → α} {test : α → Bool}

theorem Coding.Codes.all_iff (h : K.Codes D code) : K.all.all test = true ↔ ∀ x, test (code x) = true := by
  simp [h.all]

theorem Coding.Codes.any_iff (h : K.Codes D code) : K.all.any test = true ↔ ∃ x, test (code x) = true :=
  List.any_eq_true.trans ⟨fun ⟨a, listed, passes⟩ => have ⟨x, same⟩ := (h.all a).1 listed; ⟨x, same ▸ passes⟩,
    fun ⟨x, passes⟩ => ⟨_, (h.all _).2 ⟨x, rfl⟩, passes⟩⟩

end

def Coding.isMonotoneStable (K : Coding α) (L : Coding β) (f : α → β) : Bool :=
  (K.all.all fun x => K.all.all fun y => !K.extensional x y || L.extensional (f x) (f y)) &&
  (K.all.all fun x => K.all.all fun y => !K.stable x y || L.stable (f x) (f y)) &&
  K.all.all fun x => L.all.all fun y => !L.stable y (f x) ||
    let yielding := (K.all.filter (K.stable · x)).filter fun z => L.stable y (f z)
    yielding.any fun m => yielding.all (K.stable m)

theorem Coding.isMonotoneStable_iff {K : Coding α} {L : Coding β} {d : D → α} {e : E → β} (hK : K.Codes D d)
    (hL : L.Codes E e) {f : α → β} {g : D → E} (same : ∀ x, f (d x) = e (g x)) :
    K.isMonotoneStable L f = true ↔ MonotoneStable g := by
  have implies {a b : Bool} : (!a || b) = true ↔ (a = true → b = true) := by cases a <;> simp
  simp only [isMonotoneStable, List.any_filter, List.all_filter, Bool.and_eq_true, hK.all_iff, hL.all_iff, hK.any_iff,
    implies, same, hK.extensional, hK.stable, hL.extensional, hL.stable]
  exact ⟨fun ⟨⟨a, b⟩, c⟩ => ⟨a _ _, b _ _, c⟩, fun ⟨a, b, c⟩ => ⟨⟨@a, @b⟩, c⟩⟩

/-- The structure of a type, and all its states. -/
structure Domain where
  model : Model
  states : List Nat

def Domain.coding (A : Domain) : Coding Nat := ⟨A.states, subset, A.model.grid.stablyBelow⟩

def Domain.least (A : Domain) : Nat := A.model.grid.upwards (Nat.land A.model.grid.events A.model.grid.initial)

structure Domain.Of (A : Domain) (T : Ty) : Prop where
  model : A.model.Of T
  codes : A.coding.Codes T.biorder (A.model.code T)

/-- The rule `domain`. -/
theorem Model.Of.enumerated {M : Model} {T : Ty} (model : M.Of T) (states : List Nat)
    (h : (states.all M.grid.isState && M.exhausts states fun x => states.any (Nat.beq x)) = true) :
    Domain.Of ⟨M, states⟩ T := by
  rw [Bool.and_eq_true, List.all_eq_true] at h
  exact ⟨model, fun x => ⟨fun listed => model.isState_iff.1 (h.1 x listed),
    fun ⟨d, same⟩ => same ▸ model.domain (by simp) h.2 d⟩,
    fun _ _ => model.extensional_iff.symm, fun _ _ => model.stable_iff.symm⟩

inductive Domains : List Domain → List Ty → Prop
  | nil : Domains [] []
  | cons {A T rest Γ} : A.Of T → Domains rest Γ → Domains (A :: rest) (T :: Γ)

def tupleCoding : List Domain → Coding (List Nat)
  | [] => ⟨[[]], fun _ _ => true, fun _ _ => true⟩
  | A :: rest => ⟨A.states.flatMap fun x => (tupleCoding rest).all.map (x :: ·),
      fun x y => subset (x.headD 0) (y.headD 0) && (tupleCoding rest).extensional x.tail y.tail,
      fun x y => A.model.grid.stablyBelow (x.headD 0) (y.headD 0) && (tupleCoding rest).stable x.tail y.tail⟩

def tupleCode : List Domain → (Γ : List Ty) → tuples Γ → List Nat
  | A :: rest, T :: Γ, x => A.model.code T x.1 :: tupleCode rest Γ x.2
  | _, _, _ => []

theorem Domains.codes {domains Γ} (h : Domains domains Γ) :
    (tupleCoding domains).Codes (tuples Γ) (tupleCode domains Γ) := by
  induction h with
  | nil => exact ⟨fun _ => List.mem_singleton.trans ⟨fun h => ⟨(), h.symm⟩, fun ⟨_, h⟩ => h.symm⟩,
      fun _ _ => iff_of_true rfl rfl, fun _ _ => iff_of_true rfl rfl⟩
  | cons first _ ih =>
    refine ⟨fun a => ?_, fun x y => Bool.and_eq_true_iff.trans (and_congr (first.codes.extensional ..) (ih.extensional ..)),
      fun x y => Bool.and_eq_true_iff.trans (and_congr (first.codes.stable ..) (ih.stable ..))⟩
    simp only [tupleCoding, List.mem_flatMap, List.mem_map, ih.all]
    constructor
    · rintro ⟨_, listed, _, ⟨y, rfl⟩, rfl⟩
      obtain ⟨x, rfl⟩ := (first.codes.all _).1 listed
      exact ⟨(x, y), rfl⟩
    · rintro ⟨x, rfl⟩
      exact ⟨_, (first.codes.all _).2 ⟨x.1, rfl⟩, _, ⟨x.2, rfl⟩, rfl⟩

def isLeastAt : List Domain → List Nat → Nat → Bool
  | A :: _, x :: _, 1 => x ≡ A.least
  | _ :: rest, _ :: xs, i + 2 => isLeastAt rest xs (i + 1)
  | _, _, _ => false

theorem Domains.isLeastAt_iff {domains Γ} (h : Domains domains Γ) (x i) :
    isLeastAt domains (tupleCode domains Γ x) i = true ↔ IsLeastAt Γ x i := by
  induction h generalizing i with
  | nil => simp [isLeastAt, IsLeastAt]
  | cons first _ ih =>
    obtain _ | _ | i := i
    · exact iff_of_false nofun id
    · exact beq_iff.trans first.model.stablyLeast_iff.symm
    · exact ih x.2 (i + 1)

end Certify.Masks
