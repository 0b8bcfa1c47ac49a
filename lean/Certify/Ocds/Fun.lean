import Certify.Ocds.States

/-! # `A ⇒ B` is a structure, and its states compute functions -/

namespace Certify.Ocds

open Events

variable {A B : Ocds}

theorem Lawful.arrow (lawA : A.Lawful) (lawB : B.Lawful) : (A.arrow B).Lawful where
  cells := ⟨fun _ => ⟨.refl _, lawB.cells.refl _⟩, fun h k => ⟨h.1.trans k.1, lawB.cells.trans h.2 k.2⟩,
    fun h k => Prod.ext (Subtype.ext (h.1.antisymm k.1)) (lawB.cells.antisymm h.2 k.2)⟩
  values := {
    refl := fun | .inl c => lawA.cells.refl c | .inr v => lawB.values.refl v
    trans := fun {u v w} h k => match u, v, w, h, k with
      | .inl _, .inl _, .inl _, h, k => lawA.cells.trans k h
      | .inr _, .inr _, .inr _, h, k => lawB.values.trans h k
    antisymm := fun {u v} h k => match u, v, h, k with
      | .inl _, .inl _, h, k => congrArg _ (lawA.cells.antisymm k h)
      | .inr _, .inr _, h, k => congrArg _ (lawB.values.antisymm h k) }
  enables {_ v _} h := match v, h with
    | .inl _, ⟨enabled, same, differs, _, more⟩ =>
      ⟨enabled, ⟨more ▸ fun _ _ => .inl, same ▸ lawB.cells.refl _⟩, fun h => differs (h ▸ rfl)⟩
    | .inr _, ⟨same, h⟩ =>
      have ⟨event, le, differs⟩ := lawB.enables h
      ⟨event, ⟨same ▸ .refl _, le⟩, fun h => differs (h ▸ rfl)⟩

theorem Finite.listsSets (fin : A.Finite) : ∃ all : List A.Events, ∀ x, x ∈ all := by
  have subsets (list : List (A.Cell × Option A.Value)) :
      ∃ all : List A.Events, ∀ x : A.Events, (∀ c a, x c a → (c, a) ∈ list) → x ∈ all := by
    induction list with
    | nil => exact ⟨[.empty], fun x h => List.mem_singleton.2 (Events.ext fun c a =>
        ⟨fun m => (nomatch h c a m), False.elim⟩)⟩
    | cons e rest ih =>
      obtain ⟨all, listed⟩ := ih
      refine ⟨all ++ all.map fun x c a => x c a ∨ (c, a) = e, fun x h => List.mem_append.2 ?_⟩
      by_cases has : x e.1 e.2
      · refine .inr (List.mem_map.2 ⟨fun c a => x c a ∧ (c, a) ≠ e,
          listed _ fun c a m => (List.mem_cons.1 (h c a m.1)).resolve_left m.2, Events.ext fun c a => ?_⟩)
        grind
      · exact .inl (listed x fun c a m => (List.mem_cons.1 (h c a m)).resolve_left fun same => has (same ▸ m))
  obtain ⟨events, listed⟩ := fin.listsEvents
  exact (subsets events).imp fun _ h x => h x fun _ _ _ => listed _

theorem Finite.arrow (finA : A.Finite) (finB : B.Finite) : (A.arrow B).Finite where
  toLawful := finA.toLawful.arrow finB.toLawful
  listsCells := by
    classical
    obtain ⟨sets, hs⟩ := finA.listsSets
    obtain ⟨cells, hc⟩ := finB.listsCells
    refine ⟨sets.flatMap fun x : A.Events => if h : x.IsState ∧ x.Total then cells.map (⟨x, h⟩, ·) else [], fun ⟨x, c⟩ => ?_⟩
    exact List.mem_flatMap.2 ⟨x.val, hs _, by rw [dif_pos x.property]; exact List.mem_map.2 ⟨c, hc c, rfl⟩⟩
  listsValues := by
    obtain ⟨cells, hc⟩ := finA.listsCells
    obtain ⟨values, hv⟩ := finB.listsValues
    exact ⟨cells.map .inl ++ values.map .inr, fun v => by cases v <;> simp [hc, hv]⟩

theorem answer_finite : answer.Finite where
  cells := ⟨fun _ => trivial, fun _ _ => trivial, fun _ _ => rfl⟩
  values := ⟨fun _ => trivial, fun _ _ => trivial, fun {v} => v.elim⟩
  enables := False.elim
  listsCells := ⟨[()], fun _ => .head _⟩
  listsValues := ⟨[], fun v => v.elim⟩

theorem events_given {x : A.TotalState} {c a} : (A.arrow B).events (x, c) (a.map .inr) ↔ B.events c a := by
  cases a with
  | none => exact ⟨fun _ => events_none, fun _ => events_none⟩
  | some v => exact (events_some (A := A.arrow B)).trans (events_some (A := B)).symm

theorem contentLe_given {a b : Option B.Value} :
    (A.arrow B).contentLe (a.map .inr) (b.map .inr) ↔ B.contentLe a b := by
  cases a <;> cases b <;> exact .rfl

variable {σ : (A.arrow B).Events} {x y : A.TotalState} {c d : B.Cell} {a b : Option B.Value}

theorem Events.IsState.given (h : σ.IsState) (has : σ (x, c) (a.map .inr)) (sub : x.val.Subset y.val)
    (le : B.above c a d b) : σ (y, d) (b.map .inr) :=
  h.upwards has _ _ ⟨events_given.2 le.1, ⟨sub, le.2.1⟩, contentLe_given.2 le.2.2⟩

theorem Events.IsState.asks (h : σ.IsState) {late early} (has : σ (x, c) (some (.inl late)))
    (sub : x.val.Subset y.val) (le : B.cellLe c d) (before : A.cellLe early late) (enabled : y.val.Enables early) :
    σ (y, d) (some (.inl early)) :=
  h.upwards has _ _ ⟨events_some.2 enabled, ⟨sub, le⟩, before⟩

theorem Events.IsState.enables_asked (h : σ.IsState) {asked} (has : σ (x, c) (some (.inl asked))) :
    x.val.Enables asked :=
  h.events has _ rfl

theorem fun_mono {τ : (A.arrow B).Events} {x y : A.Events} (more : σ.Subset τ) (sub : x.Subset y) :
    («fun» σ x).Subset («fun» τ y) := fun _ _ ⟨event, z, within, h⟩ =>
  ⟨event, z, within.trans sub, h.imp (more _ _) fun ⟨asked, fails, has⟩ => ⟨asked, sub _ _ fails, more _ _ has⟩⟩

/-- The union of the arguments of some cells. -/
def argumentsOf (X : (A.arrow B).Cell → Prop) : A.TotalState :=
  ⟨unionOf X (·.1.val), isState_unionOf X (·.1.property.1), fun c ⟨cell, _, fails⟩ => cell.1.property.2 c fails⟩

theorem IsLimit.arrow {X : (A.arrow B).Cell → Prop} (limit : B.IsLimit (fun c => ∃ cell, X cell ∧ cell.2 = c) d) :
    (A.arrow B).IsLimit X (argumentsOf X, d) := fun u =>
  ⟨fun le cell member => ⟨fun _ _ has => le.1 _ _ ⟨cell, member, has⟩, (limit _).1 le.2 _ ⟨cell, member, rfl⟩⟩,
    fun upper => ⟨fun _ _ ⟨cell, member, has⟩ => (upper cell member).1 _ _ has,
      (limit u.2).2 fun _ ⟨cell, member, same⟩ => same ▸ (upper cell member).2⟩⟩

theorem IsLimit.argument (law : (A.arrow B).Lawful) {X cell} (limit : (A.arrow B).IsLimit X cell) :
    cell.1.val.Subset (argumentsOf X).val :=
  ((limit (argumentsOf X, cell.2)).2 fun c member => ⟨fun _ _ has => ⟨c, member, has⟩, (limit.upper law member).2⟩).1

theorem IsLimit.result (law : (A.arrow B).Lawful) {X cell} (limit : (A.arrow B).IsLimit X cell) :
    B.IsLimit (fun c => ∃ cell, X cell ∧ cell.2 = c) cell.2 := fun u =>
  ⟨fun le _ ⟨c, member, same⟩ => same ▸ ((limit (cell.1, u)).1 ⟨.refl _, le⟩ c member).2,
    fun upper => ((limit (cell.1, u)).2 fun c member => ⟨(limit.upper law member).1, upper _ ⟨c, member, rfl⟩⟩).2⟩

variable (lawA : A.Lawful) (lawB : B.Lawful) (hσ : σ.IsState)
include lawA lawB hσ

theorem Events.IsState.fun_isState {x : A.Events} (hx : x.IsState) : («fun» σ x).IsState where
  upwards := fun ⟨_, y, sub, h⟩ _ _ le => ⟨le.1, y, sub, h.imp (hσ.given · (.refl _) le)
    fun ⟨asked, fails, has⟩ => ⟨asked, fails, hσ.asks has (.refl _) le.2.1 (lawA.cells.refl _) (hσ.enables_asked has)⟩⟩
  safe := by
    have law := lawA.arrow lawB
    have path (cell) (enabled : σ.Enables cell) (sub : cell.1.val.Subset x) : («fun» σ x).Enables cell.2 := by
      refine enabled.map law lawB Prod.snd (fun _ _ h => h.2) ?_ fun _ _ _ _ limit => limit.result law
      rintro ⟨y, c⟩ ⟨z, d⟩ le ⟨_ | v, has, k⟩
      · exact .inl k.2.1.symm
      · exact .inr ⟨v, ⟨events_some.2 (lawB.enables k.2).1, y, (law.enables k).2.1.1.trans (le.1.trans sub), .inl has⟩, k.2⟩
    rintro c a ⟨event, y, sub, has | ⟨asked, fails, has⟩⟩
    all_goals
      obtain ⟨⟨z, d⟩, b, enabled, first, _, ⟨within, le⟩, content⟩ := hσ.safe has
      replace within := within.trans sub
      replace enabled := path _ enabled within
    · match a, b, content with
      | _, none, _ => exact ⟨d, none, enabled, ⟨events_none, z, within, .inl first⟩, above_none event le⟩
      | some _, some (.inr v), content =>
        exact ⟨d, some v, enabled, ⟨events_some.2 (hσ.events first _ rfl), z, within, .inl first⟩, event, le, content⟩
    · refine ⟨d, none, enabled, ⟨events_none, z, within, ?_⟩, above_none event le⟩
      match b, content with
      | none, _ => exact .inl first
      | some (.inl late), content => exact .inr ⟨late, hx.of_failure fails content events_none, first⟩

/-- What an algorithm gains from the failures of `y`, it gains by asking one of them. -/
theorem Events.IsState.fun_sequential {y z : A.Events} (hy : y.IsState) (hz : z.IsState) (below : y.StablyBelow z)
    (has : «fun» σ y c a) :
    «fun» σ z c a ∨ ∃ (x : A.TotalState) (asked : A.Cell), x.val.Subset z ∧ y asked none ∧ σ (x, c) (some (.inl asked)) := by
  have path : ∀ cell, σ.Enables cell → cell.1.val.Subset y → B.cellLe cell.2 c → cell.1.val.Subset z ∨
      ∃ (x : A.TotalState) (asked : A.Cell), x.val.Subset z ∧ y asked none ∧ σ (x, c) (some (.inl asked)) := by
    have law := lawA.arrow lawB
    refine Enables.transfinite (fun _ h _ _ => .inl (h.1 ▸ fun _ _ => False.elim))
      (fun ⟨x, d⟩ ⟨w, e⟩ ⟨v, has, k⟩ ih sub le => ?step) fun X cell _ limit ih sub le => ?limit
    case limit =>
      refine Classical.or_iff_not_imp_right.2 fun silent => (limit.argument law).trans fun _ _ ⟨d, member, has⟩ => ?_
      have earlier := limit.upper law member
      exact (ih d member (earlier.1.trans sub) (lawB.cells.trans earlier.2 le)).resolve_right silent _ _ has
    have earlier := (law.enables k).2.1
    have le := lawB.cells.trans earlier.2 le
    refine (ih (earlier.1.trans sub) le).elim (fun within => ?_) .inr
    match v, k with
    | .inr _, ⟨same, _⟩ => exact .inl (same ▸ within)
    | .inl asked, ⟨enabled, _, _, V, more⟩ =>
      by_cases fails : y asked none
      · exact .inr ⟨x, asked, within, fails, hσ.asks has (.refl _) le (lawA.cells.refl _) enabled⟩
      · rw [more] at sub ⊢
        exact .inl fun _ _ m => m.elim (within _ _) fun ⟨v, m, event, up⟩ => hz.upwards
          ((below.2 _ _ (sub _ _ (.inr ⟨v, m, event, lawA.above_self (events_some.2 event)⟩))).resolve_right fails) _ _ up
  obtain ⟨event, x, sub, has | ⟨asked, fails, has⟩⟩ := has
  all_goals
    obtain ⟨⟨w, d⟩, b, enabled, first, _, ⟨within, le⟩, content⟩ := hσ.safe has
    refine (path _ enabled (within.trans sub) le).elim (fun within => ?_) .inr
  · exact .inl ⟨event, w, within, .inl (hσ.upwards first _ _ ⟨events_given.2 event, ⟨.refl _, le⟩, content⟩)⟩
  · match b, content with
    | none, _ => exact .inl ⟨event, w, within, .inl (hσ.given (a := none) first (.refl _) (above_none event le))⟩
    | some (.inl late), content =>
      exact .inr ⟨w, late, within, hy.of_failure fails content events_none,
        hσ.asks first (.refl _) le (lawA.cells.refl _) (hσ.enables_asked first)⟩

theorem Events.IsState.fun_stablyBelow {y z : A.Events} (hy : y.IsState) (hz : z.IsState) (below : y.StablyBelow z) :
    («fun» σ y).StablyBelow («fun» σ z) :=
  ⟨fun_mono (.refl _) below.1, fun _ _ has => (hσ.fun_sequential lawA lawB hy hz below has).imp_right
    fun ⟨x, asked, sub, fails, has⟩ => ⟨events_none, x, sub.trans below.1, .inr ⟨asked, fails, has⟩⟩⟩

omit lawA in
theorem Events.IsState.fun_total : «fun» σ x.val c a ↔ σ (x, c) (a.map .inr) :=
  ⟨fun ⟨event, _, sub, h⟩ => h.elim (hσ.given · sub (lawB.above_self event))
      fun ⟨_, fails, _⟩ => (x.property.2 _ fails).elim,
    fun has => ⟨events_given.1 (hσ.events has), x, .refl _, .inl has⟩⟩

theorem Events.IsState.fun_failing {asked} (enabled : x.val.Enables asked) :
    «fun» σ (x.val.add asked none) c none ↔ σ (x, c) (some (.inl asked)) := by
  refine ⟨fun has => ?_, fun has =>
    ⟨events_none, x, subset_add, .inr ⟨asked, .inr (lawA.above_self events_none), has⟩⟩⟩
  have hx := x.property.1
  rcases hσ.fun_sequential lawA lawB (hx.add lawA enabled events_none) hx add_stablyBelow has with
    has | ⟨y, late, sub, fails, has⟩
  · exact hσ.of_failure ((hσ.fun_total lawB).1 has) ⟨.refl _, lawB.cells.refl _⟩ (events_some.2 enabled)
  · exact hσ.asks has sub (lawB.cells.refl _) (fails.resolve_left (x.property.2 _)).2.1 enabled

end Certify.Ocds
