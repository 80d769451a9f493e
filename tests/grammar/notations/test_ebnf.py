import pytest

from dragonet.grammar.notations.ebnf.reader import inspect_ebnf, read_token_rules
from dragonet.grammar.printing import spell_items
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source
from tests.grammar.support import faults, read


def test_postfix_operators_are_brackets():
    [rule] = read("""s = 'a'? "b"* "c"+ ("a" | "b")* [ "c" ]+ x:"a"+ | ε | %empty | ;""").rules
    assert " | ".join(spell_items(a.items) for a in rule.alternatives) == (
        '[ "a" ] { "b" } "c"+ { "a" | "b" } { "c" } x:"a"+ | ε | ε | ε'
    )


def test_each_spelling_of_a_literal_is_one_token():
    grammar = read(r"""s = "+" '+' "\x2b" "If"i "iF"i "if" '"' "\u00e9" ; PLUS = "+" ;""")
    assert list(grammar.terminals) == ["PLUS", '"if"i', '"if"', r'"\""', '"é"']


def test_token_rules():
    rules = read("""
        s = /x+/ "a"i "a" OPEN ;
        %fragment DIGIT = /[0-9]/ ;
        OPEN = /{DIGIT}+/ | "<" -> push inner ;
        %mode inner ;
        %skip ">" -> pop ;
    """).token_rules
    assert [(r.kind, r.literal, r.skip, r.modes, r.change and str(r.change)) for r in rules] == [
        ("/x+/", False, False, ("main",), None),
        ('"a"', True, False, ("main",), None),
        ("OPEN", False, False, ("main",), "push inner"),
        ("OPEN", True, False, ("main",), "push inner"),
        ("%skip", True, True, ("inner",), "pop"),
        ('"a"i', True, False, ("main",), None),
    ]


def test_declarations():
    grammar = read("""%start t s ; %contextual ; %expect 2 ; %expect-rr 1 ; %token INDENT ;
                      s = INDENT ; t = "-" %prec NEG -> negate ; %right "-" NEG ;""")
    assert (grammar.starts, grammar.contextual) == (("t", "s"), True)
    assert grammar.expectation[:2] == (2, 1)
    assert list(grammar.terminals) == ["INDENT", '"-"']
    [alternative] = grammar.rules[1].alternatives
    assert (alternative.label, alternative.precedence.name) == ("negate", "NEG")


def test_a_file_of_tokens_alone_serves_a_lexer():
    assert [rule.kind for rule in read_token_rules(Source("A = /a/ ;")).rules] == ["A"]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("", "1:1: the grammar has no rules"),
        ("s = t t ;", "1:5: the rule t is undefined"),
        ("s = NUM ;", "1:5: the token NUM is undefined"),
        ('s = "a"\nt = "b" ;', "1:8: a ';' is missing here"),
        ('s = "a"\n?t = "b" ;', "1:8: a ';' is missing here"),
        ('s = "a"', "1:8: a ';' is missing here"),
        ('s = ("a" ] ;', "1:10: expected ')', found ']'"),
        ('s = "a ;', '1:5: this literal has no closing " on its line'),
        ("s = A ; A = /a ;", "1:13: this pattern has no closing / on its line"),
        ("s = A ; A = /a(/ ;", "1:15: this '(' is never closed"),
        ('s = "" ;', "1:5: a literal cannot be empty"),
        (r's = "a\d" ;', r"1:7: \d is not an escape"),
        (r's = "\ud800" ;', r"1:6: \ud800 is not an escape"),
        ('s ::= "a" ;', "1:3: expected '=', found '::='"),
        ('s = "a", "b" ;', "1:8: unexpected character ','"),
        ('// why\ns = "a" ;', "1:1: a comment begins with '#'"),
        ('E = E "+" E ;', "1:5: expected a literal or a /pattern/, found 'E'"),
        ('s = "a" ; s = "b" ;', "1:11: the rule s is defined twice"),
        ('s = A ; A = "a" ; A = "b" ;', "1:19: the token A is defined twice"),
        ('s = ("a" -> x) ;', "1:10: a label cannot stand inside brackets"),
        ('s = "a" -> x -> y ;', "1:14: this alternative has a label already"),
        ('s = "a" %prec X ;', "1:15: X has no precedence"),
        ('s = "a" ; %left "a" ; %right "a" ;', '1:30: "a" has a precedence already'),
        ('s = "a" ; %lef "a" ;', "1:11: %lef is not a declaration"),
        ('s = "a" ; %start t ;', "1:18: the rule t is undefined"),
        ('s = "a" ; %expect 99999999999 ;', "1:19: this number is too large"),
        ('s = A ; A = "a" -> push b ;', "1:25: the mode b is undefined"),
        ('s = "a" ; A = "a" | "b" ;', '1:5: "a" is also a spelling of A'),
        ('s = "a" ; A = "a" ; %mode m ; B = "a" ;', '1:5: "a" could be A or B; write the'),
        ('_s = "a" ;', "1:1: the start rule _s must make a node"),
        ('s = error ; error = "a" ;', "1:13: error is the token of recovery"),
        ("s = " + "(" * 5000, "1:55: brackets are nested more than 50 deep"),
        ("s = “a” ;", "1:5: unexpected character '“' (U+201C LEFT DOUBLE QUOTATION MARK); write"),
        ('s =\u00a0"a" ;', "1:4: unexpected character U+00A0 NO-BREAK SPACE; write a plain space"),
    ],
    ids=lambda text: text[:30],
)
def test_a_fault_is_reported_once_with_its_place(text, fault):
    [found] = faults(text)
    assert found.startswith(fault)


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(GrammarError, match="did you mean value"):
        read('list = { valeu } ; value = "x" ;')


def test_a_broken_file_gives_all_its_errors_and_names():
    reading = inspect_ebnf(Source("s = t u N ;\nt = ( ;\nN = /{D}/\n%fragment D = /1/ ;"))
    assert reading.grammar is None
    assert [(error.span.line, error.message) for error in reading.errors] == [
        (1, "the rule u is undefined"),
        (2, "expected ')', found ';'"),
        (3, "a ';' is missing here"),
    ]
    assert [(o.kind, o.span.text, o.defines) for o in reading.occurrences] == [
        ("rule", "s", True),
        ("rule", "t", False),
        ("rule", "u", False),
        ("token", "N", False),
        ("rule", "t", True),
        ("token", "N", True),
        ("fragment", "D", False),
        ("fragment", "D", True),
    ]
