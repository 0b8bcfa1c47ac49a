import Certify.Ocds.Products
import Certify.Ocds.Strat

/-! # The paper's theorem: `[D(A), D(B)] ≅ D(A ⇒ B)` -/

namespace Certify

namespace Ocds

open Events

variable {A B : Ocds} {D E : Orders} {α : D → A.Events} {β : E → B.Events} {f : D → E} {σ : (A.arrow B).Events}
  (lawA : A.Lawful) (lawB : B.Lawful) (isoA : A.IsIsomorphism D α) (isoB : B.IsIsomorphism E β)

include lawA lawB isoA

theorem strat_fun (hσ : σ.IsState) (computes : ∀ d, β (f d) = «fun» σ (α d)) : strat α β f = σ := by
  refine Events.ext fun ⟨x, c⟩ a => ?_
  have gives (a) : strat α β f (x, c) (Option.map .inr a) ↔ σ (x, c) (a.map .inr) := by
    obtain ⟨d, hd⟩ := isoA.surjective x.property.1
    rw [strat_given, ← hσ.fun_total lawB]
    exact ⟨fun ⟨d, hd, has⟩ => by rwa [computes, hd] at has, fun has => ⟨d, hd, by rwa [computes, hd]⟩⟩
  match a with
  | none => exact gives none
  | some (.inr v) => exact gives (some v)
  | some (.inl asked) =>
    refine ⟨fun ⟨enabled, d, hd, has⟩ => ?_, fun has => ?_⟩
    · rwa [computes, hd, hσ.fun_failing lawA lawB enabled] at has
    · have enabled := hσ.enables_asked has
      obtain ⟨d, hd⟩ := isoA.surjective (x.property.1.add lawA enabled events_none)
      exact ⟨enabled, d, hd, by rwa [computes, hd, hσ.fun_failing lawA lawB enabled]⟩

include isoB

theorem fun_monotoneStable (hσ : σ.IsState) (computes : ∀ d, β (f d) = «fun» σ (α d)) : MonotoneStable f := by
  have monotone {x y : D} (h : x ≤ₛ y) : f x ≤ₛ f y := by
    rw [isoB.stable, computes, computes]
    exact hσ.fun_stablyBelow lawA lawB (isoA.state _) (isoA.state _) (isoA.stable.1 h)
  refine ⟨fun h => ?_, monotone, fun x y yields => ?_⟩
  · rw [isoB.extensional, computes, computes]
    exact fun_mono (.refl _) (isoA.extensional.1 h)
  obtain ⟨m, hm⟩ := isoA.exists_union fun z => z ≤ₛ x ∧ y ≤ₛ f z
  have meet := isoA.isMeet_union ⟨⟨x, isoA.stable_refl x, yields⟩, x, fun _ h => h.1⟩ hm
  have below := meet.1 x ⟨isoA.stable_refl x, yields⟩
  refine ⟨m, below, isoB.stable.2 ⟨fun c a has => ?_, fun c a has => ?_⟩, fun z h k => meet.1 z ⟨h, k⟩⟩
  · rw [computes] at has
    rcases hσ.fun_sequential lawA lawB (isoA.state m) (isoA.state x) (isoA.stable.1 below) has with
      has | ⟨w, asked, sub, fails, asks⟩
    · exact (isoB.stable.1 yields).1 c a (computes x ▸ has)
    · rw [hm] at fails
      obtain ⟨z, hz, fails⟩ := fails
      refine (isoB.stable.1 hz.2).1 c a ?_
      rw [computes]
      exact ⟨has.1, w, sub.trans (isoA.stable.1 hz.1).1, .inr ⟨asked, fails, asks⟩⟩
  · exact ((isoB.stable.1 yields).2 c a has).imp_left ((isoB.stable.1 (monotone below)).1 c a)

omit lawA lawB isoA isoB in
theorem strat_mono {g : D → E} (h : ∀ d, (β (f d)).Subset (β (g d))) : (strat α β f).Subset (strat α β g)
  | (_, _), none, ⟨d, hd, has⟩ | (_, _), some (.inr _), ⟨d, hd, has⟩ => ⟨d, hd, h d _ _ has⟩
  | (_, _), some (.inl _), ⟨enabled, d, hd, has⟩ => ⟨enabled, d, hd, h d _ _ has⟩

omit lawA lawB in
theorem strat_stablyBelow {f g : D.functions E} (h : f ≤ₛ g) :
    (strat α β f.val).StablyBelow (strat α β g.val) := by
  have pointwise (d) := (h d d (isoA.stable_refl d)).1
  refine ⟨strat_mono fun d => (isoB.stable.1 (pointwise d)).1, ?_⟩
  rintro ⟨x, c⟩ (_ | asked | v) has
  · exact .inr has
  · obtain ⟨enabled, d, hd, has⟩ := has
    obtain ⟨e, he⟩ := isoA.surjective x.property.1
    have below : d ≤ₛ e := isoA.stable.2 (hd ▸ he ▸ add_stablyBelow)
    rw [(isoB.isMeet_pair (pointwise e) (g.property.stable.monotone below)).1 (h d e below).2] at has
    exact has.symm.imp (⟨enabled, d, hd, ·⟩) (⟨e, he, ·⟩)
  · obtain ⟨d, hd, has⟩ := has
    exact ((isoB.stable.1 (pointwise d)).2 _ _ has).imp (⟨d, hd, ·⟩) (⟨d, hd, ·⟩)

theorem stablyBelow_of_strat {f g : D.functions E} (h : (strat α β f.val).StablyBelow (strat α β g.val)) :
    f ≤ₛ g := by
  have computes (f : D.functions E) := fun_strat lawA lawB isoA isoB f.property
  have state := strat_isState lawA lawB isoA isoB f.property
  have pointwise (d) : f.val d ≤ₛ g.val d := by
    rw [isoB.stable, ← computes, ← computes]
    refine ⟨fun_mono h.1 (.refl _), ?_⟩
    rintro c a ⟨event, x, sub, has | ⟨asked, fails, has⟩⟩
    · exact (h.2 _ _ has).imp (⟨event, x, sub, .inl ·⟩) (⟨events_none, x, sub, .inl ·⟩)
    · exact .inr ⟨events_none, x, sub, .inr ⟨asked, fails, has⟩⟩
  intro x y below
  have along (f : D.functions E) := f.property.stable.monotone below
  refine ⟨isoB.isBiorder.stable.trans (along f) (pointwise y),
    (isoB.isMeet_pair (pointwise y) (along g)).2 (Events.ext fun c a => ⟨fun has => ?_, fun has =>
      has.elim ((isoB.stable.1 (along f)).1 c a) ((isoB.stable.1 (pointwise x)).1 c a)⟩)⟩
  rw [← computes] at has
  rw [← computes, ← computes]
  rcases state.fun_sequential lawA lawB (isoA.state x) (isoA.state y) (isoA.stable.1 below) has with
    has | ⟨w, asked, sub, fails, asks⟩
  · exact .inl has
  rcases h.2 _ _ asks with asks | failure
  · exact .inr ⟨has.1, w, sub.trans (isoA.stable.1 below).1, .inr ⟨asked, fails, asks⟩⟩
  · exact .inl ⟨has.1, w, sub, .inl (state.given (a := none) failure (.refl _) (above_none has.1 (lawB.cells.refl _)))⟩

theorem IsIsomorphism.arrow : (A.arrow B).IsIsomorphism (D.functions E) fun f => strat α β f.val where
  state f := strat_isState lawA lawB isoA isoB f.property
  injective {f g} h := Subtype.ext <| funext fun d => isoB.injective <| by
    rw [← fun_strat lawA lawB isoA isoB f.property, ← fun_strat lawA lawB isoA isoB g.property, h]
  surjective {σ} hσ := by
    have ⟨f, computes⟩ := Classical.axiomOfChoice fun d => isoB.surjective (hσ.fun_isState lawA lawB (isoA.state d))
    exact ⟨⟨f, fun_monotoneStable lawA lawB isoA isoB hσ computes⟩, strat_fun lawA lawB isoA hσ computes⟩
  extensional {f g} := ⟨fun h => strat_mono fun d => isoB.extensional.1 (h d), fun h d => by
    rw [isoB.extensional, ← fun_strat lawA lawB isoA isoB f.property, ← fun_strat lawA lawB isoA isoB g.property]
    exact fun_mono h (.refl _)⟩
  stable := ⟨strat_stablyBelow isoA isoB, stablyBelow_of_strat lawA lawB isoA isoB⟩

omit isoA isoB in
/-- `strat` is an isomorphism from `[D(A), D(B)]` to `D(A ⇒ B)` for both orders, and `fun` is its inverse. -/
theorem functions_are_algorithms :
    (A.arrow B).IsIsomorphism (A.states.functions B.states) (fun f => strat Subtype.val Subtype.val f.val) ∧
    ∀ (f : A.states.functions B.states) x, «fun» (strat Subtype.val Subtype.val f.val) x.val = (f.val x).val :=
  ⟨.arrow lawA lawB A.states_isIsomorphism B.states_isIsomorphism,
    fun f => fun_strat lawA lawB A.states_isIsomorphism B.states_isIsomorphism f.property⟩

end Ocds

/-- A pointed type of the language: each parameter is `N`, or is such a type. -/
def Ty.isProper : Ty → Bool
  | .o => true
  | .N => false
  | .arrow .N B => B.isProper
  | .arrow A B => A.isProper && B.isProper

theorem Ty.IsFinite.isProper : ∀ {T : Ty}, T.IsFinite → T.isProper
  | .o, _ => rfl
  | .arrow .o _, h | .arrow (.arrow ..) _, h => Bool.and_eq_true_iff.2 ⟨h.1.isProper, h.2.isProper⟩

theorem Ty.ocds_finite : ∀ {T : Ty}, T.IsFinite → T.ocds.Finite
  | .o, _ => Ocds.answer_finite
  | .arrow .o _, h | .arrow (.arrow ..) _, h => (ocds_finite h.1).arrow (ocds_finite h.2)

theorem Ty.ocds_lawful : ∀ T : Ty, T.ocds.Lawful
  | .o | .N => Ocds.answer_finite.toLawful
  | .arrow .N B => .product fun _ => B.ocds_lawful
  | .arrow .o B => o.ocds_lawful.arrow B.ocds_lawful
  | .arrow (.arrow S T) B => (arrow S T).ocds_lawful.arrow B.ocds_lawful

/-- The elements of a pointed type are the states of its structure. -/
theorem Ty.strat_isIsomorphism : ∀ {T : Ty}, T.isProper → T.ocds.IsIsomorphism T.biorder T.strat
  | .arrow .N B, h => .sequences B.ocds_lawful (strat_isIsomorphism (T := B) h)
  | .arrow .o _, h | .arrow (.arrow ..) _, h => have h := Bool.and_eq_true_iff.1 h
    .arrow (ocds_lawful _) (ocds_lawful _) (strat_isIsomorphism h.1) (strat_isIsomorphism h.2)
  | .o, _ => {
    state := fun _ => ⟨fun h _ _ _ => h, fun {c a} h => ⟨c, a, .initial trivial, h,
      Ocds.answer_finite.above_self fun v => v.elim⟩⟩
    injective := fun h => congrFun (congrFun h ()) none
    surjective := fun {x} _ => ⟨x () none, Ocds.Events.ext fun | _, none => .rfl⟩
    extensional := ⟨fun h _ _ => h, fun h => h () none⟩
    stable := ⟨fun h => ⟨fun _ _ => h, fun _ _ => .inr⟩, fun h => h.1 () none⟩ }

/-- The algorithm of a function computes it. -/
theorem Ty.fun_strat {A B : Ty} (hA : A.isProper) (hB : B.isProper) (f : (arrow A B).biorder) (d : A.biorder) :
    Ocds.fun (Ocds.strat A.strat B.strat f.val) (A.strat d) = B.strat (f.val d) :=
  Ocds.fun_strat A.ocds_lawful B.ocds_lawful (strat_isIsomorphism hA) (strat_isIsomorphism hB) f.property d

end Certify
