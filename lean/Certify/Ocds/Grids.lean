import Certify.Ocds.Bits
import Certify.Ocds.States

/-! # What a grid computes about the structure that it presents -/

noncomputable section

namespace Certify.Masks

open Checker Ocds Ocds.Events

variable {A : Ocds}

structure Rules.Describes (R : Rules) (N : Numbering A) : Prop extends N.Fits R.cells R.width where
  event : ∀ c a, R.event (N.cell c) (N.content a) = true ↔ A.events c a
  initial : ∀ c, R.initial (N.cell c) = true ↔ A.initial c
  cellLe : ∀ c d, R.cellLe (N.cell c) (N.cell d) = true ↔ A.cellLe c d
  contentLe : ∀ a b, R.contentLe (N.content a) (N.content b) = true ↔ A.contentLe a b
  enables : ∀ c a d, R.enables (N.cell c) (N.content a) (N.cell d) = true ↔ ∃ v, a = some v ∧ A.enables c v d

structure Grid.Presents (G : Grid) (N : Numbering A) : Prop extends N.Fits G.cells G.width where
  finite : A.Finite
  events : G.events = G.code N A.events
  initial : G.initial = G.code N fun c _ => A.initial c
  cellRow : ∀ c, G.row G.cellRows (N.cell c) = G.code N fun d _ => A.cellLe c d
  contentRow : ∀ a, G.row G.contentRows (N.content a) = G.code N fun _ b => A.contentLe a b
  enables : ∀ c a, G.enables (G.number N c a) = G.code N fun d _ => ∃ v, a = some v ∧ A.enables c v d

variable {G : Grid} {N : Numbering A}

theorem Rules.Describes.presents {R : Rules} (h : R.Describes N) (finite : A.Finite)
    (checked : G.tabulates R = true) : G.Presents N := by
  simp only [Grid.tabulates, and_iff, beq_iff, all_iff] at checked
  obtain ⟨cells, width, events, initial, cellRows, contentRows, enables⟩ := checked
  have fits : N.Fits G.cells G.width := cells ▸ width ▸ h.toFits
  refine ⟨fits, finite, ?_, ?_, fun c => ?_, fun a => ?_, fun c a => ?_⟩
  · simp only [events, fits.collect_code, fits.number_div, fits.number_mod, h.event]
  · simp only [initial, fits.cellsWith_code, h.initial]
  · simp only [cellRows _ (fits.cell.lt c), fits.cellsWith_code, h.cellLe]
  · simp only [contentRows _ (fits.content.lt a), fits.collect_code, fits.number_mod, h.contentLe]
  · simp only [Grid.number, enables _ (fits.cell.lt c) _ (fits.content.lt a), fits.cellsWith_code, h.enables]

namespace Grid.Presents

variable (h : G.Presents N) {x y : A.Events} {c d : A.Cell} {a b : Option A.Value}
include h

theorem cellLe_iff : G.cellLe (N.cell c) (N.cell d) = true ↔ A.cellLe c d := by
  rw [Grid.cellLe, h.cellRow, h.has_failure]

theorem contentLe_iff (inhabited : 0 < G.cells) : G.contentLe (N.content a) (N.content b) = true ↔ A.contentLe a b := by
  obtain ⟨c, first⟩ := h.cell.surjective inhabited
  have : N.content b = G.number N c b := by simp [Grid.number, Grid.place, first]
  rw [Grid.contentLe, h.contentRow, this, h.bit_number]

theorem above_code (c a) : G.above (G.number N c a) = G.code N (A.above c a) := by
  rw [Grid.above, h.number_div, h.number_mod, h.cellRow, h.contentRow, h.events, h.land_code, h.land_code]
  rfl

theorem add_code : Nat.lor (G.code N x) (G.above (G.number N c a)) = G.code N (x.add c a) := by
  rw [h.above_code, h.lor_code]
  rfl

theorem upwards_code : G.upwards (G.code N x) = G.code N fun d b => ∃ c a, x c a ∧ A.above c a d b :=
  h.over_code h.above_code

theorem step_code {R : A.Cell → Prop} : G.step (G.code N x) (G.code N fun c _ => R c) =
    G.code N fun d _ => ∃ c v, R c ∧ x c (some v) ∧ A.enables c v d := by
  rw [Grid.step, h.land_code, h.over_code h.enables]
  exact G.code_congr N fun _ _ => ⟨fun ⟨c, _, ⟨has, m⟩, v, same, k⟩ => ⟨c, v, m, same ▸ has, k⟩,
    fun ⟨c, v, m, has, k⟩ => ⟨c, _, ⟨has, m⟩, v, rfl, k⟩⟩

theorem enabledIn_code (k : Nat) : G.enabledIn (G.code N x) k = G.code N fun c _ => x.EnablesIn k c := by
  induction k with
  | zero => exact h.initial.trans (G.code_congr N fun _ _ => ⟨.initial, fun | .initial h => h⟩)
  | succ k ih =>
    show G.step _ (G.enabledIn _ k) = _
    rw [ih, h.step_code]
    exact G.code_congr N fun _ _ => ⟨fun ⟨_, _, m, has, k⟩ => .step m has k, fun | .step m has k => ⟨_, _, m, has, k⟩⟩

theorem enabled_code : G.enabled (G.code N x) = G.code N fun c _ => x.Enables c := by
  let loop := @Nat.rec (fun _ => Nat → Nat) (fun reached => reached)
    (fun _ self reached => force (Nat.lor reached (G.step (G.code N x) reached)) fun more =>
      pick more ≡ reached then reached else self more)
  suffices ∀ fuel (R : A.Cell → Prop), (∀ c, A.initial c → R c) → (∀ c, R c → x.Enables c) →
      2 ^ G.size ≤ G.code N (fun c _ => R c) + fuel → loop fuel (G.code N fun c _ => R c) = G.code N fun c _ => x.Enables c by
    show loop (1 <<< G.size) G.initial = _
    rw [h.initial, Nat.one_shiftLeft]
    exact this _ _ (fun _ => id) (fun _ => .initial) (Nat.le_add_left ..)
  intro fuel
  induction fuel with
  | zero => exact fun R _ _ le => absurd (G.code_lt N _) (Nat.not_lt.2 le)
  | succ fuel ih =>
    intro R initial sound enough
    have grows : G.code N (fun c _ => R c) ≤
      Nat.lor (G.code N fun c _ => R c) (G.step (G.code N x) (G.code N fun c _ => R c)) := Nat.left_le_or
    show (pick Nat.lor _ _ ≡ _ then _ else loop fuel (Nat.lor _ _)) = _
    rw [h.step_code, h.lor_code] at grows ⊢
    simp only [rec_eq_ite, beq_iff]
    split
    next same =>
      refine G.code_congr N fun c _ => ⟨sound c, Enables.induction h.finite initial (fun c v d _ has k m => ?_) c⟩
      exact (congrFun (congrFun (h.code_inj.1 same) d) none).mp (.inr ⟨c, v, m, has, k⟩)
    next differs =>
      refine ih (fun d => R d ∨ ∃ c v, R c ∧ x c (some v) ∧ A.enables c v d) (fun c k => .inl (initial c k))
        (fun d m => m.elim (sound d) fun ⟨c, _, m, has, k⟩ => (sound c m).step has k) ?_
      have larger := Nat.lt_of_le_of_ne grows (Ne.symm differs)
      exact Nat.le_trans (by omega) (Nat.add_le_add_right (Nat.succ_le_of_lt larger) fuel)

theorem next_code : G.next (G.code N x) = G.code N fun c a => (A.events c a ∧ x.Enables c) ∧ ¬ x c a := by
  rw [Grid.next, h.enabled_code, h.events, h.land_code, h.minus_code]

theorem failed_code : G.failed (G.code N x) = G.code N fun c _ => x c none := by
  simp only [Grid.failed, h.cellsWith_code, h.has_failure]

theorem isState_code : G.isState (G.code N x) = true ↔ x.IsState := by
  rw [Grid.isState, beq_iff, h.enabled_code, h.land_code, h.upwards_code, h.code_inj]
  refine ⟨fun same => ?_, fun state => Events.ext fun d b => ⟨fun ⟨_, _, ⟨has, _⟩, up⟩ => state.upwards has _ _ up,
    fun has => let ⟨c, a, enabled, has, up⟩ := state.safe has; ⟨c, a, ⟨has, enabled⟩, up⟩⟩⟩
  have same (c a) := (congrFun (congrFun same c) a).to_iff
  refine ⟨fun has _ _ up => ?_, fun has => ?_⟩ <;> obtain ⟨c, a, first, low⟩ := (same _ _).2 has
  · exact (same _ _).1 ⟨c, a, first, h.finite.above_trans low up⟩
  · exact ⟨c, a, first.2, first.1, low⟩

theorem exists_state {m : Nat} (checked : G.isState m = true) : ∃ x : A.Events, x.IsState ∧ G.code N x = m := by
  have : m = G.code N fun c a => bit m (G.number N c a) = true := h.eq_code (fun i has => by
    rw [← beq_iff.1 checked] at has
    obtain ⟨_, _, _, has⟩ := bit_gather.1 has
    exact h.lt_of_bit (h.events ▸ (bit_land.1 has).1)) fun _ _ => .rfl
  exact ⟨_, h.isState_code.1 (this ▸ checked), this.symm⟩

theorem isTotal_code : G.isTotal (G.code N x) = true ↔ x.Total := by
  rw [Grid.isTotal, beq_iff, h.failed_code, ← h.code_empty, h.code_inj]
  exact ⟨fun same c => (congrFun (congrFun same c) none).mp, fun total => Events.ext fun c _ => ⟨total c, False.elim⟩⟩

theorem fills_code : G.fills (G.code N x) (N.cell c) = true ↔ x.Fills c := by
  rw [Grid.fills, Bool.not_eq_true', ← Bool.not_eq_true, beq_iff, h.cell_code, h.land_code, ← h.code_empty, h.code_inj]
  exact ⟨fun differs => Classical.byContradiction fun unfilled =>
      differs (Events.ext fun _ a => ⟨fun k => unfilled ⟨a, k.2 ▸ k.1⟩, False.elim⟩),
    fun ⟨a, has⟩ same => (congrFun (congrFun same c) a).mp ⟨has, rfl⟩⟩

theorem isComplete_code : G.isComplete (G.code N x) = true ↔ x.Complete := by
  simp only [Grid.isComplete, h.enabled_code, h.cellsWith_code, h.fills_code, h.subset_code]
  exact ⟨fun sub _ c k => sub c none k.enables, fun complete c _ k => (k.finite h.finite).elim (complete · c)⟩

theorem least_code : G.least (G.code N x) = G.code N x.Least := by
  rw [Grid.least, h.over_code fun c a => by rw [h.above_code, h.single_code, h.minus_code], h.minus_code]
  exact G.code_congr N fun _ _ => by simp only [Least, not_exists, not_and, Classical.not_imp, Classical.not_not]

theorem provedIn_code (k : Nat) : G.provedIn (G.code N x) k = G.code N (x.ProvesIn k) := by
  rw [Grid.provedIn, h.enabledIn_code, h.land_code, h.upwards_code]
  exact G.code_congr N fun _ _ => by simp only [ProvesIn, and_assoc, and_left_comm]

theorem stablyBelow_code : G.stablyBelow (G.code N x) (G.code N y) = true ↔ x.StablyBelow y := by
  rw [Grid.stablyBelow, and_iff, h.failed_code, h.lor_code, h.subset_code, h.subset_code]
  rfl

theorem mem_totals {totals : List Nat} (checked : G.listsTotals totals = true) {m : Nat} :
    m ∈ totals ↔ ∃ x : A.TotalState, G.code N x.val = m := by
  simp only [Grid.listsTotals, and_iff, List.all_eq_true, List.contains_iff_mem] at checked
  obtain ⟨_, empty, closed⟩ := checked
  constructor
  · intro member
    obtain ⟨x, state, rfl⟩ := h.exists_state (closed m member).1
    exact ⟨⟨x, state, h.isTotal_code.1 (closed _ member).2.1⟩, rfl⟩
  · rintro ⟨⟨x, state, total⟩, rfl⟩
    refine state.induction h.finite (P := fun y => G.code N y ∈ totals) (by simpa only [h.code_empty])
      fun y c a _ enabled has lacks member => ?_
    have := (closed _ member).2.2
    rw [h.next_code, h.each_code] at this
    have := this c a ⟨⟨state.events has, enabled⟩, lacks⟩
    simp only [or_iff, beq_iff, force_eq, h.number_mod, h.add_code, List.any_eq_true] at this
    rcases this with fails | ⟨_, member, rfl⟩
    · exact (total c (h.content.injective (fails.trans h.failure.symm) ▸ has)).elim
    · exact member

theorem isAnswer_code (state : y.IsState) (total : y.Total) : G.isAnswer (G.code N x) (N.cell c) (G.code N y) = true ↔
    y ≠ x ∧ ∃ V, y = x.addValues c V := by
  have added : x.union (fun d b => ∃ a, y c a ∧ A.above c a d b) = x.addValues c fun v => y c (some v) :=
    Events.ext fun d b => or_congr_right ⟨fun
      | ⟨none, has, _⟩ => (total c has).elim
      | ⟨some v, has, up⟩ => ⟨v, has, state.events has v rfl, up⟩, fun ⟨_, has, _, up⟩ => ⟨_, has, up⟩⟩
  have gathered := h.gather_code h.content (test := G.has (G.code N y) (N.cell c))
    (part := fun a => G.above (G.place (N.cell c) a)) (h.above_code c)
  simp only [h.has_code] at gathered
  simp only [Grid.isAnswer, and_iff, gathered, h.lor_code, added, h.subset_code, Bool.not_eq_true', ← Bool.not_eq_true,
    beq_iff, h.code_inj]
  refine ⟨fun ⟨_, differs, same⟩ => ⟨Ne.symm differs, _, same.symm⟩, fun ⟨differs, V, same⟩ => ?_⟩
  have sub : x.Subset y := same ▸ fun _ _ => .inl
  refine ⟨sub, differs.symm, Events.ext fun d b =>
    ⟨fun m => m.elim (sub _ _) fun ⟨_, has, _, up⟩ => state.upwards has _ _ up, fun has => ?_⟩⟩
  subst same
  exact has.imp_right fun ⟨v, m, event, up⟩ => ⟨v, .inr ⟨v, m, event, h.finite.above_self (events_some.2 event)⟩, event, up⟩

end Grid.Presents

end Certify.Masks
