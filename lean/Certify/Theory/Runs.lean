import Certify.Language

/-! # Convergence step by step, and by ordinal stages -/

namespace Certify

/-- `P` holds for some choice, or for every choice. -/
def Testing.Over : Testing → (Nat → Prop) → Prop
  | may, P => ∃ choice, P choice
  | must, P => ∀ choice, P choice

theorem Testing.Over.imp {m : Testing} {P Q : Nat → Prop} (h : m.Over P) (f : ∀ n, P n → Q n) :
    m.Over Q := by
  cases m
  · exact Exists.imp f h
  · exact fun n => f n (h n)

theorem Testing.over_const {m : Testing} {P : Prop} : (m.Over fun _ => P) ↔ P := by
  cases m
  · exact ⟨fun ⟨_, h⟩ => h, fun h => ⟨0, h⟩⟩
  · exact ⟨fun h => h 0, fun h _ => h⟩

def State.done : State := ⟨.err, []⟩

variable [Definitions] {m : Testing} {s s' : State}

theorem halts_iff : Halts m s ↔ m.Over fun n => Halts m (s.next n) := by
  constructor
  · rintro (_ | ⟨n, h⟩ | h)
    · exact Testing.over_const.2 Halts.err
    · exact ⟨n, h⟩
    · exact h
  · cases m
    · exact fun ⟨n, h⟩ => .may n h
    · exact .must

theorem halts_step (step : ∀ n, s.next n = s') : Halts m s ↔ Halts m s' := by
  rw [halts_iff]; simp only [step, Testing.over_const]

theorem halts_app {f a rest} : Halts m ⟨.app f a, rest⟩ ↔ Halts m ⟨f, a :: rest⟩ :=
  halts_step fun _ => rfl

/-- Induction on runs, for both testings at once. -/
theorem Halts.induction {P : State → Prop} (halts : Halts m s)
    (step : ∀ s, Halts m s → (s = .done ∨ m.Over fun n => P (s.next n)) → P s) : P s := by
  induction halts with
  | err => exact step _ .err (.inl rfl)
  | may n h ih => exact step _ (.may n h) (.inr ⟨n, ih step⟩)
  | must h ih => exact step _ (.must h) (.inr fun n => ih n step)

theorem not_converges_div : ¬ Term.div.Converges m := by
  refine fun h => Halts.induction (P := fun s => s ≠ ⟨.div, []⟩) h ?_ rfl
  rintro _ _ (h | h) rfl
  · cases h
  · exact Testing.over_const.1 (h.imp fun _ h => h rfl)

theorem converges_plus {p q : Term} : (Term.app (.app .plus p) q).Converges m ↔
    m.Over fun n => (if n = 0 then p else q).Converges m :=
  halts_app.trans (halts_app.trans halts_iff)

theorem may_plus {p q : Term} :
    (Term.app (.app .plus p) q).Converges .may ↔ p.Converges .may ∨ q.Converges .may :=
  converges_plus.trans
    ⟨fun | ⟨0, h⟩ => .inl h | ⟨_ + 1, h⟩ => .inr h, fun | .inl h => ⟨0, h⟩ | .inr h => ⟨1, h⟩⟩

theorem must_plus {p q : Term} :
    (Term.app (.app .plus p) q).Converges .must ↔ p.Converges .must ∧ q.Converges .must :=
  converges_plus.trans ⟨fun h => ⟨h 0, h 1⟩, fun h => fun | 0 => h.1 | _ + 1 => h.2⟩

/-- The terms converge with the same arguments, under both testings. -/
def Convertible (s t : Term) : Prop := ∀ m rest, Halts m ⟨s, rest⟩ ↔ Halts m ⟨t, rest⟩

namespace Convertible

theorem refl (t : Term) : Convertible t t := fun _ _ => .rfl

theorem symm {s t : Term} (h : Convertible s t) : Convertible t s := fun m rest => (h m rest).symm

theorem trans {s t u : Term} (h : Convertible s t) (k : Convertible t u) : Convertible s u :=
  fun m rest => (h m rest).trans (k m rest)

theorem app {f g : Term} (h : Convertible f g) (a) : Convertible (.app f a) (.app g a) :=
  fun m _ => halts_app.trans ((h m _).trans halts_app.symm)

theorem beta {A body a} : Convertible (.app (.lam A body) a) (body.subst a 0) :=
  fun _ _ => halts_app.trans (halts_step fun _ => rfl)

theorem eq {m n a b : Term} :
    Convertible (.app (.app (.app (.app .eq m) n) a) b) (if m.value = n.value then a else b) :=
  fun _ _ => by simp only [halts_app]; exact halts_step fun _ => rfl

end Convertible

/-- Countable ordinals, as trees. With `choose`, no number bounds the runs of a program that must converge. -/
inductive Stage
  | zero
  | above (earlier : Nat → Stage)

namespace Stage

def Child (v w : Stage) : Prop := ∃ f k, w = above f ∧ v = f k

def Lt : Stage → Stage → Prop := Relation.TransGen Child

def Le (v w : Stage) : Prop := v = w ∨ Lt v w

omit [Definitions]

theorem wellFounded : WellFounded Lt := by
  refine WellFounded.transGen ⟨fun w => ?_⟩
  induction w with
  | zero => exact ⟨_, nofun⟩
  | above f ih => exact ⟨_, by rintro _ ⟨_, k, ⟨⟩, rfl⟩; exact ih k⟩

theorem Le.refl (w) : Le w w := .inl rfl

theorem Lt.trans_le {u v w} (h : Lt u v) : Le v w → Lt u w
  | .inl e => e ▸ h
  | .inr k => h.trans k

theorem Le.trans {u v w} : Le u v → Le v w → Le u w
  | .inl e, k => e ▸ k
  | .inr h, k => .inr (h.trans_le k)

end Stage

/-- The state halts, by a derivation that is no higher than the stage. -/
def HaltsBy (m : Testing) : Stage → State → Prop
  | .zero, _ => False
  | .above f, s => s = .done ∨ m.Over fun n => ∃ k, HaltsBy m (f k) (s.next n)

theorem Halts.stage (halts : Halts m s) : ∃ w, HaltsBy m w s := by
  refine halts.induction (P := fun s => ∃ w, HaltsBy m w s) ?_
  rintro s _ (h | h)
  · exact ⟨.above fun _ => .zero, .inl h⟩
  · have : Nonempty Stage := ⟨.zero⟩
    exact ⟨.above fun n => Classical.epsilon (HaltsBy m · (s.next n)),
      .inr (h.imp fun n h => ⟨n, Classical.epsilon_spec h⟩)⟩

theorem HaltsBy.child {v : Stage} (halts : HaltsBy m v s) {w} (child : v.Child w) : HaltsBy m w s := by
  induction v generalizing s w with
  | zero => exact halts.elim
  | above g ih =>
    obtain ⟨f, k, rfl, same⟩ := child
    exact Or.imp_right (·.imp fun n ⟨j, h⟩ => ⟨k, ih j h ⟨g, j, same.symm, rfl⟩⟩) halts

theorem HaltsBy.mono {v w : Stage} (halts : HaltsBy m v s) : v.Le w → HaltsBy m w s := by
  rintro (rfl | lt)
  · exact halts
  · induction lt with
    | single child => exact halts.child child
    | tail _ child ih => exact ih.child child

theorem HaltsBy.earlier {w : Stage} (halts : HaltsBy m w s) :
    s = .done ∨ m.Over fun n => ∃ v : Stage, v.Lt w ∧ HaltsBy m v (s.next n) := by
  cases w with
  | zero => exact halts.elim
  | above f => exact Or.imp_right (·.imp fun _ ⟨k, h⟩ => ⟨_, .single ⟨f, k, rfl, rfl⟩, h⟩) halts

theorem HaltsBy.next {w : Stage} (halts : HaltsBy m w s) : m.Over fun n => HaltsBy m w (s.next n) := by
  rcases halts.earlier with rfl | h
  · exact Testing.over_const.2 halts
  · exact h.imp fun _ ⟨_, lt, h⟩ => h.mono (.inr lt)

end Certify
