import Certify.Biorder.Laws

/-!
# The may model and the must model

The denotation of a term, as in the paper's Section 3.5. This file is trusted, and takes from `Laws` only that
no type is empty. `the` picks an element by its description, and `Certify/Biorder/Semantics.lean` proves that
each description is met in a well-typed term. An ill-typed term denotes an arbitrary element.
-/

noncomputable section

namespace Certify

open Classical Orders

/-- The type ends in `o`. -/
def Ty.Pointed : Ty → Prop
  | .o => True
  | .N => False
  | .arrow _ B => B.Pointed

/-- The order in which recursion takes least fixed points. -/
def Testing.order : Testing → (D : Orders) → D → D → Prop
  | .may, D => D.extensional
  | .must, D => D.stable

def Testing.IsLeast (m : Testing) {D : Orders} (X : D → Prop) (x : D) : Prop :=
  X x ∧ ∀ y, X y → m.order D x y

/-- An element that fits the description, if there is one. -/
def Ty.the (T : Ty) (description : T.biorder → Prop) : T.biorder := epsilon description

/-- An element at every type. Only the one at a term's own type matters. -/
abbrev Value : Orders := product Ty.biorder

def Ty.value (A : Ty) (x : A.biorder) : Value := fun T => if h : A = T then h ▸ x else T.the fun _ => True

/-- A value for each variable. -/
abbrev Environment : Orders := product fun _ : Nat => Value

def Environment.push (x : Value) (ρ : Environment) : Environment
  | 0 => x
  | index + 1 => ρ index

/-- An element for each definition. -/
abbrev Globals : Orders := product fun (key : Nat × { P : Ty // P.Pointed }) => key.2.val.biorder

/-- The paper's `Y`: the least fixed point of `F ↦ fun f => f (F f)`. -/
def Testing.fix (m : Testing) (P : Ty) : (Ty.arrow (.arrow P P) P).biorder :=
  Ty.the _ (m.IsLeast fun Y => ∀ f, Y.val f = f.val (Y.val f))

variable [Definitions]

def Term.typeIn (t : Term) (Γ : List Ty) : Ty := @epsilon _ ⟨.o⟩ (Typed Γ t)

def Term.meaning (m : Testing) (δ : Globals) (Γ : List Ty) (ρ : Environment) : Term → Value
  | var index => ρ index
  | defn index => fun T => if h : T.Pointed then δ (index, ⟨T, h⟩) else T.the fun _ => True
  | lam A body =>
    let P := body.typeIn (A :: Γ)
    (Ty.arrow A P).value <| Ty.the _ fun f => ∀ x, f.val x = body.meaning m δ (A :: Γ) (Environment.push (A.value x) ρ) P
  | app f a => fun P =>
    let A := a.typeIn Γ
    (f.meaning m δ Γ ρ (.arrow A P)).val (a.meaning m δ Γ ρ A)
  | num n => Ty.N.value n
  | suc t => Ty.N.value (Nat.succ (t.meaning m δ Γ ρ .N))
  | eq => (Ty.arrow .N (.arrow .N .bool)).value <| Ty.the _ fun f =>
    ∀ i j x y, (((f.val i).val j).val x).val y = if i = j then x else y
  | choose => (Ty.arrow (.arrow .N .o) .o).value <| Ty.the _ fun f => ∀ k, f.val k = ∃ n, k.val n
  | plus => Ty.bool.value <| Ty.the _ fun f => ∀ x y, (f.val x).val y = (x ∨ y)
  | err => Ty.o.value (m = .may)
  | div | hole _ => Ty.o.value (m = .must)
  | fix P => Ty.value _ (m.fix P)

def Environment.empty : Environment := fun _ T => T.the fun _ => True

/-- What the bodies of the definitions denote, given what their names do. -/
def Globals.unfold (m : Testing) (δ : Globals) : Globals :=
  fun (index, P) => (Definitions.body index).meaning m δ [] Environment.empty P

/-- The definitions denote the least solution of their equations. -/
def Globals.least (m : Testing) : Globals :=
  @epsilon _ ⟨fun _ => Ty.the _ fun _ => True⟩ (m.IsLeast fun δ => Globals.unfold m δ = δ)

/-- The element that a closed term of type `T` denotes. -/
def Term.denotation (m : Testing) (t : Term) (T : Ty) : T.biorder :=
  t.meaning m (Globals.least m) [] Environment.empty T

/-- A program *fails* when it may converge, or when it need not. -/
def Term.Fails : Testing → Term → Prop
  | .may, p => p.Converges .may
  | .must, p => ¬ p.Converges .must

end Certify
