import Certify.Biorder.Sums
import Certify.Ocds.Meets

/-! # The states of a product are tuples of states, and lifting adds one state -/

namespace Certify.Ocds

open Events

/-! ## Products -/

section

variable {I : Type} {A : I → Ocds}

theorem Finite.product (listed : ∃ all : List I, ∀ i, i ∈ all) (fin : ∀ i, (A i).Finite) : (product A).Finite := by
  have lists {α : I → Type} (h : ∀ i, ∃ all : List (α i), ∀ x, x ∈ all) : ∃ all : List (Sigma α), ∀ x, x ∈ all :=
    let ⟨all, listed⟩ := listed
    ⟨all.flatMap fun i => (h i).choose.map (⟨i, ·⟩), fun ⟨i, x⟩ =>
      List.mem_flatMap.2 ⟨i, listed i, List.mem_map.2 ⟨x, (h i).choose_spec x, rfl⟩⟩⟩
  refine ⟨⟨Orders.sum_isPartialOrder fun i => (fin i).cells, Orders.sum_isPartialOrder fun i => (fin i).values, ?_⟩,
    lists fun i => (fin i).listsCells, lists fun i => (fin i).listsValues⟩
  rintro ⟨i, c⟩ _ _ ⟨v, d, rfl, rfl, h⟩
  have ⟨event, le, differs⟩ := (fin i).enables h
  exact ⟨⟨v, rfl, event⟩, ⟨d, rfl, le⟩, fun same => by cases same; exact differs rfl⟩

/-- The disjoint union of a set of events from each factor. -/
def tuple (x : ∀ i, (A i).Events) : (product A).Events := fun c a => ∃ b, a = b.map (⟨c.1, ·⟩) ∧ x c.1 c.2 b

def component (x : (product A).Events) (i : I) : (A i).Events := fun c a => x ⟨i, c⟩ (a.map (⟨i, ·⟩))

theorem component_tuple (x : ∀ i, (A i).Events) (i : I) : component (tuple x) i = x i :=
  Events.ext fun _ a => ⟨fun ⟨b, same, has⟩ => by
    cases a <;> cases b <;> cases same <;> exact has, fun has => ⟨a, rfl, has⟩⟩

theorem product_events {i c a} : (product A).events ⟨i, c⟩ a ↔ ∃ b, a = Option.map (⟨i, ·⟩) b ∧ (A i).events c b := by
  constructor
  · cases a with
    | none => exact fun _ => ⟨none, rfl, events_none⟩
    | some v => exact fun h => let ⟨w, same, event⟩ := h v rfl; ⟨some w, congrArg some same, events_some.2 event⟩
  · rintro ⟨_ | v, rfl, event⟩
    · exact events_none
    · exact events_some.2 ⟨v, rfl, event v rfl⟩

theorem product_above {i c a d b} : (product A).above ⟨i, c⟩ (Option.map (⟨i, ·⟩) a) d b ↔
    ∃ d' b', d = ⟨i, d'⟩ ∧ b = Option.map (⟨i, ·⟩) b' ∧ (A i).above c a d' b' := by
  have content (b) : (product A).contentLe (a.map (⟨i, ·⟩)) (Option.map (⟨i, ·⟩) b) ↔ (A i).contentLe a b :=
    match a, b with
    | none, _ | some _, none => .rfl
    | some _, some w => ⟨by rintro ⟨_, ⟨⟩, le⟩; exact le, fun le => ⟨w, rfl, le⟩⟩
  constructor
  · rintro ⟨event, ⟨d, rfl, le⟩, h⟩
    obtain ⟨b, rfl, own⟩ := product_events.1 event
    exact ⟨d, b, rfl, rfl, own, le, (content b).1 h⟩
  · rintro ⟨d, b, rfl, rfl, event, le, h⟩
    exact ⟨product_events.2 ⟨b, rfl, event⟩, ⟨d, rfl, le⟩, (content b).2 h⟩

theorem isState_tuple (fin : ∀ i, (A i).Finite) {x : ∀ i, (A i).Events} (h : ∀ i, (x i).IsState) : (tuple x).IsState := by
  constructor <;> rintro ⟨i, c⟩ _ ⟨a, rfl, has⟩
  · intro _ _ up
    obtain ⟨d, b, rfl, rfl, own⟩ := product_above.1 up
    exact ⟨b, rfl, (h i).upwards has _ _ own⟩
  · obtain ⟨d, b, enabled, first, up⟩ := (h i).safe has
    refine ⟨⟨i, d⟩, _, ?_, ⟨b, rfl, first⟩, product_above.2 ⟨c, a, rfl, rfl, up⟩⟩
    exact Enables.induction (fin i) (P := fun d => (tuple x).Enables ⟨i, d⟩) (fun _ k => .initial k)
      (fun _ v d _ has k ih => ih.step (v := ⟨i, v⟩) ⟨some v, rfl, has⟩ ⟨v, d, rfl, rfl, k⟩) d enabled

theorem isState_component (fin : (product A).Finite) {x : (product A).Events} (h : x.IsState) (i : I) :
    (component x i).IsState where
  upwards has d b up := h.upwards has _ _ (product_above.2 ⟨d, b, rfl, rfl, up⟩)
  safe {c a} has := by
    obtain ⟨⟨j, d⟩, b, enabled, first, up⟩ := h.safe has
    obtain ⟨b, rfl, _⟩ := product_events.1 (h.events first)
    obtain ⟨_, a', ⟨⟩, same, up⟩ := product_above.1 up
    have : a = a' := by cases a <;> cases a' <;> cases same <;> rfl
    refine ⟨d, b, ?_, first, this ▸ up⟩
    refine Enables.induction fin (P := fun d => (component x d.1).Enables d.2) (fun _ k => .initial k) ?_ _ enabled
    rintro c _ _ _ has ⟨v, d, rfl, rfl, k⟩ ih
    exact ih.step (v := v) has k

/-- `D(∏ Aᵢ) ≅ ∏ D(Aᵢ)` -/
theorem IsIsomorphism.product (listed : ∃ all : List I, ∀ i, i ∈ all) (fin : ∀ i, (A i).Finite) {D : I → Orders}
    {α : ∀ i, D i → (A i).Events} (iso : ∀ i, (A i).IsIsomorphism (D i) (α i)) :
    (Ocds.product A).IsIsomorphism (.product D) fun d => tuple fun i => α i (d i) := by
  have subset {x y : ∀ i, (A i).Events} : (tuple x).Subset (tuple y) ↔ ∀ i, (x i).Subset (y i) :=
    ⟨fun h i c a has => component_tuple y i ▸ h ⟨i, c⟩ _ ⟨a, rfl, has⟩, fun h _ _ ⟨b, same, has⟩ => ⟨b, same, h _ _ _ has⟩⟩
  refine ⟨fun _ => isState_tuple fin fun i => (iso i).state _, fun same => funext fun i => (iso i).injective ?_,
    fun {x} state => ?_, (forall_congr' fun i => (iso i).extensional).trans subset.symm, fun {d e} => ?_⟩
  · simpa only [component_tuple] using congrArg (component · i) same
  · have ⟨d, same⟩ := Classical.axiomOfChoice fun i => (iso i).surjective (isState_component (.product listed fin) state i)
    refine ⟨d, Events.ext fun ⟨i, c⟩ a => ?_⟩
    simp only [same]
    refine ⟨fun ⟨_, same, has⟩ => same ▸ has, fun has => ?_⟩
    obtain ⟨b, rfl, _⟩ := product_events.1 (state.events has)
    exact ⟨b, rfl, has⟩
  · refine (forall_congr' fun i => (iso i).stable).trans ⟨fun h => ⟨subset.2 fun i => (h i).1, fun c _ ⟨b, same, has⟩ =>
      ((h c.1).2 _ _ has).imp (⟨b, same, ·⟩) (⟨none, rfl, ·⟩)⟩, fun h i => ⟨subset.1 h.1 i, fun c a has => ?_⟩⟩
    have : component (tuple fun i => α i (e i)) i c a ∨ component (tuple fun i => α i (d i)) i c none :=
      h.2 ⟨i, c⟩ _ ⟨a, rfl, has⟩
    simpa only [component_tuple] using this

end

/-! ## Lifting -/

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
