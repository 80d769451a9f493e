"""`run`, `build`, `check` and `cflat`, as a user meets them."""

import gc
import os
import subprocess
import sys
import tracemalloc

import pytest

import dragonet
from dragonet.cli import cflat, check
from dragonet.cli.exit_status import exit_status
from tests.running import lowered

HELLO = "extern print_num: (int) -> int;\nfn main() -> int { print_num(6 * 7); return 3; }\n"
CALLS_C = "extern twice: (int) -> int;\nfn main() -> int { return twice(21); }\n"


@pytest.fixture(autouse=True)
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        (tmp_path / name).write_text(text)
        return name

    return write


@pytest.mark.parametrize("flag", ["-O0", "-O1", "-O2", "--interpret"])
def test_run_exits_as_the_program_does(cli, write, flag):
    assert cli("run", flag, write("a.cb", HELLO)) == (3, "42\n", "")


@pytest.mark.parametrize(("stage", "ending"), [("ast", "astj"), ("lir", "lir"), ("lirj", "lirj")])
def test_every_form_of_a_program_runs(cli, write, stage, ending):
    stored = write(f"a.{ending}", cli("show", stage, write("a.cb", HELLO)).out)
    assert cli("run", stored) == (3, "42\n", "")


@pytest.mark.parametrize("name", ["a b", 'it\'s "x"', "café", "-dash", "@at", "$(x);\n.byte 1\\"])
def test_any_path_is_only_a_path(cli, write, name):
    source, c = write(f"{name}.cb", CALLS_C), write(f"{name}.c", "long twice(long n) {return 2*n;}")
    assert cli("build", "-g", f"--output={name}", "--", source, c) == (0, "", "")
    assert subprocess.call([os.path.abspath(name)]) == 42


def test_an_undefined_extern_is_shown_where_it_is_declared(cli, write, tmp_path):
    write("out", "the earlier executable")
    status, _, err = cli("build", write("a.cb", CALLS_C), "-o", "out")
    assert status == 1
    assert err.startswith("a.cb:1:8: error: nothing defines the extern 'twice'\n")
    assert "ld" not in err
    assert sorted(os.listdir()) == ["a.cb", "out"]
    assert (tmp_path / "out").read_text() == "the earlier executable"


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("b.c", "long twice(", "the C compiler refused b.c"),
        (
            "b.c",
            "long twice(long n) { return n; } int main() {}",
            "defines 'main', which is already",
        ),
        ("b.c", "long other(); long twice(long n) { return other(); }", "nothing defines 'other'"),
        ("b.o", "no object", "b.o is not an object file for this target"),
        ("b.txt", "", "cannot link b.txt"),
    ],
)
def test_a_bad_file_to_link_is_named(cli, write, name, text, message):
    status, _, err = cli("build", write("a.cb", CALLS_C), write(name, text), "-o", "out")
    assert status == 1
    assert message in err


@pytest.mark.parametrize(
    ("name", "text", "place"),
    [
        ("a.cb", "fn main() -> int { return x; }", "a.cb:1:27: error:"),
        ("a.cb", "fn main() -> int { return 1 }", "a.cb:1:"),
        ("a.astj", '{"structs": [,]}', "a.astj:1:14: error:"),
        ("a.lir", "fn main() -> int {\nentry:\n  $ret x\n}", "a.lir:3:"),
        ("a.lirj", "[]", "a.lirj:1:1: error:"),
        ("a.py", "", "error: cannot tell the language of a.py"),
    ],
)
@pytest.mark.parametrize("command", ["run", "check"])
def test_wrong_input_gets_its_place(cli, write, command, name, text, place):
    status, out, err = cli(command, write(name, text))
    assert (status, out) == (1, "")
    assert err.startswith(place)


def test_check_goes_on_after_a_missing_file(cli, write):
    status, _, err = cli("check", "absent.cb", write("a.cb", "fn main() -> int { return x; }"))
    assert status == 1
    assert err.startswith("error: cannot read absent.cb: No such file or directory\na.cb:1:27:")


def test_check_counts_the_errors_past_a_thousand(cli, write):
    err = cli(
        "check", write("a.cb", "fn main() -> int {\n" + "break;\n" * 1002 + "return 0; }")
    ).err
    assert err.count(": error: ") == 1000
    assert err.endswith("note: 2 more are not shown\n")


def test_a_vast_program_is_refused_before_it_is_parsed(cli, write):
    status, _, err = cli("run", write("a.cb", "(" * 1_000_001))
    assert status == 1
    assert "over the limit of 1,000,000 words" in err


def test_build_does_not_replace_its_source(cli, write, tmp_path):
    assert cli("build", write("a.cb", HELLO), "-o", "./a.cb").status == 2
    assert (tmp_path / "a.cb").read_text() == HELLO


def test_build_names_an_output_that_it_cannot_write(cli, write):
    expected = (1, "", "error: no/out: No such file or directory\n")
    assert cli("build", write("a.cb", HELLO), "-o", "no/out") == expected


def test_without_a_toolchain_run_interprets_and_build_refuses(cli, write, monkeypatch):
    monkeypatch.setenv("PATH", "")
    status, out, err = cli("run", write("a.cb", HELLO))
    assert (status, out) == (3, "42\n")
    assert err.startswith("note: using the interpreter, as building needs a C compiler")
    assert cli("build", "a.cb", "-o", "out").status == 1


@pytest.mark.parametrize(
    ("target", "package"),
    [
        ("aarch64", "gcc-aarch64-linux-gnu"),
        ("mips64", "gcc-mips64el-linux-gnuabi64"),
        ("llvm", "clang"),
    ],
)
def test_a_missing_tool_names_its_package(cli, write, monkeypatch, target, package):
    monkeypatch.setenv("PATH", "")
    status, _, err = cli("build", write("a.cb", HELLO), "-o", "out", "--target", target)
    assert status == 1
    assert err.endswith(f"install the package {package}\n")


@pytest.mark.parametrize(
    ("target", "cc", "message"),
    [
        ("mips64", "cc", "cc cannot assemble code for the target mips64"),
        ("llvm", "gcc", "gcc cannot assemble code for the target llvm"),
        ("x86_64", "true", "true cannot compile the runtime"),
    ],
)
def test_an_unfit_c_compiler_is_named_briefly(cli, write, target, cc, message):
    status, _, err = cli("build", write("a.cb", HELLO), "-o", "out", "--target", target, "--cc", cc)
    assert status == 1
    assert message in err
    assert err.count("\n") < 5


def test_a_grammar_is_sent_to_its_own_command(cli, write):
    assert "`dragonet grammar` checks a grammar" in cli("check", write("a.y", "%%")).err


def test_a_program_can_come_from_standard_input():
    command = [sys.executable, "-m", "dragonet", "run", "-"]
    done = subprocess.run(command, input=HELLO, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (3, "42\n")


def test_cflat_prints_one_verdict_a_file(write, capfd):
    files = [write("a.cb", HELLO), write("b.cb", "fn main() -> int { break; return 0; }")]
    assert exit_status(cflat.command, "cflat", ["-o", "valid", *files]) == 0
    assert capfd.readouterr().out == "valid\ninvalid: break outside loop\n"


def test_build_from_python(tmp_path):
    dragonet.build(lowered(HELLO), tmp_path / "out", level=1, gc="mark-sweep")
    assert subprocess.run([tmp_path / "out"], capture_output=True).stdout == b"42\n"
    with pytest.raises(ValueError, match="gc must be one of"):
        dragonet.build(lowered(HELLO), tmp_path / "out", gc="none")


def test_cflat_has_the_option_that_it_advises(write, capfd):
    arguments = ["-o", "valid", write("a.txt", HELLO)]
    assert exit_status(cflat.command, "cflat", arguments) == 1
    assert "--as names the form" in capfd.readouterr().err
    assert exit_status(cflat.command, "cflat", [*arguments, "--as", "cb"]) == 0
    assert capfd.readouterr().out == "valid\n"


def test_explore_does_not_advise_a_c_file_which_it_cannot_take(cli, write):
    status, _, err = cli("explore", write("a.cb", CALLS_C), "--heap", "-o", "a.html")
    assert status == 1
    assert "note: --heap links no C or object file" in err


@pytest.mark.parametrize("command", ["cflat -o valid", "cflat -o asm -O0", "check"])
def test_many_files_take_the_memory_of_one(cli, write, command):
    functions = "".join(f"fn f{n}(a: int) -> int {{ return a + {n}; }}" for n in range(40))
    path = write("a.astj", cli("show", "ast", write("a.cb", functions + HELLO)).out)
    name, *options = command.split()

    def peak(count):
        tracemalloc.start()
        exit_status({"cflat": cflat, "check": check}[name].command, name, options + [path] * count)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(1)  # imports the modules
    gc.disable()  # a command seldom collects of its own accord
    try:
        assert peak(6) < 1.5 * peak(1)
    finally:
        gc.enable()
