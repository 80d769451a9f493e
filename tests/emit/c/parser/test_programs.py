from pathlib import Path

import pytest

from tests.emit.c.parser.peers import SANITIZERS, build_both, run

PROGRAMS = Path(__file__).parent / "programs"
CALCULATIONS = [
    "1+2^3\n-4<5\ns123\nw1\nw0\nrx\nb+1\n",
    "1<2<3\n1-2\n3\n+;4\n5\n(1+;;\n",
    "1+!2\n?\n~\n2\nq",
    "1\na2",
    "m",
    "(1+2",
]


@pytest.mark.parametrize(
    "flags",
    [
        ["-y"],
        ["-t", "-Dparse.error=verbose"],
        ["-t", "-Dparse.error=detailed", "-Dparse.lac=full"],
        ["-Dapi.push-pull=both", "-Dlr.type=canonical-lr", "-Dparse.error=verbose"],
    ],
    ids=" ".join,
)
def test_a_calculator_behaves_as_bisons(tmp_path, flags):
    ours, theirs = build_both(tmp_path, (PROGRAMS / "calculator.y").read_text(), flags)
    assert run(ours, "1+2^3\n")[0][0] == "7 at 1-7 $1"
    for text in CALCULATIONS:
        assert run(ours, text, "trace") == run(theirs, text, "trace")
    for depth in (300, 9990, 10010):
        text = "(" * depth + "1" + ")" * depth + "\n"
        assert run(ours, text) == run(theirs, text)


@pytest.mark.parametrize("flags", [[], ["-Dapi.push-pull=both", "-Dparse.lac=full"]], ids=" ".join)
def test_a_reentrant_parser_behaves_as_bisons(tmp_path, flags):
    text = (PROGRAMS / "reentrant.y").read_text()
    ours, theirs = build_both(tmp_path, text, flags, SANITIZERS)
    for text in ("11(w)", "1(w1,1w,(w", "(1,x"):
        assert run(ours, text) == run(theirs, text)
