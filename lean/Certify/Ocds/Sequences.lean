import Certify.Ocds

/-! # Ordinal sequences of events, without ordinals -/

namespace Certify.Ocds

variable {A B : Ocds} {x y : A.Events} {c d e : A.Cell} {S X : A.Cell → Prop}

theorem IsLimit.upper (law : A.Lawful) (limit : A.IsLimit X d) (member : X c) : A.cellLe c d :=
  (limit d).1 (law.cells.refl d) c member

theorem IsLimit.greatest (law : A.Lawful) (member : X d) (upper : ∀ c, X c → A.cellLe c d) : A.IsLimit X d :=
  fun _ => ⟨fun le c h => law.cells.trans (upper c h) le, fun h => h d member⟩

theorem IsLimit.unique (law : A.Lawful) (h : A.IsLimit X c) (k : A.IsLimit X d) : c = d :=
  law.cells.antisymm ((h d).2 fun _ => k.upper law) ((k c).2 fun _ => h.upper law)

namespace Events

theorem Step.le (law : A.Lawful) (step : x.Step c d) : A.cellLe c d := step.elim fun _ k => (law.enables k.2).2.1

theorem Step.not_ge (law : A.Lawful) (step : x.Step c d) : ¬ A.cellLe d c := fun le =>
  step.elim fun _ k => (law.enables k.2).2.2 (law.cells.antisymm (step.le law) le)

theorem Step.mono (step : x.Step c d) (sub : x.Subset y) : y.Step c d := step.imp fun _ k => ⟨sub _ _ k.1, k.2⟩

theorem Enables.initial (h : A.initial c) : x.Enables c := ⟨_, .initial h⟩

theorem Enables.step {v} (h : x.Enables c) (has : x c (some v)) (k : A.enables c v d) : x.Enables d :=
  h.elim fun _ h => ⟨_, .step h ⟨v, has, k⟩⟩

theorem Enables.mono (h : x.Enables c) (sub : x.Subset y) : y.Enables c := by
  refine h.imp fun _ leads => ?_
  clear h
  induction leads with
  | initial h => exact .initial h
  | step _ k ih => exact .step ih (k.mono sub)
  | limit inhabited linear _ limit ih => exact .limit inhabited linear ih limit

theorem EnablesIn.enables {k} (h : x.EnablesIn k c) : x.Enables c := by
  induction h with
  | initial h => exact .initial h
  | step _ has k ih => exact ih.step has k

theorem Enables.transfinite {P : A.Cell → Prop} (initial : ∀ c, A.initial c → P c)
    (step : ∀ c d, x.Step c d → P c → P d)
    (limit : ∀ X d, (∃ c, X c) → A.IsLimit X d → (∀ c, X c → P c) → P d) : ∀ c, x.Enables c → P c := by
  rintro c ⟨_, leads⟩
  induction leads with
  | initial h => exact initial _ h
  | step _ k ih => exact step _ _ k ih
  | limit inhabited _ _ h ih => exact limit _ _ inhabited h ih

theorem Leads.congr (leads : x.Leads S c) (same : ∀ e, S e ↔ X e) : x.Leads X c :=
  (funext fun e => propext (same e) : S = X) ▸ leads

/-- What the cells of a sequence to `d` have in common. -/
structure Path (x : A.Events) (S : A.Cell → Prop) (d : A.Cell) : Prop where
  start : ∃ c, S c ∧ A.initial c
  below : ∀ c, S c → A.cellLe c d
  next : ∀ c, S c → c = d ∨ ∃ e, S e ∧ x.Step c e
  closed : ∀ X : A.Cell → Prop, (∃ c, X c) → (∀ c, X c → S c) → ∃ s, S s ∧ A.IsLimit X s

theorem Leads.path (law : A.Lawful) (leads : x.Leads S d) : x.Path S d := by
  have refl := law.cells.refl
  induction leads with
  | @initial c h =>
    exact ⟨⟨c, rfl, h⟩, fun _ same => same ▸ refl _, fun _ => .inl, fun X ⟨e, member⟩ within =>
      ⟨c, rfl, .greatest law (within e member ▸ member) fun e h => within e h ▸ refl _⟩⟩
  | @step cells c d _ k ih =>
    have below (e) (h : cells e ∨ e = d) : A.cellLe e d :=
      h.elim (fun h => law.cells.trans (ih.below e h) (k.le law)) (· ▸ refl d)
    refine ⟨ih.start.imp fun _ => .imp_left .inl, below, fun e h => h.symm.imp_right fun h => ?_, fun X inhabited within => ?_⟩
    · exact (ih.next e h).elim (fun same => ⟨d, .inr rfl, same ▸ k⟩) (·.imp fun _ => .imp_left .inl)
    by_cases last : X d
    · exact ⟨d, .inr rfl, .greatest law last fun e h => below e (within e h)⟩
    · exact (ih.closed X inhabited fun e h => (within e h).resolve_right fun same => last (same ▸ h)).imp
        fun _ => .imp_left .inl
  | @limit cells d inhabited linear _ limit ih =>
    have below (e) (h : cells e ∨ e = d) : A.cellLe e d := h.elim (limit.upper law) (· ▸ refl d)
    refine ⟨inhabited.elim fun c h => (ih c h).start.imp fun _ => .imp_left (.inl ·.1), below,
      fun e h => Classical.or_iff_not_imp_left.2 fun differs => Classical.byContradiction fun stuck => ?_,
      fun X some within => ?_⟩
    · refine differs (law.cells.antisymm (below e h) ((limit e).2 fun c member => ?_))
      have own := h.resolve_right differs
      refine (linear c e member own).elim id fun le => ((ih c member).next e ⟨own, le⟩).elim (· ▸ refl _) ?_
      exact fun ⟨next, h, k⟩ => (stuck ⟨next, .inl h.1, k⟩).elim
    by_cases bounded : ∃ b, cells b ∧ ∀ c, X c → cells c ∧ A.cellLe c b
    · obtain ⟨b, member, bound⟩ := bounded
      exact ((ih b member).closed X some bound).imp fun _ => .imp_left (.inl ·.1)
    refine ⟨d, .inr rfl, fun u => ⟨fun le c h => law.cells.trans (below c (within c h)) le, fun upper => (limit u).2
      fun b member => Classical.byContradiction fun over => bounded ⟨b, member, fun c h => ?_⟩⟩⟩
    have late (le : A.cellLe b c) : False := over (law.cells.trans le (upper c h))
    have own := (within c h).resolve_right fun same => late (same ▸ limit.upper law member)
    exact ⟨own, (linear c b own member).resolve_right late⟩

theorem Leads.linear (law : A.Lawful) (leads : x.Leads S d) : A.Linear S := by
  have below := (leads.path law).below
  have last {cells : A.Cell → Prop} {d} (linear : A.Linear cells) (below : ∀ c, cells c ∨ c = d → A.cellLe c d) :
      A.Linear fun e => cells e ∨ e = d := fun c e h k =>
    h.elim (fun own => k.elim (linear c e own) fun same => .inl (same ▸ below c h)) fun same => .inr (same ▸ below e k)
  induction leads with
  | initial => exact fun c e h k => .inl (k ▸ below c h)
  | step leads _ ih => exact last (ih (leads.path law).below) below
  | limit _ linear => exact last linear below

/-- The start of a sequence is one. -/
theorem Leads.segment (law : A.Lawful) (leads : x.Leads S d) (member : S c) : x.Leads (fun e => S e ∧ A.cellLe e c) c := by
  have whole {S d} (leads : x.Leads S d) : x.Leads (fun e => S e ∧ A.cellLe e d) d :=
    leads.congr fun e => ⟨fun h => ⟨h, (leads.path law).below e h⟩, And.left⟩
  induction leads with
  | initial h => cases member; exact whole (.initial h)
  | step leads k ih =>
    rcases member with member | rfl
    · exact (ih member).congr fun e => and_congr_left fun le => ⟨.inl, (·.resolve_right fun same =>
        k.not_ge law (same ▸ law.cells.trans le ((leads.path law).below c member)))⟩
    · exact whole (leads.step k)
  | limit inhabited linear all limit =>
    rcases member with member | rfl
    · exact (all c member).congr fun e => and_congr_left fun le => ⟨.inl, (·.elim id fun same =>
        law.cells.antisymm (same ▸ limit.upper law member) le ▸ member)⟩
    · exact whole (.limit inhabited linear all limit)

end Events

/-! ## Longest sequences, by the argument of Bourbaki and Witt -/

/-- The transfinite iterates of `next`. -/
inductive Tower (A : Ocds) (start : A.Cell) (next : A.Cell → A.Cell) : A.Cell → Prop
  | start : Tower A start next start
  | next {c} : Tower A start next c → Tower A start next (next c)
  | limit {X d} : (∃ c, X c) → A.IsLimit X d → (∀ c, X c → Tower A start next c) → Tower A start next d

namespace Tower

variable {start : A.Cell} {next : A.Cell → A.Cell} (law : A.Lawful) (rises : ∀ c, A.cellLe c (next c))
include law rises

theorem start_le (h : Tower A start next c) : A.cellLe start c := by
  induction h with
  | start => exact law.cells.refl _
  | next _ ih => exact law.cells.trans ih (rises _)
  | limit inhabited limit _ ih => exact inhabited.elim fun c h => law.cells.trans (ih c h) (limit.upper law h)

theorem split_of_extreme (hc : Tower A start next c)
    (extreme : ∀ e, Tower A start next e → A.cellLe e c → e = c ∨ A.cellLe (next e) c) (he : Tower A start next e) :
    A.cellLe e c ∨ A.cellLe (next c) e := by
  induction he with
  | start => exact .inl (hc.start_le law rises)
  | next he ih =>
    exact ih.elim (fun le => (extreme _ he le).symm.imp_right (by rintro rfl; exact law.cells.refl _))
      (.inr <| law.cells.trans · (rises _))
  | limit _ limit _ ih =>
    exact Classical.or_iff_not_imp_right.2 fun early => (limit c).2 fun e h =>
      (ih e h).resolve_right fun le => early (law.cells.trans le (limit.upper law h))

theorem extreme (hc : Tower A start next c) : ∀ e, Tower A start next e → A.cellLe e c → e = c ∨ A.cellLe (next e) c := by
  induction hc <;> intro e he le
  case start => exact .inl (law.cells.antisymm le (he.start_le law rises))
  case next c hc ih =>
    refine (split_of_extreme law rises hc ih he).symm.imp (law.cells.antisymm le) fun le => ?_
    exact (ih e he le).elim (· ▸ law.cells.refl _) (law.cells.trans · (rises _))
  case limit X d _ limit all ih =>
    refine Classical.or_iff_not_imp_right.2 fun late => law.cells.antisymm le ((limit e).2 fun c h => ?_)
    refine (split_of_extreme law rises (all c h) (ih c h) he).elim (fun le => ?_) (law.cells.trans (rises c))
    exact (ih c h e he le).elim (· ▸ law.cells.refl _) fun le => (late (law.cells.trans le (limit.upper law h))).elim

/-- Nothing in a tower lies between a cell and the next. -/
theorem split (hc : Tower A start next c) (he : Tower A start next e) : A.cellLe e c ∨ A.cellLe (next c) e :=
  split_of_extreme law rises hc (hc.extreme law rises) he

theorem leads (initial : A.initial start) (steps : ∀ c, next c = c ∨ x.Step c (next c)) (h : Tower A start next c) :
    x.Leads (fun e => Tower A start next e ∧ A.cellLe e c) c := by
  have refl := law.cells.refl
  have linear : A.Linear (Tower A start next) := fun c d hc hd =>
    (hd.split law rises hc).imp_right (law.cells.trans (rises d))
  induction h with
  | start =>
    exact (Events.Leads.initial initial).congr fun e => ⟨fun same => same ▸ ⟨.start, refl _⟩,
      fun h => law.cells.antisymm h.2 (h.1.start_le law rises)⟩
  | @next c hc ih =>
    refine (steps c).elim (fun same => same.symm ▸ ih) fun step => (ih.step step).congr fun e => ⟨?_, fun h => ?_⟩
    · exact fun | .inl h => ⟨h.1, law.cells.trans h.2 (rises c)⟩ | .inr same => same.symm ▸ ⟨hc.next, refl _⟩
    · exact (hc.split law rises h.1).imp (⟨h.1, ·⟩) (law.cells.antisymm h.2)
  | @limit X d inhabited limit all ih =>
    refine (Events.Leads.limit (cells := fun e => ∃ c, X c ∧ Tower A start next e ∧ A.cellLe e c) (d := d)
      (inhabited.imp fun c h => ⟨c, h, all c h, refl c⟩) (fun _ _ ⟨_, _, h, _⟩ ⟨_, _, k, _⟩ => linear _ _ h k)
      (fun e ⟨c, member, own⟩ => ((ih c member).segment law own).congr fun _ =>
        ⟨fun h => ⟨⟨c, member, h.1⟩, h.2⟩, fun ⟨⟨_, _, h, _⟩, le⟩ => ⟨⟨h, law.cells.trans le own.2⟩, le⟩⟩)
      fun u => (limit u).trans ⟨fun upper _ ⟨c, h, _, le⟩ => law.cells.trans le (upper c h),
        fun upper c h => upper c ⟨c, h, all c h, refl c⟩⟩).congr fun e => ⟨?_, fun h => ?_⟩
    · exact fun
        | .inl ⟨_, member, h, le⟩ => ⟨h, law.cells.trans le (limit.upper law member)⟩
        | .inr same => same.symm ▸ ⟨.limit inhabited limit all, refl _⟩
    · exact Classical.or_iff_not_imp_left.2 fun late => law.cells.antisymm h.2 ((limit e).2 fun c member =>
        (linear c e (all c member) h.1).resolve_right fun le => late ⟨c, member, h.1, le⟩)

end Tower

/-- Within a set of cells that holds its limits, some sequence cannot go on. -/
theorem exists_longest (law : A.Lawful) (x : A.Events) (start : ∃ c, S c ∧ A.initial c)
    (closed : ∀ X : A.Cell → Prop, (∃ c, X c) → (∀ c, X c → S c) → ∃ s, S s ∧ A.IsLimit X s) :
    ∃ c, S c ∧ x.Enables c ∧ ∀ d, x.Step c d → ¬ S d := by
  obtain ⟨start, member, initial⟩ := start
  have choice (c) : ∃ d, x.Step c d ∧ S d ∨ d = c ∧ ∀ d, x.Step c d → ¬ S d :=
    (Classical.em (∃ d, x.Step c d ∧ S d)).elim (·.imp fun _ => .inl) fun h => ⟨c, .inr ⟨rfl, fun d k m => h ⟨d, k, m⟩⟩⟩
  obtain ⟨next, spec⟩ := Classical.axiomOfChoice choice
  have rises (c) : A.cellLe c (next c) := (spec c).elim (·.1.le law) fun h => h.1.symm ▸ law.cells.refl c
  have within (c) (h : Tower A start next c) : S c := by
    induction h with
    | start => exact member
    | next _ ih => exact (spec _).elim And.right fun h => h.1.symm ▸ ih
    | limit inhabited limit _ ih => exact (closed _ inhabited ih).elim fun _ h => h.2.unique law limit ▸ h.1
  obtain ⟨top, member, limit⟩ := closed _ ⟨_, .start⟩ within
  have tower : Tower A start next top := .limit ⟨_, .start⟩ limit fun _ => id
  exact ⟨top, member, ⟨_, tower.leads law rises initial fun c => (spec c).symm.imp And.left And.left⟩,
    ((spec top).resolve_left fun h => h.1.not_ge law (limit.upper law tower.next)).2⟩

namespace Events

/-- A sequence of `x` is one of `y`, up to an event that `y` lacks. -/
theorem Enables.follow (law : A.Lawful) (h : x.Enables d) (y : A.Events) :
    y.Enables d ∨ ∃ c v, y.Enables c ∧ x c (some v) ∧ ¬ y c (some v) ∧ A.cellLe c d := by
  obtain ⟨_, leads⟩ := h
  have path := leads.path law
  obtain ⟨c, member, enabled, stuck⟩ := exists_longest law y path.start path.closed
  exact (path.next c member).imp (fun same : c = d => same ▸ enabled) fun ⟨e, next, v, has, k⟩ =>
    ⟨c, v, enabled, has, fun h => stuck e ⟨v, h, k⟩ next, path.below c member⟩

/-- The image of a sequence is one, once its repetitions are dropped. -/
theorem Enables.map {y : B.Events} (lawA : A.Lawful) (lawB : B.Lawful) (h : x.Enables d) (g : A.Cell → B.Cell)
    (initial : ∀ c, A.cellLe c d → A.initial c → B.initial (g c))
    (step : ∀ c e, A.cellLe e d → x.Step c e → g c = g e ∨ y.Step (g c) (g e))
    (limit : ∀ X s, (∃ c, X c) → A.cellLe s d → A.IsLimit X s → B.IsLimit (fun e => ∃ c, X c ∧ g c = e) (g s)) :
    y.Enables (g d) := by
  obtain ⟨cells, leads⟩ := h
  have path := leads.path lawA
  have closed (Y : B.Cell → Prop) (inhabited : ∃ e, Y e) (within : ∀ e, Y e → ∃ c, cells c ∧ g c = e) :
      ∃ s, cells s ∧ A.IsLimit (fun c => cells c ∧ Y (g c)) s ∧ B.IsLimit Y (g s) := by
    have some : ∃ c, cells c ∧ Y (g c) := inhabited.elim fun e h => (within e h).elim fun c k => ⟨c, k.1, k.2 ▸ h⟩
    refine (path.closed _ some fun _ => And.left).imp fun s h => ⟨h.1, h.2, fun u => ?_⟩
    exact (limit _ s some (path.below s h.1) h.2 u).trans ⟨fun upper e h => upper e ((within e h).elim
      fun c k => ⟨c, ⟨k.1, k.2 ▸ h⟩, k.2⟩), fun upper _ ⟨_, h, same⟩ => same ▸ upper _ h.2⟩
  obtain ⟨e, member, enabled, stuck⟩ := exists_longest lawB y (S := fun e => ∃ c, cells c ∧ g c = e)
    (path.start.elim fun c h => ⟨_, ⟨c, h.1, rfl⟩, initial c (path.below c h.1) h.2⟩)
    fun Y inhabited within => (closed Y inhabited within).elim fun s h => ⟨_, ⟨s, h.1, rfl⟩, h.2.2⟩
  obtain ⟨s, own, latest, image⟩ := closed (· = e) ⟨e, rfl⟩ fun _ same => same ▸ member
  cases image.unique lawB (.greatest lawB (d := e) rfl fun _ same => same ▸ lawB.cells.refl _)
  refine (path.next s own).elim (· ▸ enabled) fun ⟨c, member, k⟩ => False.elim ?_
  exact (step s c (path.below c member) k).elim (fun same => k.not_ge lawA (latest.upper lawA ⟨member, same.symm⟩))
    (stuck _ · ⟨c, member, rfl⟩)

theorem rising (law : A.Lawful) {cell : Nat → A.Cell} (steps : ∀ i, x.Step (cell i) (cell (i + 1))) {i j} (le : i ≤ j) :
    A.cellLe (cell i) (cell j) := by
  induction le with
  | refl => exact law.cells.refl _
  | step _ ih => exact law.cells.trans ih ((steps _).le law)

theorem Enables.limit (law : A.Lawful) {cell : Nat → A.Cell} (start : x.Enables (cell 0))
    (steps : ∀ i, x.Step (cell i) (cell (i + 1))) (limit : A.IsLimit (∃ i, cell i = ·) d) : x.Enables d := by
  obtain ⟨early, leads⟩ := start
  have upto (j) : x.Leads (fun e => early e ∨ ∃ i, i < j ∧ cell (i + 1) = e) (cell j) := by
    induction j with
    | zero => exact leads.congr fun e => by simp
    | succ j ih =>
      exact (ih.step (steps j)).congr fun e => by simp [Nat.lt_succ_iff_lt_or_eq, or_and_right, exists_or, or_assoc, eq_comm]
  have below (c) (h : early c) (i) := law.cells.trans ((leads.path law).below c h) (rising law steps (Nat.zero_le i))
  let all (e) := early e ∨ ∃ i, cell (i + 1) = e
  have segment (c) (h : all c) : x.Leads (fun e => all e ∧ A.cellLe e c) c := by
    obtain ⟨j, member⟩ : ∃ j, early c ∨ ∃ i, i < j ∧ cell (i + 1) = c :=
      h.elim (⟨0, .inl ·⟩) fun ⟨i, same⟩ => ⟨i + 1, .inr ⟨i, Nat.lt_succ_self i, same⟩⟩
    refine ((upto j).segment law member).congr fun e => and_congr_left fun le => or_congr_right (exists_congr fun i =>
      and_iff_right_of_imp fun same => Nat.lt_of_not_le fun late => (steps i).not_ge law (same ▸ ?_))
    exact law.cells.trans le (law.cells.trans (((upto j).path law).below c member) (rising law steps late))
  refine ⟨_, .limit ⟨_, .inr ⟨0, rfl⟩⟩ ?_ segment fun u => (limit u).trans ⟨fun upper c h => ?_, ?_⟩⟩
  · rintro c e (h | ⟨i, rfl⟩) (k | ⟨j, rfl⟩)
    · exact leads.linear law c e h k
    · exact .inl (below c h _)
    · exact .inr (below e k _)
    · exact (Nat.le_total _ _).imp (rising law steps) (rising law steps)
  · exact h.elim (fun h => law.cells.trans (below c h 0) (upper _ ⟨0, rfl⟩)) fun ⟨_, same⟩ => upper c ⟨_, same⟩
  · rintro upper _ ⟨i, rfl⟩
    exact law.cells.trans ((steps i).le law) (upper _ (.inr ⟨i, rfl⟩))

theorem EnablesAt.enables (law : A.Lawful) {length} (h : x.EnablesAt length d) : x.Enables d := by
  induction h with
  | initial h => exact .initial h
  | step _ k ih => exact k.elim fun _ k => ih.step k.1 k.2
  | limit _ _ steps limit ih => exact ih.limit law steps limit

theorem EnablesAt.mono {length} (h : x.EnablesAt length d) (sub : x.Subset y) : y.EnablesAt length d := by
  induction h with
  | initial h => exact .initial h
  | step _ k ih => exact ih.step (k.mono sub)
  | limit cell _ steps limit ih => exact .limit cell ih (fun i => (steps i).mono sub) limit

end Events

end Certify.Ocds
