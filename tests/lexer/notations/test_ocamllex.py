from contextlib import suppress
from random import Random

import pytest

from dragonet import GrammarError, Lexer, Source
from dragonet.lexer.notations.ocamllex import read_ocamllex
from tests.environment import FULL
from tests.lexer.scanning import scan, spell

RULES = r"""
{ open Parser  let brace = '}' (* "}" *) }
(* Named (* nested *) expressions. *)
let digit = ['0'-'9']
let letter = ['a'-'z' '\095'] # 'q'

rule token = parse
  | [' ' '\t' '\n']+          { token lexbuf }
  | "(*"                      { comment 0 lexbuf; token lexbuf }
  | "--"                      { line lexbuf }
  | '"'                       { text (Buffer.create 16) lexbuf }
  | digit+ as whole '.' (digit* as part)
                              { let x = float whole part in Parser.FLOAT x }
  | digit+ as n               { INT (int_of_string n) }
  | "if" | "\x49F"            { IF }
  | letter+ as word           { try Hashtbl.find keywords word with Not_found -> NAME word }
  | '<'                       { tag lexbuf }
  | ';' | eof                 { STOP }
  | _ as c                    { failwith (Printf.sprintf "bad %c" c) }
and comment level = parse
  | "(*"                      { comment (level + 1) lexbuf }
  | "*)"                      { if level = 0 then () else comment (level - 1) lexbuf }
  | eof                       { raise Unterminated }
  | _                         { comment level lexbuf }
and line = parse '\n' { token lexbuf } | eof { STOP } | _ { line lexbuf }
and text buffer = parse
  | '"'                       { STRING (Buffer.contents buffer) }
  | [^ '"']+ as part          { Buffer.add_string buffer part; text buffer lexbuf }
and tag = shortest _* '>'     { TAG }
{ let () = () }
"""


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("1. 23 if IF a_b;", "FLOAT(1.) INT(23) IF(if) IF(IF) NAME(a_b) STOP(;) STOP()"),
        ("a (* b (* c *) *) d", "NAME(a) NAME(d) STOP()"),
        ("a -- b\nc -- d", "NAME(a) NAME(c) STOP()"),
        ('"a b" c', 'STRING(") NAME(c) STOP()'),
        ("<a> <b>", "TAG(a>) TAG(b>) STOP()"),
        ("aq", "NAME(a) error(q) STOP()"),
    ],
)
def test_entry_points_become_modes(text, tokens):
    assert spell(RULES, text, "mll") == tokens


def test_an_unclosed_comment():
    assert scan(RULES, "a (* (* *)", "mll")[1] == [(2, "unclosed '(*': the input ends inside it")]


def test_what_is_not_followed_is_listed():
    [note] = read_ocamllex(Source(RULES)).unfollowed
    assert note.span.text == "letter+ as word"
    assert note.message == "the token depends on a condition; taken as NAME"


@pytest.mark.parametrize(
    ("action", "kind", "change"),
    [
        ("(A)", "A", None),
        ("begin f (); A 1 end", "A", None),
        ("let token = 1 in A token", "A", None),
        ("if x then A else raise Bad", "A", None),
        ("match x with 1 -> A | _ -> token lexbuf", "A", None),
        ("A (other lexbuf)", "A", "push other"),
        ("other lexbuf; token lexbuf", None, "push other"),
        ("Lexing.new_line lexbuf; (* A *) token lexbuf;", None, None),
        ("lookup lexbuf", "'a'", None),
        ("", None, None),
        ("try A (f ()) with _ -> raise Bad", "A", None),
        ("located (A 1)", "A", None),
        ("f {%tag x|}|x}; A", "A", None),
    ],
)
def test_what_an_action_plainly_does(action, kind, change):
    text = f"rule token = parse 'a' {{ {action} }} and other = parse _ {{ () }}"
    rule = read_ocamllex(Source(text)).rules[0]
    assert (None if rule.skip else rule.kind, rule.change and str(rule.change)) == (kind, change)


def test_depth_is_no_limit():
    assert (
        spell("rule t = parse " + "(" * 3000 + "'a'" + ")" * 3000 + "{ A }", "a", "mll") == "A(a)"
    )


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("", 1, "expected 'let' or 'rule', but found the end of the file"),
        ("let digit = '0' rule t = parse digt { A }", 32, "did you mean 'digit'"),
        ("rule t = parse 'a' | 'b'", 25, "expected an action"),
        ("rule t = parse ('a' { A }", 21, "expected ')', but found an action"),
        ("rule t = parse [a] { A }", 17, "expected a character"),
        ("rule t = parse 'a' { A", 20, "never closed"),
        ("rule t = parse \"ab\" # 'a' { A }", 21, "needs a set of characters"),
        ("rule t = parse ‘a’ { A }", 16, "LEFT SINGLE QUOTATION MARK"),
        ("rule t = parse _ { A } and t = parse _ { A }", 28, "defined twice"),
    ],
)
def test_faults(text, column, words):
    with pytest.raises(GrammarError) as caught:
        read_ocamllex(Source(text))
    assert caught.value.span.column == column
    assert words in str(caught.value)


def test_a_damaged_file_is_read_or_refused():
    random = Random(16)
    read = 0
    for _ in range(600 if FULL else 60):
        cut = random.randrange(len(RULES))
        damage = random.choice([*"{}()[]\"'\\|#^*;_", "", " eof ", " in ", " as ", " then "])
        with suppress(GrammarError):
            lexer = Lexer(
                RULES[:cut] + damage + RULES[cut + random.choice([0, 1, 9]) :], notation="mll"
            )
            read += len(lexer.warnings) + len(list(lexer.tokens('a 1. "b" (*', []))) > 0
    assert read > 10


@pytest.mark.parametrize(
    ("header", "action"),
    [
        ("", 'match word with "if" | "when" -> IF | "+" -> PLUS | _ -> NAME word'),
        ('let t = make [ ("if", IF); "when", Parser.IF ]', "try find t word with _ -> NAME word"),
        (
            'let () = Hashtbl.add t "if" IF; Hashtbl.add t "when" IF\n'
            "let classify word =\n  try find t word\n  with Not_found -> NAME word\n",
            "classify word",
        ),
    ],
)
def test_keywords_that_are_looked_up(header, action):
    rules = f"{{\n{header}}} rule s = parse ['a'-'z']+ as word {{ {action} }} | ' ' {{ s lexbuf }}"
    assert spell(rules, "if when iffy", "mll") == "IF(if) IF(when) NAME(iffy)"
    assert "but for 2 keywords" in read_ocamllex(Source(rules)).unfollowed[0].message
