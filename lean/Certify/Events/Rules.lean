import Certify.Events
import Certify.Events.Reduction
import Certify.Ocds.Plays

/-!
# The obligations of an event

These follow `docs/rules-for-infinite-events.md`, in its order. Arguments are counted from 0.
`H` has the types of the claim's binders, so the hole `H.length` is the fresh variable.
-/

noncomputable section

namespace Certify.Symbolic

inductive Obligation
  /-- A side condition, which needs no step. -/
  | check (passed : Bool)
  | fails (p : Term)
  | survives (p : Term)
  /-- `lower ⊑ upper`, with fresh variables of these types. -/
  | below (fresh : List Ty) (lower upper : Term)

structure Question where
  argument : Nat
  numerals : List Term

/-- A question with one running entry. -/
structure Running where
  argument : Nat
  before : List Term
  after : List Term

inductive Round
  | once (questions : List Question)
  | over (range : Range) (questions : List Running)

structure Call where
  rounds : List Round
  argument : Nat
  path : List Turn

inductive Grounds
  | point
  | proof (calls : List Call) (rounds : List Round) (last : Option Question)
  | survival (witness : Option Term)
  | unasked (question : Question)

def parameter (T : Ty) (j : Nat) : Ty := T.parameters.getD j .N

def Running.at (q : Running) (n : Term) : Question := ⟨q.argument, q.before ++ n :: q.after⟩

def Running.guards (q : Running) (R : Range) : List Guard := q.before.map exactly ++ within R :: q.after.map exactly

variable [Definitions] (m : Testing) (H : List Ty)

def Range.isTyped (R : Range) : Bool := hasType H .N R.start && R.stop.all (hasType H .N)

def Question.fits (T : Ty) (q : Question) : Bool :=
  (parameter T q.argument).isProper && q.numerals.length = (parameter T q.argument).numeralCount &&
    q.numerals.all (hasType H .N)

/-- The obligation, for each value of the fresh numeral that is in the range. -/
def Obligation.guarded (R : Range) : Obligation → Obligation
  | .check passed => .check passed
  | .fails p => .below [.N] (answer m true) (within R (.hole H.length) p (answer m true))
  | .survives p => .below [.N] (within R (.hole H.length) p (answer m false)) (answer m false)
  | .below .. => .check false

def total : Ty → List Term → List Obligation
  | .arrow A B, x :: rest => if A = .N ∨ x = constant m false A then total B rest else .survives (probe m A x) :: total B rest
  | _, _ => []

def holes (A : Ty) : List Term := (List.range' H.length A.parameters.length).map .hole

def termBelow (A : Ty) (a b : Term) : List Obligation :=
  if a = b then []
  else if A = .N then [.fails (apply .eq [a, b, answer m true, answer m false])]
  else if a = constant m false A then []
  else [.check A.isFlat, .below A.parameters (apply a (holes H A)) (apply b (holes H A))]

def below : Ty → List Term → List Term → List Obligation
  | .arrow A B, a :: lower, b :: upper => termBelow m H A a b ++ below B lower upper
  | _, _, _ => []

def emptied (T : Ty) (xs : List Term) : List Term := uniform m false T (numerals T xs)

/-- `C̄ + (j, d, •)` -/
def Question.failing (q : Question) (T : Ty) (C : List Term) : List Term :=
  let A := parameter T q.argument
  C.set q.argument (patch A (q.numerals.map exactly) (constant m true A) (C.getD q.argument .div))

/-- `xⱼ⟨d, c⟩` -/
def Question.test (q : Question) (T : Ty) (xs : List Term) (fails : Bool) : Term :=
  apply (xs.getD q.argument .div) (uniform m fails (parameter T q.argument) q.numerals)

/-! ## Chains -/

section

variable (T : Ty) (f : Term) (xs : List Term)

/-- The present cell, once argument `j` has its answers at the numerals that pass the guards. -/
def answered (C : List Term) (j : Nat) (guards : List Guard) : List Term :=
  C.set j (patch (parameter T j) guards (xs.getD j .div) (C.getD j .div))

def askAll (C : List Term) : List Question → List Obligation
  | [] => []
  | q :: rest =>
    .check (parameter T q.argument).isFlat :: .fails (apply f (q.failing m T C)) :: .fails (q.test m T xs true) ::
      .survives (q.test m T xs false) :: .survives (q.test m T C true) ::
      askAll (answered T xs C q.argument (q.numerals.map exactly)) rest

def Round.cell (C : List Term) : Round → List Term
  | .once questions => questions.foldl (fun C q => answered T xs C q.argument (q.numerals.map exactly)) C
  | .over R questions => questions.foldl (fun C q => answered T xs C q.argument (q.guards R)) C

def Round.obligations (C : List Term) : Round → List Obligation
  | .once questions => .check (questions.all (·.fits H T)) :: askAll m T f xs C questions
  | .over R questions =>
    let counter := Term.hole H.length
    .check (R.isTyped H && !questions.isEmpty && questions.all fun q => (q.at (.num 0)).fits H T) ::
      (askAll m T f xs ((over ⟨R.start, counter⟩ questions).cell T xs C) (questions.map (·.at counter))).map (·.guarded m H R)

def chainFrom (C : List Term) : List Round → List Obligation
  | [] => []
  | round :: rest => round.obligations m H T f xs C ++ chainFrom (round.cell T xs C) rest

def chain (rounds : List Round) : List Obligation := chainFrom m H T f xs (emptied m T xs) rounds

def lastCell (rounds : List Round) : List Term := rounds.foldl (Round.cell T xs) (emptied m T xs)

/-! ## Calls -/

/-- `next` takes the argument that is called, with its type, and the arguments of the call. -/
def Call.obligations (call : Call) (next : Ty → Term → List Term → List Obligation) : List Obligation :=
  let A := parameter T call.argument
  chain m H T f xs call.rounds ++
    match reach H 16777216 ⟨f, (lastCell m T xs call.rounds).set call.argument (.hole H.length)⟩ call.path with
    | some target => .check (A.isProper && !A.isFlat && accepts H A target) :: next A (xs.getD call.argument .div) target
    | none => [.check false]

end

/-- The sequence ends where `f` fails, or else where it asks a cell at which the target does. -/
def meets (rounds : List Round) (last : Option Question) : (fails : Bool) → List Call → Ty → Term → List Term → List Obligation
  | fails, call :: rest, T, f, xs => call.obligations m H T f xs (meets rounds last (!fails) rest)
  | true, [], T, f, xs => chain m H T f xs rounds ++ [.fails (apply f (lastCell m T xs rounds))]
  | false, [], T, f, xs => chain m H T f xs rounds ++ last.elim [.check false] fun q =>
    [.check (q.fits H T), .fails (apply f (q.failing m T (lastCell m T xs rounds))), .fails (q.test m T xs false)]

/-! ## Grounds -/

def Grounds.failing (T : Ty) (t : Term) (xs : List Term) : Grounds → List Obligation
  | .point => total m T xs ++ [.fails (apply t xs)]
  | .proof calls rounds last => total m T xs ++ meets m H rounds last true calls T t xs
  | .survival _ => [.survives (apply t xs)]
  | .unasked _ => [.check false]

def ending (T : Ty) (t : Term) (i : Nat) (cs C : List Term) : List Obligation :=
  below m H (parameter T i) cs (emptied m (parameter T i) cs) ++
    [.fails (apply t (Question.failing m ⟨i, numerals (parameter T i) cs⟩ T C))]

def Grounds.asking (T : Ty) (t : Term) (xs : List Term) (i : Nat) (cs : List Term) : Grounds → List Obligation
  | .point => total m T xs ++ total m (parameter T i) cs ++ ending m H T t i cs xs
  | .proof [] rounds _ =>
    total m T xs ++ total m (parameter T i) cs ++ chain m H T t xs rounds ++ ending m H T t i cs (lastCell m T xs rounds)
  | .proof [call] rounds _ =>
    .check (call.argument = i) :: total m T xs ++ total m (parameter T i) cs ++ call.obligations m H T t xs fun A x target =>
      below m H A cs target ++ chain m H A x cs rounds ++ below m H A cs (lastCell m A cs rounds)
  | .survival (some w) =>
    [.check (hasType H (parameter T i) w), .fails (apply w cs),
      .survives (apply t (xs.set i (apply (Term.plusAt (parameter T i)) [xs.getD i .div, w])))]
  | .unasked q =>
    [.check (q.fits H (parameter T i)), .fails (q.test m (parameter T i) cs true),
      .survives (apply (xs.getD i .div) (q.failing m (parameter T i) cs))]
  | _ => [.check false]

def cellTerms : Ty → Cell → List Term
  | .arrow A B, first :: rest => first.getD (constant m false A) :: cellTerms B rest
  | _, cell => cell.map fun _ => .div

def Grounds.obligations (grounds : Grounds) (T : Ty) (t : Term) : Event → List Obligation
  | .fails cell =>
    .check (T.isProper && hasType H T t && accepts H T (cellTerms m T cell)) :: grounds.failing m H T t (cellTerms m T cell)
  | .asks cell position asked =>
    let A := parameter T (position - 1)
    .check (T.isProper && hasType H T t && accepts H T (cellTerms m T cell)) ::
      .check (0 < position && A.isProper && accepts H A (cellTerms m A asked)) ::
      grounds.asking m H T t (cellTerms m T cell) (position - 1) (cellTerms m A asked)

/-! ## Lengths -/

variable (values : List Term)

def Round.length : Round → Length
  | .once questions => ⟨0, questions.length⟩
  | .over ⟨start, some stop⟩ questions => ⟨0, questions.length * (valueOf values stop - valueOf values start)⟩
  | .over ⟨_, none⟩ _ => ⟨1, 0⟩

def chainLength (rounds : List Round) : Length := rounds.foldl (fun sum round => sum.add (round.length values)) ⟨0, 0⟩

def meetsLength (rounds : List Round) : (fails : Bool) → List Call → Length
  | _, [] => chainLength values rounds
  | true, call :: rest => ((chainLength values call.rounds).add (meetsLength rounds false rest)).next
  | false, call :: rest => (chainLength values call.rounds).add (meetsLength rounds true rest)

end Certify.Symbolic
