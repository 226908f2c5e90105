module
public import Sdpcert.Checker.Certificate
public meta import Lean.Meta.InferType
public meta import Lean.ToExpr

/-!
# Statements and certificates as text

The tactic and the program exchange values of the checker's types, written as words in prefix order.
A constructor is its name and then its fields, and has no name if its type has no other. A list, an
array or a polynomial is the number of its items and then those.
-/

public meta section

namespace Sdpcert.Words
open Lean Meta

/-- The first word of every request. It changes whenever the checker's types do. -/
def version : String := "sdpcert-lean-2"

def integer : Int → Expr
  | .ofNat n => .app (.const ``Int.ofNat []) (mkRawNatLit n)
  | .negSucc n => .app (.const ``Int.negSucc []) (mkRawNatLit n)

def list (level : Level) (type : Expr) (items : Array Expr) : Expr :=
  items.foldr (mkApp2 (.app (.const ``List.cons [level]) type))
    (.app (.const ``List.nil [level]) type)

/-- Appends the words of a `Formula` or a part of one. -/
partial def write (text : String) (value : Expr) : String :=
  match value with
  | .lit (.natVal n) => text ++ s!" {n}"
  | .app (.const ``Int.ofNat _) n => write text n
  | .app (.const ``Int.negSucc _) (.lit (.natVal n)) => text ++ s!" {Int.negSucc n}"
  | _ => value.getAppArgs.foldl write (text ++ " " ++ value.getAppFn.constName!.getString!)

abbrev Reader := StateRefT (List String) MetaM

def word : Reader String := do
  let first :: rest ← get | throwError "sdpcert: the certificate ends too early"
  set rest
  return first

def parsed {β : Type} (parse : String → Option β) : Reader β := do
  let word ← word
  (parse word).getDM (throwError "sdpcert: the certificate has `{word}` where a number belongs")

def many {β : Type} (item : Reader β) : Reader (Array β) := do
  (← parsed String.toNat?).foldM (fun _ _ items => items.push <$> item) #[]

/-- The tree of an `RArray` for the items from `first` up to before `last`. -/
partial def tree (type : Expr) (items : Array Expr) (first last : Nat) : Expr :=
  if last ≤ first + 1 then mkApp2 (.const ``RArray.leaf [0]) type items[first]!
  else
    let middle := (first + last) / 2
    mkApp4 (.const ``RArray.branch [0]) type (mkRawNatLit middle) (tree type items first middle)
      (tree type items middle last)

/-- The next value, which has this type. -/
partial def value (type : Expr) : Reader Expr := do
  let number := mkRawNatLit <$> parsed String.toNat?
  let signed := integer <$> parsed String.toInt?
  match type with
  | .const ``Nat _ => number
  | .const ``Int _ => signed
  | .const ``Polynomial _ =>
    let terms ← many do return mkApp2 (.const ``Polynomial.cons []) (← number) (← signed)
    return terms.foldr .app (.const ``Polynomial.nil [])
  | .app (.const ``List _) item => list 0 item <$> many (value item)
  | .app (.const ``RArray _) item =>
    let items ← many (value item)
    if items.isEmpty then throwError "sdpcert: the certificate has an empty table"
    return tree item items 0 items.size
  | _ =>
    let type ← whnfR type
    if type.isAppOf ``List then return ← value type
    let .const name levels := type.getAppFn | throwError "sdpcert: {type} has no words"
    let constructor ← match (← getConstInfoInduct name).ctors with
      | [only] => pure only
      | all =>
        let word ← word
        (all.find? (·.getString! == word)).getDM
          (throwError "sdpcert: the certificate has `{word}` where a {name} belongs")
    let mut result := mkAppN (.const constructor levels) type.getAppArgs
    let mut fields ← inferType result
    while fields.isForall do
      result := .app result (← value fields.bindingDomain!)
      fields := fields.bindingBody!
    return result

/-- The `Certificate` that a text holds. -/
def certificate (text : String) : MetaM Expr := do
  let words := (text.split Char.isWhitespace).toList.map (·.toString) |>.filter (!·.isEmpty)
  let (certificate, rest) ← (value (.const ``Certificate [])).run words
  unless rest.isEmpty do throwError "sdpcert: the certificate goes on after its end"
  return certificate

end Sdpcert.Words
