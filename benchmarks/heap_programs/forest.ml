type tree = Nil | Tree of tree * tree

(* Without opaque_identity, all the leaves would be one constant. *)
let rec build depth =
  if depth > 0 then
    let left = build (depth - 1) in
    Tree (left, build (depth - 1))
  else Tree (Sys.opaque_identity Nil, Nil)

let rec size = function Nil -> 0 | Tree (left, right) -> 1 + size left + size right

let () = Scanf.scanf " %d %d %d" @@ fun n depth steps ->
  let forest = Array.init n (fun _ -> build depth) in
  let seed = ref 1 and total = ref 0 in
  for _ = 1 to steps do
    seed := !seed * 48271 mod 2147483647;
    total := !total + size forest.(!seed mod n);
    forest.(!seed mod n) <- build depth;
    for _ = 1 to 30 do
      total := !total + size (build (depth - 3))
    done
  done;
  Printf.printf "%d\n" !total
