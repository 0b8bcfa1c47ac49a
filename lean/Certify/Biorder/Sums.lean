import Certify.Biorder.Laws

/-! # Sums and liftings of biorders are biorders -/

namespace Certify.Orders

section

variable {I : Type} {D : I → Orders}

theorem sum_extensional {i} {x y : D i} : (sum D).extensional ⟨i, x⟩ ⟨i, y⟩ ↔ x ⊑ y :=
  ⟨by rintro ⟨_, ⟨⟩, le⟩; exact le, fun le => ⟨y, rfl, le⟩⟩

theorem sum_stable {i} {x y : D i} : (sum D).stable ⟨i, x⟩ ⟨i, y⟩ ↔ x ≤ₛ y :=
  ⟨by rintro ⟨_, ⟨⟩, le⟩; exact le, fun le => ⟨y, rfl, le⟩⟩

theorem sum_isPartialOrder {α : I → Type} {le : ∀ i, α i → α i → Prop} (h : ∀ i, IsPartialOrder (le i)) :
    IsPartialOrder fun x y : Sigma α => ∃ z, y = ⟨x.1, z⟩ ∧ le x.1 x.2 z where
  refl x := ⟨x.2, rfl, (h _).refl _⟩
  trans := by
    rintro x _ _ ⟨y, rfl, first⟩ ⟨z, rfl, second⟩
    exact ⟨z, rfl, (h _).trans first second⟩
  antisymm := by
    rintro ⟨i, x⟩ _ ⟨y, rfl, up⟩ ⟨_, ⟨⟩, down⟩
    exact congrArg _ ((h i).antisymm up down)

theorem sum_isBiorder (h : ∀ i, (D i).IsBiorder) : (sum D).IsBiorder where
  extensional := sum_isPartialOrder fun i => (h i).extensional
  stable := sum_isPartialOrder fun i => (h i).stable
  meet := by
    rintro X ⟨⟨some, member⟩, ⟨i, b⟩, bound⟩
    have within (x) (member : X x) : ∃ y, x = ⟨i, y⟩ := by
      obtain ⟨j, y⟩ := x
      obtain ⟨_, ⟨⟩, _⟩ := bound _ member
      exact ⟨y, rfl⟩
    obtain ⟨some, rfl⟩ := within some member
    obtain ⟨m, meet, join⟩ := (h i).meet (fun y => X ⟨i, y⟩) ⟨⟨some, member⟩, b, fun _ k => sum_stable.1 (bound _ k)⟩
    refine ⟨⟨i, m⟩, ⟨fun x k => ?_, fun ⟨j, l⟩ low => ?_⟩, fun x k => ?_, fun u up => ?_⟩
    · obtain ⟨y, rfl⟩ := within x k
      exact sum_stable.2 (meet.1 y k)
    · obtain ⟨_, ⟨⟩, _⟩ := low _ member
      exact sum_stable.2 (meet.2 l fun _ k => sum_stable.1 (low _ k))
    · obtain ⟨y, rfl⟩ := within x k
      exact sum_extensional.2 (join.1 y k)
    · obtain ⟨u, rfl, _⟩ := up _ member
      exact sum_extensional.2 (join.2 u fun _ k => sum_extensional.1 (up _ k))

end

variable {D : Orders}

theorem lift_extensional {x y : D} : (lift D).extensional (some x) (some y) ↔ x ⊑ y := by simp [lift]

theorem lift_stable {x y : D} : (lift D).stable (some x) (some y) ↔ x ≤ₛ y := by simp [lift]

theorem lift_isPartialOrder {α : Type} {le : α → α → Prop} (h : IsPartialOrder le) :
    IsPartialOrder fun x y : Option α => ∀ a, x = some a → ∃ b, y = some b ∧ le a b where
  refl _ a same := ⟨a, same, h.refl a⟩
  trans first second a same :=
    let ⟨b, same, low⟩ := first a same
    (second b same).imp fun _ high => ⟨high.1, h.trans low high.2⟩
  antisymm {x y} := by
    cases x <;> cases y <;> simp
    exact h.antisymm

theorem lift_isBiorder (h : D.IsBiorder) : (lift D).IsBiorder where
  extensional :=
    have dual := lift_isPartialOrder (le := fun x y : D => y ⊑ x)
      ⟨h.extensional.refl, fun a b => h.extensional.trans b a, fun a b => h.extensional.antisymm b a⟩
    ⟨dual.refl, fun a b => dual.trans b a, fun a b => dual.antisymm b a⟩
  stable := lift_isPartialOrder h.stable
  meet := by
    rintro X ⟨⟨first, member⟩, b, bound⟩
    by_cases least : X none
    · exact ⟨none, ⟨fun _ _ _ same => (nomatch same), fun _ low => low _ least⟩,
        fun _ _ _ same => (nomatch same), fun _ up => up _ least⟩
    obtain _ | first := first
    · exact (least member).elim
    obtain ⟨b, rfl, _⟩ := bound _ member first rfl
    obtain ⟨m, meet, join⟩ := h.meet (fun y => X (some y)) ⟨⟨first, member⟩, b, fun _ k => lift_stable.1 (bound _ k)⟩
    exact ⟨some m,
      ⟨fun | none, k => (least k).elim | some y, k => lift_stable.2 (meet.1 y k),
        fun | none, _ => fun _ same => (nomatch same)
            | some l, low => lift_stable.2 (meet.2 l fun _ k => lift_stable.1 (low _ k))⟩,
      fun | none, k => (least k).elim | some y, k => lift_extensional.2 (join.1 y k),
      fun | none, _ => fun _ same => (nomatch same)
          | some u, up => lift_extensional.2 (join.2 u fun _ k => lift_extensional.1 (up _ k))⟩

/-- Σ is the lifting of the biorder with one element. -/
theorem sigma_is_lift : ∃ failed : lift (discrete Unit) → sigma, (∀ p, ∃ x, failed x = p) ∧
    ∀ x y, (x ⊑ y ↔ failed x ⊑ failed y) ∧ (x ≤ₛ y ↔ failed x ≤ₛ failed y) := by
  refine ⟨fun x => x = none, fun (p : Prop) => ?_, ?_⟩
  · by_cases holds : p
    · exact ⟨none, propext (iff_of_true rfl holds)⟩
    · exact ⟨some (), propext (iff_of_false nofun holds)⟩
  · rintro (_ | ⟨⟨⟩⟩) (_ | ⟨⟨⟩⟩) <;> simp [lift, sigma, discrete]

end Certify.Orders
