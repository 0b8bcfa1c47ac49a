import Certify.Ocds.Grids
import Certify.Ocds.Fun

/-! # `Grid.arrow` describes `A ⇒ B` -/

noncomputable section

namespace Certify.Masks

open Checker Ocds Ocds.Events

variable {A B : Ocds}

def Numbering.arrow (GA GB : Grid) (NA : Numbering A) (NB : Numbering B) (totals : List Nat) : Numbering (A.arrow B) where
  cell c := totals.idxOf (GA.code NA c.1.val) * GB.cells + NB.cell c.2
  content
    | none => 0
    | some (.inl c) => NA.cell c + 1
    | some (.inr v) => GA.cells + NB.content (some v)

/-- What the structure of an arrow is made from. -/
structure Parts (GA GB : Grid) (NA : Numbering A) (NB : Numbering B) (totals : List Nat) : Prop where
  parameter : GA.Presents NA
  result : GB.Presents NB
  inhabited : 0 < GB.cells
  listed : GA.listsTotals totals = true

namespace Parts

variable {GA GB : Grid} {NA : Numbering A} {NB : Numbering B} {totals : List Nat} (h : Parts GA GB NA NB totals)
  {x y : A.TotalState} {c : B.Cell}
include h

local notation "N" => Numbering.arrow GA GB NA NB totals

theorem index_lt (x : A.TotalState) : totals.idxOf (GA.code NA x.val) < totals.length :=
  List.idxOf_lt_length_of_mem ((h.parameter.mem_totals h.listed).2 ⟨x, rfl⟩)

theorem nth_index : nth totals (totals.idxOf (GA.code NA x.val)) = GA.code NA x.val := by
  have := List.findIdx_getElem (p := (· == GA.code NA x.val)) (w := h.index_lt x)
  exact (nth_eq (h.index_lt x)).trans (eq_of_beq this)

theorem index_inj : totals.idxOf (GA.code NA x.val) = totals.idxOf (GA.code NA y.val) ↔ x = y :=
  ⟨fun same => Subtype.ext (h.parameter.code_inj.1 (by rw [← h.nth_index, same, h.nth_index])), fun same => same ▸ rfl⟩

theorem cell_div : Nat.div ((N).cell (x, c)) GB.cells = totals.idxOf (GA.code NA x.val) := pair_div (h.result.cell.lt c)

theorem cell_mod : Nat.mod ((N).cell (x, c)) GB.cells = NB.cell c := pair_mod (h.result.cell.lt c)

theorem value_pos (v : B.Value) : 0 < NB.content (some v) :=
  Nat.pos_of_ne_zero fun same => nomatch h.result.content.injective (same.trans h.result.failure.symm)

theorem asks_asked (c : A.Cell) : (0 ≺ (N).content (some (.inl c)) ⋀ (N).content (some (.inl c)) ≼ GA.cells) = true :=
  and_iff.2 ⟨Nat.ble_eq_true_of_le (Nat.succ_pos (NA.cell c)), Nat.ble_eq_true_of_le (h.parameter.cell.lt c)⟩

omit h in
theorem asked_sub (c : A.Cell) : Nat.sub (no_index ((N).content (some (.inl c)))) 1 = NA.cell c := Nat.add_sub_cancel _ 1

theorem asks_given (a : Option B.Value) :
    (0 ≺ (N).content (a.map .inr) ⋀ (N).content (a.map .inr) ≼ GA.cells) = false := by
  cases a with
  | none => rfl
  | some v =>
    have := h.value_pos v
    rw [← Bool.not_eq_true, and_iff, Nat.ble_eq]
    exact fun k => absurd k.2 (show ¬ GA.cells + _ ≤ _ by omega)

theorem given_sub : ∀ a : Option B.Value, Nat.sub ((N).content (a.map .inr)) GA.cells = NB.content a
  | none => (Nat.zero_sub _).trans h.result.failure.symm
  | some _ => Nat.add_sub_cancel_left ..

omit h in
theorem content_cases (a : Option (A.arrow B).Value) : (∃ c, a = some (.inl c)) ∨ ∃ b : Option B.Value, a = b.map .inr :=
  match a with
  | none => .inr ⟨none, rfl⟩
  | some (.inl c) => .inl ⟨c, rfl⟩
  | some (.inr v) => .inr ⟨some v, rfl⟩

theorem counts_cells : Counts (N).cell (totals.length * GB.cells) where
  lt c := pair_lt (h.index_lt c.1) (h.result.cell.lt c.2)
  injective := fun {c d} same => Prod.ext
    (h.index_inj.1 (by rw [← h.cell_div (c := c.2), ← h.cell_div (c := d.2)]; exact congrArg (Nat.div · _) same))
    (h.result.cell.injective (by rw [← h.cell_mod (x := c.1), ← h.cell_mod (x := d.1)]; exact congrArg (Nat.mod · _) same))
  surjective lt := by
    obtain ⟨s, c, hs, hc, rfl⟩ := exists_pair lt
    obtain ⟨c, rfl⟩ := h.result.cell.surjective hc
    obtain ⟨x, same⟩ := (h.parameter.mem_totals h.listed).1 (List.getElem_mem hs)
    have distinct : totals.Nodup := of_decide_eq_true (and_iff.1 h.listed).1
    have found := (nth_eq (h.index_lt x)).symm.trans (h.nth_index.trans same)
    have : totals.idxOf (GA.code NA x.val) = s := (List.getElem?_inj (h.index_lt x) distinct
      (by rw [List.getElem?_eq_getElem hs, List.getElem?_eq_getElem (h.index_lt x), found]))
    exact ⟨(x, c), this ▸ rfl⟩

theorem counts_contents : Counts (N).content (GA.cells + GB.width) := by
  have asked := h.parameter.cell.lt
  have given := h.result.content.lt
  have positive := h.value_pos
  have wide := given none
  refine ⟨?_, ?_, fun {i} lt => ?_⟩
  · rintro (_ | c | v) <;> simp only [Numbering.arrow] <;> grind
  · have cells := @h.parameter.cell.injective
    have values := @h.result.content.injective
    rintro (_ | c | v) (_ | d | w) <;> simp only [Numbering.arrow] <;> intro same
    case some.inl.some.inl => rw [@cells c d (by omega)]
    case some.inr.some.inr => rw [Option.some.inj (@values (some v) (some w) (by omega))]
    all_goals grind
  · by_cases zero : i = 0
    · exact ⟨none, zero.symm⟩
    by_cases asks : i ≤ GA.cells
    · obtain ⟨c, same⟩ := h.parameter.cell.surjective (i := i - 1) (by omega)
      exact ⟨some (.inl c), show _ + 1 = i by omega⟩
    · obtain ⟨_ | v, same⟩ := h.result.content.surjective (i := i - GA.cells) (by omega)
      · have := h.result.failure
        omega
      · exact ⟨some (.inr v), show _ + _ = i by omega⟩

theorem describes : (GA.arrow GB totals).Describes N where
  cell := h.counts_cells
  content := h.counts_contents
  failure := rfl
  event := by
    rintro ⟨x, c⟩ a
    rcases content_cases a with ⟨asked, rfl⟩ | ⟨a, rfl⟩
    · simp only [Grid.arrow, h.asks_asked, force_eq, h.cell_div, h.nth_index, asked_sub, h.parameter.enabled_code,
        h.parameter.has_failure]
      exact (events_some (A := A.arrow B) (c := (x, c)) (v := .inl asked)).symm
    · simp only [Grid.arrow, h.asks_given, h.cell_mod, h.given_sub, h.result.events, h.result.has_code]
      exact events_given.symm
  initial := by
    rintro ⟨x, c⟩
    simp only [Grid.arrow, and_iff, force_eq, h.cell_div, h.nth_index, h.cell_mod, h.result.initial, h.result.has_failure,
      beq_iff]
    rw [← h.parameter.code_empty, h.parameter.code_inj]
  cellLe := by
    rintro ⟨x, c⟩ ⟨y, d⟩
    simp only [Grid.arrow, and_iff, force_eq, h.cell_div, h.nth_index, h.cell_mod, h.parameter.subset_code,
      h.result.cellLe_iff]
  contentLe a b := by
    have zero (a : Option B.Value) : (N).content (a.map .inr) = 0 ↔ a = none :=
      ⟨fun same => Option.map_eq_none_iff.1 (h.counts_contents.injective (y := none) same), fun same => same ▸ rfl⟩
    rcases content_cases a with ⟨c, rfl⟩ | ⟨a, rfl⟩ <;> rcases content_cases b with ⟨d, rfl⟩ | ⟨b, rfl⟩
    · simp only [Grid.arrow, h.asks_asked, asked_sub, h.parameter.cellLe_iff]
      rfl
    · simp only [Grid.arrow, h.asks_asked, h.asks_given]
      cases b <;> exact ⟨fun k => (nomatch k), False.elim⟩
    · have : Nat.sub ((N).content (some (.inl d))) GA.cells = NB.content none :=
        (Nat.sub_eq_zero_of_le (h.parameter.cell.lt d)).trans h.result.failure.symm
      simp only [Grid.arrow, h.asks_given, h.given_sub, this, or_iff, beq_iff, zero, h.result.contentLe_iff h.inhabited]
      cases a <;> simp [Ocds.contentLe]
    · simp only [Grid.arrow, h.asks_given, h.given_sub, or_iff, beq_iff, zero, h.result.contentLe_iff h.inhabited]
      exact (or_iff_right_of_imp (by rintro rfl; trivial)).trans contentLe_given.symm
  enables := by
    rintro ⟨x, c⟩ a ⟨y, d⟩
    rcases content_cases a with ⟨asked, rfl⟩ | ⟨a, rfl⟩
    · simp only [Grid.arrow, h.asks_asked]
      simp only [and_iff, beq_iff, force_eq, h.cell_div, h.cell_mod, h.nth_index, asked_sub, h.parameter.enabled_code,
        h.parameter.has_failure, h.parameter.isAnswer_code y.property.1 y.property.2]
      constructor
      · exact fun ⟨same, enabled, differs, more⟩ =>
          ⟨_, rfl, enabled, h.result.cell.injective same, fun k => differs (congrArg _ k), more⟩
      · rintro ⟨_, ⟨⟩, enabled, same, differs, more⟩
        exact ⟨congrArg _ same, enabled, fun k => differs (Subtype.ext k), more⟩
    · have := h.result.enables c a
      simp only [Grid.number] at this
      simp only [Grid.arrow, h.asks_given]
      simp only [and_iff, beq_iff, h.cell_div, h.cell_mod, h.given_sub, h.index_inj, this, h.result.has_failure]
      cases a <;> simp

end Parts

def Numbering.answer : Numbering Ocds.answer := ⟨fun _ => 0, fun _ => 0⟩

theorem answer_presents : Grid.answer.Presents Numbering.answer := by
  have only (a : Option Empty) : a = none := match a with | none => rfl
  refine Rules.Describes.presents (R := ⟨1, 1, fun _ _ => true, fun _ => true, fun _ _ => true, fun _ _ => true,
    fun _ _ _ => false⟩) ?_ answer_finite rfl
  exact {
    cell := ⟨fun _ => Nat.one_pos, fun _ => rfl, fun lt => ⟨(), (Nat.lt_one_iff.1 lt).symm⟩⟩
    content := ⟨fun _ => Nat.one_pos, fun _ => (only _).trans (only _).symm, fun lt => ⟨none, (Nat.lt_one_iff.1 lt).symm⟩⟩
    failure := rfl
    event := fun _ _ => ⟨fun _ v => v.elim, fun _ => rfl⟩
    initial := by simp
    cellLe := by simp
    contentLe := fun | none, _ => ⟨fun _ => trivial, fun _ => rfl⟩
    enables := by simp }

end Certify.Masks
