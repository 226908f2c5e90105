module
public import Sdpcert.Algebra.Scaled

/-! # Conditions on the sign of a polynomial -/

@[expose] public section
set_option linter.unusedSectionVars false

namespace Sdpcert
open Lean.Grind Std Polynomial
attribute [local instance] Semiring.natCast Ring.intCast

inductive Condition | positive | nonnegative | zero | nonzero

structure Fact where
  condition : Condition
  polynomial : Polynomial

/-- `0 = 0`. A rule that does not apply concludes this, which is true and of no use. -/
def Fact.trivial : Fact := ⟨.zero, .nil⟩

noncomputable def Fact.negated : Fact → Fact
  | ⟨.positive, p⟩ => ⟨.nonnegative, p.neg⟩
  | ⟨.nonnegative, p⟩ => ⟨.positive, p.neg⟩
  | ⟨.zero, p⟩ => ⟨.nonzero, p⟩
  | ⟨.nonzero, p⟩ => ⟨.zero, p⟩

/-- The fact that a polynomial with rational coefficients meets the condition. -/
noncomputable def Condition.of (condition : Condition) (s : Scaled) : Fact :=
  bif Nat.beq s.denominator 0 then .trivial else ⟨condition, s.numerator⟩

/-- Whether `p` is a positive multiple of `q`. -/
noncomputable def Polynomial.isAlong (p q : Polynomial) : Bool :=
  ((p.repeated (magnitude q.leading)).add (q.scale (Int.neg (.ofNat (magnitude p.leading))))).isZero

/-- Whether two facts differ only by a factor that does not matter. -/
noncomputable def Fact.implies : Fact → Fact → Bool
  | ⟨.positive, p⟩, ⟨.positive, q⟩ | ⟨.nonnegative, p⟩, ⟨.nonnegative, q⟩ => p.isAlong q
  | ⟨.zero, p⟩, ⟨.zero, q⟩ | ⟨.nonzero, p⟩, ⟨.nonzero, q⟩ => p.isAlong q || p.isAlong q.neg
  | _, _ => false

variable {α : Type u} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]

def Condition.Holds (a : α) : Condition → Prop
  | positive => 0 < a
  | nonnegative => 0 ≤ a
  | zero => a = 0
  | nonzero => a ≠ 0

def Fact.Holds (x : Point α) (fact : Fact) : Prop := fact.condition.Holds (fact.polynomial.eval x)

/-- At least one of the facts holds. -/
def SomeHolds (x : Point α) (facts : List Fact) : Prop := ∃ fact ∈ facts, fact.Holds x

variable {x : Point α} {a : α}

theorem Fact.trivial_holds : Fact.trivial.Holds x := rfl

theorem SomeHolds.first {fact : Fact} {rest : List Fact} (h : fact.Holds x) :
    SomeHolds x (fact :: rest) := ⟨fact, by simp, h⟩

theorem SomeHolds.later {fact : Fact} {rest : List Fact} : SomeHolds x rest →
    SomeHolds x (fact :: rest) := fun ⟨other, mem, h⟩ => ⟨other, by simp [mem], h⟩

theorem SomeHolds.of_cond {test : Bool} {facts : List Fact} (h : test = true → SomeHolds x facts) :
    SomeHolds x (bif test then facts else [.trivial]) := by
  cases test
  · exact .first Fact.trivial_holds
  · exact h rfl

theorem Fact.negated_holds (fact : Fact) : fact.negated.Holds x ↔ ¬ fact.Holds x := by
  obtain ⟨condition, p⟩ := fact
  cases condition <;> simp only [negated, Holds, Condition.Holds, eval_neg] <;> grind

theorem Condition.holds_mul (condition : Condition) {c : α} (pos : 0 < c) :
    condition.Holds (c * a) ↔ condition.Holds a := by
  have lt := Field.IsOrdered.mul_lt_mul_iff_of_pos_left (a := 0) (b := a) pos
  have le := Field.IsOrdered.mul_le_mul_iff_of_pos_left (a := 0) (b := a) pos
  rw [Semiring.mul_zero] at lt le
  have eq : c * a = 0 ↔ a = 0 :=
    ⟨fun h => (Field.of_mul_eq_zero h).resolve_left (Preorder.ne_of_gt pos),
      fun h => h ▸ Semiring.mul_zero c⟩
  cases condition
  case positive => exact lt
  case nonnegative => exact le
  case zero => exact eq
  case nonzero => exact not_congr eq

theorem Scaled.Is.holds {s : Scaled} (h : s.Is x a) {condition : Condition}
    (holds : condition.Holds a) : (condition.of s).Holds x := by
  unfold Condition.of
  cases valid : Nat.beq s.denominator 0
  · have valid := Nat.ne_of_beq_eq_false valid
    show condition.Holds (s.numerator.eval x)
    rwa [h valid, condition.holds_mul (natCast_pos valid)]
  · exact Fact.trivial_holds

theorem Polynomial.isAlong_sound {p q : Polynomial} (h : p.isAlong q = true) (condition : Condition)
    (holds : condition.Holds (p.eval x)) : condition.Holds (q.eval x) := by
  have pos (p : Polynomial) : (0 : α) < (p.leading.natAbs : α) :=
    natCast_pos (Int.natAbs_ne_zero.2 p.leading_ne_zero)
  have same := eval_of_isZero x h
  rw [eval_add, eval_repeated, eval_scale, magnitude_eq, magnitude_eq,
    show ∀ n : Nat, Int.neg (.ofNat n) = -(n : Int) from fun _ => rfl, Ring.intCast_neg,
    Ring.intCast_natCast, Ring.neg_mul, ← Ring.sub_eq_add_neg, AddCommGroup.sub_eq_zero_iff] at same
  rwa [← condition.holds_mul (pos p), ← same, condition.holds_mul (pos q)]

theorem Fact.implies_sound {f g : Fact} (h : f.implies g = true) (holds : f.Holds x) :
    g.Holds x := by
  obtain ⟨c, p⟩ := f
  obtain ⟨d, q⟩ := g
  cases c <;> cases d <;> simp only [implies, Bool.or_eq_true, Bool.false_eq_true] at h
  case positive | nonnegative => exact isAlong_sound h _ holds
  all_goals
    rcases h with h | h
    · exact isAlong_sound h _ holds
    · have opposite := isAlong_sound h _ holds
      simp only [Holds, Condition.Holds, eval_neg] at opposite ⊢
      grind

end Sdpcert
