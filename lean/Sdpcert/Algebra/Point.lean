module
public import Sdpcert.Algebra.Basic

/-!
# Monomials as numbers

A variable is a prime, and a monomial is the product of its variables. So the kernel multiplies or
compares two monomials in one step, and no exponent can overflow. To give the variables values is
to give a multiplicative function.
-/

@[expose] public section

namespace Sdpcert
open Lean.Grind

/-- `p` is a prime number. -/
structure IsPrime (p : Nat) : Prop where
  two_le : 2 ≤ p
  dvd_or_dvd {a b : Nat} : p ∣ a * b → p ∣ a ∨ p ∣ b

/-- Trial division. -/
noncomputable def isPrime (p : Nat) : Bool :=
  let bound := Nat.pow 2 (Nat.succ (Nat.div (Nat.log2 p) 2))
  Nat.ble 2 p && Nat.ble (Nat.succ p) (Nat.mul bound bound) &&
    everyBelow bound fun d => Nat.ble 1 (Nat.mod p d) || Nat.ble d 1 || Nat.ble p d

theorem isPrime_sound {p : Nat} (h : isPrime p = true) : IsPrime p := by
  unfold isPrime at h
  generalize Nat.pow 2 _ = bound at h
  simp only [Bool.and_eq_true, Bool.or_eq_true, everyBelow_iff, Nat.ble_eq] at h
  obtain ⟨⟨two_le, below⟩, tried⟩ := h
  have small {d e : Nat} (eq : p = d * e) (lt : d < bound) : d = 1 ∨ d = p := by
    have : p.mod d = 0 := eq ▸ Nat.mul_mod_right d e
    have := Nat.le_of_dvd (by omega) ⟨e, eq⟩
    have : d ≠ 0 := fun zero => by simp [zero] at eq; omega
    have := tried d lt
    omega
  refine ⟨two_le, fun {a b} dvd => ?_⟩
  obtain ⟨e, eq⟩ := Nat.gcd_dvd_left p a
  have : p.gcd a = 1 ∨ p.gcd a = p := by
    generalize p.gcd a = d at eq
    by_cases hd : d < bound
    · exact small eq hd
    by_cases he : e < bound
    · rcases small (eq.trans (Nat.mul_comm d e)) he with rfl | rfl
      · omega
      · exact .inl (Nat.eq_of_mul_eq_mul_right (m := e) (by omega) (by omega))
    have : bound.mul bound ≤ d * e := Nat.mul_le_mul (by omega) (by omega)
    omega
  rcases this with coprime | same
  · exact .inr (Nat.Coprime.dvd_of_dvd_mul_left coprime dvd)
  · exact .inl (same ▸ Nat.gcd_dvd_right p a)

/-- How often `p` divides a number, up to `most` times. -/
noncomputable def exponentUpTo (p most : Nat) : Nat → Nat :=
  Nat.rec (fun _ => nat_lit 0)
    (fun _ rest k =>
      Bool.rec (nat_lit 0) (Nat.succ (rest (Nat.div k p))) (Nat.beq (Nat.mod k p) (nat_lit 0)))
    most

/-- The exponent of the variable `p` in the monomial `k`. -/
noncomputable def exponent (p k : Nat) : Nat := exponentUpTo p k k

/-- The monomial `k` without the variable `p`. -/
noncomputable def without (p k : Nat) : Nat := Nat.div k (Nat.pow p (exponent p k))

variable {p r : Nat}

theorem exponentUpTo_succ (most k : Nat) :
    exponentUpTo p (most + 1) k = if k % p = 0 then exponentUpTo p most (k / p) + 1 else 0 := by
  show (Bool.rec 0 (exponentUpTo p most (k / p) + 1) (Nat.beq (k % p) 0) : Nat) = _
  cases h : Nat.beq (k % p) 0
  · rw [if_neg (Nat.ne_of_beq_eq_false h)]
  · rw [if_pos (Nat.eq_of_beq_eq_true h)]

theorem exponent_eq (two_le : 2 ≤ p) (free : ¬ p ∣ r) (e : Nat) : exponent p (p ^ e * r) = e := by
  have general (most : Nat) (enough : e < most) : exponentUpTo p most (p ^ e * r) = e := by
    induction most generalizing e with
    | zero => omega
    | succ most ih =>
      rw [exponentUpTo_succ]
      cases e with
      | zero => simpa [Nat.dvd_iff_mod_eq_zero] using free
      | succ e =>
        rw [Nat.pow_succ', Nat.mul_assoc, if_pos (Nat.mul_mod_right ..),
          Nat.mul_div_cancel_left _ (by omega), ih e (by omega)]
  have positive : 0 < r := Nat.pos_of_ne_zero fun zero => free (zero ▸ Nat.dvd_zero p)
  exact general _ (Nat.lt_of_lt_of_le (Nat.lt_pow_self two_le) (Nat.le_mul_of_pos_right _ positive))

theorem without_eq (two_le : 2 ≤ p) (free : ¬ p ∣ r) (e : Nat) : without p (p ^ e * r) = r := by
  rw [without, exponent_eq two_le free]
  exact Nat.mul_div_cancel_left r (Nat.pow_pos (by omega))

theorem exists_split (two_le : 2 ≤ p) (k : Nat) : k = 0 ∨ ∃ e r, ¬ p ∣ r ∧ k = p ^ e * r := by
  induction k using Nat.strongRecOn with
  | ind k ih =>
    by_cases dvd : p ∣ k
    · obtain ⟨l, rfl⟩ := dvd
      by_cases zero : l = 0
      · simp [zero]
      have := Nat.mul_le_mul_right l two_le
      obtain ⟨e, r, free, rfl⟩ := (ih l (by omega)).resolve_left zero
      exact .inr ⟨e + 1, r, free, by rw [Nat.pow_succ', Nat.mul_assoc]⟩
    · exact .inr ⟨0, k, dvd, by simp⟩

/-- Values for all the variables, and so for all monomials. -/
structure Point (α : Type u) [CommRing α] where
  /-- The value of a monomial. -/
  value : Nat → α
  value_zero : value 0 = 0
  value_one : value 1 = 1
  value_mul (k l : Nat) : value (k * l) = value k * value l

namespace Point
variable {α : Type u} [CommRing α] (x : Point α)

/-- The point at which every variable is 1. -/
def ones : Point α where
  value k := if k = 0 then 0 else 1
  value_zero := rfl
  value_one := rfl
  value_mul k l := by
    by_cases hk : k = 0 <;> by_cases hl : l = 0 <;>
      simp [hk, hl, Nat.mul_eq_zero, Semiring.mul_zero, Semiring.mul_one]

/-- The point with `a` for the variable `p`. -/
noncomputable def set (prime : IsPrime p) (a : α) : Point α :=
  have zero : a ^ exponent p 0 * x.value (without p 0) = 0 := by
    rw [show without p 0 = 0 from Nat.zero_div _, x.value_zero, Semiring.mul_zero]
  have two_le := prime.two_le
  { value k := a ^ exponent p k * x.value (without p k)
    value_zero := zero
    value_one := by
      have free : ¬ p ∣ 1 := fun dvd => by have := Nat.le_of_dvd (by omega) dvd; omega
      show a ^ exponent p (p ^ 0 * 1) * x.value (without p (p ^ 0 * 1)) = 1
      rw [exponent_eq two_le free, without_eq two_le free, x.value_one, Semiring.pow_zero,
        Semiring.mul_one]
    value_mul k l := by
      obtain rfl | ⟨e, r, hr, rfl⟩ := exists_split two_le k
      · rw [Nat.zero_mul, zero, Semiring.zero_mul]
      obtain rfl | ⟨f, s, hs, rfl⟩ := exists_split two_le l
      · rw [Nat.mul_zero, zero, Semiring.mul_zero]
      have free : ¬ p ∣ r * s := fun dvd => (prime.dvd_or_dvd dvd).elim hr hs
      rw [Nat.mul_mul_mul_comm, ← Nat.pow_add, exponent_eq two_le free, without_eq two_le free,
        exponent_eq two_le hr, without_eq two_le hr, exponent_eq two_le hs, without_eq two_le hs,
        x.value_mul, Semiring.pow_add]
      generalize a ^ e = u, a ^ f = v, x.value r = y, x.value s = z
      clear zero
      grind }

theorem set_value (prime : IsPrime p) (a : α) (k : Nat) :
    (x.set prime a).value k = a ^ exponent p k * x.value (without p k) := rfl

theorem set_of_not_dvd (prime : IsPrime p) (a : α) (free : ¬ p ∣ r) :
    (x.set prime a).value r = x.value r := by
  have e := exponent_eq prime.two_le free 0
  have w := without_eq prime.two_le free 0
  rw [Nat.pow_zero, Nat.one_mul] at e w
  rw [set_value, e, w, Semiring.pow_zero, Semiring.one_mul]

theorem set_self (prime : IsPrime p) (a : α) : (x.set prime a).value p = a := by
  have := prime.two_le
  have free : ¬ p ∣ 1 := fun dvd => by have := Nat.le_of_dvd (by omega) dvd; omega
  have e := exponent_eq prime.two_le free 1
  have w := without_eq prime.two_le free 1
  rw [Nat.pow_one, Nat.mul_one] at e w
  rw [set_value, e, w, x.value_one, Semiring.pow_one, Semiring.mul_one]

theorem value_pow (p e : Nat) : x.value (p ^ e) = x.value p ^ e := by
  induction e with
  | zero => rw [Nat.pow_zero, x.value_one, Semiring.pow_zero]
  | succ e ih => rw [Nat.pow_succ, x.value_mul, ih, Semiring.pow_succ]

theorem value_split (two_le : 2 ≤ p) (k : Nat) :
    x.value k = x.value p ^ exponent p k * x.value (without p k) := by
  obtain rfl | ⟨e, r, free, rfl⟩ := exists_split two_le k
  · rw [show without p 0 = 0 from Nat.zero_div _, x.value_zero, Semiring.mul_zero]
  · rw [exponent_eq two_le free, without_eq two_le free, x.value_mul, value_pow]

end Point
end Sdpcert
