"""Advice is followed word for word, and has to work."""

import re
from contextlib import suppress
from random import Random

import pytest

from dragonet import Grammar, GrammarError, Parser
from dragonet.parser.lr.builder import Builder
from dragonet.parser.lr.conflicts import explanation
from dragonet.parser.lr.conflicts.remedies import remedy
from tests.environment import FULL
from tests.parser.lr.support import bnf_of, random_bnfs, text_of

OPERATORS = ["IF s", "IF s ELSE s", "IF s A", "s A s", "s B s", "A s", "s B", "s s", "s A s B s"]


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr(explanation, "SEARCH_STEPS", 1500)
    monkeypatch.setattr(explanation, "_FEWEST_STEPS", 1500)


def operator_grammars(count):
    for random in map(Random, range(count)):
        names = random.sample(["IF", "ELSE", "A", "B", "LEVEL"], random.randint(0, 4))
        levels = [names[:1], names[1:3], names[3:]]
        lines = [f"{random.choice(['%left', '%precedence'])} {' '.join(n)}" for n in levels if n]
        marks = ["", "", "", *(f" %prec {name}" for name in names[:2])]
        rules = " | ".join(each + random.choice(marks) for each in random.sample(OPERATORS, 3))
        with suppress(GrammarError):
            yield bnf_of(
                "\n".join(["%token IF ELSE A B X", *lines, "%%", f"s: {rules} | X ;"]), "y"
            )


def followed(text, advice, span):
    """The grammar after the advice about the alternative at `span`."""
    if mark := re.search(r"end .* with `(%prec \w+)`(?: in place of `(.*?)`)?", advice):
        old = span.text.replace(mark[2], "") if mark[2] else span.text
        text = f"{text[: span.start]}{old} {mark[1]}{text[span.end :]}"
    lines = text.split("\n")

    def level_of(name):
        return next(n for n, line in enumerate(lines) if n and name in line.split()[1:])

    for name in re.findall(r"does not say how (\w+) groups", advice):
        lines[level_of(name)] = lines[level_of(name)].replace("%precedence", "%left")
    place = re.search(r"(before|after) the level of (\w+)", advice)
    at = level_of(place[2]) + (place[1] == "after") if place else lines.index("%%")
    lines[at:at] = re.findall(r"`(%(?:left|precedence) [^`]+)`", advice)
    return "\n".join(lines)


def test_advice_on_precedence_settles_its_conflicts():
    settled, scale = 0, 10 if FULL else 1
    for bnf in [*operator_grammars(60 * scale), *random_bnfs(40 * scale, precedence=True)]:
        builder = Builder(bnf)
        table = builder.table("lalr")
        for found in explanation.explain(table, 3):
            advice = remedy(builder, table, found)
            assert advice, text_of(bnf)
            if not re.search("`%(left|prec)", advice):
                continue
            [number] = found.conflict.reductions
            text = followed(text_of(bnf), advice, bnf.productions[number].span)
            left = Builder(bnf_of(text, "y")).table("lalr")
            tokens = {bnf.names[conflict.terminal] for conflict in found.group}
            for conflict in left.conflicts():
                is_same = conflict.reductions == (number,) and conflict.shifts
                assert not (is_same and left.bnf.names[conflict.terminal] in tokens), (text, advice)
            settled += 1
    assert settled > 60


def test_only_the_missing_level_is_asked_for():
    text = "%token IF ELSE X\n%precedence IF\n%%\ns: IF s | IF s ELSE s | X ;"
    [conflict] = Grammar(text).conflicts()
    assert conflict.notes[-1].message.endswith("declare `%precedence ELSE` after the level of IF")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["ll1", "lr0", "slr", "lalr"])
def test_each_method_that_is_advised_takes_the_grammar(method):
    advised = set()
    texts = [text_of(bnf) for bnf in random_bnfs(400 if FULL else 40, precedence=True)]
    crossed = "S -> a A d | b B d | a B e | b A e{}\nA -> c\nB -> c"
    for text in [*texts, "E -> E + E | id", crossed.format(""), crossed.format(" | S S")]:
        told = "\n".join(map(str, Grammar(text).conflicts(method)))
        for other in set(re.findall(r"the method (\w+)", told)):
            Parser(text, other)
            advised.add(other)
    assert "lr1" in advised


def test_glr_is_not_advised_for_a_contextual_grammar():
    [conflict] = Grammar('s = { A ":" { A } } ; A = /a/ ; %contextual ;').conflicts()
    assert "glr" not in str(conflict)


@pytest.mark.parametrize("declared", ["", '%precedence "if" ;', '%left "else" ;', '%left "+" ;'])
@pytest.mark.parametrize(
    "rules",
    [
        's = "if" s [ "else" s ] | "x" ;',
        's = "if" s [ ("else" | "+") s ] | "x" ;',
        's = s ("+" | "else") s | "x" ;',
        's = ("if" | "+") s | s "else" | "x" ;',
    ],
)
def test_advice_reaches_into_brackets(rules, declared):
    text = f"{rules}\n{declared}"
    advice = Grammar(text).conflicts()[0].notes[-1].message
    lines = " ".join(re.findall(r"`(%[^`]* ;)`", advice))
    text = f"{rules}\n{lines} {declared}" if "before the level" in advice else f"{text} {lines}"
    assert Grammar(text).conflicts() == [], advice
