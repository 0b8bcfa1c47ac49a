import Certify.Soundness.Terms

/-! # The terms of a checked table are well typed, and the early ones avoid `choose` -/

noncomputable section

namespace Certify.Checker.Certificate

open Tag

variable {C : Certificate} {θ : Nat → Term} {t : Nat}

theorem areDefinitions_sound {list skipped} (h : C.areDefinitions list skipped = true) :
    C.definitions.size = skipped + list.length ∧
    ∀ i d, list[i]? = some d → C.isDefinition d (C.definitions.get (skipped + i + 1)) = true := by
  induction list generalizing skipped with
  | nil => exact ⟨Nat.eq_of_beq_eq_true h, nofun⟩
  | cons _ _ ih =>
    have ⟨first, rest⟩ := and_iff.1 h
    have ⟨size, each⟩ := ih rest
    refine ⟨size.trans (Nat.succ_add ..), fun | 0, _, rfl => first | i + 1, d, h => ?_⟩
    have := each i d h
    rwa [Nat.succ_add] at this

variable [Definitions]

/-- The table of terms is checked, and its definitions are the ones in scope. -/
structure Linked (C : Certificate) : Prop where
  terms : C.TermsChecked
  definitions : C.areDefinitions Definitions.list 0 = true

/-- Each free variable stands for a closed term of its type. -/
def Assigns (C : Certificate) (θ : Nat → Term) : Prop := ∀ x, Typed [] (θ x) (C.ty (C.type x))

theorem Assigns.closed (assigns : C.Assigns θ) (x) : (θ x).IsClosed := (assigns x).isClosed

/-- A term of each type, for the free variables that do not matter. -/
def inhabitant : Ty → Term
  | .o => .div
  | .N => .num 0
  | .arrow A P => .lam A (inhabitant P)

theorem inhabitant_typed (T Γ) : Typed Γ (inhabitant (C.ty T)) (C.ty T) := by
  induction T using Nat.strongRecOn generalizing Γ with | _ T ih
  rw [ty]
  split
  · exact .lam (ih _ (C.codomain_lt ‹_›) _) (ty_pointed (C.codomain_pointed T))
  · split <;> constructor

namespace Linked

variable (linked : C.Linked)
include linked

theorem defn (tag : C.tag t = DEFN) : Typed [] (.defn (C.left t)) (C.ty (C.type t)) ∧
    C.loose (C.right t) = 0 ∧ (∀ θ, C.term θ (C.right t) = Definitions.body (C.left t)) ∧
    (C.firstChoosing ≤ t ∨ C.right t < C.firstChoosing) := by
  have h := linked.terms.constant tag
  passed h [checkConstant, tag, if_true, checkDefn]
  have ⟨index, named, pointed, choosing⟩ := h
  have ⟨size, each⟩ := areDefinitions_sound linked.definitions
  have found := List.getElem?_eq_getElem (l := Definitions.list) (i := C.left t) (by omega)
  have h := each _ _ found
  rw [Nat.zero_add, named] at h
  passed h [isDefinition]
  have ⟨type, _, closed, ground, body⟩ := h
  have pointed : C.ty (C.type t) ≠ .N := ty_pointed (by omega)
  rw [isType_sound type] at pointed ⊢
  refine ⟨.defn found pointed, closed, fun θ => ?_, choosing⟩
  rw [linked.terms.isTerm_ground ground body, Definitions.body, found]

theorem constant_typed (constant : C.tag t < 8) : Typed [] (C.term θ t) (C.ty (C.type t)) := by
  have h := linked.terms.constant rfl constant
  passed h [checkConstant, checkFix]
  if tag : C.tag t = DEFN then rw [term_defn tag]; exact (linked.defn tag).1 else
  rw [if_neg tag] at h
  if tag : C.tag t = FIX then
    rw [if_pos tag] at h
    have ⟨outer, pointed⟩ := isArrow_sound h.1.1
    rw [term_fix tag, outer, (isArrow_sound h.1.2.1).1]; exact .fix pointed else
  rw [if_neg tag] at h
  if tag : C.tag t = NUM then rw [if_pos tag] at h; rw [term_num tag, h, ty_one]; exact .num else
  rw [if_neg tag] at h
  if tag : C.tag t = CHOOSE then rw [if_pos tag] at h; rw [term_choose tag, isType_sound h.1]; exact .choose else
  rw [if_neg tag] at h
  if tag : C.tag t = EQ then rw [if_pos tag] at h; rw [term_eq tag, isType_sound h]; exact .eq else
  rw [if_neg tag] at h
  if tag : C.tag t = PLUS then rw [if_pos tag] at h; rw [term_plus tag, isType_sound h]; exact .plus else
  rw [if_neg tag] at h
  rw [h.2, ty_zero]
  rcases Nat.le_one_iff_eq_zero_or_eq_one.1 h.1 with tag | tag
  · rw [term_div tag]; exact .div
  · rw [term_err tag]; exact .err

/-- An open term is typed, given that the closed terms up to it are. -/
theorem fits_sound {limit} (assigns : C.Assigns θ)
    (closed : ∀ t < limit, C.loose t = 0 → Typed [] (C.term θ t) (C.ty (C.type t))) :
    ∀ binders t, C.fits binders t = true → t < limit → ∀ Γ : List Ty, C.loose t ≤ Γ.length →
      (∀ i < Γ.length, Γ[i]? = some (C.ty (digit binders i))) → Typed Γ (C.term θ t) (C.ty (C.type t)) := by
  refine recurse_induction (fun self : Nat → Nat → Bool => ∀ binders t, self binders t = true → t < limit →
    ∀ Γ : List Ty, C.loose t ≤ Γ.length → (∀ i < Γ.length, Γ[i]? = some (C.ty (digit binders i))) →
    Typed Γ (C.term θ t) (C.ty (C.type t))) nofun ?_
  intro self ih binders t h lt Γ scope agree
  passed h []
  rcases h with h | h
  · exact (closed t lt h).weaken
  have part {p} (part : C.Part t p 0) (h) :=
    ih binders p h (Nat.lt_trans part.lt lt) Γ (Nat.le_trans part.loose scope) agree
  cases linked.terms.shape t with
  | app tag app =>
    rw [if_pos tag] at h
    rw [app.term]; exact .app (app.type ▸ part app.function h.1) (part app.argument h.2) app.pointed
  | lam tag lam =>
    rw [tag] at h
    rw [lam.term, lam.type]
    refine .lam (ih _ _ h (Nat.lt_trans lam.body.lt lt) _
      (Nat.le_trans lam.body.loose (Nat.succ_le_succ scope)) ?_) lam.pointed
    rintro (_ | i) lt
    · rw [digit_zero, head_push (x := C.left t) (digit_small ..)]; rfl
    · rw [digit_succ, tail_push (x := C.left t) (digit_small ..)]; exact agree i (Nat.lt_of_succ_lt_succ lt)
  | suc tag suc =>
    rw [tag] at h
    have := part suc.before h
    rw [suc.type.1, ty_one] at this
    rw [suc.term, suc.type.2, ty_one]; exact .suc this
  | var tag index =>
    rw [tag] at h
    rw [term_var tag, ← show digit binders (C.left t) = C.type t from h]
    exact .var (agree _ (Nat.lt_of_lt_of_le index scope))
  | free tag => rw [term_free tag]; exact (assigns t).weaken
  | constant tag => exact (linked.constant_typed tag).weaken

theorem typed (assigns : C.Assigns θ) (closed : C.loose t = 0) : Typed [] (C.term θ t) (C.ty (C.type t)) := by
  induction t using Nat.strongRecOn with | _ t ih
  have part {p} (h : C.Part t p 0) := ih p h.lt (h.closed closed)
  cases linked.terms.shape t with
  | app _ app => rw [app.term]; exact .app (app.type ▸ part app.function) (part app.argument) app.pointed
  | lam _ lam =>
    rw [lam.term, lam.type]
    refine .lam (linked.fits_sound assigns ih _ _ (lam.fits.resolve_left (by omega)) lam.body.lt _
      (by have := lam.body.loose; rwa [closed] at this) fun i lt => ?_) lam.pointed
    rw [Nat.lt_one_iff.1 lt, show digit (C.left t) 0 = C.left t from Nat.mod_eq_of_lt (digit_small ..)]; rfl
  | suc _ suc =>
    have := part suc.before
    rw [suc.type.1, ty_one] at this
    rw [suc.term, suc.type.2, ty_one]; exact .suc this
  | var _ index => omega
  | free tag => rw [term_free tag]; exact assigns t
  | constant tag => exact linked.constant_typed tag

theorem program (assigns : C.Assigns θ) (h : C.isProgram t = true) : Program (C.term θ t) := by
  passed h [isProgram]
  have := linked.typed assigns h.2
  rwa [h.1, ty_zero] at this

theorem wellTyped : WellTyped := by
  intro d mem
  have ⟨i, found⟩ := List.getElem?_of_mem mem
  have h := (areDefinitions_sound linked.definitions).2 i d found
  passed h [isDefinition]
  have ⟨type, same, closed, ground, body⟩ := h
  have := linked.typed (fun x => inhabitant_typed (C.type x) []) closed
  rwa [linked.terms.isTerm_ground ground body, same, isType_sound type] at this

/-- The early entries do not lead to `choose`. -/
theorem bounded (values : ∀ x, ¬ (θ x).Chooses) (early : t < C.firstChoosing) : ¬ (C.term θ t).Chooses := by
  suffices ∀ s : Term, s.Chooses → ∀ t < C.firstChoosing, C.term θ t ≠ s from fun h => this _ h t early rfl
  intro s chooses
  have outer {s : Term} (chooses : s.Chooses) {t} (early : t < C.firstChoosing) (same : C.term θ t = s) :
      C.IsApp t ∨ C.IsLam t ∨ C.tag t = DEFN := by
    subst same
    cases linked.terms.shape t with
    | app _ h => exact .inl h
    | lam _ h => exact .inr (.inl h)
    | suc _ h => rw [h.term] at chooses; cases chooses
    | var tag => rw [term_var tag] at chooses; cases chooses
    | free tag => rw [term_free tag] at chooses; exact absurd chooses (values t)
    | constant tag h =>
      rw [term_constant rfl tag, constantTerm] at chooses
      split at chooses <;> cases chooses <;> rename_i tag
      · passed h [checkConstant, tag, Nat.reduceEqDiff, if_true, if_false]; omega
      · exact .inr (.inr ‹_›)
  have again := chooses
  induction chooses <;> intro t early same <;> rcases outer again early same with h | h | h <;>
    (first | rw [h.term] at same | rw [term_defn h] at same) <;> cases same
  next inner ih =>
    have ⟨_, _, body, choosing⟩ := linked.defn h
    exact ih inner _ (by omega) (body θ)
  next inner ih => exact ih inner _ (Nat.lt_trans h.body.lt early) rfl
  next inner ih => exact ih inner _ (Nat.lt_trans h.function.lt early) rfl
  next inner ih => exact ih inner _ (Nat.lt_trans h.argument.lt early) rfl

end Linked

end Certify.Checker.Certificate
