import Certify.Notation
import Certify.Theory.Continuity

/-!
# Countable choice is not definable from binary choice under must testing

A program without `choose` that must converge passes only finitely many numerals to a continuation, by `continuity`.
-/

namespace Certify

/-- The continuation that converges at the numerals below a bound, and at no others. -/
def Term.upTo : Nat → Term
  | 0 => ⟪fun (v : N) => div⟫
  | n + 1 => let bound := num n; let lower := upTo n; ⟪fun (v : N) => eq v bound err (lower v)⟫

variable [Definitions] {m : Testing}

theorem Term.upTo_typed (n Γ) : Typed Γ (upTo n) ⟪: N → o⟫ := by
  induction n generalizing Γ with
  | zero => exact .lam .div nofun
  | succ n ih =>
    exact .lam (.app (.app (.app (.app .eq (.var rfl) nofun) .num nofun) .err nofun)
      (.app (ih _) (.var rfl) nofun) nofun) nofun

theorem Term.upTo_bounded (n) : Fragment.bounded.Has (upTo n) := by
  induction n <;> simp only [upTo, Fragment.has_lam, Fragment.has_app, true_and, *] <;> (repeat' apply And.intro) <;> nofun

theorem Term.upTo_halts {n v} : Halts m ⟨upTo n, [v]⟩ ↔ v.value < n := by
  induction n with
  | zero => exact (halts_step fun _ => rfl).trans (iff_of_false not_converges_div nofun)
  | succ n ih =>
    refine (halts_step fun _ => rfl).trans ((Convertible.eq m []).trans ?_)
    show Halts m ⟨if v.value = n then err else .app ((upTo n).subst v 0) v, []⟩ ↔ _
    split
    · exact iff_of_true .err (by omega)
    · rw [subst_eq_bind, (upTo_typed n []).isClosed, halts_app, ih]; omega

/-- Even contexts without `choose` tell it from every term without `choose`. -/
theorem choose_not_definable_in_bounded_contexts (wellTyped : WellTyped) (t : ⟦(N → o) → o⟧ᵇ) :
    ¬ t ≃[bounded must] ⟪choose⟫ := by
  intro ⟨forth, back⟩
  have applied {s u k : Term} (refines : s.Refines .bounded .must u) (lower : Typed [] s ⟪: (N → o) → o⟫)
      (upper : Typed [] u ⟪: (N → o) → o⟫) (typed : Typed [] k ⟪: N → o⟫) (within : Fragment.bounded.Has k) :
      Halts .must ⟨s, [k]⟩ → Halts .must ⟨u, [k]⟩ := by
    have := refines (.app (.hole 0) k) (Fragment.has_app.2 ⟨nofun, within⟩)
    simp only [Term.plug, Term.fill, typed.fill_eq, Term.Converges, halts_app] at this
    exact this (.app lower typed nofun) (.app upper typed nofun)
  have total : Typed [] ⟪fun (v : N) => err⟫ ⟪: N → o⟫ := .lam .err nofun
  have plain : Fragment.bounded.Has ⟪fun (v : N) => err⟫ := Fragment.has_lam.2 nofun
  have finite := continuity (m := .must) wellTyped (.inr rfl) total (Term.upTo_typed · [])
    (by rintro _ _ _ (_ | ⟨_, ⟨⟩⟩) small _; exact Term.upTo_halts.2 small) ⟨t.term, [.hole 0]⟩
  simp only [State.fill, t.typed.fill_eq] at finite
  have ⟨n, halts⟩ := finite ⟨t.within, Fragment.hasAll_cons.2 ⟨plain, nofun⟩⟩
    (applied back .choose t.typed total plain (.must fun _ => .must fun _ => .err))
  have := applied forth t.typed .choose (Term.upTo_typed n []) (Term.upTo_bounded n)
    (halts n (Nat.le_refl n) ⟨_, t.typed, .cons (Term.upTo_typed n []) .nil⟩)
  exact Nat.lt_irrefl n (Term.upTo_halts.1 (halts_iff.1 this n))

/-- No term without `choose` is must-equivalent to `choose`. -/
theorem choose_not_definable (wellTyped : WellTyped) : ¬ ∃ t : ⟦(N → o) → o⟧ᵇ, t ≃[must] ⟪choose⟫ :=
  fun ⟨t, forth, back⟩ => choose_not_definable_in_bounded_contexts wellTyped t ⟨forth.restrict _, back.restrict _⟩

end Certify
