(* Newton's method, on a derivative that is a closure. It prints the first digits of a root. *)
let rec derivative f =
  let rec slope x = (f (x +. 1e-6) -. f x) /. 1e-6 in
  slope in
let rec solve f guess =
  let slope = derivative f in
  let rec improve x steps = if steps = 0 then x else improve (x -. f x /. slope x) (steps - 1) in
  improve guess 20 in
let rec cube_root y =
  let rec error x = x *. x *. x -. y in
  solve error 1. in
print_int (truncate (1000000. *. cube_root 2.));
print_newline ()
