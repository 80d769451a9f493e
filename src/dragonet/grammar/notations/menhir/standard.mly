(* The rules that Menhir's manual lists as its standard library.
   Only their languages and their conflicts matter here, so they compute no values. *)
%%

(* Naming an anonymous rule *)
let endrule(item) == item
let anonymous(item) == item
let midrule(item) := item
let embedded(item) := item

(* Optional parts *)
let option(item) := {} | item
let boption(item) := {} | item
let loption(item) := {} | item
let ioption(item) == {} | item

(* Sequences *)
let epsilon == {}
let pair(first, second) == first; second
let separated_pair(first, between, second) == first; between; second
let preceded(before, item) == before; item
let terminated(item, after) == item; after
let delimited(before, item, after) == before; item; after

(* Lists, which recur on the right *)
let list(item) := {} | item; list(item)
let nonempty_list(item) := item | item; nonempty_list(item)
let separated_list(between, item) == loption(separated_nonempty_list(between, item))
let separated_nonempty_list(between, item) :=
  | item
  | item; between; separated_nonempty_list(between, item)

(* Operations on lists *)
let rev(items) == items
let flatten(items) == items
let append(first, second) == first; second
