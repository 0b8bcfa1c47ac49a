import Certify.Ocds.Sequences

/-! # The states of a structure -/

namespace Certify.Ocds

variable {A : Ocds} {x y z : A.Events} {c d e : A.Cell} {a b f : Option A.Value}

theorem Events.ext (h : ∀ c a, x c a ↔ y c a) : x = y :=
  funext fun c => funext fun a => propext (h c a)

theorem Events.Subset.refl (x : A.Events) : x.Subset x := fun _ _ h => h

theorem Events.Subset.trans (h : x.Subset y) (k : y.Subset z) : x.Subset z := fun c a m => k c a (h c a m)

theorem Events.Subset.antisymm (h : x.Subset y) (k : y.Subset x) : x = y :=
  Events.ext fun c a => ⟨h c a, k c a⟩

theorem events_none : A.events c none := fun _ h => nomatch h

theorem events_some {v} : A.events c (some v) ↔ A.event c v :=
  ⟨fun h => h v rfl, fun h _ same => Option.some.inj same ▸ h⟩

theorem eq_none_of_contentLe (h : A.contentLe a none) : a = none := by
  cases a with
  | none => rfl
  | some => exact h.elim

theorem above_none (h : A.events d b) (le : A.cellLe c d) : A.above c none d b := ⟨h, le, trivial⟩

theorem Lawful.contentLe_refl (law : A.Lawful) : ∀ a, A.contentLe a a
  | none => trivial
  | some v => law.values.refl v

theorem Lawful.contentLe_trans (law : A.Lawful) (h : A.contentLe a b) (k : A.contentLe b f) :
    A.contentLe a f :=
  match a, b, f, h, k with
  | none, _, _, _, _ => trivial
  | some _, some _, some _, h, k => law.values.trans h k

theorem Lawful.above_self (law : A.Lawful) (h : A.events c a) : A.above c a c a :=
  ⟨h, law.cells.refl c, law.contentLe_refl a⟩

theorem Lawful.above_trans (law : A.Lawful) (h : A.above c a d b) (k : A.above d b e f) :
    A.above c a e f :=
  ⟨k.1, law.cells.trans h.2.1 k.2.1, law.contentLe_trans h.2.2 k.2.2⟩

namespace Events

/-- A finite chain holds its own limit, so a cell with finitely many below it has only finite proofs. -/
theorem Enables.short (law : A.Lawful) (h : x.Enables c) {all : List A.Cell} (listed : ∀ e, A.cellLe e c → e ∈ all) :
    ∃ k, x.EnablesIn k c := by
  obtain ⟨cells, h⟩ := h
  induction h with
  | initial h => exact ⟨0, .initial h⟩
  | step _ k ih =>
    exact (ih fun e le => listed e (law.cells.trans le (k.le law))).elim fun _ h => k.elim fun _ k => ⟨_, .step h k.1 k.2⟩
  | @limit cells d inhabited linear _ limit ih =>
    have greatest (list : List A.Cell) : ∃ c, cells c ∧ ∀ e, cells e → e ∈ list → A.cellLe e c := by
      induction list with
      | nil => exact inhabited.imp fun _ h => ⟨h, nofun⟩
      | cons first rest ih =>
        obtain ⟨c, member, top⟩ := ih
        by_cases h : cells first ∧ A.cellLe c first
        · exact ⟨first, h.1, fun e k m => (List.mem_cons.1 m).elim (· ▸ law.cells.refl _) fun m =>
            law.cells.trans (top e k m) h.2⟩
        · exact ⟨c, member, fun e k m => (List.mem_cons.1 m).elim
            (fun same => (linear e c k member).resolve_right fun le => h (same ▸ ⟨k, le⟩)) (top e k)⟩
    obtain ⟨c, member, top⟩ := greatest all
    cases limit.unique law (.greatest law member fun e k => top e k (listed _ (limit.upper law k)))
    exact ih _ member listed

theorem Enables.finite (fin : A.Finite) (h : x.Enables c) : ∃ k, x.EnablesIn k c :=
  fin.listsCells.elim fun _ listed => h.short fin.toLawful fun e _ => listed e

theorem Enables.induction (fin : A.Finite) {P : A.Cell → Prop} (initial : ∀ c, A.initial c → P c)
    (step : ∀ c v d, x.Enables c → x c (some v) → A.enables c v d → P c → P d) : ∀ c, x.Enables c → P c := by
  intro c h
  obtain ⟨k, h⟩ := h.finite fin
  clear ‹x.Enables c›
  induction h with
  | initial h => exact initial _ h
  | step h has k ih => exact step _ _ _ h.enables has k ih

theorem Proves.mono (h : x.Proves c a) (sub : x.Subset y) : y.Proves c a :=
  let ⟨d, b, enabled, has, le⟩ := h
  ⟨d, b, enabled.mono sub, sub _ _ has, le⟩

theorem IsState.events (h : x.IsState) (has : x c a) : A.events c a :=
  let ⟨_, _, _, _, le⟩ := h.safe has
  le.1

theorem IsState.of_failure (h : x.IsState) (has : x c none) (le : A.cellLe c d) (event : A.events d b) :
    x d b :=
  h.upwards has _ _ (above_none event le)

theorem isState_empty : (empty : A.Events).IsState := ⟨False.elim, False.elim⟩

/-- The union of a set of sets. -/
def unionOf {I : Type} (X : I → Prop) (α : I → A.Events) : A.Events := fun c a => ∃ i, X i ∧ α i c a

theorem isState_unionOf {I : Type} (X : I → Prop) {α : I → A.Events} (h : ∀ i, (α i).IsState) :
    (unionOf X α).IsState :=
  ⟨fun ⟨i, m, has⟩ _ _ le => ⟨i, m, (h i).upwards has _ _ le⟩,
    fun ⟨i, m, has⟩ => ((h i).safe has).mono fun _ _ has => ⟨i, m, has⟩⟩

theorem subset_add : x.Subset (x.add c a) := fun _ _ => .inl

theorem IsState.add_subset (h : y.IsState) (sub : x.Subset y) (has : y c a) : (x.add c a).Subset y :=
  fun _ _ m => m.elim (sub _ _) (h.upwards has _ _)

theorem IsState.add (law : A.Lawful) (h : x.IsState) (enabled : x.Enables c) (event : A.events c a) :
    (x.add c a).IsState :=
  ⟨fun m _ _ le => m.imp (h.upwards · _ _ le) (law.above_trans · le),
    fun m => m.elim (fun m => (h.safe m).mono subset_add) fun le =>
      ⟨c, a, enabled.mono subset_add, .inr (law.above_self event), le⟩⟩

theorem IsState.addValues (law : A.Lawful) (h : x.IsState) (enabled : x.Enables c) (V : A.Value → Prop) :
    (x.addValues c V).IsState :=
  ⟨fun m _ _ le => m.imp (h.upwards · _ _ le) fun ⟨v, m, event, low⟩ => ⟨v, m, event, law.above_trans low le⟩,
    fun m => m.elim (fun m => (h.safe m).mono fun _ _ => .inl) fun ⟨v, m, event, le⟩ =>
      ⟨c, some v, enabled.mono fun _ _ => .inl, .inr ⟨v, m, event, law.above_self (events_some.2 event)⟩, le⟩⟩

theorem Total.addValues (h : x.Total) (V : A.Value → Prop) : (x.addValues c V).Total :=
  fun d m => m.elim (h d) fun ⟨_, _, _, le⟩ => le.2.2

/-- The proof of an event of `x` outside `y` leaves `y` at a cell that `y` enables. -/
theorem IsState.leaves (law : A.Lawful) (hx : x.IsState) (hy : y.IsState) (has : x c a) (lacks : ¬ y c a) :
    ∃ d b, y.Enables d ∧ x d b ∧ ¬ y d b ∧ A.cellLe d c := by
  obtain ⟨e, f, enabled, first, le⟩ := hx.safe has
  rcases enabled.follow law y with enabled | ⟨d, v, enabled, has, lacks, low⟩
  · exact ⟨e, f, enabled, first, fun h => lacks (hy.upwards h _ _ le), le.2.1⟩
  · exact ⟨d, _, enabled, has, lacks, law.cells.trans low le.2.1⟩

theorem IsState.subset_of_enabled (law : A.Lawful) (hx : x.IsState) (hy : y.IsState)
    (h : ∀ c a, y.Enables c → x c a → y c a) : x.Subset y := fun _ _ has =>
  Classical.byContradiction fun lacks =>
    let ⟨d, b, enabled, has, lacks, _⟩ := hx.leaves law hy has lacks
    lacks (h d b enabled has)

theorem StablyBelow.refl (x : A.Events) : x.StablyBelow x := ⟨.refl x, fun _ _ => .inl⟩

theorem StablyBelow.trans (h : x.StablyBelow y) (k : y.StablyBelow z) : x.StablyBelow z :=
  ⟨k.1.trans h.1, fun c a m => (h.2 c a m).elim (fun m => (k.2 c a m).imp_right (h.1 _ _)) .inr⟩

theorem add_stablyBelow : (x.add c none).StablyBelow x :=
  ⟨subset_add, fun _ _ m => m.imp_right fun le => .inr (above_none events_none le.2.1)⟩

end Events

theorem Finite.listsEvents (fin : A.Finite) : ∃ all : List (A.Cell × Option A.Value), ∀ e, e ∈ all := by
  obtain ⟨cells, hc⟩ := fin.listsCells
  obtain ⟨values, hv⟩ := fin.listsValues
  refine ⟨cells.flatMap fun c => (none :: values.map some).map (c, ·), fun ⟨c, a⟩ => ?_⟩
  refine List.mem_flatMap.2 ⟨c, hc c, List.mem_map.2 ⟨a, ?_, rfl⟩⟩
  cases a <;> simp [hv]

/-- A set of events cannot grow for ever. -/
theorem Finite.grow (fin : A.Finite) {P : A.Events → Prop}
    (step : ∀ x, (∀ y c a, x.Subset y → y c a → ¬ x c a → P y) → P x) (x : A.Events) : P x := by
  classical
  obtain ⟨all, listed⟩ := fin.listsEvents
  suffices ∀ n (list : List _) (x : A.Events), list.length < n → (∀ c a, ¬ x c a → (c, a) ∈ list) → P x from
    this _ all x (Nat.lt_succ_self _) fun _ _ _ => listed _
  intro n
  induction n with
  | zero => exact fun _ _ h => nomatch h
  | succ n ih =>
    refine fun list x short missing => step x fun y c a sub has lacks => ?_
    refine ih (list.filter fun e => ¬ y e.1 e.2) y ?_ fun d b h => ?_
    · refine Nat.lt_of_lt_of_le ?_ (Nat.le_of_lt_succ short)
      exact List.length_filter_lt_length_iff_exists.2 ⟨_, missing c a lacks, by simpa using has⟩
    · exact List.mem_filter.2 ⟨missing d b fun m => h (sub _ _ m), by simpa using h⟩

/-- Every state is built from the empty one by adding events at enabled cells. -/
theorem Events.IsState.induction (fin : A.Finite) (hx : x.IsState) {P : A.Events → Prop} (empty : P .empty)
    (add : ∀ y c a, y.IsState → y.Enables c → x c a → ¬ y c a → P y → P (y.add c a)) : P x := by
  refine fin.grow (P := fun y => y.IsState → y.Subset x → P y → P x) (fun y ih hy sub holds => ?_) _
    Events.isState_empty (fun _ _ => False.elim) empty
  by_cases h : ∃ c a, y.Enables c ∧ x c a ∧ ¬ y c a
  · obtain ⟨c, a, enabled, has, lacks⟩ := h
    exact ih _ c a Events.subset_add (.inr (fin.above_self (hx.events has))) lacks
      (hy.add fin.toLawful enabled (hx.events has)) (hx.add_subset sub has) (add y c a hy enabled has lacks holds)
  · exact sub.antisymm (hx.subset_of_enabled fin.toLawful hy fun c a enabled has =>
      Classical.byContradiction fun lacks => h ⟨c, a, enabled, has, lacks⟩) ▸ holds

end Certify.Ocds
