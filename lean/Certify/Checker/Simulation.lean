import Certify.Checker.Forms
import Certify.Checker.Steps

/-!
# Checking the rule `simulation`

The moves are those of `docs/rules-for-numerals.md`, as a tree. Each names the entries of the terms that it forms.
-/

noncomputable section

namespace Certify.Checker

open Tag

inductive Side
  | lower
  | upper

inductive Comparison
  | equal (above below : Bound)
  | less (bound : Bound)
  | greater (bound : Bound)

mutual

inductive Move
  | done
  | absurd (bound : Bound)
  | split (form : Form) (holds fails : Move)
  /-- The divisor is `spare + 1`. If that is 1, the move is `name`. -/
  | divide (form : Form) (spare : Nat) (bound : Bound) (fresh : Nat) (next : Move)
  /-- One head step, which leaves `spare` arguments alone. A step of `eq` is a `test`. -/
  | reduce (side : Side) (spare reduct : Nat) (next : Move)
  | test (side : Side) (comparison : Comparison) (next : Move)
  /-- `every`, on `+`. -/
  | everyBranch (side : Side) (first second : Move)
  /-- `every`, on `choose`. -/
  | everyNumeral (side : Side) (applied : Nat) (next : Move)
  | branch (side : Side) (index : Nat) (next : Move)
  | witness (side : Side) (applied : Nat) (next : Move)
  | «match» (arguments : ArgumentPairs)
  /-- `applied` is `argument Z̄`, and `rest` is the upper program with `always` for `argument`. -/
  | discharge (argument applied always rest : Nat) (converges next : Move)
  /-- `clause` is the premise after the substitution, and `assumed` its left side or `err`. -/
  | lemma (premise pairs clause assumed : Nat) (next : Move)
  | cut (middle : Nat) (first second : Move)
  | jump (goal pairs : Nat) (guard descent measured : List Bound)

/-- The pairs of arguments in a `match`, the last first. -/
inductive ArgumentPairs
  | none
  | functions (before : ArgumentPairs)
  | numerals (above below : Bound) (before : ArgumentPairs)
  | programs (proof : Move) (before : ArgumentPairs)

end

structure Goal where
  lower : Nat
  upper : Nat
  guard : List Form
  rank : List Form
  measure : List Form
  moves : Move

/-- What is left to show at one node of a goal's tree. -/
structure Node where
  lower : Nat
  upper : Nat
  guard : List Form
  advanced : Bool

namespace Node

def program : Node → Side → Nat
  | ⟨lower, _, _, _⟩, .lower => lower
  | ⟨_, upper, _, _⟩, .upper => upper

def put : Node → Side → Nat → Node
  | ⟨_, upper, guard, _⟩, .lower, p => ⟨p, upper, guard, true⟩
  | ⟨lower, _, guard, advanced⟩, .upper, p => ⟨lower, p, guard, advanced⟩

def assuming : Node → List Form → Node
  | ⟨lower, upper, guard, advanced⟩, forms => ⟨lower, upper, guard ++ forms, advanced⟩

end Node

/-- What a node shares with those under it. -/
structure Setting where
  step : Nat
  testing : Testing
  goals : List Goal
  rank : List Form
  measure : List Form
  /-- The entry of `err`. -/
  err : Nat
  /-- Whether the lower program comes from a cut. -/
  isCut : Bool

def isAngelic : Testing → Side → Bool
  | .may, .upper | .must, .lower => true
  | _, _ => false

namespace Certificate

variable (C : Certificate) (S : Setting)

/-- A head step other than that of `eq`. Unlike `headStep`, it cannot stand still. -/
def advances : Nat → Nat → Nat → Bool
  | 0, p, q => (C.tag p ≡ APP ⋁ C.unfolds p) ⋀ C.redex p fun body arguments => C.becomes arguments 0 0 body q
  | spare + 1, p, q => C.tag p ≡ APP ⋀ C.tag q ≡ APP ⋀ C.right p ≡ C.right q ⋀ advances spare (C.left p) (C.left q)

def isFresh (guard : List Form) (z : Nat) : Bool :=
  guard.all (·.avoids z) ⋀ S.rank.all (·.avoids z) ⋀ S.measure.all (·.avoids z)

def isFreshNumeral (node : Node) (z : Nat) : Bool :=
  C.type z ≡ 1 ⋀ C.level node.lower ≺ C.level z ⋀ C.level node.upper ≺ C.level z ⋀ isFresh S node.guard z

/-- `p` is `choose k`, and `applied` is `k` at a numeral. -/
def chooses (p applied : Nat) : Bool :=
  C.isProgram p ⋀ C.tag p ≡ APP ⋀ C.tag (C.left p) ≡ CHOOSE ⋀ C.tag applied ≡ APP ⋀ C.left applied ≡ C.right p

def isNumeral (t : Nat) : Bool := C.type t ≡ 1 ⋀ C.loose t ≡ 0

def isSum (p : Nat) : Bool := C.tag p ≡ APP ⋀ C.tag (C.left p) ≡ APP ⋀ C.tag (C.left (C.left p)) ≡ PLUS

/-- The first or the second of the last two arguments. -/
def operand (p index : Nat) : Nat := pick index ≡ 0 then C.right (C.left p) else C.right p

def _root_.Certify.Checker.Comparison.index : Comparison → Nat
  | .equal .. => 0
  | _ => 1

def compares (guard : List Form) (m n : Form) : Comparison → Bool
  | .equal above below => showsEqual guard m n above below
  | .less bound => follows guard (n.difference m 1) bound
  | .greater bound => follows guard (m.difference n 1) bound

def tests (guard : List Form) (p : Nat) (comparison : Comparison) : Bool :=
  let withN := C.left (C.left p)
  let withM := C.left withN
  C.tag p ≡ APP ⋀ C.tag (C.left p) ≡ APP ⋀ C.tag withN ≡ APP ⋀ C.tag withM ≡ APP ⋀ C.tag (C.left withM) ≡ EQ ⋀
  compares guard (C.value (C.right withM)) (C.value (C.right withN)) comparison

/-- The term is `argument`, applied to fresh variables. -/
def saturates (guard : List Form) (argument : Nat) : Nat → Bool :=
  recurse (fun _ => false) fun self t =>
    t ≡ argument ⋁
    C.tag t ≡ APP ⋀ C.tag (C.right t) ≡ FREE ⋀ C.level (C.left t) ≺ C.level (C.right t) ⋀
    isFresh S guard (C.right t) ⋀ self (C.left t)

def discharges (node : Node) (argument applied always rest : Nat) : Bool :=
  C.tag S.err ≡ ERR ⋀ C.isProgram applied ⋀ C.saturates S node.guard argument applied ⋀ C.isProgram rest ⋀
  C.loose always ≡ 0 ⋀ C.type always ≡ C.type argument ⋀ (C.type argument ≡ 0 ⋁ 2 ≼ C.type argument) ⋀
  C.congruent (fun x y => x ≡ always ⋀ y ≡ argument) rest node.upper

/-- The clause says no more than `p ⊢ q`. -/
def isSequent (clause p q : Nat) : Bool := every (fun it => it ≡ diverging p ⋁ it ≡ converging q) clause

def jumps (node : Node) (pairs : Nat) (guard descent measured : List Bound) : Option Goal → Bool
  | none => false
  | some goal =>
    C.loose goal.lower ≡ 0 ⋀ C.becomes 0 pairs 0 goal.lower node.lower ⋀
    C.loose goal.upper ≡ 0 ⋀ C.becomes 0 pairs 0 goal.upper node.upper ⋀
    followAll node.guard (goal.guard.map (C.substituted pairs)) guard ⋀
    (descends node.guard S.measure (goal.measure.map (C.substituted pairs)) measured ⋁
      (!S.isCut) ⋀ stays node.guard S.measure (goal.measure.map (C.substituted pairs)) measured ⋀
      (node.advanced ⋁ descends node.guard S.rank (goal.rank.map (C.substituted pairs)) descent))

mutual

def checkMove (S : Setting) : Move → Node → Bool
  | .done, node => C.tag node.lower ≡ DIV ⋁ C.tag node.upper ≡ ERR ⋁ node.lower ≡ node.upper
  | .absurd bound, node => follows node.guard ⟨-1, []⟩ bound
  | .split f holds fails, node =>
    checkMove S holds (node.assuming [f]) ⋀ checkMove S fails (node.assuming [Form.difference ⟨0, []⟩ f 1])
  | .divide f spare bound z next, node =>
    follows node.guard f bound ⋀ C.isFreshNumeral S node z ⋀ f.avoids z ⋀
    checkMove S next (node.assuming (f.quotient spare z))
  | .reduce side spare reduct next, node =>
    C.loose (node.program side) ≡ 0 ⋀ C.advances spare (node.program side) reduct ⋀
    checkMove S next (node.put side reduct)
  | .test side comparison next, node =>
    C.tests node.guard (node.program side) comparison ⋀
    checkMove S next (node.put side (C.operand (node.program side) comparison.index))
  | .everyBranch side first second, node =>
    C.isSum (node.program side) ⋀ checkMove S first (node.put side (C.operand (node.program side) 0)) ⋀
    checkMove S second (node.put side (C.operand (node.program side) 1))
  | .everyNumeral side applied next, node =>
    C.chooses (node.program side) applied ⋀ C.tag (C.right applied) ≡ FREE ⋀
    C.isFreshNumeral S node (C.right applied) ⋀ checkMove S next (node.put side applied)
  | .branch side index next, node =>
    isAngelic S.testing side ⋀ C.isSum (node.program side) ⋀
    checkMove S next (node.put side (C.operand (node.program side) index))
  | .witness side applied next, node =>
    isAngelic S.testing side ⋀ C.chooses (node.program side) applied ⋀ C.isNumeral (C.right applied) ⋀
    checkMove S next (node.put side applied)
  | .match arguments, node => C.isProgram node.lower ⋀ checkArguments S arguments node.guard node.lower node.upper
  | .discharge argument applied always rest converges next, node =>
    C.discharges S node argument applied always rest ⋀
    checkMove S converges ⟨S.err, applied, node.guard, node.advanced⟩ ⋀ checkMove S next (node.put .upper rest)
  | .lemma premise pairs clause assumed next, node =>
    C.instance S.step clause premise pairs ⋀ isSequent clause assumed node.upper ⋀
    checkMove S next (node.put .upper assumed)
  | .cut middle first second, node =>
    checkMove S first (node.put .upper middle) ⋀ checkMove {S with isCut := true} second (node.put .lower middle)
  | .jump goal pairs guard descent measured, node => C.jumps S node pairs guard descent measured S.goals[goal]?
termination_by structural move => move

def checkArguments (S : Setting) : ArgumentPairs → List Form → Nat → Nat → Bool
  | .none, _, f, g => f ≡ g
  | .functions before, guard, f, g =>
    C.tag f ≡ APP ⋀ C.tag g ≡ APP ⋀ C.right f ≡ C.right g ⋀ checkArguments S before guard (C.left f) (C.left g)
  | .numerals above below before, guard, f, g =>
    C.tag f ≡ APP ⋀ C.tag g ≡ APP ⋀ C.isNumeral (C.right f) ⋀ C.isNumeral (C.right g) ⋀
    showsEqual guard (C.value (C.right f)) (C.value (C.right g)) above below ⋀
    checkArguments S before guard (C.left f) (C.left g)
  | .programs proof before, guard, f, g =>
    C.tag f ≡ APP ⋀ C.tag g ≡ APP ⋀ C.isProgram (C.right f) ⋀ C.isProgram (C.right g) ⋀
    checkMove S proof ⟨C.right f, C.right g, guard, true⟩ ⋀ checkArguments S before guard (C.left f) (C.left g)
termination_by structural arguments => arguments

end

def checkGoal (step : Nat) (testing : Testing) (err : Nat) (goals : List Goal) (index : Nat) : Bool :=
  goals[index]?.all fun goal =>
    C.checkMove ⟨step, testing, goals, goal.rank, goal.measure, err, false⟩ goal.moves
      ⟨goal.lower, goal.upper, goal.guard, false⟩

/-- The first goal is the step. -/
def startsWith (step : Nat) (testing : Testing) : List Goal → Bool
  | [] => false
  | goal :: _ =>
    C.modes step ≡ modesOf testing ⋀ goal.guard.isEmpty ⋀
    (C.tag goal.lower ≡ ERR ⋁ member (diverging goal.lower) (C.clause step)) ⋀
    (C.tag goal.upper ≡ DIV ⋁ member (converging goal.upper) (C.clause step))

end Certificate

end Certify.Checker
