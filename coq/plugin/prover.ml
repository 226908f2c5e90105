(* Gets the certificate for a statement: from the store, or else from the program sdpcert. *)

exception Failed of string

let program () = Option.default "sdpcert" (Sys.getenv_opt "SDPCERT")

let write path text =
  let file = open_out_bin path in
  Fun.protect ~finally:(fun () -> close_out file) (fun () -> output_string file text)

let with_temporary suffix use =
  let path = Filename.temp_file "sdpcert" suffix in
  Fun.protect ~finally:(fun () -> if Sys.file_exists path then Sys.remove path) (fun () -> use path)

(* The exit code, or none if there is no such program. An interruption ends the child too. *)
let run arguments log =
  let out = Unix.openfile log [ O_WRONLY; O_CLOEXEC ] 0 in
  Fun.protect ~finally:(fun () -> Unix.close out) @@ fun () ->
  match Unix.create_process (program ()) (Array.of_list (program () :: arguments)) Unix.stdin out out with
  | exception Unix.Unix_error _ -> None
  | child -> (
      match Unix.waitpid [] child with
      | _, WEXITED code -> Some code
      | _ -> Some (-1)
      | exception interruption ->
          Unix.kill child Sys.sigkill;
          ignore (Unix.waitpid [] child);
          raise interruption)

let search ~seconds statement =
  with_temporary ".ineq" @@ fun input ->
  with_temporary ".cert" @@ fun output ->
  with_temporary ".log" @@ fun log ->
  write input statement;
  Sys.remove output;
  match run [ "inequality"; input; "--version-2"; "-o"; output; "--time-limit"; string_of_int seconds ] log with
  | Some 0 -> Wire.contents output
  | Some _ -> raise (Failed (String.trim (Wire.contents log)))
  | None -> raise (Failed ("no proof is stored, and the program " ^ program () ^ " cannot be run"))

type answer = Holds of Wire.t | Fails of Wire.t list

let answer bytes =
  match Wire.decode bytes with
  | 2, Node [ Int kind; Node (Node [ Int claim; Node [ _; evidence ] ] :: _) ] when Z.equal kind Z.one -> (
      match (Z.to_int claim, evidence) with
      | 0, proofs -> Holds proofs
      | 1, Node [ _; _; Node point ] -> Fails point
      | _ -> raise (Failed "the certificate answers another question"))
  | _ -> raise (Failed "the certificate is not about a statement")
  | exception Json.Malformed why -> raise (Failed ("the certificate is damaged: " ^ why))

(* A stored file is named for the statement. Nothing rests on that: Coq checks what it finds. *)
let ask ~store ~seconds statement =
  let path = Filename.concat store (Digest.to_hex (Digest.string statement) ^ ".cert") in
  try
    if store <> "" && Sys.file_exists path then answer (Wire.contents path)
    else
      let bytes = search ~seconds statement in
      match answer bytes with
      | Holds _ as proved when store <> "" ->
          (try Unix.mkdir store 0o777 with Unix.Unix_error (EEXIST, _, _) -> ());
          let partial = Printf.sprintf "%s.%d" path (Unix.getpid ()) in
          write partial bytes;
          Sys.rename partial path;
          proved
      | other -> other
  with
  | Sys_error why -> raise (Failed why)
  | Unix.Unix_error (error, _, path) -> raise (Failed (path ^ ": " ^ Unix.error_message error))
