import gc
import os
import subprocess
import sys
import tracemalloc

import lark
import pytest

from dragonet import Parser
from tests.environment import FULL, ROOT, missing, tool
from tests.parser.parsers import JSON, brief, build

PACKAGE = "dragonet.parser.engines.native"


def compile_for(python, folder, *flags):
    ask = [python, "-c", "import sysconfig; print(sysconfig.get_path('include'))"]
    headers = subprocess.check_output(ask, text=True).strip()
    flags += ("-std=c11", "-Wall", "-Werror", "-shared", "-fPIC", f"-I{headers}")
    sources = sorted((ROOT / "src/dragonet/parser/engines/native").rglob("*.c"))
    subprocess.run([tool("gcc"), *flags, *sources, "-o", folder / "_engine.so"], check=True)


def output_of(*command, **settings):
    env = os.environ | settings
    done = subprocess.run(command, env=env, cwd=ROOT, capture_output=True, text=True)
    assert (done.stderr, done.returncode) == ("", 0)
    return done.stdout


def test_clean_under_address_and_undefined_behaviour_sanitizers(tmp_path):
    runtime = output_of(tool("gcc"), "-print-file-name=libasan.so").strip()
    if not os.path.isabs(runtime):
        missing("gcc's AddressSanitizer")
    flags = ["-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    compile_for(sys.executable, tmp_path, *flags)
    settings = {"LD_PRELOAD": runtime, "ASAN_OPTIONS": "detect_leaks=0", "PYTHONMALLOC": "malloc"}
    workout = ["-m", "tests.parser.engines.native.workout", tmp_path, "60" if FULL else "15"]
    assert output_of(sys.executable, *workout, **settings) == f"40001 {tmp_path}/_engine.so\n"


def test_threads_race_safely_and_the_gil_stays_off(tmp_path):
    python = tool(os.environ.get("DRAGONET_FREE_THREADED", "python3.14t"))
    compile_for(python, tmp_path)
    races = ["-m", "tests.parser.engines.native.races", tmp_path, "20" if FULL else "3"]
    (tmp_path / "lark").symlink_to(lark.__path__[0])
    path = os.pathsep.join(["src", str(tmp_path)])
    assert output_of(python, "-X", "dev", *races, PYTHONPATH=path) == "GIL False\n"


CYCLE = """
import gc, os, dragonet
class Holder:
    def __del__(self, write=os.write):
        write(1, b"freed ")
def leave_a_cycle():
    tree = dragonet.Parser('s = "a" ;', engine="native").parse("a")
    tree.children.extend([tree, Holder()])
leave_a_cycle()
"""


@pytest.mark.parametrize(
    ("then", "expected"),
    [
        ("gc.callbacks.clear(); leave_a_cycle(); gc.collect(); print('end')", "freed freed end\n"),
        ("gc.freeze(); gc.collect(); gc.unfreeze(); gc.collect(); print('end')", "freed end\n"),
        ("gc.disable()", "freed "),
    ],
    ids=["callbacks cleared", "frozen", "at exit"],
)
def test_a_cycle_through_a_tree_is_freed_however_the_collector_is_set(then, expected):
    assert output_of(sys.executable, "-c", CYCLE + then) == expected


def test_a_second_interpreter_uses_the_python_engine():
    pytest.importorskip("_testcapi")
    parse = """
import dragonet
parser = dragonet.Parser('s = "a" ;')
print(parser.engine, type(parser.parse("a")) is dragonet.Tree, flush=True)
"""
    script = f"{parse}import _testcapi; _testcapi.run_in_subinterp({parse!r}){parse}"
    assert output_of(sys.executable, "-c", script) == "native True\npython True\nnative True\n"


@pytest.mark.parametrize("fault", ["missing", "stale"])
def test_the_python_engine_steps_in(monkeypatch, fault):
    build(JSON, "native")
    monkeypatch.delitem(sys.modules, f"{PACKAGE}.binding")
    if fault == "stale":
        monkeypatch.setattr(f"{PACKAGE}._engine.INTERFACE", 0)
    else:
        monkeypatch.delattr(f"{PACKAGE}._engine")
        monkeypatch.setitem(sys.modules, f"{PACKAGE}._engine", None)
    parser = Parser(JSON)
    assert (parser.engine, brief(parser.parse("[1]"))) == ("python", "array(1)")
    with pytest.raises(ImportError, match="the native engine is not installed"):
        Parser(JSON, engine="native")


@pytest.mark.parametrize(
    ("part", "name"),
    [("scanner", "transitions"), ("scanner", "classes"), ("lr", "entry"), ("lr", "action_base")],
)
def test_tables_that_point_outside_themselves_are_refused(part, name):
    method = build(JSON, "native")._method
    tables = getattr(method.tables, part)
    wrong = tables._replace(**{name: [10**6, *getattr(tables, name)[1:]]})
    with pytest.raises(ValueError, match="inconsistent"):
        type(method)(method.tables._replace(**{part: wrong}))


def test_parsing_leaves_no_memory_behind():
    parser = build('s = { x:p } ; p = "(" y:s ")" | N ; N = /[0-9]+/ ;', "native")
    actions = {"N": str, "s": lambda x, span: (x, span)}

    def blocks_after(rounds):
        for _ in range(rounds):
            list(parser.parse("(1000(2000))" * 30).walk())
            list(parser.tokens("(1000(2000))" * 30 + "@", []))
            list(parser.parse("(1000(2000))" * 30, hook=iter).walk())
            parser.parse("(1000(2000))" * 30 + "(", actions=actions, recover=True)
        gc.collect()
        return sys.getallocatedblocks()

    before = blocks_after(5)
    assert blocks_after(200) - before < 100


def test_a_tree_that_is_not_visited_is_compact():
    parser, text = build(JSON, "native"), "[" + '{"a": [1, 2]},' * 10_000 + "0]"
    peaks = []
    for parse in (parser.parse, build(JSON, "python").parse):
        tracemalloc.start()
        parse(text)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert 4 * peaks[0] < peaks[1]
