"""States and conflicts are counted as Bison counts them."""

import csv
import re
import subprocess

import pytest

from dragonet.grammar.analysis.hygiene import without_useless
from dragonet.grammar.expansion import expand
from dragonet.grammar.reading import read_grammar
from dragonet.parser.lr.builder import Builder
from dragonet.text.source import Source
from tests.environment import real_grammar, shared_data, tool
from tests.parser.lr.support import random_bnfs, table_of, text_of


def counts(table):
    """Bison has a state more, since it shifts the end of input."""
    return table.state_count + 1, table.shift_reduce, table.reduce_reduce


def bisons_counts(text, automaton, folder):
    (folder / "g.y").write_text(text)
    command = [tool("bison"), "-Wnone", "--report=state", f"-Dlr.type={automaton}", "g.y"]
    subprocess.run(command, cwd=folder, check=True)
    report = (folder / "g.output").read_text()
    return (
        len(re.findall(r"^State \d+$", report, re.MULTILINE)),
        sum(map(int, re.findall(r"(\d+) shift/reduce", report))),
        sum(map(int, re.findall(r"(\d+) reduce/reduce", report))),
    )


@pytest.mark.parametrize(("method", "automaton"), [("lalr", "lalr"), ("lr1", "canonical-lr")])
def test_random_grammars_with_precedence(method, automaton, tmp_path):
    for bnf in random_bnfs(40, precedence=True):
        has_useless_rules = len(bnf.productions) < len(expand(bnf.grammar).productions)
        if method == "lr1" and has_useless_rules:
            continue  # Bison 3.8.2 can then miss conflicts, which it finds once they are deleted.
        expected = bisons_counts(text_of(bnf), automaton, tmp_path)
        assert counts(Builder(bnf).table(method)) == expected, text_of(bnf)


@pytest.mark.parametrize(
    "rules",
    [
        "s: A | s END A ;",
        "s: %empty | s t ; t: A u | u ; u: END | END u | END ;",
        "s: u u t ; t: s A u | u | A A s | ; u: s u | t u | t | END t ;",
    ],
)
def test_a_rule_that_names_the_end_of_input_after_the_start_symbol(rules, tmp_path):
    text = f"%token END 0 A\n%%\n{rules}"
    assert counts(table_of(text, notation="y")) == bisons_counts(text, "lalr", tmp_path)


def test_real_grammars():
    with shared_data("grammars.tsv").open() as stream:
        rows = [row for row in csv.DictReader(stream, delimiter="\t") if row["sr"]]
    assert rows
    for row in rows:
        source = Source.read(real_grammar(row["repo"], row["path"]))
        builder = Builder(without_useless(expand(read_grammar(source))))
        states, *conflicts = counts(builder.table("lalr"))
        assert conflicts == [int(row["sr"]), int(row["rr"])], source
        assert row["states"] in ("", str(states)), source
        if row["ielr_sr"]:
            expected = int(row["ielr_sr"]), int(row["ielr_rr"])
            assert counts(builder.table("ielr"))[1:] == expected, source
        if row["lr1_states"]:
            assert counts(builder.table("lr1"))[0] == int(row["lr1_states"]), source
