import Certify.Soundness.Moves

/-! # The rule `simulation` is sound, by induction on the measure, the lower program's height and the rank -/

noncomputable section

namespace Certify.Checker

open Tag Certificate

variable [Definitions] {C : Certificate} {S : Setting}

namespace Place

theorem argument (P : Place C S) {θ v f g} (lower : C.tag f = APP) (upper : C.tag g = APP)
    (before : Shadows S.testing v (C.term θ (C.left f)) (C.term θ (C.left g)))
    (similar : Similar (Earlier S.testing v) (C.term θ (C.right f)) (C.term θ (C.right g))) :
    Shadows S.testing v (C.term θ f) (C.term θ g) := by
  rw [(P.linked.terms.app lower).term, (P.linked.terms.app upper).term]
  exact before.app P.linked.wellTyped similar

mutual

theorem checkMove_sound {S} (P : Place C S) (node : Node) : ∀ move, C.checkMove S move node = true → P.Holds node
  | .done, h => done h
  | .absurd _, h => fun _ fits => absurd (fits.meets.follows h) (by rw [Form.eval_constant]; decide)
  | .split _ holds fails, h =>
    split (P.checkMove_sound _ holds (and_iff.1 h).1) (P.checkMove_sound _ fails (and_iff.1 h).2)
  | .divide _ _ _ _ next, h =>
    have ⟨natural, h⟩ := and_iff.1 h
    have ⟨fresh, h⟩ := and_iff.1 h
    divide natural fresh (and_iff.1 h).1 (P.checkMove_sound _ next (and_iff.1 h).2)
  | .reduce _ _ _ next, h => fun _ fits =>
    have ⟨closed, h⟩ := and_iff.1 h
    all_branches (P.linked.advances_reduces fits.assigns (and_iff.1 h).1 (Nat.eq_of_beq_eq_true closed)).branches
      fun _ => (P.checkMove_sound _ next (and_iff.1 h).2).after fits
  | .test _ _ next, h => fun _ fits =>
    all_branches (P.linked.tests_reduces fits.meets (and_iff.1 h).1).branches
      fun _ => (P.checkMove_sound _ next (and_iff.1 h).2).after fits
  | .everyBranch _ first second, h => fun _ fits =>
    have ⟨sum, h⟩ := and_iff.1 h
    have first := (P.checkMove_sound _ first (and_iff.1 h).1).after fits
    have second := (P.checkMove_sound _ second (and_iff.1 h).2).after fits
    all_branches (P.linked.sum_branches sum) fun | 0 => first | _ + 1 => second
  | .everyNumeral _ _ next, h =>
    have ⟨chooses, h⟩ := and_iff.1 h
    have ⟨free, h⟩ := and_iff.1 h
    everyNumeral chooses (Nat.eq_of_beq_eq_true free) (and_iff.1 h).1 (P.checkMove_sound _ next (and_iff.1 h).2)
  | .branch _ index next, h => fun _ fits =>
    have ⟨angelic, h⟩ := and_iff.1 h
    one_branch (P.linked.sum_branches (and_iff.1 h).1) angelic index
      ((P.checkMove_sound _ next (and_iff.1 h).2).after fits)
  | .witness _ _ next, h =>
    have ⟨angelic, h⟩ := and_iff.1 h
    have ⟨chooses, h⟩ := and_iff.1 h
    witness angelic chooses (and_iff.1 h).1 (P.checkMove_sound _ next (and_iff.1 h).2)
  | .match arguments, h => fun _ fits _ allows within =>
    P.checkArguments_sound fits allows _ _ arguments (and_iff.1 h).2 _ _ .nil
      ⟨_, P.linked.program fits.assigns (and_iff.1 h).1, .nil⟩ within
  | .discharge _ _ _ _ converges next, h =>
    have ⟨discharges, h⟩ := and_iff.1 h
    discharge discharges (P.checkMove_sound _ converges (and_iff.1 h).1) (P.checkMove_sound _ next (and_iff.1 h).2)
  | .lemma _ _ _ _ next, h =>
    have ⟨special, h⟩ := and_iff.1 h
    lemma special (and_iff.1 h).1 (P.checkMove_sound _ next (and_iff.1 h).2)
  | .cut _ first second, h =>
    cut (P.checkMove_sound _ first (and_iff.1 h).1) fun w => (P.pastCut w).checkMove_sound _ second (and_iff.1 h).2
  | .jump index _ _ _ _, h => jump (index := index) h
termination_by structural move => move

theorem checkArguments_sound {S} (P : Place C S) {guard θ advanced v} (fits : P.Fits guard θ)
    (allows : P.Allows advanced v) (f g : Nat) :
    ∀ arguments, C.checkArguments S arguments guard f g = true → Shadows S.testing v (C.term θ f) (C.term θ g)
  | .none, h => Nat.eq_of_beq_eq_true h ▸ .refl P.linked.wellTyped _
  | .functions before, h => by
    passed h [checkArguments]
    exact P.argument h.1 h.2.1 (P.checkArguments_sound fits allows _ _ before h.2.2.2) (h.2.2.1 ▸ .refl _)
  | .numerals _ _ before, h => by
    passed h [checkArguments]
    have ⟨lower, upper, m, n, equal, rest⟩ := h
    have equal := fits.meets.equal equal
    simp only [P.linked.terms.eval_value] at equal
    exact P.argument lower upper (P.checkArguments_sound fits allows _ _ before rest)
      (.numerals (P.linked.numeral fits.assigns m) (P.linked.numeral fits.assigns n) (Int.ofNat_inj.1 equal))
  | .programs proof before, h => by
    passed h [checkArguments]
    have ⟨lower, upper, p, q, child, rest⟩ := h
    have holds := P.checkMove_sound _ proof child θ fits
    exact P.argument lower upper (P.checkArguments_sound fits allows _ _ before rest)
      (.programs (P.linked.program fits.assigns p) (P.linked.program fits.assigns q)
        fun u lt => holds u (allows.below lt))
termination_by structural arguments => arguments

end

end Place

variable {step err : Nat} {m : Testing} {goals : List Goal}

theorem goals_hold (linked : C.Linked) (premises : C.Premises step (C.modes step) m)
    (checked : Upto (C.checkGoal step m err goals) goals.length) (w θ) : ∀ goal ∈ goals, goal.Holds C m w θ := by
  intro goal mem
  generalize level : rankAt θ goal.measure = measure
  induction measure using RankBelow.wellFounded.induction generalizing w θ goal with | _ measure outer
  induction w using Stage.wellFounded.induction generalizing θ goal with | _ w lower
  generalize same : rankAt θ goal.rank = rank
  induction rank using RankBelow.wellFounded.induction generalizing θ goal with | _ rank smaller
  let P : Place C ⟨step, m, goals, goal.rank, goal.measure, err, false⟩ :=
    ⟨measure, w, rank, linked, premises, fun target mem v θ below => outer _ below v θ target mem rfl, by
      rintro _ target mem v θ level (lt | ⟨rfl, below⟩)
      · exact lower v lt θ target mem level
      · exact smaller _ below θ target mem level rfl⟩
  have ⟨index, found⟩ := List.getElem?_of_mem mem
  have h := checked index (List.getElem?_eq_some_iff.1 found).1
  rw [checkGoal, found] at h
  exact fun assigns meets => P.checkMove_sound _ goal.moves h θ ⟨assigns, meets, same, level⟩ w (.inr ⟨rfl, rfl⟩)

theorem Rule.simulation (first : C.startsWith step m goals = true)
    (checked : Upto (C.checkGoal step m err goals) goals.length) : C.StepFollows step := by
  intro linked testing mode premises θ assigns fails
  obtain _ | ⟨goal, _⟩ := goals
  · cases first
  passed first [startsWith, List.isEmpty_iff]
  have ⟨modes, guard, lower, upper⟩ := first
  obtain rfl : testing = m := by
    rw [modes] at mode
    cases testing <;> cases m <;> first | rfl | simp [Includes, modesOf] at mode
  have lower : (C.term θ goal.lower).Converges testing :=
    lower.elim (fun tag => (term_err tag).symm ▸ .err) fun h => fails_diverging.1 (member_sound _ h fails)
  have upper : ¬ (C.term θ goal.upper).Converges testing :=
    upper.elim (fun tag => (term_div tag).symm ▸ not_converges_div) fun h => fails_converging.1 (member_sound _ h fails)
  have ⟨w, halts⟩ := Halts.stage lower
  exact upper (goals_hold linked premises checked w θ goal List.mem_cons_self assigns (guard ▸ nofun) halts.within)

end Certify.Checker
