import Certify.Checker.Forms
import Certify.Soundness.Reduction
import Certify.Theory.Heights

/-! # Bounds are sound, and forms have the values of the numerals that they stand for -/

noncomputable section

namespace Certify.Checker

open Tag

variable {θ : Nat → Term} {f g : Form} {guard : List Form}

def total (θ : Nat → Term) : List (Nat × Int) → Int
  | [] => 0
  | t :: rest => t.2 * (θ t.1).value + total θ rest

namespace Form

def eval (θ : Nat → Term) (f : Form) : Int := f.constant + total θ f.terms

theorem eval_constant {c} : eval θ ⟨c, []⟩ = c := Int.add_zero c

theorem eval_ofVariable {x} : (ofVariable x).eval θ = (θ x).value := by simp [eval, ofVariable, total]

theorem eval_plus {k} : (f.plus k g).eval θ = f.eval θ + k * g.eval θ := by
  obtain ⟨c, terms⟩ := g
  simp only [eval, plus, Int.add_def, Int.mul_def, Int.mul_add]
  induction terms with
  | nil => simp only [List.foldr, total, Int.mul_zero]; omega
  | cons t _ ih => simp only [List.foldr, total, Int.mul_add, Int.mul_assoc]; omega

theorem eval_difference {gap} : (f.difference g gap).eval θ = f.eval θ - g.eval θ - gap := by
  rw [difference, eval_plus]
  show f.constant - gap + total θ f.terms + _ = f.constant + total θ f.terms - _ - _
  omega

theorem total_collect {x k} (terms) : total θ (collect x k terms) = k * (θ x).value + total θ terms := by
  induction terms with
  | nil => rfl
  | cons t _ ih =>
    rw [collect]
    cases same : Nat.beq x t.1
    · simp only [cond, total, ih]; omega
    · simp only [cond, total, Nat.eq_of_beq_eq_true same, Int.add_def, Int.add_mul]; omega

theorem isNatural_sound : ∀ {k}, isNatural k = true → 0 ≤ k
  | .ofNat n, _ => Int.natCast_nonneg n

theorem hasNoNegative_sound (h : f.hasNoNegative = true) : 0 ≤ f.eval θ := by
  have collected (terms : List (Nat × Int)) : total θ (terms.foldr (fun t => collect t.1 t.2) []) = total θ terms := by
    induction terms <;> simp only [List.foldr, total_collect, total, *]
  have natural (terms : List (Nat × Int)) (h : terms.all (fun t => isNatural t.2) = true) : 0 ≤ total θ terms := by
    induction terms with
    | nil => exact Int.le_refl 0
    | cons _ _ ih =>
      rw [List.all_cons, Bool.and_eq_true] at h
      exact Int.add_nonneg (Int.mul_nonneg (isNatural_sound h.1) (Int.natCast_nonneg _)) (ih h.2)
  have ⟨constant, terms⟩ := and_iff.1 h
  exact Int.add_nonneg (isNatural_sound constant) (collected _ ▸ natural _ terms)

theorem eval_set {z a} (h : f.avoids z = true) : f.eval (fun x => if x = z then a else θ x) = f.eval θ := by
  obtain ⟨c, terms⟩ := f
  refine congrArg (c + ·) ?_
  induction terms with
  | nil => rfl
  | cons t _ ih =>
    simp only [avoids, List.all_cons, Bool.and_eq_true, Bool.not_eq_true'] at h
    simp only [total, if_neg (Nat.ne_of_beq_eq_false h.1)]
    exact congrArg _ (ih h.2)

end Form

/-- No form of the guard is negative. -/
def Satisfies (θ : Nat → Term) (guard : List Form) : Prop := ∀ f ∈ guard, 0 ≤ f.eval θ

def rankAt (θ : Nat → Term) (rank : List Form) : List Nat := rank.map fun f => (f.eval θ).toNat

namespace Satisfies

variable (meets : Satisfies θ guard)
include meets

theorem follows {bound} (h : follows guard f bound = true) : 0 ≤ f.eval θ := by
  induction bound generalizing f with
  | nil => exact Form.hasNoNegative_sound h
  | cons part _ ih =>
    have premise : 0 ≤ (guard.getD part.1 ⟨0, []⟩).eval θ := by
      rw [List.getD_eq_getElem?_getD]
      cases found : guard[part.1]?
      · exact Int.le_refl 0
      · exact meets _ (List.mem_of_getElem? found)
    have rest := ih (f := f.plus (Int.negOfNat part.2) (guard.getD part.1 ⟨0, []⟩)) h
    have := Int.mul_nonneg (Int.natCast_nonneg part.2) premise
    rw [Form.eval_plus, Int.negOfNat_eq, Int.neg_mul, Int.ofNat_eq_natCast] at rest
    omega

theorem gap {gap bound} (h : Checker.follows guard (f.difference g gap) bound = true) : g.eval θ + gap ≤ f.eval θ := by
  have := meets.follows h
  rw [Form.eval_difference] at this
  omega

theorem equal {above below} (h : showsEqual guard f g above below = true) : f.eval θ = g.eval θ := by
  have := meets.gap (and_iff.1 h).1
  have := meets.gap (and_iff.1 h).2
  omega

theorem all {forms bounds} (h : followAll guard forms bounds = true) : Satisfies θ forms := by
  induction forms generalizing bounds with
  | nil => nofun
  | cons _ _ ih =>
    cases bounds
    · cases h
    · exact List.forall_mem_cons.2 ⟨meets.follows (and_iff.1 h).1, ih (and_iff.1 h).2⟩

theorem descends {high low bounds} (h : descends guard high low bounds = true) :
    RankBelow (rankAt θ low) (rankAt θ high) := by
  fun_induction Checker.descends guard high low bounds with
  | case1 =>
    passed h []
    have falls := meets.gap h.1
    have positive := meets.gap h.2.1
    rw [Form.eval_constant] at positive
    exact .here (by dsimp only; omega) (by simp only [List.length_map, h.2.2])
  | case2 _ _ _ _ _ _ _ ih =>
    have := meets.gap (and_iff.1 h).1
    exact .later (by dsimp only; omega) (ih (and_iff.1 h).2)
  | case3 => cases h

theorem stays {high low bounds} (h : stays guard high low bounds = true) :
    high.length = low.length ∧ (RankBelow (rankAt θ low) (rankAt θ high) ∨ rankAt θ low = rankAt θ high) := by
  fun_induction Checker.stays guard high low bounds with
  | case1 => exact ⟨rfl, .inr rfl⟩
  | case2 r _ s _ _ _ ih =>
    have gap := meets.gap (and_iff.1 h).1
    have ⟨length, rest⟩ := ih (and_iff.1 h).2
    refine ⟨congrArg (· + 1) length, ?_⟩
    rcases Nat.lt_or_eq_of_le (show (s.eval θ).toNat ≤ (r.eval θ).toNat by omega) with lt | same
    · exact .inl (.here lt (by simp only [List.length_map, length]))
    · exact rest.imp (.later (Nat.le_of_eq same)) fun rest => List.cons_eq_cons.2 ⟨same, rest⟩
  | case3 => cases h

end Satisfies

namespace Certificate.TermsChecked

variable {C : Certificate} (terms : C.TermsChecked)
include terms

theorem eval_valueUnder {fuel t} (lt : t < fuel) : (C.valueUnder fuel t).eval θ = (C.term θ t).value := by
  induction fuel generalizing t with
  | zero => cases lt
  | succ fuel ih =>
    rw [valueUnder]
    cases terms.shape t with
    | app tag h => rw [tag, h.term]; rfl
    | lam tag h => rw [tag, h.term]; rfl
    | var tag => rw [tag, term_var tag]; rfl
    | free tag => rw [tag, term_free tag]; exact Form.eval_ofVariable
    | suc tag h =>
      rw [tag, h.term, Term.value]
      refine Form.eval_plus.trans ?_
      rw [ih (by have := h.before.lt; omega), Form.eval_constant]; omega
    | constant tag =>
      rw [term_constant rfl tag, constantTerm]
      generalize C.tag t = k at tag
      rcases k with _ | _ | _ | _ | _ | _ | _ | _ | _ <;> first | exact Form.eval_constant | omega

theorem eval_value {t} : (C.value t).eval θ = (C.term θ t).value := terms.eval_valueUnder (Nat.lt_succ_self t)

theorem eval_substituted {pairs} : (C.substituted pairs f).eval θ = f.eval (C.through θ pairs) := by
  obtain ⟨c, list⟩ := f
  induction list with
  | nil => rfl
  | cons t rest ih =>
    have image : (bif C.image pairs t.1 ≡ t.1 then Form.ofVariable t.1 else C.value (C.image pairs t.1)).eval θ =
        (C.through θ pairs t.1).value := by
      simp only [through, cond_eq_ite, Nat.beq_eq]
      split
      · exact Form.eval_ofVariable
      · exact terms.eval_value
    refine (Form.eval_plus (f := C.substituted pairs ⟨c, rest⟩)).trans ?_
    rw [ih, image]
    simp only [Form.eval, total]; omega

end Certificate.TermsChecked

end Certify.Checker
