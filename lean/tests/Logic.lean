import Sdpcert

/-! Connectives, `min` and `max`, and integers. -/

example (x y : Rat) (h : x ≤ -1 ∨ 1 ≤ x) (g : y = x ∨ y = -x) : 1 ≤ y ^ 2 := by sdpcert
example (x y : Rat) : x * y = 0 ↔ x = 0 ∨ y = 0 := by sdpcert
example (x y : Rat) (h : x ^ 2 + y ^ 2 ≤ 1) : x ≤ 1 ∧ -1 ≤ y := by sdpcert
example (x : Rat) (h : 0 < x → x ^ 2 < 0) : ¬ (1 < x ∧ True) := by sdpcert
example (x : Rat) : x ≠ 0 ↔ x / x = 1 := by sdpcert
example (x y : Rat) : min x y * max x y = x * y := by sdpcert
example (x y z : Rat) : (x + y + z) / 3 ≤ max x (max y z) := by sdpcert

example (n : Int) : n ≤ n ^ 2 := by sdpcert
example (m n : Int) (h : 0 < m) (g : 0 < n) : m + n ≤ m * n + 1 := by sdpcert
example (a b : Nat) : 2 * a * b ≤ a ^ 2 + b ^ 2 := by sdpcert
example (a b : Nat) : a - b ≤ a := by sdpcert
example (a b : Nat) (h : b ≤ a) : (a - b) * (a + b) = a ^ 2 - b ^ 2 := by sdpcert
example (a b : Nat) : a / b * b ≤ a := by sdpcert
example (a : Int) : a - 1 ≤ 2 * (a / 2) := by sdpcert
example (n : Nat) (x : Rat) (h : 0 < n) (g : 0 ≤ x) : x / n ≤ x := by sdpcert
