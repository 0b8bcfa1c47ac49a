import Certify.Checker.Facts

/-!
# Checking steps and evidence

A sequent is a *clause*: a list of literals, one of which holds. The literal `2 * p` says that the
program `p` converges and `2 * p + 1` that it does not. Term 0 is `div`, so the zeros that end a list are false.
The exporter puts the literals that a rule looks at first.
-/

noncomputable section

namespace Certify.Checker

open Tag

def program (literal : Nat) : Nat := Nat.div literal 2

def sign (literal : Nat) : Nat := Nat.mod literal 2

def converging (p : Nat) : Nat := Nat.mul p 2

def diverging (p : Nat) : Nat := Nat.succ (Nat.mul p 2)

/-- The literal about `p` whose sign is not that of `literal`. -/
def opposite (literal p : Nat) : Nat := Nat.sub (diverging p) (sign literal)

def negation (literal : Nat) : Nat := opposite literal (program literal)

/-- Each literal of the clause is in `known`, at the place that the next list gives. -/
def among (known : Nat) : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self clause places =>
    clause ≡ 0 ⋁ digit known (head places) ≡ head clause ⋀ self (tail clause) (tail places)

namespace Certificate

variable (C : Certificate)

/-- 1 for may, 2 for must and 3 for both. -/
def modes (step : Nat) : Nat := Nat.mod (C.steps.get step) 16777216

def rule (step : Nat) : Nat := digit (C.steps.get step) 1

def width (step : Nat) : Nat := digit (C.steps.get step) 2

def clause (step : Nat) : Nat := take (drop (C.steps.get step) 3) (C.width step)

def operands (step : Nat) : Nat := drop (C.steps.get step) (Nat.add (C.width step) 3)

/-- The premise comes before `limit`, and holds in these modes. -/
def available (limit modes premise : Nat) : Bool :=
  premise ≺ limit ⋀ (C.modes premise ≡ 3 ⋁ C.modes premise ≡ modes)

def constant (literal : Nat) : Bool :=
  when sign literal ≡ 0 then C.tag (program literal) ≡ ERR else C.tag (program literal) ≡ DIV

/-- Head steps, forwards or backwards, lead from a program to `goal`. A link is the next program,
whether the step is backwards, and how it is taken. -/
def converts (goal : Nat) : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self p links =>
    p ≡ goal ⋁
    (when digit links 1 ≡ 0 then C.loose p ≡ 0 ⋀ C.headStep (digit links 2) p (head links)
      else C.loose (head links) ≡ 0 ⋀ C.headStep (digit links 2) (head links) p) ⋀
    0 ≺ links ⋀ self (head links) (drop links 3)

def reduce (clause links : Nat) : Bool :=
  sign (head clause) ≡ 1 ⋀ sign (digit clause 1) ≡ 0 ⋀
  C.converts (program (digit clause 1)) (program (head clause)) links

/-- `t` is a term applied to two arguments. Passes on all three. -/
def binary (t : Nat) (next : Nat → Nat → Nat → Bool) : Bool :=
  C.tag t ≡ APP ⋀ C.tag (C.left t) ≡ APP ⋀ next (C.left (C.left t)) (C.right (C.left t)) (C.right t)

def choice (modes clause sum : Nat) : Bool :=
  C.binary (program sum) fun plus p q =>
    let hasP := member (opposite sum p) clause
    let hasQ := member (opposite sum q) clause
    C.tag plus ≡ PLUS ⋀ when modes ≡ Nat.succ (sign sum) then hasP ⋁ hasQ else hasP ⋀ hasQ

def stability (modes whole first second : Nat) : Bool :=
  Nat.add modes (sign whole) ≡ 2 ⋀ Nat.add (sign whole) (sign first) ≡ 1 ⋀ sign first ≡ sign second ⋀
  C.isProgram (program whole) ⋀
  C.binary (program whole) fun e p q => C.binary (program first) fun e₁ p₁ u =>
    C.binary (program second) fun e₂ v q₂ =>
      e₁ ≡ e ⋀ e₂ ≡ e ⋀ p₁ ≡ p ⋀ q₂ ≡ q ⋀ C.isProgram p ⋀ C.isProgram q ⋀ C.isProgram u ⋀ C.isProgram v

/-- The two terms are `lower` and `upper`, applied to the same variables of rising levels above `fresh`. -/
def generic (lower upper fresh : Nat) : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self x y =>
    x ≡ lower ⋀ y ≡ upper ⋁
    let z := C.right x
    C.tag x ≡ APP ⋀ C.tag y ≡ APP ⋀ C.right y ≡ z ⋀ C.tag z ≡ FREE ⋀ fresh ≺ C.level z ⋀
    C.level (C.left x) ≺ C.level z ⋀ C.level (C.left y) ≺ C.level z ⋀
    C.type (C.left x) ≡ C.type (C.left y) ⋀ self (C.left x) (C.left y)

/-- `lower` is below `upper` unless the clause holds, by a premise about the programs `p` and `q`. -/
def replacement (limit modes clause lower upper p q fresh premise : Nat) : Bool :=
  C.available limit modes premise ⋀ C.isProgram p ⋀ C.isProgram q ⋀ C.generic lower upper fresh p q ⋀
  every (fun literal => literal ≡ diverging p ⋁ literal ≡ converging q ⋁
    C.level (program literal) ≼ fresh ⋀ member literal clause) (C.clause premise)

/-- `x` and `y` are one of the pairs, each of which is the last six operands of `replacement`. -/
def paired (limit modes clause x y : Nat) : Nat → Bool :=
  recurse (fun _ => false) fun self pairs =>
    0 ≺ pairs ⋀
    (head pairs ≡ x ⋀ digit pairs 1 ≡ y ⋀
      C.replacement limit modes clause (head pairs) (digit pairs 1) (digit pairs 2) (digit pairs 3)
        (digit pairs 4) (digit pairs 5) ⋁
    self (drop pairs 6))

def congruent (paired : Nat → Nat → Bool) : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self x y =>
    x ≡ y ⋁ paired x y ⋁
    C.tag x ≡ APP ⋀ C.tag y ≡ APP ⋀ shared self (C.left x) (C.left y) ⋀ shared self (C.right x) (C.right y)

def replace (step clause pairs : Nat) : Bool :=
  sign (head clause) ≡ 1 ⋀ sign (digit clause 1) ≡ 0 ⋀ C.isProgram (program (head clause)) ⋀
  C.congruent (fun x y => C.paired step (C.modes step) clause x y pairs)
    (program (head clause)) (program (digit clause 1))

/-- Literal by literal, the first clause becomes the start of the second. -/
def instantiates (pairs : Nat) : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self general special =>
    general ≡ 0 ⋁
    sign (head general) ≡ sign (head special) ⋀ C.loose (program (head general)) ≡ 0 ⋀
    C.becomes 0 pairs 0 (program (head general)) (program (head special)) ⋀ self (tail general) (tail special)

def «instance» (step clause premise pairs : Nat) : Bool :=
  C.available step (C.modes step) premise ⋀ C.instantiates pairs (C.clause premise) clause

/-- The literals in `known` cannot all be false. A link is a premise, the literal that it decides
or 0 for a conflict, and the places of its literals. -/
def resolution (step : Nat) : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self known links =>
    let premise := head links
    let unit := digit links 1
    C.available step (C.modes step) premise ⋀
    among (push unit known) (C.clause premise) (take (drop links 2) (C.width premise)) ⋀
    (unit ≡ 0 ⋁ self (push (negation unit) known) (drop links (Nat.add (C.width premise) 2)))

def contract (modes literal fact : Nat) : Bool :=
  fact ≼ C.facts.size ⋀ C.subject fact ≡ program literal ⋀ C.loose (program literal) ≡ 0 ⋀
  C.context fact ≡ 0 ⋀ C.form (C.call fact) ≡ OUTCOME ⋀
  modes ≼ 2 ⋀ Nat.succ (C.aim fact) ≡ Nat.add modes (Nat.mul 2 (sign literal))

def checkRule (step rule clause operands : Nat) : Bool :=
  when rule ≡ 0 then C.constant (head clause)
  else when rule ≡ 1 then C.reduce clause operands
  else when rule ≡ 2 then C.choice (C.modes step) clause (head clause)
  else when rule ≡ 3 then C.stability (C.modes step) (head clause) (digit clause 1) (digit clause 2)
  else when rule ≡ 4 then C.replace step clause operands
  else when rule ≡ 5 then C.instance step clause (head operands) (tail operands)
  else when rule ≡ 6 then C.resolution step clause operands
  else when rule ≡ 8 then C.simulations.contains step
  else C.contract (C.modes step) (head clause) operands

def checkStep (step : Nat) : Bool :=
  C.modes step ≡ 0 ⋁ C.checkRule step (C.rule step) (C.clause step) (C.operands step)

/-! ## Evidence -/

def modesOf : Testing → Nat
  | .may => 1
  | .must => 2

/-- The step says nothing but this literal. -/
def establishes (testing : Testing) (step literal : Nat) : Bool :=
  C.available (Nat.succ C.steps.size) (modesOf testing) step ⋀ every (· ≡ literal) (C.clause step)

/-- The programs are `s` and `t` applied to the same arguments. -/
def sameArguments (s t : Nat) : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self p q =>
    p ≡ s ⋀ q ≡ t ⋁ C.tag p ≡ APP ⋀ C.tag q ≡ APP ⋀ C.right p ≡ C.right q ⋀ self (C.left p) (C.left q)

def isWithin : Fragment → Nat → Bool
  | .full, _ => true
  | .bounded, t => t ≺ C.firstChoosing

def isGround (term : Term) (t : Nat) : Bool := C.level t ≡ 0 ⋀ C.isTerm term t

/-- The entry is this closed term, which has the type and lies in the fragment. -/
def isValue (fragment : Fragment) (T : Ty) (term : Term) (t : Nat) : Bool :=
  C.isGround term t ⋀ C.loose t ≡ 0 ⋀ C.isType T (C.type t) ⋀ C.isWithin fragment t

def refines (testing : Testing) (s t p q step : Nat) : Bool :=
  C.replacement (Nat.succ C.steps.size) (modesOf testing) 0 s t p q 0 step

def separates (fragment : Fragment) (testing : Testing) (s t p q converges diverges : Nat) : Bool :=
  C.isProgram p ⋀ C.isProgram q ⋀ C.isWithin fragment p ⋀ C.sameArguments s t p q ⋀
  C.establishes testing converges (converging p) ⋀ C.establishes testing diverges (diverging q)

end Certificate

end Certify.Checker
