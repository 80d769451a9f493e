(* Tuples of floats: rays that are cast at spheres. *)
let rec minus u v = let (a, b, c) = u in let (x, y, z) = v in (a -. x, b -. y, c -. z) in
let rec scale k v = let (x, y, z) = v in (k *. x, k *. y, k *. z) in
let rec dot u v = let (a, b, c) = u in let (x, y, z) = v in a *. x +. b *. y +. c *. z in
let rec unit v = scale (1. /. sqrt (dot v v)) v in
let count = 40 in
let spheres = Array.make count ((0., 0., 0.), 0.) in
let rec place i =
  if i = count then () else
  let t = float_of_int i in
  spheres.(i) <- ((3. *. sin t, 3. *. cos (1.7 *. t), 8. +. t /. 4.), 0.7);
  place (i + 1) in
let eye = (0., 0., -1.) in
let rec distance ray sphere =
  let (centre, radius) = sphere in
  let offset = minus centre eye in
  let ahead = dot offset ray in
  let inside = radius *. radius -. dot offset offset +. ahead *. ahead in
  if inside < 0. then 1e9 else ahead -. sqrt inside in
let rec nearest ray i best =
  if i = count then best else
  let (least, _) = best in
  let d = distance ray spheres.(i) in
  nearest ray (i + 1) (if d < least then (d, i) else best) in
let rec shade ray =
  let (d, i) = nearest ray 0 (1e9, -1) in
  if i < 0 then 0. else
  let (centre, _) = spheres.(i) in
  abs_float (dot ray (unit (minus (scale d ray) (minus centre eye)))) in
let size = 1000 in
let rec screen i = float_of_int i /. float_of_int size -. 0.5 in
let rec render pixel total =
  if pixel = size * size then total else
  render (pixel + 1) (total +. shade (unit (screen (pixel mod size), screen (pixel / size), 1.))) in
place 0;
print_int (truncate (render 0 0.))
