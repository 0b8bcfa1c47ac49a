import Certify.Events.Chains

/-! # Calls lift a sequence from an argument to the function, and sequences end in events -/

noncomputable section

namespace Certify

open Ocds Ocds.Events Ty

variable {T A : Ty} {K : Asked} {f : T.biorder} {x : T.arguments} {length inner : Length}

/-- After a sequence of this length, `f` fails at a cell below `x`. -/
def FailsAfter (f : T.biorder) (x : T.arguments) (length : Length) : Prop :=
  ∃ c S, (T.strat f).Plays length c S ∧ T.point c ⊑ x ∧ T.run f (T.point c)

/-- After a sequence of this length, `f` asks a cell that `x` fills with •. -/
def AsksAfter (f : T.biorder) (x : T.arguments) (length : Length) : Prop :=
  ∃ c S v, (T.strat f).Plays length c S ∧ T.point c ⊑ x ∧ T.strat f c (some v) ∧ ¬ S c (some v) ∧
    ∀ g, T.strat g c (some v) → T.run g x

/-- The event is in `σ`, with a proof of this length. -/
def Ocds.Events.ProvesAt {A : Ocds} (σ : A.Events) (length : Length) (c : A.Cell) (a : Option A.Value) : Prop :=
  σ c a ∧ ∃ d b, σ.EnablesAt length d ∧ σ d b ∧ A.above d b c a

variable (h : T.isProper)
include h

theorem FailsAfter.proves (fails : FailsAfter f x length) (cell : T.IsCell x) :
    (T.strat f).ProvesAt length (T.cell x) none :=
  let ⟨c, _, plays, le, fails⟩ := fails
  ⟨(strat_none h).2 (cell.point.symm ▸ run_mono le fails), c, none, plays.enablesAt, (strat_none h).2 fails,
    above_none events_none ((cellLe_iff h).2 (cell.point.symm ▸ le))⟩

theorem Slot.proves (s : Slot T A) {a c S} (plays : (T.strat f).Plays length (T.cell a) S) (cell : T.IsCell x) (le : a ⊑ x)
    (asks : T.strat f (T.cell a) (some (s.ask x c))) : (T.strat f).ProvesAt length (T.cell x) (some (s.ask x c)) := by
  have early := (cell.below h le).point
  have enabled := ((s.strat_ask h (f := f) (e := T.cell a) (c := c)).1 (by rwa [early, s.ask_eq le])).1
  have event := (s.strat_ask h (f := T.always True) (e := T.cell x) (c := c)).2
  rw [early] at enabled
  rw [cell.point, run_always h, strat_always h] at event
  have up : T.ocds.above (T.cell a) (some (s.ask x c)) (T.cell x) (some (s.ask x c)) :=
    ⟨(event ⟨enabled.mono ((strat_isIsomorphism s.proper).extensional.1 (s.get_mono le)), trivial⟩).1,
      (cellLe_iff h).2 (by rwa [early, cell.point]), T.ocds_lawful.values.refl _⟩
  exact ⟨((strat_isIsomorphism h).state f).upwards asks _ _ up, _, _, plays.enablesAt, asks, up⟩

namespace Chain

variable (chain : Chain f x length K)
include chain

theorem fails (fails : T.run f (T.cut K x)) : FailsAfter f x length :=
  have same := (chain.isCell h).point
  chain.plays.elim fun S k => ⟨_, S, k.1, same.symm ▸ cut_le h, same.symm ▸ fails⟩

variable (s : Slot T A) {ns : List Nat} (counted : ns.length = A.numeralCount)
  (asks : T.run f (s.set (T.cut K x) (A.failing ns (s.get (T.cut K x)))))
include counted asks

theorem asksFailure (fails : A.run (s.get x) (A.uniform ns False)) : AsksAfter f x length := by
  obtain ⟨S, plays, covers⟩ := chain.plays
  have cell := chain.isCell h
  have le : T.point (T.cell (T.cut K x)) ⊑ x := cell.point.symm ▸ cut_le h
  refine ⟨_, S, _, plays, le, (s.strat_start h cell counted).2 asks, fun has => ?_, fun g has => ?_⟩
  · have asked := covers _ _ has
    rw [s.question_ask, point_start s.proper, numerals_uniform counted] at asked
    exact (s.answers.1 (chain.answered _ _ asked)).2 fails
  · exact s.run_of_asks h (c := A.start ns) (cell.point.symm ▸ has) le (by rwa [point_start s.proper])

theorem provesAsk (cell : T.IsCell x) : (T.strat f).ProvesAt length (T.cell x) (some (s.ask x (A.start ns))) :=
  chain.plays.elim fun _ k => s.proves h k.1 cell (cut_le h)
    (s.ask_eq (cut_le h) ▸ (s.strat_start h (chain.isCell h) counted).2 asks)

end Chain

/-- After the chain, `f` fails if the argument fails at `b`. -/
structure Calls (f : T.biorder) (x : T.arguments) (length : Length) (K : Asked) (s : Slot T A) (b : A.arguments) : Prop where
  chain : Chain f x length K
  notFlat : ¬ A.isFlat
  run : ∀ y, A.run y b → T.run f (s.set (T.cut K x) y)

/-- The arguments with the state `S` in the slot. -/
def Slot.put (s : Slot T A) (a : T.arguments) (S : A.ocds.Events) : T.arguments := s.set a (A.element S)

namespace Calls

variable {s : Slot T A} {b : A.arguments} {S : A.ocds.Events} {c d : A.ocds.Cell} (calls : Calls f x length K s b)
include calls

theorem isCell (state : S.IsState) (total : S.Total) : T.IsCell (s.put (T.cut K x) S) :=
  s.isCell_set h (calls.chain.isCell h) ((strat_element s.proper state).symm ▸ total)

theorem asks (trace : (A.strat (s.get x)).Trace S c) (le : A.point c ⊑ b) :
    T.strat f (T.cell (s.put (T.cut K x) S)) (some (s.ask x c)) := by
  have own := s.proper
  have := (s.strat_ask h (f := f) (e := T.cell (s.put (T.cut K x) S)) (c := c)).2
  rw [(calls.isCell h trace.state trace.total).point] at this
  simp only [Slot.put, s.ask_set, s.ask_eq (cut_le h), s.get_set, s.set_set, strat_element own trace.state] at this
  refine this ⟨trace.enables, calls.run _ (run_mono le ((strat_none own).1 ?_))⟩
  rw [strat_element own (trace.state.add A.ocds_lawful trace.enables events_none)]
  exact .inr (A.ocds_lawful.above_self events_none)

theorem enables {v} (trace : (A.strat (s.get x)).Trace S c) (has : A.strat (s.get x) c (some v)) (lacks : ¬ S c (some v)) :
    T.ocds.enables (T.cell (s.put (T.cut K x) S)) (s.ask x c) (T.cell (s.put (T.cut K x) (S.add c (some v)))) := by
  have own := s.proper
  have event := ((strat_isIsomorphism own).state _).events has
  have more := trace.state.add A.ocds_lawful trace.enables event
  have := @s.enables_ask _ _ (A.element (S.add c (some v))) c h (T.cell (s.put (T.cut K x) S))
    (T.cell (s.put (T.cut K x) (S.add c (some v)))) (· = v)
  rw [(calls.isCell h trace.state trace.total).point,
    (calls.isCell h more fun e has => has.elim (trace.total e) (·.2.2)).point] at this
  simp only [Slot.put, s.ask_set, s.ask_eq (cut_le h), s.get_set, s.set_set, strat_element own trace.state,
    strat_element own more] at this
  refine this trivial trace.enables (fun same => lacks ?_) (Events.ext fun _ _ => or_congr_right
    ⟨fun up => ⟨v, rfl, event v rfl, up⟩, fun ⟨_, same, _, up⟩ => same ▸ up⟩)
  rw [← strat_element own trace.state, ← same, strat_element own more]
  exact .inr (A.ocds_lawful.above_self event)

/-- The lifted sequence has asked only cells before `c`. -/
def Before (s : Slot T A) (x : T.arguments) (R : T.ocds.Events) (c : A.ocds.Cell) : Prop :=
  ∀ e d, A.ocds.cellLe c d → ¬ R e (some (s.ask x d))

theorem step {v R} (trace : (A.strat (s.get x)).Trace S c) (fresh : (A.strat (s.get x)).Fresh S c v d)
    (le : A.point c ⊑ b) (before : Before s x R c) :
    (T.strat f).Fresh R (T.cell (s.put (T.cut K x) S)) (s.ask x c) (T.cell (s.put (T.cut K x) (S.add c (some v)))) ∧
    Before s x (R.add (T.cell (s.put (T.cut K x) S)) (some (s.ask x c))) d :=
  have law := A.ocds_lawful
  have step : (A.strat (s.get x)).Step c d := ⟨v, fresh.has, fresh.enables⟩
  ⟨⟨calls.asks h trace le, calls.enables h trace fresh.has fresh.lacks, before _ c (law.cells.refl c)⟩,
    fun e _ later has => has.elim (before e _ (law.cells.trans (step.le law) later))
      fun up => step.not_ge law (law.cells.trans later (s.valueLe_ask.1 up.2.2))⟩

theorem lift (plays : (A.strat (s.get x)).Plays inner c S) (le : A.point c ⊑ b) :
    ∃ R, (T.strat f).Plays (length.add inner) (T.cell (s.put (T.cut K x) S)) R ∧ Before s x R c := by
  have own := s.proper
  have law := A.ocds_lawful
  have state := (strat_isIsomorphism own).state (s.get x)
  have earlier {c d} (k : A.ocds.cellLe c d) (le : A.point d ⊑ b) := arguments_trans ((cellLe_iff own).1 k) le
  induction plays with
  | initial =>
    obtain ⟨R, plays, covers⟩ := calls.chain.plays
    have unasked (ns) : ¬ K s.index ns := fun asked => calls.notFlat (s.answers.1 (calls.chain.answered _ _ asked)).1
    have empty : A.strat (s.get (T.cut K x)) = .empty := Events.ext fun _ _ => by
      rw [s.get_cut, strat_restrict own]; exact iff_of_false (unasked _ ·.1) id
    refine ⟨R, by rwa [Slot.put, ← empty, element_strat own, s.set_get], fun e d _ has => ?_⟩
    exact unasked _ (by simpa only [s.question_ask] using covers _ _ has)
  | step plays fresh ih =>
    have le := earlier (law.enables fresh.enables).2.1 le
    obtain ⟨R, lifted, before⟩ := ih le
    have next := calls.step h (plays.trace law state) fresh le before
    exact ⟨_, Length.add_next .. ▸ lifted.step next.1, next.2⟩
  | @limit _ S d cell value plays fresh limit ih =>
    have below (i) := limit.upper law ⟨i, rfl⟩
    obtain ⟨R, lifted, start⟩ := ih (earlier (below 0) le)
    have along := (plays.trace law state).along law state fresh
    have last := (plays.limit cell value fresh limit).trace law state
    have next (i R) := calls.step h (R := R) (along i) (fresh i) (earlier (below i) le)
    let cells (i) := T.cell (s.put (T.cut K x) (S.extended cell value i))
    have before (i) : Before s x (R.extended cells (s.ask x <| cell ·) i) (cell i) := by
      induction i with
      | zero => exact start
      | succ i ih => exact (next i _ ih).2
    refine ⟨_, Length.add_limit .. ▸ Plays.limit cells (s.ask x <| cell ·) lifted (fun i => (next i _ (before i)).1)
      (isLimit_cell h (fun i => calls.isCell h (along i).state (along i).total) (calls.isCell h last.state last.total) fun u => ?_),
      fun e _ later ⟨i, _, has⟩ => before i e _ (law.cells.trans (below i) later) has⟩
    have split {y} (le : s.set (T.cut K x) y ⊑ u) : y ⊑ s.get u := s.get_set (a := T.cut K x) (y := y) ▸ s.get_mono le
    have swap {y z} (le : s.set (T.cut K x) y ⊑ u) (own : z ⊑ s.get u) : s.set (T.cut K x) z ⊑ u :=
      s.set_set (a := T.cut K x) (y := y) ▸ s.set_le le own
    exact ⟨fun le i => swap le ((element_le own (along i).state).2 fun _ _ has =>
        (element_le own last.state).1 (split le) _ _ ⟨i, trivial, has⟩),
      fun le => swap (le 0) ((element_le own last.state).2 fun _ _ ⟨i, _, has⟩ =>
        (element_le own (along i).state).1 (split (le i)) _ _ has)⟩

omit calls in
theorem put_le (state : S.IsState) (within : S.Subset (A.strat (s.get x))) : s.put (T.cut K x) S ⊑ x :=
  s.set_le (cut_le h) ((element_le s.proper state).2 within)

/-- Where the argument fails, the function asks it. -/
theorem asksAfter (fails : FailsAfter (s.get x) b inner) : AsksAfter f x (length.add inner) := by
  obtain ⟨c, S, plays, le, fails⟩ := fails
  obtain ⟨R, lifted, before⟩ := calls.lift h plays le
  have trace := plays.trace A.ocds_lawful ((strat_isIsomorphism s.proper).state _)
  have below : T.point (T.cell (s.put (T.cut K x) S)) ⊑ x :=
    (calls.isCell h trace.state trace.total).point.symm ▸ put_le h trace.state trace.within
  exact ⟨_, R, _, lifted, below, calls.asks h trace le, before _ c (A.ocds_lawful.cells.refl c),
    fun _ has => s.run_of_asks h (by rwa [s.ask_eq below]) below fails⟩

/-- Where the argument asks a cell that holds •, the function fails, one event later. -/
theorem failsAfter (asks : AsksAfter (s.get x) b inner) : FailsAfter f x (length.add inner).next := by
  obtain ⟨c, S, v, plays, le, has, lacks, fails⟩ := asks
  obtain ⟨R, lifted, before⟩ := calls.lift h plays le
  have law := A.ocds_lawful
  have state := (strat_isIsomorphism s.proper).state (s.get x)
  have trace := plays.trace law state
  have more := trace.state.add law trace.enables (state.events has)
  refine ⟨_, _, lifted.step ⟨calls.asks h trace le, calls.enables h trace has lacks, before _ c (law.cells.refl c)⟩, ?_⟩
  rw [(calls.isCell h more fun e has => has.elim (trace.total e) (·.2.2)).point]
  exact ⟨put_le h more (state.add_subset trace.within has),
    calls.run _ (fails _ ((strat_element s.proper more).symm ▸ .inr (law.above_self (state.events has))))⟩

/-- The function asks the cell at which a sequence of its argument ends. -/
theorem provesAsk (plays : (A.strat (s.get x)).Plays inner c S) (le : A.point c ⊑ b) (cell : T.IsCell x) :
    (T.strat f).ProvesAt (length.add inner) (T.cell x) (some (s.ask x c)) :=
  have trace := plays.trace A.ocds_lawful ((strat_isIsomorphism s.proper).state _)
  (calls.lift h plays le).elim fun _ k => s.proves h k.1 cell (put_le h trace.state trace.within) (calls.asks h trace le)

end Calls

/-- A cell is not enabled if it holds an answer that `f` never asks for on the way. -/
theorem Slot.not_enabled (s : Slot T A) {c : T.ocds.Cell} {ns : List Nat} (counted : ns.length = A.numeralCount)
    (fills : A.run (s.get (T.point c)) (A.uniform ns True))
    (survives : ¬ T.run f (s.set (T.point c) (A.failing ns (s.get (T.point c))))) : ¬ (T.strat f).Enables c := by
  have own := s.proper
  have law := T.ocds_lawful
  have iso := strat_isIsomorphism own
  let y := A.restrict (· ≠ ns) (s.get (T.point c))
  have less : y ⊑ s.get (T.point c) := (le_iff_run own).2 fun _ k => ((run_restrict own).1 k).2
  have cell : T.IsCell (s.set (T.point c) y) := IsCell.below h ⟨c, rfl⟩ (s.set_le (arguments_refl _) less)
  suffices ∀ e, (T.strat f).Enables e → T.ocds.cellLe e c → s.get (T.point e) ⊑ y from fun enabled =>
    ((run_restrict own).1 ((le_iff_run own).1 (this c enabled (law.cells.refl c)) _ fills)).1 (numerals_uniform counted)
  refine Enables.transfinite (fun e initial _ => iso.extensional.2 (s.of_initial h initial ▸ fun _ _ => False.elim))
    (fun e g step ih le => ?_) fun X e _ limit ih le => ?_
  · have early := law.cells.trans (step.le law) le
    obtain ⟨v, has, k⟩ := step
    rcases s.of_enables h k with same | ⟨d, V, rfl, more⟩
    · exact same ▸ ih early
    refine iso.extensional.2 fun e a new => ?_
    have within := iso.extensional.1 (s.get_mono ((cellLe_iff h).1 le)) e a new
    rcases more ▸ new with old | ⟨_, _, _, up⟩
    · exact iso.extensional.1 (ih early) e a old
    refine (strat_restrict own).2 ⟨fun same => survives (s.run_of_asks h has
      (arguments_trans ((cellLe_iff h).1 early) (s.le_set ?_)) ?_), within⟩
    · exact iso.extensional.2 (strat_failing own counted ▸ subset_add)
    · rw [s.get_set, failing, run_patched own, if_pos ((numerals_eq ((cellLe_iff own).1 up.2.1)).trans same)]
      exact (run_always own).2 trivial
  · have := (cellLe_iff h).1 ((limit (T.cell (s.set (T.point c) y))).2 fun g member => (cellLe_iff h).2 ?_)
    · simpa only [cell.point, s.get_set] using s.get_mono this
    have early := law.cells.trans (limit.upper law member) le
    simpa only [cell.point, s.set_get] using s.set_mono ((cellLe_iff h).1 early) (ih g member early)

end Certify
