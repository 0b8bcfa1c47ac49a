import Certify.Checker.Facts
import Certify.Soundness.Reduction

/-!
# What it means to meet a contract

The meaning is given on runs, at each ordinal stage. A program diverges *at a stage* when it does
not halt by that stage. Unfolding a head uses up a stage, which is why divergence may rest on itself.
-/

noncomputable section

namespace Certify.Checker

open Tag

def testingOf (aim : Nat) : Testing := if aim = 0 ∨ aim = 2 then .may else .must

def _root_.Certify.State.apply (state : State) (more : List Term) : State :=
  ⟨state.head, state.arguments ++ more⟩

theorem apply_apply (s : State) (a rest) : (s.apply [a]).apply rest = s.apply (a :: rest) :=
  congrArg _ (List.append_assoc ..)

theorem apply_nil (s : State) : s.apply [] = s := congrArg _ (List.append_nil _)

variable [Definitions] {aim : Nat} {v w : Stage} {s s' : State}

/-- The state has the outcome that the aim speaks of. -/
def Outcome (aim : Nat) (w : Stage) (s : State) : Prop :=
  if aim ≤ 1 then Halts (testingOf aim) s else ¬ HaltsBy (testingOf aim) w s

namespace Outcome

theorem mono (h : Outcome aim w s) (le : v.Le w) : Outcome aim v s := by
  unfold Outcome at *
  split at h
  · rwa [if_pos ‹_›]
  · rw [if_neg ‹_›]; exact fun early => h (early.mono le)

theorem ofAll (h : ∀ n, Outcome aim w (s.next n)) : Outcome aim w s := by
  unfold Outcome at *
  split <;> rename_i converges <;> simp only [converges, if_true, if_false] at h
  · exact halts_iff.2 ((Testing.over_const.2 trivial).imp fun n _ => h n)
  · exact fun halts => Testing.over_const.1 (halts.next.imp h)

theorem ofSome (dominant : aim = 0 ∨ aim = 3) (n) (h : Outcome aim w (s.next n)) : Outcome aim w s := by
  rcases dominant with rfl | rfl
  · exact Halts.may n h
  · exact fun halts : HaltsBy .must w s => h (halts.next n)

theorem ofEarlier (diverges : 2 ≤ aim) (running : s ≠ .done)
    (h : ∀ v : Stage, v.Lt w → ∀ n, Outcome aim v (s.next n)) : Outcome aim w s := by
  simp only [Outcome, if_neg (show ¬ aim ≤ 1 by omega)] at *
  exact fun halts => Testing.over_const.1
    ((halts.earlier.resolve_left running).imp fun n ⟨v, lt, early⟩ => h v lt n early)

theorem div (diverges : ¬ aim ≤ 1) : Outcome aim w ⟨.div, []⟩ := by
  induction w using Stage.wellFounded.induction with | _ w ih
  exact ofEarlier (by omega) nofun fun v lt _ => ih v lt

end Outcome

namespace Certificate

/-- At stage `w`, the state meets the contract `c`. -/
def Meets (C : Certificate) (aim c : Nat) (w : Stage) (s : State) : Prop :=
  if C.form c = OUTCOME then Outcome aim w s
  else if C.form c = NUMERAL then s.head.value = C.number c
  else if _ : BOTH ≤ C.form c ∧ C.first c < c ∧ C.second c < c then
    if C.form c = BOTH then Meets C aim (C.first c) w s ∧ Meets C aim (C.second c) w s
    else ∀ v : Stage, v.Le w → ∀ a : Term, a.IsClosed → Meets C aim (C.first c) v ⟨a, []⟩ →
      Meets C aim (C.second c) v (s.apply [a])
  else True
termination_by c
decreasing_by all_goals omega

def ContractsChecked (C : Certificate) : Prop := ∀ c, C.checkContract c = true

variable {C : Certificate} {c : Nat}

omit [Definitions] in
theorem contractsChecked (checked : Upto C.checkContract (C.contracts.size + 1)) : C.ContractsChecked :=
  checked.everywhere fun c blank => by simp only [checkContract, form, blank]; rfl

omit [Definitions] in
theorem isPointed_iff : C.isPointed c = true ↔ C.form c ≠ NUMERAL := by
  rw [isPointed, when_iff]; simp

theorem meets_any (form : C.form c = ANY) : C.Meets aim c w s := by rw [Meets, form]; trivial

theorem meets_outcome (form : C.form c = OUTCOME) : C.Meets aim c w s ↔ Outcome aim w s := by
  rw [Meets, if_pos form]

theorem meets_numeral (form : C.form c = NUMERAL) : C.Meets aim c w s ↔ s.head.value = C.number c := by
  rw [Meets, form]; rfl

namespace ContractsChecked

variable (contracts : C.ContractsChecked)
include contracts

omit [Definitions] in
theorem parts (compound : BOTH ≤ C.form c) : C.form c ≤ CALL ∧ C.first c < c ∧ C.second c < c ∧
    C.form (C.second c) ≠ NUMERAL ∧ (C.form c = CALL ∨ C.form (C.first c) ≠ NUMERAL) := by
  have h := contracts c
  passed h [checkContract, isPointed_iff]
  exact h.resolve_left (by omega)

omit [Definitions] in
theorem forms (c) : C.form c = ANY ∨ C.form c = OUTCOME ∨ C.form c = NUMERAL ∨ C.form c = BOTH ∨ C.form c = CALL := by
  have := fun h => (contracts.parts (c := c) h).1
  omega

theorem both (form : C.form c = BOTH) :
    C.Meets aim c w s ↔ C.Meets aim (C.first c) w s ∧ C.Meets aim (C.second c) w s := by
  have ⟨_, first, second, _⟩ := contracts.parts (c := c) (by omega)
  rw [Meets, dif_pos ⟨by omega, first, second⟩, form]; rfl

theorem call (form : C.form c = CALL) : C.Meets aim c w s ↔ ∀ v : Stage, v.Le w → ∀ a : Term, a.IsClosed →
    C.Meets aim (C.first c) v ⟨a, []⟩ → C.Meets aim (C.second c) v (s.apply [a]) := by
  have ⟨_, first, second, _⟩ := contracts.parts (c := c) (by omega)
  rw [Meets, dif_pos ⟨by omega, first, second⟩, form]; rfl

theorem mono (h : C.Meets aim c w s) (le : v.Le w) : C.Meets aim c v s := by
  induction c using Nat.strongRecOn with | _ c ih
  rcases contracts.forms c with form | form | form | form | form
  · exact meets_any form
  · rw [meets_outcome form] at h ⊢; exact h.mono le
  · rwa [meets_numeral form] at h ⊢
  · have ⟨_, first, second, _⟩ := contracts.parts (c := c) (by omega)
    rw [contracts.both form] at h ⊢; exact ⟨ih _ first h.1, ih _ second h.2⟩
  · rw [contracts.call form] at h ⊢; exact fun u le' => h u (le'.trans le)

/-- A state meets a contract if one that it leads to does, at the stages that `R` picks. -/
theorem expand (R : Stage → Stage → Prop) (le : ∀ {u v}, R u v → u.Le v)
    (trans : ∀ {u v w}, R u v → v.Le w → R u w) (pointed : C.form c ≠ NUMERAL)
    (leads : ∀ v rest, (∀ u, R u v → Outcome aim u (s'.apply rest)) → Outcome aim v (s.apply rest))
    (h : ∀ v, R v w → C.Meets aim c v s') : C.Meets aim c w s := by
  induction c using Nat.strongRecOn generalizing w s s' with | _ c ih
  rcases contracts.forms c with form | form | form | form | form
  · exact meets_any form
  · simp only [meets_outcome form] at h ⊢
    have := leads w []
    simp only [apply_nil] at this
    exact this h
  · exact absurd form pointed
  · have ⟨_, first, second, right, left⟩ := contracts.parts (c := c) (by omega)
    simp only [contracts.both form] at h ⊢
    exact ⟨ih _ first (left.resolve_left (by omega)) leads fun v r => (h v r).1,
      ih _ second right leads fun v r => (h v r).2⟩
  · have ⟨_, _, second, right, _⟩ := contracts.parts (c := c) (by omega)
    simp only [contracts.call form] at h ⊢
    intro v below a closed meets
    refine ih _ second right (s' := s'.apply [a]) (fun v rest => ?_) fun u r =>
      h u (trans r below) u (.refl u) a closed (contracts.mono meets (le r))
    simp only [apply_apply]; exact leads v _

theorem step (pointed : C.form c ≠ NUMERAL) (steps : ∀ rest n, (s.apply rest).next n = s'.apply rest)
    (h : C.Meets aim c w s') : C.Meets aim c w s :=
  contracts.expand Stage.Le id .trans pointed
    (fun v rest h => .ofAll fun n => steps rest n ▸ h v (.refl v)) fun _ => contracts.mono h

theorem implies_sound : ∀ x y, C.implies x y = true → ∀ w s, C.Meets aim x w s → C.Meets aim y w s := by
  refine recurse_induction (fun self : Nat → Nat → Bool =>
    ∀ x y, self x y = true → ∀ w s, C.Meets aim x w s → C.Meets aim y w s) nofun ?_
  intro self ih x y h w s meets
  passed h []
  rcases h with rfl | rfl | h
  · exact meets
  · exact meets_any rfl
  split at h
  · exact (contracts.both ‹_›).2 ⟨ih _ _ h.1 _ _ meets, ih _ _ h.2 _ _ meets⟩
  split at h
  · have ⟨first, second⟩ := (contracts.both ‹_›).1 meets
    split at h
    · exact ih _ _ h _ _ second
    · exact ih _ _ h _ _ first
  · have ⟨formX, formY, need, rest⟩ := h
    exact (contracts.call formY).2 fun v le a closed argument =>
      ih _ _ rest _ _ ((contracts.call formX).1 meets v le a closed (ih _ _ need _ _ argument))

theorem covers_sound {x y} (h : C.covers x y = true) (meets : C.Meets aim x w s) : C.Meets aim y w s := by
  passed h [covers]
  rcases h with rfl | h
  · exact meets
  · exact contracts.implies_sound _ _ h _ _ meets

theorem coversAll_sound : ∀ given needed, C.coversAll given needed = true →
    ∀ i s, C.Meets aim (digit given i) w s → C.Meets aim (digit needed i) w s := by
  refine recurse_induction (fun self : Nat → Nat → Bool => ∀ given needed, self given needed = true →
    ∀ i s, C.Meets aim (digit given i) w s → C.Meets aim (digit needed i) w s) nofun ?_
  intro self ih given needed h i s meets
  passed h []
  rcases h with rfl | rfl | ⟨first, rest⟩
  · rw [digit_nil]; exact meets_any rfl
  · exact meets
  cases i with
  | zero =>
    rcases first with any | h
    · rw [digit_zero, any]; exact meets_any rfl
    · exact contracts.covers_sound h meets
  | succ i => rw [digit_succ] at meets ⊢; exact ih _ _ rest _ _ meets

theorem branches_sound {goal next} (h : C.branches goal next = true)
    (each : ∀ v : Stage, ∀ a b knownA knownB, next knownA knownB = true →
      (knownA = true → Outcome aim v ⟨a, []⟩) → (knownB = true → Outcome aim v ⟨b, []⟩) →
      Outcome aim v ((s.apply [a]).apply [b])) : C.Meets aim goal w s := by
  passed h [branches]
  have ⟨outer, inner, result, next⟩ := h
  refine (contracts.call outer).2 fun _ _ a _ meetsA => (contracts.call inner).2 fun v le b _ meetsB => ?_
  exact (meets_outcome result).2 (each v a b _ _ next
    (fun h => ((meets_outcome (Nat.eq_of_beq_eq_true h)).1 meetsA).mono le)
    fun h => (meets_outcome (Nat.eq_of_beq_eq_true h)).1 meetsB)

theorem byEq_sound {goal} (h : C.byEq goal = true) : C.Meets aim goal w ⟨.eq, []⟩ := by
  passed h [byEq]
  have ⟨outer, inner, formM, formN, branches⟩ := h
  refine (contracts.call outer).2 fun _ _ m _ valueM => (contracts.call inner).2 fun _ _ n _ valueN => ?_
  refine contracts.branches_sound branches fun v a b _ _ h knownA knownB => .ofAll fun _ => ?_
  show Outcome aim v ⟨if m.value = n.value then a else b, []⟩
  rw [show m.value = _ from (meets_numeral formM).1 valueM, show n.value = _ from (meets_numeral formN).1 valueN]
  passed h []
  split at h
  · rw [if_pos ‹_›]; exact knownA h
  · rw [if_neg ‹_›]; exact knownB h

theorem byConstant_sound {θ ρ t goal} (h : C.byConstant aim t goal = true) :
    C.Meets aim goal w ⟨(C.term θ t).bind ρ 0, []⟩ := by
  passed h [byConstant]
  split at h
  · rw [term_num ‹_›, meets_numeral h.1, h.2]; rfl
  split at h
  · rw [term_eq ‹_›]; exact contracts.byEq_sound h
  split at h
  · rw [term_plus ‹_›]
    refine contracts.branches_sound h fun v a b _ _ h knownA knownB => ?_
    passed h []
    split at h
    · exact h.elim (fun h => .ofSome ‹_› 0 (knownA h)) fun h => .ofSome ‹_› 1 (knownB h)
    · exact .ofAll fun | 0 => knownA h.1 | _ + 1 => knownB h.2
  · have ⟨form, h⟩ := h
    rw [meets_outcome form]
    split at h
    · rw [term_err h, Outcome, if_pos ‹_›]; exact .err
    · rw [term_div h]; exact .div ‹_›

end ContractsChecked

end Certificate

end Certify.Checker
