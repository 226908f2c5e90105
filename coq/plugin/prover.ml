(* Gets the derivation for a request: from the store, or else from the program sdpcert. *)

exception Failed of string

let program () = Option.default "sdpcert" (Sys.getenv_opt "SDPCERT")

let write path text =
  let file = open_out_bin path in
  Fun.protect ~finally:(fun () -> close_out file) (fun () -> output_string file text)

let with_temporary suffix use =
  let path = Filename.temp_file "sdpcert" suffix in
  Fun.protect ~finally:(fun () -> if Sys.file_exists path then Sys.remove path) (fun () -> use path)

let with_open path mode use =
  let file = Unix.openfile path [ mode; O_CLOEXEC ] 0 in
  Fun.protect ~finally:(fun () -> Unix.close file) (fun () -> use file)

(* How the program ended, or nothing if there is none. An interruption ends the child too. *)
let run arguments input output log =
  with_open input O_RDONLY @@ fun input ->
  with_open output O_WRONLY @@ fun output ->
  with_open log O_WRONLY @@ fun log ->
  match Unix.create_process (program ()) (Array.of_list (program () :: arguments)) input output log with
  | exception Unix.Unix_error _ -> None
  | child -> (
      match Unix.waitpid [] child with
      | _, status -> Some status
      | exception interruption ->
          Unix.kill child Sys.sigkill;
          ignore (Unix.waitpid [] child);
          raise interruption)

let search ~seconds request =
  with_temporary ".in" @@ fun input ->
  with_temporary ".out" @@ fun output ->
  with_temporary ".log" @@ fun log ->
  write input request;
  match run [ "coq"; "--time-limit"; string_of_int seconds ] input output log with
  | Some (WEXITED 0) -> Wire.contents output
  | Some (WEXITED _) -> raise (Failed (String.trim (Wire.contents log)))
  | Some _ -> raise (Failed ("a signal ended the program " ^ program () ^ ", which may have run out of memory"))
  | None -> raise (Failed ("no proof is stored, and the program " ^ program () ^ " cannot be run"))

(* The text of a derivation, or the value of each leaf. *)
type answer = Holds of string | Fails of string list

(* A stored file is named for the question. Nothing rests on that: Coq checks what it finds. *)
let place ~store question suffix = Filename.concat store (Digest.to_hex (Digest.string question) ^ suffix)

let ask ~store ~seconds request =
  let path = place ~store request ".txt" in
  try
    if store <> "" && Sys.file_exists path then Holds (Wire.contents path)
    else
      match String.split_on_char '\n' (String.trim (search ~seconds request)) with
      | "fails" :: values -> Fails values
      | "holds" :: lines ->
          let text = String.concat "\n" lines ^ "\n" in
          if store <> "" then (
            (try Unix.mkdir store 0o777 with Unix.Unix_error (EEXIST, _, _) -> ());
            let partial = Printf.sprintf "%s.%d" path (Unix.getpid ()) in
            write partial text;
            Sys.rename partial path);
          Holds text
      | _ -> raise (Failed "the program's answer is not one that this library knows")
  with
  | Sys_error why -> raise (Failed why)
  | Unix.Unix_error (error, _, path) -> raise (Failed (path ^ ": " ^ Unix.error_message error))

(* Earlier releases stored certificates of version 2. *)
let old_suffix = ".cert"

let has_old_proofs ~store =
  try Array.exists (fun name -> Filename.check_suffix name old_suffix) (Sys.readdir store) with Sys_error _ -> false

let old_proofs ~store statement =
  match Wire.decode (Wire.contents (place ~store statement old_suffix)) with
  | 2, Node [ _; Node (Node [ _; Node [ _; proofs ] ] :: _) ] -> Some proofs
  | _ | (exception (Sys_error _ | Json.Malformed _)) -> None
