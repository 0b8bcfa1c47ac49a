import Certify.Checker.Tables

/-!
# Finite structures as Lean's kernel reads them

A set of events is one numeral. The event `(c, a)` is its bit `c * width + a`, where `a` is 0 for •
and one more than a value's number otherwise. A set of cells is the set of all the bits of those cells.
Nothing here is trusted.
-/

noncomputable section

namespace Certify.Masks

open Checker

def bit (mask place : Nat) : Bool := Nat.land 1 (Nat.shiftRight mask place) ≡ 1

def subset (x y : Nat) : Bool := Nat.lor x y ≡ y

def minus (x y : Nat) : Nat := Nat.xor x (Nat.land x y)

/-- `use x`, with `x` evaluated first. -/
def force {α : Type} (x : Nat) (use : Nat → α) : α :=
  @Nat.rec (fun _ => α) (use 0) (fun x _ => use x) (Nat.succ x)

/-- `test` holds below `count`. -/
def all (count : Nat) (test : Nat → Bool) : Bool :=
  @Nat.rec (fun _ => Bool) true (fun i rest => test i ⋀ rest) count

/-- The union of `part i` for the `i` below `count` that pass `test`. -/
def gather (count : Nat) (test : Nat → Bool) (part : Nat → Nat) : Nat :=
  @Nat.rec (fun _ => Nat) 0 (fun i rest => pick test i then Nat.lor (part i) rest else rest) count

/-- The places below `count` that pass `test`. -/
def collect (count : Nat) (test : Nat → Bool) : Nat := gather count test (Nat.shiftLeft 1)

def nth (list : List Nat) : Nat → Nat :=
  @List.rec Nat (fun _ => Nat → Nat) (fun _ => 0)
    (fun first _ rest i => @Nat.rec (fun _ => Nat) first (fun i _ => rest i) i) list

/-- A finite structure. Each of the last three fields is a row of masks, the first of them lowest. -/
structure Grid where
  cells : Nat
  /-- One more than the number of values. -/
  width : Nat
  events : Nat
  initial : Nat
  /-- For each cell, the cells from it up. -/
  cellRows : Nat
  /-- For each content, the bits whose content is from it up. -/
  contentRows : Nat
  /-- For each bit, the cells that its event enables. -/
  enablingRows : Nat

/-- A finite structure, as tests on the numbers of cells and contents. -/
structure Rules where
  cells : Nat
  width : Nat
  event : Nat → Nat → Bool
  initial : Nat → Bool
  cellLe : Nat → Nat → Bool
  contentLe : Nat → Nat → Bool
  enables : Nat → Nat → Nat → Bool

namespace Grid

variable (G : Grid)

def size : Nat := Nat.mul G.cells G.width

def place (c a : Nat) : Nat := Nat.add (Nat.mul c G.width) a

def has (x c a : Nat) : Bool := bit x (G.place c a)

def row (rows i : Nat) : Nat := Nat.mod (Nat.shiftRight rows (Nat.mul i G.size)) (Nat.shiftLeft 1 G.size)

/-- All the bits of the cell. -/
def cell (c : Nat) : Nat := Nat.shiftLeft (Nat.sub (Nat.shiftLeft 1 G.width) 1) (Nat.mul c G.width)

def cellsWith (test : Nat → Bool) : Nat := gather G.cells test G.cell

def cellLe (c d : Nat) : Bool := G.has (G.row G.cellRows c) d 0

def contentLe (a b : Nat) : Bool := bit (G.row G.contentRows a) b

/-- The events from `e` up. So `x + e` is `x ||| G.above e`. -/
def above (e : Nat) : Nat :=
  Nat.land G.events (Nat.land (G.row G.cellRows (Nat.div e G.width)) (G.row G.contentRows (Nat.mod e G.width)))

def enables (e : Nat) : Nat := G.row G.enablingRows e

/-- The union of `part e` for the members `e` of `x`. -/
def over (x : Nat) (part : Nat → Nat) : Nat := force x fun x => gather G.size (bit x) part

/-- Every member of `x` passes `test`. -/
def each (x : Nat) (test : Nat → Bool) : Bool :=
  force x fun x => all G.size fun e => when bit x e then test e else true

def upwards (x : Nat) : Nat := G.over x G.above

/-- The cells that the events of `x` at the cells `reached` enable. -/
def step (x reached : Nat) : Nat := G.over (Nat.land x reached) G.enables

/-- The cells that exactly `length` events of `x` lead to. -/
def enabledIn (x length : Nat) : Nat :=
  @Nat.rec (fun _ => Nat) G.initial (fun _ reached => G.step x reached) length

/-- The cells that `x` enables. -/
def enabled (x : Nat) : Nat :=
  @Nat.rec (fun _ => Nat → Nat) (fun reached => reached)
    (fun _ self reached => force (Nat.lor reached (G.step x reached)) fun more =>
      pick more ≡ reached then reached else self more)
    (Nat.shiftLeft 1 G.size) G.initial

/-- The events outside `x` at the cells that it enables. -/
def next (x : Nat) : Nat := minus (Nat.land G.events (G.enabled x)) x

/-- The cells that `x` fills with •. -/
def failed (x : Nat) : Nat := G.cellsWith fun c => G.has x c 0

def isState (x : Nat) : Bool := G.upwards (Nat.land x (G.enabled x)) ≡ x

def isTotal (x : Nat) : Bool := G.failed x ≡ 0

def fills (x c : Nat) : Bool := not (Nat.land x (G.cell c) ≡ 0)

def isComplete (x : Nat) : Bool := subset (G.enabled x) (G.cellsWith (G.fills x))

/-- The events of `x` with no other below them. -/
def least (x : Nat) : Nat := minus x (G.over x fun e => minus (G.above e) (Nat.shiftLeft 1 e))

/-- The events with a proof of this length in `x`. -/
def provedIn (x length : Nat) : Nat := G.upwards (Nat.land x (G.enabledIn x length))

def stablyBelow (x y : Nat) : Bool := subset y x ⋀ subset x (Nat.lor y (G.failed x))

def tabulates (R : Rules) : Bool :=
  G.cells ≡ R.cells ⋀ G.width ≡ R.width
    ⋀ G.events ≡ collect G.size (fun e => R.event (Nat.div e G.width) (Nat.mod e G.width))
    ⋀ G.initial ≡ G.cellsWith R.initial
    ⋀ all G.cells (fun c => G.row G.cellRows c ≡ G.cellsWith (R.cellLe c))
    ⋀ all G.width (fun a => G.row G.contentRows a ≡ collect G.size fun e => R.contentLe a (Nat.mod e G.width))
    ⋀ all G.cells fun c => all G.width fun a => G.enables (G.place c a) ≡ G.cellsWith (R.enables c a)

/-- `totals` lists each total state once. -/
def listsTotals (totals : List Nat) : Bool :=
  decide totals.Nodup ⋀ totals.contains 0 ⋀ totals.all fun x =>
    G.isState x ⋀ G.isTotal x ⋀ G.each (G.next x) fun e =>
      Nat.mod e G.width ≡ 0 ⋁ force (Nat.lor x (G.above e)) fun y => totals.any (Nat.beq y)

/-- `y` is `x` with more values in the cell `c`. -/
def isAnswer (x c y : Nat) : Bool :=
  subset x y ⋀ not (x ≡ y) ⋀
    Nat.lor x (gather G.width (G.has y c) fun a => G.above (G.place c a)) ≡ y

/-- `A ⇒ B`. The cell of the total state `s` and the cell `c` is `s * B.cells + c`.
The values are the cells of `A`, and then the values of `B`. -/
def arrow (A B : Grid) (totals : List Nat) : Rules :=
  let state c := force (Nat.div c B.cells) (nth totals)
  let asks a := 0 ≺ a ⋀ a ≼ A.cells
  let mayAsk c a := A.has (force (state c) A.enabled) (Nat.sub a 1) 0
  { cells := Nat.mul totals.length B.cells
    width := Nat.add A.cells B.width
    event := fun c a => when asks a then mayAsk c a else B.has B.events (Nat.mod c B.cells) (Nat.sub a A.cells)
    initial := fun c => state c ≡ 0 ⋀ B.has B.initial (Nat.mod c B.cells) 0
    cellLe := fun c d => subset (state c) (state d) ⋀ B.cellLe (Nat.mod c B.cells) (Nat.mod d B.cells)
    contentLe := fun a b => when asks a then asks b ⋀ A.cellLe (Nat.sub b 1) (Nat.sub a 1)
      else a ≡ 0 ⋁ B.contentLe (Nat.sub a A.cells) (Nat.sub b A.cells)
    enables := fun c a d => when asks a
      then Nat.mod d B.cells ≡ Nat.mod c B.cells ⋀ mayAsk c a ⋀ A.isAnswer (state c) (Nat.sub a 1) (state d)
      else Nat.div d B.cells ≡ Nat.div c B.cells
        ⋀ B.has (B.enables (B.place (Nat.mod c B.cells) (Nat.sub a A.cells))) (Nat.mod d B.cells) 0 }

def answer : Grid := ⟨1, 1, 1, 1, 1, 1, 0⟩

end Grid

/-- The structure of a finite type, with the total states of its parameter. -/
inductive Model
  | answer
  | arrow (parameter result : Model) (totals : List Nat) (grid : Grid)

namespace Model

def grid (M : Model) : Grid := @Model.rec (fun _ => Grid) .answer (fun _ _ _ grid _ _ => grid) M

def parameter (M : Model) : Model := @Model.rec (fun _ => Model) answer (fun A _ _ _ _ _ => A) M

def result (M : Model) : Model := @Model.rec (fun _ => Model) answer (fun _ B _ _ _ _ => B) M

def totals (M : Model) : List Nat := @Model.rec (fun _ => List Nat) [] (fun _ _ totals _ _ _ => totals) M

/-- The outermost arrow is right, if its parameter and its result are. -/
def check (M : Model) : Bool :=
  @Model.rec (fun _ => Bool) false (fun A B totals G _ _ =>
    0 ≺ B.grid.cells ⋀ A.grid.listsTotals totals ⋀ G.tabulates (A.grid.arrow B.grid totals)) M

/-- `M` is the structure of `T`. -/
inductive Of : Model → Ty → Prop
  | answer : Of answer .o
  | arrow {M A B} : Of M.parameter A → Of M.result B → M.check = true → Of M (.arrow A B)

/-- The state of each argument at which a function must fail, for its algorithm to have the event `(c, a)`. -/
def pointAt (M : Model) : Nat → Nat → List Nat :=
  @Model.rec (fun _ => Nat → Nat → List Nat) (fun _ _ => [])
    (fun A B totals _ _ rest c a =>
      force (force (Nat.div c B.grid.cells) (nth totals)) fun x => force (Nat.mod c B.grid.cells) fun c =>
        @Bool.rec (fun _ => List Nat) (x :: force (Nat.sub a A.grid.cells) (rest c))
          (force (Nat.lor x (A.grid.above (A.grid.place (Nat.sub a 1) 0))) (· :: rest c 0))
          (0 ≺ a ⋀ a ≼ A.grid.cells)) M

def point (M : Model) (e : Nat) : List Nat := M.pointAt (Nat.div e M.grid.width) (Nat.mod e M.grid.width)

/-- The lists are equally long, and each state of the first lies within that of the second. -/
def within (xs : List Nat) : List Nat → Bool :=
  @List.rec Nat (fun _ => List Nat → Bool) (fun ys => ys.isEmpty)
    (fun x _ rest ys => @List.rec Nat (fun _ => Bool) false (fun y ys _ => subset x y ⋀ rest ys) ys) xs

/-- The rule `denotation`: `σ` is the state of whatever fails at each of `failing` and at none of `passing`. -/
def determines (M : Model) (failing passing : List (List Nat)) (σ : Nat) : Bool :=
  M.grid.isState σ
    ⋀ M.grid.each (Nat.land σ (M.grid.enabled σ)) (fun e => failing.any fun test => within test (M.point e))
    ⋀ M.grid.each (M.grid.next σ) fun e => passing.any (within (M.point e))

/-- The rule `domain`: no state is missing from `states`. -/
def exhausts (M : Model) (states : List Nat) (has : Nat → Bool) : Bool :=
  has 0 ⋀ states.all fun x => M.grid.each (M.grid.next x) fun e => force (Nat.lor x (M.grid.above e)) has

end Model

end Certify.Masks
