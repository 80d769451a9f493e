"""Words and floats are allocated apart. `targets/test_floats.py` runs such code."""

import pytest

from dragonet.codegen.allocation.allocator import allocate
from dragonet.codegen.allocation.checker import AllocationError, Checker
from dragonet.codegen.allocation.frames import place
from dragonet.codegen.emission.stack_maps import live_references
from dragonet.optimizer.ir.operations import RegisterClass
from dragonet.optimizer.ir.reader import read_module
from tests.codegen.machines import X86, code_of, instructions, reports, selected

ACROSS_A_CALL = """function f(~a, %n, ~b) float
b0:
  ~c = call $g(%n, ~b) foreign
  ~d = fmul ~c, ~a
  ~e = fadd ~d, 0.1
  return ~e
"""


def test_spilled_floats_and_constants_are_memory_operands():
    code = instructions(reports(read_module(ACROSS_A_CALL))["f"])
    assert code[code.index("call g@PLT") + 1 :] == [
        "mulsd 0(%rsp), %xmm0",
        "addsd .Lfloat0(%rip), %xmm0",
        "addq $8, %rsp",
        "ret",
    ]


@pytest.mark.parametrize(("target", "register"), [("aarch64", "d8"), ("mips64", "$f24")])
def test_a_float_crosses_a_call_in_a_saved_register(target, register):
    code = code_of(read_module(ACROSS_A_CALL), target, 2, debug=True)
    assert f"{register}, " in code.partition("fn.f:")[2].partition(".cfi_offset")[0]


def test_stubs_keep_float_registers_only_for_code_that_has_floats():
    words = read_module("function f()\nb0:\nreturn 0")
    assert "%xmm" not in code_of(words, "x86_64", 2)
    assert "%xmm14" in code_of(read_module(ACROSS_A_CALL), "x86_64", 2)


def test_the_larger_of_two_floats_takes_no_branch():
    text = (
        "function f(~a, ~b) float\nb0:\n%c = flt ~b, ~a\n~m = select %c != 0 ? ~a : ~b\nreturn ~m"
    )
    assert instructions(reports(read_module(text))["f"]) == ["maxsd %xmm1, %xmm0", "ret"]


def test_the_checker_sees_the_wrong_class():
    code = selected(read_module(ACROSS_A_CALL).functions["f"])
    checker = Checker(code)
    placement = place(code, allocate(code, None, optimizing=True), X86)
    maps, places = live_references(code, placement), placement.places
    checker.check(placement, maps)
    last = max(o for o in places if code.class_of(o) is RegisterClass.FLOAT)
    with pytest.raises(AllocationError, match="another class"):
        checker.check(placement._replace(places=places | {last: 0}), maps)
