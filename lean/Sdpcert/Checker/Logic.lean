module
public import Sdpcert.Checker.Variables

/-! # The parts of a formula, and unit propagation -/

@[expose] public section
set_option linter.unusedSectionVars false

namespace Sdpcert
open Lean.Grind Std

/-- The way to a part of a formula, from the last turn to the first: 0 is the first operand. -/
abbrev Path := List Nat

def Formula.operand (turn : Nat) : Formula → Formula
  | .not p => p
  | .and p q | .or p q | .implies p q | .iff p q => bif Nat.beq turn 0 then p else q
  | other => other

def Formula.part (whole : Formula) : Path → Formula
  | [] => whole
  | turn :: path => (whole.part path).operand turn

/-- Whether the part at a path has a truth value, given those of the `known` parts inside it. -/
def Formula.isForced (known : List (Path × Bool)) (p : Formula) (path : Path) (value : Bool) :
    Bool :=
  known.contains (path, value) ||
    match p, value with
    | .truth, _ => value
    | .falsity, _ => !value
    | .compare .., _ => false
    | .not p, _ => p.isForced known (0 :: path) (!value)
    | .and p q, true => p.isForced known (0 :: path) true && q.isForced known (1 :: path) true
    | .and p q, false => p.isForced known (0 :: path) false || q.isForced known (1 :: path) false
    | .or p q, true => p.isForced known (0 :: path) true || q.isForced known (1 :: path) true
    | .or p q, false => p.isForced known (0 :: path) false && q.isForced known (1 :: path) false
    | .implies p q, true => p.isForced known (0 :: path) false || q.isForced known (1 :: path) true
    | .implies p q, false => p.isForced known (0 :: path) true && q.isForced known (1 :: path) false
    | .iff p q, _ =>
      p.isForced known (0 :: path) true && q.isForced known (1 :: path) value ||
        p.isForced known (0 :: path) false && q.isForced known (1 :: path) (!value)

noncomputable def Relation.fact (a b : Scaled) : Relation → Fact
  | lt => Condition.positive.of (b.sub a)
  | le => Condition.nonnegative.of (b.sub a)
  | eq => Condition.zero.of (a.sub b)
  | ne => Condition.nonzero.of (a.sub b)
  | ge => Condition.nonnegative.of (a.sub b)
  | gt => Condition.positive.of (a.sub b)

def Relation.negated : Relation → Relation
  | lt => ge | le => gt | eq => ne | ne => eq | ge => lt | gt => le

/-- The fact that holds if a comparison has a truth value. -/
noncomputable def Formula.fact (variables : List Variable) (value : Bool) : Formula → Fact
  | .compare relation a b =>
    (bif value then relation else relation.negated).fact (a.expand variables) (b.expand variables)
  | _ => .trivial

/-- A literal is `2 i + 1` if it affirms the atom `i`, and `2 i` if it denies it. -/
def opposite (literal : Nat) : Nat :=
  Nat.sub (Nat.succ literal) (Nat.mul (nat_lit 2) (Nat.mod literal (nat_lit 2)))

/-- The literals of a clause that are not among those that have `failed`. -/
noncomputable def remaining (failed clause : List Nat) : List Nat :=
  List.rec [] (fun literal _ rest => Bool.rec (literal :: rest) rest (has failed literal)) clause

/-- Whether the premises, in turn, contradict the failure of some literals. -/
noncomputable def propagates (premises : List (List Nat)) : List Nat → Bool :=
  List.rec (fun failed => !every failed fun literal => !has failed (opposite literal))
    (fun premise _ rest failed =>
      List.rec true
        (fun unit others _ =>
          Bool.rec (rest failed) (rest (opposite unit :: failed)) (every others (Nat.beq unit)))
        (remaining failed premise))
    premises

theorem mem_remaining {failed clause : List Nat} {literal : Nat} (mem : literal ∈ clause)
    (open_ : literal ∉ failed) : literal ∈ remaining failed clause := by
  induction clause with
  | nil => cases mem
  | cons first clause ih =>
    show literal ∈ (Bool.rec (first :: remaining failed clause) (remaining failed clause)
      (has failed first) : List Nat)
    cases h : has failed first
    · exact List.mem_cons.2 ((List.mem_cons.1 mem).imp id ih)
    · exact (List.mem_cons.1 mem).elim (fun same => (open_ (same ▸ has_iff.1 h)).elim) ih

theorem propagates_sound {Holds : Nat → Prop} (negation : ∀ l, Holds (opposite l) ↔ ¬ Holds l)
    {premises : List (List Nat)} {failed : List Nat} (h : propagates premises failed = true)
    (valid : ∀ premise ∈ premises, ∃ l ∈ premise, Holds l) (fail : ∀ l ∈ failed, ¬ Holds l) :
    False := by
  induction premises generalizing failed with
  | nil =>
    have : every failed (fun l => !has failed (opposite l)) = true := every_iff.2 fun l mem => by
      cases found : has failed (opposite l)
      · rfl
      · exact (fail _ (has_iff.1 found) ((negation l).2 (fail l mem))).elim
    change (!every failed _) = true at h
    rw [this] at h
    cases h
  | cons premise premises ih =>
    obtain ⟨⟨l, mem, holds⟩, valid⟩ := List.forall_mem_cons.1 valid
    have mem := mem_remaining mem fun mem => fail l mem holds
    change (List.rec true (fun unit others _ => Bool.rec (propagates premises failed)
      (propagates premises (opposite unit :: failed)) (every others (Nat.beq unit)))
      (remaining failed premise) : Bool) = true at h
    generalize remaining failed premise = left at h mem
    cases left with
    | nil => cases mem
    | cons unit others =>
      cases single : every others (Nat.beq unit) <;> simp only [single] at h
      · exact ih h valid fail
      · obtain rfl : unit = l := (List.mem_cons.1 mem).elim Eq.symm
          fun mem => Nat.eq_of_beq_eq_true (every_iff.1 single l mem)
        exact ih h valid (List.forall_mem_cons.2 ⟨fun h => (negation _).1 h holds, fail⟩)

variable {α : Type u} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]
variable {model : Model α} {x : Point α} {variables : List Variable}

theorem Formula.isForced_sound {whole : Formula} {known : List (Path × Bool)}
    (all : ∀ pair ∈ known, (whole.part pair.1).Holds model ↔ pair.2 = true) (p : Formula) :
    ∀ path value, whole.part path = p → p.isForced known path value = true →
      (p.Holds model ↔ value = true) := by
  induction p
  all_goals
    intro path value same h
    unfold isForced at h
    refine (Bool.or_eq_true_iff.1 h).elim
      (fun mem => same ▸ all (path, value) (List.contains_iff_mem.1 mem)) fun forced => ?_
    clear h all
  case truth | falsity | compare => cases value <;> simp_all [Holds]
  case not p ih =>
    have := ih (0 :: path) (!value) (by rw [part, same]; rfl)
    clear ih same
    cases value <;> simp_all [Holds]
  all_goals
    rename_i p q hp hq
    have first value := hp (0 :: path) value (by rw [part, same]; rfl)
    have second value := hq (1 :: path) value (by rw [part, same]; rfl)
    clear hp hq same
    simp only [Bool.forall_bool] at first second
    cases value <;> simp only [Holds, Bool.not_true, Bool.not_false] at forced ⊢ <;> grind

theorem Formula.fact_holds (lawful : model.Lawful) (all : ∀ v ∈ variables, v.Holds model x)
    {p : Formula} {value : Bool} (h : p.Holds model ↔ value = true) :
    (p.fact variables value).Holds x := by
  cases p
  case compare relation a b =>
    have ha := a.expand_is lawful all
    have hb := b.expand_is lawful all
    clear all
    cases value <;> cases relation
    all_goals
      simp only [fact, Relation.fact, Relation.negated, cond_true, cond_false]
      first
        | with_reducible refine (ha.sub hb).holds ?_
        | with_reducible refine (hb.sub ha).holds ?_
      simp only [Holds, Relation.Holds] at h
      simp only [Condition.Holds]
      grind
  all_goals exact Fact.trivial_holds

end Sdpcert
