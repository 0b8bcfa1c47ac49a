import Certify.Denotation

/-! # An element of a pointed type is a function from all its arguments to Σ -/

namespace Certify

open Orders

variable {D : Orders}

theorem sigma_isJoin (X : sigma → Prop) : sigma.IsJoin X (∃ x : Prop, X x ∧ x) :=
  ⟨fun x hx h => ⟨x, hx, h⟩, fun _ h ⟨x, hx, k⟩ => h x hx k⟩

theorem monotoneStable_sigma_iff (hD : D.IsBiorder) {g : D → Prop} : MonotoneStable (E := sigma) g ↔
    (∀ x y, x ⊑ y → g x → g y) ∧ ∀ X m, D.Bounded X → D.IsJoin X m → g m → ∃ x, X x ∧ g x :=
  ⟨fun hg => ⟨fun _ _ => hg.monotone, fun X _ bounded join =>
    hg.join_le (u := ∃ x, X x ∧ g x) hD sigma_isBiorder bounded join fun x hx h => ⟨x, hx, h⟩⟩,
  fun ⟨monotone, joins⟩ => .of_joins hD sigma_isBiorder (monotone _ _) (fun le => monotone _ _ (hD.reverse le))
    fun X m _ bounded join upper h => have ⟨x, hx, h⟩ := joins X m bounded join h; upper x hx h⟩

theorem monotoneStable_exists (hD : D.IsBiorder) {I : Sort _} {g : I → D → Prop}
    (hg : ∀ i, MonotoneStable (E := sigma) (g i)) : MonotoneStable (E := sigma) fun x => ∃ i, g i x :=
  (monotoneStable_sigma_iff hD).2 ⟨fun _ _ le ⟨i, h⟩ => ⟨i, (hg i).monotone le h⟩, fun X m bounded join ⟨i, h⟩ =>
    (((monotoneStable_sigma_iff hD).1 (hg i)).2 X m bounded join h).imp fun _ h => ⟨h.1, i, h.2⟩⟩

/-- A case split on a number. -/
theorem monotoneStable_cases {E : Orders} (hD : D.IsBiorder) (hE : E.IsBiorder) {n : D → discrete Nat}
    (hn : MonotoneStable n) (f : Nat → D → E) (hf : ∀ k, MonotoneStable (f k)) :
    MonotoneStable fun x => f (n x) x := by
  refine .of_joins hD hE (fun {x y} le => ?_) (fun {x y} le => ?_) fun X m u bounded join upper => ?_
  · rw [show n x = n y from hn.monotone le]; exact (hf _).monotone le
  · rw [show n x = n y from hn.stable.monotone le]; exact (hf _).stable.monotone le
  · refine (hf _).join_le hD hE bounded join fun x hx => ?_
    rw [← show n x = n m from hn.monotone (join.1 x hx)]; exact upper x hx

namespace Ty

def arguments : Ty → Orders
  | arrow A B => pair A.biorder B.arguments
  | _ => discrete Unit

theorem arguments_isBiorder : ∀ T : Ty, T.arguments.IsBiorder
  | arrow A B => pair_isBiorder A.isBiorder B.arguments_isBiorder
  | o | N => discrete_isBiorder Unit

/-- Whether the element fails at these arguments. -/
def run : (T : Ty) → T.biorder → T.arguments → Prop
  | o, x, _ => x
  | N, _, _ => False
  | arrow _ B, f, a => B.run (f.val a.1) a.2

theorem monotoneStable_run (hD : D.IsBiorder) : ∀ (T : Ty) {f : D → T.biorder} {a : D → T.arguments},
    MonotoneStable f → MonotoneStable a → MonotoneStable (E := sigma) fun x => T.run (f x) (a x)
  | o, _, _, hf, _ => hf
  | N, _, _, _, _ => .const hD sigma_isBiorder False
  | arrow A B, _, _, hf, ha =>
    have both := (arrow A B).arguments_isBiorder
    B.monotoneStable_run hD (monotoneStable_apply A.isBiorder B.isBiorder hD hf
      ((monotoneStable_fst A.isBiorder B.arguments_isBiorder).comp ha hD both A.isBiorder))
      ((monotoneStable_snd A.isBiorder B.arguments_isBiorder).comp ha hD both B.arguments_isBiorder)

theorem run_stable (T : Ty) (x : T.biorder) : MonotoneStable (E := sigma) (T.run x) :=
  T.monotoneStable_run T.arguments_isBiorder (.const T.arguments_isBiorder T.isBiorder x) (.id T.arguments_isBiorder)

theorem extensional_iff_run : ∀ {T : Ty}, T.Pointed → ∀ {x y : T.biorder}, x ⊑ y ↔ ∀ a, T.run x a → T.run y a
  | o, _, _, _ => ⟨fun h _ => h, fun h => h ()⟩
  | arrow _ B, pointed, _, _ => ⟨fun h a => (extensional_iff_run (T := B) pointed).1 (h a.1) a.2,
    fun h a => (extensional_iff_run (T := B) pointed).2 fun b => h (a, b)⟩

theorem stable_iff_run {T : Ty} (pointed : T.Pointed) {x y : T.biorder} : x ≤ₛ y ↔
    (∀ a, T.run y a → T.run x a) ∧ ∀ a b, a ≤ₛ b → T.run x a → T.run x b ∨ T.run y a := by
  constructor
  · refine fun le => ⟨(extensional_iff_run pointed).1 (T.isBiorder.reverse le), fun a b below => ?_⟩
    have hT := T.isBiorder
    have hA := T.arguments_isBiorder
    exact exchange (u := T.run x b ∨ T.run y a) hT hA sigma_isBiorder
      (T.monotoneStable_run (pair_isBiorder hT hA) (monotoneStable_fst hT hA) (monotoneStable_snd hT hA))
      le below Or.inl Or.inr
  induction T with
  | o => exact fun h => h.1 ()
  | N => exact pointed.elim
  | arrow A B _ ih =>
    intro ⟨within, berry⟩
    have extensional := @extensional_iff_run B pointed
    refine (berry_iff B.isBiorder A.isBiorder).2 ⟨fun a => ih pointed ⟨fun b => within (a, b),
      fun b c le => berry (a, b) (a, c) ⟨A.isBiorder.stable.refl a, le⟩⟩, fun a b u le hx hy => ?_⟩
    exact extensional.2 fun c h => (berry (a, c) (b, c) ⟨le, B.arguments_isBiorder.stable.refl c⟩ h).elim
      (extensional.1 hx c) (extensional.1 hy c)

theorem run_injective {T : Ty} (pointed : T.Pointed) {x y : T.biorder} (h : ∀ a, T.run x a ↔ T.run y a) : x = y :=
  T.isBiorder.extensional.antisymm ((extensional_iff_run pointed).2 fun a => (h a).1)
    ((extensional_iff_run pointed).2 fun a => (h a).2)

theorem monotoneStable_of_run (hD : D.IsBiorder) {T : Ty} (pointed : T.Pointed) {f : D → T.biorder}
    (hf : MonotoneStable (D := pair D T.arguments) (E := sigma) fun p => T.run (f p.1) p.2) : MonotoneStable f :=
  have left := monotoneStable_left hD T.arguments_isBiorder sigma_isBiorder hf
  have extensional := @extensional_iff_run T pointed
  .of_joins hD T.isBiorder (fun le => extensional.2 fun a => (left a).monotone le)
    (fun {x y} le => (stable_iff_run pointed).2 ⟨fun a => (left a).stable.monotone le, fun a b below =>
      exchange (u := T.run (f x) b ∨ T.run (f y) a) hD T.arguments_isBiorder sigma_isBiorder hf le below Or.inl Or.inr⟩)
    fun _ _ u bounded join upper => extensional.2 fun a =>
      (left a).join_le (u := T.run u a) hD sigma_isBiorder bounded join fun x hx => extensional.1 (upper x hx) a

theorem exists_run : ∀ {T : Ty}, T.Pointed → ∀ {g : T.arguments → Prop}, MonotoneStable (E := sigma) g →
    ∃ x, T.run x = g
  | o, _, g, _ => ⟨g (), rfl⟩
  | arrow A B, pointed, g, hg => by
    have ⟨f, same⟩ := Classical.skolem.1 fun a =>
      exists_run (T := B) pointed (monotoneStable_right A.isBiorder B.arguments_isBiorder sigma_isBiorder hg a)
    have same : (fun p : (arrow A B).arguments => B.run (f p.1) p.2) = g := funext fun p => congrFun (same p.1) p.2
    exact ⟨⟨f, monotoneStable_of_run (T := B) A.isBiorder pointed (same ▸ hg :)⟩, same⟩

end Ty

end Certify
