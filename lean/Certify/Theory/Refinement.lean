import Certify.Theory.Contexts

/-! # Laws of refinement: fixed-point induction, and others for proving an unknown claim by hand -/

namespace Certify

variable [Definitions] {m : Testing} {P T : Ty} {a b c f t : Term}

theorem Below.trans (first : Below m T a b) (second : Below m T b c) : Below m T a c :=
  ⟨first.lower, second.upper, fun h => (first.numeral h).trans (second.numeral h),
    fun rest accepts halts => second.halts rest accepts (first.halts rest accepts halts)⟩

theorem Term.Refines.app {A} (refines : f.Refines .full m t) (typed : Typed [] a A) :
    (Term.app f a).Refines .full m (.app t a) := by
  have plugged (C s : Term) : (C.plug (.app (.hole 0) a)).plug s = C.plug (.app s a) := by
    unfold Term.plug
    induction C <;> simp only [Term.fill, typed.fill_eq, *]
  intro C _
  simpa only [plugged] using refines (C.plug (.app (.hole 0) a)) nofun

/-- The context lemma, both ways: contexts tell apart exactly what arguments do. -/
theorem refines_iff_below (wellTyped : WellTyped) (lower : Typed [] a P) (upper : Typed [] b P)
    (pointed : P ≠ .N) : a.Refines .full m b ↔ Below m P a b := by
  refine ⟨fun refines => ⟨lower, upper, (absurd · pointed), fun rest accepts => ?_⟩, (·.refines wellTyped _)⟩
  clear pointed
  induction accepts generalizing a b with
  | nil => exact refines (.hole 0) nofun lower upper
  | cons typed accepts ih =>
    rw [← halts_app, ← halts_app]
    exact ih (.app lower typed accepts.pointed) (.app upper typed accepts.pointed) (refines.app typed)

/-- From `f t ≲ t`, conclude `fix f ≲ t`. -/
theorem fixed_point_induction (wellTyped : WellTyped) (function : Typed [] f (.arrow P P)) (pointed : P ≠ .N)
    (below : Below m P (.app f t) t) : Below m P (.app (.fix P) f) t := by
  let fixed := Term.app (.fix P) f
  have lower : Typed [] fixed P := .app (.fix pointed) function pointed
  -- By stages and not by single steps, since unfolding `fix f` takes several.
  suffices ∀ w (C : State), HaltsBy m w (C.fill fun _ => fixed) → (C.fill fun _ => t).Typed →
      Halts m (C.fill fun _ => t) by
    refine ⟨lower, below.upper, (absurd · pointed), fun rest accepts halts => halts.stage.elim fun w halts => ?_⟩
    have := this w ⟨.hole 0, rest⟩
    simp only [State.fill, accepts.fill_eq] at this
    exact this halts ⟨_, below.upper, accepts⟩
  intro w
  induction w using Stage.wellFounded.induction with | _ w ih
  intro C halts typed
  by_cases waits : ∃ k, C.head = .hole k
  · obtain ⟨_, rest⟩ := C
    obtain ⟨k, rfl⟩ := waits
    have ⟨_, upper, accepts⟩ := typed
    cases below.upper.unique upper
    let arguments := rest.map (·.fill fun _ => fixed)
    have ⟨v, lt, halts⟩ : ∃ v : Stage, v.Lt w ∧ HaltsBy m v ⟨.fix P, f :: arguments⟩ :=
      Testing.over_const.1 (halts.earlier.resolve_left nofun)
    have halts : HaltsBy m v ⟨.lam (.arrow P P) (.app (.var 0) (.app (.fix P) (.var 0))), f :: arguments⟩ :=
      Testing.over_const.1 halts.next
    have halts : HaltsBy m v ⟨.app f fixed, arguments⟩ := Testing.over_const.1 halts.next
    have := ih v lt ⟨.app f (.hole 0), rest⟩
    simp only [State.fill, Term.fill, function.fill_eq] at this
    exact below.halts _ accepts (this halts ⟨_, below.lower, accepts⟩)
  have runs k h := waits ⟨k, h⟩
  rcases halts.earlier with done | earlier
  · cases State.done_of_fill runs done; exact .err
  refine halts_iff.2 (earlier.imp fun n ⟨v, lt, halts⟩ => ?_)
  have typed := typed.next wellTyped n
  rw [State.next_fill wellTyped (fun _ => ⟨_, below.upper, pointed⟩) runs] at typed ⊢
  rw [State.next_fill wellTyped (fun _ => ⟨_, lower, pointed⟩) runs] at halts
  exact ih v lt _ halts typed

end Certify
