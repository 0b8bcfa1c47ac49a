import Certify.Notation
import Certify.Theory.Contexts

/-!
# States that cannot go wrong

Under may testing a state goes wrong by reaching `err`, and under must testing by not reaching it. Every step keeps a state safe
in either sense, so one run of a context can be followed under both testings and with many fillings at once.
-/

namespace Certify

variable [Definitions] {m : Testing} {s t : State} {C : State} {θ θ' : Nat → Term} {a b : Term}

def Safe : Testing → State → Prop
  | .may, s => ¬ Halts .may s
  | .must, s => Halts .must s

theorem safe_congr (same : Halts m s ↔ Halts m t) : Safe m s ↔ Safe m t := by
  cases m
  · exact not_congr same
  · exact same

theorem safe_iff : Safe m s ↔ ∀ n, Safe m (s.next n) := by
  cases m
  · exact (not_congr halts_iff).trans not_exists
  · exact halts_iff

theorem safe_plus : Safe m ⟨⟪a + b⟫, []⟩ ↔ Safe m ⟨a, []⟩ ∧ Safe m ⟨b, []⟩ := by
  cases m
  · exact (not_congr may_plus).trans not_or
  · exact must_plus

/-- An argument that is safer makes the call safer. -/
theorem Safe.argument (wellTyped : WellTyped) {A P f rest} (function : Typed [] f (.arrow A P)) (accepts : Accepts P rest)
    (first : Typed [] a A) (second : Typed [] b A) (pointed : A ≠ .N)
    (safer : ∀ rest, Accepts A rest → Safe m ⟨a, rest⟩ → Safe m ⟨b, rest⟩) :
    Safe m ⟨.app f a, rest⟩ → Safe m ⟨.app f b, rest⟩ := by
  have call {a b} (below : Below m A a b) := ((Below.refl function).app wellTyped below accepts.pointed).halts rest accepts
  cases m
  · exact mt (call ⟨second, first, (absurd · pointed),
      fun rest accepts halts => Classical.byContradiction (safer rest accepts · halts)⟩)
  · exact call ⟨first, second, (absurd · pointed), safer⟩

/-! ## Following a context to a hole -/

/-- Whatever fills the holes, some run takes `C` to `D`. -/
def State.Leads (C D : State) : Prop :=
  ∀ Good : State → Prop, (∀ {s}, Good s → ∀ n, Good (s.next n)) →
    ∀ {θ}, Pointed θ → Good (C.fill θ) → Good (D.fill θ)

theorem State.Leads.safe {D} (leads : C.Leads D) (pointed : Pointed θ) : Safe m (C.fill θ) → Safe m (D.fill θ) :=
  leads (Safe m) safe_iff.1 pointed

/-- A context that is safe under both testings neither errs nor diverges of itself. -/
theorem State.leads_to_hole (wellTyped : WellTyped) (pointed : Pointed θ) (pointed' : Pointed θ') (halts : Safe .must (C.fill θ))
    (silent : Safe .may (C.fill θ')) : ∃ k rest, C.Leads ⟨.hole k, rest⟩ := by
  refine Halts.induction halts (P := fun s => ∀ C : State, s = C.fill θ → Safe .may (C.fill θ') →
    ∃ k rest, C.Leads ⟨.hole k, rest⟩) ?_ C rfl silent
  rintro _ - ih C rfl silent
  by_cases waits : ∃ k, C.head = .hole k
  · have ⟨k, same⟩ := waits; exact ⟨k, C.arguments, same ▸ fun _ _ _ _ => id⟩
  have step {θ} (pointed : Pointed θ) := State.next_fill (C := C) wellTyped pointed (not_exists.1 waits) 0
  rcases ih with done | ih
  · cases State.done_of_fill (not_exists.1 waits) done; exact absurd .err silent
  have ⟨k, rest, leads⟩ := ih 0 _ (step pointed) (step pointed' ▸ safe_iff.1 silent 0)
  exact ⟨k, rest, fun Good stays _ pointed good => leads Good stays pointed (step pointed ▸ stays good 0)⟩

/-! ## Holes of type `o` -/

def Programs (θ : Nat → Term) : Prop := ∀ k, Program (θ k)

theorem Programs.pointed (programs : Programs θ) : Pointed θ := fun k => ⟨_, programs k, nofun⟩

theorem State.Typed.no_arguments {k rest} (typed : (State.fill θ ⟨.hole k, rest⟩).Typed) (program : Program (θ k)) :
    rest = [] := by
  have ⟨_, head, accepts⟩ := typed
  cases Typed.unique program head
  cases rest
  · rfl
  · cases accepts

/-- A context takes a step before it runs a hole, so only the programs that converge at earlier stages matter to it. -/
theorem HaltsBy.prune (wellTyped : WellTyped) {w : Stage} (halts : HaltsBy m w (C.fill θ)) (typed : (C.fill θ).Typed)
    (runs : ∀ k, C.head ≠ .hole k) (programs : Programs θ) (programs' : Programs θ')
    (earlier : ∀ k (v : Stage), v.Lt w → HaltsBy m v ⟨θ k, []⟩ → (θ' k).Converges m) : Halts m (C.fill θ') := by
  induction w using Stage.wellFounded.induction generalizing C with | _ w ih
  rcases halts.earlier with done | steps
  · cases State.done_of_fill runs done; exact .err
  refine halts_iff.2 (steps.imp fun n ⟨v, lt, halts⟩ => ?_)
  have typed := typed.next wellTyped n
  rw [State.next_fill wellTyped programs.pointed runs] at halts typed
  rw [State.next_fill wellTyped programs'.pointed runs]
  generalize C.next n = D at halts typed
  by_cases waits : ∃ k, D.head = .hole k
  · obtain ⟨_, rest⟩ := D
    obtain ⟨k, rfl⟩ := waits
    cases typed.no_arguments (programs k)
    exact earlier k v lt halts
  · exact ih v lt halts typed (not_exists.1 waits) fun k u below => earlier k u (below.trans lt)

/-! ## Sums of projections -/

/-- `o → … → o`, with `n` parameters. -/
abbrev Ty.exits (n : Nat) : Ty := n.repeat (arrow o) o

omit [Definitions] in
theorem Ty.exits_ne (n) : exits n ≠ .N := by cases n <;> nofun

theorem accepts_exits {n rest} : Accepts (.exits n) rest ↔ rest.length = n ∧ ∀ a ∈ rest, Program a := by
  induction rest generalizing n with
  | nil => cases n; exact iff_of_true .nil ⟨rfl, nofun⟩; exact iff_of_false nofun nofun
  | cons a rest ih =>
    cases n
    · exact iff_of_false nofun nofun
    rw [List.forall_mem_cons, List.length_cons, Nat.succ_inj, and_left_comm, ← ih]
    exact ⟨fun | .cons a rest => ⟨a, rest⟩, fun h => .cons h.1 h.2⟩

/-- The term chooses among those of its `n` arguments whose places are in `among`. -/
structure Sums (n : Nat) (among : Nat → Prop) (t : Term) : Prop where
  typed : Typed [] t (.exits n)
  safe : ∀ m rest, Accepts (.exits n) rest → (Safe m ⟨t, rest⟩ ↔ ∀ r < n, among r → Safe m ⟨rest.getD r .div, []⟩)

theorem exists_sums {n : Nat} {among : Nat → Prop} (some : ∃ r < n, among r) : ∃ t, Sums n among t := by
  have beta {m A body a rest} : Safe m ⟨.lam A body, a :: rest⟩ ↔ Safe m ⟨body.subst a 0, rest⟩ :=
    safe_congr (halts_step fun _ => rfl)
  have push {m f a rest} : Safe m ⟨.app f a, rest⟩ ↔ Safe m ⟨f, a :: rest⟩ := safe_congr halts_app
  induction n generalizing among with
  | zero => nomatch some
  | succ n ih =>
  by_cases first : among 0
  case neg =>
    have ⟨t, typed, safe⟩ := ih ((Nat.exists_lt_succ_left.1 some).resolve_left first)
    refine ⟨.lam .o t, .lam typed.weaken (Ty.exits_ne n), ?_⟩
    rintro m _ (_ | ⟨_, accepts⟩)
    simp [beta, Typed.subst_eq typed, safe m _ accepts, Nat.forall_lt_succ_left, first]
  cases n with
  | zero =>
    refine ⟨⟪fun (x : o) => x⟫, .lam (.var rfl) nofun, ?_⟩
    rintro m _ (_ | ⟨_, _ | _⟩)
    simp [beta, Term.subst, first]
  | succ n =>
    have ⟨t, typed, safe⟩ := ih (among := fun r => r = 0 ∨ among (r + 1)) ⟨0, n.succ_pos, .inl rfl⟩
    have pointed := Ty.exits_ne n
    by_cases second : among 1
    · refine ⟨⟪fun (x y : o) => t (x + y)⟫,
        .lam (.lam (.app typed.weaken (.app (.app .plus (.var rfl) nofun) (.var rfl) nofun) pointed) pointed) nofun, ?_⟩
      rintro m _ (_ | ⟨x, _ | ⟨y, accepts⟩⟩)
      have := safe m _ (.cons (.app (.app .plus x nofun) y nofun) accepts)
      simp only [Nat.forall_lt_succ_left, List.getD_cons_zero, safe_plus] at this
      simpa [beta, Term.subst, Typed.subst_eq typed, Typed.subst_eq x, push, Nat.forall_lt_succ_left, first, second, and_assoc] using this
    · refine ⟨⟪fun (x y : o) => t x⟫, .lam (.lam (.app typed.weaken (.var rfl) pointed) pointed) nofun, ?_⟩
      rintro m _ (_ | ⟨x, _ | ⟨y, accepts⟩⟩)
      simpa [beta, Term.subst, Typed.subst_eq typed, Typed.subst_eq x, push, Nat.forall_lt_succ_left, first, second] using safe m _ (.cons x accepts)

end Certify
