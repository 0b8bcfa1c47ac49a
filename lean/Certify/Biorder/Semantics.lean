import Certify.Biorder.FixedPoints
import Certify.Theory.Typing

/-! # Every description in `Term.meaning` is met -/

namespace Certify

open Orders Classical

theorem Ty.the_spec {T : Ty} {description : T.biorder → Prop} (h : ∃ x, description x) :
    description (T.the description) := epsilon_spec h

@[simp] theorem Ty.value_self (A : Ty) (x : A.biorder) : A.value x A = x := dif_pos rfl

theorem Value.isBiorder : Value.IsBiorder := product_isBiorder Ty.isBiorder

theorem Environment.isBiorder : Environment.IsBiorder := product_isBiorder fun _ => Value.isBiorder

theorem Globals.isBiorder : Globals.IsBiorder := product_isBiorder fun _ => Ty.isBiorder _

variable {D : Orders}

theorem Ty.monotoneStable_value (hD : D.IsBiorder) {A : Ty} {f : D → A.biorder} (hf : MonotoneStable f) (T) :
    MonotoneStable fun x => A.value (f x) T := by
  by_cases same : A = T
  · subst same; simpa only [value_self]
  · simp only [value, dif_neg same]; exact .const hD T.isBiorder _

theorem Ty.exists_curried (hD : D.IsBiorder) {A P : Ty} {h : pair D A.biorder → P.biorder} (hh : MonotoneStable h) :
    ∃ f : D → (arrow A P).biorder, MonotoneStable f ∧ ∀ x a, (f x).val a = h (x, a) :=
  ⟨fun x => ⟨_, monotoneStable_right hD A.isBiorder P.isBiorder hh x⟩,
    monotoneStable_curry hD A.isBiorder P.isBiorder hh, fun _ _ => rfl⟩

theorem exists_plus : ∃ f : Ty.bool.biorder, ∀ x y, (f.val x).val y = (x ∨ y) := by
  have hA := Ty.bool.arguments_isBiorder
  have rest := (Ty.arrow .o .o).arguments_isBiorder
  have first := monotoneStable_fst sigma_isBiorder rest
  have second := (monotoneStable_fst sigma_isBiorder Ty.o.arguments_isBiorder).comp
    (monotoneStable_snd sigma_isBiorder rest) hA rest sigma_isBiorder
  have ⟨f, same⟩ := Ty.exists_run (T := .bool) trivial (monotoneStable_exists hA
    (g := fun (b : Bool) a => cond b a.1 a.2.1) fun | true => first | false => second)
  exact ⟨f, fun x y => (congrFun same (x, y, ())).trans (propext
    ⟨fun | ⟨true, h⟩ => .inl h | ⟨false, h⟩ => .inr h, fun | .inl h => ⟨true, h⟩ | .inr h => ⟨false, h⟩⟩)⟩

theorem exists_choose : ∃ f : (Ty.arrow (.arrow .N .o) .o).biorder, ∀ k, f.val k = ∃ n, k.val n :=
  have hK := (Ty.arrow .N .o).isBiorder
  ⟨⟨_, monotoneStable_exists hK fun n =>
    monotoneStable_apply Ty.N.isBiorder sigma_isBiorder hK (.id hK) (.const hK Ty.N.isBiorder n)⟩, fun _ => rfl⟩

theorem exists_eq : ∃ f : (Ty.arrow .N (.arrow .N .bool)).biorder,
    ∀ i j x y, (((f.val i).val j).val x).val y = if i = j then x else y := by
  have hN := Ty.N.isBiorder
  have numeric {E : Orders} (hE : E.IsBiorder) (f : Nat → E) : MonotoneStable (D := Ty.N.biorder) f :=
    monotoneStable_cases hN hE (.id hN) (fun k _ => f k) fun _ => .const hN hE _
  have ⟨first, _, h⟩ := Ty.exists_curried (A := .o) (P := .o) sigma_isBiorder
    (monotoneStable_fst sigma_isBiorder sigma_isBiorder)
  have ⟨second, _, k⟩ := Ty.exists_curried (A := .o) (P := .o) sigma_isBiorder
    (monotoneStable_snd sigma_isBiorder sigma_isBiorder)
  let pick (i j : Ty.N.biorder) : Ty.bool.biorder := if i = j then ⟨first, ‹_›⟩ else ⟨second, ‹_›⟩
  refine ⟨⟨fun i => ⟨pick i, numeric Ty.bool.isBiorder _⟩, numeric (Ty.arrow .N .bool).isBiorder _⟩, fun i j x y => ?_⟩
  dsimp only [pick]
  split
  · exact h x y
  · exact k x y

/-- `Y` is a fixed point, and is reached by iterating `F ↦ fun f => f (F f)`. -/
theorem Testing.fix_spec (m : Testing) {P : Ty} (pointed : P.Pointed) :
    (∀ f, (m.fix P).val f = f.val ((m.fix P).val f)) ∧
    ∃ step, (∀ Y f, (step Y).val f = f.val (Y.val f)) ∧
      Iterate (m.order (Ty.arrow (.arrow P P) P).biorder) step (m.fix P) := by
  have hY := (Ty.arrow (.arrow P P) P).isBiorder
  have hF := (Ty.arrow P P).isBiorder
  have both := pair_isBiorder hY hF
  have ⟨step, stable, unfolds⟩ := Ty.exists_curried (A := .arrow P P) (P := P) hY
    (monotoneStable_apply P.isBiorder P.isBiorder both (monotoneStable_snd hY hF)
      (monotoneStable_apply hF P.isBiorder both (monotoneStable_fst hY hF) (monotoneStable_snd hY hF)))
  have fixed (Y) : step Y = Y ↔ ∀ f, Y.val f = f.val (Y.val f) :=
    ⟨fun h f => (congrArg (·.val f) h).symm.trans (unfolds Y f),
      fun h => Subtype.ext (funext fun f => (unfolds Y f).trans (h f).symm)⟩
  have ⟨Y, iterate, least⟩ := exists_least_fixed (m.isPartialOrder hY)
    (fun _ h => (Ty.exists_supremum m (T := .arrow (.arrow P P) P) pointed h).imp fun _ => And.left) (stable.order m)
  simp only [fixed] at least
  have spec : m.IsLeast _ (m.fix P) := Ty.the_spec (description := m.IsLeast _) ⟨Y, least⟩
  exact ⟨spec.1, step, unfolds, (m.isPartialOrder hY).antisymm (least.2 _ spec.1) (spec.2 _ least.1) ▸ iterate⟩

variable [Definitions] {m : Testing} {Γ : List Ty} {t : Term} {A P T : Ty} {δ : Globals} {ρ : Environment}

theorem Typed.typeIn (typed : Typed Γ t T) : t.typeIn Γ = T :=
  Typed.unique (epsilon_spec (p := Typed Γ t) ⟨T, typed⟩) typed

omit [Definitions] in
theorem Environment.monotoneStable_push (hD : D.IsBiorder) (A : Ty) {ρ : D → Environment}
    (hρ : ∀ i T, MonotoneStable fun x => ρ x i T) :
    ∀ i T, MonotoneStable fun p : pair D A.biorder => Environment.push (A.value p.2) (ρ p.1) i T
  | 0, T => Ty.monotoneStable_value (pair_isBiorder hD A.isBiorder) (monotoneStable_snd hD A.isBiorder) T
  | i + 1, T => (hρ i T).comp (monotoneStable_fst hD A.isBiorder) (pair_isBiorder hD A.isBiorder) hD T.isBiorder

/-- A term is a monotone stable function of its variables and of the definitions. -/
theorem Term.monotoneStable_meaning (m : Testing) (t : Term) : ∀ {D : Orders}, D.IsBiorder →
    ∀ {δ : D → Globals} {ρ : D → Environment}, (∀ key, MonotoneStable fun x => δ x key) →
    (∀ i T, MonotoneStable fun x => ρ x i T) → ∀ Γ T, MonotoneStable fun x => t.meaning m (δ x) Γ (ρ x) T := by
  induction t <;> intro D hD δ ρ hδ hρ Γ T
  case var i => exact hρ i T
  case defn i =>
    by_cases h : T.Pointed
    · simp only [meaning, dif_pos h]; exact hδ (i, ⟨T, h⟩)
    · simp only [meaning, dif_neg h]; exact .const hD T.isBiorder _
  case app f a ihf iha =>
    exact monotoneStable_apply (Ty.isBiorder _) T.isBiorder hD (ihf hD hδ hρ Γ (.arrow _ T)) (iha hD hδ hρ Γ _)
  case suc t ih =>
    exact Ty.monotoneStable_value (A := .N) hD (monotoneStable_cases hD Ty.N.isBiorder (ih hD hδ hρ Γ .N)
      (fun k _ => Nat.succ k) fun _ => .const hD Ty.N.isBiorder _) T
  case lam A body ih =>
    have both := pair_isBiorder hD A.isBiorder
    have ⟨f, stable, same⟩ := Ty.exists_curried hD (ih both (δ := fun p => δ p.1)
      (fun key => (hδ key).comp (monotoneStable_fst hD A.isBiorder) both hD (Ty.isBiorder _))
      (Environment.monotoneStable_push hD A hρ) (A :: Γ) (body.typeIn (A :: Γ)))
    refine Ty.monotoneStable_value hD (Eq.subst (motive := MonotoneStable) (funext fun x => ?_) stable) T
    exact Subtype.ext (funext fun a => (same x a).trans (Ty.the_spec (T := .arrow _ _)
      (description := fun g => ∀ a, g.val a = body.meaning m (δ x) (A :: Γ) (Environment.push (A.value a) (ρ x)) _)
      ⟨f x, same x⟩ a).symm)
  all_goals simp only [meaning]; exact .const hD T.isBiorder _

theorem Term.meaning_lam (typed : Typed (A :: Γ) t P) (x) :
    ((lam A t).meaning m δ Γ ρ (.arrow A P)).val x = t.meaning m δ (A :: Γ) (Environment.push (A.value x) ρ) P := by
  cases typed.typeIn
  simp only [meaning, Ty.value_self]
  refine Ty.the_spec (T := .arrow _ _) (description := fun g => ∀ x, g.val x =
    t.meaning m δ (A :: Γ) (Environment.push (A.value x) ρ) _) ⟨⟨_, ?_⟩, fun _ => rfl⟩ x
  refine t.monotoneStable_meaning m A.isBiorder (fun _ => .const A.isBiorder (Ty.isBiorder _) _) ?_ _ _
  exact fun
    | 0, T => Ty.monotoneStable_value A.isBiorder (.id A.isBiorder) T
    | i + 1, T => .const A.isBiorder T.isBiorder (ρ i T)

theorem Term.meaning_app {f : Term} (typed : Typed Γ t A) :
    (app f t).meaning m δ Γ ρ P = (f.meaning m δ Γ ρ (.arrow A P)).val (t.meaning m δ Γ ρ A) := by
  cases typed.typeIn; rfl

theorem Term.meaning_plus (x y) : ((plus.meaning m δ Γ ρ .bool).val x).val y = (x ∨ y) := by
  simp only [meaning, Ty.value_self]; exact Ty.the_spec exists_plus x y

theorem Term.meaning_choose (k) : (choose.meaning m δ Γ ρ (.arrow (.arrow .N .o) .o)).val k = ∃ n, k.val n := by
  simp only [meaning, Ty.value_self]; exact Ty.the_spec exists_choose k

theorem Term.meaning_eq (i j x y) :
    ((((eq.meaning m δ Γ ρ (.arrow .N (.arrow .N .bool))).val i).val j).val x).val y = if i = j then x else y := by
  simp only [meaning, Ty.value_self]; exact Ty.the_spec exists_eq i j x y

theorem Globals.least_spec (m : Testing) :
    Globals.unfold m (least m) = least m ∧ Iterate (m.order Globals) (Globals.unfold m) (least m) := by
  have hG := Globals.isBiorder
  have product := @monotoneStable_product Globals _ _ (fun key : Nat × { P : Ty // P.Pointed } => key.2.val.isBiorder) hG
  have stable : MonotoneStable (Globals.unfold m) := product.2 fun _ =>
    Term.monotoneStable_meaning m _ hG (product.1 (.id hG)) (fun _ T => .const hG T.isBiorder _) _ _
  have ⟨δ, iterate, isLeast⟩ := exists_least_fixed (m.isPartialOrder hG)
    (fun _ h => (exists_supremum m h).imp fun _ => And.left) (stable.order m)
  have spec : m.IsLeast _ (least m) := epsilon_spec (p := m.IsLeast fun δ => Globals.unfold m δ = δ) ⟨δ, isLeast⟩
  exact ⟨spec.1, (m.isPartialOrder hG).antisymm (isLeast.2 _ spec.1) (spec.2 _ isLeast.1) ▸ iterate⟩

/-- The meaning depends on the variables in scope alone. -/
theorem Typed.meaning_append (typed : Typed Γ t T) (Δ) {ρ ρ' : Environment} (agree : ∀ i < Γ.length, ρ i = ρ' i) :
    t.meaning m δ Γ ρ T = t.meaning m δ (Γ ++ Δ) ρ' T := by
  induction typed generalizing ρ ρ' with
  | var h => exact congrFun (agree _ (List.getElem?_eq_some_iff.1 h).1) _
  | lam body _ ih =>
    refine Subtype.ext (funext fun x => ?_)
    rw [Term.meaning_lam body, Term.meaning_lam (Γ := _ ++ Δ) (body.append Δ)]
    exact ih fun | 0, _ => rfl | i + 1, h => agree i (Nat.lt_of_succ_lt_succ h)
  | app _ a _ ihf iha => rw [Term.meaning_app a, Term.meaning_app (a.append Δ), ihf agree, iha agree]
  | suc _ ih => simp only [Term.meaning, ih agree]
  | _ => rfl

theorem Typed.meaning_subst {a : Term} (typed : Typed (Γ ++ [A]) t T) (value : Typed [] a A) {ρ ρ' : Environment}
    (agree : ∀ i < Γ.length, ρ i = ρ' i) (last : ρ' Γ.length A = a.meaning m δ [] Environment.empty A) :
    (t.subst a Γ.length).meaning m δ Γ ρ T = t.meaning m δ (Γ ++ [A]) ρ' T := by
  generalize same : Γ ++ [A] = Δ at typed
  induction typed generalizing Γ ρ ρ' with
  | @var _ i _ h =>
    subst same
    have bound := (List.getElem?_eq_some_iff.1 h).1
    rw [Term.subst]
    split
    · exact congrFun (agree i ‹_›) _
    · obtain rfl : i = Γ.length := by simp at bound; omega
      obtain rfl : A = _ := by simpa using h
      exact (last.trans (value.meaning_append Γ nofun)).symm
  | @lam _ B _ _ body _ ih =>
    subst same
    refine Subtype.ext (funext fun x => ?_)
    rw [Term.subst, Term.meaning_lam body, Term.meaning_lam (by exact body.subst (Γ := B :: Γ) value)]
    exact ih (Γ := B :: Γ) (fun | 0, _ => rfl | i + 1, h => agree i (Nat.lt_of_succ_lt_succ h)) last rfl
  | app _ b _ ihf iha =>
    subst same
    rw [Term.subst, Term.meaning_app b, Term.meaning_app (b.subst value), ihf agree last rfl, iha agree last rfl]
  | suc _ ih => simp only [Term.subst, Term.meaning, ih agree last same]
  | _ => rfl

theorem denotation_app {f : Term} (typed : Typed [] t A) :
    (Term.app f t).denotation m P = (f.denotation m (.arrow A P)).val (t.denotation m A) :=
  Term.meaning_app typed

theorem denotation_beta {a : Term} (typed : Typed [A] t P) (value : Typed [] a A) :
    ((Term.lam A t).denotation m (.arrow A P)).val (a.denotation m A) = (t.subst a 0).denotation m P :=
  (Term.meaning_lam typed _).trans (Typed.meaning_subst (Γ := []) typed value nofun (Ty.value_self ..)).symm

theorem denotation_defn (pointed : P.Pointed) (index) :
    (Term.defn index).denotation m P = (Definitions.body index).denotation m P :=
  (dif_pos pointed).trans (congrFun (Globals.least_spec m).1 (index, ⟨P, pointed⟩)).symm

theorem denotation_numeral (typed : Typed [] t .N) : t.denotation m .N = t.value := by
  suffices ∀ {Γ T}, Typed Γ t T → Γ = [] → T = .N → t.denotation m .N = t.value from this typed rfl rfl
  clear typed
  intro Γ T typed closed numeric
  induction typed with
  | num => exact Ty.value_self ..
  | suc _ ih => exact (Ty.value_self ..).trans (congrArg Nat.succ (ih closed rfl))
  | var h => subst closed; cases h
  | _ => contradiction

end Certify
