"""A global that only ever shows one constant gives way to it. One that nothing loads is dropped."""

from collections import defaultdict

from dragonet.optimizer.analysis.initialization import initialized_globals
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.model import GLOBALS, Access, Function, Module, Op, Value, zero_of
from dragonet.optimizer.ir.operations import LITERALS


def run_on_module(module: Module) -> None:
    if not module.global_words:
        return
    initialized = initialized_globals(module)
    loads: defaultdict[Access, list[Value]] = defaultdict(list)
    contents: defaultdict[Access, set[Value]] = defaultdict(set)
    users: dict[Function, None] = {}
    for function in module.functions.values():
        for value in function.contents():
            if GLOBALS in value.args:
                users[function] = None
                if value.op is Op.LOAD:
                    loads[value.access].append(value)
                else:
                    contents[value.access].add(value.args[0])
    for access, values in list(loads.items()):
        first = set() if access in initialized else {zero_of(values[0].kind)}
        content, *others = contents[access] | first
        if not others and content.op in LITERALS:
            for load in loads.pop(access):
                load.replace_with(content)
    unread = contents.keys() - loads.keys()
    for function in users:
        for block in function.blocks:
            block.values = [v for v in block.values if v.op is not Op.STORE or v.aux not in unread]
        sweep(function)
