"""A `.lark` file in `dragonet.Parser`, the commands and the language server."""

import pickle
import runpy

import lark
import pytest
from click.testing import CliRunner
from lark.indenter import PythonIndenter
from lsprotocol.types import Position

import dragonet
from dragonet import GrammarError, Parser
from dragonet.cli import generate
from dragonet.cli import grammar as grammar_command
from dragonet.grammar.reading import read_grammar
from dragonet.lsp.document import Document
from dragonet.lsp.file_types import file_type
from dragonet.parser.lr.tables.termination import require_termination
from dragonet.parser.report import Report
from dragonet.text.source import Source
from tests.environment import FULL
from tests.lark.random_grammars import random_case

ENGINES = ["native", "python"]


def shape(node):
    if isinstance(node, lark.Tree):
        return str(node.data), [shape(child) for child in node.children]
    if isinstance(node, lark.Token):
        return node.type, str(node)
    if hasattr(node, "rule"):
        return node.rule, [shape(child) for child in node.children]
    return node and (node.kind, node.text)


def outcome(parser, text):
    try:
        return shape(parser.parse(text))
    except (lark.UnexpectedInput, dragonet.ParseError):
        return "refused"


def test_random_grammars_give_larks_trees():
    trees = 0
    for seed in range(1000 if FULL else 50):
        grammar, texts = random_case(seed)
        try:
            report = Report(read_grammar(Source(grammar), "lark"), "lalr")
            require_termination(report.lr)
        except GrammarError:
            continue
        if len(report.bnf.productions) < len(report.sets.bnf.productions):
            continue  # Lark keeps useless rules, and their conflicts.
        if report.lr.reduce_reduce:
            with pytest.raises(lark.GrammarError, match="Reduce/Reduce"):
                lark.Lark(grammar, parser="lalr")
            continue
        theirs = lark.Lark(grammar, parser="lalr")
        parsers = [Parser(grammar, notation="lark", engine=engine) for engine in ENGINES]
        for text in texts:
            expected = outcome(theirs, text)
            assert [outcome(parser, text) for parser in parsers] == [expected] * 2, (grammar, text)
            trees += expected != "refused"
    assert trees > 50


def test_earley_chooses_larks_tokens_and_trees():
    trees = 0
    for seed in range(500 if FULL else 30):
        grammar, texts = random_case(seed, texts=4)
        try:
            parsers = [Parser(grammar, "earley", notation="lark", engine=each) for each in ENGINES]
        except GrammarError:
            continue
        theirs = lark.Lark(grammar)
        for text in (text for text in texts if len(text) < 25):
            expected = outcome(theirs, text)
            assert [outcome(parser, text) for parser in parsers] == [expected] * 2, (grammar, text)
            trees += expected != "refused"
    assert trees > 20


@pytest.mark.parametrize("engine", ENGINES)
def test_a_forest_begins_with_larks_choice(engine):
    grammar = 'start: A (x | y)\nx: B\ny.2: B\nA: /\\w/\nB: /\\w+/\n%ignore " "'
    parser = Parser(grammar, "earley", notation="lark", engine=engine)
    assert [tree.children[1].rule for tree in parser.forest("abc")] == ["y", "x"]
    with pytest.raises(dragonet.ParseError, match="1:3: error: unexpected character '!'"):
        parser.parse("a !")
    with pytest.raises(dragonet.ParseError, match="unexpected end of input; expected B"):
        parser.parse("a ")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("text", ["a", "ab", "()", "(b)", "<>", "<b>", "<bb>", "!"])
def test_a_placeholder_counts_as_a_child(engine, text):
    grammar = """
        start: x
        ?x: A [B] | "(" [B] ")" | "<" _bs ">" | error
        _bs: [B] | B B
        error: "!"
        A: "a"
        B: "b"
    """
    ours, theirs = (
        Parser(grammar, notation="lark", engine=engine),
        lark.Lark(grammar, parser="lalr"),
    )
    assert shape(ours.parse(text)) == shape(theirs.parse(text))


def test_priority_settles_reductions_and_a_tie_is_explained():
    grammar = 'start: a | b\na: "x"\nb%s: "x"'
    assert Parser(grammar % ".2", notation="lark").parse("x").children[0].rule == "b"
    assert Parser(grammar % ".-1", notation="lark").parse("x").children[0].rule == "a"
    with pytest.raises(GrammarError, match=r"(?s)reduce/reduce.*two trees: x.*method earley"):
        Parser(grammar % "", notation="lark")
    assert Parser(grammar % "", "earley", notation="lark").forest("x").count() == 2


def test_a_conflict_that_the_shift_wins_is_explained():
    grammar = dragonet.Grammar('start: start "+" start | "1"', notation="lark")
    [conflict] = map(str, grammar.conflicts())
    assert "two trees: 1 + 1 + 1" in conflict
    assert "Lark's LALR shifts here" in conflict
    assert "%left" not in conflict


@pytest.mark.parametrize(
    ("rule", "messages"),
    [
        ("NAME | HEX", ["HEX and NAME both match 'a'"]),
        ('"(" NAME ")" HEX', []),
        ('NAME | "go to" | "go"', ["NAME takes 'go' from the start of \"go to\""]),
    ],
)
def test_terminals_collide_only_where_both_can_come(rule, messages):
    text = f"start: {rule}\nNAME: /[a-z]+/\nHEX: /[0-9a-f]+/"
    assert [each.message for each in dragonet.Grammar(text, notation="lark").warnings] == messages


@pytest.mark.parametrize(("pattern", "cause"), [("/a*/", "the empty string"), ("/(a/", "missing")])
def test_a_wrong_pattern_is_refused_at_its_place(pattern, cause):
    with pytest.raises(GrammarError, match=f"2:1: error: .*{cause}"):
        Parser(f"start: A\nA: {pattern}", notation="lark")


def test_a_repetition_suits_ll1():
    grammar = 'start: ([A] ";" | B)+ "."\nA: "a"\nB: "b"'
    expected = shape(lark.Lark(grammar).parse("a;b;."))
    assert shape(Parser(grammar, "ll1", notation="lark").parse("a;b;.")) == expected


def test_start_rules():
    grammar = 'one: part\ntwo: part part\npart: "x"'
    parser = Parser(grammar, notation="lark")
    assert (parser.parse("x").rule, parser.parse("xx", start="two").rule) == ("one", "two")
    chosen = pickle.loads(pickle.dumps(Parser(grammar, notation="lark", start="part")))
    assert chosen.parse("x").rule == "part"
    with pytest.raises(GrammarError, match="names its own start rules"):
        Parser('s = "a" ;', start="s")


def test_the_cache_notices_a_changed_import_and_another_folder(tmp_path):
    for folder, word in ("a", "one"), ("a", "two"), ("b", "six"):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / "main.lark").write_text("start: WORD\n%import .words.WORD")
        (tmp_path / folder / "words.lark").write_text(f'WORD: "{word}"')
        for is_cached in False, True:
            steps = []
            parser = Parser.from_file(tmp_path / folder / "main.lark", progress=steps.append)
            assert (parser.parse(word).children[0].text, not steps) == (word, is_cached)


@pytest.mark.parametrize("engine", ENGINES)
def test_indenter_takes_a_grammar_that_scans_its_line_ends(engine):
    grammar = r"""
        %import python (file_input, _NEWLINE, _INDENT, _DEDENT, COMMENT, NAME)
        start: file_input
        %ignore " " | COMMENT
    """
    text = "\nif a:  # b\n    f(1,\n  '(')\n\n    for x in y:\n        x <<= 2\nelse:\n  pass\n"
    ours = Parser(grammar, notation="lark", engine=engine)
    indenter = dragonet.Indenter("_NEWLINE", "_INDENT", "_DEDENT")
    theirs = lark.Lark(grammar, parser="lalr", postlex=PythonIndenter())
    assert shape(ours.parse(text, hook=indenter)) == shape(theirs.parse(text))
    with pytest.raises(dragonet.ParseError, match=r"3:3: error: .* like no line around it"):
        ours.parse("if a:\n    b\n  c\n", hook=indenter)


def test_a_generated_module_gives_the_same_trees(tmp_path):
    grammar = 'start: pair+\n?pair: NAME ["=" NAME] | "if" NAME\nNAME: /\\w+?\\b/\n%ignore " "'
    (path := tmp_path / "g.lark").write_text(grammar)
    CliRunner().invoke(generate.command, [str(path), "-o", str(tmp_path / "g.py")])
    tree = runpy.run_path(str(tmp_path / "g.py"))["parse"]("a if b iffy = c")
    assert shape(tree) == shape(lark.Lark(grammar, parser="lalr").parse("a if b iffy = c"))


@pytest.mark.parametrize(("part", "is_empty"), [('"if"', False), ('"if"?', True)])
def test_a_repetition_is_said_to_be_empty_only_if_it_can_be(tmp_path, part, is_empty):
    (path := tmp_path / "g.lark").write_text(f"start: ({part} | NAME)+\nNAME: /[a-z]+/")
    output = CliRunner().invoke(grammar_command.command, [str(path)]).output
    assert "LALR(1)" in output
    assert ("repeats what can be empty" in output) == is_empty
    assert "action" not in output


def document(folder, text):
    return Document((folder / "g.lark").as_uri(), text, file_type("g.lark", None), "utf-16")


def test_an_editor_finds_names_in_a_broken_file(tmp_path):
    opened = document(tmp_path, "start: t{x} N -> x\nt{x}: x (\n?x: N\n%import common.INT -> N")

    def places(line, column):
        _, symbol = opened.symbol_at(Position(line, column))
        return [(span.line, span.column) for span in opened.index.occurrences(symbol)]

    assert places(0, 9) == [(1, 10), (3, 2)]
    assert places(1, 6) == [(2, 3), (2, 7)]
    assert places(0, 12) == [(1, 13), (3, 5), (4, 23)]
    assert [(each.span.line, each.severity) for each in opened.diagnostics] == [(2, "error")]


def test_an_editor_reads_imports_and_shows_conflicts(tmp_path):
    (folder := tmp_path / "my files").mkdir()
    text = 'start: start "+" start | A\n%import .other.A'
    (folder / "other.lark").write_text('A: "a"')
    [conflict] = document(folder, text).diagnostics
    assert conflict.message.startswith('shift/reduce conflict on "+"')
    (folder / "other.lark").write_text('\nA: "a')
    [error] = document(folder, text).diagnostics
    assert error.span is None
    assert error.message.endswith("other.lark:2:4: the string is not closed on its line")
