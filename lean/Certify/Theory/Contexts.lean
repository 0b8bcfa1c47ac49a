import Certify.Theory.Runs
import Certify.Theory.Typing

/-!
# The context lemma and stability

Both are inductions on the runs of a context, which do not depend on what fills a hole until
that hole comes to the head.
-/

namespace Certify

def State.fill (θ : Nat → Term) (state : State) : State :=
  ⟨state.head.fill θ, state.arguments.map (·.fill θ)⟩

variable [Definitions] {m : Testing} {θ : Nat → Term} {C : State} {A P T : Ty} {a b c f g : Term}

/-- Every hole gets a closed term of pointed type. -/
def Pointed (θ : Nat → Term) : Prop := ∀ k, ∃ P, Typed [] (θ k) P ∧ P ≠ .N

theorem Pointed.value (pointed : Pointed θ) (t : Term) : (t.fill θ).value = t.value := by
  induction t with
  | hole k => have ⟨_, typed, h⟩ := pointed k; exact typed.value_eq h
  | suc _ ih => exact congrArg (· + 1) ih
  | _ => rfl

theorem State.next_fill (wellTyped : WellTyped) (pointed : Pointed θ) (runs : ∀ k, C.head ≠ .hole k)
    (n) : (C.fill θ).next n = (C.next n).fill θ := by
  obtain ⟨head, rest⟩ := C
  cases head with
  | hole k => exact absurd rfl (runs k)
  | defn i => have ⟨_, typed⟩ := wellTyped.body i; simp only [fill, next, Term.fill, typed.fill_eq]
  | lam =>
    cases rest
    · rfl
    · exact congrArg (State.mk · _) (Term.fill_subst (fun k => (pointed k).elim fun _ h => h.1.isClosed) ..).symm
  | eq =>
    rcases rest with _ | ⟨_, _ | ⟨_, _ | ⟨_, _ | _⟩⟩⟩ <;> try rfl
    simp only [fill, next, Term.fill, List.map, pointed.value]; split <;> rfl
  | plus => rcases rest with _ | ⟨_, _ | _⟩ <;> cases n <;> rfl
  | choose => cases rest <;> rfl
  | _ => rfl

omit [Definitions] in
theorem State.done_of_fill (runs : ∀ k, C.head ≠ .hole k) (done : C.fill θ = .done) : C = .done := by
  obtain ⟨head, _ | _⟩ := C
  · cases head <;> first | rfl | exact absurd rfl (runs _) | cases done
  · cases congrArg State.arguments done

theorem Accepts.fill_eq {rest} (accepts : Accepts T rest) (θ) : rest.map (·.fill θ) = rest := by
  induction accepts with
  | nil => rfl
  | cons typed _ ih => rw [List.map, typed.fill_eq, ih]

/-- `a` and `b` are closed terms of type `T`, and `b` converges on all arguments that `a` does. -/
structure Below (m : Testing) (T : Ty) (a b : Term) : Prop where
  lower : Typed [] a T
  upper : Typed [] b T
  numeral : T = .N → a = b
  halts : ∀ rest, Accepts T rest → Halts m ⟨a, rest⟩ → Halts m ⟨b, rest⟩

theorem Below.refl (typed : Typed [] a T) : Below m T a a := ⟨typed, typed, fun _ => rfl, fun _ _ => id⟩

/-- The context lemma, for contexts whose states are all `Good`. -/
theorem context_lemma (wellTyped : WellTyped) (lower : Typed [] a T) (upper : Typed [] b T) (pointed : T ≠ .N)
    (Good : State → Prop) (stays : ∀ {s}, Good s → ∀ n, Good (s.next n)) (swap : ∀ {rest}, Good ⟨b, rest⟩ → Good ⟨a, rest⟩)
    (below : ∀ {rest}, Accepts T rest → Good ⟨b, rest⟩ → Halts m ⟨a, rest⟩ → Halts m ⟨b, rest⟩) (C : State)
    (typed : (C.fill fun _ => b).Typed) (good : Good (C.fill fun _ => b)) (halts : Halts m (C.fill fun _ => a)) :
    Halts m (C.fill fun _ => b) := by
  let Goal (C : State) :=
    (C.fill fun _ => b).Typed → Good (C.fill fun _ => b) → Halts m (C.fill fun _ => b)
  refine halts.induction (P := fun s => ∀ C : State, s = C.fill (fun _ => a) → Goal C) (fun s _ ih => ?_)
    C rfl typed good
  have running (C : State) (runs : ∀ k, C.head ≠ .hole k) (same : s = C.fill fun _ => a) : Goal C := by
    intro typed good
    subst same
    rcases ih with done | ih
    · cases State.done_of_fill runs done; exact .err
    · refine halts_iff.2 (ih.imp fun n ih => ?_)
      have step := State.next_fill wellTyped (fun _ => ⟨_, upper, pointed⟩) runs n
      exact step ▸ ih _ (State.next_fill wellTyped (fun _ => ⟨_, lower, pointed⟩) runs n)
        (step ▸ typed.next wellTyped n) (step ▸ stays good n)
  intro ⟨head, rest⟩ same
  by_cases waits : ∃ k, head = .hole k
  · obtain ⟨k, rfl⟩ := waits
    intro ⟨_, head, accepts⟩ good
    cases upper.unique head
    have := running ⟨a, rest⟩ (by rintro _ rfl; cases lower)
    simp only [Goal, State.fill, lower.fill_eq] at this
    exact below accepts good (this same ⟨_, lower, accepts⟩ (swap good))
  · exact running _ (fun k h => waits ⟨k, h⟩) same

theorem Below.context (wellTyped : WellTyped) (below : Below m T a b) (C : State)
    (typed : (C.fill fun _ => b).Typed) (halts : Halts m (C.fill fun _ => a)) :
    Halts m (C.fill fun _ => b) := by
  by_cases pointed : T = .N
  · exact below.numeral pointed ▸ halts
  · exact context_lemma wellTyped below.lower below.upper pointed (fun _ => True) (fun _ _ => trivial) id
      (fun accepts _ => below.halts _ accepts) C typed trivial halts

theorem Below.app (wellTyped : WellTyped) (function : Below m (.arrow A P) f g)
    (argument : Below m A a b) (pointed : P ≠ .N) : Below m P (.app f a) (.app g b) := by
  refine ⟨.app function.lower argument.lower pointed, .app function.upper argument.upper pointed,
    (absurd · pointed), fun rest accepts halts => ?_⟩
  have := argument.context wellTyped ⟨f, .hole 0 :: rest⟩
  simp only [State.fill, List.map, function.lower.fill_eq, accepts.fill_eq] at this
  have accepts := accepts.cons argument.upper
  exact halts_app.2 (function.halts _ accepts (this ⟨_, function.lower, accepts⟩ (halts_app.1 halts)))

theorem Below.programs (lower : Program a) (upper : Program b) (h : a.Converges m → b.Converges m) :
    Below m .o a b :=
  ⟨lower, upper, nofun, by rintro _ ⟨⟩; exact h⟩

/-- Functions are compared argument by argument. -/
theorem Below.ext (lower : Typed [] f (.arrow A P)) (upper : Typed [] g (.arrow A P))
    (h : ∀ a, Typed [] a A → Below m P (.app f a) (.app g a)) : Below m (.arrow A P) f g := by
  refine ⟨lower, upper, nofun, ?_⟩
  rintro _ (_ | ⟨typed, accepts⟩) halts
  exact halts_app.1 ((h _ typed).halts _ accepts (halts_app.2 halts))

theorem Below.refines (wellTyped : WellTyped) (below : Below m T a b) (fragment) :
    a.Refines fragment m b :=
  fun C _ _ typed => below.context wellTyped ⟨C, []⟩ ⟨_, typed, .nil⟩

section Stability

variable {θ₁ θ₂ : Nat → Term} (wellTyped : WellTyped)
  (programs : ∀ k, Program (θ k) ∧ Program (θ₁ k) ∧ Program (θ₂ k)) (covered : ∀ k, θ₁ k = θ k ∨ θ₂ k = θ k)

include wellTyped programs covered

/-- Either the state is one of the two that it is compared with, or all three take the same steps. -/
private theorem lockstep (typed : (C.fill θ).Typed) : C.fill θ₁ = C.fill θ ∨ C.fill θ₂ = C.fill θ ∨
    (∀ k, C.head ≠ .hole k) ∧ ∀ n, (C.fill θ).next n = (C.next n).fill θ ∧
      (C.fill θ₁).next n = (C.next n).fill θ₁ ∧ (C.fill θ₂).next n = (C.next n).fill θ₂ := by
  by_cases waits : ∃ k, C.head = .hole k
  · obtain ⟨_, rest⟩ := C
    obtain ⟨k, rfl⟩ := waits
    have ⟨_, head, accepts⟩ := typed
    cases Typed.unique (programs k).1 head
    cases rest
    · exact (covered k).imp (congrArg (State.mk · [])) fun h => .inl (congrArg (State.mk · []) h)
    · cases accepts
  · have runs k h := waits ⟨k, h⟩
    exact .inr (.inr ⟨runs, fun n =>
      ⟨State.next_fill wellTyped (fun k => ⟨_, (programs k).1, nofun⟩) runs n,
        State.next_fill wellTyped (fun k => ⟨_, (programs k).2.1, nofun⟩) runs n,
        State.next_fill wellTyped (fun k => ⟨_, (programs k).2.2, nofun⟩) runs n⟩⟩)

/-- A run reaches at most one hole of type `o`. -/
theorem may_stable (typed : (C.fill θ).Typed) (halts : Halts .may (C.fill θ)) :
    Halts .may (C.fill θ₁) ∨ Halts .may (C.fill θ₂) := by
  refine halts.induction (P := fun s => ∀ C : State, s = C.fill θ → s.Typed →
    Halts .may (C.fill θ₁) ∨ Halts .may (C.fill θ₂)) ?_ C rfl typed
  rintro _ halts ih C rfl typed
  rcases lockstep wellTyped programs covered typed with same | same | ⟨runs, steps⟩
  · exact .inl (same ▸ halts)
  · exact .inr (same ▸ halts)
  rcases ih with done | ⟨n, ih⟩
  · cases State.done_of_fill runs done; exact .inl .err
  · have ⟨step, step₁, step₂⟩ := steps n
    exact (ih _ step (typed.next wellTyped n)).imp (fun h => .may n (step₁ ▸ h)) fun h => .may n (step₂ ▸ h)

theorem must_stable (typed : (C.fill θ).Typed) (first : Halts .must (C.fill θ₁))
    (second : Halts .must (C.fill θ₂)) : Halts .must (C.fill θ) := by
  refine first.induction (P := fun s => ∀ C : State, s = C.fill θ₁ → (C.fill θ).Typed →
    Halts .must (C.fill θ₂) → Halts .must (C.fill θ)) ?_ C rfl typed second
  rintro _ first ih C rfl typed second
  rcases lockstep wellTyped programs covered typed with same | same | ⟨runs, steps⟩
  · exact same ▸ first
  · exact same ▸ second
  rcases ih with done | ih
  · cases State.done_of_fill runs done; exact .err
  · refine .must fun n => ?_
    have ⟨step, step₁, step₂⟩ := steps n
    exact step ▸ ih n _ step₁ (step ▸ typed.next wellTyped n) (step₂ ▸ halts_iff.1 second n)

end Stability

/-- The stability law. It holds whatever programs stand in for the arguments that are left out. -/
theorem stability (wellTyped : WellTyped) {e p q u v : Term} (typed : Program (.app (.app e p) q))
    (hp : Program p) (hq : Program q) (hu : Program u) (hv : Program v) :
    let call (m x y) := (Term.app (.app e x) y).Converges m
    (call .may p q → call .may p u ∨ call .may v q) ∧
      (call .must p u → call .must v q → call .must p q) := by
  let pair (x y : Term) : Nat → Term := Term.extend x fun _ => y
  let C : State := ⟨.app (.app e (.hole 0)) (.hole 1), []⟩
  have filled (x y) : C.fill (pair x y) = ⟨.app (.app e x) y, []⟩ := by
    let .app (.app head _ _) _ _ := typed
    simp only [C, State.fill, Term.fill, head.fill_eq]; rfl
  have programs : ∀ k, Program (pair p q k) ∧ Program (pair p u k) ∧ Program (pair v q k)
    | 0 => ⟨hp, hp, hv⟩ | _ + 1 => ⟨hq, hu, hq⟩
  have covered : ∀ k, pair p u k = pair p q k ∨ pair v q k = pair p q k
    | 0 => .inl rfl | _ + 1 => .inr rfl
  have typed : (C.fill (pair p q)).Typed := filled p q ▸ ⟨_, typed, .nil⟩
  simp only [Term.Converges, ← filled]
  exact ⟨may_stable wellTyped programs covered typed, must_stable wellTyped programs covered typed⟩

end Certify
