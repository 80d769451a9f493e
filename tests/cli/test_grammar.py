import json

import pytest

from dragonet.cli import automata
from dragonet.parser.methods import METHODS
from dragonet.views import lr as views

ASSIGNMENTS = "S -> L = R | R\nL -> * R | id\nR -> L\n"
DANGLING = "%token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X;\n"


@pytest.fixture
def grammar(cli, tmp_path):
    def run(text, *options, name="g.bnf"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return cli("grammar", tmp_path / name, *options)

    return run


@pytest.mark.parametrize(
    ("method", "counts"),
    [("lr0", [10, 1, 0]), ("slr", [10, 1, 0]), ("lalr", [10, 0, 0]), ("lr1", [14, 0, 0])],
)
def test_json_has_the_counts(grammar, method, counts):
    status, out, _ = grammar(ASSIGNMENTS, "--method", method, "--json")
    document = json.loads(out)
    assert status == 0
    assert [document[key] for key in ("states", "shift_reduce", "reduce_reduce")] == counts
    assert [name for name, holds in document["classes"].items() if holds] == ["lalr", "lr1"]


def test_json_has_what_is_shown(grammar):
    parts = [word for part in ("sets", "table", "conflicts") for word in ("--show", part)]
    document = json.loads(grammar(ASSIGNMENTS, "--method=slr", "--json", "--state=2", *parts).out)
    assert document["sets"]["R"] == {"nullable": False, "first": ["*", "id"], "follow": ["=", "$"]}
    assert document["table"]["rows"][2][1] == "s6/r5"
    assert document["item_sets"][0]["items"] == ["S → L • = R", "R → L •"]
    assert [conflict["line"] for conflict in document["conflicts"]] == [3]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("show", [(), ("--show=sets",), ("--show=table",), ("--show=conflicts",)])
def test_conflicts_are_no_failure(grammar, method, show):
    status, out, err = grammar(DANGLING, "--method", method, *show, name="g.y")
    assert (status, err) == (0, "")
    assert ("conflict" if show in [(), ("--show=conflicts",)] else "ELSE") in out


def test_declared_conflicts_are_explained_only_on_request(grammar):
    text = "%expect 1\n" + DANGLING
    overview = grammar(text, name="g.y").out
    assert "1 shift/reduce conflict, as declared" in overview
    assert "two trees" not in overview
    assert "two trees: IF IF X ELSE X" in grammar(text, "--show=conflicts", name="g.y").out


def test_the_states_tell_what_precedence_settles(grammar):
    out = grammar("%left '-'\n%%\ne: e '-' e | 'n';", "--show=states", name="g.y").out
    assert "precedence settles '-' against production 1: reduce" in out


def test_useless_rules_are_warned_of_and_dropped(grammar):
    status, out, err = grammar("S -> a | B\nB -> B b\n", "--json")
    assert (status, json.loads(out)["states"]) == (0, 3)
    assert ":2:1: warning: the rule B is useless" in err


def test_a_grammar_whose_sentences_are_vast_is_still_analysed(grammar):
    rules = ["S -> S S | A0", *(f"A{n} -> A{n + 1} A{n + 1}" for n in range(40))]
    status, out, _ = grammar("\n".join(rules), "--max-conflicts=0")
    assert (status, out.count(" no ")) == (0, 5)


def test_samples(grammar):
    assert grammar("S -> a b", "--sample=1").out == "a b\n"


def test_a_picture_keeps_tokens_as_text(grammar, tmp_path):
    pytest.importorskip("pygraphviz")
    grammar('s = "</script>" "\\"" "\\\\" ;', "-o", tmp_path / "a.svg", name="g.ebnf")
    svg = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert svg.startswith("<svg")
    assert "&lt;/script&gt;" in svg


def test_a_picture_of_one_state_has_its_neighbours(grammar):
    out = grammar(ASSIGNMENTS, "--state=2", "--format=dot").out
    assert out.count("State") == 1
    assert '"2" -> "6"' in out


def test_what_is_too_large_to_show_is_refused(grammar, monkeypatch):
    monkeypatch.setattr(views, "MAX_CELLS", 10)
    monkeypatch.setattr(automata, "_MAX_DRAWN", 10)
    assert "--show states" in grammar(ASSIGNMENTS, "--show=table").err
    assert "--state" in grammar(ASSIGNMENTS, "--format=svg").err


@pytest.mark.parametrize(
    "options", [["--state=10"], ["--method=ll1", "--show=states"], ["--format=dot", "--json"]]
)
def test_wrong_commands(grammar, options):
    assert grammar(ASSIGNMENTS, *options)[:2] == (2, "")


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("s = t ;", "g.ebnf", "g.ebnf:1:5: error"),
        ("%%\ns: 'a' { f(;", "g.y", "g.y:2:8: error"),
        ("S -> S a", "g.bnf", "g.bnf:1:1: error: the language is empty"),
    ],
)
def test_a_wrong_grammar_has_its_place(grammar, text, name, message):
    status, _, err = grammar(text, name=name)
    assert status == 1
    assert message in err
