"""Regions, split by points-to class: arrays of one type that never meet cease to alias.

An object is in one class for the whole run, so accesses through different classes never overlap.
"""

from collections import defaultdict
from collections.abc import Hashable

from dragonet.optimizer.analysis.addresses import address_operands
from dragonet.optimizer.analysis.call_graph import CallGraph
from dragonet.optimizer.analysis.points_to import PointsTo
from dragonet.optimizer.ir.model import Module, Op


def run_on_module(module: Module) -> None:
    if module.is_open:
        return
    graph = CallGraph(module)
    classes = PointsTo(graph)
    parts: defaultdict[str, dict[Hashable, int]] = defaultdict(dict)
    for function in graph.calls:
        for value in function.contents():
            if value.op is Op.LOAD or value.op is Op.STORE:
                numbers = parts[value.access.region]
                owner = classes.find(address_operands(value)[0])
                if number := numbers.setdefault(owner, len(numbers)):
                    value.aux = value.access._replace(region=f"{value.access.region}#{number}")
