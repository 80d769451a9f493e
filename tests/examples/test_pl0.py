import shutil
import subprocess
import sys

import pytest

from tests.environment import ROOT


@pytest.fixture(scope="module")
def pl0(tmp_path_factory):
    """Run a program of the example, or else a text, in a copy where the parser can be written."""
    folder = tmp_path_factory.mktemp("example") / "pl0"
    shutil.copytree(ROOT / "examples" / "pl0", folder, ignore=shutil.ignore_patterns("pl0_parser*"))

    def run(program, given=""):
        if not program.endswith(".pl0"):
            (folder / "t.pl0").write_text(program)
            program = "t.pl0"
        command = [sys.executable, "pl0.py", program]
        return subprocess.run(command, cwd=folder, input=given, capture_output=True, text=True)

    return run


SCOPES = """
VAR x; PROCEDURE show; ! x; PROCEDURE shadow; VAR x; BEGIN x := 2; CALL show; ! x END;
BEGIN x := 1; CALL shadow; IF ODD x THEN ! -7 / 2; IF x # 1 THEN ! 0; ! 10 - 3 - 2 * 2; END.
"""


@pytest.mark.parametrize(
    ("program", "given", "output"),
    [
        ("programs/primes.pl0", "", "2 3 5 7 11 13 17 19 23 29"),
        ("programs/factorial.pl0", "20", "2432902008176640000"),
        (SCOPES, "", "1 2 -3 3"),
        ("! " + "(1 + " * 2000 + "0" + ")" * 2000 + ".", "", "2000"),
    ],
    ids=["primes", "factorial", "scopes", "depth"],
)
def test_output(pl0, program, given, output):
    ran = pl0(program, given)
    assert (ran.stdout.split(), ran.stderr) == (output.split(), "")


@pytest.mark.parametrize(
    ("program", "error"),
    [
        ("var x; x = 1.", '1:10: error: unexpected "="; expected ":="'),
        ("const c = 1; c := 2.", "1:14: error: c is a constant, not a variable"),
        ("! y.", "1:3: error: y is not declared"),
        ("var x, x; .", "1:8: error: x is declared twice in this block"),
        ("! 1 / 0.", "1:5: error: division by zero"),
        ("var x; ? x.", "1:10: error: the input has no number for x"),
        ("procedure p; call p; call p.", "1:19: error: calls are nested more than 10,000 deep"),
    ],
)
def test_errors(pl0, program, error):
    ran = pl0(program)
    assert (ran.returncode, ran.stderr.splitlines()[0]) == (1, f"t.pl0:{error}")
