import Certify.Library.Terms
import Certify.Theory.Fragments

/-!
# No context can see that a choice is infinite, and then go on

The paper calls this weak continuity. The proof here is an induction on runs. A run takes each call of `choose` at
one numeral, which `below u` also offers once `u` is large. So it is also a run of the context around `below u`.
-/

namespace Certify

open Library

variable [Definitions] {m : Testing} {Γ : List Ty} {f k : Term}

namespace Library

theorem below_typed : Typed Γ below ⟪: N → nat⟫ := by
  repeat' first | exact Typed.var rfl | constructor | (intro same; cases same)

theorem below_halts {u : Nat} (closed : k.IsClosed) :
    Halts .must ⟨.app below (.num u), [k]⟩ ↔ ∀ n < u, Halts .must ⟨k, [.num n]⟩ := by
  have fixed (a depth) : k.subst a depth = k := (Term.subst_eq_bind ..).trans (closed ..)
  let bound := Term.num u
  let loop (v : Term) := ⟪fix[N → o] (fun (f : N → o) (w : N) => eq bound w err (eq w v (k v) (f (suc w))))⟫
  have start : Halts .must ⟨.app below (.num u), [k]⟩ ↔ ∀ n, Halts .must ⟨loop (.num n), [.num 0]⟩ := by
    iterate 4 refine (halts_step fun _ => rfl).trans ?_
    refine halts_iff.trans (forall_congr' fun n => ?_)
    iterate 10 refine (halts_step fun _ => rfl).trans ?_
    simp [Term.subst, fixed, loop, bound]
  have turn (n) (w : Term) : Halts .must ⟨loop (.num n), [w]⟩ ↔
      if u = w.value then True else
      if w.value = n then Halts .must ⟨k, [.num n]⟩ else Halts .must ⟨loop (.num n), [.suc w]⟩ := by
    iterate 6 refine (halts_step fun _ => rfl).trans ?_
    refine (Convertible.eq _ []).trans ?_
    simp only [Term.subst, fixed, bound, Term.value, Nat.reduceAdd, Nat.reduceLT, Nat.lt_irrefl, if_true, if_false]
    split
    · exact iff_true_intro .err
    · refine (Convertible.eq _ []).trans ?_
      simp only [Term.value]
      split <;> exact halts_app
  have rest (n gap) : ∀ w : Term, w.value + gap = u → w.value ≤ n →
      (Halts .must ⟨loop (.num n), [w]⟩ ↔ (n < u → Halts .must ⟨k, [.num n]⟩)) := by
    induction gap with intro w sum early <;> rw [turn]
    | zero => rw [if_pos (by omega)]; exact iff_of_true trivial fun _ => by omega
    | succ gap ih =>
      rw [if_neg (by omega)]
      split
      · exact ⟨fun h _ => h, fun h => h (by omega)⟩
      · exact ih _ (by rw [Term.value]; omega) (by rw [Term.value]; omega)
  exact start.trans (forall_congr' fun n => rest n u _ (Nat.zero_add u) (Nat.zero_le n))

end Library

/-- A choice for hole 0, and a program for the other holes. -/
private def holes (choice p : Term) : Nat → Term := Term.extend choice fun _ => p

private theorem holes_pointed {choice p} (first : Typed [] choice nat) (second : Program p) : Pointed (holes choice p)
  | 0 => ⟨_, first, nofun⟩
  | _ + 1 => ⟨_, second, nofun⟩

/-- From some `u` on, the context must converge with `below u` and `div`. -/
private def FinitelySafe (C : State) (bound : Nat) : Prop :=
  ∀ u ≥ bound, let state := C.fill (holes (.app below (.num u)) .div); state.Typed ∧ Halts .must state

private theorem never_returns (wellTyped : WellTyped) (C : State) (halts : Halts .must (C.fill (holes .choose .err))) :
    ∀ bound, FinitelySafe C bound → Halts .must (C.fill (holes .choose .div)) := by
  refine halts.induction (P := fun state => ∀ C : State, C.fill (holes .choose .err) = state →
    ∀ bound, FinitelySafe C bound → Halts .must (C.fill (holes .choose .div))) ?_ C rfl
  rintro _ - ih C rfl bound finite
  have parts (u) := holes_pointed (.app below_typed (.num (n := u)) nofun) .div
  by_cases waits : ∃ k, C.head = .hole k
  · obtain ⟨_, rest⟩ := C
    have ⟨⟨_, head, accepts⟩, halts⟩ := finite bound (Nat.le_refl _)
    obtain ⟨_ | _, rfl⟩ := waits
    rotate_left
    · cases Typed.unique .div head
      cases rest
      · exact absurd halts not_converges_div
      · cases accepts
    cases Typed.unique (.app below_typed .num nofun) head
    rcases rest with _ | ⟨k, _ | _⟩ <;> rcases accepts with _ | ⟨_, _ | _⟩
    refine .must fun n => ih.resolve_left nofun n ⟨k, [.num n]⟩ rfl (bound + n + 1) fun u large => ?_
    have ⟨⟨_, head, accepts⟩, halts⟩ := finite u (by omega)
    cases Typed.unique (.app below_typed .num nofun) head
    obtain _ | ⟨typed, _⟩ := accepts
    exact ⟨⟨_, typed, .cons .num .nil⟩, (below_halts typed.isClosed).1 halts n (by omega)⟩
  have runs k h := waits ⟨k, h⟩
  rcases ih with done | ih
  · cases State.done_of_fill runs done; exact .err
  refine .must fun n => ?_
  rw [State.next_fill wellTyped (holes_pointed .choose .div) runs]
  refine ih n _ (State.next_fill wellTyped (holes_pointed .choose .err) runs n).symm bound fun u large => ?_
  rw [← State.next_fill wellTyped (parts u) runs]
  exact ⟨(finite u large).1.next wellTyped n, halts_iff.1 (finite u large).2 n⟩

/-- If `f` never runs its second argument after a finite choice, it does not after `choose` either. -/
theorem weakly_continuous (wellTyped : WellTyped) (typed : Typed [] f ⟪: nat → o → o⟫)
    (whole : ⟪f choose err⟫.Converges .must) (parts : ∀ u, (Term.app (.app f (.app below (.num u))) .div).Converges .must) :
    ⟪f choose div⟫.Converges .must := by
  have := never_returns wellTyped ⟨.app (.app f (.hole 0)) (.hole 1), []⟩
  simp only [FinitelySafe, State.fill, Term.fill, typed.fill_eq] at this
  exact this whole 0 fun u _ => ⟨⟨_, .app (.app typed (.app below_typed .num nofun) nofun) .div nofun, .nil⟩, parts u⟩

theorem Library.weak_continuity_typed : Typed [] weak_continuity.left weak_continuity.type ∧
    Typed [] weak_continuity.right weak_continuity.type := by
  repeat' first | exact Typed.var rfl | exact below_typed | constructor | (intro same; cases same)

theorem Lemma.weak_continuity (wellTyped : WellTyped) (fragment) : weak_continuity.Holds fragment .must := by
  have ⟨left, right⟩ := weak_continuity_typed
  suffices same : ∀ f, Typed [] f ⟪: nat → o → o⟫ → ((Term.app Library.weak_continuity.left f).Converges .must ↔
      (Term.app Library.weak_continuity.right f).Converges .must) from
    ⟨(Below.ext left right fun f typed =>
        .programs (.app left typed nofun) (.app right typed nofun) (same f typed).1).refines wellTyped _,
      (Below.ext right left fun f typed =>
        .programs (.app right typed nofun) (.app left typed nofun) (same f typed).2).refines wellTyped _⟩
  intro f typed
  let probe := ⟪choose (fun (u : N) => f (below u) div)⟫
  refine (Convertible.beta _ []).trans (.trans ?_ (Convertible.beta _ []).symm)
  show ⟪f choose probe⟫.Converges .must ↔ ⟪f choose div⟫.Converges .must
  have program : Program probe :=
    .app .choose (.lam (.app (.app typed.weaken (.app below_typed (.var rfl) nofun) nofun) .div nofun) nofun) nofun
  have monotone {p q} (lower : Program p) (upper : Program q) (h : p.Converges .must → q.Converges .must) :=
    ((Below.refl (.app typed .choose nofun)).app wellTyped (.programs lower upper h) nofun).halts _ .nil
  refine ⟨fun converges => ?_, monotone .div program (absurd · not_converges_div)⟩
  by_cases returns : probe.Converges .must
  · refine weakly_continuous wellTyped typed (monotone program .err (fun _ => .err) converges) fun u => ?_
    have : Halts .must ⟨.app (.app (f.subst (.num u) 0) (.app below (.num u))) .div, []⟩ :=
      halts_iff.1 (halts_iff.1 (halts_app.1 returns) u) 0
    rwa [Term.subst_eq_bind, typed.isClosed] at this
  · exact monotone program .div (absurd · returns) converges

end Certify
