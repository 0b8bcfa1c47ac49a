import Certify.Theory.Refinement

/-! # Recursive definitions are least fixed points, together and one at a time -/

namespace Certify

variable [Definitions] {m : Testing} {P : Ty} {body t : Term} {index : Nat}

/-- Induction on the definitions `δ` together. Each has a body with holes for them, and is below its `τ` if that body is. -/
theorem mutual_induction (wellTyped : WellTyped) {δ τ : Nat → Term}
    (each : ∀ k, ∃ (index : Nat) (P : Ty) (body : Term), δ k = .defn index ∧ Typed [] (.defn index) P ∧
      Definitions.body index = body.fill δ ∧ Below m P (body.fill τ) (τ k))
    (k : Nat) (named : Typed [] (δ k) P) : Below m P (δ k) (τ k) := by
  have pointed {index P} (named : Typed [] (.defn index) P) : P ≠ .N := by cases named; assumption
  have lower : Pointed δ := fun k => have ⟨_, P, _, same, named, _⟩ := each k; ⟨P, same ▸ named, pointed named⟩
  have upper : Pointed τ := fun k => have ⟨_, P, _, _, named, _, below⟩ := each k; ⟨P, below.upper, pointed named⟩
  let Goal (C : State) := (C.fill τ).Typed → Halts m (C.fill τ)
  suffices ∀ s, Halts m s → ∀ C : State, s = C.fill δ → Goal C by
    have ⟨_, _, _, same, typed, _, below⟩ := each k
    cases (same ▸ named).unique typed
    refine ⟨named, below.upper, (absurd · (pointed typed)), fun rest accepts halts => ?_⟩
    have := this _ halts ⟨.hole k, rest⟩
    simp only [Goal, State.fill, accepts.fill_eq] at this
    exact this rfl ⟨_, below.upper, accepts⟩
  refine fun s halts => halts.induction (P := fun s => ∀ C : State, s = C.fill δ → Goal C) ?_
  rintro _ - ih C rfl typed
  by_cases waits : ∃ k, C.head = .hole k
  · obtain ⟨_, rest⟩ := C
    obtain ⟨k, rfl⟩ := waits
    have ⟨_, _, body, same, _, unfolds, below⟩ := each k
    have ⟨_, bound, accepts⟩ := typed
    cases below.upper.unique bound
    rw [show State.fill δ ⟨.hole k, rest⟩ = ⟨δ k, rest.map (·.fill δ)⟩ from rfl, same] at ih
    have := Testing.over_const.1 ((ih.resolve_left nofun).imp fun _ ih =>
      ih ⟨body, rest⟩ (congrArg (State.mk · _) unfolds))
    exact below.halts _ accepts (this ⟨_, below.lower, accepts⟩)
  have runs k h := waits ⟨k, h⟩
  rcases ih with done | ih
  · cases State.done_of_fill runs done; exact .err
  refine halts_iff.2 (ih.imp fun n ih => ?_)
  have step := State.next_fill wellTyped upper runs n
  exact step ▸ ih _ (State.next_fill wellTyped lower runs n) (step ▸ typed.next wellTyped n)

/-- Induction on a definition, whose body is `body` with the definition itself for the free variable. -/
theorem definition_induction (wellTyped : WellTyped) (named : Typed [] (.defn index) P) (typed : Typed [P] body P)
    (unfolds : Definitions.body index = body.subst (.defn index) 0) (below : Below m P (body.subst t 0) t) :
    Below m P (.defn index) t := by
  have filled {u} (closed : Typed [] u P) : (body.subst (.hole 0) 0).fill (fun _ => u) = body.subst u 0 := by
    rw [Term.fill_subst fun _ => closed.isClosed, typed.fill_eq]; rfl
  exact mutual_induction wellTyped (δ := fun _ => .defn index) (τ := fun _ => t)
    (fun _ => ⟨_, _, _, rfl, named, unfolds.trans (filled named).symm, (filled below.upper).symm ▸ below⟩) 0 named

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
