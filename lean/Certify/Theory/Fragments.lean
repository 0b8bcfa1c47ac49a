import Certify.Theory.Contexts

/-!
# The context lemma within a fragment

A run that starts without `choose` never meets it, so a hole is only ever given arguments of the fragment.
-/

namespace Certify

variable [Definitions] {fragment : Fragment} {m : Testing} {A P T : Ty} {a b f g t : Term}

namespace Fragment

theorem has_full (t : Term) : full.Has t := nofun

theorem has_bounded : bounded.Has t ↔ ¬ t.Chooses := ⟨fun h => h rfl, fun h _ => h⟩

theorem has_app : fragment.Has (.app f a) ↔ fragment.Has f ∧ fragment.Has a :=
  ⟨fun h => ⟨fun e c => h e (.function c), fun e c => h e (.argument c)⟩,
    fun h e => fun | .function c => h.1 e c | .argument c => h.2 e c⟩

theorem has_lam : fragment.Has (.lam A t) ↔ fragment.Has t :=
  ⟨fun h e c => h e (.lam c), fun h e => fun | .lam c => h e c⟩

theorem Has.subst (body : fragment.Has t) (value : fragment.Has a) (depth) : fragment.Has (t.subst a depth) := by
  induction t generalizing depth with
  | var => rw [Term.subst]; split <;> assumption
  | lam _ _ ih => exact has_lam.2 (ih (has_lam.1 body) _)
  | app _ _ f a => exact has_app.2 ((has_app.1 body).imp (f · _) (a · _))
  | suc => exact nofun
  | _ => exact body

theorem Has.fill {θ : Nat → Term} (context : fragment.Has t) (values : ∀ k, fragment.Has (θ k)) :
    fragment.Has (t.fill θ) := by
  induction t with
  | hole k => exact values k
  | lam _ _ ih => exact has_lam.2 (ih (has_lam.1 context))
  | app _ _ f a => exact has_app.2 ((has_app.1 context).imp f a)
  | suc => exact nofun
  | _ => exact context

def HasAll (fragment : Fragment) (terms : List Term) : Prop := ∀ t ∈ terms, fragment.Has t

theorem hasAll_cons {rest} : fragment.HasAll (a :: rest) ↔ fragment.Has a ∧ fragment.HasAll rest :=
  List.forall_mem_cons

def HasState (fragment : Fragment) (state : State) : Prop :=
  fragment.Has state.head ∧ fragment.HasAll state.arguments

/-- Evaluation stays in the fragment. -/
theorem HasState.next {state : State} (within : fragment.HasState state) (choice) :
    fragment.HasState (state.next choice) := by
  have stuck := within
  unfold State.next
  split <;> simp only [HasState, hasAll_cons, has_app, has_lam] at within
  · exact ⟨within.1.1, hasAll_cons.2 ⟨within.1.2, within.2⟩⟩
  · exact ⟨within.1.subst within.2.1 0, within.2.2⟩
  · exact ⟨fun e c => within.1 e (.defn c), within.2⟩
  · exact ⟨has_lam.2 (has_app.2 ⟨nofun, has_app.2 ⟨nofun, nofun⟩⟩), within.2⟩
  · have ⟨_, _, _, a, b, rest⟩ := within; exact ⟨by dsimp only; split <;> assumption, rest⟩
  · have ⟨_, a, b, rest⟩ := within; exact ⟨by dsimp only; split <;> assumption, rest⟩
  · exact ⟨within.2.1, hasAll_cons.2 ⟨nofun, within.2.2⟩⟩
  · exact stuck

end Fragment

/-- Neither `choose` nor a definition occurs in the term. -/
def Term.isPlain : Term → Bool
  | .choose | .defn _ => false
  | .lam _ t => t.isPlain
  | .app f a => f.isPlain && a.isPlain
  | _ => true

theorem Fragment.has_plain {t : Term} (plain : t.isPlain = true) : fragment.Has t := by
  intro _ chooses
  induction chooses <;> simp_all [Term.isPlain]

/-- `a` and `b` are closed terms of the fragment, and `b` converges on all its arguments that `a` does. -/
structure BelowIn (fragment : Fragment) (m : Testing) (T : Ty) (a b : Term) : Prop where
  lower : Typed [] a T
  upper : Typed [] b T
  pointed : T ≠ .N
  within : fragment.Has a ∧ fragment.Has b
  halts : ∀ rest, Accepts T rest → fragment.HasAll rest → Halts m ⟨a, rest⟩ → Halts m ⟨b, rest⟩

namespace BelowIn

theorem context (wellTyped : WellTyped) (below : BelowIn fragment m T a b) (C : State)
    (typed : (C.fill fun _ => b).Typed) (within : fragment.HasState (C.fill fun _ => b))
    (halts : Halts m (C.fill fun _ => a)) : Halts m (C.fill fun _ => b) :=
  context_lemma wellTyped below.lower below.upper below.pointed fragment.HasState (·.next)
    (fun within => ⟨below.within.1, within.2⟩) (fun accepts within => below.halts _ accepts within.2) C typed within halts

/-- The context lemma: what holds at all arguments of the fragment holds in all its contexts. -/
theorem refines (wellTyped : WellTyped) (below : BelowIn fragment m T a b) : a.Refines fragment m b :=
  fun C within _ typed =>
    below.context wellTyped ⟨C, []⟩ ⟨_, typed, .nil⟩ ⟨within.fill fun _ => below.within.2, nofun⟩

theorem programs (lower : Program a) (upper : Program b) (within : fragment.Has a ∧ fragment.Has b)
    (h : a.Converges m → b.Converges m) : BelowIn fragment m .o a b :=
  ⟨lower, upper, nofun, within, by rintro _ ⟨⟩ _; exact h⟩

/-- Functions are compared argument by argument. -/
theorem ext (lower : Typed [] f (.arrow A P)) (upper : Typed [] g (.arrow A P))
    (within : fragment.Has f ∧ fragment.Has g)
    (h : ∀ a, Typed [] a A → fragment.Has a → BelowIn fragment m P (.app f a) (.app g a)) :
    BelowIn fragment m (.arrow A P) f g := by
  refine ⟨lower, upper, nofun, within, ?_⟩
  rintro _ (_ | ⟨typed, accepts⟩) all halts
  have ⟨first, rest⟩ := Fragment.hasAll_cons.1 all
  exact halts_app.1 ((h _ typed first).halts _ accepts rest (halts_app.2 halts))

end BelowIn

/-- What holds in all contexts holds in those of a fragment. -/
theorem Term.Refines.restrict (refines : a.Refines .full m b) (fragment) : a.Refines fragment m b :=
  fun C _ => refines C nofun

end Certify
