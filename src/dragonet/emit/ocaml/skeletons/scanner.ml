(* The part of a scanner that is the same for every file: a DFA over the bytes of a lexbuf. *)

open Lexing

(* State 0 is dead, and state 1 is the start. *)
type dfa = {
  classes : int array; (* for each byte, and then for the end of input *)
  class_count : int;
  moves : int array; (* for each state and class, the next state *)
  accepts : int array; (* for each state, its case from 1, or 0 *)
  continues : int array; (* for each state, 1 if it has a move *)
}

let end_of_input = 256

(* Tables are written as strings of 16-bit numbers, which compile faster than arrays. *)
let numbers text =
  Array.init (String.length text / 2) (fun index ->
      Char.code text.[2 * index] + (256 * Char.code text.[(2 * index) + 1]))

(* A match is one number: twice its case, plus one if it took in the end of input. *)
let case found = found lsr 1
let took_end found = found land 1 = 1

(* Go back to the last accepting state. *)
let conclude action lexbuf =
  lexbuf.lex_curr_pos <- lexbuf.lex_last_pos;
  if lexbuf.lex_last_action < 0 then failwith "lexing: empty token";
  if lexbuf.lex_curr_p != dummy_pos then begin
    lexbuf.lex_start_p <- lexbuf.lex_curr_p;
    lexbuf.lex_curr_p <-
      { lexbuf.lex_curr_p with pos_cnum = lexbuf.lex_abs_pos + lexbuf.lex_curr_pos }
  end;
  action lexbuf.lex_last_action

(* Positions stay in the lexbuf, since a refill moves them. [ended] is 1 after the end of input. *)
let rec run dfa handler action lexbuf state ended =
  let accepted = dfa.accepts.(state) in
  if accepted > 0 then begin
    lexbuf.lex_last_pos <- lexbuf.lex_curr_pos;
    lexbuf.lex_last_action <- (2 * accepted) + ended
  end;
  (* A state with no move reads nothing, so interactive input is not waited for. *)
  if dfa.continues.(state) = 0 then conclude action lexbuf
  else if lexbuf.lex_curr_pos < lexbuf.lex_buffer_len then begin
    let byte = Char.code (Bytes.get lexbuf.lex_buffer lexbuf.lex_curr_pos) in
    lexbuf.lex_curr_pos <- lexbuf.lex_curr_pos + 1;
    let next = dfa.moves.((state * dfa.class_count) + dfa.classes.(byte)) in
    run dfa handler action lexbuf next ended
  end
  else if lexbuf.lex_eof_reached then begin
    let next = dfa.moves.((state * dfa.class_count) + dfa.classes.(end_of_input)) in
    (* Once a pattern has taken the end of input, a terminal may give more. *)
    if next > 0 then lexbuf.lex_eof_reached <- false;
    run dfa handler action lexbuf next 1
  end
  else
    handler
      (fun lexbuf ->
        lexbuf.refill_buff lexbuf;
        run dfa handler action lexbuf state ended)
      lexbuf

(* Pass the next match to [action]. Each refill goes through [handler], as a continuation. *)
let scan_with dfa handler lexbuf action =
  lexbuf.lex_start_pos <- lexbuf.lex_curr_pos;
  lexbuf.lex_last_pos <- lexbuf.lex_curr_pos;
  lexbuf.lex_last_action <- -1;
  run dfa handler action lexbuf 1 0

let scan dfa lexbuf = scan_with dfa (fun resume lexbuf -> resume lexbuf) lexbuf (fun found -> found)

(* Most names that [as] binds lie at a fixed distance from an end of the lexeme. *)
let after_start lexbuf distance = lexbuf.lex_start_pos + distance
let before_end lexbuf distance = lexbuf.lex_curr_pos - distance

(* The others are found by an NFA with tags. A state lists its moves, the preferred one first. *)
type move =
  | Empty of int
  | Tag of int * int (* the tag, and the next state *)
  | Symbol of (int * int) list * int (* ranges of bytes, and the next state *)
  | Accept

(* The tags on the first path that spells the lexeme, each with its position, the latest first.
   The search is depth first, and visits a state at a position only once. *)
let find_tags (nfa : move list array) lexbuf found =
  let start = lexbuf.lex_start_pos and stop = lexbuf.lex_curr_pos in
  let goal = if took_end found then stop + 1 else stop in
  let visited = Bytes.make (((goal - start + 1) * Array.length nfa / 8) + 1) '\000' in
  let is_new state position =
    let index = ((position - start) * Array.length nfa) + state in
    let bits = Bytes.get_uint8 visited (index / 8) and bit = 1 lsl (index mod 8) in
    Bytes.set_uint8 visited (index / 8) (bits lor bit);
    bits land bit = 0
  in
  let reads ranges position =
    let symbol =
      if position < stop then Char.code (Bytes.get lexbuf.lex_buffer position) else end_of_input
    in
    (position < stop || goal > stop)
    && List.exists (fun (low, high) -> low <= symbol && symbol <= high) ranges
  in
  let rec enter state position tags pending =
    search (if is_new state position then (nfa.(state), position, tags) :: pending else pending)
  and search = function
    | [] -> assert false (* The DFA has matched, so there is a path. *)
    | ([], _, _) :: pending -> search pending
    | (move :: others, position, tags) :: pending -> (
        let pending = if others == [] then pending else (others, position, tags) :: pending in
        match move with
        | Empty next -> enter next position tags pending
        | Tag (tag, next) -> enter next position ((tag, min position stop) :: tags) pending
        | Symbol (ranges, next) when reads ranges position ->
            enter next (min (position + 1) goal) tags pending
        | Accept when position = goal -> tags
        | Symbol _ | Accept -> search pending)
  in
  enter 0 start [] []

let tagged tags (tag : int) = match List.assq_opt tag tags with Some at -> at | None -> -1
