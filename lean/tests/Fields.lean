import Sdpcert

/-! Goals over `Rat`, and over any ordered field. -/

open Lean.Grind Std

theorem nesbitt (a b c : Rat) (ha : 0 < a) (hb : 0 < b) (hc : 0 < c) :
    3 / 2 ≤ a / (b + c) + b / (c + a) + c / (a + b) := by sdpcert

/-- info: 'nesbitt' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms nesbitt

theorem motzkin (x y : Rat) : 0 ≤ x^4*y^2 + x^2*y^4 + 1 - 3*x^2*y^2 := by sdpcert

theorem schur : ∀ a b c : Rat, 0 ≤ a → 0 ≤ b → 0 ≤ c →
    0 ≤ a*(a - b)*(a - c) + b*(b - a)*(b - c) + c*(c - a)*(c - b) := by sdpcert

theorem scheiderer (x y z : Rat) :
    0 ≤ x^4 + x*y^3 + y^4 - 3*x^2*y*z - 4*x*y^2*z + 2*x^2*z^2 + x*z^3 + y*z^3 + z^4 := by sdpcert

section AnyField
variable {α : Type u} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]

example (a b : α) (ha : 0 < a) (hb : 0 < b) : 2 / (a⁻¹ + b⁻¹) ≤ (a + b) / 2 := by sdpcert
example (a : α) (ha : a ≠ 0) : 2 ≤ a ^ 2 + a ^ (-2 : Int) := by sdpcert
example (sqrt : α → α) (_ : Sdpcert.IsSqrt sqrt) (a : α) (_ : 0 ≤ a) : 2 * sqrt a ≤ 1 + a := by
  sdpcert
end AnyField

/-! Division by zero -/

example (x : Rat) : x / x ≤ 1 := by sdpcert
example (x : Rat) : x / 0 = 0 := by sdpcert
example (x y : Rat) : x * y / (x^2 + y^2) ≤ 1 / 2 := by sdpcert
example (x : Rat) (h : x⁻¹ = 0) : x = 0 := by sdpcert
example (x : Rat) : x⁻¹⁻¹ = x := by sdpcert
example (x y : Rat) : 1 / (x + y) = 1 / (y + x) := by sdpcert
example (x : Rat) : 1 / (x - x) = 0 := by sdpcert

/-! Spelling -/

example (x : Rat) : 0.25 + x ^ 2 ≥ x := by sdpcert
example : (1 : Rat) / 3 < 0.34 := by sdpcert
example (x : Rat) : let y := x + 1; 0 ≤ y * y := by sdpcert
example (x : Rat) : 2 * 10^30 * x^30 ≤ x^60 + 10^60 := by sdpcert
example (f : Rat → Rat) (x : Rat) : 2 * f x ≤ f x ^ 2 + 1 := by sdpcert
example (x y : Rat) : (x + y).abs ≤ x.abs + y.abs := by sdpcert
example (x y : Rat) : (x - y).abs = (y - x).abs := by sdpcert

/-! Facts -/

example (f : Rat → Rat) (h : ∀ x, 1 ≤ f x) : 1 ≤ f 0 * f 1 := by sdpcert [h 0, h 1]
example (x y : Rat) (h : 1 < x) (_ : y < x) : x < x ^ 2 := by sdpcert only [h]
example (p : Prop) (x : Rat) (h : p ∧ x ^ 2 < 0) : 1 = 2 := by sdpcert
example (x : Rat) (h : ∃ y, x = y ^ 2) : 0 ≤ x := by sdpcert
example : ¬ ∃ x : Rat, x ^ 2 + 1 = 0 := by sdpcert
example : (∀ x : Rat, 0 ≤ x ^ 2) ∧ ∀ y : Rat, y ^ 2 + 1 ≠ y := by sdpcert
example (x : Rat) (h : 0 < x) (g : ¬ 0 < x) : False := by sdpcert
example (x : Rat) : x ≤ 0 ∨ 0 < x ^ 3 := by sdpcert
