import Certify.Language

/-!
# Notation

Between `⟪` and `⟫`, terms are written as in a `.lnd` file. Every binder has its type, and a constant
has its type in square brackets unless that is `o`: `err[bool]`, `s +[bool] t`, `if[bool] b then s else t`.
-/

namespace Certify

open Lean

declare_syntax_cat lnd_type
syntax:max ident : lnd_type
syntax:max "(" lnd_type ")" : lnd_type
syntax:25 lnd_type:26 " → " lnd_type:25 : lnd_type

declare_syntax_cat lnd
syntax lndBinder := "(" ident+ " : " lnd_type ")"
syntax:max ident (noWs "[" lnd_type "]")? : lnd
syntax:max num : lnd
syntax:max "(" lnd ")" : lnd
syntax:100 (name := lndApp) lnd:100 ppSpace lnd:101 : lnd
syntax:65 lnd:65 " +" (noWs "[" lnd_type "]")? ppSpace lnd:66 : lnd
syntax:10 "fun " lndBinder+ " => " lnd : lnd
syntax:10 "if" (noWs "[" lnd_type "]")? ppSpace lnd " then " lnd " else " lnd : lnd

namespace Notation

private def call (constant : Name) (arguments : Array Lean.Term) : Lean.Term :=
  Syntax.mkApp (mkCIdent constant) arguments

private def apply (head : Lean.Term) (arguments : List Lean.Term) : Lean.Term :=
  arguments.foldl (fun f a => call ``Term.app #[f, a]) head

private def numeral (constant : Name) (n : Nat) : MacroM Lean.Term :=
  return call constant #[← `(nat_lit $(Syntax.mkNatLit n))]

partial def type : TSyntax `lnd_type → MacroM Lean.Term
  | `(lnd_type| ($T)) => type T
  | `(lnd_type| $A → $P) => return call ``Ty.arrow #[← type A, ← type P]
  | `(lnd_type| $name:ident) =>
    pure <| match name.getId with
    | `o => call ``Ty.o #[]
    | `N => call ``Ty.N #[]
    | `bool => call ``Ty.bool #[]
    | _ => name
  | _ => Macro.throwUnsupported

/-- `bound` lists the variables in scope, innermost first. Any other name is Lean's. -/
partial def term (bound : List Name) : TSyntax `lnd → MacroM Lean.Term
  | `(lnd| suc $n) => return call ``Term.suc #[← term bound n]
  | `(lnd| $f $a) => return apply (← term bound f) [← term bound a]
  | `(lnd| ($t)) => term bound t
  | `(lnd| $n:num) => numeral ``Term.num n.getNat
  | `(lnd| $name:ident) =>
    match bound.idxOf? name.getId, name.getId with
    | some index, _ => numeral ``Term.var index
    | _, `err => pure (call ``Term.err #[])
    | _, `div => pure (call ``Term.div #[])
    | _, `eq => pure (call ``Term.eq #[])
    | _, `choose => pure (call ``Term.choose #[])
    | _, _ => pure name
  | `(lnd| $name:ident[$P]) => do
    let constant ← match name.getId with
      | `err => pure ``Term.errAt
      | `div => pure ``Term.divAt
      | `plus => pure ``Term.plusAt
      | `cond => pure ``Term.ifAt
      | `fix => pure ``Term.fix
      | _ => Macro.throwErrorAt name "expected `err`, `div`, `plus`, `cond` or `fix`"
    return call constant #[← type P]
  | `(lnd| $s + $t) => return apply (call ``Term.plus #[]) [← term bound s, ← term bound t]
  | `(lnd| $s +[$P] $t) => return apply (call ``Term.plusAt #[← type P]) [← term bound s, ← term bound t]
  | `(lnd| if$[[$P]]? $b then $s else $t) => do
    let P ← P.elim (pure (call ``Ty.o #[])) type
    return apply (call ``Term.ifAt #[P]) (← [b, s, t].mapM (term bound))
  | `(lnd| fun $binders* => $body) => do
    let mut parameters := []
    for binder in binders do
      let `(lndBinder| ($names* : $A)) := binder | Macro.throwUnsupported
      let A ← type A
      parameters := names.foldl (fun rest name => (name.getId, A) :: rest) parameters
    let body ← term (parameters.map (·.1) ++ bound) body
    return parameters.foldl (fun body (_, A) => call ``Term.lam #[A, body]) body
  | _ => Macro.throwUnsupported

declare_syntax_cat lnd_mode
syntax ident+ : lnd_mode

def mode (words : TSyntax `lnd_mode) : MacroM Lean.Term :=
  match words.raw[0].getArgs.map (·.getId) with
  | #[`may] => pure (call ``Mode.may #[])
  | #[`must] => pure (call ``Mode.must #[])
  | #[`bounded, `must] => pure (call ``Mode.boundedMust #[])
  | #[`both] => pure (call ``Mode.both #[])
  | _ => Macro.throwErrorAt words "expected `may`, `must`, `bounded must` or `both`"

end Notation

macro:max "⟪" t:lnd "⟫" : term => do `(($(← Notation.term [] t) : Certify.Term))

macro:max "⟪:" T:lnd_type "⟫" : term => Notation.type T

/-- The closed terms of a type. -/
macro:max "⟦" T:lnd_type "⟧" : term => do `(Closed .full $(← Notation.type T))

/-- The closed terms of a type that do not lead to `choose`. -/
macro:max "⟦" T:lnd_type "⟧ᵇ" : term => do `(Closed .bounded $(← Notation.type T))

instance [Definitions] {fragment T} : CoeOut (Closed fragment T) Certify.Term := ⟨(·.term)⟩

macro:50 p:term:51 " ⇓[" m:lnd_mode "]" : term => do `(Converges $(← Notation.mode m) $p)

macro:50 s:term:51 " ≲[" m:lnd_mode "] " t:term:51 : term => do `(Refines $(← Notation.mode m) $s $t)

macro:50 s:term:51 " ≃[" m:lnd_mode "] " t:term:51 : term => do `(Equivalent $(← Notation.mode m) $s $t)

syntax lndDefinition := "def " ident " : " lnd_type " := " lnd

/-- Mutually recursive definitions. Each name becomes a `Term.defn`, and the list becomes the `Definitions` in scope. -/
macro "definitions% " items:lndDefinition* "end" : command => do
  let mut names := #[]
  let mut bodies := #[]
  let mut list := #[]
  for item in items do
    let `(lndDefinition| def $name : $T := $body) := item | Macro.throwUnsupported
    let entry := mkIdent (← Macro.addMacroScope (.mkSimple s!"definition{list.size}"))
    names := names.push (← `(noncomputable def $name : Certify.Term := .defn $(quote list.size)))
    bodies := bodies.push
      (← `(noncomputable def $entry : Definition := ⟨$(← Notation.type T), $(← Notation.term [] body)⟩))
    list := list.push entry
  let all ← `(noncomputable instance inScope : Definitions := ⟨[$list,*]⟩)
  return ⟨mkNullNode ((names ++ bodies).push all)⟩

end Certify
