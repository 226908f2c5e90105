module
public import Sdpcert.Checker.Fact
public import Sdpcert.Algebra.SignChange

/-!
# The Positivstellensatz

Facts contradict each other if `m + ∑ sᵢ = 0`, where they make `m` positive and no `sᵢ` negative.
A fact of the wrong kind stands for a harmless constant, so the kinds need no check.
-/

@[expose] public section
set_option linter.unusedSectionVars false

namespace Sdpcert
open Lean.Grind Std Polynomial
attribute [local instance] Semiring.natCast Ring.intCast

inductive Summand
  /-- `weight * (∏ facts) * vᵀ G v`, for the basis `v` and the rows of `G`. -/
  | squares (weight : Nat) (facts : List Nat) (basis : List Polynomial) (rows : List (List Int))
    (cholesky : Cholesky)
  /-- A multiple of an equation. -/
  | multiple (fact : Nat) (factor : Polynomial)

/-- The right side of an identity. -/
inductive Remainder
  | zero
  /-- `q(t) * h`, for a new variable `t` in `[0, 1]`, at whose ends `q` has opposite signs. The
  summands have the facts `t ≥ 0` and `1 - t ≥ 0` before the others. -/
  | irrational (t : Nat) (q : List Int) (h : Polynomial)

structure Identity where
  facts : List Fact
  /-- `m` is `scale + 1` times the product of the `strict` facts. -/
  scale : Nat
  strict : List Nat
  summands : List Summand
  remainder : Remainder

noncomputable def Fact.positive : Fact → Polynomial
  | ⟨.positive, p⟩ => p
  | ⟨.nonzero, p⟩ => p.mul p
  | _ => monomial 1

def Fact.nonnegative : Fact → Polynomial
  | ⟨.nonzero, _⟩ => monomial 1
  | ⟨_, p⟩ => p

def Fact.vanishing : Fact → Polynomial
  | ⟨.zero, p⟩ => p
  | _ => .nil

noncomputable def product (factor : Nat → Polynomial) (c : Nat) (indices : List Nat) : Polynomial :=
  List.rec (constant (.ofNat c)) (fun i _ rest => rest.mul (factor i)) indices

noncomputable def Summand.expand (facts : List Fact) : Summand → Polynomial
  | squares weight indices basis rows _ =>
    -- The weight comes last. So the kernel meets the same products of facts again, and few multiples
    -- of a large power of 2, which all have one hash.
    ((product (fun i => (nth .trivial facts i).nonnegative) 1 indices).mul
      (quadratic basis rows)).repeated weight
  | multiple i factor => factor.mul (nth .trivial facts i).vanishing

noncomputable def Summand.check : Summand → Bool
  | squares _ _ basis rows cholesky => cholesky.check basis.length rows
  | multiple .. => true

noncomputable def univariate (t : Nat) (q : List Int) : Polynomial :=
  List.rec .nil (fun c _ rest => (constant c).add ((monomial t).mul rest)) q

noncomputable def Identity.positive (identity : Identity) : Polynomial :=
  product (fun i => (nth .trivial identity.facts i).positive) (identity.scale + 1) identity.strict

noncomputable def Identity.left (identity : Identity) (more : List Fact) : Polynomial :=
  identity.positive.add (sum (identity.summands.map (Summand.expand (more ++ identity.facts))))

noncomputable def unitInterval (t : Nat) : List Fact :=
  [⟨.nonnegative, monomial t⟩, ⟨.nonnegative, (constant 1).add (monomial t).neg⟩]

noncomputable def Identity.check (identity : Identity) (archimedean : Bool) : Bool :=
  every identity.summands Summand.check &&
    match identity.remainder with
    | .zero => (identity.left []).isZero
    | .irrational t q h =>
      archimedean && isPrime t && identity.positive.avoids t &&
        every identity.facts (·.polynomial.avoids t) && decide (q.headD 0 ≤ 0 ∧ 0 < q.sum) &&
        ((identity.left (unitInterval t)).add ((univariate t q).mul h).neg).isZero

/-- Variables, each with what takes its place. -/
abbrev Substitution := List (Nat × Scaled)

noncomputable def Substitution.monomial (values : Substitution) : Nat → Scaled :=
  List.rec (fun k => .whole (.monomial k))
    (fun (p, value) _ rest k =>
      Bool.rec ((value.pow (exponent p k)).mul (rest (without p k))) (rest (without p k))
        (Nat.beq (exponent p k) 0))
    values

noncomputable def Substitution.apply (values : Substitution) (p : Polynomial) : Scaled :=
  bif every values fun pair => p.avoids pair.1 then .whole p
  else Polynomial.rec .zero
    (fun k c _ rest => ((Scaled.whole (constant c)).mul (values.monomial k)).add rest) p

/-- Facts of which one holds: the negations of the identity's, after a substitution. -/
noncomputable def Identity.conclusions (identity : Identity) (values : Substitution)
    (archimedean : Bool) : List Fact :=
  bif identity.check archimedean && every values (isPrime ·.1) then
    identity.facts.map fun fact => fact.negated.condition.of (values.apply fact.negated.polynomial)
  else [.trivial]

variable {α : Type u} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]
variable {x : Point α} {facts : List Fact}

theorem nth_signs (all : ∀ fact ∈ facts, fact.Holds x) (i : Nat) :
    0 < (nth .trivial facts i).positive.eval x ∧ 0 ≤ (nth .trivial facts i).nonnegative.eval x ∧
      (nth .trivial facts i).vanishing.eval x = 0 := by
  have holds := nth_cases Fact.trivial_holds all i
  generalize nth Fact.trivial facts i = fact at holds
  obtain ⟨condition, p⟩ := fact
  have := OrderedRing.sq_pos (a := p.eval x)
  clear all
  cases condition
  all_goals
    simp only [Fact.positive, Fact.nonnegative, Fact.vanishing, eval_monomial, eval_mul, eval,
      x.value_one, Fact.Holds, Condition.Holds] at *
    grind

theorem product_closed {P : α → Prop} {factor : Nat → Polynomial} {c : Nat}
    (closed : ∀ {a b}, P a → P b → P (a * b)) (start : P (c : α))
    (each : ∀ i, P ((factor i).eval x)) (indices : List Nat) :
    P ((product factor c indices).eval x) := by
  induction indices with
  | nil => exact (eval_constant x c).trans (Ring.intCast_natCast c) ▸ start
  | cons i indices ih =>
    show P (((product factor c indices).mul (factor i)).eval x)
    exact eval_mul x .. ▸ closed ih (each i)

theorem Summand.nonneg (all : ∀ fact ∈ facts, fact.Holds x) {summand : Summand}
    (h : summand.check = true) : 0 ≤ (summand.expand facts).eval x := by
  cases summand with
  | multiple i factor =>
    rw [expand, eval_mul, (nth_signs all i).2.2, Semiring.mul_zero]
    exact Std.le_refl _
  | squares weight indices basis rows cholesky =>
    rw [expand, eval_repeated, eval_mul, eval_quadratic]
    refine OrderedRing.mul_nonneg OrderedRing.natCast_nonneg
      (OrderedRing.mul_nonneg ?_ (cholesky.sound (by rwa [List.length_map])))
    exact product_closed (P := (0 ≤ ·)) OrderedRing.mul_nonneg OrderedRing.natCast_nonneg
      (fun i => (nth_signs all i).2.1) indices

theorem Identity.positive_le_left {identity : Identity} {more : List Fact}
    (all : ∀ fact ∈ more ++ identity.facts, fact.Holds x)
    (h : ∀ summand ∈ identity.summands, summand.check = true) :
    identity.positive.eval x ≤ (identity.left more).eval x := by
  rw [left, eval_add, eval_sum]
  generalize identity.summands = summands, more ++ identity.facts = facts at *
  induction summands with
  | nil => rw [List.map_nil, evalSum, Semiring.add_zero]; exact Std.le_refl _
  | cons summand summands ih =>
    have first := Summand.nonneg all (h summand (by simp))
    have rest := ih fun other mem => h other (by simp [mem])
    rw [List.map_cons, evalSum]
    clear ih h all
    grind

theorem eval_univariate (t : Nat) (q : List Int) :
    (univariate t q).eval x = horner (x.value t) q := by
  induction q with
  | nil => rfl
  | cons c q ih =>
    show ((constant c).add ((monomial t).mul (univariate t q))).eval x = _
    rw [eval_add, eval_mul, eval_constant, eval_monomial, ih, horner]

theorem Identity.sound {identity : Identity} {archimedean : Bool}
    (h : identity.check archimedean = true) (field : archimedean = true → IsArchimedean α)
    (all : ∀ fact ∈ identity.facts, fact.Holds x) : False := by
  have pos : 0 < identity.positive.eval x :=
    product_closed (P := (0 < ·)) OrderedRing.mul_pos (natCast_pos (Nat.add_one_ne_zero _))
      (fun i => (nth_signs all i).1) _
  obtain ⟨summands, h⟩ := Bool.and_eq_true_iff.1 h
  have summands := every_iff.1 summands
  split at h
  · exact Std.not_le.2 pos (eval_of_isZero x h ▸ positive_le_left (more := []) all summands)
  next t q cofactor _ =>
  simp only [Bool.and_eq_true, every_iff, decide_eq_true_eq] at h
  obtain ⟨⟨⟨⟨⟨archimedean, prime⟩, fixed⟩, free⟩, low, high⟩, equal⟩ := h
  have prime := isPrime_sound prime
  obtain ⟨H, hH, bounded⟩ := cofactor.bounded_below x prime
  refine Std.not_le.2 (horner_one (α := α) q ▸ OrderedRing.pos_intCast_of_pos _ high) ?_
  refine no_sign_change (field archimedean) q _ pos hH bounded (fun s lower upper => ?_)
    (horner_zero (α := α) q ▸ OrderedRing.nonpos_intCast_of_nonpos _ low)
  have equal := eval_of_isZero (x.set prime s) equal
  rw [eval_add, eval_neg, eval_mul, eval_univariate, Point.set_self, ← Ring.sub_eq_add_neg,
    AddCommGroup.sub_eq_zero_iff] at equal
  rw [← equal, ← eval_set x prime s fixed]
  refine positive_le_left (fun fact mem => ?_) summands
  simp only [unitInterval, List.cons_append, List.nil_append, List.mem_cons] at mem
  rcases mem with rfl | rfl | mem
  · simpa only [Fact.Holds, Condition.Holds, eval_monomial, Point.set_self]
  · simp only [Fact.Holds, Condition.Holds, eval_add, eval_neg, eval_constant, eval_monomial,
      Point.set_self, Ring.intCast_one, ← Ring.sub_eq_add_neg]
    exact OrderedAdd.sub_nonneg_iff.2 upper
  · rw [Fact.Holds, eval_set x prime s (free fact mem)]
    exact all fact mem

/-- To substitute is to evaluate at another point. -/
theorem Substitution.exists_point (x : Point α) (values : Substitution)
    (primes : ∀ pair ∈ values, isPrime pair.1 = true) :
    ∃ y : Point α, (∀ k, (values.monomial k).Is x (y.value k)) ∧
      ∀ p : Polynomial, (∀ pair ∈ values, p.avoids pair.1 = true) → p.eval y = p.eval x := by
  induction values with
  | nil => exact ⟨x, Scaled.is_monomial, fun _ _ => rfl⟩
  | cons pair values ih =>
    obtain ⟨p, value⟩ := pair
    obtain ⟨prime, primes⟩ := List.forall_mem_cons.1 primes
    obtain ⟨y, monomials, others⟩ := ih primes
    refine ⟨y.set (isPrime_sound prime) (value.eval x), fun k => ?_, fun q avoids => ?_⟩
    · show Scaled.Is (Bool.rec _ _ (Nat.beq (exponent p k) 0)) x (_ ^ exponent p k * _)
      cases absent : Nat.beq (exponent p k) 0
      · exact ((value.is_eval x).pow _).mul (monomials _)
      · rw [Nat.eq_of_beq_eq_true absent, Semiring.pow_zero, Semiring.one_mul]
        exact monomials _
    · obtain ⟨first, rest⟩ := List.forall_mem_cons.1 avoids
      rw [eval_set _ _ _ first, others q rest]

theorem Identity.conclusions_hold (identity : Identity) (values : Substitution) {archimedean : Bool}
    (field : archimedean = true → IsArchimedean α) :
    SomeHolds x (identity.conclusions values archimedean) := by
  refine .of_cond fun h => ?_
  obtain ⟨h, primes⟩ := Bool.and_eq_true_iff.1 h
  obtain ⟨y, monomials, others⟩ := values.exists_point x (every_iff.1 primes)
  have applied (p : Polynomial) : (values.apply p).Is x (p.eval y) := by
    rw [Substitution.apply, Bool.cond_eq_ite]
    split
    · next avoids => exact others p (every_iff.1 avoids) ▸ Scaled.is_whole p
    next unused =>
    clear unused
    induction p with
    | nil => exact Scaled.is_zero
    | cons k c p ih => exact ((Scaled.is_constant c).mul (monomials k)).add ih
  refine Classical.byContradiction fun none => sound (x := y) h field fun fact mem => ?_
  refine Classical.byContradiction fun fails => none ⟨_, List.mem_map_of_mem mem, ?_⟩
  exact (applied _).holds (fact.negated_holds.2 fails)

end Sdpcert
