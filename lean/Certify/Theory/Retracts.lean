import Certify.Notation
import Certify.Theory.Fragments

/-!
# Retractions compose

`Factors` builds the round trip of a retraction one injection at a time. Its closure laws move arguments about with combinators,
so no proof here has to write a term with many binders.
-/

namespace Certify

def Ty.isPointed : Ty → Bool
  | .o => true
  | .N => false
  | .arrow _ B => B.isPointed

theorem Ty.ne_of_isPointed {P : Ty} (pointed : P.isPointed = true) : P ≠ .N := by rintro rfl; cases pointed

theorem Ty.repeat_ne {T P : Ty} (pointed : P ≠ .N) : ∀ n : Nat, n.repeat (arrow T) P ≠ .N
  | 0 => pointed
  | _ + 1 => nofun

def Mode.Tests : Mode → Testing → Prop
  | .may, m => m = .may
  | .must, m | .boundedMust, m => m = .must
  | .both, _ => True

variable [Definitions] {mode : Mode} {fragment : Fragment} {m : Testing} {A P S T V : Ty} {a b c : Term}

theorem refines_iff_tests : Refines mode a b ↔ ∀ m, mode.Tests m → a.Refines mode.fragment m b := by
  cases mode
  case both => exact ⟨fun h => fun | .may, _ => h.1 | .must, _ => h.2, fun h => ⟨h _ trivial, h _ trivial⟩⟩
  all_goals exact ⟨fun h _ same => same ▸ h, fun h => h _ rfl⟩

/-- Arguments are contexts. -/
theorem Term.Refines.halts (refines : a.Refines fragment m b) {rest} (accepts : Accepts T rest) (all : fragment.HasAll rest)
    (C : Term) (within : fragment.Has C) (lower : Typed [] (C.plug a) T) (upper : Typed [] (C.plug b) T) :
    Halts m ⟨C.plug a, rest⟩ → Halts m ⟨C.plug b, rest⟩ := by
  induction accepts generalizing C with
  | nil => exact refines C within lower upper
  | @cons _ _ u _ typed accepts ih =>
    have ⟨first, all⟩ := Fragment.hasAll_cons.1 all
    have := ih all (.app C u) (Fragment.has_app.2 ⟨within, first⟩)
    simp only [plug, fill, typed.fill_eq, halts_app] at this
    exact this (.app lower typed accepts.pointed) (.app upper typed accepts.pointed)

/-- The terms converge with the same arguments, under the tests of the mode. -/
def Alike (mode : Mode) (T : Ty) (a b : Term) : Prop :=
  ∀ m, mode.Tests m → ∀ rest, Accepts T rest → mode.fragment.HasAll rest → (Halts m ⟨a, rest⟩ ↔ Halts m ⟨b, rest⟩)

theorem Convertible.alike (same : Convertible a b) : Alike mode T a b := fun m _ rest _ _ => same m rest

namespace Closed

def app (f : Closed fragment (.arrow A P)) (a : Closed fragment A) (pointed : P ≠ .N := by first | assumption | nofun) :
    Closed fragment P :=
  ⟨.app f.term a.term, .app f.typed a.typed pointed, Fragment.has_app.2 ⟨f.within, a.within⟩⟩

def identity (pointed : P ≠ .N) : Closed fragment (.arrow P P) :=
  ⟨⟪fun (x : P) => x⟫, .lam (.var rfl) pointed, Fragment.has_plain rfl⟩

def applyTo (pointed : P ≠ .N) : Closed fragment ⟪: A → (A → P) → P⟫ :=
  ⟨⟪fun (a : A) (f : A → P) => f a⟫, .lam (.lam (.app (.var rfl) (.var rfl) pointed) pointed) nofun, Fragment.has_plain rfl⟩

def compose (middle : A ≠ .N) (pointed : P ≠ .N) : Closed fragment ⟪: (A → P) → (T → A) → T → P⟫ :=
  ⟨⟪fun (f : A → P) (g : T → A) (x : T) => f (g x)⟫,
    .lam (.lam (.lam (.app (.var rfl) (.app (.var rfl) (.var rfl) middle) pointed) pointed) nofun) nofun, Fragment.has_plain rfl⟩

theorem applyTo_app {pointed : P ≠ .N} {a : Closed mode.fragment A} {f : Closed mode.fragment (.arrow A P)} :
    Alike mode P (((applyTo pointed).app a).app f).term (f.app a).term :=
  Convertible.alike <| (Convertible.beta.app _).trans <|
    Convertible.beta.trans (by simpa [Term.subst, a.typed.subst_eq] using .refl _)

theorem compose_app {middle : A ≠ .N} {pointed : P ≠ .N} {f : Closed mode.fragment (.arrow A P)} {g x} :
    Alike mode P ((((compose (T := T) middle pointed).app f).app g).app x).term (f.app (g.app x)).term :=
  Convertible.alike <| ((Convertible.beta.app _).app _).trans <| (Convertible.beta.app _).trans <|
    Convertible.beta.trans (by simpa [Term.subst, f.typed.subst_eq, g.typed.subst_eq] using .refl _)

end Closed

namespace Alike

theorem symm (h : Alike mode T a b) : Alike mode T b a := fun m tests rest accepts all => (h m tests rest accepts all).symm

theorem trans (h : Alike mode T a b) (k : Alike mode T b c) : Alike mode T a c :=
  fun m tests rest accepts all => (h m tests rest accepts all).trans (k m tests rest accepts all)

theorem function (h : Alike mode (.arrow A P) a b) (x : Closed mode.fragment A) : Alike mode P (.app a x.term) (.app b x.term) :=
  fun m tests _ accepts all =>
    halts_app.trans ((h m tests _ (.cons x.typed accepts) (Fragment.hasAll_cons.2 ⟨x.within, all⟩)).trans halts_app.symm)

theorem refines (wellTyped : WellTyped) {x y : Closed mode.fragment A} (h : Alike mode A x.term y.term) (pointed : A ≠ .N) :
    Refines mode x.term y.term :=
  refines_iff_tests.2 fun m tests => BelowIn.refines wellTyped
    ⟨x.typed, y.typed, pointed, ⟨x.within, y.within⟩, fun rest accepts all => (h m tests rest accepts all).1⟩

theorem plug {C : Term} (same : Equivalent mode a b) (within : mode.fragment.Has C) (left : Typed [] (C.plug a) T)
    (right : Typed [] (C.plug b) T) : Alike mode T (C.plug a) (C.plug b) :=
  fun m tests _ accepts all => ⟨(refines_iff_tests.1 same.1 m tests).halts accepts all C within left right,
    (refines_iff_tests.1 same.2 m tests).halts accepts all C within right left⟩

theorem argument (wellTyped : WellTyped) {x y : Closed mode.fragment A} (h : Alike mode A x.term y.term) (parameter : A ≠ .N)
    (pointed : P ≠ .N) (f : Closed mode.fragment (.arrow A P)) : Alike mode P (f.app x).term (f.app y).term := by
  have := plug (C := .app f.term (.hole 0)) (T := P) ⟨h.refines wellTyped parameter, h.symm.refines wellTyped parameter⟩
    (Fragment.has_app.2 ⟨f.within, nofun⟩)
  simp only [Term.plug, Term.fill, f.typed.fill_eq] at this
  exact this (f.app x).typed (f.app y).typed

end Alike

/-! ## The round trip -/

/-- `p (i₁ x) … (iₙ x)` -/
def Term.rebuild (p : Term) (injections : List (Closed fragment (.arrow S T))) (x : Term) : Term :=
  injections.foldl (fun t i => .app t (.app i.term x)) p

section Rebuild

variable {injections : List (Closed fragment (.arrow S T))} {p x : Term}

theorem Typed.rebuild {Γ} (projection : Typed Γ p (injections.length.repeat (.arrow T) P)) (element : Typed Γ x S)
    (pointed : P ≠ .N) (target : T ≠ .N) : Typed Γ (p.rebuild injections x) P := by
  induction injections generalizing p with
  | nil => exact projection
  | cons i _ ih => exact ih (.app projection (.app i.typed.weaken element target) (Ty.repeat_ne pointed _))

theorem Fragment.Has.rebuild (projection : fragment.Has p) (element : fragment.Has x) : fragment.Has (p.rebuild injections x) := by
  induction injections generalizing p with
  | nil => exact projection
  | cons i _ ih => exact ih (has_app.2 ⟨projection, has_app.2 ⟨i.within, element⟩⟩)

theorem Term.subst_rebuild : (p.rebuild injections (.var 0)).subst x 0 = (p.subst x 0).rebuild injections x := by
  induction injections generalizing p with
  | nil => rfl
  | cons i _ ih => exact ih.trans (by simp only [subst, i.typed.subst_eq]; rfl)

end Rebuild

/-- A retraction is tested element by element. -/
theorem retraction_iff (wellTyped : WellTyped) (pointed : S ≠ .N) (target : T ≠ .N)
    (injections : List (Closed mode.fragment (.arrow S T))) (p : Closed mode.fragment (injections.length.repeat (.arrow T) S)) :
    Retraction mode S (injections.map (·.term)) p.term ↔
      ∀ x : Closed mode.fragment S, Alike mode S (p.term.rebuild injections x.term) x.term := by
  let trip : Closed mode.fragment (.arrow S S) := ⟨.lam S (p.term.rebuild injections (.var 0)),
    .lam (p.typed.weaken.rebuild (.var rfl) pointed target) pointed, Fragment.has_lam.2 (p.within.rebuild nofun)⟩
  let same : Closed mode.fragment (.arrow S S) := .identity pointed
  have applied (x : Term) : Convertible (.app trip.term x) (p.term.rebuild injections x) :=
    Convertible.beta.trans (by rw [Term.subst_rebuild, p.typed.subst_eq]; exact .refl _)
  simp only [Retraction, List.foldl_map]
  refine ⟨fun h x => ?_, fun h => ?_⟩
  · exact (applied _).symm.alike.trans (((Alike.plug (C := .hole 0) h nofun trip.typed same.typed).function x).trans
      Convertible.beta.alike)
  have alike : Alike mode (.arrow S S) trip.term same.term := by
    rintro m tests _ (_ | ⟨typed, accepts⟩) all
    have ⟨first, all⟩ := Fragment.hasAll_cons.1 all
    rw [← halts_app, ← halts_app, applied]
    exact (h ⟨_, typed, first⟩ m tests _ accepts all).trans (halts_app.trans (halts_step fun _ => rfl)).symm
  exact ⟨alike.refines wellTyped nofun, alike.symm.refines wellTyped nofun⟩

/-- The function is `fun x => p (i₁ x) … (iₙ x)`, for some `p` and some injections into `T`. -/
inductive Factors (mode : Mode) (S T : Ty) : (P : Ty) → (Closed mode.fragment S → Closed mode.fragment P) → Prop
  | constant {P} (c) : Factors mode S T P fun _ => c
  | inject {P f} (i : Closed mode.fragment (.arrow S T)) (pointed : P ≠ .N) (target : T ≠ .N) :
    Factors mode S T (.arrow T P) f → Factors mode S T P fun x => (f x).app (i.app x)
  | congr {P f g} : Factors mode S T P f → (∀ x, Alike mode P (f x).term (g x).term) → Factors mode S T P g

namespace Factors

theorem injection (i : Closed mode.fragment (.arrow S T)) (target : T ≠ .N) : Factors mode S T T fun x => i.app x :=
  (inject i target target (constant (.identity target))).congr fun _ => Convertible.beta.alike

variable (wellTyped : WellTyped)
include wellTyped

theorem map {g} (factors : Factors mode S T A g) (c : Closed mode.fragment (.arrow A P)) (parameter : A ≠ .N) (pointed : P ≠ .N) :
    Factors mode S T P fun x => c.app (g x) := by
  induction factors generalizing P with
  | constant => exact constant _
  | inject i _ target _ ih =>
    exact (inject i pointed target (ih ((Closed.compose parameter pointed).app c) nofun nofun)).congr
      fun _ => Closed.compose_app
  | congr _ same ih => exact (ih c parameter pointed).congr fun x => (same x).argument wellTyped parameter pointed c

theorem app {f g} (function : Factors mode S T (.arrow A P) f) (argument : Factors mode S T A g) (parameter : A ≠ .N)
    (pointed : P ≠ .N) : Factors mode S T P fun x => (f x).app (g x) := by
  induction argument generalizing P with
  | constant c =>
    exact (function.map wellTyped ((Closed.applyTo pointed).app c) nofun pointed).congr fun _ => Closed.applyTo_app
  | inject i _ target _ ih =>
    exact (inject i pointed target (ih (function.map wellTyped (.compose parameter pointed) nofun nofun) nofun nofun)).congr
      fun _ => Closed.compose_app
  | congr _ same ih => exact (ih function parameter pointed).congr fun x => (same x).argument wellTyped parameter pointed _

theorem after {f} (factors : Factors mode T V P f) (j : Closed mode.fragment (.arrow S T)) (middle : T ≠ .N) :
    Factors mode S V P fun x => f (j.app x) := by
  induction factors with
  | constant => exact constant _
  | inject i pointed target _ ih =>
    exact (inject (((Closed.compose middle target).app i).app j) pointed target ih).congr
      fun _ => Closed.compose_app.argument wellTyped target pointed _
  | congr _ same ih => exact ih.congr fun _ => same _

theorem trans {f} (first : Factors mode S T P f) (second : Factors mode T V T id) : Factors mode S V P f := by
  induction first with
  | constant => exact constant _
  | inject i pointed target _ ih => exact ih.app wellTyped (second.after wellTyped i target) target pointed
  | congr _ same ih => exact ih.congr same

omit wellTyped in
theorem exists_rebuild {f} (factors : Factors mode S T P f) :
    ∃ (injections : List (Closed mode.fragment (.arrow S T))) (p : Closed mode.fragment (injections.length.repeat (.arrow T) P)),
      ∀ x, Alike mode P (p.term.rebuild injections x.term) (f x).term := by
  induction factors with
  | constant c => exact ⟨[], c, fun _ => (Convertible.refl _).alike⟩
  | @inject P _ i _ target _ ih =>
    have ⟨injections, p, same⟩ := ih
    have shift (n : Nat) : (n + 1).repeat (Ty.arrow T) P = n.repeat (.arrow T) (.arrow T P) := by
      induction n with
      | zero => rfl
      | succ _ ih => exact congrArg (Ty.arrow T) ih
    refine ⟨injections ++ [i], ⟨p.term, ?_, p.within⟩, fun x => ?_⟩
    · rw [List.length_append, List.length_singleton, shift]; exact p.typed
    rw [Term.rebuild, List.foldl_append]
    exact (same x).function (i.app x)
  | congr _ same ih => have ⟨injections, p, h⟩ := ih; exact ⟨injections, p, fun x => (h x).trans (same x)⟩

end Factors

theorem retract_iff_factors (wellTyped : WellTyped) (pointed : S ≠ .N) (target : T ≠ .N) :
    (∃ n, Retract mode S T n) ↔ Factors mode S T S id := by
  refine ⟨?_, fun factors => ?_⟩
  · rintro ⟨_, injections, p, rfl, retraction⟩
    suffices ∀ (injections : List (Closed mode.fragment (.arrow S T))) f,
        Factors mode S T (injections.length.repeat (.arrow T) S) f →
        (∀ x, Alike mode S ((f x).term.rebuild injections x.term) x.term) → Factors mode S T S id from
      this injections _ (.constant p) ((retraction_iff wellTyped pointed target ..).1 retraction)
    intro injections
    induction injections with
    | nil => exact fun _ => .congr
    | cons i rest ih => exact fun _ factors => ih _ (.inject i (Ty.repeat_ne pointed rest.length) target factors)
  have ⟨injections, p, same⟩ := factors.exists_rebuild
  exact ⟨_, injections, p, rfl, (retraction_iff wellTyped pointed target ..).2 same⟩

theorem Retract.trans (wellTyped : WellTyped) {m n} (first : Retract mode S T m) (second : Retract mode T V n)
    (h : (S.isPointed && T.isPointed && V.isPointed) = true) : ∃ k, Retract mode S V k := by
  simp only [Bool.and_eq_true] at h
  have factors {A B} (source : Ty.isPointed A = true) (target : Ty.isPointed B = true) :=
    retract_iff_factors (mode := mode) wellTyped (Ty.ne_of_isPointed source) (Ty.ne_of_isPointed target)
  exact (factors h.1.1 h.2).2 (((factors h.1.1 h.1.2).1 ⟨m, first⟩).trans wellTyped ((factors h.1.2 h.2).1 ⟨n, second⟩))

end Certify
