import random
import re
import subprocess

import pytest

from dragonet.grammar.analysis.hygiene import without_useless
from dragonet.grammar.expansion import expand
from dragonet.grammar.reading import read_grammar
from dragonet.grammar.writing import write_grammar
from dragonet.parser.lr.builder import Builder
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source
from tests.environment import FULL, tool

HEAD = '%token A "a" B, C [@cost [1]]\n%start <unit> s\n'


def read(rules, declarations=""):
    return read_grammar(Source(f"{HEAD}{declarations}%%\n{rules}", "g.mly"))


def productions(rules):
    bnf = expand(read(rules))
    return "; ".join(map(bnf.spell_production, bnf.productions))


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ('s: x = "a"; y = B { x } | B | error { () }', "s → A B; s → B; s → error"),
        ("s: A? {}", "s → option(A); option(A) → ε; option(A) → A"),
        ("s: A* {}", "s → list(A); list(A) → ε; list(A) → A list(A)"),
        ("s: ioption(A) ioption(B) {}", "s → ε; s → B; s → A; s → A B"),
        ("s: delimited(A, B {} | C C {}, A) {}", "s → A B A; s → A C C A"),
        ("s: twice(ioption, A) {} %inline twice(f, x): f(x) x {}", "s → A; s → A A"),
        ("s: t(B) {} %public t(x): endrule(x A {}) {}", "s → t(B); t(B) → B A"),
        ("s: A+ {} %inline nonempty_list(x): x x {}", "s → A A"),
        ("%public s [@name a]: A {} %public s: B {}", "s → A; s → B"),
        ("let s := ~ = t; (a, _) = B; <Some> | C let t == | A | {}", "s → A B; s → B; s → C"),
        ("let s := preceded(A, B; C | A)", "s → A B C; s → A A"),
    ],
)
def test_expansion(rules, expected):
    assert productions(rules) == expected


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("s: x = lst(A) {}", "did you mean list?"),
        ("s: pair(A) {}", "pair takes 2 arguments, but has 1"),
        ("s: A(B) {}", "A takes no arguments"),
        ("s: t {} %inline t: A t {}", "t is inline, so it cannot use itself"),
        ("s: t(A) {} t(x): t(pair(x, x)) {}", "grow without end"),
        ("s: " + "ioption(A) " * 40 + "{}", "over the limit"),
        ("s: " + "list(" * 5000 + "A", "nested over the limit"),
        ("s: A" + "?" * 5000 + "{}", "nested over the limit"),
        ("s: t A {} %inline t: B %prec A {}", "before its end"),
        ("s: x = A", "expected a symbol, '|' or an action"),
        ("s: A? {} s: B {}", "s is defined twice"),
        ("%inline s: A {}", "cannot be inline"),
        ("s: A? {} B: A {}", "B is a token"),
    ],
    ids=lambda text: text[:30],
)
def test_errors(rules, message):
    with pytest.raises(GrammarError, match=re.escape(message)):
        read(rules)


def test_an_inlined_operator_gives_its_precedence():
    for flag, conflicts in ("%inline", 0), ("", 2):
        grammar = read(f"s: l = s op s {{}} | C {{}} {flag} op: A | B {{}}", '%left "a" %left B\n')
        assert Builder(expand(grammar)).table(grammar.lr_type).shift_reduce == conflicts


def test_the_commands_take_it(cli, tmp_path):
    grammar, text = tmp_path / "g.mly", tmp_path / "input"
    grammar.write_text(HEAD + "%%\ns: items = separated_list(B, A) C {}")
    text.write_text("a B a C")
    assert "no conflict" in cli("grammar", grammar).out
    assert "separated_nonempty_list(B,A)" in cli("parse", grammar, text).out
    assert cli("explore", grammar, "-o", tmp_path / "page.html").status == 0
    for notation in "ebnf", "bnf", "y":
        written = write_grammar(read_grammar(Source.read(grammar)), notation)
        assert len(expand(read_grammar(Source(written), notation)).productions) == 5


def actual(rng, depth):
    if depth == 0 or rng.random() < 0.5:
        return rng.choice("ABCDABCDt")
    x, y = actual(rng, depth - 1), rng.choice("ABCD")
    forms = [f"{x}?", f"ioption({x})", f"pair({x}, {y})+", f"separated_list({y}, {x})"]
    return rng.choice([*forms, f"midrule({x} {{}} | {y} {y} {{}})", f"preceded({y}, {x})*"])


def test_conflicts_are_those_of_menhir(tmp_path):
    """Canonical tables have the same states in both, whichever way each would merge them."""
    rng, path, seen = random.Random(1), tmp_path / "g.mly", set()
    for _ in range(200 if FULL else 20):
        rows = (" ".join(actual(rng, 2) for _ in range(rng.randint(1, 2))) for _ in range(2))
        path.write_text(
            "%token A B C D EOF\n%start <unit> s\n%%\ns: x = t EOF {}\n"
            "t: D {} | A " + " {} | B ".join(rows) + " {}\n"
        )
        table = Builder(without_useless(expand(read_grammar(Source.read(path))))).table("lr1")
        command = [tool("menhir"), "--canonical", "--table", path]
        said = subprocess.run(command, capture_output=True, text=True, timeout=60).stderr
        for kind, states in [
            ("shift", {c.state for c in table.conflicts() if c.shifts}),
            ("reduce", {c.state for c in table.conflicts() if len(c.reductions) > 1}),
        ]:
            count = re.search(rf"(\w+) states? ha\w+ {kind}/reduce", said)
            assert len(states) == int(count[1].replace("one", "1") if count else 0), (
                path.read_text()
            )
        seen.add(table.has_conflicts)
    assert seen == {False, True}
