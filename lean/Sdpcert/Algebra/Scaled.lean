module
public import Sdpcert.Algebra.Semidefinite

/-!
# Polynomials with rational coefficients

The denominator 0 marks a computation that has failed. Such a polynomial stands for every number,
and so tells nothing of any.
-/

@[expose] public section
set_option linter.unusedSectionVars false

namespace Sdpcert
open Lean.Grind Std Polynomial
attribute [local instance] Semiring.natCast Ring.intCast

structure Scaled where
  numerator : Polynomial
  denominator : Nat

namespace Scaled

def failure : Scaled := ⟨.nil, 0⟩

def whole (p : Polynomial) : Scaled := ⟨p, nat_lit 1⟩

def zero : Scaled := whole .nil

noncomputable def neg (s : Scaled) : Scaled := ⟨s.numerator.neg, s.denominator⟩

noncomputable def add (s t : Scaled) : Scaled :=
  let common := Nat.gcd s.denominator t.denominator
  let ours := Nat.div t.denominator common
  ⟨(s.numerator.repeated ours).add (t.numerator.repeated (Nat.div s.denominator common)),
    Nat.mul ours s.denominator⟩

noncomputable def sub (s t : Scaled) : Scaled := s.add t.neg

noncomputable def mul (s t : Scaled) : Scaled :=
  ⟨s.numerator.mul t.numerator, Nat.mul s.denominator t.denominator⟩

noncomputable def pow (s : Scaled) (k : Nat) : Scaled :=
  ⟨s.numerator.pow k, Nat.pow s.denominator k⟩

noncomputable def isZero (s : Scaled) : Bool := Nat.ble 1 s.denominator && s.numerator.isZero

noncomputable def equals (s t : Scaled) : Bool := (s.sub t).isZero

/-- The inverse of a constant, or else `otherwise`. -/
noncomputable def invOr (s otherwise : Scaled) : Scaled :=
  let c := s.numerator.leading
  bif s.isZero then zero
  else bif Nat.ble 1 s.denominator && (s.numerator.add (constant c).neg).isZero then
    ⟨constant (times (.ofNat s.denominator) c), magnitude (times c c)⟩
  else otherwise

variable {α : Type u} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]

/-- It stands for `a` at the point. -/
def Is (s : Scaled) (x : Point α) (a : α) : Prop :=
  s.denominator ≠ 0 → s.numerator.eval x = (s.denominator : α) * a

def eval (s : Scaled) (x : Point α) : α := (s.denominator : α)⁻¹ * s.numerator.eval x

variable {x : Point α} {s t : Scaled} {a b : α}

theorem is_eval (s : Scaled) (x : Point α) : s.Is x (s.eval x) := fun h => by
  rw [eval, ← Semiring.mul_assoc, Field.mul_inv_cancel (Field.natCast_ne_zero h), Semiring.one_mul]

theorem is_failure : failure.Is x a := fun h => (h rfl).elim

theorem is_whole (p : Polynomial) : (whole p).Is x (p.eval x) := fun _ => by
  show p.eval x = ((1 : Nat) : α) * _
  rw [Semiring.natCast_one, Semiring.one_mul]

theorem is_zero : zero.Is x 0 := is_whole .nil

theorem is_constant (c : Int) : (whole (constant c)).Is x (c : α) :=
  eval_constant x c ▸ is_whole _

theorem is_monomial (k : Nat) : (whole (monomial k)).Is x (x.value k) :=
  eval_monomial x k ▸ is_whole _

theorem Is.cast (h : s.Is x a) (same : a = b) : s.Is x b := same ▸ h

theorem Is.neg (h : s.Is x a) : s.neg.Is x (-a) := fun valid => by
  show s.numerator.neg.eval x = (s.denominator : α) * -a
  rw [eval_neg, h valid, Ring.mul_neg]

theorem Is.add (hs : s.Is x a) (ht : t.Is x b) : (s.add t).Is x (a + b) := fun valid => by
  obtain ⟨p, m⟩ := s
  obtain ⟨q, n⟩ := t
  have ⟨ours, hm⟩ : n / m.gcd n ≠ 0 ∧ m ≠ 0 := Nat.mul_ne_zero_iff.1 valid
  have hn : n ≠ 0 := fun zero => ours (by simp [zero])
  have cross : m / m.gcd n * n = n / m.gcd n * m := by
    rw [Nat.div_mul_right_comm (Nat.gcd_dvd_left m n), Nat.mul_comm m n,
      Nat.div_mul_right_comm (Nat.gcd_dvd_right m n)]
  show ((p.repeated (n / m.gcd n)).add (q.repeated (m / m.gcd n))).eval x
    = ((n / m.gcd n * m : Nat) : α) * (a + b)
  rw [eval_add, eval_repeated, eval_repeated, hs hm, ht hn, ← Semiring.mul_assoc,
    ← Semiring.mul_assoc, ← Semiring.natCast_mul, ← Semiring.natCast_mul, cross,
    Semiring.left_distrib]

theorem Is.sub (hs : s.Is x a) (ht : t.Is x b) : (s.sub t).Is x (a - b) :=
  (hs.add ht.neg).cast (Ring.sub_eq_add_neg a b).symm

theorem Is.mul (hs : s.Is x a) (ht : t.Is x b) : (s.mul t).Is x (a * b) := fun valid => by
  have ⟨hm, hn⟩ := Nat.mul_ne_zero_iff.1 valid
  show (s.numerator.mul t.numerator).eval x = ((s.denominator * t.denominator : Nat) : α) * _
  rw [eval_mul, hs hm, ht hn, Semiring.natCast_mul]
  clear valid hm hn hs ht
  generalize (s.denominator : α) = m, (t.denominator : α) = n
  grind

theorem Is.pow (h : s.Is x a) (k : Nat) : (s.pow k).Is x (a ^ k) := fun valid => by
  show (s.numerator.pow k).eval x = ((s.denominator ^ k : Nat) : α) * _
  rw [eval_pow, Semiring.natCast_pow, ← CommSemiring.mul_pow]
  cases k with
  | zero => simp only [Semiring.pow_zero]
  | succ k => rw [h (Nat.mul_ne_zero_iff.1 valid).2]

theorem Is.eq_zero (h : s.Is x a) (zero : s.isZero = true) : a = 0 := by
  simp only [isZero, Bool.and_eq_true, Nat.ble_eq] at zero
  have valid : s.denominator ≠ 0 := by omega
  exact (Field.of_mul_eq_zero ((h valid).symm.trans (eval_of_isZero x zero.2))).resolve_left
    (Field.natCast_ne_zero valid)

theorem Is.eq (hs : s.Is x a) (ht : t.Is x b) (same : s.equals t = true) : a = b :=
  AddCommGroup.sub_eq_zero_iff.1 ((hs.sub ht).eq_zero same)

theorem Is.invOr (hs : s.Is x a) (ht : t.Is x a⁻¹) : (s.invOr t).Is x a⁻¹ := by
  simp only [Scaled.invOr, Bool.cond_eq_ite]
  split
  · next zero => exact is_zero.cast (by rw [hs.eq_zero zero, Field.inv_zero])
  next unused =>
  split
  · next isConstant =>
    simp only [Bool.and_eq_true, Nat.ble_eq] at isConstant
    generalize s.numerator.leading = c at isConstant
    have value := eval_of_isZero x isConstant.2
    rw [eval_add, eval_neg, eval_constant, hs (by omega)] at value
    have square : 0 ≤ c * c := Int.natAbs_mul_self (a := c) ▸ Int.natCast_nonneg _
    intro valid
    simp only [eval_constant, times_eq, magnitude_eq, Int.ofNat_eq_natCast]
    rw [← Ring.intCast_natCast (c * c).natAbs, Int.natAbs_of_nonneg square, Ring.intCast_mul,
      Ring.intCast_mul, Ring.intCast_natCast]
    clear isConstant hs ht square valid unused
    generalize (s.denominator : α) = d, (c : α) = c at *
    by_cases zero : a = 0
    · grind
    · have := Field.mul_inv_cancel zero
      grind
  · exact ht

end Scaled
end Sdpcert
