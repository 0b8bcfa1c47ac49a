import Certify.Checker.Simulation
import Certify.Soundness.Forms
import Certify.Theory.Similarity

/-! # The moves that run one program lower the height of its convergence -/

noncomputable section

namespace Certify.Checker.Certificate.Linked

open Tag

variable [Definitions] {C : Certificate} {θ : Nat → Term} {m : Testing} {p q t : Nat}
  (linked : C.Linked) (assigns : C.Assigns θ)
include linked

theorem unfolds_reduces (h : C.unfolds t = true) : Reduces (C.term θ t) (C.term θ (C.right t)) := by
  have ⟨_, running, _, step⟩ := linked.unfolds_sound (θ := θ) h
  have unwound (rest) : (C.term θ t).unwind rest = ⟨C.term θ t, rest⟩ := by
    passed h [unfolds]
    rcases h with tag | tag
    · rw [term_defn tag]; rfl
    · rw [term_fix tag]; rfl
  exact .of_step (fun _ rest => halts_step (step rest))
    (fun rest done => running (congrArg State.head (unwound rest ▸ done))) fun rest n => unwound rest ▸ step rest n

theorem sum_branches (h : C.isSum p = true) : Branches m (C.term θ p) fun n => C.term θ (C.operand p n) := by
  passed h [isSum]
  rw [(linked.terms.app h.1).term, (linked.terms.app h.2.1).term, term_plus h.2.2]
  simp only [operand, pick_eq, Nat.beq_eq, apply_ite (C.term θ)]
  exact .plus

theorem tests_reduces {guard comparison} (meets : Satisfies θ guard) (h : C.tests guard p comparison = true) :
    Reduces (C.term θ p) (C.term θ (C.operand p comparison.index)) := by
  have terms := linked.terms
  passed h [tests]
  have ⟨a, b, c, d, eq, compares⟩ := h
  rw [(terms.app a).term, (terms.app b).term, (terms.app c).term, (terms.app d).term, term_eq eq]
  refine cast (congrArg _ ?_) Reduces.eq
  cases comparison with
  | equal => have := meets.equal compares; simp only [terms.eval_value] at this; exact if_pos (by omega)
  | _ => have := meets.gap compares; simp only [terms.eval_value] at this; exact if_neg (by omega)

include assigns

theorem numeral (h : C.isNumeral t = true) : Typed [] (C.term θ t) .N := by
  passed h [isNumeral]
  have := linked.typed assigns h.2
  rwa [h.1, ty_one] at this

theorem chooses_branches (h : C.chooses p q = true) {numeral : Nat → Term}
    (numerals : ∀ n, Typed [] (numeral n) .N ∧ (numeral n).value = n) :
    Branches m (C.term θ p) fun n => .app (C.term θ (C.left q)) (numeral n) := by
  passed h [chooses]
  have ⟨program, app, choose, _, same⟩ := h
  have program := linked.program assigns program
  rw [(linked.terms.app app).term, term_choose choose, ← same] at program ⊢
  exact .choose linked.wellTyped program numerals

theorem redex_reduces : ∀ t next, C.redex t next = true → C.loose t = 0 →
    ∃ body arguments, next body arguments = true ∧ All (fun a => (C.term θ a).IsClosed) arguments ∧
      (Reduces (C.term θ t) ((C.term θ body).bind (C.listed θ arguments) 0) ∨
        ¬ (C.tag t = APP ∨ C.unfolds t = true) ∧ C.term θ t = (C.term θ body).bind (C.listed θ arguments) 0) := by
  refine recurse_induction (fun self : Nat → (Nat → Nat → Bool) → Bool => ∀ t next, self t next = true →
    C.loose t = 0 → ∃ body arguments, next body arguments = true ∧ All (fun a => (C.term θ a).IsClosed) arguments ∧
      (Reduces (C.term θ t) ((C.term θ body).bind (C.listed θ arguments) 0) ∨
        ¬ (C.tag t = APP ∨ C.unfolds t = true) ∧ C.term θ t = (C.term θ body).bind (C.listed θ arguments) 0)) nofun ?_
  intro self ih t next h closed
  have isClosed {t} (closed : C.loose t = 0) := (linked.typed assigns closed).isClosed
  have none : All (fun a => (C.term θ a).IsClosed) 0 := .nil (isClosed (digit_nil 4))
  passed h []
  split at h
  · have app := linked.terms.app ‹_›
    have ⟨f, arguments, h, all, before⟩ := ih _ _ h (app.function.closed closed)
    passed h []
    refine ⟨_, _, h.2, all.push (digit_small ..) (isClosed (app.argument.closed closed)), .inl ?_⟩
    rw [(linked.terms.lam h.1).term] at before
    rw [app.term, listed_push (t := C.right t) (digit_small ..), ← Term.subst_bind (ρ := C.listed θ arguments) all]
    rcases before with reduces | ⟨_, same⟩
    · exact (reduces.app _).trans .beta
    · rw [same]; exact .beta
  split at h
  next unfolds =>
    have closed := (linked.unfolds_sound (θ := θ) unfolds).1
    exact ⟨_, _, h, none, .inl ((isClosed closed _ _).symm ▸ linked.unfolds_reduces unfolds)⟩
  · exact ⟨_, _, h, none, .inr ⟨not_or.2 ⟨‹_›, ‹_›⟩, (isClosed closed _ _).symm⟩⟩

theorem advances_reduces {spare} (h : C.advances spare p q = true) (closed : C.loose p = 0) :
    Reduces (C.term θ p) (C.term θ q) := by
  induction spare generalizing p q with passed h [advances]
  | zero =>
    have ⟨body, arguments, becomes, _, reduces⟩ := linked.redex_reduces assigns _ _ h.2 closed
    have := linked.terms.becomes_sound (linked.assigns_through assigns 0).closed _ _ _ becomes
    rw [through_nil] at this
    exact this ▸ reduces.resolve_right (·.1 h.1)
  | succ _ ih =>
    have app := linked.terms.app h.1
    rw [app.term, (linked.terms.app h.2.1).term, h.2.2.1]
    exact (ih h.2.2.2 (app.function.closed closed)).app _

end Certify.Checker.Certificate.Linked
