"""Observers of the claims that no load sees what a place holds now."""

from dragonet.optimizer.analysis.initialization import dead_initializers
from dragonet.optimizer.ir.model import Op
from tests.facts.machine import Bytes, Refuted, place, shown
from tests.facts.snapshot import values_of


def watch_record_zeros(machine, snapshot):
    functions = machine.module.functions.values()
    _watch(
        machine, "initialization", {zero for each in functions for zero in dead_initializers(each)}
    )


def watch_dead_stores(machine, snapshot):
    stores = [s for each in machine.module.functions.values() for s in values_of(each, Op.STORE)]
    _watch(machine, "dead stores", set(filter(snapshot.is_removed, stores)))


def _watch(machine, analysis, unseen):
    if not unseen:
        return
    writers = {}  # the last store to each place

    def store(frame, value):
        writers[place(frame, value)] = value

    def see(cells, slot):
        if (writer := writers.get((cells, slot))) in unseen:
            claim = f"the store of {writer.span} is never seen"
            raise Refuted(analysis, claim, f"slot {slot} of {shown(cells)} is read")

    def call(frame, value):
        callee, *arguments = frame.read(value.args)
        if callee != 0 and callee.op is Op.EXTERN:
            for cells in (each for each in arguments if type(each) is Bytes):
                for slot in range(len(cells)):
                    see(cells, slot)

    machine.after[Op.STORE].append(store)
    machine.before[Op.LOAD].append(lambda frame, load: see(*place(frame, load)))
    machine.before[Op.CALL].append(call)
