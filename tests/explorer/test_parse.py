from xml.etree import ElementTree

import pytest

from dragonet.explorer.parse import MAX_NODES
from tests.explorer.samples import DANGLING_ELSE, EXPRESSIONS, PREDICTIVE, data_of

SENTENCE = "id + id * ( id + id )"


@pytest.fixture
def parse(explore):
    def run(grammar, text, method="lalr"):
        files = {"g.bnf": grammar, "in.txt": text}
        return data_of(explore("g.bnf", "--input", "in.txt", "--method", method, files=files))

    return run


def leaves(data):
    nodes = data["nodes"]
    inner = {child for node in nodes for child in node.get("children", ())}
    pending = [n for n, node in enumerate(nodes) if "born" in node and n not in inner]
    assert len(pending) == 1
    while pending:
        node = nodes[pending.pop()]
        pending += reversed(node.get("children", ()))
        if "word" in node:
            yield data["input"][node["word"]]


@pytest.mark.parametrize("method", ["ll1", "slr", "lalr", "lr1", "glr", "earley", "cyk"])
def test_the_tree_spells_the_input(parse, method):
    data = parse(PREDICTIVE, SENTENCE, method)["parse"]
    assert data["steps"][-1]["action"] == "accept"
    assert list(leaves(data)) == SENTENCE.split()


@pytest.mark.parametrize(("grammar", "method"), [(EXPRESSIONS, "lalr"), (PREDICTIVE, "ll1")])
def test_steps_are_those_of_the_trace(parse, cli, grammar, method):
    steps = parse(grammar, SENTENCE, method)["parse"]["steps"]
    trace = cli("parse", "g.bnf", "in.txt", "--method", method, "--trace").out
    rows = trace.partition("\n\n")[0].splitlines()[2:]
    assert all(row.endswith(step["action"]) for row, step in zip(rows, steps, strict=True))


def test_each_step_names_the_cells_that_hold_its_action(parse):
    data = parse(EXPRESSIONS, SENTENCE)
    rows = data["lr"]["table"]["rows"]
    for step in data["parse"]["steps"][:-1]:
        action, *goto = (rows[row][column] for row, column in step["cells"])
        words = step["action"].replace(":", "").split()
        assert action == words[0][0] + words[1]
        assert goto == (words[-1:] if words[0] == "reduce" else [])


@pytest.mark.parametrize("method", ["ll1", "lalr", "earley"])
@pytest.mark.parametrize("text", ["id + * id", "id +", "", "id id"])
def test_a_syntax_error_is_the_last_step(parse, method, text):
    data = parse(PREDICTIVE, text, method)["parse"]
    assert data["steps"][-1]["action"].startswith("error")
    assert data["steps"][-1]["position"] == {"": 0, "id id": 1}.get(text, 2)
    assert data["remarks"][-1]["severity"] == "error"


def test_a_table_with_conflicts_is_followed_as_yacc_would(parse):
    data = parse(DANGLING_ELSE, "if c then if c then x else x")["parse"]
    reductions = [step["action"][:8] for step in data["steps"] if "reduce" in step["action"]]
    assert reductions == ["reduce 3", "reduce 3", "reduce 2", "reduce 1"]
    assert "conflicts" in data["remarks"][0]["message"]


def test_left_recursion_does_not_predict_for_ever(parse):
    data = parse(EXPRESSIONS, "id", "ll1")["parse"]
    predicting, stopping = data["steps"]
    assert predicting["action"].startswith("predict") and "left-recursive" in stopping["action"]


def test_a_long_and_deep_parse_is_cut(parse):
    data = parse("S -> a S | a\n", "a " * (MAX_NODES - 300))["parse"]
    assert len(data["nodes"]) == MAX_NODES + 1
    assert f"first {len(data['steps']):,} steps" in data["remarks"][0]["message"]
    assert ElementTree.fromstring(data["svg"]).tag.endswith("svg")


def test_a_yacc_grammar_takes_its_tokens_from_a_lexer(explore):
    files = {
        "sum.y": "%token NUMBER\n%%\nsum : sum '+' NUMBER | NUMBER ;\n",
        "sum.l": "%%\n[0-9]+ return NUMBER;\n\"+\" return '+';\n[ \\n] ;\n",
        "in.txt": "12 + 345\n",
    }
    data = data_of(explore("sum.y", "--lexer", "sum.l", "--input", "in.txt", files=files))
    assert list(leaves(data["parse"])) == ["12", "+", "345"]
