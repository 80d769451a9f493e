(* Floats in arrays: bodies that attract each other, moved by Euler's method. *)
let n = 24 in
let rec column f =
  let a = Array.make n 0. in
  let rec fill i = if i < n then (a.(i) <- f (float_of_int i); fill (i + 1)) else () in
  fill 0; a in
let rec across t = (1. +. t) *. cos t in
let rec along t = (1. +. t) *. sin t in
let rec weight t = 1. /. (1. +. t) in
let x = column across in
let y = column along in
let mass = column weight in
let vx = Array.make n 0. in
let vy = Array.make n 0. in
let dt = 0.0001 in
let rec pull i j =
  if j >= n then () else
  let dx = x.(j) -. x.(i) in
  let dy = y.(j) -. y.(i) in
  let square = dx *. dx +. dy *. dy +. 0.01 in
  let force = dt /. (square *. sqrt square) in
  vx.(i) <- vx.(i) +. dx *. mass.(j) *. force;
  vy.(i) <- vy.(i) +. dy *. mass.(j) *. force;
  vx.(j) <- vx.(j) -. dx *. mass.(i) *. force;
  vy.(j) <- vy.(j) -. dy *. mass.(i) *. force;
  pull i (j + 1) in
let rec accelerate i = if i < n then (pull i (i + 1); accelerate (i + 1)) else () in
let rec move i =
  if i >= n then () else
  (x.(i) <- x.(i) +. dt *. vx.(i);
   y.(i) <- y.(i) +. dt *. vy.(i);
   move (i + 1)) in
let rec simulate steps = if steps > 0 then (accelerate 0; move 0; simulate (steps - 1)) else () in
simulate 200000;
print_int (truncate (1000000. *. (x.(0) +. y.(1))))
