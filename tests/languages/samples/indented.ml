let r =
  [1; 2]
  |> List.map (fun x ->
      x + 1)
  |> List.filter (fun x ->
      let y = x * 2 in
      y > 2
    )
  |> List.rev;;
let f x = match x with
  | 0 ->
    begin match x with
      | 1 -> 2
      | _ -> 1
    end
  | 1 ->
    (match x with
     | 1 -> 2
     | _ ->
       3)
  | _ -> 4;;
let long_name first second
    third fourth =
  first + second;;
let connect ?(port = 80)
    ~host
    () : int =
  port;;
let rec length = function
  | [] -> 0
  | _ :: t ->
    1 + length t
and other x =
  length x;;
let f x =
  match x with
  | Some y when y > 0 ->
    print_int y;
    y
  | Some _
  | None -> 0;;
let g () =
  let a = 1 in
  let b =
    a + 1
  in
  let rec go n =
    if n = 0 then 1
    else if n = 1 then 2
    else
      go (n - 1)
  and stop = 3 in
  go b;;
let h x =
  if x > 0 then begin
    print_int x;
    print_newline ()
  end else begin
    print_string "no"
  end;
  if x = 1 then
    print_int 1
  else
    print_int 2;
  x;;
let k x =
  if x > 0
  && x < 10
  then 1
  else 2;;
let k x =
  if x > 0 &&
     x < 10 then
    1
  else if x = 3 then (
    print_int 1;
    2
  ) else
    3;;
let read file =
  try
    let c = open_in file in
    input_line c
  with
  | Not_found -> ""
  | Sys_error m ->
    m;;
let read file =
  try input_line file
  with End_of_file ->
    "";;
let read file =
  try
    input_line file
  with End_of_file ->
    close_in file;
    "";;
type shape =
  | Circle of float
  | Rect of float * float
and point = {
  x : float;
  y : float;
};;
type t = A
       | B
       | C;;
type t =
    A
  | B;;
type r =
  { a : int;
    mutable b : int }
;;
let p = {
  x = 1.;
  y = 2.;
};;
let p = { x = 1.;
          y = 2. };;
let q =
  { p with
    x = 2.;
    y = 3. };;
let l = [
  1;
  2;
];;
let l = [ 1;
          2 ];;
let a = [|
  1;
  2
|];;
let l =
  [ (1, "a")
  ; (2, "b")
  ];;
let () =
  for i = 1 to 10 do
    for j = 1 to i do
      print_int j
    done;
    print_newline ()
  done;
  while !x > 0 do
    decr x
  done;;
let () =
  List.iter (fun x ->
      print_int x;
      print_newline ()
    ) l;
  Printf.printf "%d %d"
    1
    2;
  List.iter
    (fun x ->
       print_int x)
    l;;
let sum =
  List.fold_left
    (fun acc x -> acc + x)
    0
    [1; 2];;
let sum = List.fold_left
    (+) 0
    l;;
let f = fun x ->
  x + 1;;
let f =
  fun x ->
  x + 1;;
let f =
  function
  | 0 -> 1
  | _ -> 2;;
let f l =
  List.map (function
      | 0 -> 1
      | _ ->
        2) l;;
module Stack = struct
  type 'a t = 'a list
  exception Empty
  let empty = []
  let pop = function
    | [] -> raise Empty
    | h :: t -> h, t
  let top s =
    let h, _ = pop s in
    h
  let size s =
    List.length s
end;;
module type S = sig
  type t
  val compare :
    t -> t -> int
  val f : int ->
    int
  val g :
    int
    -> int
  module M : sig
    val x : int
  end
end;;
module M = Map.Make (struct
    type t = int
    let compare = compare
  end);;
module F (X : S) : S with type t = X.t =
struct
  include X
  open List
end;;
class counter = object (self)
  val mutable n = 0
  method incr =
    n <- n + 1
  method get = n
end;;
class point x =
  object
    method x = x
  end;;
let main () =
  read () >>= fun a ->
  read () >>= fun b ->
  return (a + b);;
let main () =
  let* a = read () in
  let+ b =
    read () in
  let open List in
  let module M = Set.Make (Int) in
  a + b;;
let f () =
  with_file "a" @@ fun c ->
  input_line c;;
let s =
  "a" ^
  "b"
  ^ "c";;
let x = 1 +
        2;;
let x = a
        |> f
        |> g;;
let f x =
  x :=
    1 + 2;
  y.a <-
    3;
  (1,
   2);;
let f x = if x then
    1
  else
    2;;
let f x = try
    g x
  with _ ->
    0;;
let f a b =
  match a, b with
  | 0, _ ->
    if b then 1
    else 2
  | _ ->
    let c = 1 in
    match c with
    | 1 -> 2
    | _ -> 3;;
let f x =
  let y = match x with
    | 0 -> 1
    | _ -> 2
  in
  let z =
    match y with
    | 0 -> 1
    | _ -> 2 in
  z;;
let f x =
  match x with
    0 -> 1
  | _ -> 2;;
let f x =
  match
    g x
  with
  | exception Not_found -> 1
  | A
    when x > 0 ->
    2
  | B -> begin
      a;
      b
    end
  | C -> (
      match y with
      | 1 -> 2)
  | D -> foo
           bar
  | E -> for i = 1 to 2 do
      h i
    done;;
List.iter (fun x ->
    print_int x)
  [1; 2];;
[1; 2]
|> List.map succ
|> List.rev;;
let x = 1 in
let y = 2 in
x + y;;
for i = 1 to 3 do
  print_int i
done;;
match x with
| 1 -> 2
| _ ->
  3;;
if a then
  b
else
  c;;
let f x =
  (* why *)
  let y = x in
  (* and *)
  y;;
let t = Hashtbl.create 16
let add k v =
  Hashtbl.replace t k v
let get k =
  Hashtbl.find t k;;
let f l =
  let n = List.length l in
  l
  |> List.map (function
      | 0 -> 1
      | n -> n)
  |> List.iter begin fun x ->
    print_int x
  end;;
let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, v, r) as t ->
    if x < v then Node (insert x l, v, r)
    else if x > v then
      Node (l, v,
            insert x r)
    else t;;
let f () =
  Fun.protect ~finally:(fun () ->
      close c)
    (fun () ->
       read c);;
let f x =
  if x then
    let y = 1 in
    print_int y;
    print_int y
  else ();;
let f x =
  if x then print_int 1 else
    let y = 2 in
    print_int y;;
let v =
  foo ~a:1
    ~b:2
    (bar 1
       2);;
exception Bad of
    string;;
let f x =
  begin
    try g x
    with _ -> ()
  end;
  assert (x > 0
          && x < 3);
  x;;
type c = [
  | `A
  | `B
];;
let f x =
  a.(0) <- 1;
  print_string @@
  string_of_int x;
  !x;;
let rec eval : type a.
  a expr -> a =
  fun e -> match e with
    | Int n -> n
    | Pair (a, b) ->
      eval a, eval b;;
let f =
  fun x -> match x with
    | 0 -> 1
    | n -> n;;
let sign n =
  if n = 0 then 0 else
  if n > 0 then 1 else -1;;
let show l =
  String.concat "" [
    "a";
    "b"
  ];;
let f x =
  try g x with | A -> 1
               | B -> 2;;
type t = M.t =
  | A
  | B
[@@deriving show]
and u = M.u = {
  a : int;
};;
let f =
  let g x =
    x
  [@@inline]
  in
  g
[@@@warning "-3"];;
module type S =
  functor (A : S) ->
  sig
    val x : int
    [@@deprecated]
  end;;
module F (A : sig
    type t
  end)
    (B : sig
       type t
     end) =
struct
end;;
