"""The notation of a target's table of patterns: a tree grammar with costs, as in BURG.

    rule("reg", "ADD(reg, imm)", 1, "add {r}, {0}, {1}")

A rule derives a nonterminal from one node over nonterminals, or from another nonterminal. Rules
for `reg` and `stmt` make an instruction. The others make a piece of text, such as an address, for
the template of the rule above them. `any` is a `reg` that may stay in its slot if it is spilled.
The operator says which class a `reg` has, as floats have operators of their own.

A template may hold several instructions apart by `;`, which always stay together, and these holes:

    {0} {1} …   the children               {cc}        the condition, from `Target.conditions`
    {r}         the result                 {label}     where a branch or a check leads
    {aux}       the node's constant        {here}      a prefix for labels of this instruction
    {0.name}    another spelling           {position}  the label of the source position

What follows ` | ` is placed out of line.
"""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, NamedTuple, Self

from dragonet.codegen.machine.code import Form

OUT_OF_LINE = "\f"

_SAFEPOINTS = {"NEW", "NEW_ARRAY"}
_LATE = {*_SAFEPOINTS, "BRANCH", "CHECK", "COMPARE", "SELECT", "FSELECT"}
_LATE_HOLE = re.compile(r"\{(?:cc|label|here|position|anchor)\b[^}]*\}")


class Name(str):
    """A register or a condition, with its other spellings as attributes."""

    def __new__(cls, text: str, **spellings: str) -> Self:
        name = super().__new__(cls, text)
        vars(name).update(spellings)
        return name


class Call(NamedTuple):
    """The constant of a CALL node."""

    foreign: bool  # it may reach C, and so a variadic function
    floats: tuple[int, ...]  # the positions of such arguments, if it is foreign


class Float(NamedTuple):
    """The constant of an FCONST node."""

    number: float
    label: str  # of its copy in the pool


class Rule(NamedTuple):
    goal: str
    op: str | None  # None in a chain rule, whose one child is the node itself
    children: tuple[str, ...]
    cost: int
    template: str | Callable[[Any], str]
    when: Callable[[Any], bool] | None
    inputs: tuple[int | None, ...]
    output: int | None
    form: Form

    def __str__(self) -> str:
        listed = ", ".join(self.children)
        pattern = f"{self.op}({listed})" if self.op and listed else self.op or listed
        return f"{self.goal} ← {pattern}"


def rule(
    goal: str,
    pattern: str,
    cost: int,
    template: str | Callable[[Any], str],
    *,
    when: Callable[[Any], bool] | None = None,
    tied: bool = False,
    commutative: bool = False,
    in_place: bool = False,
    early: bool = False,
    inputs: tuple[int | None, ...] = (),
    output: int | None = None,
    clobbers: Iterable[int] = (),
    calls: bool = False,
) -> Rule:
    """One line of the table. `when` tests the node's constant, and `template` may depend on it.

    `inputs` are the registers that the first operands must be in, or None for any. `output` is
    that of the result. `early` says that the result or a clobber is written before the other
    operands are read. `Form` explains the rest.
    """
    head, *children = re.findall(r"\w+", pattern)
    op, below = (head, tuple(children)) if head.isupper() else (None, (head,))
    sharing = 2 if commutative else 1 if tied else len(inputs) if early else None
    form = Form(
        sharing,
        tied or commutative,
        commutative,
        in_place,
        frozenset(clobbers),
        calls,
        safepoint=op in _SAFEPOINTS,
        late=op in _LATE or (isinstance(template, str) and bool(_LATE_HOLE.search(template))),
    )
    text = _prepared(template) if isinstance(template, str) else lambda a: _prepared(template(a))
    return Rule(goal, op, below, cost, text, when, inputs, output, form)


def lines(text: str) -> str:
    """Instructions apart by `;`, as lines. Each is indented, but for labels and the first."""
    pieces = [piece.strip() for piece in text.split(";")]
    return "".join(f"\n{p}" if p.endswith(":") else f"\n\t{p}" for p in pieces if p).lstrip()


@lru_cache(maxsize=1024)
def _prepared(template: str) -> str:
    """A template is filled twice: by selection, and then with registers and labels."""
    escaped = _LATE_HOLE.sub(lambda hole: "{" + hole[0] + "}", template)
    return OUT_OF_LINE.join(map(lines, escaped.split(" | ")))


class Hole(str):
    """Stands for an operand in the first filling of a template, and leaves a hole for it."""

    def __getattr__(self, spelling: str) -> str:
        return f"{self[:-1]}.{spelling}}}"
