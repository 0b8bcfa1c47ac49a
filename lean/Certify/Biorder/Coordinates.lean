import Certify.Biorder.Embeddings
import Certify.Theory.Retracts

/-!
# The rule `coordinates`: under one testing, a finite type is a retract of a power of any type with a pointed parameter

The proof of universality recovers an element from finitely many observations in `o → o`.
Each of them is kept in one copy of the target.
-/

noncomputable section

namespace Certify

open Universality (V Observed)

def Mode.isSingle : Mode → Bool
  | .both => false
  | _ => true

theorem Ty.isPointed_iff {T : Ty} : T.isPointed = true ↔ T.Pointed := by
  induction T <;> simp [isPointed, Pointed, *]

variable [Definitions] {m : Testing} {mode : Mode} {A P S T : Ty}

/-- Terms denote an injection and a projection between the two types. -/
def Ty.Splits (m : Testing) (S T : Ty) : Prop :=
  ∃ up down, Definable m (.arrow S T) up ∧ Definable m (.arrow T S) down ∧ ∀ x, down.val (up.val x) = x

theorem Ty.Splits.ignore (splits : S.Splits m P) (source : S.Pointed) (pointed : P.Pointed) (A) : S.Splits m (.arrow A P) := by
  have ⟨up, down, injection, projection, same⟩ := splits
  have ⟨a, argument⟩ : ∃ a, Definable m A a := by
    by_cases numeric : A = .N
    · exact numeric ▸ ⟨_, .numeral m 0⟩
    · exact ⟨_, ⟪fix[A] (fun (a : A) => a)⟫, .app (.fix numeric) (.lam (.var rfl) numeric) numeric, rfl, rfl⟩
  exact ⟨_, _, (Definable.of (meaning% m, ⟪fun (up : S → P) (x : S) (a : A) => up x⟫)).app injection,
    ((Definable.of (meaning% m, ⟪fun (down : P → S) (a : A) (f : A → P) => down (f a)⟫)).app projection).app argument, same⟩

theorem Ty.answer_splits (m) : ∀ {P : Ty}, P.Pointed → o.Splits m P
  | .o, _ => have same := Definable.of (meaning% m, ⟪fun (x : o) => x⟫); ⟨_, _, same, same, fun _ => rfl⟩
  | .arrow A B, pointed => (answer_splits m (P := B) pointed).ignore trivial pointed A

theorem Ty.unary_splits (m) (pointed : T.Pointed) (parameter : T.parameters.any isPointed = true) : V.Splits m T := by
  induction T with
  | o | N => cases parameter
  | arrow A B _ ih =>
    have result : B.Pointed := pointed
    rcases Bool.or_eq_true_iff.1 parameter with first | later
    case inr => exact (ih pointed later).ignore trivial result A
    have first := isPointed_iff.1 first
    have ⟨i, p, hi, hp, left⟩ := answer_splits m first
    have ⟨j, q, hj, hq, right⟩ := answer_splits m result
    exact ⟨_, _, ((Definable.of (meaning% m, ⟪fun (p : A → o) (j : o → B) (z : V) (a : A) => j (z (p a))⟫)).app hp).app hj,
      ((Definable.of (meaning% m, ⟪fun (i : o → A) (q : B → o) (f : A → B) (y : o) => q (f (i y))⟫)).app hi).app hq,
      fun z => ext fun y => (right _).trans (congrArg z.val (left y))⟩

theorem Definable.closed {x} (definable : Definable m T x) (fragment) : ∃ c : Closed fragment T, c.term.denotation m T = x :=
  have ⟨t, typed, plain, same⟩ := definable
  ⟨⟨t, typed, Fragment.has_plain plain⟩, same⟩

theorem Universality.Observed.factors (wellTyped : WellTyped) (mode) {F} (observed : Observed m S P F) (splits : V.Splits m T)
    (target : T.Pointed) : ∃ f, Factors mode S T P f ∧ ∀ x, (f x).term.denotation m P = F (x.term.denotation m S) := by
  induction observed with
  | constant definable => have ⟨c, same⟩ := definable.closed mode.fragment; exact ⟨_, .constant c, fun _ => same⟩
  | observe definable =>
    have ⟨up, down, injection, projection, same⟩ := splits
    let stored := meaning% m, ⟪fun (up : V → T) (f : S → V) (x : S) => up (f x)⟫
    have ⟨i, there⟩ := (((Definable.of stored).app injection).app definable).closed (T := .arrow S T) mode.fragment
    have ⟨p, back⟩ := projection.closed mode.fragment
    refine ⟨_, .inject (P := V) i nofun target.ne (.constant p), fun x => (denotation_app (i.app x target.ne).typed).trans ?_⟩
    rw [back, Closed.app, denotation_app x.typed, there]
    exact same _
  | app _ _ pointed function argument =>
    have ⟨f, left, first⟩ := function
    have ⟨g, right, second⟩ := argument
    exact ⟨_, left.app wellTyped right pointed.1.ne pointed.2.ne,
      fun x => (denotation_app (g x).typed).trans (by rw [first, second])⟩

theorem Rule.coordinates (wellTyped : WellTyped) (mode : Mode) (S T : Ty)
    (h : (mode.isSingle && S.isFinite && T.isPointed && T.parameters.any Ty.isPointed) = true) : ∃ n, Retract mode S T n := by
  simp only [Bool.and_eq_true, Ty.isFinite_iff, Ty.isPointed_iff] at h
  have ⟨⟨⟨single, finite⟩, target⟩, parameter⟩ := h
  have ⟨m, only⟩ : ∃ m, ∀ testing, mode.Tests testing → testing = m := by
    cases mode <;> first | exact ⟨_, fun _ => id⟩ | cases single
  have ⟨f, factors, same⟩ :=
    (Universality.observed_identity m finite).factors wellTyped mode (Ty.unary_splits m target parameter) target
  refine (retract_iff_factors wellTyped finite.pointed.ne target.ne).2 (factors.congr fun x testing tests rest accepts _ => ?_)
  rw [only testing tests, ← Ty.passesOn_iff wellTyped (f x).typed accepts, same]
  exact Ty.passesOn_iff wellTyped x.typed accepts

end Certify
