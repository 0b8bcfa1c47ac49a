import Certify.Theory.Retracts
import Certify.Theory.Safety

/-!
# The rule `branching`: under both testings at once, fewer exits cannot stand in for more

Let `x j` be the sum of all the projections of `o → … → o` but the one at `j`. A first-order copy with fewer exits, if it is safe
at every `x j`, leaves by one exit at two of the projections, and so can leave by that exit at every `x j`. Hence a round trip has
one run that is open to every `x j`. That run ends at some argument `j`, which `x j` never reaches.
-/

namespace Certify

/-- The number of parameters of type `o`, if the type ends in `o` and its other parameters are `N`. -/
def Ty.width : Ty → Option Nat
  | .o => some 0
  | .arrow .o B => B.width.map (· + 1)
  | .arrow .N B => B.width
  | _ => none

def Ty.isExits : Ty → Bool
  | .o => true
  | .arrow .o B => B.isExits
  | _ => false

/-- `B` is `o → … → o` with at least two parameters, and with more than the width of `F`. -/
def Ty.outbranches (B F : Ty) : Bool := B.isExits && F.width.any fun k => Nat.blt (max k 1) B.parameters.length

theorem Ty.eq_exits {B : Ty} (h : B.isExits = true) : B = exits B.parameters.length := by
  fun_induction isExits B with
  | case1 => rfl
  | case2 _ ih => exact congrArg (arrow o) (ih h)
  | case3 => cases h

theorem Ty.isPointed_of_width {F : Ty} {k} (width : F.width = some k) : F.isPointed = true := by
  fun_induction Ty.width F generalizing k with
  | case1 => rfl
  | case2 _ ih => exact (Option.map_eq_some_iff.1 width).elim fun _ h => ih h.1
  | case3 _ ih => exact ih width
  | case4 => cases width

theorem pigeonhole {k : Nat} (f : Nat → Nat) (small : ∀ a ≤ k, f a < k) : ∃ a b, a < b ∧ b ≤ k ∧ f a = f b := by
  induction k generalizing f with
  | zero => nomatch small 0 (Nat.le_refl 0)
  | succ k ih =>
    by_cases last : ∃ a ≤ k, f a = f (k + 1)
    · exact last.imp fun a h => ⟨k + 1, by omega⟩
    have apart (a le) := not_and.1 (not_exists.1 last a) le
    have ⟨a, b, lt, le, same⟩ := ih (fun a => if f a = k then f (k + 1) else f a) fun a le => by
      have := apart a le; have := small a; have := small (k + 1); dsimp only; split <;> omega
    exact ⟨a, b, by have := apart a; have := apart b; split at same <;> split at same <;> omega⟩

variable [Definitions] {θ : Nat → Term} {F : Ty} {k n : Nat}

theorem Pointed.numeral (pointed : Pointed θ) {a : Term} (typed : Typed [] (a.fill θ) .N) : Typed [] a .N := by
  induction a with
  | hole k => have ⟨_, other, h⟩ := pointed k; exact absurd (other.unique typed) h
  | suc _ ih => let .suc before := typed; exact .suc (ih before)
  | lam | app => generalize same : Ty.N = T at typed; cases typed <;> first | cases same; done | exact absurd same.symm ‹_›
  | _ => exact typed

/-- The arguments of a first-order call are numerals and `k` programs, whichever of the `θ` fills their holes. -/
theorem exists_template {I : Type} (index : I) {θ : I → Nat → Term} (pointed : Pointed (θ index)) (width : F.width = some k)
    {rest : List Term} (accepts : ∀ i, Accepts F (rest.map (·.fill (θ i)))) :
    ∃ (template : List Term) (exit : Nat → Term), (∀ r, k ≤ r → exit r = .div) ∧ (∀ i, Programs fun r => (exit r).fill (θ i)) ∧
      (∀ ψ, Programs ψ → Accepts F (template.map (·.fill ψ))) ∧
      ∀ i ψ, (∀ r < k, ψ r = (exit r).fill (θ i)) → template.map (·.fill ψ) = rest.map (·.fill (θ i)) := by
  have split {A B a rest} (h : Accepts (.arrow A B) (a :: rest)) : Typed [] a A ∧ Accepts B rest :=
    let .cons a rest := h; ⟨a, rest⟩
  fun_induction Ty.width F generalizing k rest with
  | case1 =>
    cases rest
    · exact ⟨[], fun _ => .div, fun _ _ => rfl, fun _ _ => .div, fun _ _ => .nil, fun _ _ _ => rfl⟩
    · nomatch accepts index
  | case2 _ ih =>
    obtain _ | ⟨a, rest⟩ := rest
    · nomatch accepts index
    obtain ⟨k, later, rfl⟩ := Option.map_eq_some_iff.1 width
    have ⟨template, exit, beyond, programs, typed, same⟩ := ih later fun i => (split (accepts i)).2
    refine ⟨.hole k :: template, fun r => if r = k then a else exit r, fun r le => (if_neg (by omega)).trans (beyond r (by omega)),
      fun i r => ?_, fun ψ h => .cons (h k) (typed ψ h), fun i ψ agrees => ?_⟩
    · dsimp only; split; exact (split (accepts i)).1; exact programs i r
    · refine List.cons_eq_cons.2 ⟨by simpa using agrees k k.lt_succ_self, same i ψ fun r lt => ?_⟩
      simpa [Nat.ne_of_lt lt] using agrees r (by omega)
  | case3 _ ih =>
    obtain _ | ⟨a, rest⟩ := rest
    · nomatch accepts index
    have numeral := pointed.numeral (split (accepts index)).1
    have ⟨template, exit, beyond, programs, typed, same⟩ := ih width fun i => (split (accepts i)).2
    refine ⟨a :: template, exit, beyond, programs, ?_⟩
    simp only [List.map, numeral.fill_eq]
    exact ⟨fun ψ h => .cons numeral (typed ψ h), fun i ψ agrees => congrArg _ (same i ψ agrees)⟩
  | case4 => cases width

section Runs

variable (wellTyped : WellTyped) {x : Nat → Term} (sums : ∀ j, Sums n (· ≠ j) (x j)) (more : k < n)
include wellTyped sums more

/-- A call that is safe at every `x j` has an exit that is too. At `x n`, the sum of all, that exit converges
earlier than the call. -/
theorem exists_common_exit {i : Term} (injection : Typed [] i (.arrow (.exits n) F)) {template : List Term}
    (accepts : ∀ ψ, Programs ψ → Accepts F (template.map (·.fill ψ))) {ψ : Testing → Nat → Nat → Term}
    (programs : ∀ m j, Programs (ψ m j)) (beyond : ∀ r, k ≤ r → ψ .must n r = .div)
    (safe : ∀ m j, Safe m ⟨.app i (x j), template.map (·.fill (ψ m j))⟩) {w : Stage}
    (halts : HaltsBy .must w ⟨.app i (x n), template.map (·.fill (ψ .must n))⟩) :
    ∃ r, (∀ m j, Safe m ⟨ψ m j r, []⟩) ∧ ∃ v : Stage, v.Lt w ∧ HaltsBy .must v ⟨ψ .must n r, []⟩ := by
  classical
  let Early (r) := ∃ v : Stage, v.Lt w ∧ HaltsBy .must v ⟨ψ .must n r, []⟩
  let pruned (r) : Term := if Early r then .err else .div
  have answers : Programs pruned := fun r => by unfold pruned; split <;> constructor
  have call {y} (typed : Typed [] y (.exits n)) {ψ} (programs : Programs ψ) :
      State.fill ψ ⟨.app i y, template⟩ = ⟨.app i y, template.map (·.fill ψ)⟩ ∧
        (State.fill ψ ⟨.app i y, template⟩).Typed := by
    have typed := Typed.app injection typed (accepts ψ programs).pointed
    rw [State.fill, typed.fill_eq]; exact ⟨rfl, _, typed, accepts ψ programs⟩
  have whole := @call _ (sums n).typed
  have early : Safe .must ⟨.app i (x n), template.map (·.fill pruned)⟩ := (whole answers).1 ▸
    ((whole (programs _ _)).1 ▸ halts).prune wellTyped (whole (programs _ _)).2 nofun (programs _ _) answers
      fun r v lt halts => by rw [show pruned r = .err from if_pos ⟨v, lt, halts⟩]; exact .err
  -- The exit that the call takes at the projection `a` is open to every `x j` but `x a`.
  have exits (a) (lt : a < n) : ∃ r, Early r ∧ ∀ m j, a ≠ j → Safe m ⟨ψ m j r, []⟩ := by
    have ⟨y, projection⟩ := exists_sums (among := (· = a)) ⟨a, lt, rfl⟩
    have safer {m j ψ} (other : a ≠ j) (programs : Programs ψ) (safe : Safe m ⟨.app i (x j), template.map (·.fill ψ)⟩) :
        Safe m (State.fill ψ ⟨.app i y, template⟩) := (call projection.typed programs).1 ▸
      safe.argument wellTyped injection (accepts ψ programs) (sums j).typed projection.typed (Ty.exits_ne n) fun rest accepts safe =>
        (projection.safe m rest accepts).2 fun r lt same => ((sums j).safe m rest accepts).1 safe r lt (same ▸ other)
    have inner := Nat.ne_of_lt lt
    have ⟨r, rest, leads⟩ := State.leads_to_hole wellTyped answers.pointed (programs _ _).pointed (safer inner answers early)
      (safer inner (programs _ _) (safe .may n))
    cases (leads _ (·.next wellTyped) answers.pointed (call projection.typed answers).2 : State.Typed _).no_arguments (answers r)
    refine ⟨r, Classical.byContradiction fun late => not_converges_div (m := .must) ?_,
      fun m j other => leads.safe (programs m j).pointed (safer other (programs m j) (safe m j))⟩
    exact (if_neg late : pruned r = .div) ▸ leads.safe answers.pointed (safer inner answers early)
  have ⟨exit, spec⟩ := Classical.skolem.1 fun a => exits (min a k) (by omega)
  have ⟨a, b, lt, le, same⟩ := pigeonhole (k := k) exit fun a _ => Nat.lt_of_not_le fun le =>
    not_converges_div (beyond _ le ▸ (spec a).2 .must n (by omega))
  refine ⟨exit a, fun m j => ?_, (spec a).1⟩
  by_cases here : a = j
  · exact same ▸ (spec b).2 m j (by omega)
  · exact (spec a).2 m j (by omega)

/-- No context is safe with every `x j`, if each of its holes is a first-order copy of `x j` or diverges at some `j`. -/
theorem not_all_safe (width : F.width = some k) {θ : Testing → Nat → Nat → Term} (pointed : ∀ m j, Pointed (θ m j))
    (holes : ∀ h, (∃ j, θ .must j h = .div) ∨ ∃ i, Typed [] i (.arrow (.exits n) F) ∧ ∀ m j, θ m j h = .app i (x j))
    (C : State) (typed : ∀ m j, (C.fill (θ m j)).Typed) : ¬ ∀ m j, Safe m (C.fill (θ m j)) := by
  intro safe
  have ⟨w, halts⟩ := Halts.stage (safe .must n)
  induction w using Stage.wellFounded.induction generalizing C with | _ w ih
  have ⟨h, rest, leads⟩ := State.leads_to_hole wellTyped (pointed _ _) (pointed _ _) (safe .must n) (safe .may n)
  replace typed (m j) := leads State.Typed (·.next wellTyped) (pointed m j) (typed m j)
  replace safe (m j) := leads.safe (pointed m j) (safe m j)
  replace halts := leads (HaltsBy .must w) (·.next) (pointed _ _) halts
  rcases holes h with ⟨j, diverges⟩ | ⟨i, injection, copy⟩
  · cases (typed .must j).no_arguments (diverges ▸ .div)
    have converges : (θ .must j h).Converges .must := safe .must j
    exact not_converges_div (diverges ▸ converges)
  simp only [State.fill, Term.fill, copy] at typed safe halts
  have ⟨template, exit, beyond, programs, accepts, same⟩ :=
    exists_template (θ := fun i : Testing × Nat => θ i.1 i.2) (rest := rest) (.must, n) (pointed _ _) width fun (m, j) =>
      have ⟨_, head, accepts⟩ := typed m j
      head.unique (.app injection (sums j).typed (Ty.ne_of_isPointed (Ty.isPointed_of_width width))) ▸ accepts
  have filled (m j) := same (m, j) _ fun _ _ => rfl
  have ⟨r, safe, v, lt, halts⟩ := exists_common_exit wellTyped sums more injection accepts (fun m j => programs (m, j))
    (fun r le => congrArg _ (beyond r le)) (fun m j => filled m j ▸ safe m j) (w := w) (filled .must n ▸ halts)
  exact ih v lt ⟨exit r, []⟩ (fun m j => ⟨_, programs (m, j) r, .nil⟩) safe halts

end Runs

/-- A round trip, with a hole for each copy. -/
theorem Term.fill_rebuild {fragment S T} (injections : List (Closed fragment (.arrow S T))) (p : Term) (start : Nat) :
    ∃ C : Term, ∀ θ x, (∀ h (lt : h < injections.length), θ (start + h) = .app injections[h].term x) →
      C.fill θ = (p.fill θ).rebuild injections x := by
  induction injections generalizing p start with
  | nil => exact ⟨p, fun _ _ _ => rfl⟩
  | cons i rest ih =>
    refine (ih (.app p (.hole start)) (start + 1)).imp fun C same θ x copies => ?_
    rw [same θ x fun h lt => Nat.add_right_comm .. ▸ copies (h + 1) (Nat.succ_lt_succ lt), fill, fill,
      show θ start = _ from copies 0 (Nat.succ_pos _)]
    rfl

/-- Under both testings, `o → … → o` is no retract of a power of a first-order type with fewer exits. -/
theorem not_retract_of_width (wellTyped : WellTyped) (width : F.width = some k) (more : max k 1 < n) (copies) :
    ¬ Retract .both (.exits n) F copies := by
  classical
  rintro ⟨injections, p, rfl, retraction⟩
  have target := Ty.ne_of_isPointed (Ty.isPointed_of_width width)
  have ⟨x, sums⟩ := Classical.skolem.1 fun j : Nat =>
    exists_sums (n := n) (among := (· ≠ j)) ⟨if j = 0 then 1 else 0, by split <;> omega⟩
  -- The holes below `n` are the arguments. Only the one that `x j` leaves out is unsafe under must testing.
  let answer (m : Testing) (j h : Nat) : Term := if m = .must ∧ h ≠ j then .err else .div
  have answers (m j h) : Program (answer m j h) := by unfold answer; split <;> constructor
  let θ (m j h) : Term := if h < n then answer m j h else (injections[h - n]?.map (Term.app ·.term (x j))).getD .div
  have ⟨C, trip⟩ := Term.fill_rebuild injections p.term n
  let arguments (m j) := (List.range n).map (answer m j)
  have accepts (m j) : Accepts (.exits n) (arguments m j) :=
    accepts_exits.2 ⟨by simp [arguments], List.forall_mem_map.2 fun h _ => answers m j h⟩
  have filled (m j) : State.fill (θ m j) ⟨C, (List.range n).map .hole⟩ = ⟨p.term.rebuild injections (x j), arguments m j⟩ := by
    rw [State.fill, trip _ (x j) fun h lt => by simp [θ, lt, Nat.not_lt.2], p.typed.fill_eq, List.map_map]
    exact congrArg _ (List.map_congr_left fun h member => if_pos (List.mem_range.1 member))
  refine not_all_safe wellTyped sums (by omega : k < n) width (θ := θ) (fun m j h => ?_) (fun h => ?_) ⟨C, (List.range n).map .hole⟩
    (fun m j => filled m j ▸ ⟨_, p.typed.rebuild (sums j).typed (Ty.exits_ne n) target, accepts m j⟩) fun m j => ?_
  · unfold θ
    split
    · exact ⟨_, answers m j h, nofun⟩
    cases injections[h - n]? with
    | none => exact ⟨_, .div, nofun⟩
    | some i => exact ⟨_, .app i.typed (sums j).typed target, target⟩
  · by_cases lt : h < n
    · exact .inl ⟨h, by simp [θ, answer, lt]⟩
    simp only [θ, if_neg lt]
    cases injections[h - n]? with
    | none => exact .inl ⟨0, rfl⟩
    | some i => exact .inr ⟨_, i.typed, fun _ _ => rfl⟩
  have same := (retraction_iff wellTyped (Ty.exits_ne n) target ..).1 retraction ⟨x j, (sums j).typed, nofun⟩ m trivial _
    (accepts m j) fun _ _ => nofun
  rw [filled, safe_congr same, (sums j).safe m _ (accepts m j)]
  intro r lt other
  rw [show (arguments m j).getD r .div = answer m j r by simp [arguments, lt]]
  cases m
  · rw [show answer .may j r = .div from if_neg nofun]; exact not_converges_div
  · rw [show answer .must j r = .err from if_pos ⟨rfl, other⟩]; exact .err

theorem Rule.branching (wellTyped : WellTyped) {B S T F : Ty} {a b : Nat} (lower : Retract .both B S a) (upper : Retract .both T F b)
    (h : (S.isPointed && T.isPointed && B.outbranches F) = true) (n : Nat) : ¬ Retract .both S T n := by
  simp only [Ty.outbranches, Bool.and_eq_true, Option.any_eq_true, Nat.blt_eq] at h
  have ⟨⟨source, target⟩, exits, k, width, more⟩ := h
  have shape := Ty.eq_exits exits
  have pointed : B.isPointed = true := by rw [shape]; induction B.parameters.length <;> trivial
  intro middle
  have ⟨_, most⟩ := lower.trans wellTyped middle (by rw [pointed, source, target]; rfl)
  have ⟨_, whole⟩ := most.trans wellTyped upper (by rw [pointed, target, Ty.isPointed_of_width width]; rfl)
  exact not_retract_of_width wellTyped width more _ (shape ▸ whole)

end Certify
