import Certify.Ocds.Naming

/-! # Deciding `event` claims, and checking the listing of an algorithm -/

noncomputable section

namespace Certify.Masks

open Checker Ocds

/-- The lists are equally long, and `R` holds at each position. -/
inductive Paired {α β : Type} (R : α → β → Prop) : List α → List β → Prop
  | nil : Paired R [] []
  | cons {a b as bs} : R a b → Paired R as bs → Paired R (a :: as) (b :: bs)

theorem Paired.left {α β : Type} {R : α → β → Prop} {as bs} (h : Paired R as bs) : ∀ a ∈ as, ∃ b ∈ bs, R a b := by
  induction h <;> grind

theorem Paired.right {α β : Type} {R : α → β → Prop} {as bs} (h : Paired R as bs) : ∀ b ∈ bs, ∃ a ∈ as, R a b := by
  induction h <;> grind

/-- `key` gives exactly the numbers below `count` that pass `test`. -/
def enumerates {β : Type} (key : β → Nat) (list : List β) (count : Nat) (test : Nat → Bool) : Bool :=
  list.foldr (fun entry => Nat.lor (Nat.shiftLeft 1 (key entry))) 0 ≡ collect count test

theorem Paired.lists {α β γ : Type} {R : α → β → Prop} {as bs} (h : Paired R as bs) {key : β → Nat} {number : γ → Nat}
    {count : Nat} {test : Nat → Bool} {names : α → γ → Prop} {property : γ → Prop} (counts : Counts number count)
    (checked : enumerates key bs count test = true) (reads : ∀ a b, R a b → ∀ x, names a x ↔ number x = key b)
    (tests : ∀ x, test (number x) = true ↔ property x) : Lists names as property := by
  have listed (i : Nat) : (∃ b ∈ bs, key b = i) ↔ i < count ∧ test i = true := by
    rw [← bit_collect, ← beq_iff.1 checked]
    clear h checked
    induction bs with
    | nil => simp only [List.foldr, bit_zero]; simp
    | cons b bs ih => simp only [List.foldr, bit_lor, bit_single, ← ih]; simp
  refine ⟨fun a member => ?_, fun x => ⟨fun holds => ?_, fun ⟨a, member, named⟩ => ?_⟩⟩
  · obtain ⟨b, member, related⟩ := h.left a member
    exact (counts.surjective ((listed _).1 ⟨b, member, rfl⟩).1).imp fun x => (reads a b related x).2
  · obtain ⟨b, member, same⟩ := (listed _).2 ⟨counts.lt x, (tests x).2 holds⟩
    obtain ⟨a, member, related⟩ := h.right b member
    exact ⟨a, member, (reads a b related x).2 same.symm⟩
  · obtain ⟨b, member, related⟩ := h.left a member
    exact (tests x).1 ((listed _).1 ⟨b, member, ((reads a b related x).1 named).symm⟩).2

namespace Model

def asksUnfilled (M : Model) : Nat → Nat → Bool :=
  @Model.rec (fun _ => Nat → Nat → Bool) (fun _ _ => false)
    (fun A B totals _ _ rest c a => when (0 ≺ a ⋀ a ≼ A.grid.cells)
      then not (A.grid.fills (nth totals (Nat.div c B.grid.cells)) (Nat.sub a 1))
      else rest (Nat.mod c B.grid.cells) (Nat.sub a A.grid.cells)) M

def isIndex (M : Model) (σ e : Nat) : Bool :=
  bit σ e ⋀ bit (M.grid.enabled σ) e ⋀ not (M.grid.has σ (Nat.div e M.grid.width) 0)
    ⋀ (bit (M.grid.least σ) e ⋁ M.asksUnfilled (Nat.div e M.grid.width) (Nat.mod e M.grid.width))

def isShortest (M : Model) (σ e length : Nat) : Bool :=
  force e fun e => bit σ e ⋀ bit (M.grid.provedIn σ length) e ⋀ all length fun k => not (bit (M.grid.provedIn σ k) e)

def isListing (M : Model) (σ : Nat) (least : List Nat) (indices : List (Nat × List Nat)) : Bool :=
  enumerates id least M.grid.size (bit (M.grid.least σ)) ⋀ enumerates Prod.fst indices M.grid.size (M.isIndex σ)
    ⋀ indices.all fun index =>
      force (M.grid.enables index.1) fun enabled => enumerates id index.2 M.grid.cells (M.grid.has enabled · 0)

variable {M : Model} {T : Ty}

theorem Of.asksUnfilled_iff (h : M.Of T) {c a} :
    M.asksUnfilled ((M.numbering T).cell c) ((M.numbering T).content a) = true ↔ ∃ v, a = some v ∧ T.AsksUnfilled c v := by
  induction h with
  | answer => exact ⟨fun k => (nomatch k), fun ⟨v, _⟩ => v.elim⟩
  | @arrow M A B parameter result checked _ ih =>
    have parts := (parameter.arrow result checked).parts
    have unfolded (c a : Nat) : M.asksUnfilled c a = when (0 ≺ a ⋀ a ≼ M.parameter.grid.cells)
        then not (M.parameter.grid.fills (nth M.totals (Nat.div c M.result.grid.cells)) (Nat.sub a 1))
        else M.result.asksUnfilled (Nat.mod c M.result.grid.cells) (Nat.sub a M.parameter.grid.cells) := by
      cases M with
      | answer => exact nomatch checked
      | arrow => rfl
    cases A
    case N => exact parameter.isFinite.elim
    all_goals
      obtain ⟨x, c⟩ := c
      rcases Parts.content_cases a with ⟨asked, rfl⟩ | ⟨a, rfl⟩
      · simp only [unfolded, numbering_from_o, numbering_from_arrow, parts.asks_asked, parts.cell_div, parts.nth_index, Parts.asked_sub,
          Bool.not_eq_true', ← Bool.not_eq_true, parameter.presents.fills_code]
        exact ⟨fun k => ⟨_, rfl, k⟩, fun ⟨_, same, k⟩ => by cases same; exact k⟩
      · simp only [unfolded, numbering_from_o, numbering_from_arrow, parts.asks_given, parts.cell_mod, parts.given_sub, ih]
        cases a with
        | none => simp
        | some v => exact ⟨fun ⟨_, same, k⟩ => by cases same; exact ⟨_, rfl, k⟩, fun ⟨_, same, k⟩ => by cases same; exact ⟨_, rfl, k⟩⟩

variable [Definitions] {m : Testing} {t : Term} {σ e length : Nat} {event : Event}

theorem Denotes.hasEvent_iff (h : M.Denotes m T t σ) (reads : M.ReadsEvent m T event e) :
    HasEvent m T t event ↔ bit σ e = true := by
  rw [← h.code, Model.code, h.model.presents.bit_code]
  simp only [HasEvent, reads.names h.model, Term.algorithm]

theorem Denotes.hasEvent (h : M.Denotes m T t σ) (reads : M.ReadsEvent m T event e) (checked : bit σ e = true) :
    HasEvent m T t event :=
  (h.hasEvent_iff reads).2 checked

theorem Denotes.lacksEvent (h : M.Denotes m T t σ) (reads : M.ReadsEvent m T event e) (checked : ¬ bit σ e = true) :
    ¬ HasEvent m T t event :=
  mt (h.hasEvent_iff reads).1 checked

theorem Denotes.provesEvent (h : M.Denotes m T t σ) (reads : M.ReadsEvent m T event e)
    (checked : M.isShortest σ e length = true) : ProvesEvent m T t event length := by
  have P := h.model.presents
  obtain ⟨c, a, named, _⟩ := (h.hasEvent_iff reads).2 (and_iff.1 checked).1
  rw [← h.code, ← (reads.names h.model _).1 named] at checked
  simp only [isShortest, force_eq, and_iff, all_iff, Model.code, P.provedIn_code, Bool.not_eq_true', ← Bool.not_eq_true,
    P.bit_number] at checked
  exact ⟨c, a, named, checked⟩

/-- The numbers of an index and of the cells listed with it. -/
inductive ReadsIndex (M : Model) (m : Testing) (T : Ty) : Event × List Cell → Nat × List Nat → Prop
  | mk {event cells e numbers} : M.ReadsEvent m T event e → Paired (M.ReadsCell m T) cells numbers →
    ReadsIndex M m T (event, cells) (e, numbers)

theorem Denotes.hasAlgorithm {least indices es is} (h : M.Denotes m T t σ) (readsLeast : Paired (M.ReadsEvent m T) least es)
    (readsIndices : Paired (M.ReadsIndex m T) indices is) (checked : M.isListing σ es is = true) :
    HasAlgorithm m T t least indices := by
  have P := h.model.presents
  simp only [isListing, and_iff, List.all_eq_true, force_eq, ← h.code, Model.code] at checked
  obtain ⟨listsLeast, listsIndices, listsEnabled⟩ := checked
  refine ⟨h.model.isomorphism.state _,
    readsLeast.lists P.counts_events listsLeast (fun _ _ reads => reads.names h.model) fun e => ?_,
    readsIndices.lists P.counts_events listsIndices (fun _ _ ⟨reads, _⟩ => reads.names h.model) fun e => ?_,
    fun index member c v named => ?_⟩
  · rw [P.least_code, P.bit_number]
    rfl
  · simp only [isIndex, and_iff, or_iff, P.enabled_code, P.least_code, P.bit_number, P.number_div, P.number_mod,
      Bool.not_eq_true', ← Bool.not_eq_true, P.has_failure, h.model.asksUnfilled_iff]
    rfl
  · obtain ⟨_, member, ⟨reads, cells⟩⟩ := readsIndices.left index member
    refine cells.lists P.cell (listsEnabled _ member) (fun _ _ reads => reads.names h.model) fun d => ?_
    simp only [← (reads.names h.model _).1 named, P.enables, P.has_failure]
    simp

end Model

end Certify.Masks
