module
public import Sdpcert.Checker.Variables

/-! # What is known of a variable from its operation -/

@[expose] public section
set_option linter.unusedSectionVars false

namespace Sdpcert
open Lean.Grind Std Polynomial Scaled Condition
attribute [local instance] Semiring.natCast Ring.intCast

inductive Law
  | invCancel | invZero
  | rootNonnegative | rootZero | rootSquare
  /-- The radicand is the square of this, so its root exists in every field. -/
  | rootOfSquare (base : Scaled)
  | maxLeft | maxRight | maxAttained

/-- Facts of which one holds. `roots` tells whether every nonnegative number is a square. -/
noncomputable def Law.conclusions (law : Law) (v : Variable) (roots : Bool) : List Fact :=
  let (x, a, b) := (v.itself, v.left, v.right)
  let isRoot := Condition.zero.of ((x.mul x).sub a)
  match v.operation, law with
  | .inv, invCancel => [Condition.zero.of a, Condition.zero.of ((x.mul a).sub (whole (constant 1)))]
  | .inv, invZero => [nonzero.of a, Condition.zero.of x]
  | .root, rootNonnegative => [nonnegative.of x]
  | .root, rootZero => [nonnegative.of a, Condition.zero.of x]
  | .root, rootSquare => bif roots then [positive.of a.neg, isRoot] else [.trivial]
  | .root, rootOfSquare base => bif a.equals (base.mul base) then [isRoot] else [.trivial]
  | .max, maxLeft => [nonnegative.of (x.sub a)]
  | .max, maxRight => [nonnegative.of (x.sub b)]
  | .max, maxAttained => [nonnegative.of (a.sub x), nonnegative.of (b.sub x)]
  | _, _ => [.trivial]

/-- Two variables of one operation have different arguments, or are equal. -/
noncomputable def congruence (v w : Variable) : List Fact :=
  bif v.operation.equals w.operation then
    [nonzero.of (v.left.sub w.left), nonzero.of (v.right.sub w.right),
      Condition.zero.of (v.itself.sub w.itself)]
  else [.trivial]

/-- A monomial without its integer variables. -/
noncomputable def withoutIntegers : List Variable → Nat → Nat
  | [], k => k
  | ⟨p, .integer _, _, _⟩ :: rest, k => withoutIntegers rest (without p k)
  | _ :: rest, k => withoutIntegers rest k

/-- An integer is at most 0 or at least 1. -/
noncomputable def branches (variables : List Variable) (p : Polynomial) : List Fact :=
  bif p.all fun k _ => Nat.beq (withoutIntegers variables k) 1 then
    [⟨.nonnegative, p.neg⟩, ⟨.nonnegative, p.add (constant (-1))⟩]
  else [.trivial]

variable {α : Type u} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]
variable {model : Model α} {x : Point α} {v w : Variable} {variables : List Variable}

theorem Law.conclusions_hold (law : Law) (holds : v.Holds model x) {roots : Bool}
    (field : roots = true → HasRoots α) : SomeHolds x (law.conclusions v roots) := by
  have hx := holds.is
  have ha := v.left.is_eval x
  have hb := v.right.is_eval x
  generalize v.left.eval x = a, v.right.eval x = b at hx ha hb
  have zero {a b : α} (h : a = b) : Condition.zero.Holds (a - b) := AddCommGroup.sub_eq_zero_iff.2 h
  have le {a b : α} (h : b ≤ a) : nonnegative.Holds (a - b) := OrderedAdd.sub_nonneg_iff.2 h
  simp only [conclusions]
  generalize v.operation = operation at hx
  split
  · by_cases h : a = 0
    · exact .first (ha.holds h)
    · exact .later <| .first <| ((hx.mul ha).sub (is_constant 1)).holds <|
        zero ((Field.inv_mul_cancel h).trans Ring.intCast_one.symm)
  · by_cases h : a = 0
    · exact .later (.first (hx.holds (Field.inv_eq_zero_iff.2 h)))
    · exact .first (ha.holds h)
  · exact .first (hx.holds (root_spec a).1)
  · by_cases h : a ≤ 0
    · exact .later (.first (hx.holds (root_of_nonpos h)))
    · exact .first (ha.holds (Std.le_of_lt (Std.not_le.1 h)))
  · refine .of_cond fun roots => ?_
    by_cases h : 0 ≤ a
    · obtain ⟨r, rfl⟩ := field roots a h
      exact .later (.first (((hx.mul hx).sub ha).holds (zero (root_square r))))
    · exact .first (ha.neg.holds (OrderedAdd.neg_pos_iff.2 (Std.not_le.1 h)))
  · next base =>
    refine .of_cond fun square => ?_
    cases ha.eq ((base.is_eval x).mul (base.is_eval x)) square
    exact .first (((hx.mul hx).sub ha).holds (zero (root_square _)))
  · exact .first ((hx.sub ha).holds (le (greater_spec a b).1))
  · exact .first ((hx.sub hb).holds (le (greater_spec a b).2.1))
  · rcases (greater_spec a b).2.2 with h | h
    · exact .first ((ha.sub (hx.cast h)).holds (le (Std.le_refl _)))
    · exact .later (.first ((hb.sub (hx.cast h)).holds (le (Std.le_refl _))))
  · exact .first Fact.trivial_holds

theorem congruence_holds (hv : v.Holds model x) (hw : w.Holds model x) :
    SomeHolds x (congruence v w) := by
  refine .of_cond fun same => ?_
  have differ {s t : Scaled} (h : s.eval x ≠ t.eval x) : (nonzero.of (s.sub t)).Holds x :=
    ((s.is_eval x).sub (t.is_eval x)).holds (mt AddCommGroup.sub_eq_zero_iff.1 h)
  by_cases left : v.left.eval x = w.left.eval x
  case neg => exact .first (differ left)
  by_cases right : v.right.eval x = w.right.eval x
  case neg => exact .later (.first (differ right))
  refine .later (.later (.first ((hv.is.sub hw.is).holds (AddCommGroup.sub_eq_zero_iff.2 ?_))))
  rw [left, right, Operation.eq_of_equals same]

theorem exists_integer (all : ∀ v ∈ variables, IsPrime v.prime ∧ v.Holds model x) {k : Nat}
    (h : withoutIntegers variables k = 1) : ∃ n : Int, x.value k = (n : α) := by
  induction variables generalizing k with
  | nil => exact ⟨1, by rw [show k = 1 from h, x.value_one, Ring.intCast_one]⟩
  | cons v rest ih =>
    obtain ⟨⟨prime, holds⟩, others⟩ := List.forall_mem_cons.1 all
    obtain ⟨p, operation, _, _⟩ := v
    cases operation
    case integer i =>
      obtain ⟨n, value⟩ := ih (k := without p k) others h
      refine ⟨nth 0 model.integers i ^ exponent p k * n, ?_⟩
      rw [x.value_split prime.two_le k, value, holds, Ring.intCast_mul, Ring.intCast_pow]
      rfl
    all_goals exact ih others h

theorem branches_hold (all : ∀ v ∈ variables, IsPrime v.prime ∧ v.Holds model x) (p : Polynomial) :
    SomeHolds x (branches variables p) := by
  refine .of_cond fun h => ?_
  obtain ⟨n, value⟩ : ∃ n : Int, p.eval x = (n : α) := by
    induction p with
    | nil => exact ⟨0, Ring.intCast_zero.symm⟩
    | cons k c p ih =>
      obtain ⟨first, rest⟩ := all_cons.1 h
      obtain ⟨m, first⟩ := exists_integer all (Nat.eq_of_beq_eq_true first)
      obtain ⟨n, rest⟩ := ih rest
      exact ⟨c * m + n, by rw [Polynomial.eval, first, rest, Ring.intCast_add, Ring.intCast_mul]⟩
  by_cases sign : n ≤ 0
  · refine .first (show 0 ≤ p.neg.eval x from ?_)
    rw [eval_neg, value, ← Ring.intCast_neg]
    exact OrderedRing.nonneg_intCast_of_nonneg _ (by omega)
  · refine .later (.first (show 0 ≤ (p.add (constant (-1))).eval x from ?_))
    rw [eval_add, eval_constant, value, ← Ring.intCast_add]
    exact OrderedRing.nonneg_intCast_of_nonneg _ (by omega)

end Sdpcert
