import Certify.Biorder.Universality
import Certify.Library.FullAbstraction
import Certify.Ocds.Examples
import Certify.Ocds.Isomorphism
import Certify.Theory.CountableChoice

/-! The library fails to build if a theorem that no export cites rests on more than Lean's three standard axioms. -/

namespace Certify.Audit

open FullAbstraction

structure Cited where
  {statement : Prop}
  proof : statement

def theorems : List Cited :=
  [⟨@choose_not_definable⟩, ⟨@h_monotoneStable⟩, ⟨@h_not_denoted⟩, ⟨@equivalent⟩, ⟨@differ_at_h⟩, ⟨@not_fully_abstract⟩,
    ⟨@finite_full_abstraction⟩, ⟨@Ocds.functions_are_algorithms⟩, ⟨@Ocds.universal_isIsomorphism⟩,
    ⟨@Ocds.lazyNaturals.infinity_isState⟩, ⟨@Ocds.lazyNaturals.infinity_not_finitelySafe⟩]

/-- info: 'Certify.Audit.theorems' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in
#print axioms theorems

end Certify.Audit
