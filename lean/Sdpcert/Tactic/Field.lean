module
public import Sdpcert.Tactic.Lemmas
public meta import Lean.Elab.SyntheticMVars
public meta import Lean.Meta.Tactic.Assumption
public meta import Lean.Meta.Tactic.Simp.Main

/-!
# The field of a goal

Its instances, the laws of its functions, and the rewriting of integers into it. Mathlib's lemmas are
sought by name when the tactic runs.
-/

public meta section

namespace Sdpcert.Tactic
open Lean Meta Elab

/-- A linearly ordered field. -/
structure Field where
  type : Expr
  level : Level
  /-- The type, and then the instances that the checker's theorems take. -/
  arguments : Array Expr

/-- The field that a type is, if it has the instances. -/
def Field.of? (type : Expr) : MetaM (Option Field) := do
  let some level := (← instantiateLevelMVars (← getLevel type)).dec | return none
  let mut applied := Expr.app (.const ``root_eq [level]) type
  repeat
    let .forallE _ needed _ .instImplicit ← inferType applied | break
    let some found ← synthInstance? needed | return none
    applied := .app applied found
  return some { type, level, arguments := applied.getAppArgs }

/-- A theorem that takes all the field's instances. -/
def Field.apply (field : Field) (name : Name) : Expr :=
  mkAppN (.const name [field.level]) field.arguments

/-- The ways to prove a law. Those with names that the environment lacks simply fail. -/
def proofsOf (law : Name) : CoreM (List Lean.Term) := do
  let named := mkIdent
  let unary (name : Name) := `(fun _ h => $(named name) h)
  let binary (name : Name) := `(fun _ _ h => $(named name) h)
  match law with
  | ``IsSqrt =>
    return [← `(⟨$(named `Real.sqrt_nonneg), $(← unary `Real.mul_self_sqrt),
      $(← unary `Real.sqrt_eq_zero_of_nonpos)⟩)]
  | ``IsAbs => return [← `(isAbs_rat), ← `(⟨$(← unary `abs_of_nonneg), $(← unary `abs_of_nonpos)⟩)]
  | ``IsMax =>
    return [← `(isMax_max), ← `(isMax_rat),
      ← `(⟨$(← binary `max_eq_left), $(← binary `max_eq_right)⟩)]
  | ``IsMin =>
    return [← `(isMin_min), ← `(isMin_rat),
      ← `(⟨$(← binary `min_eq_left), $(← binary `min_eq_right)⟩)]
  | _ => return [← `(isArchimedean_rat), ← `(fun a => $(named `exists_nat_ge) a)]

/-- A proof of a law such as `IsSqrt f` for these arguments: a hypothesis, or a known lemma. -/
def law? (law : Name) (arguments : Array (Option Expr)) : TermElabM (Option Expr) := do
  let arity := (← getConstInfo law).type.getForallArity
  let instances := Array.replicate (arity - arguments.size) none
  let claim ← mkAppOptM law (arguments.take 1 ++ instances ++ arguments.drop 1)
  if let some hypothesis ← withReducibleAndInstances (findLocalDeclWithType? claim) then
    return some (.fvar hypothesis)
  (← proofsOf law).findSomeM? fun (proof : Lean.Term) => do
    let state ← Term.saveState
    try
      Term.withoutErrToSorry <| Term.withoutAutoBoundImplicit do
        let proof ← Term.withSynthesize (Term.elabTermEnsuringType proof claim)
        some <$> instantiateMVars proof
    catch _ =>
      state.restore
      return none

/-- Whether a type is `Nat` or `Int`. -/
def isWhole (type : Expr) : Bool := type.isConstOf ``Nat || type.isConstOf ``Int

/-- Whether a term has a cast, a decimal or a comparison of integers. -/
def needsCast (e : Expr) : Bool := Option.isSome <| e.find? fun part =>
  match part with
  | .const name _ => [``Nat.cast, ``Int.cast, ``OfScientific.ofScientific].contains name
  | .app (.const name _) type =>
    isWhole type && [``Eq, ``Ne, ``LE.le, ``LT.lt, ``GE.ge, ``GT.gt].contains name
  | _ => false

/-- An equivalent proposition, which compares integers in the field, with their casts at the leaves. -/
def Field.cast (field : Field) (claim : Expr) : MetaM Simp.Result := do
  unless needsCast claim do return { expr := claim }
  let mut rules : SimpTheorems := {}
  for name in [``Cast.le, ``Cast.lt, ``Cast.eq, ``Cast.ge, ``Cast.gt, ``Cast.ne, ``Cast.number,
      ``Cast.neg, ``Cast.add, ``Cast.sub, ``Cast.mul, ``Cast.pow, ``Cast.nat, ``Cast.decimal,
      ``Cast.scientific] do
    rules ← rules.add (.other name) #[] (field.apply name)
  for name in [``Cast.natLe, ``Cast.natLt, ``Cast.natEq, ``Cast.natGe, ``Cast.natGt, ``Cast.natNe,
      ``Cast.natNumber, ``Cast.natSucc, ``Int.natCast_add, ``Int.natCast_mul, ``Int.natCast_pow] do
    rules ← rules.addConst name
  let context ← Simp.mkContext (simpTheorems := #[rules]) (congrTheorems := {})
  return (← simp claim context).1

/-- What is known of an integer that is no sum or product. -/
def factsAbout (integer : Expr) : MetaM (Array Expr) := do
  let by_ (name : Name) (arguments : Array Expr) := mkAppN (.const name []) arguments
  let_expr Nat.cast _ _ natural := integer |
    return match_expr integer with
      | HDiv.hDiv _ _ _ _ a b => #[by_ ``Integer.div #[a, b]]
      | HMod.hMod _ _ _ _ a b => #[by_ ``Integer.div #[a, b]]
      | Max.max _ _ a b => #[by_ ``Integer.max #[a, b]]
      | Min.min _ _ a b => #[by_ ``Integer.min #[a, b]]
      | _ => #[]
  let further := match_expr natural with
    | HSub.hSub _ _ _ _ a b => #[by_ ``Integer.natSub #[a, b]]
    | HDiv.hDiv _ _ _ _ a b => #[by_ ``Integer.natDiv #[a, b]]
    | HMod.hMod _ _ _ _ a b => #[by_ ``Integer.natDiv #[a, b]]
    | Max.max _ _ a b => #[by_ ``Integer.natMax #[a, b]]
    | Min.min _ _ a b => #[by_ ``Integer.natMin #[a, b]]
    | Int.natAbs a => #[by_ ``Integer.natAbs #[a]]
    | Int.toNat a => #[by_ ``Integer.toNat #[a]]
    | _ => #[]
  return further.push (by_ ``Nat.zero_le #[natural])

end Sdpcert.Tactic
