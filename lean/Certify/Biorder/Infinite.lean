import Certify.Biorder.Embeddings
import Certify.Ocds.Isomorphism

/-! # A type with `N` has infinitely many definable elements, so it is no retract of a power of a finite type -/

noncomputable section

namespace Certify

theorem Ty.isProper_arrow {A B : Ty} (h : (arrow A B).isProper = true) :
    (A = .N ∨ A.isProper = true) ∧ B.isProper = true := by
  cases A <;> simp_all [isProper]

theorem Ty.isProper_pointed : ∀ {T : Ty}, T.isProper = true → T.Pointed
  | .o, _ => trivial
  | .arrow _ B, h => isProper_pointed (T := B) (isProper_arrow h).2

variable [Definitions] {m : Testing} {mode : Mode} {S T : Ty}

theorem Ty.Pointed.exists_constant (m) (pointed : S.Pointed) :
    ∃ c, Definable m (.arrow .o S) c ∧ ∀ x a, S.run (c x) a = x := by
  induction S with
  | N => exact pointed.elim
  | o => exact ⟨_, .of (meaning% m, ⟪fun (x : o) => x⟫), fun _ _ => rfl⟩
  | arrow A B _ ih =>
    have ⟨c, definable, runs⟩ := ih pointed
    let M := meaning% m, ⟪fun (c : o → B) (x : o) (a : A) => c x⟫
    exact ⟨_, (Definable.of M).app definable, fun x a => runs x a.2⟩

theorem Ty.exists_definable (m) : S = .N ∨ S.isProper = true → ∃ x, Definable m S x
  | .inl same => same ▸ ⟨_, .numeral m 0⟩
  | .inr h => ((isProper_pointed h).exists_constant m).elim fun _ c => ⟨_, c.1.app (.answer m False) (isProper_pointed h)⟩

theorem Ty.exists_arguments (m) : ∀ {S : Ty}, S.isProper = true → ∃ a, S.AreDefinable m a
  | .o, _ => ⟨(), trivial⟩
  | .arrow _ _, h =>
    have ⟨x, first⟩ := exists_definable m (isProper_arrow h).1
    have ⟨a, rest⟩ := exists_arguments m (isProper_arrow h).2
    ⟨(x, a), first, rest⟩

theorem Ty.AreDefinable.exists_test {a} (definable : S.AreDefinable m a) (pointed : S.Pointed) :
    ∃ test, Definable m (.arrow S .o) test ∧ ∀ x, test x = S.run x a := by
  induction S with
  | N => exact pointed.elim
  | o => exact ⟨_, .of (meaning% m, ⟪fun (x : o) => x⟫), fun _ => rfl⟩
  | arrow A B _ ih =>
    have ⟨test, rest, runs⟩ := ih definable.2 pointed
    exact ⟨_, ((Definable.of (meaning% m, ⟪fun (test : B → o) (a : A) (f : A → B) => test (f a)⟫)).app rest).app definable.1,
      fun _ => runs _⟩

/-- The element `i` fails at the arguments `i`, and at none of the others. -/
def Ty.HasDiagonal (m : Testing) (S : Ty) : Prop :=
  ∃ (x : Nat → S.biorder) (a : Nat → S.arguments),
    (∀ i, Definable m S (x i)) ∧ (∀ j, S.AreDefinable m (a j)) ∧ ∀ i j, S.run (x i) (a j) ↔ i = j

theorem Ty.hasDiagonal (m) (proper : S.isProper = true) (infinite : ¬ S.IsFinite) : S.HasDiagonal m := by
  induction S with
  | o => exact absurd trivial infinite
  | N => cases proper
  | arrow A B parameter result =>
    have ⟨left, right⟩ := isProper_arrow proper
    have pointed := isProper_pointed right
    by_cases finite : B.IsFinite
    case neg =>
      have ⟨x, a, elements, arguments, diagonal⟩ := result right finite
      have ⟨y, first⟩ := exists_definable m left
      let M := meaning% m, ⟪fun (x : B) (y : A) => x⟫
      exact ⟨_, fun j => (y, a j), fun i => (Definable.of M).app (elements i), fun j => ⟨first, arguments j⟩, diagonal⟩
    have ⟨c, constant, runs⟩ := pointed.exists_constant m
    have ⟨b, rest⟩ := exists_arguments m right
    let M := meaning% m, ⟪fun (c : o → B) (test : A → o) (y : A) => c (test y)⟫
    suffices ∃ (test : Nat → (arrow A o).biorder) (y : Nat → A.biorder),
        (∀ i, Definable m _ (test i)) ∧ (∀ j, Definable m A (y j)) ∧ ∀ i j, test i (y j) ↔ i = j from
      have ⟨_, y, tests, elements, diagonal⟩ := this
      ⟨_, fun j => (y j, b), fun i => ((Definable.of M).app constant).app (tests i),
        fun j => ⟨elements j, rest⟩, fun i j => (iff_of_eq (runs _ b)).trans (diagonal i j)⟩
    rcases left with rfl | left
    · refine ⟨_, id, fun i => (((Definable.of (meaning% m, ⟪fun (x y : o) (u v : N) => eq u v x y⟫)).app (.answer m True)).app
        (.answer m False)).app (.numeral m i), .numeral m, fun i j => ?_⟩
      show (if i = j then True else False) ↔ _
      simp
    have ⟨y, a, elements, arguments, diagonal⟩ := parameter left (infinite ⟨·, finite⟩)
    have ⟨test, spec⟩ := Classical.skolem.1 fun i => (arguments i).exists_test (isProper_pointed left)
    exact ⟨test, y, (spec · |>.1), elements, fun i j => (iff_of_eq ((spec i).2 _)).trans ((diagonal j i).trans eq_comm)⟩

theorem Rule.infinite (wellTyped : WellTyped) (mode : Mode) (S T : Ty)
    (h : (S.isProper && !S.isFinite && T.isFinite) = true) (n) : ¬ Retract mode S T n := by
  simp only [Bool.and_eq_true, Bool.not_eq_true', ← Bool.not_eq_true, Ty.isFinite_iff] at h
  have ⟨⟨proper, infinite⟩, finite⟩ := h
  intro retract
  have ⟨m, r, reflects, same⟩ := retract.reflects wellTyped (Ty.isProper_pointed proper) finite.pointed
  have ⟨x, a, elements, arguments, diagonal⟩ := Ty.hasDiagonal m proper infinite
  have ⟨all, listed⟩ := (Ty.ocds_finite finite).listsSets
  have runs (i j) := (same _ _ (elements i) (arguments j)).trans (diagonal i j)
  have := reflects.length_le T.strat all (Ty.strat_isIsomorphism finite.isProper).injective (fun _ => listed _)
    ((List.range (all.length ^ n + 1)).map x) <| List.pairwise_map.2 <| List.nodup_range.imp fun {i j} differ (equal : r (x i) = r (x j)) =>
      differ ((runs i j).1 (equal ▸ (runs j j).2 rfl))
  rw [List.length_map, List.length_range] at this
  exact Nat.not_succ_le_self _ this

end Certify
