module
public import Sdpcert.Statement
public import Sdpcert.Checker.Fact

/-!
# Variables, and terms as polynomials in them

A certificate lists a variable for each atom, and for each inverse, root and maximum. A term finds
them by the polynomials of their arguments, so it does not matter how those are spelled.
-/

@[expose] public section
set_option linter.unusedSectionVars false

namespace Sdpcert
open Lean.Grind Std Polynomial Scaled
attribute [local instance] Semiring.natCast Ring.intCast

inductive Operation | atom (index : Nat) | integer (index : Nat) | inv | root | max

def Operation.equals : Operation → Operation → Bool
  | atom i, atom j | integer i, integer j => Nat.beq i j
  | inv, inv | root, root | max, max => true
  | _, _ => false

/-- A variable that stands for an operation. Arguments that it does not take are zero. -/
structure Variable where
  prime : Nat
  operation : Operation
  left : Scaled
  right : Scaled

def Variable.itself (v : Variable) : Scaled := whole (monomial v.prime)

noncomputable def Variable.argumentsAvoid (v : Variable) (p : Nat) : Bool :=
  v.left.numerator.avoids p && v.right.numerator.avoids p

/-- Whether the variables differ, and each rests only on those after it. -/
noncomputable def areWellFounded (variables : List Variable) : Bool :=
  List.rec true
    (fun v earlier rest =>
      isPrime v.prime && v.argumentsAvoid v.prime &&
        every earlier (fun w => Nat.ble 1 (Nat.mod w.prime v.prime) && w.argumentsAvoid v.prime) &&
        rest)
    variables

noncomputable def lookUp (variables : List Variable) (operation : Operation) (s t : Scaled) :
    Scaled :=
  List.rec .failure
    (fun v _ rest =>
      Bool.rec rest v.itself
        (v.operation.equals operation && v.left.equals s && v.right.equals t))
    variables

noncomputable def inverse (variables : List Variable) (s : Scaled) : Scaled :=
  s.invOr (lookUp variables .inv s .zero)

noncomputable def Term.expand (variables : List Variable) (term : Term) : Scaled :=
  Term.rec
    (number := fun n => whole (constant (.ofNat n)))
    (atom := fun i => lookUp variables (.atom i) .zero .zero)
    (integer := fun i => lookUp variables (.integer i) .zero .zero)
    (neg := fun _ s => s.neg)
    (inv := fun _ s => inverse variables s)
    (sqrt := fun _ s => lookUp variables .root s .zero)
    (abs := fun _ s => lookUp variables .root (s.mul s) .zero)
    (pow := fun _ k s => s.pow k)
    (zpow := fun _ k s => Int.rec s.pow (fun n => (inverse variables s).pow (n + 1)) k)
    (add := fun _ _ => Scaled.add)
    (sub := fun _ _ => Scaled.sub)
    (mul := fun _ _ => Scaled.mul)
    (div := fun _ _ s t => s.mul (inverse variables t))
    (min := fun _ _ s t => (lookUp variables .max s.neg t.neg).neg)
    (max := fun _ _ s t => lookUp variables .max s t)
    term

variable {α : Type u} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]

noncomputable def Operation.apply (model : Model α) (a b : α) : Operation → α
  | atom i => nth 0 model.atoms i
  | integer i => ((nth 0 model.integers i : Int) : α)
  | inv => a⁻¹
  | root => Sdpcert.root a
  | max => greater a b

/-- At the point, the variable is what it stands for. -/
def Variable.Holds (model : Model α) (x : Point α) (v : Variable) : Prop :=
  x.value v.prime = v.operation.apply model (v.left.eval x) (v.right.eval x)

variable {model : Model α} {x : Point α} {variables : List Variable} {s t : Scaled} {a b : α}

theorem Operation.eq_of_equals {f g : Operation} (h : f.equals g = true) : f = g := by
  cases f <;> cases g <;> simp_all [equals]

theorem exists_point (model : Model α) (h : areWellFounded variables = true) :
    ∃ x : Point α, ∀ v ∈ variables, IsPrime v.prime ∧ v.Holds model x := by
  induction variables with
  | nil => exact ⟨.ones, by simp⟩
  | cons v earlier ih =>
    change (_ && _ && _ && areWellFounded earlier) = true at h
    simp only [Bool.and_eq_true, every_iff, Nat.ble_eq] at h
    obtain ⟨⟨⟨prime, own⟩, others⟩, rest⟩ := h
    obtain ⟨x, holds⟩ := ih rest
    have prime := isPrime_sound prime
    have unmoved (a : α) {w : Variable} (free : w.argumentsAvoid v.prime = true) :
        w.Holds model (x.set prime a) ↔
          (x.set prime a).value w.prime
            = w.operation.apply model (w.left.eval x) (w.right.eval x) := by
      obtain ⟨left, right⟩ := Bool.and_eq_true_iff.1 free
      simp only [Variable.Holds, Scaled.eval, eval_set x prime a left, eval_set x prime a right]
    refine ⟨_, List.forall_mem_cons.2 ⟨⟨prime, (unmoved _ own).2 (x.set_self prime _)⟩, ?_⟩⟩
    intro w mem
    have differ : 1 ≤ w.prime % v.prime := (others w mem).1
    rw [unmoved _ (others w mem).2,
      x.set_of_not_dvd prime _ (by rw [Nat.dvd_iff_mod_eq_zero]; omega)]
    exact holds w mem

theorem Variable.Holds.is {v : Variable} (h : v.Holds model x) :
    v.itself.Is x (v.operation.apply model (v.left.eval x) (v.right.eval x)) :=
  (is_monomial _).cast h

theorem lookUp_is (all : ∀ v ∈ variables, v.Holds model x) (operation : Operation)
    (hs : s.Is x a) (ht : t.Is x b) :
    (lookUp variables operation s t).Is x (operation.apply model a b) := by
  induction variables with
  | nil => exact is_failure
  | cons v rest ih =>
    obtain ⟨holds, all⟩ := List.forall_mem_cons.1 all
    show Scaled.Is (Bool.rec (lookUp rest operation s t) v.itself (_ && _ && _)) x _
    cases found : v.operation.equals operation && v.left.equals s && v.right.equals t
    · exact ih all
    · simp only [Bool.and_eq_true] at found
      rw [← Operation.eq_of_equals found.1.1, ← (v.left.is_eval x).eq hs found.1.2,
        ← (v.right.is_eval x).eq ht found.2]
      exact holds.is

theorem inv_pow (a : α) (n : Nat) : a⁻¹ ^ n = (a ^ n)⁻¹ := by
  induction n with
  | zero => rw [Semiring.pow_zero, Semiring.pow_zero, Field.inv_one]
  | succ n ih => rw [Semiring.pow_succ, Semiring.pow_succ, Field.inv_mul, ih]

theorem Term.expand_is (lawful : model.Lawful) (all : ∀ v ∈ variables, v.Holds model x)
    (term : Term) : (term.expand variables).Is x (term.eval model) := by
  have inverted {s : Scaled} {a : α} (h : s.Is x a) : (inverse variables s).Is x a⁻¹ :=
    h.invOr (lookUp_is all .inv h is_zero)
  induction term with
  | number n =>
    exact (is_constant n).cast ((Ring.intCast_natCast n).trans (Semiring.ofNat_eq_natCast n).symm)
  | atom i => exact lookUp_is all (.atom i) is_zero is_zero
  | integer i => exact lookUp_is all (.integer i) is_zero is_zero
  | neg _ h => exact h.neg
  | inv _ h => exact inverted h
  | sqrt _ h => exact (lookUp_is all .root h is_zero).cast (lawful.sqrt _).symm
  | abs _ h => exact (lookUp_is all .root (h.mul h) is_zero).cast (lawful.abs.eq_root _).symm
  | pow _ k h => exact h.pow k
  | zpow a k h =>
    cases k with
    | ofNat n => exact (h.pow n).cast (Field.zpow_natCast ..).symm
    | negSucc n =>
      refine ((inverted h).pow (n + 1)).cast ?_
      show _ = a.eval model ^ (-((n + 1 : Nat) : Int))
      rw [Field.zpow_neg, Field.zpow_natCast, inv_pow]
  | add _ _ h g => exact h.add g
  | sub _ _ h g => exact h.sub g
  | mul _ _ h g => exact h.mul g
  | div _ _ h g => exact (h.mul (inverted g)).cast (Field.div_eq_mul_inv ..).symm
  | min _ _ h g => exact (lookUp_is all .max h.neg g.neg).neg.cast (lawful.min.eq_greater ..).symm
  | max _ _ h g => exact (lookUp_is all .max h g).cast (lawful.max.eq_greater ..).symm

end Sdpcert
