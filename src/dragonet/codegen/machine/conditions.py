"""What a test can ask: a relation between words, or one between floats.

With a NaN, `a > b` and `a <= b` both fail. So each relation of floats has a negation of its own.
"""

from typing import Literal, TypeAlias

from dragonet.optimizer.ir.model import NEGATED, Relation

Condition: TypeAlias = Relation | Literal["feq", "fgt", "fge", "not_feq", "not_fgt", "not_fge"]

OPPOSITE: dict[Condition, Condition] = {
    "feq": "not_feq", "fgt": "not_fgt", "fge": "not_fge",
    "not_feq": "feq", "not_fgt": "fgt", "not_fge": "fge",
}  # fmt: skip
OPPOSITE.update(NEGATED.items())
