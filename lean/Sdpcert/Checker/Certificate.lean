module
public import Sdpcert.Checker.Identity
public import Sdpcert.Checker.Laws
public import Sdpcert.Checker.Logic
public import Init.Data.RArray

/-!
# The checker, and its soundness

Suppose that the statement is false. A certificate lists clauses that are then true, each with its
reason, and ends with the empty clause.
-/

@[expose] public section
set_option linter.unusedSectionVars false

namespace Sdpcert
open Lean Lean.Grind Std

/-- What a literal affirms or denies. -/
inductive Atom
  | fact (fact : Fact)
  | part (path : Path)

inductive Reason
  /-- The clause says that the statement is false. -/
  | statement
  /-- The first literal follows from the failure of the others, by the connectives. -/
  | connectives
  /-- The first literal is about a comparison. If it fails, the second is its fact. -/
  | reading
  | law (v : Nat) (law : Law)
  | congruence (v w : Nat)
  | integer (p : Polynomial)
  | identity (identity : Identity) (values : Substitution)
  | propagation (premises : List Nat)

structure Inference where
  clause : List Nat
  reason : Reason

structure Certificate where
  /-- Whether it needs every nonnegative number to be a square. -/
  roots : Bool
  /-- Whether it needs the field to be Archimedean. -/
  archimedean : Bool
  variables : List Variable
  atoms : RArray Atom
  inferences : RArray Inference
  /-- The index of the empty clause. -/
  last : Nat

def affirms (literal : Nat) : Bool := Nat.beq (Nat.mod literal 2) 1

namespace Certificate
variable (c : Certificate)

noncomputable def atom (literal : Nat) : Atom := c.atoms.get (Nat.div literal 2)

/-- The part that a literal is about, and its truth value if the literal fails. -/
noncomputable def denial (literal : Nat) : Option (Path × Bool) :=
  match c.atom literal with
  | .part path => some (path, !affirms literal)
  | .fact _ => none

/-- Whether each of the facts implies the literal in its place. -/
noncomputable def states : List Fact → List Nat → Bool
  | [], _ => true
  | _, [] => false
  | fact :: facts, literal :: clause =>
    (match c.atom literal with
      | .fact stated => fact.implies (bif affirms literal then stated else stated.negated)
      | .part _ => false) && states facts clause

noncomputable def infers (statement : Formula) (index : Nat) (clause : List Nat) : Reason → Bool
  | .statement => clause.any fun literal => c.denial literal == some ([], true)
  | .connectives => clause.head?.bind c.denial |>.any fun (path, value) =>
    (statement.part path).isForced (clause.tail.filterMap c.denial) path (!value)
  | .reading => clause.head?.bind c.denial |>.any fun (path, value) =>
    c.states [(statement.part path).fact c.variables value] clause.tail
  | .law v law => c.variables[v]?.any fun v => c.states (law.conclusions v c.roots) clause
  | .congruence v w =>
    c.variables[v]?.any fun v => c.variables[w]?.any fun w => c.states (congruence v w) clause
  | .integer p => c.states (branches c.variables p) clause
  | .identity identity values => c.states (identity.conclusions values c.archimedean) clause
  | .propagation premises =>
    every premises (fun i => Nat.ble (Nat.succ i) index) &&
      propagates (premises.map fun i => (c.inferences.get i).clause) clause

/-- Whether the certificate proves the statement. -/
noncomputable def check (statement : Formula) : Bool :=
  areWellFounded c.variables && (c.inferences.get c.last).clause.isEmpty &&
    everyBelow (Nat.succ c.last) fun i =>
      c.infers statement i (c.inferences.get i).clause (c.inferences.get i).reason

variable {α : Type u} [Field α] [LE α] [LT α] [LawfulOrderLT α] [IsLinearOrder α] [OrderedRing α]

/-- The meaning of a literal. -/
def Holds (statement : Formula) (model : Model α) (x : Point α) (literal : Nat) : Prop :=
  (match c.atom literal with
    | .fact fact => fact.Holds x
    | .part path => (statement.part path).Holds model) ↔ affirms literal = true

variable {c} {statement : Formula} {model : Model α} {x : Point α} {clause : List Nat}

theorem holds_opposite (l : Nat) :
    c.Holds statement model x (opposite l) ↔ ¬ c.Holds statement model x l := by
  have value : opposite l = l + 1 - 2 * (l % 2) := rfl
  have same : c.atom (opposite l) = c.atom l :=
    congrArg c.atoms.get (show opposite l / 2 = l / 2 by omega)
  have parity (l : Nat) : affirms l = true ↔ l % 2 = 1 := Nat.beq_eq ▸ .rfl
  have flipped : opposite l % 2 = 1 ↔ ¬ l % 2 = 1 := by omega
  rw [Holds, Holds, same, parity, parity, flipped]
  clear value same parity flipped
  grind

theorem denial_sound {l : Nat} {pair : Path × Bool} (h : c.denial l = some pair)
    (fails : ¬ c.Holds statement model x l) :
    (statement.part pair.1).Holds model ↔ pair.2 = true := by
  unfold denial at h
  unfold Holds at fails
  cases atom : c.atom l <;> rw [atom] at h fails <;> cases h
  cases sign : affirms l <;> simp_all

theorem states_sound {facts : List Fact} (h : c.states facts clause = true)
    (fail : ∀ l ∈ clause, ¬ c.Holds statement model x l) : ¬ SomeHolds x facts := by
  induction facts generalizing clause with
  | nil => exact fun ⟨_, mem, _⟩ => nomatch mem
  | cons fact facts ih =>
    cases clause with
    | nil => simp [states] at h
    | cons l clause =>
      rw [states, Bool.and_eq_true] at h
      obtain ⟨fails, fail⟩ := List.forall_mem_cons.1 fail
      rintro ⟨other, mem, holds⟩
      rcases List.mem_cons.1 mem with rfl | mem
      case inr => exact ih h.2 fail ⟨other, mem, holds⟩
      have h := h.1
      unfold Holds at fails
      cases atom : c.atom l <;> rw [atom] at h fails
      case part => cases h
      have stated := Fact.implies_sound h holds
      cases sign : affirms l <;> rw [sign] at stated fails
      · exact fails (by simpa using (Fact.negated_holds _).1 stated)
      · exact fails (by simpa using stated)

theorem infers_sound (lawful : model.Lawful) (roots : c.roots = true → HasRoots α)
    (archimedean : c.archimedean = true → IsArchimedean α)
    (defined : ∀ v ∈ c.variables, IsPrime v.prime ∧ v.Holds model x)
    (false_ : ¬ statement.Holds model) {index : Nat} {reason : Reason}
    (earlier : ∀ i < index, ∃ l ∈ (c.inferences.get i).clause, c.Holds statement model x l)
    (h : c.infers statement index clause reason = true)
    (fail : ∀ l ∈ clause, ¬ c.Holds statement model x l) : False := by
  have listed {i : Nat} {v : Variable} (h : c.variables[i]? = some v) :=
    (defined v (List.mem_of_getElem? h)).2
  have rest l (mem : l ∈ clause.tail) := fail l (List.mem_of_mem_tail mem)
  have first {pair} (h : clause.head?.bind c.denial = some pair) :=
    (Option.bind_eq_some_iff.1 h).elim fun l h => denial_sound h.2 (fail l (List.mem_of_head? h.1))
  cases reason <;> simp only [infers, Option.any_eq_true] at h
  case statement =>
    obtain ⟨l, mem, h⟩ := List.any_eq_true.1 h
    exact false_ ((denial_sound (eq_of_beq h) (fail l mem)).2 rfl)
  case connectives =>
    obtain ⟨⟨path, value⟩, denied, h⟩ := h
    have forced := Formula.isForced_sound (model := model) (fun pair mem =>
      (List.mem_filterMap.1 mem).elim fun l h => denial_sound h.2 (rest l h.1)) _ path _ rfl h
    have contrary := (first denied).symm.trans forced
    cases value <;> simp at contrary
  case reading =>
    obtain ⟨_, denied, h⟩ := h
    exact states_sound h rest <| .first <|
      Formula.fact_holds lawful (fun v mem => (defined v mem).2) (first denied)
  case law law =>
    obtain ⟨_, found, h⟩ := h
    exact states_sound h fail (law.conclusions_hold (listed found) roots)
  case congruence =>
    obtain ⟨_, v, _, w, h⟩ := h
    exact states_sound h fail (congruence_holds (listed v) (listed w))
  case integer p => exact states_sound h fail (branches_hold defined p)
  case identity identity values =>
    exact states_sound h fail (identity.conclusions_hold values archimedean)
  case propagation premises =>
    simp only [Bool.and_eq_true, every_iff, Nat.ble_eq] at h
    exact propagates_sound holds_opposite h.2
      (List.forall_mem_map.2 fun i mem => earlier i (h.1 i mem)) fail

/-- A statement with a certificate holds in every linearly ordered field, as far as that has what
the certificate says that it needs. -/
theorem sound (c : Certificate) (statement : Formula) (h : c.check statement = true)
    (model : Model α) (lawful : model.Lawful) (roots : c.roots = true → HasRoots α)
    (archimedean : c.archimedean = true → IsArchimedean α) : statement.Holds model := by
  simp only [check, Bool.and_eq_true, everyBelow_iff, List.isEmpty_iff] at h
  obtain ⟨⟨wellFounded, empty⟩, inferred⟩ := h
  obtain ⟨x, defined⟩ := exists_point model wellFounded
  refine Classical.byContradiction fun false_ => ?_
  have valid (i : Nat) (le : i ≤ c.last) :
      ∃ l ∈ (c.inferences.get i).clause, c.Holds statement model x l := by
    induction i using Nat.strongRecOn with
    | ind i ih =>
      exact Classical.byContradiction fun none =>
        infers_sound lawful roots archimedean defined false_ (fun j lt => ih j lt (by omega))
          (inferred i (by omega)) fun l mem holds => none ⟨l, mem, holds⟩
  simpa [empty] using valid c.last (Nat.le_refl _)

end Certificate
end Sdpcert
