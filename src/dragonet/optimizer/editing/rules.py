"""The algebraic identities that value numbering applies. All of them hold when arithmetic wraps.

`c` and `d` match constants, and other letters anything. A rule also applies with the operands of
a commutative operation swapped. The first rule that fits is taken.
"""

from dragonet.lir.arithmetic import is_power_of_two
from dragonet.optimizer.editing.rewriting import Rule, RuleSet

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
