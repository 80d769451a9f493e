"""Runs SSA form, and is stricter than a machine: whatever a pass has claimed must be true."""

import io

from dragonet.lir.library import LIBRARY, PANIC_STATUS
from dragonet.lir.routines import Exit, Routines
from dragonet.optimizer.arithmetic import DIVISIONS, OPERATIONS, wrap
from dragonet.optimizer.conditions import OUTCOMES, outcome
from dragonet.optimizer.ir import LITERALS, Op
from dragonet.optimizer.layout import WORD, Element
from dragonet.optimizer.pipeline import optimize
from dragonet.support.walk import walk
from tests.running import Outcome, interpreted

UNSET = 0x5EED5EED5EED
ROUTINES = {routine.symbol: name for name, routine in LIBRARY.items()}


class Panic(Exception):
    pass


class Cells(list):
    references = ()  # the slots that a collector would follow


def assert_meaning_kept(program):
    behaviour = interpreted(program)
    for level in (0, 1, 2):
        assert evaluate(optimize(program, level, verify=True)) == behaviour, level


def evaluate(module):
    output = io.BytesIO()
    machine = Machine(module, Routines(io.BytesIO(), output))
    errors = ""
    try:
        status = walk(machine.call(module.functions["main"], [], may_collect=True))
    except Exit as exit_:
        status = exit_.status
    except Panic as panic:
        message, span = panic.args
        status, errors = PANIC_STATUS, f"panic: {message}\n" + (f"  at {span}\n" if span else "")
    return Outcome(output.getvalue().decode("latin-1"), status % 256, errors)


def holds(relation, left, right):
    if type(left) is int and type(right) is int:
        return bool(outcome(left, right) & OUTCOMES[relation])
    return {"eq": left is right, "ne": left is not right}[relation]


class Machine:
    def __init__(self, module, routines):
        self.module = module
        self.routines = routines
        self.data = {}
        self.newest = Cells()

    def literal(self, value):
        if value.op is Op.DATA:
            return self.data.setdefault(value.aux, bytearray(value.aux))
        return value.aux if value.op is Op.CONST else value

    def call(self, function, arguments, may_collect):
        frame = dict(zip(function.parameters, arguments, strict=True))

        def read(values):
            return [self.literal(v) if v.op in LITERALS else frame[v] for v in values]

        block = function.blocks[0]
        while True:
            for value in block.values:
                if value.op is Op.CALL:
                    frame[value] = yield self.invoke(value, read(value.args), may_collect)
                else:
                    frame[value] = self.step(value, read(value.args), frame, may_collect)
                assert value not in function.never_nil or frame[value] != 0
            last, operands = block.terminator, read(block.terminator.args)
            match last.op:
                case Op.RETURN:
                    return operands[0]
                case Op.TAIL_CALL:
                    return (yield self.invoke(last, operands, may_collect))
                case Op.PANIC:
                    raise Panic(last.aux, last.span)
            second = last.op is Op.BRANCH and not holds(last.aux, *operands)
            source, block = block, block.successors[second]
            position = block.predecessors.index(source)
            incoming = read([phi.args[position] for phi in block.phis])
            frame.update(zip(block.phis, incoming, strict=True))

    def invoke(self, call, operands, may_collect):
        callee, *arguments = operands
        if callee.aux in BLOCK_MOVES and callee.op is Op.EXTERN:
            return BLOCK_MOVES[callee.aux](*arguments)
        if callee.op is Op.EXTERN:
            return getattr(self.routines, ROUTINES[callee.aux])(*arguments)
        if call.aux.collects:
            self.safepoint(may_collect=True)
        function = self.module.functions[callee.aux]
        return (yield self.call(function, arguments, may_collect and call.aux.collects))

    def safepoint(self, may_collect):
        assert may_collect, "a call that was said not to collect allocates"
        assert all(self.newest[slot] != UNSET for slot in self.newest.references)

    def step(self, value, operands, frame, may_collect):
        op, aux = value.op, value.aux
        if op in OPERATIONS:
            if op in DIVISIONS and aux:
                assert all(b == 64 or 0 <= n < 1 << b for n, b in zip(operands, aux, strict=True))
            return wrap(OPERATIONS[op](*operands))
        match op:
            case Op.COMPARE:
                return int(holds(aux, *operands))
            case Op.SELECT:
                return operands[2 if holds(aux, *operands[:2]) else 3]
            case Op.CHECK:
                if not holds(aux.relation, *operands):
                    raise Panic(aux.message, value.span)
            case Op.LOAD:
                return operands[0][slot(aux, *operands)]
            case Op.STORE:
                stored, cells, *_ = operands
                cells[slot(aux, *operands[1:])] = stored & 255 if aux.width == 1 else stored
            case Op.LENGTH:
                return len(operands[0])
            case Op.GET_ROOT:
                return frame.get(aux, 0)
            case Op.SET_ROOT:
                frame[aux] = operands[0]
            case Op.NEW:
                self.safepoint(may_collect)
                return self.new(aux)
            case Op.NEW_ARRAY:
                self.safepoint(may_collect)
                if operands[0] > 1 << 24:
                    raise Panic("out of memory", value.span)
                return bytearray(operands[0]) if aux is Element.BYTE else Cells([0] * operands[0])
            case _:
                raise AssertionError(op)
        return None

    def new(self, allocation):
        self.newest = cells = Cells([UNSET] * (allocation.words - 1))
        if allocation.header < 0:
            cells.references = self.module.layouts[~allocation.header].references
        elif allocation.header & Element.REFERENCE.value:
            cells.references = range(len(cells))
        return cells


def slot(access, cells, index=0):
    number = wrap(index + access.offset // (WORD if access.width > 1 else 1))
    assert 0 <= number < len(cells), "an access lies outside its object"
    return number


def fill_words(to, at, value, count):
    assert 0 <= at <= at + count <= len(to)
    to[at : at + count] = [value] * count


def copy_words(to, at, source, start, count):
    assert at >= 0 and start >= 0
    for step in range(count):
        to[at + step] = source[start + step]


BLOCK_MOVES = {"dragonet_fill_words": fill_words, "dragonet_copy_words": copy_words}
