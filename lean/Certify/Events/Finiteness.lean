import Certify.Events.Calls

/-! # When an algorithm is finitely safe, or finite-branching -/

noncomputable section

namespace Certify

open Ocds Ocds.Events Ty

/-- Finitely many things have the property. -/
def Listable {α : Type} (P : α → Prop) : Prop := ∃ list : List α, ∀ a, P a → a ∈ list

namespace Listable

variable {α β : Type} {P Q : α → Prop}

theorem mono (h : Listable P) (within : ∀ a, Q a → P a) : Listable Q := h.imp fun _ listed a k => listed a (within a k)

theorem single (a : α) : Listable (· = a) := ⟨[a], fun _ => List.mem_singleton.2⟩

theorem bind {R : α → β → Prop} (h : Listable P) (each : ∀ a, P a → Listable (R a)) : Listable fun b => ∃ a, P a ∧ R a b := by
  classical
  obtain ⟨list, listed⟩ := h
  exact ⟨list.flatMap fun a => if h : P a then (each a h).choose else [], fun b ⟨a, h, k⟩ =>
    List.mem_flatMap.2 ⟨a, listed a h, by rw [dif_pos h]; exact (each a h).choose_spec b k⟩⟩

theorem image (h : Listable P) (f : α → β) : Listable fun b => ∃ a, P a ∧ b = f a := h.bind fun _ _ => single _

theorem pair {R : β → Prop} (h : Listable P) (k : Listable R) : Listable fun p : α × β => P p.1 ∧ R p.2 :=
  (h.bind fun a _ => k.image (a, ·)).mono fun p both => ⟨p.1, both.1, p.2, both.2, rfl⟩

theorem preimage (h : Listable P) {f : β → α} (injective : ∀ {b c}, f b = f c → b = c) : Listable fun b => P (f b) := by
  refine (h.bind (R := fun a b => f b = a) fun a _ => ?_).mono fun b k => ⟨_, k, rfl⟩
  by_cases found : ∃ b, f b = a
  · exact found.elim fun b same => (single b).mono fun _ k => injective (k.trans same.symm)
  · exact ⟨[], fun b same => (found ⟨b, same⟩).elim⟩

theorem props : Listable fun _ : Prop => True := ⟨[True, False], fun p _ => by by_cases h : p <;> simp [h]⟩

theorem subsets (h : Listable P) : Listable fun S : α → Prop => ∀ a, S a → P a := by
  obtain ⟨list, listed⟩ := h
  refine mono (P := fun S => ∀ a, S a → a ∈ list) ?_ fun S within a k => listed a (within a k)
  clear listed
  induction list with
  | nil => exact (single fun _ => False).mono fun S within => funext fun a => eq_false fun k => nomatch within a k
  | cons first rest ih =>
    refine ((props.pair ih).image fun p a => a = first ∧ p.1 ∨ p.2 a).mono fun S within =>
      ⟨(S first, fun a => S a ∧ a ≠ first), ⟨trivial, fun a k => (List.mem_cons.1 (within a k.1)).resolve_left k.2⟩,
        funext fun a => ?_⟩
    by_cases same : a = first <;> simp [same]

theorem below (n : Nat) : Listable (· < n) := ⟨List.range n, fun _ => List.mem_range.2⟩

end Listable

theorem le_sum {k : Nat} {list : List Nat} (member : k ∈ list) : k ≤ list.sum := by
  induction member <;> rw [List.sum_cons] <;> omega

variable {T A : Ty} {f : T.biorder} {e : T.ocds.Cell}

/-- A pointed type whose parameters are `N` or `o`. -/
def Ty.isSmall : Ty → Bool
  | .o => true
  | .arrow .N B | .arrow .o B => B.isSmall
  | _ => false

theorem Ty.small_flat : ∀ {A : Ty}, A.isSmall → A.isFlat
  | .o, _ => rfl
  | .arrow .N B, h | .arrow .o B, h => small_flat (A := B) h

theorem Ty.listable_arguments (n : Nat) : ∀ {A : Ty}, A.isSmall → Listable fun a : A.arguments => ∀ k ∈ A.numerals a, k < n
  | .o, _ => (Listable.single ()).mono fun _ _ => rfl
  | .arrow .N B, h => ((Listable.below n).pair (listable_arguments n (A := B) h)).mono fun _ => List.forall_mem_cons.1
  | .arrow .o B, h => (Listable.props.pair (listable_arguments n (A := B) h)).mono fun _ => And.intro trivial

theorem Slot.listable (T : Ty) : Listable fun _ : (A : Ty) × Slot T A => True := by
  induction T with
  | arrow A B _ ih =>
    obtain ⟨rest, listed⟩ := ih
    refine ⟨(if h : A.isProper then [⟨A, here h⟩] else []) ++ rest.map fun s => ⟨s.1, there s.2⟩, ?_⟩
    rintro ⟨_, ⟨own⟩ | ⟨s⟩⟩ -
    · exact List.mem_append_left _ (by rw [dif_pos own]; exact .head _)
    · exact List.mem_append_right _ (List.mem_map.2 ⟨⟨_, s⟩, listed _ trivial, rfl⟩)
  | _ => exact ⟨[], fun ⟨_, s⟩ => nomatch s⟩

theorem Ty.listable_below (h : T.isProper) {a : T.arguments} (each : ∀ A (s : Slot T A), Listable (· ⊑ s.get a)) :
    Listable (· ⊑ a) := by
  induction T with
  | arrow A B _ ih =>
    refine Listable.pair (P := (· ⊑ a.1)) ?_ (ih (proper_result h) fun _ s => each _ s.there)
    rcases (proper_arrow.1 h).1 with rfl | own
    · exact .single _
    · exact each _ (.here own)
  | _ => exact .single _

theorem Ty.le_of_slots (h : T.isProper) {a b : T.arguments} (same : T.numerals a = T.numerals b)
    (each : ∀ A (s : Slot T A), s.get a ⊑ s.get b) : a ⊑ b := by
  induction T with
  | arrow A B _ ih =>
    cases A
    case N => exact ⟨(List.cons.inj same).1, ih h (List.cons.inj same).2 fun _ s => each _ s.there⟩
    all_goals
      have own := proper_parameter h
      exact ⟨each _ (.here own), ih (proper_result h) same fun _ s => each _ s.there⟩
  | _ => rfl

/-- `f` survives at arguments above the cell, which fail from some numeral on. So it asks nothing beyond that. -/
def Walled (f : T.biorder) (e : T.ocds.Cell) : Prop :=
  ∃ n W, T.point e ⊑ W ∧ ¬ T.run f W ∧
    ∀ A (s : Slot T A), A.isSmall ∧ ∀ b, ¬ A.run (s.get W) b → ∀ k ∈ A.numerals b, k < n

variable (h : T.isProper)
include h

theorem Walled.values (walled : Walled f e) : Listable fun v => T.strat f e (some v) := by
  obtain ⟨n, W, le, survives, each⟩ := walled
  refine ((Slot.listable T).bind fun s _ =>
    (listable_arguments n (each _ s.2).1).image fun b => s.2.ask (T.point e) (s.1.cell b)).mono fun v has => ?_
  obtain ⟨A, s, c, rfl⟩ := exists_ask h (((strat_isIsomorphism h).state f).events has v rfl)
  exact ⟨⟨A, s⟩, trivial, A.point c, (each A s).2 _ (mt (s.run_of_asks h has le) survives), by rw [cell_point s.proper]⟩

theorem Walled.cells (walled : Walled f e) (enabled : (T.strat f).Enables e) : Listable (T.ocds.cellLe · e) := by
  obtain ⟨n, W, le, survives, each⟩ := walled
  refine ((listable_below h (a := T.point e) fun A s => ?_).preimage (point_injective h)).mono fun _ => (cellLe_iff h).1
  have own := s.proper
  refine ((listable_arguments n (each A s).1).subsets.preimage (f := A.run) fun same =>
    run_injective (proper_pointed own) fun _ => same ▸ .rfl).mono fun y below b fails k member => ?_
  refine Classical.byContradiction fun beyond => s.not_enabled h (numerals_length b)
    (run_mono (uniform_bounds own b).2 ((le_iff_run own).1 below b fails)) (mt (run_mono (s.set_le le ?_)) survives) enabled
  refine (le_iff_run own).2 fun a fails => ?_
  rw [failing, run_patched own] at fails
  split at fails
  next same => exact Classical.byContradiction fun lacks => beyond ((each A s).2 a lacks k (same ▸ member))
  next => exact (le_iff_run own).1 (s.get_mono le) a fails

theorem finiteBranching_of_walled (walled : ∀ e, ¬ T.strat f e none → Walled f e) : (T.strat f).FiniteBranching := fun e total =>
  ⟨(walled e total).values h, fun _ leads => ((walled e total).cells h ⟨_, leads⟩).mono (leads.path T.ocds_lawful).below⟩

theorem Walled.provesIn {a} (walled : Walled f e) (has : T.strat f e a) : ∃ k, (T.strat f).ProvesIn k e a := by
  obtain ⟨d, b, enabled, first, up⟩ := ((strat_isIsomorphism h).state f).safe has
  obtain ⟨n, W, le, rest⟩ := walled
  obtain ⟨_, listed⟩ := Walled.cells h ⟨n, W, arguments_trans ((cellLe_iff h).1 up.2.1) le, rest⟩ enabled
  exact (enabled.short T.ocds_lawful listed).imp fun _ short => ⟨d, b, short, first, up⟩

/-- A finite sequence fills cells with bounded numerals. -/
theorem bounded_of_enablesIn {σ : T.ocds.Events} {k} (enabled : σ.EnablesIn k e) :
    ∃ n, ∀ A (s : Slot T A) c a, A.strat (s.get (T.point e)) c a → ∀ i ∈ A.numerals (A.point c), i < n := by
  induction enabled with
  | initial initial => exact ⟨0, fun _ s _ _ has => (show empty _ _ from s.of_initial h initial ▸ has).elim⟩
  | @step _ _ v _ _ _ enables ih =>
    obtain ⟨n, bound⟩ := ih
    refine ⟨n + (T.question v).2.sum + 1, fun A s c a has i member => ?_⟩
    rcases s.of_enables h enables with same | ⟨asked, V, rfl, more⟩
    · have := bound A s c a (same ▸ has) i member; omega
    rcases more ▸ has with has | ⟨_, _, _, up⟩
    · have := bound A s c a has i member; omega
    have := le_sum member
    rw [s.question_ask, numerals_eq ((cellLe_iff s.proper).1 up.2.1)]
    dsimp only
    omega

/-- The criterion `limit`. -/
theorem not_finitelySafe {x} (cell : T.IsCell x) (fails : T.run f x)
    (survives : ∀ n, ¬ T.run f (T.cut (fun _ ns => ∀ k ∈ ns, 0 ≤ k ∧ k < n) x)) : ¬ (T.strat f).FinitelySafe := fun safe => by
  obtain ⟨_, d, b, enabled, has, up⟩ := safe (T.cell x) none ((strat_none h).2 (cell.point.symm ▸ fails))
  cases eq_none_of_contentLe up.2.2
  obtain ⟨n, bound⟩ := bounded_of_enablesIn h enabled
  have le : T.point d ⊑ x := cell.point ▸ (cellLe_iff h).1 up.2.1
  refine survives n (run_mono (le_of_slots h ((numerals_eq le).trans (numerals_eq (cut_le h)).symm) fun A s => ?_)
    ((strat_none h).1 has))
  have iso := strat_isIsomorphism s.proper
  rw [s.get_cut]
  exact iso.extensional.2 fun c a has => (strat_restrict s.proper).2
    ⟨fun k member => ⟨Nat.zero_le k, bound A s c a has k member⟩, iso.extensional.1 (s.get_mono le) c a has⟩

omit h in
/-- The criterion `fan`. -/
theorem not_finiteBranching (total : ¬ T.strat f e none)
    (asks : ∀ n, ∃ v, T.strat f e (some v) ∧ ∃ k ∈ (T.question v).2, n < k) : ¬ (T.strat f).FiniteBranching := fun finite => by
  obtain ⟨values, listed⟩ := (finite e total).1
  obtain ⟨v, has, k, member, large⟩ := asks (values.map fun v => (T.question v).2.sum).sum
  exact Nat.not_le.2 large (Nat.le_trans (le_sum member) (le_sum (List.mem_map.2 ⟨v, listed v has, rfl⟩)))

end Certify
