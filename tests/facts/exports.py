"""Calls of a module's exported functions, as a caller that the optimiser knows nothing of."""

from math import inf, nan
from random import Random

from dragonet.lir.model import MAX_INT, MIN_INT
from dragonet.lir.types import BYTE, FLOAT, INT, Array

ROUNDS = 6
_NUMBERS = {
    INT: [0, 1, 2, 3, 5, 9, -1, 64, MIN_INT, MAX_INT],
    FLOAT: [0.0, -0.0, 1.0, -2.5, 1e300, inf, nan],
    BYTE: [0, 65, 255],
}


def calls_of_exports(module):
    """The same functions and arguments after every pass. An array is a list, or bytes."""
    exports = [function for function in module.functions.values() if function.exported]
    random = Random(0)
    for function in exports * ROUNDS:
        arrays = {}
        yield function, [_argument(each, arrays, random) for each in function.signature.parameters]


def _argument(type_, arrays, random):
    if type_ in _NUMBERS:
        return random.choice(_NUMBERS[type_])
    if not isinstance(type_, Array) or type_.element not in _NUMBERS:
        return 0
    if type_ not in arrays or random.random() < 0.5:  # else the same array twice
        content = random.choices(_NUMBERS[type_.element], k=random.randrange(6))
        arrays[type_] = bytes(content) if type_.element is BYTE else content
    return arrays[type_]
