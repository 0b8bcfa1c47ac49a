import Certify.Checker.Terms
import Certify.Soundness.Tables
import Certify.Theory.Typing

/-! # The terms that a checked table stands for -/

noncomputable section

namespace Certify.Checker.Certificate

open Tag

variable (C : Certificate)

theorem domain_lt {T} (arrow : 2 ≤ T) : C.domain T < T := Nat.mod_lt _ (by omega)

theorem codomain_lt {T} (arrow : 2 ≤ T) : C.codomain T < T := by
  simp only [codomain, pick_eq]
  split
  · omega
  · exact Nat.mod_lt _ (by omega)

theorem codomain_pointed (T) : C.codomain T ≠ 1 := by
  simp only [codomain, pick_eq, Nat.beq_eq]
  split
  · nofun
  · assumption

/-- The type that an entry stands for. -/
def ty (T : Nat) : Ty :=
  if _arrow : 2 ≤ T then .arrow (ty (C.domain T)) (ty (C.codomain T)) else if T = 0 then .o else .N
decreasing_by
  · exact C.domain_lt _arrow
  · exact C.codomain_lt _arrow

def constantTerm (t : Nat) : Term :=
  match C.tag t with
  | 1 => .err
  | 2 => .plus
  | 3 => .eq
  | 4 => .choose
  | 5 => .num (C.numeral t)
  | 6 => .defn (C.left t)
  | 7 => .fix (C.ty (C.left t))
  | _ => .div

/-- The term that an entry stands for, where `θ` gives the free variables. -/
def term (θ : Nat → Term) (t : Nat) : Term :=
  let part (p : Nat) := if _ : p < t then term θ p else .div
  if C.tag t = APP then .app (part (C.left t)) (part (C.right t))
  else if C.tag t = LAM then .lam (C.ty (C.left t)) (part (C.right t))
  else if C.tag t = SUC then .suc (part (C.right t))
  else if C.tag t = VAR then .var (C.left t)
  else if C.tag t = FREE then θ t
  else C.constantTerm t

def TermsChecked : Prop := ∀ t, C.checkTerm t = true

variable {C} {θ θ' : Nat → Term} {t T A P : Nat}

theorem ty_zero : C.ty 0 = .o := by rw [ty]; rfl

theorem ty_one : C.ty 1 = .N := by rw [ty]; rfl

theorem ty_pointed (pointed : T ≠ 1) : C.ty T ≠ .N := by
  rw [ty]
  split
  · nofun
  · rw [if_pos (by omega)]; nofun

theorem isArrow_sound (h : C.isArrow T A P = true) : C.ty T = .arrow (C.ty A) (C.ty P) ∧ C.ty P ≠ .N := by
  passed h [isArrow]
  obtain ⟨arrow, rfl, rfl⟩ := h
  exact ⟨by rw [ty, dif_pos arrow], ty_pointed (C.codomain_pointed T)⟩

theorem isType_sound {S : Ty} (h : C.isType S T = true) : C.ty T = S := by
  induction S generalizing T with
  | o => cases Nat.eq_of_beq_eq_true h; exact ty_zero
  | N => cases Nat.eq_of_beq_eq_true h; exact ty_one
  | arrow _ _ domain codomain =>
    have h := (and_iff.1 h).imp_right fun h => and_iff.1 (shared_eq ▸ h)
    rw [ty, dif_pos (Nat.le_of_ble_eq_true h.1), domain h.2.1, codomain h.2.2]

theorem term_constant {k} (tag : C.tag t = k) (constant : k < 8 := by decide) :
    C.term θ t = C.constantTerm t := by
  rw [term]; repeat rw [if_neg (by omega)]

theorem term_var (tag : C.tag t = VAR) : C.term θ t = .var (C.left t) := by rw [term, tag]; rfl

theorem term_free (tag : C.tag t = FREE) : C.term θ t = θ t := by rw [term, tag]; rfl

theorem term_div (tag : C.tag t = DIV) : C.term θ t = .div := by
  rw [term_constant tag, constantTerm, tag]

theorem term_err (tag : C.tag t = ERR) : C.term θ t = .err := by
  rw [term_constant tag, constantTerm, tag]

theorem term_plus (tag : C.tag t = PLUS) : C.term θ t = .plus := by
  rw [term_constant tag, constantTerm, tag]

theorem term_eq (tag : C.tag t = EQ) : C.term θ t = .eq := by
  rw [term_constant tag, constantTerm, tag]

theorem term_choose (tag : C.tag t = CHOOSE) : C.term θ t = .choose := by
  rw [term_constant tag, constantTerm, tag]

theorem term_num (tag : C.tag t = NUM) : C.term θ t = .num (C.numeral t) := by
  rw [term_constant tag, constantTerm, tag]

theorem term_defn (tag : C.tag t = DEFN) : C.term θ t = .defn (C.left t) := by
  rw [term_constant tag, constantTerm, tag]

theorem term_fix (tag : C.tag t = FIX) : C.term θ t = .fix (C.ty (C.left t)) := by
  rw [term_constant tag, constantTerm, tag]

theorem termsChecked (checked : Upto C.checkTerm (C.terms.size + 1)) : C.TermsChecked :=
  checked.everywhere fun t blank => by
    simp only [checkTerm, checkLeaf, checkConstant, tag, type, blank]; rfl

/-- `part` is inside `t`, under this many binders. -/
structure Part (C : Certificate) (t part binders : Nat) : Prop where
  lt : part < t
  loose : C.loose part ≤ C.loose t + binders
  level : C.level part ≤ C.level t

theorem Part.closed {part} (h : C.Part t part 0) (closed : C.loose t = 0) : C.loose part = 0 :=
  Nat.le_zero.1 (Nat.le_trans h.loose (Nat.le_of_eq closed))

theorem hasPart_sound {part} (h : C.hasPart t part = true) : C.Part t part 0 := by
  passed h [hasPart]; exact ⟨h.1, h.2.1, h.2.2⟩

structure IsApp (C : Certificate) (t : Nat) : Prop where
  function : C.Part t (C.left t) 0
  argument : C.Part t (C.right t) 0
  type : C.ty (C.type (C.left t)) = .arrow (C.ty (C.type (C.right t))) (C.ty (C.type t))
  pointed : C.ty (C.type t) ≠ .N
  term : ∀ θ, C.term θ t = .app (C.term θ (C.left t)) (C.term θ (C.right t))

structure IsLam (C : Certificate) (t : Nat) : Prop where
  body : C.Part t (C.right t) 1
  type : C.ty (C.type t) = .arrow (C.ty (C.left t)) (C.ty (C.type (C.right t)))
  pointed : C.ty (C.type (C.right t)) ≠ .N
  fits : 1 ≤ C.loose t ∨ C.fits (C.left t) (C.right t) = true
  term : ∀ θ, C.term θ t = .lam (C.ty (C.left t)) (C.term θ (C.right t))

structure IsSuc (C : Certificate) (t : Nat) : Prop where
  before : C.Part t (C.right t) 0
  type : C.type (C.right t) = 1 ∧ C.type t = 1
  term : ∀ θ, C.term θ t = .suc (C.term θ (C.right t))

inductive Shape (C : Certificate) (t : Nat) : Prop
  | app : C.tag t = APP → C.IsApp t → Shape C t
  | lam : C.tag t = LAM → C.IsLam t → Shape C t
  | suc : C.tag t = SUC → C.IsSuc t → Shape C t
  | var : C.tag t = VAR → C.left t < C.loose t → Shape C t
  | free : C.tag t = FREE → 1 ≤ C.level t → Shape C t
  | constant : C.tag t < 8 → C.checkConstant t = true → Shape C t

namespace TermsChecked

variable (terms : C.TermsChecked)
include terms

theorem app (tag : C.tag t = APP) : C.IsApp t := by
  have h := terms t
  passed h [checkTerm, tag, if_true, checkApp]
  have f := hasPart_sound h.1
  have a := hasPart_sound h.2.1
  have ⟨type, pointed⟩ := isArrow_sound h.2.2
  exact ⟨f, a, type, pointed, fun θ => by rw [term, if_pos tag]; simp only [dif_pos f.lt, dif_pos a.lt]⟩

theorem lam (tag : C.tag t = LAM) : C.IsLam t := by
  have h : C.checkLam t (C.right t) = true := by have := terms t; rwa [checkTerm, tag] at this
  passed h [checkLam]
  have ⟨lt, loose, level, arrow, fits⟩ := h
  have ⟨type, pointed⟩ := isArrow_sound arrow
  exact ⟨⟨lt, loose, level⟩, type, pointed, fits, fun θ => by rw [term, tag]; simp only [dif_pos lt]; rfl⟩

theorem suc (tag : C.tag t = SUC) : C.IsSuc t := by
  have h := terms t
  passed h [checkTerm, tag, Nat.reduceEqDiff, if_true, if_false]
  have part := hasPart_sound h.1
  exact ⟨part, h.2, fun θ => by rw [term, tag]; simp only [dif_pos part.lt]; rfl⟩

theorem shape (t) : C.Shape t := by
  if tag : C.tag t = APP then exact .app tag (terms.app tag) else
  if tag₁ : C.tag t = LAM then exact .lam tag₁ (terms.lam tag₁) else
  if tag₂ : C.tag t = SUC then exact .suc tag₂ (terms.suc tag₂) else
  have h := terms t
  passed h [checkTerm, checkLeaf, tag, tag₁, tag₂, if_false]
  split at h
  · exact .var ‹_› h
  split at h
  · exact .free ‹_› h
  refine .constant (Nat.lt_of_not_le fun large => ?_) h
  passed h [checkConstant]
  repeat rw [if_neg (by omega)] at h
  omega

theorem constant {k} (tag : C.tag t = k) (constant : k < 8 := by decide) : C.checkConstant t = true := by
  cases terms.shape t <;> first | assumption | omega

/-- A term depends only on the free variables up to its level. -/
theorem term_congr {level} (agree : ∀ x, C.level x ≤ level → 1 ≤ C.level x → θ' x = θ x) (t)
    (low : C.level t ≤ level) : C.term θ' t = C.term θ t := by
  induction t using Nat.strongRecOn with | _ t ih
  have part {p n} (h : C.Part t p n) := ih p h.lt (Nat.le_trans h.level low)
  cases terms.shape t with
  | app _ h => rw [h.term, h.term, part h.function, part h.argument]
  | lam _ h => rw [h.term, h.term, part h.body]
  | suc _ h => rw [h.term, h.term, part h.before]
  | var tag => rw [term_var tag, term_var tag]
  | free tag h => rw [term_free tag, term_free tag, agree t low h]
  | constant tag => rw [term_constant rfl tag, term_constant rfl tag]

theorem term_ground (ground : C.level t = 0) : C.term θ' t = C.term θ t :=
  terms.term_congr (level := 0) (fun _ _ _ => by omega) t (Nat.le_of_eq ground)

theorem bind_term (closed : ∀ x, (θ x).IsClosed) (ρ t) {depth} (low : C.loose t ≤ depth) :
    (C.term θ t).bind ρ depth = C.term θ t := by
  induction t using Nat.strongRecOn generalizing depth with | _ t ih
  have part {p n} (h : C.Part t p n) := ih p h.lt (Nat.le_trans h.loose (Nat.add_le_add_right low n))
  cases terms.shape t with
  | app _ h =>
    rw [h.term, Term.bind, ih _ h.function.lt (Nat.le_trans h.function.loose low)]
    exact congrArg _ (part h.argument)
  | lam _ h => rw [h.term]; exact congrArg _ (part h.body)
  | suc _ h => rw [h.term]; exact congrArg _ (part h.before)
  | var tag h => rw [term_var tag]; exact if_pos (Nat.lt_of_lt_of_le h low)
  | free tag => rw [term_free tag, closed]
  | constant tag => rw [term_constant rfl tag, constantTerm]; split <;> rfl

theorem isTerm_sound {s : Term} (h : C.isTerm s t = true) : C.term θ t = s.fill θ := by
  induction s generalizing t with passed h [isTerm]
  | var => rw [term_var h.1, h.2]; rfl
  | defn => rw [term_defn h.1, h.2]; rfl
  | lam _ _ ih => rw [(terms.lam h.1).term, isType_sound h.2.1, ih h.2.2]; rfl
  | app _ _ f a => rw [(terms.app h.1).term, f h.2.1, a h.2.2]; rfl
  | num => rw [term_num h.1, h.2]; rfl
  | suc _ ih => rw [(terms.suc h.1).term, ih h.2]; rfl
  | eq => exact term_eq h
  | choose => exact term_choose h
  | err => exact term_err h
  | div => exact term_div h
  | plus => exact term_plus h
  | fix => rw [term_fix h.1, isType_sound h.2]; rfl
  | hole => rw [term_free h.1, h.2]; rfl

theorem isTerm_ground {s : Term} (ground : C.level t = 0) (h : C.isTerm s t = true) : C.term θ t = s := by
  rw [terms.term_ground ground (θ := .hole), terms.isTerm_sound h, Term.fill_hole]

end TermsChecked

end Certify.Checker.Certificate
