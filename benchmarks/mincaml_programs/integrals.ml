(* Closures on floats: a double integral by Simpson's rule. *)
let rec integrate f low high count =
  let width = (high -. low) /. float_of_int count in
  let rec sum i total =
    if i = count then total else
    let left = low +. width *. float_of_int i in
    sum (i + 1) (total +. f left +. 4. *. f (left +. width /. 2.) +. f (left +. width)) in
  sum 0 0. *. width /. 6. in
let rec slice x =
  let rec height y = 1. /. (1. +. x *. x +. y *. y) in
  integrate height 0. x 3000 in
print_int (truncate (1000000. *. integrate slice 0. 2. 3000))
