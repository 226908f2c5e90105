import Sdpcert

/-! What the tactic says of goals that it cannot prove. -/

/--
error: sdpcert: the goal is false for
  x = 0
-/
#guard_msgs in example (x : Rat) : x * x⁻¹ = 1 := by sdpcert

/--
error: sdpcert: the goal is false for
  x = 1
-/
#guard_msgs in example (x : Rat) (h : 1 ≤ x) : 0 < 1 / (x - 1) := by sdpcert

/-- error: sdpcert: the goal is false -/
#guard_msgs in example : (1 : Rat) / 0 = 1 := by sdpcert

/--
error: sdpcert: the goal fails for
  f 0 = 0
These terms were taken for variables, so it may still be true:
  f 0
These propositions were not used:
  ∀ (x : Rat), 0 < f x
-/
#guard_msgs in example (f : Rat → Rat) (h : ∀ x, 0 < f x) : f 0 ≠ 0 := by sdpcert

/--
error: sdpcert: neither the goal nor a hypothesis compares numbers of a linearly ordered field, `Int` or `Nat`
-/
#guard_msgs in example (p : Prop) : p ∨ ¬ p := by sdpcert

/-- error: sdpcert: the certificate ends too early -/
#guard_msgs in example (x : Rat) : 0 ≤ x ^ 2 := by sdpcert using "false false"

open Lean.Grind Std in
/--
error: sdpcert: the proof needs an Archimedean field, since it has irrational numbers. Add the hypothesis `Sdpcert.IsArchimedean`.
-/
#guard_msgs in
example {α : Type} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]
    (x y z : α) :
    0 ≤ x^4 + x*y^3 + y^4 - 3*x^2*y*z - 4*x*y^2*z + 2*x^2*z^2 + x*z^3 + y*z^3 + z^4 := by sdpcert

/--
error: sdpcert: the goal fails for
  x = 0
These propositions were not used:
  1 < x
-/
#guard_msgs in example (x : Rat) (_ : 1 < x) : x ≠ 0 := by sdpcert only []

open Lean.Grind Std in
/--
error: sdpcert: the goal is false for
  x = 0
-/
#guard_msgs in
example {α : Type} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]
    (x : α) : 0 < x ^ 2 := by sdpcert
