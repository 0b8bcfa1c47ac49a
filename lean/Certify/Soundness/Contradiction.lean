import Certify.Checker.Clauses
import Certify.Soundness
import Certify.Theory.Ties

/-!
# The rule `contradiction`

A step holds whatever its free variables stand for, so it holds of the terms of a supposed retraction.
Their round trip does what the identity does at each trial, so every clause holds of them, and the last is empty.
-/

noncomputable section

namespace Certify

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

/-- A literal that carries its testing fails. -/
def Valuation.Fails (θ : C.Valuation fragment) (literal : Nat) : Prop :=
  (C.term θ.values (program literal / 2)).Converges (if program literal % 2 = 0 then .may else .must) ↔ sign literal = 1

theorem fails_under {literal} : θ.Fails (under m literal) ↔ C.Fails m θ.values literal := by
  have parts (bit) (small : bit < 2) (whole) (same : whole = (literal / 2 * 2 + bit) * 2 + literal % 2) :
      program whole / 2 = program literal ∧ program whole % 2 = bit ∧ sign whole = sign literal := by
    show whole / 2 / 2 = literal / 2 ∧ whole / 2 % 2 = bit ∧ whole % 2 = literal % 2
    omega
  have ⟨entry, bit, signs⟩ := parts (modesOf m - 1) (by cases m <;> decide) (under m literal) rfl
  rw [Valuation.Fails, entry, bit, signs]
  cases m <;> rfl

theorem Valuation.fails_zero : θ.Fails 0 := (fails_under (m := .may) (literal := 0)).2 Certificate.fails_zero

theorem Valuation.fails_negation {literal} (holds : ¬ θ.Fails literal) : θ.Fails (negation literal) := by
  have ⟨same, signs⟩ := opposite_parts literal (program literal)
  rw [Valuation.Fails, negation, same]
  exact ⟨fun h => Classical.byContradiction fun _ => holds (iff_of_true h (by omega)),
    fun _ => Classical.byContradiction fun h => holds (iff_of_false h (by omega))⟩

theorem starts_sound : ∀ plain clause, starts m plain clause = true → All θ.Fails clause → All (C.Fails m θ.values) plain := by
  refine recurse_induction (fun self : Nat → Nat → Bool =>
    ∀ plain clause, self plain clause = true → All θ.Fails clause → All (C.Fails m θ.values) plain) nofun ?_
  intro self ih plain clause h fails
  passed h []
  rcases h with rfl | ⟨first, rest⟩
  · exact .nil fails_zero
  · exact .cons (fails_under.1 (first ▸ fails 0)) (ih _ _ rest fails.tail)

namespace Checked

variable (checked : C.Checked) {clause : Nat}
include checked

theorem byStep_sound {step} (h : C.byStep m clause step = true) : ¬ All θ.Fails clause :=
  have ⟨available, starts⟩ := and_iff.1 h
  fun fails => checked.premises m _ available _ θ.assigns (starts_sound _ _ starts fails)

theorem trial_sound {mode : Mode} {θ : C.Valuation mode.fragment} {literal q step}
    (equivalent : Equivalent mode (C.term θ.values a) (C.term θ.values b))
    (h : C.trial mode m a b clause literal q step = true) : ¬ All θ.Fails clause := by
  passed h [trial]
  have ⟨observes, first, programP, programQ, within, same, decides⟩ := h
  have ⟨context, plugA, plugB, chooses⟩ :=
    checked.sameArguments_sound θ _ _ same (Nat.eq_of_beq_eq_true (and_iff.1 programP).2)
  have has : mode.fragment.Has context := fun bounded => mt chooses (checked.within θ within bounded)
  have forth := equivalent.1.under observes context has
  have back := equivalent.2.under observes context has
  rw [plugA, plugB] at forth back
  have typedP := checked.linked.program θ.assigns programP
  have typedQ := checked.linked.program θ.assigns programQ
  intro fails
  have fails : C.Fails m θ.values literal := fails_under.1 (first ▸ fails 0)
  have signs : sign (negation literal) + sign literal = 1 := (opposite_parts ..).2
  exact checked.establishes θ decides <| fails_opposite.2 <|
    (Iff.intro (back typedQ typedP) (forth typedP typedQ)).trans (fails.trans (by omega))

theorem isCall_sound {e literal side x y} (h : C.isCall e literal m side x y = true) (fails : θ.Fails literal) :
    ∃ p, C.Fails m θ.values (side p) ∧ C.term θ.values p = .app (.app (C.term θ.values e) x) y := by
  passed h [isCall, binary]
  have ⟨same, outer, inner, function, first, second⟩ := h
  refine ⟨_, fails_under.1 (same ▸ fails), ?_⟩
  rw [(checked.linked.terms.app outer).term, (checked.linked.terms.app inner).term, function,
    checked.reads θ _ _ first, checked.reads θ _ _ second]

theorem tie_sound (h : C.tie clause t = true) : ¬ All θ.Fails clause := by
  intro fails
  have assumed {place m x y} (h : C.isCall t (digit clause place) m diverging x y = true) :=
    (checked.isCall_sound h (fails place)).elim fun _ found => show (Term.app (.app (C.term θ.values t) x) y).Converges m from
      found.2 ▸ fails_diverging.1 found.1
  have denied {place m x y} (h : C.isCall t (digit clause place) m converging x y = true) :=
    (checked.isCall_sound h (fails place)).elim fun _ found => show ¬ (Term.app (.app (C.term θ.values t) x) y).Converges m from
      found.2 ▸ fails_converging.1 found.1
  passed h [tie]
  rcases h with ⟨must, may⟩ | ⟨closed, type, law⟩
  · exact fails_converging.1 (fails_under.1 (may ▸ fails 1)) (may_of_must (fails_diverging.1 (fails_under.1 (must ▸ fails 0))))
  have typed := isType_sound type ▸ checked.linked.typed θ.assigns closed
  rcases law with ⟨errs, avoids, itself⟩ | ⟨total, avoids, reaches⟩
  · exact denied itself (errs_of_itself checked.wellTyped typed (assumed errs) (assumed avoids))
  · exact (avoids_or_reaches checked.wellTyped typed (assumed total)).elim (denied avoids) (denied reaches)

theorem clauses_hold {mode : Mode} {θ : C.Valuation mode.fragment} {clauses stop}
    (equivalent : Equivalent mode (C.term θ.values a) (C.term θ.values b)) (passes : Upto (C.checkClause mode a b clauses) stop)
    (index) (lt : index < stop) (listed : (C.withSteps clauses).modes index = 3) :
    ¬ All θ.Fails ((C.withSteps clauses).clause index) := by
  induction index using Nat.strongRecOn with | _ index ih
  have tested {rule clause operands m} (h : C.checkTested mode a b rule clause operands m = true) : ¬ All θ.Fails clause :=
    when_elim h checked.byStep_sound (checked.trial_sound equivalent)
  have h := (or_iff.1 (passes index lt)).resolve_left (by rw [listed]; decide)
  refine when_elim h (Rule.propagation θ.fails_zero θ.fails_negation (fun premise h => ?_) _ _)
    (when_elim · checked.tie_sound (when_elim · tested tested))
  passed h [available]
  exact ih premise h.1 (Nat.lt_trans h.1 lt) (h.2.elim id (·.trans listed))

end Checked

end Checker.Certificate

open Checker Certificate in
theorem Rule.contradiction {C : Certificate} (checked : C.Checked) {mode : Mode} {clauses : Checker.Table}
    (passes : Upto (C.checkClause mode a b clauses) (clauses.size + 1)) (S T : Ty) (n : Nat)
    (h : C.contradiction S T n a b clauses = true) : ¬ Retract mode S T n := by
  rintro ⟨injections, p, rfl, equivalent⟩
  passed h [Certificate.contradiction]
  have ⟨tag, type, body, identity, listed, empty⟩ := h
  have ⟨θ, follows⟩ := Valuation.exists_follows (C := C) (fragment := mode.fragment) (injections.map (·.term) ++ [p.term])
  have trip := (checked.linked.terms.lam tag).term θ.values
  rw [isType_sound type, checked.linked.isGeneralTrip_sound follows (Nat.le_refl _) body, List.take_length] at trip
  have identity : C.term θ.values b = _ := checked.reads θ _ _ identity
  rw [Retraction, ← trip, ← identity] at equivalent
  exact checked.clauses_hold equivalent passes _ (Nat.lt_succ_self _) listed (empty ▸ .nil θ.fails_zero)

end Certify
