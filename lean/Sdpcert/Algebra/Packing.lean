module
public import Sdpcert.Algebra.Polynomial

/-!
# Rows of a matrix as single integers

A row with small entries is determined by the integer that has them as its digits in a large base.
So an equation between `n × n` matrices, with `n` outer products in it, takes `n²` steps and not
`n³`.
-/

@[expose] public section

namespace Sdpcert
open Lean.Grind
attribute [local instance] Semiring.natCast Ring.intCast

/-- The integer with these digits, the lowest first. -/
noncomputable def pack (base : Int) (row : List Int) : Int :=
  List.rec 0 (fun c _ rest => plus c (times base rest)) row

noncomputable def packRows (base : Int) (rows : List (List Int)) : List Int :=
  List.rec [] (fun row _ rest => pack base row :: rest) rows

/-- The packed rows of a multiple of the identity matrix of size `n`. -/
noncomputable def packDiagonal (base : Int) (n : Nat) : Int → List Int :=
  Nat.rec (fun _ => []) (fun _ rest d => d :: rest (times d base)) n

/-- The sum of the absolute values. -/
noncomputable def rowNorm (row : List Int) : Nat :=
  List.rec 0 (fun c _ rest => Nat.add (magnitude c) rest) row

/-- The sum of the absolute values of all entries. -/
noncomputable def matrixNorm (rows : List (List Int)) : Nat :=
  List.rec 0 (fun row _ rest => Nat.add (rowNorm row) rest) rows

noncomputable def addRows (u : List Int) : List Int → List Int :=
  List.rec (fun v => v) (fun a u rest v => List.rec (a :: u) (fun c v _ => plus a c :: rest v) v) u

noncomputable def scaleRow (c : Int) (u : List Int) : List Int :=
  List.rec [] (fun a _ rest => times a c :: rest) u

theorem addRows_split (u v : List Int) :
    (addRows u v).headD 0 = u.headD 0 + v.headD 0 ∧ (addRows u v).tail = addRows u.tail v.tail := by
  rcases u with _ | ⟨a, _ | _⟩ <;> cases v <;> simp [addRows]

theorem scaleRow_split (c : Int) (u : List Int) :
    (scaleRow c u).headD 0 = c * u.headD 0 ∧ (scaleRow c u).tail = scaleRow c u.tail := by
  cases u <;> simp [scaleRow, Int.mul_comm]

theorem packDiagonal_times (base : Int) (n : Nat) (d : Int) :
    packDiagonal base n (times d base) = scaleRow base (packDiagonal base n d) := by
  induction n generalizing d with
  | zero => rfl
  | succ n ih => exact congrArg (times d base :: ·) (ih _)

variable {α : Type u} [CommRing α] {base P Q : Int} {M N : Nat} {ys zs : List α} {a b : α}

def sumOfSquares : List α → α
  | [] => 0
  | y :: ys => y * y + sumOfSquares ys

/-- `P` packs a linear form with coefficients up to `N`, whose value at the list is `a`. -/
def PacksRow (base : Int) (N : Nat) : List α → Int → α → Prop
  | [], _, a => a = 0
  | y :: ys, P, a => ∃ (c Q : Int) (u : α),
    P = c + base * Q ∧ c.natAbs ≤ N ∧ PacksRow base N ys Q u ∧ a = (c : α) * y + u

namespace PacksRow

theorem mono (h : PacksRow base N ys P a) (le : N ≤ M) : PacksRow base M ys P a := by
  induction ys generalizing P a with
  | nil => exact h
  | cons y ys ih =>
    obtain ⟨c, Q, u, digits, small, rest, value⟩ := h
    exact ⟨c, Q, u, digits, by omega, ih rest, value⟩

theorem zero (ys : List α) : PacksRow base N ys 0 0 := by
  induction ys with
  | nil => rfl
  | cons y ys ih => exact ⟨0, 0, 0, by simp, by simp, ih, by rw [Ring.intCast_zero]; grind⟩

theorem add (h : PacksRow base N ys P a) (g : PacksRow base M ys Q b) :
    PacksRow base (N + M) ys (P + Q) (a + b) := by
  induction ys generalizing P a Q b with
  | nil => simp only [PacksRow] at *; grind
  | cons y ys ih =>
    obtain ⟨c, _, _, rfl, _, h, rfl⟩ := h
    obtain ⟨d, _, _, rfl, _, g, rfl⟩ := g
    exact ⟨c + d, _, _, by grind, by omega, ih h g, by rw [Ring.intCast_add]; grind⟩

theorem scale (k : Int) (h : PacksRow base N ys P a) :
    PacksRow base (k.natAbs * N) ys (k * P) ((k : α) * a) := by
  induction ys generalizing P a with
  | nil => simp only [PacksRow] at *; grind
  | cons y ys ih =>
    obtain ⟨c, _, _, rfl, small, h, rfl⟩ := h
    refine ⟨k * c, _, _, by grind, ?_, ih h, by rw [Ring.intCast_mul]; grind⟩
    rw [Int.natAbs_mul]
    exact Nat.mul_le_mul_left _ small

theorem row (row : List Int) (ys : List α) :
    PacksRow base (rowNorm row) ys (pack base row) (linear row ys) := by
  induction row generalizing ys with
  | nil => simp only [linear]; exact zero ys
  | cons c row ih =>
    cases ys with
    | nil => simp [linear, PacksRow]
    | cons y ys =>
      show PacksRow base (magnitude c + rowNorm row) _ (plus c (times base (pack base row))) _
      exact ⟨c, pack base row, _, by simp, by simp, (ih ys).mono (by omega), rfl⟩

/-- Digits below the base are all zero if the integer is. -/
theorem eq_zero (h : PacksRow base N ys 0 a) (large : (N : Int) < base) : a = 0 := by
  induction ys generalizing a with
  | nil => exact h
  | cons y ys ih =>
    obtain ⟨c, Q, u, digits, small, rest, rfl⟩ := h
    obtain rfl : Q = 0 := Classical.byContradiction fun _ => by
      have : base.natAbs * 1 ≤ base.natAbs * Q.natAbs := Nat.mul_le_mul_left _ (by omega)
      rw [← Int.natAbs_mul] at this
      omega
    rw [show c = 0 by omega, ih rest, Ring.intCast_zero]
    grind

end PacksRow

/-- The integers pack the rows of a matrix `G` with entries up to `N`, and `a = zᵀ G y`. -/
def Packs (base : Int) (N : Nat) (ys : List α) : List α → List Int → α → Prop
  | [], _, a => a = 0
  | z :: zs, Ps, a =>
    ∃ u v, PacksRow base N ys (Ps.headD 0) u ∧ Packs base N ys zs Ps.tail v ∧ a = z * u + v

namespace Packs
variable {Ps Qs : List Int}

theorem mono (h : Packs base N ys zs Ps a) (le : N ≤ M) : Packs base M ys zs Ps a := by
  induction zs generalizing Ps a with
  | nil => exact h
  | cons z zs ih =>
    obtain ⟨u, v, first, rest, value⟩ := h
    exact ⟨u, v, first.mono le, ih rest, value⟩

theorem zero : Packs base N ys zs [] 0 := by
  induction zs with
  | nil => rfl
  | cons z zs ih => exact ⟨0, 0, .zero ys, ih, by grind⟩

theorem add (h : Packs base N ys zs Ps a) (g : Packs base M ys zs Qs b) :
    Packs base (N + M) ys zs (addRows Ps Qs) (a + b) := by
  induction zs generalizing Ps a Qs b with
  | nil => simp only [Packs] at *; grind
  | cons z zs ih =>
    obtain ⟨u, v, h₁, h₂, rfl⟩ := h
    obtain ⟨u', v', g₁, g₂, rfl⟩ := g
    obtain ⟨head, tail⟩ := addRows_split Ps Qs
    exact ⟨u + u', v + v', head ▸ h₁.add g₁, tail ▸ ih h₂ g₂, by grind⟩

theorem scale (k : Int) (h : Packs base N ys zs Ps a) :
    Packs base (k.natAbs * N) ys zs (scaleRow k Ps) ((k : α) * a) := by
  induction zs generalizing Ps a with
  | nil => simp only [Packs] at *; grind
  | cons z zs ih =>
    obtain ⟨u, v, first, rest, rfl⟩ := h
    obtain ⟨head, tail⟩ := scaleRow_split k Ps
    exact ⟨_, _, head ▸ first.scale k, tail ▸ ih rest, by grind⟩

theorem matrix (rows : List (List Int)) :
    Packs base (matrixNorm rows) ys zs (packRows base rows) (bilinear ys rows zs) := by
  induction rows generalizing zs with
  | nil => simp only [bilinear]; exact zero
  | cons row rows ih =>
    cases zs with
    | nil => simp [bilinear, Packs]
    | cons z zs =>
      exact ⟨_, _, (PacksRow.row row ys).mono (Nat.le_add_right ..),
        ih.mono (Nat.le_add_left ..), rfl⟩

/-- A column of zeros in front. -/
theorem shift (y : α) (h : Packs base N ys zs Ps a) :
    Packs base N (y :: ys) zs (scaleRow base Ps) a := by
  induction zs generalizing Ps a with
  | nil => exact h
  | cons z zs ih =>
    obtain ⟨u, v, first, rest, rfl⟩ := h
    obtain ⟨head, tail⟩ := scaleRow_split base Ps
    refine ⟨u, v, ?_, tail ▸ ih rest, rfl⟩
    exact ⟨0, _, u, by rw [head]; simp, by simp, first, by rw [Ring.intCast_zero]; grind⟩

theorem diagonal (d : Int) (ys : List α) :
    Packs base d.natAbs ys ys (packDiagonal base ys.length d) ((d : α) * sumOfSquares ys) := by
  induction ys with
  | nil => simp [Packs, sumOfSquares, Semiring.mul_zero]
  | cons y ys ih =>
    show Packs base _ _ _ (d :: packDiagonal base ys.length (times d base)) _
    rw [packDiagonal_times]
    exact ⟨_, _, ⟨d, 0, 0, by simp, Nat.le_refl _, .zero ys, rfl⟩, ih.shift y,
      by simp only [sumOfSquares]; grind⟩

theorem eq_zero (h : Packs base N ys zs Ps a) (large : (N : Int) < base)
    (zeros : ∀ P ∈ Ps, P = 0) : a = 0 := by
  induction zs generalizing Ps a with
  | nil => exact h
  | cons _ zs ih =>
    obtain ⟨u, v, first, rest, rfl⟩ := h
    rw [show Ps.headD 0 = 0 by cases Ps; rfl; exact zeros _ (by simp)] at first
    rw [first.eq_zero large, ih rest fun P mem => zeros P (List.mem_of_mem_tail mem),
      Semiring.mul_zero, Semiring.add_zero]

end Packs
end Sdpcert
