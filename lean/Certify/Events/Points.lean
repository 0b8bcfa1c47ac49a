import Certify.Biorder.Uncurried
import Certify.Ocds.Isomorphism

/-! # A cell of a type is a tuple of total arguments -/

noncomputable section

namespace Certify.Ty

open Ocds Ocds.Events Classical

variable {T A B : Ty}

theorem proper_arrow : (arrow A B).isProper ↔ (A = N ∨ A.isProper) ∧ B.isProper := by
  cases A <;> simp [isProper]

theorem proper_result (h : (arrow A B).isProper) : B.isProper := (proper_arrow.1 h).2

theorem proper_parameter (h : (arrow A B).isProper) (pointed : A ≠ N := by nofun) : A.isProper :=
  (proper_arrow.1 h).1.resolve_left pointed

theorem proper_pointed : ∀ {T : Ty}, T.isProper → T.Pointed
  | o, _ => trivial
  | arrow _ B, h => proper_pointed (T := B) (proper_result h)

theorem proper_ne (h : T.isProper) : T ≠ N := by rintro rfl; cases h

theorem extensional_refl (x : T.biorder) : x ⊑ x := T.isBiorder.extensional.refl x

theorem arguments_refl (a : T.arguments) : a ⊑ a := T.arguments_isBiorder.extensional.refl a

theorem arguments_trans {a b c : T.arguments} (h : a ⊑ b) (k : b ⊑ c) : a ⊑ c :=
  T.arguments_isBiorder.extensional.trans h k

theorem run_mono {f : T.biorder} {a b : T.arguments} (le : a ⊑ b) : T.run f a → T.run f b := (T.run_stable f).monotone le

theorem le_iff_run (h : T.isProper) {x y : T.biorder} : x ⊑ y ↔ ∀ a, T.run x a → T.run y a :=
  extensional_iff_run (proper_pointed h)

/-- The element that a state stands for. -/
def element (T : Ty) (x : T.ocds.Events) : T.biorder := T.the (T.strat · = x)

theorem strat_element (h : T.isProper) {x : T.ocds.Events} (state : x.IsState) : T.strat (T.element x) = x :=
  epsilon_spec ((strat_isIsomorphism h).surjective state)

theorem element_strat (h : T.isProper) (x : T.biorder) : T.element (T.strat x) = x :=
  (strat_isIsomorphism h).injective (strat_element h ((strat_isIsomorphism h).state x))

theorem exists_strat (h : T.isProper) {x : T.ocds.Events} (state : x.IsState) {P : T.biorder → Prop} :
    (∃ d, T.strat d = x ∧ P d) ↔ P (T.element x) :=
  ⟨fun ⟨d, same, holds⟩ => same ▸ (element_strat h d).symm ▸ holds, fun holds => ⟨_, strat_element h state, holds⟩⟩

theorem element_le (h : T.isProper) {x : T.ocds.Events} (state : x.IsState) {y : T.biorder} :
    T.element x ⊑ y ↔ x.Subset (T.strat y) := by
  rw [(strat_isIsomorphism h).extensional, strat_element h state]

def point : (T : Ty) → T.ocds.Cell → T.arguments
  | o, _ | N, _ => ()
  | arrow N B, c => (c.1, B.point c.2)
  | arrow o B, c => (o.element c.1.val, B.point c.2)
  | arrow (arrow S R) B, c => ((arrow S R).element c.1.val, B.point c.2)

/-- The numerals among the arguments. -/
def numerals : (T : Ty) → T.arguments → List Nat
  | o, _ | N, _ => []
  | arrow N B, a => a.1 :: B.numerals a.2
  | arrow _ B, a => B.numerals a.2

def numeralCount : Ty → Nat
  | o | N => 0
  | arrow N B => B.numeralCount + 1
  | arrow _ B => B.numeralCount

theorem numerals_length (a : T.arguments) : (T.numerals a).length = T.numeralCount := by
  induction T with
  | arrow A B _ ih => cases A <;> first | exact ih a.2 | exact congrArg (· + 1) (ih a.2)
  | _ => rfl

theorem numerals_eq {a b : T.arguments} (le : a ⊑ b) : T.numerals a = T.numerals b := by
  induction T with
  | arrow A B _ ih => cases A <;> first | exact ih le.2 | exact List.cons_eq_cons.2 ⟨le.1, ih le.2⟩
  | _ => rfl

theorem cellLe_iff (h : T.isProper) {c d : T.ocds.Cell} : T.ocds.cellLe c d ↔ T.point c ⊑ T.point d := by
  induction T with
  | o => exact iff_of_true trivial rfl
  | N => cases h
  | arrow A B _ ih =>
    have ih := @ih (proper_result h)
    cases A
    case N =>
      obtain ⟨⟨n, c⟩, k, d⟩ := c, d
      exact ⟨by rintro ⟨_, ⟨⟩, le⟩; exact ⟨rfl, ih.1 le⟩, fun ⟨(same : n = k), le⟩ => ⟨d, same ▸ rfl, ih.2 le⟩⟩
    all_goals
      refine and_congr (Iff.symm ((element_le (proper_parameter h) c.1.property.1).trans ?_)) ih
      exact iff_of_eq (congrArg _ (strat_element (proper_parameter h) d.1.property.1))

theorem point_injective (h : T.isProper) {c d : T.ocds.Cell} (same : T.point c = T.point d) : c = d :=
  T.ocds_lawful.cells.antisymm ((cellLe_iff h).2 (same ▸ arguments_refl _)) ((cellLe_iff h).2 (same ▸ arguments_refl _))

theorem strat_numeral {f : (arrow N B).biorder} {n c a} :
    (arrow N B).strat f ⟨n, c⟩ (Option.map (⟨n, ·⟩) a) ↔ B.strat (f.val n) c a :=
  iff_of_eq (congrFun (congrFun (component_tuple (A := fun _ : Nat => B.ocds) (fun n => B.strat (f.val n)) n) c) a)

theorem strat_none (h : T.isProper) {f : T.biorder} {c} : T.strat f c none ↔ T.run f (T.point c) := by
  induction T with
  | o => exact .rfl
  | N => cases h
  | arrow A B _ ih =>
    have ih := @ih (proper_result h)
    cases A
    case N => exact (strat_numeral (a := none)).trans ih
    all_goals exact (exists_strat (proper_parameter h) c.1.property.1).trans ih

/-- An algorithm has an event exactly when its function fails at the event's point. -/
theorem exists_point (h : T.isProper) {c a} (event : T.ocds.events c a) :
    ∃ b, T.point c ⊑ b ∧ ∀ f, T.strat f c a ↔ T.run f b := by
  induction T with
  | o => exact ⟨(), rfl, fun _ => .rfl⟩
  | N => cases h
  | arrow A B _ ih =>
    have result := proper_result h
    cases A
    case N =>
      obtain ⟨n, c⟩ := c
      obtain ⟨a, rfl, own⟩ := product_events.1 event
      obtain ⟨b, le, reads⟩ := ih result own
      exact ⟨(n, b), ⟨rfl, le⟩, fun f => strat_numeral.trans (reads _)⟩
    all_goals
      have parameter := proper_parameter h
      have state := c.1.property.1
      match a, event with
      | none, _ => exact ⟨_, arguments_refl _, fun _ => strat_none h⟩
      | some (.inr v), event =>
        obtain ⟨b, le, reads⟩ := ih result (a := some v) (events_some.2 (event _ rfl))
        exact ⟨(_, b), ⟨extensional_refl _, le⟩, fun f => (exists_strat parameter state).trans (reads _)⟩
      | some (.inl asked), event =>
        have more := state.add (ocds_lawful _) (event _ rfl) events_none
        exact ⟨(element _ (c.1.val.add asked none), B.point c.2),
          ⟨(element_le parameter state).2 ((strat_element parameter more).symm ▸ subset_add), arguments_refl _⟩,
          fun f => (and_iff_right (event _ rfl)).trans ((exists_strat parameter more).trans (strat_none result))⟩

/-! ## Cells -/

def IsCell (T : Ty) (a : T.arguments) : Prop := ∃ c, T.point c = a

/-- The element fails at some cell, so it is not total. -/
def IsPartial (T : Ty) (x : T.biorder) : Prop := ∃ a, T.IsCell a ∧ T.run x a

theorem total_iff (h : T.isProper) {x : T.biorder} : (T.strat x).Total ↔ ¬ T.IsPartial x :=
  ⟨fun total ⟨_, ⟨c, same⟩, fails⟩ => total c ((strat_none h).2 (same ▸ fails)),
    fun total c fails => total ⟨_, ⟨c, rfl⟩, (strat_none h).1 fails⟩⟩

theorem isCell_arrow (h : (arrow A B).isProper) {a : (arrow A B).arguments} :
    (arrow A B).IsCell a ↔ ¬ A.IsPartial a.1 ∧ B.IsCell a.2 := by
  cases A
  case N =>
    exact ⟨fun ⟨c, same⟩ => ⟨fun ⟨_, _, fails⟩ => fails, c.2, same ▸ rfl⟩, fun ⟨_, c, same⟩ => ⟨⟨a.1, c⟩, Prod.ext rfl same⟩⟩
  all_goals
    have parameter := proper_parameter h
    rw [← total_iff parameter]
    refine ⟨?_, fun ⟨total, c, same⟩ =>
      ⟨(⟨_, (strat_isIsomorphism parameter).state a.1, total⟩, c), Prod.ext (element_strat parameter _) same⟩⟩
    rintro ⟨c, rfl⟩
    exact ⟨(congrArg Total (strat_element parameter c.1.property.1)).mpr c.1.property.2, c.2, rfl⟩

theorem IsCell.below (h : T.isProper) {a b : T.arguments} (cell : T.IsCell b) (le : a ⊑ b) : T.IsCell a := by
  induction T with
  | arrow A B _ ih =>
    have ⟨total, rest⟩ := (isCell_arrow h).1 cell
    refine (isCell_arrow h).2 ⟨fun ⟨c, own, fails⟩ => total ⟨c, own, ?_⟩, ih (proper_result h) rest le.2⟩
    rcases (proper_arrow.1 h).1 with rfl | parameter
    · exact fails
    · exact (le_iff_run parameter).1 le.1 c fails
  | _ => exact ⟨(), rfl⟩

theorem nonempty_cell : ∀ T : Ty, Nonempty T.ocds.Cell
  | o | N => ⟨()⟩
  | arrow N B => B.nonempty_cell.elim fun c => ⟨⟨0, c⟩⟩
  | arrow o B | arrow (arrow ..) B => B.nonempty_cell.elim fun c => ⟨(⟨.empty, isState_empty, fun _ => id⟩, c)⟩

def cell (T : Ty) (a : T.arguments) : T.ocds.Cell := @epsilon _ T.nonempty_cell (T.point · = a)

theorem IsCell.point {a : T.arguments} (h : T.IsCell a) : T.point (T.cell a) = a := epsilon_spec h

theorem cell_point (h : T.isProper) (c : T.ocds.Cell) : T.cell (T.point c) = c := point_injective h (IsCell.point ⟨c, rfl⟩)

theorem isLimit_cell (h : T.isProper) {a : Nat → T.arguments} {b} (cells : ∀ i, T.IsCell (a i)) (last : T.IsCell b)
    (join : ∀ u, b ⊑ u ↔ ∀ i, a i ⊑ u) : T.ocds.IsLimit (∃ i, T.cell (a i) = ·) (T.cell b) := fun u => by
  simp only [forall_exists_index, forall_apply_eq_imp_iff, cellLe_iff h, last.point, (cells _).point, join]

/-! ## Elements that are given cell by cell -/

/-- The element that always fails, or never does. -/
def always (T : Ty) (fails : Prop) : T.biorder := T.the fun x => T.run x = fun _ => fails

theorem run_always (h : T.isProper) {fails a} : T.run (T.always fails) a ↔ fails :=
  iff_of_eq (congrFun (epsilon_spec (exists_run (proper_pointed h)
    (.const T.arguments_isBiorder Orders.sigma_isBiorder fails))) a)

/-- `x` at the numerals in `P`, and `y` elsewhere. -/
def patched (T : Ty) (P : List Nat → Prop) (x y : T.biorder) : T.biorder :=
  T.the fun z => T.run z = fun a => if P (T.numerals a) then T.run x a else T.run y a

theorem run_patched (h : T.isProper) {P x y a} :
    T.run (T.patched P x y) a = if P (T.numerals a) then T.run x a else T.run y a := by
  have hA := T.arguments_isBiorder
  refine congrFun (epsilon_spec (exists_run (proper_pointed h) ((monotoneStable_sigma_iff hA).2
    ⟨fun a b le => ?_, fun X m bounded join => ?_⟩))) a
  · rw [numerals_eq le]
    split <;> exact run_mono le
  · split <;> intro fails <;> obtain ⟨a, member, fails⟩ :=
      ((monotoneStable_sigma_iff hA).1 (T.run_stable _)).2 X m bounded join fails
    · exact ⟨a, member, by rwa [numerals_eq (join.1 a member), if_pos ‹_›]⟩
    · exact ⟨a, member, by rwa [numerals_eq (join.1 a member), if_neg ‹_›]⟩

theorem strat_patched (h : T.isProper) {P x y c a} :
    T.strat (T.patched P x y) c a ↔ if P (T.numerals (T.point c)) then T.strat x c a else T.strat y c a := by
  by_cases event : T.ocds.events c a
  · obtain ⟨b, le, reads⟩ := exists_point h event
    simp only [reads, run_patched h, numerals_eq le]
  · have lacks (z) : ¬ T.strat z c a := mt ((strat_isIsomorphism h).state z).events event
    simp only [lacks, ite_self]

theorem strat_always (h : T.isProper) {fails c a} : T.strat (T.always fails) c a ↔ T.ocds.events c a ∧ fails := by
  have reads (event : T.ocds.events c a) : T.strat (T.always fails) c a ↔ fails :=
    (exists_point h event).elim fun _ k => (k.2 _).trans (run_always h)
  exact ⟨fun has => have event := ((strat_isIsomorphism h).state _).events has; ⟨event, (reads event).1 has⟩,
    fun k => (reads k.1).2 k.2⟩

theorem strat_never (h : T.isProper) : T.strat (T.always False) = .empty :=
  Events.ext fun _ _ => (strat_always h).trans (iff_of_eq (and_false _))

theorem never_le (h : T.isProper) (x : T.biorder) : T.always False ⊑ x :=
  (le_iff_run h).2 fun _ fails => ((run_always h).1 fails).elim

theorem le_always (h : T.isProper) (x : T.biorder) : x ⊑ T.always True :=
  (le_iff_run h).2 fun _ _ => (run_always h).2 trivial

/-- These numerals, and one constant for every other argument. -/
def uniform : (T : Ty) → List Nat → Prop → T.arguments
  | o, _, _ | N, _, _ => ()
  | arrow N B, ns, fails => (ns.headD 0, B.uniform ns.tail fails)
  | arrow A B, ns, fails => (A.always fails, B.uniform ns fails)

theorem numerals_uniform {ns fails} (length : ns.length = T.numeralCount) : T.numerals (T.uniform ns fails) = ns := by
  induction T generalizing ns with
  | arrow A B _ ih =>
    cases A
    case N => exact match ns, length with | n :: _, length => congrArg (n :: ·) (ih (Nat.succ.inj length))
    all_goals exact ih length
  | _ => exact (List.eq_nil_of_length_eq_zero length).symm

theorem uniform_bounds (h : T.isProper) (a : T.arguments) :
    T.uniform (T.numerals a) False ⊑ a ∧ a ⊑ T.uniform (T.numerals a) True := by
  induction T with
  | arrow A B _ ih =>
    have ⟨low, high⟩ := ih (proper_result h) a.2
    cases A
    case N => exact ⟨⟨rfl, low⟩, rfl, high⟩
    all_goals exact ⟨⟨never_le (proper_parameter h) _, low⟩, le_always (proper_parameter h) _, high⟩
  | _ => exact ⟨rfl, rfl⟩

theorem exists_initial (h : T.isProper) (ns) : ∃ c, T.point c = T.uniform ns False ∧ T.ocds.initial c := by
  induction T generalizing ns with
  | arrow A B _ ih =>
    cases A
    case N => exact (ih h ns.tail).elim fun c k => ⟨⟨_, c⟩, Prod.ext rfl k.1, k.2⟩
    all_goals
      have parameter := proper_parameter h
      exact (ih (proper_result h) ns).elim fun c k => ⟨(⟨.empty, isState_empty, fun _ => id⟩, c),
        Prod.ext ((congrArg _ (strat_never parameter).symm).trans (element_strat parameter _)) k.1, rfl, k.2⟩
  | _ => exact ⟨(), rfl, trivial⟩

/-- The initial cell with these numerals. -/
def start (T : Ty) (ns : List Nat) : T.ocds.Cell := T.cell (T.uniform ns False)

theorem point_start (h : T.isProper) (ns) : T.point (T.start ns) = T.uniform ns False :=
  IsCell.point ((exists_initial h ns).imp fun _ => And.left)

theorem start_initial (h : T.isProper) (ns) : T.ocds.initial (T.start ns) :=
  (exists_initial h ns).elim fun c k => by rw [start, ← k.1, cell_point h]; exact k.2

theorem start_le (h : T.isProper) {ns c} (length : ns.length = T.numeralCount) :
    T.ocds.cellLe (T.start ns) c ↔ T.numerals (T.point c) = ns := by
  rw [cellLe_iff h, point_start h]
  exact ⟨fun le => (numerals_eq le).symm.trans (numerals_uniform length), fun same => same ▸ (uniform_bounds h _).1⟩

/-- `x + (d, •)`, for the initial cell with these numerals. -/
def failing (T : Ty) (ns : List Nat) (x : T.biorder) : T.biorder := T.patched (· = ns) (T.always True) x

theorem strat_failing (h : T.isProper) {ns x} (length : ns.length = T.numeralCount) :
    T.strat (T.failing ns x) = (T.strat x).add (T.start ns) none := by
  refine Events.ext fun c a => ?_
  have event := @IsState.events _ _ c a ((strat_isIsomorphism h).state x)
  simp only [failing, strat_patched h, strat_always h, add, Events.union, above, start_le h length, contentLe, and_true]
  split
  · exact ⟨fun k => .inr ⟨k, ‹_›⟩, (·.elim event And.left)⟩
  · exact ⟨.inl, (·.resolve_right fun k => absurd k.2 ‹_›)⟩

/-! ## Flat types -/

/-- `N → … → N → o` -/
def isNumeric : Ty → Bool
  | o => true
  | arrow N B => B.isNumeric
  | _ => false

def isFlat : Ty → Bool
  | o => true
  | N => false
  | arrow N B => B.isFlat
  | arrow A B => A.isNumeric && B.isFlat

theorem numeric_flat : ∀ {T : Ty}, T.isNumeric → T.isFlat
  | o, _ => rfl
  | arrow N B, h => numeric_flat (T := B) h

theorem flat_arrow : (arrow A B).isFlat ↔ (A = N ∨ A.isNumeric) ∧ B.isFlat := by
  cases A <;> simp [isFlat]

theorem flat_proper (h : T.isFlat) : T.isProper := by
  induction T with
  | arrow A B first rest =>
    exact proper_arrow.2 ((flat_arrow.1 h).imp (·.imp_right fun h => first (numeric_flat h)) rest)
  | _ => exact h

theorem numeric_arguments {fails} : ∀ {T : Ty}, T.isNumeric → ∀ a : T.arguments, T.uniform (T.numerals a) fails = a
  | o, _, _ => rfl
  | arrow N B, h, a => Prod.ext rfl (numeric_arguments (T := B) h a.2)

theorem flat_isCell (h : T.isFlat) {a : T.arguments} (cell : T.IsCell a) : T.uniform (T.numerals a) False = a := by
  induction T with
  | arrow A B _ ih =>
    have ⟨total, rest⟩ := (isCell_arrow (flat_proper h)).1 cell
    have rest := ih (flat_arrow.1 h).2 rest
    cases A
    case N => exact Prod.ext rfl rest
    all_goals
      have numeric := (flat_arrow.1 h).1.resolve_left nofun
      have parameter := flat_proper (numeric_flat numeric)
      exact Prod.ext (run_injective (proper_pointed parameter) fun b => (run_always parameter).trans ⟨False.elim,
        fun fails => total ⟨b, ⟨_, (point_start parameter _).trans (numeric_arguments numeric b)⟩, fails⟩⟩) rest
  | _ => rfl

/-- Every cell of a flat type is initial. -/
theorem flat_start (h : T.isFlat) (c : T.ocds.Cell) : T.start (T.numerals (T.point c)) = c := by
  rw [start, flat_isCell h ⟨c, rfl⟩, cell_point (flat_proper h)]

end Certify.Ty
