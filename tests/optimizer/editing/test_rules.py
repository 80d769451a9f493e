"""Every rule is an identity on words."""

from itertools import product

import pytest

from dragonet.lir import MAX_INT, MIN_INT
from dragonet.lir.arithmetic import wrap
from dragonet.optimizer.editing.rewriting import Term
from dragonet.optimizer.editing.rules import ARITHMETIC, EQUALITIES
from dragonet.optimizer.ir.model import Op
from dragonet.optimizer.ir.operations import FOLDS

WORDS = [MIN_INT, MIN_INT + 1, -8, -3, -1, 0, 1, 2, 7, 8, 1 << 62, MAX_INT]
MEANINGS = FOLDS | {Op.COMPARE: int.__eq__, Op.LENGTH: int, Op.NEW_ARRAY: int}


def letters(pattern):
    if isinstance(pattern, Term):
        return {letter for operand in pattern.operands for letter in letters(operand)}
    return {pattern} if isinstance(pattern, str) else set()


def value(pattern, words):
    if isinstance(pattern, Term):
        return wrap(MEANINGS[pattern.op](*(value(each, words) for each in pattern.operands)))
    return words.get(pattern, pattern)


@pytest.mark.parametrize("rule", ARITHMETIC.rules + EQUALITIES.rules)
def test_both_sides_agree(rule):
    names = sorted(letters(rule.before))
    for numbers in product(WORDS, repeat=len(names)):
        words = dict(zip(names, numbers, strict=True))
        if rule.when is None or rule.when(words["c"]):
            try:
                before = value(rule.before, words)
            except ZeroDivisionError:
                continue
            assert value(rule.after, words) == before, words
