import Certify.Theory.Refinement
import Certify.Theory.Similarity

/-! # Both testings as one: a state *hits* if it may converge, or if it need not -/

namespace Certify.Erasure

variable [Definitions] {m : Testing} {s s' : State} {A P T : Ty} {a b c f t : Term} {rest : List Term}

def Hits : Testing → State → Prop
  | .may, s => Halts .may s
  | .must, s => ¬ Halts .must s

theorem hits_iff : Hits m s ↔ ∃ n, Hits m (s.next n) := by
  cases m
  · exact halts_iff
  · exact (not_congr halts_iff).trans Classical.not_forall

theorem hits_step (step : ∀ n, s.next n = s') : Hits m s ↔ Hits m s' := by
  rw [hits_iff]; simp only [step, exists_const]

theorem hits_app : Hits m ⟨.app f a, rest⟩ ↔ Hits m ⟨f, a :: rest⟩ := hits_step fun _ => rfl

theorem hits_lam : Hits m ⟨.lam A t, a :: rest⟩ ↔ Hits m ⟨t.subst a 0, rest⟩ := hits_step fun _ => rfl

theorem hits_fix : Hits m ⟨.app (.fix P) f, rest⟩ ↔ Hits m ⟨.app f (.app (.fix P) f), rest⟩ :=
  hits_app.trans ((hits_step fun _ => rfl).trans hits_lam)

/-- `b` hits on all arguments that `a` does. -/
def Le : Testing → Ty → Term → Term → Prop
  | .may, T, a, b => Below .may T a b
  | .must, T, a, b => Below .must T b a

theorem Le.of (lower : Typed [] a T) (upper : Typed [] b T) (pointed : T ≠ .N)
    (hits : ∀ rest, Accepts T rest → Hits m ⟨a, rest⟩ → Hits m ⟨b, rest⟩) : Le m T a b := by
  cases m
  · exact ⟨lower, upper, (absurd · pointed), hits⟩
  · exact ⟨upper, lower, (absurd · pointed), fun rest accepts halts => Classical.byContradiction (hits rest accepts · halts)⟩

theorem Le.typed (le : Le m T a b) : Typed [] a T ∧ Typed [] b T := by
  cases m
  · exact ⟨le.lower, le.upper⟩
  · exact ⟨le.upper, le.lower⟩

theorem Le.hits (le : Le m T a b) (accepts : Accepts T rest) : Hits m ⟨a, rest⟩ → Hits m ⟨b, rest⟩ := by
  cases m
  · exact le.halts rest accepts
  · exact mt (le.halts rest accepts)

theorem Le.argument (wellTyped : WellTyped) (le : Le m A a b) (typed : Typed [] f (.arrow A P)) (pointed : P ≠ .N) :
    Le m P (.app f a) (.app f b) := by
  cases m <;> exact (Below.refl typed).app wellTyped le pointed

/-- How a numeral is written does not matter. -/
theorem Le.numeral (wellTyped : WellTyped) (typed : Typed [] f (.arrow .N P)) (numeral : Typed [] a .N) (pointed : P ≠ .N) :
    Le m P (.app f a) (.app f (.num a.value)) := by
  have below {a b} (first : Typed [] a .N) (second : Typed [] b .N) (same : a.value = b.value) :
      Below m P (.app f a) (.app f b) := by
    refine ⟨.app typed first pointed, .app typed second pointed, (absurd · pointed), fun rest accepts halts => ?_⟩
    have all : ∀ rest, SimilarAll (fun _ _ => False) rest rest := fun rest => by
      induction rest with | nil => exact .nil | cons _ _ ih => exact .cons (.refl _) ih
    have ⟨_, halts⟩ := halts.stage
    exact (halts.numerals wellTyped (t := ⟨.app f b, rest⟩) ⟨_, .app typed first pointed, accepts⟩
      ⟨.app (.refl _) (.numerals first second same), all rest⟩).halts
  cases m
  · exact below numeral .num rfl
  · exact below .num numeral rfl

/-- Puts terms for some of the definitions. -/
def redefine (u : Nat → Option Term) : Term → Term
  | .defn i => (u i).getD (.defn i)
  | .lam A body => .lam A (redefine u body)
  | .app f a => .app (redefine u f) (redefine u a)
  | .suc t => .suc (redefine u t)
  | t => t

omit [Definitions] in
theorem redefine_none (t : Term) : redefine (fun _ => none) t = t := by
  induction t <;> simp only [redefine, Option.getD, *]

theorem fill_redefine {Γ} (typed : Typed Γ t T) (u θ) :
    (redefine u t).fill θ = redefine (fun i => (u i).map (·.fill θ)) t := by
  induction typed with
  | @defn _ i => simp only [redefine]; cases u i <;> rfl
  | _ => simp only [redefine, Term.fill, *]

/-- Fixed-point induction, for several definitions at once. -/
theorem definitions_induction (wellTyped : WellTyped) {u : Nat → Option Term}
    (step : ∀ i t, u i = some t → ∃ T, Typed [] (.defn i) T ∧ Below m T (redefine u (Definitions.body i)) t)
    {i} (found : u i = some t) (typed : Typed [] (.defn i) T) : Below m T (.defn i) t := by
  have pointed {i T} (typed : Typed [] (.defn i) T) : T ≠ .N := by cases typed; assumption
  let lower (k : Nat) : Term := ((u k).map fun _ => .defn k).getD .div
  let upper (k : Nat) : Term := (u k).getD .div
  have both : Pointed lower ∧ Pointed upper := forall_and.1 fun k => by
    cases found : u k <;> simp only [lower, upper, found]
    · exact ⟨⟨_, .div, nofun⟩, _, .div, nofun⟩
    · have ⟨_, typed, below⟩ := step _ _ found
      exact ⟨⟨_, typed, pointed typed⟩, _, below.upper, pointed typed⟩
  have opened (k) : ∃ B : Term, B.fill lower = Definitions.body k ∧ B.fill upper = redefine u (Definitions.body k) := by
    have ⟨_, typed⟩ := wellTyped.body k
    refine ⟨redefine (fun j => (u j).map fun _ => .hole j) (Definitions.body k), ?_, ?_⟩ <;> rw [fill_redefine typed]
    · generalize Definitions.body k = t
      induction t with
      | defn j => cases found : u j <;> simp [redefine, Term.fill, lower, found]
      | _ => simp only [redefine, *]
    · congr 1; funext j
      cases found : u j <;> simp [Term.fill, upper, found]
  have main {s} (halts : Halts m s) : ∀ C : State, s = C.fill lower → (C.fill upper).Typed → Halts m (C.fill upper) := by
    refine halts.induction (P := fun s => ∀ C : State, s = C.fill lower → (C.fill upper).Typed → Halts m (C.fill upper)) ?_
    rintro _ halts ih C rfl typed
    by_cases waits : ∃ k, C.head = .hole k
    · obtain ⟨_, rest⟩ := C
      obtain ⟨k, rfl⟩ := waits
      have ⟨_, head, accepts⟩ := typed
      cases found : u k <;> simp only [State.fill, Term.fill] at head accepts halts ih ⊢
      · simp only [upper, found] at head
        cases head
        cases rest
        · simp only [lower, found] at halts; exact absurd halts not_converges_div
        · cases accepts
      rename_i t
      have ⟨_, _, below⟩ := step _ _ found
      have ⟨B, body, replaced⟩ := opened k
      rw [show upper k = t by simp [upper, found]] at head ⊢
      rw [show lower k = .defn k by simp [lower, found]] at ih
      cases below.upper.unique head
      refine below.halts _ accepts (replaced ▸ Testing.over_const.1 ((ih.resolve_left nofun).imp fun _ ih => ?_))
      exact ih ⟨B, rest⟩ (congrArg (State.mk · _) body.symm) ⟨_, replaced ▸ below.lower, accepts⟩
    have runs k h := waits ⟨k, h⟩
    rcases ih with done | ih
    · cases State.done_of_fill runs done; exact .err
    refine halts_iff.2 (ih.imp fun n ih => ?_)
    have typed := typed.next wellTyped n
    rw [State.next_fill wellTyped both.2 runs] at typed ⊢
    exact ih _ (State.next_fill wellTyped both.1 runs n) typed
  have ⟨_, named, below⟩ := step _ _ found
  cases named.unique typed
  refine ⟨typed, below.upper, (absurd · (pointed typed)), fun rest accepts halts => ?_⟩
  have := main halts ⟨.hole i, rest⟩
  simp only [State.fill, Term.fill, accepts.fill_eq, lower, upper, found] at this
  exact this rfl ⟨_, below.upper, accepts⟩

end Certify.Erasure
