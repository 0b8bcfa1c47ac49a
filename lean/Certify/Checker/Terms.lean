import Certify.Checker.Tables

/-! # Checking the table of terms, and substitution and reduction in it -/

noncomputable section

namespace Certify.Checker

namespace Tag
scoped notation "DIV" => (0 : Nat)
scoped notation "ERR" => (1 : Nat)
scoped notation "PLUS" => (2 : Nat)
scoped notation "EQ" => (3 : Nat)
scoped notation "CHOOSE" => (4 : Nat)
scoped notation "NUM" => (5 : Nat)
scoped notation "DEFN" => (6 : Nat)
scoped notation "FIX" => (7 : Nat)
scoped notation "FREE" => (8 : Nat)
scoped notation "VAR" => (9 : Nat)
scoped notation "SUC" => (10 : Nat)
scoped notation "LAM" => (11 : Nat)
scoped notation "APP" => (12 : Nat)
end Tag

open Tag

namespace Certificate

variable (C : Certificate)

/-! ## Types

Type 0 is `o`, type 1 is `N`, and the others are functions. Their parts come earlier and their
results are pointed by construction, so this table needs no check.
-/

def domain (T : Nat) : Nat := Nat.mod (head (C.types.get T)) T

def codomain (T : Nat) : Nat :=
  let result := Nat.mod (tail (C.types.get T)) T
  pick result ≡ 1 then 0 else result

def isArrow (T A P : Nat) : Bool := 2 ≼ T ⋀ C.domain T ≡ A ⋀ C.codomain T ≡ P

def isType (T : Ty) : Nat → Bool :=
  @Ty.rec (fun _ => Nat → Bool) (· ≡ 0) (· ≡ 1)
    (fun _ _ isA isP T => 2 ≼ T ⋀ shared (fun A P => isA A ⋀ isP P) (C.domain T) (C.codomain T)) T

/-! ## Terms

| Tag | `left` | `right` |
| --- | --- | --- |
| `APP` | function | argument |
| `LAM` | type of the parameter | body |
| `SUC` | | operand |
| `VAR` | de Bruijn index | |
| `DEFN` | index | body |
| `FIX` | the type `P` | what it unfolds to |
-/

def tag (t : Nat) : Nat := Nat.mod (C.terms.get t) 16777216

def left (t : Nat) : Nat := digit (C.terms.get t) 1

def right (t : Nat) : Nat := digit (C.terms.get t) 2

def type (t : Nat) : Nat := digit (C.terms.get t) 3

/-- How many binders the term needs around it. -/
def loose (t : Nat) : Nat := digit (C.terms.get t) 4

/-- The highest level of a free variable in the term, or 0. -/
def level (t : Nat) : Nat := digit (C.terms.get t) 5

def numeral (t : Nat) : Nat := drop (C.terms.get t) 6

def isProgram (t : Nat) : Bool := C.type t ≡ 0 ⋀ C.loose t ≡ 0

def unfolds (t : Nat) : Bool := C.tag t ≡ DEFN ⋁ C.tag t ≡ FIX

/-- The loose variables of the term have the types that the list gives their binders. -/
def fits : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self binders t =>
    C.loose t ≡ 0 ⋁
    when C.tag t ≡ APP then shared self binders (C.left t) ⋀ shared self binders (C.right t)
    else when C.tag t ≡ VAR then digit binders (C.left t) ≡ C.type t
    else when C.tag t ≡ LAM then self (push (C.left t) binders) (C.right t)
    else self binders (C.right t)

def hasPart (t part : Nat) : Bool := part ≺ t ⋀ C.loose part ≼ C.loose t ⋀ C.level part ≼ C.level t

def checkApp (t f a : Nat) : Bool :=
  C.hasPart t f ⋀ C.hasPart t a ⋀ C.isArrow (C.type f) (C.type a) (C.type t)

def checkLam (t body : Nat) : Bool :=
  body ≺ t ⋀ C.loose body ≼ Nat.succ (C.loose t) ⋀ C.level body ≼ C.level t ⋀
  C.isArrow (C.type t) (C.left t) (C.type body) ⋀ (1 ≼ C.loose t ⋁ C.fits (C.left t) body)

def isFirstVariable (t : Nat) : Bool := C.tag t ≡ VAR ⋀ C.left t ≡ 0

/-- `t` is `fix`, and `u` is `fun f => f (t f)`. -/
def checkFix (t u : Nat) : Bool :=
  let body := C.right u
  let again := C.right body
  C.isArrow (C.type t) (C.left u) (C.left t) ⋀ C.isArrow (C.left u) (C.left t) (C.left t) ⋀
  C.tag u ≡ LAM ⋀ C.tag body ≡ APP ⋀ C.isFirstVariable (C.left body) ⋀
  C.tag again ≡ APP ⋀ C.left again ≡ t ⋀ C.isFirstVariable (C.right again)

def checkDefn (t : Nat) : Bool :=
  C.left t ≺ C.definitions.size ⋀ C.definitions.get (Nat.succ (C.left t)) ≡ t ⋀
  (C.type t ≡ 0 ⋁ 2 ≼ C.type t) ⋀ (C.firstChoosing ≼ t ⋁ C.right t ≺ C.firstChoosing)

def checkConstant (t : Nat) : Bool :=
  when C.tag t ≡ DEFN then C.checkDefn t
  else when C.tag t ≡ FIX then C.checkFix t (C.right t) ⋀ C.loose (C.right t) ≡ 0
  else when C.tag t ≡ NUM then C.type t ≡ 1
  else when C.tag t ≡ CHOOSE then C.isType (.arrow (.arrow .N .o) .o) (C.type t) ⋀ C.firstChoosing ≼ t
  else when C.tag t ≡ EQ then C.isType (.arrow .N (.arrow .N .bool)) (C.type t)
  else when C.tag t ≡ PLUS then C.isType .bool (C.type t)
  else C.tag t ≼ ERR ⋀ C.type t ≡ 0

def checkLeaf (t : Nat) : Bool :=
  when C.tag t ≡ VAR then C.left t ≺ C.loose t
  else when C.tag t ≡ FREE then 1 ≼ C.level t
  else C.checkConstant t

def checkTerm (t : Nat) : Bool :=
  when C.tag t ≡ APP then C.checkApp t (C.left t) (C.right t)
  else when C.tag t ≡ LAM then C.checkLam t (C.right t)
  else when C.tag t ≡ SUC then C.hasPart t (C.right t) ⋀ C.type (C.right t) ≡ 1 ⋀ C.type t ≡ 1
  else C.checkLeaf t

/-! ## Terms as a reader sees them -/

/-- The entry is this term, where hole `x` stands for the free variable with entry `x`. -/
def isTerm (term : Term) : Nat → Bool :=
  @Term.rec (fun _ => Nat → Bool)
    (fun index t => C.tag t ≡ VAR ⋀ C.left t ≡ index)
    (fun index t => C.tag t ≡ DEFN ⋀ C.left t ≡ index)
    (fun A _ isBody t => C.tag t ≡ LAM ⋀ C.isType A (C.left t) ⋀ isBody (C.right t))
    (fun _ _ isF isA t => C.tag t ≡ APP ⋀ isF (C.left t) ⋀ isA (C.right t))
    (fun n t => C.tag t ≡ NUM ⋀ C.numeral t ≡ n)
    (fun _ isBefore t => C.tag t ≡ SUC ⋀ isBefore (C.right t))
    (C.tag · ≡ EQ) (C.tag · ≡ CHOOSE) (C.tag · ≡ ERR) (C.tag · ≡ DIV) (C.tag · ≡ PLUS)
    (fun P t => C.tag t ≡ FIX ⋀ C.isType P (C.left t))
    (fun x t => C.tag t ≡ FREE ⋀ t ≡ x) term

def isDefinition (d : Definition) (t : Nat) : Bool :=
  C.isType d.type (C.type t) ⋀ C.type (C.right t) ≡ C.type t ⋀
  C.loose (C.right t) ≡ 0 ⋀ C.level (C.right t) ≡ 0 ⋀ C.isTerm d.body (C.right t)

/-- The certificate's definitions, but for the given number at the start, are these. -/
def areDefinitions (list : List Definition) : Nat → Bool :=
  @List.rec Definition (fun _ => Nat → Bool) (C.definitions.size ≡ ·)
    (fun d _ areRest skipped =>
      C.isDefinition d (C.definitions.get (Nat.succ skipped)) ⋀ areRest (Nat.succ skipped)) list

/-! ## Substitution and reduction -/

/-- The term beside `x` in a list of pairs, or `x`. -/
def lookup (x : Nat) : Nat → Nat :=
  recurse (fun _ => x) fun self pairs =>
    pick pairs ≡ 0 then x else pick head pairs ≡ x then digit pairs 1 else self (drop pairs 2)

/-- What a list of pairs puts for the free variable `x`. A pair that does not fit is ignored. -/
def image (pairs x : Nat) : Nat :=
  pick C.type (lookup x pairs) ≡ C.type x ⋀ C.loose (lookup x pairs) ≡ 0 then lookup x pairs else x

def becomesLeaf (arguments pairs depth x y : Nat) : Bool :=
  when C.tag x ≡ VAR then depth ≼ C.left x ⋀ digit arguments (Nat.sub (C.left x) depth) ≡ y
  else C.tag x ≡ FREE ⋀ C.image pairs x ≡ y

/-- Under `depth` binders, `x` becomes `y` when the `arguments` are put for its loose variables
and the `pairs` replace its free ones. -/
def becomes (arguments pairs : Nat) : Nat → Nat → Nat → Bool :=
  recurse (fun _ _ _ => false) fun self depth x y =>
    x ≡ y ⋀ C.loose x ≼ depth ⋀ (pairs ≡ 0 ⋁ C.level x ≡ 0) ⋁
    when C.tag x ≡ APP then
      C.tag y ≡ APP ⋀ shared (self depth) (C.left x) (C.left y) ⋀ shared (self depth) (C.right x) (C.right y)
    else when C.tag x ≡ LAM then
      C.tag y ≡ LAM ⋀ C.left x ≡ C.left y ⋀ self (Nat.succ depth) (C.right x) (C.right y)
    else when C.tag x ≡ SUC then C.tag y ≡ SUC ⋀ self depth (C.right x) (C.right y)
    else C.becomesLeaf arguments pairs depth x y

/-- The head of the term, once unfolded, has a `λ` for each argument. Passes on the body and the arguments. -/
def redex : Nat → (Nat → Nat → Bool) → Bool :=
  recurse (fun _ _ => false) fun self t next =>
    when C.tag t ≡ APP then
      self (C.left t) fun f arguments => C.tag f ≡ LAM ⋀ next (C.right f) (push (C.right t) arguments)
    else when C.unfolds t then next (C.right t) 0
    else next t 0

/-- The term is a numeral under some `suc`s. Passes on its value. -/
def evaluates : Nat → (Nat → Bool) → Bool :=
  recurse (fun _ _ => false) fun self t next =>
    when C.tag t ≡ SUC then self (C.right t) fun n => next (Nat.succ n)
    else C.tag t ≡ NUM ⋀ next (C.numeral t)

/-- `p` is `eq m n a b`, and `q` is the branch that it selects. -/
def selects (p q : Nat) : Bool :=
  let withA := C.left p
  let withN := C.left withA
  let withM := C.left withN
  C.tag p ≡ APP ⋀ C.tag withA ≡ APP ⋀ C.tag withN ≡ APP ⋀ C.tag withM ≡ APP ⋀ C.tag (C.left withM) ≡ EQ ⋀
  C.evaluates (C.right withM) fun m => C.evaluates (C.right withN) fun n =>
    when m ≡ n then C.right withA ≡ q else C.right p ≡ q

/-- One head step takes `p` to `q`. `how` is 0 for `eq`, and otherwise 1 more than the number of
arguments that the step leaves alone. -/
def headStep : Nat → Nat → Nat → Bool :=
  recurse (fun _ _ _ => false) fun self how p q =>
    when how ≡ 1 then C.redex p fun body arguments => C.becomes arguments 0 0 body q
    else when how ≡ 0 then C.selects p q
    else C.tag p ≡ APP ⋀ C.tag q ≡ APP ⋀ C.right p ≡ C.right q ⋀ self (Nat.sub how 1) (C.left p) (C.left q)

end Certificate

end Certify.Checker
