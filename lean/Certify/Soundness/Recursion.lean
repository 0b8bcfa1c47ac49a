import Certify.Checker.Laws
import Certify.Soundness.Rules
import Certify.Theory.Recursion

/-! # The rules `recursion`, `induction` and `mutual_induction` are sound -/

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

omit [Definitions] in
theorem Certificate.term_fill {σ} (closed : ∀ x, (θ x).fill σ = θ x) (t) : (C.term θ t).fill σ = C.term θ t := by
  induction t using Nat.strongRecOn with | _ t ih
  have part (p) : (if _ : p < t then C.term θ p else .div).fill σ = if _ : p < t then C.term θ p else .div := by
    split
    · exact ih p ‹_›
    · rfl
  have constant : (C.constantTerm t).fill σ = C.constantTerm t := by unfold constantTerm; split <;> rfl
  rw [term]
  simp only [apply_ite (Term.fill σ), Term.fill, part, closed, constant]

omit [Definitions] in
theorem isMember_sound {members x y} (h : isMember members x y = true) :
    ∃ it ∈ members, it.definition = x ∧ it.bound = y := by
  have ⟨it, listed, h⟩ := List.any_eq_true.1 h
  passed h []
  exact ⟨it, listed, h⟩

theorem Certificate.Linked.redefines_sound (linked : C.Linked) (assigns : C.Assigns θ) {members δ τ}
    (holes : ∀ x y, isMember members x y = true → ∃ k, C.term θ x = δ k ∧ C.term θ y = τ k) :
    ∀ x y, C.redefines members x y = true → ∃ body : Term, C.term θ x = body.fill δ ∧ C.term θ y = body.fill τ := by
  refine recurse_induction (fun self : Nat → Nat → Bool => ∀ x y, self x y = true →
    ∃ body : Term, C.term θ x = body.fill δ ∧ C.term θ y = body.fill τ) nofun ?_
  intro self ih x y h
  passed h []
  rcases h with rfl | member | ⟨tagX, tagY, function, argument⟩ | ⟨tagX, tagY, same, body⟩
  · have whole (σ) := (term_fill (C := C) (σ := σ) (fun x => (assigns x).fill_eq _) x).symm
    exact ⟨_, whole δ, whole τ⟩
  · exact (holes x y member).elim fun k h => ⟨.hole k, h⟩
  · have ⟨f, fx, fy⟩ := ih _ _ function
    have ⟨a, ax, ay⟩ := ih _ _ argument
    exact ⟨.app f a, by rw [(linked.terms.app tagX).term, fx, ax]; rfl, by rw [(linked.terms.app tagY).term, fy, ay]; rfl⟩
  · have ⟨b, bx, by'⟩ := ih _ _ body
    exact ⟨.lam (C.ty (C.left x)) b, by rw [(linked.terms.lam tagX).term, bx]; rfl,
      by rw [(linked.terms.lam tagY).term, by', same]; rfl⟩

theorem Certificate.Linked.members_sound (linked : C.Linked) (assigns : C.Assigns θ)
    (premises : C.Premises step (C.modes step) m) {members} (all : members.all (C.staysBelow step members) = true)
    (x y) (h : isMember members x y = true) : Below m (C.ty (C.type x)) (C.term θ x) (C.term θ y) := by
  obtain ⟨first, listed, rfl, rfl⟩ := isMember_sound h
  let nth k := members.getD k first
  have checked (k) := List.all_eq_true.1 all (nth k) (by
    show members[k]?.getD first ∈ members
    cases found : members[k]? with
    | none => exact listed
    | some _ => exact List.mem_of_getElem? found)
  have place {it} (listed : it ∈ members) : ∃ k, nth k = it :=
    (List.getElem?_of_mem listed).imp fun k found => by show members[k]?.getD first = it; rw [found]; rfl
  have holes (x y) (h : isMember members x y = true) :
      ∃ k, C.term θ x = C.term θ (nth k).definition ∧ C.term θ y = C.term θ (nth k).bound := by
    obtain ⟨_, listed, rfl, rfl⟩ := isMember_sound h
    exact (place listed).imp fun _ same => by rw [same]; exact ⟨rfl, rfl⟩
  have ⟨k, same⟩ := place listed
  rw [← same]
  refine mutual_induction linked.wellTyped (δ := fun k => C.term θ (nth k).definition)
    (τ := fun k => C.term θ (nth k).bound) (fun k => ?_) k ?_
  all_goals have h := checked k; passed h [staysBelow]; have ⟨named, _, unfolds, _⟩ := linked.defn h.1
  · have ⟨tag, type, redefines, replacement⟩ := h
    have ⟨body, own, lower⟩ := linked.redefines_sound assigns holes _ _ redefines
    have below := linked.replacement_sound premises assigns (.nil fails_zero) replacement
    rw [type, lower] at below
    exact ⟨_, _, body, term_defn tag, named, (unfolds θ).symm.trans own, below⟩
  · simpa only [term_defn h.1] using named

theorem Rule.mutual_induction (members : List Member) (h : C.mutualInduction step members = true) :
    C.StepFollows step := by
  intro linked m _ premises θ assigns fails
  have ⟨all, h⟩ := and_iff.1 h
  passed h [implication]
  have ⟨program, congruent⟩ := and_iff.1 h.2.2
  passed program [isProgram]
  have below := linked.congruent_sound assigns (linked.members_sound assigns premises all) _ _ congruent program.2
  rw [program.1, ty_zero] at below
  have := (fails 1).1 (below.halts _ .nil ((fails 0).2 h.1))
  omega

end Certify.Checker
