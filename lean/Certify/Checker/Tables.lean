import Certify.Language

/-!
# A certificate as Lean's kernel reads it

The kernel computes on large numerals natively and unfolds everything else slowly. So a record is
one numeral with digits in base `2 ^ 24`, and the checker calls recursors and `Nat` primitives directly.
Nothing here is trusted: the soundness theorems hold for any tables.
-/

noncomputable section

namespace Certify.Checker

scoped macro:35 a:term:36 " ⋀ " b:term:35 : term => `(@Bool.rec (fun _ => Bool) false $b $a)
scoped macro:30 a:term:31 " ⋁ " b:term:30 : term => `(@Bool.rec (fun _ => Bool) $b true $a)
scoped macro:50 a:term:51 " ≡ " b:term:51 : term => `(Nat.beq $a $b)
scoped macro:50 a:term:51 " ≼ " b:term:51 : term => `(Nat.ble $a $b)
scoped macro:50 a:term:51 " ≺ " b:term:51 : term => `(Nat.blt $a $b)
scoped macro "when " c:term " then " a:term " else " b:term : term =>
  `(@Bool.rec (fun _ => Bool) $b $a $c)
scoped macro "pick " c:term " then " a:term " else " b:term : term =>
  `(@Bool.rec (fun _ => Nat) $b $a $c)

/-! ## Lists of digits. Each goes on with zeros for ever. -/

def head (list : Nat) : Nat := Nat.mod list 16777216

def tail (list : Nat) : Nat := Nat.div list 16777216

def push (first list : Nat) : Nat := Nat.add (Nat.mul list 16777216) first

def drop (list count : Nat) : Nat := Nat.shiftRight list (Nat.mul 24 count)

def take (list count : Nat) : Nat := Nat.mod list (Nat.shiftLeft 1 (Nat.mul 24 count))

def digit (list place : Nat) : Nat := Nat.mod (Nat.shiftRight list (Nat.mul 24 place)) 16777216

/-! ## Control -/

/-- General recursion, which answers `stuck` at a depth that no certificate reaches. -/
def recurse {α : Type} (stuck : α) (step : α → α) : α :=
  @Nat.rec (fun _ => α) stuck (fun _ self => step self) 16777216

/-- `f x y`, with both arguments evaluated first so that the kernel's cache knows a repeated call.
That keeps a walk over shared terms from visiting every path. -/
def shared (f : Nat → Nat → Bool) (x y : Nat) : Bool :=
  @Nat.rec (fun _ => Bool) false
    (fun x _ => @Nat.rec (fun _ => Bool) false (fun y _ => f x y ⋀ true) (Nat.succ y)) (Nat.succ x)

/-- `test` holds from `start` up to, but not including, `stop`. -/
def range (test : Nat → Bool) (start stop : Nat) : Bool :=
  @Nat.rec (fun _ => Bool) true (fun offset rest => test (Nat.add start offset) ⋀ rest) (Nat.sub stop start)

/-- Every digit passes `test`, but for the zeros at the end. -/
def every (test : Nat → Bool) : Nat → Bool :=
  recurse (fun _ => false) fun self list => list ≡ 0 ⋁ test (head list) ⋀ self (tail list)

def member (x : Nat) : Nat → Bool :=
  recurse (fun _ => false) fun self list => head list ≡ x ⋁ 0 ≺ list ⋀ self (tail list)

/-! ## Tables -/

/-- A search tree of pages. A page holds 32 records, after 33 digits that say where they start and end. -/
inductive Pages
  | page (digits : Nat)
  | split (pivot : Nat) (below rest : Pages)

def Pages.find (pages : Pages) (number : Nat) : Nat :=
  @Pages.rec (fun _ => Nat) (fun digits => digits)
    (fun pivot _ _ below rest => pick pivot ≼ number then rest else below) pages

/-- Records numbered from 1 to `size`. Every other record is 0. -/
structure Table where
  size : Nat
  pages : Pages

def record (page slot : Nat) : Nat :=
  drop (take page (digit page (Nat.succ slot))) (digit page slot)

def Table.fetch (table : Table) (position : Nat) : Nat :=
  pick table.size ≼ position then 0 else
    @Nat.rec (fun _ => Nat) 0 (fun number _ => record (table.pages.find number) (Nat.mod position 32))
      (Nat.succ (Nat.div position 32))

/-- The recursor evaluates the index, and the kernel caches the operand of `Nat.add`. -/
def Table.get (table : Table) (index : Nat) : Nat :=
  @Nat.rec (fun _ => Nat) 0 (fun position _ => Nat.add (table.fetch position) 0) index

structure Certificate where
  types : Table
  terms : Table
  /-- Record `i + 1` is the term that names definition `i`. -/
  definitions : Table
  contracts : Table
  facts : Table
  steps : Table
  /-- The terms that lead to `choose` are numbered from here. -/
  firstChoosing : Nat
  /-- The steps that are checked apart from the tables: those by `simulation`, `recursion` and `lemma`. -/
  simulations : List Nat := []

end Certify.Checker
