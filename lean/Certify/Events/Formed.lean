import Certify.Events.Means
import Certify.Events.Slots

/-! # What the formed terms denote -/

noncomputable section

namespace Certify.Symbolic

open Ty

variable [Definitions] {m : Testing} {values more d ts : List Term} {Γ : List Ty} {ρ : Environment} {T A : Ty} {s t : Term}
  {ns : List Nat}

theorem Means.constant (proper : T.isProper) {fails} : Means m values Γ ρ T (constant m fails T) (T.always (fails = true)) :=
  (Runs.abstract proper fun _ => .answer).means proper fun _ => run_always proper

theorem Means.never (proper : T.isProper) : Means m values Γ ρ T (Symbolic.constant m false T) (T.always False) := by
  simpa only [Bool.false_eq_true] using Means.constant (m := m) (fails := false) proper

theorem Means.always (proper : T.isProper) : Means m values Γ ρ T (Symbolic.constant m true T) (T.always True) := by
  simpa only using Means.constant (m := m) (fails := true) proper

theorem Runs.sum (proper : T.isProper) {x y} (left : Denotes m values T s x) (right : Denotes m values T t y) :
    Runs m values [] Environment.empty T (apply (Term.plusAt T) [s, t]) fun a => T.run x a ∨ T.run y a := by
  cases T with
  | o => exact (left.plus right).runs
  | N => cases proper
  | arrow A B =>
    refine ((Runs.lam (A := arrow A B) (P := arrow (arrow A B) (arrow A B))
      (g := fun a => (arrow A B).run a.1 a.2.2 ∨ (arrow A B).run a.2.1 a.2.2) fun x => .lam fun y =>
      .abstract proper fun a => ?_).app left).app right
    exact .plus (Means.zero.succ.under.saturated proper) (Means.zero.under.saturated proper)

theorem Runs.leq : Runs m values Γ ρ (.arrow .N (.arrow .N (.arrow .o (.arrow .o .o)))) Library.leq
    fun ((u : Nat), (v : Nat), (x : Prop), (y : Prop), _) => u ≤ v ∧ x ∨ v < u ∧ y := by
  refine .lam fun (u : Nat) => .lam fun (v : Nat) => .lam fun (x : Prop) => .lam fun (y : Prop) => ?_
  generalize same : Environment.push _ _ = inner
  obtain ⟨step, means, unfolds⟩ : Runs m values (.o :: .o :: .N :: .N :: Γ) inner (.arrow (.arrow .N .o) (.arrow .N .o)) _ _ :=
    Runs.lam (A := arrow N o) (P := arrow N o)
      (g := fun (f, (w : Nat), _) => u = w ∧ x ∨ u ≠ w ∧ (w = v ∧ y ∨ w ≠ v ∧ f.val (w + 1))) fun f => .lam fun w =>
      same ▸ (Means.eq Means.zero.succ.succ.succ.succ.succ .zero Means.zero.succ.succ.succ
        (.eq .zero Means.zero.succ.succ.succ.succ Means.zero.succ.succ (Means.zero.succ.app Means.zero.suc))).runs
  have fix : Means m values (.o :: .o :: .N :: .N :: Γ) inner _ (.fix (.arrow .N .o)) (m.fix (.arrow .N .o)) :=
    fun _ _ => ⟨.fix nofun, Ty.value_self ..⟩
  refine ((fix.app means).app (.num (n := 0))).runs.congr fun _ => ?_
  have fixed := (m.fix_spec (P := .arrow .N .o) trivial).1 step
  generalize (m.fix (.arrow .N .o)).val step = f at fixed
  have unfolds (w : Nat) : f.val w ↔ u = w ∧ x ∨ u ≠ w ∧ (w = v ∧ y ∨ w ≠ v ∧ f.val (w + 1)) :=
    (iff_of_eq (congrArg (·.val w) fixed)).trans (unfolds (f, w, ()))
  suffices ∀ k w, w + k = u → w ≤ v → (f.val w ↔ u ≤ v ∧ x ∨ v < u ∧ y) from this u 0 (Nat.zero_add u) (Nat.zero_le v)
  intro k
  induction k with intro w sum le <;> rw [unfolds]
  | zero => subst sum; simp [le, Nat.not_lt.2 le]
  | succ k ih =>
    have differs : u ≠ w := by omega
    by_cases last : w = v
    · subst last; simp [differs, show ¬ u ≤ w by omega, show w < u by omega]
    · simpa [differs, last] using ih (w + 1) (by omega) (by omega)

/-- The guard passes exactly the numerals in `P`. -/
structure Passes (m : Testing) (values : List Term) (guard : Guard) (P : Nat → Prop) : Prop where
  test : ∀ {Γ ρ n a b} {i : Nat} {p q : Prop}, Means m values Γ ρ .N n i → Means m values Γ ρ .o a p → Means m values Γ ρ .o b q →
    Means m values Γ ρ .o (guard n a b) (P i ∧ p ∨ ¬ P i ∧ q)

theorem Passes.exactly {n : Nat} (h : Denotes m values .N t n) : Passes m values (exactly t) (· = n) :=
  ⟨fun own yes no => .eq own h.weaken yes no⟩

theorem Passes.from {low : Nat} (h : Denotes m values .N s low) : Passes m values (within ⟨s, none⟩) (low ≤ ·) :=
  ⟨fun own yes no => ((((Runs.leq.app h.weaken).app own).app yes).app no).program.congr (by simp only [Nat.not_le])⟩

theorem Passes.between {low high : Nat} (h : Denotes m values .N s low) (k : Denotes m values .N t high) :
    Passes m values (within ⟨s, some t⟩) fun n => low ≤ n ∧ n < high := Passes.mk @fun _ _ _ _ _ i _ _ own yes no =>
  ((Passes.from h).test own ((Passes.from k).test own no yes) no).congr <| by
    by_cases first : low ≤ i <;> by_cases second : high ≤ i <;> simp [first, second, ← Nat.not_le]

/-- The guards pass exactly the tuples of numerals in the set. -/
inductive Selects (m : Testing) (values : List Term) : List Guard → (List Nat → Prop) → Prop
  | nil {S} : (∀ ns, S ns ↔ ns = []) → Selects m values [] S
  | cons {guard rest P Q S} : Passes m values guard P → Selects m values rest Q →
      (∀ ns, S ns ↔ ∃ n rest, ns = n :: rest ∧ P n ∧ Q rest) → Selects m values (guard :: rest) S

abbrev Numerals (m : Testing) (values : List Term) (d : List Term) (ns : List Nat) : Prop := Each (Denotes m values .N) d ns

theorem Selects.exactly (h : Numerals m values d ns) : Selects m values (d.map exactly) (· = ns) := by
  induction h with
  | nil => exact .nil fun _ => .rfl
  | cons first _ ih => exact .cons (.exactly first) ih fun _ => ⟨fun same => ⟨_, _, same, rfl, rfl⟩, by rintro ⟨_, _, rfl, rfl, rfl⟩; rfl⟩

theorem Selects.running {after ks guard P} (first : Numerals m values d ns) (passes : Passes m values guard P)
    (last : Numerals m values after ks) :
    Selects m values (d.map Symbolic.exactly ++ guard :: after.map Symbolic.exactly) fun all => ∃ n, P n ∧ all = ns ++ n :: ks := by
  induction first with
  | nil => exact .cons passes (.exactly last) fun _ =>
      ⟨fun ⟨n, h, same⟩ => ⟨n, _, same, h, rfl⟩, by rintro ⟨n, _, rfl, h, rfl⟩; exact ⟨n, h, rfl⟩⟩
  | cons first _ ih => exact .cons (.exactly first) ih fun _ =>
      ⟨fun ⟨n, h, same⟩ => ⟨_, _, same, rfl, n, h, rfl⟩, by rintro ⟨_, _, rfl, rfl, n, h, rfl⟩; exact ⟨n, h, rfl⟩⟩

theorem Means.tests {guards S a} {p q : Prop} (selects : Selects m values guards S) (counted : guards.length = T.numeralCount)
    (yes : Means m values (scope T Γ) (bindAll T a ρ) .o s p) (no : Means m values (scope T Γ) (bindAll T a ρ) .o t q) :
    Means m values (scope T Γ) (bindAll T a ρ) .o (tests s t T guards) (S (T.numerals a) ∧ p ∨ ¬ S (T.numerals a) ∧ q) := by
  induction T generalizing Γ ρ guards S with
  | arrow A B _ ih =>
    cases A
    case N =>
      obtain _ | @⟨_, _, P, Q, _, passes, rest, same⟩ := selects
      · cases counted
      refine (passes.test (Means.zero.under (T := B)) (ih rest (Nat.succ.inj counted) yes no) no).congr ?_
      rw [show S ((arrow N B).numerals a) ↔ P a.1 ∧ Q (B.numerals a.2) from
        (same _).trans ⟨by rintro ⟨_, _, ⟨⟩, h⟩; exact h, fun h => ⟨_, _, rfl, h⟩⟩]
      by_cases first : P a.1 <;> simp [first]
    all_goals exact ih selects counted yes no
  | _ =>
    obtain ⟨same⟩ | _ := selects
    · exact yes.congr (by simp [same, Ty.numerals])
    · cases counted

theorem Means.patch (proper : T.isProper) {guards S x y} (selects : Selects m values guards S)
    (counted : guards.length = T.numeralCount) (yes : Denotes m values T s x) (no : Denotes m values T t y) :
    Denotes m values T (patch T guards s t) (T.patched S x y) :=
  (Runs.abstract proper fun _ => .tests selects counted (yes.weaken.saturated proper) (no.weaken.saturated proper)).means proper
    fun _ => by rw [run_patched proper]; split <;> simp [*]

omit [Definitions] in
theorem isPartial_arrow {B : Ty} (proper : (arrow A B).isProper) {f} :
    (arrow A B).IsPartial f ↔ ∃ y, ¬ A.IsPartial y ∧ B.IsPartial (f.val y) :=
  ⟨fun ⟨a, cell, fails⟩ => have cell := (isCell_arrow proper).1 cell; ⟨a.1, cell.1, a.2, cell.2, fails⟩,
    fun ⟨y, total, a, cell, fails⟩ => ⟨(y, a), (isCell_arrow proper).2 ⟨total, cell⟩, fails⟩⟩

theorem probing_runs (proper : T.isProper) : ∀ Γ ρ,
    Runs m values Γ ρ (.arrow T .o) (probing m T).1 (fun a => T.IsPartial a.1) ∧
    Runs m values Γ ρ (.arrow .o T) (probing m T).2 fun a => a.1 ∨ ¬ T.IsCell a.2 := by
  induction T with intro Γ ρ
  | N => cases proper
  | o =>
    exact ⟨.lam fun x => Means.zero.runs.congr fun _ => ⟨fun h => ⟨(), ⟨(), rfl⟩, h⟩, fun ⟨_, _, h⟩ => h⟩,
      .lam fun x => Means.zero.runs.congr fun _ => ⟨.inl, (·.resolve_right fun h => h ⟨(), rfl⟩)⟩⟩
  | arrow A B first rest =>
    have result := proper_result proper
    have pointed := proper_ne result
    have rest := rest result
    have numeral (n) : ¬ N.IsPartial n := fun ⟨_, _, h⟩ => h
    simp only [probing, isPartial_arrow proper, isCell_arrow proper]
    split
    · subst A
      refine ⟨.lam fun f => (Runs.choose (.lam (g := fun a => B.IsPartial (f.val a.1)) fun n =>
        (rest _ _).1.app (Means.zero.succ.app .zero pointed))).runs.congr fun _ => ?_,
        .lam fun r => .lam (fun n => ((rest _ _).2.app Means.zero.succ pointed).congr fun _ => ?_) pointed⟩
      · exact exists_congr fun n => (and_iff_right (numeral n)).symm
      · simp only [numeral, not_false_eq_true, true_and]
    have own := proper_parameter proper ‹_›
    have first := first own
    refine ⟨.lam fun f => ?_, .lam fun r => .lam (fun y => ((rest _ _).2.app
      (.plus ((first _ _).1.app .zero).program Means.zero.succ) pointed).congr fun _ => ?_) pointed⟩
    · obtain ⟨top, means, run⟩ := (first _ _).2.app (Means.answer (fails := false)) ‹_›
      refine ((rest _ _).1.app (Means.zero.app means pointed)).congr fun _ =>
        ⟨fun fails => ⟨top, fun ⟨a, cell, h⟩ => ((run a).1 h).elim nofun (· cell), fails⟩,
          fun ⟨y, total, a, cell, fails⟩ => ⟨a, cell, (le_iff_run result).1 (f.property.monotone ?_) a fails⟩⟩
      exact (le_iff_run own).2 fun b h => (run b).2 (.inr fun cell => total ⟨b, cell, h⟩)
    · by_cases h : A.IsPartial y <;> simp [h]

theorem Means.probe (proper : T.isProper) {x} (h : Denotes m values T t x) : Denotes m values .o (probe m T t) (T.IsPartial x) :=
  ((probing_runs proper _ _).1.app h).program

/-! ## Tuples -/

abbrev Arguments (m : Testing) (values : List Term) := Tuple (Denotes m values)

namespace Tuple

theorem extend {a} (h : Arguments m values T ts a) : Arguments m (values ++ more) T ts a := h.imp Means.extend

theorem uniform (proper : T.isProper) {fails} (h : Numerals m values d ns) :
    Arguments m values T (uniform m fails T d) (T.uniform ns (fails = true)) := by
  induction T generalizing d ns with
  | o => trivial
  | N => cases proper
  | arrow A B _ ih =>
    cases A
    case N => exact match h with | .nil => ⟨.num, ih proper .nil⟩ | .cons first rest => ⟨first, ih proper rest⟩
    all_goals exact ⟨.constant (proper_parameter proper), ih (proper_result proper) h⟩

theorem numerals : ∀ {T ts a}, Arguments m values T ts a → Numerals m values (numerals T ts) (T.numerals a)
  | .o, [], _, _ => .nil
  | .arrow .N _, _ :: _, _, h => .cons h.1 h.2.numerals
  | .arrow .o B, _ :: _, _, h | .arrow (.arrow ..) B, _ :: _, _, h => numerals (T := B) h.2

omit [Definitions] in
theorem get {R} (s : Slot T A) {a} (h : Tuple R T ts a) : R A (ts.getD s.index .div) (s.get a) := by
  induction s generalizing ts with
  | here => exact match ts, h with | _ :: _, h => h.1
  | there _ ih => exact match ts, h with | _ :: _, h => ih h.2

omit [Definitions] in
theorem set {R} (s : Slot T A) {a y} (h : Tuple R T ts a) (own : R A t y) : Tuple R T (ts.set s.index t) (s.set a y) := by
  induction s generalizing ts with
  | here => exact match ts, h with | _ :: _, h => ⟨own, h.2⟩
  | there _ ih => exact match ts, h with | _ :: _, h => ⟨h.1, ih h.2 own⟩

end Tuple

/-! ## Flat types are determined at definable arguments -/

def IsValue (m : Testing) (A : Ty) (t : Term) (x : A.biorder) : Prop := Typed [] t A ∧ t.denotation m A = x

theorem Tuple.holes : ∀ {T more a} {values : List Term}, Tuple (IsValue m) T more a → Typings more T.parameters ∧
    Arguments m (values ++ more) T ((List.range' values.length T.parameters.length).map .hole) a
  | .o, [], _, _, _ => ⟨.nil, trivial⟩
  | .arrow _ _, t :: _, _, values, ⟨⟨typed, same⟩, rest⟩ =>
    have ⟨typings, rest⟩ := rest.holes (values := values ++ [t])
    ⟨.cons typed typings, same ▸ .hole typed, by simpa using rest⟩

open Ocds Ocds.Events in
omit [Definitions] in
/-- What a function gains from the failures of a numeric argument, it gains from one. -/
theorem numeric_sequential (numeric : A.isNumeric) {g : A.biorder → Prop} (stable : MonotoneStable (E := .sigma) g) {y}
    (fails : g y) : g (A.always False) ∨
      ∃ ns, ns.length = A.numeralCount ∧ A.failing ns (A.always False) ⊑ y ∧ g (A.failing ns (A.always False)) := by
  have flat := numeric_flat numeric
  have own := flat_proper flat
  have iso := strat_isIsomorphism own
  refine (iso.sequential (strat_isIsomorphism (T := .o) rfl) A.ocds_lawful stable (d := A.always False) (e := y)
    (C := (A.strat y · none)) (fun c _ => flat_start flat c ▸ .initial (start_initial own _))
    (fun c a has => .inr ⟨c, ?_, A.ocds_lawful.cells.refl c⟩) (c := ()) (a := none) fails).imp_right ?_
  · obtain ⟨b, le, reads⟩ := exists_point own ((iso.state y).events has)
    rw [strat_none own, ← numeric_arguments (fails := False) numeric (A.point c), numerals_eq le, numeric_arguments numeric]
    exact (reads y).1 has
  · rintro ⟨c, w, has, same, fails⟩
    obtain rfl : w = A.failing (A.numerals (A.point c)) (A.always False) :=
      iso.injective (by rw [same, strat_failing own (numerals_length _), flat_start flat])
    exact ⟨_, numerals_length _, iso.extensional.2 (same ▸ (iso.state y).add_subset (iso.extensional.1 (never_le own y)) has), fails⟩

theorem numerals_literal (ns : List Nat) : Numerals m values (ns.map .num) ns := by
  induction ns with
  | nil => exact .nil
  | cons _ _ ih => exact .cons .num ih

theorem Means.failing (proper : T.isProper) {x} (numerals : Numerals m values d ns) (counted : ns.length = T.numeralCount)
    (h : Denotes m values T t x) :
    Denotes m values T (Symbolic.patch T (d.map exactly) (Symbolic.constant m true T) t) (T.failing ns x) :=
  .patch proper (.exactly numerals) (by rw [List.length_map, numerals.length]; exact counted) (.always proper) h

theorem flat_le (flat : T.isFlat) {x y : T.biorder} (h : ∀ ts a, Tuple (IsValue m) T ts a → T.run x a → T.run y a) : x ⊑ y := by
  induction T with
  | o => exact h [] () trivial
  | N => cases flat
  | arrow A B _ ih =>
    have ⟨parameter, rest⟩ := flat_arrow.1 flat
    have result := flat_proper rest
    have defined {t z} (means : Denotes m [] A t z) : x.val z ⊑ y.val z :=
      ih rest fun ts a tuple => h (_ :: ts) (z, a) ⟨means.closed, tuple⟩
    rcases parameter with rfl | numeric
    · exact fun n => defined (.num (n := n))
    have own := flat_proper (numeric_flat numeric)
    refine fun z => (le_iff_run result).2 fun a fails => ?_
    have raise {t w} (means : Denotes m [] A t w) (le : w ⊑ z) (fails : B.run (x.val w) a) : B.run (y.val z) a :=
      (le_iff_run result).1 (y.property.monotone le) a ((le_iff_run result).1 (defined means) a fails)
    rcases numeric_sequential numeric (B.monotoneStable_run A.isBiorder x.property (.const A.isBiorder B.arguments_isBiorder a))
      fails with fails | ⟨ns, counted, le, fails⟩
    · exact raise (.never own) (never_le own z) fails
    · exact raise (.failing own (numerals_literal ns) counted (.never own)) le fails

end Certify.Symbolic
