"""The types and helpers that every random program has, and what is in scope at a point of one."""

from typing import NamedTuple

INT, STRING, NODE, EMPTY, UNIT = "int", "string", "node", "empty", "unit"
ARRAYS = {"ints": INT, "strings": STRING, "nodes": NODE, "empties": EMPTY, "grid": "ints"}
FIELDS = {"key": INT, "text": STRING, "items": "ints", "mark": EMPTY}
TYPES = (INT, INT, INT, INT, STRING, STRING, STRING, NODE, NODE, EMPTY, "ints", *ARRAYS)

# Of the nodes, only `next` may be nil. Any `empty` may be.
PRELUDE = """\
type empty = {}
type node = {key: int, text: string, items: ints, mark: empty, next: node}
type ints = array of int
type strings = array of string
type nodes = array of node
type empties = array of empty
type grid = array of ints
function wrap(x: int, n: int): int =
  let var rest := x - x / n * n in if rest < 0 then rest + n else rest end"""


class Place(NamedTuple):
    """A variable, or an expression such as `a[i]` that is known to be safe."""

    text: str
    type: str
    assignable: bool = True


class Function(NamedTuple):
    """One that is `recursive` takes `depth` before its `parameters`."""

    name: str
    parameters: list[str]
    result: str
    recursive: bool


class Scope(NamedTuple):
    places: tuple[Place, ...] = ()
    functions: tuple[Function, ...] = ()
    unfinished: tuple[Function, ...] = ()  # a call of these may recurse, so it lowers `depth`
    in_loop: bool = False

    def with_places(self, *places):
        hidden = {place.text for place in places}
        return self._replace(places=(*(p for p in self.places if p.text not in hidden), *places))
