import pytest

from dragonet.parser.methods import GENERAL_METHODS, METHODS

LISTS = "S -> ( L ) | a\nL -> S ; | . S\n"
SUMS = "E -> E + E | n\n"


@pytest.fixture
def parse(cli, tmp_path):
    def run(grammar, text, *options, name="g.bnf"):
        (tmp_path / name).write_text(grammar, encoding="utf-8")
        (tmp_path / "in.txt").write_text(text, encoding="utf-8")
        return cli("parse", tmp_path / name, tmp_path / "in.txt", *options)

    return run


@pytest.mark.parametrize("method", METHODS)
class TestEveryMethod:
    def test_the_tree(self, parse, method):
        tree = "S\n  (\n  L\n    .\n    S\n      a\n  )\n"
        assert parse(LISTS, "( . a )", "--method", method) == (0, tree, "")

    def test_a_derivation(self, parse, method):
        out = parse(LISTS, "( a ; )", "--method", method, "--derivation=leftmost").out
        assert out == "  S\n⇒ ( L )\n⇒ ( S ; )\n⇒ ( a ; )\n"

    @pytest.mark.parametrize("option", ["--trace", "--derivation=rightmost"])
    def test_an_error(self, parse, method, option):
        status, out, err = parse(LISTS, "( a a )", "--method", method, option)
        assert (status, bool(out)) == (1, option == "--trace")
        assert "in.txt:1:5: error" in err


@pytest.mark.parametrize("method", GENERAL_METHODS)
def test_an_ambiguous_input(parse, method):
    def run(*options):
        return parse(SUMS, "n + n + n + n", "--method", method, *options)

    assert run("--count") == (0, "5\n", "")
    assert len(set(run("--trees=9").out.split("\n\n"))) == 5
    assert "the input has 5 trees" in run().err
    assert run("--forest", "--format=dot").out.startswith("digraph")


def test_counts_too_large_for_str_and_endless_ones(parse):
    choices = "S -> S A | A\nA -> " + " | ".join(["a"] * 10)
    assert parse(choices, "a " * 4400, "--method=glr", "--count").out == "1" + "0" * 4400 + "\n"
    assert parse("S -> S | a", "a", "--method=glr", "--count").out == "infinitely many\n"


def test_conflicts_are_refused(parse):
    status, out, err = parse(SUMS, "n")
    assert (status, out) == (1, "")
    assert "two trees: n + n + n" in err


def test_a_yacc_grammar_with_its_lexer(parse, tmp_path):
    (tmp_path / "g.l").write_text("%%\n[0-9]+ return NUM;\n\"+\" return '+';\n[ \\n] ;\n")
    grammar = "%token NUM\n%left '+'\n%%\ne: e '+' e | NUM;\n"
    status, out, _ = parse(grammar, "1 + 22\n", "--lexer", tmp_path / "g.l", "--trace", name="g.y")
    assert status == 0
    assert "NUM '+' NUM $" in out
    assert out.endswith("NUM '22'\n")


def test_a_trace_has_the_tokens_of_contextual_lexing(parse):
    grammar = '%contextual ; s = "let" NAME ; NAME = /[a-z]+/ ; %skip / / ;'
    assert '"let" NAME $' in parse(grammar, "let let", "--trace", name="g.ebnf").out


def test_another_start(parse):
    grammar = '%start a b ; a = b "!" ; b = "y" ;'
    assert parse(grammar, "y", "--start=b", "--derivation=leftmost", name="g.ebnf").out == (
        '  b\n⇒ "y"\n'
    )


def test_recovery_gives_a_tree_and_fails(parse):
    status, out, err = parse(LISTS, "( a )", "--recover")
    assert (status, err.count("error:")) == (1, 1)
    assert "(inserted)" in out


@pytest.mark.parametrize(
    "options",
    [
        ["--count"],
        ["--start=L"],
        ["--method=glr", "--recover"],
        ["--method=glr", "--forest"],
        ["--trace", "--format=dot"],
    ],
)
def test_wrong_commands(parse, options):
    assert parse(LISTS, "a", *options)[:2] == (2, "")


def test_an_error_says_why_the_tokens_may_be_unexpected(parse, tmp_path):
    grammar = "%token NAME IF\n%%\ns: IF NAME;"
    assert "without --lexer" in parse(grammar, "if x", name="g.y").err
    (tmp_path / "g.l").write_text("%%\n[a-z]+ return look_up();\n")
    assert "not followed" in parse(grammar, "if", "--lexer", tmp_path / "g.l", name="g.y").err
    assert "write a S b" in parse("S -> aSb | c", "a c b").err
