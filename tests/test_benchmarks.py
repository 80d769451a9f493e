"""The benchmark programs are also realistic tests: each must print what its twins print."""

import subprocess

import pytest

from benchmarks import heaps, twins, yacc_and_lex
from benchmarks.sql_scripts import script
from benchmarks.tiger import TIGER_PROGRAMS
from tests.environment import FULL, missing, tool
from tests.running import lowered, native

SOURCES = [*(benchmark.source for benchmark in twins.BENCHMARKS.values()), *TIGER_PROGRAMS]
SAMPLE = [path for path in SOURCES if path.stem in ("blur", "heat", "list_sort", "mismatches")]


@pytest.fixture(scope="module")
def boehm():
    found = subprocess.run([tool("gcc"), "-E", "-"], input=b"#include <gc.h>", capture_output=True)
    if found.returncode:
        missing("libgc-dev")


def printed(command, stdin):
    return subprocess.check_output(command, input=stdin).decode()


def outcome(source, stdin):
    path = twins.buildable(source)
    return native(lowered(path.read_text(), path.name), stdin)


@pytest.mark.parametrize("path", SOURCES if FULL else SAMPLE, ids=lambda path: path.name)
def test_a_program_agrees_with_plain_c(path):
    benchmark = twins.BENCHMARKS[path.stem]
    tool("gcc")
    expected = printed(
        [twins.build_twin(benchmark.twin, "gcc", twins.PLAIN)], benchmark.small_input
    )
    assert expected
    assert outcome(path, benchmark.small_input) == (expected, 0, "")


def test_the_large_program_agrees_with_its_checked_twin_and_with_plain_c(boehm):
    source, twin = twins.large_program(2000 if FULL else 300)
    stdin = b"".join(twins.BENCHMARKS[name].small_input for name in twins.IN_CFLAT * 2)
    ours = printed([twins.build_ours(source, "-O0")], stdin)
    assert ours
    for flags in (("-lgc",), ("-DPLAIN",)):
        assert printed([twins.build_twin(twin, "gcc", flags)], stdin) == ours


@pytest.mark.parametrize("peer", heaps.PEERS if FULL else ["OCaml"])
@pytest.mark.parametrize("name", heaps.HEAPS)
def test_a_program_with_a_large_heap_agrees_with_its_peers(name, peer):
    benchmark, (compiler, build) = heaps.HEAPS[name], heaps.PEERS[peer]
    tool(compiler)
    expected = printed(build(benchmark.source), benchmark.small_input)
    assert outcome(benchmark.source, benchmark.small_input) == (expected, 0, "")


def test_the_longest_pause_is_found_in_the_statistics():
    executable = twins.build_ours(heaps.HEAPS["forest"].source, "-O0")
    assert heaps.longest_pause(executable, b"20 8 200\n").endswith(" ms")


def test_the_programs_cover_each_kind_and_no_other():
    assert {benchmark.kind for benchmark in twins.BENCHMARKS.values()} == set(twins.KINDS)


def test_the_sql_parser_agrees_with_that_of_flex_and_bison(tmp_path):
    for name in ("flex", "bison", "gcc"):
        tool(name)
    ours = yacc_and_lex.build(yacc_and_lex.OURS, tmp_path / "ours", "-O0")
    theirs = yacc_and_lex.build(yacc_and_lex.PEER, tmp_path / "theirs", "-O0")
    text = script(1000).encode()
    expected = printed([theirs.program], text)
    assert expected.startswith("1000 statements")
    assert printed([ours.program], text) == expected
