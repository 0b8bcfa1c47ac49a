import Certify.Language

/-! # Substitution, and the preservation of types -/

namespace Certify

namespace Term

/-- Puts closed terms for all the variables that are free under `depth` binders. -/
def bind (values : Nat → Term) (depth : Nat) : Term → Term
  | var index => if index < depth then var index else values (index - depth)
  | lam A body => lam A (bind values (depth + 1) body)
  | app f a => app (bind values depth f) (bind values depth a)
  | suc t => suc (bind values depth t)
  | t => t

/-- No variable is free. -/
def IsClosed (t : Term) : Prop := ∀ values depth, t.bind values depth = t

/-- `values` under one more binder, which stands for `first`. -/
def extend (first : Term) (values : Nat → Term) : Nat → Term
  | 0 => first
  | index + 1 => values index

theorem subst_eq_bind (a t : Term) (depth) : t.subst a depth = t.bind (fun _ => a) depth := by
  induction t generalizing depth <;> simp only [subst, bind, *]

theorem subst_bind {ρ : Nat → Term} (closed : ∀ i, (ρ i).IsClosed) (a t : Term) (depth) :
    (t.bind ρ (depth + 1)).subst a depth = t.bind (extend a ρ) depth := by
  induction t generalizing depth with
  | var i =>
    simp only [bind]
    rcases Nat.lt_trichotomy i depth with h | rfl | h
    · simp [h, Nat.lt_succ_of_lt h, subst]
    · simp [subst, extend]
    · rw [if_neg (by omega), if_neg (by omega), subst_eq_bind, closed,
        show i - depth = i - (depth + 1) + 1 by omega, extend]
  | _ => simp only [subst, bind, *]

theorem isClosed_bind {ρ : Nat → Term} (closed : ∀ i, (ρ i).IsClosed) (t : Term) :
    (t.bind ρ 0).IsClosed := by
  suffices ∀ σ d e, d ≤ e → (t.bind ρ d).bind σ e = t.bind ρ d from
    fun σ e => this σ 0 e (Nat.zero_le e)
  intro σ d e le
  induction t generalizing d e with
  | var i =>
    simp only [bind]
    split
    · exact if_pos (by omega)
    · exact closed _ _ _
  | lam _ _ ih => simp only [bind, ih _ _ (Nat.succ_le_succ le)]
  | app _ _ f a => simp only [bind, f _ _ le, a _ _ le]
  | suc _ ih => simp only [bind, ih _ _ le]
  | _ => rfl

theorem fill_subst {θ : Nat → Term} (closed : ∀ i, (θ i).IsClosed) (a t : Term) (depth) :
    (t.subst a depth).fill θ = (t.fill θ).subst (a.fill θ) depth := by
  induction t generalizing depth with
  | var i => simp only [subst, fill]; split <;> rfl
  | hole i => exact ((subst_eq_bind ..).trans (closed i _ _)).symm
  | _ => simp only [subst, fill, *]

theorem fill_hole (t : Term) : t.fill hole = t := by
  induction t <;> simp only [fill, *]

end Term

variable [Definitions] {Γ : List Ty} {t a : Term} {A T : Ty}

namespace Typed

theorem append (typed : Typed Γ t T) (Δ) : Typed (Γ ++ Δ) t T := by
  induction typed with
  | var h => exact var (by rw [List.getElem?_append_left (List.getElem?_eq_some_iff.1 h).1, h])
  | app _ _ pointed f a => exact app f a pointed
  | _ => constructor <;> assumption

theorem weaken (typed : Typed [] t T) : Typed Γ t T := typed.append Γ

theorem unique (first : Typed Γ t A) (second : Typed Γ t T) : A = T := by
  induction first generalizing T with
  | var h => cases second with | var h' => exact Option.some.inj (h.symm.trans h')
  | defn h => cases second with | defn h' => cases h.symm.trans h'; rfl
  | lam _ _ ih => cases second with | lam h => rw [ih h]
  | app _ _ _ ih => cases second with | app h => exact (Ty.arrow.inj (ih h)).2
  | _ => cases second; rfl

theorem bind_eq (typed : Typed Γ t T) (ρ) {depth} (le : Γ.length ≤ depth) : t.bind ρ depth = t := by
  induction typed generalizing depth with
  | var h => exact if_pos (Nat.lt_of_lt_of_le (List.getElem?_eq_some_iff.1 h).1 le)
  | lam _ _ ih => rw [Term.bind, ih (Nat.succ_le_succ le)]
  | app _ _ _ f a => rw [Term.bind, f le, a le]
  | suc _ ih => rw [Term.bind, ih le]
  | _ => rfl

theorem isClosed (typed : Typed [] t T) : t.IsClosed := fun ρ _ => typed.bind_eq ρ (Nat.zero_le _)

theorem subst_eq (typed : Typed [] t T) (value depth) : t.subst value depth = t :=
  (Term.subst_eq_bind ..).trans (typed.isClosed ..)

theorem fill_eq (typed : Typed Γ t T) (θ) : t.fill θ = t := by
  induction typed <;> simp only [Term.fill, *]

theorem value_eq (typed : Typed Γ t T) (pointed : T ≠ .N) : t.value = 0 := by
  cases typed <;> first | rfl | exact absurd rfl pointed

theorem subst (typed : Typed (Γ ++ [A]) t T) (value : Typed [] a A) :
    Typed Γ (t.subst a Γ.length) T := by
  generalize same : Γ ++ [A] = Δ at typed
  induction typed generalizing Γ with
  | @var _ i _ h =>
    subst same
    rw [List.getElem?_append] at h
    rw [Term.subst]
    split at h
    · rw [if_pos ‹_›]; exact var h
    · rw [if_neg ‹_›]; cases List.mem_singleton.1 (List.mem_of_getElem? h); exact value.weaken
  | lam _ pointed ih => exact lam (ih (Γ := _ :: Γ) (by rw [← same]; rfl)) pointed
  | app _ _ pointed f a => exact app (f same) (a same) pointed
  | suc _ ih => exact suc (ih same)
  | _ => constructor <;> assumption

end Typed

/-- The arguments take a term of this type to a program. -/
inductive Accepts : Ty → List Term → Prop
  | nil : Accepts .o []
  | cons {A P a rest} : Typed [] a A → Accepts P rest → Accepts (.arrow A P) (a :: rest)

theorem Accepts.pointed {arguments} (accepts : Accepts T arguments) : T ≠ .N := by
  cases accepts <;> nofun

def State.Typed (state : State) : Prop :=
  ∃ T, Certify.Typed [] state.head T ∧ Accepts T state.arguments

theorem WellTyped.body (wellTyped : WellTyped) (index) : ∃ T, Typed [] (Definitions.body index) T := by
  unfold Definitions.body
  split
  · exact ⟨_, wellTyped _ (List.mem_of_getElem? ‹_›)⟩
  · exact ⟨_, .div⟩

/-- Evaluation preserves types. -/
theorem State.Typed.next (wellTyped : WellTyped) {state : State} (typed : state.Typed) (choice) :
    (state.next choice).Typed := by
  obtain ⟨head, arguments⟩ := state
  have ⟨T, head, accepts⟩ := typed
  dsimp only at head accepts
  cases head with
  | var | num | suc | err | div => exact typed
  | app f a => exact ⟨_, f, .cons a accepts⟩
  | lam body => let .cons a rest := accepts; exact ⟨_, body.subst (Γ := []) a, rest⟩
  | defn h =>
    refine ⟨_, ?_, accepts⟩
    simp only [State.next, Definitions.body, h]
    exact wellTyped _ (List.mem_of_getElem? h)
  | fix pointed =>
    exact ⟨_, .lam (.app (.var rfl) (.app (.fix pointed) (.var rfl) pointed) pointed) pointed, accepts⟩
  | eq =>
    obtain _ | ⟨_, _ | ⟨_, _ | ⟨a, _ | ⟨b, rest⟩⟩⟩⟩ := accepts
    exact ⟨_, by dsimp only [State.next]; split <;> assumption, rest⟩
  | plus =>
    obtain _ | ⟨a, _ | ⟨b, rest⟩⟩ := accepts
    exact ⟨_, by dsimp only [State.next]; split <;> assumption, rest⟩
  | choose => obtain _ | ⟨k, rest⟩ := accepts; exact ⟨_, k, .cons .num rest⟩

end Certify
