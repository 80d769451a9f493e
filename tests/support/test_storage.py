import os

import platformdirs
import pytest

from dragonet.support import cache
from dragonet.support.files import replacing, write_file


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    write_file(tmp_path / "out", "old")
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "out") as scratch:
        write_file(scratch, "half")
        raise KeyboardInterrupt
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("out", "old")]


def test_a_damaged_entry_is_a_miss(tmp_path, monkeypatch):
    monkeypatch.setenv("DRAGONET_CACHE", str(tmp_path))
    name = cache.key("a", b"b")
    cache.store(name, b"tables")
    assert cache.load(name) == b"tables"
    (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:-1])
    assert cache.load(name) is None


def test_a_cache_that_cannot_be_written_is_a_miss(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("DRAGONET_CACHE", str(tmp_path / "file" / "cache"))
    cache.store("name", b"data")
    assert cache.load("name") is None


def test_the_least_recently_used_entries_are_evicted_and_no_other_file(tmp_path, monkeypatch):
    monkeypatch.setenv("DRAGONET_CACHE", str(tmp_path))
    monkeypatch.setattr(cache, "MAX_ENTRIES", 8)
    others, names = ["notes", "0" * 40], [cache.key(str(n)) for n in range(8)]
    for time, name in enumerate(others + names[:-1]):
        if name in others:
            (tmp_path / name).write_text("mine")
        else:
            cache.store(name, b"tables")
        os.utime(tmp_path / name, (time, time))
    assert cache.load(names[0]) == b"tables"
    cache.store(names[-1], b"tables")
    assert set(os.listdir(tmp_path)) == {*others, names[0], *names[3:]}


def test_keys_keep_their_parts_apart():
    assert cache.key("ab", "c") != cache.key("a", "bc")


@pytest.mark.parametrize("xdg", [None, "/elsewhere"])
def test_the_cache_is_where_the_platform_wants_it(monkeypatch, xdg):
    monkeypatch.delenv("DRAGONET_CACHE")
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    if xdg:
        monkeypatch.setenv("XDG_CACHE_HOME", xdg)
    assert cache.directory() == platformdirs.user_cache_dir("dragonet")
