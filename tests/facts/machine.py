"""Runs SSA form, and is stricter than a processor: what the form itself claims must be true.

An observer adds probes. A probe is called with the frame and the value (or block) that it watches,
and raises `Refuted` if it sees a claim fail.
"""

import io
import struct
from collections import defaultdict
from functools import cache
from math import inf

from dragonet.lir.arithmetic import BITS, wrap
from dragonet.lir.execution.routines import Exit, Routines, maths_function
from dragonet.lir.library import (
    INTEGER_OVERFLOW,
    LIBRARY,
    MATHS,
    OUT_OF_MEMORY,
    PANIC_STATUS,
    STACK_OVERFLOW,
)
from dragonet.lir.model import MAIN, MAX_INT, MIN_INT
from dragonet.lir.types import VOID
from dragonet.optimizer.analysis.relations import OUTCOMES, outcome
from dragonet.optimizer.ir.layout import NIL_HEADER, WORD, Element
from dragonet.optimizer.ir.model import Kind, Op, float_of, zero_of
from dragonet.optimizer.ir.operations import DIVISIONS, FOLDS, LITERALS, UNCHECKED
from dragonet.support.walk import walk
from tests.facts.exports import calls_of_exports
from tests.running import Outcome

LONGEST_ARRAY = 1 << 24
UNSET = object()
ROUTINES = {routine.symbol: name for name, routine in LIBRARY.items()}
_maths_function = cache(maths_function)


class Refuted(Exception):
    """A claim has failed. The machine notes where."""

    function = place = None

    def __init__(self, analysis, claim, seen):
        super().__init__(analysis, claim, seen)
        self.analysis, self.claim, self.seen = analysis, claim, seen


class Panic(Exception):
    pass


class OutOfFuel(Exception):
    pass


class Words(list):
    __eq__, __ne__, __hash__ = object.__eq__, object.__ne__, object.__hash__
    references = ()  # the slots that a collector would follow
    birth = 0  # the number of the allocation
    header = None  # of a record


class Bytes(bytearray):
    __hash__ = object.__hash__
    references = ()
    birth = 0
    header = NIL_HEADER  # only that of "" is ever asked for


class Frame(dict):
    """What each value is in one call. Probes keep their notes here too, under other keys."""

    __slots__ = ("function", "machine", "may_collect", "source")

    def __missing__(self, value):
        if value.op not in LITERALS:
            raise Refuted("variables", "each operand is defined before its use", "one is not")
        self[value] = found = self.machine.literal(value)
        return found

    def read(self, values):
        return [self[value] for value in values]

    def scratch(self):
        copy = Frame(self)
        copy.function, copy.machine = self.function, self.machine
        return copy


class Machine:
    """`fuel` is the number of values that may run. Unknown C functions are taken to return 0.

    With `calls_exports`, the exported functions are called ahead of `main`, through any panics.
    """

    def __init__(self, module, stdin=b"", fuel=inf, calls_exports=False):
        self.calls_exports = calls_exports
        self.after_panic = []  # called when the program lives on
        self.globals = Words([0] * module.global_words)
        self.globals.references = range(module.global_references)
        self.module = module
        self.fuel = fuel
        self.output = io.BytesIO()
        self.routines = Routines(io.BytesIO(stdin), self.output)
        # The probes for a value, or for all values of an `Op`. `after` also takes a block.
        self.before, self.after = defaultdict(list), defaultdict(list)
        self.allocations = 0
        self.newest = Words()
        self.called_c = set()
        self._data = {}
        self._plans = {}

    def run(self):
        """The outcome. Its status is None if the fuel ran out."""
        errors = ""
        try:
            for function, arguments in calls_of_exports(self.module) if self.calls_exports else ():
                self._call_export(function, arguments)
            main = self.module.functions.get(MAIN)
            status = walk(self._call(main, [], may_collect=True)) % 256 if main else 0
        except Exit as exit_:
            status = exit_.status % 256
        except OutOfFuel:
            status = None
        except Panic as panic:
            message, span = panic.args
            status = PANIC_STATUS
            errors = f"panic: {message}\n" + (f"  at {span}\n" if span else "")
        return Outcome(self.output.getvalue().decode("latin-1"), status, errors)

    def _call_export(self, function, arguments):
        """Print the result or the panic, and what the arrays then hold."""
        arrays = {id(each): each for each in arguments if isinstance(each, list | bytes)}
        arrays = {key: (Words if type(a) is list else Bytes)(a) for key, a in arrays.items()}
        arguments = [arrays.get(id(each), each) for each in arguments]
        try:
            result = walk(self._call(function, arguments, may_collect=True))
            result = None if function.signature.result is VOID else result
        except Panic as panic:
            if panic.args[0] in (OUT_OF_MEMORY, STACK_OVERFLOW):
                raise
            result, self.newest = panic.args[0], Words()
            for forget in self.after_panic:
                forget()
        seen = [
            len(result) if is_object(result) else getattr(result, "aux", result),
            *map(list, arrays.values()),
        ]
        self.output.write(f"{function.name}: {seen}\n".encode())

    def literal(self, value):
        if value.op is Op.GLOBALS:
            return self.globals
        if value.op is Op.FCONST:
            return float_of(value)
        if value.op is Op.DATA:
            return self._data.setdefault(value.aux, Bytes(value.aux))
        return value.aux if value.op is Op.CONST else value

    def _plan(self, function, block):
        """A block's actions and probes in order. None stands for a call."""
        before, after, plan = self.before, self.after, []

        def add(probes, value):
            for key in value.op, value:
                if key in probes:
                    plan.extend((value, probe) for probe in probes[key])

        plan += [(block, probe) for probe in after.get(block, ())]
        for value in function.parameters if block is function.blocks[0] else block.phis:
            add(after, value)
        for value in (*block.values, block.terminator):
            add(before, value)
            if value.op in ACTIONS:
                plan.append((value, ACTIONS[value.op]))
            add(after, value)
        self._plans[block] = plan
        return plan

    def _call(self, function, arguments, may_collect):
        frame = Frame(zip(function.parameters, arguments, strict=True))
        frame.function, frame.machine, frame.may_collect = function, self, may_collect
        frame.source, block = None, function.blocks[0]
        try:
            while True:
                self.fuel -= len(block.values) + 1
                if self.fuel < 0:
                    raise OutOfFuel
                plan = self._plans.get(block)
                for value, action in self._plan(function, block) if plan is None else plan:
                    if action:
                        action(frame, value)
                    else:
                        frame[value] = yield from self._invoke(frame, value)
                value = block.terminator
                if not block.successors:
                    return frame[value if value.op is Op.TAIL_CALL else value.args[0]]
                second = len(block.successors) == 2 and not passes(frame, value)
                frame.source, block = block, block.successors[second]
                if block.phis:
                    position = block.predecessors.index(frame.source)
                    frame.update([(phi, frame[phi.args[position]]) for phi in block.phis])
        except Refuted as refuted:
            if refuted.function is None:
                refuted.function, refuted.place = function, value
            raise

    def _invoke(self, frame, call):
        callee, *arguments = frame.read(call.args)
        if callee == 0:
            raise Refuted("checks", "this call needs no check", "it calls nil")
        if callee.op is Op.FUNCTION:
            if call.aux.collects:
                self.require_stored_references()
            function = self.module.functions[callee.aux]
            return (yield self._call(function, arguments, frame.may_collect and call.aux.collects))
        if callee.aux in BLOCK_MOVES:
            return BLOCK_MOVES[callee.aux](*arguments)
        if callee.aux in ROUTINES:
            return getattr(self.routines, ROUTINES[callee.aux])(*arguments)
        if callee.aux in MATHS and any(type(each) is float for each in arguments):
            return _maths_function(callee.aux)(*arguments)
        if not call.aux.foreign:
            raise Refuted("call sites", "this call runs no C", f"it calls {callee.aux}")
        if not self.module.is_open and any(type(each) not in (int, float) for each in arguments):
            raise Refuted("externs", "C sees only numbers", f"{callee.aux} is given a pointer")
        self.called_c.add(callee.aux)
        return self.literal(zero_of(call.kind))

    def require_stored_references(self):
        for number in self.newest.references:
            if self.newest[number] is UNSET:
                claim = "a new record's references are stored before the collector can run"
                raise Refuted("safepoints", claim, f"field {number} is unset")

    def allocate(self, frame, value, cells):
        if not frame.may_collect:
            claim = "a call that is under way cannot collect"
            raise Refuted("call sites", claim, "it allocates")
        self.require_stored_references()
        self.allocations += 1
        self.fuel -= len(cells) >> 6
        cells.birth = self.allocations
        self.newest = cells if value.op is Op.NEW else Words()
        frame[value] = cells


def holds(relation, left, right):
    if type(left) is int and type(right) is int:
        return bool(outcome(left, right) & OUTCOMES[relation])
    if type(left) is float or type(right) is float:  # only observers ask, and mean the same bits
        return (repr(left) == repr(right)) == (relation == "eq")
    return {"eq": left is right, "ne": left is not right}[relation]


def passes(frame, test):
    """Whether the relation of a check, a branch, a comparison or a select holds."""
    relation = test.aux.relation if test.op is Op.CHECK else test.aux
    return holds(relation, frame[test.args[0]], frame[test.args[1]])


def is_object(content):
    return type(content) is Words or type(content) is Bytes


def shown(content):
    if is_object(content):
        return f"object {content.birth} of length {len(content)}"
    return str(content) if type(content) in (int, float) else f"the address of {content.aux}"


def address(frame, access):
    """The object and the slot that a load or a store names, be they valid or not."""
    args, first = access.args, access.op is Op.STORE
    slot = access.aux.offset // WORD if access.aux.width > 1 else access.aux.offset
    if len(args) > first + 1:
        slot = wrap(slot + frame[args[-1]]) if slot else frame[args[-1]]
    return frame[args[first]], slot


def place(frame, access):
    """The same, for a place that must exist."""
    cells, slot = found = address(frame, access)
    if type(cells) is int or not 0 <= slot < len(cells):
        seen = f"it takes slot {slot} of {shown(cells) if cells != 0 else 'nil'}"
        raise Refuted("checks", "this access needs no check", seen)
    return found


def _arithmetic(operation):
    def act(frame, value):
        left, right = value.args
        result = operation(frame[left], frame[right])
        frame[value] = result if MIN_INT <= result <= MAX_INT else wrap(result)

    return act


def _checked(frame, value):
    frame[value] = result = FOLDS[value.op](*frame.read(value.args))
    if result != wrap(result):
        raise Panic(INTEGER_OVERFLOW, value.span)


def _on_floats(frame, value):
    result = FOLDS[value.op](*frame.read(value.args))
    frame[value] = result if value.kind is Kind.FLOAT else int(result)


def _float_from(word):
    """Zeroed memory and block moves leave the bits of a float."""
    return struct.unpack("d", struct.pack("q", word))[0]


def _header(frame, value):
    record = frame[value.args[0]]
    if record == 0 and value.op is Op.HEADER:
        raise Refuted("checks", "this header needs no check", "the object is nil")
    frame[value] = NIL_HEADER if record == 0 else record.header


def _cast(frame, cast):
    frame[cast] = record = frame[cast.args[0]]
    if record == 0 or record.header != cast.aux:
        raise Refuted("checks", "this cast needs no check", f"it is given {shown(record)}")


def _divide(frame, value):
    operands = frame.read(value.args)
    if operands[1] == 0:
        raise Refuted("checks", "this division needs no check", "it divides by 0")
    for number, bits in zip(operands, value.aux or (), strict=False):
        if bits < BITS and not 0 <= number < 1 << bits:
            raise Refuted("division bits", f"an operand lies in [0, 2^{bits})", f"it is {number}")
    frame[value] = wrap(FOLDS[value.op](*operands))


def _check(frame, check):
    if not passes(frame, check):
        raise Panic(check.aux.message, check.span)


def _panic(frame, panic):
    texts = [text.decode("latin-1") for text in frame.read(panic.args) if text != 0]
    raise Panic(panic.aux + "".join(texts), panic.span)


def _load(frame, load):
    cells, slot = place(frame, load)
    frame[load] = cells[slot]
    if load.kind is Kind.FLOAT and type(cells[slot]) is int:
        frame[load] = _float_from(cells[slot])
    if cells[slot] is UNSET:
        raise Refuted("safepoints", "a new record is stored before it is loaded", "it is unset")


def _store(frame, store):
    cells, slot = place(frame, store)
    stored = frame[store.args[0]]
    cells[slot] = stored & 255 if store.aux.width == 1 else stored


def _length(frame, value):
    array = frame[value.args[0]]
    if not is_object(array):
        raise Refuted("checks", "this length needs no check", "the array is nil")
    frame[value] = len(array)


def _new(frame, value):
    cells = Words([UNSET] * (value.aux.words - 1))
    cells.header = value.aux.header
    cells.references = frame.machine.module.layouts[~value.aux.header].references
    frame.machine.allocate(frame, value, cells)


def _new_array(frame, value):
    length = frame[value.args[0]]
    if length < 0:
        raise Refuted("checks", "this length needs no check", f"it is {length}")
    if length > LONGEST_ARRAY:
        raise Panic(OUT_OF_MEMORY, value.span)
    cells = Bytes(length) if value.aux is Element.BYTE else Words([0] * length)
    if value.aux is Element.REFERENCE:
        cells.references = range(length)
    frame.machine.allocate(frame, value, cells)


def _computing(compute):
    def act(frame, value):
        frame[value] = compute(frame, value)

    return act


def _set_root(frame, value):
    frame["root", value.aux] = frame[value.args[0]]


ACTIONS = {
    **{op: _arithmetic(operation) for op, operation in FOLDS.items()},
    **dict.fromkeys(DIVISIONS, _divide),
    **dict.fromkeys(UNCHECKED, _checked),
    **{op: _on_floats for op in FOLDS if op is Op.TO_FLOAT or op.row.kinds(0) == {Kind.FLOAT}},
    **dict.fromkeys((Op.HEADER, Op.TYPE_OF), _header),
    Op.CAST: _cast,
    Op.NEG: _computing(lambda frame, value: wrap(-frame[value.args[0]])),
    Op.COPY: _computing(lambda frame, value: frame[value.args[0]]),
    Op.COMPARE: _computing(lambda frame, value: int(passes(frame, value))),
    Op.SELECT: _computing(lambda frame, value: frame[value.args[3 - passes(frame, value)]]),
    Op.GET_ROOT: _computing(lambda frame, value: frame.get(("root", value.aux), 0)),
    Op.SET_ROOT: _set_root,
    Op.CHECK: _check,
    Op.PANIC: _panic,
    Op.LOAD: _load,
    Op.STORE: _store,
    Op.LENGTH: _length,
    Op.NEW: _new,
    Op.NEW_ARRAY: _new_array,
    Op.CALL: None,
    Op.TAIL_CALL: None,
}


def _require_range(cells, start, count):
    if not is_object(cells) or not 0 <= start <= start + count <= len(cells):
        seen = f"it takes {count} from {start} of {shown(cells)}"
        raise Refuted("checks", "this block move needs no check", seen)


def _fill_words(to, at, value, count):
    _require_range(to, at, count)
    if count and type(to[at]) is float:
        value = _float_from(value)
    to[at : at + count] = [value] * count


def _copy_words(to, at, source, start, count):
    _require_range(to, at, count)
    _require_range(source, start, count)
    for step in range(count):
        to[at + step] = source[start + step]


BLOCK_MOVES = {"dragonet_fill_words": _fill_words, "dragonet_copy_words": _copy_words}
