import Certify.Checker.Laws
import Certify.Soundness.Rules
import Certify.Theory.Recursion

/-! # The rules `recursion` and `induction` are sound -/

namespace Certify.Checker

open Certificate

variable [Definitions] {C : Certificate} {θ : Nat → Term} {m : Testing} {step d r : Nat}

theorem Certificate.Linked.fixedPoint (linked : C.Linked) (assigns : C.Assigns θ) (h : C.isFixedPoint d r = true) :
    C.type r = C.type d ∧ Below m (C.ty (C.type d)) (C.term θ d) (C.term θ r) ∧
      Below m (C.ty (C.type d)) (C.term θ r) (C.term θ d) := by
  passed h [isFixedPoint]
  have ⟨defn, app, fix, lam, closed, type, small, becomes⟩ := h
  have ⟨named, _, unfolds, _⟩ := linked.defn defn
  have body := linked.terms.becomes_sound (θ := θ) (linked.assigns_through assigns 0).closed _ _ _ becomes
  have typed := linked.typed assigns closed
  rw [(linked.terms.app app).term, term_fix fix, (linked.terms.lam lam).term, type] at typed ⊢
  rw [through_nil, listed_push small, unfolds,
    ← Term.subst_bind fun place => by rw [listed, digit_nil, term_div (t := 0) rfl]; exact fun _ _ => rfl] at body
  rw [term_defn defn] at body ⊢
  generalize C.ty (C.type d) = P, C.ty (C.left (C.left r)) = Q, C.ty (C.left (C.right r)) = A at typed named
  obtain _ | _ | _ | ⟨head, function⟩ := typed
  cases head
  obtain _ | _ | ⟨typed⟩ := function
  rw [typed.bind_eq _ (Nat.le_refl 1)] at body
  exact ⟨rfl, definition_is_fix linked.wellTyped named typed body.symm⟩

theorem Certificate.Linked.folds_sound (linked : C.Linked) (assigns : C.Assigns θ) {p q} (h : C.folds p q = true) :
    (C.term θ p).Converges m → (C.term θ q).Converges m := by
  have ⟨program, congruent⟩ := and_iff.1 h
  passed program [isProgram]
  have pairs (x y) (h : (C.isFixedPoint x y ⋁ C.isFixedPoint y x) = true) :
      Below m (C.ty (C.type x)) (C.term θ x) (C.term θ y) := by
    rcases or_iff.1 h with h | h <;> have ⟨type, forth, back⟩ := linked.fixedPoint (m := m) assigns h
    · exact forth
    · rwa [type]
  have below := linked.congruent_sound assigns pairs _ _ congruent program.2
  rw [program.1, ty_zero] at below
  exact below.halts _ .nil

theorem Rule.recursion (h : C.recursion step = true) : C.StepFollows step := by
  intro linked m _ _ θ assigns fails
  passed h [Certificate.recursion, implication]
  have := (fails 1).1 (linked.folds_sound assigns h.2.2 ((fails 0).2 h.1))
  omega

theorem Certificate.Linked.isBound_sound (linked : C.Linked) (assigns : C.Assigns θ) {lower}
    (round : Below m (C.ty (C.type lower)) (.app (C.term θ (C.left lower)) (C.term θ (C.right lower))) (C.term θ (C.right lower)))
    (x y) (h : C.isBound lower x y = true) : Below m (C.ty (C.type x)) (C.term θ x) (C.term θ y) := by
  passed h [isBound]
  obtain ⟨app, fix, function, rfl, closed, type⟩ := h
  have typed := linked.typed assigns closed
  rw [(linked.terms.app app).term, term_fix fix, function, type] at typed ⊢
  generalize C.ty (C.type lower) = P, C.ty (C.left (C.left x)) = Q at typed round
  obtain _ | _ | _ | ⟨head, function, pointed⟩ := typed
  cases head
  exact fixed_point_induction linked.wellTyped function pointed round

theorem Rule.induction (lower t p q fresh premise : Nat) (h : C.induction step lower t p q fresh premise = true) :
    C.StepFollows step := by
  intro linked m _ premises θ assigns fails
  passed h [Certificate.induction, implication]
  obtain ⟨app, rfl, replacement, left, right, bounds⟩ := h
  have ⟨program, congruent⟩ := and_iff.1 bounds
  passed program [isProgram]
  have round := linked.replacement_sound premises assigns (.nil fails_zero) replacement
  rw [(linked.terms.app app).term] at round
  have below := linked.congruent_sound assigns (linked.isBound_sound assigns round) _ _ congruent program.2
  rw [program.1, ty_zero] at below
  have := (fails 1).1 (below.halts _ .nil ((fails 0).2 left))
  omega

end Certify.Checker
