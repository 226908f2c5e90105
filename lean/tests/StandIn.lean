module
public import Sdpcert

/-!
# A stand-in for Mathlib's real numbers

Mathlib is too large for our tests. This type has the shape of its `ℝ`, as far as the tactic can
tell: a class of fields of its own that is bridged to core's, sealed operations, `0` and `1` that are
no casts, `-` and `/` that are derived, and Mathlib's names and statements for the lemmas that the
tactic looks up.

The one axiom says that there is an Archimedean ordered field with square roots, as the real numbers
are.
-/

@[expose] public noncomputable section
open Lean

structure Construction where
  carrier : Type
  [field : Grind.Field carrier]
  [le : LE carrier]
  [lt : LT carrier]
  [lawful : Std.LawfulOrderLT carrier]
  [linear : Std.IsLinearOrder carrier]
  [ordered : Grind.OrderedRing carrier]
  sqrt : carrier → carrier
  isSqrt : Sdpcert.IsSqrt sqrt
  archimedean : Sdpcert.IsArchimedean carrier

axiom construction : Construction

attribute [local instance] Construction.field Construction.le Construction.lt

class Nat.AtLeastTwo (n : Nat) : Prop where
  prop : 2 ≤ n

instance (n : Nat) : Nat.AtLeastTwo (n + 2) := ⟨by omega⟩

instance (priority := 100) instOfNatAtLeastTwo {R : Type} {n : Nat} [NatCast R] [Nat.AtLeastTwo n] :
    OfNat R n := ⟨n.cast⟩

/-- The operations of a field, without its laws. -/
class Operations (α : Type) extends Add α, Mul α, Zero α, One α, Neg α, Sub α, Inv α, Div α,
    NatCast α, IntCast α where
  npow : Nat → α → α
  zpow : Int → α → α
  nsmul : Nat → α → α
  zsmul : Int → α → α

instance {α : Type} [Operations α] : Pow α Nat := ⟨fun a n => Operations.npow n a⟩
instance {α : Type} [Operations α] : Pow α Int := ⟨fun a n => Operations.zpow n a⟩

/-- Numerals, as Mathlib's bridge has them. -/
@[reducible] def Operations.ofNat (α : Type) [Operations α] : ∀ n, OfNat α n
  | 0 | 1 | _ + 2 => inferInstance

def Real : Type := construction.carrier
notation "ℝ" => Real

namespace Real

/-- The construction's field, which nothing outside this file is meant to unfold. -/
@[reducible] def raw : Grind.Field ℝ := construction.field

instance : Zero ℝ := ⟨(raw.ofNat 0).ofNat⟩
instance : One ℝ := ⟨(raw.ofNat 1).ofNat⟩
instance : Add ℝ := ⟨raw.add⟩
instance : Mul ℝ := ⟨raw.mul⟩
instance : Neg ℝ := ⟨raw.neg⟩
instance : Inv ℝ := ⟨raw.inv⟩
instance : Sub ℝ := ⟨fun a b => a + -b⟩
instance : NatCast ℝ := ⟨raw.natCast.natCast⟩
instance : IntCast ℝ := ⟨raw.intCast.intCast⟩
instance : LE ℝ := construction.le
instance : LT ℝ := construction.lt

instance : Operations ℝ where
  div a b := a * b⁻¹
  npow n a := raw.npow.hPow a n
  zpow n a := raw.zpow.hPow a n
  nsmul := raw.nsmul.smul
  zsmul := raw.zsmul.smul

theorem ofNat_eq : Operations.ofNat ℝ = raw.ofNat := funext fun
  | 0 | 1 => rfl
  | n + 2 => congrArg OfNat.mk (raw.ofNat_eq_natCast (n + 2)).symm

instance (priority := 100) field : Grind.Field ℝ :=
  { raw with
    toAdd := inferInstance, toMul := inferInstance, toNeg := inferInstance
    toSub := inferInstance, toInv := inferInstance, toDiv := inferInstance
    natCast := inferInstance, intCast := inferInstance
    npow := inferInstance, zpow := inferInstance
    ofNat := Operations.ofNat ℝ
    ofNat_succ := by rw [ofNat_eq]; exact raw.ofNat_succ
    ofNat_eq_natCast := by rw [ofNat_eq]; exact raw.ofNat_eq_natCast
    intCast_ofNat := by rw [ofNat_eq]; exact raw.intCast_ofNat
    sub_eq_add_neg := fun _ _ => rfl
    div_eq_mul_inv := fun _ _ => rfl }

instance : Std.IsLinearOrder ℝ := construction.linear
instance : Std.LawfulOrderLT ℝ := construction.lawful

instance : Grind.OrderedRing ℝ where
  add_le_left_iff := construction.ordered.add_le_left_iff
  zero_lt_one := construction.ordered.zero_lt_one
  mul_lt_mul_of_pos_left := construction.ordered.mul_lt_mul_of_pos_left
  mul_lt_mul_of_pos_right := construction.ordered.mul_lt_mul_of_pos_right

instance : Max ℝ := ⟨Sdpcert.greater⟩
instance : Min ℝ := ⟨fun a b => -Sdpcert.greater (-a) (-b)⟩

@[irreducible] def sqrt : ℝ → ℝ := construction.sqrt
prefix:max "√" => Real.sqrt

theorem sqrt_nonneg (x : ℝ) : 0 ≤ √x := by
  unfold sqrt; exact construction.isSqrt.nonneg x

theorem mul_self_sqrt {x : ℝ} (h : 0 ≤ x) : √x * √x = x := by
  unfold sqrt; exact construction.isSqrt.mul_self x h

theorem sqrt_eq_zero_of_nonpos {x : ℝ} (h : x ≤ 0) : √x = 0 := by
  unfold sqrt; exact construction.isSqrt.of_nonpos x h

end Real

theorem exists_nat_ge (x : ℝ) : ∃ n : Nat, x ≤ n := construction.archimedean x

theorem max_eq_left {a b : ℝ} (h : b ≤ a) : max a b = a := Sdpcert.isMax_greater.left a b h
theorem max_eq_right {a b : ℝ} (h : a ≤ b) : max a b = b := Sdpcert.isMax_greater.right a b h
theorem min_eq_left {a b : ℝ} (h : a ≤ b) : min a b = a := Sdpcert.isMin_greater.left a b h
theorem min_eq_right {a b : ℝ} (h : b ≤ a) : min a b = b := Sdpcert.isMin_greater.right a b h

def abs {α : Type} [Max α] [Neg α] (a : α) : α := max a (-a)
macro:max atomic("|" noWs) a:term noWs "|" : term => `(abs $a)

theorem abs_of_nonneg {a : ℝ} (h : 0 ≤ a) : |a| = a := max_eq_left (by grind)
theorem abs_of_nonpos {a : ℝ} (h : a ≤ 0) : |a| = -a := max_eq_right (by grind)
