import Certify.Theory.Runs

/-! # The height of a program's convergence, which every head step lowers, and the order on ranks -/

namespace Certify

/-- The state after all the arguments in the term have been pushed. -/
def Term.unwind : Term → List Term → State
  | .app f a, rest => f.unwind (a :: rest)
  | t, rest => ⟨t, rest⟩

/-- The lexicographic order on ranks of one length. -/
inductive RankBelow : List Nat → List Nat → Prop
  | here {a b as bs} : a < b → as.length = bs.length → RankBelow (a :: as) (b :: bs)
  | later {a b as bs} : a ≤ b → RankBelow as bs → RankBelow (a :: as) (b :: bs)

theorem RankBelow.wellFounded : WellFounded RankBelow := by
  suffices ∀ n (rank : List Nat), rank.length = n → Acc RankBelow rank from ⟨fun rank => this _ rank rfl⟩
  have length {as bs} (h : RankBelow as bs) : as.length = bs.length := by induction h <;> simp [*]
  intro n
  induction n with
  | zero => rintro (_ | _) h; exact ⟨_, nofun⟩; cases h
  | succ n shorter =>
    rintro (_ | ⟨b, bs⟩) h
    · cases h
    replace h : bs.length = n := Nat.succ.inj h
    induction b using Nat.strongRecOn generalizing bs with | _ b smaller
    induction shorter bs h with | intro bs _ ih
    refine ⟨_, ?_⟩
    rintro _ (⟨lt, same⟩ | ⟨le, below⟩)
    · exact smaller _ lt _ (same.trans h)
    rcases Nat.lt_or_eq_of_le le with lt | rfl
    · exact smaller _ lt _ ((length below).trans h)
    · exact ih _ below ((length below).trans h)

variable [Definitions] {m : Testing} {w : Stage} {s t u : Term} {rest : List Term}

/-- The term halts on the arguments by the stage `w`, if pushing its own arguments is free. -/
def Within (m : Testing) (w : Stage) (t : Term) (rest : List Term) : Prop := HaltsBy m w (t.unwind rest)

theorem HaltsBy.within (halts : HaltsBy m w ⟨t, rest⟩) : Within m w t rest := by
  induction t generalizing rest with
  | app _ _ ih => exact ih (Testing.over_const.1 halts.next)
  | _ => exact halts

theorem HaltsBy.halts {state : State} (halts : HaltsBy m w state) : Halts m state := by
  induction w generalizing state with
  | zero => exact halts.elim
  | above _ ih =>
    rcases halts with rfl | h
    · exact .err
    · exact halts_iff.2 (h.imp fun _ ⟨k, h⟩ => ih k h)

theorem Within.halts (within : Within m w t rest) : Halts m ⟨t, rest⟩ := by
  induction t generalizing rest with
  | app _ _ ih => exact halts_app.2 (ih within)
  | _ => exact HaltsBy.halts within

theorem Within.err (within : Within m w t rest) : Within m w .err [] := by
  cases w
  · exact within.elim
  · exact .inl rfl

/-- `t` converges when `s` does, on any arguments, and at a lower height. -/
structure Reduces (s t : Term) : Prop where
  convertible : Convertible s t
  lowers : ∀ m w rest, Within m w s rest → ∃ v : Stage, v.Lt w ∧ Within m v t rest

theorem Reduces.of_step (convertible : Convertible s t) (running : ∀ rest, s.unwind rest ≠ .done)
    (step : ∀ rest n, (s.unwind rest).next n = ⟨t, rest⟩) : Reduces s t :=
  ⟨convertible, fun _ _ rest within => Testing.over_const.1 <|
    ((HaltsBy.earlier within).resolve_left (running rest)).imp
      fun n ⟨v, lt, halts⟩ => ⟨v, lt, (step rest n ▸ halts).within⟩⟩

theorem Reduces.beta {A body a} : Reduces (.app (.lam A body) a) (body.subst a 0) :=
  .of_step .beta nofun fun _ _ => rfl

theorem Reduces.eq {m n a b : Term} :
    Reduces (.app (.app (.app (.app .eq m) n) a) b) (if m.value = n.value then a else b) :=
  .of_step .eq nofun fun _ _ => rfl

theorem Reduces.app (h : Reduces s t) (a) : Reduces (.app s a) (.app t a) :=
  ⟨h.convertible.app a, fun m w rest => h.lowers m w (a :: rest)⟩

theorem Reduces.trans (first : Reduces s t) (second : Reduces t u) : Reduces s u :=
  ⟨first.convertible.trans second.convertible, fun _ _ _ within =>
    have ⟨_, lt, within⟩ := first.lowers _ _ _ within
    have ⟨v, lt', within⟩ := second.lowers _ _ _ within
    ⟨v, lt'.trans lt, within⟩⟩

/-- The program `p` makes a choice `n`, and goes on as `next n`. -/
structure Branches (m : Testing) (p : Term) (next : Nat → Term) : Prop where
  converges : (m.Over fun n => (next n).Converges m) → p.Converges m
  lowers : ∀ w, Within m w p [] → m.Over fun n => ∃ v : Stage, v.Lt w ∧ Within m v (next n) []

theorem Reduces.branches (h : Reduces s t) : Branches m s fun _ => t :=
  ⟨fun over => (h.convertible m []).2 (Testing.over_const.1 over),
    fun w within => Testing.over_const.2 (h.lowers m w [] within)⟩

theorem Branches.plus : Branches m (.app (.app .plus s) t) fun n => if n = 0 then s else t :=
  ⟨converges_plus.2, fun _ within => ((HaltsBy.earlier within).resolve_left nofun).imp
    fun _ ⟨v, lt, halts⟩ => ⟨v, lt, HaltsBy.within halts⟩⟩

end Certify
