(* For Replay.v: a statement as the text that names its file, and a certificate's fields as a term. *)

(* The name of a term's constructor, and its arguments. *)
let view term =
  let head, arguments = Constr.decompose_app term in
  let name = Nametab.basename_of_global (Names.GlobRef.ConstructRef (fst (Constr.destConstruct head))) in
  (Names.Id.to_string name, arguments)

let unexpected () = invalid_arg "sdpcert: the statement is not in normal form"

let rec integer term =
  match view term with
  | ("O" | "Z0"), [] -> Z.zero
  | "xH", [] -> Z.one
  | "S", [ n ] -> Z.succ (integer n)
  | "Zpos", [ p ] -> integer p
  | "Zneg", [ p ] -> Z.neg (integer p)
  | "xO", [ p ] -> Z.shift_left (integer p) 1
  | "xI", [ p ] -> Z.succ (Z.shift_left (integer p) 1)
  | _ -> unexpected ()

let rec list term = match Constr.decompose_app term with _, [ _; a; rest ] -> a :: list rest | _ -> []
let variable i = Printf.sprintf "x%d" (i + 1)

let rec expression term =
  let joined usual (inverse, sign) operands =
    let each i e =
      match view e with
      | _ when i = 0 -> expression e
      | name, [ e ] when name = inverse -> sign ^ expression e
      | _ -> usual ^ expression e
    in
    "(" ^ String.concat "" (List.mapi each (list operands)) ^ ")"
  in
  match view term with
  | "Number", [ c ] -> (
      match view c with _, [ n; d ] -> "(" ^ Q.to_string (Q.make (integer n) (integer d)) ^ ")" | _ -> unexpected ())
  | "Var", [ i ] -> variable (Z.to_int (integer i))
  | "Sum", [ l ] -> joined " + " ("Negation", " - ") l
  | "Product", [ l ] -> joined "*" ("Reciprocal", "/") l
  | "Negation", [ e ] -> "(-" ^ expression e ^ ")"
  | "Reciprocal", [ e ] -> "(1/" ^ expression e ^ ")"
  | "Power", [ e; k ] -> "(" ^ expression e ^ "^" ^ Z.to_string (integer k) ^ ")"
  | "Root", [ e; _ ] -> "sqrt(" ^ expression e ^ ")"
  | "Abs", [ e ] -> "abs(" ^ expression e ^ ")"
  | _ -> unexpected ()

let formula term =
  let signs = [ ("Less", "<"); ("AtMost", "<="); ("Equal", "="); ("Unequal", "!="); ("AtLeast", ">="); ("Greater", ">") ] in
  match view term with
  | _, [ a; r; b ] -> String.concat " " [ expression a; List.assoc (fst (view r)) signs; expression b ]
  | _ -> unexpected ()

let statement term =
  match view term with
  | _, [ n; hypotheses; goals; _ ] ->
      let names = List.init (Z.to_int (integer n)) variable in
      let header = if names = [] then [] else [ "variables " ^ String.concat ", " names ] in
      let given = List.map (fun h -> "given " ^ formula h) (list hypotheses) in
      String.concat "\n" (header @ List.map formula (list goals) @ given) ^ "\n"
  | _ -> unexpected ()

(* The constant or constructor with this full name, applied. *)
let global name =
  let head = UnivGen.constr_of_monomorphic_global (Global.env ()) (Nametab.locate (Libnames.qualid_of_string name)) in
  fun arguments -> Constr.mkApp (head, arguments)

let of_integer () =
  let named name = global ("Coq.Numbers.BinNums." ^ name) in
  let one = named "xH" [||] and even = named "xO" and odd = named "xI" in
  let zero = named "Z0" [||] and plus = named "Zpos" and minus = named "Zneg" in
  let rec positive p = if Z.equal p Z.one then one else (if Z.is_even p then even else odd) [| positive (Z.shift_right p 1) |] in
  fun z -> if Z.sign z = 0 then zero else (if Z.sign z > 0 then plus else minus) [| positive (Z.abs z) |]

let of_list kind =
  let nil = global "Coq.Init.Datatypes.nil" [| kind |] and cons = global "Coq.Init.Datatypes.cons" in
  fun items -> List.fold_left (fun rest item -> cons [| kind; item; rest |]) nil (List.rev items)

let of_tree tree =
  let leaf = global "Sdpcert.Decode.Leaf" and node = global "Sdpcert.Decode.Node" in
  let of_integer = of_integer () and of_list = of_list (global "Sdpcert.Decode.tree" [||]) in
  let rec term : Wire.t -> Constr.t = function
    | Int z -> leaf [| of_integer z |]
    | Text _ -> node [| of_list [] |]
    | Node items -> node [| of_list (Wire.map term items) |]
  in
  term tree
