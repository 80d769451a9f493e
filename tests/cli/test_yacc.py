import os
import re
import subprocess
import sysconfig

import pytest

from tests.emit.c.parser.peers import STRICT, run, yacc
from tests.environment import tool

GRAMMAR = '%type <i> B\n%left C "d"\n%token A 400 B D "d" C\n%%\ns: A B C D \'x\';\n'
AMBIGUOUS = "%%\ne: e '+' e | 'x';\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def outputs(folder):
    """The codes of the tokens in each file that was written. The files are removed."""
    found = {}
    for path in folder.iterdir():
        if path.is_file():
            pattern = r"^ +(\w+) = (-?\d+)|^#define ([A-D]) (\d+)"
            is_header = path.suffix.startswith(".h")
            found[path.name] = re.findall(pattern, path.read_text(), re.M) if is_header else None
            path.unlink()
    return found


@pytest.mark.parametrize(
    "arguments",
    [
        "in/g.y",
        "-dv --graph in/g.y",
        "-y -d -v in/g.y",
        "-y -bp -d in/g.y",
        "--defines in/g.ypp",
        "-d -v -o out.tab.cc in/g.y",
        "in/g.y --header=x.h --output=out -Dapi.prefix={p} -Dapi.token.prefix={T}",
        "--file-prefix=p -H --report=all --report-file=r -t -l -p q in/g.y",
        "-fsyntax-only in/g.y",
    ],
)
def test_file_names_and_token_codes_are_bisons(folder, arguments):
    os.mkdir("in")
    for name in ("g.y", "g.ypp"):
        (folder / "in" / name).write_text(GRAMMAR)
    subprocess.run([tool("bison"), "-Wnone", *arguments.split()], check=True)
    expected = outputs(folder)
    assert yacc(*arguments.split()) == 0
    assert outputs(folder) == expected


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ('%language "Java"\n' + GRAMMAR, "", "the language Java is not supported"),
        (GRAMMAR, "-S lalr1.cc", "the skeleton lalr1.cc is not supported"),
        ("%define api.namespace {n}\n" + GRAMMAR, "", "%define api.namespace is not supported"),
        ('%require "9.0"\n' + GRAMMAR, "", "requires Bison 9.0"),
        (GRAMMAR, "--xml", "--xml is not supported"),
        (GRAMMAR, "-Wnothing", "-Wnothing is not a category"),
        (GRAMMAR, "--header=absent/g.h", "absent/g.h"),
        (GRAMMAR, "--header=g.tab.c", "the same file"),
        ("%%\ns: 'a' { $2; };", "", "g.y:2:10: error: $2 is out of range"),
        ("%%\ns: s 'a' { $s; } | 'b';", "", "$s is ambiguous"),
        ("%union {int i;}\n%%\ns: 'a' { $$ = 1; };", "", "$$ of s has no declared type"),
        ("%token A 97\n%%\ns: A 'a';", "", "has the code 97"),
        ("%expect 2\n" + AMBIGUOUS, "", "1 shift/reduce conflict found, 2 expected"),
        (AMBIGUOUS, "-Werror=conflicts-sr", "error: g.y has 1 shift/reduce conflict"),
        ("%%\ns: ;", "-Wall,error", "has no %empty"),
    ],
)
def test_a_failure_names_its_cause_and_writes_nothing(folder, capsys, text, flags, message):
    (folder / "g.y").write_text(text)
    assert yacc("-d", *flags.split(), "g.y") == 1
    assert message in capsys.readouterr().err
    assert os.listdir() == ["g.y"]


@pytest.mark.parametrize(
    ("makefile", "flags", "parser"),
    [
        ("", "", "y.tab.c"),
        ("YACC = yacc\nclean: ; rm g.tab.c", "", "y.tab.c"),
        ("YACC := /usr/bin/bison -y", "", "y.tab.c"),
        ("YACC ?= bison # not -y\nclean: ; rm y.tab.c", "", "g.tab.c"),
        ("%.tab.c: %.y", "", "g.tab.c"),
        ("$(NAME).tab.c: g.y", "", "g.tab.c"),
        ("clean: ; rm *.tab.c", "", "y.tab.c"),
        ("y.tab.c: g.y", "", "y.tab.c"),
        ("", "-o p.c", "p.c"),
    ],
)
def test_make_gets_the_file_that_it_expects(folder, monkeypatch, makefile, flags, parser):
    monkeypatch.setenv("MAKELEVEL", "1")
    monkeypatch.setenv("YACC", "dragonet-yacc")
    (folder / "Makefile").write_text(makefile)
    (folder / "g.y").write_text(GRAMMAR)
    assert yacc(*flags.split(), "g.y") == 0
    assert [path.name for path in folder.glob("*.c")] == [parser]
    assert ("#define A 400" in (folder / parser).read_text()) == (parser == "y.tab.c")


def test_the_built_in_rules_of_make_build_a_calculator(folder, monkeypatch):
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    (folder / "Makefile").write_text("YFLAGS = -d\nsum: sum.o scan.o\nscan.o: sum.c\n")
    (folder / "sum.y").write_text(
        "%{\n#include <stdio.h>\nint yylex(void);\nvoid yyerror(const char *s) { puts(s); }\n%}\n"
        '%token N\n%%\ns: e { printf("%d", $1); };\ne: N | e N { $$ = $1 + $2; };\n'
        "%%\nint main(void) { return yyparse(); }\n"
    )
    (folder / "scan.l").write_text(
        '%option noyywrap\n%{\n#include "y.tab.h"\n%}\n'
        "%%\n[0-9]+ yylval = atoi(yytext); return N;\n. ;\n"
    )
    subprocess.run([tool("make"), "YACC=dragonet-yacc", "LEX=dragonet-lex"], check=True)
    assert run(folder / "sum", "12 30") == (["42"], [], 0)


def test_conflicts_warn_unless_declared(folder, capsys):
    (folder / "g.y").write_text(AMBIGUOUS)
    assert yacc("g.y") == 0
    assert "the grammar is ambiguous" in capsys.readouterr().err
    assert yacc("-Wno-conflicts-sr", "g.y") == 0
    (folder / "g.y").write_text("%expect 1\n" + AMBIGUOUS)
    assert yacc("g.y") == 0
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("flags", "rest"),
    [
        ("-y", "%token div abs state index\n%%\ns: div { free(malloc(1)); };"),
        ("-t -Dparse.error=verbose", "%{ int index, system; %}\n%%\ns: ;"),
        ("-S glr.c", '%%\ns: { fputs(strchr(getenv("A"), (uint8_t) 1), stderr); };'),
    ],
)
def test_a_parser_is_c89_and_takes_the_library_names_that_bisons_does(folder, flags, rest):
    names = "int yylex(void);\nvoid yyerror(const char *);\n#define yycolumn (a->b)\n"
    (folder / "g.y").write_text(f"%{{\n{names}%}}\n{rest}\n")
    assert yacc(*flags.split(), "g.y", "-o", "g.c") == 0
    strict = [*STRICT, "-std=gnu89", "-pedantic", "-fno-builtin"]
    subprocess.run([tool("gcc"), *strict, "-c", "g.c"], check=True)


def test_reports_list_the_states_and_keep_names_as_text(folder):
    (folder / "g.y").write_text('%%\ns: "<b>";\n')
    assert yacc("-v", "--html", "g.y") == 0
    assert 'State 1\n  s → "<b>" •' in (folder / "g.output").read_text()
    assert "&lt;b&gt;" in (folder / "g.html").read_text()


def test_the_c_compiler_points_into_the_grammar(folder):
    name = 'a "*?.y'
    (folder / name).write_text("%%\ns: 'a'\n { missing++; } \"*/ ??/\";\n")
    assert yacc(name, "-o", "g.c") == 0
    done = subprocess.run([tool("gcc"), "-w", "-fsyntax-only", "g.c"], capture_output=True)
    assert f"{name}:3:" in done.stderr.decode()
