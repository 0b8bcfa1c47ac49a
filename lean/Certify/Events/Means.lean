import Certify.Biorder.Semantics
import Certify.Events.Formers

/-! # What a term with holes denotes, once closed terms stand for its first holes -/

noncomputable section

namespace Certify.Symbolic

open Ty

/-- The lists are equally long, and `R` holds at each position. -/
inductive Each {α β : Type} (R : α → β → Prop) : List α → List β → Prop
  | nil : Each R [] []
  | cons {a b as bs} : R a b → Each R as bs → Each R (a :: as) (b :: bs)

namespace Each

variable {α β : Type} {R S : α → β → Prop} {as cs : List α} {bs ds : List β}

theorem length (h : Each R as bs) : as.length = bs.length := by induction h <;> simp [*]

theorem imp (h : Each R as bs) (k : ∀ {a b}, R a b → S a b) : Each S as bs := by
  induction h with
  | nil => exact nil
  | cons first _ ih => exact cons (k first) ih

theorem append (h : Each R as bs) (k : Each R cs ds) : Each R (as ++ cs) (bs ++ ds) := by
  induction h with
  | nil => exact k
  | cons first _ ih => exact cons first ih

theorem get (h : Each R as bs) {i : Nat} {b} (found : bs[i]? = some b) : ∃ a, as[i]? = some a ∧ R a b := by
  induction h generalizing i with
  | nil => cases found
  | cons first _ ih => exact match i, found with | 0, rfl => ⟨_, rfl, first⟩ | _ + 1, found => ih found

end Each

/-- A term for each argument. -/
def Tuple (R : (A : Ty) → Term → A.biorder → Prop) : (T : Ty) → List Term → T.arguments → Prop
  | .o, [], _ => True
  | .arrow A B, t :: rest, a => R A t a.1 ∧ Tuple R B rest a.2
  | _, _, _ => False

theorem Tuple.imp {R S : (A : Ty) → Term → A.biorder → Prop} (k : ∀ {A t x}, R A t x → S A t x) :
    ∀ {T ts a}, Tuple R T ts a → Tuple S T ts a
  | .o, [], _, h => h
  | .arrow _ _, _ :: _, _, h => ⟨k h.1, h.2.imp k⟩

/-- The other holes stay, so a term that has one is not typed. -/
def valuation (values : List Term) (i : Nat) : Term := values.getD i (.hole i)

def Extends (values : List Term) (θ : Nat → Term) : Prop := ∀ i t, values[i]? = some t → θ i = t

theorem extends_valuation (values) : Extends values (valuation values) := fun i t found => by simp [valuation, found]

theorem Extends.left {values more θ} (h : Extends (values ++ more) θ) : Extends values θ := fun i t found =>
  h i t (by rw [List.getElem?_append_left (List.getElem?_eq_some_iff.1 found).1, found])

variable [Definitions]

abbrev Typings (values : List Term) (H : List Ty) : Prop := Each (Typed []) values H

def Means (m : Testing) (values : List Term) (Γ : List Ty) (ρ : Environment) (T : Ty) (t : Term) (x : T.biorder) : Prop :=
  ∀ θ, Extends values θ → Typed Γ (t.fill θ) T ∧ (t.fill θ).meaning m (Globals.least m) Γ ρ T = x

abbrev Denotes (m : Testing) (values : List Term) := Means m values [] Environment.empty

/-- The term denotes an element that fails at just these arguments. -/
def Runs (m : Testing) (values : List Term) (Γ : List Ty) (ρ : Environment) (T : Ty) (t : Term) (g : T.arguments → Prop) : Prop :=
  ∃ x, Means m values Γ ρ T t x ∧ ∀ a, T.run x a ↔ g a

variable {m : Testing} {values more : List Term} {Γ H : List Ty} {ρ : Environment} {T A B P : Ty} {s t u v : Term}

theorem infer_sound (typings : Typings values H) {θ} (agrees : Extends values θ) (h : infer H Γ t = some T) :
    Typed Γ (t.fill θ) T ∧ t.fill θ = t.fill (valuation values) := by
  induction t generalizing Γ T with
  | var => exact ⟨.var h, rfl⟩
  | hole i =>
    obtain ⟨t, found, typed⟩ := typings.get h
    simp only [Term.fill, agrees i t found, extends_valuation values i t found, typed.weaken, and_self]
  | defn i =>
    simp only [infer, Option.filter_eq_some_iff, Option.map_eq_some_iff, decide_eq_true_eq] at h
    obtain ⟨⟨d, found, rfl⟩, pointed⟩ := h
    exact ⟨.defn found pointed, rfl⟩
  | lam A body ih =>
    simp only [infer, Option.filter_eq_some_iff, Option.map_eq_some_iff, decide_eq_true_eq] at h
    obtain ⟨P, ⟨h, pointed⟩, rfl⟩ := h
    exact ⟨.lam (ih h).1 pointed, congrArg _ (ih h).2⟩
  | app f a ihf iha =>
    simp only [infer] at h
    split at h
    next function =>
      obtain ⟨⟨argument, pointed⟩, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 h
      exact ⟨.app (ihf function).1 (iha argument).1 pointed, by simp only [Term.fill, (ihf function).2, (iha argument).2]⟩
    next => cases h
  | suc t ih =>
    simp only [infer, Option.filter_eq_some_iff, decide_eq_true_eq] at h
    obtain ⟨h, rfl⟩ := h
    exact ⟨.suc (ih h).1, congrArg _ (ih h).2⟩
  | fix P => obtain ⟨pointed, ⟨⟩⟩ := Option.ite_none_left_eq_some.1 h; exact ⟨.fix pointed, rfl⟩
  | _ => cases h; exact ⟨by constructor, rfl⟩

theorem hasType_sound (typings : Typings values H) (h : hasType H T t) :
    Denotes m values T t ((t.fill (valuation values)).denotation m T) := fun _ agrees =>
  have ⟨typed, same⟩ := infer_sound typings agrees (of_decide_eq_true h)
  ⟨typed, congrArg (·.denotation m T) same⟩

theorem accepts_sound (typings : Typings values H) : ∀ {T ts}, accepts H T ts → ∃ a, Tuple (Denotes m values) T ts a
  | .o, [], _ => ⟨(), trivial⟩
  | .arrow _ _, _ :: _, h => have h := Bool.and_eq_true_iff.1 h
    (accepts_sound typings h.2).elim fun a rest => ⟨(_, a), hasType_sound typings h.1, rest⟩

/-- The number that a numeral stands for. -/
def valueOf (values : List Term) (t : Term) : Nat := (t.fill (valuation values)).value

namespace Means

theorem closed {x} (h : Denotes m values T t x) :
    Typed [] (t.fill (valuation values)) T ∧ (t.fill (valuation values)).denotation m T = x := h _ (extends_valuation _)

theorem value {n} (h : Denotes m values .N t n) : valueOf values t = n := (denotation_numeral h.closed.1).symm.trans h.closed.2

theorem unique {x y} (h : Denotes m values T t x) (k : Denotes m values T t y) : x = y := h.closed.2.symm.trans k.closed.2

theorem weaken {x} (h : Denotes m values T t x) : Means m values Γ ρ T t x := fun θ agrees =>
  have ⟨typed, same⟩ := h θ agrees
  ⟨typed.weaken, (typed.meaning_append Γ nofun).symm.trans same⟩

theorem extend {x} (h : Denotes m values T t x) : Denotes m (values ++ more) T t x := fun θ agrees => h θ agrees.left

theorem congr {p q : Prop} (h : Means m values Γ ρ .o t p) (same : p ↔ q) : Means m values Γ ρ .o t q := propext same ▸ h

theorem hole (typed : Typed [] t T) : Denotes m (values ++ t :: more) T (.hole values.length) (t.denotation m T) :=
  fun θ agrees => by rw [Term.fill, agrees values.length t (by simp)]; exact ⟨typed, rfl⟩

theorem num {n : Nat} : Means m values Γ ρ .N (.num n) n := fun _ _ => ⟨.num, Ty.value_self ..⟩

theorem counter {n : Nat} : Denotes m (values ++ [.num n]) .N (.hole values.length) n := by
  have := hole (m := m) (values := values) (more := []) (.num (n := n))
  rwa [denotation_numeral .num] at this

theorem zero {x} : Means m values (A :: Γ) (Environment.push (A.value x) ρ) A (.var 0) x :=
  fun _ _ => ⟨.var rfl, Ty.value_self ..⟩

theorem succ {i x y} (h : Means m values Γ ρ A (.var i) x) : Means m values (B :: Γ) (Environment.push y ρ) A (.var (i + 1)) x :=
  fun θ agrees => match h θ agrees with | ⟨.var found, same⟩ => ⟨.var found, same⟩

theorem suc {n : Nat} (h : Means m values Γ ρ .N t n) : Means m values Γ ρ .N (.suc t) (n + 1 : Nat) := fun θ agrees =>
  ⟨.suc (h θ agrees).1, (Ty.value_self ..).trans (congrArg Nat.succ (h θ agrees).2)⟩

theorem app {f x} (h : Means m values Γ ρ (.arrow A P) s f) (k : Means m values Γ ρ A t x) (pointed : P ≠ .N := by nofun) :
    Means m values Γ ρ P (.app s t) (f.val x) := fun θ agrees =>
  have ⟨h, k⟩ := And.intro (h θ agrees) (k θ agrees)
  ⟨.app h.1 k.1 pointed, by rw [Term.fill, Term.meaning_app k.1, h.2, k.2]⟩

theorem answer {fails} : Means m values Γ ρ .o (answer m fails) (fails = true) := fun _ _ => by
  cases m <;> cases fails <;> exact ⟨by constructor, (Ty.value_self ..).trans (by simp)⟩

theorem eq {i j : Nat} {p q : Prop} (left : Means m values Γ ρ .N s i) (right : Means m values Γ ρ .N t j)
    (yes : Means m values Γ ρ .o u p) (no : Means m values Γ ρ .o v q) :
    Means m values Γ ρ .o (apply .eq [s, t, u, v]) (i = j ∧ p ∨ i ≠ j ∧ q) :=
  have own : Means m values Γ ρ _ .eq (Term.eq.meaning m (Globals.least m) Γ ρ _) := fun _ _ => ⟨.eq, rfl⟩
  ((((own.app left).app right).app yes).app no).congr (by rw [Term.meaning_eq]; split <;> simp [*])

theorem plus {p q : Prop} (left : Means m values Γ ρ .o s p) (right : Means m values Γ ρ .o t q) :
    Means m values Γ ρ .o (apply .plus [s, t]) (p ∨ q) :=
  have own : Means m values Γ ρ _ .plus (Term.plus.meaning m (Globals.least m) Γ ρ _) := fun _ _ => ⟨.plus, rfl⟩
  ((own.app left).app right).congr (iff_of_eq (Term.meaning_plus p q))

theorem runs {x} (h : Means m values Γ ρ T t x) : Runs m values Γ ρ T t (T.run x) := ⟨x, h, fun _ => .rfl⟩

theorem apply {f ts a} (h : Denotes m values T t f) (tuple : Tuple (Denotes m values) T ts a) :
    Denotes m values .o (Symbolic.apply t ts) (T.run f a) := by
  induction T generalizing t ts with
  | o => exact match ts, tuple with | [], _ => h
  | N => exact tuple.elim
  | arrow _ _ _ ih =>
    obtain _ | ⟨first, rest⟩ := ts
    · exact tuple.elim
    · exact ih (t := .app t first) (h.app tuple.1 (by rintro rfl; exact tuple.2)) tuple.2

end Means

namespace Runs

theorem congr {g k} (h : Runs m values Γ ρ T t g) (same : ∀ a, g a ↔ k a) : Runs m values Γ ρ T t k :=
  h.imp fun _ h => ⟨h.1, fun a => (h.2 a).trans (same a)⟩

theorem means {g x} (h : Runs m values Γ ρ T t g) (proper : T.isProper) (same : ∀ a, T.run x a ↔ g a) :
    Means m values Γ ρ T t x :=
  h.elim fun _ h => run_injective (proper_pointed proper) (fun a => (h.2 a).trans (same a).symm) ▸ h.1

theorem program {g} (h : Runs m values Γ ρ .o t g) : Means m values Γ ρ .o t (g ()) := h.means rfl fun _ => .rfl

theorem app {g x} (h : Runs m values Γ ρ (.arrow A P) s g) (k : Means m values Γ ρ A t x) (pointed : P ≠ .N := by nofun) :
    Runs m values Γ ρ P (.app s t) fun a => g (x, a) :=
  h.elim fun _ h => ⟨_, h.1.app k pointed, fun a => h.2 (x, a)⟩

theorem lam {g : (Ty.arrow A P).arguments → Prop}
    (h : ∀ x, Runs m values (A :: Γ) (Environment.push (A.value x) ρ) P t fun a => g (x, a))
    (pointed : P ≠ .N := by nofun) : Runs m values Γ ρ (.arrow A P) (.lam A t) g := by
  obtain ⟨y, h⟩ := Classical.axiomOfChoice h
  have typed (θ agrees) := ((h (A.the fun _ => True)).1 θ agrees).1
  have applied (θ agrees x) := (Term.meaning_lam (typed θ agrees) x).trans ((h x).1 θ agrees).2
  have own := applied _ (extends_valuation values)
  exact ⟨_, fun θ agrees => ⟨.lam (typed θ agrees) pointed, Subtype.ext (funext fun x => (applied θ agrees x).trans (own x).symm)⟩,
    fun a => (iff_of_eq (congrArg (P.run · a.2) (own a.1))).trans ((h a.1).2 a.2)⟩

theorem choose {g} (h : Runs m values Γ ρ (.arrow .N .o) t g) : Means m values Γ ρ .o (.app .choose t) (∃ n : Nat, g (n, ())) :=
  have own : Means m values Γ ρ _ .choose (Term.choose.meaning m (Globals.least m) Γ ρ _) := fun _ _ => ⟨.choose, rfl⟩
  h.elim fun k h => (own.app h.1).congr ((iff_of_eq (Term.meaning_choose k)).trans (exists_congr fun n => h.2 (n, ())))

end Runs

/-! ## Under all the parameters of a type -/

def scope : Ty → List Ty → List Ty
  | .arrow A B, Γ => scope B (A :: Γ)
  | _, Γ => Γ

def bindAll : (T : Ty) → T.arguments → Environment → Environment
  | .o, _, ρ | .N, _, ρ => ρ
  | .arrow A B, a, ρ => bindAll B a.2 (Environment.push (A.value a.1) ρ)

theorem Means.under {i x a} (h : Means m values Γ ρ A (.var i) x) :
    Means m values (scope T Γ) (bindAll T a ρ) A (.var (T.parameters.length + i)) x := by
  induction T generalizing Γ ρ i with
  | arrow _ B _ ih => simpa only [parameters, List.length_cons, Nat.add_assoc, Nat.add_comm 1] using ih h.succ
  | _ => simpa only [parameters, List.length_nil, Nat.zero_add]

theorem Runs.abstract (proper : T.isProper) {g : T.arguments → Prop}
    (h : ∀ a, Means m values (scope T Γ) (bindAll T a ρ) .o t (g a)) : Runs m values Γ ρ T (Term.abstract T t) g := by
  induction T generalizing Γ ρ with
  | o => exact (h ()).runs
  | N => cases proper
  | arrow A B _ ih => exact .lam (fun x => ih (proper_result proper) fun a => h (x, a)) (proper_ne (proper_result proper))

theorem Means.saturated (proper : T.isProper) {x a} (h : Means m values (scope T Γ) (bindAll T a ρ) T t x) :
    Means m values (scope T Γ) (bindAll T a ρ) .o (saturated T t) (T.run x a) := by
  induction T generalizing Γ ρ t with
  | o => exact h
  | N => cases proper
  | arrow A B _ ih =>
    rw [Symbolic.saturated, parameters, List.length_cons, List.range_succ, List.foldr_append]
    exact ih (proper_result proper) (h.app (Means.zero.under (T := B)) (proper_ne (proper_result proper)))

end Certify.Symbolic
