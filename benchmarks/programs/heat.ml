(* A stencil: heat spreads along a rod that is hot at one end.
   Kind: floats. Input: 150000 3001. Small input: 20 37. *)
let steps = read_int () in
let n = read_int () in
let a = Array.make n 0. in
let b = Array.make n 0. in
let rec spread old young i =
  if i >= n - 1 then () else
  (young.(i) <- old.(i) +. 0.2 *. (old.(i - 1) -. 2. *. old.(i) +. old.(i + 1));
   spread old young (i + 1)) in
let rec simulate k = if k > 0 then (spread a b 1; spread b a 1; simulate (k - 1)) else () in
let rec warm i = if i < n then (a.(i) <- 20.; b.(i) <- 20.; warm (i + 1)) else () in
let rec sum i total = if i < n then sum (i + 1) (total +. a.(i)) else total in
warm 0;
a.(0) <- 100.;
b.(0) <- 100.;
simulate steps;
print_int (truncate (100. *. sum 0 0.));
print_newline ()
