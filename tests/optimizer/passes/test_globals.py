"""Globals, and what exported functions make visible after a panic."""

from dragonet.optimizer.ir.printer import format_module
from dragonet.optimizer.pipeline import run_pass
from tests.optimizer.figures import after, check, check_unchanged, figure

SCALE = """
    function scale(~x) float
    entry:
      ~k = load &globals in global k
      ~y = fmul ~x, ~k
      return ~y

    function main()
    entry:
      {}
      {}
      %n = to_int ~r
      return %n
    """
SET, USE = "store 2.5 to &globals in global k", "~r = call @scale(3.0)"


def without_constant_globals(text):
    module = figure(text)
    module.global_words = 1
    run_pass("constant-globals", module)
    return format_module(module)


def test_a_global_that_is_set_once_before_its_uses_is_a_constant():
    text = without_constant_globals(SCALE.format(SET, USE))
    assert "fmul ~0, 2.5" in text
    assert "&globals" not in text


def test_a_global_that_may_be_read_as_zero_stays():
    early = SCALE.format(USE, SET)
    exported = SCALE.format(SET, USE).replace("float", "float exported", 1)
    for text in early, exported:
        assert without_constant_globals(text) == format_module(figure(text))


COUNT = """
    function main(%n){}
    entry:
      jump loop
    loop:
      %i = phi entry: 0, loop: %next
      %old = load &globals in global count
      %new = add %old, %i
      store %new to &globals in global count
      check %n != 0 else "stop"
      %next = add %i, 1
      branch %next < %n ? loop : end
    end:
      return 0
    """


def loop_of(text):
    return text.split("\nb1:\n")[1].split("\nb2:\n")[0]


def test_a_global_is_a_variable_inside_a_loop():
    assert "&globals" not in loop_of(after("promotion", COUNT.format("")))


def test_a_loop_that_may_panic_keeps_its_stores_for_the_next_call():
    loop = loop_of(after("promotion invariants", COUNT.format(" exported")))
    assert "load" not in loop
    assert loop.index("store") < loop.index("check")


def test_a_store_before_a_check_is_dead_only_if_a_panic_is_the_end():
    first = "store 1 to &globals in global g"
    text = f"""
        function main(%n)
        entry:
          {first}
          %m = checked_add %n, 1
          store 2 to &globals in global g
          return %m
        """
    check("dead-stores", text, text.replace(first, ""))
    check_unchanged("dead-stores", text.replace("(%n)", "(%n) exported"))


def test_an_exported_function_may_get_anything():
    check_unchanged(
        "ranges parameters",
        """
        function f(%n, %unused) exported
        entry:
          check %n != 0 else ZERO
          return %n

        function main()
        entry:
          %r = call @f(1, 2)
          return %r
        """,
    )
