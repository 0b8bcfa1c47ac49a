import Certify.Events.Slots
import Certify.Ocds.Plays

/-! # Chains: sequences that ask cells of flat arguments, and take the answers from a target -/

noncomputable section

namespace Certify

open Ocds Ocds.Events Ty

/-- For each argument, the numerals of the cells that have been asked. -/
abbrev Asked : Type := Nat → List Nat → Prop

def Asked.none : Asked := fun _ _ => False

def Asked.insert (K : Asked) (j : Nat) (P : List Nat → Prop) : Asked := fun i ns => K i ns ∨ i = j ∧ P ns

variable {T A : Ty} {K L : Asked} {f : T.biorder} {x : T.arguments} {length : Length}

namespace Ty

def restrict : (A : Ty) → (List Nat → Prop) → A.biorder → A.biorder
  | N, _, n => n
  | A, P, y => A.patched P y (A.always False)

/-- The arguments, cut down to the cells that have been asked. -/
def cut : (T : Ty) → Asked → T.arguments → T.arguments
  | o, _, a | N, _, a => a
  | arrow A B, K, a => (A.restrict (K 0) a.1, B.cut (fun j => K (j + 1)) a.2)

/-- Argument `j` is flat, and has no • in the cell with these numerals. -/
def Answers : (T : Ty) → T.arguments → Asked
  | o, _, _, _ | N, _, _, _ => False
  | arrow A _, a, 0, ns => A.isFlat ∧ ¬ A.run a.1 (A.uniform ns False)
  | arrow _ B, a, j + 1, ns => B.Answers a.2 j ns

theorem restrict_eq (h : A.isProper) {P y} : A.restrict P y = A.patched P y (A.always False) := by
  cases A <;> first | rfl | cases h

theorem run_restrict (h : A.isProper) {P y a} : A.run (A.restrict P y) a ↔ P (A.numerals a) ∧ A.run y a := by
  rw [restrict_eq h, run_patched h]
  split <;> simp [*, run_always h]

theorem strat_restrict (h : A.isProper) {P y c a} :
    A.strat (A.restrict P y) c a ↔ P (A.numerals (A.point c)) ∧ A.strat y c a := by
  rw [restrict_eq h, strat_patched h]
  split <;> simp [*, strat_always h]

theorem cut_le (h : T.isProper) : T.cut K x ⊑ x := by
  induction T generalizing K with
  | arrow A B _ ih =>
    refine ⟨?_, ih (proper_result h)⟩
    rcases (proper_arrow.1 h).1 with rfl | own
    · rfl
    · exact (le_iff_run own).2 fun _ fails => ((run_restrict own).1 fails).2
  | _ => rfl

theorem cut_union (h : T.isProper) {K : Nat → Asked} {u} :
    T.cut (fun j ns => ∃ i, K i j ns) x ⊑ u ↔ ∀ i, T.cut (K i) x ⊑ u := by
  induction T generalizing K with
  | arrow A B _ ih =>
    refine Iff.trans (and_congr ?_ (ih (proper_result h) (K := fun i j => K i (j + 1)))) forall_and.symm
    rcases (proper_arrow.1 h).1 with rfl | own
    · exact ⟨fun le _ => le, (· 0)⟩
    · simp only [cut, le_iff_run own, run_restrict own]
      exact ⟨fun le i a k => le a ⟨⟨i, k.1⟩, k.2⟩, fun le a ⟨⟨i, k⟩, fails⟩ => le i a ⟨k, fails⟩⟩
  | _ => exact iff_of_true rfl fun _ => rfl

theorem cut_none (h : T.isProper) : T.cut .none x = T.uniform (T.numerals x) False := by
  induction T with
  | arrow A B _ ih =>
    have rest := ih (x := x.2) (proper_result h)
    cases A
    case N => exact Prod.ext rfl rest
    all_goals
      have own := proper_parameter h
      exact Prod.ext (run_injective (proper_pointed own) fun _ =>
        ((run_restrict own).trans (iff_of_eq (false_and _))).trans (run_always own).symm) rest
  | _ => rfl

theorem isCell_cut (h : T.isProper) (answered : ∀ j ns, K j ns → T.Answers x j ns) : T.IsCell (T.cut K x) := by
  induction T generalizing K with
  | arrow A B _ ih =>
    refine (isCell_arrow h).2 ⟨fun ⟨a, cell, fails⟩ => ?_, ih (proper_result h) fun j => answered (j + 1)⟩
    rcases (proper_arrow.1 h).1 with rfl | own
    · exact fails
    have ⟨asked, fails⟩ := (run_restrict own).1 fails
    have ⟨flat, survives⟩ := answered 0 _ asked
    exact survives ((flat_isCell flat cell).symm ▸ fails)
  | _ => exact ⟨(), rfl⟩

end Ty

namespace Slot

variable (s : Slot T A)

theorem get_cut : s.get (T.cut K x) = A.restrict (K s.index) (s.get x) := by
  induction s generalizing K with
  | here => rfl
  | there _ ih => exact ih

theorem cut_insert {P} : T.cut (K.insert s.index P) x = s.set (T.cut K x) (A.patched P (s.get x) (s.get (T.cut K x))) := by
  induction s generalizing K with
  | here own =>
    refine Prod.ext (run_injective (proper_pointed own) fun a => ?_)
      (by simp only [cut, set, index]; congr; funext; simp [Asked.insert])
    simp only [cut, set, get, index, run_patched own, run_restrict own, Asked.insert]
    split <;> simp [*]
  | there s ih =>
    refine Prod.ext ?_ (Eq.trans ?_ ih) <;> simp only [cut, set, index] <;> congr <;> funext <;> simp [Asked.insert]

theorem answers {ns} : T.Answers x s.index ns ↔ A.isFlat ∧ ¬ A.run (s.get x) (A.uniform ns False) := by
  induction s with
  | here => rfl
  | there _ ih => exact ih

end Slot

/-- `f` asks one more cell, which the target fills. The premises are the obligations of a question. -/
inductive Asks (f : T.biorder) (x : T.arguments) (K : Asked) : Asked → Prop
  | mk {A} (s : Slot T A) {ns : List Nat} : A.isFlat → ns.length = A.numeralCount →
      T.run f (s.set (T.cut K x) (A.failing ns (s.get (T.cut K x)))) →
      A.run (s.get x) (A.uniform ns True) → ¬ A.run (s.get x) (A.uniform ns False) →
      ¬ A.run (s.get (T.cut K x)) (A.uniform ns True) → Asks f x K (K.insert s.index (· = ns))

theorem Asks.mono (asks : Asks f x K L) {j ns} (asked : K j ns) : L j ns := by cases asks; exact .inl asked

theorem Asks.answered (asks : Asks f x K L) (answered : ∀ j ns, K j ns → T.Answers x j ns) :
    ∀ j ns, L j ns → T.Answers x j ns := by
  obtain ⟨s, flat, _, _, _, survives⟩ := asks
  rintro j ns (asked | ⟨rfl, rfl⟩)
  · exact answered j ns asked
  · exact s.answers.2 ⟨flat, survives⟩

/-- The values of `S` ask only cells in `K`. -/
def Asked.Covers (K : Asked) (T : Ty) (S : T.ocds.Events) : Prop :=
  ∀ c v, S c (some v) → K (T.question v).1 (T.question v).2

theorem Asks.fresh (h : T.isProper) (asks : Asks f x K L) (answered : ∀ j ns, K j ns → T.Answers x j ns) :
    ∃ v, ∀ S, K.Covers T S → (T.strat f).Fresh S (T.cell (T.cut K x)) v (T.cell (T.cut L x)) ∧
      L.Covers T (S.add (T.cell (T.cut K x)) (some v)) := by
  have cell := isCell_cut h answered
  have next := isCell_cut h (asks.answered answered)
  obtain @⟨A, s, ns, flat, length, fails, fills, survives, lacks⟩ := asks
  have own := s.proper
  have named : A.numerals (A.point (A.start ns)) = ns := by rw [point_start own, numerals_uniform length]
  have question := s.question_ask (a := T.cut K x) (c := A.start ns)
  rw [named] at question
  have filled {K : Asked} (asked : K s.index ns) : A.run (s.get (T.cut K x)) (A.uniform ns True) := by
    rw [s.get_cut, run_restrict own, numerals_uniform length]; exact ⟨asked, fills⟩
  refine ⟨s.ask (T.cut K x) (A.start ns), fun S covers => ⟨⟨(s.strat_start h cell length).2 fails, ?_,
    fun has => lacks (filled (by simpa only [question] using covers _ _ has))⟩, ?_⟩⟩
  · have := @s.enables_ask _ _ (s.get (T.cut (K.insert s.index (· = ns)) x)) (A.start ns) h (T.cell (T.cut K x))
      (T.cell (T.cut (K.insert s.index (· = ns)) x)) fun v => A.strat (s.get x) (A.start ns) (some v)
    rw [cell.point, next.point] at this
    refine this (by rw [s.cut_insert, s.get_set]) (.initial (start_initial own ns))
      (fun same => lacks (same ▸ filled (.inr ⟨rfl, rfl⟩))) (Events.ext fun c a => ?_)
    have state := (strat_isIsomorphism own).state (s.get x)
    simp only [s.get_cut, addValues, Events.union, strat_restrict own, Asked.insert, true_and, or_and_right]
    refine or_congr_right ⟨fun ⟨same, has⟩ => ?_, fun ⟨v, has, _, up⟩ => ⟨(start_le own length).1 up.2.1, state.upwards has _ _ up⟩⟩
    obtain rfl : A.start ns = c := same ▸ flat_start flat c
    cases a with
    | none => exact (survives (point_start own ns ▸ (strat_none own).1 has)).elim
    | some v => exact ⟨v, has, state.events has v rfl, A.ocds_lawful.above_self (state.events has)⟩
  · rintro c v (has | up)
    · exact .inl (covers c v has)
    · rw [← question_eq h up.2.2, question]; exact .inr ⟨rfl, rfl⟩

/-- A sequence of this length, in the algorithm of `f`, leads to `x` cut down to `K`. -/
structure Chain (f : T.biorder) (x : T.arguments) (length : Length) (K : Asked) : Prop where
  answered : ∀ j ns, K j ns → T.Answers x j ns
  plays : ∃ S, (T.strat f).Plays length (T.cell (T.cut K x)) S ∧ K.Covers T S

/-- So many questions in turn. -/
def Pass (f : T.biorder) (x : T.arguments) (count : Nat) (K L : Asked) : Prop :=
  ∃ stage : Nat → Asked, stage 0 = K ∧ stage count = L ∧ ∀ i < count, Asks f x (stage i) (stage (i + 1))

theorem Pass.nil : Pass f x 0 K K := ⟨fun _ => K, rfl, rfl, nofun⟩

theorem Pass.cons {M count} (asks : Asks f x K L) (rest : Pass f x count L M) : Pass f x (count + 1) K M :=
  let ⟨stage, first, last, each⟩ := rest
  ⟨fun | 0 => K | i + 1 => stage i, rfl, last, fun
    | 0, _ => (first ▸ asks : Asks f x K (stage 0))
    | i + 1, lt => each i (Nat.lt_of_succ_lt_succ lt)⟩

namespace Chain

variable (h : T.isProper)
include h

theorem nil : Chain f x ⟨0, 0⟩ .none :=
  ⟨fun _ _ => False.elim, _, .initial (cut_none h ▸ start_initial h _), fun _ _ => id⟩

theorem isCell (chain : Chain f x length K) : T.IsCell (T.cut K x) := isCell_cut h chain.answered

theorem ask (chain : Chain f x length K) (asks : Asks f x K L) : Chain f x length.next L :=
  let ⟨S, plays, covers⟩ := chain.plays
  let ⟨_, fresh⟩ := asks.fresh h chain.answered
  ⟨asks.answered chain.answered, _, plays.step (fresh S covers).1, (fresh S covers).2⟩

theorem pass {count} (chain : Chain f x length K) (pass : Pass f x count K L) : Chain f x (length.add ⟨0, count⟩) L := by
  obtain ⟨stage, rfl, rfl, each⟩ := pass
  induction count with
  | zero => exact chain
  | succ count ih => exact (ih fun i lt => each i (Nat.lt_succ_of_lt lt)).ask h (each count (Nat.lt_succ_self _))

theorem passes {count} {K : Nat → Asked} (chain : Chain f x length (K 0)) :
    ∀ n, (∀ i < n, Pass f x count (K i) (K (i + 1))) → Chain f x (length.add ⟨0, count * n⟩) (K n)
  | 0, _ => chain
  | n + 1, each => by
    simpa only [Length.add, Nat.mul_succ, Nat.add_assoc] using
      (chain.passes n fun i lt => each i (Nat.lt_succ_of_lt lt)).pass h (each n (Nat.lt_succ_self n))

theorem limit {K : Nat → Asked} (chain : Chain f x length (K 0)) (each : ∀ i, Asks f x (K i) (K (i + 1))) :
    Chain f x ⟨length.limits + 1, 0⟩ fun j ns => ∃ i, K i j ns := by
  have answered (i) : ∀ j ns, K i j ns → T.Answers x j ns := by
    induction i with
    | zero => exact chain.answered
    | succ i ih => exact (each i).answered ih
  have all (j ns) : (∃ i, K i j ns) → T.Answers x j ns := fun ⟨i, asked⟩ => answered i j ns asked
  obtain ⟨S, plays, covers⟩ := chain.plays
  obtain ⟨value, fresh⟩ := Classical.axiomOfChoice fun i => (each i).fresh h (answered i)
  have covered (i) : (K i).Covers T (S.extended (fun i => T.cell (T.cut (K i) x)) value i) := by
    induction i with
    | zero => exact covers
    | succ i ih => exact (fresh i _ ih).2
  exact ⟨all, _, .limit (fun i => T.cell (T.cut (K i) x)) value plays (fun i => (fresh i _ (covered i)).1)
    (isLimit_cell h (fun i => isCell_cut h (answered i)) (isCell_cut h all) fun _ => cut_union h),
    fun c v ⟨i, _, has⟩ => ⟨i, covered i c v has⟩⟩

/-- Passes without end make one sequence of length ω. -/
theorem endless {count} {K : Nat → Asked} (chain : Chain f x length (K 0)) (positive : 0 < count)
    (each : ∀ i, Pass f x count (K i) (K (i + 1))) : Chain f x ⟨length.limits + 1, 0⟩ fun j ns => ∃ i, K i j ns := by
  obtain ⟨stage, spec⟩ := Classical.axiomOfChoice each
  let joined (n) := stage (n / count) (n % count)
  have inside (i r) (lt : r < count) : joined (count * i + r) = stage i r := by
    simp only [joined, Nat.mul_add_div positive, Nat.div_eq_of_lt lt, Nat.mul_add_mod, Nat.mod_eq_of_lt lt, Nat.add_zero]
  have starts (i) : joined (count * i) = K i := (inside i 0 positive).trans (spec i).1
  have steps (n) : Asks f x (joined n) (joined (n + 1)) := by
    have lt := Nat.mod_lt n positive
    suffices joined (count * (n / count) + n % count + 1) = stage (n / count) (n % count + 1) by
      rw [Nat.div_add_mod] at this; exact this ▸ (spec _).2.2 _ lt
    rcases Nat.lt_or_eq_of_le (Nat.succ_le_of_lt lt) with lt | (last : n % count + 1 = count)
    · exact inside _ _ lt
    · rw [Nat.add_assoc, last, (spec _).2.1]; exact starts (_ + 1)
  have rises {n k j ns} (le : n ≤ k) (asked : joined n j ns) : joined k j ns := by
    induction le with
    | refl => exact asked
    | step _ ih => exact (steps _).mono ih
  have same : (fun j ns => ∃ n, joined n j ns) = fun j ns => ∃ i, K i j ns := funext fun j => funext fun ns => propext
    ⟨fun ⟨n, asked⟩ => ⟨n, starts n ▸ rises (Nat.le_mul_of_pos_left n positive) asked⟩, fun ⟨i, asked⟩ => ⟨_, starts i ▸ asked⟩⟩
  exact same ▸ limit h (K := joined) ((starts 0).symm ▸ chain) steps

end Chain

end Certify
