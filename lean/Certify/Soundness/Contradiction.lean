import Certify.Checker.Laws
import Certify.Soundness

/-!
# The rule `contradiction`

A step holds whatever its free variables stand for, so it holds of the terms of a supposed retraction.
Their round trip does what the identity does at each trial, and that makes every literal of the step fail.
-/

noncomputable section

namespace Certify

/-- The mode observes programs by this testing. -/
def Mode.observes : Mode → Testing → Bool
  | may, .may | must, .must | boundedMust, .must | both, _ => true
  | _, _ => false

variable [Definitions] {fragment : Fragment} {m : Testing} {S T : Ty} {a b n t : Nat}

theorem Refines.under {mode : Mode} {s t : Term} (observes : mode.observes m = true) (refines : Refines mode s t) :
    s.Refines mode.fragment m t := by
  cases mode <;> cases m <;> first | exact refines | exact refines.1 | exact refines.2 | cases observes

namespace Checker.Certificate

variable {C : Certificate} {θ : C.Valuation fragment}

/-- Each free variable stands for the term that `values` has for its level, if that fits. -/
def Valuation.Follows (θ : C.Valuation fragment) (values : List Term) : Prop :=
  ∀ z k (value : Closed fragment (C.ty (C.type z))),
    C.level z = k + 1 → values[k]? = some value.term → θ.values z = value.term

theorem Valuation.exists_follows (values : List Term) : ∃ θ : C.Valuation fragment, θ.Follows values := by
  have each (z) : ∃ chosen : Closed fragment (C.ty (C.type z)), ∀ value : Closed fragment (C.ty (C.type z)),
      values[C.level z - 1]? = some value.term → chosen.term = value.term := by
    by_cases fits : ∃ value : Closed fragment (C.ty (C.type z)), values[C.level z - 1]? = some value.term
    · exact fits.imp fun _ found _ again => Option.some.inj (found.symm.trans again)
    · exact ⟨⟨_, (any C fragment).assigns z, (any C fragment).within z⟩, fun value h => absurd ⟨value, h⟩ fits⟩
  have ⟨chosen, spec⟩ := Classical.skolem.1 each
  exact ⟨⟨fun z => (chosen z).term, fun z => (chosen z).typed, fun z => (chosen z).within⟩,
    fun z _ value level found => spec z value (by rw [level]; exact found)⟩

theorem isVariable_sound {values k} (follows : θ.Follows values) (value : Closed fragment T)
    (found : values[k]? = some value.term) (h : C.isVariable (k + 1) T t = true) : C.term θ.values t = value.term := by
  passed h [isVariable]
  obtain rfl := isType_sound h.2.2
  rw [term_free h.1, follows t k value h.2.1 found]

theorem Linked.isGeneralTrip_sound (linked : C.Linked) {injections : List (Closed fragment (.arrow S T))}
    {p : Closed fragment (injections.length.repeat (.arrow T) S)}
    (follows : θ.Follows (injections.map (·.term) ++ [p.term])) {k} (le : k ≤ injections.length)
    (h : C.isGeneralTrip S T injections.length k t = true) :
    C.term θ.values t = ((injections.take k).map (·.term)).foldl (fun t i => .app t (.app i (.var 0))) p.term := by
  induction k generalizing t with
  | zero => exact isVariable_sound follows p (by simp) h
  | succ k ih =>
    change (_ ⋀ _ ⋀ _ ⋀ _ ⋀ shared (fun f _ => C.isGeneralTrip S T injections.length k f) _ 0) = true at h
    passed h []
    have ⟨outer, inner, first, free, rest⟩ := h
    passed first [isFirstVariable]
    have lt : k < injections.length := le
    have injection := isVariable_sound follows injections[k] (k := k) (by simp [List.getElem?_append_left, lt]) free
    rw [(linked.terms.app outer).term, (linked.terms.app inner).term, term_var first.1, first.2, injection,
      ih (Nat.le_of_lt lt) rest, List.take_succ_eq_append_getElem lt, List.map_append, List.foldl_append]
    rfl

theorem Checked.trial_sound (checked : C.Checked) {literal q step}
    (forth : (C.term θ.values a).Refines fragment m (C.term θ.values b))
    (back : (C.term θ.values b).Refines fragment m (C.term θ.values a))
    (h : C.trial fragment m a b literal q step = true) : C.Fails m θ.values literal := by
  passed h [trial]
  have ⟨programP, programQ, within, same, decides⟩ := h
  have ⟨context, plugA, plugB, chooses⟩ :=
    checked.sameArguments_sound θ _ _ same (Nat.eq_of_beq_eq_true (and_iff.1 programP).2)
  have has : fragment.Has context := fun bounded => mt chooses (checked.within θ within bounded)
  have forth := forth context has
  have back := back context has
  rw [plugA, plugB] at forth back
  have typedP := checked.linked.program θ.assigns programP
  have typedQ := checked.linked.program θ.assigns programQ
  have decided := mt fails_opposite.2 (checked.establishes θ decides)
  rw [Fails, Iff.intro (forth typedP typedQ) (back typedQ typedP)]
  rcases sign_cases literal with sign | sign <;> simpa [sign] using decided

omit [Definitions] in
theorem trials_sound {P : Nat → Prop} (zero : P 0)
    (each : ∀ literal q step, C.trial fragment m a b literal q step = true → P literal) :
    ∀ clause list, C.trials fragment m a b clause list = true → All P clause := by
  refine recurse_induction (fun self : Nat → Nat → Bool => ∀ clause list, self clause list = true → All P clause) nofun ?_
  intro self ih clause list h
  passed h []
  rcases h with rfl | ⟨first, rest⟩
  · exact .nil zero
  · exact .cons (each _ _ _ first) (ih _ _ rest)

end Checker.Certificate

open Checker Certificate in
theorem Rule.contradiction {C : Certificate} (checked : C.Checked) (mode : Mode) (m : Testing)
    (observes : mode.observes m = true) (S T : Ty) (n a b step trials : Nat)
    (h : C.contradiction mode.fragment m S T n a b step trials = true) : ¬ Retract mode S T n := by
  rintro ⟨injections, p, rfl, forth, back⟩
  passed h [Certificate.contradiction]
  have ⟨tag, type, body, identity, available, tried⟩ := h
  have ⟨θ, follows⟩ := Valuation.exists_follows (C := C) (fragment := mode.fragment) (injections.map (·.term) ++ [p.term])
  have trip := (checked.linked.terms.lam tag).term θ.values
  rw [isType_sound type, checked.linked.isGeneralTrip_sound follows (Nat.le_refl _) body, List.take_length] at trip
  have identity : C.term θ.values b = _ := checked.reads θ _ _ identity
  rw [← trip, ← identity] at forth back
  exact checked.premises m _ available _ θ.assigns <|
    trials_sound fails_zero (fun _ _ _ => checked.trial_sound (forth.under observes) (back.under observes)) _ _ tried

end Certify
