import Certify.Checker.Terms

/-!
# Checking contracts and facts

Calls are curried here, and a need is a search tree of calls. The exporter turns a fact's hints
into a derivation, in which each rule looks at one layer of the term.
-/

noncomputable section

namespace Certify.Checker

namespace Tag
scoped notation "ANY" => (0 : Nat)
scoped notation "OUTCOME" => (1 : Nat)
scoped notation "NUMERAL" => (2 : Nat)
scoped notation "BOTH" => (3 : Nat)
scoped notation "CALL" => (4 : Nat)
end Tag

open Tag

namespace Certificate

variable (C : Certificate)

/-! ## Contracts

| Form | Is met by | `first` | `second` |
| --- | --- | --- | --- |
| `ANY` | every term | | |
| `OUTCOME` | a program with the outcome | | |
| `NUMERAL` | the numeral `number` | | |
| `BOTH` | a term that meets both parts | the calls below `number` | the others |
| `CALL` | a function | the need | the rest of the call |
-/

def form (c : Nat) : Nat := Nat.mod (C.contracts.get c) 16777216

def first (c : Nat) : Nat := digit (C.contracts.get c) 1

def second (c : Nat) : Nat := digit (C.contracts.get c) 2

def number (c : Nat) : Nat := drop (C.contracts.get c) 3

def isPointed (c : Nat) : Bool := when C.form c ≡ NUMERAL then false else true

def checkContract (c : Nat) : Bool :=
  C.form c ≼ NUMERAL ⋁ C.form c ≼ CALL ⋀ C.first c ≺ c ⋀ C.second c ≺ c ⋀
    C.isPointed (C.second c) ⋀ (C.form c ≡ CALL ⋁ C.isPointed (C.first c))

/-- Whatever meets `x` meets `y`. -/
def implies : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self x y =>
    x ≡ y ⋁ y ≡ 0 ⋁
    when C.form y ≡ BOTH then self x (C.first y) ⋀ self x (C.second y)
    else when C.form x ≡ BOTH then when C.number x ≼ y then self (C.second x) y else self (C.first x) y
    else C.form x ≡ CALL ⋀ C.form y ≡ CALL ⋀ self (C.first y) (C.first x) ⋀ self (C.second x) (C.second y)

def covers (x y : Nat) : Bool := x ≡ y ⋁ shared C.implies x y

/-- Each need of one context covers that of the other. -/
def coversAll : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self given needed =>
    needed ≡ 0 ⋁ given ≡ needed ⋁
    (head needed ≡ 0 ⋁ C.covers (head given) (head needed)) ⋀ self (tail given) (tail needed)

/-! ## Facts

The `aim` is 0 for may and 1 for must convergence, and 2 for may and 3 for must divergence.
-/

def aim (fact : Nat) : Nat := Nat.mod (C.facts.get fact) 16777216

def subject (fact : Nat) : Nat := digit (C.facts.get fact) 1

def call (fact : Nat) : Nat := digit (C.facts.get fact) 2

def context (fact : Nat) : Nat := take (drop (C.facts.get fact) 4) (digit (C.facts.get fact) 3)

def derivation (fact : Nat) : Nat := drop (C.facts.get fact) (Nat.add (digit (C.facts.get fact) 3) 4)

/-- Only divergence may rest on a later fact, and only through an unfolding. -/
def mayCite (fact cited : Nat) : Bool :=
  C.aim cited ≡ C.aim fact ⋀
  (cited ≺ fact ⋁ 2 ≼ C.aim fact ⋀ cited ≼ C.facts.size ⋀ C.unfolds (C.subject cited))

def byFact (fact context t goal cited : Nat) : Bool :=
  C.subject cited ≡ t ⋀ C.mayCite fact cited ⋀ C.covers (C.call cited) goal ⋀
  C.coversAll context (C.context cited)

def byVariable (context t goal call : Nat) : Bool :=
  C.tag t ≡ VAR ⋀ C.covers (digit context (C.left t)) call ⋀ C.covers call goal

/-- The goal is a call on two programs. Passes on whether each is known to have the outcome. -/
def branches (goal : Nat) (next : Bool → Bool → Bool) : Bool :=
  let rest := C.second goal
  C.form goal ≡ CALL ⋀ C.form rest ≡ CALL ⋀ C.form (C.second rest) ≡ OUTCOME ⋀
  next (C.form (C.first goal) ≡ OUTCOME) (C.form (C.first rest) ≡ OUTCOME)

def byEq (goal : Nat) : Bool :=
  let rest := C.second goal
  C.form goal ≡ CALL ⋀ C.form rest ≡ CALL ⋀ C.form (C.first goal) ≡ NUMERAL ⋀ C.form (C.first rest) ≡ NUMERAL ⋀
  C.branches (C.second rest) fun a b => when C.number (C.first goal) ≡ C.number (C.first rest) then a else b

def byConstant (aim t goal : Nat) : Bool :=
  when C.tag t ≡ NUM then C.form goal ≡ NUMERAL ⋀ C.number goal ≡ C.numeral t
  else when C.tag t ≡ EQ then C.byEq goal
  else when C.tag t ≡ PLUS then C.branches goal fun a b => when aim ≡ 0 ⋁ aim ≡ 3 then a ⋁ b else a ⋀ b
  else C.form goal ≡ OUTCOME ⋀ when aim ≼ 1 then C.tag t ≡ ERR else C.tag t ≡ DIV

/-! A derivation is a rule and its operand. With two premises, the length of the first comes next. -/

def firstPremise (proof : Nat) : Nat := take (drop proof 3) (digit proof 2)

def secondPremise (proof : Nat) : Nat := drop proof (Nat.add (digit proof 2) 3)

abbrev Derives := (context t goal proof : Nat) → Bool

def byApplication (self : Derives) (context t goal proof call : Nat) : Bool :=
  C.tag t ≡ APP ⋀ C.form call ≡ CALL ⋀ C.second call ≡ goal ⋀
  (C.first call ≡ 0 ⋁ self context (C.right t) (C.first call) (firstPremise proof)) ⋀
  self context (C.left t) call (secondPremise proof)

def byAbstraction (self : Derives) (context t goal proof : Nat) : Bool :=
  C.tag t ≡ LAM ⋀ C.form goal ≡ CALL ⋀ self (push (C.first goal) context) (C.right t) (C.second goal) (tail proof)

def byBoth (self : Derives) (context t goal proof : Nat) : Bool :=
  C.form goal ≡ BOTH ⋀ self context t (C.first goal) (firstPremise proof) ⋀
  self context t (C.second goal) (secondPremise proof)

def bySuccessor (self : Derives) (context t goal proof before : Nat) : Bool :=
  C.tag t ≡ SUC ⋀ C.form goal ≡ NUMERAL ⋀ C.form before ≡ NUMERAL ⋀
  C.number goal ≡ Nat.succ (C.number before) ⋀ self context (C.right t) before (drop proof 2)

def byOtherRule (fact : Nat) (self : Derives) (context t goal proof rule : Nat) : Bool :=
  when rule ≡ 2 then C.byFact fact context t goal (digit proof 1)
  else when rule ≡ 3 then C.byAbstraction self context t goal proof
  else when rule ≡ 4 then C.byConstant (C.aim fact) t goal
  else when rule ≡ 5 then C.byBoth self context t goal proof
  else C.bySuccessor self context t goal proof (digit proof 1)

def derives (fact : Nat) : Derives :=
  recurse (fun _ _ _ _ => false) fun self context t goal proof =>
    when head proof ≡ 0 then C.byApplication self context t goal proof (digit proof 1)
    else when head proof ≡ 1 then C.byVariable context t goal (digit proof 1)
    else C.byOtherRule fact self context t goal proof (head proof)

def checkFact (fact : Nat) : Bool :=
  C.call fact ≡ 0 ⋁
  when C.unfolds (C.subject fact) then
    C.isPointed (C.call fact) ⋀ C.derives fact 0 (C.right (C.subject fact)) (C.call fact) (C.derivation fact)
  else C.derives fact (C.context fact) (C.subject fact) (C.call fact) (C.derivation fact)

end Certificate

end Certify.Checker
