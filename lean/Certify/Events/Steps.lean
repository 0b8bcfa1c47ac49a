import Certify.Biorder.Adequacy
import Certify.Events.Grounds
import Certify.Soundness

/-! # The steps of a certificate meet the obligations -/

noncomputable section

namespace Certify.Checker.Certificate

open Tag Symbolic

variable (C : Certificate)

/-- The entry is this term, where hole `i` stands for the free variable `i` at its type in `H`. -/
def isOpen (H : List Ty) (term : Term) : Nat → Bool :=
  @Term.rec (fun _ => Nat → Bool)
    (fun index t => C.tag t ≡ VAR ⋀ C.left t ≡ index)
    (fun index t => C.tag t ≡ DEFN ⋀ C.left t ≡ index)
    (fun A _ isBody t => C.tag t ≡ LAM ⋀ C.isType A (C.left t) ⋀ isBody (C.right t))
    (fun _ _ isF isA t => C.tag t ≡ APP ⋀ isF (C.left t) ⋀ isA (C.right t))
    (fun n t => C.tag t ≡ NUM ⋀ C.numeral t ≡ n)
    (fun _ isBefore t => C.tag t ≡ SUC ⋀ isBefore (C.right t))
    (C.tag · ≡ EQ) (C.tag · ≡ CHOOSE) (C.tag · ≡ ERR) (C.tag · ≡ DIV) (C.tag · ≡ PLUS)
    (fun P t => C.tag t ≡ FIX ⋀ C.isType P (C.left t))
    (fun i t => C.tag t ≡ FREE ⋀ C.level t ≡ Nat.succ i ⋀ H[i]?.any (C.isType · (C.type t))) term

/-- Each literal of the step says that `lower` does not fail, or that `upper` does. -/
def showsBelow (m : Testing) (H : List Ty) (lower upper : Term) (step : Nat) : Bool :=
  C.available (Nat.succ C.steps.size) (modesOf m) step ⋀
  every (fun literal => when Nat.add (sign literal) (modesOf m) ≡ 2 then C.isOpen H lower (program literal)
    else C.isOpen H upper (program literal)) (C.clause step)

/-- The first step that passes the test, and then `next` on the later ones. -/
def firstThat (test : Nat → Bool) (next : List Nat → Bool) : List Nat → Bool
  | [] => false
  | step :: later => cond (test step) (next later) (firstThat test next later)

theorem firstThat_sound {test next steps} (h : firstThat test next steps = true) :
    ∃ step later, test step = true ∧ next later = true := by
  induction steps with
  | nil => cases h
  | cons step later ih =>
    rw [firstThat] at h
    cases passed : test step <;> rw [passed] at h
    · exact ih h
    · exact ⟨step, later, passed, h⟩

/-- The steps show the obligations, in order. Some may be spare: the kernel tells `err` at a type from its expansion. -/
def meetsAll (m : Testing) (H : List Ty) : List Obligation → List Nat → Bool
  | [] => fun _ => true
  | .check passed :: rest => fun steps => passed && meetsAll m H rest steps
  | .fails p :: rest => firstThat (C.showsBelow m H (answer m true) p) (meetsAll m H rest)
  | .survives p :: rest => firstThat (C.showsBelow m H p (answer m false)) (meetsAll m H rest)
  | .below fresh lower upper :: rest => firstThat (C.showsBelow m (H ++ fresh) lower upper) (meetsAll m H rest)

/-- Gives each free variable the value with its index, if the types agree. -/
def valued (H : List Ty) (values : List Term) (x : Nat) : Term :=
  if H[C.level x - 1]? = some (C.ty (C.type x)) then valuation values (C.level x - 1) else inhabitant (C.ty (C.type x))

variable {C} {m : Testing} {H : List Ty} {values : List Term}

theorem TermsChecked.isOpen_sound (terms : C.TermsChecked) {s : Term} {t} (h : C.isOpen H s t = true) :
    C.term (C.valued H values) t = s.fill (valuation values) := by
  induction s generalizing t with
  | lam _ _ ih =>
    passed h [isOpen]
    rw [(terms.lam h.1).term, isType_sound h.2.1, ih (t := C.right t) h.2.2]; rfl
  | app _ _ f a =>
    passed h [isOpen]
    rw [(terms.app h.1).term, f (t := C.left t) h.2.1, a (t := C.right t) h.2.2]; rfl
  | suc _ ih =>
    passed h [isOpen]
    rw [(terms.suc h.1).term, ih (t := C.right t) h.2]; rfl
  | hole i =>
    passed h [isOpen, Option.any_eq_true]
    obtain ⟨tag, level, A, found, typed⟩ := h
    rw [term_free tag, valued, level, isType_sound typed]
    exact if_pos found
  | var i => exact terms.isTerm_sound (s := .var i) h
  | defn i => exact terms.isTerm_sound (s := .defn i) h
  | num n => exact terms.isTerm_sound (s := .num n) h
  | fix P => exact terms.isTerm_sound (s := .fix P) h
  | eq => exact terms.isTerm_sound (s := .eq) h
  | choose => exact terms.isTerm_sound (s := .choose) h
  | err => exact terms.isTerm_sound (s := .err) h
  | div => exact terms.isTerm_sound (s := .div) h
  | plus => exact terms.isTerm_sound (s := .plus) h

variable [Definitions]

theorem valued_assigns (typings : Typings values H) : C.Assigns (C.valued H values) := fun x => by
  unfold valued
  split
  next found => exact (typings.get found).elim fun t h => extends_valuation values _ t h.1 ▸ h.2
  next => exact inhabitant_typed _ _

variable (checked : C.Checked) (typings : Typings values H)
include checked typings

theorem Checked.showsBelow {lower upper step P Q} (h : C.showsBelow m H lower upper step = true)
    (low : Symbolic.Denotes m values .o lower P) (high : Symbolic.Denotes m values .o upper Q) : P → Q := by
  have ⟨available, literals⟩ := and_iff.1 h
  rw [← low.closed.2, ← high.closed.2, adequacy checked.wellTyped low.closed.1, adequacy checked.wellTyped high.closed.1]
  refine fun fails => Classical.byContradiction fun survives =>
    checked.premises m _ available _ (valued_assigns typings) (every_sound fails_zero (fun literal h => ?_) _ literals)
  rw [when_iff] at h
  split at h <;> rename_i side <;> rw [Fails, checked.linked.terms.isOpen_sound h] <;>
    rcases sign_cases literal with same | same <;> rw [same] at side ⊢ <;> cases m <;>
    first | exact absurd side (by decide) | simpa [Term.Fails] using fails | simpa [Term.Fails] using survives

theorem Checked.meetsAll {list steps} (h : C.meetsAll m H list steps = true) : Met m values list := by
  induction list generalizing steps with
  | nil => nofun
  | cons it rest ih =>
    refine List.forall_mem_cons.2 ?_
    cases it
    case check => exact (Bool.and_eq_true_iff.1 h).imp_right ih
    all_goals
      obtain ⟨step, later, shown, h⟩ := firstThat_sound h
      refine ⟨?_, ih h⟩
    · exact fun _ means => checked.showsBelow typings shown .answer means rfl
    · exact fun _ means fails => nomatch checked.showsBelow typings shown means .answer fails
    · exact fun _ fresh _ _ => checked.showsBelow (typings.append fresh) shown

/-- The evidence `symbolic_event`. -/
theorem Checked.symbolicEvent (m : Testing) (T : Ty) (t : Term) (event : Event) (grounds : Grounds) (steps : List Nat)
    (h : C.meetsAll m H (grounds.obligations m H T t event) steps = true) : grounds.Shows m values T t event :=
  Grounds.sound checked.wellTyped typings (checked.meetsAll typings h)

end Certify.Checker.Certificate
