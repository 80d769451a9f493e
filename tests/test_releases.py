"""What was written against a release, or stored by it, still works."""

import subprocess
import sys

from tests.environment import shared


def test_every_release_keeps_its_promises():
    folder = shared("releases")
    releases = [record.parent for record in sorted(folder.glob("*/interface.json"))]
    assert releases
    command = [sys.executable, folder / "release.py", "check", *releases]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "every promise holds\n"), done.stderr
