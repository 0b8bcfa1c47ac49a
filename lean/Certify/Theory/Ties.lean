import Certify.Theory.Safety

/-! # Three laws that tie may testing to must testing -/

namespace Certify

variable [Definitions] {e : Term}

theorem Halts.may_of_must {s : State} (halts : Halts .must s) : Halts .may s :=
  halts.induction fun | _, _, .inl done => done ▸ .err | _, _, .inr ih => .may 0 (ih 0)

theorem may_of_must {p : Term} : p.Converges .must → p.Converges .may := Halts.may_of_must

private def pair (x y : Term) : Nat → Term := Term.extend x fun _ => y

private theorem programs {x y} (first : Program x := by constructor) (second : Program y := by constructor) : Programs (pair x y)
  | 0 => first
  | _ + 1 => second

private theorem filled (typed : Typed [] e .bool) (x y) :
    State.fill (pair x y) ⟨.app (.app e (.hole 0)) (.hole 1), []⟩ = ⟨⟪e x y⟫, []⟩ := by
  simp only [State.fill, Term.fill, typed.fill_eq]; rfl

variable (wellTyped : WellTyped) (typed : Typed [] e .bool)
include wellTyped typed

/-- If no run reaches the first argument, a run that errs does so of itself. -/
theorem errs_of_itself (errs : ⟪e err div⟫ ⇓[may]) (avoids : ⟪e div err⟫ ⇓[must]) : ⟪e div div⟫ ⇓[may] := by
  dsimp only [Converges, Term.Converges] at errs avoids ⊢
  rw [← filled typed] at errs avoids ⊢
  refine errs.induction (P := fun s => ∀ C : State, s = C.fill (pair .err .div) → s.Typed →
    Halts .must (C.fill (pair .div .err)) → Halts .may (C.fill (pair .div .div))) ?_ _ rfl
    (by rw [filled typed]; exact ⟨.o, .app (.app typed .err nofun) .div nofun, .nil⟩) avoids
  rintro _ errs ih C rfl typed avoids
  by_cases waits : ∃ k, C.head = .hole k
  · obtain ⟨_, rest⟩ := C
    obtain ⟨k, rfl⟩ := waits
    cases typed.no_arguments ((programs) k)
    cases k
    · exact absurd avoids not_converges_div
    · exact errs
  have step {x y} (h : Programs (pair x y)) := State.next_fill (C := C) wellTyped h.pointed (not_exists.1 waits)
  rcases ih with done | ⟨n, ih⟩
  · cases State.done_of_fill (not_exists.1 waits) done; exact .err
  refine .may n ?_
  rw [step programs]
  exact ih _ (step programs n) (typed.next wellTyped n) (step (x := .div) (y := .err) programs n ▸ halts_iff.1 avoids n)

/-- If no run diverges of itself, the first argument is either avoided or reached. -/
theorem avoids_or_reaches (total : ⟪e err err⟫ ⇓[must]) : ⟪e div err⟫ ⇓[must] ∨ ⟪e err div⟫ ⇓[may] := by
  refine Classical.or_iff_not_imp_right.2 fun silent => ?_
  dsimp only [Converges, Term.Converges] at total silent ⊢
  rw [← filled typed] at total silent ⊢
  refine total.induction (P := fun s => ∀ C : State, s = C.fill (pair .err .err) → s.Typed →
    Safe .may (C.fill (pair .err .div)) → Halts .must (C.fill (pair .div .err))) ?_ _ rfl
    (by rw [filled typed]; exact ⟨.o, .app (.app typed .err nofun) .err nofun, .nil⟩) silent
  rintro _ - ih C rfl typed silent
  by_cases waits : ∃ k, C.head = .hole k
  · obtain ⟨_, rest⟩ := C
    obtain ⟨k, rfl⟩ := waits
    cases typed.no_arguments ((programs) k)
    cases k
    · exact absurd .err silent
    · exact .err
  have step {x y} (h : Programs (pair x y)) := State.next_fill (C := C) wellTyped h.pointed (not_exists.1 waits)
  rcases ih with done | ih
  · cases State.done_of_fill (not_exists.1 waits) done; exact .err
  refine .must fun n => ?_
  rw [step programs]
  exact ih n _ (step programs n) (typed.next wellTyped n) (step (x := .err) (y := .div) programs n ▸ safe_iff.1 silent n)

end Certify
