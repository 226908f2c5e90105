import StandIn

/-! Goals over the stand-in for Mathlib's real numbers. -/

theorem nesbitt (a b c : ℝ) (ha : 0 < a) (hb : 0 < b) (hc : 0 < c) :
    3 / 2 ≤ a / (b + c) + b / (c + a) + c / (a + b) := by sdpcert

theorem scheiderer (x y z : ℝ) :
    0 ≤ x^4 + x*y^3 + y^4 - 3*x^2*y*z - 4*x*y^2*z + 2*x^2*z^2 + x*z^3 + y*z^3 + z^4 := by sdpcert

example (a b : ℝ) (_ : 0 ≤ a) (_ : 0 ≤ b) : √(a * b) ≤ (a + b) / 2 := by sdpcert
example (x : ℝ) : x ≤ √x ^ 2 := by sdpcert
example (x : ℝ) : √(x ^ 2) = |x| := by sdpcert
example (x y : ℝ) : x + y ≤ √2 * √(x ^ 2 + y ^ 2) := by sdpcert
example : √2 + √3 < √10 := by sdpcert
example : √(-1) = 0 := by sdpcert
example (a b : ℝ) : |a + b| ≤ |a| + |b| := by sdpcert
example (a b : ℝ) : min a b + max a b = a + b := by sdpcert
example (n : Nat) (x : ℝ) : 0 ≤ n * x ^ 2 := by sdpcert

/--
error: sdpcert: the goal is false for
  x = -1
-/
#guard_msgs in example (x : ℝ) : √x ^ 2 = x := by sdpcert
