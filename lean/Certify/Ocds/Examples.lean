import Certify.Biorder.Uncurried
import Certify.Ocds.States

/-! # Two infinite structures from the paper's Section 4: the universal one, and the lazy natural numbers -/

namespace Certify.Ocds

open Events Orders

/-- A cell for each number. All are initial, and take one value. -/
@[reducible] def universal : Ocds := ⟨Nat, Unit, Eq, Eq, fun _ _ => True, fun _ => True, fun _ _ _ => False⟩

theorem universal_lawful : universal.Lawful :=
  ⟨(discrete_isBiorder Nat).extensional, (discrete_isBiorder Unit).extensional, False.elim⟩

/-- The elements of `U` are the states of the universal structure. Cell `n` holds • if `x n` always fails, and its value
if `x n` fails when its argument does. -/
theorem universal_isIsomorphism :
    universal.IsIsomorphism (Ty.arrow .N (.arrow .o .o)).biorder fun x n a => (x.val n).val (a ≠ none) := by
  let U := Ty.arrow .N (.arrow .o .o)
  have rises (x : U.biorder) (n) {p q : Prop} (h : p → q) : (x.val n).val p → (x.val n).val q := (x.val n).property.monotone h
  have named (p : Prop) : ∃ a : Option Unit, (a ≠ none) = p :=
    (Classical.em p).elim (fun h => ⟨some (), by simp [h]⟩) fun h => ⟨none, by simp [h]⟩
  have extensional {x y : U.biorder} : x ⊑ y ↔ ∀ n (a : Option Unit), (x.val n).val (a ≠ none) → (y.val n).val (a ≠ none) :=
    ⟨fun le n _ => le n _, fun le n p => (named p).elim fun a same => same ▸ le n a⟩
  refine ⟨fun x => ⟨?_, fun {c a} has => ⟨c, a, .initial trivial, has, universal_lawful.above_self fun _ _ => trivial⟩⟩,
    fun same => U.isBiorder.extensional.antisymm (extensional.2 fun n a => (congrFun (congrFun same n) a).mp)
      (extensional.2 fun n a => (congrFun (congrFun same n) a).mpr),
    fun {S} state => ?_, extensional, fun {x y} => (Ty.stable_iff_run (T := U) trivial).trans (and_congr ?_ ⟨?_, ?_⟩)⟩
  · rintro n a has _ b ⟨_, rfl, le⟩
    exact rises x n (fun own (same : b = none) => own (eq_none_of_contentLe (A := universal) (same ▸ le))) has
  · have each (n) : MonotoneStable (D := sigma) (E := sigma) fun p => S n none ∨ S n (some ()) ∧ p :=
      (monotoneStable_sigma_iff sigma_isBiorder).2 ⟨fun _ _ le => .imp_right (.imp_right le), fun X m ⟨⟨p, member⟩, _⟩ join h =>
        h.elim (⟨p, member, .inl ·⟩) fun ⟨own, h⟩ => (join.2 _ (sigma_isJoin X).1 h).imp fun _ h => ⟨h.1, .inr ⟨own, h.2⟩⟩⟩
    have numeral := Ty.N.isBiorder
    have result := (Ty.arrow .o .o).isBiorder
    refine ⟨⟨fun n => ⟨_, each n⟩, monotoneStable_cases numeral result (.id numeral) (fun n _ => ⟨_, each n⟩)
      fun _ => .const numeral result _⟩, Events.ext fun n a => ?_⟩
    cases a with
    | none => simp
    | some => simpa using fun fails => state.of_failure fails rfl fun _ _ => trivial
  · exact (Ty.extensional_iff_run (T := U) trivial).symm.trans extensional
  · exact fun berry n a has => (berry (n, a ≠ none, ()) (n, (none : Option Unit) ≠ none, ()) ⟨rfl, (absurd rfl), rfl⟩ has).symm
  · rintro below ⟨n, p, _⟩ ⟨_, q, _⟩ ⟨⟨⟩, _⟩ has
    obtain ⟨a, rfl⟩ := named p
    exact (below n a has).symm.imp_left (rises x n (absurd rfl))

/-- The cell `some i` is `cᵢ`, and `none` is `c_ω`. The value `true` is the successor, and `false` is zero. -/
@[reducible] def lazyNaturals : Ocds where
  Cell := Option Nat
  Value := Bool
  cellLe c d := ∀ j, d = some j → ∃ i, c = some i ∧ i ≤ j
  valueLe := Eq
  event c _ := c ≠ none
  initial c := c = some 0
  enables c v d := v = true ∧ ∃ i, c = some i ∧ d = some (i + 1)

theorem lazyNaturals_lawful : lazyNaturals.Lawful where
  cells := ⟨fun _ j same => ⟨j, same, Nat.le_refl j⟩,
    fun h k j same => (k j same).elim fun i k => (h i k.1).imp fun _ h => ⟨h.1, Nat.le_trans h.2 k.2⟩,
    fun {c d} h k => by cases c <;> cases d <;> simp at h k ⊢; omega⟩
  values := (discrete_isBiorder Bool).extensional
  enables := by rintro _ _ _ ⟨_, i, rfl, rfl⟩; simp

namespace lazyNaturals

/-- The recursively defined `n = suc n`: every successor, and • at the limit. -/
def infinity : lazyNaturals.Events := fun c a => a = c.map fun _ => true

theorem enablesIn : ∀ i, infinity.EnablesIn i (some i)
  | 0 => .initial rfl
  | i + 1 => EnablesIn.step (A := lazyNaturals) (v := true) (enablesIn i) rfl ⟨rfl, i, rfl, rfl⟩

/-- The chain of successors is a proof of length ω. -/
theorem enablesAt_omega : infinity.EnablesAt (.omegaPlus 0) none :=
  .limit (j := 0) some (.initial rfl) (fun i => ⟨true, rfl, rfl, i, rfl, rfl⟩) fun u =>
    ⟨fun le _ _ j same => (le j same).elim nofun, fun upper j same =>
      (upper _ ⟨j + 1, rfl⟩ j same).elim fun _ ⟨same, le⟩ => by cases same; omega⟩

theorem infinity_isState : infinity.IsState where
  upwards := by
    rintro (_ | i) _ rfl (_ | j) (_ | w) ⟨event, le, content⟩ <;> simp_all [infinity, events, contentLe]
  safe {c a} has := ⟨c, a, match c with | some i => (enablesIn i).enables | none => enablesAt_omega.enables lazyNaturals_lawful,
    has, lazyNaturals_lawful.above_self (by rintro v rfl rfl; cases has)⟩

/-- No finite proof reaches its failure. -/
theorem infinity_not_finitelySafe : ¬ infinity.FinitelySafe := fun safe => by
  obtain ⟨_, d, b, enabled, has, up⟩ := safe none none rfl
  cases eq_none_of_contentLe up.2.2
  cases enabled with
  | initial same => cases same; cases has
  | step _ _ enables => obtain ⟨_, _, _, rfl⟩ := enables; cases has

/-- States are closed upwards, and the cells are ordered. So a value in one cell is in all the later ones. -/
theorem later {x : lazyNaturals.Events} (state : x.IsState) {i j v} (has : x (some i) (some v)) (le : i ≤ j) :
    x (some j) (some v) :=
  state.upwards has _ _ ⟨fun _ _ => nofun, fun _ same => ⟨i, rfl, Option.some.inj same ▸ le⟩, rfl⟩

end lazyNaturals

end Certify.Ocds
