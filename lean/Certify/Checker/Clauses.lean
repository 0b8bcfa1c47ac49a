import Certify.Checker.Steps

/-!
# Checking the clauses of a `contradiction`

They are kept as a table of steps is, with the modes 3. Each of their literals carries a testing of its own.
The first operand of a record is 1 for may and 2 for must, if its warrant has a testing.
-/

noncomputable section

namespace Certify

/-- The mode observes programs by this testing. -/
def Mode.observes : Mode → Testing → Bool
  | may, .may | must, .must | boundedMust, .must | both, _ => true
  | _, _ => false

namespace Checker.Certificate

open Tag

/-- A literal of a step, with a bit for the testing between its program and its sign. -/
def under (testing : Testing) (literal : Nat) : Nat :=
  Nat.add (Nat.mul (Nat.add (Nat.mul (program literal) 2) (Nat.sub (modesOf testing) 1)) 2) (sign literal)

/-- Under the testing, the first clause is the start of the second. -/
def starts (testing : Testing) : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self plain clause =>
    plain ≡ 0 ⋁ head clause ≡ under testing (head plain) ⋀ shared self (tail plain) (tail clause)

variable (C : Certificate)

/-- The entry is a free variable with this level and type. -/
def isVariable (level : Nat) (T : Ty) (t : Nat) : Bool := C.tag t ≡ FREE ⋀ C.level t ≡ level ⋀ C.isType T (C.type t)

/-- The entry is `p (i₁ x) … (iₖ x)`, where `iⱼ` is a free variable of level `j`, and `p` one of level `n + 1`. -/
def isGeneralTrip (S T : Ty) (n k : Nat) : Nat → Bool :=
  @Nat.rec (fun _ => Nat → Bool) (C.isVariable (Nat.succ n) (n.repeat (.arrow T) S))
    (fun j self t => C.tag t ≡ APP ⋀ C.tag (C.right t) ≡ APP ⋀ C.isFirstVariable (C.right (C.right t)) ⋀
      C.isVariable (Nat.succ j) (.arrow S T) (C.left (C.right t)) ⋀ shared (fun f _ => self f) (C.left t) 0) k

def byStep (testing : Testing) (clause step : Nat) : Bool :=
  C.available (Nat.succ C.steps.size) (modesOf testing) step ⋀ starts testing (C.clause step) clause

/-- The literal is about `a` at some arguments, and the step shows the same of `b`, which gives `q` at those. -/
def trial (mode : Mode) (testing : Testing) (a b clause literal q step : Nat) : Bool :=
  let p := program literal
  mode.observes testing ⋀ head clause ≡ under testing literal ⋀ C.isProgram p ⋀ C.isProgram q ⋀
  C.isWithin mode.fragment p ⋀ C.sameArguments a b p q ⋀ C.establishes testing step (opposite (negation literal) q)

/-- The literal is `side p` under the testing, where `p` is `e x y`. -/
def isCall (e literal : Nat) (testing : Testing) (side : Nat → Nat) (x y : Term) : Bool :=
  let p := Nat.div literal 4
  literal ≡ under testing (side p) ⋀ C.binary p fun f first second => f ≡ e ⋀ C.isGround x first ⋀ C.isGround y second

/-- The operand `t` is the program of the first law, or the function of the other two. -/
def tie (clause t : Nat) : Bool :=
  let call (place : Nat) := C.isCall t (digit clause place)
  digit clause 0 ≡ under .must (diverging t) ⋀ digit clause 1 ≡ under .may (converging t) ⋁
  C.loose t ≡ 0 ⋀ C.isType .bool (C.type t) ⋀
    (call 0 .may diverging .err .div ⋀ call 1 .must diverging .div .err ⋀ call 2 .may converging .div .div ⋁
    call 0 .must diverging .err .err ⋀ call 1 .must converging .div .err ⋀ call 2 .may converging .err .div)

def withSteps (clauses : Table) : Certificate := { C with steps := clauses }

def checkTested (mode : Mode) (a b rule clause operands : Nat) (testing : Testing) : Bool :=
  when rule ≡ 0 then C.byStep testing clause (digit operands 1)
  else C.trial mode testing a b clause (digit operands 1) (digit operands 2) (digit operands 3)

/-- `a` and `b` are the round trip and the identity. -/
def checkClause (mode : Mode) (a b : Nat) (clauses : Table) (index : Nat) : Bool :=
  let D := C.withSteps clauses
  let tested := C.checkTested mode a b (D.rule index) (D.clause index) (D.operands index)
  D.modes index ≺ 3 ⋁
  when D.rule index ≡ 3 then D.resolution index (D.clause index) (D.operands index)
  else when D.rule index ≡ 2 then C.tie (D.clause index) (head (D.operands index))
  else when head (D.operands index) ≡ 1 then tested .may else tested .must

/-- `a` and `b` are the sides of a retraction's equation between free variables, and the last clause is empty. -/
def contradiction (S T : Ty) (n a b : Nat) (clauses : Table) : Bool :=
  C.tag a ≡ LAM ⋀ C.isType S (C.left a) ⋀ C.isGeneralTrip S T n n (C.right a) ⋀ C.isGround (.lam S (.var 0)) b ⋀
  (C.withSteps clauses).modes clauses.size ≡ 3 ⋀ (C.withSteps clauses).clause clauses.size ≡ 0

end Checker.Certificate

end Certify
