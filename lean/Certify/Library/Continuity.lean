import Certify.Biorder.Pointwise
import Certify.Library.Numerals
import Certify.Theory.Continuity

/-! # Continuity in the model, and equations that hold at definable arguments only -/

noncomputable section

namespace Certify

variable [Definitions] {m : Testing} {fragment : Fragment} {P : Ty}

/-- The entries below `n`, and the element that never passes for the others. -/
def Ty.initial (m : Testing) (n : Nat) (xs : (arrow N P).biorder) : (arrow N P).biorder :=
  P.family fun u => if u < n then xs u else P.bottom m

/-- `Ty.initial`, as a term. -/
private def initialOf (P : Ty) (xs : Term) : Nat → Term
  | 0 => let never := Term.divAt P; ⟪fun (u : N) => never⟫
  | n + 1 =>
    let last := Term.num n; let earlier := initialOf P xs n
    ⟪fun (u : N) => if[P] eq u last then xs u else earlier u⟫

private theorem initialOf_spec (m) (pointed : P.Pointed) {xs} (typed : Typed [] xs (.arrow .N P)) (n) :
    Typed [] (initialOf P xs n) (.arrow .N P) ∧
      (initialOf P xs n).denotation m (.arrow .N P) = Ty.initial m n (xs.denotation m (.arrow .N P)) := by
  induction n with
  | zero =>
    let M : Meaning m [] (initialOf P xs 0) _ := (Meaning.closed (Typed.abstraction .div pointed)).lam pointed
    exact ⟨M.typed, M.denotation⟩
  | succ n ih =>
    let M : Meaning m [] (initialOf P xs (n + 1)) (.arrow .N P) := by dsimp only [initialOf]; meaning [typed, ih.1]
    refine ⟨M.typed, M.denotation.trans (Ty.ext_entries fun u => ?_)⟩
    show (if u = n then _ else (initialOf P xs n).denotation m (.arrow .N P) u) = if u < n + 1 then _ else _
    rw [ih.2]
    split
    · exact (if_pos (by omega)).symm
    · exact ite_congr (propext (by omega)) (fun _ => rfl) fun _ => rfl

/-- A definable function that passes at a definable stream passes at a finite part of it. -/
theorem passes_initial (wellTyped : WellTyped) (continuous : m.ContinuousOn fragment) (pointed : P.Pointed)
    (f : Closed fragment ⟪: (N → P) → o⟫) (xs : Closed fragment ⟪: N → P⟫)
    (passes : m.Passes (f.term.denotation m ⟪: (N → P) → o⟫ (xs.term.denotation m _))) :
    ∃ n, m.Passes (f.term.denotation m ⟪: (N → P) → o⟫ (Ty.initial m n (xs.term.denotation m _))) := by
  have spec := initialOf_spec m pointed xs.typed
  have filled (t) : State.fill (fun _ => t) ⟨f.term, [.hole 0]⟩ = ⟨f.term, [t]⟩ :=
    congrArg (State.mk · _) (f.typed.fill_eq _)
  have := continuity wellTyped continuous xs.typed (fun n => (spec n).1) ?_ ⟨f.term, [.hole 0]⟩
  · simp only [filled] at this
    have ⟨n, halts⟩ := this ⟨f.within, Fragment.hasAll_cons.2 ⟨xs.within, nofun⟩⟩
      ((Ty.passesOn_iff wellTyped f.typed (.cons xs.typed .nil)).1 passes)
    have accepts := Accepts.cons (spec n).1 .nil
    exact ⟨n, (spec n).2 ▸ (halts n (Nat.le_refl n) ⟨_, f.typed, accepts⟩).passes wellTyped _ f.typed accepts⟩
  intro n u rest accepts small halts
  have passes := halts.passes wellTyped _ xs.typed accepts
  refine (Ty.passesOn_iff wellTyped (spec n).1 accepts).1 ?_
  let .cons numeral _ := accepts
  rw [Ty.PassesOn, denotation_numeral numeral] at passes ⊢
  rw [(spec n).2]
  exact (congrArg (P.PassesOn m · rest) (if_pos small)).mpr passes

/-- Terms that agree in the model at all the definable arguments of a fragment are equivalent in it. -/
theorem Library.Equation.holds_at (wellTyped : WellTyped) {A B : Ty} {s t : Term}
    (left : Meaning m [] s ⟪: A → B → o⟫) (right : Meaning m [] t ⟪: A → B → o⟫)
    (within : fragment.Has s ∧ fragment.Has t)
    (same : ∀ (a : Closed fragment A) (b : Closed fragment B),
      m.Passes (left.val () (a.term.denotation m A) (b.term.denotation m B)) ↔
        m.Passes (right.val () (a.term.denotation m A) (b.term.denotation m B))) :
    Holds ⟨⟪: A → B → o⟫, s, t⟩ fragment m := by
  rw [← left.denotation, ← right.denotation] at same
  have halts (rest) (accepts : Accepts ⟪: A → B → o⟫ rest) (all : fragment.HasAll rest) :
      Halts m ⟨s, rest⟩ ↔ Halts m ⟨t, rest⟩ := by
    rw [← Ty.passesOn_iff wellTyped left.typed accepts, ← Ty.passesOn_iff wellTyped right.typed accepts]
    obtain _ | ⟨a, _ | ⟨b, _ | _⟩⟩ := accepts
    exact same ⟨_, a, all _ (.head _)⟩ ⟨_, b, all _ (.tail _ (.head _))⟩
  exact ⟨BelowIn.refines wellTyped ⟨left.typed, right.typed, nofun, within, fun rest h all => (halts rest h all).1⟩,
    BelowIn.refines wellTyped ⟨right.typed, left.typed, nofun, within.symm, fun rest h all => (halts rest h all).2⟩⟩

end Certify
