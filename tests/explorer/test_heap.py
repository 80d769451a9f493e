from pathlib import Path

import pytest

from dragonet.explorer import heap_trace
from dragonet.explorer.heap import heap_data
from dragonet.text.errors import DragonetError
from tests.environment import ROOT, tool
from tests.explorer.samples import LISTS
from tests.running import lowered

RING = """
struct Cell { next: &Cell, others: [&Cell], size: &int }
fn main() -> int {
  let a: &Cell, b: &Cell, i: int;
  while i < 9 {
    a = new Cell; b = new Cell; a.next = b; b.next = a;
    a.others = [&Cell; 2]; a.others[1] = b; b.size = new int;
    i = i + 1;
  }
  return 0;
}
"""


@pytest.fixture(autouse=True)
def compiler():
    tool("cc")


def cheney(collection):
    """The address in to-space of each live object, by its number."""
    objects, addresses, free = collection["objects"], {}, 0
    pointers = [root for frame in collection["frames"] for root in frame["roots"]]
    for pointer in pointers:
        if "target" in pointer and pointer["target"] not in addresses:
            fields = objects[pointer["target"]]["fields"]
            addresses[pointer["target"]] = free
            free += 1 + len(fields)
            pointers += fields
    return addresses, free


@pytest.mark.parametrize("name", ["lists.cb", "ring.cb", "sort.tig"])
def test_collections_are_those_of_the_textbook(name):
    text = {"lists.cb": LISTS, "ring.cb": RING}.get(name) or (ROOT / "examples" / name).read_text()
    data = heap_data(lowered(text, name), None, b"pear\nfig\napple\n")
    assert data["collections"] and data["ending"] == "The program ran to its end."
    for collection in data["collections"]:
        addresses, free = cheney(collection)
        copies = {n: found["to"] for n, found in enumerate(collection["objects"]) if "to" in found}
        assert copies == addresses
        assert collection["steps"][-1]["scan"] == collection["steps"][-1]["free"] == free


def test_frames_roots_and_fields_have_the_names_of_the_source():
    first = heap_data(lowered(LISTS), 40, b"")["collections"][0]
    names = {f["function"]: {root["name"] for root in f["roots"]} for f in first["frames"]}
    assert list(names) == ["push", "main"]
    assert names["push"] == {"list"} and {"kept", "scrap"} <= names["main"]
    garbage = first["objects"][1]
    assert (garbage["type"], garbage["line"], "to" in garbage) == ("Node", 4, False)
    assert garbage["fields"] == [{"name": "item", "text": "42"}, {"name": "next", "target": 0}]


def test_a_panic_ends_the_story():
    assert heap_data(lowered(LISTS), 12, b"")["ending"].endswith("panic: out of memory.")


def test_a_program_that_allocates_nothing_has_no_collection():
    assert heap_data(lowered("fn main() -> int { return 0; }"), None, b"")["collections"] == []


def test_a_program_that_never_ends_is_stopped(monkeypatch):
    endless = "fn main() -> int { let p: &int; while 1 { %s } return 0; }"
    data = heap_data(lowered(endless % "p = new int;"), None, b"")
    assert len(data["collections"]) == heap_trace.MAX_COLLECTIONS
    monkeypatch.setattr(heap_trace, "MAX_SECONDS", 0.2)
    assert "stopped" in heap_data(lowered(endless % ""), None, b"")["ending"]


def test_an_object_too_large_to_show_is_refused():
    with pytest.raises(DragonetError, match="does not fit"):
        heap_data(lowered(Path(ROOT, "examples/primes.cb").read_text()), None, b"")
