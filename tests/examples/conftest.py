import os
import shutil
import subprocess
import sys
from importlib import import_module

import pytest

from dragonet import Source
from tests.environment import ROOT


@pytest.fixture(scope="module")
def installed(request, tmp_path_factory):
    """The `dragonet` command, once pip has installed the example of this test file's name."""
    name, folder = request.path.stem.removeprefix("test_"), tmp_path_factory.mktemp("example")
    project = shutil.copytree(ROOT / "examples" / name, folder / "project")
    pip = [sys.executable, "-m", "pip", "install", "--no-build-isolation", "--no-index"]
    subprocess.run([*pip, "--target", folder / "site", project], check=True, capture_output=True)

    def run(*arguments, given=""):
        command = [sys.executable, "-m", "dragonet", *arguments]
        env = os.environ | {"PYTHONPATH": str(folder / "site")}
        return subprocess.run(
            command, cwd=project, env=env, input=given, capture_output=True, text=True
        )

    return run


@pytest.fixture
def lower(request, monkeypatch):
    """From a text to its LIR, in this process, by the package that `PACKAGE` names."""
    monkeypatch.syspath_prepend(ROOT / "examples" / request.path.stem.removeprefix("test_"))
    language = import_module(request.module.PACKAGE)
    return lambda text: language.lower(language.parse(Source(text, "t")))
