import Certify.Soundness.Rules

/-!
# From a checked certificate to theorems

An export shows `Checked` once, by running the checker in Lean's kernel. Each piece of evidence then
gives a statement about the operational semantics, by the theorem below that has its name.
-/

noncomputable section

namespace Certify.Checker.Certificate

variable [Definitions] {C : Certificate} {fragment : Fragment}

/-- Every record passed its check, and the certificate's definitions are the ones in scope. -/
structure Checked (C : Certificate) : Prop where
  terms : Upto C.checkTerm (C.terms.size + 1)
  contracts : Upto C.checkContract (C.contracts.size + 1)
  facts : Upto C.checkFact (C.facts.size + 1)
  steps : Upto C.checkStep (C.steps.size + 1)
  definitions : C.areDefinitions Definitions.list 0 = true
  simulations : ∀ step ∈ C.simulations, C.StepFollows step := by exact nofun

/-- Closed terms of the fragment for the free variables. -/
structure Valuation (C : Certificate) (fragment : Fragment) where
  values : Nat → Term
  assigns : C.Assigns values
  within : ∀ x, fragment.Has (values x)

theorem inhabitant_bounded (T : Ty) : ¬ (inhabitant T).Chooses := by
  induction T with
  | arrow _ _ _ ih => exact fun | .lam h => ih h
  | _ => nofun

def Valuation.any (C : Certificate) (fragment : Fragment) : C.Valuation fragment :=
  ⟨fun x => inhabitant (C.ty (C.type x)), fun _ => inhabitant_typed _ _, fun _ _ => inhabitant_bounded _⟩

/-- Gives the free variable with entry `z` the value of a claim's binder. -/
def Valuation.set (θ : C.Valuation fragment) (z : Nat) (T : Ty) (value : Closed fragment T)
    (h : C.isType T (C.type z) = true) : C.Valuation fragment where
  values x := if x = z then value.term else θ.values x
  assigns := θ.assigns.set (isType_sound h ▸ value.typed)
  within x := by split; exact value.within; exact θ.within x

/-- The entry `t` stands for the term `s`. -/
def Valuation.Reads (θ : C.Valuation fragment) (t : Nat) (s : Term) : Prop := C.term θ.values t = s

namespace Checked

variable (checked : C.Checked) {θ : C.Valuation fragment} {s t : Nat} {S T : Term}
include checked

theorem linked : C.Linked := ⟨termsChecked checked.terms, checked.definitions⟩

theorem wellTyped : WellTyped := checked.linked.wellTyped

theorem premises (m : Testing) : C.Premises (C.steps.size + 1) (modesOf m) m :=
  Certificate.premises (steps_hold checked.linked (contractsChecked checked.contracts) checked.facts checked.steps
    checked.simulations) (.inr rfl)

theorem reads (θ : C.Valuation fragment) (t : Nat) (T : Term) (h : C.isGround T t = true) :
    θ.Reads t T :=
  have ⟨ground, h⟩ := and_iff.1 h
  checked.linked.terms.isTerm_ground (Nat.eq_of_beq_eq_true ground) h

theorem readsOpen (θ : C.Valuation fragment) (t : Nat) (T : Term) (h : C.isTerm T t = true) :
    θ.Reads t (T.fill θ.values) :=
  checked.linked.terms.isTerm_sound h

theorem within (θ : C.Valuation fragment) (h : C.isWithin fragment t = true) : fragment.Has (C.term θ.values t) := by
  rintro rfl
  exact checked.linked.bounded (fun x => θ.within x rfl) (Nat.blt_eq ▸ h)

theorem closed_sound {A} (h : C.isValue fragment A T t = true) : Typed [] T A ∧ fragment.Has T := by
  have ⟨reads, h⟩ := and_iff.1 h
  passed h []
  rw [← checked.reads (.any C fragment) t T reads, ← isType_sound h.2.1]
  exact ⟨checked.linked.typed (Valuation.any C fragment).assigns h.1, checked.within _ h.2.2⟩

/-- A term that a refutation puts for a binder. -/
def closed (fragment : Fragment) (A : Ty) (t : Nat) (T : Term) (h : C.isValue fragment A T t = true) :
    Closed fragment A :=
  ⟨T, (checked.closed_sound h).1, (checked.closed_sound h).2⟩

theorem establishes {m step literal} (θ : C.Valuation fragment) (h : C.establishes m step literal = true) :
    ¬ C.Fails m θ.values literal :=
  have ⟨available, literals⟩ := and_iff.1 h
  fun fails => checked.premises m _ available _ θ.assigns
    (every_sound fails_zero (fun _ same => Nat.eq_of_beq_eq_true same ▸ fails) _ literals)

theorem converges (reads : θ.Reads t T) (m : Testing) (step : Nat)
    (h : C.establishes m step (converging t) = true) : T.Converges m :=
  reads ▸ Classical.byContradiction fun diverges => checked.establishes θ h (fails_converging.2 diverges)

theorem diverges (reads : θ.Reads t T) (m : Testing) (step : Nat)
    (h : C.establishes m step (diverging t) = true) : ¬ T.Converges m :=
  reads ▸ fun converges => checked.establishes θ h (fails_diverging.2 converges)

theorem refines (lower : θ.Reads s S) (upper : θ.Reads t T) (m : Testing) (p q step : Nat)
    (h : C.refines m s t p q step = true) : S.Refines fragment m T :=
  lower ▸ upper ▸ (checked.linked.replacement_sound (checked.premises m) θ.assigns (.nil fails_zero) h).refines
    checked.wellTyped fragment

/-- Arguments make a context. -/
theorem sameArguments_sound (θ : C.Valuation fragment) : ∀ p q, C.sameArguments s t p q = true → C.loose p = 0 →
    ∃ context : Term, context.plug (C.term θ.values s) = C.term θ.values p ∧
      context.plug (C.term θ.values t) = C.term θ.values q ∧ (context.Chooses → (C.term θ.values p).Chooses) := by
  refine recurse_induction (fun self : Nat → Nat → Bool => ∀ p q, self p q = true → C.loose p = 0 →
    ∃ context : Term, context.plug (C.term θ.values s) = C.term θ.values p ∧
      context.plug (C.term θ.values t) = C.term θ.values q ∧ (context.Chooses → (C.term θ.values p).Chooses)) nofun ?_
  intro self ih p q h closed
  passed h []
  rcases h with ⟨rfl, rfl⟩ | ⟨tagP, tagQ, same, rest⟩
  · exact ⟨.hole 0, rfl, rfl, nofun⟩
  have app := checked.linked.terms.app tagP
  have ⟨context, lower, upper, chooses⟩ := ih _ _ rest (app.function.closed closed)
  have argument := (checked.linked.typed θ.assigns (app.argument.closed closed)).fill_eq
  rw [app.term, (checked.linked.terms.app tagQ).term, ← same]
  refine ⟨.app context (C.term θ.values (C.right p)), ?_, ?_, fun
    | .function h => .function (chooses h)
    | .argument h => .argument h⟩
  · rw [← lower, Term.plug, Term.fill, argument]; rfl
  · rw [← upper, Term.plug, Term.fill, argument]; rfl

theorem separates (lower : θ.Reads s S) (upper : θ.Reads t T) (m : Testing) (p q converges diverges : Nat)
    (h : C.separates fragment m s t p q converges diverges = true) : ¬ S.Refines fragment m T := by
  passed h [Certificate.separates]
  have ⟨programP, programQ, within, same, passes, fails⟩ := h
  have ⟨context, plugS, plugT, chooses⟩ :=
    checked.sameArguments_sound θ _ _ same (Nat.eq_of_beq_eq_true (and_iff.1 programP).2)
  intro refines
  have := refines context fun bounded => mt chooses (checked.within θ within bounded)
  rw [← lower, ← upper, plugS, plugT] at this
  exact checked.diverges (θ := θ) rfl m _ fails (this (checked.linked.program θ.assigns programP)
    (checked.linked.program θ.assigns programQ) (checked.converges (θ := θ) rfl m _ passes))

end Checked

end Certify.Checker.Certificate
