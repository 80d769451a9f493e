(* Floats in registers: the steps that points take to leave a Julia set. *)
let size = 1200 in
let rec escape re im steps =
  if steps = 200 then steps else
  if re *. re +. im *. im > 4. then steps else
  escape (re *. re -. im *. im -. 0.8) (2. *. re *. im +. 0.156) (steps + 1) in
let rec place i = 3. *. float_of_int i /. float_of_int size -. 1.5 in
let rec row x y total =
  if x = size then total else row (x + 1) y (total + escape (place x) (place y) 0) in
let rec rows y total = if y = size then total else rows (y + 1) (row 0 y total) in
print_int (rows 0 0)
