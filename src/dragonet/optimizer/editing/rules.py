"""The algebraic identities that value numbering applies. All of them hold when arithmetic wraps.

`c` and `d` match constants, and other letters anything. A rule also applies with the operands of
a commutative operation swapped. The first rule that fits is taken.

Floats have only the few identities that are exact, for NaN and both zeros too. `x + 0.0` is none.
"""

import math

from dragonet.lir.arithmetic import is_power_of_two
from dragonet.optimizer.editing.rewriting import Builder, Rule, RuleSet
from dragonet.optimizer.ir.model import Op, Value, float_constant, float_of

ARITHMETIC = RuleSet(
    Rule("x + 0", "x"),
    Rule("(x + c) + d", "x + (c + d)"),
    Rule("(c - x) + d", "(c + d) - x"),
    Rule("(x - y) + y", "x"),
    Rule("x + -y", "x - y"),
    Rule("x - x", "0"),
    Rule("x - c", "x + -c"),
    Rule("0 - x", "-x"),
    Rule("x - -y", "x + y"),
    Rule("c - (x + d)", "(c - d) - x"),
    Rule("(x + y) - y", "x"),
    Rule("x - (x + y)", "-y"),
    Rule("x - (x - y)", "y"),
    Rule("(x + y) - (x + z)", "y - z"),
    Rule("--x", "x"),
    Rule("-(x - y)", "y - x"),
    Rule("x * 0", "0"),
    Rule("x * 1", "x"),
    Rule("x * -1", "-x"),
    Rule("(x * c) * d", "x * (c * d)"),
    Rule("x * c + x * d", "x * (c + d)"),
    Rule("x / 1", "x"),
    Rule("x / -1", "-x"),
    # Neither cflat nor Tiger has a remainder, so programs spell it out.
    Rule("x - x / y * y", "x % y"),
    Rule("(z + x) - x / y * y", "z + x % y"),
    Rule("x % 1", "0"),
    Rule("x % -1", "0"),
    Rule("x & 0", "0"),
    Rule("x & -1", "x"),
    Rule("x & x", "x"),
    Rule("(x & c) & d", "x & (c & d)"),
    Rule("x | 0", "x"),
    Rule("x | -1", "-1"),
    Rule("x | x", "x"),
    Rule("(x | c) | d", "x | (c | d)"),
    Rule("x ^ 0", "x"),
    Rule("x ^ x", "0"),
    Rule("(x ^ y) ^ y", "x"),
    Rule("(x ^ c) ^ d", "x ^ (c ^ d)"),
    *(
        rule
        for shift in ("shl", "shr", "sar")
        for rule in (
            Rule(f"{shift}(x, 0)", "x"),
            Rule(f"{shift}(x, c)", f"{shift}(x, c & 63)", when=lambda c: c != c & 63),
            Rule(f"{shift}(x, y & 63)", f"{shift}(x, y)"),
        )
    ),
    Rule("checked_add(x, 0)", "x"),
    Rule("checked_sub(x, 0)", "x"),
    Rule("checked_mul(x, 1)", "x"),
    Rule("length(new_array(x))", "x"),
)

# Each serves for != as well.
EQUALITIES = RuleSet(
    Rule("x - y == 0", "x == y"),
    Rule("-x == c", "x == -c"),
    Rule("x + y == x", "y == 0"),
    Rule("x / y * y == x", "x % y == 0"),
    Rule("x % c == 0", "x & (c - 1) == 0", when=is_power_of_two),
)


def simpler_float(op: Op, args: list[Value], build: Builder) -> Value | None:
    if op is Op.FNEG and args[0].op is Op.FNEG:
        return args[0].args[0]
    if op is Op.FMUL and float_constant(1.0) in args:
        return args[args[0] is float_constant(1.0)]
    if op is Op.FSUB and args[1] is float_constant(0.0):
        return args[0]
    if op is Op.FDIV and args[1].op is Op.FCONST:
        divisor = float_of(args[1])
        if abs(math.frexp(divisor)[0]) == 0.5 and math.isfinite(1 / divisor):  # a power of two
            return build(Op.FMUL, [args[0], float_constant(1 / divisor)])
    return None
