import Certify.Biorder.Meaning
import Certify.Notation
import Certify.Theory.Fragments

/-! # Elements that a term denotes, and what contextual refinement says about them -/

noncomputable section

namespace Certify

variable [Definitions] {m : Testing} {A B P T : Ty} {s t : Term}

/-- A closed term without `choose` denotes the element. -/
def Definable (m : Testing) (T : Ty) (x : T.biorder) : Prop :=
  ∃ t, Typed [] t T ∧ t.isPlain = true ∧ t.denotation m T = x

/-- The element of a closed term that names no other. `(meaning% m, t).val ()` unfolds to a formula. -/
scoped macro "meaning% " m:term ", " t:term : term => `((by meaning [] : Meaning $m [] $t _))

namespace Definable

theorem of (M : Meaning m [] t T) (plain : t.isPlain = true := by rfl) : Definable m T (M.val ()) :=
  ⟨t, M.typed, plain, M.denotation⟩

theorem app {f x} (function : Definable m (.arrow A P) f) (argument : Definable m A x)
    (pointed : P.Pointed := by first | exact True.intro | assumption) : Definable m P (f.val x) := by
  obtain ⟨s, left, plainLeft, rfl⟩ := function
  obtain ⟨t, right, plainRight, rfl⟩ := argument
  exact ⟨.app s t, .app left right pointed.ne, Bool.and_eq_true_iff.2 ⟨plainLeft, plainRight⟩, denotation_app right⟩

theorem numeral (m) (n : Nat) : Definable m .N n := of (.num (n := n))

theorem answer (m) (x : Prop) : Definable m .o x := by
  have error : Definable m .o (m = .may) := of .err
  have divergence : Definable m .o (m = .must) := of .div
  rcases Classical.propComplete x with rfl | rfl <;> cases m <;> simp only [reduceCtorEq] at error divergence <;> assumption

theorem unary (m) (f : ⟪: o → o⟫.biorder) : Definable m _ f := by
  rcases Ty.constant_or_identity f with constant | identity
  · exact (Ty.ext fun x => constant True x : Ty.constant (f True) = f) ▸
      (of (meaning% m, ⟪fun (x y : o) => x⟫)).app (answer m (f True))
  · exact (Ty.ext fun x => (identity x).symm : (meaning% m, ⟪fun (x : o) => x⟫).val () = f) ▸ of _

end Definable

/-- Every one of the arguments is definable. -/
def Ty.AreDefinable (m : Testing) : (T : Ty) → T.arguments → Prop
  | .arrow A B, a => Definable m A a.1 ∧ B.AreDefinable m a.2
  | _, _ => True

theorem Term.Refines.apply {fragment a} (refines : s.Refines fragment m t) (typed : Typed [] a A) (within : fragment.Has a) :
    (Term.app s a).Refines fragment m (.app t a) := by
  have plugged (C s : Term) : (C.plug (.app (.hole 0) a)).plug s = C.plug (.app s a) := by
    unfold Term.plug
    induction C <;> simp only [Term.fill, typed.fill_eq, *]
  intro C context
  simpa only [plugged] using refines (C.plug (.app (.hole 0) a)) (context.fill fun _ => Fragment.has_app.2 ⟨nofun, within⟩)

/-- Refinement is the model's order at definable arguments. -/
theorem Term.Refines.passes (wellTyped : WellTyped) {fragment} (refines : s.Refines fragment m t) (pointed : T.Pointed)
    (lower : Typed [] s T) (upper : Typed [] t T) {a} (definable : T.AreDefinable m a) :
    m.Passes (T.run (s.denotation m T) a) → m.Passes (T.run (t.denotation m T) a) := by
  induction T generalizing s t with
  | N => exact pointed.elim
  | o =>
    exact fun passes => (Ty.passesOn_iff wellTyped upper .nil).2
      (refines (.hole 0) nofun lower upper ((Ty.passesOn_iff wellTyped lower .nil).1 passes))
  | arrow A B _ ih =>
    have ⟨⟨u, typed, plain, same⟩, rest⟩ := definable
    have := ih (refines.apply typed (Fragment.has_plain plain)) pointed (.app lower typed (Ty.Pointed.ne pointed))
      (.app upper typed (Ty.Pointed.ne pointed)) rest
    rwa [denotation_app typed, denotation_app typed, same] at this

end Certify
