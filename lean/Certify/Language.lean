/-!
# The language and its operational semantics

A theorem about programs means what this file and `Certify/Notation.lean` say. Neither holds a proof.
-/

namespace Certify

/-! ## Syntax -/

/-- The answer type, numerals and functions. Every type but `N` is *pointed*. -/
inductive Ty
  | o
  | N
  | arrow (parameter result : Ty)

def Ty.bool : Ty := arrow o (arrow o o)

/-- Terms, with de Bruijn indices. A term with holes is a context. -/
inductive Term
  | var (index : Nat)
  | defn (index : Nat)
  | lam (parameter : Ty) (body : Term)
  | app (function argument : Term)
  | num (value : Nat)
  | suc (before : Term)
  | eq
  | choose
  | err
  | div
  | plus
  | fix (type : Ty)
  | hole (index : Nat)

structure Definition where
  type : Ty
  body : Term

/-- The mutually recursive definitions that `Term.defn` refers to. -/
class Definitions where
  list : List Definition

def Ty.parameters : Ty → List Ty
  | arrow A B => A :: B.parameters
  | _ => []

namespace Term

/-- `fun z₁ … zₙ => body`, where `P` takes `n` arguments. -/
def abstract (P : Ty) (body : Term) : Term := P.parameters.foldr lam body

/-- Under `abstract P`, the variable `index` from outside, applied to `z₁ … zₙ`. -/
def saturate (P : Ty) (index : Nat) : Term :=
  let n := P.parameters.length
  (List.range n).foldr (fun z t => app t (var z)) (var (n + index))

/-! `err`, `div`, `+` and `if` are lifted to every pointed type pointwise. -/

def errAt (P : Ty) : Term := abstract P err

def divAt (P : Ty) : Term := abstract P div

def plusAt : Ty → Term
  | .o => plus
  | P => lam P (lam P (abstract P (app (app plus (saturate P 1)) (saturate P 0))))

def ifAt (P : Ty) : Term :=
  let test := var (P.parameters.length + 2)
  lam .bool (lam P (lam P (abstract P (app (app test (saturate P 1)) (saturate P 0)))))

/-- Puts the closed term `value` for the one free variable of a term that is under `depth` binders. -/
def subst (t value : Term) (depth : Nat) : Term :=
  match t with
  | var index => if index < depth then var index else value
  | lam A body => lam A (body.subst value (depth + 1))
  | app f a => app (f.subst value depth) (a.subst value depth)
  | suc t => suc (t.subst value depth)
  | t => t

/-- Puts a term in each hole. -/
def fill (values : Nat → Term) : Term → Term
  | hole index => values index
  | lam A body => lam A (fill values body)
  | app f a => app (fill values f) (fill values a)
  | suc t => suc (fill values t)
  | t => t

/-- Puts `t` in every hole of a context. -/
def plug (context t : Term) : Term := context.fill fun _ => t

/-- The number that a closed term of type `N` stands for. -/
def value : Term → Nat
  | num n => n
  | suc t => t.value + 1
  | _ => 0

end Term

variable [Definitions]

def Definitions.body (index : Nat) : Term :=
  match Definitions.list[index]? with
  | some definition => definition.body
  | none => .div

/-! ## Typing -/

inductive Typed : List Ty → Term → Ty → Prop
  | var {Γ i A} : Γ[i]? = some A → Typed Γ (.var i) A
  | defn {Γ i d} : Definitions.list[i]? = some d → d.type ≠ .N → Typed Γ (.defn i) d.type
  | lam {Γ A P t} : Typed (A :: Γ) t P → P ≠ .N → Typed Γ (.lam A t) (.arrow A P)
  | app {Γ A P f a} : Typed Γ f (.arrow A P) → Typed Γ a A → P ≠ .N → Typed Γ (.app f a) P
  | num {Γ n} : Typed Γ (.num n) .N
  | suc {Γ t} : Typed Γ t .N → Typed Γ (.suc t) .N
  | eq {Γ} : Typed Γ .eq (.arrow .N (.arrow .N .bool))
  | choose {Γ} : Typed Γ .choose (.arrow (.arrow .N .o) .o)
  | err {Γ} : Typed Γ .err .o
  | div {Γ} : Typed Γ .div .o
  | plus {Γ} : Typed Γ .plus .bool
  | fix {Γ P} : P ≠ .N → Typed Γ (.fix P) (.arrow (.arrow P P) P)

def Program (p : Term) : Prop := Typed [] p .o

/-- Every definition has the type that it declares. -/
def WellTyped : Prop := ∀ d ∈ Definitions.list, Typed [] d.body d.type

/-! ## Running a program -/

/-- A term applied to arguments. -/
structure State where
  head : Term
  arguments : List Term

/-- One step of call-by-name evaluation, where `choice` settles `+` and `choose`.
`err` and `div` stay as they are. -/
def State.next (state : State) (choice : Nat) : State :=
  match state with
  | ⟨.app f a, rest⟩ => ⟨f, a :: rest⟩
  | ⟨.lam _ body, a :: rest⟩ => ⟨body.subst a 0, rest⟩
  | ⟨.defn index, rest⟩ => ⟨Definitions.body index, rest⟩
  | ⟨.fix P, rest⟩ => ⟨.lam (.arrow P P) (.app (.var 0) (.app (.fix P) (.var 0))), rest⟩
  | ⟨.eq, m :: n :: a :: b :: rest⟩ => ⟨if m.value = n.value then a else b, rest⟩
  | ⟨.plus, a :: b :: rest⟩ => ⟨if choice = 0 then a else b, rest⟩
  | ⟨.choose, k :: rest⟩ => ⟨k, .num choice :: rest⟩
  | _ => state

inductive Testing
  | may
  | must

/-- Some run, or every run, reaches `err`. -/
inductive Halts : Testing → State → Prop
  | err {testing} : Halts testing ⟨.err, []⟩
  | may {state : State} (choice : Nat) : Halts .may (state.next choice) → Halts .may state
  | must {state : State} : (∀ choice, Halts .must (state.next choice)) → Halts .must state

def Term.Converges (testing : Testing) (p : Term) : Prop := Halts testing ⟨p, []⟩

/-! ## Contextual refinement -/

/-- `choose` occurs in the term, or in a definition that it leads to. -/
inductive Term.Chooses : Term → Prop
  | choose : Chooses .choose
  | defn {index} : Chooses (Definitions.body index) → Chooses (.defn index)
  | lam {A t} : Chooses t → Chooses (.lam A t)
  | function {f a} : Chooses f → Chooses (.app f a)
  | argument {f a} : Chooses a → Chooses (.app f a)

/-- The whole language, or the part without `choose`. -/
inductive Fragment
  | full
  | bounded

def Fragment.Has (fragment : Fragment) (t : Term) : Prop := fragment = .bounded → ¬ t.Chooses

/-- What a claim's binder ranges over. -/
structure Closed (fragment : Fragment) (T : Ty) where
  term : Term
  typed : Typed [] term T
  within : fragment.Has term

/-- Every context of the fragment that converges with `s` converges with `t`. -/
def Term.Refines (fragment : Fragment) (testing : Testing) (s t : Term) : Prop :=
  ∀ context : Term, fragment.Has context → Program (context.plug s) → Program (context.plug t) →
    (context.plug s).Converges testing → (context.plug t).Converges testing

/-! ## Claims -/

inductive Mode
  | may
  | must
  | boundedMust
  | both

def Mode.fragment : Mode → Fragment
  | boundedMust => .bounded
  | _ => .full

/-- `p ⇓[mode]` -/
def Converges : Mode → Term → Prop
  | .may, p => p.Converges .may
  | .must, p | .boundedMust, p => p.Converges .must
  | .both, p => p.Converges .may ∧ p.Converges .must

/-- `s ≲[mode] t` -/
def Refines : Mode → Term → Term → Prop
  | .may, s, t => s.Refines .full .may t
  | .must, s, t => s.Refines .full .must t
  | .boundedMust, s, t => s.Refines .bounded .must t
  | .both, s, t => s.Refines .full .may t ∧ s.Refines .full .must t

/-- `s ≃[mode] t` -/
def Equivalent (mode : Mode) (s t : Term) : Prop := Refines mode s t ∧ Refines mode t s

/-- `fun x => p (i₁ x) … (iₙ x)` is the identity on `S`. -/
def Retraction (mode : Mode) (S : Ty) (injections : List Term) (p : Term) : Prop :=
  let roundTrip := injections.foldl (fun t i => .app t (.app i (.var 0))) p
  Equivalent mode (.lam S roundTrip) (.lam S (.var 0))

/-- `S` is a retract of the product of `n` copies of `T`. -/
def Retract (mode : Mode) (S T : Ty) (n : Nat) : Prop :=
  ∃ (injections : List (Closed mode.fragment (.arrow S T)))
    (p : Closed mode.fragment (n.repeat (.arrow T) S)),
    injections.length = n ∧ Retraction mode S (injections.map (·.term)) p.term

end Certify
