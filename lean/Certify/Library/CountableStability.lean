import Certify.Library.Numerals

/-! # An element of `nat` is determined by the set of its sequentiality indices -/

noncomputable section

namespace Certify

namespace Library

/-- `k` at `w`, and no failure elsewhere. -/
def single (k : ⟪: N → o⟫.biorder) (w : Nat) : ⟪: N → o⟫.biorder := Ty.o.family fun v => if w = v then k w else False

theorem single_le (k w) : single k w ⊑ k := by
  intro (v : Nat)
  show (if w = v then k w else False) → k v
  split
  · subst w; exact id
  · exact False.elim

/-- The `single k w` are stably bounded, and `k` is their meet. -/
theorem exists_single (f : nat.biorder) (k) (fails : f k) : ∃ w, f (single k w) := by
  have bounded : ⟪: N → o⟫.biorder.Bounded fun x => ∃ w, single k w = x :=
    ⟨⟨_, 0, rfl⟩, Ty.o.family fun _ => False, fun x _ =>
      (Ty.stable_iff_run (T := ⟪: N → o⟫) trivial).2 ⟨fun _ => False.elim, fun a b le h => .inl (by
        rw [Ty.run, ← show a.1 = b.1 from le.1]; exact h)⟩⟩
  obtain ⟨_, ⟨w, rfl⟩, fails⟩ := ((monotoneStable_sigma_iff (Ty.isBiorder _)).1 f.2).2 _ k bounded
    ⟨fun _ ⟨w, same⟩ => same ▸ single_le k w, fun _ upper (w : Nat) h => upper _ ⟨w, rfl⟩ w ((if_pos rfl).mpr h)⟩ fails
  exact ⟨w, fails⟩

variable [Definitions] (m : Testing)

theorem unit.typed : Typed [] (unit m) .o := by cases m <;> constructor

theorem unit.denotation : (unit m).denotation m .o = False := by
  cases m <;> exact (Ty.value_self ..).trans (eq_false nofun)

def set.meaning : Meaning m [] (set m) ⟪: nat → U⟫ := by dsimp only [set]; meaning [unit.typed m]

def pick.meaning : Meaning m [] pick ⟪: U → nat⟫ := by dsimp only [pick]; meaning []

theorem set_apply (f) (k : ⟪: N → o⟫.biorder) (w) : (set m).denotation m ⟪: nat → U⟫ f w (k w) = f (single k w) := by
  rw [(set.meaning m).denotation]
  exact congrArg (fun x : Prop => f (Ty.o.family fun v => if w = v then k w else x)) (unit.denotation m)

theorem pick_set (f) : pick.denotation m ⟪: U → nat⟫ ((set m).denotation m ⟪: nat → U⟫ f) = f := by
  rw [(pick.meaning m).denotation]
  refine Ty.ext fun k => (congrArg Exists (funext (set_apply m f k))).trans (propext ?_)
  exact ⟨fun ⟨w, fails⟩ => f.2.monotone (single_le k w) fails, exists_single f k⟩

end Library

open Library

theorem Lemma.countable_stability [Definitions] (wellTyped : WellTyped) (fragment : Fragment) (m : Testing) :
    (countable_stability m).Holds fragment m := by
  refine Equation.holds wellTyped ?_ ?_ (by trivial) fragment ?_ <;> dsimp only [Library.countable_stability]
  iterate 2 · meaning [(pick.meaning m).typed, (set.meaning m).typed]
  exact Ty.ext (pick_set m)

end Certify
