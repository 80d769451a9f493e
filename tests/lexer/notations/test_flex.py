import re
import subprocess
from contextlib import suppress
from itertools import count
from random import Random

import pytest

from dragonet import GrammarError, Lexer, Parser, Source
from dragonet.lexer.notations.escapes import quote
from dragonet.lexer.notations.flex import read_flex
from dragonet.lexer.scanner import TableAutomaton
from tests.environment import FULL, tool
from tests.lexer.scanning import scan, spell

RULES = r"""%{
enum { EARLY = 300, WORD, CALL, NUMBER, RANGE, LAST, TEXT, VOWELS, KEY, PAIR, OTHER, FINISH };
/* } %% */
%}
%option noyywrap stack case-insensitive
%x COMMENT QUOTED
%s LOUD
/* A definition may use a later one. */
word    {letter}({letter}|[[:digit:]])*
letter  [a-z_]
%%
    int unused = 0;
^"#"{word}          return EARLY;
<LOUD>{word}        { BEGIN(INITIAL); return OTHER; }
"if"|(?-i:Do)       |
"e\x6cse"           return KEY;
([a-z]{-}[^aeiou]){2,3}  return VOWELS;
{word}/" "*"("      return CALL;
{word}              { unused = '}'; /* { return KEY; */
                      return WORD; }
[0-9]+/".."         return RANGE;
[0-9]+$             return LAST;
[0-9]+(\.[0-9]*)?   return (NUMBER);
(?x: < \d > )       return PAIR;
"!"                 BEGIN LOUD;
<INITIAL,COMMENT>"/*"  yy_push_state(COMMENT);
<COMMENT>{
    /* Comments nest. */
    "*/"            yy_pop_state();
    .|\n            ;
}
\"                  { BEGIN(QUOTED); return '"'; }
<QUOTED>[^"\n]+     return TEXT;
<QUOTED>["\n]       { BEGIN 0; return '\''; }
[ \n]+
<*>.                return yytext[0];
"""
NAMES = [
    "EARLY",
    "WORD",
    "CALL",
    "NUMBER",
    "RANGE",
    "LAST",
    "TEXT",
    "VOWELS",
    "KEY",
    "PAIR",
    "OTHER",
]
MAIN = r"""%%
int main(void) { for (int t; (t = yylex());) printf("%d %d\n", t, (int)yyleng); }
"""


def by_flex(rules, text, folder):
    """The number and the length of each token."""
    (folder / "rules.l").write_text(rules + MAIN)
    for command in [tool("flex"), "-w", "rules.l"], [tool("cc"), "-w", "lex.yy.c"]:
        subprocess.run(command, cwd=folder, check=True)
    done = subprocess.run(folder / "a.out", input=text, text=True, capture_output=True, timeout=20)
    return [tuple(map(int, line.split())) for line in done.stdout.splitlines()]


def test_the_same_tokens_as_flex(tmp_path):
    pieces = [*'ab E19.(#!"\n\n  ', "if", "ELSE", "Do", "do", "..", "<d>", "/* /*", "*/ */", "*/"]
    text = "".join(Random(14).choices(pieces, k=6000)) + "\n*/" * 50
    expected = [
        (NAMES[number - 300] if number >= 300 else quote(chr(number), "'"), length)
        for number, length in by_flex(RULES, text, tmp_path)
    ]
    assert {kind for kind, _ in expected} >= set(NAMES)
    assert [(kind, len(text)) for kind, text in scan(RULES, text, "l")[0]] == expected


@pytest.mark.parametrize("seed", range(25 if FULL else 2))
def test_the_same_tokens_as_flex_on_random_rules(seed, tmp_path):
    random = Random(seed)

    def pattern(depth):
        if not depth:
            return random.choice(["a", "b", "c", '"ab"', "[ab]", "[^a]", ".", r"\n"])
        form = random.choice(
            ["{}{}", "{}{}", "({}|{})", "({})*{}", "{}({})?", "({})+", "({}){{2}}"]
        )
        return form.format(pattern(depth - 1), pattern(random.randrange(depth)))

    forms = ["{}", "{}", "{}", "^{}", "{}$", "{}/[ab]c"]
    patterns = [*(random.choice(forms).format(pattern(3)) for _ in range(8)), r".|\n"]
    rules = "%option noyywrap\n%{\n#define T(n) n\n%}\n%%\n" + "".join(
        f"{each}  return '{number}';\n" for number, each in enumerate(patterns)
    )
    text = "".join(random.choices("aaabbc\n", k=1500))
    found = [(ord(kind[1]), len(text)) for kind, text in scan(rules, text, "l")[0]]
    assert found == by_flex(rules, text, tmp_path)


@pytest.mark.parametrize(
    ("action", "kind", "change", "doubt"),
    [
        ("", None, None, None),
        ('printf("return A; {");', None, None, None),
        ("{ if (n > 9) { n = 0; } return A; }", "A", None, None),
        ("return yy::parser::make_NUM(n, loc);", "NUM", None, None),
        ("return token::PLUS;", "PLUS", None, None),
        ("return (int) *yytext;", "'a'", None, None),
        ("return ';';", "';'", None, None),
        ("%{ STEP(); return A; %}", "A", None, None),
        ("{ saved = YY_START; BEGIN X; }", None, "push X", None),
        ("BEGIN(saved); /* saved = YY_START */", None, "pop", None),
        ("if (f()) return A; else return B;", "B", None, "depends on a condition; taken as B"),
        ("switch (n) { case 1: return A; } return B;", "B", None, "depends on a condition"),
        ("{ int t = lookup(); return t; }", "a", None, "computed; named after its pattern"),
        ("return token(A, yytext);", "A", None, "computed; taken as A"),
        ("GIVE(A);", "A", None, "computed; taken as A"),
        ("if (n) BEGIN(X);", None, None, "under a condition"),
        ("if (--n == 0) BEGIN(INITIAL);", None, "switch INITIAL", "taken as always"),
        ("BEGIN(next());", None, None, "computed mode"),
        ("{ yyless(0); BEGIN(X); }", None, "switch X", None),
        ("yyless(0);", None, None, "yyless() is not followed"),
        ("yyless(n);", None, None, "yyless() is not followed"),
        ("if (n) yyless(1);", None, None, "yyless() is not followed"),
        ("yymore();", None, None, "yymore() is not followed"),
        ("unput('a');", None, None, "unput() is not followed"),
        ("while (input() != 'a') {}", None, None, "input() is not followed"),
        ("yyterminate();", None, None, "yyterminate() is not followed"),
        ("yy_scan_string(s);", None, None, "yy_scan_string() is not followed"),
        ("f(‘a’);", None, None, "LEFT SINGLE QUOTATION MARK"),
        ("REJECT;", None, None, "REJECT is not followed"),
        ("return 0;", None, None, "ending the input"),
    ],
)
def test_what_an_action_plainly_does(action, kind, change, doubt):
    text = f"%{{\n#define GIVE(t) return t\n%}}\n%x X\n%%\na {action}\n"
    [rule], _, unfollowed = read_flex(Source(text))
    assert (None if rule.skip else rule.kind, rule.change and str(rule.change)) == (kind, change)
    assert rule.action == (action or ";")
    assert [doubt in note.message for note in unfollowed] == [True] * bool(doubt)


def test_a_rule_that_only_complains_gives_an_error():
    rules = '%%\na return A;\n[0-9]+ yyerror("number");\n. { yyerror("bad"); }\n'
    errors = [(1, "unexpected character '?'"), (2, "unexpected '12'")]
    assert scan(rules, "a?12", "l") == ([("A", "a"), ("error", "?"), ("error", "12")], errors)


def test_the_end_of_the_input():
    rules = """%x X Y Z\n%%
x BEGIN(X);
y yy_push_state(Y);
z yy_push_state(Z);
<X><<EOF>> return IN_X;
<Y><<EOF>> yy_pop_state();
<<EOF>> return END;
"""
    assert [spell(rules, text, "l") for text in ("", "x", "y")] == ["END()", "IN_X()", "END()"]
    assert scan(rules, "z", "l")[1] == [(0, "unclosed 'z': the input ends inside it")]


def test_trailing_context_of_any_length_never_leaves_an_empty_token():
    assert spell("%%\na*/a*b return A;\nb return B;", "aabb", "l") == "A(aa) B(b) B(b)"
    assert spell("%%\n(a|ab)/b+c+ return A;\n. return B;", "abbc", "l") == "A(ab) B(b) B(c)"


@pytest.mark.parametrize(
    ("rules", "text"),
    [
        ("D [0-9]\r\n\r\n%%\r\n{D} return A;\r\n", "1"),
        ("%x X\n%%\n<X,\n  INITIAL>a return A;", "a"),
        ("%%\n<INITIAL>{ // it's a scope\na return A;\n} // done", "a"),
        ("%%\n[:alpha:]+ return A;", "hal:"),
        ("%%\n“[^”]*” return A;", "“a b”"),
    ],
)
def test_oddities_that_flex_takes(rules, text):
    assert spell(rules, text, "l") == f"A({text})"


def test_a_rule_can_win_after_another_rejects():
    assert Lexer("%%\n. return B;\na return A;", notation="l").warnings
    warnings = Lexer("%%\n. if (f()) REJECT;\na return A;", notation="l").warnings
    assert ["REJECT" in warning.message for warning in warnings] == [True]


def plain_lengths(rules, text):
    """The rule and the length of each token, by trying every end and every split."""
    while text:
        _, number, split = max(
            (end, -number, split)
            for number, (head, tail) in enumerate(rules)
            for split in range(1, len(text) + 1)
            if re.fullmatch(head, text[:split])
            for end in range(split, len(text) + 1)
            if re.fullmatch(tail, text[split:end])
        )
        yield f"T{-number}", split
        text = text[split:]


def test_trailing_context_agrees_with_its_definition():
    random, parts = Random(17), ["a", "b", "a*", "a*b", "(a|a*c)", "[ab]+", "(ab)*a", "[ab]*c"]
    for _ in range(300 if FULL else 40):
        rules = [*(random.choices(parts, k=2) for _ in range(3)), (".", "x?")]
        written = "".join(f"{r}/{s} return T{n};\n" for n, (r, s) in enumerate(rules))
        text = "".join(random.choices("aaaabbc", k=16))
        found = [(kind, len(text)) for kind, text in scan("%%\n" + written, text, "l")[0]]
        assert found == list(plain_lengths(rules, text)), (rules, text)


@pytest.mark.parametrize("pattern", ["a/a*b", "a/a*", "(a|a*c)/a*b", "a/(aa)*b"])
def test_trailing_context_takes_linear_work(pattern, monkeypatch):
    moves, move = count(), TableAutomaton.move
    monkeypatch.setattr(TableAutomaton, "move", lambda *given: (next(moves), move(*given))[1])
    lexer = Lexer(f"%%\n{pattern} return A;\n. return B;", notation="l")
    assert len(list(lexer.tokens("a" * 1000 + "b"))) == 1001
    assert 1000 < next(moves) < 20 * 1000


def test_high_bytes_stand_for_all_beyond_ascii():
    assert spell("%%\n[a-z\\200-\\377]+ return A;", "né中", "l") == "A(né中)"


def test_a_long_chain_of_definitions():
    chain = "".join(f"d{n} {{d{n + 1}}}\n" for n in range(2000))
    assert (
        spell(f"{chain}d2000 a\nfirst ^b\n%%\n{{d0}} return A;\n{{first}} return B;", "ba", "l")
        == "B(b) A(a)"
    )


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("a b\n", "2:1", "must begin with a line '%%'"),
        ("%{\nint x;\n%%\n", "1:1", "never closed"),
        ("%token A\n%%\n", "1:1", "no directive '%token'"),
        ("digit\n%%\n", "1:1", "has no pattern"),
        ("digit [0-9]\n%%\na{digt} ;", "3:2", "did you mean 'digit'"),
        ("a {b}\nb x{a}\n%%\n{a} ;", "2:4", "defined by itself"),
        ("%x STR\n%%\n<STRG>a ;", "3:2", "did you mean 'STR'"),
        ("%x S\n%%\n<S>{\na ;\n", "3:4", "scope is never closed"),
        ("%%\na { f(;\n", "2:3", "action is never closed"),
        ("%%\n[a-z ;\n] ;", "2:1", "'[' is never closed"),
        ('%%\n"a ;\n', "2:1", "string is never closed"),
        ("%%\n(a b) ;", "2:1", "'(' is never closed"),
        ("%%\n(a/b) ;", "2:3", "trailing context"),
        ("%%\na/b/c ;", "2:4", "only one trailing context"),
        ("%%\n<= ;", "2:1", "for a plain '<'"),
        ("%%\na |\n", "2:1", "needs a rule after it"),
        ("%%\n", "2:1", "no token rules"),
        ("%%\n“if” return IF;", "2:1", "LEFT DOUBLE QUOTATION MARK"),
        ("%%\nif\u00a0return IF;", "2:3", "NO-BREAK SPACE"),
        ("digit\u00a0[0-9]\n%%\n{digit} ;", "1:6", "NO-BREAK SPACE"),
    ],
)
def test_faults(text, place, words):
    with pytest.raises(GrammarError) as caught:
        Lexer(text, notation="l")
    assert str(caught.value.span) == f"<rules>:{place}"
    assert words in str(caught.value)


def test_a_damaged_file_is_read_or_refused():
    random = Random(15)
    read = 0
    for _ in range(200 if FULL else 40):
        cut = random.randrange(len(RULES))
        damage = "".join(random.choices("{}()[]<>\"'\\/|%$^* \n", k=random.randrange(3)))
        with suppress(GrammarError):
            lexer = Lexer(
                RULES[:cut] + damage + RULES[cut + random.choice([0, 1, 9, 9999]) :], notation="l"
            )
            read += len(lexer.warnings) + len(list(lexer.tokens('a 1..\n"b', []))) > 0
    assert read > 10


@pytest.mark.parametrize(
    ("action", "tokens"),
    [
        ("{ yylval->NAME = 1; return NAME; }", "NAME(if) NAME(x)"),
        ("{ int kind = NAME; if (f()) kind = TYPE; return kind; }", "IF(if) NAME(x)"),
        ("return is_type() ? TYPE : NAME;", "IF(if) NAME(x)"),
        ("return look_up(yytext);", "IF(if) NAME(x)"),
        ('{ if (!strcmp(yytext, "x")) return X; return NAME; }', "NAME(if) X(x)"),
        ("return YYerror;", "error(if) error(x)"),
    ],
)
def test_tokens_that_are_looked_up(action, tokens):
    rules = f"""%%\n[a-z]+ {action}\n" " ;\n%%
static struct row table[] = {{ {{"if", IF}}, {{"+", PLUS}} }};
static int
look_up(const char *word)
{{
    if (too_long(word)) return LEX_ERROR;
    if (found(word)) return table[at].kind; else return NAME;
}}
"""
    assert spell(rules, "if x", "l") == tokens


def test_a_change_of_mode_in_a_function_is_listed():
    text = "%x X\n%%\na { enter(); return A; }\n%%\nvoid enter(void) { BEGIN(X); }\n"
    [note] = read_flex(Source(text)).unfollowed
    assert note.message == "the change of mode in enter is not followed"


@pytest.mark.parametrize(
    ("before", "code", "message"),
    [
        ("#define BACK yyless(1)\n#define UNDO BACK", "a UNDO;", "yyless() in UNDO"),
        ("void skip(void) { input(); }", "a skip();", "input() in skip"),
        ("#define YY_USER_ACTION BEGIN(0);", "a ;", "the change of mode in YY_USER_ACTION"),
        ("", "  BEGIN(0);\na ;", "the change of mode"),
    ],
)
def test_what_is_not_followed_outside_actions_is_named(before, code, message):
    [warning] = read_flex(Source(f"%{{\n{before}\n%}}\n%%\n{code}\n")).unfollowed
    assert warning.message.startswith(f"{message} is not followed")


def assert_as_flex(rules, text, folder):
    found = [(ord(kind[1]), len(text.encode())) for kind, text in scan(rules, text, "l")[0]]
    assert found == by_flex(rules, text, folder)


def test_a_constant_yyless_gives_the_tokens_of_flex(tmp_path):
    rules = """%option noyywrap\n%x NUMBER\n%%
abc*        { yyless(1); return 'A'; }
b+[^b]      { yyless(yyleng - 1); return 'B'; }
c+a/b       { yyless((int) yyleng-1); return 'C'; }
(é)+ca      { yyless(2); return 'E'; }
[0-9]       { yyless(0); BEGIN(NUMBER); }
<NUMBER>[0-9]+  return 'N';
<NUMBER>.   { BEGIN(INITIAL); yyless(0); return 'Z'; }
é|.         return 'X';
"""
    assert_as_flex(rules, "".join(Random(1).choices("aabbccé12", k=3000)), tmp_path)


@pytest.mark.parametrize("change", ["BEGIN(X)", "yy_push_state(X)", "yy_pop_state()"])
def test_text_that_is_given_back_for_ever_is_an_error(change):
    rules = f"%s X\n%%\na {{ yyless(0); {change}; }}\nb return B;"
    assert scan(rules, "ab", "l")[1] == [(0, "yyless gives 'a' back for ever")]


@pytest.mark.parametrize("method", ["lalr", "ll1", "earley"])
def test_a_parser_takes_the_empty_token_of_yyless(method):
    rules = "%x X\n%%\na { yyless(0); BEGIN(X); return OPEN; }\n<X>a return A;"
    tree = Parser("%token OPEN A\n%%\ns: OPEN A A;", method, lexer=rules).parse("aa")
    assert [token.text for token in tree.children] == ["", "a", "a"]
