import Certify.Checker.Steps
import Certify.Soundness.Facts
import Certify.Theory.Contexts

/-!
# Every rule is sound

A clause holds when its literals cannot all fail. So each theorem `Rule.name` takes a step that
passed the check of that rule, supposes that all its literals fail, and derives a contradiction.
-/

noncomputable section

namespace Certify.Checker

open Tag Certificate

theorem sign_cases (literal) : sign literal = 0 ∨ sign literal = 1 := Nat.mod_two_eq_zero_or_one _

theorem opposite_parts (literal p) :
    program (opposite literal p) = p ∧ sign (opposite literal p) + sign literal = 1 := by
  show (p * 2 + 1 - literal % 2) / 2 = p ∧ (p * 2 + 1 - literal % 2) % 2 + literal % 2 = 1
  omega

theorem negation_small {literal} (small : Small literal) : Small (negation literal) := by
  show literal / 2 * 2 + 1 - literal % 2 < _
  unfold Small at small
  omega

theorem among_sound {P : Nat → Prop} {known} (zero : P 0) (all : All P known) :
    ∀ clause places, among known clause places = true → All P clause := by
  refine recurse_induction (fun self : Nat → Nat → Bool =>
    ∀ clause places, self clause places = true → All P clause) nofun ?_
  intro self ih clause places h
  passed h []
  rcases h with rfl | ⟨first, rest⟩
  · exact .nil zero
  · exact .cons (first ▸ all _) (ih _ _ rest)

def Includes (modes : Nat) (m : Testing) : Prop := modes = 3 ∨ modes = modesOf m

variable [Definitions] {C : Certificate} {θ : Nat → Term} {m : Testing} {step modes clause literal p : Nat}

namespace Certificate

def Fails (C : Certificate) (m : Testing) (θ : Nat → Term) (literal : Nat) : Prop :=
  (C.term θ (program literal)).Converges m ↔ sign literal = 1

theorem fails_zero : C.Fails m θ 0 := by
  rw [Fails, term_div (t := program 0) rfl]; exact ⟨(absurd · not_converges_div), nofun⟩

theorem fails_opposite :
    C.Fails m θ (opposite literal p) ↔ ((C.term θ p).Converges m ↔ sign literal = 0) := by
  have ⟨same, signs⟩ := opposite_parts literal p
  rw [Fails, same]; exact iff_congr .rfl (by omega)

theorem fails_diverging : C.Fails m θ (diverging p) ↔ (C.term θ p).Converges m :=
  (fails_opposite (literal := 0)).trans (iff_true_right rfl)

theorem fails_converging : C.Fails m θ (converging p) ↔ ¬ (C.term θ p).Converges m :=
  (fails_opposite (literal := 1)).trans (iff_false_right nofun)

theorem fails_negation (holds : ¬ C.Fails m θ literal) : C.Fails m θ (negation literal) := by
  rw [negation, fails_opposite]
  rcases sign_cases literal with h | h <;> simpa [Fails, h] using holds

/-- Whatever closed terms the free variables stand for, some literal of the step holds. -/
def StepHolds (C : Certificate) (step : Nat) : Prop :=
  ∀ m, Includes (C.modes step) m → ∀ θ, C.Assigns θ → ¬ All (C.Fails m θ) (C.clause step)

/-- What a step under `m` knows of the premises that it may cite. -/
def Premises (C : Certificate) (limit modes : Nat) (m : Testing) : Prop :=
  ∀ premise, C.available limit modes premise = true → ∀ θ, C.Assigns θ → ¬ All (C.Fails m θ) (C.clause premise)

/-- The step holds if those before it do. -/
def StepFollows (C : Certificate) (step : Nat) : Prop :=
  C.Linked → ∀ m, Includes (C.modes step) m → C.Premises step (C.modes step) m →
    ∀ θ, C.Assigns θ → ¬ All (C.Fails m θ) (C.clause step)

theorem premises {limit} (earlier : ∀ step < limit, C.StepHolds step) (mode : Includes modes m) :
    C.Premises limit modes m := by
  intro premise h
  passed h [available]
  exact earlier _ h.1 m (h.2.elim .inl fun same => same ▸ mode)

omit [Definitions] in
theorem TermsChecked.binary (terms : C.TermsChecked) {t next} (h : C.binary t next = true) :
    ∃ e p q, next e p q = true ∧ ∀ θ, C.term θ t = .app (.app (C.term θ e) (C.term θ p)) (C.term θ q) := by
  passed h [Certificate.binary]
  exact ⟨_, _, _, h.2.2, fun θ => by rw [(terms.app h.1).term, (terms.app h.2.1).term]⟩

/-- `y` is above `x`, however the variables above the level `fresh` are changed. -/
def Generic (C : Certificate) (m : Testing) (θ : Nat → Term) (fresh x y : Nat) : Prop :=
  C.loose x = 0 ∧ C.loose y = 0 ∧ ∀ θ', C.Assigns θ' → (∀ z, C.level z ≤ fresh → θ' z = θ z) →
    Below m (C.ty (C.type x)) (C.term θ' x) (C.term θ' y)

theorem Assigns.set (assigns : C.Assigns θ) {z a} (typed : Typed [] a (C.ty (C.type z))) :
    C.Assigns fun x => if x = z then a else θ x := by
  intro x
  dsimp only
  split
  · subst x; exact typed
  · exact assigns x

namespace Linked

variable (linked : C.Linked)
include linked

theorem generic_sound {lower upper fresh} : ∀ x y, C.generic lower upper fresh x y = true →
    C.Generic m θ fresh x y → C.Generic m θ fresh lower upper := by
  refine recurse_induction (fun self : Nat → Nat → Bool => ∀ x y, self x y = true →
    C.Generic m θ fresh x y → C.Generic m θ fresh lower upper) nofun ?_
  intro self ih x y h generic
  passed h []
  rcases h with ⟨rfl, rfl⟩ | ⟨tagX, tagY, same, free, high, lowX, lowY, types, rest⟩
  · exact generic
  have appX := linked.terms.app tagX
  have appY := linked.terms.app tagY
  have closedX := appX.function.closed generic.1
  have closedY := appY.function.closed generic.2.1
  refine ih _ _ rest ⟨closedX, closedY, fun θ' assigns agree => ?_⟩
  have typedX := linked.typed assigns closedX
  have typedY := linked.typed assigns closedY
  rw [← types] at typedY
  rw [appX.type] at typedX typedY ⊢
  refine .ext typedX typedY fun a typed => ?_
  have below := generic.2.2 _ (assigns.set typed) fun z low =>
    (if_neg (by rintro rfl; omega)).trans (agree z low)
  have unchanged (t) (low : C.level t < C.level (C.right x)) :
      C.term (fun z => if z = C.right x then a else θ' z) t = C.term θ' t :=
    linked.terms.term_congr (fun z _ _ => if_neg (by rintro rfl; omega)) t (Nat.le_refl _)
  rwa [appX.term, appY.term, same, term_free free, if_pos rfl, unchanged _ lowX, unchanged _ lowY] at below

theorem replacement_sound {limit lower upper q fresh premise} (premises : C.Premises limit modes m)
    (assigns : C.Assigns θ) (fails : All (C.Fails m θ) clause)
    (h : C.replacement limit modes clause lower upper p q fresh premise = true) :
    Below m (C.ty (C.type lower)) (C.term θ lower) (C.term θ upper) := by
  passed h [replacement]
  have ⟨available, programP, programQ, generic, literals⟩ := h
  have ⟨type, closedP⟩ := and_iff.1 programP
  refine (linked.generic_sound _ _ generic ⟨Nat.eq_of_beq_eq_true closedP,
    Nat.eq_of_beq_eq_true (and_iff.1 programQ).2, fun θ' assigns' agree => ?_⟩).2.2 θ assigns fun _ _ => rfl
  rw [Nat.eq_of_beq_eq_true type, ty_zero]
  refine .programs (linked.program assigns' programP) (linked.program assigns' programQ) fun converges =>
    Classical.byContradiction fun diverges => premises _ available θ' assigns' ?_
  refine every_sound fails_zero (fun literal h => ?_) _ literals
  passed h []
  rcases h with rfl | rfl | ⟨low, member⟩
  · exact fails_diverging.2 converges
  · exact fails_converging.2 diverges
  · rw [Fails, linked.terms.term_congr (fun z low _ => agree z low) _ low]
    exact member_sound _ member fails

theorem paired_sound {limit x y} (premises : C.Premises limit modes m) (assigns : C.Assigns θ)
    (fails : All (C.Fails m θ) clause) : ∀ pairs, C.paired limit modes clause x y pairs = true →
    Below m (C.ty (C.type x)) (C.term θ x) (C.term θ y) := by
  refine recurse_induction (fun self : Nat → Bool => ∀ pairs, self pairs = true →
    Below m (C.ty (C.type x)) (C.term θ x) (C.term θ y)) nofun ?_
  intro self ih pairs h
  passed h []
  rcases h.2 with ⟨rfl, rfl, pair⟩ | rest
  · exact linked.replacement_sound premises assigns fails pair
  · exact ih _ rest

theorem congruent_sound {paired} (assigns : C.Assigns θ)
    (pairs : ∀ x y, paired x y = true → Below m (C.ty (C.type x)) (C.term θ x) (C.term θ y)) :
    ∀ x y, C.congruent paired x y = true → C.loose x = 0 →
      Below m (C.ty (C.type x)) (C.term θ x) (C.term θ y) := by
  refine recurse_induction (fun self : Nat → Nat → Bool => ∀ x y, self x y = true → C.loose x = 0 →
    Below m (C.ty (C.type x)) (C.term θ x) (C.term θ y)) nofun ?_
  intro self ih x y h closed
  passed h []
  rcases h with rfl | h | ⟨tagX, tagY, function, argument⟩
  · exact .refl (linked.typed assigns closed)
  · exact pairs _ _ h
  · have app := linked.terms.app tagX
    rw [app.term, (linked.terms.app tagY).term]
    exact .app linked.wellTyped (app.type ▸ ih _ _ function (app.function.closed closed))
      (ih _ _ argument (app.argument.closed closed)) app.pointed

theorem converts_sound {goal} (assigns : C.Assigns θ) :
    ∀ p links, C.converts goal p links = true → Convertible (C.term θ p) (C.term θ goal) := by
  refine recurse_induction (fun self : Nat → Nat → Bool =>
    ∀ p links, self p links = true → Convertible (C.term θ p) (C.term θ goal)) nofun ?_
  intro self ih p links h
  passed h []
  rcases h with rfl | ⟨link, _, rest⟩
  · exact .refl _
  refine .trans ?_ (ih _ _ rest)
  split at link
  · exact linked.headStep_sound assigns _ _ _ link.2 link.1
  · exact (linked.headStep_sound assigns _ _ _ link.2 link.1).symm

theorem instantiates_sound {pairs} (assigns : C.Assigns θ) :
    ∀ general special, C.instantiates pairs general special = true → All (C.Fails m θ) special →
      All (C.Fails m (C.through θ pairs)) general := by
  refine recurse_induction (fun self : Nat → Nat → Bool => ∀ general special, self general special = true →
    All (C.Fails m θ) special → All (C.Fails m (C.through θ pairs)) general) nofun ?_
  intro self ih general special h fails
  passed h []
  rcases h with rfl | ⟨sign, closed, becomes, rest⟩
  · exact .nil fails_zero
  have assigns := linked.assigns_through assigns pairs
  have same := linked.terms.becomes_sound assigns.closed _ _ _ becomes
  rw [(linked.typed assigns closed).isClosed] at same
  exact .cons (by rw [Fails, same, sign]; exact fails 0) (ih _ _ rest fails.tail)

end Linked

end Certificate

namespace Rule

theorem constant (h : C.constant literal = true) : ¬ C.Fails m θ literal := by
  passed h [Certificate.constant]
  rcases sign_cases literal with sign | sign <;> rw [sign] at h <;> rw [Fails, sign]
  · rw [term_err h]; exact fun h => nomatch h.1 .err
  · rw [term_div h]; exact fun h => not_converges_div (h.2 rfl)

theorem reduce (linked : C.Linked) (assigns : C.Assigns θ) {links} (h : C.reduce clause links = true) :
    ¬ All (C.Fails m θ) clause := by
  unfold Certificate.reduce at h
  passed h []
  intro fails
  have := (fails 1).1 ((linked.converts_sound assigns _ _ h.2.2 m []).1 ((fails 0).2 h.1))
  omega

theorem choice (terms : C.TermsChecked) (mode : Includes modes m)
    (h : C.choice modes clause (head clause) = true) : ¬ All (C.Fails m θ) clause := by
  intro fails
  obtain ⟨plus, p, q, h, shape⟩ := terms.binary h
  passed h []
  have whole : C.Fails m θ (head clause) := fails 0
  rw [Fails, shape, term_plus h.1] at whole
  have side (p) (h : member (opposite (head clause) p) clause = true) := fails_opposite.1 (member_sound _ h fails)
  have sides := h.2
  clear h
  split at sides
  next one =>
    have sides := sides.imp (side p) (side q)
    rcases sign_cases (head clause) with sign | sign <;> cases m <;>
      simp [Includes, modesOf, one, sign, may_plus, must_plus] at mode whole sides <;> simp [whole] at sides
  · have sides := sides.imp (side p) (side q)
    rcases sign_cases (head clause) with sign | sign <;> cases m <;>
      simp [sign, may_plus, must_plus, sides.1, sides.2] at whole

theorem stability (linked : C.Linked) (assigns : C.Assigns θ) (mode : Includes modes m) {whole first second}
    (h : C.stability modes whole first second = true) :
    ¬ (C.Fails m θ whole ∧ C.Fails m θ first ∧ C.Fails m θ second) := by
  passed h [Certificate.stability, Nat.add_eq]
  have ⟨signWhole, signFirst, signSecond, program, h⟩ := h
  obtain ⟨e, p, q, h, shape⟩ := linked.terms.binary h
  obtain ⟨_, _, u, h, shape₁⟩ := linked.terms.binary h
  obtain ⟨_, v, _, h, shape₂⟩ := linked.terms.binary h
  passed h []
  obtain ⟨rfl, rfl, rfl, rfl, hp, hq, hu, hv⟩ := h
  have typed {t} := linked.program (t := t) assigns
  have ⟨may, must⟩ := Certify.stability linked.wellTyped (shape θ ▸ typed program) (typed hp) (typed hq)
    (typed hu) (typed hv)
  rw [Fails, Fails, Fails, shape, shape₁, shape₂]
  intro ⟨a, b, c⟩
  cases m <;> simp only [Includes, modesOf] at mode
  · rcases (may (a.2 (by omega))).imp b.1 c.1 with _ | _ <;> omega
  · have := a.1 (must (b.2 (by omega)) (c.2 (by omega))); omega

theorem replace (linked : C.Linked) (assigns : C.Assigns θ) (premises : C.Premises step (C.modes step) m) {pairs}
    (h : C.replace step clause pairs = true) : ¬ All (C.Fails m θ) clause := by
  passed h [Certificate.replace, isProgram]
  have ⟨left, right, ⟨type, closed⟩, congruent⟩ := h
  intro fails
  have below := linked.congruent_sound assigns (fun _ _ => linked.paired_sound premises assigns fails _) _ _
    congruent closed
  rw [type, ty_zero] at below
  have := (fails 1).1 (below.halts _ .nil ((fails 0).2 left))
  omega

theorem «instance» (linked : C.Linked) (assigns : C.Assigns θ) (premises : C.Premises step (C.modes step) m)
    {premise pairs} (h : C.instance step clause premise pairs = true) : ¬ All (C.Fails m θ) clause :=
  have ⟨available, instantiates⟩ := and_iff.1 h
  fun fails => premises _ available _ (linked.assigns_through assigns pairs)
    (linked.instantiates_sound assigns _ _ instantiates fails)

omit [Definitions] in
/-- Unit propagation is sound for any reading of the literals in which, of two opposite ones, one fails. -/
theorem propagation {Fails : Nat → Prop} (zero : Fails 0) (negates : ∀ {literal}, ¬ Fails literal → Fails (negation literal))
    (premises : ∀ premise, C.available step (C.modes step) premise = true → ¬ All Fails (C.clause premise)) :
    ∀ clause links, C.resolution step clause links = true → ¬ All Fails clause := by
  refine recurse_induction (fun self : Nat → Nat → Bool =>
    ∀ clause links, self clause links = true → ¬ All Fails clause) nofun ?_
  intro self ih known links h fails
  passed h []
  have ⟨available, among, rest⟩ := h
  have holds : ¬ Fails (digit links 1) := fun unit =>
    premises _ available (among_sound zero (fails.push (digit_small ..) unit) _ _ among)
  rcases rest with conflict | rest
  · exact holds (conflict ▸ zero)
  · exact ih _ _ rest (fails.push (negation_small (digit_small ..)) (negates holds))

theorem resolution (assigns : C.Assigns θ) (premises : C.Premises step (C.modes step) m) :
    ∀ clause links, C.resolution step clause links = true → ¬ All (C.Fails m θ) clause :=
  propagation fails_zero fails_negation fun _ available => premises _ available θ assigns

theorem contract (linked : C.Linked) (contracts : C.ContractsChecked) (facts : C.FactsChecked)
    (assigns : C.Assigns θ) (mode : Includes modes m) {fact} (h : C.contract modes literal fact = true) :
    ¬ C.Fails m θ literal := by
  passed h [Certificate.contract, Nat.add_eq, Nat.mul_eq]
  have ⟨listed, subject, closed, context, form, single, aim⟩ := h
  have outcome := fact_outcome linked contracts facts assigns listed (subject ▸ closed) context form
  have signs := sign_cases literal
  have testing : testingOf (C.aim fact) = m ∧ (C.aim fact ≤ 1 ↔ ¬ sign literal = 1) := by
    cases m <;> simp only [Includes, modesOf] at mode
    · exact ⟨if_pos (by omega), by omega⟩
    · exact ⟨if_neg (by omega), by omega⟩
  rw [subject, testing.1, testing.2] at outcome
  exact fun fails => iff_not_self (fails.symm.trans outcome)

end Rule

theorem Certificate.steps_hold (linked : C.Linked) (contracts : C.ContractsChecked) (facts : C.FactsChecked) {stop}
    (steps : Upto C.checkStep stop) (simulations : ∀ step ∈ C.simulations, C.StepFollows step) :
    ∀ step < stop, C.StepHolds step := by
  intro step
  induction step using Nat.strongRecOn with | _ step earlier
  intro listed m mode θ assigns fails
  have premises := premises (fun s lt => earlier s lt (Nat.lt_trans lt listed)) mode
  rcases or_iff.1 (steps step listed) with blank | h
  · rw [Nat.eq_of_beq_eq_true blank] at mode; cases m <;> simp [Includes, modesOf] at mode
  exact when_elim h (Rule.constant · (fails 0)) fun h =>
    when_elim h (Rule.reduce linked assigns · fails) fun h =>
    when_elim h (Rule.choice linked.terms mode · fails) fun h =>
    when_elim h (Rule.stability linked assigns mode · ⟨fails 0, fails 1, fails 2⟩) fun h =>
    when_elim h (Rule.replace linked assigns premises · fails) fun h =>
    when_elim h (Rule.instance linked assigns premises · fails) fun h =>
    when_elim h (Rule.resolution assigns premises _ _ · fails) fun h =>
    when_elim h (fun h => simulations step (List.contains_iff_mem.1 h) linked m mode premises θ assigns fails)
      (Rule.contract linked contracts facts assigns mode · (fails 0))

end Certify.Checker
