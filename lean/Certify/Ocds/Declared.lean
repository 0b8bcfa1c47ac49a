import Certify.Ocds.Grids
import Certify.Structures

/-! # Deciding the claims about a declared structure -/

noncomputable section

namespace Certify.Masks

open Checker Ocds

/-- One pass over the pairs, from the numbers in `set`. -/
def follow (pairs : List (Nat × Nat)) : Nat → Nat :=
  @List.rec _ (fun _ => Nat → Nat) id (fun pair _ rest set =>
    force (pick bit set pair.1 then Nat.lor set (Nat.shiftLeft 1 pair.2) else set) rest) pairs

/-- The numbers from `low` up, if `passes` are enough. -/
def reach (pairs : List (Nat × Nat)) (passes low : Nat) : Nat :=
  @Nat.rec (fun _ => Nat → Nat) id
    (fun _ self set => force (follow pairs set) fun more => pick more ≡ set then set else self more)
    passes (Nat.shiftLeft 1 low)

def isBelow (pairs : List (Nat × Nat)) (count low high : Nat) : Bool := bit (force low (reach pairs count)) high

def isOrder (pairs : List (Nat × Nat)) (count : Nat) : Bool :=
  all count fun low => isBelow pairs count low low
    ⋀ pairs.all (fun pair => not (isBelow pairs count low pair.1) ⋁ isBelow pairs count low pair.2)
    ⋀ all count fun high => not (isBelow pairs count low high ⋀ isBelow pairs count high low) ⋁ low ≡ high

theorem follow_sound {P : Nat → Prop} {pairs : List (Nat × Nat)} (closed : ∀ pair ∈ pairs, P pair.1 → P pair.2)
    {set : Nat} (h : ∀ i, bit set i = true → P i) : ∀ i, bit (follow pairs set) i = true → P i := by
  induction pairs generalizing set with
  | nil => exact h
  | cons pair rest ih =>
    refine ih (fun _ m => closed _ (.tail _ m)) fun i => ?_
    cases has : bit set pair.1
    · exact h i
    · exact fun k => (bit_lor.1 k).elim (h i) fun k => bit_single.1 k ▸ closed pair (.head _) (h _ has)

theorem reach_sound {pairs : List (Nat × Nat)} {passes low : Nat} :
    ∀ i, bit (reach pairs passes low) i = true → Closure pairs low i := by
  have start : ∀ i, bit (Nat.shiftLeft 1 low) i = true → Closure pairs low i := fun _ k => bit_single.1 k ▸ .refl
  unfold reach
  generalize Nat.shiftLeft 1 low = set at start
  induction passes generalizing set with
  | zero => exact start
  | succ n ih =>
    show ∀ i, bit (pick follow pairs set ≡ set then _ else _) i = true → _
    cases follow pairs set ≡ set
    · exact ih _ (follow_sound (fun _ m k => .step k m) start)
    · exact start

variable {pairs : List (Nat × Nat)} {count : Nat}

theorem isBelow_iff (h : isOrder pairs count = true) (low : Fin count) {high : Nat} :
    isBelow pairs count low high = true ↔ Closure pairs low high := by
  have ⟨start, rest⟩ := and_iff.1 (all_iff.1 h low low.isLt)
  refine ⟨reach_sound _, fun path => ?_⟩
  induction path with
  | refl => exact start
  | step _ member ih => simpa only [ih, Bool.not_true] using List.all_eq_true.1 (and_iff.1 rest).1 _ member

theorem isOrder_sound (h : isOrder pairs count = true) : IsPartialOrder fun a b : Fin count => Closure pairs a b where
  refl _ := .refl
  trans {_ _ high} first second := by
    generalize high.val = high at second
    induction second with
    | refl => exact first
    | step _ member ih => exact .step ih member
  antisymm {a b} up down := by
    have := all_iff.1 (and_iff.1 (and_iff.1 (all_iff.1 h a a.isLt)).2).2 b b.isLt
    rw [(isBelow_iff h a).2 up, (isBelow_iff h b).2 down] at this
    exact Fin.ext (beq_iff.1 this)

def rules (S : Structure) : Rules where
  cells := S.cells
  width := S.values + 1
  event c a := a ≡ 0 ⋁ S.events.any fun event => event.1 ≡ c ⋀ Nat.succ event.2 ≡ a
  initial c := S.initial.any (Nat.beq c)
  cellLe := isBelow S.cellOrder S.cells
  contentLe a b := a ≡ 0 ⋁ 0 ≺ b ⋀ isBelow S.valueOrder S.values (Nat.sub a 1) (Nat.sub b 1)
  enables c a d := (S.enabling.filter fun rule => rule.1.1 ≡ c ⋀ Nat.succ rule.1.2 ≡ a).any (·.2 ≡ d)

def content : Option Nat → Nat
  | none => 0
  | some v => v + 1

def numbering (S : Structure) : Numbering S.ocds := ⟨Fin.val, fun a => content (a.map Fin.val)⟩

theorem content_inj {a b : Option Nat} : content a = content b ↔ a = b := by
  cases a <;> cases b <;> simp [content]

namespace Grid

/-- `S` is a structure, and `G` is its grid. -/
def declares (G : Grid) (S : Structure) : Bool :=
  isOrder S.cellOrder S.cells ⋀ isOrder S.valueOrder S.values
    ⋀ S.enabling.all (fun rule =>
      S.events.contains rule.1 ⋀ isBelow S.cellOrder S.cells rule.1.1 rule.2 ⋀ not (rule.1.1 ≡ rule.2))
    ⋀ G.tabulates (rules S)

def set (G : Grid) (x : List Filling) : Nat :=
  collect G.size fun e => x.any fun event => event.1 ≡ Nat.div e G.width ⋀ content event.2 ≡ Nat.mod e G.width

variable {G : Grid} {S : Structure} (h : G.declares S = true) {x y : List Filling}
include h

theorem declares_presents : G.Presents (numbering S) := by
  simp only [declares, and_iff, List.all_eq_true] at h
  obtain ⟨cells, values, enabling, tabulates⟩ := h
  refine Rules.Describes.presents ?_ ?_ tabulates
  · refine ⟨⟨⟨Fin.isLt, Fin.ext, fun lt => ⟨⟨_, lt⟩, rfl⟩⟩, ⟨?_, fun {a b} => ?_, fun {i} lt => ?_⟩, rfl⟩,
      fun c a => ?_, fun c => ?_, fun c _ => isBelow_iff cells c, fun a b => ?_, fun c a d => ?_⟩
    · rintro (_ | v) <;> simp [numbering, content, rules]
    · cases a <;> cases b <;> simp [numbering, content, Fin.ext_iff]
    · exact match i, lt with
        | 0, _ => ⟨none, rfl⟩
        | v + 1, lt => ⟨some ⟨v, Nat.lt_of_succ_lt_succ lt⟩, rfl⟩
    · cases a <;> simp [rules, numbering, content, or_iff, and_iff, Ocds.events]
    · simp [rules, numbering]
    · cases a <;> cases b <;> simp [rules, numbering, content, or_iff, and_iff, Ocds.contentLe, isBelow_iff values]
    · cases a <;> simp [rules, numbering, content, and_iff]
  · refine ⟨⟨isOrder_sound cells, isOrder_sound values, fun {c _ _} member => ?_⟩,
      ⟨_, List.mem_finRange⟩, ⟨_, List.mem_finRange⟩⟩
    have ⟨event, le, differs⟩ := enabling _ member
    exact ⟨List.contains_iff_mem.1 event, (isBelow_iff cells c).1 le, fun same => by simp [same] at differs⟩

theorem set_code : G.set x = G.code (numbering S) (S.set x) := by
  have P := declares_presents h
  simp only [set, P.collect_code, P.number_div, P.number_mod, List.any_eq_true, and_iff, beq_iff]
  exact G.code_congr _ fun c a => by simp [numbering, content_inj, Structure.set]

theorem state_iff : S.State x ↔ G.isState (G.set x) = true := by
  rw [set_code h, (declares_presents h).isState_code, Structure.State]

theorem total_iff : S.Total x ↔ (G.isState (G.set x) && G.isTotal (G.set x)) = true := by
  rw [Bool.and_eq_true, ← state_iff h, set_code h, (declares_presents h).isTotal_code, Structure.Total]

theorem complete_iff : S.Complete x ↔ (G.isState (G.set x) && G.isComplete (G.set x)) = true := by
  rw [Bool.and_eq_true, ← state_iff h, set_code h, (declares_presents h).isComplete_code, Structure.Complete]

theorem below_iff :
    S.Below x y ↔ (G.isState (G.set x) && (G.isState (G.set y) && G.stablyBelow (G.set x) (G.set y))) = true := by
  rw [Bool.and_eq_true, Bool.and_eq_true, ← state_iff h, ← state_iff h, set_code h, set_code h,
    (declares_presents h).stablyBelow_code, Structure.Below]

end Grid

end Certify.Masks
