module
public import Sdpcert.Algebra.Triangle

/-!
# Positive semidefinite matrices

`G` is one if `s G = ∑ l lᵀ + δ I + E`, where `s > 0` and `δ ≥ ∑ |Eᵢⱼ|`. All these matrices
are lower triangular, and stand for their quadratic forms.
-/

@[expose] public section
set_option linter.unusedSectionVars false

namespace Sdpcert
open Lean.Grind Std
attribute [local instance] Semiring.natCast Ring.intCast

/-- A rough Cholesky factorisation of a matrix. -/
structure Cholesky where
  /-- `s - 1`. -/
  scale : Nat
  /-- The vectors `l`. -/
  columns : List (List Int)
  /-- `δ`. -/
  margin : Nat
  /-- The rows of `E`. -/
  error : List (List Int)

/-- The packed rows of `∑ l lᵀ`. -/
noncomputable def packSquares (base : Int) (columns : List (List Int)) : List Int :=
  List.rec [] (fun l _ rest => addRows (packTriangle base l 0 1) rest) columns

/-- A bound on the entries of `∑ l lᵀ`. -/
noncomputable def squaresNorm (columns : List (List Int)) : Nat :=
  List.rec 0 (fun l _ rest => Nat.add (Nat.mul (rowNorm l) (Nat.add (rowNorm l) (rowNorm l))) rest) columns

/-- Whether it shows that the matrix with these `n` rows is positive semidefinite. -/
noncomputable def Cholesky.check (w : Cholesky) (n : Nat) (rows : List (List Int)) : Bool :=
  let base : Int := .ofNat <| Nat.succ <|
    Nat.add (Nat.mul (Nat.succ w.scale) (matrixNorm rows))
      (Nat.add (matrixNorm w.error) (Nat.add w.margin (squaresNorm w.columns)))
  let right := addRows (packRows base w.error)
    (addRows (packDiagonal base n (.ofNat w.margin)) (packSquares base w.columns))
  Nat.ble (matrixNorm w.error) w.margin &&
    every (addRows (scaleRow (.negSucc w.scale) (packRows base rows)) right) isNought

variable {α : Type u} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]

theorem mul_self_nonneg (a : α) : 0 ≤ a * a := Semiring.pow_two a ▸ OrderedRing.sq_nonneg

theorem natCast_pos {n : Nat} (h : n ≠ 0) : (0 : α) < (n : α) :=
  OrderedRing.pos_natCast_of_pos n (by omega)

theorem sumOfSquares_bound (ys : List α) :
    0 ≤ sumOfSquares ys ∧ ∀ y ∈ ys, y * y ≤ sumOfSquares ys := by
  induction ys with
  | nil => simp [sumOfSquares]
  | cons y ys ih => have := mul_self_nonneg y; simp only [sumOfSquares]; grind

variable {y z S : α} {ys zs : List α}

theorem entry_bound (c : Int) (hy : y * y ≤ S) (hz : z * z ≤ S) :
    0 ≤ (c.natAbs : α) * S + z * ((c : α) * y) := by
  have above := mul_self_nonneg (y + z)
  have below := mul_self_nonneg (y - z)
  have size : (0 : α) ≤ (c.natAbs : α) := OrderedRing.natCast_nonneg
  have above := OrderedRing.mul_nonneg size (show 0 ≤ S + y * z by grind)
  have below := OrderedRing.mul_nonneg size (show 0 ≤ S - y * z by grind)
  rcases Int.natAbs_eq c with sign | sign
  all_goals
    replace sign := congrArg (Int.cast (R := α)) sign
    simp only [Ring.intCast_neg, Ring.intCast_natCast] at sign
    rw [sign]
    clear sign
    generalize (c.natAbs : α) = k at *
    grind

theorem row_bound (row : List Int) (hy : ∀ y ∈ ys, y * y ≤ S) (hz : z * z ≤ S) :
    0 ≤ (rowNorm row : α) * S + z * linear row ys := by
  have empty (n : Nat) : 0 ≤ (n : α) * S + z * 0 := by
    rw [Semiring.mul_zero, Semiring.add_zero]
    exact OrderedRing.mul_nonneg OrderedRing.natCast_nonneg (Std.le_trans (mul_self_nonneg z) hz)
  induction row generalizing ys with
  | nil => simp only [linear]; exact empty _
  | cons c row ih =>
    cases ys with
    | nil => simp only [linear]; exact empty _
    | cons y ys =>
      have rest := ih (ys := ys) fun y mem => hy y (by simp [mem])
      have first := entry_bound c (hy y (by simp)) hz
      show 0 ≤ ((magnitude c + rowNorm row : Nat) : α) * S + _
      rw [magnitude_eq, Semiring.natCast_add, linear]
      clear empty ih hy
      generalize (c.natAbs : α) = k, (rowNorm row : α) = n, (c : α) = c at *
      grind

theorem matrix_bound (rows : List (List Int)) (nonneg : 0 ≤ S) (hy : ∀ y ∈ ys, y * y ≤ S)
    (hz : ∀ z ∈ zs, z * z ≤ S) : 0 ≤ (matrixNorm rows : α) * S + bilinear ys rows zs := by
  have empty (n : Nat) : 0 ≤ (n : α) * S + 0 := by
    rw [Semiring.add_zero]
    exact OrderedRing.mul_nonneg OrderedRing.natCast_nonneg nonneg
  induction rows generalizing zs with
  | nil => simp only [bilinear]; exact empty _
  | cons row rows ih =>
    cases zs with
    | nil => simp only [bilinear]; exact empty _
    | cons z zs =>
      have rest := ih (zs := zs) fun z mem => hz z (by simp [mem])
      have first := row_bound row hy (hz z (by simp))
      show 0 ≤ ((rowNorm row + matrixNorm rows : Nat) : α) * S + _
      rw [Semiring.natCast_add, bilinear]
      clear empty ih hy hz
      generalize (matrixNorm rows : α) = k, (rowNorm row : α) = n at *
      grind

theorem Packs.squares (base : Int) (ys : List α) (columns : List (List Int)) :
    ∃ a : α, 0 ≤ a ∧ Packs base (squaresNorm columns) ys ys (packSquares base columns) a := by
  induction columns with
  | nil => exact ⟨0, Std.le_refl _, .zero⟩
  | cons l columns ih =>
    obtain ⟨a, nonneg, rest⟩ := ih
    have := mul_self_nonneg (linear l ys)
    have square := Packs.triangle (base := base) (N := 0) l (.self ys) (.zero ys)
      (Nat.le_of_eq (Nat.zero_add _))
    exact ⟨_, by grind, square.add rest⟩

theorem Cholesky.sound {w : Cholesky} {rows : List (List Int)}
    (h : w.check ys.length rows = true) : 0 ≤ bilinear ys rows ys := by
  unfold check at h
  extract_lets base right at h
  obtain ⟨small, equal⟩ := Bool.and_eq_true_iff.1 h
  obtain ⟨nonneg, bound⟩ := sumOfSquares_bound ys
  obtain ⟨a, _, squares⟩ := Packs.squares base ys w.columns
  have equal := (((Packs.matrix rows).scale (.negSucc w.scale)).add
    ((Packs.matrix w.error).add ((Packs.diagonal (.ofNat w.margin) ys).add squares))).eq_zero
    (Int.ofNat_lt.2 (Nat.lt_succ_self _)) fun P mem => (isNought_iff P).1 (every_iff.1 equal P mem)
  have small := OrderedRing.mul_le_mul_of_nonneg_right
    (OrderedRing.natCast_le_natCast_of_le (R := α) _ _ (Nat.le_of_ble_eq_true small)) nonneg
  have error := matrix_bound w.error nonneg bound bound
  rw [show Int.negSucc w.scale = -((w.scale + 1 : Nat) : Int) from rfl, Int.ofNat_eq_natCast,
    Ring.intCast_neg, Ring.intCast_natCast, Ring.intCast_natCast] at equal
  apply (Field.IsOrdered.mul_le_mul_iff_of_pos_left (natCast_pos (Nat.add_one_ne_zero w.scale))).1
  clear h squares bound
  generalize ((w.scale + 1 : Nat) : α) = s, (matrixNorm w.error : α) = e, (w.margin : α) = δ at *
  grind

end Sdpcert
