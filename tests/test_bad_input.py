"""When the machine or the user interferes, a command ends cleanly and leaves nothing behind."""

import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from dragonet.cli.exit_status import INTERNAL_ERROR, exit_status
from dragonet.cli.main import group
from tests.environment import FULL, ROOT, tool

HELLO = "extern print_num: (int) -> int;\nfn main() -> int { print_num(42); return 0; }\n"
ENDLESS = (
    "extern print_num: (int) -> int;\nfn main() -> int { while 1 { print_num(1); } return 0; }"
)
WAYS_TO_RUN = ["-O2", "--interpret", "--target=aarch64"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder, which is also the one for temporary files."""
    tool("cc")
    work = tmp_path / "work"
    work.mkdir()
    (work / "hello.cb").write_text(HELLO)
    (work / "endless.cb").write_text(ENDLESS)
    monkeypatch.chdir(work)
    monkeypatch.setenv("TMPDIR", str(work))
    return work


def start(*arguments, env=(), **options):
    if "--target=aarch64" in arguments:
        tool("aarch64-linux-gnu-gcc"), tool("qemu-aarch64")
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    command = [sys.executable, "-m", "dragonet", *arguments]
    return subprocess.Popen(command, env=os.environ | dict(env), **options)


def finish(process):
    out, err = process.communicate(timeout=120)
    return process.returncode, out, err


def new_files():
    return sorted(set(os.listdir()) - {"hello.cb", "endless.cb"})


def test_a_corrupt_cache_is_rebuilt(cli, tmp_path):
    cli("run", "hello.cb")
    cache = shutil.copytree(
        os.environ["DRAGONET_CACHE"], tmp_path / "cache", ignore=shutil.ignore_patterns(".*")
    )
    for entry in cache.iterdir():
        entry.write_bytes(entry.read_bytes()[:-1])
    assert finish(start("run", "hello.cb", env={"DRAGONET_CACHE": cache})) == (0, "42\n", "")


def test_a_cache_that_cannot_be_written_is_done_without():
    # Permissions do not stop root, but a file in the place of a folder stops anyone.
    done = finish(start("run", "hello.cb", env={"DRAGONET_CACHE": "hello.cb/cache"}))
    assert (done, new_files()) == ((0, "42\n", ""), [])


def test_two_builds_at_once_share_a_cache_and_an_output(tmp_path):
    env = {"DRAGONET_CACHE": tmp_path / "cache"}
    builds = [start("build", "hello.cb", "-o", "hello", env=env) for _ in range(2)]
    assert [finish(build) for build in builds] == [(0, "", "")] * 2
    assert subprocess.check_output("./hello") == b"42\n"
    assert new_files() == ["hello"]
    assert not list(env["DRAGONET_CACHE"].glob(".*"))


@pytest.mark.parametrize("arguments", ["build hello.cb -o out", "show asm hello.cb -o out"])
def test_a_full_disk_keeps_the_earlier_output(arguments):
    def leave_little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    Path("out").write_text("earlier")
    status, _, err = finish(start(*arguments.split(), preexec_fn=leave_little_room))
    assert (status, Path("out").read_text(), new_files()) == (1, "earlier", ["out"])
    assert err.startswith("error: ") and err.endswith(": File too large\n")


def test_a_disk_that_fills_under_the_c_compiler_is_named(cli, tmp_path):
    full_cc = tmp_path / "cc"
    full_cc.write_text("#!/bin/sh\necho 'cc1: No space left on device'\nexit 1\n")
    full_cc.chmod(0o755)
    status, _, err = cli("build", "hello.cb", "-o", "out", "--cc", full_cc)
    assert status == 1
    assert err.startswith("error: ") and err.endswith(": No space left on device\n")
    assert err.count("\n") == 1


@pytest.mark.parametrize("arguments", ["show lir", "run", "run --interpret"])
def test_output_that_cannot_be_written_is_an_error(arguments):
    with open("/dev/full", "w") as full:
        status, _, err = finish(start(*arguments.split(), "hello.cb", stdout=full))
    assert status == 1
    assert err.startswith("error: ") and err.endswith("No space left on device\n")


@pytest.mark.parametrize("way", WAYS_TO_RUN)
def test_a_closed_pipe_ends_the_program_in_silence(way):
    process = start("run", way, "endless.cb")
    assert process.stdout.readline() == "1\n"
    process.stdout.close()
    assert (process.stderr.read(), new_files()) == ("", [])
    assert process.wait(timeout=60) != 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize("way", WAYS_TO_RUN)
def test_a_signal_ends_the_program(way, number):
    process = start("run", way, "endless.cb", preexec_fn=hear_interrupts)
    assert process.stdout.readline() == "1\n"
    process.send_signal(number)
    status, _, err = finish(process)  # which waits for every writer of the pipe
    assert status in (-number, 128 + number)
    assert (err.strip(), new_files()) == ("", [])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_during_a_build_leaves_nothing(tmp_path, number):
    waiting, slow_cc = tmp_path / "waiting", tmp_path / "cc"
    slow_cc.write_text(f"#!/bin/sh\ntouch '{waiting}'\nexec sleep 100\n")
    slow_cc.chmod(0o755)
    process = start("build", "hello.cb", "-o", "out", "--cc", slow_cc, preexec_fn=hear_interrupts)
    while not waiting.exists() and process.poll() is None:
        time.sleep(0.01)
    process.send_signal(number)
    status, _, err = finish(process)
    assert (status, err.strip(), new_files()) == (128 + number, "", [])


def hear_interrupts():
    """A shell starts a background job, as these tests may be, with Ctrl-C ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.mark.parametrize("closed", [0, 1, 2])
def test_a_closed_stream_is_an_empty_one(closed):
    process = start("run", "--interpret", "hello.cb", preexec_fn=lambda: os.close(closed))
    assert finish(process) == (0, "" if closed == 1 else "42\n", "")


@pytest.mark.parametrize(
    ("broken", "place"),
    [
        ("optimizer.passes.inlining.run_on_module", "pass `inlining`"),
        ("languages.cflat.frontend.lower", "in `dragonet.driver.units.Unit.call`"),
    ],
)
def test_an_internal_error_names_its_stage(monkeypatch, capfd, broken, place):
    monkeypatch.setattr(f"dragonet.{broken}", lambda program: 1 / 0)
    monkeypatch.delenv("DRAGONET_TRACEBACK", raising=False)
    assert exit_status(group, "dragonet", ["run", "hello.cb"]) == INTERNAL_ERROR
    err = capfd.readouterr().err
    assert "internal error" in err and place in err and "a fault in Dragonet" in err
    assert "Traceback" not in err


PROGRAMS = ["examples/sort.tig", "benchmarks/programs/dijkstra.cb"]
SEEDED = [
    *(f"show asm {name}" for name in PROGRAMS),
    "generate examples/calculator/calculator.ebnf -o -",
    f"build {PROGRAMS[1]} -g -o /dev/stdout",
]
if FULL:
    SEEDED += [
        *(f"show {stage} {PROGRAMS[1]}" for stage in ("ssa", "interference", "llvm")),
        *(f"show asm {PROGRAMS[0]} --target {target}" for target in ("aarch64", "mips64")),
        "grammar examples/pl0/pl0/pl0.ebnf --show states",
        "generate examples/pl0/pl0/pl0.ebnf --method ll1 -o -",
    ]


@pytest.mark.parametrize("arguments", SEEDED)
def test_output_does_not_depend_on_the_hash_seed(arguments):
    first, second = (
        finish(start(*arguments.split(), env={"PYTHONHASHSEED": seed}, cwd=ROOT, text=False))
        for seed in "12"
    )
    assert first[0] == 0 and first[1]
    assert first == second
