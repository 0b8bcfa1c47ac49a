import Certify.Biorder.Semantics
import Certify.Theory.Runs

/-!
# Computational adequacy

A run that halts gives a denotation that passes, by induction on the run. The converse is by Plotkin's relation.
-/

namespace Certify

open Orders

theorem Testing.passes_exists {m : Testing} {P : Nat → Prop} : m.Passes (∃ n, P n) ↔ m.Over fun n => m.Passes (P n) := by
  cases m
  · rfl
  · exact not_exists

theorem Testing.passes_or {m : Testing} {P Q : Prop} :
    m.Passes (P ∨ Q) ↔ m.Over fun n => m.Passes (if n = 0 then P else Q) :=
  (iff_of_eq (congrArg _ (propext ⟨fun | .inl h => ⟨0, h⟩ | .inr h => ⟨1, h⟩,
    fun | ⟨0, h⟩ => .inl h | ⟨_ + 1, h⟩ => .inr h⟩))).trans (passes_exists (P := fun n => if n = 0 then P else Q))

variable [Definitions] {m : Testing} {T : Ty} {s t : Term}

/-- The element passes at the denotations of the arguments. -/
def Ty.PassesOn (m : Testing) : (T : Ty) → T.biorder → List Term → Prop
  | .o, x, _ => m.Passes x
  | .arrow A B, f, a :: rest => B.PassesOn m (f.val (a.denotation m A)) rest
  | _, _, _ => False

theorem Accepts.isPointed {rest} (accepts : Accepts T rest) : T.Pointed := by
  induction accepts with
  | nil => trivial
  | cons _ _ ih => exact ih

theorem Halts.passes (wellTyped : WellTyped) {state : State} (halts : Halts m state) : ∀ T, Typed [] state.head T →
    Accepts T state.arguments → T.PassesOn m (state.head.denotation m T) state.arguments := by
  refine halts.induction (P := fun state => ∀ T, Typed [] state.head T → Accepts T state.arguments →
    T.PassesOn m (state.head.denotation m T) state.arguments) ?_
  rintro ⟨head, arguments⟩ - ih T typed accepts
  dsimp only at typed accepts ⊢
  have error : Ty.o.PassesOn m (Term.err.denotation m .o) [] := by
    simp only [Term.denotation, Term.meaning, Ty.value_self, Ty.PassesOn]; cases m <;> simp [Testing.Passes]
  rcases ih with ⟨⟨⟩⟩ | ih
  · cases typed; exact error
  cases typed with
  | var h => cases h
  | num | suc => cases accepts
  | err | div => exact Testing.over_const.1 (ih.imp fun _ ih => ih _ (by constructor) accepts)
  | app f a =>
    rw [denotation_app a]
    exact Testing.over_const.1 (ih.imp fun _ ih => ih _ f (.cons a accepts))
  | lam body =>
    obtain _ | ⟨a, rest⟩ := accepts
    rw [Ty.PassesOn, denotation_beta body a]
    exact Testing.over_const.1 (ih.imp fun _ ih => ih _ (body.subst (Γ := []) a) rest)
  | defn h =>
    rw [denotation_defn accepts.isPointed]
    refine Testing.over_const.1 (ih.imp fun _ ih => ih _ ?_ accepts)
    simp only [State.next, Definitions.body, h]
    exact wellTyped _ (List.mem_of_getElem? h)
  | @fix _ P pointed =>
    have variable' : Typed [.arrow P P] (.var 0) (.arrow P P) := .var rfl
    have inner := Typed.app (.fix pointed) variable' pointed
    have body := Typed.app variable' inner pointed
    have unfolded : Ty.PassesOn m _ ((Term.lam (.arrow P P) (.app (.var 0) (.app (.fix P) (.var 0)))).denotation m
      (.arrow (.arrow P P) P)) arguments := Testing.over_const.1 (ih.imp fun _ ih => ih _ (.lam body pointed) accepts)
    refine Eq.subst (motive := (Ty.PassesOn m _ · arguments)) (Subtype.ext (funext fun f => ?_)) unfolded
    refine (Term.meaning_lam body f).trans ?_
    rw [Term.meaning_app inner, Term.meaning_app variable']
    simp only [Term.denotation, Term.meaning, Environment.push, Ty.value_self]
    exact ((m.fix_spec (P := P) accepts.isPointed).1 f).symm
  | eq =>
    obtain _ | ⟨i, _ | ⟨j, _ | ⟨a, _ | ⟨b, _ | _⟩⟩⟩⟩ := accepts
    refine (congrArg m.Passes (Term.meaning_eq ..)).mpr ?_
    rw [denotation_numeral i, denotation_numeral j]
    dsimp only [State.next] at ih
    have := Testing.over_const.1 ih .o (by split <;> assumption) .nil
    split at this
    · rwa [if_pos ‹_›]
    · rwa [if_neg ‹_›]
  | plus =>
    obtain _ | ⟨a, _ | ⟨b, _ | _⟩⟩ := accepts
    refine (congrArg m.Passes (Term.meaning_plus ..)).mpr (Testing.passes_or.2 (ih.imp fun n ih => ?_))
    cases n
    · exact ih _ a .nil
    · exact ih _ b .nil
  | choose =>
    obtain _ | ⟨k, _ | _⟩ := accepts
    refine (congrArg m.Passes (Term.meaning_choose ..)).mpr (Testing.passes_exists.2 (ih.imp fun n ih => ?_))
    have := ih _ k (.cons .num .nil)
    simp only [State.next, Ty.PassesOn, denotation_numeral .num] at this
    exact this

/-- Plotkin's relation `◁`. -/
def Ty.Approximates (m : Testing) : (T : Ty) → T.biorder → Term → Prop
  | .o, x, t => m.Passes x → t.Converges m
  | .N, n, t => n = t.value
  | .arrow A P, f, t => P.Pointed → ∀ x a, a.IsClosed → A.Approximates m x a → P.Approximates m (f.val x) (.app t a)

namespace Ty

/-- No term of a type like `o → N` can be applied. -/
theorem approximates_unpointed {x} (numeric : T ≠ .N) (unpointed : ¬ T.Pointed) : T.Approximates m x t := by
  cases T with
  | o => exact absurd trivial unpointed
  | N => exact absurd rfl numeric
  | arrow => exact (absurd · unpointed)

theorem Approximates.convert {x} (h : T.Approximates m x s) (pointed : T.Pointed) (same : Convertible t s) :
    T.Approximates m x t := by
  induction T generalizing s t with
  | o => exact fun passes => (same m []).2 (h passes)
  | N => exact pointed.elim
  | arrow _ _ _ ih => exact fun pointed x a closed k => ih (h pointed x a closed k) pointed (same.app a)

theorem approximates_limit {I : Type} {x : I → T.biorder} {y} (pointed : T.Pointed)
    (limit : ∀ a, m.Passes (T.run y a) → ∃ i, m.Passes (T.run (x i) a)) (h : ∀ i, T.Approximates m (x i) t) :
    T.Approximates m y t := by
  induction T generalizing t with
  | o => exact fun passes => (limit () passes).elim h
  | N => exact pointed.elim
  | arrow _ _ _ ih =>
    exact fun pointed z a closed k => ih (x := fun i => (x i).val z) pointed (fun b => limit (z, b))
      fun i => h i pointed z a closed k

end Ty

theorem Testing.fix_approximates (m : Testing) (P : Ty) : Ty.Approximates m _ (m.fix P) (.fix P) := by
  by_cases pointed : P.Pointed
  case neg => exact (absurd · pointed)
  have ⟨_, step, unfolds, iterate⟩ := m.fix_spec pointed
  generalize m.fix P = Y at iterate
  induction iterate with
  | next _ ih =>
    intro _ f t closed h
    rw [unfolds]
    have closed' : (Term.app (.fix P) t).IsClosed := fun ρ d => congrArg (Term.app _) (closed ρ d)
    refine (h pointed _ _ closed' (ih pointed f t closed h)).convert pointed fun _ _ => ?_
    exact halts_app.trans ((halts_step fun _ => rfl).trans (halts_step fun _ => rfl))
  | @limit S _ directed sup _ ih =>
    refine Ty.approximates_limit (I := Subtype S) (x := (·.1)) pointed (fun a passes => ?_) fun x => ih _ x.2
    exact (Ty.supremum_passes m (T := .arrow (.arrow P P) P) pointed directed sup a passes).elim fun x h => ⟨⟨x, h.1⟩, h.2⟩

theorem Typed.approximates {Γ} (typed : Typed Γ t T) {δ : Globals}
    (globals : ∀ (i : Nat) (d : Definition) (h : d.type.Pointed),
      Definitions.list[i]? = some d → d.type.Approximates m (δ (i, ⟨_, h⟩)) (.defn i))
    {ρ : Environment} {θ : Nat → Term} (closed : ∀ i, (θ i).IsClosed)
    (related : ∀ (i : Nat) (A : Ty), Γ[i]? = some A → A.Approximates m (ρ i A) (θ i)) :
    T.Approximates m (t.meaning m δ Γ ρ T) (t.bind θ 0) := by
  induction typed generalizing ρ θ with
  | var h => exact related _ _ h
  | @defn _ i d h numeric =>
    by_cases pointed : d.type.Pointed
    · simp only [Term.meaning, dif_pos pointed]; exact globals i d pointed h
    · exact Ty.approximates_unpointed numeric pointed
  | lam body _ ih =>
    intro pointed x a closedA h
    rw [Term.meaning_lam body]
    refine Ty.Approximates.convert ?_ pointed .beta
    rw [Term.subst_bind closed]
    exact ih (fun | 0 => closedA | i + 1 => closed i) fun
      | 0, _, same => by cases same; rwa [Environment.push, Ty.value_self]
      | i + 1, _, same => related i _ same
  | @app _ _ P _ _ _ a numeric ihf iha =>
    by_cases pointed : P.Pointed
    · rw [Term.meaning_app a]; exact ihf closed related pointed _ _ (Term.isClosed_bind closed _) (iha closed related)
    · exact Ty.approximates_unpointed numeric pointed
  | num => exact Ty.value_self ..
  | suc _ ih => exact (Ty.value_self ..).trans (congrArg Nat.succ (ih closed related))
  | eq =>
    rintro - _ i - rfl - _ j - rfl - x a - hx - y b - hy passes
    refine (Convertible.eq m []).2 ?_
    have passes := (congrArg m.Passes (Term.meaning_eq ..)).mp passes
    split
    · exact hx (by rwa [if_pos ‹_›] at passes)
    · exact hy (by rwa [if_neg ‹_›] at passes)
  | choose =>
    intro _ k t _ h passes
    have passes := Testing.passes_exists.1 ((congrArg m.Passes (Term.meaning_choose k)).mp passes)
    exact halts_app.2 (halts_iff.2 (passes.imp fun n passes =>
      halts_app.1 (h trivial n (.num n) (fun _ _ => rfl) rfl passes)))
  | plus =>
    intro _ x a _ hx _ y b _ hy passes
    exact converges_plus.2 ((Testing.passes_or.1 ((congrArg m.Passes (Term.meaning_plus x y)).mp passes)).imp
      fun | 0 => hx | _ + 1 => hy)
  | err => exact fun _ => .err
  | div => simp only [Term.meaning, Ty.value_self, Ty.Approximates]; cases m <;> simp [Testing.Passes]
  | fix => simp only [Term.meaning, Ty.value_self]; exact m.fix_approximates _

theorem Typed.approximates_closed (typed : Typed [] t T) {δ : Globals}
    (globals : ∀ (i : Nat) (d : Definition) (h : d.type.Pointed),
      Definitions.list[i]? = some d → d.type.Approximates m (δ (i, ⟨_, h⟩)) (.defn i)) :
    T.Approximates m (t.meaning m δ [] Environment.empty T) t := by
  have := typed.approximates globals (ρ := Environment.empty) (θ := fun _ => .div) (fun _ _ _ => rfl) nofun
  rwa [typed.isClosed] at this

theorem Globals.least_approximates (wellTyped : WellTyped) (m : Testing) (i : Nat) (d : Definition)
    (pointed : d.type.Pointed) (listed : Definitions.list[i]? = some d) : d.type.Approximates m (least m (i, ⟨_, pointed⟩)) (.defn i) := by
  have iterate := (least_spec m).2
  generalize least m = δ at iterate
  induction iterate generalizing i d with
  | next _ ih =>
    have typed : Typed [] (Definitions.body i) d.type := by
      simp only [Definitions.body, listed]; exact wellTyped _ (List.mem_of_getElem? listed)
    exact (typed.approximates_closed ih).convert pointed fun _ _ => halts_step fun _ => rfl
  | @limit S _ directed sup _ ih =>
    have ⟨_, sup', pointwise⟩ := exists_supremum m directed
    cases (m.isPartialOrder isBiorder).antisymm (sup'.2 _ sup.1) (sup.2 _ sup'.1)
    exact Ty.approximates_limit (I := Subtype S) (x := (·.1 (i, ⟨_, pointed⟩))) pointed
      (fun a passes => (pointwise (i, ⟨_, pointed⟩) a passes).elim fun x h => ⟨⟨x, h.1⟩, h.2⟩)
      fun x => ih _ x.2 i d pointed listed

/-- A program denotes `⊥ₛ` exactly when it fails. -/
theorem adequacy (wellTyped : WellTyped) {p : Term} (typed : Program p) : p.denotation m .o ↔ p.Fails m := by
  have : m.Passes (p.denotation m .o) ↔ p.Converges m :=
    ⟨typed.approximates_closed (Globals.least_approximates wellTyped m), fun h => h.passes wellTyped .o typed .nil⟩
  cases m
  · exact this
  · exact Classical.not_not.symm.trans (not_congr this)

end Certify
