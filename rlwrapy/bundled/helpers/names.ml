(* This lists the interface files of OCaml's standard library for rlwrapy.
   rlwrapy/languages/symbol.py describes the format. *)

let beside name = Filename.concat (Filename.dirname Sys.executable_name) name

let folder =
  try
    ignore (Sys.command (Filename.quote (beside "ocamlrun") ^ " -config >config"));
    let config = open_in "config" in
    let rec find () =
      try Scanf.sscanf (input_line config) "standard_library: %s@\n" (fun folder -> folder)
      with Scanf.Scan_failure _ -> find ()
    in
    find ()
  with End_of_file | Sys_error _ -> beside "../lib/ocaml"

let record file =
  let name = String.capitalize_ascii (Filename.remove_extension file) in
  if Filename.check_suffix file ".mli" then
    Printf.printf "%s\x1f%s\x1fsource\x1f\x1e"
      (if name = "Stdlib" then "" else name)
      (Filename.concat folder file)

let () =
  print_string "\x1e";
  Array.iter record (Sys.readdir folder)
