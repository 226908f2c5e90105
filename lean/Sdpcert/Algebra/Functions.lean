module
public import Sdpcert.Algebra.Semidefinite

/-!
# Square roots, absolute values, minima and maxima

The checker knows two functions, `root` and `greater`, which every ordered field has. A user's own
functions are tied to them by the laws here, so that the package depends on no library of analysis.
-/

@[expose] public section
set_option linter.unusedSectionVars false

namespace Sdpcert
open Lean.Grind Std
attribute [local instance] Semiring.natCast Ring.intCast

variable {α : Type u} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]

open Classical in
/-- The nonnegative square root, or 0 if there is none. -/
noncomputable def root (a : α) : α := if h : ∃ r, 0 ≤ r ∧ r * r = a then h.choose else 0

open Classical in
/-- The maximum. -/
noncomputable def greater (a b : α) : α := if a ≤ b then b else a

theorem greater_spec (a b : α) :
    a ≤ greater a b ∧ b ≤ greater a b ∧ (greater a b = a ∨ greater a b = b) := by
  unfold greater
  split <;> grind

theorem root_spec (a : α) : 0 ≤ root a ∧ (root a * root a = a ∨ root a = 0) := by
  unfold root
  split
  · next h => exact ⟨h.choose_spec.1, .inl h.choose_spec.2⟩
  · exact ⟨Std.le_refl _, .inr rfl⟩

theorem root_mul_self {r : α} (nonneg : 0 ≤ r) : root (r * r) = r := by
  have h : ∃ s, 0 ≤ s ∧ s * s = r * r := ⟨r, nonneg, rfl⟩
  rw [root, dif_pos h]
  have ⟨_, _⟩ := h.choose_spec
  generalize h.choose = s at *
  clear h
  rcases Field.of_mul_eq_zero (show (s - r) * (s + r) = 0 by grind) with _ | _ <;> grind

theorem root_mul_self_of_nonpos {r : α} (nonpos : r ≤ 0) : root (r * r) = -r := by
  rw [show r * r = -r * -r by grind, root_mul_self (by grind)]

theorem root_of_nonpos {a : α} (nonpos : a ≤ 0) : root a = 0 := by
  refine (root_spec a).2.elim (fun square => ?_) id
  have := mul_self_nonneg (root a)
  exact (Field.of_mul_eq_zero (show root a * root a = 0 by grind)).elim id id

theorem root_square (r : α) : root (r * r) * root (r * r) = r * r := by
  rcases Std.le_total (a := 0) (b := r) with sign | sign
  · rw [root_mul_self sign]
  · rw [root_mul_self_of_nonpos sign]; grind

/-- Every nonnegative number is a square. -/
def HasRoots (α : Type u) [Field α] [LE α] : Prop := ∀ a : α, 0 ≤ a → ∃ r, r * r = a

/-- No number is above all the natural ones. -/
def IsArchimedean (α : Type u) [Field α] [LE α] : Prop := ∀ a : α, ∃ n : Nat, a ≤ (n : α)

theorem isArchimedean_rat : IsArchimedean Rat := fun a =>
  ⟨a.ceil.toNat, Rat.le_trans Rat.le_ceil (Rat.intCast_le_intCast.2 (Int.self_le_toNat _))⟩

/-- `f` is the square root, which is 0 below 0 as Mathlib's `Real.sqrt` is. -/
structure IsSqrt (f : α → α) : Prop where
  nonneg (a : α) : 0 ≤ f a
  mul_self (a : α) : 0 ≤ a → f a * f a = a
  of_nonpos (a : α) : a ≤ 0 → f a = 0

theorem IsSqrt.eq_root {f : α → α} (h : IsSqrt f) (a : α) : f a = root a := by
  rcases Std.le_total (a := 0) (b := a) with sign | sign
  · rw [← root_mul_self (h.nonneg a), h.mul_self a sign]
  · rw [h.of_nonpos a sign, root_of_nonpos sign]

theorem IsSqrt.hasRoots {f : α → α} (h : IsSqrt f) : HasRoots α :=
  fun a sign => ⟨f a, h.mul_self a sign⟩

/-- `f` is the absolute value. -/
structure IsAbs (f : α → α) : Prop where
  of_nonneg (a : α) : 0 ≤ a → f a = a
  of_nonpos (a : α) : a ≤ 0 → f a = -a

theorem IsAbs.eq_root {f : α → α} (h : IsAbs f) (a : α) : f a = root (a * a) := by
  rcases Std.le_total (a := 0) (b := a) with sign | sign
  · rw [h.of_nonneg a sign, root_mul_self sign]
  · rw [h.of_nonpos a sign, root_mul_self_of_nonpos sign]

theorem isAbs_root : IsAbs fun a : α => root (a * a) :=
  ⟨fun _ => root_mul_self, fun _ => root_mul_self_of_nonpos⟩

/-- `f` is the maximum. -/
structure IsMax (f : α → α → α) : Prop where
  left (a b : α) : b ≤ a → f a b = a
  right (a b : α) : a ≤ b → f a b = b

theorem IsMax.eq_greater {f : α → α → α} (h : IsMax f) (a b : α) : f a b = greater a b := by
  have := greater_spec a b
  have := h.left a b
  have := h.right a b
  grind

theorem isMax_greater : IsMax (greater : α → α → α) := by
  constructor <;> intro a b _ <;> have := greater_spec a b <;> grind

theorem isMax_max [Max α] [LawfulOrderMax α] : IsMax (max : α → α → α) := by
  constructor <;> intro a b _
  all_goals
    have := Std.max_le_iff.1 (Std.le_refl (max a b))
    have := Std.max_eq_or (a := a) (b := b)
    grind

/-- `f` is the minimum. -/
structure IsMin (f : α → α → α) : Prop where
  left (a b : α) : a ≤ b → f a b = a
  right (a b : α) : b ≤ a → f a b = b

theorem IsMin.eq_greater {f : α → α → α} (h : IsMin f) (a b : α) : f a b = -greater (-a) (-b) := by
  have := greater_spec (-a) (-b)
  have := h.left a b
  have := h.right a b
  grind

theorem isMin_greater : IsMin fun a b : α => -greater (-a) (-b) := by
  constructor <;> intro a b _ <;> have := greater_spec (-a) (-b) <;> grind

theorem isMin_min [Min α] [LawfulOrderMin α] : IsMin (min : α → α → α) := by
  constructor <;> intro a b _
  all_goals
    have := Std.le_min_iff.1 (Std.le_refl (min a b))
    have := Std.min_eq_or (a := a) (b := b)
    grind

theorem isAbs_rat : IsAbs Rat.abs := ⟨fun _ => Rat.abs_of_nonneg, fun _ => Rat.abs_of_nonpos⟩

theorem isMax_rat : IsMax (max : Rat → Rat → Rat) := by constructor <;> intros <;> grind

theorem isMin_rat : IsMin (min : Rat → Rat → Rat) := by constructor <;> intros <;> grind

end Sdpcert
