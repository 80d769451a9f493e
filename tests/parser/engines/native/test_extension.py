import gc
import os
import subprocess
import sys
import sysconfig
import tracemalloc

import pytest

from dragonet import Parser
from tests.environment import FULL, ROOT, missing, tool
from tests.parser.parsers import JSON, brief, build

PACKAGE = "dragonet.parser.engines.native"


def test_clean_under_address_and_undefined_behaviour_sanitizers(tmp_path):
    gcc, library = tool("gcc"), tmp_path / "_engine.so"
    runtime = subprocess.check_output([gcc, "-print-file-name=libasan.so"], text=True).strip()
    if not os.path.isabs(runtime):
        missing("gcc's AddressSanitizer")
    flags = ["-std=c11", "-Wall", "-Werror", "-shared", "-fPIC", "-g", "-o", library]
    flags += ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    sources = sorted((ROOT / "src/dragonet/parser/engines/native").glob("*.c"))
    subprocess.run([gcc, *flags, f"-I{sysconfig.get_path('include')}", *sources], check=True)
    settings = {"LD_PRELOAD": runtime, "ASAN_OPTIONS": "detect_leaks=0", "PYTHONMALLOC": "malloc"}
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "tests.parser.engines.native.workout",
            library,
            "60" if FULL else "15",
        ],
        env=os.environ | settings,
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert (done.stderr, done.stdout) == ("", f"40001 {library}\n")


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
