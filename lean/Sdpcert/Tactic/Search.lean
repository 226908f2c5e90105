module
public import Sdpcert.Tactic.Words

/-! # Running the program, and storing its certificates -/

public meta section

namespace Sdpcert.Tactic
open Lean Meta

register_option sdpcert.timeLimit : Nat := {
  defValue := 10
  descr := "the seconds that `sdpcert` may search for one goal" }

register_option sdpcert.store : String := {
  defValue := ""
  descr := "a folder, relative to the source file, in which `sdpcert` keeps its certificates" }

inductive Answer
  | proved (certificate : String)
  /-- The values of the atoms, and then those of the integers. -/
  | refuted (values : List String)

/-- What the program writes for a request. It is stopped if Lean cancels the tactic. -/
def run (request : String) : CoreM String := do
  let cmd := (← IO.getEnv "SDPCERT").getD "sdpcert"
  let missing := m!"sdpcert: cannot run the program `{cmd}`. \
    Put it on the PATH, or name it in the environment variable SDPCERT."
  let args := #["lean", "--time-limit", toString (sdpcert.timeLimit.get (← getOptions))]
  let start : IO _ := do
    let child ← IO.Process.spawn { cmd, args, stdin := .piped, stdout := .piped, stderr := .piped }
    let (input, child) ← child.takeStdin
    -- A program that has not started reads nothing, and its exit code says so.
    try input.putStr request; input.flush catch _ => pure ()
    return child
  let .ok child ← start.toBaseIO | throwError missing
  let output ← IO.asTask child.stdout.readToEnd .dedicated
  let errors ← IO.asTask child.stderr.readToEnd .dedicated
  try
    while !(← IO.hasFinished output) do
      Core.checkInterrupted
      IO.sleep 2
  finally
    unless ← IO.hasFinished output do child.kill
  match ← child.wait with
  | 0 => IO.ofExcept output.get
  | 255 => throwError missing
  | code =>
    let message := (← IO.ofExcept errors.get).trimAscii
    if message.isEmpty then
      throwError "sdpcert: the program ended with the status {code} and no message. \
        A signal may have stopped it, for want of memory or of processor time."
    throwError "sdpcert: {message.dropPrefix "error: "}"

/-- The answer for a statement with so many atoms and integers: a stored one, or the program's. -/
def search (statement : Expr) (atoms integers : Nat) : CoreM Answer := do
  let request := Words.write s!"{Words.version} {atoms} {integers}" statement
  let store := sdpcert.store.get (← getOptions)
  let folder := (System.FilePath.mk (← getFileName)).parent.getD "." / store
  let file := folder / s!"{hash request}.txt"
  if ← pure (!store.isEmpty) <&&> file.pathExists then return .proved (← IO.FS.readFile file)
  match (← run request).splitOn "\n" with
  | "fails" :: values => return .refuted values
  | "holds" :: lines =>
    let certificate := "\n".intercalate lines
    unless store.isEmpty do
      -- Goals are proved in parallel, and none may read half a file.
      let draft := file.addExtension s!"{← IO.monoNanosNow}"
      IO.FS.createDirAll folder
      IO.FS.writeFile draft certificate
      IO.FS.rename draft file
    return .proved certificate
  | _ => throwError "sdpcert: the program's answer is not one that this package knows"

end Sdpcert.Tactic
