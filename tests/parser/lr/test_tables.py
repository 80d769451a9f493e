"""The automata against the plain construction of the textbook, and packing against the table."""

from random import Random

import pytest

from dragonet.grammar.bnf import END, members
from dragonet.parser.lr.automata import lr0 as automaton
from dragonet.parser.lr.automata.items import NOTHING, Items
from dragonet.parser.lr.builder import Builder
from dragonet.parser.lr.pipeline import build_tables
from dragonet.parser.lr.tables.packed import ERROR_ACTION
from dragonet.parser.lr.tables.packing import pack
from dragonet.parser.methods import LR_METHODS
from dragonet.text.errors import GrammarError
from tests.parser.lr.support import bnf_of, random_bnfs, table_of, text_of


def plain_lr1(bnf):
    """The canonical collection, as sets of pairs of an item and one terminal."""
    items = Items(bnf)

    def closure(kernel):
        found = list(kernel)
        for item, ahead in found:
            if items.next[item] >= bnf.terminal_count:
                for terminal in members(items.sets.first_of([*items.rest(item + 1), ahead])):
                    added = [
                        (items.initial[p], terminal) for p in bnf.alternatives[items.next[item]]
                    ]
                    found += [pair for pair in added if pair not in found]
        return frozenset(found)

    states = [closure([(items.goals[0], END)])]
    for state in states:
        for symbol in {items.next[item] for item, _ in state} - {NOTHING}:
            target = closure([(i + 1, ahead) for i, ahead in state if items.next[i] == symbol])
            if target not in states:
                states.append(target)
    return states


def item_sets(table):
    return [
        sorted(
            (item, terminal)
            for item in table.items.closure(row.kernel)
            for terminal in members(table.lookahead(state, item))
        )
        for state, row in enumerate(table.rows)
    ]


def test_lr1_is_the_canonical_collection_and_lalr_merges_its_cores():
    long_rule = bnf_of("S -> a T b | c T d\nT -> " + "A " * 12 + "\nA -> x | ε")
    for bnf in [*random_bnfs(120, precedence=False), long_rule]:
        builder, states = Builder(bnf), plain_lr1(bnf)
        assert sorted(item_sets(builder.table("lr1"))) == sorted(map(sorted, states)), text_of(bnf)
        merged = {}
        for state in states:
            merged.setdefault(frozenset(item for item, _ in state), set()).update(state)
        expected = sorted(map(sorted, merged.values()))
        assert sorted(item_sets(builder.table("lalr"))) == expected, text_of(bnf)


@pytest.mark.parametrize("method", LR_METHODS)
def test_packed_tables_hold_yaccs_choice_for_every_cell(method):
    for bnf in random_bnfs(100, precedence=True):
        table = Builder(bnf).table(method)
        packed = pack(table)
        for state, row in enumerate(table.rows):
            for terminal in bnf.terminals:
                kind, target = next(iter(row.actions(terminal)), ("error", 0))
                codes = {
                    "shift": target,
                    "reduce": ~target,
                    "accept": packed.accept,
                    "error": ERROR_ACTION,
                }
                assert packed.action(state, terminal) == codes[kind], text_of(bnf)
            assert packed.terminals(state) == [t for t in bnf.terminals if row.actions(t)]
            assert {symbol: packed.goto(state, symbol) for symbol in row.gotos} == row.gotos


def test_packing_makes_a_sparse_table_small():
    random = Random(1)
    commands = (" ".join(f"k{random.randrange(200)}" for _ in range(5)) for _ in range(300))
    table = table_of(f"S -> {' | '.join(commands)}")
    assert len(pack(table).entry) < len(table.rows) * table.bnf.terminal_count / 100


def test_an_error_of_nonassoc_is_not_hidden_by_a_default_reduction():
    table = table_of("%nonassoc '<'\n%%\ne: e '<' e | 'n';", notation="y")
    packed, less = pack(table), table.bnf.numbers["'<'"]
    state = table.path(0, table.bnf.productions[0].right)[-1]
    slot = packed.action_base[state] + less
    assert (packed.check[slot], packed.entry[slot]) == (less, ERROR_ACTION)
    assert packed.needs_lookahead(state)


def test_each_start_symbol_has_its_state():
    table = table_of('%start a b ; a = "x" b ; b = "y" ;', notation="ebnf")
    packed, numbers = pack(table), table.bnf.numbers
    assert [packed.terminals(state) for state in packed.start_state] == [
        [numbers['"x"']],
        [numbers['"y"']],
    ]


def test_twenty_optional_parts_make_a_small_automaton():
    table = table_of("s = " + " ".join(f'["k{n}"]' for n in range(20)) + " ;", notation="ebnf")
    assert len(table.rows) < 500
    assert not table.has_conflicts


def test_a_long_chain_of_rules_needs_no_recursion():
    table = table_of("\n".join(f"A{n} -> A{n + 1}" for n in range(3000)))
    assert len(table.rows) == 3002


def test_an_exploding_automaton_is_refused(monkeypatch):
    monkeypatch.setattr(automaton, "MAX_STATES", 200)
    size = range(8)
    rules = [f"S -> {' | '.join(f'A{i}' for i in size)}"]
    rules += (f"A{i} -> b{i} | {' | '.join(f'a{j} A{i}' for j in size if j != i)}" for i in size)
    with pytest.raises(GrammarError, match=r"LR\(0\) automaton is over the limit of 200 states"):
        table_of("\n".join(rules))


def test_long_work_reports_its_progress():
    messages = []
    build_tables(bnf_of("S -> " + "a " * 600), progress=messages.append)
    assert messages == [
        "Building the LR(0) automaton: 500 states",
        "Finding the lookaheads of 602 states",
        "Compressing the tables",
    ]


@pytest.mark.parametrize(
    "rules",
    [
        "%precedence 'b'\n%precedence HIGH\n%%\ns: e s 'a' | 'b'; e: %empty %prec HIGH;",
        "%expect-rr 1\n%start s\n%%\nt: t | 'a'; s: t;",
    ],
)
def test_tables_that_would_reduce_for_ever_are_refused(rules):
    with pytest.raises(GrammarError, match=r"could reduce by .* for ever"):
        build_tables(bnf_of(rules, "y"))


def test_a_cycle_that_is_never_taken_is_no_fault():
    packed = build_tables(bnf_of("%expect 1\n%%\ns: t 'b'; t: t | 'a';", "y"))
    assert len(packed.action_base) == 5
