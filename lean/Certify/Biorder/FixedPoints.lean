import Certify.Biorder.Uncurried

/-! # Least fixed points, in the extensional order for may testing and the stable order for must testing -/

namespace Certify

open Orders

section Pataraia

variable {α : Type} (le : α → α → Prop)

def Directed (S : α → Prop) : Prop := ∀ x y, S x → S y → ∃ z, S z ∧ le x z ∧ le y z

def IsSupremum (S : α → Prop) (s : α) : Prop := (∀ x, S x → le x s) ∧ ∀ u, (∀ x, S x → le x u) → le s u

/-- The transfinite iterates of `f`. The empty set is directed, and its supremum starts them. -/
inductive Iterate (f : α → α) : α → Prop
  | next {x} : Iterate f x → Iterate f (f x)
  | limit {S s} : Directed le S → IsSupremum le S s → (∀ x, S x → Iterate f x) → Iterate f s

variable {le}

/-- Pataraia's theorem, which needs no ordinals. -/
theorem exists_least_fixed (order : IsPartialOrder le) (complete : ∀ S, Directed le S → ∃ s, IsSupremum le S s)
    {f : α → α} (monotone : ∀ {x y}, le x y → le (f x) (f y)) :
    ∃ x, Iterate le f x ∧ f x = x ∧ ∀ y, f y = y → le x y := by
  have rises {x} (h : Iterate le f x) : le x (f x) := by
    induction h with
    | next _ ih => exact monotone ih
    | limit _ sup _ ih => exact sup.2 _ fun x hx => order.trans (ih x hx) (monotone (sup.1 x hx))
  let Rising (g : α → α) := ∀ x, Iterate le f x →
    Iterate le f (g x) ∧ le x (g x) ∧ ∀ y, Iterate le f y → le x y → le (g x) (g y)
  have comp {g h} (hg : Rising g) (hh : Rising h) : Rising (g ∘ h) := fun x hx =>
    have ⟨stays, up, mono⟩ := hh x hx
    ⟨(hg _ stays).1, order.trans up (hg _ stays).2.1, fun y hy le => (hg _ stays).2.2 _ (hh y hy).1 (mono y hy le)⟩
  have directed {x} (hx : Iterate le f x) : Directed le fun y => ∃ g, Rising g ∧ g x = y := by
    rintro _ _ ⟨g, hg, rfl⟩ ⟨h, hh, rfl⟩
    exact ⟨_, ⟨_, comp hg hh, rfl⟩, (hg x hx).2.2 _ (hh x hx).1 (hh x hx).2.1, (hg _ (hh x hx).1).2.1⟩
  have : ∀ x, ∃ s, Iterate le f x → IsSupremum le (fun y => ∃ g, Rising g ∧ g x = y) s := fun x =>
    (Classical.em (Iterate le f x)).elim (fun hx => (complete _ (directed hx)).imp fun _ h _ => h) fun h => ⟨x, (absurd · h)⟩
  have ⟨top, sup⟩ := Classical.skolem.1 this
  have rising : Rising top := fun x hx =>
    ⟨.limit (directed hx) (sup x hx) fun _ ⟨g, hg, same⟩ => same ▸ (hg x hx).1,
      (sup x hx).1 x ⟨id, fun x hx => ⟨hx, order.refl x, fun _ _ h => h⟩, rfl⟩,
      fun y hy le => (sup x hx).2 _ fun _ ⟨g, hg, same⟩ =>
        same ▸ order.trans ((hg x hx).2.2 y hy le) ((sup y hy).1 _ ⟨g, hg, rfl⟩)⟩
  have ⟨bottom, least⟩ := complete (fun _ => False) nofun
  have start : Iterate le f bottom := .limit nofun least nofun
  have reached := (rising _ start).1
  refine ⟨_, reached, order.antisymm ((sup _ start).1 _ ⟨f ∘ top,
    comp (fun x hx => ⟨hx.next, rises hx, fun _ _ => monotone⟩) rising, rfl⟩) (rises reached), fun y fixed => ?_⟩
  generalize top bottom = x at reached
  induction reached with
  | next _ ih => exact fixed ▸ monotone ih
  | limit _ sup _ ih => exact sup.2 y ih

end Pataraia

/-- The element of Σ is that of a program that converges. -/
def Testing.Passes : Testing → Prop → Prop
  | .may, x => x
  | .must, x => ¬ x

theorem Testing.isPartialOrder (m : Testing) {D : Orders} (hD : D.IsBiorder) : IsPartialOrder (m.order D) := by
  cases m
  · exact hD.extensional
  · exact hD.stable

theorem MonotoneStable.order {D E : Orders} {f : D → E} (hf : MonotoneStable f) (m : Testing) {x y} :
    m.order D x y → m.order E (f x) (f y) := by
  cases m
  · exact hf.monotone
  · exact hf.stable.monotone

/-- Directed suprema are pointwise: unions for may testing, and intersections for must testing. -/
theorem Ty.exists_supremum (m : Testing) {T : Ty} (pointed : T.Pointed) {S} (directed : Directed (m.order T.biorder) S) :
    ∃ s, IsSupremum (m.order T.biorder) S s ∧ ∀ a, m.Passes (T.run s a) → ∃ x, S x ∧ m.Passes (T.run x a) := by
  have hA := T.arguments_isBiorder
  cases m
  · have ⟨s, same⟩ := exists_run pointed (monotoneStable_exists hA fun x : Subtype S => T.run_stable x.1)
    refine ⟨s, ?_, fun a h => ?_⟩
    · simp only [IsSupremum, Testing.order, extensional_iff_run pointed, same]
      exact ⟨fun x hx _ h => ⟨⟨x, hx⟩, h⟩, fun u upper a ⟨x, h⟩ => upper _ x.2 a h⟩
    · rw [same] at h; exact h.elim fun x h => ⟨_, x.2, h⟩
  have berry := @stable_iff_run T pointed
  have spreads {x a b} (hx : S x) (le : a ≤ₛ b) (fails : T.run x a) (passes : ¬ T.run x b) (y) (hy : S y) :
      T.run y a :=
    have ⟨_, _, left, right⟩ := directed x y hx hy
    (berry.1 right).1 a (((berry.1 left).2 a b le fails).resolve_left passes)
  have ⟨s, same⟩ := exists_run pointed (g := fun a => ∀ x, S x → T.run x a) <| by
    refine (monotoneStable_sigma_iff hA).2 ⟨fun _ _ le h x hx => (T.run_stable x).monotone le (h x hx), ?_⟩
    intro X k bounded join h
    have ⟨⟨a, ha⟩, b, bound⟩ := bounded
    by_cases all : ∀ x, S x → T.run x b
    · exact ⟨a, ha, fun x hx => (T.run_stable x).stable.monotone (bound a ha) (all x hx)⟩
    simp only [Classical.not_forall] at all
    have ⟨x, hx, passes⟩ := all
    have ⟨a, ha, fails⟩ := ((monotoneStable_sigma_iff hA).1 (T.run_stable x)).2 X k bounded join (h x hx)
    exact ⟨a, ha, spreads hx (bound a ha) fails passes⟩
  refine ⟨s, ⟨fun x hx => berry.2 ?_, fun u upper => berry.2 ?_⟩, ?_⟩ <;> rw [same]
  · exact ⟨fun a h => h x hx, fun a b le fails => Classical.or_iff_not_imp_left.2 (spreads hx le fails)⟩
  · refine ⟨fun a h x hx => (berry.1 (upper x hx)).1 a h, fun a b le h => Classical.or_iff_not_imp_right.2 ?_⟩
    exact fun passes x hx => ((berry.1 (upper x hx)).2 a b le (h x hx)).resolve_right passes
  · simp only [Testing.Passes, Classical.not_forall, exists_prop]; exact fun _ h => h

theorem Ty.supremum_passes (m : Testing) {T : Ty} (pointed : T.Pointed) {S s}
    (directed : Directed (m.order T.biorder) S) (sup : IsSupremum (m.order T.biorder) S s) :
    ∀ a, m.Passes (T.run s a) → ∃ x, S x ∧ m.Passes (T.run x a) :=
  have ⟨_, sup', h⟩ := exists_supremum m pointed directed
  (m.isPartialOrder T.isBiorder).antisymm (sup'.2 _ sup.1) (sup.2 _ sup'.1) ▸ h

/-- Directed suprema of the definitions' elements are taken one definition at a time. -/
theorem Globals.exists_supremum (m : Testing) {S} (directed : Directed (m.order Globals) S) :
    ∃ s, IsSupremum (m.order Globals) S s ∧
      ∀ (key : Nat × { P : Ty // P.Pointed }) a,
        m.Passes (key.2.val.run (s key) a) → ∃ δ, S δ ∧ m.Passes (key.2.val.run (δ key) a) := by
  have order {x y : Globals} : m.order _ x y ↔ ∀ key, m.order _ (x key) (y key) := by cases m <;> rfl
  have ⟨s, h⟩ := Classical.skolem.1 fun key : Nat × { P : Ty // P.Pointed } =>
    Ty.exists_supremum m key.2.2 (S := fun x => ∃ δ, S δ ∧ δ key = x) <| by
      rintro _ _ ⟨x, hx, rfl⟩ ⟨y, hy, rfl⟩
      have ⟨z, hz, left, right⟩ := directed x y hx hy
      exact ⟨_, ⟨z, hz, rfl⟩, order.1 left key, order.1 right key⟩
  refine ⟨s, ⟨fun x hx => order.2 fun key => (h key).1.1 _ ⟨x, hx, rfl⟩, fun u upper => order.2 fun key =>
    (h key).1.2 _ fun _ ⟨x, hx, same⟩ => same ▸ order.1 (upper x hx) key⟩, fun key a passes => ?_⟩
  obtain ⟨_, ⟨δ, hδ, rfl⟩, passes⟩ := (h key).2 a passes
  exact ⟨δ, hδ, passes⟩

end Certify
