module
public import Sdpcert.Algebra.Point

/-!
# Sparse polynomials with integer coefficients

Terms rise by their monomials, and may have the coefficient 0. No theorem needs that order: without
it, a polynomial that is zero may just not be seen to be.
-/

@[expose] public section

namespace Sdpcert
open Lean.Grind
attribute [local instance] Semiring.natCast Ring.intCast

/-- A list of terms. -/
inductive Polynomial
  | nil
  | cons (monomial : Nat) (coefficient : Int) (rest : Polynomial)

variable {α : Type u} [CommRing α]

/-- `∑ cᵢ yᵢ`, as far as both lists go. -/
def linear : List Int → List α → α
  | c :: cs, y :: ys => (c : α) * y + linear cs ys
  | _, _ => 0

/-- `zᵀ G y`, for the rows of `G`. -/
def bilinear (ys : List α) : List (List Int) → List α → α
  | row :: rows, z :: zs => z * linear row ys + bilinear ys rows zs
  | _, _ => 0

namespace Polynomial

/-- The value at a point. -/
def eval (x : Point α) : Polynomial → α
  | nil => 0
  | cons k c rest => (c : α) * x.value k + eval x rest

def constant (c : Int) : Polynomial := cons (nat_lit 1) c nil

def monomial (k : Nat) : Polynomial := cons k (.ofNat (nat_lit 1)) nil

noncomputable def add (p : Polynomial) : Polynomial → Polynomial :=
  Polynomial.rec (fun q => q)
    (fun k c r addR q =>
      Polynomial.rec (cons k c r)
        (fun l d s addS =>
          Bool.rec (Bool.rec (cons l d addS) (cons k c (addR (cons l d s))) (Nat.ble k l))
            (cons k (plus c d) (addR s)) (Nat.beq k l))
        q)
    p

noncomputable def scale (c : Int) (p : Polynomial) : Polynomial :=
  Polynomial.rec nil (fun l d _ rest => cons l (times c d) rest) p

noncomputable def neg (p : Polynomial) : Polynomial := p.scale (.negSucc (nat_lit 0))

/-- `n * p`, which takes no pass over the terms for `n = 1`. -/
noncomputable def repeated (n : Nat) (p : Polynomial) : Polynomial :=
  Bool.rec (p.scale (.ofNat n)) p (Nat.beq n (nat_lit 1))

noncomputable def mulTerm (k : Nat) (c : Int) (p : Polynomial) : Polynomial :=
  Polynomial.rec nil (fun l d _ rest => cons (Nat.mul k l) (times c d) rest) p

/-- The product, by one merge for each term of `p`. -/
noncomputable def mulByTerms (p q : Polynomial) : Polynomial :=
  Polynomial.rec nil (fun k c _ rest => add (mulTerm k c q) rest) p

/-- Whether it has no more terms than another. -/
noncomputable def isShorter (p : Polynomial) : Polynomial → Bool :=
  Polynomial.rec (fun _ => true)
    (fun _ _ _ rest q => Polynomial.rec false (fun _ _ s _ => rest s) q) p

noncomputable def mul (p q : Polynomial) : Polynomial :=
  Bool.rec (q.mulByTerms p) (p.mulByTerms q) (p.isShorter q)

noncomputable def pow (p : Polynomial) (k : Nat) : Polynomial :=
  Nat.rec (monomial (nat_lit 1)) (fun _ rest => p.mul rest) k

/-- Whether each monomial and its coefficient pass a test. -/
noncomputable def all (p : Polynomial) (test : Nat → Int → Bool) : Bool :=
  Polynomial.rec true (fun k c _ rest => Bool.rec false rest (test k c)) p

noncomputable def isZero (p : Polynomial) : Bool := p.all fun _ => isNought

/-- Whether the variable `v` does not occur. -/
noncomputable def avoids (p : Polynomial) (v : Nat) : Bool :=
  p.all fun k _ => Nat.ble (nat_lit 1) (Nat.mod k v)

/-- The first coefficient that is not 0, or else 1. -/
noncomputable def leading (p : Polynomial) : Int :=
  Polynomial.rec 1 (fun _ c _ rest => Bool.rec c rest (isNought c)) p

/-- Adds neighbours, after any that waits for its own. -/
noncomputable def addPairs (ps : List Polynomial) : Option Polynomial → List Polynomial :=
  List.rec (fun waiting => Option.rec [] (fun p => [p]) waiting)
    (fun p _ rest waiting => Option.rec (rest (some p)) (fun q => q.add p :: rest none) waiting) ps

/-- The sum. Neighbours are added first, so that a term is merged only a few times. -/
noncomputable def sum (ps : List Polynomial) : Polynomial :=
  List.rec nil (fun p _ rest => p.add rest)
    (Nat.rec ps (fun _ halved => addPairs halved none) 6 : List Polynomial)

/-- `∑ cᵢ vᵢ`. -/
noncomputable def combination (cs : List Int) : List Polynomial → Polynomial :=
  List.rec (fun _ => nil)
    (fun c _ rest vs => List.rec nil (fun v vs _ => (v.scale c).add (rest vs)) vs) cs

/-- The terms of `wᵀ G v`, one for each row of `G`. -/
noncomputable def byRows (vs : List Polynomial) (rows : List (List Int)) :
    List Polynomial → List Polynomial :=
  List.rec (fun _ => [])
    (fun row _ rest ws => List.rec [] (fun w ws _ => w.mul (combination row vs) :: rest ws) ws) rows

/-- `vᵀ G v`. -/
noncomputable def quadratic (vs : List Polynomial) (rows : List (List Int)) : Polynomial :=
  sum (byRows vs rows vs)

variable (x : Point α) (p q : Polynomial)

theorem eval_constant (c : Int) : (constant c).eval x = (c : α) := by
  show (c : α) * x.value 1 + 0 = c
  rw [x.value_one, Semiring.mul_one, Semiring.add_zero]

theorem eval_monomial (k : Nat) : (monomial k).eval x = x.value k := by
  show ((1 : Int) : α) * x.value k + 0 = _
  rw [Ring.intCast_one, Semiring.one_mul, Semiring.add_zero]

theorem eval_add : (p.add q).eval x = p.eval x + q.eval x := by
  induction p generalizing q with
  | nil => show q.eval x = 0 + _; grind
  | cons k c r addR =>
    induction q with
    | nil => show (cons k c r).eval x = _ + 0; grind
    | cons l d s addS =>
      show eval x (Bool.rec
        (Bool.rec (cons l d ((cons k c r).add s)) (cons k c (r.add (cons l d s))) (Nat.ble k l))
        (cons k (plus c d) (r.add s)) (Nat.beq k l)) = _
      cases same : Nat.beq k l
      · cases Nat.ble k l <;> simp only [eval, addR, addS] <;> clear addR addS <;> grind
      · cases Nat.eq_of_beq_eq_true same
        simp only [eval, addR, plus_eq, Ring.intCast_add]
        clear addR addS
        grind

theorem eval_scale (c : Int) : (p.scale c).eval x = (c : α) * p.eval x := by
  induction p with
  | nil => exact (Semiring.mul_zero _).symm
  | cons l d r ih =>
    show eval x (cons l (times c d) (r.scale c)) = _
    simp only [eval, ih, times_eq, Ring.intCast_mul, Semiring.left_distrib, Semiring.mul_assoc]

theorem eval_neg : p.neg.eval x = -p.eval x := by
  rw [neg, eval_scale, show Int.negSucc 0 = -1 from rfl, Ring.intCast_neg_one]
  grind

theorem eval_repeated (n : Nat) : (p.repeated n).eval x = (n : α) * p.eval x := by
  unfold repeated
  cases one : Nat.beq n 1
  · exact (eval_scale ..).trans (congrArg (· * _) (Ring.intCast_natCast n))
  · rw [Nat.eq_of_beq_eq_true one, Semiring.natCast_one, Semiring.one_mul]

theorem eval_mulTerm (k : Nat) (c : Int) :
    (p.mulTerm k c).eval x = (c : α) * x.value k * p.eval x := by
  induction p with
  | nil => exact (Semiring.mul_zero _).symm
  | cons l d r ih =>
    show eval x (cons (k * l) (times c d) (r.mulTerm k c)) = _
    simp only [eval, ih, times_eq, Ring.intCast_mul, x.value_mul]
    grind

theorem eval_mulByTerms : (p.mulByTerms q).eval x = p.eval x * q.eval x := by
  induction p with
  | nil => exact (Semiring.zero_mul _).symm
  | cons k c r ih =>
    show eval x ((q.mulTerm k c).add (r.mulByTerms q)) = _
    rw [eval_add, eval_mulTerm, ih, eval, Semiring.right_distrib]

theorem eval_mul : (p.mul q).eval x = p.eval x * q.eval x := by
  unfold mul
  cases p.isShorter q
  · exact (eval_mulByTerms x q p).trans (CommSemiring.mul_comm ..)
  · exact eval_mulByTerms x p q

theorem eval_pow (k : Nat) : (p.pow k).eval x = p.eval x ^ k := by
  induction k with
  | zero => exact (eval_monomial x 1).trans (x.value_one.trans (Semiring.pow_zero _).symm)
  | succ k ih =>
    show eval x (p.mul (p.pow k)) = _
    rw [eval_mul, ih, Semiring.pow_succ, CommSemiring.mul_comm]

variable {p}

theorem all_cons {k c test} :
    (cons k c p).all test = true ↔ test k c = true ∧ p.all test = true := by
  rw [show (cons k c p).all test = _ from rec_and (test k c) (p.all test), Bool.and_eq_true]

theorem eval_of_isZero (h : p.isZero = true) : p.eval x = 0 := by
  induction p with
  | nil => rfl
  | cons k c r ih =>
    obtain ⟨zero, rest⟩ := all_cons.1 h
    rw [eval, ih rest, (isNought_iff c).1 zero, Ring.intCast_zero, Semiring.zero_mul,
      Semiring.add_zero]

theorem eval_set {v : Nat} (prime : IsPrime v) (a : α) (h : p.avoids v = true) :
    p.eval (x.set prime a) = p.eval x := by
  induction p with
  | nil => rfl
  | cons k c r ih =>
    obtain ⟨free, rest⟩ := all_cons.1 h
    have free : 1 ≤ k % v := Nat.le_of_ble_eq_true free
    rw [eval, eval, ih rest, x.set_of_not_dvd prime a (by rw [Nat.dvd_iff_mod_eq_zero]; omega)]

theorem leading_ne_zero (p : Polynomial) : p.leading ≠ 0 := by
  induction p with
  | nil => exact Int.one_ne_zero
  | cons k c r ih =>
    show Bool.rec c r.leading (isNought c) ≠ (0 : Int)
    cases h : isNought c
    · exact fun zero : c = 0 => by rw [(isNought_iff c).2 zero] at h; cases h
    · exact ih

/-- The sum of the values. -/
def evalSum : List Polynomial → α
  | [] => 0
  | p :: ps => p.eval x + evalSum ps

theorem evalSum_addPairs : ∀ ps : List Polynomial, evalSum x (addPairs ps none) = evalSum x ps
  | [] | [_] => rfl
  | p :: q :: ps => by
    show evalSum x (p.add q :: addPairs ps none) = _
    simp only [evalSum, eval_add, evalSum_addPairs ps, Semiring.add_assoc]

theorem eval_sum (ps : List Polynomial) : (sum ps).eval x = evalSum x ps := by
  have plain (ps : List Polynomial) :
      eval x (List.rec nil (fun p _ rest => p.add rest) ps) = evalSum x ps := by
    induction ps with
    | nil => rfl
    | cons p ps ih => exact (eval_add ..).trans (congrArg _ ih)
  rw [sum, plain]
  generalize 6 = rounds
  induction rounds with
  | zero => rfl
  | succ _ ih => exact (evalSum_addPairs ..).trans ih

theorem eval_combination (cs : List Int) (vs : List Polynomial) :
    (combination cs vs).eval x = linear cs (vs.map (eval x)) := by
  induction cs generalizing vs with
  | nil => rfl
  | cons c cs ih =>
    cases vs with
    | nil => rfl
    | cons v vs =>
      show eval x ((v.scale c).add (combination cs vs)) = _
      rw [eval_add, eval_scale, ih, List.map_cons, linear]

theorem eval_quadratic (vs : List Polynomial) (rows : List (List Int)) :
    (quadratic vs rows).eval x = bilinear (vs.map (eval x)) rows (vs.map (eval x)) := by
  suffices ∀ ws, evalSum x (byRows vs rows ws) = bilinear (vs.map (eval x)) rows (ws.map (eval x))
    from (eval_sum ..).trans (this vs)
  induction rows with
  | nil => exact fun _ => rfl
  | cons row rows ih =>
    rintro (_ | ⟨w, ws⟩)
    · rfl
    · show evalSum x (w.mul (combination row vs) :: byRows vs rows ws) = _
      rw [evalSum, eval_mul, eval_combination, ih, List.map_cons, bilinear]

end Polynomial
end Sdpcert
