import pytest


def words(output):
    return [line.split() for line in output.splitlines()]


def test_search(cli):
    status, out, _ = cli("regex", "(a|ab)(?<x>c|bcd)(z)?", "xabcd")
    assert status == 0
    assert words(out)[2:] == [
        ["0", "1..5", "'abcd'"],
        ["1", "1..2", "'a'"],
        ["x", "2..5", "'bcd'"],
        ["3", "none"],
    ]
    assert cli("regex", "b", "ab", "--full") == (1, "no match\n", "")
    assert cli("regex", "-i", "--", "-B", "-b").status == 0


def test_summary(cli):
    assert cli("regex", "(a|b)*abb").out.splitlines() == [
        "NFA, 11 states",
        "DFA, 5 states",
        "minimal DFA, 4 states",
        "a shortest match is 'abb'",
    ]
    assert "it matches nothing" in cli("regex", "a(?and)b").out


@pytest.mark.parametrize("automaton", ["nfa", "dfa", "minimal"])
def test_an_automaton_and_its_run(cli, automaton, tmp_path):
    assert "accepts 'ab'" in cli("regex", "ab*", "ab", "--show", automaton).out
    assert cli("regex", "ab*", "--show", automaton, "--format", "dot").out.startswith("digraph")
    pytest.importorskip("pygraphviz")
    cli("regex", "ab*", "--show", automaton, "-o", tmp_path / "a.svg")
    assert (tmp_path / "a.svg").read_text("utf-8").startswith("<svg")


def test_derivatives_and_value(cli):
    out = cli("regex", "ab*", "abc", "--show", "derivatives").out
    assert [row[-2:] for row in words(out)[2:]] == [
        ["no", "ab*"],
        *[["yes", "b*"]] * 2,
        ["no", "∅"],
    ]
    assert "DFA of derivatives, 2 states" in cli("regex", "ab*", "--show", "derivatives").out
    assert "Seq(Char(a), Stars[Char(b)])" in cli("regex", "ab*", "ab", "--show", "value").out


def test_compare(cli):
    assert cli("regex", "a+", "--compare", "aa*") == (0, "equivalent\n", "")
    status, out, _ = cli("regex", "a|bb", "--compare", "c|a")
    assert status == 1
    assert out.splitlines()[1:] == ["only the second matches 'c'", "only the first matches 'bb'"]


def test_a_malformed_pattern_gets_a_caret(cli):
    status, _, err = cli("regex", "ab(c")
    pattern, caret = err.splitlines()[1:3]
    assert status == 1 and pattern[caret.index("^")] == "("


@pytest.mark.parametrize(
    "arguments", [["--show", "value"], ["--format", "dot"], ["a", "--compare", "b"], ["--full"]]
)
def test_wrong_commands(cli, arguments):
    assert cli("regex", "a", *arguments).status == 2


def test_characters_from_a_book_are_named(cli):
    assert "1:3: error: this range has '–' (U+2013 EN DASH)" in cli("regex", "[a–z]", "b").err
    assert cli("regex", r"[a\–z]", "–").status == 0
    assert "for the empty string, write ()" in cli("regex", "a|ε", "").err
    assert "the plain '*'" in cli("regex", "a", "--compare", "a∗").err
    assert cli("regex", r"[ε]\∗|δεν", "δεν").err == ""


def test_a_format_that_we_do_not_write_is_refused(cli, tmp_path):
    assert cli("regex", "a", "--show=nfa", "-o", tmp_path / "a.png").status == 2
