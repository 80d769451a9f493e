"""The new arrays whose every element the program stores before it can load one.

Their zeros are never seen, nor is what those stores replace. The code from the allocation to the
last of the stores is the array's window. Only the collector looks at the elements inside it.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from dragonet.optimizer.addresses import may_be_same_object
from dragonet.optimizer.effects import Effects
from dragonet.optimizer.ir import Access, Block, Function, Module, Op, Value
from dragonet.optimizer.traversals import Traversal, is_store_to_new_array, traversals

LARGEST_WINDOW = 1000  # in values
MOST_TRAVERSALS = 3  # that are tried for one array


class ArrayInitialization:
    def __init__(self, module: Module) -> None:
        self._module = module

    @cached_property
    def _effects(self) -> Effects:
        return Effects(self._module)

    def of(self, function: Function) -> dict[Value, list[Value]]:
        """Each such array of a function, with the stores to it that nothing can see."""
        stores = defaultdict(list)
        for block in function.blocks:
            for store in filter(is_store_to_new_array, block.values):
                stores[store.args[1]].append(store)
        if not stores:
            return {}
        loops = traversals(function)
        found = {}
        for block in function.blocks:
            for start, array in enumerate(block.values, 1):
                if array not in stores:
                    continue
                access, length = stores[array][0].aux, array.args[0]
                rest = block.values[start : start + LARGEST_WINDOW]
                for traversal in reversed(loops.get(array, [])[:MOST_TRAVERSALS]):
                    if (hidden := self._by_loop(traversal, access, block, rest)) is not None:
                        break
                else:
                    is_short = length.op is Op.CONST and length.aux <= len(stores[array])
                    hidden = self._one_by_one(array, access, rest) if is_short else None
                if hidden is not None:
                    found[array] = hidden
        return found

    def _by_loop(
        self, traversal: Traversal, access: Access, home: Block, rest: list[Value]
    ) -> list[Value] | None:
        window = _window(traversal, home, rest)
        if window is None:
            return None
        array = traversal.array
        contents = [
            (value, traversal.contains(block)) for block in window for value in window[block]
        ]
        has_escaped = any(_lets_escape(value, array) for value, _ in contents)
        for value, in_loop in contents:
            is_behind = in_loop and value.op is Op.LOAD and traversal.has_passed(value)
            if not is_behind and self._may_see(value, array, access, has_escaped):
                return None
        return [value for value, in_loop in contents if _stores_to(value, array) and not in_loop]

    def _one_by_one(self, array: Value, access: Access, values: list[Value]) -> list[Value] | None:
        """The window of an array whose loops were unrolled lies in one block."""
        latest: dict[Value, Value] = {}  # the store to each constant index
        replaced = []
        has_escaped = False
        for value in values:
            has_escaped = has_escaped or _lets_escape(value, array)
            if self._may_see(value, array, access, has_escaped):
                break
            if _stores_to(value, array) and (index := value.args[2]).op is Op.CONST:
                replaced += [latest[index]] if index in latest else []
                latest[index] = value
        length = array.args[0].aux
        return replaced if sum(0 <= index.aux < length for index in latest) == length else None

    def _may_see(self, value: Value, array: Value, access: Access, has_escaped: bool) -> bool:
        if not has_escaped:
            return value.op is Op.LOAD and value.args[0] is array
        if value.op is Op.LOAD:
            return value.aux.region == access.region and may_be_same_object(value.args[0], array)
        if value.op is Op.CALL:
            return bool(self._effects.of_call(value).reads & self._effects.region(access))
        return value.op is Op.RETURN


def _window(
    traversal: Traversal, home: Block, rest: list[Value]
) -> dict[Block, list[Value]] | None:
    """What can run before a traversal is done, if none of it can also run afterwards."""
    window = {home: [*rest, home.terminator]}
    room = LARGEST_WINDOW - len(window[home])
    pending = [home]
    while pending:
        for block in _going_on(traversal, pending.pop()):
            if block is home or room < 0:
                return None
            if block not in window:
                window[block] = block.contents()
                room -= len(window[block])
                pending.append(block)
    for block in window.keys() - {home}:
        for source in block.predecessors:
            if source not in window or traversal.is_done_on(source, block):
                return None
    return window if room >= 0 else None


def _going_on(traversal: Traversal, block: Block) -> Iterator[Block]:
    return (each for each in block.successors if not traversal.is_done_on(block, each))


def _stores_to(value: Value, array: Value) -> bool:
    return is_store_to_new_array(value) and value.args[1] is array


def _lets_escape(value: Value, array: Value) -> bool:
    """Whether the array may have another name after this."""
    if value.op is Op.STORE:
        return value.args[0] is array
    return value.op not in (Op.LOAD, Op.LENGTH) and array in value.args
