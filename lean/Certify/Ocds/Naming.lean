import Certify.Biorder.Denotes
import Certify.Events

/-! # The numbers of the cells and events that terms name. What names nothing gets a number that nothing has. -/

noncomputable section

namespace Certify.Masks

open Checker Ocds

def join (count width first second : Nat) : Nat :=
  pick second ≺ width then Nat.add (Nat.mul first width) second else Nat.mul count width

theorem join_iff {count width first second c a : Nat} (hc : c < count) (ha : a < width) :
    c = first ∧ a = second ↔ c * width + a = join count width first second := by
  simp only [join, rec_eq_ite, Nat.blt_eq]
  split
  next lt =>
    refine ⟨fun same => same.1 ▸ same.2 ▸ rfl, fun (same : _ = first * width + second) => ?_⟩
    exact ⟨by rw [← pair_div (c := c) ha, same, pair_div lt], by rw [← pair_mod (c := c) ha, same, pair_mod lt]⟩
  next => exact ⟨fun _ => by omega, fun same => absurd same (Nat.ne_of_lt (pair_lt hc ha))⟩

namespace Model

def cellWith (M : Model) (state rest : Nat) : Nat := join M.totals.length M.result.grid.cells (M.totals.idxOf state) rest

variable [Definitions]

structure ReadsCell (M : Model) (m : Testing) (T : Ty) (cell : Cell) (number : Nat) : Prop where
  names : M.Of T → ∀ c, T.NamesCell m cell c ↔ (M.numbering T).cell c = number

structure ReadsValue (M : Model) (m : Testing) (T : Ty) (position : Nat) (asked : Cell) (number : Nat) : Prop where
  names : M.Of T → ∀ v, T.NamesValue m position asked v ↔ (M.numbering T).content (some v) = number

structure ReadsEvent (M : Model) (m : Testing) (T : Ty) (event : Event) (number : Nat) : Prop where
  names : M.Of T → ∀ e, T.NamesEvent m event e ↔ M.grid.number (M.numbering T) e.1 e.2 = number

variable {M : Model} {m : Testing} {T A B : Ty} {cell asked : Cell} {n k position : Nat}

theorem ReadsCell.nil : M.ReadsCell m .o [] 0 := ⟨fun _ _ => ⟨fun _ => rfl, fun _ => trivial⟩⟩

theorem ReadsCell.cons {first : Option Term} {x : Nat} (rest : M.result.ReadsCell m B cell n)
    (state : M.parameter.Of A → M.parameter.grid.code (M.parameter.numbering A) (A.named m first) = x) :
    M.ReadsCell m (.arrow A B) (first :: cell) (M.cellWith x n) := by
  refine ⟨fun h => ?_⟩
  cases A
  case N => exact h.parameter.isFinite.elim
  all_goals
    refine fun ⟨y, c⟩ => Iff.trans (and_congr ?_ (rest.names h.result c))
      (join_iff (h.parts.index_lt y) (h.result.presents.cell.lt c))
    rw [← h.parameter.presents.code_inj, state h.parameter]
    refine ⟨congrArg (M.totals.idxOf ·), fun same => ?_⟩
    have lt : M.totals.idxOf x < M.totals.length := same ▸ h.parts.index_lt y
    rw [← h.parts.nth_index, same, nth_eq lt]
    exact eq_of_beq (List.findIdx_getElem (p := (· == x)) (w := lt))

theorem ReadsCell.empty (rest : M.result.ReadsCell m B cell n) :
    M.ReadsCell m (.arrow A B) (none :: cell) (M.cellWith 0 n) :=
  rest.cons fun h => h.presents.code_empty

theorem ReadsCell.term {t : Term} {x : Nat} (first : M.parameter.Denotes m A t x) (rest : M.result.ReadsCell m B cell n) :
    M.ReadsCell m (.arrow A B) (some t :: cell) (M.cellWith x n) :=
  rest.cons fun _ => first.code

theorem ReadsValue.first (reads : M.parameter.ReadsCell m A asked n) :
    M.ReadsValue m (.arrow A B) 1 asked (pick n ≺ M.parameter.grid.cells then n + 1 else 0) := by
  refine ⟨fun h v => ?_⟩
  have lt := h.parameter.presents.cell.lt
  have positive := h.parts.value_pos
  simp only [rec_eq_ite, Nat.blt_eq]
  cases A
  case N => exact h.parameter.isFinite.elim
  all_goals cases v <;> simp only [Ty.NamesValue, reads.names h.parameter, numbering_from_o, numbering_from_arrow, Numbering.arrow] <;> grind

theorem ReadsValue.later (reads : M.result.ReadsValue m B (position + 1) asked n) :
    M.ReadsValue m (.arrow A B) (position + 2) asked (pick n ≡ 0 then 0 else M.parameter.grid.cells + n) := by
  refine ⟨fun h v => ?_⟩
  have lt := h.parameter.presents.cell.lt
  have positive := h.parts.value_pos
  simp only [rec_eq_ite, beq_iff]
  cases A
  case N => exact h.parameter.isFinite.elim
  all_goals cases v <;> simp only [Ty.NamesValue, Nat.add_one_sub_one, reads.names h.result, numbering_from_o, numbering_from_arrow, Numbering.arrow] <;> grind

theorem ReadsEvent.fails (reads : M.ReadsCell m T cell n) :
    M.ReadsEvent m T (.fails cell) (join M.grid.cells M.grid.width n 0) := by
  refine ⟨fun h ⟨c, a⟩ => ?_⟩
  have P := h.presents
  exact Iff.trans (and_congr (reads.names h c)
    ⟨fun same => same ▸ P.failure, fun same => P.content.injective (same.trans P.failure.symm)⟩)
    (join_iff (P.cell.lt c) (P.content.lt a))

theorem ReadsEvent.asks (reads : M.ReadsCell m T cell n) (value : M.ReadsValue m T position asked k) :
    M.ReadsEvent m T (.asks cell position asked)
      (join M.grid.cells M.grid.width n (pick k ≡ 0 then M.grid.width else k)) := by
  refine ⟨fun h ⟨c, a⟩ => ?_⟩
  have P := h.presents
  refine Iff.trans (and_congr (reads.names h c) ?_) (join_iff (P.cell.lt c) (P.content.lt a))
  have lt := P.content.lt a
  have failure := P.failure
  have injective := @P.content.injective a none
  simp only [value.names h, rec_eq_ite, beq_iff]
  cases a <;> grind

end Model

end Certify.Masks
