"""What `dragonet.load` costs: a call beside ctypes and llvmlite, and a load beside `build`."""

import ctypes
import subprocess
from array import array
from collections.abc import Callable
from functools import partial
from timeit import Timer
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir

import dragonet
from benchmarks.measure import race_calls, ratio, scratch, show
from dragonet import lir

CALLS = 20_000
ROUNDS = 15

IN_C = """\
#include <stdint.h>
double mean(double x, double y) { return (x + y) / 2; }
int64_t add(int64_t a, int64_t b) { return a + b; }
int64_t first(const int64_t *items) { return items[0]; }
"""
MEAN = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double, ctypes.c_double)


def mean_in_lir(*, with_main: bool = False) -> lir.Builder:
    builder = lir.Builder()
    f = builder.function("mean", {"x": lir.FLOAT, "y": lir.FLOAT}, lir.FLOAT, export=True)
    f.return_(f.binary("/", f.binary("+", *f.parameters), 2.0))
    if with_main:
        builder.function("main").return_(0)
    return builder


def mean_by_llvmlite() -> Any:
    """As its manual does it: build, parse, verify, optimise, compile, and wrap with ctypes."""
    module, double = ir.Module(), ir.DoubleType()
    function = ir.Function(module, ir.FunctionType(double, [double, double]), "mean")
    code = ir.IRBuilder(function.append_basic_block())
    code.ret(code.fdiv(code.fadd(*function.args), double(2.0)))
    parsed = llvm.parse_assembly(str(module))
    parsed.verify()
    machine = llvm.Target.from_default_triple().create_target_machine()
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=2))
    passes.getModulePassManager().run(parsed, passes)
    engine = llvm.create_mcjit_compiler(parsed, machine)
    engine.finalize_object()
    mean = MEAN(engine.get_function_address("mean"))
    mean.engine = engine  # which owns the code
    return mean


def through_ctypes() -> ctypes.CDLL:
    path = scratch() / "libpeer.so"
    command = ["cc", "-O2", "-shared", "-fPIC", "-xc", "-", "-o", path]
    subprocess.run(command, input=IN_C, text=True, check=True)
    library, word = ctypes.CDLL(str(path)), ctypes.c_int64
    library.mean.argtypes, library.mean.restype = [ctypes.c_double] * 2, ctypes.c_double
    library.add.argtypes, library.add.restype = [word, word], word
    library.first.argtypes, library.first.restype = [ctypes.POINTER(word)], word
    return library


def through_load() -> Any:
    builder = mean_in_lir()
    f = builder.function("add", {"a": lir.INT, "b": lir.INT}, export=True)
    f.return_(f.binary("+", *f.parameters))
    f = builder.function("first", {"items": lir.Array(lir.INT)}, export=True)
    f.return_(f.get_element(f.parameters[0], 0))
    return dragonet.load(builder.finish())


def nanoseconds(statements: dict[str, str], names: dict[str, Any]) -> dict[str, float]:
    if len({eval(statement, names) for statement in statements.values()}) > 1:
        raise SystemExit(f"these give different results: {statements}")
    timers = {
        key: partial(Timer(text, globals=names).timeit, CALLS) for key, text in statements.items()
    }
    return {key: 1e9 * seconds / CALLS for key, seconds in race_calls(timers, ROUNDS).items()}


def show_calls() -> None:
    names = {"ours": through_load(), "c": through_ctypes(), "jit": mean_by_llvmlite()}
    names |= {"items": list(range(100)), "buffer": array("q", range(100))}
    names["Words"] = ctypes.c_int64 * 100
    cases = {
        "two ints": {"ours": "ours.add(1, 2)", "ctypes": "c.add(1, 2)"},
        "two floats": {
            "ours": "ours.mean(1.0, 2.0)",
            "ctypes": "c.mean(1.0, 2.0)",
            "llvmlite": "jit(1.0, 2.0)",
        },
        "a list of 100 ints": {"ours": "ours.first(items)", "ctypes": "c.first(Words(*items))"},
        "a buffer of 100 ints": {
            "ours": "ours.first(buffer)",
            "ctypes": "c.first(Words.from_buffer(buffer))",
        },
    }
    rows = []
    for case, statements in cases.items():
        times = nanoseconds(statements, names)
        ratios = (
            ratio(times["ours"], times[p]) if p in times else "" for p in ("ctypes", "llvmlite")
        )
        rows.append([case, f"{times['ours']:.0f}", *ratios])
    show("A call of a loaded function", ["arguments", "ns", "to ctypes", "to llvmlite"], rows)


def show_loads() -> None:
    ways: dict[str, Callable[[], object]] = {
        "dragonet.load": lambda: dragonet.load(mean_in_lir().finish()).mean(1.0, 2.0),
        "dragonet.build": lambda: dragonet.build(
            mean_in_lir(with_main=True).finish(), scratch() / "mean"
        ),
        "cc and ctypes": through_ctypes,
        "llvmlite": lambda: mean_by_llvmlite()(1.0, 2.0),
    }
    best = race_calls(ways, ROUNDS)
    rows = ([way, f"{1000 * s:.1f}", ratio(best["dragonet.load"], s)] for way, s in best.items())
    show("From nothing to a small function", ["way", "ms", "load to this"], rows)


def main() -> None:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    show_calls()
    show_loads()


if __name__ == "__main__":
    main()
