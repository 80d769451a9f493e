import random

import pytest

from dragonet.emit.ocaml.parser import generate_parser
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source
from tests.emit.ocaml.toolchains import compile_with, ours, run_both
from tests.environment import FULL

PARSER = r"""%{
let parse_error message = print_endline ("parse_error: " ^ message)
let place () = Printf.sprintf "%d:%d-%d" (symbol_start_pos ()).Lexing.pos_lnum
  (Parsing.symbol_start ()) (symbol_end ())
%}
%token <int> INT
%token <string * int> NAME
%token PLUS MINUS TIMES OVER EQUAL OPEN CLOSE EOL EOF
%nonassoc EQUAL
%left PLUS MINUS
%left TIMES OVER
%nonassoc NEGATION
%start line sum
%type <string> line
%type <int> sum
%%
line:
  | mark exp EOL { Printf.sprintf "$1 %d at %s, to %d" $2 (place ()) (rhs_end 2) (* $9 *) }
  | error EOL { "skipped " ^ place () }
  | EOF { raise End_of_file }
;
mark: /* empty */ { ignore '$' };
sum: exp { $1 };
exp: INT { $1 }
  | NAME { snd $1 }
  | OPEN exp CLOSE { $2 }
  | OPEN error CLOSE { - (rhs_start 3) }
  | exp EQUAL exp { compare $1 $3 }
  | exp PLUS exp { $1 + $3 }
  | exp MINUS exp { $1 - $3 }
  | exp TIMES exp { $1 * $3 }
  | exp OVER exp { if $3 = 0 then raise Parse_error else $1 / $3 }
  | MINUS exp %prec NEGATION { - $2 }
%%
let () = print_endline "trailer"
"""
LEXER = r"""{ open Parser }
rule token = parse
  | ' ' { token lexbuf }
  | '\n' { Lexing.new_line lexbuf; EOL }
  | ['0'-'9']+ as digits { INT (int_of_string digits) }
  | '{' ([^ '}']* as text) '}' { NAME (text, sum token (Lexing.from_string text)) }
  | '+' { PLUS } | '-' { MINUS } | '*' { TIMES } | '/' { OVER } | '=' { EQUAL }
  | '(' { OPEN } | ')' { CLOSE } | eof { EOF }
"""
MAIN = """let lexbuf = Lexing.from_channel stdin
let () = while true do print_endline (Parser.line Lexer.token lexbuf) done
"""


def test_a_calculator_with_positions_recovery_and_two_entry_points(tmp_path):
    files = {"parser.mly": PARSER, "lexer.mll": LEXER, "main.ml": MAIN}
    text = "1 + 2 * -3\n(1 + + 2) * 2\n1 = 2 = 3\n(4 / 0) + 1\n{2*3} + 1\n"
    text += "(" * 5000 + "1" + ")" * 5000 + "\n1 +"
    lines = run_both(
        tmp_path, files, text.encode(), ["-w", "+a-4-40-41-42-70", "-warn-error", "+a"]
    )
    assert lines[:3] == ["trailer", "$1 -5 at 1:0-11, to 10", "parse_error: syntax error"]


def random_grammar(rng):
    tokens, names = ["A", "B", "C", "D"], ["s", "t", "u"]
    ranked = rng.sample(tokens, rng.randrange(4))
    lines = ['%{ let parse_error _ = print_string "! " %}', "%token A B C D EOF"]
    lines += (f"%{rng.choice(['left', 'right', 'nonassoc'])} {token}" for token in ranked)
    lines += ["%start s t", "%type <unit> s t", "%%"]
    for name in names:
        for number in range(rng.randint(2, 4)):
            symbols = tokens * 2 + ["EOF"] + (names * 2 + ["error"] * 2) * bool(number)
            right = rng.choices(symbols, k=rng.choice([0, 1, 1, 2, 2, 3, 3]))
            action = f'Printf.printf "{name}{number}:%d-%d " (symbol_start ()) (symbol_end ())'
            lines.append(f"{name}: {' '.join(right)} {{ Fuel.use (); {action} }};")
    return "\n".join(lines) + "\n"


FUEL = """let left = ref 0
let use () = decr left; if !left < 0 then raise Exit
let run parse tokens text =
  left := 50;
  let lexer (lexbuf : Lexing.lexbuf) =
    use ();
    let at = lexbuf.lex_curr_p.pos_cnum in
    lexbuf.lex_start_p <- lexbuf.lex_curr_p;
    lexbuf.lex_curr_p <- { lexbuf.lex_curr_p with pos_cnum = at + 1 };
    print_string "read ";
    tokens.(if at < String.length text then Char.code text.[at] - 48 else 4) in
  print_endline
    (try parse lexer (Lexing.from_string ""); "accepted" with e -> Printexc.to_string e)
"""


def test_random_grammars_recover_alike(tmp_path):
    rng, files, main = random.Random(1), {"fuel.ml": FUEL}, []
    for _ in range(150 if FULL else 20):
        grammar, name = random_grammar(rng), f"G{len(files)}"
        try:
            generate_parser(Source(grammar), "g.ml")
        except GrammarError:  # It would reduce for ever.
            continue
        files[f"{name.lower()}.mly"] = grammar
        texts = ";".join(f'"{"".join(rng.choices("0123", k=k % 7))}"' for k in range(40))
        for start in "st":
            run = f"Fuel.run {name}.{start} {name}.[|A; B; C; D; EOF|]"
            main.append(f'let () = print_endline "{name}"; List.iter ({run}) [{texts}]')
    lines = run_both(tmp_path, files | {"main.ml": "\n".join(main)})
    assert any("!" in line and line.endswith("accepted") for line in lines)


HEAD = "%token A\n%token <int> N\n%start s\n%type <int> s\n"


def test_the_compiler_points_into_the_source(tmp_path):
    compiled = compile_with(ours, tmp_path / "a", {"p.mly": HEAD + '%%\ns: N { $1 + "two" }'})
    assert 'p.mly", line 6, characters 12-17' in compiled.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "%%\ns: A { $1 }", "6:8: error: $1 is the token A, which has no value"),
        (HEAD + "%%\ns: N { $2 }", "there is no $2"),
        (HEAD + "%%\ns: N", "has no action"),
        (HEAD + "%%\ns: N { 1 } A { 2 }", "in the middle of a rule"),
        (HEAD + "%%\ns: '+' { 1 }", "a token in quotes is not part of ocamlyacc"),
        (HEAD + "%%\ns: n = N { n }", "Menhir's"),
        (HEAD + "%%\ns: list(N) { 1 }", "Menhir's"),
        (HEAD + "%expect 1\n%%\ns: N { 1 }", "%expect is not part of ocamlyacc"),
        (HEAD + "%token low\n%%\ns: N { 1 }", "cannot be a constructor"),
        ("%start s\n%%\ns: { 1 }", "needs a %type"),
        ("%%\ns: { 1 }", "no %start"),
    ],
)
def test_a_failure_leaves_no_file(text, message, tmp_path, capfd):
    (tmp_path / "p.mly").write_text(text)
    assert ours("ocamlyacc", "-v", tmp_path / "p.mly") == 1
    assert message in capfd.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["p.mly"]


def test_conflicts_and_flags(tmp_path, capfd):
    (tmp_path / "p.mly").write_text(HEAD + "%%\ns: s A s { 1 } | N { $1 }")
    assert ours("ocamlyacc", "--strict", tmp_path / "p.mly") == 1
    assert "error: shift/reduce conflict on A" in capfd.readouterr().err
    assert ours("ocamlyacc", "-v", f"-b{tmp_path / 'q'}", tmp_path / "p.mly") == 0
    assert "warning: shift/reduce conflict on A" in capfd.readouterr().err
    assert sorted(p.name for p in tmp_path.iterdir()) == ["p.mly", "q.ml", "q.mli", "q.output"]
