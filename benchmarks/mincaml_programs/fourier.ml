(* Allocation: a fast Fourier transform that makes new arrays of pairs at each level. *)
let rec plus u v = let (a, b) = u in let (c, d) = v in (a +. c, b +. d) in
let rec minus u v = let (a, b) = u in let (c, d) = v in (a -. c, b -. d) in
let rec times u v = let (a, b) = u in let (c, d) = v in (a *. c -. b *. d, a *. d +. b *. c) in
let rec tabulate n f =
  let a = Array.make n (0., 0.) in
  let rec fill i = if i < n then (a.(i) <- f i; fill (i + 1)) else () in
  fill 0; a in
let size = 4096 in
let rec root i =
  let angle = -6.283185307179586 *. float_of_int i /. float_of_int size in
  (cos angle, sin angle) in
let roots = tabulate size root in
let rec transform signal start stride =
  let n = size / stride in
  if n = 1 then Array.make 1 signal.(start) else
  let even = transform signal start (2 * stride) in
  let odd = transform signal (start + stride) (2 * stride) in
  let half = n / 2 in
  let rec butterfly i =
    if i < half then plus even.(i) (times roots.(i * stride) odd.(i))
    else minus even.(i - half) (times roots.((i - half) * stride) odd.(i - half)) in
  tabulate n butterfly in
let rec rounds i total =
  if i = 0 then total else
  let rec sample t = (float_of_int (t * i mod 17), 0.) in
  let (re, im) = (transform (tabulate size sample) 0 1).(i) in
  rounds (i - 1) (total +. abs_float re +. abs_float im) in
print_int (truncate (rounds 500 0.))
