"""The verdicts and listings of the course's compiler. Each valid program also assembles."""

import gc
import json
import lzma
import re
import subprocess
from itertools import islice

import pytest

from dragonet import Source, lir
from dragonet.driver.options import Options
from dragonet.driver.stages import target_code
from dragonet.languages.cflat import frontend
from dragonet.languages.cflat.syntax import KEYWORDS
from tests.environment import FULL, shared_data, tool

SHARES = 4 if FULL else 1  # so that the workers of a test run can divide the cases
STRIDE = SHARES if FULL else 23
# Small cases also go through the printers, and back in.
SMALL = 20_000

_CASE = re.compile(r'\{"name":"([^"]*)","ast":(.*),"verdict":(".*")\}\n?')
_KEYWORD_AS_NAME = re.compile(rf'":"({"|".join(KEYWORDS)})"')


def lines_of(name):
    with lzma.open(shared_data(f"cflat/{name}.jsonl.xz"), "rt") as stream:
        yield from stream


def squeezed(verdict):
    return re.sub(r"[ ()]", "", verdict)


@pytest.fixture(autouse=True)
def without_collections():
    """Trees have no cycles, and looking for some would take a third of the time."""
    gc.disable()
    yield
    gc.enable()


def require_assembles(program, folder):
    code = target_code(program, Options(level=2, verify=True))
    command = [tool("cc"), "-c", "-x", "assembler", "-", "-o", folder / "program.o"]
    done = subprocess.run(command, input=code, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("share", range(SHARES))
def test_verdicts_listings_and_assembly(share, tmp_path):
    listings = {case["name"]: case["lir"] for case in map(json.loads, lines_of("lowering"))}
    for line in islice(lines_of("verdicts"), share, None, STRIDE):
        name, text, verdict = _CASE.fullmatch(line).groups()
        tree = frontend.read_json(Source(text, name), spans=False)
        assert squeezed(frontend.verdict(tree)) == squeezed(json.loads(verdict)), name
        if verdict == '"valid"':
            program = frontend.lower(tree)
            lir.verify(program)
            if name in listings:
                assert lir.to_text(program).split() == listings[name].split(), name
            require_assembles(program, tmp_path)
        else:
            assert name not in listings
        if len(text) < SMALL and not _KEYWORD_AS_NAME.search(text):
            again = frontend.parse(Source(frontend.to_source(tree)))
            assert frontend.to_json(again) == text + "\n", name
            assert bool(frontend.check(again)) == (verdict != '"valid"'), name
