import Certify.Events.Finiteness
import Certify.Events.Steps

/-! # The criteria of `show … algorithm`, with their obligations -/

noncomputable section

namespace Certify.Symbolic

open Ty Ocds Ocds.Events

inductive Criterion
  | total
  | «partial»
  | flat
  | bounded (n : Term)
  | limit (cell : Cell)
  | fan (cell : Cell) (question : Running) (start : Term)
  | ordered_safe (start : Term)
  | ordered_branching (start : Term)

def Criterion.Shows {A : Ocds} (σ : A.Events) : Criterion → Prop
  | .total => σ.Total
  | .partial => ¬ σ.Total
  | .flat | .ordered_safe _ => σ.FinitelySafe
  | .bounded _ => σ.FinitelySafe ∧ σ.FiniteBranching
  | .limit _ => ¬ σ.FinitelySafe
  | .fan .. => ¬ σ.FiniteBranching
  | .ordered_branching _ => σ.FiniteBranching

abbrev U : Ty := .arrow .N (.arrow .o .o)

variable [Definitions] (m : Testing)

/-- `patch * R x y` -/
def box (A : Ty) (R : Range) (x y : Term) : Term := patch A (List.replicate A.numeralCount (within R)) x y

/-- The arguments `W̄` of `bounded n`, from the variable `index` on. -/
def walls (n : Term) : Ty → (index : Nat) → List Term
  | .arrow A B, index =>
    (if A = .N then .hole index else box A ⟨.num 0, n⟩ (top m A) (constant m true A)) :: walls n B (index + 1)
  | _, _ => []

/-- The arguments, cut down to the numerals below the fresh variable. -/
def boxed : Ty → List Term → List Term
  | .arrow A B, x :: rest => (if A = .N then x else box A ⟨.num 0, some (.hole 0)⟩ x (constant m false A)) :: boxed B rest
  | _, _ => []

def order (T : Ty) (t start : Term) : List Obligation :=
  let wall := box U ⟨start, some (.hole 0)⟩ (top m U) (constant m true U)
  .check (T = .arrow U .o && hasType [] .N start) ::
    [Obligation.survives (.app t (patch U [exactly (.hole 0)] (constant m false U) wall))].map (·.guarded m [] ⟨start, none⟩)

def Criterion.obligations (T : Ty) (t : Term) : Criterion → List Obligation
  | .total => [.survives (probe m T t)]
  | .partial => [.fails (probe m T t)]
  | .flat => [.check T.isFlat]
  | .bounded n =>
    let fresh := T.parameters.map fun _ => .N
    [.check (hasType fresh .N n && T.parameters.all fun A => A = .N || A.isSmall),
      .below fresh (apply t (walls m n T 0)) (apply t (emptied m T (walls m n T 0)))]
  | .limit cell =>
    let xs := cellTerms m T cell
    .check (accepts [] T xs) :: Symbolic.total m T xs ++ [.fails (apply t xs), .below [.N] (apply t (boxed m T xs)) (answer m false)]
  | .fan cell q start =>
    let xs := cellTerms m T cell
    .check (accepts [] T xs && (q.at (.num 0)).fits [] T && Range.isTyped [] ⟨start, none⟩) :: Symbolic.total m T xs ++
      .survives (apply t xs) :: [Obligation.fails (apply t ((q.at (.hole 0)).failing m T xs))].map (·.guarded m [] ⟨start, none⟩)
  | .ordered_safe start => order m T t start ++ [.survives (.app t (box U ⟨start, none⟩ (top m U) (constant m true U)))]
  | .ordered_branching start => order m T t start ++ [.fails (.app t (box U ⟨start, none⟩ (top m U) (constant m false U)))]

variable {m} {values xs : List Term} {T A : Ty} {s t : Term} {f : T.biorder}

theorem Means.box (proper : A.isProper) {R P x y} (passes : Passes m values (within R) P) (yes : Denotes m values A s x)
    (no : Denotes m values A t y) : Denotes m values A (box A R s t) (A.patched (∀ k ∈ ·, P k) x y) := by
  have selects (n) : Selects m values (List.replicate n (within R)) fun ns => ns.length = n ∧ ∀ k ∈ ns, P k := by
    induction n with
    | zero => exact .nil fun | [] | _ :: _ => by simp
    | succ n ih => exact .cons passes ih fun
      | [] => by simp
      | k :: rest => ⟨fun h => ⟨k, rest, rfl, h.2 k (.head _), Nat.succ.inj h.1, fun _ later => h.2 _ (.tail _ later)⟩,
          by rintro ⟨_, _, ⟨⟩, own, rfl, later⟩; exact ⟨rfl, List.forall_mem_cons.2 ⟨own, later⟩⟩⟩
  exact (Means.patch proper (selects _) List.length_replicate yes no).runs.means proper fun a => by
    rw [run_patched proper, run_patched proper]
    by_cases inside : ∀ k ∈ A.numerals a, P k
    · rw [if_pos inside, if_pos ⟨numerals_length a, inside⟩]
    · rw [if_neg inside, if_neg (inside ·.2)]

/-- `top` is the greatest total element. -/
theorem exists_top (proper : A.isProper) : ∃ y, Denotes m values A (top m A) y ∧ ∀ a, A.run y a ↔ ¬ A.IsCell a :=
  ((probing_runs proper _ _).2.app (Means.answer (fails := false)) (proper_ne proper)).congr fun _ => or_iff_right nofun

/-- A numeral for each parameter. -/
def padded : (T : Ty) → T.arguments → List Nat
  | .o, _ | .N, _ => []
  | .arrow .N B, a => a.1 :: padded B a.2
  | .arrow _ B, a => 0 :: padded B a.2

theorem padded_typings (a : T.arguments) : Typings ((padded T a).map .num) (T.parameters.map fun _ => .N) := by
  induction T with
  | arrow A _ _ ih => cases A <;> exact .cons .num (ih a.2)
  | _ => exact .nil

theorem walls_sound (proper : T.isProper) {a index} {n : Nat} (cell : T.IsCell a) (bound : Denotes m values .N s n)
    (counters : ∀ (i k : Nat), (padded T a)[i]? = some k → Denotes m values .N (.hole (index + i)) k) :
    ∃ W, Arguments m values T (walls m s T index) W ∧ a ⊑ W ∧
      ∀ A (s : Slot T A) b, ¬ A.run (s.get W) b → ∀ k ∈ A.numerals b, k < n := by
  induction T generalizing index with
  | o => exact ⟨(), trivial, rfl, nofun⟩
  | N => cases proper
  | arrow A B _ ih =>
    have ⟨total, cell⟩ := (isCell_arrow proper).1 cell
    obtain ⟨W, rest, le, beyond⟩ := ih (index := index + 1) (proper_result proper) cell fun i k found => by
      rw [Nat.add_assoc, Nat.add_comm 1]; exact counters _ k (by cases A <;> exact found)
    rw [walls]
    split
    · subst A
      exact ⟨(a.1, W), ⟨counters 0 _ rfl, rest⟩, ⟨rfl, le⟩, fun | _, .there s => beyond _ s⟩
    have own := proper_parameter proper ‹_›
    obtain ⟨y, top, run⟩ := exists_top (m := m) (values := values) own
    refine ⟨(A.patched (∀ k ∈ ·, 0 ≤ k ∧ k < n) y (A.always True), W),
      ⟨.box own (.between .num bound) top (.always own), rest⟩, ⟨(le_iff_run own).2 fun b fails => ?_, le⟩, fun
      | _, .there s => beyond _ s
      | _, .here _ => fun b survives k member => ?_⟩
    · rw [run_patched own]
      split
      · exact (run b).2 fun cell => total ⟨b, cell, fails⟩
      · exact (run_always own).2 trivial
    · simp only [Slot.get, run_patched own] at survives
      split at survives
      next inside => exact (inside k member).2
      next => exact (survives ((run_always own).2 trivial)).elim

theorem boxed_sound (proper : T.isProper) {x} {n : Nat} (target : Arguments m [.num n] T xs x) :
    Arguments m [.num n] T (boxed m T xs) (T.cut (fun _ ns => ∀ k ∈ ns, 0 ≤ k ∧ k < n) x) := by
  induction T generalizing xs with
  | o => exact match xs, target with | [], _ => trivial
  | N => cases proper
  | arrow A B _ ih =>
    obtain _ | ⟨first, rest⟩ := xs
    · exact target.elim
    refine ⟨?_, ih (proper_result proper) target.2⟩
    split
    · subst A; exact target.1
    have own := proper_parameter proper ‹_›
    simp only [cut, restrict_eq own]
    exact .box own (.between .num (Means.counter (values := []))) target.1 (.never own)

theorem bounded_sound (proper : T.isProper) (function : Denotes m [] T t f) (met : Met m [] ((Criterion.bounded s).obligations m T t))
    (e : T.ocds.Cell) : Walled f e ∨ T.strat f (T.start (T.numerals (T.point e))) none := by
  have ⟨typed, small⟩ := Bool.and_eq_true_iff.1 met.head
  have typings := padded_typings (T.point e)
  obtain ⟨W, walls, le, beyond⟩ := walls_sound (m := m) (index := 0) proper ⟨e, rfl⟩ (numeral_sound typings typed)
    fun i k found θ agrees => by
      rw [Nat.zero_add, Term.fill, agrees i (.num k) (by simp [found])]; exact ⟨.num, Ty.value_self ..⟩
  rw [strat_none proper, point_start proper, numerals_eq le]
  refine Classical.or_iff_not_imp_right.2 fun survives => ⟨_, W, le, mt (met.tail.head _ typings _ _ (function.extend.apply walls)
    (function.extend.apply (walls.emptied proper))) survives, fun A s => ⟨?_, beyond A s⟩⟩
  have member : ∀ {T A}, Slot T A → A ∈ T.parameters := fun s => by induction s <;> simp [parameters, *]
  simpa [proper_ne s.proper] using List.all_eq_true.1 small A (member s)

/-! ## Algorithms that ask `U` in order -/

omit [Definitions] in
theorem isCell_universal {b : U.arguments} : U.IsCell b ↔ ¬ b.2.1 := by
  rw [isCell_arrow rfl, isCell_arrow rfl]
  exact ⟨fun h fails => h.2.1 ⟨(), ⟨(), rfl⟩, fails⟩, fun h => ⟨fun ⟨_, _, k⟩ => k, fun ⟨_, _, k⟩ => h k, (), rfl⟩⟩

theorem Runs.ordered {R P fails} (passes : Passes m values (within R) P) :
    Runs m values [] Environment.empty U (Symbolic.box U R (top m U) (constant m fails U))
      fun b => P b.1 ∧ b.2.1 ∨ ¬ P b.1 ∧ fails = true := by
  obtain ⟨y, top, run⟩ := exists_top (m := m) (values := values) (A := U) rfl
  refine (Means.box rfl passes top (.constant rfl)).runs.congr fun b => ?_
  rw [run_patched (T := U) rfl, run, isCell_universal, run_always rfl]
  by_cases inside : P b.1 <;> simp [inside, Ty.numerals]

variable {f : (arrow U o).biorder} {e : (arrow U o).ocds.Cell}

/-- The cell has an answer at this numeral. -/
def Answered (e : (arrow U o).ocds.Cell) (i : Nat) : Prop := U.run ((arrow U o).point e).1 (i, True, ())

omit [Definitions] in
theorem answered_of_run {b : U.arguments} (fails : U.run ((arrow U o).point e).1 b) : b.2.1 ∧ Answered e b.1 :=
  ⟨Classical.byContradiction fun unit => ((isCell_arrow (A := U) (B := o) rfl).1 ⟨e, rfl⟩).1 ⟨b, isCell_universal.2 unit, fails⟩,
    run_mono (T := U) (a := b) (b := (b.1, True, ())) ⟨rfl, fun _ => trivial, rfl⟩ fails⟩

theorem order_sound (function : Denotes m [] (arrow U o) t f) (met : Met m [] (order m (arrow U o) t s)) {i}
    (late : valueOf [] s ≤ i) (lacks : ¬ Answered e i) : Walled f e := by
  have typed := (Bool.and_eq_true_iff.1 met.head).2
  have counter := Means.counter (m := m) (values := []) (n := i)
  obtain ⟨wall, means, run⟩ := Runs.ordered (fails := true) (.between (numeral_sound .nil typed).extend counter)
  have gap := Means.patch (T := U) rfl (.exactly (.cons counter .nil)) rfl (.never rfl) means
  have survives := (met.tail.guarded .nil (Bool.and_eq_true_iff.2 ⟨typed, rfl⟩) late).head _ (function.extend.app gap)
  refine ⟨i + 1, (U.patched (· = [i]) (U.always False) wall, ()),
    ⟨(le_iff_run (T := U) rfl).2 fun b fails => ?_, rfl⟩, survives, fun | _, .here _ => ⟨rfl, fun b => ?_⟩⟩
  · have ⟨own, answered⟩ := answered_of_run fails
    have differs : U.numerals b ≠ [i] := fun same => lacks ((show b.1 = i from (List.cons.inj same).1) ▸ answered)
    rw [run_patched (T := U) rfl, if_neg differs, run]
    exact (Classical.em _).imp (⟨·, own⟩) (⟨·, rfl⟩)
  · obtain ⟨(k : Nat), rest⟩ := b
    rintro survives _ (_ | ⟨_, ⟨⟩⟩)
    refine Nat.lt_of_not_le fun beyond => survives ?_
    have differs : U.numerals (k, rest) ≠ [i] := fun same => Nat.ne_of_gt beyond (List.cons.inj same).1
    rw [Slot.get, run_patched (T := U) rfl, if_neg differs, run]
    exact .inr ⟨fun inside => Nat.lt_asymm inside.2 beyond, rfl⟩

theorem ordered_branching_sound (function : Denotes m [] (arrow U o) t f)
    (met : Met m [] ((Criterion.ordered_branching s).obligations m (arrow U o) t)) : ((arrow U o).strat f).FiniteBranching := by
  refine finiteBranching_of_walled rfl fun e total => Classical.byContradiction fun endless => total ((strat_none rfl).2 ?_)
  obtain ⟨y, means, run⟩ := Runs.ordered (m := m) (fails := false) (.from (numeral_sound .nil (Bool.and_eq_true_iff.1 met.left.head).2))
  refine run_mono (T := arrow U o) (a := (y, ())) ⟨(le_iff_run (T := U) rfl).2 fun b fails => ?_, rfl⟩ (met.right.head _ (function.app means))
  obtain ⟨late, own⟩ | ⟨_, ⟨⟩⟩ := (run b).1 fails
  exact run_mono (T := U) (a := (b.1, True, ())) ⟨rfl, fun _ => own, rfl⟩
    (Classical.byContradiction fun lacks => endless (order_sound function met.left late lacks))

theorem ordered_safe_sound (function : Denotes m [] (arrow U o) t f)
    (met : Met m [] ((Criterion.ordered_safe s).obligations m (arrow U o) t)) : ((arrow U o).strat f).FinitelySafe := by
  intro e a has
  have proper : (arrow U o).isProper := rfl
  have law := (arrow U o).ocds_lawful
  obtain ⟨y, means, run⟩ := Runs.ordered (m := m) (fails := true) (.from (numeral_sound .nil (Bool.and_eq_true_iff.1 met.left.head).2))
  have survives : ¬ (arrow U o).run f (y, ()) := met.right.head _ (function.app means)
  have le : (arrow U o).point e ⊑ (y, ()) := ⟨(le_iff_run (T := U) rfl).2 fun b fails =>
    (run b).2 ((Classical.em _).imp (⟨·, (answered_of_run fails).1⟩) (⟨·, rfl⟩)), rfl⟩
  obtain _ | c | ⟨⟨⟩⟩ := a
  · exact (survives (run_mono le ((strat_none proper).1 has))).elim
  -- The same question is put at the cell without its answer.
  let slot : Slot (arrow U o) U := .here rfl
  have late : valueOf [] s ≤ c.1 := Classical.byContradiction fun early =>
    survives (slot.run_of_asks proper (c := c) has le ((run _).2 (.inr ⟨early, rfl⟩)))
  let x := (arrow U o).point e
  let less := slot.set x (U.restrict (· ≠ [c.1]) x.1)
  have below : less ⊑ x := slot.set_le (arguments_refl _) ((le_iff_run (T := U) rfl).2 fun _ k => ((run_restrict rfl).1 k).2)
  have cell := IsCell.below proper ⟨e, rfl⟩ below
  have start : U.start [c.1] = c := flat_start (T := U) rfl c
  have asks := (slot.strat_start proper (f := f) (a := x) (ns := [c.1]) ⟨e, rfl⟩ rfl).1 (by rwa [cell_point proper, start])
  have early := (slot.strat_start proper (f := f) (ns := [c.1]) cell rfl).2 <| run_mono (T := arrow U o) (by
    refine ⟨(le_iff_run (T := U) rfl).2 fun b => ?_, rfl⟩
    simp only [less, slot, Slot.set, Slot.get, failing, run_patched (T := U) rfl, run_restrict (A := U) rfl]
    split <;> simp [*]) asks
  rw [start] at early
  obtain ⟨k, d, b, enabled, first, up⟩ := (order_sound function met.left late fun answered => by
    rw [Answered, cell.point] at answered; exact ((run_restrict (A := U) rfl).1 answered).1 rfl).provesIn proper early
  exact ⟨k, d, b, enabled, first, law.above_trans up ⟨((strat_isIsomorphism proper).state f).events has,
    (cellLe_iff proper).2 (cell.point.symm ▸ below), law.values.refl _⟩⟩

theorem Criterion.sound {f : T.biorder} (proper : T.isProper) (function : Denotes m [] T t f) {criterion : Criterion}
    (met : Met m [] (criterion.obligations m T t)) : criterion.Shows (T.strat f) := by
  have state := (strat_isIsomorphism proper).state f
  have law := T.ocds_lawful
  cases criterion with
  | total => exact (total_iff proper).2 (met.head _ (.probe proper function))
  | «partial» => exact fun total => (total_iff proper).1 total (met.head _ (.probe proper function))
  | flat =>
    exact fun c a has => ⟨0, c, a, .initial (flat_start met.head c ▸ start_initial proper _), has, law.above_self (state.events has)⟩
  | bounded =>
    have walled := bounded_sound proper function met
    have le (e) := (start_le proper (numerals_length (T.point e))).2 rfl
    exact ⟨fun e a has => (walled e).elim (·.provesIn proper has) fun fails =>
        ⟨0, _, none, .initial (start_initial proper _), fails, above_none (state.events has) (le e)⟩,
      finiteBranching_of_walled proper fun e total =>
        (walled e).resolve_right fun fails => total (state.of_failure fails (le e) events_none)⟩
  | limit =>
    obtain ⟨x, target⟩ := accepts_sound (m := m) .nil met.left.head
    exact not_finitelySafe proper (total_sound proper target met.left.tail) (met.right.head _ (function.apply target))
      fun n fails => nomatch met.right.tail.head [.num n] (.cons .num .nil) _ _
        (function.extend.apply (boxed_sound proper target.extend)) .answer fails
  | fan _ q start =>
    have ⟨accepted, fits, typed⟩ := met.left.checks
    obtain ⟨x, target⟩ := accepts_sound (m := m) .nil accepted
    have cell := total_sound proper target met.left.tail
    refine not_finiteBranching (e := T.cell x) (by rw [strat_none proper, cell.point]; exact met.right.head _ (function.apply target))
      fun n => ?_
    have asks := met.right.tail.guarded (n := valueOf [] start + n + 1) .nil typed (Nat.le_succ_of_le (Nat.le_add_right ..))
    have reads := (Running.fits_sound (m := m) .nil fits _).1 (t := .hole 0) (Means.counter (n := valueOf [] start + n + 1))
    generalize q.at (.hole 0) = question at asks reads
    obtain ⟨s, numerals, counted⟩ := reads
    refine ⟨_, (s.strat_start proper cell counted).2 (asks.head _ (function.extend.apply (target.extend.failing s numerals counted))), ?_⟩
    rw [s.question_ask, point_start s.proper, numerals_uniform counted]
    exact ⟨_, List.mem_append_right _ (.head _), by omega⟩
  | ordered_safe => cases of_decide_eq_true (Bool.and_eq_true_iff.1 met.left.head).1; exact ordered_safe_sound function met
  | ordered_branching =>
    cases of_decide_eq_true (Bool.and_eq_true_iff.1 met.left.head).1; exact ordered_branching_sound function met

end Symbolic

open Symbolic in
/-- A criterion of a listing. -/
theorem Checker.Certificate.Checked.criterion [Definitions] {C : Checker.Certificate} (checked : C.Checked) (m : Testing) (T : Ty)
    (t : Term) (criterion : Criterion) (steps : List Nat)
    (h : C.meetsAll m [] (.check (T.isProper && hasType [] T t) :: criterion.obligations m T t) steps = true) :
    criterion.Shows ((t.fill (valuation [])).algorithm m T) :=
  have met := checked.meetsAll .nil h
  have ⟨proper, typed⟩ := Bool.and_eq_true_iff.1 met.head
  Criterion.sound proper (hasType_sound .nil typed) met.tail

end Certify
