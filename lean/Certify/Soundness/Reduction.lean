import Certify.Soundness.Typing
import Certify.Theory.Runs

/-! # Substitution and head steps in the table are those of the language -/

noncomputable section

namespace Certify.Checker.Certificate

open Tag

variable {C : Certificate} {θ : Nat → Term} {t : Nat}

/-- `θ`, after the pairs have replaced their variables. -/
def through (C : Certificate) (θ : Nat → Term) (pairs x : Nat) : Term :=
  if C.image pairs x = x then θ x else C.term θ (C.image pairs x)

theorem through_nil : C.through θ 0 = θ := by
  funext x
  refine if_pos ?_
  rw [image, pick_eq, show lookup x 0 = x from rfl, ite_self]

/-- The terms in a list of entries. -/
def listed (C : Certificate) (θ : Nat → Term) (list place : Nat) : Term := C.term θ (digit list place)

theorem listed_push {list} (small : Small t) :
    C.listed θ (push t list) = Term.extend (C.term θ t) (C.listed θ list) := by
  funext place
  cases place
  · rw [listed, digit_zero, head_push small]; rfl
  · rw [listed, digit_succ, tail_push small]; rfl

theorem TermsChecked.becomes_sound (terms : C.TermsChecked) {arguments pairs}
    (closed : ∀ x, (C.through θ pairs x).IsClosed) : ∀ depth x y, C.becomes arguments pairs depth x y = true →
    (C.term (C.through θ pairs) x).bind (C.listed θ arguments) depth = C.term θ y := by
  refine recurse_induction (fun self : Nat → Nat → Nat → Bool => ∀ depth x y, self depth x y = true →
    (C.term (C.through θ pairs) x).bind (C.listed θ arguments) depth = C.term θ y) nofun ?_
  intro self ih depth x y h
  passed h [becomesLeaf]
  rcases h with ⟨rfl, low, same⟩ | h
  · rw [terms.bind_term closed _ _ low]
    rcases same with rfl | ground
    · rw [through_nil]
    · exact terms.term_ground ground
  if tag : C.tag x = APP then
    rw [if_pos tag] at h
    rw [(terms.app tag).term, (terms.app h.1).term, Term.bind, ih _ _ _ h.2.1, ih _ _ _ h.2.2] else
  rw [if_neg tag] at h
  if tag : C.tag x = LAM then
    rw [if_pos tag] at h
    rw [(terms.lam tag).term, (terms.lam h.1).term, Term.bind, h.2.1, ih _ _ _ h.2.2] else
  rw [if_neg tag] at h
  if tag : C.tag x = SUC then
    rw [if_pos tag] at h
    rw [(terms.suc tag).term, (terms.suc h.1).term, Term.bind, ih _ _ _ h.2] else
  rw [if_neg tag] at h
  if tag : C.tag x = VAR then
    rw [if_pos tag] at h
    rw [term_var tag, Term.bind, if_neg (Nat.not_lt.2 h.1), ← h.2]; rfl else
  rw [if_neg tag] at h
  rw [term_free h.1, closed, through, h.2]
  split
  · subst y; rw [term_free h.1]
  · rfl

theorem TermsChecked.evaluates_sound (terms : C.TermsChecked) :
    ∀ t next, C.evaluates t next = true → next (C.term θ t).value = true := by
  refine recurse_induction (fun self : Nat → (Nat → Bool) → Bool =>
    ∀ t next, self t next = true → next (C.term θ t).value = true) nofun ?_
  intro self ih t next h
  passed h []
  split at h
  · rw [(terms.suc ‹_›).term]; exact ih _ _ h
  · rw [term_num h.1]; exact h.2

variable [Definitions]

theorem TermsChecked.selects_sound (terms : C.TermsChecked) {p q} (h : C.selects p q = true) :
    Convertible (C.term θ p) (C.term θ q) := by
  passed h [selects]
  have ⟨a, b, c, d, eq, values⟩ := h
  have branch := terms.evaluates_sound (θ := θ) _ _ (terms.evaluates_sound (θ := θ) _ _ values)
  passed branch []
  rw [(terms.app a).term, (terms.app b).term, (terms.app c).term, (terms.app d).term, term_eq eq]
  refine Convertible.eq.trans ?_
  split at branch
  · rw [if_pos ‹_›, branch]; exact .refl _
  · rw [if_neg ‹_›, branch]; exact .refl _

namespace Linked

variable (linked : C.Linked)
include linked

theorem assigns_through (assigns : C.Assigns θ) (pairs) : C.Assigns (C.through θ pairs) := by
  intro x
  rw [through]
  split
  · exact assigns x
  next moved =>
    rw [image, pick_eq] at moved ⊢
    split
    next h => passed h []; exact h.1 ▸ linked.typed assigns h.2
    next h => exact absurd (if_neg h) moved

theorem unfolds_sound (h : C.unfolds t = true) : C.loose (C.right t) = 0 ∧ C.term θ t ≠ .err ∧
    (∀ ρ, (C.term θ t).bind ρ 0 = C.term θ t) ∧
    ∀ rest n, State.next ⟨C.term θ t, rest⟩ n = ⟨C.term θ (C.right t), rest⟩ := by
  passed h [unfolds]
  rcases h with tag | tag
  · have ⟨_, closed, body, _⟩ := linked.defn tag
    rw [term_defn tag, body]
    exact ⟨closed, nofun, fun _ => rfl, fun _ _ => rfl⟩
  · have terms := linked.terms
    have h := terms.constant tag
    passed h [checkConstant, tag, Nat.reduceEqDiff, if_true, if_false, checkFix, isFirstVariable]
    have ⟨⟨_, type, lam, call, f, again, self, f'⟩, closed⟩ := h
    rw [(terms.lam lam).term, (terms.app call).term, (terms.app again).term, self, term_fix tag,
      term_var f.1, term_var f'.1, f.2, f'.2, (isArrow_sound type).1]
    exact ⟨closed, nofun, fun _ => rfl, fun _ _ => rfl⟩

theorem redex_sound (assigns : C.Assigns θ) : ∀ t next, C.redex t next = true → C.loose t = 0 →
    ∃ body arguments, next body arguments = true ∧ All (fun a => (C.term θ a).IsClosed) arguments ∧
      Convertible (C.term θ t) ((C.term θ body).bind (C.listed θ arguments) 0) := by
  refine recurse_induction (fun self : Nat → (Nat → Nat → Bool) → Bool => ∀ t next, self t next = true →
    C.loose t = 0 → ∃ body arguments, next body arguments = true ∧
      All (fun a => (C.term θ a).IsClosed) arguments ∧
      Convertible (C.term θ t) ((C.term θ body).bind (C.listed θ arguments) 0)) nofun ?_
  intro self ih t next h closed
  have isClosed {t} (closed : C.loose t = 0) := (linked.typed assigns closed).isClosed
  have none : All (fun a => (C.term θ a).IsClosed) 0 := .nil (isClosed (digit_nil 4))
  passed h []
  split at h
  · have app := linked.terms.app ‹_›
    have ⟨f, arguments, h, all, same⟩ := ih _ _ h (app.function.closed closed)
    passed h []
    refine ⟨_, _, h.2, all.push (digit_small ..) (isClosed (app.argument.closed closed)), ?_⟩
    rw [(linked.terms.lam h.1).term] at same
    rw [app.term, listed_push (t := C.right t) (digit_small ..), ← Term.subst_bind (ρ := C.listed θ arguments) all]
    exact (same.app _).trans .beta
  split at h
  · have ⟨closed, _, _, step⟩ := linked.unfolds_sound (θ := θ) (t := t) ‹_›
    exact ⟨_, _, h, none, (isClosed closed _ _).symm ▸ fun _ rest => halts_step (step rest)⟩
  · exact ⟨_, _, h, none, (isClosed closed _ _).symm ▸ .refl _⟩

theorem headStep_sound (assigns : C.Assigns θ) : ∀ how p q, C.headStep how p q = true → C.loose p = 0 →
    Convertible (C.term θ p) (C.term θ q) := by
  refine recurse_induction (fun self : Nat → Nat → Nat → Bool => ∀ how p q, self how p q = true →
    C.loose p = 0 → Convertible (C.term θ p) (C.term θ q)) nofun ?_
  intro self ih how p q h closed
  passed h []
  split at h
  · have ⟨body, arguments, h, _, same⟩ := linked.redex_sound assigns _ _ h closed
    have := linked.terms.becomes_sound (linked.assigns_through assigns 0).closed _ _ _ h
    rw [through_nil] at this
    exact this ▸ same
  split at h
  · exact linked.terms.selects_sound h
  · have app := linked.terms.app h.1
    rw [app.term, (linked.terms.app h.2.1).term, h.2.2.1]
    exact (ih _ _ _ h.2.2.2 (app.function.closed closed)).app _

end Linked

end Certify.Checker.Certificate
