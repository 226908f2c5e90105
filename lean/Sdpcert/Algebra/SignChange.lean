module
public import Sdpcert.Algebra.Functions

/-!
# Roots that the field need not have

An irrational certificate is written in a root of a polynomial `q`, which we take to lie in `[0, 1]`.
With a variable `t` in its place, it gives `m ≤ q t * h t` on that interval, for a positive `m`. Then
`q` stays away from zero, and in an Archimedean field it cannot change its sign.
-/

@[expose] public section
set_option linter.unusedSectionVars false

namespace Sdpcert
open Lean.Grind Std
attribute [local instance] Semiring.natCast Ring.intCast

variable {α : Type u} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]

/-- The polynomial with these coefficients, the constant first. -/
def horner (t : α) : List Int → α
  | [] => 0
  | c :: cs => (c : α) + t * horner t cs

theorem horner_zero (q : List Int) : horner (0 : α) q = ((q.headD 0 : Int) : α) := by
  cases q
  · exact Ring.intCast_zero.symm
  · rw [horner, Semiring.zero_mul, Semiring.add_zero, List.headD_cons]

theorem horner_one (q : List Int) : horner (1 : α) q = ((q.sum : Int) : α) := by
  induction q with
  | nil => exact Ring.intCast_zero.symm
  | cons c q ih => rw [horner, ih, Semiring.one_mul, List.sum_cons, Ring.intCast_add]

/-- On `[0, 1]`, one number bounds both a polynomial and its slope from above. -/
theorem horner_bounded (q : List Int) : ∃ L : α, 0 ≤ L ∧ ∀ s t : α, 0 ≤ s → s ≤ t → t ≤ 1 →
    horner t q ≤ L ∧ horner t q - horner s q ≤ L * (t - s) := by
  induction q with
  | nil => exact ⟨0, Std.le_refl _, by simp only [horner]; grind⟩
  | cons c q ih =>
    obtain ⟨L, nonneg, ih⟩ := ih
    simp only [horner]
    generalize (c : α) = c
    obtain ⟨above, positive, -⟩ := greater_spec c 0
    generalize greater c 0 = C at *
    refine ⟨C + L + L, by clear ih; grind, fun s t hs hst ht => ?_⟩
    obtain ⟨bound, slope⟩ := ih s t hs hst ht
    clear ih
    generalize horner t q = v, horner s q = u at *
    have step : 0 ≤ t - s := by grind
    have := OrderedRing.mul_le_mul_of_nonneg_left bound (Std.le_trans hs hst)
    have := OrderedRing.mul_le_mul_of_nonneg_right ht nonneg
    have := OrderedRing.mul_le_mul_of_nonneg_left bound step
    have := OrderedRing.mul_le_mul_of_nonneg_left slope hs
    have := OrderedRing.mul_le_mul_of_nonneg_right (Std.le_trans hst ht)
      (OrderedRing.mul_nonneg nonneg step)
    have := OrderedRing.mul_nonneg positive step
    constructor <;> grind

theorem pow_in_unit {t : α} (lower : 0 ≤ t) (upper : t ≤ 1) (e : Nat) : 0 ≤ t ^ e ∧ t ^ e ≤ 1 := by
  induction e with
  | zero => rw [Semiring.pow_zero]; exact ⟨OrderedRing.zero_le_one, Std.le_refl _⟩
  | succ e ih =>
    have := OrderedRing.mul_le_mul_of_nonneg_right ih.2 lower
    rw [Semiring.one_mul] at this
    rw [Semiring.pow_succ]
    exact ⟨OrderedRing.mul_nonneg ih.1 lower, Std.le_trans this upper⟩

/-- A polynomial is bounded below while one variable ranges over `[0, 1]`. -/
theorem Polynomial.bounded_below (h : Polynomial) (x : Point α) {p : Nat} (prime : IsPrime p) :
    ∃ H : α, 0 < H ∧ ∀ t, 0 ≤ t → t ≤ 1 → -H ≤ h.eval (x.set prime t) := by
  induction h with
  | nil => exact ⟨1, OrderedRing.zero_lt_one, by simp only [eval]; grind⟩
  | cons k c h ih =>
    obtain ⟨H, pos, ih⟩ := ih
    simp only [eval, Point.set_value]
    generalize (c : α) = c, x.value (without p k) = v, exponent p k = e
    obtain ⟨above, nonneg, -⟩ := greater_spec (-(c * v)) 0
    generalize greater (-(c * v)) 0 = C at *
    refine ⟨C + H, by clear ih; grind, fun t lower upper => ?_⟩
    have rest := ih t lower upper
    obtain ⟨lower, upper⟩ := pow_in_unit lower upper e
    have := OrderedRing.mul_le_mul_of_nonneg_left above lower
    have := OrderedRing.mul_le_mul_of_nonneg_right upper nonneg
    clear ih
    generalize t ^ e = u, h.eval (x.set prime t) = w at *
    grind

/-- In an Archimedean field, what holds at 0 and survives every short step holds at 1. -/
theorem walk (archimedean : IsArchimedean α) {P : α → Prop} {K : α} (start : P 0)
    (step : ∀ t d, 0 ≤ t → 0 < d → t + d ≤ 1 → K * d ≤ 1 → P t → P (t + d)) : P 1 := by
  obtain ⟨n, large⟩ := archimedean K
  have pos : (0 : α) < ((n + 1 : Nat) : α) := natCast_pos (Nat.add_one_ne_zero n)
  obtain ⟨d, positive, whole⟩ : ∃ d : α, 0 < d ∧ ((n + 1 : Nat) : α) * d = 1 :=
    ⟨_, Field.IsOrdered.inv_pos_iff.2 pos, Field.mul_inv_cancel (Preorder.ne_of_gt pos)⟩
  have nonneg := Std.le_of_lt positive
  have inside {k : Nat} (le : k ≤ n + 1) : (k : α) * d ≤ 1 :=
    whole ▸ OrderedRing.mul_le_mul_of_nonneg_right
      (OrderedRing.natCast_le_natCast_of_le _ _ le) nonneg
  have short := Std.le_trans (OrderedRing.mul_le_mul_of_nonneg_right large nonneg)
    (inside (Nat.le_succ n))
  suffices ∀ k ≤ n + 1, P ((k : α) * d) from whole ▸ this _ (Nat.le_refl _)
  intro k le
  induction k with
  | zero => rwa [Semiring.natCast_zero, Semiring.zero_mul]
  | succ k ih =>
    have next := inside le
    rw [Semiring.natCast_succ, Semiring.right_distrib, Semiring.one_mul] at next ⊢
    exact step _ d (OrderedRing.mul_nonneg OrderedRing.natCast_nonneg nonneg) positive next short
      (ih (by omega))

theorem no_sign_change (archimedean : IsArchimedean α) (q : List Int) (h : α → α) {m H : α}
    (hm : 0 < m) (hH : 0 < H) (bounded : ∀ t, 0 ≤ t → t ≤ 1 → -H ≤ h t)
    (identity : ∀ t, 0 ≤ t → t ≤ 1 → m ≤ horner t q * h t) (start : horner (0 : α) q ≤ 0) :
    horner (1 : α) q ≤ 0 := by
  obtain ⟨L, -, slope⟩ := horner_bounded (α := α) q
  refine walk archimedean (P := fun t => horner t q ≤ 0) (K := L * H * m⁻¹) start ?_
  intro t d lower positive upper short below
  have rises : t ≤ t + d := by clear slope bounded identity; grind
  have slope := OrderedRing.mul_le_mul_of_nonneg_right (slope t _ lower rises upper).2
    (Std.le_of_lt hH)
  have identity := identity t lower (Std.le_trans rises upper)
  have bounded := OrderedRing.mul_le_mul_of_nonpos_left
    (bounded t lower (Std.le_trans rises upper)) below
  have short := OrderedRing.mul_le_mul_of_nonneg_right short (Std.le_of_lt hm)
  rw [show L * H * m⁻¹ * d * m = L * H * d * (m * m⁻¹) by generalize m⁻¹ = i; grind,
    Field.mul_inv_cancel (Preorder.ne_of_gt hm)] at short
  apply (Field.IsOrdered.mul_le_mul_iff_of_pos_right hH).1
  grind

end Sdpcert
