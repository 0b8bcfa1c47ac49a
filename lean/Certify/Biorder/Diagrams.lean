import Certify.Biorder.Coding
import Certify.Biorder.Denotes

/-! # Checking the answer to a `domain` query -/

noncomputable section

namespace Certify.Masks

open Checker

/-- The positions strictly above `i`. -/
def strictlyAbove (le : Nat → Nat → Bool) (states : List Nat) (count i : Nat) : Nat :=
  force (nth states i) fun x => minus (collect count fun j => force (nth states j) (le x)) (Nat.shiftLeft 1 i)

def coversOf (above : Nat → Nat) (count i : Nat) : Nat :=
  force (above i) fun row => minus row (gather count (bit row) above)

def successors (edges : List (Nat × Nat)) (i : Nat) : Nat :=
  @List.rec _ (fun _ => Nat) 0 (fun e _ rest => pick e.1 ≡ i then Nat.lor (Nat.shiftLeft 1 e.2) rest else rest) edges

def isDiagram (le : Nat → Nat → Bool) (states : List Nat) (edges : List (Nat × Nat)) : Bool :=
  force states.length fun count => edges.all (·.1 ≺ count) &&
    all count fun i => successors edges i ≡ coversOf (strictlyAbove le states count) count i

theorem bit_successors {edges i j} : bit (successors edges i) j = true ↔ (i, j) ∈ edges := by
  induction edges with
  | nil => simp [successors, bit_zero]
  | cons e rest ih =>
    change bit (pick e.1 ≡ i then Nat.lor (Nat.shiftLeft 1 e.2) (successors rest i) else successors rest i) j = true ↔ _
    rw [rec_eq_ite, List.mem_cons, Prod.ext_iff]
    split
    next h => rw [bit_lor, bit_single, ih, beq_iff.1 h]; simp [eq_comm]
    next h => rw [ih]; exact (or_iff_right fun k => h (beq_iff.2 k.1.symm)).symm

theorem isDiagram_sound {α : Type} {order : α → α → Prop} {le : Nat → Nat → Bool} {code : α → Nat} {elements : List α}
    {edges} (codes : ∀ x y, le (code x) (code y) = true ↔ order x y) (complete : ∀ x, x ∈ elements)
    (distinct : elements.Nodup) (h : isDiagram le (elements.map code) edges = true) :
    IsHasseDiagram order elements edges := by
  simp only [isDiagram, force_eq, Bool.and_eq_true, all_iff, List.all_eq_true, beq_iff, List.length_map, Nat.blt_eq] at h
  have state {i} (hi : i < elements.length) : nth (elements.map code) i = code elements[i] := by
    rw [nth_eq (by simpa), List.getElem_map]
  have same {i j} (hi : i < elements.length) (hj : j < elements.length) : i = j ↔ elements[i] = elements[j] :=
    ⟨fun h => by simp only [h], fun h => List.getElem?_inj hi distinct (by simp [hi, hj, h])⟩
  have above {i j} (hi : i < elements.length) :
      bit (strictlyAbove le (elements.map code) elements.length i) j = true ↔
        ∃ hj : j < elements.length, order elements[i] elements[j] ∧ elements[i] ≠ elements[j] := by
    simp only [strictlyAbove, force_eq, bit_minus, bit_collect, bit_single]
    by_cases hj : j < elements.length
    · simp only [hj, state hi, state hj, codes, same hi hj, true_and, ne_eq]
      exact ⟨fun h => ⟨trivial, h⟩, fun ⟨_, h⟩ => h⟩
    · simp [hj]
  intro i j
  by_cases hi : i < elements.length
  case neg => exact iff_of_false (fun k => hi (h.1 _ k)) fun ⟨_, _, k, _⟩ => hi (List.getElem?_eq_some_iff.1 k).1
  rw [← bit_successors, h.2 i hi]
  simp only [coversOf, force_eq, bit_minus, bit_gather, above hi, List.getElem?_eq_some_iff]
  constructor
  · refine fun ⟨⟨hj, below, other⟩, next⟩ => ⟨_, _, ⟨hi, rfl⟩, ⟨hj, rfl⟩, below, other, fun z low high => ?_⟩
    obtain ⟨k, hk, rfl⟩ := List.getElem_of_mem (complete z)
    exact Classical.byContradiction fun between => next ⟨k, hk, ⟨hk, low, fun e => between (.inl e.symm)⟩,
      (above hk).2 ⟨hj, high, fun e => between (.inr e)⟩⟩
  · rintro ⟨_, _, ⟨_, rfl⟩, ⟨hj, rfl⟩, below, other, next⟩
    refine ⟨⟨hj, below, other⟩, fun ⟨k, hk, ⟨_, low, first⟩, high⟩ => ?_⟩
    have ⟨_, high, second⟩ := (above hk).1 high
    exact (next _ low high).elim (first ·.symm) second

variable [Definitions]

/-- A term, and the state that it denotes in the may model. -/
structure Element (M : Model) (T : Ty) where
  {term : Term}
  {state : Nat}
  denotes : M.Denotes .may T term state

def areDistinct (states : List Nat) : Bool :=
  @List.rec _ (fun _ => Bool) true (fun x later rest => !later.any (Nat.beq x) ⋀ rest) states

omit [Definitions] in
theorem areDistinct_sound : ∀ {states}, areDistinct states = true → states.Nodup
  | [], _ => .nil
  | _ :: _, h =>
    have ⟨new, rest⟩ := and_iff.1 h
    .cons (by simpa using new) (areDistinct_sound rest)

theorem Domain.Of.hasDomain {A : Domain} {T : Ty} (domain : A.Of T) (elements : List (Element A.model T))
    (extensional stable : List (Nat × Nat))
    (h : (elements.map (·.state) == A.states && areDistinct A.states && isDiagram subset A.states extensional &&
      isDiagram A.model.grid.stablyBelow A.states stable) = true) :
    T.HasDomain (elements.map (·.term)) extensional stable := by
  simp only [Bool.and_eq_true, beq_iff_eq] at h
  have ⟨⟨⟨states, distinct⟩, first⟩, second⟩ := h
  have states : A.states = ((elements.map (·.term)).map (·.denotation .may T)).map (A.model.code T) := by
    rw [← states, List.map_map, List.map_map]
    exact List.map_congr_left fun e _ => e.denotes.code.symm
  refine ⟨List.forall_mem_map.2 fun e _ => e.denotes.typed, ?_⟩
  generalize (elements.map (·.term)).map (·.denotation .may T) = denoted at states ⊢
  rw [states] at distinct first second
  have complete (x) : x ∈ denoted := by
    have listed : _ ∈ A.states := (domain.codes.all _).2 ⟨x, rfl⟩
    have ⟨y, listed, same⟩ := List.mem_map.1 (states ▸ listed)
    exact domain.model.code_injective same ▸ listed
  have distinct : denoted.Nodup := (List.pairwise_map.1 (areDistinct_sound distinct)).imp (mt (congrArg _))
  exact ⟨complete, distinct, isDiagram_sound domain.codes.extensional complete distinct first,
    isDiagram_sound domain.codes.stable complete distinct second⟩

end Certify.Masks
