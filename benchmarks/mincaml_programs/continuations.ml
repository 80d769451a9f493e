(* Closures that are allocated: binomial coefficients in continuation-passing style. *)
let rec choose n k return =
  if k = 0 || k = n then return 1 else
  let rec after_left left =
    let rec after_right right = return (left + right) in
    choose (n - 1) k after_right in
  choose (n - 1) (k - 1) after_left in
choose 28 14 print_int
