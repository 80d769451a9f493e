(* Square roots and division: the potential energy of charges on a curve.
   Kind: floats. Input: 12000. Small input: 30. *)
let n = read_int () in
let x = Array.make n 0. in
let y = Array.make n 0. in
let rec place i =
  if i >= n then () else
  let t = float_of_int i /. float_of_int n in
  x.(i) <- t; y.(i) <- t *. (1. -. t); place (i + 1) in
let rec pairs i j energy =
  if j >= i then energy else
  let dx = x.(i) -. x.(j) in
  let dy = y.(i) -. y.(j) in
  pairs i (j + 1) (energy +. 1. /. sqrt (dx *. dx +. dy *. dy)) in
let rec all i energy = if i >= n then energy else all (i + 1) (energy +. pairs i 0 0.) in
place 0;
print_int (truncate (all 0 0.));
print_newline ()
