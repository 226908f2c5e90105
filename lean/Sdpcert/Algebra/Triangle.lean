module
public import Sdpcert.Algebra.Packing

/-!
# The square of a linear form, as a lower triangular matrix

Entries below the diagonal count twice. Such a matrix has half the entries of the symmetric one.
-/

@[expose] public section

namespace Sdpcert
open Lean.Grind
attribute [local instance] Semiring.natCast Ring.intCast

/-- The packed rows for the coefficients `l`. They come after some that pack to `P`, and the first has
the place value `B`. -/
noncomputable def packTriangle (base : Int) (l : List Int) : Int → Int → List Int :=
  List.rec (fun _ _ => [])
    (fun c _ rest P B =>
      times c (plus P (plus P (times c B))) :: rest (plus P (times c B)) (times base B))
    l

variable {α : Type u} [CommRing α] {base : Int} {ys zs : List α}

/-- The `zs` are among the `ys`, with the place values `B`, `base * B` and so on. -/
def AreAt (base : Int) (ys : List α) : List α → Int → Prop
  | [], _ => True
  | z :: zs, B => PacksRow base 1 ys B z ∧ AreAt base ys zs (base * B)

theorem AreAt.shift {B : Int} (y : α) (h : AreAt base ys zs B) :
    AreAt base (y :: ys) zs (base * B) := by
  induction zs generalizing B with
  | nil => trivial
  | cons z zs ih => exact ⟨⟨0, B, z, by simp, by simp, h.1, by grind⟩, ih h.2⟩

theorem AreAt.self (ys : List α) : AreAt base ys ys 1 := by
  induction ys with
  | nil => trivial
  | cons y ys ih => exact ⟨⟨1, 0, 0, by simp, by simp, .zero ys, by grind⟩, ih.shift y⟩

theorem Packs.triangle {P B : Int} {N M : Nat} {u : α} (l : List Int) (places : AreAt base ys zs B)
    (earlier : PacksRow base N ys P u) (bound : N + rowNorm l ≤ M) :
    Packs base (M * (M + M)) ys zs (packTriangle base l P B)
      ((u + linear l zs) * (u + linear l zs) - u * u) := by
  have none {zs : List α} {Ps a} (h : Packs base (M * (M + M)) ys zs Ps 0) (zero : a = 0) :
    Packs base (M * (M + M)) ys zs Ps a := zero ▸ h
  induction l generalizing zs P B N u with
  | nil => exact none .zero (by simp only [linear]; grind)
  | cons c l ih =>
    cases zs with
    | nil => exact none rfl (by simp only [linear]; grind)
    | cons z zs =>
      have norm : rowNorm (c :: l) = c.natAbs + rowNorm l := congrArg (· + _) (magnitude_eq c)
      have next := earlier.add (places.1.scale c)
      show Packs base _ _ _ (times c (plus P (plus P (times c B))) ::
        packTriangle base l (plus P (times c B)) (times base B)) _
      simp only [times_eq, plus_eq]
      exact ⟨_, _, ((earlier.add next).scale c).mono (Nat.mul_le_mul (by omega) (by omega)),
        ih places.2 next (by omega), by simp only [linear]; grind⟩

end Sdpcert
