import Certify.Biorder.Coding
import Certify.Biorder.Embeddings

/-! # The rules `counting` and `separation`: some states of a finite type have no embedding in a power of another -/

noncomputable section

namespace Certify.Masks

def Model.le (M : Model) : Order → Nat → Nat → Bool
  | .extensional => subset
  | .stable => M.grid.stablyBelow

/-- Two states, of which the first is not below the second in this order. -/
abbrev Gap : Type := Order × Nat × Nat

/-- States of `M`, each with its image in `A`. -/
abbrev Placed : Type := List (Nat × Nat)

variable (M : Model) (A : Domain)

def respects (a b : Nat × Nat) : Bool :=
  (!M.le .extensional a.1 b.1 || A.model.le .extensional a.2 b.2) && (!M.le .stable a.1 b.1 || A.model.le .stable a.2 b.2)

def closes (placed : Placed) (gap : Gap) : Bool :=
  placed.any fun a => Nat.beq a.1 gap.2.1 && placed.any fun b => Nat.beq b.1 gap.2.2 && A.model.le gap.1 a.2 b.2

/-- However the states are placed so as to preserve both orders, at most `most` of the gaps stay open. -/
def keepsAtMost (most : Nat) (gaps : List Gap) (states : List Nat) : Placed → Bool :=
  @List.rec Nat (fun _ => Placed → Bool) (fun placed => Nat.ble (gaps.countP (!closes A placed ·)) most)
    (fun x _ later placed => Nat.ble (gaps.countP (!closes A placed ·)) most || A.states.all fun y =>
      !(placed.all fun a => respects M A a (x, y) && respects M A (x, y) a) || later ((x, y) :: placed)) states

variable {M A} {P S T : Ty}

theorem Model.Of.le_iff (model : M.Of P) {x y} : ∀ order, M.le order (M.code P x) (M.code P y) = true ↔ P.biorder.le order x y
  | .extensional => model.extensional_iff.symm
  | .stable => model.stable_iff.symm

/-- The map keeps the gap open. -/
def Keeps (M : Model) (f : P.biorder → T.biorder) (gap : Gap) : Prop :=
  ∀ x y, M.code P x = gap.2.1 → M.code P y = gap.2.2 → ¬ T.biorder.le gap.1 (f x) (f y)

open Classical in
theorem keepsAtMost_sound (model : M.Of P) (domain : A.Of T) {f : P.biorder → T.biorder} (preserves : Preserves f)
    {most gaps} {states : List Nat} (valid : ∀ x ∈ states, M.grid.isState x = true) (done : List P.biorder)
    (h : keepsAtMost M A most gaps states (done.map fun x => (M.code P x, A.model.code T (f x))) = true) :
    gaps.countP (Keeps M f ·) ≤ most := by
  have few (done : List P.biorder)
      (h : Nat.ble (gaps.countP (!closes A (done.map fun x => (M.code P x, A.model.code T (f x))) ·)) most = true) :
      gaps.countP (Keeps M f ·) ≤ most := by
    refine Nat.le_trans (List.countP_mono_left fun gap _ keeps => ?_) (Nat.le_of_ble_eq_true h)
    simp only [Bool.not_eq_true', ← Bool.not_eq_true, closes, List.any_map, List.any_eq_true, Function.comp, Bool.and_eq_true,
      Nat.beq_eq, domain.model.le_iff]
    exact fun ⟨x, _, low, y, _, high, le⟩ => of_decide_eq_true keeps x y low high le
  have respected (x y) : respects M A (M.code P x, A.model.code T (f x)) (M.code P y, A.model.code T (f y)) = true := by
    have implies {a b : Bool} : (!a || b) = true ↔ (a = true → b = true) := by cases a <;> simp
    simp only [respects, Bool.and_eq_true, implies, model.le_iff, domain.model.le_iff]
    exact ⟨preserves _ _ _, preserves _ _ _⟩
  induction states generalizing done with
  | nil => exact few done h
  | cons _ rest ih =>
    rcases Bool.or_eq_true_iff.1 h with h | h
    · exact few done h
    obtain ⟨x, rfl⟩ := model.isState_iff.1 (valid _ (.head _))
    refine ih (fun y h => valid y (.tail _ h)) (x :: done) ((Bool.or_eq_true_iff.1 (domain.codes.all_iff.1 h (f x))).resolve_left ?_)
    simp [respected]

/-- If each item passes one of the tests, and none passes more than `most` items, the items are few. -/
theorem length_le_of_cover {α β : Type} (test : β → α → Bool) (most : Nat) : ∀ (tests : List β) (items : List α),
    (∀ a ∈ items, ∃ t ∈ tests, test t a = true) → (∀ t ∈ tests, items.countP (test t) ≤ most) → items.length ≤ tests.length * most
  | [], [], _, _ => Nat.zero_le _
  | [], a :: _, covered, _ => nomatch covered a (.head _)
  | t :: tests, items, covered, few => by
    have rest := length_le_of_cover test most tests (items.filter (¬ test t ·))
      (by simpa using fun a h fails => (by simpa [fails] using covered a h))
      fun s h => Nat.le_trans List.filter_sublist.countP_le (few s (.tail _ h))
    have := few t (.head _)
    rw [List.length_eq_countP_add_countP (test t), List.length_cons, Nat.succ_mul]
    rw [← List.countP_eq_length_filter] at rest
    omega

end Masks

open Masks

variable [Definitions] {M : Model} {A : Domain} {P T : Ty} (wellTyped : WellTyped) (mode : Mode) (S : Ty) (model : M.Of P)
  (domain : A.Of T)
include wellTyped model domain

theorem Rule.counting (states : List Nat) (n : Nat)
    (h : (S.isFinite && P.isPart S && states.all M.grid.isState && decide states.Nodup &&
      Nat.blt (A.states.length ^ n) states.length) = true) : ¬ Retract mode S T n := by
  simp only [Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq, Nat.blt_eq, Ty.isFinite_iff] at h
  have ⟨⟨⟨⟨finite, part⟩, valid⟩, distinct⟩, many⟩ := h
  intro retract
  have embeds := (retract.embeds wellTyped finite domain.model.isFinite.pointed).part part
  have ⟨element, spec⟩ := Classical.skolem.1 fun x : { x // x ∈ states } => model.isState_iff.1 (valid x x.2)
  refine Nat.not_le.2 many (Nat.le_trans (by simp) (Ty.Reflects.length_le embeds _ A.states domain.model.code_injective
    (fun x => (domain.codes.all _).2 ⟨x, rfl⟩) (states.attach.map element) (List.pairwise_map.2 ?_)))
  rw [← List.attach_map_subtype_val states] at distinct
  exact (List.pairwise_map.1 distinct).imp fun {x y} differ (same : element x = element y) => differ (by rw [← spec, same, spec])

theorem Rule.separation (states : List Nat) (gaps : List Gap) (most : Nat)
    (h : (S.isFinite && P.isPart S && states.all M.grid.isState &&
      gaps.all (fun gap => states.contains gap.2.1 && states.contains gap.2.2 && !M.le gap.1 gap.2.1 gap.2.2) &&
      keepsAtMost M A most gaps states []) = true) (n : Nat) (many : n * most < gaps.length) : ¬ Retract mode S T n := by
  simp only [Bool.and_eq_true, List.all_eq_true, List.contains_iff_mem, Ty.isFinite_iff] at h
  have ⟨⟨⟨⟨finite, part⟩, valid⟩, areGaps⟩, exhausted⟩ := h
  intro retract
  obtain ⟨maps, rfl, preserve, reflects⟩ := (retract.embeds wellTyped finite domain.model.isFinite.pointed).part part
  classical
  refine Nat.not_le.2 many (length_le_of_cover (fun f gap => Keeps M f gap) most maps gaps (fun gap member => ?_)
    fun f member => keepsAtMost_sound model domain (preserve f member) valid [] exhausted)
  have ⟨⟨low, high⟩, apart⟩ := areGaps gap member
  have ⟨x, first⟩ := model.isState_iff.1 (valid _ low)
  have ⟨y, second⟩ := model.isState_iff.1 (valid _ high)
  refine Classical.byContradiction fun none => ?_
  rw [← first, ← second, (model.le_iff (x := x) (y := y) _).2 (reflects gap.1 x y fun f listed => ?_)] at apart
  · cases apart
  refine Classical.byContradiction fun kept => none ⟨f, listed, decide_eq_true fun _ _ left right => ?_⟩
  rwa [model.code_injective (left.trans first.symm), model.code_injective (right.trans second.symm)]

end Certify
