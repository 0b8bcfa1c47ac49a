import Certify.Biorder.Meaning
import Certify.Library.Terms

/-! # What `pred` and `leq` denote, and how the model proves an equation -/

noncomputable section

namespace Certify.Library

variable [Definitions] {m : Testing}

/-- Terms that denote the same element are equivalent. -/
theorem Equation.holds (wellTyped : WellTyped) {equation : Equation} (left : Meaning m [] equation.left equation.type)
    (right : Meaning m [] equation.right equation.type) (pointed : equation.type.Pointed) (fragment)
    (same : left.val () = right.val ()) : equation.Holds fragment m := by
  rw [← left.denotation, ← right.denotation] at same
  exact ⟨refines_of_denotation wellTyped _ pointed left.typed right.typed fun _ => same ▸ id,
    refines_of_denotation wellTyped _ pointed right.typed left.typed fun _ => same ▸ id⟩

def pred.meaning (m) : Meaning m [] pred ⟪: N → (N → o) → o⟫ := by unfold pred; meaning []

def leq.meaning (m) : Meaning m [] leq ⟪: N → N → o → o → o⟫ := by unfold leq; meaning []

theorem pred_succ (n k) : pred.denotation m ⟪: N → (N → o) → o⟫ (n + 1) k = k n := by
  rw [(pred.meaning m).denotation]
  refine m.fix_cases (P := ⟪: N → o⟫) trivial (fun g => g 0 = k n) fun g fixed => ?_
  have step (v) : g v = if n + 1 = v + 1 then k v else g (v + 1) := congrArg (·.val v) fixed
  suffices ∀ gap v, v + gap = n → g v = k n from this n 0 (Nat.zero_add n)
  intro gap
  induction gap with
  | zero => rintro v rfl; rw [step, if_pos rfl]; rfl
  | succ _ ih => intro v _; rw [step, if_neg (by omega), ih _ (by omega)]

theorem leq_apply (u v x y) : leq.denotation m ⟪: N → N → o → o → o⟫ u v x y = if u ≤ v then x else y := by
  rw [(leq.meaning m).denotation]
  refine m.fix_cases (P := ⟪: N → o⟫) trivial (fun f => f 0 = if u ≤ v then x else y) fun f fixed => ?_
  have step (w) : f w = if u = w then x else if w = v then y else f (w + 1) := congrArg (·.val w) fixed
  suffices ∀ gap w, w + gap = u → w ≤ v → f w = if u ≤ v then x else y from this u 0 (Nat.zero_add u) (Nat.zero_le v)
  intro gap
  induction gap with
  | zero => rintro w rfl le; rw [step, if_pos (Nat.add_zero w), if_pos (by exact le)]
  | succ _ ih =>
    intro w _ _
    rw [step, if_neg (by omega)]
    by_cases w = v
    · rw [if_pos ‹_›, if_neg (by omega)]
    · rw [if_neg ‹_›, ih _ (by omega) (by omega)]

end Certify.Library
