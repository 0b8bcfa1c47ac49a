import Certify.Biorder.Pointwise
import Certify.Library.Numerals

/-!
# Two streams, or a stream of streams, fit in one

Each entry of a result is reached by finitely many unfoldings, so any fixed point would do.
-/

noncomputable section

namespace Certify

variable [Definitions]

namespace Library

variable (m : Testing) {P : Ty} (pointed : P.Pointed)

omit [Definitions] in
private theorem bind.scope (Γ i) : (Ty.N :: P.inside Γ)[i + 1]? = (P.inside Γ)[i]? := rfl

include pointed in
private theorem bind.parts : let k := P.parameters.length; let Γ := P.inside [stream P, nat]
    Typed (.N :: Γ) (Term.spine P 1 (.app (.var (k + 1)) (.var 0))) .o ∧ Typed Γ (.var (k + 1)) nat :=
  ⟨.spine (.app (.var (P.inside_outer _ 0)) (.var rfl) pointed.ne) pointed (bind.scope _), .outer rfl⟩

def bind.meaning : Meaning m [] (bind P) ⟪: nat → (N → P) → P⟫ :=
  have parts := bind.parts pointed
  ((Meaning.abstract pointed (.app parts.2 (.lam parts.1 nofun) nofun)).lam pointed).lam pointed

def cons.meaning : Meaning m [] (cons P) ⟪: P → (N → P) → N → P⟫ := by
  dsimp only [cons]; meaning [(bind.meaning m pointed).typed, (pred.meaning m).typed]

def tail.meaning : Meaning m [] (tail P) ⟪: (N → P) → N → P⟫ := by
  dsimp only [tail]; meaning []

def pair.meaning : Meaning m [] (pair P) ⟪: (N → P) → (N → P) → N → P⟫ := by
  dsimp only [pair]; meaning [(cons.meaning m pointed).typed, (tail.meaning m pointed).typed]

def first.meaning : Meaning m [] (first P) ⟪: (N → P) → N → P⟫ := by
  dsimp only [first]; meaning [(cons.meaning m pointed).typed, (tail.meaning m pointed).typed]

def second.meaning : Meaning m [] (second P) ⟪: (N → P) → N → P⟫ := by
  dsimp only [second]; meaning [(first.meaning m pointed).typed, (tail.meaning m pointed).typed]

def merge.meaning : Meaning m [] (merge P) ⟪: (N → N → P) → N → P⟫ := by
  dsimp only [merge]; meaning [(pair.meaning m pointed).typed]

def unmerge.meaning : Meaning m [] (unmerge P) ⟪: (N → P) → N → N → P⟫ := by
  dsimp only [unmerge]; meaning [(first.meaning m pointed).typed, (second.meaning m pointed).typed]

section Elements

variable (P)

abbrev bind.element := (bind P).denotation m ⟪: nat → (N → P) → P⟫
abbrev cons.element := (cons P).denotation m ⟪: P → (N → P) → N → P⟫
abbrev tail.element := (tail P).denotation m ⟪: (N → P) → N → P⟫
abbrev pair.element := (pair P).denotation m ⟪: (N → P) → (N → P) → N → P⟫
abbrev first.element := (first P).denotation m ⟪: (N → P) → N → P⟫
abbrev second.element := (second P).denotation m ⟪: (N → P) → N → P⟫
abbrev merge.element := (merge P).denotation m ⟪: (N → N → P) → N → P⟫
abbrev unmerge.element := (unmerge P).denotation m ⟪: (N → P) → N → N → P⟫

end Elements

variable {m}
include pointed

theorem run_bind (n f a) : P.run (bind.element m P n f) a = n (Ty.o.family fun v => P.run (f v) a) := by
  have ⟨call, numbers⟩ := bind.parts pointed
  rw [bind.element, (bind.meaning m pointed).denotation]
  refine (Term.run_abstract (.app numbers (.lam call nofun) nofun) pointed ..).trans ?_
  rw [Term.meaning_app (.lam call nofun), Term.meaning, Ty.enter_outer]
  refine congr (congrArg Subtype.val (Ty.value_self ..)) (Ty.ext fun v => ?_)
  rw [Term.meaning_lam call, Term.meaning_spine pointed (bind.scope _) fun _ => rfl, Term.meaning_app (.var rfl)]
  refine congrArg (P.run · a) (congr (congrArg Subtype.val ?_) (Ty.value_self ..))
  exact (congrFun (P.enter_outer a _ 0) _).trans (Ty.value_self ..)

theorem cons_zero (x xs) : cons.element m P x xs 0 = x := by
  rw [cons.element, (cons.meaning m pointed).denotation]; rfl

theorem cons_succ (x xs n) : cons.element m P x xs (n + 1) = xs n := by
  rw [cons.element, (cons.meaning m pointed).denotation]
  exact Ty.run_injective pointed fun a => iff_of_eq ((run_bind pointed _ xs a).trans (pred_succ n _))

theorem tail_apply (xs n) : tail.element m P xs n = xs (n + 1) := by
  rw [tail.element, (tail.meaning m pointed).denotation]; rfl

theorem tail_cons (x xs) : tail.element m P (cons.element m P x xs) = xs :=
  Ty.ext_entries fun n => by rw [tail_apply pointed, cons_succ pointed]

theorem pair_unfold (xs ys) :
    pair.element m P xs ys = cons.element m P (xs 0) (pair.element m P ys (tail.element m P xs)) :=
  congrArg (· xs ys) (m.unfold (P := ⟪: (N → P) → (N → P) → N → P⟫) pointed (pair.meaning m pointed).denotation)

theorem first_unfold (xs) :
    first.element m P xs = cons.element m P (xs 0) (first.element m P (tail.element m P (tail.element m P xs))) :=
  congrArg (· xs) (m.unfold (P := ⟪: (N → P) → N → P⟫) pointed (first.meaning m pointed).denotation)

theorem tail_pair (xs ys) : tail.element m P (pair.element m P xs ys) = pair.element m P ys (tail.element m P xs) := by
  rw [pair_unfold pointed xs, tail_cons pointed]

theorem first_pair (xs ys) : first.element m P (pair.element m P xs ys) = xs := by
  refine Ty.ext_entries fun n => ?_
  induction n generalizing xs ys with
  | zero => rw [first_unfold pointed, cons_zero pointed, pair_unfold pointed, cons_zero pointed]
  | succ n ih =>
    rw [first_unfold pointed, cons_succ pointed, tail_pair pointed, tail_pair pointed, ih, tail_apply pointed]

theorem second_apply (xs) : second.element m P xs = first.element m P (tail.element m P xs) := by
  rw [second.element, (second.meaning m pointed).denotation]; rfl

theorem second_pair (xs ys) : second.element m P (pair.element m P xs ys) = ys := by
  rw [second_apply pointed, tail_pair pointed, first_pair pointed]

theorem pair_halves (xs) : pair.element m P (first.element m P xs) (second.element m P xs) = xs := by
  refine Ty.ext_entries fun n => ?_
  induction n generalizing xs with
  | zero => rw [pair_unfold pointed, cons_zero pointed, first_unfold pointed, cons_zero pointed]
  | succ n ih =>
    rw [pair_unfold pointed, cons_succ pointed, first_unfold pointed, tail_cons pointed, second_apply pointed,
      ← second_apply pointed (tail.element m P xs), ih, tail_apply pointed]

/-- An entry of a pair reads only earlier entries of its second stream. -/
theorem pair_congr (n) {xs xs' ys ys' : (stream P).biorder} (left : ∀ k ≤ n, xs k = xs' k) (right : ∀ k < n, ys k = ys' k) :
    pair.element m P xs ys n = pair.element m P xs' ys' n := by
  induction n generalizing xs xs' ys ys' <;> rw [pair_unfold pointed, pair_unfold pointed xs']
  case zero => rw [cons_zero pointed, cons_zero pointed, left 0 (Nat.le_refl 0)]
  case succ n ih =>
    rw [cons_succ pointed, cons_succ pointed]
    exact ih (fun k _ => right k (by omega)) fun k _ => by rw [tail_apply pointed, tail_apply pointed, left _ (by omega)]

/-- `rest u` merges the streams from `u` on. -/
theorem merge_unfold (f) : ∃ rest : (stream (stream P)).biorder,
    merge.element m P f = rest 0 ∧ ∀ u, rest u = pair.element m P (f u) (rest (u + 1)) := by
  rw [merge.element, (merge.meaning m pointed).denotation]
  exact ⟨m.fix _ _, rfl, fun u => congrArg (· u) (m.unfold (P := ⟪: N → N → P⟫) pointed rfl)⟩

theorem unmerge_apply {rest : Nat → (stream P).biorder} (halves : ∀ u, second.element m P (rest u) = rest (u + 1)) (v) :
    unmerge.element m P (rest 0) v = first.element m P (rest v) := by
  rw [unmerge.element, (unmerge.meaning m pointed).denotation]
  refine m.fix_cases (P := ⟪: N → (N → P) → N → N → P⟫) pointed (fun F => F 0 (rest 0) v = _) fun F fixed => ?_
  have step (u x) : F u x v = if u = v then first.element m P x else F (u + 1) (second.element m P x) v :=
    congrArg (· u x v) fixed
  suffices ∀ gap u, u + gap = v → F u (rest u) v = first.element m P (rest v) from this v 0 (Nat.zero_add v)
  intro gap
  induction gap with
  | zero => rintro u (rfl : u = v); rw [step, if_pos rfl]
  | succ _ ih => intro u _; rw [step, if_neg (by omega), halves, ih _ (by omega)]

theorem unmerge_merge (f) : unmerge.element m P (merge.element m P f) = f := by
  have ⟨rest, start, merges⟩ := merge_unfold (m := m) pointed f
  refine Ty.ext_entries fun v => ?_
  rw [start, unmerge_apply pointed (fun u => by rw [merges, second_pair pointed]), merges, first_pair pointed]

theorem merge_unmerge (xs) : merge.element m P (unmerge.element m P xs) = xs := by
  have ⟨rest, start, merges⟩ := merge_unfold (m := m) pointed (unmerge.element m P xs)
  let left (u : Nat) := u.repeat (second.element m P).val xs
  suffices ∀ n u, rest u n = left u n from start.trans (Ty.ext_entries (this · 0))
  intro n u
  induction n using Nat.strongRecOn generalizing u with | _ n ih
  rw [merges, ← pair_halves (m := m) pointed (left u)]
  exact pair_congr pointed n (fun k _ => congrArg (· k) (unmerge_apply pointed (rest := left) (fun _ => rfl) u))
    fun k lt => ih k lt (u + 1)

end Library

open Library

variable (wellTyped : WellTyped) (fragment : Fragment) (m : Testing) (P : Ty) (pointed : P.Pointed)
include wellTyped pointed

theorem Lemma.first_of_pair : (first_of_pair P).Holds fragment m := by
  refine Equation.holds wellTyped ?_ ?_ pointed fragment ?_ <;> dsimp only [Library.first_of_pair]
  iterate 2 · meaning [(first.meaning m pointed).typed, (pair.meaning m pointed).typed]
  exact Ty.ext fun xs => Ty.ext (first_pair pointed xs)

theorem Lemma.second_of_pair : (second_of_pair P).Holds fragment m := by
  refine Equation.holds wellTyped ?_ ?_ pointed fragment ?_ <;> dsimp only [Library.second_of_pair]
  iterate 2 · meaning [(second.meaning m pointed).typed, (pair.meaning m pointed).typed]
  exact Ty.ext fun xs => Ty.ext (second_pair pointed xs)

theorem Lemma.streams : (streams P).Holds fragment m := by
  refine Equation.holds wellTyped ?_ ?_ pointed fragment ?_ <;> dsimp only [Library.streams]
  iterate 2 · meaning [(unmerge.meaning m pointed).typed, (merge.meaning m pointed).typed]
  exact Ty.ext (unmerge_merge pointed)

theorem Lemma.pair_of_halves : (pair_of_halves P).Holds fragment m := by
  refine Equation.holds wellTyped ?_ ?_ pointed fragment ?_ <;> dsimp only [Library.pair_of_halves]
  iterate 2 · meaning [(pair.meaning m pointed).typed, (first.meaning m pointed).typed, (second.meaning m pointed).typed]
  exact Ty.ext (pair_halves pointed)

theorem Lemma.rows : (rows P).Holds fragment m := by
  refine Equation.holds wellTyped ?_ ?_ pointed fragment ?_ <;> dsimp only [Library.rows]
  iterate 2 · meaning [(unmerge.meaning m pointed).typed, (merge.meaning m pointed).typed]
  exact Ty.ext (merge_unmerge pointed)

end Certify
