import Certify.Biorder

/-!
# Stable functions, and the biorders of products and functions

Bounded meets are extensional joins, so most proofs only compare elements with an upper bound `u`.
-/

namespace Certify

open Orders

variable {D E F : Orders}

namespace Orders.IsBiorder

variable (hD : D.IsBiorder) {X : D → Prop} {m x y b : D}
include hD

theorem isJoin (bounded : D.Bounded X) (meet : D.IsMeet X m) : D.IsJoin X m :=
  have ⟨_, meet', join⟩ := hD.meet X bounded
  hD.stable.antisymm (meet.2 _ meet'.1) (meet'.2 _ meet.1) ▸ join

theorem isMeet (bounded : D.Bounded X) (join : D.IsJoin X m) : D.IsMeet X m :=
  have ⟨_, meet, join'⟩ := hD.meet X bounded
  hD.extensional.antisymm (join'.2 _ join.1) (join.2 _ join'.1) ▸ meet

omit hD in
theorem bounded_pair (hx : x ≤ₛ b) (hy : y ≤ₛ b) : D.Bounded fun z => z = x ∨ z = y :=
  ⟨⟨x, .inl rfl⟩, b, by rintro _ (rfl | rfl) <;> assumption⟩

/-- The stable order lies within the reverse of the extensional one. -/
theorem reverse (le : x ≤ₛ y) : y ⊑ x :=
  (hD.isJoin (bounded_pair le (hD.stable.refl y))
    ⟨by rintro _ (rfl | rfl); exact hD.stable.refl _; exact le, fun _ h => h _ (.inl rfl)⟩).1 y (.inr rfl)

end Orders.IsBiorder

def image (f : D → E) (X : D → Prop) (y : E) : Prop := ∃ x, X x ∧ f x = y

theorem Orders.Bounded.image {X : D → Prop} {f : D → E} (bounded : D.Bounded X)
    (monotone : ∀ {x y}, x ≤ₛ y → f x ≤ₛ f y) : E.Bounded (image f X) :=
  have ⟨⟨x, hx⟩, b, hb⟩ := bounded
  ⟨⟨_, x, hx, rfl⟩, f b, fun _ ⟨z, hz, same⟩ => same ▸ monotone (hb z hz)⟩

/-- A function is stable exactly when it preserves bounded meets. -/
theorem stable_iff (hD : D.IsBiorder) (hE : E.IsBiorder) {f : D → E} :
    Stable f ↔ ∀ X m, D.Bounded X → D.IsMeet X m → E.IsMeet (image f X) (f m) := by
  constructor
  · intro stable X m ⟨⟨x, hx⟩, b, hb⟩ meet
    refine ⟨fun _ ⟨z, hz, same⟩ => same ▸ stable.monotone (meet.1 z hz), fun l lower => ?_⟩
    have ⟨k, _, yields, least⟩ :=
      stable.least b l (hE.stable.trans (lower _ ⟨x, hx, rfl⟩) (stable.monotone (hb x hx)))
    exact hE.stable.trans yields (stable.monotone (meet.2 k fun z hz => least z (hb z hz) (lower _ ⟨z, hz, rfl⟩)))
  · refine fun preserves => ⟨fun {x y} le => ?_, fun x y le => ?_⟩
    · refine (preserves _ x (IsBiorder.bounded_pair le (hD.stable.refl y)) ?_).1 _ ⟨y, .inr rfl, rfl⟩
      exact ⟨by rintro _ (rfl | rfl); exact hD.stable.refl _; exact le, fun _ h => h _ (.inl rfl)⟩
    · have bounded : D.Bounded fun z => z ≤ₛ x ∧ y ≤ₛ f z := ⟨⟨x, hD.stable.refl x, le⟩, x, fun _ h => h.1⟩
      have ⟨m, meet, _⟩ := hD.meet _ bounded
      exact ⟨m, meet.1 x ⟨hD.stable.refl x, le⟩,
        (preserves _ m bounded meet).2 y fun _ ⟨_, h, same⟩ => same ▸ h.2, fun z h k => meet.1 z ⟨h, k⟩⟩

namespace MonotoneStable

variable {f : D → E}

theorem isJoin (hf : MonotoneStable f) (hD : D.IsBiorder) (hE : E.IsBiorder) {X m} (bounded : D.Bounded X)
    (join : D.IsJoin X m) : E.IsJoin (image f X) (f m) :=
  hE.isJoin (bounded.image hf.stable.monotone)
    ((stable_iff hD hE).1 hf.stable X m bounded (hD.isMeet bounded join))

theorem join_le (hf : MonotoneStable f) (hD : D.IsBiorder) (hE : E.IsBiorder) {X m u} (bounded : D.Bounded X)
    (join : D.IsJoin X m) (upper : ∀ x, X x → f x ⊑ u) : f m ⊑ u :=
  (hf.isJoin hD hE bounded join).2 u fun _ ⟨x, hx, same⟩ => same ▸ upper x hx

theorem of_joins (hD : D.IsBiorder) (hE : E.IsBiorder) (extensional : ∀ {x y}, x ⊑ y → f x ⊑ f y)
    (stable : ∀ {x y}, x ≤ₛ y → f x ≤ₛ f y)
    (joins : ∀ X m u, D.Bounded X → D.IsJoin X m → (∀ x, X x → f x ⊑ u) → f m ⊑ u) : MonotoneStable f := by
  refine ⟨extensional, (stable_iff hD hE).2 fun X m bounded meet => hE.isMeet (bounded.image stable) ?_⟩
  have join := hD.isJoin bounded meet
  exact ⟨fun _ ⟨x, hx, same⟩ => same ▸ extensional (join.1 x hx),
    fun u upper => joins X m u bounded join fun x hx => upper _ ⟨x, hx, rfl⟩⟩

theorem id (hD : D.IsBiorder) : MonotoneStable fun x : D => x :=
  of_joins hD hD (·) (·) fun _ _ u _ join => join.2 u

theorem const (hD : D.IsBiorder) (hE : E.IsBiorder) (y : E) : MonotoneStable fun _ : D => y :=
  of_joins hD hE (fun _ => hE.extensional.refl y) (fun _ => hE.stable.refl y)
    fun _ _ _ ⟨⟨x, hx⟩, _⟩ _ upper => upper x hx

theorem comp {g : E → F} (hg : MonotoneStable g) (hf : MonotoneStable f) (hD : D.IsBiorder) (hE : E.IsBiorder)
    (hF : F.IsBiorder) : MonotoneStable fun x => g (f x) :=
  of_joins hD hF (hg.monotone ∘ hf.monotone) (hg.stable.monotone ∘ hf.stable.monotone)
    fun _ _ _ bounded join upper => hg.join_le hE hF (bounded.image hf.stable.monotone)
      (hf.isJoin hD hE bounded join) fun _ ⟨x, hx, same⟩ => same ▸ upper x hx

end MonotoneStable

namespace Orders

theorem sigma_isBiorder : sigma.IsBiorder where
  extensional := ⟨fun _ h => h, fun h k x => k (h x), fun h k => propext ⟨h, k⟩⟩
  stable := ⟨fun _ h => h, fun h k x => h (k x), fun h k => propext ⟨k, h⟩⟩
  meet X _ := ⟨∃ x : Prop, X x ∧ x, ⟨fun x hx h => ⟨x, hx, h⟩, fun _ h ⟨x, hx, k⟩ => h x hx k⟩,
    fun x hx h => ⟨x, hx, h⟩, fun _ h ⟨x, hx, k⟩ => h x hx k⟩

theorem discrete_isBiorder (X : Type) : (discrete X).IsBiorder where
  extensional := ⟨fun _ => rfl, Eq.trans, fun h _ => h⟩
  stable := ⟨fun _ => rfl, Eq.trans, fun h _ => h⟩
  meet _ := fun ⟨⟨x, hx⟩, b, hb⟩ => ⟨b, ⟨fun z hz => (hb z hz).symm, fun _ h => (h x hx).trans (hb x hx)⟩,
    hb, fun _ h => (hb x hx).symm.trans (h x hx)⟩

/-- The meets of the images, when each of a family of maps is monotone in the stable order. -/
theorem exists_meets {I : Type} {E : I → Orders} (hE : ∀ i, (E i).IsBiorder) (f : ∀ i, D → E i)
    (monotone : ∀ i {x y}, x ≤ₛ y → f i x ≤ₛ f i y) {X} (bounded : D.Bounded X) :
    ∃ m : ∀ i, E i, ∀ i, (E i).IsMeet (image (f i) X) (m i) ∧ (E i).IsJoin (image (f i) X) (m i) :=
  Classical.skolem.1 fun i => (hE i).meet _ (bounded.image (monotone i))

theorem IsMeet.image {f : D → E} {X m} (meet : E.IsMeet (image f X) m) :
    (∀ x, X x → m ≤ₛ f x) ∧ ∀ l, (∀ x, X x → l ≤ₛ f x) → l ≤ₛ m :=
  ⟨fun x hx => meet.1 _ ⟨x, hx, rfl⟩, fun l h => meet.2 l fun _ ⟨x, hx, same⟩ => same ▸ h x hx⟩

theorem IsJoin.image {f : D → E} {X m} (join : E.IsJoin (image f X) m) :
    (∀ x, X x → f x ⊑ m) ∧ ∀ u, (∀ x, X x → f x ⊑ u) → m ⊑ u :=
  ⟨fun x hx => join.1 _ ⟨x, hx, rfl⟩, fun l h => join.2 l fun _ ⟨x, hx, same⟩ => same ▸ h x hx⟩

section Product

variable {I : Type} {E : I → Orders} (hE : ∀ i, (E i).IsBiorder)
include hE

theorem product_meet {X} (bounded : (product E).Bounded X) : ∃ m, (product E).IsMeet X m ∧
    (product E).IsJoin X m ∧ ∀ i u, (∀ x, X x → x i ⊑ u) → m i ⊑ u :=
  have ⟨m, h⟩ := exists_meets (D := product E) hE (fun i x => x i) (fun i _ _ h => h i) bounded
  ⟨m, ⟨fun x hx i => (h i).1.image.1 x hx, fun _ k i => (h i).1.image.2 _ fun x hx => k x hx i⟩,
    ⟨fun x hx i => (h i).2.image.1 x hx, fun _ k i => (h i).2.image.2 _ fun x hx => k x hx i⟩,
    fun i => (h i).2.image.2⟩

theorem product_isBiorder : (product E).IsBiorder where
  extensional := ⟨fun _ i => (hE i).extensional.refl _, fun h k i => (hE i).extensional.trans (h i) (k i),
    fun h k => funext fun i => (hE i).extensional.antisymm (h i) (k i)⟩
  stable := ⟨fun _ i => (hE i).stable.refl _, fun h k i => (hE i).stable.trans (h i) (k i),
    fun h k => funext fun i => (hE i).stable.antisymm (h i) (k i)⟩
  meet _ bounded := (product_meet hE bounded).imp fun _ h => ⟨h.1, h.2.1⟩

theorem monotoneStable_product (hD : D.IsBiorder) {f : D → product E} :
    MonotoneStable f ↔ ∀ i, MonotoneStable fun x => f x i := by
  refine ⟨fun hf i => .comp (g := fun x : product E => x i) ?_ hf hD (product_isBiorder hE) (hE i), fun hf => ?_⟩
  · refine .of_joins (product_isBiorder hE) (hE i) (· i) (· i) fun X m u bounded join upper => ?_
    have ⟨k, _, join', pointwise⟩ := product_meet hE bounded
    exact (hE i).extensional.trans (join.2 k join'.1 i) (pointwise i u upper)
  · exact .of_joins hD (product_isBiorder hE) (fun h i => (hf i).monotone h) (fun h i => (hf i).stable.monotone h)
      fun _ _ _ bounded join upper i => (hf i).join_le hD (hE i) bounded join fun x hx => upper x hx i

end Product

variable (hD : D.IsBiorder) (hE : E.IsBiorder)
include hD hE

theorem pair_isBiorder : (pair D E).IsBiorder where
  extensional := ⟨fun _ => ⟨hD.extensional.refl _, hE.extensional.refl _⟩,
    fun h k => ⟨hD.extensional.trans h.1 k.1, hE.extensional.trans h.2 k.2⟩,
    fun h k => Prod.ext (hD.extensional.antisymm h.1 k.1) (hE.extensional.antisymm h.2 k.2)⟩
  stable := ⟨fun _ => ⟨hD.stable.refl _, hE.stable.refl _⟩,
    fun h k => ⟨hD.stable.trans h.1 k.1, hE.stable.trans h.2 k.2⟩,
    fun h k => Prod.ext (hD.stable.antisymm h.1 k.1) (hE.stable.antisymm h.2 k.2)⟩
  meet _ bounded :=
    have ⟨a, ma, ja⟩ := hD.meet _ (bounded.image (f := Prod.fst) And.left)
    have ⟨b, mb, jb⟩ := hE.meet _ (bounded.image (f := Prod.snd) And.right)
    ⟨(a, b), ⟨fun x hx => ⟨ma.image.1 x hx, mb.image.1 x hx⟩,
      fun _ h => ⟨ma.image.2 _ fun x hx => (h x hx).1, mb.image.2 _ fun x hx => (h x hx).2⟩⟩,
      fun x hx => ⟨ja.image.1 x hx, jb.image.1 x hx⟩,
      fun _ h => ⟨ja.image.2 _ fun x hx => (h x hx).1, jb.image.2 _ fun x hx => (h x hx).2⟩⟩

theorem monotoneStable_fst : MonotoneStable (D := pair D E) Prod.fst :=
  .of_joins (pair_isBiorder hD hE) hD And.left And.left
    fun _ m u _ join upper => (join.2 (u, m.2) fun x hx => ⟨upper x hx, (join.1 x hx).2⟩).1

theorem monotoneStable_snd : MonotoneStable (D := pair D E) Prod.snd :=
  .of_joins (pair_isBiorder hD hE) hE And.right And.right
    fun _ m u _ join upper => (join.2 (m.1, u) fun x hx => ⟨(join.1 x hx).1, upper x hx⟩).2

theorem monotoneStable_pair (hF : F.IsBiorder) {f : F → D} {g : F → E} (hf : MonotoneStable f)
    (hg : MonotoneStable g) : MonotoneStable (E := pair D E) fun x => (f x, g x) :=
  .of_joins hF (pair_isBiorder hD hE) (fun h => ⟨hf.monotone h, hg.monotone h⟩)
    (fun h => ⟨hf.stable.monotone h, hg.stable.monotone h⟩) fun _ _ _ bounded join upper =>
      ⟨hf.join_le hF hD bounded join fun x hx => (upper x hx).1,
        hg.join_le hF hE bounded join fun x hx => (upper x hx).2⟩

omit hD in
/-- Berry's order, with the meet read as a join. -/
theorem berry_iff {f g : functions D E} (hD : D.IsBiorder) : f ≤ₛ g ↔ (∀ x, f.val x ≤ₛ g.val x) ∧
    ∀ x y u, x ≤ₛ y → f.val y ⊑ u → g.val x ⊑ u → f.val x ⊑ u := by
  have bounded {x y} (le : x ≤ₛ y) (h : f.val y ≤ₛ g.val y) := IsBiorder.bounded_pair h (g.2.stable.monotone le)
  constructor
  · refine fun h => ⟨fun x => (h x x (hD.stable.refl x)).1, fun x y u le hf hg => ?_⟩
    refine (hE.isJoin (bounded le (h y y (hD.stable.refl y)).1) (h x y le).2).2 u ?_
    rintro _ (rfl | rfl) <;> assumption
  · refine fun ⟨below, joins⟩ x y le => ⟨hE.stable.trans (below x) (g.2.stable.monotone le),
      hE.isMeet (bounded le (below y)) ⟨?_, fun u h => joins x y u le (h _ (.inl rfl)) (h _ (.inr rfl))⟩⟩
    rintro _ (rfl | rfl)
    · exact f.2.monotone (hD.reverse le)
    · exact hE.reverse (below x)

/-- Bounded meets of functions are pointwise. -/
theorem functions_meet {X} (bounded : (functions D E).Bounded X) : ∃ m, (functions D E).IsMeet X m ∧
    (functions D E).IsJoin X m ∧ ∀ x u, (∀ f, X f → f.val x ⊑ u) → m.val x ⊑ u := by
  have berry {f g : functions D E} := berry_iff (f := f) (g := g) hE hD
  have ⟨m, h⟩ := exists_meets (D := functions D E) (fun _ : D => hE) (fun x f => f.val x)
    (fun x _ _ h => (berry.1 h).1 x) bounded
  have meet (x) := (h x).1.image
  have join (x) := (h x).2.image
  have trans := @hE.extensional.trans
  have ⟨⟨f₀, member⟩, b, bound⟩ := bounded
  refine ⟨⟨m, .of_joins hD hE ?_ ?_ ?_⟩, ⟨fun f hf => ?_, fun l lower => ?_⟩,
    ⟨fun f hf x => (join x).1 f hf, fun _ k x => (join x).2 _ fun f hf => k f hf x⟩, fun x => (join x).2⟩
  · exact fun le => (join _).2 _ fun f hf => trans (f.2.monotone le) ((join _).1 f hf)
  · exact fun le => (meet _).2 _ fun f hf => hE.stable.trans ((meet _).1 f hf) (f.2.stable.monotone le)
  · exact fun _ _ u bounded isJoin upper => (join _).2 u fun f hf =>
      f.2.join_le hD hE bounded isJoin fun x hx => trans ((join x).1 f hf) (upper x hx)
  · refine berry.2 ⟨fun x => (meet x).1 f hf, fun x y u le hy hx => (join x).2 u fun g hg => ?_⟩
    exact (berry.1 (bound g hg)).2 x y u le (trans ((join y).1 g hg) hy)
      (trans (hE.reverse ((berry.1 (bound f hf)).1 x)) hx)
  · exact berry.2 ⟨fun x => (meet x).2 _ fun f hf => (berry.1 (lower f hf)).1 x, fun x y u le hy hx =>
      (berry.1 (lower f₀ member)).2 x y u le hy (trans ((join x).1 f₀ member) hx)⟩

theorem functions_isBiorder : (functions D E).IsBiorder := by
  have berry {f g : functions D E} := berry_iff (f := f) (g := g) hE hD
  refine ⟨⟨fun _ _ => hE.extensional.refl _, fun h k x => hE.extensional.trans (h x) (k x),
    fun h k => Subtype.ext (funext fun x => hE.extensional.antisymm (h x) (k x))⟩,
    ⟨fun _ => berry.2 ⟨fun _ => hE.stable.refl _, fun _ _ _ _ _ h => h⟩, fun h k => ?_,
    fun h k => Subtype.ext (funext fun x => hE.stable.antisymm ((berry.1 h).1 x) ((berry.1 k).1 x))⟩,
    fun _ bounded => (functions_meet hD hE bounded).imp fun _ h => ⟨h.1, h.2.1⟩⟩
  have h := berry.1 h
  have k := berry.1 k
  exact berry.2 ⟨fun x => hE.stable.trans (h.1 x) (k.1 x), fun x y u le hy hx =>
    h.2 x y u le hy (k.2 x y u le (hE.extensional.trans (hE.reverse (h.1 y)) hy) hx)⟩

theorem monotoneStable_apply (hF : F.IsBiorder) {f : F → functions D E} {a : F → D} (hf : MonotoneStable f)
    (ha : MonotoneStable a) : MonotoneStable fun x => (f x).val (a x) := by
  have trans := @hE.extensional.trans
  refine .of_joins hF hE (fun h => trans (hf.monotone h _) ((f _).2.monotone (ha.monotone h)))
    (fun h => (hf.stable.monotone h _ _ (ha.stable.monotone h)).1) fun X m u bounded join upper => ?_
  have ⟨k, _, join', pointwise⟩ := functions_meet hD hE (bounded.image hf.stable.monotone)
  refine trans (hf.join_le hF (functions_isBiorder hD hE) bounded join join'.image.1 _) (pointwise _ u ?_)
  rintro _ ⟨x, hx, rfl⟩
  refine ((f x).2.comp ha hF hD hE).join_le hF hE bounded join fun y hy => ?_
  have ⟨_, b, bound⟩ := bounded
  exact ((berry_iff hE hD).1 (hf.stable.monotone (bound x hx))).2 _ _ u (ha.stable.monotone (bound y hy))
    (trans ((f x).2.monotone (ha.monotone (hF.reverse (bound x hx)))) (upper x hx))
    (trans (hf.monotone (hF.reverse (bound y hy)) _) (upper y hy))

/-- `(x, y)` is the meet of `(x, y')` and `(x', y)`. -/
theorem exchange (hF : F.IsBiorder) {h : pair D E → F} (hh : MonotoneStable h) {x x' y y' u} (hx : x ≤ₛ x')
    (hy : y ≤ₛ y') (first : h (x, y') ⊑ u) (second : h (x', y) ⊑ u) : h (x, y) ⊑ u := by
  refine hh.join_le (pair_isBiorder hD hE) hF (IsBiorder.bounded_pair (D := pair D E) (x := (x, y')) (y := (x', y))
    (b := (x', y')) ⟨hx, hE.stable.refl _⟩ ⟨hD.stable.refl _, hy⟩)
    ⟨?_, fun _ k => ⟨(k _ (.inl rfl)).1, (k _ (.inr rfl)).2⟩⟩ (by rintro _ (rfl | rfl) <;> assumption)
  rintro _ (rfl | rfl)
  · exact ⟨hD.extensional.refl _, hE.reverse hy⟩
  · exact ⟨hD.reverse hx, hE.extensional.refl _⟩

theorem monotoneStable_left (hF : F.IsBiorder) {h : pair D E → F} (hh : MonotoneStable h) (y) :
    MonotoneStable fun x => h (x, y) :=
  hh.comp (monotoneStable_pair hD hE hD (.id hD) (.const hD hE y)) hD (pair_isBiorder hD hE) hF

theorem monotoneStable_right (hF : F.IsBiorder) {h : pair D E → F} (hh : MonotoneStable h) (x) :
    MonotoneStable fun y => h (x, y) :=
  hh.comp (monotoneStable_pair hD hE hE (.const hE hD x) (.id hE)) hE (pair_isBiorder hD hE) hF

theorem monotoneStable_curry (hF : F.IsBiorder) {f : D → functions E F}
    (hf : MonotoneStable (D := pair D E) fun p => (f p.1).val p.2) : MonotoneStable f :=
  have left := monotoneStable_left hD hE hF hf
  .of_joins hD (functions_isBiorder hE hF) (fun h y => (left y).monotone h)
    (fun h => (berry_iff hF hE).2 ⟨fun y => (left y).stable.monotone h, fun _ _ _ le => exchange hD hE hF hf h le⟩)
    fun _ _ _ bounded join upper y => (left y).join_le hD hF bounded join fun x hx => upper x hx y

end Orders

theorem Ty.isBiorder : ∀ T : Ty, T.biorder.IsBiorder
  | .o => sigma_isBiorder
  | .N => discrete_isBiorder Nat
  | .arrow A B => functions_isBiorder A.isBiorder B.isBiorder

instance Ty.nonempty : ∀ T : Ty, Nonempty T.biorder.Element
  | .o => ⟨True⟩
  | .N => ⟨(0 : Nat)⟩
  | .arrow A B => B.nonempty.elim fun y => ⟨fun _ => y, .const A.isBiorder B.isBiorder y⟩

end Certify
