import Certify.Events.Chains
import Certify.Events.Formed
import Certify.Events.Rules

/-! # The obligations of a chain give a sequence of events -/

noncomputable section

namespace Certify

theorem Asked.foldl_insert {Q : Type} {j : Q → Nat} {P : Q → List Nat → Prop} {qs : List Q} {K : Asked} {i ns} :
    qs.foldl (fun K q => K.insert (j q) (P q)) K i ns ↔ K i ns ∨ ∃ q ∈ qs, i = j q ∧ P q ns := by
  induction qs generalizing K <;> simp [Asked.insert, or_assoc, *]

namespace Symbolic

open Ty

variable [Definitions]

def Obligation.Holds (m : Testing) (values : List Term) : Obligation → Prop
  | .check passed => passed = true
  | .fails p => ∀ P, Denotes m values .o p P → P
  | .survives p => ∀ P, Denotes m values .o p P → ¬ P
  | .below fresh lower upper => ∀ more, Typings more fresh →
    ∀ P Q, Denotes m (values ++ more) .o lower P → Denotes m (values ++ more) .o upper Q → P → Q

def Met (m : Testing) (values : List Term) (list : List Obligation) : Prop := ∀ it ∈ list, it.Holds m values

variable {m : Testing} {values more xs C d : List Term} {H : List Ty} {T A : Ty} {t : Term} {f : T.biorder}
  {x : T.arguments} {K : Asked} {ns : List Nat} {length : Length} {R : Range}

theorem Met.head {it rest} (met : Met m values (it :: rest)) : it.Holds m values := met _ (.head _)

theorem Met.tail {it rest} (met : Met m values (it :: rest)) : Met m values rest := fun _ h => met _ (.tail _ h)

theorem Met.left {first rest} (met : Met m values (first ++ rest)) : Met m values first := (List.forall_mem_append.1 met).1

theorem Met.right {first rest} (met : Met m values (first ++ rest)) : Met m values rest := (List.forall_mem_append.1 met).2

theorem Met.checks {a b c : Bool} {rest} (met : Met m values (.check (a && b && c) :: rest)) : a = true ∧ b = true ∧ c = true := by
  simpa only [Obligation.Holds, Bool.and_eq_true, and_assoc] using met.head

omit [Definitions] in
theorem parameter_index (s : Slot T A) : parameter T s.index = A := s.parameter

theorem total_sound (proper : T.isProper) (target : Arguments m values T xs x) (met : Met m values (total m T xs)) : T.IsCell x := by
  induction T generalizing xs with
  | arrow A B _ ih =>
    obtain _ | ⟨t, rest⟩ := xs
    · exact target.elim
    rw [total] at met
    refine (isCell_arrow proper).2 ?_
    split at met
    next skipped =>
      refine ⟨fun ⟨a, _, fails⟩ => ?_, ih (proper_result proper) target.2 met⟩
      rcases (proper_arrow.1 proper).1 with rfl | own
      · exact fails
      cases skipped.resolve_left (proper_ne own)
      exact (run_always own).1 (target.1.unique (.never own) ▸ fails)
    next probed =>
      exact ⟨met.head _ (.probe (proper_parameter proper (probed <| .inl ·)) target.1), ih (proper_result proper) target.2 met.tail⟩
  | _ => exact ⟨(), rfl⟩

theorem termBelow_sound (typings : Typings values H) (proper : A = .N ∨ A.isProper) {a b y z} (lower : Denotes m values A a y)
    (upper : Denotes m values A b z) (met : Met m values (termBelow m H A a b)) : y ⊑ z := by
  unfold termBelow at met
  split at met
  · subst a; exact lower.unique upper ▸ extensional_refl _
  split at met
  · subst A; exact (met.head _ (.eq lower upper .answer .answer)).elim And.left nofun
  have own := proper.resolve_left ‹_›
  split at met
  · subst a; exact lower.unique (.never own) ▸ never_le own z
  refine flat_le (m := m) met.head fun more _ tuple => ?_
  have ⟨typed, holes⟩ := tuple.holes (values := values)
  rw [typings.length] at holes
  exact met.tail.head more typed _ _ (lower.extend.apply holes) (upper.extend.apply holes)

theorem below_sound (typings : Typings values H) : ∀ {T as bs a b}, T.isProper → Arguments m values T as a →
    Arguments m values T bs b → Met m values (below m H T as bs) → a ⊑ b
  | .o, _, _, _, _, _, _, _, _ => rfl
  | .arrow _ _, _ :: _, _ :: _, _, _, proper, lower, upper, met =>
    ⟨termBelow_sound typings (proper_arrow.1 proper).1 lower.1 upper.1 met.left,
      below_sound typings (proper_result proper) lower.2 upper.2 met.right⟩

theorem Tuple.emptied (proper : T.isProper) (target : Arguments m values T xs x) :
    Arguments m values T (emptied m T xs) (T.uniform (T.numerals x) False) := by
  simpa only [Bool.false_eq_true] using Tuple.uniform (fails := false) proper target.numerals

theorem Tuple.failing (s : Slot T A) (tuple : Arguments m values T C x) (numerals : Numerals m values d ns)
    (counted : ns.length = A.numeralCount) :
    Arguments m values T (Question.failing m ⟨s.index, d⟩ T C) (s.set x (A.failing ns (s.get x))) := by
  simp only [Question.failing, parameter_index]
  exact tuple.set s (.failing s.proper numerals counted (tuple.get s))

theorem Tuple.fills (s : Slot T A) (tuple : Arguments m values T C x) (numerals : Numerals m values d ns) :
    Denotes m values .o (Question.test m ⟨s.index, d⟩ T C true) (A.run (s.get x) (A.uniform ns True)) := by
  simpa only [Question.test, parameter_index] using (tuple.get s).apply (.uniform (fails := true) s.proper numerals)

theorem Tuple.fails (s : Slot T A) (tuple : Arguments m values T C x) (numerals : Numerals m values d ns) :
    Denotes m values .o (Question.test m ⟨s.index, d⟩ T C false) (A.run (s.get x) (A.uniform ns False)) := by
  simpa only [Question.test, parameter_index, Bool.false_eq_true] using
    (tuple.get s).apply (.uniform (fails := false) s.proper numerals)

theorem numeral_sound (typings : Typings values H) (h : hasType H .N t) : Denotes m values .N t (valueOf values t) :=
  (hasType_sound (m := m) typings h).value ▸ hasType_sound typings h

theorem numerals_sound (typings : Typings values H) (h : ∀ t ∈ d, hasType H .N t) : Numerals m values d (d.map (valueOf values)) := by
  induction d with
  | nil => exact .nil
  | cons _ _ ih => exact .cons (numeral_sound typings (h _ (.head _))) (ih fun _ k => h _ (.tail _ k))

/-- The question is about a pointed parameter, and has these numerals. -/
inductive Question.Reads (m : Testing) (values : List Term) (T : Ty) (ns : List Nat) : Question → Prop
  | mk {A d} (s : Slot T A) : Numerals m values d ns → ns.length = A.numeralCount → Reads m values T ns ⟨s.index, d⟩

theorem Question.fits_sound (typings : Typings values H) {q : Question} (h : q.fits H T) :
    q.Reads m values T (q.numerals.map (valueOf values)) := by
  obtain ⟨j, d⟩ := q
  simp only [fits, Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true] at h
  obtain ⟨s, same⟩ := Slot.exists_index h.1.1
  have := Reads.mk (m := m) s (numerals_sound typings h.2) ((List.length_map _).trans h.1.2)
  rwa [same] at this

def Running.numerals (q : Running) (values : List Term) (n : Nat) : List Nat :=
  q.before.map (valueOf values) ++ n :: q.after.map (valueOf values)

/-- The guards select these cells of a pointed parameter. -/
def Picks (m : Testing) (values : List Term) (T : Ty) (j : Nat) (guards : List Guard) (P : List Nat → Prop) : Prop :=
  ∃ (A : Ty) (s : Slot T A), s.index = j ∧ Selects m values guards P ∧ guards.length = A.numeralCount

theorem Question.Reads.picks {q : Question} : q.Reads m values T ns → Picks m values T q.argument (q.numerals.map exactly) (· = ns)
  | ⟨s, numerals, counted⟩ => ⟨_, s, rfl, .exactly numerals, by rw [List.length_map, numerals.length]; exact counted⟩

theorem Running.fits_sound (typings : Typings values H) {q : Running} (h : (q.at (.num 0)).fits H T) (more) :
    (∀ {t} {n : Nat}, Denotes m (values ++ more) .N t n → (q.at t).Reads m (values ++ more) T (q.numerals values n)) ∧
    ∀ {R P}, Passes m (values ++ more) (within R) P →
      Picks m (values ++ more) T q.argument (q.guards R) fun ns => ∃ n, P n ∧ ns = q.numerals values n := by
  simp only [Question.fits, Running.at, Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true, List.forall_mem_append,
    List.forall_mem_cons, List.length_append, List.length_cons] at h
  obtain ⟨s, same⟩ := Slot.exists_index h.1.1
  have before : Numerals m (values ++ more) _ _ := (numerals_sound typings h.2.1).imp Means.extend
  have after : Numerals m (values ++ more) _ _ := (numerals_sound typings h.2.2.2).imp Means.extend
  refine ⟨fun own => ?_, fun passes => ⟨_, s, same, .running before passes after, by simpa [guards] using h.1.2⟩⟩
  have := Question.Reads.mk s (before.append (.cons own after)) (by simpa using h.1.2)
  rwa [same] at this

theorem Tuple.answered (target : Arguments m values T xs x) (cell : Arguments m values T C (T.cut K x)) {j guards P}
    (picks : Picks m values T j guards P) : Arguments m values T (answered T xs C j guards) (T.cut (K.insert j P) x) := by
  obtain ⟨A, s, rfl, selects, counted⟩ := picks
  rw [s.cut_insert, Symbolic.answered, parameter_index]
  exact cell.set s (.patch s.proper selects counted (target.get s) (cell.get s))

theorem Tuple.answeredAll {Q : Type} {j : Q → Nat} {guards : Q → List Guard} {P : Q → List Nat → Prop} {qs : List Q}
    (target : Arguments m values T xs x) (cell : Arguments m values T C (T.cut K x))
    (picks : ∀ q ∈ qs, Picks m values T (j q) (guards q) (P q)) :
    Arguments m values T (qs.foldl (fun C q => Symbolic.answered T xs C (j q) (guards q)) C)
      (T.cut (qs.foldl (fun K q => K.insert (j q) (P q)) K) x) := by
  induction qs generalizing C K with
  | nil => exact cell
  | cons _ _ ih => exact ih (target.answered cell (picks _ (.head _))) fun _ h => picks _ (.tail _ h)

theorem askAll_sound {Q : Type} {question : Q → Question} {ns : Q → List Nat} {qs : List Q} (function : Denotes m values T t f)
    (target : Arguments m values T xs x) (cell : Arguments m values T C (T.cut K x))
    (reads : ∀ q ∈ qs, (question q).Reads m values T (ns q)) (met : Met m values (askAll m T t xs C (qs.map question))) :
    Pass f x qs.length K (qs.foldl (fun K q => K.insert (question q).argument (· = ns q)) K) := by
  induction qs generalizing C K with
  | nil => exact .nil
  | cons q rest ih =>
    have own := reads q (.head _)
    refine .cons ?_ (ih (target.answered cell own.picks) (fun _ h => reads _ (.tail _ h)) met.tail.tail.tail.tail.tail)
    rw [List.map_cons] at met
    dsimp only
    generalize question q = first at own met
    obtain ⟨s, numerals, counted⟩ := own
    exact .mk s (parameter_index s ▸ met.head) counted (met.tail.head _ (function.apply (cell.failing s numerals counted)))
      (met.tail.tail.head _ (target.fills s numerals)) (met.tail.tail.tail.head _ (target.fails s numerals))
      (met.tail.tail.tail.tail.head _ (cell.fills s numerals))

def Range.Has (R : Range) (values : List Term) (n : Nat) : Prop :=
  R.stop.elim (valueOf values R.start ≤ n) fun stop => valueOf values R.start ≤ n ∧ n < valueOf values stop

theorem Range.passes (typings : Typings values H) (h : R.isTyped H) : Passes m (values ++ more) (within R) (R.Has values) :=
  have h := Bool.and_eq_true_iff.1 h
  match R, h with
  | ⟨_, none⟩, h => .from (numeral_sound typings h.1).extend
  | ⟨_, some _⟩, h => .between (numeral_sound typings h.1).extend (numeral_sound typings h.2).extend

theorem Met.guarded (typings : Typings values H) (typed : R.isTyped H) {list : List Obligation} {n}
    (met : Met m values (list.map (·.guarded m H R))) (has : R.Has values n) : Met m (values ++ [.num n]) list := by
  intro it member
  have holds := met _ (List.mem_map_of_mem member)
  have counter : Denotes m (values ++ [.num n]) .N (.hole H.length) n := typings.length ▸ .counter
  have guard {p P fails} (means : Denotes m (values ++ [.num n]) .o p P) :=
    ((Range.passes typings typed).test counter means (.answer (fails := fails))).congr (q := P) (by simp [has])
  cases it with
  | check => exact holds
  | fails => exact fun P means => holds _ (.cons .num .nil) _ _ .answer (guard means) rfl
  | survives => exact fun P means fails => nomatch holds _ (.cons .num .nil) _ _ (guard means) .answer fails
  | below => cases holds

/-- A chain of this length ends at the cell that the terms denote. -/
def Stands (m : Testing) (values : List Term) (f : T.biorder) (x : T.arguments) (length : Length) (C : List Term) : Prop :=
  ∃ K, Chain f x length K ∧ Arguments m values T C (T.cut K x)

variable (typings : Typings values H) (proper : T.isProper) (function : Denotes m values T t f)
  (target : Arguments m values T xs x)
include typings proper function target

theorem Stands.over {qs} (stands : Stands m values f x length C) (met : Met m values ((Round.over R qs).obligations m H T t xs C)) :
    Stands m values f x (length.add ((Round.over R qs).length values)) ((Round.over R qs).cell T xs C) := by
  obtain ⟨K, chain, cell⟩ := stands
  have ⟨typed, inhabited, fit⟩ := met.checks
  have fit (q member) := Running.fits_sound (m := m) typings (q := q) (List.all_eq_true.1 fit q member)
  let asked (P : Nat → Prop) := qs.foldl (fun K q => K.insert q.argument fun ns => ∃ n, P n ∧ ns = q.numerals values n) K
  have reads {P j ns} : asked P j ns ↔ K j ns ∨ ∃ n, P n ∧ ∃ q ∈ qs, j = q.argument ∧ ns = q.numerals values n :=
    Asked.foldl_insert.trans (or_congr_right ⟨fun ⟨q, member, same, n, has, own⟩ => ⟨n, has, q, member, same, own⟩,
      fun ⟨n, has, q, member, same, own⟩ => ⟨q, member, same, n, has, own⟩⟩)
  have ext {K L : Asked} (same : ∀ j ns, K j ns ↔ L j ns) : K = L := funext fun j => funext fun ns => propext (same j ns)
  let upto (i) := asked fun n => valueOf values R.start ≤ n ∧ n < valueOf values R.start + i
  have start : Chain f x length (upto 0) := by
    refine Eq.subst (motive := Chain f x _) (ext fun _ _ => (reads.trans (or_iff_left ?_)).symm) chain
    exact fun ⟨_, has, _⟩ => Nat.not_le.2 has.2 has.1
  have pass (i) (has : R.Has values (valueOf values R.start + i)) : Pass f x qs.length (upto i) (upto (i + 1)) := by
    have counter : Denotes m (values ++ [.num (valueOf values R.start + i)]) .N (.hole H.length)
      (valueOf values R.start + i : Nat) := typings.length ▸ .counter
    have passes := Passes.between (numeral_sound typings (Bool.and_eq_true_iff.1 typed).1).extend counter
    refine Eq.subst (motive := Pass f x _ _) (ext fun j ns => ?_) (askAll_sound function.extend target.extend
      (target.extend.answeredAll cell.extend fun q member => (fit q member _).2 passes)
      (fun q member => (fit q member _).1 counter) (met.tail.guarded typings typed has))
    refine Asked.foldl_insert.trans ((or_congr_left reads).trans (or_assoc.trans (Iff.trans (or_congr_right ⟨?_, ?_⟩) reads.symm)))
    · exact (·.elim (fun ⟨n, has, own⟩ => ⟨n, ⟨has.1, Nat.lt_succ_of_lt has.2⟩, own⟩)
        fun own => ⟨_, ⟨Nat.le_add_right .., Nat.lt_succ_self _⟩, own⟩)
    · exact fun ⟨n, has, own⟩ => (Nat.lt_succ_iff_lt_or_eq.1 has.2).imp (⟨n, ⟨has.1, ·⟩, own⟩) (by rintro rfl; exact own)
  refine ⟨asked (R.Has values), ?_, target.answeredAll cell fun q member =>
    by simpa only [List.append_nil] using (fit q member []).2 (Range.passes typings typed)⟩
  obtain ⟨low, _ | high⟩ := R
  · refine Eq.subst (motive := Chain f x _) (ext fun j ns => ?_) (start.endless proper
      (List.length_pos_iff.2 (by simpa using inhabited)) fun i => pass i (Nat.le_add_right ..))
    exact ⟨fun ⟨_, h⟩ => reads.2 ((reads.1 h).imp_right (·.imp fun _ => .imp_left And.left)), fun h =>
      (reads.1 h).elim (⟨0, reads.2 <| .inl ·⟩) fun ⟨n, le, own⟩ => ⟨n + 1, reads.2 (.inr ⟨n, ⟨le, by omega⟩, own⟩)⟩⟩
  · refine Eq.subst (motive := Chain f x _) (congrArg asked (funext fun n => propext ?_))
      (start.passes proper (valueOf values high - valueOf values low) fun i lt => pass i ⟨Nat.le_add_right .., by dsimp only; omega⟩)
    simp only [Range.Has, Option.elim]
    omega

theorem Stands.round {round : Round} (stands : Stands m values f x length C) (met : Met m values (round.obligations m H T t xs C)) :
    Stands m values f x (length.add (round.length values)) (round.cell T xs C) := by
  cases round with
  | over => exact stands.over typings proper function target met
  | once qs =>
    obtain ⟨K, chain, cell⟩ := stands
    have reads (q member) := Question.fits_sound (m := m) typings (q := q) (List.all_eq_true.1 met.head q member)
    exact ⟨_, chain.pass proper (askAll_sound (question := id) function target cell reads ((List.map_id qs).symm ▸ met.tail)),
      target.answeredAll cell fun q member => (reads q member).picks⟩

theorem chain_sound {rounds} (met : Met m values (chain m H T t xs rounds)) :
    Stands m values f x (chainLength values rounds) (lastCell m T xs rounds) := by
  have start : Stands m values f x ⟨0, 0⟩ (emptied m T xs) := ⟨_, .nil proper, (cut_none proper).symm ▸ target.emptied proper⟩
  unfold chain at met
  unfold chainLength lastCell
  generalize emptied m T xs = C, Length.mk 0 0 = length at start met
  induction rounds generalizing C length with
  | nil => exact start
  | cons _ _ ih => exact ih _ _ (start.round typings proper function target met.left) met.right

end Symbolic

end Certify
