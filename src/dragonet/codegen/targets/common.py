"""What the tables of all targets have in common."""

from dragonet.codegen.machine.patterns import Rule, rule

# An array of up to this many words is made in line. For more, the runtime's `memset` is quicker.
SMALL_ARRAY = 32


def _near_power(goal: str, excess: int) -> Rule:
    """The constant 2^k + `excess`, written as k. To multiply by it takes a shift."""
    return rule(
        goal,
        "CONST",
        0,
        lambda n: str((n - excess).bit_length() - 1),
        when=lambda n: n > 1 and (n - excess).bit_count() == 1,
    )


OPERANDS = [
    rule("function", "FUNCTION", 0, "{aux}"),
    rule("data", "DATA", 0, "{aux}"),
    rule("extern", "EXTERN", 0, "{aux}"),
    _near_power("power", 0),
    _near_power("power_and_one", 1),
    _near_power("power_less_one", -1),
]
