import Certify.Ocds.ArrowGrid
import Certify.Ocds.Isomorphism

/-! # The elements of a finite type as masks, and the rules `denotation` and `domain` -/

noncomputable section

namespace Certify

open Checker Ocds Ocds.Events

/-- All the arguments of a function. -/
def Ty.Arguments : Ty → Type
  | .arrow A B => A.biorder × B.Arguments
  | _ => Unit

def Ty.FailsAt : (T : Ty) → T.biorder → T.Arguments → Prop
  | .o, fails, _ => fails
  | .N, _, _ => False
  | .arrow _ B, f, arguments => B.FailsAt (f.val arguments.1) arguments.2

namespace Masks.Model

def numbering (M : Model) : (T : Ty) → Numbering T.ocds
  | .o | .N => .answer
  | .arrow .N _ => ⟨fun _ => 0, fun _ => 0⟩
  | .arrow .o B => .arrow M.parameter.grid M.result.grid (numbering M.parameter .o) (numbering M.result B) M.totals
  | .arrow (.arrow S T) B =>
    .arrow M.parameter.grid M.result.grid (numbering M.parameter (.arrow S T)) (numbering M.result B) M.totals

theorem numbering_from_o (M : Model) (B : Ty) : M.numbering (.arrow .o B) =
    .arrow M.parameter.grid M.result.grid (M.parameter.numbering .o) (M.result.numbering B) M.totals := rfl

theorem numbering_from_arrow (M : Model) (S T B : Ty) : M.numbering (.arrow (.arrow S T) B) =
    .arrow M.parameter.grid M.result.grid (M.parameter.numbering (.arrow S T)) (M.result.numbering B) M.totals := rfl

/-- The mask of the state of an element. -/
def code (M : Model) (T : Ty) (d : T.biorder) : Nat := M.grid.code (M.numbering T) (T.strat d)

def codes (M : Model) : (T : Ty) → T.Arguments → List Nat
  | .arrow A B, arguments => M.parameter.code A arguments.1 :: codes M.result B arguments.2
  | _, _ => []

variable {M : Model} {T : Ty}

theorem check_spec (h : M.check = true) : 0 < M.result.grid.cells ∧ M.parameter.grid.listsTotals M.totals = true ∧
    M.grid.tabulates (M.parameter.grid.arrow M.result.grid M.totals) = true := by
  cases M with
  | answer => exact nomatch h
  | arrow => exact ⟨Nat.le_of_ble_eq_true (and_iff.1 h).1, and_iff.1 (and_iff.1 h).2⟩

theorem Of.isFinite (h : M.Of T) : T.IsFinite := by
  induction h with
  | answer => trivial
  | arrow _ _ _ parameter result => exact ⟨parameter, result⟩

theorem Of.presents (h : M.Of T) : M.grid.Presents (M.numbering T) := by
  induction h with
  | answer => exact answer_presents
  | @arrow _ A _ first _ checked parameter result =>
    have ⟨inhabited, listed, tabulates⟩ := check_spec checked
    have presents := (Parts.describes ⟨parameter, result, inhabited, listed⟩).presents
      (parameter.finite.arrow result.finite) tabulates
    cases A <;> first | exact presents | exact first.isFinite.elim

theorem Of.parameter {A B : Ty} (h : M.Of (.arrow A B)) : M.parameter.Of A := by cases h; assumption

theorem Of.result {A B : Ty} (h : M.Of (.arrow A B)) : M.result.Of B := by cases h; assumption

theorem Of.checked {A B : Ty} (h : M.Of (.arrow A B)) : M.check = true := by cases h; assumption

theorem Of.parts {A B : Ty} (h : M.Of (.arrow A B)) :
    Parts M.parameter.grid M.result.grid (M.parameter.numbering A) (M.result.numbering B) M.totals :=
  ⟨h.parameter.presents, h.result.presents, (check_spec h.checked).1, (check_spec h.checked).2.1⟩

theorem pointAt_eq (h : M.check = true) (c a : Nat) : M.pointAt c a =
    @Bool.rec (fun _ => List Nat)
      (nth M.totals (Nat.div c M.result.grid.cells) ::
        M.result.pointAt (Nat.mod c M.result.grid.cells) (Nat.sub a M.parameter.grid.cells))
      (Nat.lor (nth M.totals (Nat.div c M.result.grid.cells)) (M.parameter.grid.above (M.parameter.grid.place (Nat.sub a 1) 0)) ::
        M.result.pointAt (Nat.mod c M.result.grid.cells) 0)
      (0 ≺ a ⋀ a ≼ M.parameter.grid.cells) := by
  cases M with
  | answer => exact nomatch h
  | arrow => rfl

variable (h : M.Of T)
include h

theorem Of.isomorphism : T.ocds.IsIsomorphism T.biorder T.strat := Ty.strat_isIsomorphism h.isFinite.isProper

theorem Of.code_injective {d e : T.biorder} : M.code T d = M.code T e → d = e :=
  fun same => h.isomorphism.injective (h.presents.code_inj.1 same)

theorem Of.extensional_iff {d e : T.biorder} : d ⊑ e ↔ subset (M.code T d) (M.code T e) = true :=
  h.isomorphism.extensional.trans h.presents.subset_code.symm

theorem Of.stable_iff {d e : T.biorder} : d ≤ₛ e ↔ M.grid.stablyBelow (M.code T d) (M.code T e) = true :=
  h.isomorphism.stable.trans h.presents.stablyBelow_code.symm

theorem Of.isState_iff {x : Nat} : M.grid.isState x = true ↔ ∃ d, M.code T d = x := by
  refine ⟨fun checked => ?_, fun ⟨d, same⟩ => same ▸ h.presents.isState_code.2 (h.isomorphism.state d)⟩
  obtain ⟨_, state, rfl⟩ := h.presents.exists_state checked
  exact (h.isomorphism.surjective state).imp fun _ => congrArg _

theorem Of.code_meet {d e b m : T.biorder} : d ≤ₛ b → e ≤ₛ b →
    (T.biorder.IsMeet (fun z => z = d ∨ z = e) m ↔ M.code T m = M.code T d ||| M.code T e) := fun left right => by
  rw [h.isomorphism.isMeet_pair left right, ← h.presents.code_inj, ← h.presents.lor_code]
  rfl

theorem Of.stablyLeast_iff {d : T.biorder} :
    T.biorder.IsStablyLeast d ↔ M.code T d = M.grid.upwards (Nat.land M.grid.events M.grid.initial) := by
  have fin := h.presents.finite
  have iso := h.isomorphism
  rw [h.presents.events, h.presents.initial, h.presents.land_code, h.presents.upwards_code, code, h.presents.code_inj]
  let top : T.ocds.Events := fun d b => ∃ c a, (T.ocds.events c a ∧ T.ocds.initial c) ∧ T.ocds.above c a d b
  have state : top.IsState := ⟨fun ⟨c, a, first, low⟩ _ _ up => ⟨c, a, first, fin.above_trans low up⟩,
    fun ⟨c, a, first, low⟩ => ⟨c, a, .initial first.2, ⟨c, a, first, fin.above_self first.1⟩, low⟩⟩
  have below (y) : top.StablyBelow (T.strat y) := by
    refine ⟨fun _ _ has => ?_, fun _ _ ⟨c, _, first, up⟩ =>
      .inr ⟨c, none, ⟨events_none, first.2⟩, above_none events_none up.2.1⟩⟩
    obtain ⟨c, _, enabled, _, up⟩ := (iso.state y).safe has
    obtain ⟨first, initial, le⟩ := Enables.induction fin (P := fun c => ∃ d, T.ocds.initial d ∧ T.ocds.cellLe d c)
      (fun c k => ⟨c, k, fin.cells.refl c⟩)
      (fun _ _ _ _ _ k ⟨d, initial, le⟩ => ⟨d, initial, fin.cells.trans le (fin.enables k).2.1⟩) c enabled
    exact ⟨first, none, ⟨events_none, initial⟩, above_none up.1 (fin.cells.trans le up.2.1)⟩
  refine ⟨fun least => ?_, fun same y => iso.stable.2 (same ▸ below y)⟩
  obtain ⟨e, same⟩ := iso.surjective state
  exact (below d).1.antisymm (same ▸ (iso.stable.1 (least e)).1)

theorem Of.failsAt_mono {f g : T.biorder} {low high : T.Arguments} (le : f ⊑ g)
    (checked : within (M.codes T low) (M.codes T high) = true) (fails : T.FailsAt f low) : T.FailsAt g high := by
  induction h with
  | answer => exact le fails
  | arrow parameter result _ _ ih =>
    have ⟨first, rest⟩ := and_iff.1 checked
    exact ih (result.isomorphism.isBiorder.extensional.trans
      (f.property.monotone (parameter.extensional_iff.2 first)) (le _)) rest fails

/-- An algorithm has an event exactly when its function fails at the event's point. -/
theorem Of.exists_point {c a} (event : T.ocds.events c a) : ∃ arguments,
    M.codes T arguments = M.pointAt ((M.numbering T).cell c) ((M.numbering T).content a) ∧
    ∀ f, T.strat f c a ↔ T.FailsAt f arguments := by
  induction h with
  | answer => exact ⟨(), rfl, fun _ => .rfl⟩
  | @arrow M A B parameter result checked _ ih =>
    have parts := (parameter.arrow result checked).parts
    have iso := parameter.isomorphism
    cases A
    case N => exact parameter.isFinite.elim
    all_goals
      obtain ⟨x, c⟩ := c
      rcases Parts.content_cases a with ⟨asked, rfl⟩ | ⟨a, rfl⟩
      · have enabled : x.val.Enables asked := event _ rfl
        obtain ⟨d, hd⟩ := iso.surjective (x.property.1.add (Ty.ocds_lawful _) enabled events_none)
        obtain ⟨rest, point, fails⟩ := ih (c := c) events_none
        refine ⟨(d, rest), ?_, fun f => Iff.trans ⟨fun ⟨_, e, he, has⟩ => iso.injective (he.trans hd.symm) ▸ has,
          fun has => ⟨enabled, d, hd, has⟩⟩ (fails (f.val d))⟩
        have := parameter.presents.add_code (x := x.val) (c := asked) (a := none)
        rw [Grid.number, parameter.presents.failure] at this
        simp only [pointAt_eq checked, numbering_from_o, numbering_from_arrow, parts.asks_asked, parts.cell_div, parts.cell_mod, parts.nth_index,
          Parts.asked_sub, this, codes, code, hd, point, result.presents.failure]
      · obtain ⟨d, hd⟩ := iso.surjective x.property.1
        obtain ⟨rest, point, fails⟩ := ih (events_given.1 event)
        refine ⟨(d, rest), ?_, fun f => strat_given.trans <| Iff.trans
          ⟨fun ⟨e, he, has⟩ => iso.injective (he.trans hd.symm) ▸ has, fun has => ⟨d, hd, has⟩⟩ (fails (f.val d))⟩
        simp only [pointAt_eq checked, numbering_from_o, numbering_from_arrow, parts.asks_given, parts.cell_div, parts.cell_mod, parts.nth_index,
          parts.given_sub, codes, code, hd, point]

theorem Of.denotation {f : T.biorder} {failing passing : List (List Nat)} {σ : Nat}
    (fails : ∀ test ∈ failing, ∃ arguments, M.codes T arguments = test ∧ T.FailsAt f arguments)
    (passes : ∀ test ∈ passing, ∃ arguments, M.codes T arguments = test ∧ ¬ T.FailsAt f arguments)
    (checked : M.determines failing passing σ = true) : M.code T f = σ := by
  have P := h.presents
  have algorithm := h.isomorphism.state f
  have refl := h.isomorphism.isBiorder.extensional.refl f
  obtain ⟨x, state, rfl⟩ := P.exists_state (and_iff.1 checked).1
  simp only [determines, and_iff, P.next_code, P.enabled_code, P.land_code, P.each_code, point, P.number_div,
    P.number_mod, List.any_eq_true] at checked
  obtain ⟨_, inside, outside⟩ := checked
  refine congrArg _ (Subset.antisymm (algorithm.subset_of_enabled T.ocds_lawful state fun c a enabled has => ?_) fun _ _ has => ?_)
  · refine Classical.byContradiction fun lacks => ?_
    obtain ⟨test, member, under⟩ := outside c a ⟨⟨algorithm.events has, enabled⟩, lacks⟩
    obtain ⟨arguments, rfl, passed⟩ := passes test member
    obtain ⟨point, same, reads⟩ := h.exists_point (algorithm.events has)
    exact passed (h.failsAt_mono refl (same ▸ under) ((reads f).1 has))
  · obtain ⟨c, a, enabled, first, up⟩ := state.safe has
    obtain ⟨test, member, over⟩ := inside c a ⟨first, enabled⟩
    obtain ⟨arguments, rfl, failed⟩ := fails test member
    obtain ⟨point, same, reads⟩ := h.exists_point (state.events first)
    exact algorithm.upwards ((reads f).2 (h.failsAt_mono refl (same ▸ over) failed)) _ _ up

theorem Of.domain {states : List Nat} {has : Nat → Bool} (sound : ∀ x, has x = true → x ∈ states)
    (checked : M.exhausts states has = true) (d : T.biorder) : M.code T d ∈ states := by
  have P := h.presents
  have state := h.isomorphism.state d
  have ⟨empty, closed⟩ := and_iff.1 checked
  refine state.induction P.finite (P := fun y => M.grid.code (M.numbering T) y ∈ states)
    (by simpa only [P.code_empty] using sound 0 empty) fun y c a _ enabled member lacks listed => ?_
  have := List.all_eq_true.1 closed _ listed
  simp only [P.next_code, P.each_code, force_eq, P.add_code] at this
  exact sound _ (this c a ⟨⟨state.events member, enabled⟩, lacks⟩)

end Masks.Model

end Certify
