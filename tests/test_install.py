"""The sdist is complete, and a wheel built from it works far from the checkout."""

import os
import shutil
import subprocess
import sys
import tarfile
from email import message_from_bytes

import pytest

from tests.environment import FULL, ROOT

downloads = pytest.mark.skipif(not FULL, reason="downloads packages, so only with FULL=1")

ENGINE = """
import dragonet
parser = dragonet.Parser('s = "a" "b" ;')
print(parser.engine, parser.parse("ab").rule)
"""


def clean_copy(folder):
    built = shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "*.so", "__pycache__")
    return shutil.copytree(ROOT, folder / "project", ignore=built)


def test_the_sdist_has_the_licence_and_every_source_but_no_tests(tmp_path):
    project = clean_copy(tmp_path)
    files = {str(path.relative_to(project)) for path in project.rglob("*") if path.is_file()}
    build = [sys.executable, "-m", "build", "--sdist", "--no-isolation", "--outdir", tmp_path]
    subprocess.run([*build, project], check=True, capture_output=True)
    with tarfile.open(*tmp_path.glob("*.tar.gz")) as sdist:
        members = {member.name.partition("/")[2]: member for member in sdist}
        metadata = message_from_bytes(sdist.extractfile(members["PKG-INFO"]).read())
    assert {name for name in files if name.startswith(("src", "docs", "examples"))} <= {*members}
    assert not [name for name in members if name.startswith("tests")]
    assert metadata["License-Expression"] == "MIT"
    assert metadata["License-File"] in members


def install(folder, extras="", **env):
    """Returns a function that runs one of the new environment's commands."""
    project = clean_copy(folder)
    build = [sys.executable, "-m", "build", "--outdir", folder, project]
    subprocess.run(build, env=os.environ | env, check=True, capture_output=True)
    shutil.move(project / "examples", folder)
    shutil.rmtree(project)

    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / "venv"], check=True)
    commands = folder / "venv" / "bin"
    (wheel,) = folder.glob("*.whl")
    pip = [sys.executable, "-m", "pip", "--python", commands / "python"]
    subprocess.run([*pip, "install", f"{wheel}{extras}"], check=True, capture_output=True)

    def run(name, *arguments, **env):
        env = os.environ | {"DRAGONET_CACHE": str(folder / "cache")} | env
        command = [commands / name, *arguments]
        return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)

    return run


@downloads
def test_everything_works_from_the_wheel(tmp_path, cli):
    run = install(tmp_path, "[viz]")
    assert run("python", "-c", ENGINE).stdout == "native s\n"
    for example in ("examples/primes.cb", "examples/sort.tig"):
        done = run("dragonet", "run", example)
        assert (done.returncode, done.stdout, done.stderr) == cli("run", ROOT / example)
    assert run("cflat", "-o", "valid", "examples/primes.cb").stdout == "valid\n"
    assert run("dragonet", "explore", "examples/primes.cb", "-o", "page.html").returncode == 0
    assert "u003csvg" in (tmp_path / "page.html").read_text()  # a drawing, escaped in JSON
    assert list(tmp_path.glob("venv/lib/*/site-packages/dragonet/py.typed"))


@downloads
def test_without_a_c_compiler_python_does_the_work(tmp_path):
    run = install(tmp_path, CC="false")
    assert run("python", "-c", ENGINE).stdout == "python s\n"
    (tmp_path / "a.tig").write_text('print("hello")')
    done = run("dragonet", "run", "a.tig", PATH="")
    assert (done.stdout, done.stderr[:27]) == ("hello", "note: using the interpreter")
    done = run("dragonet", "lsp")
    assert done.returncode == 1
    assert "'lsp' extra" in done.stderr
