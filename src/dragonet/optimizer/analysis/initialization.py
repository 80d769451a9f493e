"""The zeros of a record or a global that nothing can see, as the program first stores over them.

The record is named by the value that allocates it, so in a loop each claim is about one trip's
record. Every use but a load or a store of a field counts as an escape, a phi too. So until the
later store has run, the record has no other name, and nothing has loaded that field.

A global needs a store in `main` above every load and call there that may read it. This assumes that
all code runs inside `main`, and so that nothing is exported.
"""

from collections import defaultdict
from functools import cache

from dragonet.lir.model import MAIN
from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.analysis.effects import Effects
from dragonet.optimizer.ir.cfg import phi_positions
from dragonet.optimizer.ir.model import GLOBALS, ZERO, Access, Block, Function, Module, Op, Value


def dead_initializers(function: Function) -> list[Value]:
    """Each store of 0 to a new record that another store replaces before any load or escape.

    The collector may still see them.
    """
    records = {value for block in function.blocks for value in block.values if value.op is Op.NEW}
    if not records:
        return []
    tree, position = dominators(function), phi_positions(function)
    stores: defaultdict[tuple[Value, int], list[tuple[Value, Block]]] = defaultdict(list)
    # For a field, or with None for a whole record: where it is seen, as numbers in preorder.
    first_seen: dict[tuple[Value, int | None], int] = {}
    last_seen_in: dict[tuple[Value, int | None], int] = {}
    times: dict[Value, int] = {}
    for block in tree.preorder:
        passed_on = [phi.args[position[block, to]] for to in block.successors for phi in to.phis]
        for value in (*block.values, block.terminator):
            time = times[value] = len(times)
            seen = value.args + passed_on if value is block.terminator else value.args
            if records.isdisjoint(seen):
                continue
            views: list[tuple[Value, int | None]] = [(each, None) for each in seen]
            if value.op is Op.STORE and len(seen) == 2:
                stores[seen[1], value.access.offset].append((value, block))
                del views[1]
            elif value.op is Op.LOAD and len(seen) == 1:
                views = [(seen[0], value.access.offset)]
            for view in views:
                first_seen.setdefault(view, time)
                last_seen_in[view] = tree.number[block]

    def hides(store: Value, block: Block, view: tuple[Value, int | None]) -> bool:
        """Whether a store dominates every use of a field, or of a whole record."""
        if view not in first_seen:
            return True
        return times[store] < first_seen[view] and last_seen_in[view] <= tree.last[block]

    return [
        zero
        for (record, offset), ((zero, _), *later) in stores.items()
        if record in records and zero.args[0] is ZERO
        if any(hides(*each, (record, offset)) and hides(*each, (record, None)) for each in later)
    ]


def initialized_globals(module: Module) -> set[Access]:
    """Those that are never loaded before they are stored."""
    if not module.global_words or module.survives_panics:
        return set()
    main, effects = module.functions[MAIN], Effects(module)
    stores = [value for value in main.contents() if value.op is Op.STORE]
    bits = {each.access: 1 << n for n, each in enumerate(stores) if each.args[1] is GLOBALS}

    @cache
    def among(regions: int) -> int:
        return sum(bit for access, bit in bits.items() if effects.region(access) & regions)

    tree, read_early = dominators(main), 0
    stored_after: dict[Block | None, int] = {}
    for block in tree.preorder:
        stored = stored_after.get(tree.parent.get(block), 0)
        for value in block.values:
            if value.op is Op.STORE:
                stored |= bits.get(value.access, 0)
            elif value.op is Op.LOAD:
                read_early |= bits.get(value.access, 0) & ~stored
            elif value.op is Op.CALL:
                read_early |= among(effects.of_call(value).reads) & ~stored
        stored_after[block] = stored
    return {access for access, bit in bits.items() if not bit & read_early}
