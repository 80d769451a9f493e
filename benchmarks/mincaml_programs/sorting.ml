(* Tuples and a closure: merge sort of pairs, by an order that is a parameter. *)
let rec sort before items low high =
  if high - low = 1 then Array.make 1 items.(low) else
  let middle = (low + high) / 2 in
  let left = sort before items low middle in
  let right = sort before items middle high in
  let merged = Array.make (high - low) left.(0) in
  let rec merge i j =
    if i + j = high - low then merged else
    if j = high - middle || (i < middle - low && not (before right.(j) left.(i)))
    then (merged.(i + j) <- left.(i); merge (i + 1) j)
    else (merged.(i + j) <- right.(j); merge i (j + 1)) in
  merge 0 0 in
let rec by_key p q = let (a, _) = p in let (b, _) = q in a < b in
let rec by_weight p q = let (_, a) = p in let (_, b) = q in a < b in
let n = 20000 in
let items = Array.make n (0, 0.) in
let rec shuffle i seed =
  if i = n then () else
  let seed = (seed * 1103 + 12345) mod 1000003 in
  items.(i) <- (seed, float_of_int (seed mod 9973));
  shuffle (i + 1) seed in
let rec rounds i total =
  if i = 0 then total else
  (shuffle 0 i;
   let (key, _) = (sort by_weight (sort by_key items 0 n) 0 n).(i) in
   rounds (i - 1) (total + key)) in
print_int (rounds 40 0)
