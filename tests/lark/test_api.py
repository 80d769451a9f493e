import copy
import io
import logging
import pickle
import re
import subprocess
import sys
import warnings

import lark
import pytest
from lark.exceptions import ConfigurationError
from lark.lexer import Lexer
from lark.reconstruct import Reconstructor

import dragonet.lark
from dragonet.lark import GrammarError, Lark, LexError, Token, Transformer, Tree, loading, v_args
from dragonet.support import cache
from tests.lark.lalr_comparison import BLOCKS, Blocks, described, outcome

SUMS = """
    start: term ("+" term)*
    ?term: NUMBER | "x" -> variable | "(" start ")"
    NUMBER.2: /[0-9]+/
    %ignore " "
"""


def lalr(grammar=SUMS, **options):
    return Lark(grammar, parser="lalr", **options)


class Add(Transformer):
    NUMBER = int
    start = sum


def test_every_name_but_the_parser_is_larks_own():
    assert sorted(dragonet.lark.__all__) == sorted(lark.__all__)
    others = [n for n in lark.__all__ if getattr(dragonet.lark, n) is not getattr(lark, n)]
    assert others == ["Lark"]


def test_larks_modules_come_with_the_same_import():
    from dragonet.lark import ast_utils, exceptions

    assert (ast_utils, exceptions) == (lark.ast_utils, lark.exceptions)
    assert not hasattr(dragonet.lark, "absent")


def test_an_interactive_parser_has_its_parser():
    assert (parser := lalr()).parse_interactive("1").parser is parser.parser


def test_without_lark_the_import_names_the_extra():
    script = "import sys; sys.modules['lark'] = None; import dragonet.lark"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "pip install 'dragonet[lark]'" in done.stderr


def test_attributes_are_as_in_lark():
    def attributes(parser):
        terminals = [(t.name, t.pattern, t.priority, t.user_repr()) for t in parser.terminals]
        rest = parser.source_path, parser.source_grammar, parser.ignore_tokens, repr(parser)
        return terminals, repr(parser.rules), parser.options.options, rest

    assert attributes(lalr()) == attributes(lark.Lark(SUMS, parser="lalr"))
    assert lalr().get_terminal("NUMBER").pattern.value == "[0-9]+"


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"colour": True}, "colour"),
        ({"_plugins": {"BasicLexer": object}}, "_plugins"),
        ({"lexer": "dynamic"}, "lexer"),
        ({"lexer": int}, "lexer"),
        ({"ambiguity": "explicit"}, "ambiguity"),
        ({"priority": "high"}, "priority"),
        ({"propagate_positions": "yes"}, "propagate_positions"),
        ({"cache": 3}, "cache"),
    ],
)
def test_a_wrong_option_is_named(options, named):
    with pytest.raises(ConfigurationError, match=named):
        lalr(**options)


@pytest.mark.parametrize(
    ("grammar", "options", "kind", "message"),
    [
        ("start: other", {}, GrammarError, "<string>:1:8"),
        ('start: a | b\na: "x"\nb: "x"', {}, GrammarError, "(?s)Reduce/Reduce.*:2:4.*:3:4"),
        ("start: A\nA: /a*/", {}, LexError, "<string>:2:1.*zero-width"),
        ("start: /(/", {}, LexError, "<string>:1:8.*Cannot compile"),
        ("%import nowhere.A\nstart: A", {}, FileNotFoundError, "nowhere.lark"),
        ('start: a "."\na: "."+', {"strict": True}, GrammarError, "Shift/Reduce.*DOT"),
        ("start: A | B\nA: /a?b/\nB: /ab?/", {"strict": True}, LexError, "A and B.*'ab'"),
    ],
)
def test_a_wrong_grammar_raises_larks_exception(grammar, options, kind, message):
    for _ in "built", "cached":
        with pytest.raises(kind, match=message):
            lalr(grammar, **options)


def test_debug_logs_the_shifts_that_won(caplog):
    with caplog.at_level(logging.WARNING, "lark"):
        lalr('start: a "."\na: "."+', debug=True)
    assert "Shift/Reduce conflict for terminal DOT" in caplog.text


@pytest.mark.parametrize(
    ("pattern", "lexer", "warns"),
    [
        (r"(a)x\1", "basic", True),
        (r"(a)?x(?(1)a)", "basic", True),
        (r"(a)x\1", "dynamic", False),
        (r"(?P<q>a)x(?P=q)", "basic", False),
        (r"\141x[\1a]", "basic", False),
    ],
)
def test_a_group_that_lark_numbers_otherwise_gets_a_warning(pattern, lexer, warns):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert Lark(f"start: A\nA: /{pattern}/", lexer=lexer).parse("axa").children == ["axa"]
    assert ["<string>:2:1: warning: A refers" in str(w.message) for w in caught] == [True] * warns


def test_an_earley_error_considers_larks_rules():
    def considered(kind):
        with pytest.raises(lark.UnexpectedCharacters) as caught:
            kind(SUMS).parse("(1 ?")
        return {(str(i), i.rule, i.expect) for i in caught.value.considered_rules}

    assert considered(Lark) == considered(lark.Lark)


def test_a_transformer_cannot_ask_for_meta():
    class Placed(Transformer):
        @v_args(meta=True)
        def start(self, meta, children):
            return meta

    with pytest.raises(NotImplementedError, match="start"):
        lalr(transformer=Placed())


def test_several_start_rules():
    parser = lalr(start=["start", "term"])
    assert parser.parse("x", start="term") == Tree("variable", [])
    for start in None, "other":
        with pytest.raises(ConfigurationError, match="start rule"):
            parser.parse("x", start=start)


def test_flags_apply_to_all_terminals():
    assert lalr(g_regex_flags=re.I).parse("X") == Tree("start", [Tree("variable", [])])


@pytest.mark.parametrize("text", [b"1", 1, None])
def test_a_text_of_the_wrong_type(text):
    with pytest.raises(TypeError):
        lalr().parse(text)


def test_lexing_alone():
    parser = Lark(SUMS + 'UNUSED: "u"', parser=None, lexer="basic")
    assert [token.type for token in parser.lex("u 1")] == ["UNUSED", "NUMBER"]
    assert list(parser.lex("u 1", dont_ignore=True)) == ["u", " ", "1"]


def test_a_custom_lexer_takes_any_input():
    class Items(Lexer):
        def __init__(self, conf):
            assert "NUMBER" in conf.terminals_by_name

        def lex(self, items):
            return [Token("PLUS" if item == "+" else "NUMBER", item) for item in items]

    assert lalr(lexer=Items, transformer=Add()).parse([1, "+", 20]) == 21


def test_an_interactive_parser_and_its_copies():
    first = lalr(transformer=Add()).parse_interactive("1 +")
    assert first.exhaust_lexer() == ["1", "+"]
    assert first.accepts() == {"NUMBER", "X", "LPAR"}
    assert "stack size: 3" in first.pretty()
    second, frozen = copy.copy(first), first.as_immutable()
    first.feed_token(Token("NUMBER", "2"))
    second.feed_token(Token("NUMBER", "3"))
    assert (first.feed_eof(), second.feed_eof()) == (3, 4)
    assert [frozen.feed_token(Token("NUMBER", n)).feed_eof().result for n in "45"] == [5, 6]


def test_errors_can_be_matched_with_examples():
    parser = lalr()
    with pytest.raises(lark.UnexpectedToken) as raised:
        parser.parse("(1 + 2")
    examples = {"no operand": ["1 +"], "no bracket": ["(3 + 4"]}
    assert raised.value.match_examples(parser.parse, examples) == "no bracket"


def test_larks_reconstructor_takes_our_parser():
    parser = lalr(maybe_placeholders=False)
    assert Reconstructor(parser).reconstruct(parser.parse("1 + (x + 2)")) == "1+(x+2)"
    indented = lalr(BLOCKS, postlex=Blocks(), maybe_placeholders=False)
    assert "NAME" in [terminal.name for terminal in Reconstructor(indented).tokens]


def saved_and_loaded(parser):
    parser.save(stream := io.BytesIO())
    return Lark.load(io.BytesIO(stream.getvalue()))


@pytest.mark.parametrize(
    "duplicate",
    [saved_and_loaded, copy.copy, copy.deepcopy, lambda p: pickle.loads(pickle.dumps(p))],
)
def test_a_parser_can_be_saved_and_copied(duplicate):
    def letters(terminal):
        if terminal.name == "NUMBER":
            terminal.pattern.value = "[0-9a]+"

    parser = lalr(propagate_positions=True, edit_terminals=letters)
    for text in "1a + x", "1 + +":
        assert outcome(duplicate(parser).parse, text) == outcome(parser.parse, text)
    assert duplicate(lalr(transformer=Add())).parse("1 + 2") == 3


def test_another_version_builds_the_tables_of_a_saved_parser_again():
    state = lalr().__getstate__() | {"key": "another", "tables": b"unreadable"}
    parser = Lark.__new__(Lark)
    parser.__setstate__(state)
    assert described(parser.parse("1 + x")) == described(lalr().parse("1 + x"))


def test_a_file_that_lark_saved_is_refused():
    lark.Lark(SUMS, parser="lalr").save(stream := io.BytesIO())
    with pytest.raises(ConfigurationError, match="save it again"):
        Lark.load(io.BytesIO(stream.getvalue()))


def test_a_grammar_in_a_package(tmp_path, monkeypatch):
    (folder := tmp_path / "packaged" / "grammars").mkdir(parents=True)
    (folder.parent / "__init__.py").touch()
    (folder / "main.lark").write_text("%import .near.A\n%import far.B\nstart: A B")
    (folder / "near.lark").write_text('A: "a"')
    (folder / "far.lark").write_text('B: "b"')
    monkeypatch.syspath_prepend(tmp_path)
    parser = Lark.open_from_package("packaged", "main.lark", ["grammars"], parser="lalr")
    assert parser.parse("ab").children == ["a", "b"]


class TestCache:
    @pytest.fixture(autouse=True)
    def builds(self, tmp_path, monkeypatch):
        monkeypatch.setenv("DRAGONET_CACHE", str(tmp_path / "cache"))
        built, build = [], loading.compile_tables
        monkeypatch.setattr(loading, "compile_tables", lambda *a: built.append(a) or build(*a))
        return built

    def test_it_is_used_unless_refused(self, builds, tmp_path):
        lalr(cache=False)
        assert not (tmp_path / "cache").exists()
        lalr()
        assert lalr(transformer=Add()).parse("1 + 2") == 3
        assert len(builds) == 2

    def test_a_damaged_or_foreign_entry_is_a_miss(self, builds, tmp_path):
        lalr()
        [entry] = (tmp_path / "cache").iterdir()
        whole = entry.read_bytes()
        contents = b"", whole[:-9], whole[:-9] + bytes(9), pickle.dumps((1, 2))
        for content in (*contents, cache.sealed(entry.name, b"no pickle")):
            entry.write_bytes(content)
            assert lalr().parse("1").children == ["1"]
        assert len(builds) == 6

    def test_a_named_file_may_hold_anything(self, builds, tmp_path):
        (path := tmp_path / "parser.cache").write_text("not an entry")
        for grammar, text in (SUMS, "1"), (SUMS, "1"), ('!start: "a"', "a"):
            assert lalr(grammar, cache=str(path)).parse(text).children == [text]
        assert len(builds) == 2

    def test_it_notices_changed_and_hidden_imports(self, builds, tmp_path):
        def pattern():
            options = {"parser": "lalr", "import_paths": [tmp_path / "first"]}
            parser = Lark.open("main.lark", rel_to=str(tmp_path / "x.py"), **options)
            return parser.get_terminal("A").pattern.value

        (tmp_path / "first").mkdir()
        (tmp_path / "main.lark").write_text("%import .words.A\nstart: A")
        for path, word in ("words", "a"), ("words", "b"), ("first/words", "c"):
            (tmp_path / f"{path}.lark").write_text(f'A: "{word}"')
            assert pattern() == pattern() == word
        assert len(builds) == 3

    def test_it_notices_edited_terminals(self):
        for word in "abba":
            edit = lambda terminal, word=word: setattr(terminal.pattern, "value", word)  # noqa: E731
            assert lalr('start: A\nA: "x"', edit_terminals=edit).parse(word).children == [word]
