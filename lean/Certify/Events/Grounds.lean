import Certify.Events.Calls
import Certify.Events.Rounds

/-! # Grounds whose obligations are met decide an event -/

noncomputable section

namespace Certify.Symbolic

open Ty Ocds Ocds.Events

def fillCell (values : List Term) (cell : Cell) : Cell := cell.map (·.map (·.fill (valuation values)))

def fillEvent (values : List Term) : Event → Event
  | .fails cell => .fails (fillCell values cell)
  | .asks cell position asked => .asks (fillCell values cell) position (fillCell values asked)

variable [Definitions] {m : Testing} {values xs cs C : List Term} {H : List Ty} {T A : Ty} {t : Term} {f : T.biorder}
  {x : T.arguments} {cell asked : Cell}

theorem _root_.Certify.HasProof.hasEvent {event length} : HasProof m T t event length → HasEvent m T t event
  | ⟨c, a, names, has, _⟩ => ⟨c, a, names, has⟩

/-- `sum` is the number of steps as the rules add it up. -/
theorem _root_.Certify.HasProof.steps {event j k} (sum : Nat) (h : HasProof m T t event ⟨j, sum⟩) (same : sum = k) :
    HasProof m T t event ⟨j, k⟩ := same ▸ h

theorem namesCell_iff (proper : T.isProper) (tuple : Arguments m values T (cellTerms m T cell) x) {c} :
    T.NamesCell m (fillCell values cell) c ↔ T.point c = x := by
  induction T generalizing cell with
  | o => exact match cell, tuple with | [], _ => iff_of_true trivial rfl
  | N => cases proper
  | arrow A B _ ih =>
    obtain _ | ⟨first, rest⟩ := cell
    · exact tuple.elim
    have ih := @ih _ _ (proper_result proper) tuple.2
    have means := tuple.1
    cases A
    case N =>
      refine Iff.trans (and_congr ?_ ih) (Prod.ext_iff (x := (arrow N B).point c) (y := x)).symm
      cases first with
      | none => cases m <;> cases means.closed.1
      | some n => exact Option.some_inj.trans ((iff_of_eq (congrArg (· = c.1) means.value)).trans eq_comm)
    all_goals
      have own := proper_parameter proper
      have named : Ty.named m _ (first.map (·.fill (valuation values))) = Ty.strat _ x.1 := by
        cases first with
        | none => exact (strat_never own).symm.trans (congrArg _ ((Means.never own).unique means))
        | some t => exact congrArg (Ty.strat _) means.closed.2
      refine Iff.trans (and_congr ((iff_of_eq (congrArg _ named)).trans ?_) ih)
        (Prod.ext_iff (x := Ty.point (arrow _ B) c) (y := x)).symm
      exact ⟨fun same => (congrArg _ same).trans (element_strat own _),
        fun same => (strat_element own c.1.property.1).symm.trans (congrArg _ same)⟩

theorem namesValue_ask (s : Slot T A) {c} (names : A.NamesCell m asked c) : T.NamesValue m (s.index + 1) asked (s.ask x c) := by
  induction s with
  | @here A _ own => cases A <;> first | exact ⟨rfl, names⟩ | cases own
  | @there _ _ C _ ih => cases C <;> exact ⟨Nat.succ_lt_succ (Nat.succ_pos _), ih names⟩

theorem of_namesValue (s : Slot T A) {e v} (event : T.ocds.event e v) (names : T.NamesValue m (s.index + 1) asked v) :
    ∃ c, v = s.ask (T.point e) c ∧ A.NamesCell m asked c := by
  induction s with
  | @here A _ own =>
    cases A
    case N => cases own
    all_goals exact match v, names with
      | .inl c, names => ⟨c, rfl, names.2⟩
      | .inr _, names => absurd names.1 (Nat.lt_irrefl 1)
  | @there _ _ C _ ih =>
    cases C
    case N =>
      obtain ⟨v, rfl, own⟩ := event
      obtain ⟨c, rfl, cell⟩ := ih own names.2
      exact ⟨c, rfl, cell⟩
    all_goals exact match v, event, names with
      | .inl _, _, names => nomatch names.1
      | .inr _, own, names => (ih own names.2).imp fun _ => .imp_left (congrArg Sum.inr)

variable (wellTyped : WellTyped) (typings : Typings values H)

section

variable (proper : T.isProper) (function : Denotes m values T t f) (target : Arguments m values T xs x)
include typings proper function

theorem ending_sound (s : Slot T A) {a b} (cell : Arguments m values T C a) (asked : Arguments m values A cs b)
    (met : Met m values (ending m H T t s.index cs C)) :
    A.cell b = A.start (A.numerals b) ∧ T.run f (s.set a (A.failing (A.numerals b) (s.get a))) := by
  have _ := proper
  rw [ending, parameter_index] at met
  exact ⟨congrArg A.cell (A.arguments_isBiorder.extensional.antisymm
    (below_sound typings s.proper asked (asked.emptied s.proper) met.left) (uniform_bounds s.proper b).1),
    met.right.head _ (function.apply (cell.failing s asked.numerals (numerals_length b)))⟩

include wellTyped target

theorem call_sound {call : Call} {next} (s : Slot T A) (same : s.index = call.argument)
    (met : Met m values (call.obligations m H T t xs next)) :
    ∃ K b ts, Calls f x (chainLength values call.rounds) K s b ∧ Arguments m values A ts b ∧
      Met m values (next A (xs.getD s.index .div) ts) := by
  obtain ⟨K, chain, cell⟩ := chain_sound typings proper function target met.left
  have met := met.right
  rw [← same, parameter_index] at met
  split at met
  next ts reached =>
    have ⟨_, notFlat, accepted⟩ := met.checks
    obtain ⟨b, arguments⟩ := accepts_sound (m := m) typings accepted
    refine ⟨K, b, ts, ⟨chain, by simpa using notFlat, fun y => Implies.reach wellTyped typings ?_ reached arguments⟩, arguments, met.tail⟩
    exact ⟨T, f, _, .of_denotes typings function,
      Tuple.set s (cell.imp (Open.of_denotes typings)) (typings.length ▸ Open.unknown), id⟩
  next => cases met.head

end

theorem call_slot {call : Call} {next} (met : Met m values (call.obligations m H T t xs next)) :
    ∃ (A : Ty) (s : Slot T A), s.index = call.argument := by
  have met := met.right
  split at met
  · exact ⟨_, Slot.exists_index met.checks.1⟩
  · cases met.head

include wellTyped typings

theorem meets_sound {rounds last calls fails} (proper : T.isProper) (function : Denotes m values T t f)
    (target : Arguments m values T xs x) (met : Met m values (meets m H rounds last fails calls T t xs)) :
    cond fails (FailsAfter f x) (AsksAfter f x) (meetsLength values rounds fails calls) := by
  induction calls generalizing T t xs fails with
  | nil =>
    cases fails <;> obtain ⟨K, chain, cell⟩ := chain_sound typings proper function target met.left
    case true => exact chain.fails proper (met.right.head _ (function.apply cell))
    have met := met.right
    obtain _ | q := last
    · cases met.head
    have reads := Question.fits_sound (m := m) typings met.head
    generalize q.numerals.map _ = ns at reads
    obtain ⟨s, numerals, counted⟩ := reads
    exact chain.asksFailure proper s counted (met.tail.head _ (function.apply (cell.failing s numerals counted)))
      (met.tail.tail.head _ (target.fails s numerals))
  | cons call rest ih =>
    rw [meets] at met
    obtain ⟨A, s, same⟩ := call_slot met
    obtain ⟨K, b, ts, calls, arguments, met⟩ := call_sound wellTyped typings proper function target s same met
    have inner := ih s.proper (target.get s) arguments met
    cases fails
    · exact calls.asksAfter proper inner
    · exact calls.failsAfter proper inner

omit wellTyped typings in
/-- What the grounds show, from what it is for the event to be there, and to have a proof. -/
def Grounds.Gives (values : List Term) (fails : Bool) (present absent : Prop) (proved : Length → Prop) : Grounds → Prop
  | .point => present
  | .proof calls rounds _ => proved (meetsLength values rounds fails calls)
  | .survival _ | .unasked _ => absent

variable (proper : T.isProper) (function : Denotes m values T t f) (target : Arguments m values T xs x) {grounds : Grounds}

omit [Definitions] wellTyped typings in
theorem Grounds.Gives.imp {fails} {P Q N M : Prop} {R S : Length → Prop} (gives : grounds.Gives values fails P N R)
    (present : P → Q) (absent : N → M) (proved : ∀ length, R length → S length) : grounds.Gives values fails Q M S := by
  cases grounds <;> first | exact present gives | exact absent gives | exact proved _ gives

section

include proper function target

theorem failing_sound (met : Met m values (grounds.failing m H T t xs)) :
    grounds.Gives values true (T.IsCell x ∧ T.run f x) (¬ T.run f x) fun length =>
      T.IsCell x ∧ (T.strat f).ProvesAt length (T.cell x) none := by
  cases grounds with
  | point => exact ⟨total_sound proper target met.left, met.right.head _ (function.apply target)⟩
  | proof =>
    have cell := total_sound proper target met.left
    exact ⟨cell, FailsAfter.proves proper (meets_sound wellTyped typings proper function target met.right) cell⟩
  | survival => exact met.head _ (function.apply target)
  | unasked => cases met.head

theorem asking_sound (s : Slot T A) {b} (asked : Arguments m values A cs b)
    (met : Met m values (grounds.asking m H T t xs s.index cs)) :
    grounds.Gives values false (T.IsCell x ∧ A.IsCell b ∧ T.strat f (T.cell x) (some (s.ask x (A.cell b))))
      (∀ e c, T.point e = x → A.point c = b → ¬ T.strat f e (some (s.ask (T.point e) c)))
      fun length => T.IsCell x ∧ A.IsCell b ∧ (T.strat f).ProvesAt length (T.cell x) (some (s.ask x (A.cell b))) := by
  have own := s.proper
  unfold Grounds.asking at met
  rw [parameter_index] at met
  split at met
  next =>
    have cell := total_sound proper target met.left.left
    have ⟨same, fails⟩ := ending_sound typings proper function s target asked met.right
    exact ⟨cell, total_sound own asked met.left.right, same ▸ (s.strat_start proper cell (numerals_length b)).2 fails⟩
  next =>
    have cell := total_sound proper target met.left.left.left
    obtain ⟨K, chain, last⟩ := chain_sound typings proper function target met.left.right
    have ⟨same, fails⟩ := ending_sound typings proper function s last asked met.right
    exact ⟨cell, total_sound own asked met.left.left.right, same ▸ chain.provesAsk proper s (numerals_length b) fails cell⟩
  next =>
    have cell := total_sound proper target met.left.left.tail
    have inner := total_sound own asked met.left.right
    obtain ⟨K, a, ts, calls, arguments, met⟩ :=
      call_sound wellTyped typings proper function target s (of_decide_eq_true met.left.left.head).symm met.right
    obtain ⟨L, ⟨_, S, plays, _⟩, last⟩ := chain_sound typings own (target.get s) asked met.left.right
    rw [A.arguments_isBiorder.extensional.antisymm (cut_le own) (below_sound typings own asked last met.right)] at plays
    exact ⟨cell, inner, calls.provesAsk proper plays (inner.point.symm ▸ below_sound typings own asked arguments met.left.left) cell⟩
  next =>
    rintro e c rfl rfl asks
    have witness := hasType_sound (m := m) typings met.head
    obtain ⟨y, sum, run⟩ := Runs.sum own (target.get s) witness
    exact met.tail.tail.head _ (function.apply (target.set s sum)) (s.run_of_asks proper asks
      (s.le_set ((le_iff_run own).2 fun a h => (run a).2 (.inl h)))
      (s.get_set.symm ▸ (run _).2 (.inr (met.tail.head _ (witness.apply asked)))))
  next q =>
    rintro e c rfl rfl asks
    have reads := Question.fits_sound (m := m) typings met.head
    generalize q.numerals.map _ = ns at reads
    obtain ⟨inner, numerals, counted⟩ := reads
    exact inner.not_enabled own counted (met.tail.head _ (asked.fills inner numerals))
      (met.tail.tail.head _ ((target.get s).apply (asked.failing inner numerals counted))) ((s.strat_ask proper).1 asks).1
  next => cases met.head

end

omit wellTyped typings in
/-- What the grounds show of a claim, with the values for its binders. -/
def Grounds.Shows (grounds : Grounds) (m : Testing) (values : List Term) (T : Ty) (t : Term) (event : Event) : Prop :=
  let has := HasEvent m T (t.fill (valuation values)) (fillEvent values event)
  grounds.Gives values (event matches .fails _) has (¬ has) (HasProof m T (t.fill (valuation values)) (fillEvent values event))

/-- The rule `symbolic_event`. -/
theorem Grounds.sound {event} (met : Met m values (grounds.obligations m H T t event)) : grounds.Shows m values T t event := by
  cases event
  all_goals
    have ⟨proper, typed, accepted⟩ := met.checks
    have function := hasType_sound (m := m) typings typed
    obtain ⟨x, target⟩ := accepts_sound (m := m) typings accepted
    have names := @namesCell_iff _ _ _ _ _ _ proper target
  · refine (failing_sound wellTyped typings proper function target met.tail).imp
      (fun ⟨cell, fails⟩ => ⟨_, none, ⟨names.2 cell.point, rfl⟩, (strat_none proper).2 (cell.point.symm ▸ fails)⟩) ?_
      fun _ ⟨cell, proves⟩ => ⟨_, none, ⟨names.2 cell.point, rfl⟩, proves⟩
    rintro survives ⟨c, _, ⟨named, rfl⟩, has⟩
    exact survives (names.1 named ▸ (strat_none proper).1 has)
  next position _ =>
    have ⟨positive, own, accepted⟩ := met.tail.checks
    obtain ⟨b, asked⟩ := accepts_sound (m := m) typings accepted
    obtain ⟨s, same⟩ := Slot.exists_index own
    have inner := @namesCell_iff _ _ _ _ _ _ own asked
    have position : s.index + 1 = position := by have := of_decide_eq_true positive; omega
    have value (cell : Ty.IsCell _ b) := namesValue_ask (x := x) s (inner.2 cell.point)
    rw [position] at value
    refine (asking_sound wellTyped typings proper function target s asked (by rw [same]; exact met.tail.tail)).imp
      (fun ⟨cell, own, has⟩ => ⟨_, _, ⟨names.2 cell.point, _, rfl, value own⟩, has⟩) ?_
      fun _ ⟨cell, own, proves⟩ => ⟨_, _, ⟨names.2 cell.point, _, rfl, value own⟩, proves⟩
    rintro absent ⟨e, _, ⟨named, v, rfl, value⟩, has⟩
    obtain ⟨c, rfl, cell⟩ := of_namesValue s (((strat_isIsomorphism proper).state _).events has v rfl) (by rw [position]; exact value)
    exact absent e c (names.1 named) (inner.1 cell) has

end Certify.Symbolic
