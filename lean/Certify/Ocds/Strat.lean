import Certify.Ocds.Fun
import Certify.Ocds.Meets

/-! # Every monotone stable function has an algorithm that computes it -/

namespace Certify.Ocds

open Events

variable {A B : Ocds} {D E : Orders} {α : D → A.Events} {β : E → B.Events} {f : D → E}

theorem strat_given {x : A.TotalState} {c a} :
    strat α β f (x, c) (a.map .inr) ↔ ∃ d, α d = x.val ∧ β (f d) c a := by
  cases a <;> exact .rfl

variable (lawA : A.Lawful) (lawB : B.Lawful) (isoA : A.IsIsomorphism D α) (isoB : B.IsIsomorphism E β)
  (hf : MonotoneStable f)

/-- At an enabled cell within `z`, the algorithm gives `(c, a)` or asks a cell where `y` fails. -/
def Reaches (σ : (A.arrow B).Events) (y z : A.Events) (c : B.Cell) (a : Option B.Value) : Prop :=
  ∃ x : A.TotalState, x.val.Subset z ∧ σ.Enables (x, c) ∧
    (σ (x, c) (a.map .inr) ∨ ∃ asked, y asked none ∧ σ (x, c) (some (.inl asked)))

include lawA isoA isoB hf

/-- The algorithm gives the event, or asks a cell where the argument fails, or asks for more of its argument. -/
theorem gives_or_asks {e : D} {z : A.Events} (hz : z.IsState) (below : (α e).StablyBelow z) {c a}
    (has : β (f e) c a) (x : A.TotalState) (sub : x.val.Subset z) :
    strat α β f (x, c) (a.map .inr) ∨ (∃ asked, α e asked none ∧ strat α β f (x, c) (some (.inl asked))) ∨
    ∃ y : A.TotalState, y.val.Subset z ∧ (strat α β f).Step (x, c) (y, c) := by
  obtain ⟨x, total⟩ := x
  obtain ⟨d, rfl⟩ := isoA.surjective total.1
  have := isoA.sequential isoB lawA hf (d := d) (e := e)
    (C := fun asked => (α d).Enables asked ∧ ∃ b, α e asked b ∧ ¬ α d asked b) (fun _ h => h.1)
    (fun _ _ has => (Classical.em _).imp_right fun lacks =>
      let ⟨asked, b, enabled, has, lacks, le⟩ := (isoA.state e).leaves lawA total.1 has lacks
      ⟨asked, ⟨enabled, b, has, lacks⟩, le⟩) has
  rcases this with has | ⟨asked, w, ⟨open_, b, more, lacks⟩, point⟩
  · exact .inl (strat_given.2 ⟨d, rfl, has⟩)
  have asks : strat α β f (⟨α d, total⟩, c) (some (.inl asked)) := ⟨open_, w, point⟩
  by_cases fails : α e asked none
  · exact .inr (.inl ⟨asked, fails, asks⟩)
  cases b with
  | none => exact (fails more).elim
  | some v =>
    have event := (isoA.state e).events more
    have added : (α d).addValues asked (· = v) asked (some v) := .inr ⟨v, rfl, event v rfl, lawA.above_self event⟩
    refine .inr (.inr ⟨⟨(α d).addValues asked (· = v), total.1.addValues lawA open_ _, total.2.addValues _⟩, ?_,
      _, asks, open_, rfl, fun same => lacks ?_, _, rfl⟩)
    · exact fun _ _ m => m.elim (sub _ _) fun ⟨_, same, _, up⟩ =>
        hz.upwards ((below.2 _ _ more).resolve_right fails) _ _ (same ▸ up)
    · exact (congrFun (congrFun (congrArg Subtype.val same) _) _).mp added

include lawB

/-- A longest sequence that stays within `z`, and follows the proof of the event in the result, reaches the event. -/
theorem reaches {e : D} {z : A.Events} (hz : z.IsState) (below : (α e).StablyBelow z) {c a} (has : β (f e) c a) :
    ∃ d b, B.above d b c a ∧ Reaches (strat α β f) (α e) z d b := by
  obtain ⟨d, b, ⟨cells, leads⟩, first, up⟩ := (isoB.state _).safe has
  have path := leads.path lawB
  obtain ⟨start, member, initial⟩ := path.start
  obtain ⟨⟨x, last⟩, ⟨sub, member⟩, enabled, stuck⟩ := exists_longest (lawA.arrow lawB) (strat α β f)
    (S := fun cell : A.TotalState × B.Cell => cell.1.val.Subset z ∧ cells cell.2)
    ⟨(⟨.empty, isState_empty, fun _ => id⟩, start), ⟨fun _ _ => False.elim, member⟩, rfl, initial⟩
    fun X ⟨cell, own⟩ within =>
      let ⟨s, member, limit⟩ := path.closed (fun c => ∃ cell, X cell ∧ cell.2 = c) ⟨_, cell, own, rfl⟩
        fun _ ⟨cell, h, same⟩ => same ▸ (within cell h).2
      ⟨(argumentsOf X, s), ⟨fun _ _ ⟨cell, h, has⟩ => (within cell h).1 _ _ has, member⟩, limit.arrow⟩
  have gives {b} (has : β (f e) last b) :
      strat α β f (x, last) (b.map .inr) ∨ ∃ d b, B.above d b c a ∧ Reaches (strat α β f) (α e) z d b :=
    (gives_or_asks lawA isoA isoB hf hz below has x sub).imp_right fun
      | .inl asks => ⟨last, none, above_none up.1 (lawB.cells.trans (path.below _ member) up.2.1), x, sub, enabled, .inr asks⟩
      | .inr ⟨y, sub, step⟩ => (stuck (y, last) step ⟨sub, member⟩).elim
  rcases path.next last member with rfl | ⟨next, member, v, has, k⟩
  · exact (gives first).elim (fun h => ⟨_, b, up, x, sub, enabled, .inl h⟩) id
  · exact (gives has).resolve_left fun h => stuck (x, next) ⟨.inr v, h, rfl, k⟩ ⟨sub, member⟩

theorem strat_isState : (strat α β f).IsState where
  upwards := by
    rintro ⟨x, c⟩ a has ⟨y, d⟩ b ⟨event, ⟨sub, le⟩, content⟩
    have gives {a b} (has : strat α β f (x, c) (a.map .inr)) (up : B.above c a d b) :
        strat α β f (y, d) (b.map .inr) := by
      obtain ⟨u, hu, has⟩ := strat_given.1 has
      obtain ⟨w, hw⟩ := isoA.surjective y.property.1
      exact strat_given.2 ⟨w, hw, (isoB.state _).upwards (isoA.mono isoB hf (hu ▸ hw ▸ sub) _ _ has) _ _ up⟩
    have asks {u asked} (enabled : y.val.Enables asked) (has : β (f u) c none)
        (sub : (α u).Subset (y.val.add asked none)) : strat α β f (y, d) (some (.inl asked)) := by
      obtain ⟨w, hw⟩ := isoA.surjective (y.property.1.add lawA enabled events_none)
      exact ⟨enabled, w, hw, (isoB.state _).of_failure (isoA.mono isoB hf (hw ▸ sub) _ _ has) le events_none⟩
    match a, b, has, content with
    | none, none, has, _ => exact gives (a := none) (b := none) has (above_none events_none le)
    | none, some (.inr w), has, _ =>
      exact gives (a := none) (b := some w) has (above_none (events_some.2 (event _ rfl)) le)
    | some (.inr v), some (.inr w), has, content =>
      exact gives (a := some v) (b := some w) has ⟨events_some.2 (event _ rfl), le, content⟩
    | none, some (.inl _), ⟨u, hu, has⟩, _ => exact asks (event _ rfl) has (hu ▸ sub.trans subset_add)
    | some (.inl _), some (.inl _), ⟨_, u, hu, has⟩, content =>
      exact asks (event _ rfl) has (hu ▸ fun _ _ m => m.imp (sub _ _) fun up =>
        above_none up.1 (lawA.cells.trans content up.2.1))
  safe := by
    rintro ⟨x, c⟩ a has
    have gives {a} (has : strat α β f (x, c) (Option.map .inr a)) : (strat α β f).Proves (x, c) (a.map .inr) := by
      obtain ⟨e, he, has⟩ := strat_given.1 has
      obtain ⟨d, b, up, y, sub, enabled, gives | ⟨_, fails, _⟩⟩ :=
        reaches lawA lawB isoA isoB hf x.property.1 (he ▸ .refl _) has
      · exact ⟨_, _, enabled, gives, events_given.2 up.1, ⟨sub, up.2.1⟩, contentLe_given.2 up.2.2⟩
      · exact (x.property.2 _ (he ▸ fails)).elim
    match a, has with
    | none, has => exact gives (a := none) has
    | some (.inr v), has => exact gives (a := some v) has
    | some (.inl asked), ⟨event, e, he, has⟩ =>
      obtain ⟨d, b, up, y, sub, enabled, gives | ⟨late, fails, asks⟩⟩ :=
        reaches lawA lawB isoA isoB hf x.property.1 (he ▸ add_stablyBelow) has
      · cases eq_none_of_contentLe up.2.2
        exact ⟨_, none, enabled, gives, events_some.2 event, ⟨sub, up.2.1⟩, trivial⟩
      · rw [he] at fails
        exact ⟨_, _, enabled, asks, events_some.2 event, ⟨sub, up.2.1⟩, (fails.resolve_left (x.property.2 _)).2.1⟩

theorem fun_strat (e : D) : «fun» (strat α β f) (α e) = β (f e) := by
  refine Events.ext fun c a => ⟨?_, fun has => ?_⟩
  · rintro ⟨event, x, sub, gives | ⟨asked, fails, _, d, hd, has⟩⟩
    · obtain ⟨d, hd, has⟩ := strat_given.1 gives
      exact isoA.mono isoB hf (hd ▸ sub) _ _ has
    · exact (isoB.state _).of_failure (isoA.mono isoB hf (hd ▸ (isoA.state e).add_subset sub fails) _ _ has)
        (lawB.cells.refl _) event
  · have state := strat_isState lawA lawB isoA isoB hf
    obtain ⟨d, b, up, x, sub, _, h⟩ := reaches lawA lawB isoA isoB hf (isoA.state e) (.refl _) has
    exact ⟨up.1, x, sub, h.imp (state.given · (.refl _) up) fun ⟨asked, fails, has⟩ =>
      ⟨asked, fails, state.asks has (.refl _) up.2.1 (lawA.cells.refl _) has.1⟩⟩

end Certify.Ocds
