import Certify.Library.Continuity
import Certify.Library.CountableStability

/-! # Without `choose`, an element of `nat` has finitely many indices, so a sweep through them ends -/

noncomputable section

namespace Certify

variable [Definitions]

namespace Library

def bound.meaning : Meaning .must [] bound ⟪: nat → U⟫ := by dsimp only [bound]; meaning [(leq.meaning .must).typed]

def sweep.meaning : Meaning .must [] sweep ⟪: U → U → nat⟫ := by dsimp only [sweep]; meaning []

theorem bound_apply (f u x) : bound.denotation .must ⟪: nat → U⟫ f u x = f (Ty.o.family fun v => u ≤ v ∧ x) := by
  rw [bound.meaning.denotation]
  refine congrArg f.val (Ty.ext_entries fun v => (leq_apply u v x _).trans ?_)
  show _ = (u ≤ v ∧ x)
  split
  · exact propext (iff_and_self.2 fun _ => ‹_›)
  · exact propext (iff_of_false nofun fun h => absurd h.1 ‹_›)

theorem sweep_set (f : nat.biorder) (k) (finite : ¬ f k → ∃ n, ¬ f (Ty.o.family (n ≤ ·))) :
    sweep.denotation .must ⟪: U → U → nat⟫ ((set .must).denotation .must ⟪: nat → U⟫ f)
      (bound.denotation .must ⟪: nat → U⟫ f) k ↔ f k := by
  rw [sweep.meaning.denotation]
  refine Testing.must.fix_cases (P := ⟪: N → o⟫) trivial (fun F => F 0 ↔ f k) fun F fixed => ?_
  have step (v) : F v = f (Ty.o.family fun w => v ≤ w ∧ (f (single k v) ∨ F (v + 1))) := by
    rw [← bound_apply, ← set_apply .must]; exact congrArg (· v) fixed
  constructor
  · refine fun fails => Classical.byContradiction fun passes => ?_
    have ⟨n, beyond⟩ := finite passes
    suffices ∀ gap v, v + gap = n → ¬ F v from this n 0 (Nat.zero_add n) fails
    intro gap
    induction gap with
    | zero => rintro v rfl; rw [step]; exact mt (f.2.monotone fun _ h => h.1) beyond
    | succ _ ih =>
      intro v _
      rw [step]
      refine mt (f.2.monotone fun _ h => False.elim ?_) passes
      exact h.2.elim (mt (f.2.monotone (single_le k v)) passes) (ih _ (by omega))
  · intro fails
    have ⟨n, fails⟩ := exists_single f k fails
    have reach (v) (le : v ≤ n) (found : f (single k v) ∨ F (v + 1)) : F v := by
      rw [step]
      refine f.2.monotone (fun (w : Nat) h => ?_) fails
      refine ⟨?_, found⟩
      exact Decidable.byCases (fun same : n = w => same ▸ le) fun other => ((if_neg other).mp h).elim
    suffices ∀ gap v, v + gap = n → F v from this n 0 (Nat.zero_add n)
    intro gap
    induction gap with
    | zero => rintro v rfl; exact reach v (Nat.le_refl v) (.inl fails)
    | succ _ ih => exact fun v _ => reach v (by omega) (.inr (ih _ (by omega)))

end Library

open Library

theorem Lemma.finite_sets (wellTyped : WellTyped) : finite_sets.Holds .bounded .must := by
  refine Equation.holds_at (A := nat) (B := ⟪: N → o⟫) wellTyped ?_ ?_
    ⟨Fragment.has_plain (by decide), Fragment.has_plain (by decide)⟩ ?_
  iterate 2 · meaning [sweep.meaning.typed, (set.meaning .must).typed, bound.meaning.typed]
  refine fun f k => not_congr (sweep_set _ _ fun passes => ?_)
  have ⟨n, passes⟩ := passes_initial (m := .must) (P := .o) wellTyped (.inr rfl) trivial f k passes
  refine ⟨n, mt ((f.term.denotation .must nat).2.monotone fun (v : Nat) le => ?_) passes⟩
  exact (if_neg (Nat.not_lt.2 le)).mpr (Classical.not_not.1 (Ty.bottom_never (m := .must) (P := .o) trivial ()))

end Certify
