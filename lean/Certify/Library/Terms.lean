import Certify.Notation

/-!
# The library's terms, and what its lemmas say

These are the closed terms of the paper's Section 7, node for node as the kernel forms them. `P` is any pointed type.
Each equation is proved in a module of its own, as `Lemma.name`.
-/

namespace Certify.Library

abbrev nat : Ty := ⟪: (N → o) → o⟫

abbrev U : Ty := ⟪: N → o → o⟫

abbrev stream (P : Ty) : Ty := ⟪: N → P⟫

/-- The unit of choice. -/
def unit : Testing → Term
  | .may => .div
  | .must => .err

def pred : Term :=
  ⟪fun (u : N) (k : N → o) => fix[N → o] (fun (g : N → o) (v : N) => eq u (suc v) (k v) (g (suc v))) 0⟫

def leq : Term :=
  ⟪fun (u v : N) (x y : o) => fix[N → o] (fun (f : N → o) (w : N) => eq u w x (eq w v y (f (suc w)))) 0⟫

/-! ## Streams -/

/-- `fun n f z₁ … zₖ => n (fun v => f v z₁ … zₖ)`, where `P` takes `k` arguments. -/
def bind (P : Ty) : Term :=
  let k := P.parameters.length
  let call := (List.range k).foldr (fun z t => .app t (.var (z + 1))) (.app (.var (k + 1)) (.var 0))
  .lam nat (.lam (stream P) (Term.abstract P (.app (.var (k + 1)) (.lam .N call))))

def cons (P : Ty) : Term :=
  let bind := bind P
  ⟪fun (x : P) (xs : N → P) (u : N) => if[P] eq u 0 then x else bind (pred u) xs⟫

def tail (P : Ty) : Term := ⟪fun (xs : N → P) (v : N) => xs (suc v)⟫

def pair (P : Ty) : Term :=
  let S := stream P; let cons := cons P; let tail := tail P
  ⟪fix[S → S → S] (fun (F : S → S → S) (xs ys : S) => cons (xs 0) (F ys (tail xs)))⟫

def first (P : Ty) : Term :=
  let S := stream P; let cons := cons P; let tail := tail P
  ⟪fix[S → S] (fun (F : S → S) (xs : S) => cons (xs 0) (F (tail (tail xs))))⟫

def second (P : Ty) : Term :=
  let first := first P; let tail := tail P
  ⟪fun (xs : N → P) => first (tail xs)⟫

def merge (P : Ty) : Term :=
  let S := stream P; let pair := pair P
  ⟪fun (f : N → S) => fix[N → S] (fun (F : N → S) (u : N) => pair (f u) (F (suc u))) 0⟫

def unmerge (P : Ty) : Term :=
  let S := stream P; let first := first P; let second := second P
  ⟪fun (xs : S) => fix[N → S → N → S]
    (fun (F : N → S → N → S) (u : N) (x : S) (v : N) => if[S] eq u v then first x else F (suc u) (second x) v) 0 xs⟫

/-! ## Sets of numbers -/

def set (testing : Testing) : Term :=
  let unit := unit testing
  ⟪fun (f : nat) (u : N) (x : o) => f (fun (v : N) => eq u v x unit)⟫

def pick : Term := ⟪fun (f : U) (k : N → o) => choose (fun (w : N) => f w (k w))⟫

def bound : Term := ⟪fun (f : nat) (u : N) (x : o) => f (fun (v : N) => leq u v x err)⟫

def sweep : Term :=
  ⟪fun (y z : U) (k : N → o) => fix[N → o] (fun (F : N → o) (v : N) => z v (y v (k v) + F (suc v))) 0⟫

/-! ## Trees of sequentiality indices -/

def fill : Term := ⟪fun (x : U) (u v : N) (y : o) => eq u v y (x v y)⟫

def tree : Term :=
  let cons := cons nat; let merge := merge nat
  ⟪fix[(U → o) → N → nat] (fun (F : (U → o) → N → nat) (f : U → o) =>
    cons (fun (k : N → o) => f (fun (i : N) (y : o) => k i))
      (merge (fun (u : N) => F (fun (x : U) => f (fill x u)))))⟫

def walk : Term :=
  let unmerge := unmerge nat; let tail := tail nat
  ⟪fix[(N → nat) → U → o] (fun (F : (N → nat) → U → o) (t : N → nat) (g : U) =>
    t 0 (fun (v : N) => g v (F (unmerge (tail t) v) g)))⟫

def any : Term := ⟪fun (x : U) => choose (fun (v : N) => x v err)⟫

def all : Term := ⟪fun (u : N) (x : o) => x⟫

def below : Term := ⟪fun (u : N) (f : N → o) => choose (fun (v : N) => leq u v err (f v))⟫

/-! ## The equations -/

structure Equation where
  type : Ty
  left : Term
  right : Term

/-- No context of the fragment tells the two sides apart. -/
def Equation.Holds [Definitions] (equation : Equation) (fragment : Fragment) (testing : Testing) : Prop :=
  equation.left.Refines fragment testing equation.right ∧ equation.right.Refines fragment testing equation.left

def first_of_pair (P : Ty) : Equation :=
  let S := stream P; let first := first P; let pair := pair P
  ⟨⟪: S → S → S⟫, ⟪fun (xs ys : S) => first (pair xs ys)⟫, ⟪fun (xs ys : S) => xs⟫⟩

def second_of_pair (P : Ty) : Equation :=
  let S := stream P; let second := second P; let pair := pair P
  ⟨⟪: S → S → S⟫, ⟪fun (xs ys : S) => second (pair xs ys)⟫, ⟪fun (xs ys : S) => ys⟫⟩

def streams (P : Ty) : Equation :=
  let S := stream P; let unmerge := unmerge P; let merge := merge P
  ⟨⟪: (N → S) → N → S⟫, ⟪fun (f : N → S) => unmerge (merge f)⟫, ⟪fun (f : N → S) => f⟫⟩

def pair_of_halves (P : Ty) : Equation :=
  let S := stream P; let pair := pair P; let first := first P; let second := second P
  ⟨⟪: S → S⟫, ⟪fun (xs : S) => pair (first xs) (second xs)⟫, ⟪fun (xs : S) => xs⟫⟩

def rows (P : Ty) : Equation :=
  let S := stream P; let merge := merge P; let unmerge := unmerge P
  ⟨⟪: S → S⟫, ⟪fun (xs : S) => merge (unmerge xs)⟫, ⟪fun (xs : S) => xs⟫⟩

def countable_stability (testing : Testing) : Equation :=
  let set := set testing
  ⟨⟪: nat → nat⟫, ⟪fun (f : nat) => pick (set f)⟫, ⟪fun (f : nat) => f⟫⟩

def finite_sets : Equation :=
  let set := set .must
  ⟨⟪: nat → nat⟫, ⟪fun (f : nat) => sweep (set f) (bound f)⟫, ⟪fun (f : nat) => f⟫⟩

def index_tree : Equation :=
  ⟨⟪: (U → o) → U → o⟫, ⟪fun (f : U → o) => walk (tree f)⟫, ⟪fun (f : U → o) => f⟫⟩

def endless_tree : Equation := ⟨.o, ⟪walk (tree any) all⟫, ⟪div⟫⟩

def weak_continuity : Equation :=
  ⟨⟪: (nat → o → o) → o⟫, ⟪fun (f : nat → o → o) => f choose (choose (fun (u : N) => f (below u) div))⟫,
    ⟪fun (f : nat → o → o) => f choose div⟫⟩

end Certify.Library
