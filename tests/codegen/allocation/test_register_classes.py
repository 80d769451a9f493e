"""A second class on each machine: its floating-point registers, made to hold the integers."""

from enum import IntEnum

import pytest

from dragonet.codegen import pipeline
from dragonet.codegen.allocation.allocator import allocate
from dragonet.codegen.allocation.checker import AllocationError, Checker
from dragonet.codegen.allocation.frames import place
from dragonet.codegen.emission.stack_maps import live_references
from dragonet.codegen.machine.code import MOVE, FixedSlot, Form, Instruction
from dragonet.codegen.machine.patterns import Name
from dragonet.codegen.machine.registers import RegisterFile
from dragonet.codegen.machine.symbols import Pool
from dragonet.codegen.selection.selector import Context, select
from dragonet.codegen.selection.tiling import Tiler
from dragonet.codegen.targets.registry import load_target
from dragonet.optimizer.ir import operations
from dragonet.optimizer.ir.operations import Kind
from tests.codegen.machines import PRELUDE, each, ssa
from tests.running import STRESS, interpreted, lowered, native

SECOND = IntEnum("Classes", {"SECOND": 99}).SECOND

# Names, how many of the last are callee-saved, scratch, move, load, store, words, to, and from.
FLOATS = {
    "x86_64": (
        [f"%xmm{n}" for n in range(1, 15)], 0, "%xmm15", "movaps {1}, {0}",
        "movups {1}(%rsp), {0}", "movups {0}, {1}(%rsp)", 2, "movq {1}, {0}", "movq {1}, {0}",
    ),
    "aarch64": (
        [f"d{n}" for n in range(16)], 8, "d31", "fmov {0}, {1}",
        "ldr {0}, [sp, {1}]", "str {0}, [sp, {1}]", 1, "fmov {0}, {1}", "fmov {0}, {1}",
    ),
    "mips64": (
        [f"$f{n}" for n in range(16, 32)], 8, "$f0", "mov.d {0}, {1}",
        "ldc1 {0}, {1}($sp)", "sdc1 {0}, {1}($sp)", 1, "dmtc1 {1}, {0}", "dmfc1 {0}, {1}",
    ),
}  # fmt: skip

# Many values live across calls, allocations and a loop that permutes them.
BUSY = f"""struct cell {{ n: int, next: &cell }}
fn deep(n: int, k: int) -> int {{
  if n < 1 {{ return k; }}
  return deep(n - 1, k + n) * 3 - deep(n - 2, n) + k;
}}
fn main() -> int {{
  let {each("v#: int = read_num()", 20, ", ")}, i: int, t: int, list: &cell, c: &cell;
  while i < 9 {{
    t = v0; v0 = v1; v1 = v2; v2 = t;
    c = new cell; c.next = list; c.n = v3 - i; list = c;
    {each("v1# = v1# * 3 + v#;", 10)}
    if i > 5 {{ v4 = deep(i, v5); }}
    i = i + 1;
  }}
  while list != nil {{ print_num(list.n); list = list.next; }}
  {each("print_num(v#);", 20)}
  return 0;
}}"""


def with_floats(name):
    names, saved, scratch, *moves, words, _, _ = FLOATS[name]
    target = type(load_target(name))()
    own = range(len(target.registers), len(target.registers) + len(names))
    callee_saved, moves = frozenset(own[len(own) - saved :]), [text.format for text in moves]
    file = RegisterFile(own, callee_saved, own[:2], own[0], scratch, *moves, words)
    target.registers = [*target.registers, *map(Name, names)]
    target.files = {**target.files, SECOND: file}
    return target


def keep_integers_in_floats(code, name):
    """Between instructions, that is. A move of one integer to another stays within the class."""
    *_, into, out_of = FLOATS[name]
    integers = set(range(code.first_temporary, len(code.classes))) - code.references
    integers -= {*code.constants, *(~slot for slot in code.slots.values())}
    for temporary in integers:
        code.classes[temporary] = SECOND
    for block in code.blocks:
        originals, block.instructions = block.instructions, []
        for instruction in originals:
            result, uses = instruction.result, instruction.uses
            if instruction.form is MOVE and {result, *uses} <= integers:
                block.instructions.append(instruction)
                continue
            names = {t: code.temporary_for(Kind.WORD) for t in integers & {result, *uses}}
            for t in sorted(integers.intersection(uses)):
                block.instructions.append(Instruction(Form(), out_of, names[t], [t], None))
            instruction.rename(names)
            block.instructions.append(instruction)
            if result in integers:
                block.instructions.append(Instruction(Form(), into, result, [names[result]], None))
    return code


@pytest.mark.parametrize(("level", "registers"), [(0, None), (2, None), (2, 3)])
@pytest.mark.parametrize("name", FLOATS)
def test_programs_run_with_two_classes(monkeypatch, name, level, registers):
    codes = []

    def select_with_floats(*arguments):
        codes.append(keep_integers_in_floats(select(*arguments), name))
        return codes[-1]

    monkeypatch.setattr(pipeline, "load_target", with_floats)
    monkeypatch.setattr(pipeline, "select", select_with_floats)
    program, stdin = lowered(PRELUDE + BUSY), each("#7", 20).encode()
    options = {"target": name, "level": level, "registers": registers, "verify": True}
    assert native(program, stdin, STRESS, **options) == interpreted(program, stdin)
    slots = [(code, o) for code in codes for i in code.instructions() for o in i.uses if o < 0]
    assert any(code.class_of(slot) is SECOND for code, slot in slots)


def selected_for(target, function):
    return select(function, Context(target, Tiler(target.rules, "optimal"), Pool(), True, {}))


def test_each_class_has_its_own_arguments_and_result(monkeypatch):
    text = """fn f(a: int, p: &int, b: int, c: int, q: &int, d: int) -> int {
      if p == q { return a; }
      return f(d, q, c, b, p, a) - 1;
    }
    fn main() -> int { return f(read_num(), new int, 2, 3, new int, 4); }"""
    target, function = with_floats("x86_64"), ssa(text, 0).functions["f"]
    monkeypatch.setitem(operations._REGISTER_CLASSES, Kind.WORD, SECOND)
    code = selected_for(target, function)
    (call,) = [i for i in code.instructions() if i.form.calls]
    assert [target.registers[n] for n in call.uses] == ["%xmm1", "%rdi", "%xmm2", "%rsi"]
    returned = {i.uses[0] for i in code.instructions() if i.form.exits}
    assert {target.registers[n] for n in (call.result, *returned)} == {"%xmm1"}
    on_stack = {
        FixedSlot(side, word, SECOND) for side in ("incoming", "outgoing") for word in (0, 2)
    }
    assert {fixed for fixed in code.slots if fixed.area != "root"} == on_stack


def test_the_checker_sees_the_wrong_class_and_an_overlap():
    target = with_floats("x86_64")
    code = keep_integers_in_floats(selected_for(target, ssa(BUSY, 1).functions["main"]), "x86_64")
    checker = Checker(code)
    placement = place(code, allocate(code, None, optimizing=True), target)
    maps, places = live_references(code, placement), placement.places
    checker.check(placement, maps)
    floats = [operand for operand in places if code.class_of(operand) is SECOND]
    for operand, wrong, message in (
        (max(floats), 0, "another class"),
        (min(floats), code.first_temporary + placement.frame.first_saved - 1, "overlaps"),
    ):
        with pytest.raises(AllocationError, match=message):
            checker.check(placement._replace(places=places | {operand: wrong}), maps)
