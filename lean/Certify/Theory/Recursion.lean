import Certify.Theory.Refinement

/-! # A recursive definition is the `fix` of its body, whatever the other definitions are -/

namespace Certify

variable [Definitions] {m : Testing} {P : Ty} {body t : Term} {index : Nat}

/-- Induction on a definition, whose body is `body` with the definition itself for the free variable. -/
theorem definition_induction (wellTyped : WellTyped) (named : Typed [] (.defn index) P) (typed : Typed [P] body P)
    (unfolds : Definitions.body index = body.subst (.defn index) 0) (below : Below m P (body.subst t 0) t) :
    Below m P (.defn index) t := by
  have pointed : P ≠ .N := by cases named; assumption
  have filled {u} (closed : Typed [] u P) : (body.subst (.hole 0) 0).fill (fun _ => u) = body.subst u 0 := by
    rw [Term.fill_subst fun _ => closed.isClosed, typed.fill_eq]; rfl
  let Goal (C : State) := (C.fill fun _ => t).Typed → Halts m (C.fill fun _ => t)
  suffices ∀ s, Halts m s → ∀ C : State, s = C.fill (fun _ => .defn index) → Goal C by
    refine ⟨named, below.upper, (absurd · pointed), fun rest accepts halts => ?_⟩
    have := this _ halts ⟨.hole 0, rest⟩
    simp only [Goal, State.fill, accepts.fill_eq] at this
    exact this rfl ⟨_, below.upper, accepts⟩
  refine fun s halts => halts.induction (P := fun s => ∀ C : State, s = C.fill (fun _ => .defn index) → Goal C) ?_
  rintro _ - ih C rfl typed
  by_cases waits : ∃ k, C.head = .hole k
  · obtain ⟨_, rest⟩ := C
    obtain ⟨k, rfl⟩ := waits
    have ⟨_, upper, accepts⟩ := typed
    cases below.upper.unique upper
    have := Testing.over_const.1 ((ih.resolve_left nofun).imp fun _ ih =>
      ih ⟨body.subst (.hole 0) 0, rest⟩ (congrArg (State.mk · _) (unfolds.trans (filled named).symm)))
    simp only [Goal, State.fill, filled below.upper] at this
    exact below.halts _ accepts (this ⟨_, below.lower, accepts⟩)
  have runs k h := waits ⟨k, h⟩
  rcases ih with done | ih
  · cases State.done_of_fill runs done; exact .err
  refine halts_iff.2 (ih.imp fun n ih => ?_)
  have step := State.next_fill wellTyped (fun _ => ⟨_, below.upper, pointed⟩) runs n
  exact step ▸ ih _ (State.next_fill wellTyped (fun _ => ⟨_, named, pointed⟩) runs n) (step ▸ typed.next wellTyped n)

/-- Bekić's lemma, for one definition. -/
theorem definition_is_fix (wellTyped : WellTyped) (named : Typed [] (.defn index) P) (typed : Typed [P] body P)
    (unfolds : Definitions.body index = body.subst (.defn index) 0) :
    Below m P (.defn index) (.app (.fix P) (.lam P body)) ∧ Below m P (.app (.fix P) (.lam P body)) (.defn index) := by
  have pointed : P ≠ .N := by cases named; assumption
  have function := Typed.lam typed pointed
  have fixed := Typed.app (.fix pointed) function pointed
  constructor
  · refine definition_induction wellTyped named typed unfolds
      ⟨typed.subst (Γ := []) fixed, fixed, (absurd · pointed), fun rest _ halts => ?_⟩
    exact (halts_app.trans ((halts_step fun _ => rfl).trans (halts_step fun _ => rfl))).2
      ((Convertible.beta m rest).2 halts)
  · refine fixed_point_induction wellTyped function pointed
      ⟨.app function named pointed, named, (absurd · pointed), fun rest _ halts => ?_⟩
    exact (halts_step (s' := ⟨Definitions.body index, rest⟩) fun _ => rfl).2 (unfolds ▸ (Convertible.beta m rest).1 halts)

end Certify
