import subprocess

import pytest

from tests.emit.c.scanner.building import lex
from tests.environment import tool


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(
    ("flags", "options", "words"),
    [
        (["-+"], "", "--c++ is refused"),
        (["--yyclass=A"], "", "--yyclass is refused"),
        (["-Sx"], "", "--skel is refused"),
        (["--tables-file"], "", "--tables-file is refused"),
        (["--frob"], "", "--frob not recognized"),
        (["-D", "a b"], "", "-D needs NAME"),
        (["other.l"], "", "several input files"),
        ([], "c++", "%option c++ is refused"),
        ([], "yylinno", "did you mean 'yylineno'"),
        ([], "prefix", "needs a value"),
        ([], 'prefix="a b"', "must be an identifier"),
        ([], 'stack="1"', "takes no value"),
        (["-os.l"], "", "would replace the input"),
        (["-ox", "--header-file=x"], "", "the same path"),
        (["--header-file=absent/s.h"], "", "absent/s.h"),
    ],
)
def test_a_failure_is_named_and_leaves_no_file(flags, options, words, tmp_path, capsys):
    (tmp_path / "s.l").write_text(f"%option {options}\n%%\na ;\n")
    assert lex(tmp_path, *flags, "s.l") != 0
    assert words in capsys.readouterr().err
    assert names(tmp_path) == ["s.l"]


def test_options_name_the_files(tmp_path, capfd):
    (tmp_path / "s.l").write_text('%option outfile="a b.c" header-file = "a.h" /* c++ */\n%%\n')
    assert lex(tmp_path, "-tLb", "s.l") == 0
    code = capfd.readouterr().out
    assert "yylex" in code and "#line" not in code
    assert (tmp_path / "lex.backup").read_text() == "No backing up.\n"
    assert names(tmp_path) == ["a.h", "lex.backup", "s.l"]
    assert lex(tmp_path, "s.l") == 0
    assert "a b.c" in names(tmp_path)


def test_warnings_and_reports(tmp_path, capsys):
    (tmp_path / "s.l").write_text("%%\n[a-z] ;\na ;\nxyz ;\nb+/c+ ;\n")
    assert lex(tmp_path, "-sbpv", "s.l") == 0
    said = capsys.readouterr().err
    for words in "rule cannot be matched", "s.l:3:1", "default rule can be", "twice", "5 rules":
        assert words in said
    assert 'after "xy"' in (tmp_path / "lex.backup").read_text()
    assert lex(tmp_path, "-sw", "s.l") == 0
    assert capsys.readouterr().err == ""


def test_the_compiler_blames_the_lines_of_the_lex_file(tmp_path):
    name = 'a "b" \\.l'
    rules = '%{\nint a = A;\n%}\n%%\n  int b = B;\n"*/" {\n  C; }\n%%\nint d = D;\n'
    (tmp_path / name).write_text(rules)
    assert lex(tmp_path, name) == 0
    command = [tool("gcc"), "-fsyntax-only", "lex.yy.c"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr
    places = [line.split(":")[:2] for line in said.splitlines() if " error: " in line]
    assert places == [[name, line] for line in "2579"]
