import Certify.Biorder.Definable
import Certify.Ocds

/-!
# Every element of a finite type is definable

As in the paper's Section 2.2, each finite type is a definable retract of a power of `o → o`, whose three elements are definable.
A tuple is kept in the first entries of a stream.
-/

noncomputable section

namespace Certify

theorem Ty.IsFinite.pointed : ∀ {T : Ty}, T.IsFinite → T.Pointed
  | .o, _ => trivial
  | .arrow _ B, finite => pointed (T := B) finite.2

namespace Universality

abbrev V : Ty := ⟪: o → o⟫

abbrev Tuple : Ty := ⟪: N → V⟫

/-- The law of stability. -/
theorem split (b : ⟪: o → o → o⟫.biorder) (x y : Prop) : b x y = (b x False ∨ b False y) := by
  refine propext ⟨fun fails => ?_, fun
    | .inl h => (b x).2.monotone (x := False) False.elim h
    | .inr h => b.2.monotone (x := False) False.elim y h⟩
  exact (b.2.stable.monotone (x := x) (y := False) False.elim |> (Ty.stable_iff_run (T := V) trivial).1).2
    (y, ()) (False, ()) ⟨False.elim, rfl⟩ fails

/-- The law of second order. -/
theorem ask (e : V.biorder → Prop) (monotone : ∀ {x y : V.biorder}, x ⊑ y → e x → e y) {identity : V.biorder}
    (same : ∀ x, identity x = x) (z : V.biorder) : e z = e (Ty.constant (z (e identity))) := by
  rcases Ty.constant_or_identity z with constant | isIdentity
  · exact congrArg e (Ty.ext fun _ => constant ..)
  cases (Ty.ext fun x => (isIdentity x).trans (same x).symm : z = identity)
  rw [same]
  refine propext ⟨fun fails => monotone (fun _ _ => by exact fails) fails, fun fails => ?_⟩
  exact Classical.byContradiction fun passes => passes (monotone (fun _ h => absurd h passes) fails)

variable [Definitions] {m : Testing} {A B P T X : Ty}

/-- A term computes the function from finitely many definable observations of its argument. -/
inductive Observed (m : Testing) (X : Ty) : (T : Ty) → (X.biorder → T.biorder) → Prop
  | constant {T c} : Definable m T c → Observed m X T fun _ => c
  | observe {f} : Definable m (.arrow X V) f → Observed m X V f.val
  | app {A P F G} : Observed m X (.arrow A P) F → Observed m X A G →
    (pointed : A.Pointed ∧ P.Pointed := by exact ⟨trivial, trivial⟩) → Observed m X P fun x => (F x).val (G x)

namespace Observed

theorem congr {F G} (observed : Observed m X T F) (same : ∀ x, F x = G x) : Observed m X T G := funext same ▸ observed

theorem definable {F} (observed : Observed m X T F) (x) : Definable m T (F x) := by
  induction observed with
  | constant h => exact h
  | observe => exact .unary m _
  | app _ _ pointed function argument => exact function.app argument pointed.2

theorem after {F h} (observed : Observed m A T F) (definable : Definable m (.arrow X A) h) (pointed : A.Pointed) :
    Observed m X T fun x => F (h x) := by
  induction observed with
  | constant c => exact .constant c
  | observe f =>
    exact .observe (((Definable.of (meaning% m, ⟪fun (f : A → V) (h : X → A) (x : X) => f (h x)⟫)).app f).app definable)
  | app _ _ pointed function argument => exact function.app argument pointed

/-- The observations go into a tuple, after the `n` that `i` has put there. -/
theorem tuple {F} (observed : Observed m X T F) (pointed : T.Pointed) (n : Nat) {i} (definable : Definable m ⟪: X → Tuple⟫ i) :
    ∃ size j p, n ≤ size ∧ Definable m ⟪: X → Tuple⟫ j ∧ Definable m ⟪: Tuple → T⟫ p ∧ (∀ x, ∀ k < n, j x k = i x k) ∧
      ∀ x (z : Tuple.biorder), (∀ k < size, z k = j x k) → p z = F x := by
  induction observed generalizing n i with
  | @constant T _ c =>
    exact ⟨n, i, _, Nat.le_refl n, definable, (Definable.of (meaning% m, ⟪fun (c : T) (z : Tuple) => c⟫)).app c,
      fun _ _ _ => rfl, fun _ _ _ => rfl⟩
  | observe f =>
    have extended := (((Definable.of (meaning% m,
      ⟪fun (u : N) (f : X → V) (i : X → Tuple) (x : X) (v : N) (y : o) => eq u v (f x y) (i x v y)⟫)).app
        (.numeral m n)).app f).app definable
    refine ⟨n + 1, _, _, Nat.le_succ n, extended, (Definable.of (meaning% m, ⟪fun (u : N) (z : Tuple) => z u⟫)).app (.numeral m n),
      fun _ _ lt => Ty.ext fun _ => if_neg (Nat.ne_of_gt lt),
      fun _ _ same => (same n (Nat.lt_succ_self n)).trans (Ty.ext fun _ => ?_)⟩
    exact if_pos rfl
  | @app A P _ _ _ _ both function argument =>
    have parameter := both.1
    have ⟨middle, j, p, le, hj, hp, keeps, first⟩ := function pointed n definable
    have ⟨size, l, q, le', hl, hq, keeps', second⟩ := argument parameter middle hj
    refine ⟨size, l, _, Nat.le_trans le le', hl,
      ((Definable.of (meaning% m, ⟪fun (p : Tuple → A → P) (q : Tuple → A) (z : Tuple) => p z (q z)⟫)).app hp).app hq,
      fun x k lt => (keeps' x k (by omega)).trans (keeps x k lt), fun x z same => ?_⟩
    show (p z).val (q z) = _
    rw [second x z same, first x z fun k lt => (same k (by omega)).trans (keeps' x k lt)]

/-- What is observed of the results is observed of the function. -/
theorem results {F} (observed : Observed m B T F) (pointed : T.Pointed) (results : B.Pointed)
    (unary : Observed m (.arrow X V) (.arrow X V) id) :
    ∃ G, Observed m (.arrow X B) (.arrow X T) G ∧ ∀ f x, (G f).val x = F (f x) := by
  induction observed with
  | @constant T _ c => exact ⟨_, .constant ((Definable.of (meaning% m, ⟪fun (c : T) (x : X) => c⟫)).app c), fun _ _ => rfl⟩
  | observe h =>
    exact ⟨_, unary.after ((Definable.of (meaning% m, ⟪fun (h : B → V) (f : X → B) (x : X) => h (f x)⟫)).app h) trivial,
      fun _ _ => rfl⟩
  | @app A P _ _ _ _ both function argument =>
    have parameter := both.1
    have ⟨F, left, first⟩ := function pointed
    have ⟨G, right, second⟩ := argument parameter
    let S := meaning% m, ⟪fun (p : X → A → P) (q : X → A) (x : X) => p x (q x)⟫
    refine ⟨_, ((constant (.of S)).app left ⟨pointed, pointed⟩).app right (by exact both), fun f x => ?_⟩
    show ((F f).val x).val ((G f).val x) = _
    rw [first, second]

end Observed

def cut (n : Nat) (g : Tuple.biorder) : Tuple.biorder := V.family fun k => if k < n then g k else Ty.constant False

theorem exists_put (m) (n : Nat) : ∃ put, Definable m ⟪: Tuple → V → Tuple⟫ put ∧ ∀ g, cut (n + 1) g = put (cut n g) (g n) := by
  refine ⟨_, (Definable.of (meaning% m, ⟪fun (u : N) (g : Tuple) (z : V) (v : N) (y : o) => eq u v (z y) (g v y)⟫)).app
    (.numeral m n), fun g => Ty.ext_entries fun k => Ty.ext fun y => ?_⟩
  show (if k < n + 1 then g k else _).val y = if n = k then g n y else (if k < n then g k else _).val y
  by_cases same : n = k
  · rw [if_pos same, if_pos (by omega), same]
  · simp only [if_neg same, show k < n + 1 ↔ k < n by omega]

/-- A function of `n + 1` entries is put together from three functions of `n`. -/
theorem of_tuples (m) (n : Nat) : ∃ G, Observed m ⟪: Tuple → V⟫ ⟪: Tuple → V⟫ G ∧ ∀ f g, G f g = f (cut n g) := by
  induction n with
  | zero =>
    have empty := (Definable.of (meaning% m, ⟪fun (x : o) (f : Tuple → V) => f (fun (v : N) (y : o) => x)⟫)).app (.answer m False)
    exact ⟨_, (Observed.constant (.of (meaning% m, ⟪fun (z : V) (g : Tuple) => z⟫))).app (.observe empty), fun _ _ => rfl⟩
  | succ n ih =>
    have ⟨G, observed, cuts⟩ := ih
    have ⟨put, definable, puts⟩ := exists_put m n
    have part {t} (M : Meaning m [] t ⟪: (Tuple → V → Tuple) → o → (Tuple → V) → Tuple → V⟫) (plain : t.isPlain = true) :=
      observed.after (((Definable.of M plain).app definable).app (.answer m False)) trivial
    have answered := part (meaning% m,
      ⟪fun (put : Tuple → V → Tuple) (u : o) (f : Tuple → V) (g : Tuple) => f (put g (fun (x : o) => x))⟫) rfl
    have asks := part (meaning% m,
      ⟪fun (put : Tuple → V → Tuple) (u : o) (f : Tuple → V) (g : Tuple) (y : o) => f (put g (fun (x : o) => y)) u⟫) rfl
    have ignores := part (meaning% m,
      ⟪fun (put : Tuple → V → Tuple) (u : o) (f : Tuple → V) (g : Tuple) => f (put g (fun (x : o) => u))⟫) rfl
    have combine := (Definable.of (meaning% m,
      ⟪fun (u : N) (a b c : Tuple → V) (g : Tuple) (y : o) => b g (g u (a g y)) + c g y⟫)).app (.numeral m n)
    refine ⟨_, (((Observed.constant combine).app answered).app asks).app ignores, fun f g => Ty.ext fun y => ?_⟩
    show (G _ g (g n (G _ g y)) ∨ G _ g y) = _
    rw [cuts, cuts, cuts, puts, ask (fun z => f (put (cut n g) z) y)
      (fun le => f.2.monotone ((put _).2.monotone le) y) (identity := (meaning% m, ⟪fun (x : o) => x⟫).val ()) (fun _ => rfl) (g n)]
    let both := meaning% m, ⟪fun (f : Tuple → V) (e : V → Tuple) (w : o) => f (e (fun (x : o) => w))⟫
    exact (split (both.val () f (put (cut n g))) _ y).symm

theorem observed_unary (observed : Observed m A A id) (pointed : A.Pointed) : Observed m (.arrow A V) (.arrow A V) id := by
  have ⟨n, j, p, _, injection, projection, _, retracts⟩ :=
    observed.tuple pointed 0 (.of (meaning% m, ⟪fun (a : A) (v : N) (y : o) => y⟫))
  have ⟨G, observed, cuts⟩ := of_tuples m n
  have there := (Definable.of (meaning% m, ⟪fun (p : Tuple → A) (f : A → V) (z : Tuple) => f (p z)⟫)).app projection
  have back := (Definable.of (meaning% m, ⟪fun (j : A → Tuple) (f : Tuple → V) (a : A) => f (j a)⟫)).app injection
  refine ((Observed.constant back).app (observed.after there trivial)).congr fun f => Ty.ext fun a => ?_
  exact (cuts _ (j a)).trans (congrArg f.val (retracts a _ fun _ lt => if_pos lt))

theorem observed_identity (m) (finite : T.IsFinite) : Observed m T T id := by
  induction T with
  | N => exact finite.elim
  | o =>
    exact (Observed.constant (.of (meaning% m, ⟪fun (z : V) => z err⟫))).app (.observe (.of (meaning% m, ⟪fun (x y : o) => x⟫)))
  | arrow A B parameter result =>
    have ⟨G, observed, same⟩ := (result finite.2).results finite.2.pointed finite.2.pointed
      (observed_unary (parameter finite.1) finite.1.pointed)
    exact observed.congr fun f => Ty.ext (same f)

end Universality

variable [Definitions] {m : Testing} {T : Ty}

/-- The model of the finite types is universal. -/
theorem universality (m : Testing) (finite : T.IsFinite) (x : T.biorder) : Definable m T x :=
  (Universality.observed_identity m finite).definable x

theorem Ty.IsFinite.areDefinable (m) : ∀ {T : Ty}, T.IsFinite → ∀ a, T.AreDefinable m a
  | .o, _, _ => trivial
  | .arrow _ B, finite, a => ⟨universality m finite.1 a.1, areDefinable m (T := B) finite.2 a.2⟩

/-- The model of the finite types is fully abstract, with or without `choose` in the contexts. -/
theorem finite_full_abstraction (wellTyped : WellTyped) (fragment) (finite : T.IsFinite) {s t : Term}
    (lower : Typed [] s T) (upper : Typed [] t T) :
    s.Refines fragment m t ↔ ∀ a, m.Passes (T.run (s.denotation m T) a) → m.Passes (T.run (t.denotation m T) a) :=
  ⟨fun refines a => refines.passes wellTyped finite.pointed lower upper (finite.areDefinable m a),
    refines_of_denotation wellTyped fragment finite.pointed lower upper⟩

end Certify
