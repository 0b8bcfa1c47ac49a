import Certify.Ocds.States

/-! # States form a biorder, whose bounded meets are unions -/

namespace Certify.Ocds

open Events

variable {A B : Ocds} {D E : Orders} {α : D → A.Events} {β : E → B.Events}

theorem states_isIsomorphism (A : Ocds) : A.IsIsomorphism A.states Subtype.val :=
  ⟨Subtype.property, Subtype.ext, fun h => ⟨⟨_, h⟩, rfl⟩, .rfl, .rfl⟩

namespace IsIsomorphism

variable (iso : A.IsIsomorphism D α)
include iso

theorem exists_union (X : D → Prop) : ∃ m, α m = unionOf X α := iso.surjective (isState_unionOf X iso.state)

theorem stable_refl (d : D) : d ≤ₛ d := iso.stable.2 (.refl _)

theorem stable_antisymm {d e : D} (h : d ≤ₛ e) (k : e ≤ₛ d) : d = e :=
  iso.injective ((iso.stable.1 k).1.antisymm (iso.stable.1 h).1)

theorem isMeet_union {X : D → Prop} {m : D} (bounded : D.Bounded X) (h : α m = unionOf X α) : D.IsMeet X m := by
  obtain ⟨⟨some, member⟩, b, bound⟩ := bounded
  refine ⟨fun x hx => iso.stable.2 ?_, fun l low => iso.stable.2 ?_⟩ <;> rw [h]
  · exact ⟨fun _ _ has => ⟨x, hx, has⟩, fun c a ⟨y, hy, has⟩ =>
      ((iso.stable.1 (bound y hy)).2 c a has).imp ((iso.stable.1 (bound x hx)).1 c a) (⟨y, hy, ·⟩)⟩
  · exact ⟨fun c a ⟨y, hy, has⟩ => (iso.stable.1 (low y hy)).1 c a has, fun c a has =>
      ((iso.stable.1 (low some member)).2 c a has).imp_left (⟨some, member, ·⟩)⟩

theorem isMeet_iff {X : D → Prop} {m : D} (bounded : D.Bounded X) : D.IsMeet X m ↔ α m = unionOf X α := by
  refine ⟨fun meet => ?_, iso.isMeet_union bounded⟩
  obtain ⟨u, h⟩ := iso.exists_union X
  have other := iso.isMeet_union bounded h
  rwa [iso.stable_antisymm (other.2 m meet.1) (meet.2 u other.1)]

theorem isMeet_pair {d e b m : D} (h : d ≤ₛ b) (k : e ≤ₛ b) :
    D.IsMeet (fun z => z = d ∨ z = e) m ↔ α m = (α d).union (α e) := by
  have : unionOf (fun z => z = d ∨ z = e) α = (α d).union (α e) :=
    Events.ext fun c a => by simp [unionOf, Events.union]
  rw [iso.isMeet_iff ⟨⟨d, .inl rfl⟩, b, fun _ m => m.elim (· ▸ h) (· ▸ k)⟩, this]

theorem isBiorder : D.IsBiorder where
  extensional := ⟨fun _ => iso.extensional.2 (.refl _),
    fun h k => iso.extensional.2 ((iso.extensional.1 h).trans (iso.extensional.1 k)),
    fun h k => iso.injective ((iso.extensional.1 h).antisymm (iso.extensional.1 k))⟩
  stable := ⟨iso.stable_refl, fun h k => iso.stable.2 ((iso.stable.1 h).trans (iso.stable.1 k)),
    iso.stable_antisymm⟩
  meet X bounded := (iso.exists_union X).imp fun _ h => ⟨iso.isMeet_union bounded h,
    fun x hx => iso.extensional.2 (h ▸ fun _ _ has => ⟨x, hx, has⟩),
    fun _ up => iso.extensional.2 (h ▸ fun c a ⟨x, hx, has⟩ => iso.extensional.1 (up x hx) c a has)⟩

theorem mono (isoB : B.IsIsomorphism E β) {f : D → E} (hf : MonotoneStable f) {d e : D}
    (sub : (α d).Subset (α e)) : (β (f d)).Subset (β (f e)) :=
  isoB.extensional.1 (hf.monotone (iso.extensional.2 sub))

/-- Explicit sequentiality: what `f` gains from many failures, it gains from one. -/
theorem sequential (isoB : B.IsIsomorphism E β) (law : A.Lawful) {f : D → E} (hf : MonotoneStable f)
    {d e : D} {C : A.Cell → Prop} (enabled : ∀ asked, C asked → (α d).Enables asked)
    (covered : ∀ c a, α e c a → α d c a ∨ ∃ asked, C asked ∧ A.cellLe asked c) {c a} (has : β (f e) c a) :
    β (f d) c a ∨ ∃ asked w, C asked ∧ α w = (α d).add asked none ∧ β (f w) c none := by
  let X (w : D) := w = d ∨ ∃ asked, C asked ∧ α w = (α d).add asked none
  have below (w) (h : X w) : w ≤ₛ d :=
    h.elim (· ▸ iso.stable_refl _) fun ⟨_, _, h⟩ => iso.stable.2 (h ▸ add_stablyBelow)
  obtain ⟨u, hu⟩ := isoB.exists_union fun y => ∃ w, X w ∧ y = f w
  have meet := isoB.isMeet_union
    ⟨⟨_, d, .inl rfl, rfl⟩, f d, fun _ ⟨w, h, same⟩ => same ▸ hf.stable.monotone (below w h)⟩ hu
  obtain ⟨m, _, yields, least⟩ := hf.stable.least d u (meet.1 _ ⟨d, .inl rfl, rfl⟩)
  have holds (w) (h : X w) := (iso.stable.1 (least w (below w h) (meet.1 _ ⟨w, h, rfl⟩))).1
  have sub : (α e).Subset (α m) := fun c a has => by
    rcases covered c a has with has | ⟨asked, member, le⟩
    · exact holds d (.inl rfl) c a has
    · obtain ⟨w, h⟩ := iso.surjective ((iso.state d).add law (enabled _ member) events_none)
      exact holds w (.inr ⟨asked, member, h⟩) c a (h ▸ .inr (above_none ((iso.state e).events has) le))
  have := (isoB.stable.1 yields).1 c a (iso.mono isoB hf sub c a has)
  rw [hu] at this
  obtain ⟨_, ⟨w, hw, rfl⟩, has⟩ := this
  rcases (isoB.stable.1 (hf.stable.monotone (below w hw))).2 c a has with has | fails
  · exact .inl has
  · rcases hw with rfl | ⟨asked, member, h⟩
    · exact .inl has
    · exact .inr ⟨asked, w, member, h, fails⟩

end IsIsomorphism

/-- The states of any structure form a biorder. -/
theorem states_isBiorder (A : Ocds) : A.states.IsBiorder := A.states_isIsomorphism.isBiorder

end Certify.Ocds
