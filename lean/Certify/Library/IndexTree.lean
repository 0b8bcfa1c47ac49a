import Certify.Library.Continuity
import Certify.Library.Trees

/-!
# A continuous function on `U` is determined by the tree of its sequentiality indices

`f` satisfies the equation that defines `walk (tree f)`, so it passes wherever the walk does. Conversely, if `f` passes at `g`
then finitely many entries of `g` suffice, and each step of the walk uses one up.
-/

noncomputable section

namespace Certify

namespace Library

variable {m : Testing}

theorem passes_answer (h : ⟪: o → o⟫.biorder) {x y : Prop} (le : m.Passes x → m.Passes y) :
    m.Passes (h x) → m.Passes (h y) := by
  cases m
  · exact h.2.monotone le
  · exact mt (h.2.monotone fun fails => Classical.byContradiction (le · fails))

theorem passes_constants (f : ⟪: U → o⟫.biorder) {x y : Nat → Prop} (le : ∀ v, m.Passes (x v) → m.Passes (y v)) :
    m.Passes (f (Ty.family _ fun v => Ty.constant (x v))) → m.Passes (f (Ty.family _ fun v => Ty.constant (y v))) := by
  cases m
  · exact f.2.monotone fun v _ => le v
  · exact mt (f.2.monotone fun v _ fails => Classical.byContradiction (le v · fails))

variable [Definitions]

/-- The paper's `f(g) = ⊔ g(i) f(g[I]ᵢ)`, where `f` itself takes the join over its indices. -/
theorem sequential (f : ⟪: U → o⟫.biorder) (g : U.biorder) :
    f g = f (Ty.family _ fun v => Ty.constant (g v (after m f v g))) := by
  have answered (v) : g v (after m f v g) = g v (f g) := by
    rcases Ty.constant_or_identity (g v) with same | identity
    · exact same ..
    refine congrArg (g v).val (congrArg f.val (Ty.ext_entries fun w => Ty.ext fun y => (fill_apply g v w y).trans ?_))
    split
    · subst w; exact (identity y).symm
    · rfl
  simp only [answered]
  refine propext ⟨fun fails => f.2.monotone (fun v y => ?_) fails, fun fails => ?_⟩
  · exact (g v).2.monotone (x := y) (y := f g) fun _ => fails
  refine Classical.byContradiction fun passes => passes (f.2.monotone (fun v y => ?_) fails)
  exact (g v).2.monotone (x := f g) (y := y) (absurd · passes)

theorem passes_of_walk : ∀ f g, m.Passes (walk.element m (tree.element m f) g) → m.Passes (f g) :=
  walk_induction _ fun _ ih f g passes =>
    sequential (m := m) f g ▸ passes_constants f (fun v => passes_answer (g v) (ih _ g)) passes

/-- The entries of `g` at the listed numbers. -/
def only (m : Testing) (g : U.biorder) (numbers : List Nat) : U.biorder :=
  Ty.family _ fun v => if v ∈ numbers then g v else Ty.bottom m _

theorem walk_passes (f : ⟪: U → o⟫.biorder) (g numbers) (passes : m.Passes (f (only m g numbers))) :
    m.Passes (walk.element m (tree.element m f) g) := by
  induction size : numbers.length using Nat.strongRecOn generalizing f numbers with | _ _ ih
  rw [sequential (m := m)] at passes
  rw [walk_unfold]
  refine passes_constants f (fun v passes => ?_) passes
  have entry (numbers w) : only m g numbers w = if w ∈ numbers then g w else Ty.bottom m _ := rfl
  rw [entry] at passes
  split at passes
  case isFalse => exact absurd passes (Ty.bottom_never (P := ⟪: o → o⟫) trivial (_, ()))
  have same : fill.element m (only m g numbers) v = fill.element m (only m g (numbers.filter (v ≠ ·))) v := by
    refine Ty.ext_entries fun w => Ty.ext fun y => ?_
    rw [fill_apply, fill_apply, entry, entry]
    split
    · rfl
    · simp only [List.mem_filter, ne_eq, ‹¬ v = w›, not_false_eq_true, decide_true, and_true]
  rw [after_apply, same] at passes
  exact passes_answer (g v) (fun passes => ih _ (size ▸ List.length_filter_lt_length_iff_exists.2 ⟨v, ‹_›, by simp⟩)
    (after m f v) (numbers.filter (v ≠ ·)) passes rfl) passes

end Library

open Library

theorem Lemma.index_tree [Definitions] (wellTyped : WellTyped) (fragment : Fragment) (m : Testing)
    (continuous : m.ContinuousOn fragment) : index_tree.Holds fragment m := by
  refine Equation.holds_at (A := ⟪: U → o⟫) (B := U) wellTyped ?_ ?_
    ⟨Fragment.has_plain (by decide), Fragment.has_plain (by decide)⟩ ?_
  iterate 2 · meaning [(walk.meaning m).typed, (tree.meaning m).typed]
  refine fun f g => ⟨passes_of_walk _ _, fun passes => ?_⟩
  have ⟨n, passes⟩ := passes_initial (P := ⟪: o → o⟫) wellTyped continuous trivial f g passes
  refine walk_passes _ _ (List.range n) ?_
  simpa only [only, List.mem_range] using passes

end Certify
