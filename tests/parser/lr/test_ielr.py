from contextlib import suppress
from random import Random

from dragonet import Grammar, GrammarError
from dragonet.grammar.bnf import members
from dragonet.grammar.expansion import expand
from dragonet.parser.lr.builder import Builder
from tests.environment import FULL
from tests.parser.lr.support import bnf_of, random_bnfs, text_of
from tests.parser.lr.test_bison import bisons_counts, counts


def grammars_with_contexts(count):
    """The same rules between different tokens, which is where LALR(1) merges too much."""
    for random in map(Random, range(count)):
        levels = (f"%{random.choice(['left', 'right', 'nonassoc'])} {t}\n" for t in "AB")
        uses = (f"{t} {random.choice('tuv')} {random.choice('ABC')}" for t in "AABBC")
        rules = [f"s: {' | '.join(uses)} ;"]
        for name in "tuv":
            bodies = (random.choices("AABtuv", k=random.choice([0, 1, 1, 2, 2])) for _ in "12")
            rules.append(f"{name}: {' | '.join(map(' '.join, bodies))} ;")
        with suppress(GrammarError):
            yield bnf_of(f"%token A B C\n{''.join(levels)}%%\n" + "\n".join(rules), "y")


def differences(canonical, table):
    """The cells in which two parsers, run side by side, act differently."""
    pairs = [(0, 0)]
    seen = set(pairs)
    for first, second in pairs:
        exact, merged = canonical.rows[first], table.rows[second]
        following = [(to, merged.gotos[symbol]) for symbol, to in exact.gotos.items()]
        for terminal in members(exact.terminals | exact.errors):
            a, b = ([*row.actions(terminal), None][0] for row in (exact, merged))
            if a and b and a.kind == b.kind == "shift":
                following.append((a.target, b.target))
            elif a != b:
                yield first, second, terminal
        pairs += set(following) - seen
        seen.update(following)


def test_the_actions_are_those_of_canonical_lr1():
    beyond_lalr = 0
    bnfs = grammars_with_contexts(3000 if FULL else 150)
    for bnf in [*bnfs, *random_bnfs(150, precedence=True)]:
        lalr, ielr, lr1 = map(Builder(bnf).table, ["lalr", "ielr", "lr1"])
        assert not any(differences(lr1, ielr)), text_of(bnf)
        assert ielr.has_conflicts == lr1.has_conflicts, text_of(bnf)
        beyond_lalr += any(differences(lr1, lalr))
    assert beyond_lalr > 20


def test_states_and_conflicts_are_as_many_as_bisons(tmp_path):
    for bnf in [*grammars_with_contexts(100 if FULL else 20), *random_bnfs(20, precedence=True)]:
        if len(bnf.productions) == len(expand(bnf.grammar).productions):
            expected = bisons_counts(text_of(bnf), "ielr", tmp_path)
            assert counts(Builder(bnf).table("ielr")) == expected, text_of(bnf)


def test_it_is_advised_for_a_large_grammar():
    padding = " ".join(["p"] * 100)
    grammar = Grammar(f"S -> a A d | b B d | a B e | b A e | {padding}\nA -> c\nB -> c")
    assert "use the method ielr" in str(grammar.conflicts()[0])
    assert len(grammar.automaton("ielr")) == len(grammar.automaton("lalr")) + 1
    assert grammar.parser("ielr").parse("b c d").children[1].rule == "B"
