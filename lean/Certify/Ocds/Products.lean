import Certify.Biorder.Sums
import Certify.Ocds.Meets

/-! # The states of a product are tuples of states -/

namespace Certify.Ocds

open Events

variable {I : Type} {A : I → Ocds}

theorem Lawful.product (law : ∀ i, (A i).Lawful) : (product A).Lawful := by
  refine ⟨Orders.sum_isPartialOrder fun i => (law i).cells, Orders.sum_isPartialOrder fun i => (law i).values, ?_⟩
  rintro ⟨i, c⟩ _ _ ⟨v, d, rfl, rfl, h⟩
  have ⟨event, le, differs⟩ := (law i).enables h
  exact ⟨⟨v, rfl, event⟩, ⟨d, rfl, le⟩, fun same => by cases same; exact differs rfl⟩

theorem Finite.product (listed : ∃ all : List I, ∀ i, i ∈ all) (fin : ∀ i, (A i).Finite) : (product A).Finite := by
  have lists {α : I → Type} (h : ∀ i, ∃ all : List (α i), ∀ x, x ∈ all) : ∃ all : List (Sigma α), ∀ x, x ∈ all :=
    let ⟨all, listed⟩ := listed
    ⟨all.flatMap fun i => (h i).choose.map (⟨i, ·⟩), fun ⟨i, x⟩ =>
      List.mem_flatMap.2 ⟨i, listed i, List.mem_map.2 ⟨x, (h i).choose_spec x, rfl⟩⟩⟩
  exact ⟨.product fun i => (fin i).toLawful, lists fun i => (fin i).listsCells, lists fun i => (fin i).listsValues⟩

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

theorem product_cellLe {i c d} : (product A).cellLe ⟨i, c⟩ ⟨i, d⟩ ↔ (A i).cellLe c d :=
  ⟨by rintro ⟨_, ⟨⟩, le⟩; exact le, fun le => ⟨d, rfl, le⟩⟩

theorem IsLimit.product {i X d} (limit : (A i).IsLimit X d) (inhabited : ∃ c, X c) :
    (product A).IsLimit (fun cell => ∃ c, X c ∧ ⟨i, c⟩ = cell) ⟨i, d⟩ := by
  refine fun u => ⟨?_, fun upper => ?_⟩
  · rintro ⟨u, rfl, le⟩ _ ⟨c, member, rfl⟩
    exact product_cellLe.2 ((limit u).1 le c member)
  · obtain ⟨c, member⟩ := inhabited
    obtain ⟨u, rfl, _⟩ := upper _ ⟨c, member, rfl⟩
    exact product_cellLe.2 ((limit u).2 fun c member => product_cellLe.1 (upper _ ⟨c, member, rfl⟩))

theorem Events.Enables.of_component (law : ∀ i, (A i).Lawful) {x : (product A).Events} {i d}
    (enabled : (component x i).Enables d) : x.Enables ⟨i, d⟩ :=
  enabled.map (law i) (.product law) (⟨i, ·⟩) (fun _ _ k => k)
    (fun _ d _ ⟨v, has, k⟩ => .inr ⟨⟨i, v⟩, has, v, d, rfl, rfl, k⟩) fun _ _ inhabited _ limit => limit.product inhabited

theorem Events.Enables.component (law : ∀ i, (A i).Lawful) {x : (product A).Events} {i d}
    (enabled : x.Enables ⟨i, d⟩) : (component x i).Enables d := by
  classical
  have whole := Lawful.product law
  let part (c : (product A).Cell) : (A i).Cell := if h : c.1 = i then h ▸ c.2 else d
  have own (c) : part ⟨i, c⟩ = c := dif_pos rfl
  refine own d ▸ enabled.map whole (law i) part ?_ ?_ ?_
  · rintro ⟨_, c⟩ ⟨_, ⟨⟩, _⟩ initial
    rwa [own]
  · rintro ⟨_, c⟩ _ le ⟨_, has, v, e, rfl, rfl, k⟩
    obtain ⟨_, ⟨⟩, _⟩ := le
    rw [own, own]
    exact .inr ⟨v, has, k⟩
  · rintro X ⟨_, s⟩ - ⟨_, ⟨⟩, _⟩ limit u
    rw [own, ← product_cellLe, limit]
    refine ⟨?_, fun upper ⟨_, c⟩ member => ?_⟩
    · rintro upper _ ⟨⟨_, c⟩, member, rfl⟩
      obtain ⟨_, ⟨⟩, le⟩ := upper _ member
      rwa [own]
    · obtain ⟨_, ⟨⟩, _⟩ := limit.upper whole member
      exact product_cellLe.2 (upper c ⟨_, member, own c⟩)

theorem isState_tuple (law : ∀ i, (A i).Lawful) {x : ∀ i, (A i).Events} (h : ∀ i, (x i).IsState) : (tuple x).IsState := by
  constructor <;> rintro ⟨i, c⟩ _ ⟨a, rfl, has⟩
  · intro _ _ up
    obtain ⟨d, b, rfl, rfl, own⟩ := product_above.1 up
    exact ⟨b, rfl, (h i).upwards has _ _ own⟩
  · obtain ⟨d, b, enabled, first, up⟩ := (h i).safe has
    exact ⟨⟨i, d⟩, _, .of_component law ((component_tuple x i).symm ▸ enabled), ⟨b, rfl, first⟩,
      product_above.2 ⟨c, a, rfl, rfl, up⟩⟩

theorem isState_component (law : ∀ i, (A i).Lawful) {x : (product A).Events} (h : x.IsState) (i : I) :
    (component x i).IsState where
  upwards has d b up := h.upwards has _ _ (product_above.2 ⟨d, b, rfl, rfl, up⟩)
  safe {c a} has := by
    obtain ⟨⟨j, d⟩, b, enabled, first, up⟩ := h.safe has
    obtain ⟨b, rfl, _⟩ := product_events.1 (h.events first)
    obtain ⟨_, a', ⟨⟩, same, up⟩ := product_above.1 up
    have : a = a' := by cases a <;> cases a' <;> cases same <;> rfl
    exact ⟨d, b, enabled.component law, first, this ▸ up⟩

/-- `D(∏ Aᵢ) ≅ ∏ D(Aᵢ)` -/
theorem IsIsomorphism.product (law : ∀ i, (A i).Lawful) {D : I → Orders}
    {α : ∀ i, D i → (A i).Events} (iso : ∀ i, (A i).IsIsomorphism (D i) (α i)) :
    (Ocds.product A).IsIsomorphism (.product D) fun d => tuple fun i => α i (d i) := by
  have subset {x y : ∀ i, (A i).Events} : (tuple x).Subset (tuple y) ↔ ∀ i, (x i).Subset (y i) :=
    ⟨fun h i c a has => component_tuple y i ▸ h ⟨i, c⟩ _ ⟨a, rfl, has⟩, fun h _ _ ⟨b, same, has⟩ => ⟨b, same, h _ _ _ has⟩⟩
  refine ⟨fun _ => isState_tuple law fun i => (iso i).state _, fun same => funext fun i => (iso i).injective ?_,
    fun {x} state => ?_, (forall_congr' fun i => (iso i).extensional).trans subset.symm, fun {d e} => ?_⟩
  · simpa only [component_tuple] using congrArg (component · i) same
  · have ⟨d, same⟩ := Classical.axiomOfChoice fun i => (iso i).surjective (isState_component law state i)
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

/-- A function on the numerals is a tuple. -/
theorem IsIsomorphism.sequences {B : Ocds} {E : Orders} {β : E → B.Events} (law : B.Lawful) (iso : B.IsIsomorphism E β) :
    (Ocds.product fun _ : Nat => B).IsIsomorphism (.functions (.discrete Nat) E) fun f => tuple fun n => β (f.val n) := by
  have tuples := IsIsomorphism.product (fun _ : Nat => law) fun _ => iso
  have hE := iso.isBiorder
  refine ⟨fun f => tuples.state f.val, fun same => Subtype.ext (tuples.injective same), fun state => ?_,
    tuples.extensional, fun {f g} => Iff.trans ?_ (tuples.stable (d := f.val) (e := g.val))⟩
  · obtain ⟨f, same⟩ := tuples.surjective state
    refine ⟨⟨f, ?_, ?_, fun n _ yields => ⟨n, rfl, yields, fun _ same _ => Eq.symm same⟩⟩, same⟩ <;> rintro _ _ ⟨⟩
    · exact hE.extensional.refl _
    · exact hE.stable.refl _
  · exact (Orders.berry_iff hE (Orders.discrete_isBiorder Nat)).trans ⟨And.left, fun h => ⟨h, by rintro _ _ _ ⟨⟩ h _; exact h⟩⟩

end Certify.Ocds
