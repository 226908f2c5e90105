(* A goal as a request to the prover, and as a proposition of Terms.v whose meaning computes to it. *)

open EConstr

(* The first word of a request. It changes whenever the text of Reflection.v does. *)
let version = "sdpcert-coq-1"

(* The letters in one piece of a derivation's text. Coq recurses once for each, and once for each piece. *)
let piece_length = 2000

type t = {
  request : string;
  claim : Constr.t;
  reals : constr list;
  wholes : constr list;
  hides_function : bool;  (* A term was taken for a variable only because functions were not to be known. *)
}

let make name arguments = Terms.global ("Sdpcert.Terms." ^ name) (Array.of_list arguments)
let rec of_nat n = Terms.global ("Coq.Init.Datatypes." ^ if n = 0 then "O" else "S") (if n = 0 then [||] else [| of_nat (n - 1) |])

(* The short name of a term's head if the standard library has it, and its arguments. *)
let view sigma term =
  let head, arguments = decompose_app sigma (Termops.strip_outer_cast sigma term) in
  match Nametab.path_of_global (fst (destRef sigma head)) with
  | path when String.starts_with ~prefix:"Coq." (Libnames.string_of_path path) -> (Names.Id.to_string (Libnames.basename path), arguments)
  | _ | (exception (Constr.DestKO | Not_found)) -> ("", arguments)

(* The value of an integer or a natural number that has no variable. *)
let literal env sigma term =
  if Evarutil.has_undefined_evars sigma term || not (Names.Id.Set.is_empty (Termops.collect_vars sigma term)) then None
  else try Some (Terms.integer (to_constr sigma (Reductionops.nf_all env sigma term))) with Constr.DestKO | Invalid_argument _ -> None

let unfolded env sigma term =
  let head, arguments = decompose_app sigma (Termops.strip_outer_cast sigma term) in
  let body = Environ.constant_value_in env (fst (destConst sigma head), Univ.Instance.empty) in
  Reductionops.beta_applist sigma (of_constr body, arguments)

let elementary = [ ("exp", "Exp"); ("ln", "Log"); ("sin", "Sin"); ("cos", "Cos"); ("atan", "Atan") ]
let defined_by_those = [ "tan"; "sinh"; "cosh"; "tanh"; "Rpower" ]
let relations = [ ("Rlt", ("lt", "Less")); ("Rle", ("le", "AtMost")); ("Rge", ("ge", "AtLeast")); ("Rgt", ("gt", "Greater")) ]

let goal ~knows_functions env sigma goal =
  let words = Buffer.create 1024 and reals = ref [] and wholes = ref [] and hides_function = ref false in
  let say word = Buffer.add_string words (" " ^ word) and of_integer = Terms.of_integer () in
  let knows () = if not knows_functions then hides_function := true; knows_functions in
  let leaf (word, kind, known) term =
    if not (List.exists (eq_constr sigma term) !known) then known := !known @ [ term ];
    let index = CList.index0 (eq_constr sigma) term !known in
    say (Printf.sprintf "%s %d" word index);
    make "Constant" [ make kind [ of_nat index ] ]
  in
  let apply f a = make "Apply" [ make f []; a ] in
  let one read word build a = say word; build (read a) in
  let two read word build a b = say word; let a = read a in build a (read b) in
  let both name a b = make name [ a; b ] in
  let rec term t =
    let variable () = leaf ("atom", "Real", reals) t in
    match view sigma t with
    | "Rplus", [ a; b ] -> two term "add" (both "Add") a b
    | "Rminus", [ a; b ] -> two term "sub" (fun a b -> both "Add" a (make "Neg" [ b ])) a b
    | "Rmult", [ a; b ] -> two term "mul" (both "Mul") a b
    | "Rdiv", [ a; b ] -> two term "div" (fun a b -> both "Mul" a (apply "Inverse" b)) a b
    | "Ropp", [ a ] -> one term "neg" (fun a -> make "Neg" [ a ]) a
    | "Rinv", [ a ] -> one term "inv" (apply "Inverse") a
    | "sqrt", [ a ] -> one term "sqrt" (apply "SquareRoot") a
    | "Rabs", [ a ] -> one term "abs" (fun a -> make "Magnitude" [ a ]) a
    | "Rsqr", [ _ ] -> term (unfolded env sigma t)
    | "Q2R", [ q ] when fst (view sigma q) = "Qmake" -> term (unfolded env sigma t)
    | "pow", [ a; k ] -> (
        match literal env sigma k with
        | Some k -> one term "pow" (fun a -> say (Z.to_string k); both "Pow" a (of_nat (Z.to_int k))) a
        | None -> variable ())
    | "IZR", [ n ] -> (
        match literal env sigma n with
        | Some n -> say ("number " ^ Z.to_string n); make "Numeral" [ of_integer n ]
        | None -> if knows () then leaf ("integer", "Whole", wholes) n else variable ())
    | "Rmin", [ a; b ] when knows () -> two term "min" (both "Least") a b
    | "Rmax", [ a; b ] when knows () -> two term "max" (both "Greatest") a b
    | "PI", [] when knows () -> say "pi"; make "Constant" [ make "Pi" [] ]
    | name, [ a ] when List.mem_assoc name elementary && knows () -> one term name (apply (List.assoc name elementary)) a
    | name, _ when List.mem name defined_by_those && knows () -> term (unfolded env sigma t)
    | _ -> variable ()
  in
  let compare (word, relation) =
    two term ("compare " ^ word) (fun a b -> make "Relate" [ a; Terms.global ("Sdpcert.Spec." ^ relation) [||]; b ])
  in
  let rec formula p =
    match (kind sigma p, view sigma p) with
    | Prod (_, a, b), _ when Vars.noccurn sigma 1 b -> two formula "implies" (both "Implies") a (Termops.pop b)
    | _, ("True", []) -> say "truth"; make "Truth" []
    | _, ("False", []) -> say "falsity"; make "Falsity" []
    | _, ("not", [ a ]) -> one formula "not" (fun a -> make "Not" [ a ]) a
    | _, (("and" | "or" | "iff") as word, [ a; b ]) -> two formula word (both (String.capitalize_ascii word)) a b
    | _, ("eq", [ _; a; b ]) -> compare ("eq", "Equal") a b
    | _, (name, [ a; b ]) when List.mem_assoc name relations -> compare (List.assoc name relations) a b
    | _ -> CErrors.user_err Pp.(str "sdpcert: this is no comparison of real numbers: " ++ Printer.pr_leconstr_env env sigma p)
  in
  let claim = formula goal in
  let request = Printf.sprintf "%s %d %d%s\n" version (List.length !reals) (List.length !wholes) (Buffer.contents words) in
  { request; claim; reals = !reals; wholes = !wholes; hides_function = !hides_function }

let of_text text =
  let named name = Terms.global ("Sdpcert.Reflection." ^ name) in
  let byte = fst (Constr.destInd (Terms.global "Coq.Init.Byte.byte" [||])) and next = named "Next" in
  let bytes = Array.init 256 (fun code -> Constr.mkConstruct (byte, code + 1)) in
  let piece n =
    let letters = String.sub text (n * piece_length) (min piece_length (String.length text - (n * piece_length))) in
    String.fold_right (fun letter rest -> next [| bytes.(Char.code letter); rest |]) letters (named "Stop" [||])
  in
  Terms.of_list (named "text" [||]) (List.init ((String.length text / piece_length) + 1) piece)

(* The claim, both lists of leaves, and the pieces of a derivation's text. *)
let arguments read text =
  let leaves kind terms = Terms.of_list (Terms.global kind [||]) (List.map Unsafe.to_constr terms) in
  let reals = leaves "Coq.Reals.Rdefinitions.RbaseSymbolsImpl.R" read.reals and wholes = leaves "Coq.Numbers.BinNums.Z" read.wholes in
  List.map of_constr [ read.claim; reals; wholes; of_text text ]
