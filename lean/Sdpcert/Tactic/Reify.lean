module
public import Sdpcert.Tactic.Field
public import Sdpcert.Tactic.Words

/-! # From Lean's propositions to `Formula`s -/

public meta section

namespace Sdpcert.Tactic
open Lean Meta Elab

/-- What the leaves and functions so far stand for. -/
structure Leaves where
  atoms : Array Expr := #[]
  integers : Array Expr := #[]
  /-- For each law such as `IsSqrt`, its function and its proof. -/
  functions : NameMap (Expr × Expr) := {}
  /-- Instances that have been compared with the usual ones. -/
  instances : ExprMap Bool := {}

abbrev ReifyM := ReaderT Field <| StateRefT Leaves TermElabM

def isSame (a b : Expr) : MetaM Bool := withNewMCtxDepth <| withReducibleAndInstances (isDefEq a b)

def isFieldType (type : Expr) : ReifyM Bool := do isSame type (← read).type

/-- Whether an instance is the one that Lean would find, so that its notation means what it says. -/
def isUsual (inst : Expr) : ReifyM Bool := do
  if let some known := (← get).instances[inst]? then return known
  let usual ← (← synthInstance? (← inferType inst)).mapM (isSame inst ·)
  modify fun leaves => { leaves with instances := leaves.instances.insert inst (usual == some true) }
  return usual == some true

/-- Whether `f` is the function of a law. The first that obeys it is. -/
def obeys (law : Name) (f : Expr) : ReifyM Bool := do
  if let some (known, _) := (← get).functions.find? law then return ← isSame f known
  let some proof ← law? law #[(← read).type, f] | return false
  modify fun leaves => { leaves with functions := leaves.functions.insert law (f, proof) }
  return true

def node (constructor : Name) (fields : Array Expr) : Expr := mkAppN (.const constructor []) fields

/-- The index of a term, and the list that has it. -/
def listed (list : Array Expr) (e : Expr) : MetaM (Expr × Array Expr) := do
  match ← list.findIdxM? (isSame e) with
  | some index => return (mkRawNatLit index, list)
  | none => return (mkRawNatLit list.size, list.push e)

def atom (e : Expr) : ReifyM Expr := do
  let (index, atoms) ← listed (← get).atoms e
  modify ({ · with atoms })
  return node ``Term.atom #[index]

def integer (e : Expr) : ReifyM Expr := do
  let (index, integers) ← listed (← get).integers e
  modify ({ · with integers })
  return node ``Term.integer #[index]

def numeral? (e : Expr) : Option Nat :=
  let_expr OfNat.ofNat _ n _ := e | none
  n.rawNatLit? <|> n.nat?

/-- The `Term` of an element of the field. -/
partial def term (e : Expr) : ReifyM Expr := withIncRecDepth do
  let e ← whnfCore e
  if let some n := numeral? e then return node ``Term.number #[mkRawNatLit n]
  let applied (constructor : Name) (operands : Array Expr) (isKnown : ReifyM Bool) := do
    if ← isKnown then node constructor <$> operands.mapM term else atom e
  let binary (constructor : Name) (s t inst a b : Expr) :=
    applied constructor #[a, b] (isFieldType s <&&> isFieldType t <&&> isUsual inst)
  match_expr e with
  | HAdd.hAdd s t _ inst a b => binary ``Term.add s t inst a b
  | HSub.hSub s t _ inst a b => binary ``Term.sub s t inst a b
  | HMul.hMul s t _ inst a b => binary ``Term.mul s t inst a b
  | HDiv.hDiv s t _ inst a b => binary ``Term.div s t inst a b
  | Neg.neg _ inst a => applied ``Term.neg #[a] (isUsual inst)
  | Inv.inv _ inst a => applied ``Term.inv #[a] (isUsual inst)
  | Max.max _ _ a b => applied ``Term.max #[a, b] (obeys ``IsMax e.appFn!.appFn!)
  | Min.min _ _ a b => applied ``Term.min #[a, b] (obeys ``IsMin e.appFn!.appFn!)
  | Int.cast _ inst n => if ← isUsual inst then integer n else atom e
  | HPow.hPow s t _ inst a k =>
    unless ← isFieldType s <&&> isUsual inst do return ← atom e
    if t.isConstOf ``Nat then
      if let some k ← (evalNat k).run then return node ``Term.pow #[← term a, mkRawNatLit k]
    else if t.isConstOf ``Int then
      if let some k := k.int? then return node ``Term.zpow #[← term a, Words.integer k]
    atom e
  | _ =>
    let .app f a := e | atom e
    let isNamed (names : List Name) := f.isFVar || names.any f.isAppOf
    unless ← isFieldType (← inferType a) do return ← atom e
    if ← pure (isNamed [`Real.sqrt]) <&&> obeys ``IsSqrt f then return node ``Term.sqrt #[← term a]
    applied ``Term.abs #[a] (pure (isNamed [`abs, ``Rat.abs]) <&&> obeys ``IsAbs f)

/-- A proposition, one level deep. -/
inductive Shape
  | connective (constructor : Name) (operands : Array Expr)
  | comparison (relation : Name) (type : Expr) (inst : Option Expr) (left right : Expr)
  | other

def shape (p : Expr) : MetaM Shape := do
  let p ← whnfCore p
  if let .forallE _ premise conclusion _ := p then
    if conclusion.hasLooseBVars || !(← isProp premise) then return .other
    return .connective ``Formula.implies #[premise, conclusion]
  return match_expr p with
    | True => .connective ``Formula.truth #[]
    | False => .connective ``Formula.falsity #[]
    | Not p => .connective ``Formula.not #[p]
    | And p q => .connective ``Formula.and #[p, q]
    | Or p q => .connective ``Formula.or #[p, q]
    | Iff p q => .connective ``Formula.iff #[p, q]
    | LT.lt type inst a b => .comparison ``Relation.lt type inst a b
    | LE.le type inst a b => .comparison ``Relation.le type inst a b
    | GE.ge type inst a b => .comparison ``Relation.ge type inst a b
    | GT.gt type inst a b => .comparison ``Relation.gt type inst a b
    | Eq type a b => .comparison ``Relation.eq type none a b
    | Ne type a b => .comparison ``Relation.ne type none a b
    | _ => .other

/-- The types that a proposition compares, if it is made of comparisons and connectives alone. -/
partial def comparedTypes (p : Expr) : OptionT MetaM (Array Expr) := do
  match ← shape p with
  | .connective _ operands => operands.flatMapM comparedTypes
  | .comparison _ type .. => return #[← whnfR type]
  | .other => failure

/-- The `Formula` of a proposition, if all its comparisons are in the field. -/
partial def formula (p : Expr) : OptionT ReifyM Expr := do
  match ← shape p with
  | .connective constructor operands => node constructor <$> operands.mapM formula
  | .comparison relation type inst a b =>
    guard (← isFieldType type)
    if let some inst := inst then guard (← isUsual inst)
    return node ``Formula.compare #[.const relation [], ← term a, ← term b]
  | .other => failure

/-- The formula of a proposition, after its integers have been cast, and a proof of their equality. -/
def reify (p : Expr) : ReifyM (Option (Expr × Simp.Result)) := do
  let before ← get
  let cast ← (← read).cast (← instantiateMVars p)
  let found ← (formula cast.expr).run
  if found.isNone then set before
  return found.map (·, cast)

end Sdpcert.Tactic
