import json
import subprocess
import sys

import pytest

from dragonet import Parser, Source
from dragonet.parser import loading
from dragonet.support import cache
from tests.parser.parsers import JSON, brief


@pytest.fixture
def entry(tmp_path, monkeypatch):
    """The one file of a fresh cache, in which JSON's tables are."""
    monkeypatch.setenv("DRAGONET_CACHE", str(tmp_path))
    Parser(JSON)
    [path] = tmp_path.iterdir()
    return path


def test_a_cached_grammar_imports_no_builder(entry):
    script = "import sys, dragonet; dragonet.Parser(sys.argv[1]).parse('1'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script, JSON], text=True).split()
    builders = ("dragonet.grammar", "dragonet.regex", "dragonet.parser.lr.pipeline", "pickle")
    assert [module for module in modules if module.startswith(builders)] == []


def test_the_stamp_covers_each_package_that_a_build_imports(tmp_path, monkeypatch):
    monkeypatch.setenv("DRAGONET_CACHE", str(tmp_path))
    script = "import sys, dragonet; dragonet.Parser(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script, JSON], text=True).split()
    packages = {module.split(".")[1] for module in modules if module.startswith("dragonet.")}
    assert packages == set(loading._BUILDERS)


def test_an_entry_is_json(entry):
    assert set(json.loads(cache.load(entry.name))) == {"grammar", "scanner", "lr", "contexts"}


@pytest.mark.parametrize(
    "damage",
    [
        lambda path, data: path.write_bytes(data[: len(data) // 2]),
        lambda path, data: path.write_bytes(data.replace(b"array", b"wrong")),
        lambda path, data: cache.store(path.name, b'{"an older": "format"}'),
    ],
)
def test_a_damaged_entry_is_rebuilt(entry, damage):
    sound = entry.read_bytes()
    damage(entry, sound)
    assert brief(Parser(JSON).parse("[1]")) == "array(1)"
    assert entry.read_bytes() == sound


def test_the_key_has_all_that_the_tables_depend_on(monkeypatch):
    base = loading.Specification(Source("text", "g.y"), None, "lalr")
    variants = [
        base,
        base._replace(grammar=Source("other", "g.y")),
        base._replace(grammar=Source("text", "g.mly")),
        base._replace(notation="bnf"),
        base._replace(method="slr"),
        base._replace(lexer=Source("rules", "g.l")),
    ]
    keys = {loading.cache_key(variant) for variant in variants}
    assert len(keys) == len(variants)
    assert loading.cache_key(base._replace(grammar=Source("text", "moved/h.y"))) in keys
    stamp = loading.disk.stamp(*loading._BUILDERS)
    assert all(name in stamp for name in ("lalr.py", "nfa.py", "tables.py"))
    monkeypatch.setattr(loading.disk, "stamp", lambda *folders: "changed")
    assert loading.cache_key(base) not in keys
