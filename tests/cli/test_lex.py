import json

import pytest

RULES = {
    "sum.ebnf": 'NUM = /[0-9]+/ ; PLUS = "+" ; %skip /[ \\n]+/ ;',
    "sum.l": '%%\n[0-9]+ return NUM;\n"+" return PLUS;\n[ \\n]+ ;\n',
    "sum.mll": "rule t = parse ['0'-'9']+ { NUM } | '+' { PLUS } | [' ' '\\n']+ { t lexbuf }",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {**RULES, "good": "\ufeff1 +\r\n23", "bad": "1\u00a02"}.items():
        (tmp_path / name).write_bytes(text.encode())


@pytest.mark.parametrize("method", ["table", "direct", "derivatives"])
@pytest.mark.parametrize("rules", RULES)
def test_tokens(cli, rules, method):
    status, out, err = cli("lex", rules, "good", "--method", method)
    assert (status, err) == (0, "")
    assert out.split() == ["1:1", "NUM", "'1'", "1:3", "PLUS", "'+'", "2:1", "NUM", "'23'"]


def test_an_error_is_named_and_scanning_goes_on(cli):
    status, out, err = cli("lex", "sum.l", "bad", "--json")
    assert status == 1
    assert [json.loads(line)["kind"] for line in out.splitlines()] == ["NUM", "error", "NUM"]
    assert err.startswith("bad:1:2: error: unexpected character U+00A0 NO-BREAK SPACE")


@pytest.mark.parametrize("rules", RULES)
def test_summary_and_automaton(cli, rules):
    assert cli("lex", rules).out.endswith("3 rules, 2 tokens, 1 mode, 4 DFA states\n")
    assert "PLUS" in cli("lex", rules, "--show", "dfa", "--format", "dot").out


def test_the_summary_warns_and_lists_what_is_not_followed(cli, tmp_path):
    (tmp_path / "rules").write_text("%%\n[a-z]+ { yymore(); return ID; }\nif return IF;\n")
    status, out, err = cli("lex", "rules", "--notation", "l")
    assert status == 0
    assert "yymore() is not followed" in out
    assert "rules:3:1: warning: the rule if can never win" in err


def test_the_rules_are_never_overwritten(cli, tmp_path):
    assert cli("lex", "sum.l", "--show", "dfa", "-o", "sum.l").status == 2
    assert (tmp_path / "sum.l").read_text() == RULES["sum.l"]


def test_every_command_names_what_a_lexer_does_not_follow(cli, tmp_path):
    rules, grammar, text = tmp_path / "r.l", tmp_path / "g.y", tmp_path / "in.txt"
    rules.write_text("%%\na { yymore(); return A; }\nb { yymore(); return A; }\n")
    grammar.write_text("%token A\n%%\ns: A;")
    text.write_text("a")
    parse = ["parse", grammar, text, "--lexer", rules]
    for command in [
        ["lex", rules, text],
        parse,
        parse,  # from the cache
        [*parse, "--method", "earley"],
        ["generate", rules],
        ["generate", grammar, "--lexer", rules],
        ["generate", grammar, "--lexer", rules, "--method", "ll1"],
    ]:
        status, _, errors = cli(*command)
        assert status == 0
        assert errors.count("r.l:2:1: warning: yymore() is not followed") == 1
        assert "also on line 3" in errors
