import Certify.Concretisation
import Certify.Erasure.Failure

/-! # A logical relation between a type and its erasure, and the Galois connection that represents it -/

namespace Certify.Erasure

open Term

/-- The type ends in `o`, and so does each parameter but `N`. -/
def proper : Ty → Bool
  | .o => true
  | .N => false
  | .arrow .N P => proper P
  | .arrow A P => proper A && proper P

variable {m : Testing} {A P T : Ty} {a b e f g t : Term} {as bs rest : List Term}

theorem pointed_of (h : proper T = true) : T ≠ .N := by rintro rfl; cases h

theorem proper_induction {Q : Ty → Prop} (answer : Q .o) (numeral : ∀ P, proper P = true → Q P → Q (.arrow .N P))
    (function : ∀ A P, proper A = true → proper P = true → Q A → Q P → Q (.arrow A P)) (T) (h : proper T = true) : Q T := by
  induction T with
  | o => exact answer
  | N => cases h
  | arrow A P first second =>
    by_cases isNumeral : A = .N
    · subst isNumeral; exact numeral P h (second h)
    · rw [proper.eq_4 _ _ isNumeral, Bool.and_eq_true] at h
      exact function A P h.1 h.2 (first h.1) (second h.2)

theorem erase_arrow (pointed : A ≠ .N) : (Ty.arrow A P).erase = .arrow A.erase P.erase := Ty.erase.eq_2 _ _ pointed

theorem erase_proper (T : Ty) : proper T.erase = true := by
  fun_induction Ty.erase T with
  | case1 _ ih => exact ih
  | case2 _ _ _ first second => rw [proper.eq_4 _ _ (pointed_of first), first, second]; rfl
  | case3 => rfl

theorem erase_pointed : T.erase ≠ .N := pointed_of (erase_proper T)

/-- The other half of the connection. -/
def abstraction (T : Ty) (t : Term) : Term := app T.connection.2 t

variable [Definitions]

theorem chooseAt_typed (h : proper T = true) : Typed [] (chooseAt T) (.arrow (.arrow .N T) T) := by
  have step (A P) (h : proper P = true) (ih : Typed [] (chooseAt P) (.arrow (.arrow .N P) P)) :
      Typed [] (chooseAt (.arrow A P)) (.arrow (.arrow .N (.arrow A P)) (.arrow A P)) :=
    have p := pointed_of h
    .lam (.lam (.app ih.weaken (.lam (.app (.app (.var rfl) (.var rfl) nofun) (.var rfl) p) p) p) p) nofun
  exact proper_induction (Q := fun T => Typed [] (chooseAt T) (.arrow (.arrow .N T) T)) .choose (step _)
    (fun A P _ h _ => step A P h) T h

theorem hits_chooseAt (h : proper T = true) (accepts : Accepts T rest) (typed : Typed [] f (.arrow .N T)) :
    Hits m ⟨chooseAt T, f :: rest⟩ ↔ ∃ n, Hits m ⟨f, num n :: rest⟩ := by
  induction accepts generalizing f with
  | nil => exact hits_iff
  | @cons A P a rest argument accepts ih =>
    have h : proper P = true := by cases A <;> simp_all [proper]
    have p := pointed_of h
    have ih := ih h (f := lam .N (app (app f (var 0)) a)) (.lam (.app (.app typed.weaken (.var rfl) nofun) argument.weaken p) p)
    simpa [chooseAt, hits_lam, hits_app, subst, Typed.subst_eq (chooseAt_typed h), Typed.subst_eq typed, Typed.subst_eq argument] using ih

theorem connection_typed : ∀ T, proper T = true →
    Typed [] T.connection.1 (.arrow T.erase T) ∧ Typed [] T.connection.2 (.arrow T T.erase) := by
  refine proper_induction ⟨.lam (.var rfl) nofun, .lam (.var rfl) nofun⟩ (fun P h ih => ?_) fun A P first h a p => ?_
  all_goals have q := pointed_of h; have e := @erase_pointed P
  · exact ⟨.lam (.lam (.app ih.1.weaken (.var rfl) q) q) nofun, .lam (.app (chooseAt_typed (erase_proper P)).weaken
      (.lam (.app ih.2.weaken (.app (.var rfl) (.var rfl) q) e) e) e) e⟩
  rw [Ty.connection.eq_2 _ _ (pointed_of first), erase_arrow (pointed_of first)]
  exact ⟨.lam (.lam (.app p.1.weaken (.app (.var rfl) (.app a.2.weaken (.var rfl) erase_pointed) e) q) q) nofun,
    .lam (.lam (.app p.2.weaken (.app (.var rfl) (.app a.1.weaken (.var rfl) (pointed_of first)) q) e) e) nofun⟩

theorem concretise_typed (h : proper T = true) (typed : Typed [] e T.erase) : Typed [] (concretise T e) T :=
  .app (connection_typed T h).1 typed (pointed_of h)

theorem abstraction_typed (h : proper T = true) (typed : Typed [] t T) : Typed [] (abstraction T t) T.erase :=
  .app (connection_typed T h).2 typed erase_pointed

/-- Arguments for a type and for its erasure, where each of the second covers one of the first. -/
def Arguments (m : Testing) : Ty → List Term → List Term → Prop
  | .o, [], [] => True
  | .arrow A P, a :: as, all => Typed [] a A ∧ (A = .N ∧ Arguments m P as all ∨ A ≠ .N ∧ ∃ b bs, all = b :: bs ∧
      Typed [] b A.erase ∧ (∀ xs ys, Arguments m A xs ys → Hits m ⟨a, xs⟩ → Hits m ⟨b, ys⟩) ∧ Arguments m P as bs)
  | _, _, _ => False

/-- The finite term `e` hits wherever `t` does. -/
structure Covers (m : Testing) (T : Ty) (t e : Term) : Prop where
  concrete : Typed [] t T
  finite : Typed [] e T.erase
  hits : ∀ as bs, Arguments m T as bs → Hits m ⟨t, as⟩ → Hits m ⟨e, bs⟩

theorem Arguments.answer (h : Arguments m .o as bs) : as = [] ∧ bs = [] := by
  cases as <;> cases bs <;> first | exact ⟨rfl, rfl⟩ | exact h.elim

theorem Arguments.numeral (h : Arguments m (.arrow .N P) as bs) :
    ∃ n rest, as = n :: rest ∧ Typed [] n .N ∧ Arguments m P rest bs := by
  cases as
  · exact h.elim
  · exact ⟨_, _, rfl, h.1, (h.2.resolve_right (·.1 rfl)).2⟩

theorem Arguments.function (pointed : A ≠ .N) (h : Arguments m (.arrow A P) as bs) :
    ∃ a b xs ys, as = a :: xs ∧ bs = b :: ys ∧ Covers m A a b ∧ Arguments m P xs ys := by
  cases as
  · exact h.elim
  · have ⟨_, _, _, same, typed, hits, rest⟩ := h.2.resolve_left (pointed ·.1)
    exact ⟨_, _, _, _, rfl, same, ⟨h.1, typed, hits⟩, rest⟩

theorem Arguments.accepts (h : Arguments m T as bs) : Accepts T as ∧ Accepts T.erase bs := by
  induction T generalizing as bs with
  | o => obtain ⟨rfl, rfl⟩ := h.answer; exact ⟨.nil, .nil⟩
  | N => exact h.elim
  | arrow A P _ ih =>
    by_cases isNumeral : A = .N
    · subst isNumeral
      obtain ⟨_, _, rfl, typed, rest⟩ := h.numeral
      exact ⟨.cons typed (ih rest).1, (ih rest).2⟩
    · obtain ⟨_, _, _, _, rfl, rfl, covers, rest⟩ := h.function isNumeral
      exact ⟨.cons covers.concrete (ih rest).1, erase_arrow isNumeral ▸ .cons covers.finite (ih rest).2⟩

namespace Covers

theorem app (function : Covers m (.arrow A P) f g) (argument : Covers m A a b) (first : A ≠ .N) (second : P ≠ .N) :
    Covers m P (.app f a) (.app g b) :=
  ⟨.app function.concrete argument.concrete second, .app (erase_arrow first ▸ function.finite) argument.finite erase_pointed,
    fun _ _ rest hits => hits_app.2 <| function.hits (a :: _) _
      ⟨argument.concrete, .inr ⟨first, _, _, rfl, argument.finite, argument.hits, rest⟩⟩ (hits_app.1 hits)⟩

theorem numeral (function : Covers m (.arrow .N P) f g) (typed : Typed [] a .N) (pointed : P ≠ .N) :
    Covers m P (.app f a) g :=
  ⟨.app function.concrete typed pointed, function.finite,
    fun _ _ rest hits => function.hits (a :: _) _ ⟨typed, .inl ⟨rfl, rest⟩⟩ (hits_app.1 hits)⟩

theorem left (covers : Covers m T t e) (le : Le m T a t) : Covers m T a e :=
  ⟨le.typed.1, covers.finite, fun _ _ rest hits => covers.hits _ _ rest (le.hits rest.accepts.1 hits)⟩

theorem right (covers : Covers m T t e) (le : Le m T.erase e b) : Covers m T t b :=
  ⟨covers.concrete, le.typed.2, fun _ _ rest hits => le.hits rest.accepts.2 (covers.hits _ _ rest hits)⟩

end Covers

/-- `concretise T e` is the greatest term that `e` covers, and `abstraction T t` the least that covers `t`. -/
structure Galois (m : Testing) (T : Ty) : Prop where
  concretised : ∀ {e}, Typed [] e T.erase → Covers m T (concretise T e) e
  abstracted : ∀ {t}, Typed [] t T → Covers m T t (abstraction T t)
  greatest : ∀ {t e}, Covers m T t e → Le m T t (concretise T e)
  least : ∀ {t e}, Covers m T t e → Le m T.erase (abstraction T t) e

theorem Galois.answer : Galois m .o := by
  have same {t rest} : Hits m ⟨app (lam .o (var 0)) t, rest⟩ ↔ Hits m ⟨t, rest⟩ := hits_app.trans hits_lam
  refine ⟨fun typed => ⟨concretise_typed rfl typed, typed, fun _ _ rest => ?_⟩,
    fun typed => ⟨typed, abstraction_typed rfl typed, fun _ _ rest => ?_⟩,
    fun covers => .of covers.concrete (concretise_typed rfl covers.finite) nofun ?_,
    fun covers => .of (abstraction_typed rfl covers.concrete) covers.finite nofun ?_⟩
  · obtain ⟨rfl, rfl⟩ := rest.answer; exact same.1
  · obtain ⟨rfl, rfl⟩ := rest.answer; exact same.2
  · rintro _ ⟨⟩ hits; exact same.2 (covers.hits [] [] trivial hits)
  · rintro _ ⟨⟩ hits; exact covers.hits [] [] trivial (same.1 hits)

theorem Galois.numeral (wellTyped : WellTyped) (h : proper P = true) (result : Galois m P) : Galois m (.arrow .N P) := by
  have p := pointed_of h
  have ⟨down, up⟩ := connection_typed P h
  have ignores {e n rest} (typed : Typed [] e P.erase) :
      Hits m ⟨concretise (.arrow .N P) e, n :: rest⟩ ↔ Hits m ⟨concretise P e, rest⟩ := by
    simp [concretise, Ty.connection, hits_app, hits_lam, subst, Typed.subst_eq down, Typed.subst_eq typed]
  have chooses {t rest} (typed : Typed [] t (.arrow .N P)) (accepts : Accepts P.erase rest) :
      Hits m ⟨abstraction (.arrow .N P) t, rest⟩ ↔ ∃ n, Hits m ⟨abstraction P (app t (num n)), rest⟩ := by
    have := hits_chooseAt (m := m) (erase_proper P) accepts (f := lam .N (app P.connection.2 (app t (var 0))))
      (.lam (.app up.weaken (.app typed.weaken (.var rfl) p) erase_pointed) erase_pointed)
    simpa [abstraction, Ty.connection, hits_app, hits_lam, subst, Typed.subst_eq up, Typed.subst_eq typed,
      Typed.subst_eq (chooseAt_typed (erase_proper P))] using this
  refine ⟨fun typed => ⟨concretise_typed h typed, typed, fun _ _ rest hits => ?_⟩,
    fun typed => ⟨typed, abstraction_typed h typed, fun _ _ rest hits => ?_⟩,
    fun covers => .of covers.concrete (concretise_typed h covers.finite) nofun ?_,
    fun covers => .of (abstraction_typed h covers.concrete) covers.finite erase_pointed fun _ accepts hits => ?_⟩
  · obtain ⟨_, _, rfl, _, rest⟩ := rest.numeral
    exact (result.concretised typed).hits _ _ rest ((ignores typed).1 hits)
  · obtain ⟨n, _, rfl, numeral, rest⟩ := rest.numeral
    refine (chooses typed rest.accepts.2).2 ⟨n.value, ?_⟩
    exact ((result.abstracted (.app typed .num p)).left (.numeral wellTyped typed numeral p)).hits _ _ rest (hits_app.2 hits)
  · rintro _ (_ | ⟨numeral, accepts⟩) hits
    exact (ignores covers.finite).2 ((result.greatest (covers.numeral numeral p)).hits accepts (hits_app.2 hits))
  · have ⟨_, hits⟩ := (chooses covers.concrete accepts).1 hits
    exact (result.least (covers.numeral .num p)).hits accepts hits

theorem Galois.function (wellTyped : WellTyped) (first : proper A = true) (second : proper P = true)
    (parameter : Galois m A) (result : Galois m P) : Galois m (.arrow A P) := by
  have q := pointed_of first
  have p := pointed_of second
  have h : proper (.arrow A P) = true := by rw [proper.eq_4 _ _ q, first, second]; rfl
  have a := connection_typed A first
  have r := connection_typed P second
  have down {e x rest} (typed : Typed [] e (Ty.arrow A P).erase) :
      Hits m ⟨concretise (.arrow A P) e, x :: rest⟩ ↔ Hits m ⟨concretise P (app e (abstraction A x)), rest⟩ := by
    simp [concretise, abstraction, Ty.connection.eq_2 _ _ q, hits_app, hits_lam, subst, Typed.subst_eq a.2, Typed.subst_eq r.1,
      Typed.subst_eq typed]
  have up {t y rest} (typed : Typed [] t (.arrow A P)) :
      Hits m ⟨abstraction (.arrow A P) t, y :: rest⟩ ↔ Hits m ⟨abstraction P (app t (concretise A y)), rest⟩ := by
    simp [concretise, abstraction, Ty.connection.eq_2 _ _ q, hits_app, hits_lam, subst, Typed.subst_eq a.1, Typed.subst_eq r.2,
      Typed.subst_eq typed]
  refine ⟨fun typed => ⟨concretise_typed h typed, typed, fun _ _ rest hits => ?_⟩,
    fun typed => ⟨typed, abstraction_typed h typed, fun _ _ rest hits => ?_⟩,
    fun covers => .of covers.concrete (concretise_typed h covers.finite) nofun ?_,
    fun covers => .of (abstraction_typed h covers.concrete) covers.finite erase_pointed ?_⟩
  · obtain ⟨_, _, _, _, rfl, rfl, covers, rest⟩ := rest.function q
    have le := (parameter.least covers).argument wellTyped (erase_arrow q ▸ typed) erase_pointed
    exact hits_app.1 (((result.concretised le.typed.1).right le).hits _ _ rest ((down typed).1 hits))
  · obtain ⟨_, _, _, _, rfl, rfl, covers, rest⟩ := rest.function q
    have le := (parameter.greatest covers).argument wellTyped typed p
    exact (up typed).2 (((result.abstracted le.typed.2).left le).hits _ _ rest (hits_app.2 hits))
  · rintro _ (_ | ⟨typed, accepts⟩) hits
    exact (down covers.finite).2
      ((result.greatest (covers.app (parameter.abstracted typed) q p)).hits accepts (hits_app.2 hits))
  · rw [erase_arrow q]
    rintro _ (_ | ⟨typed, accepts⟩) hits
    exact hits_app.1 ((result.least (covers.app (parameter.concretised typed) q p)).hits accepts ((up covers.concrete).1 hits))

theorem galois (wellTyped : WellTyped) (h : proper T = true) : Galois m T :=
  proper_induction .answer (fun _ => .numeral wellTyped) (fun _ _ => .function wellTyped) T h

end Certify.Erasure
