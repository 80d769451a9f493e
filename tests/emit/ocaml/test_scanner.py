import random

import pytest

from tests.emit.ocaml.toolchains import compile_with, ours, run_both
from tests.environment import FULL

# Prints the tokens of a text that arrives a byte at a time, with how much has been read.
DRIVER = r"""
let show token text =
  let read = ref 0 in
  let lexbuf = Lexing.from_function (fun buffer _ ->
    if !read = String.length text then 0
    else (Bytes.set buffer 0 text.[!read]; incr read; 1)) in
  let rec loop () =
    let result = token lexbuf in
    let first = Lexing.lexeme_start_p lexbuf and last = Lexing.lexeme_end_p lexbuf in
    Printf.printf "%s %d:%d-%d read %d\n" result first.pos_lnum first.pos_cnum last.pos_cnum !read;
    if last.pos_cnum > first.pos_cnum then loop () in
  try loop () with Failure message -> print_endline message
"""

FEATURES = r"""
{ let option = function Some text -> text | None -> "-"
  let letter = function Some c -> String.make 1 c | None -> "-" }
let digit = ['0'-'9']
let word = (['a'-'z'] # 'q')+
rule token = parse
  | ' '+ { token lexbuf }
  | '\n' { Lexing.new_line lexbuf; token lexbuf }
  | (digit+ as whole) ('.' (digit* as part))? ('e' (['+' '-'] as sign)? digit+)?
      { String.concat "," [whole; option part; letter sign] }
  | (word as key) '=' (word as value) { key ^ " is " ^ value }
  | '\'' (_ as c) '\'' | "#\\" (_ as c) { Char.escaped c }
  | '<' (_ as first) ([^ '>']* as rest) '>' { Printf.sprintf "%c+%d" first (String.length rest) }
  | '@' (('a' as x) | 'b')+ { letter x }
  | '!' (('a' as x) | 'b')* { letter x }
  | '%' (('a' as x) | ("bb" as x)) { x }
  | '&' (('a' as x) 'b' as x) { x }
  | "(*" { comment 1 "nested" lexbuf }
  | "/*" { block lexbuf }
  | "é" | "\u{3bb}" | '\000' | '\xff' { "bytes " ^ String.escaped (Lexing.lexeme lexbuf) }
  | word as w { w (* } *) ^ "}" }
  | eof { "end" }
and comment depth name = parse
  | "(*" { comment (depth + 1) name lexbuf }
  | "*)" { if depth = 1 then name else comment (depth - 1) name lexbuf }
  | _ { comment depth name lexbuf }
  | eof { failwith "open comment" }
and block = shortest
  | (_* as text) ("*/" | eof) { "block " ^ text }
"""


def test_bindings_arguments_and_bytes(tmp_path):
    texts = [
        r"12 1.5e-3 7.e2\nab=cd 'x' #\\y <abc> @ab @ba !ab ! %a %bb &ab",
        r"(* a (* b *) *) /* x */ y /* z",
        r"éλ\000\255 q",
        "(*",
    ]
    calls = "".join(f'let () = show token "{text}"\n' for text in texts)
    calls += """let () = show token ("<" ^ String.make 5000 'x' ^ ">")"""
    lines = run_both(tmp_path, {"lexer.mll": f"{FEATURES}{{{DRIVER}{calls}}}"})
    assert lines[1:4] == ["1,5,- 1:3-9 read 10", "7,,- 1:10-14 read 15", "ab is cd 2:15-20 read 21"]
    assert lines[4] == "x 2:21-24 read 24"
    assert "lexing: empty token" in lines


def test_a_refill_handler(tmp_path):
    lexer = r"""
    { let count = ref 0 }
    refill { fun resume lexbuf -> incr count; resume lexbuf }
    rule token = parse ['a'-'z']+ as w { w ^ string_of_int !count } | _ { "other" } | eof { "end" }
    """
    lines = run_both(tmp_path, {"lexer.mll": f'{lexer}{{{DRIVER} let () = show token "ab c"}}'})
    assert lines[0] == "ab3 1:0-2 read 3"


def pattern(rng, depth):
    if depth == 0:
        return rng.choice(["'a'", "'b'", "'c'", '"ab"', "_", "[^ 'a']", "['a'-'b']"])
    first, second = pattern(rng, depth - 1), pattern(rng, rng.randrange(depth))
    forms = [f"{first} {second}"] * 3 + [f"{first} | {second}", *(first + op for op in "*+?")]
    return f"({rng.choice(forms)})"


def test_random_patterns(tmp_path):
    rng, entries, calls = random.Random(1), [], []
    for number in range(300 if FULL else 40):
        cases = [
            f'{pattern(rng, rng.randrange(4))} {rng.choice(["", "", "", "eof"])} {{ "{case}" }}'
            for case in range(rng.randint(1, 4))
        ]
        # The one `-` leaves a single way to divide the lexeme.
        left, right = (pattern(rng, 2).replace("_", "'c'").replace("^", "") for _ in "lr")
        cases.append(f"""({left} "" as x) '-' ({right} "cc"? as y) '-'* {{ ignore x; y }}""")
        entries.append(f"e{number} = {rng.choice(['parse'] * 3 + ['shortest'])} {'|'.join(cases)}")
        for _ in range(15):
            text = "".join(rng.choices("aabbc-", k=rng.randrange(8)))
            calls.append(f'e{number}, "{text}"')
    main = f"let () = List.iter (fun (entry, text) -> show entry text) [{';'.join(calls)}]"
    lexer = "rule " + "\nand ".join(entries) + f"{{{DRIVER}{main}}}"
    assert len(run_both(tmp_path, {"lexer.mll": lexer})) > len(calls)


def test_the_compiler_points_into_the_source(tmp_path):
    lexer = 'rule token = parse\n  | "a" { 1 }\n  | "b" { 1 + "two" }\n'
    compiled = compile_with(ours, tmp_path / "a", {"lexer.mll": lexer})
    assert 'lexer.mll", line 3, characters 14-19' in compiled.stderr


def test_generated_code_has_no_warning(tmp_path):
    files = {"lexer.mll": FEATURES, "plain.mll": "{ let ( + ) = () } rule one = parse _ { }"}
    compiled = compile_with(ours, tmp_path / "a", files, "-w", "+a-70")
    assert (compiled.returncode, compiled.stderr) == (0, "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rule a = parse b { }", "1:16: error: there is no definition of 'b'"),
        (r"rule a = parse '\300' { }", r"\300 is not a byte"),
        ("rule a = parse 'é' { }", "'é' is not a character"),
        (r'rule a = parse "\u{d800}" { }', "is not a Unicode character"),
        ("rule a = parse _ { ", "this action is never closed"),
    ],
)
def test_a_failure_leaves_no_file(text, message, tmp_path, capfd):
    (tmp_path / "lexer.mll").write_text(text, encoding="utf-8")
    assert ours("ocamllex", tmp_path / "lexer.mll") == 3
    assert message in capfd.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["lexer.mll"]


def test_flags(tmp_path, capfd):
    source = tmp_path / 'a"\nb.mll'
    source.write_text("rule a = parse _ { }")
    assert ours("ocamllex", "-ml", "-o", tmp_path / "out.ml", source) == 0
    assert capfd.readouterr().out == "2 states, 1 transition\n"
    assert 'a??b.mll"\n' in (tmp_path / "out.ml").read_text()
    assert ours("ocamllex", "-o", source, source) == 2
