import Certify.Checker.Terms

/-! # Linear forms over the free variables of type `N` -/

noncomputable section

namespace Certify.Checker

open Tag

/-- A constant, and the entries of some free variables with their coefficients. A variable may recur. -/
structure Form where
  constant : Int
  terms : List (Nat × Int)

/-- Positions in the guard, each with a multiple. -/
abbrev Bound := List (Nat × Nat)

namespace Form

def ofVariable (x : Nat) : Form := ⟨0, [(x, 1)]⟩

/-- `f + k · g` -/
def plus (f : Form) (k : Int) (g : Form) : Form :=
  ⟨Int.add f.constant (Int.mul k g.constant), g.terms.foldr (fun t rest => (t.1, Int.mul k t.2) :: rest) f.terms⟩

/-- `high − low − gap` -/
def difference (high low : Form) (gap : Int) : Form := plus ⟨Int.sub high.constant gap, high.terms⟩ (-1) low

/-- The two forms that say that `z` is `f` over `spare + 1`, rounded down. -/
def quotient (f : Form) (spare z : Nat) : List Form :=
  let rest := f.plus (.negSucc spare) (ofVariable z)
  [difference ⟨.ofNat spare, []⟩ rest 0, rest]

/-- Adds `k · x` to terms in which no variable recurs. -/
def collect (x : Nat) (k : Int) : List (Nat × Int) → List (Nat × Int)
  | [] => [(x, k)]
  | (y, j) :: rest => bif x ≡ y then (y, Int.add j k) :: rest else (y, j) :: collect x k rest

def isNatural : Int → Bool
  | .ofNat _ => true
  | .negSucc _ => false

def hasNoNegative (f : Form) : Bool :=
  isNatural f.constant ⋀ (f.terms.foldr (fun t => collect t.1 t.2) []).all fun t => isNatural t.2

def avoids (f : Form) (x : Nat) : Bool := f.terms.all fun t => !(t.1 ≡ x)

end Form

/-- The guard implies `f ≥ 0`. -/
def follows (guard : List Form) (f : Form) : Bound → Bool
  | [] => f.hasNoNegative
  | (position, multiple) :: rest => follows guard (f.plus (Int.negOfNat multiple) (guard.getD position ⟨0, []⟩)) rest

def followAll (guard : List Form) : List Form → List Bound → Bool
  | [], _ => true
  | f :: forms, bound :: bounds => follows guard f bound ⋀ followAll guard forms bounds
  | _, _ => false

def showsEqual (guard : List Form) (m n : Form) (above below : Bound) : Bool :=
  follows guard (m.difference n 0) above ⋀ follows guard (n.difference m 0) below

/-- The second rank is below the first. -/
def descends (guard : List Form) : List Form → List Form → List Bound → Bool
  | r :: rs, s :: ss, [falls, positive] =>
    follows guard (r.difference s 1) falls ⋀ follows guard (r.difference ⟨0, []⟩ 1) positive ⋀ ss.length ≡ rs.length
  | r :: rs, s :: ss, stays :: bounds => follows guard (r.difference s 0) stays ⋀ descends guard rs ss bounds
  | _, _, _ => false

/-- No place of the second rank is above that of the first. -/
def stays (guard : List Form) : List Form → List Form → List Bound → Bool
  | [], [], _ => true
  | r :: rs, s :: ss, bound :: bounds => follows guard (r.difference s 0) bound ⋀ stays guard rs ss bounds
  | _, _, _ => false

namespace Certificate

variable (C : Certificate)

/-- The value of a term that has fewer `suc`s than the first argument says. -/
def valueUnder : Nat → Nat → Form
  | 0, _ => ⟨0, []⟩
  | fuel + 1, t =>
    bif C.tag t ≡ SUC then Form.plus ⟨1, []⟩ 1 (valueUnder fuel (C.right t))
    else bif C.tag t ≡ FREE then .ofVariable t
    else bif C.tag t ≡ NUM then ⟨.ofNat (C.numeral t), []⟩
    else ⟨0, []⟩

def value (t : Nat) : Form := C.valueUnder (Nat.succ t) t

/-- The form after the pairs have replaced their variables. -/
def substituted (pairs : Nat) (f : Form) : Form :=
  f.terms.foldr (init := ⟨f.constant, []⟩) fun t rest =>
    rest.plus t.2 (bif C.image pairs t.1 ≡ t.1 then .ofVariable t.1 else C.value (C.image pairs t.1))

end Certificate

end Certify.Checker
