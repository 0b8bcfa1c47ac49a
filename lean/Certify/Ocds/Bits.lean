import Certify.Ocds.Masks
import Certify.Ocds

/-! # Masks as sets of events -/

noncomputable section

namespace Certify.Masks

open Checker Ocds

theorem and_iff {a b : Bool} : (a ⋀ b) = true ↔ a = true ∧ b = true := by cases a <;> simp

theorem or_iff {a b : Bool} : (a ⋁ b) = true ↔ a = true ∨ b = true := by cases a <;> simp

theorem beq_iff {a b : Nat} : (a ≡ b) = true ↔ a = b := by simp

theorem rec_eq_ite {α : Type} (c : Bool) (no yes : α) :
    @Bool.rec (fun _ => α) no yes c = if c = true then yes else no := by cases c <;> rfl

theorem force_eq {α : Type} (x : Nat) (use : Nat → α) : force x use = use x := rfl

theorem bit_eq (x i : Nat) : bit x i = x.testBit i := by
  show Nat.beq (1 &&& (x >>> i)) 1 = (1 &&& (x >>> i) != 0)
  rw [Nat.one_and_eq_mod_two]
  rcases Nat.mod_two_eq_zero_or_one (x >>> i) with h | h <;> rw [h] <;> rfl

theorem bit_ext {x y : Nat} (h : ∀ i, bit x i = true ↔ bit y i = true) : x = y :=
  Nat.eq_of_testBit_eq fun i => by simpa [bit_eq] using h i

theorem bit_zero {i : Nat} : bit 0 i = true ↔ False := by simp [bit_eq]

theorem bit_lor {x y i : Nat} : bit (Nat.lor x y) i = true ↔ bit x i = true ∨ bit y i = true := by
  show bit (x ||| y) i = true ↔ _
  simp [bit_eq]

theorem bit_land {x y i : Nat} : bit (Nat.land x y) i = true ↔ bit x i = true ∧ bit y i = true := by
  show bit (x &&& y) i = true ↔ _
  simp [bit_eq]

theorem bit_minus {x y i : Nat} : bit (minus x y) i = true ↔ bit x i = true ∧ ¬ bit y i = true := by
  show bit (x ^^^ (x &&& y)) i = true ↔ _
  simp only [bit_eq, Nat.testBit_xor, Nat.testBit_and]
  cases x.testBit i <;> cases y.testBit i <;> simp

theorem all_iff {count : Nat} {test : Nat → Bool} : all count test = true ↔ ∀ i, i < count → test i = true := by
  induction count with
  | zero => exact ⟨fun _ _ h => (nomatch h), fun _ => rfl⟩
  | succ n ih =>
    show (test n ⋀ all n test) = true ↔ _
    rw [and_iff, ih, Nat.forall_lt_succ_right, and_comm]

theorem bit_gather {count j : Nat} {test : Nat → Bool} {part : Nat → Nat} :
    bit (gather count test part) j = true ↔ ∃ i, i < count ∧ test i = true ∧ bit (part i) j = true := by
  induction count with
  | zero => exact bit_zero.trans (by simp)
  | succ n ih =>
    show bit (pick test n then Nat.lor (part n) (gather n test part) else gather n test part) j = true ↔ _
    rw [Nat.exists_lt_succ_right, ← ih]
    cases test n
    · simp
    · exact bit_lor.trans (by simp [or_comm])

theorem bit_single {i j : Nat} : bit (Nat.shiftLeft 1 i) j = true ↔ i = j := by
  show bit (1 <<< i) j = true ↔ _
  simp [bit_eq, Nat.one_shiftLeft, Nat.testBit_two_pow]

theorem bit_collect {count j : Nat} {test : Nat → Bool} :
    bit (collect count test) j = true ↔ j < count ∧ test j = true := by
  simp only [collect, bit_gather, bit_single]
  exact ⟨fun ⟨_, lt, h, same⟩ => same ▸ ⟨lt, h⟩, fun ⟨lt, h⟩ => ⟨j, lt, h, rfl⟩⟩

theorem nth_eq : ∀ {list : List Nat} {i : Nat} (h : i < list.length), nth list i = list[i]
  | _ :: _, 0, _ => rfl
  | _ :: rest, _ + 1, h => nth_eq (list := rest) (Nat.lt_of_succ_lt_succ h)

theorem pair_div {c a width : Nat} (h : a < width) : Nat.div (c * width + a) width = c := by
  show (c * width + a) / width = c
  rw [Nat.mul_comm, Nat.mul_add_div (by omega), Nat.div_eq_of_lt h, Nat.add_zero]

theorem pair_mod {c a width : Nat} (h : a < width) : Nat.mod (c * width + a) width = a :=
  Nat.mul_add_mod_of_lt h

theorem pair_lt {c a count width : Nat} (h : c < count) (k : a < width) : c * width + a < count * width :=
  Nat.lt_of_lt_of_le (by rw [Nat.succ_mul]; omega) (Nat.mul_le_mul_right width h)

theorem exists_pair {i count width : Nat} (h : i < count * width) :
    ∃ c a, c < count ∧ a < width ∧ c * width + a = i :=
  ⟨i / width, i % width, Nat.div_lt_of_lt_mul (Nat.mul_comm .. ▸ h),
    Nat.mod_lt _ (Nat.pos_of_lt_mul_left h), Nat.div_add_mod' ..⟩

structure Numbering (A : Ocds) where
  cell : A.Cell → Nat
  content : Option A.Value → Nat

/-- `number` is a bijection with the numbers below `count`. -/
structure Counts {α : Type} (number : α → Nat) (count : Nat) : Prop where
  lt : ∀ x, number x < count
  injective : ∀ {x y}, number x = number y → x = y
  surjective : ∀ {i}, i < count → ∃ x, number x = i

structure Numbering.Fits {A : Ocds} (N : Numbering A) (cells width : Nat) : Prop where
  cell : Counts N.cell cells
  content : Counts N.content width
  failure : N.content none = 0

namespace Grid

variable {A : Ocds} (G : Grid) (N : Numbering A)

def number (c : A.Cell) (a : Option A.Value) : Nat := G.place (N.cell c) (N.content a)

open Classical in
/-- The mask of a set of events. -/
def code (x : A.Events) : Nat := collect G.size fun i => decide (∃ c a, G.number N c a = i ∧ x c a)

theorem code_congr {x y : A.Events} (h : ∀ c a, x c a ↔ y c a) : G.code N x = G.code N y :=
  congrArg _ (funext fun c => funext fun a => propext (h c a))

theorem code_lt (x : A.Events) : G.code N x < 2 ^ G.size :=
  Nat.lt_pow_two_of_testBit _ fun i le => by
    rw [← bit_eq, ← Bool.not_eq_true, code, bit_collect]
    omega

end Grid

namespace Numbering.Fits

variable {A : Ocds} {G : Grid} {N : Numbering A} (h : N.Fits G.cells G.width) {x y : A.Events}
  {c : A.Cell} {a : Option A.Value}
include h

theorem number_lt : G.number N c a < G.size := pair_lt (h.cell.lt c) (h.content.lt a)

theorem number_div : Nat.div (G.number N c a) G.width = N.cell c := pair_div (h.content.lt a)

theorem number_mod : Nat.mod (G.number N c a) G.width = N.content a := pair_mod (h.content.lt a)

theorem exists_number {i : Nat} (lt : i < G.size) : ∃ c a, G.number N c a = i := by
  obtain ⟨c, a, hc, ha, rfl⟩ := exists_pair lt
  obtain ⟨c, rfl⟩ := h.cell.surjective hc
  obtain ⟨a, rfl⟩ := h.content.surjective ha
  exact ⟨c, a, rfl⟩

theorem bit_code {i : Nat} : bit (G.code N x) i = true ↔ ∃ c a, G.number N c a = i ∧ x c a := by
  simp only [Grid.code, bit_collect, decide_eq_true_eq]
  exact ⟨And.right, fun k => ⟨k.elim fun _ ⟨_, same, _⟩ => same ▸ h.number_lt, k⟩⟩

theorem bit_number : bit (G.code N x) (G.number N c a) = true ↔ x c a := by
  refine h.bit_code.trans ⟨fun ⟨d, b, same, has⟩ => ?_, fun has => ⟨c, a, rfl, has⟩⟩
  have cell : N.cell d = N.cell c := by rw [← h.number_div (a := b), same, h.number_div]
  have content : N.content b = N.content a := by rw [← h.number_mod (c := d), same, h.number_mod]
  rwa [← h.cell.injective cell, ← h.content.injective content]

theorem has_code : G.has (G.code N x) (N.cell c) (N.content a) = true ↔ x c a := h.bit_number

theorem has_failure : G.has (G.code N x) (N.cell c) 0 = true ↔ x c none := h.failure ▸ h.has_code

theorem lt_of_bit {i : Nat} (has : bit (G.code N x) i = true) : i < G.size :=
  let ⟨_, _, same, _⟩ := h.bit_code.1 has
  same ▸ h.number_lt

theorem eq_code {m : Nat} (bounded : ∀ i, bit m i = true → i < G.size)
    (same : ∀ c a, bit m (G.number N c a) = true ↔ x c a) : m = G.code N x :=
  bit_ext fun i => by
    by_cases lt : i < G.size
    · obtain ⟨c, a, rfl⟩ := h.exists_number lt
      rw [same, h.bit_number]
    · exact ⟨fun k => (lt (bounded i k)).elim, fun k => (lt (h.lt_of_bit k)).elim⟩

theorem code_inj : G.code N x = G.code N y ↔ x = y :=
  ⟨fun same => funext fun c => funext fun a => propext (by rw [← h.bit_number (x := x), same, h.bit_number]),
    congrArg _⟩

theorem code_empty : G.code N .empty = 0 :=
  (h.eq_code (fun _ k => (bit_zero.1 k).elim) fun _ _ => bit_zero).symm

theorem lor_code : Nat.lor (G.code N x) (G.code N y) = G.code N (x.union y) :=
  h.eq_code (fun _ k => (bit_lor.1 k).elim h.lt_of_bit h.lt_of_bit) fun _ _ =>
    bit_lor.trans (or_congr h.bit_number h.bit_number)

theorem land_code : Nat.land (G.code N x) (G.code N y) = G.code N fun c a => x c a ∧ y c a :=
  h.eq_code (fun _ k => h.lt_of_bit (bit_land.1 k).1) fun _ _ =>
    bit_land.trans (and_congr h.bit_number h.bit_number)

theorem minus_code : minus (G.code N x) (G.code N y) = G.code N fun c a => x c a ∧ ¬ y c a :=
  h.eq_code (fun _ k => h.lt_of_bit (bit_minus.1 k).1) fun _ _ =>
    bit_minus.trans (and_congr h.bit_number (not_congr h.bit_number))

theorem subset_code : subset (G.code N x) (G.code N y) = true ↔ x.Subset y := by
  rw [subset, beq_iff, h.lor_code, h.code_inj]
  exact ⟨fun same => same ▸ fun _ _ => .inl,
    fun sub => funext fun c => funext fun a => propext ⟨fun m => m.elim (sub c a) id, .inr⟩⟩

theorem collect_code (test : Nat → Bool) : collect G.size test = G.code N fun c a => test (G.number N c a) = true :=
  h.eq_code (fun _ k => (bit_collect.1 k).1) fun _ _ => bit_collect.trans (and_iff_right h.number_lt)

theorem gather_code {ι : Type} {number : ι → Nat} {count : Nat} (counts : Counts number count) {test : Nat → Bool}
    {part : Nat → Nat} {X : ι → A.Events} (parts : ∀ i, part (number i) = G.code N (X i)) :
    gather count test part = G.code N fun c a => ∃ i, test (number i) = true ∧ X i c a := by
  refine h.eq_code (fun _ k => ?_) fun c a => bit_gather.trans ⟨fun ⟨_, lt, passes, has⟩ => ?_, fun ⟨i, passes, has⟩ =>
    ⟨_, counts.lt i, passes, parts i ▸ h.bit_number.2 has⟩⟩
  · obtain ⟨_, lt, _, has⟩ := bit_gather.1 k
    obtain ⟨i, rfl⟩ := counts.surjective lt
    exact h.lt_of_bit (parts i ▸ has)
  · obtain ⟨i, rfl⟩ := counts.surjective lt
    exact ⟨i, passes, h.bit_number.1 (parts i ▸ has)⟩

theorem counts_events : Counts (fun e : A.Cell × Option A.Value => G.number N e.1 e.2) G.size where
  lt _ := h.number_lt
  injective {_ f} same := (h.bit_number (x := fun c a => (c, a) = f)).1 (same ▸ h.bit_number.2 rfl)
  surjective lt := let ⟨c, a, same⟩ := h.exists_number lt; ⟨(c, a), same⟩

theorem single_code : Nat.shiftLeft 1 (G.number N c a) = G.code N fun d b => c = d ∧ a = b :=
  h.eq_code (fun _ k => bit_single.1 k ▸ h.number_lt) fun d b => bit_single.trans
    ⟨fun same => Prod.mk.inj (h.counts_events.injective (x := (c, a)) (y := (d, b)) same), fun k => k.1 ▸ k.2 ▸ rfl⟩

theorem over_code {part : Nat → Nat} {X : A.Cell → Option A.Value → A.Events}
    (parts : ∀ c a, part (G.number N c a) = G.code N (X c a)) :
    G.over (G.code N x) part = G.code N fun d b => ∃ c a, x c a ∧ X c a d b :=
  (h.gather_code h.counts_events fun e => parts e.1 e.2).trans <| G.code_congr N fun _ _ => by
    simp only [h.bit_number, Prod.exists]

theorem each_code {test : Nat → Bool} :
    G.each (G.code N x) test = true ↔ ∀ c a, x c a → test (G.number N c a) = true := by
  simp only [Grid.each, force_eq, all_iff, rec_eq_ite]
  refine ⟨fun k c a has => ?_, fun k i _ => ?_⟩
  · have := k _ (h.number_lt (c := c) (a := a))
    rwa [if_pos (h.bit_number.2 has)] at this
  · split
    · obtain ⟨c, a, rfl, has⟩ := h.bit_code.1 ‹_›
      exact k c a has
    · rfl

theorem cell_code (c : A.Cell) : G.cell (N.cell c) = G.code N fun d _ => d = c := by
  have (i : Nat) : bit (G.cell (N.cell c)) i = true ↔ N.cell c * G.width ≤ i ∧ i - N.cell c * G.width < G.width := by
    show bit ((1 <<< G.width - 1) <<< (N.cell c * G.width)) i = true ↔ _
    simp [bit_eq, Nat.one_shiftLeft]
  refine bit_ext fun i => ?_
  rw [this, h.bit_code]
  constructor
  · rintro ⟨le, lt⟩
    obtain ⟨a, same⟩ := h.content.surjective lt
    exact ⟨c, a, show N.cell c * G.width + N.content a = i by omega, rfl⟩
  · rintro ⟨d, a, (same : N.cell d * G.width + N.content a = i), rfl⟩
    have := h.content.lt a
    omega

theorem cellsWith_code (test : Nat → Bool) : G.cellsWith test = G.code N fun c _ => test (N.cell c) = true :=
  (h.gather_code h.cell h.cell_code).trans <| G.code_congr N fun _ _ => by simp

end Numbering.Fits

end Certify.Masks
