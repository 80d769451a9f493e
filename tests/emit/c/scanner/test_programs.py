"""Scanners do what Flex's do."""

import os
import pty
import select
import subprocess
from pathlib import Path

import pytest

from dragonet.emit.c.scanner import direct
from tests.emit.c.scanner.building import STRICT, assert_same, build_both, call, lex
from tests.environment import FULL

PROGRAMS = Path(__file__).parent / "programs"
MIXED = (
    b"#if #no f (1..2) 3\n4.5e 4.5e6 if else iffy loud a-b c =>\n x => y less\n\n\nrest swap\n"
    b'// note\n#a /* 1 /* 2\n */ */ "s\\"t\nr" \0\0 \xc3\xa9\xa9 \xff ? '
)
INPUTS = {
    "actions": [
        b"",
        MIXED,
        MIXED * 300,
        b"/* open",
        b'"open',
        b"// open",
        b"a pop",
        b"flood",
        b"4.",
    ],
    "buffers": [b"", b"a 1\n-b - bol- flush x\n", b"a include b\n", b"a ? b"],
    "reentrant": [b"", b"4\n\n5 (abc) ab\n6 !", b"(abcd)"],
    "reject": [b"she shell12 abcd mega-mega-xy cutlery back\nz", b"x" * 38, b"x" * 40],
}


@pytest.mark.parametrize("name", INPUTS)
def test_a_program_does_as_with_flex(name, tmp_path):
    build_both(tmp_path, (PROGRAMS / f"{name}.l").read_bytes())
    assert_same(tmp_path, INPUTS[name])
    call(tmp_path, "g++", *STRICT, "-fsyntax-only", "-xc++", "ours.c")
    call(tmp_path, "gcc", *STRICT, "-fsyntax-only", "-std=c99", "-pedantic", "ours.c")


@pytest.mark.parametrize("name", ["actions", "buffers", "reentrant"] if FULL else ["actions"])
def test_a_large_automaton_runs_from_tables_alone(name, tmp_path, monkeypatch):
    monkeypatch.setattr(direct, "MAX_DIRECT_STATES", 0)
    build_both(tmp_path, (PROGRAMS / f"{name}.l").read_bytes())
    assert "yy_state_1:" not in (tmp_path / "ours.c").read_text()
    assert_same(tmp_path, INPUTS[name])


def test_tokens_have_any_length(tmp_path):
    rules = '%option main\n%%\n[x\\0]+ ECHO; puts("");\nab yymore();\ny+z ;\n'
    build_both(tmp_path, rules)
    assert_same(tmp_path, [b"x\0" * 999 + b"x" * 99_000 + b"ab" * 30_000 + b"x", b"y" * 99 + b"x"])


def test_flags_choose_case_repeats_and_a_trace(tmp_path):
    rules = "%option main\n%%\nab{2} puts(GREETING);\n(c#)+ ECHO;\n\\n ;\n"
    build_both(tmp_path, rules, ["-idX8", "-Cr", '-DGREETING="hello"'])
    assert_same(tmp_path, [b"ABab abb c#C#\n"])


@pytest.mark.parametrize("flags", [[], ["-l"]])
def test_some_definitions_are_put_in_with_no_brackets(flags, tmp_path):
    definitions = "%option main\nHASH ^[ ]*#\nEND [ ]*$\nAB a|b\n"
    rules = "".join(f'{r} printf("<%s>", yytext);\n' for r in ("{HASH}if", "x{END}", "c{AB}+"))
    build_both(tmp_path, f"{definitions}%%\n{rules}", flags)
    assert_same(tmp_path, [b" #if #if ^#if x x $ x \ncab bb"])


def test_a_terminal_gets_its_answer_before_the_next_line(tmp_path):
    (tmp_path / "s.l").write_text("%option main\n%%\n[a-z]+\\n { ECHO; fflush(stdout); }\n")
    assert lex(tmp_path, "s.l") == 0
    call(tmp_path, "gcc", "lex.yy.c")
    keyboard, terminal = pty.openpty()
    with subprocess.Popen([tmp_path / "a.out"], stdin=terminal, stdout=subprocess.PIPE) as scanner:
        try:
            for line in b"one\n", b"two\n":
                os.write(keyboard, line)
                assert select.select([scanner.stdout], [], [], 30)[0]
                assert scanner.stdout.readline() == line
        finally:
            scanner.kill()
            os.close(keyboard)
            os.close(terminal)


def test_scanners_with_prefixes_share_a_program_through_their_headers(tmp_path):
    for prefix, flags in ("one", []), ("two", ["-R"]):
        own_header = f' #include "{prefix}.h"\n int {prefix} = sizeof &yylex_destroy;\n'
        (tmp_path / "s.l").write_text(f"%option noyywrap\n{own_header}%%\n{prefix} return 3;\n")
        assert lex(tmp_path, f"-P{prefix}", f"--header={prefix}.h", *flags, "s.l") == 0
    (tmp_path / "main.c").write_text(
        '#include "two.h"\n#define yylex onelex\n#include "one.h"\n'
        'int main(void) { yyscan_t s; twolex_init(&s); two_scan_string("two", s);\n'
        'one_scan_string("one"); return yylex() + twolex(s) + oneleng - 9; }\n'
    )
    call(tmp_path, "gcc", *STRICT, "main.c", "lex.one.c", "lex.two.c")
    assert subprocess.run([tmp_path / "a.out"]).returncode == 0
