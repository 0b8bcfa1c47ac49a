import Certify.Biorder.Universality

/-!
# What a retraction implies

The injections of a retraction preserve both orders of the model, and together they reflect them. So a finite type embeds
in the power, as does every part of it.
-/

noncomputable section

namespace Certify

def Ty.isFinite : Ty → Bool
  | .o => true
  | .N => false
  | .arrow A B => A.isFinite && B.isFinite

theorem Ty.isFinite_iff {T : Ty} : T.isFinite = true ↔ T.IsFinite := by
  induction T <;> simp [isFinite, IsFinite, *]

inductive Order
  | extensional
  | stable

def Orders.le (D : Orders) : Order → D → D → Prop
  | .extensional => D.extensional
  | .stable => D.stable

def Preserves {D E : Orders} (f : D → E) : Prop := ∀ order x y, D.le order x y → E.le order (f x) (f y)

theorem Ty.preserves {A B : Ty} (f : (arrow A B).biorder) : Preserves f.val
  | .extensional, _, _ => f.2.monotone
  | .stable, _, _ => f.2.stable.monotone

theorem Ty.le_apply {A B : Ty} {f g : (arrow A B).biorder} {x y} :
    ∀ {order}, (arrow A B).biorder.le order f g → A.biorder.le order x y → B.biorder.le order (f.val x) (g.val y)
  | .extensional, first, second => B.isBiorder.extensional.trans (first x) (g.2.monotone second)
  | .stable, first, second => (first x y second).1

theorem Ty.le_refl (T : Ty) (x) : ∀ order, T.biorder.le order x x
  | .extensional => T.isBiorder.extensional.refl x
  | .stable => T.isBiorder.stable.refl x

/-- `n` maps that preserve both orders, and between them reflect those of the images under `r`. -/
def Ty.Reflects (S T : Ty) (n : Nat) (r : S.biorder → S.biorder) : Prop :=
  ∃ maps : List (S.biorder → T.biorder), maps.length = n ∧ (∀ f ∈ maps, Preserves f) ∧
    ∀ order x y, (∀ f ∈ maps, T.biorder.le order (f x) (f y)) → S.biorder.le order (r x) (r y)

/-- `S` embeds in `Tⁿ`, for both orders. -/
def Ty.Embeds (S T : Ty) (n : Nat) : Prop := S.Reflects T n id

theorem Ty.eq_of_le {T : Ty} {x y} (h : ∀ order, T.biorder.le order x y) : x = y :=
  T.isBiorder.extensional.antisymm (h .extensional) (T.isBiorder.reverse (h .stable))

/-! ## Counting -/

theorem length_le_mul {X α : Type} [DecidableEq α] (f : X → α) (k : Nat) : ∀ (values : List α) (xs : List X),
    (∀ x ∈ xs, f x ∈ values) → (∀ v, xs.countP (f · = v) ≤ k) → xs.length ≤ values.length * k
  | [], [], _, _ => Nat.zero_le _
  | [], x :: _, listed, _ => nomatch listed x (.head _)
  | v :: values, xs, listed, few => by
    have rest := length_le_mul f k values (xs.filter (¬ f · = v)) (by simpa using fun x h => (List.mem_cons.1 (listed x h)).resolve_left)
      fun w => Nat.le_trans (List.filter_sublist.countP_le) (few w)
    have := few v
    rw [List.length_eq_countP_add_countP (f · = v), List.length_cons, Nat.succ_mul]
    simp only [← List.countP_eq_length_filter, decide_eq_true_eq] at rest ⊢
    omega

/-- The pigeonhole principle, for tuples. -/
theorem length_le_pow {X α : Type} (values : List α) : ∀ (maps : List (X → α)) (xs : List X), (∀ f ∈ maps, ∀ x, f x ∈ values) →
    xs.Pairwise (fun x y => ∃ f ∈ maps, f x ≠ f y) → xs.length ≤ values.length ^ maps.length
  | [], [], _, _ | [], [_], _, _ => by simp
  | [], _ :: y :: _, _, .cons apart _ => nomatch apart y (.head _)
  | f :: maps, xs, listed, apart => by
    classical
    rw [List.length_cons, Nat.pow_succ']
    refine length_le_mul f _ values xs (fun x _ => listed f (.head _) x) fun v => ?_
    rw [List.countP_eq_length_filter]
    refine length_le_pow values maps _ (fun g h => listed g (.tail _ h)) (List.pairwise_filter.2 (apart.imp ?_))
    rintro x y ⟨g, _ | ⟨_, member⟩, differ⟩ hx hy
    · exact absurd ((of_decide_eq_true hx).trans (of_decide_eq_true hy).symm) differ
    · exact ⟨g, member, differ⟩

theorem Ty.Reflects.length_le {S T : Ty} {n r} (reflects : S.Reflects T n r) {α : Type} (code : T.biorder → α) (values : List α)
    (injective : ∀ {x y}, code x = code y → x = y) (listed : ∀ x, code x ∈ values) (xs : List S.biorder)
    (distinct : xs.Pairwise (r · ≠ r ·)) : xs.length ≤ values.length ^ n := by
  obtain ⟨maps, rfl, _, reflects⟩ := reflects
  refine List.length_map (as := maps) (code ∘ ·) ▸ length_le_pow values _ xs (List.forall_mem_map.2 fun _ _ _ => listed _) ?_
  refine distinct.imp fun {x y} differ => Classical.byContradiction fun same => differ (eq_of_le fun order => ?_)
  refine reflects order x y fun f member => (injective ?_ : f x = f y) ▸ T.le_refl _ order
  exact Classical.byContradiction fun differ => same ⟨_, List.mem_map_of_mem member, differ⟩

/-! ## Retractions -/

variable [Definitions] {m : Testing} {mode : Mode} {S T : Ty} {n : Nat}

private theorem round_trip (m) {fragment} (pointed : S.Pointed) (injections : List (Closed fragment (.arrow S T))) {p : Term}
    (P : Meaning m [S] p (injections.length.repeat (.arrow T) S)) (target : T.Pointed) :
    ∃ M : Meaning m [S] ((injections.map (·.term)).foldl (fun t i => .app t (.app i (.var 0))) p) S, ∀ order x y,
      (∀ i ∈ injections, T.biorder.le order ((i.term.denotation m (.arrow S T)).val x) ((i.term.denotation m (.arrow S T)).val y)) →
      (Ty.biorder _).le order (P.val (x, ())) (P.val (y, ())) → S.biorder.le order (M.val (x, ())) (M.val (y, ())) := by
  induction injections generalizing p with
  | nil => exact ⟨P, fun _ _ _ _ => id⟩
  | cons i rest ih =>
    have result (k : Nat) : (k.repeat (.arrow T) S).Pointed := by induction k <;> assumption
    have ⟨M, reflects⟩ := ih (.app (A := T) P ((Meaning.closed i.typed).app .here target) (result rest.length))
    exact ⟨M, fun order x y all le => reflects order x y (fun j h => all j (.tail _ h)) (Ty.le_apply le (all i (.head _)))⟩

/-- The round trip of a retraction is the identity at definable arguments. -/
theorem Retract.reflects (wellTyped : WellTyped) (retract : Retract mode S T n) (pointed : S.Pointed) (target : T.Pointed) :
    ∃ m r, S.Reflects T n r ∧ ∀ x a, Definable m S x → S.AreDefinable m a → (S.run (r x) a ↔ S.run x a) := by
  obtain ⟨injections, p, rfl, forth, back⟩ := retract
  have ⟨m, testing⟩ : ∃ m, ∀ s t, Refines mode s t → s.Refines mode.fragment m t := by
    cases mode <;> first | exact ⟨_, fun _ _ => id⟩ | exact ⟨_, fun _ _ => And.left⟩
  have ⟨M, reflects⟩ := round_trip m pointed injections (.closed p.typed) target
  refine ⟨m, fun x => M.val (x, ()), ⟨injections.map fun i => (i.term.denotation m (.arrow S T)).val, List.length_map _,
    List.forall_mem_map.2 fun _ _ => Ty.preserves _,
    fun order x y all => reflects order x y (List.forall_mem_map.1 all) (Ty.le_refl _ _ order)⟩, fun x a element arguments => ?_⟩
  let trip := M.lam pointed
  let same : Meaning m [] _ (.arrow S S) := Meaning.here.lam pointed
  have passes := Iff.intro
    ((testing _ _ forth).passes wellTyped (T := .arrow S S) pointed trip.typed same.typed (a := (x, a)) ⟨element, arguments⟩)
    ((testing _ _ back).passes wellTyped (T := .arrow S S) pointed same.typed trip.typed (a := (x, a)) ⟨element, arguments⟩)
  rw [trip.denotation, same.denotation] at passes
  cases m
  · exact passes
  · exact Classical.not_not.symm.trans ((not_congr passes).trans Classical.not_not)

theorem Retract.embeds (wellTyped : WellTyped) (retract : Retract mode S T n) (finite : S.IsFinite) (target : T.Pointed) :
    S.Embeds T n := by
  have ⟨m, r, reflects, same⟩ := retract.reflects wellTyped finite.pointed target
  have : r = id := funext fun x => Ty.run_injective finite.pointed fun a =>
    same x a (universality m finite x) (finite.areDefinable m a)
  rwa [this] at reflects

/-! ## Parts of a type -/

/-- Dropping parameters of the second type, at any depth, gives the first. -/
def Ty.isPart : Ty → Ty → Bool
  | .o, .o => true
  | .arrow A' B', .arrow A B => if A'.isPart A then B'.isPart B else (arrow A' B').isPart B
  | .o, .arrow _ B => o.isPart B
  | _, _ => false
termination_by structural _ S => S

omit [Definitions] in
theorem Ty.isPart_pointed {P S : Ty} (part : P.isPart S = true) : P.Pointed ∧ S.Pointed := by
  fun_induction isPart P S <;> simp_all [Ty.Pointed]

theorem Ty.isPart_retract {P S : Ty} (part : P.isPart S = true) :
    ∃ (up : (arrow P S).biorder) (down : (arrow S P).biorder), ∀ x, down (up x) = x := by
  have dropped {P B : Ty} (A : Ty) (part : P.isPart B = true) :
      (∃ (up : (arrow P B).biorder) (down : (arrow B P).biorder), ∀ x, down (up x) = x) →
      ∃ (up : (arrow P (arrow A B)).biorder) (down : (arrow (arrow A B) P).biorder), ∀ x, down (up x) = x := by
    have ⟨_, _⟩ := isPart_pointed part
    let there := meaning% .may, ⟪fun (up : P → B) (x : P) (a : A) => up x⟫
    let back := meaning% .may, ⟪fun (down : B → P) (a : A) (f : A → B) => down (f a)⟫
    exact fun ⟨up, down, same⟩ => ⟨there.val () up, back.val () down (A.the fun _ => True), same⟩
  fun_induction isPart P S with
  | case1 => exact ⟨⟨_, .id o.isBiorder⟩, ⟨_, .id o.isBiorder⟩, fun _ => rfl⟩
  | case2 A' B' A B first parameter result =>
    have ⟨_, _⟩ := isPart_pointed first
    have ⟨_, _⟩ := isPart_pointed part
    have ⟨i, p, left⟩ := parameter first
    have ⟨j, q, right⟩ := result part
    let there := meaning% .may, ⟪fun (p : A → A') (j : B' → B) (f : A' → B') (a : A) => j (f (p a))⟫
    let back := meaning% .may, ⟪fun (i : A' → A) (q : B → B') (f : A → B) (a : A') => q (f (i a))⟫
    exact ⟨there.val () p j, back.val () i q, fun f => ext fun a => (right _).trans (congrArg f.val (left a))⟩
  | case3 _ _ A _ _ _ ih | case4 A _ ih => exact dropped A part (ih part)
  | case5 => cases part

theorem Ty.Embeds.part {P : Ty} (embeds : S.Embeds T n) (part : P.isPart S = true) : P.Embeds T n := by
  obtain ⟨maps, rfl, preserve, reflects⟩ := embeds
  have ⟨up, down, same⟩ := isPart_retract part
  refine ⟨maps.map (· ∘ up.val), List.length_map _,
    List.forall_mem_map.2 fun f h _ _ _ le => preserve f h _ _ _ (preserves up _ _ _ le), fun order x y all => ?_⟩
  simpa only [id, same] using preserves down _ _ _ (reflects order (up x) (up y) (List.forall_mem_map.1 all))

end Certify
