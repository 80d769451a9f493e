"""Past each limit comes a refusal that names it. The limits are lowered, to keep this quick."""

import pytest

from dragonet import GrammarError, Lexer, Parser, Regex

WORDS = "s = " + " ".join(f'"w{n}"' for n in range(9)) + " ;"


@pytest.mark.parametrize(
    ("limit", "unit"),
    [
        ("text.notations.MAX_CHARACTERS", "characters"),
        ("lexer.tables.specification.MAX_RULES", "rules"),
        ("grammar.notations.ebnf.scanner.MAX_LEXEMES", "words"),
        ("grammar.expansion.MAX_TERMINALS", "tokens"),
        ("grammar.expansion.MAX_SIZE", "symbols"),
    ],
)
def test_a_grammar(monkeypatch, limit, unit):
    monkeypatch.setattr(f"dragonet.{limit}", 8)
    with pytest.raises(GrammarError, match=f"over the limit of 8 {unit}"):
        Parser(WORDS, "earley")


def test_an_ll_table_that_is_too_large_is_still_classified(monkeypatch, cli, tmp_path):
    monkeypatch.setattr("dragonet.parser.ll.table.MAX_ENTRIES", 1)
    (path := tmp_path / "g.bnf").write_text("S -> a | b")
    assert "LL(1)    yes" in cli("grammar", path).out
    assert "over the limit of 1 entries" in cli("grammar", path, "--method=ll1").err


def test_modes():
    with pytest.raises(GrammarError, match="500 modes"):
        Lexer(f"%s {' '.join(f'M{n}' for n in range(500))}\n%%\na ;", notation="l")


def test_only_the_first_warnings_and_errors_of_a_lexer_are_shown(cli, tmp_path):
    (rules := tmp_path / "g.l").write_text("%%\n" + "a ;\n" * 200)
    (text := tmp_path / "input").write_text("?" * 103)
    err = cli("lex", rules, text).err
    assert (err.count("warning:"), err.count("error:")) == (100, 100)
    assert err.endswith("not shown: 3 more errors\n")
    text.write_text("?" * 20_000)
    assert "1:10001: error: the input is over the limit" in cli("lex", rules, text).err


def test_text_far_ahead_does_not_put_off_the_refusal_of_a_search(monkeypatch):
    monkeypatch.setattr("dragonet.regex.search.MAX_STEPS", 0)
    monkeypatch.setattr("dragonet.regex.search._COUNTED_AHEAD", 10)
    with pytest.raises(GrammarError, match="over the limit"):
        Regex("a{200}b").search("a" * 100_000)
