import Certify.Theory.Fragments

/-!
# Continuity

A run is finite, so it reads finitely many entries of a stream. Without `choose`, so do all the runs of a program that must
converge: their tree branches in two and has no infinite path, which is König's lemma. With `choose` this fails for must testing.
-/

namespace Certify

/-- `P` holds from some number on. -/
def Eventually (P : Nat → Prop) : Prop := ∃ start, ∀ n, start ≤ n → P n

theorem Eventually.imp {P Q : Nat → Prop} (h : Eventually P) (f : ∀ n, P n → Q n) : Eventually Q :=
  Exists.imp (fun _ h n le => f n (h n le)) h

theorem Eventually.and {P Q : Nat → Prop} : Eventually P → Eventually Q → Eventually fun n => P n ∧ Q n
  | ⟨i, p⟩, ⟨j, q⟩ => ⟨i + j, fun n le => ⟨p n (by omega), q n (by omega)⟩⟩

/-- Convergence has a finite witness: one run, or a finite tree of runs. -/
def Testing.ContinuousOn (m : Testing) (fragment : Fragment) : Prop := m = .may ∨ fragment = .bounded

variable [Definitions] {fragment : Fragment} {m : Testing}

theorem State.next_binary {state : State} (bounded : state.head ≠ .choose) (n) : state.next (n + 1) = state.next 1 := by
  unfold next
  split <;> first | rfl | exact absurd rfl bounded

/-- Finitely many successors matter, so a bound for each gives a bound for all. -/
theorem Testing.ContinuousOn.eventually (continuous : m.ContinuousOn fragment) {state : State}
    (within : fragment = .bounded → state.head ≠ .choose) {P : Nat → State → Prop}
    (h : m.Over fun k => Eventually (P · (state.next k))) : Eventually fun n => m.Over fun k => P n (state.next k) := by
  cases m
  · exact h.elim fun k h => h.imp fun _ h => ⟨k, h⟩
  · exact ((h 0).and (h 1)).imp fun _ h => fun
      | 0 => h.1
      | k + 1 => by dsimp only; rw [State.next_binary (within (continuous.resolve_left nofun))]; exact h.2

/-- If `streams n` does all that `limit` does at the numbers below `n`, then a context that converges with `limit` converges
with all but finitely many of them. -/
theorem continuity (wellTyped : WellTyped) (continuous : m.ContinuousOn fragment) {P : Ty} {limit : Term} {streams : Nat → Term}
    (lower : Typed [] limit (.arrow .N P)) (upper : ∀ n, Typed [] (streams n) (.arrow .N P))
    (agree : ∀ n u rest, Accepts (.arrow .N P) (u :: rest) → u.value < n →
      Halts m ⟨limit, u :: rest⟩ → Halts m ⟨streams n, u :: rest⟩)
    (C : State) (within : fragment.HasState (C.fill fun _ => limit)) (halts : Halts m (C.fill fun _ => limit)) :
    Eventually fun n => (C.fill fun _ => streams n).Typed → Halts m (C.fill fun _ => streams n) := by
  let Goal (n) (C : State) := (C.fill fun _ => streams n).Typed → Halts m (C.fill fun _ => streams n)
  have pointed (n) : Pointed fun _ => streams n := fun _ => ⟨_, upper n, nofun⟩
  refine halts.induction (P := fun s => fragment.HasState s →
    ∀ C : State, s = C.fill (fun _ => limit) → Eventually (Goal · C)) (fun s _ ih within => ?_) within C rfl
  have running (C : State) (runs : ∀ k, C.head ≠ .hole k) (same : s = C.fill fun _ => limit) : Eventually (Goal · C) := by
    subst same
    rcases ih with done | ih
    · cases State.done_of_fill runs done; exact ⟨0, fun _ _ _ => .err⟩
    have bounded (h) (chooses : C.head = .choose) : False := within.1 h (by rw [State.fill, chooses]; exact .choose)
    refine (continuous.eventually bounded (P := Goal) (ih.imp fun k ih => ?_)).imp fun n over typed => ?_
    · exact ih (within.next k) _ (State.next_fill wellTyped (fun _ => ⟨_, lower, nofun⟩) runs k)
    · refine halts_iff.2 (over.imp fun k goal => ?_)
      have step := State.next_fill wellTyped (pointed n) runs k
      exact step ▸ goal (step ▸ typed.next wellTyped k)
  intro ⟨head, rest⟩ same
  by_cases waits : ∃ k, head = .hole k
  case neg => exact running _ (fun k h => waits ⟨k, h⟩) same
  obtain ⟨k, rfl⟩ := waits
  have := running ⟨limit, rest⟩ (by rintro _ rfl; cases lower)
  simp only [Goal, State.fill, lower.fill_eq] at this
  refine ((this same).and (Q := ((rest.headD .div).value < ·)) ⟨_, fun _ => id⟩).imp ?_
  intro n ⟨goal, small⟩ ⟨_, typed, accepts⟩
  cases (upper n).unique typed
  cases rest with
  | nil => cases accepts
  | cons u _ => exact agree n _ _ accepts ((pointed n).value u ▸ small) (goal ⟨_, lower, accepts⟩)

end Certify
