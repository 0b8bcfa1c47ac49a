import Certify.Theory.Heights
import Certify.Theory.Typing

/-! # Terms that differ only in some programs and in how numerals are written run side by side -/

namespace Certify

variable [Definitions]

/-- The terms are equal but for programs that `R` relates and numerals of one value. -/
inductive Similar (R : Term → Term → Prop) : Term → Term → Prop
  | refl (t) : Similar R t t
  | app {f g a b} : Similar R f g → Similar R a b → Similar R (.app f a) (.app g b)
  | lam {A a b} : Similar R a b → Similar R (.lam A a) (.lam A b)
  | suc {a b} : Similar R a b → Similar R (.suc a) (.suc b)
  | programs {a b} : Program a → Program b → R a b → Similar R a b
  | numerals {a b} : Typed [] a .N → Typed [] b .N → a.value = b.value → Similar R a b

inductive SimilarAll (R : Term → Term → Prop) : List Term → List Term → Prop
  | nil : SimilarAll R [] []
  | cons {a b as bs} : Similar R a b → SimilarAll R as bs → SimilarAll R (a :: as) (b :: bs)

def State.Similar (R : Term → Term → Prop) (s t : State) : Prop :=
  Certify.Similar R s.head t.head ∧ SimilarAll R s.arguments t.arguments

/-- Both states are done, or take similar steps. -/
def Lockstep (R : Term → Term → Prop) (s t : State) : Prop :=
  (s = .done → t = .done) ∧ ∀ n, (s.next n).Similar R (t.next n)

variable {R : Term → Term → Prop} {m : Testing} {w : Stage} {a b f g : Term} {as bs : List Term} {s t : State}

theorem Similar.value (similar : Similar R a b) : a.value = b.value := by
  induction similar with
  | suc _ ih => exact congrArg (· + 1) ih
  | programs a b => rw [Typed.value_eq a nofun, Typed.value_eq b nofun]
  | numerals _ _ same => exact same
  | _ => rfl

theorem Similar.subst (body : Similar R f g) (value : Similar R a b) (depth) :
    Similar R (f.subst a depth) (g.subst b depth) := by
  induction body generalizing depth with
  | refl t =>
    induction t generalizing depth with
    | var i => simp only [Term.subst]; split; exact .refl _; exact value
    | app _ _ f a => exact .app (f _) (a _)
    | lam _ _ ih => exact .lam (ih _)
    | suc _ ih => exact .suc (ih _)
    | _ => exact .refl _
  | app _ _ f a => exact .app (f _) (a _)
  | lam _ ih => exact .lam (ih _)
  | suc _ ih => exact .suc (ih _)
  | programs p q h => rw [Typed.subst_eq p, Typed.subst_eq q]; exact .programs p q h
  | numerals p q h => rw [Typed.subst_eq p, Typed.subst_eq q]; exact .numerals p q h

theorem SimilarAll.lockstep_lam {A} (all : SimilarAll R as bs) (body : Similar R f g) :
    Lockstep R ⟨.lam A f, as⟩ ⟨.lam A g, bs⟩ := by
  refine ⟨nofun, fun _ => ?_⟩
  rcases all with _ | ⟨a, rest⟩
  · exact ⟨.lam body, .nil⟩
  · exact ⟨body.subst a 0, rest⟩

theorem SimilarAll.lockstep (all : SimilarAll R as bs) (head) : Lockstep R ⟨head, as⟩ ⟨head, bs⟩ := by
  refine ⟨by rintro ⟨⟩; cases all; rfl, fun n => ?_⟩
  have stuck : State.Similar R ⟨head, as⟩ ⟨head, bs⟩ := ⟨.refl _, all⟩
  cases head with
  | app => exact ⟨.refl _, .cons (.refl _) all⟩
  | lam => exact (all.lockstep_lam (.refl _)).2 n
  | eq =>
    rcases all with _ | ⟨x, _ | ⟨y, _ | ⟨a, _ | ⟨b, rest⟩⟩⟩⟩ <;> try exact stuck
    refine ⟨?_, rest⟩
    simp only [State.next, x.value, y.value]; split <;> assumption
  | plus =>
    rcases all with _ | ⟨a, _ | ⟨b, rest⟩⟩ <;> try exact stuck
    cases n
    · exact ⟨a, rest⟩
    · exact ⟨b, rest⟩
  | choose =>
    rcases all with _ | ⟨k, rest⟩
    · exact stuck
    · exact ⟨k, .cons (.refl _) rest⟩
  | _ => exact ⟨.refl _, all⟩

theorem State.Similar.lockstep (similar : s.Similar R t) (typed : s.Typed) :
    Lockstep R s t ∨ ∃ a b, s = ⟨a, []⟩ ∧ t = ⟨b, []⟩ ∧ R a b := by
  obtain ⟨f, as⟩ := s
  obtain ⟨g, bs⟩ := t
  obtain ⟨heads, all⟩ := similar
  obtain ⟨T, head, accepts⟩ := typed
  dsimp only at heads all head accepts
  cases heads with
  | refl => exact .inl (all.lockstep _)
  | app f a => exact .inl ⟨nofun, fun _ => ⟨f, .cons a all⟩⟩
  | lam body => exact .inl (all.lockstep_lam body)
  | suc h => exact .inl ⟨nofun, fun _ => ⟨.suc h, all⟩⟩
  | programs p _ h => cases Typed.unique p head; cases accepts; cases all; exact .inr ⟨_, _, rfl, rfl, h⟩
  | numerals n => exact absurd (head.unique n) accepts.pointed

/-- How a numeral is written does not change the height. -/
theorem HaltsBy.numerals (wellTyped : WellTyped) (halts : HaltsBy m w s) (typed : s.Typed)
    (similar : s.Similar (fun _ _ => False) t) : HaltsBy m w t := by
  induction w generalizing s t with
  | zero => exact halts.elim
  | above _ ih =>
    have ⟨done, steps⟩ := (similar.lockstep typed).resolve_right nofun
    exact Or.imp done (·.imp fun n ⟨k, h⟩ => ⟨k, ih k h (typed.next wellTyped n) (steps n)⟩) halts

theorem Branches.choose (wellTyped : WellTyped) {k} (program : Program (.app .choose k)) {numeral : Nat → Term}
    (numerals : ∀ n, Typed [] (numeral n) .N ∧ (numeral n).value = n) :
    Branches m (.app .choose k) fun n => .app k (numeral n) := by
  have same {w a b} (first : Typed [] a .N) (second : Typed [] b .N) (value : a.value = b.value)
      (halts : HaltsBy m w ⟨k, [a]⟩) : HaltsBy m w ⟨k, [b]⟩ := by
    obtain _ | _ | _ | ⟨head, typed, _⟩ := program
    cases head
    exact halts.numerals wellTyped ⟨_, typed, .cons first .nil⟩ ⟨.refl _, .cons (.numerals first second value) .nil⟩
  constructor
  · exact fun over => halts_app.2 <| halts_iff.2 <| over.imp fun n h =>
      (halts_app.1 h).stage.elim fun _ h => (same (b := .num n) (numerals n).1 .num (numerals n).2 h).halts
  · exact fun _ within => ((HaltsBy.earlier within).resolve_left nofun).imp fun n ⟨v, lt, h⟩ =>
      ⟨v, lt, HaltsBy.within (t := k) (same (a := .num n) .num (numerals n).1 (numerals n).2.symm h)⟩

/-- `b` converges if `a` does below the stage `w`. -/
def Earlier (m : Testing) (w : Stage) (a b : Term) : Prop := ∀ v : Stage, v.Lt w → Within m v a [] → b.Converges m

theorem Lockstep.halts (wellTyped : WellTyped) {v : Stage} (lockstep : Lockstep (Earlier m w) s t) (typed : s.Typed)
    (le : v.Le w) (halts : HaltsBy m v s) : Halts m t := by
  induction v using Stage.wellFounded.induction generalizing s t with | _ v ih
  rcases halts.earlier with done | earlier
  · exact lockstep.1 done ▸ .err
  refine halts_iff.2 (earlier.imp fun n ⟨u, lt, halts⟩ => ?_)
  have typed := typed.next wellTyped n
  rcases (lockstep.2 n).lockstep typed with lockstep | ⟨a, b, lower, upper, related⟩
  · exact ih u lt lockstep typed (.inr (lt.trans_le le)) halts
  · exact upper ▸ related u (lt.trans_le le) (lower ▸ halts).within

/-- `g` halts if `f` does by the stage `w`, on arguments that are similar below that stage. -/
def Shadows (m : Testing) (w : Stage) (f g : Term) : Prop :=
  ∀ as bs, SimilarAll (Earlier m w) as bs → State.Typed ⟨f, as⟩ → Within m w f as → Halts m ⟨g, bs⟩

theorem Shadows.app (wellTyped : WellTyped) (function : Shadows m w f g) (argument : Similar (Earlier m w) a b) :
    Shadows m w (.app f a) (.app g b) :=
  fun _ _ all typed within => halts_app.2 (function _ _ (.cons argument all) (typed.next wellTyped 0) within)

/-- A closed term takes a step before it runs any of its arguments. -/
theorem Shadows.refl (wellTyped : WellTyped) (f) : Shadows m w f f := by
  induction f with
  | app _ _ ih => exact ih.app wellTyped (.refl _)
  | _ => exact fun _ _ all typed within => (all.lockstep _).halts wellTyped typed (.refl w) within

end Certify
