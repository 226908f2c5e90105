module
public import Sdpcert.Checker.Certificate

/-! # What the tactic's proof terms are made of -/

@[expose] public section
set_option linter.unusedSectionVars false

namespace Sdpcert
open Lean.Grind Std
attribute [local instance] Semiring.natCast Ring.intCast

/-- The statement has a certificate with these needs. That is a lemma of its own, so that nothing
that walks a user's proof meets the certificate. -/
def Certified (statement : Formula) (roots archimedean : Bool) : Prop :=
  ∃ c : Certificate, c.roots = roots ∧ c.archimedean = archimedean ∧ c.check statement = true

theorem Certified.intro (c : Certificate) (statement : Formula) (h : c.check statement = true) :
    Certified statement c.roots c.archimedean := ⟨c, rfl, rfl, h⟩

theorem needless {p : Prop} (h : false = true) : p := Bool.noConfusion h

variable (α : Type u) [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]

theorem Certified.holds {statement : Formula} {roots archimedean : Bool}
    (h : Certified statement roots archimedean) (atoms : List α) (integers : List Int)
    {sqrt abs : α → α} {min max : α → α → α} (isSqrt : ∀ a, sqrt a = root a) (isAbs : IsAbs abs)
    (isMin : IsMin min) (isMax : IsMax max) (hasRoots : roots = true → HasRoots α)
    (isArchimedean : archimedean = true → IsArchimedean α) :
    statement.Holds ⟨atoms, integers, sqrt, abs, min, max⟩ := by
  obtain ⟨c, rfl, rfl, h⟩ := h
  exact c.sound statement h _ ⟨isSqrt, isAbs, isMin, isMax⟩ hasRoots isArchimedean

theorem root_eq (a : α) : root a = root a := rfl

/-! ## Rewriting integers and decimals into the field -/

namespace Cast

theorem le (a b : Int) : a ≤ b ↔ (a : α) ≤ (b : α) := by
  refine ⟨fun h => ?_, OrderedRing.le_of_intCast_le_intCast a b⟩
  rw [← OrderedAdd.sub_nonneg_iff, ← Ring.intCast_sub]
  exact OrderedRing.nonneg_intCast_of_nonneg _ (by omega)

theorem lt (a b : Int) : a < b ↔ (a : α) < (b : α) := by rw [← Int.not_le, le α, Std.not_le]

theorem eq (a b : Int) : a = b ↔ (a : α) = (b : α) :=
  ⟨congrArg _, fun h =>
    Int.le_antisymm ((le α a b).2 (h ▸ Std.le_refl _)) ((le α b a).2 (h ▸ Std.le_refl _))⟩

theorem ge (a b : Int) : a ≥ b ↔ (a : α) ≥ (b : α) := le α b a
theorem gt (a b : Int) : a > b ↔ (a : α) > (b : α) := lt α b a
theorem ne (a b : Int) : a ≠ b ↔ (a : α) ≠ (b : α) := not_congr (eq α a b)

theorem number (n : Nat) : ((no_index (OfNat.ofNat n) : Int) : α) = OfNat.ofNat n :=
  Ring.intCast_ofNat n

theorem neg (a : Int) : ((-a : Int) : α) = -(a : α) := Ring.intCast_neg a
theorem add (a b : Int) : ((a + b : Int) : α) = (a : α) + (b : α) := Ring.intCast_add a b
theorem sub (a b : Int) : ((a - b : Int) : α) = (a : α) - (b : α) := Ring.intCast_sub a b
theorem mul (a b : Int) : ((a * b : Int) : α) = (a : α) * (b : α) := Ring.intCast_mul a b
theorem pow (a : Int) (k : Nat) : ((a ^ k : Int) : α) = (a : α) ^ k := Ring.intCast_pow a k
theorem nat (n : Nat) : (n : α) = ((n : Int) : α) := (Ring.intCast_natCast n).symm

theorem decimal [OfScientific α] [LawfulOfScientific α] (m e : Nat) :
    (OfScientific.ofScientific m true e : α) = OfNat.ofNat m / 10 ^ e := by
  rw [LawfulOfScientific.ofScientific_def, if_pos rfl, Semiring.ofNat_eq_natCast m]

theorem scientific [OfScientific α] [LawfulOfScientific α] (m e : Nat) :
    (OfScientific.ofScientific m false e : α) = OfNat.ofNat m * 10 ^ e := by
  rw [LawfulOfScientific.ofScientific_def, if_neg nofun, Semiring.ofNat_eq_natCast m]

theorem natLe (a b : Nat) : a ≤ b ↔ (a : Int) ≤ b := by omega
theorem natLt (a b : Nat) : a < b ↔ (a : Int) < b := by omega
theorem natEq (a b : Nat) : a = b ↔ (a : Int) = b := by omega
theorem natGe (a b : Nat) : a ≥ b ↔ (a : Int) ≥ b := by omega
theorem natGt (a b : Nat) : a > b ↔ (a : Int) > b := by omega
theorem natNe (a b : Nat) : a ≠ b ↔ (a : Int) ≠ b := by omega
theorem natNumber (n : Nat) : ((no_index (OfNat.ofNat n) : Nat) : Int) = OfNat.ofNat n := rfl
theorem natSucc (a : Nat) : ((a.succ : Nat) : Int) = a + 1 := rfl

end Cast

/-! ## Operations on integers that a field does not have -/

namespace Integer

theorem natSub (a b : Nat) : ((a - b : Nat) : Int) = a - b ∨ a < b ∧ a - b = 0 := by omega

theorem natDiv (a b : Nat) : b * (a / b) + a % b = a ∧ (a % b < b ∨ b = 0 ∧ a / b = 0) := by
  refine ⟨Nat.div_add_mod a b, ?_⟩
  cases b
  · simp
  · exact .inl (Nat.mod_lt _ (by omega))

theorem div (a b : Int) : b * (a / b) + a % b = a ∧
    (0 ≤ a % b ∧ (a % b < b ∨ a % b < -b) ∨ b = 0 ∧ a / b = 0) := by
  refine ⟨Int.mul_ediv_add_emod a b, ?_⟩
  by_cases zero : b = 0
  · simp [zero]
  · have := Int.emod_nonneg a zero
    have := Int.emod_lt a zero
    omega

theorem natAbs (a : Int) : (a.natAbs : Int) = a ∨ (a.natAbs : Int) = -a := by omega
theorem toNat (a : Int) : (a.toNat : Int) = a ∨ a < 0 ∧ a.toNat = 0 := by omega
theorem max (a b : Int) : a ≤ b ∧ Max.max a b = b ∨ b ≤ a ∧ Max.max a b = a := by omega
theorem min (a b : Int) : a ≤ b ∧ Min.min a b = a ∨ b ≤ a ∧ Min.min a b = b := by omega
theorem natMax (a b : Nat) : a ≤ b ∧ Max.max a b = b ∨ b ≤ a ∧ Max.max a b = a := by omega
theorem natMin (a b : Nat) : a ≤ b ∧ Min.min a b = a ∨ b ≤ a ∧ Min.min a b = b := by omega

end Integer
end Sdpcert
