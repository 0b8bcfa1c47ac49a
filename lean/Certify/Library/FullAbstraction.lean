import Certify.Biorder.Adequacy
import Certify.Library.WeakContinuity

/-!
# The must model with countable choice is not fully abstract

This is the paper's Section 7.2. As everywhere in the model, an element of `o` is the proposition that a program fails.
-/

noncomputable section

namespace Certify.FullAbstraction

open Orders Library

/-- `n` is a sequentiality index of `x`, which fails whenever its argument fails at `n`. -/
def IsIndex (x : nat.biorder) (n : Nat) : Prop := ∀ k, k.val n → x.val k

def HasInfinitelyManyIndices (x : nat.biorder) : Prop := ∀ bound, ∃ n ≥ bound, IsIndex x n

/-- `x` is `⊥ₛ`. -/
def AlwaysFails (x : nat.biorder) : Prop := ∀ k, x.val k

/-- `h x` always fails if `x` does. Otherwise it is the identity if `x` has infinitely many indices,
and never fails if it has finitely many. -/
def h (x : nat.biorder) : ⟪: o → o⟫.biorder :=
  ⟨fun y => AlwaysFails x ∨ HasInfinitelyManyIndices x ∧ y, (monotoneStable_sigma_iff sigma_isBiorder).2
    ⟨fun _ _ le => Or.imp_right (And.imp_right le), fun X _ bounded join => fun
      | .inl fails => bounded.1.imp fun _ member => ⟨member, .inl fails⟩
      | .inr ⟨infinite, fails⟩ => (join.2 _ (sigma_isJoin X).1 fails).imp fun _ y => ⟨y.1, .inr ⟨infinite, y.2⟩⟩⟩⟩

/-- The stable order on `nat` is flat. -/
theorem flat {x y : nat.biorder} (le : x ≤ₛ y) : AlwaysFails x ∨ x = y := by
  have hK := ⟪: N → o⟫.isBiorder
  have ⟨within, berry⟩ := (Ty.stable_iff_run (T := nat) trivial).1 le
  let passes : ⟪: N → o⟫.biorder := ⟨fun _ => False, .const Ty.N.isBiorder sigma_isBiorder _⟩
  have greatest (k : ⟪: N → o⟫.biorder) : k ≤ₛ passes :=
    (Ty.stable_iff_run (T := ⟪: N → o⟫) trivial).2 ⟨nofun, fun a b le fails => .inl (by
      show k.val b.1; rw [← show a.1 = b.1 from le.1]; exact fails)⟩
  refine (Classical.em (x.val passes)).imp (fun fails k => x.2.stable.monotone (greatest k) fails) fun strict => ?_
  exact Ty.run_injective (T := nat) trivial fun a =>
    ⟨fun fails => (berry a (passes, a.2) ⟨greatest _, rfl⟩ fails).resolve_left strict, within a⟩

theorem h_monotoneStable : MonotoneStable h := by
  have hD := nat.isBiorder
  refine .of_joins hD (Ty.isBiorder _) (fun {x y} le _ => ?_) (fun {x y} le => ?_) fun X m u bounded join upper => ?_
  · exact Or.imp (fun fails k => le k (fails k)) (And.imp_left fun infinite bound =>
      (infinite bound).imp fun _ index => ⟨index.1, fun k fails => le k (index.2 k fails)⟩)
  · rcases flat le with fails | rfl
    · exact (Ty.stable_iff_run (T := ⟪: o → o⟫) trivial).2 ⟨fun _ _ => .inl fails, fun _ _ _ _ => .inl (.inl fails)⟩
    · exact (Ty.isBiorder _).stable.refl _
  · by_cases some : ∃ x, X x ∧ AlwaysFails x
    · exact some.elim fun x least y _ => upper x least.1 y (.inl least.2)
    have ⟨⟨x, member⟩, b, bound⟩ := bounded
    have same (x) (member : X x) : x = b := (flat (bound x member)).resolve_left fun fails => some ⟨x, member, fails⟩
    have : m = x := hD.extensional.antisymm
      (join.2 x fun y other => same y other ▸ same x member ▸ hD.extensional.refl _) (join.1 x member)
    exact this ▸ upper x member

/-- `h`, as an element of the model. -/
def element : ⟪: nat → o → o⟫.biorder := ⟨h, h_monotoneStable⟩

variable [Definitions] (wellTyped : WellTyped)

theorem denotation_div : Term.div.denotation .must .o := by
  simp only [Term.denotation, Term.meaning, Ty.value_self]

/-- `h` is the identity at `choose`. -/
theorem h_choose (y) : (h (Term.choose.denotation .must nat)).val y ↔ y := by
  have meaning (k) : (Term.choose.denotation .must nat).val k = ∃ n, k.val n := Term.meaning_choose k
  refine ⟨fun | .inl fails => ?_ | .inr fails => fails.2, fun fails =>
    .inr ⟨fun n => ⟨n, Nat.le_refl n, fun k fails => (meaning k).mpr ⟨n, fails⟩⟩, fails⟩⟩
  exact ((meaning _).mp (fails ⟨fun _ => False, .const Ty.N.isBiorder sigma_isBiorder _⟩)).elim nofun

include wellTyped

/-- `h` never fails at `below u`. -/
theorem h_below (u y) : ¬ (h ((Term.app below (.num u)).denotation .must nat)).val y := by
  have notIndex (n) (large : n ≥ u) : ¬ IsIndex ((Term.app below (.num u)).denotation .must nat) n := by
    let numeral := Term.num n
    let point := ⟪fun (v : N) => eq v numeral div err⟫
    have typed : Typed [] point ⟪: N → o⟫ :=
      .lam (.app (.app (.app (.app .eq (.var rfl) nofun) .num nofun) .div nofun) .err nofun) nofun
    have halts (v) : Halts .must ⟨point, [.num v]⟩ ↔ Halts .must ⟨if v = n then .div else .err, []⟩ :=
      (halts_step fun _ => rfl).trans (Convertible.eq _ [])
    have fails := adequacy (m := .must) wellTyped (.app typed (.num (n := n)) nofun)
    have passes := adequacy (m := .must) wellTyped (.app (.app below_typed (.num (n := u)) nofun) typed nofun)
    rw [denotation_app .num, denotation_numeral .num] at fails
    rw [denotation_app typed] at passes
    refine fun index => passes.1 (index _ (fails.2 fun converges => ?_)) ?_
    · exact not_converges_div (by simpa only [if_true] using (halts n).1 (halts_app.1 converges))
    · exact halts_app.2 ((below_halts typed.isClosed).2 fun v small => (halts v).2 (by rw [if_neg (by omega)]; exact .err))
  rintro (fails | ⟨infinite, _⟩)
  · exact notIndex u (Nat.le_refl u) fun k _ => fails k
  · exact (infinite u).elim fun n index => notIndex n index.1 index.2

/-- No term denotes `h`. -/
theorem h_not_denoted : ¬ ∃ t : ⟦nat → o → o⟧, (t.term.denotation .must ⟪: nat → o → o⟫).val = h := by
  intro ⟨⟨t, typed, _⟩, denotes⟩
  have converges {x p} (choice : Typed [] x nat) (program : Program p) :
      ⟪t x p⟫.Converges .must ↔ ¬ (h (x.denotation .must nat)).val (p.denotation .must .o) := by
    rw [← denotes, ← denotation_app choice, ← denotation_app program,
      adequacy wellTyped (.app (.app typed choice nofun) program nofun)]
    exact Classical.not_not.symm
  refine (converges .choose .div).1 (weakly_continuous wellTyped typed ?_ fun u => ?_) ((h_choose _).2 denotation_div)
  · exact (converges .choose .err).2 fun fails => (adequacy wellTyped .err).1 ((h_choose _).1 fails) .err
  · exact (converges (.app below_typed .num nofun) .div).2 (h_below wellTyped u _)

def probes : Term := ⟪fun (f : nat → o → o) => f choose (choose (fun (u : N) => f (below u) div))⟫

def givesUp : Term := ⟪fun (f : nat → o → o) => f choose div⟫

theorem equivalent : probes ≃[must] givesUp := Lemma.weak_continuity wellTyped .full

/-- At `h`, the first term passes and the second fails. -/
theorem differ_at_h : ¬ (probes.denotation .must ⟪: (nat → o → o) → o⟫).val element ∧
    (givesUp.denotation .must ⟪: (nat → o → o) → o⟫).val element := by
  let F := ⟪: nat → o → o⟫
  have choice {Γ} : Typed Γ .choose nat := .choose
  have part : Typed [.N, F] (.app below (.var 0)) nat := .app below_typed (.var rfl) nofun
  have call : Typed [.N, F] (.app (.app (.var 1) (.app below (.var 0))) .div) .o :=
    .app (.app (.var rfl) part nofun) .div nofun
  have probe := Typed.app .choose (.lam call nofun) nofun
  have outer {p} (typed : Typed [F] p .o) :
      ((Term.lam F (.app (.app (.var 0) .choose) p)).denotation .must ⟪: F → o⟫).val element ↔
        p.meaning .must (Globals.least .must) [F] (Environment.push (F.value element) Environment.empty) .o := by
    rw [Term.denotation, Term.meaning_lam (P := .o) (.app (.app (.var rfl) choice nofun) typed nofun),
      Term.meaning_app typed, Term.meaning_app choice]
    exact (iff_of_eq (congrArg (fun f : F.biorder => (f.val _).val _) (F.value_self element))).trans (h_choose _)
  refine ⟨fun fails => ?_, (outer .div).2 denotation_div⟩
  have fails := (outer probe).1 fails
  rw [Term.meaning_app (.lam call nofun), Term.meaning_choose] at fails
  have ⟨u, fails⟩ := fails
  rw [Term.meaning_lam call, Term.meaning_app .div, Term.meaning_app part, Term.meaning_app (.var (i := 0) rfl)] at fails
  refine h_below wellTyped u (Term.div.denotation .must .o) ?_
  rw [denotation_app .num, denotation_numeral .num, Term.denotation, below_typed.meaning_append [.N, F]
    (ρ' := Environment.push (Ty.N.value u) (Environment.push (F.value element) Environment.empty))
    fun _ scope => (Nat.not_lt_zero _ scope).elim]
  simp only [Term.meaning, Environment.push, Term.denotation, Ty.value_self] at fails ⊢
  rwa [show F.value element (.arrow nat (.arrow .o .o)) = element from F.value_self _] at fails

/-- Equivalent terms may have different denotations. -/
theorem not_fully_abstract :
    ∃ (T : Ty) (s t : ⟦T⟧), s ≃[must] t ∧ s.term.denotation .must T ≠ t.term.denotation .must T :=
  ⟨_, ⟨probes, weak_continuity_typed.1, nofun⟩, ⟨givesUp, weak_continuity_typed.2, nofun⟩, equivalent wellTyped,
    fun same => (differ_at_h wellTyped).1 ((congrArg (·.val element) same).mpr (differ_at_h wellTyped).2)⟩

end Certify.FullAbstraction
