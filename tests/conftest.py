import gc
import os
import shutil
import tempfile
from typing import NamedTuple

import pytest
from hypothesis import settings

from dragonet.cli.exit_status import exit_status
from dragonet.cli.main import group

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    """One fresh cache for the run, which its workers share."""
    if not hasattr(config, "workerinput"):
        folder = os.environ["DRAGONET_CACHE"] = tempfile.mkdtemp(prefix="dragonet-cache-")
        config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))


@pytest.fixture
def no_collections():
    """For a test that interrupts: Hypothesis's entry in `gc.callbacks` could swallow that."""
    gc.disable()
    yield
    gc.enable()


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capfd, monkeypatch):
    """Run the `dragonet` command in this process: `cli("check", path)`."""
    monkeypatch.setenv("DRAGONET_TRACEBACK", "1")

    def run(*arguments):
        status = exit_status(group, "dragonet", [str(argument) for argument in arguments])
        return Ran(status, *capfd.readouterr())

    return run
