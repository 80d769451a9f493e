"""What tests need from outside the project: data, tools, and how much of each to take."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
FULL = bool(os.environ.get("DRAGONET_TEST_FULL"))
SHARED = ROOT.parent / "shared"
SHARED_DATA = SHARED / "data"


def shared(name):
    """The path of a file or folder in ../shared."""
    return SHARED / name if (SHARED / name).exists() else missing(f"../shared/{name}")


def shared_data(name):
    """The path of a data set with known answers."""
    return shared(f"data/{name}")


def real_grammar(repository, path):
    """A file that grammars.tsv lists, as $DRAGONET_GRAMMARS/<owner>/<name>/<path>."""
    folder = os.environ.get("DRAGONET_GRAMMARS")
    if not folder or not (Path(folder) / repository / path).exists():
        pytest.skip("DRAGONET_GRAMMARS names no folder with the real grammars")
    return Path(folder) / repository / path


def tool(name):
    """The path of a program."""
    return shutil.which(name) or missing(name)


def missing(name):
    """Skip the test for want of a tool or of data, but fail in CI, which must have them all."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is absent")
