"""Observers of the claims that two accesses never overlap, and of what the collector is told."""

from collections import defaultdict, deque
from functools import cache, partial

from dragonet.codegen.llvm.symbols import Symbols
from dragonet.optimizer.analysis.addresses import address_of
from dragonet.optimizer.analysis.call_graph import CallGraph
from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.analysis.points_to import PointsTo
from dragonet.optimizer.analysis.uses import defining_blocks
from dragonet.optimizer.ir.model import Kind, Op
from dragonet.optimizer.ir.operations import ALLOCATIONS
from dragonet.optimizer.passes import scalar_replacement
from tests.facts.machine import Refuted, address, is_object, place, shown
from tests.facts.snapshot import values_of

ACCESSES = Op.LOAD, Op.STORE
NEIGHBOURS = 12  # how many earlier accesses of its region each is compared with


def watch_regions(machine, snapshot):
    _watch_names(machine, "regions", lambda region: region)


def watch_llvm_regions(machine, snapshot):
    """An access without a tag may overlap any other."""
    _watch_names(machine, "regions for LLVM", cache(Symbols(machine.module).region))


def _watch_names(machine, analysis, tag_of):
    first = {}

    def probe(frame, access):
        region = access.aux.region
        if tag := tag_of(region):
            cells, slot = found = place(frame, access)
            other = first.setdefault(found, region)
            if other is not region and tag_of(other) != tag:
                claim = f"the regions `{other}` and `{region}` never overlap"
                raise Refuted(analysis, claim, f"both have slot {slot} of {shown(cells)}")

    for op in ACCESSES:
        machine.before[op].append(probe)


def watch_references(machine, snapshot):
    """The collector finds each reference in the heap and in a frame, and takes no int for one."""

    def accessed(frame, access):
        cells, slot = place(frame, access)
        if (slot in cells.references) != access.aux.references:
            claim = f"this place holds {'a' if access.aux.references else 'no'} reference"
            raise Refuted(
                "type_based_aliases", claim, f"the layout of {shown(cells)} says otherwise"
            )

    def defined(frame, value):
        content = frame[value]
        if content != 0 and is_object(content) != (value.kind is Kind.REFERENCE):
            raise Refuted(
                "type_based_aliases", f"this is a {value.kind.name.lower()}", shown(content)
            )

    for op in ACCESSES:
        machine.before[op].append(accessed)
    for op in Op.PARAMETER, Op.PHI, Op.SELECT, Op.LOAD:
        machine.after[op].append(defined)


def watch_points_to(machine, snapshot):
    if machine.module.is_open:
        return
    graph = CallGraph(machine.module)
    classes, first = PointsTo(graph), {}

    def probe(owner, frame, value):
        if is_object(cells := frame[value]) and first.setdefault(cells, owner) is not owner:
            claim = "references of different classes never point at the same object"
            raise Refuted("points_to", claim, f"two point at {shown(cells)}")

    for function in graph.calls:
        for value in function.parameters + values_of(function):
            if value.kind is Kind.REFERENCE:
                machine.after[value].append(partial(probe, classes.find(value)))


def watch_escapes(machine, snapshot):
    functions, names = machine.module.functions.values(), {}
    local = [value for each in functions for value in scalar_replacement._local_objects(each)]

    def probe(frame, value):
        if value.op in ALLOCATIONS:
            names[frame[value]] = value
        elif is_object(cells := frame[value]) and cells in names:
            claim = f"the object of {names[cells].span} does not escape"
            raise Refuted("escapes", claim, f"this is {shown(cells)} too")

    if local:
        for key in *local, Op.PARAMETER, Op.PHI, Op.SELECT, Op.LOAD, Op.CALL:
            machine.after[key].append(probe)


def watch_addresses(machine, snapshot):
    """At each access, the addresses of its neighbours are worked out from the values of now."""
    for function in machine.module.functions.values():
        tree, home = dominators(function), defining_blocks(function)
        earlier = defaultdict(partial(deque, maxlen=NEIGHBOURS))
        for block in tree.preorder:
            for access in (value for value in block.values if value.op in ACCESSES):
                ours, claims = address_of(access), []
                for other, theirs in earlier[ours.region]:
                    is_same = ours == theirs
                    is_apart = not (ours.may_overlap(theirs) and theirs.may_overlap(ours))
                    if (is_same or is_apart) and _is_available(other, block, tree, home):
                        claims.append((other, is_same))
                if claims:
                    machine.before[access].append(partial(_compare_addresses, claims))
                earlier[ours.region].append((access, ours))


def _is_available(access, block, tree, home):
    """Whether the address of an earlier access has its operands all through a block."""
    sources = [home[each] for each in access.args[access.op is Op.STORE :] if each in home]
    return tree.dominates(home[access], block) or all(
        source is not block and tree.dominates(source, block) for source in sources
    )


def _compare_addresses(claims, frame, access):
    cells, slot = place(frame, access)
    for other, is_same in claims:
        their_cells, their_slot = address(frame, other)
        if (cells is their_cells and slot == their_slot) != is_same:
            claim = f"this access {'always' if is_same else 'never'} overlaps that of {other.span}"
            seen = f"they take slot {slot} of {shown(cells)} and {their_slot} of "
            raise Refuted("addresses", claim, seen + shown(their_cells))
