import Certify.Biorder.Adequacy
import Certify.Theory.Contexts

/-!
# Computing denotations

`Term.meaning` picks elements by description. A `Meaning` gives the same element by a formula that Lean can unfold,
and the tactic `meaning` builds one by following the syntax of a term.
-/

noncomputable section

namespace Certify

variable {m : Testing} {Γ : List Ty} {A P T : Ty} {s t u v : Term}

scoped instance : CoeFun (Ty.arrow A P).biorder fun _ => A.biorder → P.biorder := ⟨(·.val)⟩

/-- Application to a number that has the type `Nat`, so that arithmetic applies. -/
def Ty.entry (f : (arrow N P).biorder) (n : Nat) : P.biorder := f.val n

scoped instance (priority := high) : CoeFun (Ty.arrow .N P).biorder fun _ => Nat → P.biorder := ⟨Ty.entry⟩

theorem Ty.Pointed.ne (pointed : P.Pointed) : P ≠ .N := by rintro rfl; exact pointed

/-- Every function of a number is monotone and stable. -/
def Ty.family (P : Ty) (f : Nat → P.biorder) : (arrow N P).biorder :=
  ⟨f, monotoneStable_cases N.isBiorder P.isBiorder (.id N.isBiorder) (fun k _ => f k)
    fun _ => .const N.isBiorder P.isBiorder _⟩

theorem Ty.ext {f g : (arrow A P).biorder} (h : ∀ x, f x = g x) : f = g := Subtype.ext (funext h)

theorem Ty.ext_entries {f g : (arrow N P).biorder} (h : ∀ n, f n = g n) : f = g := ext h

def Ty.constant (x : Prop) : (Ty.arrow .o .o).biorder := ⟨fun _ => x, .const Ty.o.isBiorder Ty.o.isBiorder x⟩

/-- `o → o` has three elements. -/
theorem Ty.constant_or_identity (h : (Ty.arrow .o .o).biorder) : (∀ x y, h x = h y) ∨ ∀ x, h x = x := by
  have cases (x : Prop) := Classical.propComplete x
  have monotone : h False → h True := h.2.monotone (x := False) (y := True) False.elim
  by_cases same : h True → h False
  · have : h True = h False := propext ⟨same, monotone⟩
    exact .inl fun x y => by rcases cases x with rfl | rfl <;> rcases cases y with rfl | rfl <;> simp only [this]
  · have ⟨fails, passes⟩ := Classical.not_imp.1 same
    exact .inr fun x => by rcases cases x with rfl | rfl; exact eq_true fails; exact eq_false passes

/-- An element for each variable. -/
def Scope : List Ty → Type
  | [] => Unit
  | A :: Γ => A.biorder × Scope Γ

def Scope.environment : {Γ : List Ty} → Scope Γ → Environment
  | [], _ => Environment.empty
  | A :: _, ρ => Environment.push (A.value ρ.1) (environment ρ.2)

/-- What holds of every fixed point holds of the least. -/
theorem Testing.fix_cases (m : Testing) (pointed : P.Pointed) {f : (Ty.arrow P P).biorder} (motive : P.biorder → Prop)
    (h : ∀ x, x = f x → motive x) : motive (m.fix P f) :=
  h _ ((m.fix_spec pointed).1 f)

theorem Testing.unfold (m : Testing) (pointed : P.Pointed) {f : (Ty.arrow P P).biorder} {x} (h : x = m.fix P f) : x = f x :=
  h ▸ (m.fix_spec pointed).1 f

/-- Fixed-point induction, for a bound on the arguments at which an element passes. -/
theorem Testing.fix_induction (m : Testing) (pointed : P.Pointed) {f : (Ty.arrow P P).biorder} (bound : P.arguments → Prop)
    (h : ∀ x, (∀ a, m.Passes (P.run x a) → bound a) → ∀ a, m.Passes (P.run (f x) a) → bound a) :
    ∀ a, m.Passes (P.run (m.fix P f) a) → bound a := by
  have ⟨_, step, unfolds, iterate⟩ := m.fix_spec pointed
  generalize m.fix P = Y at iterate
  induction iterate with
  | next _ ih => exact unfolds _ f ▸ h _ ih
  | limit directed sup _ ih =>
    intro a passes
    have ⟨Y, member, passes⟩ := Ty.supremum_passes m (T := .arrow (.arrow P P) P) pointed directed sup (f, a) passes
    exact ih Y member a passes

variable [Definitions]

/-- `t` has the type `T`, and denotes `val`. -/
structure Meaning (m : Testing) (Γ : List Ty) (t : Term) (T : Ty) where
  val : Scope Γ → T.biorder
  typed : Typed Γ t T
  spec : ∀ ρ, t.meaning m (Globals.least m) Γ ρ.environment T = val ρ

namespace Meaning

def closed (typed : Typed [] t T) : Meaning m Γ t T :=
  ⟨fun _ => t.denotation m T, typed.weaken, fun _ => (typed.meaning_append Γ nofun).symm⟩

def here : Meaning m (A :: Γ) (.var 0) A := ⟨(·.1), .var rfl, fun _ => Ty.value_self ..⟩

def there {i} (M : Meaning m Γ (.var i) T) : Meaning m (A :: Γ) (.var (i + 1)) T :=
  ⟨(M.val ·.2), by cases M.typed with | var h => exact .var h, (M.spec ·.2)⟩

theorem lam_apply (M : Meaning m (A :: Γ) t P) (ρ : Scope Γ) :
    ((Term.lam A t).meaning m (Globals.least m) Γ ρ.environment (.arrow A P)).val = fun x => M.val (x, ρ) :=
  funext fun x => (Term.meaning_lam M.typed x).trans (M.spec (x, ρ))

def lam (M : Meaning m (A :: Γ) t P) (pointed : P.Pointed) : Meaning m Γ (.lam A t) (.arrow A P) :=
  ⟨fun ρ => ⟨fun x => M.val (x, ρ), M.lam_apply ρ ▸ Subtype.property _⟩, .lam M.typed pointed.ne,
    fun ρ => Subtype.ext (M.lam_apply ρ)⟩

def app (F : Meaning m Γ s (.arrow A P)) (M : Meaning m Γ t A) (pointed : P.Pointed) : Meaning m Γ (.app s t) P :=
  ⟨fun ρ => (F.val ρ).val (M.val ρ), .app F.typed M.typed pointed.ne,
    fun ρ => by rw [Term.meaning_app M.typed, F.spec, M.spec]⟩

def num {n} : Meaning m Γ (.num n) .N := ⟨fun _ => n, .num, fun _ => Ty.value_self ..⟩

def suc (M : Meaning m Γ t .N) : Meaning m Γ (.suc t) .N :=
  ⟨fun ρ => Nat.succ (M.val ρ), .suc M.typed, fun ρ => (Ty.value_self ..).trans (congrArg Nat.succ (M.spec ρ))⟩

def err : Meaning m Γ .err .o := ⟨fun _ => m = .may, .err, fun _ => Ty.value_self ..⟩

def div : Meaning m Γ .div .o := ⟨fun _ => m = .must, .div, fun _ => Ty.value_self ..⟩

def fix (pointed : P.Pointed) : Meaning m Γ (.fix P) (.arrow (.arrow P P) P) :=
  ⟨fun _ => m.fix P, .fix pointed.ne, fun _ => Ty.value_self ..⟩

/-- The same element, by another formula. -/
def recast (M : Meaning m Γ t T) (val : Scope Γ → T.biorder) (same : ∀ ρ, M.val ρ = val ρ) : Meaning m Γ t T :=
  ⟨val, M.typed, fun ρ => (M.spec ρ).trans (same ρ)⟩

def choose (K : Meaning m Γ t (.arrow .N .o)) : Meaning m Γ (.app .choose t) .o :=
  ((closed .choose).app K trivial).recast (fun ρ => ∃ n : Nat, K.val ρ n) fun _ => Term.meaning_choose _

def plus (X : Meaning m Γ s .o) (Y : Meaning m Γ t .o) : Meaning m Γ (.app (.app .plus s) t) .o :=
  (((closed .plus).app X trivial).app Y trivial).recast (fun ρ => X.val ρ ∨ Y.val ρ) fun _ => Term.meaning_plus ..

theorem denotation_eq (i j : Nat) (x y) :
    (Term.eq.denotation m (.arrow .N (.arrow .N (.arrow .o (.arrow .o .o))))) i j x y = if i = j then x else y :=
  (Term.meaning_eq ..).trans (by congr)

def eq (I : Meaning m Γ u .N) (J : Meaning m Γ v .N) (X : Meaning m Γ s .o) (Y : Meaning m Γ t .o) :
    Meaning m Γ (.app (.app (.app (.app .eq u) v) s) t) .o :=
  (((((closed .eq).app I trivial).app J trivial).app X trivial).app Y trivial).recast
    (fun ρ => if @Eq Nat (I.val ρ) (J.val ρ) then X.val ρ else Y.val ρ) fun _ => denotation_eq ..

theorem denotation (M : Meaning m [] t T) : t.denotation m T = M.val () := M.spec ()

end Meaning

/-- One rule of `Meaning`. -/
syntax "meaning_rule" : tactic

macro_rules | `(tactic| meaning_rule) => `(tactic| first
  | with_reducible first
    | exact Meaning.here | apply Meaning.there | apply Meaning.lam | apply Meaning.eq | apply Meaning.plus
    | apply Meaning.choose | apply Meaning.app | exact Meaning.num | apply Meaning.suc | exact Meaning.err
    | exact Meaning.div | apply Meaning.fix
  | show Ty.Pointed _; first | exact True.intro | assumption)

/-- Builds the `Meaning` of a term, given the types of the closed terms that it names. -/
macro "meaning" "[" typings:term,* "]" : tactic =>
  `(tactic| repeat (first | meaning_rule $[| with_reducible exact Meaning.closed $typings]*))

/-! ## From the model to contexts -/

theorem Ty.passesOn_iff (wellTyped : WellTyped) {rest} (typed : Typed [] t T) (accepts : Accepts T rest) :
    T.PassesOn m (t.denotation m T) rest ↔ Halts m ⟨t, rest⟩ := by
  refine ⟨fun passes => ?_, fun halts => halts.passes wellTyped T typed accepts⟩
  induction accepts generalizing t with
  | nil => exact typed.approximates_closed (Globals.least_approximates wellTyped m) passes
  | cons a rest ih => exact halts_app.1 (ih (.app typed a rest.pointed) (by rwa [denotation_app a]))

/-- The model is sound: a term refines one that passes wherever it does. -/
theorem refines_of_denotation (wellTyped : WellTyped) (fragment) (pointed : T.Pointed) (lower : Typed [] s T)
    (upper : Typed [] t T) (below : ∀ a, m.Passes (T.run (s.denotation m T) a) → m.Passes (T.run (t.denotation m T) a)) :
    s.Refines fragment m t := by
  refine Below.refines wellTyped ⟨lower, upper, (absurd · pointed.ne), fun rest accepts => ?_⟩ _
  rw [← Ty.passesOn_iff wellTyped lower accepts, ← Ty.passesOn_iff wellTyped upper accepts]
  generalize s.denotation m T = x, t.denotation m T = y at below
  clear lower upper pointed
  induction accepts with
  | nil => exact below ()
  | cons _ _ ih => exact ih _ _ fun a => below (_, a)

end Certify
