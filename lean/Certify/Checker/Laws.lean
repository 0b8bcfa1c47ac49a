import Certify.Checker.Steps

/-! # Checking the rules that rest on an equation: a definition's, a library lemma's or a retraction's -/

noncomputable section

namespace Certify.Checker.Certificate

open Tag

variable (C : Certificate)

/-- The step starts with `p ⊢ q`. Passes on both programs. -/
def implication (step : Nat) (next : Nat → Nat → Bool) : Bool :=
  let clause := C.clause step
  sign (head clause) ≡ 1 ⋀ sign (digit clause 1) ≡ 0 ⋀ shared next (program (head clause)) (program (digit clause 1))

/-- `d` is a definition, and `r` is `fix (fun d => body)`. -/
def isFixedPoint (d r : Nat) : Bool :=
  C.tag d ≡ DEFN ⋀ C.tag r ≡ APP ⋀ C.tag (C.left r) ≡ FIX ⋀ C.tag (C.right r) ≡ LAM ⋀
  C.loose r ≡ 0 ⋀ C.type r ≡ C.type d ⋀ d ≺ 16777216 ⋀ C.becomes (push d 0) 0 0 (C.right (C.right r)) (C.right d)

/-- The programs differ only where one has a definition and the other its fixed point. -/
def folds (p q : Nat) : Bool := C.isProgram p ⋀ C.congruent (fun x y => C.isFixedPoint x y ⋁ C.isFixedPoint y x) p q

def recursion (step : Nat) : Bool := C.implication step C.folds

/-- `lower` is `f t`, and `x` and `y` are `fix f` and `t`. -/
def isBound (lower x y : Nat) : Bool :=
  C.tag x ≡ APP ⋀ C.tag (C.left x) ≡ FIX ⋀ C.right x ≡ C.left lower ⋀ y ≡ C.right lower ⋀
  C.loose x ≡ 0 ⋀ C.type x ≡ C.type lower

def bounds (lower p q : Nat) : Bool := C.isProgram p ⋀ C.congruent (C.isBound lower) p q

/-- `lower` is `f t`, and a premise about the programs `p` and `q` puts it below `t`. -/
def induction (step lower t p q fresh premise : Nat) : Bool :=
  C.tag lower ≡ APP ⋀ C.right lower ≡ t ⋀ C.replacement step (C.modes step) 0 lower t p q fresh premise ⋀
  C.implication step (C.bounds lower)

/-- A definition, and then the operands of `replacement` that put `lower` below its bound. -/
structure Member where
  (definition lower bound p q fresh premise : Nat)

def isMember (members : List Member) (x y : Nat) : Bool := members.any fun it => it.definition ≡ x ⋀ it.bound ≡ y

/-- The entries differ only where the first has a member's definition and the second its bound. -/
def redefines (members : List Member) : Nat → Nat → Bool :=
  recurse (fun _ _ => false) fun self x y =>
    x ≡ y ⋁ isMember members x y ⋁
    C.tag x ≡ APP ⋀ C.tag y ≡ APP ⋀ shared self (C.left x) (C.left y) ⋀ shared self (C.right x) (C.right y) ⋁
    C.tag x ≡ LAM ⋀ C.tag y ≡ LAM ⋀ C.left x ≡ C.left y ⋀ shared self (C.right x) (C.right y)

def staysBelow (step : Nat) (members : List Member) (it : Member) : Bool :=
  C.tag it.definition ≡ DEFN ⋀ C.type it.lower ≡ C.type it.definition ⋀
  C.redefines members (C.right it.definition) it.lower ⋀
  C.replacement step (C.modes step) 0 it.lower it.bound it.p it.q it.fresh it.premise

def boundsMembers (members : List Member) (p q : Nat) : Bool := C.isProgram p ⋀ C.congruent (isMember members) p q

def mutualInduction (step : Nat) (members : List Member) : Bool :=
  members.all (C.staysBelow step members) ⋀ C.implication step (C.boundsMembers members)

/-- The programs are `K a` and `K b`, in either order. -/
def swaps (a b p q : Nat) : Bool :=
  C.isProgram p ⋀ C.isProgram q ⋀ C.tag p ≡ APP ⋀ C.tag q ≡ APP ⋀ C.left p ≡ C.left q ⋀
  (C.right p ≡ a ⋀ C.right q ≡ b ⋁ C.right p ≡ b ⋀ C.right q ≡ a)

def «lemma» (testing : Testing) (a b step : Nat) : Bool :=
  C.modes step ≡ modesOf testing ⋀ C.implication step (C.swaps a b)

/-- The step says nothing but `p ⊢ q`. -/
def leads (testing : Testing) (step p q : Nat) : Bool :=
  C.available (Nat.succ C.steps.size) (modesOf testing) step ⋀
  every (fun literal => literal ≡ diverging p ⋁ literal ≡ converging q) (C.clause step)

/-- The entry is a closed term that has the type and lies in the fragment. -/
def isClosed (fragment : Fragment) (T : Ty) (t : Nat) : Bool :=
  C.loose t ≡ 0 ⋀ C.isType T (C.type t) ⋀ C.isWithin fragment t

/-- The entry is `p (i₁ x) … (iₙ x)` of type `R`, where `x : S` is the first variable and each `i x` is a `T`. -/
def isRoundTrip (fragment : Fragment) (S T : Ty) (n : Nat) : Ty → Nat → Bool :=
  @Nat.rec (fun _ => Ty → Nat → Bool) (C.isClosed fragment)
    (fun _ self R t => C.tag t ≡ APP ⋀ C.tag (C.right t) ≡ APP ⋀ C.isFirstVariable (C.right (C.right t)) ⋀
      C.isClosed fragment (.arrow S T) (C.left (C.right t)) ⋀ shared (fun f _ => self (.arrow T R) f) (C.left t) 0) n

/-- The entries are the two sides of the equation of a retraction of `S` into `n` copies of `T`. -/
def isRetraction (fragment : Fragment) (S T : Ty) (n a b : Nat) : Bool :=
  C.tag a ≡ LAM ⋀ C.isType S (C.left a) ⋀ C.isRoundTrip fragment S T n S (C.right a) ⋀ C.isGround (.lam S (.var 0)) b

end Certify.Checker.Certificate
