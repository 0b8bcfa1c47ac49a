import Certify.Erasure.Galois

/-! # The rule `erasure`: a term is covered by what is left of it without numerals -/

namespace Certify.Erasure

open Term

def same : Ty → Ty → Bool
  | .o, .o | .N, .N => true
  | .arrow A P, .arrow B Q => same A B && same P Q
  | _, _ => false

theorem same_iff {A B : Ty} : same A B = true ↔ A = B := by
  induction A generalizing B <;> cases B <;> simp [same, *]

/-- The index of a variable once those of type `N` are gone. -/
def position : List Ty → Nat → Nat
  | .N :: Γ, i + 1 => position Γ i
  | _ :: Γ, i + 1 => position Γ i + 1
  | _, _ => 0

def eraseAll : List Ty → List Ty
  | [] => []
  | .N :: Γ => eraseAll Γ
  | A :: Γ => A.erase :: eraseAll Γ

def isNumeral (Γ : List Ty) : Term → Bool
  | var i => Γ[i]?.any (same · .N)
  | num _ | suc _ => true
  | _ => false

/-- `pairs` has the index of each definition, with that of its erasure. -/
def partner (pairs : List (Nat × Nat)) (i : Nat) : Option Nat := (pairs.find? (·.1 == i)).map (·.2)

def original (pairs : List (Nat × Nat)) (j : Nat) : Option Nat := (pairs.find? (·.2 == j)).map (·.1)

/-- The second term is the erasure of the first. -/
def erases (pairs : List (Nat × Nat)) (Γ : List Ty) : Term → Term → Bool
  | var i, e => match e with | var j => j == position Γ i | _ => false
  | defn i, e => match e with | defn j => partner pairs i == some j && original pairs j == some i | _ => false
  | lam A body, e =>
    if same A .N then erases pairs (.N :: Γ) body e else
    match e with
    | lam B rest => same B A.erase && erases pairs (A :: Γ) body rest
    -- `+` at `N → o` is a function that spells out its operands.
    | plus => same .o A.erase && erases pairs (A :: Γ) body (lam .o (app (app plus (var 1)) (var 0)))
    | _ => false
  | app f a, e =>
    if isNumeral Γ a then erases pairs Γ f e else
    if f matches choose then erases pairs Γ a e else
    match e with | app g b => erases pairs Γ f g && erases pairs Γ a b | _ => false
  | eq, e | plus, e => (e matches plus)
  | choose, e => (e matches lam .o (var 0))
  | err, e => (e matches err)
  | div, e => (e matches div)
  | fix P, e => match e with | fix Q => proper P && same Q P.erase | _ => false
  | _, _ => false

variable [Definitions]

def erasesDefinitions (pairs : List (Nat × Nat)) : Bool :=
  pairs.all fun (i, j) => Definitions.list[i]?.any fun d => Definitions.list[j]?.any fun e =>
    proper d.type && same e.type d.type.erase && erases pairs [] d.body e.body

variable {m : Testing} {Γ : List Ty} {A P T : Ty} {a b e f g t : Term} {pairs : List (Nat × Nat)}

theorem typed_bind {Δ ρ} (typed : Typed (Δ ++ Γ) t T) (values : ∀ i A, Γ[i]? = some A → Typed [] (ρ i) A) :
    Typed Δ (t.bind ρ Δ.length) T := by
  generalize whole : Δ ++ Γ = Θ at typed
  induction typed generalizing Δ with
  | var h =>
    subst whole
    rw [List.getElem?_append] at h
    rw [Term.bind]
    split at h
    · rw [if_pos ‹_›]; exact .var h
    · rw [if_neg ‹_›]; exact (values _ _ h).weaken
  | lam _ pointed ih => exact .lam (ih (Δ := _ :: Δ) (by rw [← whole]; rfl)) pointed
  | app _ _ pointed f a => exact .app (f whole) (a whole) pointed
  | suc _ ih => exact .suc (ih whole)
  | _ => constructor <;> assumption

/-- Closed terms for the variables of `Γ`. -/
def Fits (Γ : List Ty) (ρ : Nat → Term) : Prop := (∀ i, (ρ i).IsClosed) ∧ ∀ i A, Γ[i]? = some A → Typed [] (ρ i) A

theorem Fits.extend {ρ} (fits : Fits Γ ρ) (typed : Typed [] a A) : Fits (A :: Γ) (extend a ρ) :=
  ⟨fun | 0 => typed.isClosed | i + 1 => fits.1 i, fun | 0, _, h => Option.some.inj h ▸ typed | i + 1, _, h => fits.2 i _ h⟩

/-- `Covers`, for terms with free variables. -/
structure Open (m : Testing) (Γ : List Ty) (T : Ty) (t e : Term) : Prop where
  concrete : Typed Γ t T
  finite : Typed (eraseAll Γ) e T.erase
  hits : ∀ ρ σ, Fits Γ ρ → Fits (eraseAll Γ) σ → (∀ i A, Γ[i]? = some A → A ≠ .N → Covers m A (ρ i) (σ (position Γ i))) →
    ∀ as bs, Arguments m T as bs → Hits m ⟨t.bind ρ 0, as⟩ → Hits m ⟨e.bind σ 0, bs⟩

theorem Covers.open (covers : Covers m T t e) : Open m Γ T t e :=
  ⟨covers.concrete.weaken, covers.finite.weaken, fun _ _ _ _ _ => by
    rw [covers.concrete.isClosed, covers.finite.isClosed]; exact covers.hits⟩

namespace Open

theorem covers {ρ σ} (h : Open m Γ T t e) (first : Fits Γ ρ) (second : Fits (eraseAll Γ) σ)
    (each : ∀ i A, Γ[i]? = some A → A ≠ .N → Covers m A (ρ i) (σ (position Γ i))) : Covers m T (t.bind ρ 0) (e.bind σ 0) :=
  ⟨typed_bind (Δ := []) h.concrete first.2, typed_bind (Δ := []) h.finite second.2, h.hits ρ σ first second each⟩

theorem closed (h : Open m [] T t e) : Covers m T t e := by
  have fits : Fits [] fun _ => .div := ⟨fun _ _ _ => rfl, nofun⟩
  have := h.covers fits fits nofun
  rwa [h.concrete.isClosed, Typed.isClosed h.finite] at this

theorem var {i} (found : Γ[i]? = some A) (pointed : A ≠ .N) : Open m Γ A (var i) (var (position Γ i)) := by
  refine ⟨.var found, .var ?_, fun _ _ _ _ each => (each i A found pointed).hits⟩
  induction Γ generalizing i with
  | nil => cases found
  | cons B _ ih =>
    cases i
    · cases found; cases A <;> first | rfl | exact absurd rfl pointed
    · cases B <;> exact ih found

theorem numeralFunction (body : Open m (.N :: Γ) P t e) (pointed : P ≠ .N) : Open m Γ (.arrow .N P) (lam .N t) e := by
  refine ⟨.lam body.concrete pointed, body.finite, fun ρ σ first second each _ _ rest hits => ?_⟩
  obtain ⟨n, _, rfl, typed, rest⟩ := rest.numeral
  rw [Term.bind, hits_lam, subst_bind first.1] at hits
  exact body.hits _ σ (first.extend typed) second
    (fun | 0, _, h, p => absurd (Option.some.inj h).symm p | i + 1, _, h, p => each i _ h p) _ _ rest hits

theorem function (body : Open m (A :: Γ) P t e) (parameter : A ≠ .N) (pointed : P ≠ .N) :
    Open m Γ (.arrow A P) (lam A t) (lam A.erase e) := by
  have more := eraseAll.eq_3 A Γ parameter
  refine ⟨.lam body.concrete pointed, erase_arrow parameter ▸ .lam (more ▸ body.finite) erase_pointed,
    fun ρ σ first second each _ _ rest hits => ?_⟩
  obtain ⟨_, _, _, _, rfl, rfl, covers, rest⟩ := rest.function parameter
  rw [Term.bind, hits_lam, subst_bind first.1] at hits
  rw [Term.bind, hits_lam, subst_bind second.1]
  refine body.hits _ _ (first.extend covers.concrete) (more ▸ second.extend covers.finite) ?_ _ _ rest hits
  rintro (_ | i) _ h p <;> cases A <;> first | exact absurd rfl parameter | exact each i _ h p | (cases h; exact covers)

theorem app (function : Open m Γ (.arrow A P) f g) (argument : Open m Γ A a b) (first : A ≠ .N) (second : P ≠ .N) :
    Open m Γ P (app f a) (app g b) :=
  ⟨.app function.concrete argument.concrete second, .app (erase_arrow first ▸ function.finite) argument.finite erase_pointed,
    fun _ _ ρ σ each => ((function.covers ρ σ each).app (argument.covers ρ σ each) first second).hits⟩

theorem numeral (function : Open m Γ (.arrow .N P) f g) (typed : Typed Γ a .N) (pointed : P ≠ .N) : Open m Γ P (.app f a) g :=
  ⟨.app function.concrete typed pointed, function.finite,
    fun _ _ ρ σ each => ((function.covers ρ σ each).numeral (typed_bind (Δ := []) typed ρ.2) pointed).hits⟩

theorem choose (argument : Open m Γ (.arrow .N .o) a e) : Open m Γ .o (.app choose a) e := by
  refine ⟨.app .choose argument.concrete nofun, argument.finite, fun _ _ ρ σ each _ _ rest hits => ?_⟩
  have ⟨n, hits⟩ := hits_iff.1 (hits_app.1 hits)
  exact argument.hits _ _ ρ σ each (num n :: _) _ ⟨.num, .inl ⟨rfl, rest⟩⟩ hits

/-- `fun a b => a + b` may be written `+`. -/
theorem plus (h : Open m Γ T t (lam .o (lam .o (.app (.app plus (.var 1)) (.var 0))))) : Open m Γ T t plus := by
  have type : Ty.bool = T.erase :=
    Typed.unique (.lam (.lam (.app (.app .plus (.var rfl) nofun) (.var rfl) nofun) nofun) nofun) h.finite
  refine ⟨h.concrete, type ▸ .plus, fun ρ σ first second each _ _ rest hits => ?_⟩
  have hits := h.hits ρ σ first second each _ _ rest hits
  obtain _ | ⟨typed, _ | _⟩ := type ▸ rest.accepts.2
  simpa [Term.bind, hits_lam, hits_app, subst, Typed.subst_eq typed] using hits

end Open

/-- Whichever operand is taken, `+` can take its erasure. -/
theorem either {as bs} (rest : Arguments m .bool as bs) :
    ∃ a b xs, as = a :: b :: xs ∧ ∀ c, c = a ∨ c = b → Hits m ⟨c, xs⟩ → Hits m ⟨plus, bs⟩ := by
  obtain ⟨_, _, _, _, rfl, rfl, first, more⟩ := rest.function (by nofun)
  obtain ⟨_, _, _, _, rfl, rfl, second, last⟩ := more.function (by nofun)
  refine ⟨_, _, _, rfl, ?_⟩
  rintro _ (rfl | rfl) hits
  · exact hits_iff.2 ⟨0, first.hits _ _ last hits⟩
  · exact hits_iff.2 ⟨1, second.hits _ _ last hits⟩

theorem Covers.plus : Covers m .bool plus plus := ⟨.plus, .plus, fun _ _ rest hits => by
  obtain ⟨_, _, _, rfl, takes⟩ := either rest
  have ⟨_, hits⟩ := hits_iff.1 hits
  exact takes _ (by split <;> simp) hits⟩

theorem Covers.eq : Covers m (.arrow .N (.arrow .N .bool)) eq .plus := ⟨.eq, .plus, fun _ _ rest hits => by
  obtain ⟨_, _, rfl, _, rest⟩ := rest.numeral
  obtain ⟨_, _, rfl, _, rest⟩ := rest.numeral
  obtain ⟨_, _, _, rfl, takes⟩ := either rest
  have ⟨_, hits⟩ := hits_iff.1 hits
  exact takes _ (by split <;> simp) hits⟩

theorem Covers.choose : Covers m (.arrow (.arrow .N .o) .o) choose (lam .o (var 0)) :=
  ⟨.choose, .lam (.var rfl) nofun, fun _ _ rest hits => by
    obtain ⟨_, _, _, _, rfl, rfl, covers, rest⟩ := rest.function (by nofun)
    have ⟨n, hits⟩ := hits_iff.1 hits
    exact hits_lam.2 (covers.hits (num n :: _) _ ⟨.num, .inl ⟨rfl, rest⟩⟩ hits)⟩

theorem Covers.program (typed : Typed [] t .o) : Covers m .o t t :=
  ⟨typed, typed, fun _ _ rest => by obtain ⟨rfl, rfl⟩ := rest.answer; exact id⟩

/-- Under may testing the induction is on the term's recursion, and under must testing on its erasure's. -/
theorem Covers.fix (wellTyped : WellTyped) (h : proper P = true) : Covers m (.arrow (.arrow P P) P) (fix P) (fix P.erase) := by
  have p := pointed_of h
  have e := @erase_pointed P
  refine ⟨.fix p, by rw [erase_arrow (by nofun), erase_arrow p]; exact .fix e, fun _ _ rest hits => ?_⟩
  obtain ⟨f, g, _, _, rfl, rfl, step, rest⟩ := rest.function (by nofun)
  suffices Covers m P (.app (.fix P) f) (.app (.fix P.erase) g) from hits_app.1 (this.hits _ _ rest (hits_app.2 hits))
  have finite := erase_arrow p ▸ step.finite
  have lower := Typed.app (.fix p) step.concrete p
  have upper := Typed.app (.fix e) finite e
  have connection := galois (m := m) wellTyped h
  cases m
  · have start := connection.concretised upper
    have next := (step.app start p p).right (.of (.app finite upper e) upper e fun _ _ => hits_fix.2)
    exact start.left (fixed_point_induction wellTyped step.concrete p (connection.greatest next))
  · have start := connection.abstracted lower
    have next := (step.app start p p).left (.of lower (.app step.concrete lower p) p fun _ _ => hits_fix.1)
    exact start.right (fixed_point_induction wellTyped finite e (connection.least next))

theorem isNumeral_iff (typed : Typed Γ t T) : isNumeral Γ t = true ↔ T = .N := by
  cases typed <;> simp [isNumeral, same_iff, Ty.bool, *]

theorem redefine_numeral (typed : Typed Γ t .N) (u) : redefine u t = t := by
  generalize numeral : Ty.N = T at typed
  induction typed with
  | suc _ ih => exact congrArg suc (ih rfl)
  | defn _ pointed | app _ _ pointed => exact absurd numeral.symm pointed
  | lam => cases numeral
  | _ => rfl

/-- The fundamental lemma, for any reading of the definitions under which each is covered by its partner. -/
theorem erases_covers (wellTyped : WellTyped) {u v} (named : ∀ i j T, partner pairs i = some j → original pairs j = some i →
      Typed [] (defn i) T → Covers m T (redefine u (defn i)) (redefine v (defn j)))
    (typed : Typed Γ t T) (pointed : T ≠ .N) (h : erases pairs Γ t e = true) : Open m Γ T (redefine u t) (redefine v e) := by
  induction typed generalizing e with unfold erases at h
  | var found => split at h <;> simp at h; exact h ▸ .var found pointed
  | defn found => split at h <;> simp at h; exact (named _ _ _ h.1 h.2 (.defn found pointed)).open
  | lam _ result ih =>
    split at h
    next numeral => cases same_iff.1 numeral; exact (ih result h).numeralFunction result
    next other =>
      split at h <;> simp [same_iff] at h other
      · exact h.1 ▸ (ih result h.2).function other result
      · exact Open.plus (h.1 ▸ (ih result h.2).function other result)
  | @app _ _ _ f _ function argument result first second =>
    split at h
    next numeral =>
      cases (isNumeral_iff argument).1 numeral
      rw [redefine, redefine_numeral argument]
      exact (first nofun h).numeral argument result
    next other =>
      rw [isNumeral_iff argument] at other
      split at h
      · cases function; exact (second other h).choose
      · simp only [Bool.false_eq_true, if_false] at h
        split at h <;> simp at h
        exact (first nofun h.1).app (second other h.2) other result
  | num | suc => cases h
  | eq => split at h <;> cases h; exact Covers.eq.open
  | plus => split at h <;> cases h; exact Covers.plus.open
  | choose => split at h <;> cases h; exact Covers.choose.open
  | err => split at h <;> cases h; exact (Covers.program .err).open
  | div => split at h <;> cases h; exact (Covers.program .div).open
  | fix => split at h <;> simp [same_iff] at h; exact h.2 ▸ (Covers.fix wellTyped h.1).open

def typeOf (i : Nat) : Ty := (Definitions.list[i]?.map (·.type)).getD .o

/-- What `erasesDefinitions` says of one pair. -/
structure Paired (pairs : List (Nat × Nat)) (i j : Nat) : Prop where
  proper : proper (typeOf i) = true
  concrete : Typed [] (defn i) (typeOf i)
  finite : Typed [] (defn j) (typeOf i).erase
  body : Typed [] (Definitions.body i) (typeOf i)
  erases : erases pairs [] (Definitions.body i) (Definitions.body j) = true

theorem paired (wellTyped : WellTyped) (checked : erasesDefinitions pairs = true) {i j}
    (h : partner pairs i = some j ∨ original pairs j = some i) : Paired pairs i j := by
  have mem : (i, j) ∈ pairs := by
    rcases h with h | h <;> obtain ⟨_, found, rfl⟩ := Option.map_eq_some_iff.1 h <;>
      cases beq_iff_eq.1 (List.find?_some found :) <;> exact List.mem_of_find?_eq_some found
  have := List.all_eq_true.1 checked _ mem
  simp only [Option.any_eq_true, Bool.and_eq_true, same_iff] at this
  have ⟨d, first, e, second, ⟨proper, type⟩, erases⟩ := this
  constructor <;> simp only [typeOf, Definitions.body, first, second, Option.map, Option.getD]
  · exact proper
  · exact .defn first (pointed_of proper)
  · exact type ▸ .defn second (type ▸ erase_pointed)
  · exact wellTyped _ (List.mem_of_getElem? first)
  · exact erases

theorem definitions_cover (wellTyped : WellTyped) (checked : erasesDefinitions pairs = true) {i j}
    (forth : partner pairs i = some j) (back : original pairs j = some i) : Covers m (typeOf i) (defn i) (defn j) := by
  have paired {i j} := @paired _ _ wellTyped checked i j
  have unfolds {k rest} : Hits m ⟨defn k, rest⟩ ↔ Hits m ⟨Definitions.body k, rest⟩ := hits_step fun _ => rfl
  have connection {i j} (pair : Paired pairs i j) := galois (m := m) wellTyped pair.proper
  have pair := paired (.inl forth)
  cases m
  · let u (i) := (partner pairs i).map fun j => concretise (typeOf i) (defn j)
    refine ((connection pair).concretised pair.finite).left
      (definitions_induction wellTyped (u := u) (fun i _ found => ?_) (by simp [u, forth]) pair.concrete)
    obtain ⟨j, forth, rfl⟩ := Option.map_eq_some_iff.1 found
    have pair := paired (.inl forth)
    have body := (erases_covers wellTyped (m := .may) (u := u) (v := fun _ => none) (fun i j _ forth _ typed => by
      have pair := paired (.inl forth)
      cases pair.concrete.unique typed
      simpa [redefine, u, forth] using (connection pair).concretised pair.finite) pair.body (pointed_of pair.proper) pair.erases).closed
    rw [redefine_none] at body
    exact ⟨_, pair.concrete, (connection pair).greatest (body.right (.of body.finite pair.finite erase_pointed fun _ _ => unfolds.2))⟩
  · let v (j) := (original pairs j).map fun i => abstraction (typeOf i) (defn i)
    refine ((connection pair).abstracted pair.concrete).right
      (definitions_induction wellTyped (u := v) (fun j _ found => ?_) (by simp [v, back]) pair.finite)
    obtain ⟨i, back, rfl⟩ := Option.map_eq_some_iff.1 found
    have pair := paired (.inr back)
    have p := pointed_of pair.proper
    have body := (erases_covers wellTyped (m := .must) (u := fun _ => none) (v := v) (fun i j _ _ back typed => by
      have pair := paired (.inr back)
      cases pair.concrete.unique typed
      simpa [redefine, v, back] using (connection pair).abstracted pair.concrete) pair.body p pair.erases).closed
    rw [redefine_none] at body
    exact ⟨_, pair.finite, (connection pair).least (body.left (.of pair.concrete pair.body p fun _ _ => unfolds.1))⟩

end Erasure

open Erasure

/-- A term may converge only if its erasure may, and must converge if its erasure must. -/
theorem Rule.erasure [Definitions] (wellTyped : WellTyped) (pairs : List (Nat × Nat)) {T t} (e : Term) (typed : Typed [] t T)
    (h : (proper T && erasesDefinitions pairs && erases pairs [] t e) = true) (fragment) :
    t.Refines fragment .may (concretise T e) ∧ (concretise T e).Refines fragment .must t := by
  simp only [Bool.and_eq_true] at h
  have ⟨⟨proper, checked⟩, erases⟩ := h
  have le (m) : Le m T t (concretise T e) := by
    have covers := (erases_covers wellTyped (m := m) (u := fun _ => none) (v := fun _ => none) (fun _ _ _ forth back typed =>
      (paired wellTyped checked (.inl forth)).concrete.unique typed ▸ definitions_cover wellTyped checked forth back)
      typed (pointed_of proper) erases).closed
    rw [redefine_none, redefine_none] at covers
    exact (galois wellTyped proper).greatest covers
  exact ⟨Below.refines wellTyped (le .may) _, Below.refines wellTyped (le .must) _⟩

end Certify
