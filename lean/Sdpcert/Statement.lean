module
public import Sdpcert.Algebra.Functions

/-!
# What can be proved

A goal is written as a `Formula`, whose meaning unfolds to that goal. Every operation is Lean's own,
so `x / 0 = 0`.
-/

@[expose] public section

namespace Sdpcert
open Lean.Grind
attribute [local instance] Semiring.natCast Ring.intCast

inductive Term
  | number (n : Nat)
  | atom (index : Nat)
  | integer (index : Nat)
  | neg (a : Term)
  | inv (a : Term)
  | sqrt (a : Term)
  | abs (a : Term)
  | pow (a : Term) (k : Nat)
  | zpow (a : Term) (k : Int)
  | add (a b : Term)
  | sub (a b : Term)
  | mul (a b : Term)
  | div (a b : Term)
  | min (a b : Term)
  | max (a b : Term)

inductive Relation | lt | le | eq | ne | ge | gt

inductive Formula
  | truth
  | falsity
  | compare (relation : Relation) (a b : Term)
  | not (p : Formula)
  | and (p q : Formula)
  | or (p q : Formula)
  | implies (p q : Formula)
  | iff (p q : Formula)

/-- What the leaves and the functions of a term stand for. -/
structure Model (α : Type u) where
  atoms : List α
  integers : List Int
  sqrt : α → α
  abs : α → α
  min : α → α → α
  max : α → α → α

variable {α : Type u} [Field α] [LE α] [LT α]

/-- The functions are what their names say. -/
structure Model.Lawful (model : Model α) : Prop where
  sqrt (a : α) : model.sqrt a = root a
  abs : IsAbs model.abs
  min : IsMin model.min
  max : IsMax model.max

noncomputable def Term.eval (model : Model α) (term : Term) : α :=
  Term.rec
    (number := fun n => OfNat.ofNat n)
    (atom := nth 0 model.atoms)
    (integer := fun i => ((nth 0 model.integers i : Int) : α))
    (neg := fun _ a => -a)
    (inv := fun _ a => a⁻¹)
    (sqrt := fun _ a => model.sqrt a)
    (abs := fun _ a => model.abs a)
    (pow := fun _ k a => a ^ k)
    (zpow := fun _ k a => a ^ k)
    (add := fun _ _ a b => a + b)
    (sub := fun _ _ a b => a - b)
    (mul := fun _ _ a b => a * b)
    (div := fun _ _ a b => a / b)
    (min := fun _ _ a b => model.min a b)
    (max := fun _ _ a b => model.max a b)
    term

def Relation.Holds (a b : α) : Relation → Prop
  | lt => a < b
  | le => a ≤ b
  | eq => a = b
  | ne => a ≠ b
  | ge => a ≥ b
  | gt => a > b

def Formula.Holds (model : Model α) : Formula → Prop
  | truth => True
  | falsity => False
  | compare relation a b => relation.Holds (a.eval model) (b.eval model)
  | not p => ¬ p.Holds model
  | and p q => p.Holds model ∧ q.Holds model
  | or p q => p.Holds model ∨ q.Holds model
  | implies p q => p.Holds model → q.Holds model
  | iff p q => p.Holds model ↔ q.Holds model

end Sdpcert
