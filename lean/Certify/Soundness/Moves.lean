import Certify.Soundness.Advances
import Certify.Soundness.Rules

/-!
# Every move of `simulation` is sound

A goal is proved at one measure, one height and one rank, on the hypothesis that all goals hold at earlier ones.
-/

noncomputable section

namespace Certify.Checker

open Tag Certificate

variable [Definitions]

/-- The goal holds at `θ`, if its lower program converges by the stage. -/
def Goal.Holds (C : Certificate) (m : Testing) (goal : Goal) (w : Stage) (θ : Nat → Term) : Prop :=
  C.Assigns θ → Satisfies θ goal.guard → Within m w (C.term θ goal.lower) [] → (C.term θ goal.upper).Converges m

/-- The place that the induction has reached. -/
structure Place (C : Certificate) (S : Setting) where
  measure : List Nat
  height : Stage
  rank : List Nat
  linked : C.Linked
  premises : C.Premises S.step (C.modes S.step) S.testing
  smaller : ∀ goal ∈ S.goals, ∀ v θ, RankBelow (rankAt θ goal.measure) measure → goal.Holds C S.testing v θ
  earlier : S.isCut = false → ∀ goal ∈ S.goals, ∀ v θ, rankAt θ goal.measure = measure →
    v.Lt height ∨ v = height ∧ RankBelow (rankAt θ goal.rank) rank → goal.Holds C S.testing v θ

namespace Place

variable {C : Certificate} {S : Setting} (P : Place C S) {θ : Nat → Term} {node : Node} {side : Side}
  {guard : List Form} {p z : Nat}

structure Fits (guard : List Form) (θ : Nat → Term) : Prop where
  assigns : C.Assigns θ
  meets : Satisfies θ guard
  rank : rankAt θ S.rank = P.rank
  measure : rankAt θ S.measure = P.measure

def Allows (advanced : Bool) (v : Stage) : Prop := v.Lt P.height ∨ v = P.height ∧ advanced = false

def Simulates (advanced : Bool) (lower upper : Term) : Prop :=
  ∀ v, P.Allows advanced v → Within S.testing v lower [] → upper.Converges S.testing

def HoldsAt (node : Node) (θ : Nat → Term) : Prop :=
  P.Simulates node.advanced (C.term θ node.lower) (C.term θ node.upper)

def Holds (node : Node) : Prop := ∀ θ, P.Fits node.guard θ → P.HoldsAt node θ

/-- The node holds at `θ` once one side has gone on to `next`. -/
def HoldsAfter (node : Node) (θ : Nat → Term) (next : Term) : Side → Prop
  | .lower => P.Simulates true next (C.term θ node.upper)
  | .upper => P.Simulates node.advanced (C.term θ node.lower) next

variable {P}

theorem Allows.below {advanced u v} (allows : P.Allows advanced v) (lt : u.Lt v) : P.Allows true u :=
  .inl (lt.trans_le (allows.elim .inr fun h => .inl h.1))

theorem Holds.after (holds : P.Holds (node.put side p)) (fits : P.Fits node.guard θ) :
    P.HoldsAfter node θ (C.term θ p) side := by
  cases side <;> exact holds θ fits

theorem Holds.assuming {forms} (holds : P.Holds (node.assuming forms)) (fits : P.Fits node.guard θ)
    (meets : Satisfies θ forms) : P.HoldsAt node θ :=
  holds θ ⟨fits.assigns, List.forall_mem_append.2 ⟨fits.meets, meets⟩, fits.rank, fits.measure⟩

theorem all_branches {next} (branches : Branches S.testing (C.term θ (node.program side)) next)
    (each : ∀ n, P.HoldsAfter node θ (next n) side) : P.HoldsAt node θ := by
  intro v allows within
  cases side
  · exact Testing.over_const.1 ((branches.lowers v within).imp fun n ⟨u, lt, h⟩ => each n u (allows.below lt) h)
  · exact branches.converges ((Testing.over_const.2 trivial).imp fun n _ => each n v allows within)

theorem one_branch {next} (branches : Branches S.testing (C.term θ (node.program side)) next)
    (angelic : isAngelic S.testing side = true) (n) (one : P.HoldsAfter node θ (next n) side) : P.HoldsAt node θ := by
  have polarity {Q : Nat → Prop} : (side = .lower → S.testing.Over Q → Q n) ∧ (side = .upper → Q n → S.testing.Over Q) := by
    generalize S.testing = m at angelic
    cases m <;> cases side <;> cases angelic
    · exact ⟨nofun, fun _ h => ⟨n, h⟩⟩
    · exact ⟨fun _ h => h n, nofun⟩
  intro v allows within
  cases side
  · have ⟨u, lt, h⟩ := polarity.1 rfl (branches.lowers v within)
    exact one u (allows.below lt) h
  · exact branches.converges (polarity.2 rfl (one v allows within))

/-- `θ`, with `a` for the variable `z`. -/
abbrev set (θ : Nat → Term) (z : Nat) (a : Term) : Nat → Term := fun x => if x = z then a else θ x

theorem unchanged (P : Place C S) {a} (low : C.level p < C.level z) : C.term (set θ z a) p = C.term θ p :=
  P.linked.terms.term_congr (fun _ _ _ => if_neg (by rintro rfl; omega)) p (Nat.le_refl _)

theorem Fits.set {a} (fits : P.Fits guard θ) (fresh : isFresh S guard z = true)
    (typed : Typed [] a (C.ty (C.type z))) : P.Fits guard (set θ z a) := by
  passed fresh [isFresh, List.all_eq_true]
  refine ⟨fits.assigns.set typed, fun f mem => ?_, fits.rank ▸ List.map_congr_left fun f mem => ?_,
    fits.measure ▸ List.map_congr_left fun f mem => ?_⟩
  · rw [Form.eval_set (fresh.1 f mem)]; exact fits.meets f mem
  · rw [Form.eval_set (fresh.2.1 f mem)]
  · rw [Form.eval_set (fresh.2.2 f mem)]

theorem Fits.setNumeral (fits : P.Fits node.guard θ) (fresh : C.isFreshNumeral S node z = true) (n) :
    P.Fits node.guard (Place.set θ z (.num n)) ∧ C.term (Place.set θ z (.num n)) node.lower = C.term θ node.lower ∧
      C.term (Place.set θ z (.num n)) node.upper = C.term θ node.upper := by
  passed fresh [isFreshNumeral]
  exact ⟨fits.set fresh.2.2.2 (by rw [fresh.1, ty_one]; exact .num), P.unchanged fresh.2.1, P.unchanged fresh.2.2.1⟩

theorem done (h : (C.tag node.lower ≡ DIV ⋁ C.tag node.upper ≡ ERR ⋁ node.lower ≡ node.upper) = true) :
    P.Holds node := by
  intro θ _ v _ within
  passed h []
  rcases h with tag | tag | same
  · exact absurd (term_div tag ▸ within.halts) not_converges_div
  · rw [term_err tag]; exact .err
  · exact same ▸ within.halts

theorem split {f} (holds : P.Holds (node.assuming [f]))
    (fails : P.Holds (node.assuming [Form.difference ⟨0, []⟩ f 1])) : P.Holds node := by
  intro θ fits
  by_cases sign : 0 ≤ f.eval θ
  · exact holds.assuming fits (List.forall_mem_singleton.2 sign)
  · exact fails.assuming fits (List.forall_mem_singleton.2 (by rw [Form.eval_difference, Form.eval_constant]; omega))

theorem divide {f spare bound} (natural : follows node.guard f bound = true) (fresh : C.isFreshNumeral S node z = true)
    (avoids : f.avoids z = true) (next : P.Holds (node.assuming (f.quotient spare z))) : P.Holds node := by
  intro θ fits
  have natural := fits.meets.follows natural
  have ⟨fits, lower, upper⟩ := fits.setNumeral fresh ((f.eval θ).toNat / (spare + 1))
  have whole := Nat.div_add_mod (f.eval θ).toNat (spare + 1)
  have small := Nat.mod_lt (f.eval θ).toNat (Nat.succ_pos spare)
  rw [HoldsAt, ← lower, ← upper]
  refine next.assuming fits (List.forall_mem_cons.2 ⟨?_, List.forall_mem_singleton.2 ?_⟩) <;>
    simp only [Form.eval_difference, Form.eval_plus, Form.eval_constant, Form.eval_ofVariable, Form.eval_set avoids,
      set, if_true, Term.value, ← Int.neg_ofNat_succ, Int.neg_mul, ← Int.natCast_mul, Int.ofNat_eq_natCast,
      Nat.succ_eq_add_one] at small ⊢ <;> omega

theorem everyNumeral (chooses : C.chooses (node.program side) p = true) (free : C.tag (C.right p) = FREE)
    (fresh : C.isFreshNumeral S node (C.right p) = true) (next : P.Holds (node.put side p)) : P.Holds node := by
  intro θ fits
  refine all_branches (P.linked.chooses_branches fits.assigns chooses (numeral := .num) fun _ => ⟨.num, rfl⟩) fun n => ?_
  have ⟨fits, lower, upper⟩ := fits.setNumeral fresh n
  have after := next.after fits
  passed chooses [Certificate.chooses]
  have ⟨_, app, _, applied, same⟩ := chooses
  have program : C.term (set θ (C.right p) (.num n)) (node.program side) = C.term θ (node.program side) := by
    cases side; exact lower; exact upper
  rw [(P.linked.terms.app app).term, (P.linked.terms.app app).term, ← same] at program
  rw [(P.linked.terms.app applied).term, (Term.app.inj program).2, term_free free] at after
  cases side <;> simpa only [HoldsAfter, lower, upper, set, if_true] using after

theorem witness (angelic : isAngelic S.testing side = true) (chooses : C.chooses (node.program side) p = true)
    (numeral : C.isNumeral (C.right p) = true) (next : P.Holds (node.put side p)) : P.Holds node := by
  intro θ fits
  let t := C.term θ (C.right p)
  refine one_branch (P.linked.chooses_branches fits.assigns chooses
    (numeral := fun n => if n = t.value then t else .num n) fun n => ?_) angelic t.value ?_
  · dsimp only
    split
    · exact ⟨P.linked.numeral fits.assigns numeral, Eq.symm ‹_›⟩
    · exact ⟨.num, rfl⟩
  · passed chooses [Certificate.chooses]
    simpa only [if_true, (P.linked.terms.app chooses.2.2.2.1).term] using next.after fits

/-- The term converges on all arguments. -/
def Total (P : Place C S) (guard : List Form) (t : Nat) : Prop :=
  C.loose t = 0 ∧ ∀ θ, P.Fits guard θ → ∀ rest, Accepts (C.ty (C.type t)) rest → Halts S.testing ⟨C.term θ t, rest⟩

theorem saturates {argument} : ∀ t, C.saturates S guard argument t = true → P.Total guard t → P.Total guard argument := by
  refine recurse_induction (fun self : Nat → Bool => ∀ t, self t = true → P.Total guard t → P.Total guard argument) nofun ?_
  intro self ih t h total
  passed h []
  rcases h with rfl | ⟨tag, free, low, fresh, rest⟩
  · exact total
  have app := P.linked.terms.app tag
  refine ih _ rest ⟨app.function.closed total.1, fun θ fits => ?_⟩
  rw [app.type]
  rintro _ (_ | ⟨typed, accepts⟩)
  have := total.2 _ (fits.set fresh typed) _ accepts
  rw [app.term, P.unchanged low, term_free free] at this
  simpa only [set, if_true, halts_app] using this

theorem discharge {argument applied always rest} (h : C.discharges S node argument applied always rest = true)
    (converges : P.Holds ⟨S.err, applied, node.guard, node.advanced⟩) (next : P.Holds (node.put .upper rest)) :
    P.Holds node := by
  intro θ fits v allows within
  passed h [discharges, isProgram]
  have ⟨err, program, saturated, ⟨type, closed⟩, closedAlways, same, pointed, congruent⟩ := h
  have total : P.Total node.guard argument := saturates _ saturated ⟨program.2, fun θ fits => by
    rw [program.1, ty_zero]
    rintro _ ⟨⟩
    exact converges θ fits v allows ((term_err err).symm ▸ within.err)⟩
  have below := P.linked.congruent_sound (m := S.testing) fits.assigns (fun x y h => by
    passed h []
    rw [h.1, h.2]
    refine ⟨P.linked.typed fits.assigns closedAlways, ?_, ?_, ?_⟩ <;> rw [same]
    · exact P.linked.typed fits.assigns total.1
    · exact (absurd · (ty_pointed (by omega)))
    · exact fun rest accepts _ => total.2 θ fits rest accepts) _ _ congruent closed
  rw [type, ty_zero] at below
  exact below.halts _ .nil (next.after fits v allows within)

theorem lemma {clause premise pairs} (special : C.instance S.step clause premise pairs = true)
    (sequent : isSequent clause p node.upper = true) (next : P.Holds (node.put .upper p)) : P.Holds node := by
  refine fun θ fits v allows within => Classical.byContradiction fun diverges =>
    Rule.instance P.linked fits.assigns P.premises special (every_sound fails_zero (fun _ h => ?_) _ sequent)
  passed h []
  rcases h with rfl | rfl
  · exact fails_diverging.2 (next.after fits v allows within)
  · exact fails_converging.2 diverges

/-- Past a cut only the measure counts, so any height will do. -/
def pastCut (P : Place C S) (height : Stage) : Place C {S with isCut := true} :=
  ⟨P.measure, height, P.rank, P.linked, P.premises, P.smaller, nofun⟩

theorem cut (first : P.Holds (node.put .upper p)) (second : ∀ w, (P.pastCut w).Holds (node.put .lower p)) :
    P.Holds node := fun θ fits v allows within =>
  have ⟨w, halts⟩ := Halts.stage (first θ fits v allows within)
  second (.above fun _ => w) θ ⟨fits.assigns, fits.meets, fits.rank, fits.measure⟩ w
    (.inl (.single ⟨_, 0, rfl, rfl⟩)) halts.within

theorem jump {index : Nat} {pairs guard descent measured}
    (h : C.jumps S node pairs guard descent measured S.goals[index]? = true) : P.Holds node := by
  intro θ fits v allows within
  cases found : S.goals[index]? <;> rw [found] at h
  · cases h
  rename_i goal
  passed h [jumps]
  have ⟨closedLower, lower, closedUpper, upper, bounds, descent⟩ := h
  have assigns := P.linked.assigns_through fits.assigns pairs
  have becomes {x y} (closed : C.loose x = 0) (h : C.becomes 0 pairs 0 x y = true) :=
    ((P.linked.typed assigns closed).isClosed _ _).symm.trans (P.linked.terms.becomes_sound assigns.closed _ _ _ h)
  rw [← becomes closedUpper upper]
  rw [← becomes closedLower lower] at within
  suffices goal.Holds C S.testing v (C.through θ pairs) from this assigns
    (fun f mem => P.linked.terms.eval_substituted ▸ fits.meets.all bounds _ (List.mem_map_of_mem mem)) within
  have moved (forms : List Form) : rankAt θ (forms.map (C.substituted pairs)) = rankAt (C.through θ pairs) forms := by
    simp only [rankAt, List.map_map, Function.comp_def, P.linked.terms.eval_substituted]
  have mem := List.mem_of_getElem? found
  rcases descent with falls | ⟨whole, stays, descent⟩
  · exact P.smaller goal mem v _ (fits.measure ▸ moved _ ▸ fits.meets.descends falls)
  have stays := (fits.meets.stays stays).2
  rw [moved, fits.measure] at stays
  refine stays.elim (P.smaller goal mem v _) fun same => P.earlier (by simpa using whole) goal mem v _ same ?_
  exact allows.imp_right fun ⟨same, waiting⟩ =>
    ⟨same, fits.rank ▸ moved _ ▸ fits.meets.descends (descent.resolve_left (by rw [waiting]; nofun))⟩

end Place

end Certify.Checker
