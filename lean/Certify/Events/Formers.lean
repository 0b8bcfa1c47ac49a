import Certify.Events.Points
import Certify.Library.Terms

/-!
# The terms that the rules for events form

These are node for node the terms of `docs/rules-for-infinite-events.md`. Hole `i` is the free variable `i`.
-/

namespace Certify.Symbolic

deriving instance DecidableEq for Ty, Term

def apply (f : Term) (arguments : List Term) : Term := arguments.foldl .app f

/-- `fail` or `unit`. -/
def answer : Testing → Bool → Term
  | .may, true | .must, false => .err
  | _, _ => .div

def constant (m : Testing) (fails : Bool) (P : Ty) : Term := Term.abstract P (answer m fails)

/-- `probe` and `spread`, which are defined together. -/
def probing (m : Testing) : Ty → Term × Term
  | .o | .N => (.lam .o (.var 0), .lam .o (.var 0))
  | .arrow A P =>
    let (probe, spread) := probing m P
    if A = .N then
      (.lam (.arrow A P) (.app .choose (.lam .N (.app probe (.app (.var 1) (.var 0))))), .lam .o (.lam A (.app spread (.var 1))))
    else
      (.lam (.arrow A P) (.app probe (.app (.var 0) (.app (probing m A).2 (answer m false)))),
        .lam .o (.lam A (.app spread (apply .plus [.app (probing m A).1 (.var 0), .var 1]))))

def probe (m : Testing) (P : Ty) (x : Term) : Term := .app (probing m P).1 x

def top (m : Testing) (P : Ty) : Term := .app (probing m P).2 (answer m false)

/-- Takes a numeral and two programs, and selects the first if the numeral passes. -/
abbrev Guard : Type := Term → Term → Term → Term

def exactly (d : Term) : Guard := fun n a b => apply .eq [n, d, a, b]

structure Range where
  start : Term
  /-- It is excluded. -/
  stop : Option Term

def within (R : Range) : Guard := fun n a b =>
  apply Library.leq [R.start, n, R.stop.elim a fun stop => apply Library.leq [stop, n, b, a], b]

/-- Under `abstract P`, `t` applied to all the parameters. -/
def saturated (P : Ty) (t : Term) : Term := (List.range P.parameters.length).foldr (fun z t => .app t (.var z)) t

def tests (yes no : Term) : Ty → List Guard → Term
  | .arrow .N B, guard :: rest => guard (.var B.parameters.length) (tests yes no B rest) no
  | .arrow _ B, guards => tests yes no B guards
  | _, _ => yes

/-- `x` at the numerals that pass the guards, and `y` elsewhere. -/
def patch (P : Ty) (guards : List Guard) (x y : Term) : Term := Term.abstract P (tests (saturated P x) (saturated P y) P guards)

/-- These numerals, and one constant for every other parameter. -/
def uniform (m : Testing) (fails : Bool) : Ty → List Term → List Term
  | .arrow .N B, d => d.headD (.num 0) :: uniform m fails B d.tail
  | .arrow A B, d => constant m fails A :: uniform m fails B d
  | _, _ => []

def numerals : Ty → List Term → List Term
  | .arrow .N B, n :: rest => n :: numerals B rest
  | .arrow _ B, _ :: rest => numerals B rest
  | _, _ => []

/-- The type of a term whose holes have the types `H`. -/
def infer [Definitions] (H : List Ty) (Γ : List Ty) : Term → Option Ty
  | .var i => Γ[i]?
  | .hole i => H[i]?
  | .defn i => (Definitions.list[i]?.map (·.type)).filter (· ≠ .N)
  | .lam A body => ((infer H (A :: Γ) body).filter (· ≠ .N)).map (.arrow A)
  | .app f a =>
    match infer H Γ f with
    | some (.arrow A P) => if infer H Γ a = some A ∧ P ≠ .N then some P else none
    | _ => none
  | .num _ => some .N
  | .suc t => (infer H Γ t).filter (· = .N)
  | .eq => some (.arrow .N (.arrow .N .bool))
  | .choose => some (.arrow (.arrow .N .o) .o)
  | .err | .div => some .o
  | .plus => some .bool
  | .fix P => if P = .N then none else some (.arrow (.arrow P P) P)

def hasType [Definitions] (H : List Ty) (T : Ty) (t : Term) : Bool := infer H [] t = some T

def accepts [Definitions] (H : List Ty) : Ty → List Term → Bool
  | .o, [] => true
  | .arrow A B, t :: rest => hasType H A t && accepts H B rest
  | _, _ => false

end Certify.Symbolic
