import Certify.Biorder.Sums
import Certify.Ocds.Meets

/-! # Lifting adds one state -/

namespace Certify.Ocds

open Events

variable {A : Ocds}

theorem Finite.lift (fin : A.Finite) : A.lift.Finite := by
  obtain ⟨cells, listed⟩ := fin.listsCells
  refine ⟨⟨Orders.lift_isPartialOrder fin.cells, fin.values, ?_⟩, ⟨none :: cells.map some, fun
    | none => .head _
    | some c => .tail _ (List.mem_map.2 ⟨c, listed c, rfl⟩)⟩, fin.listsValues⟩
  rintro _ _ _ ⟨c, d, rfl, rfl, h⟩
  have ⟨event, le, differs⟩ := fin.enables h
  exact ⟨⟨c, rfl, event⟩, fun _ same => ⟨d, rfl, Option.some.inj same ▸ le⟩, fun same => differs (Option.some.inj same)⟩

/-- A set of events as it is, or for `none` all the events of the lifting. -/
def lifted : Option A.Events → A.lift.Events
  | none, c, a => A.lift.events c a
  | some _, none, _ => False
  | some x, some c, a => x c a

theorem lift_events {c a} : A.lift.events (some c) a ↔ A.events c a :=
  forall_congr' fun _ => imp_congr_right fun _ => ⟨by rintro ⟨_, ⟨⟩, h⟩; exact h, fun h => ⟨c, rfl, h⟩⟩

theorem lift_above {c a d b} : A.lift.above (some c) a d b ↔ ∃ d', d = some d' ∧ A.above c a d' b := by
  have content : A.lift.contentLe a b ↔ A.contentLe a b := by cases a <;> cases b <;> exact .rfl
  constructor
  · rintro ⟨event, le, h⟩
    obtain ⟨d, rfl, own⟩ := le c rfl
    exact ⟨d, rfl, lift_events.1 event, own, content.1 h⟩
  · rintro ⟨d, rfl, event, le, h⟩
    exact ⟨lift_events.2 event, fun _ same => ⟨d, rfl, Option.some.inj same ▸ le⟩, content.2 h⟩

theorem isState_lifted_none : (lifted none : A.lift.Events).IsState :=
  ⟨fun _ _ _ up => up.1, fun has => ⟨none, none, .initial fun _ same => (nomatch same), events_none,
    above_none has fun _ same => (nomatch same)⟩⟩

theorem isState_lifted (fin : A.Finite) {x : A.Events} : (lifted (some x)).IsState ↔ x.IsState := by
  constructor <;> intro h <;> constructor
  · exact fun has d b up => h.upwards (c := some _) has (some d) b (lift_above.2 ⟨d, rfl, up⟩)
  · intro c a has
    obtain ⟨_ | d, b, enabled, first, up⟩ := h.safe (c := some c) has
    · exact first.elim
    obtain ⟨_, ⟨⟩, up⟩ := lift_above.1 up
    refine ⟨d, b, Enables.induction fin.lift (P := fun c => ∀ d, c = some d → x.Enables d)
      (fun _ k d same => .initial (k d same)) ?_ _ enabled d rfl, first, up⟩
    rintro _ v _ _ has ⟨c, _, rfl, rfl, k⟩ ih _ ⟨⟩
    exact (ih c rfl).step has k
  · rintro (_ | c) a has _ b up
    · exact has.elim
    obtain ⟨d, rfl, own⟩ := lift_above.1 up
    exact h.upwards has _ _ own
  · rintro (_ | c) a has
    · exact has.elim
    obtain ⟨d, b, enabled, first, up⟩ := h.safe has
    exact ⟨some d, b, Enables.induction fin (P := fun d => (lifted (some x)).Enables (some d))
      (fun _ k => .initial fun _ same => Option.some.inj same ▸ k)
      (fun c v d _ has k ih => ih.step (v := v) has ⟨c, d, rfl, rfl, k⟩) d enabled, first, lift_above.2 ⟨c, rfl, up⟩⟩

/-- `D(A↑) ≅ D(A)↑` -/
theorem IsIsomorphism.lift (fin : A.Finite) {D : Orders} {α : D → A.Events} (iso : A.IsIsomorphism D α) :
    A.lift.IsIsomorphism D.lift fun d => lifted (Option.map α d) := by
  have state : ∀ d, (lifted (Option.map α d)).IsState
    | none => isState_lifted_none
    | some d => (isState_lifted fin).2 (iso.state d)
  have subset {x y : A.Events} : (lifted (some x)).Subset (lifted (some y)) ↔ x.Subset y :=
    ⟨fun h c => h (some c), fun h => fun | none => fun _ => id | some c => h c⟩
  have extensional : ∀ d e, D.lift.extensional d e ↔ (lifted (Option.map α d)).Subset (lifted (Option.map α e))
    | d, none => iff_of_true (fun _ same => (nomatch same)) fun _ _ => (state d).events
    | none, some e => iff_of_false (fun h => (h e rfl).elim fun _ k => nomatch k.1) fun h => h none none events_none
    | some _, some _ => Orders.lift_extensional.trans (iso.extensional.trans subset.symm)
  refine ⟨state, fun {d e} same => (Orders.lift_isBiorder iso.isBiorder).extensional.antisymm
    ((extensional d e).2 (same ▸ .refl _)) ((extensional e d).2 (same ▸ .refl _)), fun {x} hx => ?_, extensional _ _,
    fun {d e} => ?_⟩
  · by_cases fails : x none none
    · exact ⟨none, Events.ext fun _ _ => ⟨hx.of_failure fails fun _ same => (nomatch same), hx.events⟩⟩
    have same : lifted (A := A) (some fun c => x (some c)) = x := Events.ext (A := A.lift) fun
      | some _, _ => .rfl
      | none, none => ⟨False.elim, fails⟩
      | none, some v => ⟨False.elim, fun has => (hx.events has v rfl).elim fun _ k => nomatch k.1⟩
    obtain ⟨d, hd⟩ := iso.surjective ((isState_lifted fin).1 (same ▸ hx))
    exact ⟨some d, (congrArg (lifted ∘ some) hd).trans same⟩
  · exact match d, e with
      | none, e => iff_of_true (fun _ same => (nomatch same)) ⟨fun _ _ => (state e).events, fun _ _ _ => .inr events_none⟩
      | some d, none => iff_of_false (fun h => (h d rfl).elim fun _ k => nomatch k.1) fun h => h.1 none none events_none
      | some _, some _ => Orders.lift_stable.trans <| iso.stable.trans <| and_congr subset.symm
        ⟨fun h => fun | none => fun _ => False.elim | some c => h c, fun h c => h (some c)⟩

end Certify.Ocds
