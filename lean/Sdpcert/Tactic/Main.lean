module
public import Sdpcert.Tactic.Reify
public import Sdpcert.Tactic.Search
public meta import Lean.Elab.Tactic.ElabTerm
public meta import Lean.Meta.Tactic.AuxLemma
public meta import Lean.Meta.Tactic.Cases

/-! # The tactic. Nothing here is trusted: the kernel checks the term that it builds. -/

public meta section

namespace Sdpcert.Tactic
open Lean Meta Elab

/-- A goal as a statement: some facts imply its conclusion. -/
structure Problem where
  /-- The `Formula` and the proof of each fact. -/
  facts : Array (Expr × Expr) := #[]
  /-- The propositions that are no part of it. -/
  ignored : Array Expr := #[]

/-- Adds a fact, or those of its conjuncts that can be used. -/
partial def Problem.suppose (problem : Problem) (proof : Expr) : ReifyM Problem := do
  let claim ← instantiateMVars (← inferType proof)
  if let some (formula, cast) ← reify claim then
    return { problem with facts := problem.facts.push (formula, ← cast.mkEqMP proof) }
  let_expr And p q := ← whnfR claim | return { problem with ignored := problem.ignored.push claim }
  (← problem.suppose (mkApp3 (.const ``And.left []) p q proof)).suppose
    (mkApp3 (.const ``And.right []) p q proof)

/-- Adds what is known of the integers from `first` on, and of those that this leads to. -/
partial def Problem.supposeIntegers (problem : Problem) (first := 0) : ReifyM Problem := do
  let some integer := (← get).integers[first]? | return problem
  let isNew (fact : Expr) := problem.facts.all fun (_, proof) => (proof.find? (· == fact)).isNone
  (← ((← factsAbout integer).filter isNew).foldlM suppose problem).supposeIntegers (first + 1)

/-- The first ordered field in which something is compared, or `Rat` for integers alone. -/
def findField (claims : Array Expr) : MetaM Field := do
  let types ← claims.flatMapM fun claim => do return (← (comparedTypes claim).run).getD #[]
  if let some field ← (types.filter (!isWhole ·)).findSomeM? Field.of? then return field
  if types.any isWhole then
    if let some field ← Field.of? (.const ``Rat []) then return field
  throwError "sdpcert: neither the goal nor a hypothesis compares numbers of a linearly ordered \
    field, `Int` or `Nat`"

/-- The propositions that might rule out a counterexample: those that could not be used, and the
hypotheses that `only` has left out. Instances and the laws of functions do not count. -/
def unused (problem : Problem) (facts : Array Expr) : MetaM (Array Expr) := do
  let others ← (← getLocalHyps).filterM fun it => pure (!facts.contains it) <&&> isProof it
  let isLaw (p : Expr) := [``IsSqrt, ``IsAbs, ``IsMin, ``IsMax, ``IsArchimedean].any p.isAppOf
  let claims := (← others.mapM (inferType ·)) ++ problem.ignored
  claims.filterM fun p => return !isLaw p && (← isClass? p).isNone

def throwCounterexample (unused : Array Expr) (values : List String) : ReifyM Unit := do
  let { atoms, integers, .. } ← get
  let bare (e : Expr) := if e.isAppOfArity ``Nat.cast 3 then e.appArg! else e
  let leaves := atoms ++ integers.map bare
  let isExplained (e : Expr) := return (← factsAbout e).size > if bare e == e then 0 else 1
  let foreign := (atoms ++ (← integers.filterM (notM <| isExplained ·)).map bare).filter (!·.isFVar)
  let list (items : List MessageData) := indentD (MessageData.joinSep items "\n")
  let point := (leaves.toList.zip values).map fun (leaf, value) => m!"{leaf} = {value}"
  let isIrrational := values.any fun value => value.toList.any Char.isAlpha
  let isCertain := foreign.isEmpty && unused.isEmpty && !isIrrational
  let mut message := m!"sdpcert: the goal {if isCertain then "is false" else "fails"}"
  unless point.isEmpty do message := m!"{message} for{list point}"
  if isIrrational then message := m!"{message}\nThe field may have no such numbers."
  for (terms, what) in [(foreign, "These terms were taken for variables, so it may still be true:"),
      (unused, "These propositions were not used:")] do
    unless terms.isEmpty do message := m!"{message}\n{what}{list (terms.toList.map toMessageData)}"
  throwError message

/-- Has the kernel run the checker, and returns the lemma that the statement is `Certified`. -/
def certify (statement certificate roots archimedean : Expr) : MetaM Expr := do
  let claim := node ``Certified #[statement, roots, archimedean]
  let proof := node ``Certified.intro #[certificate, statement, reflBoolTrue]
  -- The work follows from the certificate, which the time limit has bounded, so it is not counted.
  let heartbeats ← IO.getNumHeartbeats
  let unlimited (options : Options) :=
    maxRecDepth.set (maxHeartbeats.set (Elab.async.set options false) 0) 1000000
  try
    return .const (← withOptions unlimited (mkAuxLemma [] claim proof)) []
  catch _ =>
    throwError "sdpcert: Lean's kernel does not accept the certificate"
  finally
    IO.setNumHeartbeats heartbeats

/-- A proof that the statement holds for the leaves. -/
def conclude (statement : Expr) (text : String) : ReifyM Expr := do
  let field ← read
  let { atoms, integers, functions, .. } ← get
  let certificate ← Words.certificate text
  let (roots, archimedean) := (certificate.getArg! 0, certificate.getArg! 1)
  let lawOr (law default : Name) := (functions.find? law).elim (field.apply default) (·.2)
  let sqrt := (functions.find? ``IsSqrt).map (·.2)
  let provided (flag : Expr) (law : Name) (proof : ReifyM (Option Expr)) (lack : String) := do
    unless flag.isConstOf ``Bool.true do
      return .app (.const ``needless []) (← mkAppOptM law #[field.type, none, none])
    let some proof ← proof | throwError "sdpcert: the proof needs {lack}"
    return Expr.lam `_ (← mkEq flag flag) proof .default
  let hasRoots ← provided roots ``HasRoots (sqrt.mapM (mkAppM ``IsSqrt.hasRoots #[·]))
    "square roots"
  let isArchimedean ← provided archimedean ``IsArchimedean (law? ``IsArchimedean #[field.type])
    "an Archimedean field, since it has irrational numbers. Add the hypothesis \
    `Sdpcert.IsArchimedean`."
  let isSqrt ← sqrt.elim (pure (field.apply ``root_eq)) (mkAppM ``IsSqrt.eq_root #[·])
  let laws := #[isSqrt, lawOr ``IsAbs ``isAbs_root, lawOr ``IsMin ``isMin_greater,
    lawOr ``IsMax ``isMax_greater]
  let functionOf (proof : Expr) : MetaM Expr := do
    match ← inferType proof with
    | .forallE _ _ equation _ => return equation.appFn!.appArg!.appFn!
    | law => return law.appArg!
  let leaves := #[statement, roots, archimedean, ← certify statement certificate roots archimedean,
    Words.list field.level field.type atoms, Words.list 0 (.const ``Int []) integers]
  return mkAppN (field.apply ``Certified.holds)
    (leaves ++ (← laws.mapM (functionOf ·)) ++ laws ++ #[hasRoots, isArchimedean])

/-- Proves a goal without quantifiers from some facts, by a given certificate or a search. -/
def proveFrom (goal : MVarId) (facts : Array Expr) (given : Option String) : TermElabM Unit := do
  let target ← instantiateMVars (← goal.getType)
  let field ← findField (#[target] ++ (← facts.reverse.mapM (inferType ·)))
  let work : ReifyM Unit := do
    let mut problem ← facts.foldlM Problem.suppose {}
    let reified ← reify target
    if reified.isNone then problem := { problem with ignored := problem.ignored.push target }
    problem ← problem.supposeIntegers
    let conclusion := reified.elim (node ``Formula.falsity #[]) (·.1)
    let statement := problem.facts.foldr (node ``Formula.implies #[·.1, ·]) conclusion
    let leaves ← get
    let searched := search statement leaves.atoms.size leaves.integers.size
    match ← given.elim searched (pure <| .proved ·) with
    | .refuted values => throwCounterexample (← unused problem facts) values
    | .proved certificate =>
      let proof := mkAppN (← conclude statement certificate) (problem.facts.map (·.2))
      goal.assign <| ← match reified with
        | some (_, cast) => cast.mkEqMPR (mkExpectedPropHint proof cast.expr)
        | none => mkFalseElim target (mkExpectedPropHint proof (.const ``False []))
  (work.run field).run' {}

/-- Takes a goal apart until it has no quantifier. What that introduces joins the facts. -/
partial def prove (goal : MVarId) (facts : Array Expr) (given : Option String) : TermElabM Unit :=
  goal.withContext do
    let isPlain (p : Expr) := return (← (comparedTypes p).run).isSome
    for fact in facts, index in [:facts.size] do
      let claim ← whnfR (← instantiateMVars (← inferType fact))
      if claim.isAppOfArity ``Exists 2 then
        let (witness, goal) ← goal.note `h fact
        let #[opened] ← goal.cases witness | throwError "sdpcert: cannot open{indentExpr claim}"
        return ← prove opened.mvarId (facts.set! index opened.fields.back!) given
    let target ← instantiateMVars (← goal.getType)
    if ← isPlain target then return ← proveFrom goal facts given
    let target ← whnfR target
    if target.isForall then
      let (introduced, goal) ← (← goal.replaceTargetDefEq target).intro1P
      let isFact ← goal.withContext (isProof (.fvar introduced))
      prove goal (if isFact then facts.push (.fvar introduced) else facts) given
    else if let some negated := target.not? then
      prove (← goal.replaceTargetDefEq (← mkArrow negated (.const ``False []))) facts given
    else if target.isAppOfArity ``And 2 || target.isAppOfArity ``Iff 2 then
      (← goal.constructor).forM (prove · facts given)
    else if ← pure (target != (← goal.getType)) <&&> isPlain target then
      proveFrom (← goal.replaceTargetDefEq target) facts given
    else
      proveFrom goal facts given

/--
Proves a goal about a linearly ordered field, `Int` or `Nat`, or shows a counterexample.

The goal and the hypotheses may have comparisons, connectives, `+`, `-`, `*`, `/`, `⁻¹`, constant
powers, `abs`, `min`, `max` and `Real.sqrt`. Other terms are variables. The program `sdpcert`
searches, and Lean's kernel checks its certificate.

* `sdpcert [h, …]` adds facts to the hypotheses.
* `sdpcert only [h, …]` uses no others.
* `sdpcert using "…"` takes a certificate, as `sdpcert export --to lean` writes it.

The options are `sdpcert.timeLimit` and `sdpcert.store`.
-/
syntax (name := sdpcert) "sdpcert" (&" only")? (" [" term,* "]")? (" using " str)? : tactic

elab_rules : tactic
  | `(tactic| sdpcert $[only%$only]? $[[$terms,*]]? $[using $given]?) => Tactic.withMainContext do
    let added ← (terms.elim #[] (·.getElems)).mapM fun term => do
      let proof ← Tactic.elabTerm term none
      unless ← isProof proof do throwErrorAt term "sdpcert: this is no proof"
      if proof.hasExprMVar then throwErrorAt term "sdpcert: this fact has holes{indentExpr proof}"
      return proof
    let hypotheses ← if only.isSome then pure #[] else (← getLocalHyps).filterM (isProof ·)
    prove (← Tactic.getMainGoal) (hypotheses ++ added) (given.map (·.getString))
    Tactic.replaceMainGoal []

end Sdpcert.Tactic
