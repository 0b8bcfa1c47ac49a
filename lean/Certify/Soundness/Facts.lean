import Certify.Soundness.Contracts

/-! # Checked facts are true -/

noncomputable section

namespace Certify.Checker.Certificate

open Tag

def FactsChecked (C : Certificate) : Prop := Upto C.checkFact (C.facts.size + 1)

variable [Definitions] {C : Certificate} {θ : Nat → Term} {w : Stage}

/-- Up to stage `w`, the term meets the goal whenever its loose variables meet the context. -/
def Satisfies (C : Certificate) (θ : Nat → Term) (aim : Nat) (w : Stage) (context t goal : Nat) : Prop :=
  ∀ v : Stage, v.Le w → ∀ ρ : Nat → Term, (∀ i, (ρ i).IsClosed) →
    (∀ i, C.Meets aim (digit context i) v ⟨ρ i, []⟩) → C.Meets aim goal v ⟨(C.term θ t).bind ρ 0, []⟩

def FactHolds (C : Certificate) (θ : Nat → Term) (w : Stage) (fact : Nat) : Prop :=
  C.Satisfies θ (C.aim fact) w (C.context fact) (C.subject fact) (C.call fact)

theorem derives_sound (terms : C.TermsChecked) (contracts : C.ContractsChecked) {fact}
    (cited : ∀ other, C.mayCite fact other = true → C.FactHolds θ w other) :
    ∀ context t goal proof, C.derives fact context t goal proof = true →
      C.Satisfies θ (C.aim fact) w context t goal := by
  refine recurse_induction (fun self : Derives => ∀ context t goal proof, self context t goal proof = true →
    C.Satisfies θ (C.aim fact) w context t goal) nofun ?_
  intro self ih context t goal proof h v le ρ closed meets
  have premise {t goal proof} (h : self context t goal proof = true) := ih _ _ _ _ h v le ρ closed meets
  refine when_elim h (fun h => ?application) fun h => when_elim h (fun h => ?var) fun h =>
    when_elim h (fun h => ?fact) fun h => when_elim h (fun h => ?abstraction) fun h =>
    when_elim h contracts.byConstant_sound fun h => when_elim h (fun h => ?both) fun h => ?successor
  case application =>
    passed h [byApplication]
    obtain ⟨tag, form, rfl, argument, function⟩ := h
    rw [(terms.app tag).term]
    refine contracts.step (contracts.parts (by omega)).2.2.2.1 (fun _ _ => rfl)
      ((contracts.call form).1 (premise function) v (.refl v) _ (Term.isClosed_bind closed _) ?_)
    exact argument.elim (fun blank => meets_any (by rw [blank]; rfl)) premise
  case var =>
    passed h [byVariable]
    rw [term_var h.1]
    exact contracts.covers_sound h.2.2 (contracts.covers_sound h.2.1 (meets _))
  case fact =>
    passed h [byFact]
    obtain ⟨rfl, allowed, call, needs⟩ := h
    have holds := cited _ allowed
    rw [FactHolds, Nat.eq_of_beq_eq_true (and_iff.1 allowed).1] at holds
    exact contracts.covers_sound call
      (holds v le ρ closed fun i => contracts.coversAll_sound _ _ needs i _ (meets i))
  case abstraction =>
    passed h [byAbstraction]
    have ⟨tag, form, body⟩ := h
    have small : Small (C.first goal) := digit_small ..
    rw [(terms.lam tag).term]
    refine (contracts.call form).2 fun u below a closedA meetsA => ?_
    have := ih _ _ _ _ body u (below.trans le) (Term.extend a ρ) (fun | 0 => closedA | i + 1 => closed i) fun
      | 0 => by rwa [digit_zero, head_push small]
      | i + 1 => by rw [digit_succ, tail_push small]; exact contracts.mono (meets i) below
    rw [← Term.subst_bind closed] at this
    exact contracts.step (contracts.parts (by omega)).2.2.2.1 (fun _ _ => rfl) this
  case both =>
    passed h [byBoth]
    exact (contracts.both h.1).2 ⟨premise h.2.1, premise h.2.2⟩
  case successor =>
    passed h [bySuccessor]
    have ⟨tag, form, formBefore, next, before⟩ := h
    rw [(terms.suc tag).term, meets_numeral form, next]
    exact congrArg (· + 1) ((meets_numeral formBefore).1 (premise before))

variable (linked : C.Linked) (contracts : C.ContractsChecked) (facts : C.FactsChecked)
  (assigns : C.Assigns θ)
include linked contracts facts assigns

/-- A fact holds if those that it may cite do. For divergence through an unfolding, earlier stages are enough. -/
theorem fact_sound {fact} (listed : fact ≤ C.facts.size)
    (cited : ∀ v : Stage, (if 2 ≤ C.aim fact ∧ C.unfolds (C.subject fact) = true then v.Lt w else v.Le w) →
      ∀ other, C.mayCite fact other = true → C.FactHolds θ v other) : C.FactHolds θ w fact := by
  have h := facts fact (Nat.lt_succ_of_le listed)
  passed h [checkFact, isPointed_iff]
  intro v le ρ closed meets
  rcases h with blank | h
  · exact meets_any (by rw [blank]; rfl)
  split at h
  next unfolds =>
    have ⟨closedBody, running, constant, steps⟩ := linked.unfolds_sound (θ := θ) unfolds
    have body (u : Stage) (allowed) : C.Meets (C.aim fact) (C.call fact) u ⟨C.term θ (C.right (C.subject fact)), []⟩ :=
      (linked.typed assigns closedBody).isClosed ρ 0 ▸
        derives_sound linked.terms contracts (cited u allowed) _ _ _ _ h.2 u (.refl u) ρ closed
          fun i => (digit_nil i).symm ▸ meets_any rfl
    rw [constant]
    by_cases diverges : 2 ≤ C.aim fact
    · refine contracts.expand Stage.Lt .inr .trans_le h.1 (fun _ rest h => ?_) fun u lt =>
        body u (by rw [if_pos ⟨diverges, unfolds⟩]; exact lt.trans_le le)
      exact .ofEarlier diverges (fun done => running (congrArg State.head done))
        fun u lt n => (steps rest n).symm ▸ h u lt
    · exact contracts.step (s' := ⟨_, []⟩) h.1 steps (body v (by rwa [if_neg (diverges ·.1)]))
  next plain =>
    exact derives_sound linked.terms contracts (cited v (by rwa [if_neg (plain ·.2)])) _ _ _ _ h v (.refl v)
      ρ closed meets

theorem facts_hold (w : Stage) : ∀ fact ≤ C.facts.size, C.FactHolds θ w fact := by
  induction w using Stage.wellFounded.induction with | _ w earlier
  have guarded {fact} (listed : fact ≤ C.facts.size) (guard : 2 ≤ C.aim fact ∧ C.unfolds (C.subject fact) = true) :
      C.FactHolds θ w fact := by
    refine fact_sound linked contracts facts assigns listed fun v lt other allowed => ?_
    rw [if_pos guard] at lt
    passed allowed [mayCite]
    exact earlier v lt other (allowed.2.elim (by omega) (·.2.1))
  intro fact listed
  induction fact using Nat.strongRecOn with | _ fact before
  by_cases guard : 2 ≤ C.aim fact ∧ C.unfolds (C.subject fact) = true
  · exact guarded listed guard
  refine fact_sound linked contracts facts assigns listed fun v le other allowed u below => ?_
  rw [if_neg guard] at le
  passed allowed [mayCite]
  rcases allowed with ⟨aim, lt | ⟨diverges, listed, unfolds⟩⟩
  · exact before other lt (by omega) u (below.trans le)
  · exact guarded listed ⟨aim ▸ diverges, unfolds⟩ u (below.trans le)

/-- A fact about a closed program says whether it converges. -/
theorem fact_outcome {fact} (listed : fact ≤ C.facts.size)
    (closed : C.loose (C.subject fact) = 0) (context : C.context fact = 0) (form : C.form (C.call fact) = OUTCOME) :
    (C.term θ (C.subject fact)).Converges (testingOf (C.aim fact)) ↔ C.aim fact ≤ 1 := by
  have outcome (w) := facts_hold linked contracts facts assigns w fact listed w (.refl w) (fun _ => .div)
    (fun _ _ _ => rfl) fun i => by rw [context, digit_nil]; exact meets_any rfl
  simp only [meets_outcome form, (linked.typed assigns closed).isClosed _ _, Outcome] at outcome
  by_cases converges : C.aim fact ≤ 1 <;> simp only [converges, if_true, if_false, iff_true, iff_false] at outcome ⊢
  · exact outcome .zero
  · exact fun halts => halts.stage.elim outcome

end Certify.Checker.Certificate
