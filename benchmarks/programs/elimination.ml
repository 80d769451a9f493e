(* Rows of a matrix: Gaussian elimination, where the diagonal dominates.
   Kind: floats. Input: 60 350. Small input: 2 19. *)
let rounds = read_int () in
let n = read_int () in
let m = Array.make n (Array.make 1 0.) in
let rec allocate i = if i < n then (m.(i) <- Array.make n 0.; allocate (i + 1)) else () in
let rec fill_row row i j =
  if j < n then (row.(j) <- 1. /. float_of_int (i + j + 1); fill_row row i (j + 1)) else () in
let rec fill shift i =
  if i >= n then () else
  (fill_row m.(i) i 0; m.(i).(i) <- m.(i).(i) +. shift; fill shift (i + 1)) in
let rec subtract row pivot factor j =
  if j >= n then () else
  (row.(j) <- row.(j) -. factor *. pivot.(j); subtract row pivot factor (j + 1)) in
let rec clear k i =
  if i >= n then () else
  (subtract m.(i) m.(k) (m.(i).(k) /. m.(k).(k)) (k + 1); clear k (i + 1)) in
let rec eliminate k trace =
  if k >= n then trace else (clear k (k + 1); eliminate (k + 1) (trace +. m.(k).(k))) in
let rec repeat round total =
  if round >= rounds then total else
  (fill (float_of_int (round + 10)) 0; repeat (round + 1) (total +. eliminate 0 0.)) in
allocate 0;
print_int (truncate (100. *. repeat 0 0.));
print_newline ()
