import Certify.Events.Means

/-!
# Reduction with any element in one variable

A call reduces a program to `Y ā`. No term need denote the element in `Y`, so this does not follow from adequacy.
-/

noncomputable section

namespace Certify.Symbolic

/-- The choices on a path. The head steps between them need no record. -/
inductive Turn
  | left
  | right
  | pick (numeral : Term)

def isLiteral : Term → Bool
  | .num _ => true
  | .suc t => isLiteral t
  | _ => false

variable [Definitions]

def advance (H : List Ty) : State → List Turn → Option (State × List Turn)
  | ⟨.app f a, rest⟩, turns => some (⟨f, a :: rest⟩, turns)
  | ⟨.lam _ body, a :: rest⟩, turns => some (⟨body.subst a 0, rest⟩, turns)
  | ⟨.defn index, rest⟩, turns => some (⟨Definitions.body index, rest⟩, turns)
  | ⟨.fix P, f :: rest⟩, turns => some (⟨f, .app (.fix P) f :: rest⟩, turns)
  | ⟨.eq, [i, j, a, b]⟩, turns =>
    if isLiteral i && isLiteral j then some (⟨if i.value = j.value then a else b, []⟩, turns) else none
  | ⟨.plus, [a, _]⟩, .left :: turns => some (⟨a, []⟩, turns)
  | ⟨.plus, [_, b]⟩, .right :: turns => some (⟨b, []⟩, turns)
  | ⟨.choose, [k]⟩, .pick n :: turns => if hasType H .N n then some (⟨k, [n]⟩, turns) else none
  | _, _ => none

/-- The arguments of `Y`, the hole after the binders, at the end of the path. -/
def reach (H : List Ty) : (fuel : Nat) → State → List Turn → Option (List Term)
  | 0, _, _ => none
  | fuel + 1, state, turns =>
    match advance H state turns with
    | some (next, turns) => reach H fuel next turns
    | none => if state.head = .hole H.length then some state.arguments else none

abbrev Element : Type := (T : Ty) × T.biorder

def IsAtom : Term → Prop
  | .var _ | .lam .. | .app .. | .suc _ => False
  | _ => True

/-- What a term denotes, where the first hole after the values is `y`. -/
inductive Open (m : Testing) (values : List Term) (y : Element) : List Element → Term → Element → Prop
  | var {ρ i x} : ρ[i]? = some x → Open m values y ρ (.var i) x
  | lam {ρ A P body} {f : (Ty.arrow A P).biorder} : (∀ x, Open m values y (⟨A, x⟩ :: ρ) body ⟨P, f.val x⟩) →
      Open m values y ρ (.lam A body) ⟨.arrow A P, f⟩
  | app {ρ A P s t f x} : Open m values y ρ s ⟨.arrow A P, f⟩ → Open m values y ρ t ⟨A, x⟩ →
      Open m values y ρ (.app s t) ⟨P, f.val x⟩
  | suc {ρ t} {n : Nat} : Open m values y ρ t ⟨.N, n⟩ → Open m values y ρ (.suc t) ⟨.N, (n + 1 : Nat)⟩
  | atom {ρ t T} : IsAtom t → Typed [] (t.fill (valuation values)) T →
      Open m values y ρ t ⟨T, (t.fill (valuation values)).denotation m T⟩
  | unknown {ρ} : Open m values y ρ (.hole values.length) y

variable {m : Testing} {values : List Term} {H : List Ty} {y x z : Element} {ρ : List Element} {t a : Term} {T : Ty}

theorem unknown_untyped {Γ} : ¬ Typed Γ ((Term.hole values.length).fill (valuation values)) T := by
  simp only [Term.fill, valuation, List.getD_eq_getElem?_getD, List.getElem?_eq_none (Nat.le_refl _), Option.getD_none]
  nofun

namespace Open

theorem weaken (h : Open m values y ρ t x) (more) : Open m values y (ρ ++ more) t x := by
  induction h with
  | var found => exact var (by rw [List.getElem?_append_left (List.getElem?_eq_some_iff.1 found).1, found])
  | lam _ ih => exact lam ih
  | app _ _ f a => exact app f a
  | suc _ ih => exact suc ih
  | atom own typed => exact atom own typed
  | unknown => exact unknown

theorem subst (h : Open m values y (ρ ++ [z]) t x) (value : Open m values y [] a z) : Open m values y ρ (t.subst a ρ.length) x := by
  generalize same : ρ ++ [z] = whole at h
  induction h generalizing ρ with
  | @var _ i _ found =>
    subst same
    rw [List.getElem?_append] at found
    rw [Term.subst]
    split at found
    · rw [if_pos ‹_›]; exact var found
    · rw [if_neg ‹_›]; cases List.mem_singleton.1 (List.mem_of_getElem? found); exact value.weaken ρ
  | lam _ ih => exact lam fun x => ih x (ρ := _ :: ρ) (congrArg _ same)
  | app _ _ f a => exact app (f same) (a same)
  | suc _ ih => exact suc (ih same)
  | @atom _ t _ own typed => cases t <;> first | exact own.elim | exact atom own typed
  | unknown => exact unknown

theorem unique (h : Open m values y ρ t x) (k : Open m values y ρ t z) : x = z := by
  induction h generalizing z with
  | var found => cases k with | var other => exact Option.some.inj (found.symm.trans other) | atom own => exact own.elim
  | @lam _ A _ _ f _ ih =>
    cases k with
    | atom own => exact own.elim
    | @lam _ _ _ _ g other =>
      cases congrArg Sigma.fst (ih _ (other (A.the fun _ => True)))
      exact congrArg _ (Subtype.ext (funext fun x => eq_of_heq (Sigma.mk.inj (ih x (other x))).2))
  | app _ _ f a => cases k with | app s t => cases f s; cases a t; rfl | atom own => exact own.elim
  | suc _ ih => cases k with | suc other => cases ih other; rfl | atom own => exact own.elim
  | atom own typed =>
    cases k with
    | atom _ other => cases typed.unique other; rfl
    | unknown => exact (unknown_untyped typed).elim
    | _ => exact own.elim
  | unknown => cases k with | unknown => rfl | atom _ typed => exact (unknown_untyped typed).elim

theorem of_typed (typings : Typings values H) {Γ} {σ : Environment} (typed : Typed Γ (t.fill (valuation values)) T)
    (agree : ∀ (i : Nat) (A : Ty), Γ[i]? = some A → ρ[i]? = some ⟨A, σ i A⟩) :
    Open m values y ρ t ⟨T, (t.fill (valuation values)).meaning m (Globals.least m) Γ σ T⟩ := by
  have closed {t : Term} {T Γ ρ σ} (own : IsAtom t) (typed : Typed [] (t.fill (valuation values)) T) :
      Open m values y ρ t ⟨T, (t.fill (valuation values)).meaning m (Globals.least m) Γ σ T⟩ :=
    (typed.meaning_append Γ (ρ := Environment.empty) nofun) ▸ atom own typed
  induction t generalizing Γ σ ρ T with
  | var i => let .var found := typed; exact var (agree i _ found)
  | lam A body ih =>
    let .lam typed _ := typed
    refine lam fun x => ?_
    rw [Term.fill, Term.meaning_lam typed]
    exact ih typed fun | 0, _, rfl => by simp [Environment.push] | i + 1, _, found => agree i _ found
  | app f a ihf iha =>
    let .app function argument _ := typed
    rw [Term.fill, Term.meaning_app argument]
    exact app (ihf function agree) (iha argument agree)
  | suc t ih =>
    let .suc typed := typed
    simp only [Term.fill, Term.meaning, Ty.value_self]
    exact suc (ih typed agree)
  | hole i =>
    refine closed trivial ?_
    cases found : H[i]? with
    | none =>
      have : values[i]? = none := by simpa [typings.length] using found
      simp only [Term.fill, valuation, List.getD_eq_getElem?_getD, this, Option.getD_none] at typed
      cases typed
    | some A =>
      obtain ⟨t, found, own⟩ := typings.get found
      rw [Term.fill, extends_valuation values i t found] at typed ⊢
      exact own.weaken.unique typed ▸ own
  | _ => exact closed trivial (by cases typed; constructor <;> assumption)

theorem of_denotes (typings : Typings values H) {x} (h : Denotes m values T t x) : Open m values y [] t ⟨T, x⟩ :=
  h.closed.2 ▸ of_typed typings h.closed.1 nofun

theorem literal (h : Open m values y [] t x) (literal : isLiteral t) : x = ⟨.N, t.value⟩ := by
  refine h.unique ?_
  clear h
  induction t with
  | num n => simpa only [Term.fill, denotation_numeral .num] using atom (m := m) (values := values) (t := .num n) trivial .num
  | suc _ ih => exact suc (ih literal)
  | _ => cases literal

end Open

abbrev Stack (m : Testing) (values : List Term) (y : Element) := Tuple fun A t x => Open m values y [] t ⟨A, x⟩

/-- If the state fails, then `p`. -/
def Implies (m : Testing) (values : List Term) (y : Element) (state : State) (p : Prop) : Prop :=
  ∃ T x a, Open m values y [] state.head ⟨T, x⟩ ∧ Stack m values y T state.arguments a ∧ (T.run x a → p)

theorem Stack.pointed : ∀ {T ts a}, Stack m values y T ts a → T.Pointed
  | .o, [], _, _ => trivial
  | .arrow _ B, _ :: _, _, h => Stack.pointed (T := B) h.2

theorem Stack.unique : ∀ {T ts a b}, Stack m values y T ts a → Stack m values y T ts b → a = b
  | .o, [], _, _, _, _ => rfl
  | .arrow _ B, _ :: _, _, _, h, k => Prod.ext (eq_of_heq (Sigma.mk.inj (h.1.unique k.1)).2) (Stack.unique (T := B) h.2 k.2)

theorem Implies.advance (wellTyped : WellTyped) (typings : Typings values H) {state turns next rest p}
    (h : Implies m values y state p) (step : advance H state turns = some (next, rest)) : Implies m values y next p := by
  obtain ⟨T, x, a, head, stack, fails⟩ := h
  unfold Symbolic.advance at step
  split at step <;> try dsimp only at head stack
  next =>
    cases step
    obtain _ | _ | ⟨f, own⟩ | _ | ⟨⟨⟩⟩ := head
    exact ⟨.arrow _ _, _, (_, a), f, ⟨own, stack⟩, fails⟩
  next =>
    cases step
    obtain _ | ⟨body⟩ | _ | _ | ⟨⟨⟩⟩ := head
    exact ⟨_, _, a.2, (body a.1).subst (ρ := []) stack.1, stack.2, fails⟩
  next index _ =>
    cases step
    obtain _ | _ | _ | _ | ⟨_, typed⟩ := head
    have body : Typed [] (Definitions.body index) T := by
      let .defn found _ := typed
      simpa only [Definitions.body, found] using wellTyped _ (List.mem_of_getElem? found)
    refine ⟨T, _, a, .of_denotes typings fun θ _ => ?_, stack, fails⟩
    rw [body.fill_eq]
    exact ⟨body, (denotation_defn stack.pointed index).symm⟩
  next P _ _ =>
    cases step
    have own := head
    obtain _ | _ | _ | _ | ⟨_, ⟨⟩⟩ := head
    refine ⟨.arrow P P, _, (_, a.2), stack.1, ⟨.app own stack.1, stack.2⟩, fun h => fails ?_⟩
    simp only [Ty.run, Term.fill, Term.denotation, Term.meaning, Ty.value_self] at h ⊢
    rwa [(m.fix_spec (P := P) (Stack.pointed stack.2)).1]
  next =>
    obtain ⟨literal, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 step
    obtain _ | _ | _ | _ | ⟨_, ⟨⟩⟩ := head
    obtain ⟨i, j, yes, no, -⟩ := stack
    have fails := fun h => fails ((Term.meaning_eq a.1 a.2.1 a.2.2.1 a.2.2.2.1).mpr h)
    rw [eq_of_heq (Sigma.mk.inj (i.literal (Bool.and_eq_true_iff.1 literal).1)).2,
      eq_of_heq (Sigma.mk.inj (j.literal (Bool.and_eq_true_iff.1 literal).2)).2] at fails
    split
    · exact ⟨.o, _, (), yes, trivial, fun h => fails (by rwa [if_pos ‹_›])⟩
    · exact ⟨.o, _, (), no, trivial, fun h => fails (by rwa [if_neg ‹_›])⟩
  next =>
    cases step
    obtain _ | _ | _ | _ | ⟨_, ⟨⟩⟩ := head
    exact ⟨.o, _, (), stack.1, trivial, fun h => fails ((Term.meaning_plus ..).mpr (.inl h))⟩
  next =>
    cases step
    obtain _ | _ | _ | _ | ⟨_, ⟨⟩⟩ := head
    exact ⟨.o, _, (), stack.2.1, trivial, fun h => fails ((Term.meaning_plus ..).mpr (.inr h))⟩
  next =>
    obtain ⟨typed, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 step
    obtain _ | _ | _ | _ | ⟨_, ⟨⟩⟩ := head
    exact ⟨.arrow .N .o, _, (_, ()), stack.1, ⟨.of_denotes typings (hasType_sound typings typed), trivial⟩,
      fun h => fails ((Term.meaning_choose ..).mpr ⟨_, h⟩)⟩
  next => cases step

theorem Implies.reach (wellTyped : WellTyped) (typings : Typings values H) {A y b fuel state turns ts p}
    (h : Implies m values ⟨A, y⟩ state p) (reached : reach H fuel state turns = some ts)
    (arguments : Tuple (Denotes m values) A ts b) : A.run y b → p := by
  induction fuel generalizing state turns with
  | zero => cases reached
  | succ fuel ih =>
    rw [Symbolic.reach] at reached
    split at reached
    next step => exact ih (h.advance wellTyped typings step) reached
    obtain ⟨same, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 reached
    obtain ⟨T, x, a, head, stack, fails⟩ := h
    rw [same, ← typings.length] at head
    cases head.unique .unknown
    exact stack.unique (arguments.imp (.of_denotes typings)) ▸ fails

end Certify.Symbolic
