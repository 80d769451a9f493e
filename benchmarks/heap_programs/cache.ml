type entry = { key : int; mutable hits : int; values : int list; sum : int }

let rec multiples key count items =
  if count > 0 then multiples key (count - 1) (key * count :: items) else items

let rec sum total = function [] -> total | head :: tail -> sum (total + head) tail

let entry key = { key; hits = 0; values = multiples key 4 []; sum = sum 0 (multiples key 20 []) }

let () = Scanf.scanf " %d %d" @@ fun n requests ->
  let slots = Array.init n entry in
  let seed = ref 1 and total = ref 0 in
  for _ = 1 to requests do
    seed := !seed * 48271 mod 2147483647;
    let key = !seed mod (4 * n) in
    let slot = key mod n in
    if slots.(slot).key <> key then slots.(slot) <- entry key;
    let e = slots.(slot) in
    e.hits <- e.hits + 1;
    total := !total + e.hits + e.sum - sum 0 e.values
  done;
  Printf.printf "%d\n" !total
