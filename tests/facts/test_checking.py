"""No claim is false on the programs that we have, and the command says what it has checked."""

import pytest

from dragonet import lir
from dragonet.driver.units import Unit
from dragonet.optimizer.ir.printer import format_module
from dragonet.optimizer.pipeline import optimize, steps
from tests.environment import FULL, ROOT, shared_data
from tests.facts import check_facts, checking, numbers
from tests.facts.__main__ import main
from tests.facts.checking import Checker
from tests.facts.faults import FAULTS
from tests.fuzz.trials import KINDS
from tests.random_programs import loops
from tests.running import lowered

SEEDS = range(40 if FULL else 2)
COUNT = """
extern print_num: (int) -> int;
extern read_num: () -> int;
fn main() -> int {
  let n: int = read_num(), i: int;
  while i < n { print_num(i); i = i + 1; }
  return 0;
}
"""


@pytest.mark.parametrize("level", [1, 2])
@pytest.mark.parametrize("number", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_random_programs(kind, number, level):
    language = KINDS[kind].language
    check_facts(lowered(KINDS[kind].generate(number), language.file_name), language.stdin, level)


@pytest.mark.parametrize("name", ["cflat/run", "tiger/run", "programs", "tiger_programs"])
def test_the_start_of_real_programs(name):
    folder = shared_data(name) if "/" in name else ROOT / "benchmarks" / name
    paths = sorted([*folder.glob("*.cb"), *folder.glob("*.tig")])
    assert paths
    for path in paths if FULL else paths[:1]:
        Checker(b"5 3 2 1\n", fuel=5_000).check(Unit.read(str(path)).program(), 2)


def test_each_observer_watches_some_step():
    watching = {observer for step in steps(2)[1:] for observer in checking._observers(step)}
    assert watching == set(checking.OBSERVERS)


def test_a_branch_that_peeling_decides_is_no_claim_about_the_first_trips():
    text = COUNT.replace("while i < n { print_num(i);", "while i < 3 { n = n * n;")
    check_facts(lowered(text.replace("return 0", "return n")), b"2")
    assert numbers.watch_decisions not in checking._observers("unrolling")


def test_checking_leaves_the_compilation_as_it_is(monkeypatch):
    program, modules = lowered(loops.generate(1)), []

    def recording(*args, **keys):
        modules.append(optimize(*args, **keys))
        return modules[-1]

    monkeypatch.setattr(checking, "optimize", recording)
    check_facts(program)
    assert format_module(modules[0]) == format_module(optimize(program, 2))


@pytest.mark.parametrize("level", [0, 1, 2])
def test_a_program_without_end_is_stopped(level):
    checker = Checker(fuel=3_000)
    text = "fn f(n: int) -> int { return f(n) / 2; } fn main() -> int { return f(1); }"
    checker.check(lowered(text), level)
    assert {outcome.status for outcome in checker.outcomes.values()} == {None}


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    def run(text, *flags):
        monkeypatch.chdir(tmp_path)
        (tmp_path / "test.cb").write_text(text)
        (tmp_path / "input").write_text("100")
        status = main(["test.cb", "--input", "input", *flags])
        return status, "".join(capsys.readouterr())

    return run


def test_the_command_says_what_it_left_unchecked(command):
    assert command(COUNT, "-O0") == (0, "no false claim in 2 runs\n")
    assert "2 stopped after 50 operations" in command(COUNT, "-O0", "--fuel", "50")[1]
    calls_c = "extern labs: (int) -> int; fn main() -> int { return labs(3); }"
    assert "taken to return 0: labs" in command(calls_c)[1]


def test_the_command_names_the_analysis_the_step_the_place_and_the_claim(command, monkeypatch):
    assert command(COUNT)[0] == 0
    FAULTS["the result of C is taken to be small"].seed(monkeypatch)
    assert command(COUNT) == (
        1,
        "false claim of value_ranges, before `ranges`, in function main\n"
        "  at:    %0 = call $dragonet_read_num()    (test.cb:5:16)\n"
        "  claim: the value lies in [0, 5]\n"
        "  seen:  it is 100\n",
    )


def test_the_command_refuses_a_wrong_program(command):
    status, text = command("fn main() -> int { return x; }")
    assert status == 2 and text.startswith("test.cb:1:27: error")


def test_what_holds_only_after_peeling_is_not_asked_of_the_whole_loop():
    text = """
    fn f(depth: int, x: int, a: [int], p: &int, y: int) -> int {
      if depth <= 0 { return a[0]; }
      return x ? f(depth - 1, p.*, [int; 10], p, depth) : f(depth - 1, y, a, p, 4);
    }
    fn main() -> int {
      let p: &int, a: [int], i: int = 1;
      while i { f(6, 1, a, p, i); i = 2; }
      return 0;
    }
    """
    check_facts(lowered(text), b"", 2)


def test_exported_functions_are_called_with_shared_arrays_and_after_panics():
    builder, floats = lir.Builder(), lir.Array(lir.FLOAT)
    total = builder.global_("total", lir.FLOAT)
    f = builder.function("add", {"a": floats, "b": floats, "n": lir.INT}, lir.FLOAT, export=True)
    (a, b, n), i = f.parameters, f.copy(0)
    with f.while_(lambda: f.binary("!=", i, n)):
        f.set_global(total, f.binary("+", f.get_global(total), 1.0))
        f.set_element(a, i, f.binary("+", f.get_element(b, 0), f.get_global(total)))
        f.assign(i, f.checked("+", i, 1))
    f.return_(f.get_global(total))
    checker = Checker()
    checker.check(builder.finish(), 2)
    (output,) = {outcome.out for outcome in checker.outcomes.values()}
    assert 0 < output.count("out-of-bounds") < output.count("add: ")
