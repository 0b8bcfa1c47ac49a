import Certify.Checker.Laws
import Certify.Soundness
import Certify.Theory.Fragments

/-! # Rewriting by equations: the rule `lemma`, the evidence `rewrites`, and retractions -/

noncomputable section

namespace Certify

/-- The left side of a retraction's equation. -/
def Term.roundTrip (S : Ty) (injections : List Term) (p : Term) : Term :=
  .lam S (injections.foldl (fun t i => .app t (.app i (.var 0))) p)

/-- `P` holds under each testing of the mode. -/
def Mode.Each (P : Testing → Prop) : Mode → Prop
  | may => P .may
  | must | boundedMust => P .must
  | both => P .may ∧ P .must

namespace Checker.Certificate

variable [Definitions] {C : Certificate} {fragment : Fragment} {m : Testing} {a b p q step : Nat}

/-- No context of the fragment tells the two entries apart. -/
def Equates (C : Certificate) (fragment : Fragment) (m : Testing) (a b : Nat) : Prop :=
  C.Linked → ∀ θ : C.Valuation fragment,
    (C.term θ.values a).Refines fragment m (C.term θ.values b) ∧ (C.term θ.values b).Refines fragment m (C.term θ.values a)

/-- A library lemma speaks of the entries that spell its two sides. -/
theorem Equates.library {s t : Term} (holds : WellTyped → s.Refines fragment m t ∧ t.Refines fragment m s)
    (h : (C.isGround s a ⋀ C.isGround t b) = true) : C.Equates fragment m a b := by
  intro linked θ
  passed h [isGround]
  rw [linked.terms.isTerm_ground h.1.1 h.1.2, linked.terms.isTerm_ground h.2.1 h.2.2]
  exact holds linked.wellTyped

theorem Equates.swaps (equates : C.Equates fragment m a b) (linked : C.Linked) (θ : C.Valuation fragment)
    (within : fragment.Has (C.term θ.values p)) (h : C.swaps a b p q = true) :
    (C.term θ.values p).Converges m → (C.term θ.values q).Converges m := by
  passed h [Certificate.swaps]
  have ⟨programP, programQ, tagP, tagQ, same, sides⟩ := h
  have app := linked.terms.app tagP
  have context := linked.typed θ.assigns (app.function.closed (Nat.eq_of_beq_eq_true (and_iff.1 programP).2))
  have refines : (C.term θ.values (C.right p)).Refines fragment m (C.term θ.values (C.right q)) := by
    rcases sides with ⟨rfl, rfl⟩ | ⟨rfl, rfl⟩
    · exact (equates linked θ).1
    · exact (equates linked θ).2
  have := refines (.app (C.term θ.values (C.left p)) (.hole 0))
    (Fragment.has_app.2 ⟨(Fragment.has_app.1 (app.term _ ▸ within)).1, nofun⟩)
  simp only [Term.plug, Term.fill, context.fill_eq] at this
  rw [← app.term, same, ← (linked.terms.app tagQ).term] at this
  exact this (linked.program θ.assigns programP) (linked.program θ.assigns programQ)

theorem _root_.Certify.Checker.Rule.lemma (equates : C.Equates .full m a b) (h : C.lemma m a b step = true) :
    C.StepFollows step := by
  intro linked testing mode _ θ assigns fails
  passed h [Certificate.lemma, implication]
  have ⟨modes, left, right, swaps⟩ := h
  obtain rfl : testing = m := by
    rw [modes] at mode
    cases testing <;> cases m <;> first | rfl | simp [Includes, modesOf] at mode
  have := (fails 1).1 (equates.swaps linked ⟨θ, assigns, nofun⟩ nofun swaps ((fails 0).2 left))
  omega

/-! ## Paths of programs -/

/-- A way to the program `next`: a step, an equation for all contexts, or one for those of the fragment. -/
inductive Link (C : Certificate) (fragment : Fragment) (m : Testing)
  | step (step next : Nat)
  | everywhere {a b} (equates : C.Equates .full m a b) (next : Nat)
  | within {a b} (equates : C.Equates fragment m a b) (next : Nat)

/-- The links lead from a program to `goal`. -/
def followsPath (goal : Nat) (links : List (C.Link fragment m)) : Nat → Bool :=
  @List.rec _ (fun _ => Nat → Bool) (· ≡ goal) (fun link _ rest p => link.casesOn (motive := fun _ => Bool)
    (fun step q => C.leads m step p q ⋀ rest q)
    (fun {a b} _ q => C.swaps a b p q ⋀ rest q)
    (fun {a b} _ q => C.isWithin fragment p ⋀ C.swaps a b p q ⋀ rest q)) links

def rewrites (s t p q : Nat) (links : List (C.Link fragment m)) : Bool :=
  C.isProgram p ⋀ C.isProgram q ⋀ C.isWithin fragment p ⋀ C.isWithin fragment q ⋀ C.generic s t 0 p q ⋀
  followsPath q links p

/-- `y` is above `x` at all arguments of the fragment, whatever its terms the variables stand for. -/
def GenericIn (C : Certificate) (fragment : Fragment) (m : Testing) (x y : Nat) : Prop :=
  C.loose x = 0 ∧ C.loose y = 0 ∧
    ∀ θ : C.Valuation fragment, BelowIn fragment m (C.ty (C.type x)) (C.term θ.values x) (C.term θ.values y)

theorem Linked.genericIn (linked : C.Linked) {s t} : ∀ x y, C.generic s t 0 x y = true →
    C.GenericIn fragment m x y → C.GenericIn fragment m s t := by
  refine recurse_induction (fun self : Nat → Nat → Bool => ∀ x y, self x y = true →
    C.GenericIn fragment m x y → C.GenericIn fragment m s t) nofun ?_
  intro self ih x y h generic
  passed h []
  rcases h with ⟨rfl, rfl⟩ | ⟨tagX, tagY, same, free, _, lowX, lowY, types, rest⟩
  · exact generic
  have appX := linked.terms.app tagX
  have appY := linked.terms.app tagY
  have closedX := appX.function.closed generic.1
  have closedY := appY.function.closed generic.2.1
  refine ih _ _ rest ⟨closedX, closedY, fun θ => ?_⟩
  have typedX := linked.typed θ.assigns closedX
  have typedY := linked.typed θ.assigns closedY
  have within := (generic.2.2 θ).within
  rw [appX.term, appY.term, Fragment.has_app, Fragment.has_app] at within
  rw [← types] at typedY
  rw [appX.type] at typedX typedY ⊢
  refine .ext typedX typedY ⟨within.1.1, within.2.1⟩ fun a typed has => ?_
  have below := generic.2.2 ⟨_, θ.assigns.set typed, fun z => by split; exact has; exact θ.within z⟩
  have unchanged (t) (low : C.level t < C.level (C.right x)) :
      C.term (fun z => if z = C.right x then a else θ.values z) t = C.term θ.values t :=
    linked.terms.term_congr (fun z _ _ => if_neg (by rintro rfl; omega)) t (Nat.le_refl _)
  dsimp only at below
  rwa [appX.term, appY.term, same, term_free free, if_pos rfl, unchanged _ lowX, unchanged _ lowY] at below

/-- An entry stands for its own term, which need not be written out. -/
theorem Valuation.itself (θ : C.Valuation fragment) (t : Nat) : θ.Reads t (C.term θ.values t) := rfl

namespace Checked

variable (checked : C.Checked) {θ : C.Valuation fragment} {s t : Nat}
include checked

theorem followsPath_sound (θ : C.Valuation fragment) {links : List (C.Link fragment m)}
    (h : followsPath q links p = true) (converges : (C.term θ.values p).Converges m) : (C.term θ.values q).Converges m := by
  induction links generalizing p with
  | nil => exact Nat.eq_of_beq_eq_true h ▸ converges
  | cons link _ ih =>
    cases link with have ⟨first, rest⟩ := and_iff.1 h
    | step =>
      have ⟨available, literals⟩ := and_iff.1 first
      refine ih rest (Classical.byContradiction fun diverges => checked.premises m _ available _ θ.assigns ?_)
      refine every_sound fails_zero (fun literal h => ?_) _ literals
      passed h []
      rcases h with rfl | rfl
      · exact fails_diverging.2 converges
      · exact fails_converging.2 diverges
    | everywhere equates => exact ih rest (equates.swaps checked.linked ⟨θ.values, θ.assigns, nofun⟩ nofun first converges)
    | within equates =>
      have ⟨swaps, rest⟩ := and_iff.1 rest
      exact ih rest (equates.swaps checked.linked θ (checked.within θ first) swaps converges)

theorem rewrites {S T : Term} (lower : θ.Reads s S) (upper : θ.Reads t T) (m : Testing) (p q : Nat)
    (links : List (C.Link fragment m)) (h : Certificate.rewrites s t p q links = true) : S.Refines fragment m T := by
  passed h [Certificate.rewrites]
  have ⟨programP, programQ, withinP, withinQ, generic, path⟩ := h
  have ⟨type, closed⟩ := and_iff.1 programP
  refine lower ▸ upper ▸ ((checked.linked.genericIn _ _ generic
    ⟨Nat.eq_of_beq_eq_true closed, Nat.eq_of_beq_eq_true (and_iff.1 programQ).2, fun θ => ?_⟩).2.2 θ).refines checked.wellTyped
  rw [Nat.eq_of_beq_eq_true type, ty_zero]
  exact .programs (checked.linked.program θ.assigns programP) (checked.linked.program θ.assigns programQ)
    ⟨checked.within θ withinP, checked.within θ withinQ⟩ (checked.followsPath_sound θ path)

/-! ## Retractions -/

theorem isClosed_sound (θ : C.Valuation fragment) {T} (h : C.isClosed fragment T t = true) :
    ∃ value : Closed fragment T, C.term θ.values t = value.term := by
  passed h [isClosed]
  exact ⟨⟨_, isType_sound h.2.1 ▸ checked.linked.typed θ.assigns h.1, checked.within θ h.2.2⟩, rfl⟩

theorem isRoundTrip_sound (θ : C.Valuation fragment) {S T n R} (h : C.isRoundTrip fragment S T n R t = true) :
    ∃ (injections : List (Closed fragment (.arrow S T))) (p : Closed fragment (n.repeat (.arrow T) R)),
      injections.length = n ∧
      C.term θ.values t = (injections.map (·.term)).foldl (fun t i => .app t (.app i (.var 0))) p.term := by
  induction n generalizing R t with
  | zero => exact (checked.isClosed_sound θ h).elim fun p same => ⟨[], p, rfl, same⟩
  | succ n ih =>
    change (_ ⋀ _ ⋀ _ ⋀ _ ⋀ shared (fun f _ => C.isRoundTrip fragment S T n (.arrow T R) f) _ 0) = true at h
    passed h []
    have ⟨outer, inner, first, closed, rest⟩ := h
    passed first [isFirstVariable]
    have ⟨tag, index⟩ := first
    have ⟨last, injection⟩ := checked.isClosed_sound θ closed
    have ⟨injections, p, length, function⟩ := ih rest
    have shift (n : Nat) : n.repeat (Ty.arrow T) (.arrow T R) = (n + 1).repeat (.arrow T) R := by
      induction n with
      | zero => rfl
      | succ _ ih => exact congrArg (Ty.arrow T) ih
    refine ⟨injections ++ [last], ⟨p.term, shift n ▸ p.typed, p.within⟩, by rw [List.length_append, length]; rfl, ?_⟩
    rw [(checked.linked.terms.app outer).term, (checked.linked.terms.app inner).term, term_var tag, index, injection,
      function, List.map_append, List.foldl_append]
    rfl

theorem retraction (mode : Mode) (S T : Ty) (n : Nat) (equates : mode.Each (C.Equates mode.fragment · a b))
    (h : C.isRetraction mode.fragment S T n a b = true) : Retract mode S T n := by
  let θ := Valuation.any C mode.fragment
  passed h [isRetraction]
  have ⟨tag, type, body, identity⟩ := h
  have ⟨injections, p, length, body⟩ := checked.isRoundTrip_sound θ body
  refine ⟨injections, p, length, ?_⟩
  have equivalent : Equivalent mode (C.term θ.values a) (C.term θ.values b) := by
    cases mode
    case both =>
      have may := equates.1 checked.linked θ
      have must := equates.2 checked.linked θ
      exact ⟨⟨may.1, must.1⟩, may.2, must.2⟩
    all_goals exact equates checked.linked θ
  rwa [(checked.linked.terms.lam tag).term, isType_sound type, body, checked.reads θ _ _ identity] at equivalent

end Checked

end Checker.Certificate

end Certify
