(* Closures as data: a persistent map is a function, and each update wraps it. *)
let rec empty key = 0 in
let rec update map key value =
  let rec updated other = if other = key then value else map other in
  updated in
let rec fill map seed count =
  if count = 0 then map else
  let seed = (seed * 1103 + 12345) mod 65536 in
  fill (update map (seed mod 50) (map (seed / 7 mod 50) + count)) seed (count - 1) in
let rec rounds i total =
  if i = 0 then total else rounds (i - 1) (total + (fill empty i 200) (i mod 50)) in
print_int (rounds 15000 0)
