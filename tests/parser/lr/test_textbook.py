"""The item sets, tables, traces and derivations that lecture notes work by hand."""

import pytest

from dragonet.parser.derivation import derivation_tree, sentential_forms
from dragonet.parser.lr.trace import derivation, steps
from dragonet.views import lr as views
from tests.parser.lr.support import kinds_of, table_of

G1 = "S -> E $\nE -> E + T | E - T | T\nT -> T * F | T / F | F\nF -> num | id"
G4 = "S -> E $\nE -> E + T | T\nT -> id | ( E )"
PAIRS = "S -> B B\nB -> a B | c"
PRODUCTS = "S -> E $\nE -> E + T | T\nT -> T * F | F\nF -> id | ( E )"
ASSIGNMENTS = "S -> E $\nE -> L = R | R\nL -> * R | id\nR -> L"
RIGHT_SUMS = "E -> T + E | T\nT -> id"
CROSSED = "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c"
CALCULATOR = "main -> expr EOL\nexpr -> term | expr + term\nterm -> N | ( expr )"
OPERATORS = "S -> E $\nE -> E + E | E * E | ( E ) | id | num"


def state_after(table, symbols):
    return table.path(0, [table.bnf.numbers[name] for name in symbols.split()])[-1]


def items_after(table, symbols):
    return views.item_lines(table, state_after(table, symbols))


def cells(table):
    """Each row of the ACTION and GOTO table, as its cells that are not empty."""
    names, rows, _ = views.action_goto_table(table)
    return [" ".join(f"{n}:{c}" for n, c in zip(names[1:], r[1:], strict=True) if c) for r in rows]


def trace(table, words):
    kinds = kinds_of(table.bnf, words)
    return views.trace_table(table, kinds, steps(table, kinds, table.bnf.starts[0])).rows


def moves(table, words):
    return " ".join(
        views.cell(step.action)
        for step in steps(table, kinds_of(table.bnf, words), table.bnf.starts[0])
    )


def forms(table, words, leftmost):
    kinds = kinds_of(table.bnf, words)
    tree = derivation_tree(table.bnf, derivation(table, kinds, table.bnf.starts[0]), kinds)
    return [table.bnf.spell(form) for form in sentential_forms(tree, leftmost=leftmost)]


def test_the_item_sets_of_g4():
    table = table_of(G4, "lr0")
    predicted = ["E → • E + T", "E → • T", "T → • id", "T → • ( E )"]
    expected = {
        "": ["S' → • S", "S → • E", *predicted],
        "S": ["S' → S •"],
        "E": ["S → E •", "E → E • + T"],
        "T": ["E → T •"],
        "id": ["T → id •"],
        "(": ["T → ( • E )", *predicted],
        "E +": ["E → E + • T", "T → • id", "T → • ( E )"],
        "( E": ["E → E • + T", "T → ( E • )"],
        "E + T": ["E → E + T •"],
        "( E )": ["T → ( E ) •"],
    }
    assert [views.item_lines(table, state) for state in range(10)] == list(expected.values())
    assert [state_after(table, path) for path in expected] == list(range(len(table.rows)))


def test_the_lr0_table_of_g4():
    def always(production):
        return " ".join(f"{token}:r{production}" for token in ("+", "id", "(", ")", "$"))

    assert cells(table_of(G4, "lr0")) == [
        "id:s4 (:s5 S:1 E:2 T:3",
        "$:acc",
        "+:s6 $:r1",
        always(3),
        always(4),
        "id:s4 (:s5 E:7 T:3",
        "id:s4 (:s5 T:8",
        "+:s6 ):s9",
        always(2),
        always(5),
    ]


def test_the_lr0_table_of_pairs():
    assert cells(table_of(PAIRS, "lr0")) == [
        "a:s3 c:s4 S:1 B:2",
        "$:acc",
        "a:s3 c:s4 B:5",
        "a:s3 c:s4 B:6",
        "a:r3 c:r3 $:r3",
        "a:r1 c:r1 $:r1",
        "a:r2 c:r2 $:r2",
    ]
    assert len(table_of(PAIRS, "lr1").rows) == 10


def test_nested_lists_are_lr0():
    table = table_of("S -> E $\nE -> ( L ) | ( ) | id\nL -> L , E | E", "lr0")
    assert (len(table.rows), table.has_conflicts) == (11, False)


def test_the_closure_of_an_item_of_g1():
    assert items_after(table_of(G1, "lr0"), "E +") == [
        *("E → E + • T", "T → • T * F", "T → • T / F", "T → • F", "F → • num", "F → • id")
    ]


def test_the_trace_of_g1():
    assert [
        (*row[2:4], row[4].partition(":")[0]) for row in trace(table_of(G1), "id - num * id")
    ] == [
        ("", "id - num * id $", "shift 6"),
        ("id", "- num * id $", "reduce 9"),
        ("F", "- num * id $", "reduce 7"),
        ("T", "- num * id $", "reduce 4"),
        ("E", "- num * id $", "shift 8"),
        ("E -", "num * id $", "shift 5"),
        ("E - num", "* id $", "reduce 8"),
        ("E - F", "* id $", "reduce 7"),
        ("E - T", "* id $", "shift 9"),
        ("E - T *", "id $", "shift 6"),
        ("E - T * id", "$", "reduce 9"),
        ("E - T * F", "$", "reduce 5"),
        ("E - T", "$", "reduce 3"),
        ("E", "$", "reduce 1"),
        ("S", "$", "accept"),
    ]


def test_the_derivations_of_g1():
    assert forms(table_of(G1), "id - num * id", leftmost=False) == [
        *("S", "E", "E - T", "E - T * F", "E - T * id", "E - F * id", "E - num * id"),
        *("T - num * id", "F - num * id", "id - num * id"),
    ]
    assert forms(table_of(G1), "id + num * id", leftmost=True) == [
        *("S", "E", "E + T", "T + T", "F + T", "id + T", "id + T * F", "id + F * F"),
        *("id + num * F", "id + num * id"),
    ]


def test_the_handles_of_abbcde():
    table = table_of("S -> a A B e\nA -> A b c | b\nB -> d")
    assert forms(table, "a b b c d e", leftmost=False) == [
        *("S", "a A B e", "a A d e", "a A b c d e", "a b b c d e")
    ]


@pytest.mark.parametrize(
    ("grammar", "path", "items"),
    [
        (PRODUCTS, "T", ["E → T •", "T → T • * F"]),
        ("S -> X $\nX -> Y | id\nY -> id", "id", ["X → id •", "Y → id •"]),
    ],
)
def test_the_states_that_are_not_lr0(grammar, path, items):
    table = table_of(grammar, "lr0")
    assert items_after(table, path) == items
    assert next(table.conflicts()).state == state_after(table, path)


def test_follow_settles_products():
    table = table_of(PRODUCTS, "slr")
    assert not table.has_conflicts
    assert cells(table)[state_after(table, "T")] == "+:r3 *:s8 ):r3 $:r3"


def test_assignments_are_lalr_but_not_slr():
    slr, lalr = table_of(ASSIGNMENTS, "slr"), table_of(ASSIGNMENTS, "lalr")
    [conflict] = slr.conflicts()
    assert (conflict.state, slr.bnf.names[conflict.terminal]) == (state_after(slr, "L"), "=")
    assert not lalr.has_conflicts
    assert items_after(lalr, "")[2:] == [
        *("E → • L = R  [$]", "E → • R  [$]", "L → • * R  [= $]", "L → • id  [= $]", "R → • L  [$]")
    ]
    assert items_after(lalr, "L") == ["E → L • = R  [$]", "R → L •  [$]"]


def test_the_lr1_states_and_table_of_right_sums():
    table = table_of(RIGHT_SUMS, "lr1")
    predicted = ["E → • T + E  [$]", "E → • T  [$]", "T → • id  [+ $]"]
    assert [views.item_lines(table, state) for state in range(len(table.rows))] == [
        ["E' → • E  [$]", *predicted],
        ["E' → E •  [$]"],
        ["E → T • + E  [$]", "E → T •  [$]"],
        ["T → id •  [+ $]"],
        ["E → T + • E  [$]", *predicted],
        ["E → T + E •  [$]"],
    ]
    assert cells(table) == [
        *("id:s3 E:1 T:2", "$:acc", "+:s4 $:r2", "+:r3 $:r3", "id:s3 E:5 T:2", "$:r1")
    ]


def test_the_lr0_states_of_right_sums():
    table = table_of(RIGHT_SUMS, "lr0")
    assert len(table.rows) == 6
    assert items_after(table, "T +") == ["E → T + • E", "E → • T + E", "E → • T", "T → • id"]


def test_the_crossed_grammar_is_lr1_but_not_lalr():
    lalr, lr1 = table_of(CROSSED, "lalr"), table_of(CROSSED, "lr1")
    assert (len(lalr.rows), lalr.shift_reduce, lalr.reduce_reduce) == (13, 0, 2)
    assert (len(lr1.rows), lr1.has_conflicts) == (14, False)
    assert items_after(lr1, "a c") == ["A → c •  [d]", "B → c •  [e]"]
    assert items_after(lr1, "b c") == ["A → c •  [e]", "B → c •  [d]"]
    assert items_after(lalr, "a c") == ["A → c •  [d e]", "B → c •  [d e]"]


def test_the_table_and_the_parse_of_the_calculator():
    table = table_of(CALCULATOR)
    assert cells(table) == [
        "N:s4 (:s5 main:1 expr:2 term:3",
        "$:acc",
        "EOL:s6 +:s7",
        "EOL:r2 +:r2 ):r2",
        "EOL:r4 +:r4 ):r4",
        "N:s4 (:s5 expr:8 term:3",
        "$:r1",
        "N:s4 (:s5 term:9",
        "+:s7 ):s10",
        "EOL:r3 +:r3 ):r3",
        "EOL:r5 +:r5 ):r5",
    ]
    assert moves(table, "N + N + N EOL") == "s4 r4 r2 s7 s4 r4 r3 s7 s4 r4 r3 s6 r1 acc"


def test_the_lookaheads_of_ambiguous_operators():
    table = table_of(OPERATORS)
    assert table.shift_reduce == 4
    assert items_after(table, "E * E") == [
        *("E → E • + E  [+ * ) $]", "E → E • * E  [+ * ) $]", "E → E * E •  [+ * ) $]")
    ]
    assert items_after(table, "")[2] == "E → • E + E  [+ * $]"


def test_precedence_settles_the_operators():
    table = table_of("%left '+'\n%left '*'\n%%\ne: e '+' e | e '*' e | 'n';", notation="y")
    assert (table.has_conflicts, table.resolved) == (False, 4)
    assert forms(table, "n * n + n", leftmost=True)[1] == "e '+' e"
    assert forms(table, "n + n * n", leftmost=True)[1] == "e '+' e"
    assert forms(table, "n + n + n", leftmost=True)[2] == "e '+' e '+' e"


def test_the_dangling_else_shifts():
    table = table_of("S -> if E then S else S | if E then S | x")
    assert (table.shift_reduce, table.reduce_reduce) == (1, 0)
    assert forms(table, "if E then if E then x else x", leftmost=True)[1] == "if E then S"


def test_a_trace_ends_at_an_error():
    assert trace(table_of(G1), "id - * id")[-1][2:] == ("E -", "* id $", "error")


def test_a_deep_trace_shows_the_top_of_the_stack():
    rows = trace(table_of("S -> a S | b"), "a " * 500 + "b")
    assert rows[400][2:4] == ("…" + " a" * 16, "a " * 16 + "…")
