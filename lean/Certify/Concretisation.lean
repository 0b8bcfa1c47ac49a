import Certify.Language

/-!
# From a finite type back to a type with numerals

A theorem about `show … abstraction` means what this file says. It holds no proof.
-/

namespace Certify

/-- The finite type that is left when every parameter of type `N` goes. -/
def Ty.erase : Ty → Ty
  | .arrow .N P => P.erase
  | .arrow A P => .arrow A.erase P.erase
  | _ => .o

/-- `choose`, pointwise: `fun h x => chooseAt P (fun u => h u x)`. -/
def Term.chooseAt : Ty → Term
  | .arrow A P => lam (.arrow .N (.arrow A P)) (lam A (app (chooseAt P) (lam .N (app (app (var 2) (var 0)) (var 1)))))
  | _ => choose

open Term

/-- The Galois connection at a type `T`: the terms of types `T.erase → T` and `T → T.erase`. -/
def Ty.connection : Ty → Term × Term
  | .arrow .N P =>
    -- `fun f u => γ f` and `fun g => choose (fun u => α (g u))`
    (lam P.erase (lam .N (app P.connection.1 (var 1))),
      lam (.arrow .N P) (app (chooseAt P.erase) (lam .N (app P.connection.2 (app (var 1) (var 0))))))
  | .arrow A P =>
    -- `fun f x => γ (f (α x))` and `fun g y => α (g (γ y))`
    (lam (.arrow A.erase P.erase) (lam A (app P.connection.1 (app (var 1) (app A.connection.2 (var 0))))),
      lam (.arrow A P) (lam A.erase (app P.connection.2 (app (var 1) (app A.connection.1 (var 0))))))
  | _ => (lam .o (var 0), lam .o (var 0))

/-- The term of type `T` that a term of type `T.erase` stands for. -/
def concretise (T : Ty) (finite : Term) : Term := app T.connection.1 finite

end Certify
