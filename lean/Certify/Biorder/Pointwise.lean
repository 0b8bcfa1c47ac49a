import Certify.Biorder.Meaning

/-! # What the terms denote that `Term.abstract` lifts to every pointed type -/

noncomputable section

namespace Certify

/-- The variables under `abstract P`. -/
def Ty.inside : Ty → List Ty → List Ty
  | .arrow A B, Γ => B.inside (A :: Γ)
  | _, Γ => Γ

def Ty.enter : (P : Ty) → P.arguments → Environment → Environment
  | .arrow A B, a, ρ => B.enter a.2 (Environment.push (A.value a.1) ρ)
  | .o, _, ρ | .N, _, ρ => ρ

theorem Ty.inside_outer (P : Ty) (Γ i) : (P.inside Γ)[P.parameters.length + i]? = Γ[i]? := by
  induction P generalizing Γ i with
  | arrow A B _ ih => exact Nat.add_right_comm _ 1 i ▸ ih (A :: Γ) (i + 1)
  | _ => exact congrArg (Γ[·]?) (Nat.zero_add i)

theorem Ty.enter_outer (P : Ty) (a ρ i) : P.enter a ρ (P.parameters.length + i) = ρ i := by
  induction P generalizing ρ i with
  | arrow A B _ ih => exact Nat.add_right_comm _ 1 i ▸ ih a.2 _ (i + 1)
  | _ => exact congrArg ρ (Nat.zero_add i)

/-- `head` applied to the variables of `abstract P`, from under `depth` more binders. -/
def Term.spine (P : Ty) (depth : Nat) (head : Term) : Term :=
  (List.range P.parameters.length).foldr (fun z t => .app t (.var (z + depth))) head

theorem Term.spine_arrow (A B : Ty) (depth head) :
    spine (.arrow A B) depth head = spine B depth (.app head (.var (B.parameters.length + depth))) := by
  simp only [spine, Ty.parameters, List.length_cons, List.range_succ, List.foldr_append, List.foldr]

variable [Definitions] {m : Testing} {δ : Globals} {Γ Δ : List Ty} {P : Ty} {t : Term} {depth : Nat}

theorem Typed.abstraction (body : Typed (P.inside Γ) t .o) (pointed : P.Pointed) : Typed Γ (.abstract P t) P := by
  induction P generalizing Γ with
  | o => exact body
  | N => exact pointed.elim
  | arrow _ B _ ih => exact .lam (ih body pointed) (Ty.Pointed.ne (P := B) pointed)

theorem Term.run_abstract (body : Typed (P.inside Γ) t .o) (pointed : P.Pointed) (ρ a) :
    P.run ((abstract P t).meaning m δ Γ ρ P) a = t.meaning m δ (P.inside Γ) (P.enter a ρ) .o := by
  induction P generalizing Γ ρ with
  | o => rfl
  | N => exact pointed.elim
  | arrow A B _ ih =>
    exact (congrArg (B.run · a.2) (meaning_lam (Typed.abstraction (P := B) body pointed) a.1)).trans (ih body pointed ..)

theorem Typed.spine (head : Typed Δ t P) (pointed : P.Pointed) (scope : ∀ i, Δ[i + depth]? = (P.inside Γ)[i]?) :
    Typed Δ (t.spine P depth) .o := by
  induction P generalizing Γ t with
  | o => exact head
  | N => exact pointed.elim
  | arrow A B _ ih =>
    rw [Term.spine_arrow]
    exact ih (.app head (.var ((scope _).trans (B.inside_outer _ 0))) (Ty.Pointed.ne pointed)) pointed scope

theorem Term.meaning_spine (pointed : P.Pointed) (scope : ∀ i, Δ[i + depth]? = (P.inside Γ)[i]?) {σ ρ : Environment} {a}
    (values : ∀ i, σ (i + depth) = P.enter a ρ i) :
    (t.spine P depth).meaning m δ Δ σ .o = P.run (t.meaning m δ Δ σ P) a := by
  induction P generalizing Γ t ρ with
  | o => rfl
  | N => exact pointed.elim
  | arrow A B _ ih =>
    rw [spine_arrow, ih pointed scope values,
      meaning_app (.var ((scope B.parameters.length).trans (B.inside_outer (A :: Γ) 0)))]
    have : σ (B.parameters.length + depth) = A.value a.1 := (values _).trans (B.enter_outer a.2 _ 0)
    rw [meaning, this, Ty.value_self]; rfl

theorem Typed.outer {i A} (listed : Γ[i]? = some A) : Typed (P.inside Γ) (.var (P.parameters.length + i)) A :=
  .var ((P.inside_outer ..).trans listed)

theorem Typed.saturated {i} (listed : Γ[i]? = some P) (pointed : P.Pointed) : Typed (P.inside Γ) (.saturate P i) .o :=
  Typed.spine (depth := 0) (.outer listed) pointed fun _ => rfl

theorem Term.meaning_saturate (pointed : P.Pointed) (i a ρ) :
    (saturate P i).meaning m δ (P.inside Γ) (P.enter a ρ) .o = P.run (ρ i P) a :=
  (meaning_spine (depth := 0) pointed (fun _ => rfl) fun _ => rfl).trans (by rw [meaning, Ty.enter_outer])

/-- The element that never passes. -/
def Ty.bottom (m : Testing) (P : Ty) : P.biorder := (Term.divAt P).denotation m P

theorem Ty.bottom_never (pointed : P.Pointed) (a) : ¬ m.Passes (P.run (P.bottom m) a) := by
  rw [bottom, Term.denotation, Term.divAt, Term.run_abstract .div pointed]
  simp only [Term.meaning, value_self]; cases m <;> simp [Testing.Passes]

namespace Meaning

def abstract (pointed : P.Pointed) (body : Typed (P.inside Γ) t .o) : Meaning m Γ (.abstract P t) P :=
  ⟨_, body.abstraction pointed, fun _ => rfl⟩

/-- `if[P] eq u v then x else y` -/
def ifEq {u v x y} (I : Meaning m Γ u .N) (J : Meaning m Γ v .N) (X : Meaning m Γ x P) (Y : Meaning m Γ y P)
    (pointed : P.Pointed) : Meaning m Γ (.app (.app (.app (.ifAt P) (.app (.app .eq u) v)) x) y) P := by
  have left := Typed.saturated (Γ := [P, P, .bool]) (i := 1) rfl pointed
  have right := Typed.saturated (Γ := [P, P, .bool]) (i := 0) rfl pointed
  have body := Typed.app (.app (.outer (i := 2) rfl) left nofun) right nofun
  let lifted : Meaning m [] (.ifAt P) _ := (((abstract pointed body).lam pointed).lam pointed).lam pointed
  let test : Meaning m Γ _ .bool := ((closed .eq).app I trivial).app J trivial
  refine ((((closed lifted.typed).app test pointed).app X pointed).app Y pointed).recast
    (fun ρ => if @Eq Nat (I.val ρ) (J.val ρ) then X.val ρ else Y.val ρ) fun ρ => Ty.run_injective pointed fun a => ?_
  dsimp only [app, closed]
  rw [lifted.denotation]
  refine (iff_of_eq (Term.run_abstract body pointed ..)).trans ?_
  rw [Term.meaning_app right, Term.meaning_app left, Term.meaning_saturate pointed, Term.meaning_saturate pointed,
    Term.meaning, Ty.enter_outer]
  simp only [Scope.environment, Environment.push]
  rw [Ty.value_self, Ty.value_self]
  erw [Ty.value_self, denotation_eq]
  split <;> rfl

end Meaning

macro_rules | `(tactic| meaning_rule) => `(tactic| with_reducible apply Meaning.ifEq)

end Certify
