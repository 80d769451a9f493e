"""Which passes, algebraic rules and instruction patterns a program makes the compiler use."""

from contextlib import contextmanager
from functools import cache
from unittest.mock import patch

from dragonet.codegen.machine.symbols import Pool
from dragonet.codegen.selection.reducer import _Cover
from dragonet.codegen.selection.selector import Context, select
from dragonet.codegen.selection.tiling import Tiler
from dragonet.codegen.targets.registry import load_target
from dragonet.optimizer.editing.rewriting import RuleSet, Term
from dragonet.optimizer.ir.model import Op
from dragonet.optimizer.pipeline import CONSTRUCTION, optimize, steps
from tests.random_lir.operations import RULES


def passes():
    return {_pass_of(step) for step in steps(2, count_references=True)} - {CONSTRUCTION}


def rules():
    return {_spelt(rule.before) for rule in RULES}


def patterns(target):
    return {_numbered(target)[id(rule)] for rule in load_target(target).rules}


def used_by(program, targets=(), count_references=False):
    """The names, as the functions above give them, of what is used on a program at -O2."""
    used, before = set(), None

    def observe(step, module):
        nonlocal before
        if (after := _work(module)) != before:
            used.add(_pass_of(step))
        before = after

    with _watching_rules(used):
        module = optimize(program, 2, count_references=count_references, observe=observe)
    for target in targets:
        machine = load_target(target)
        context = Context(machine, Tiler(machine.rules, "optimal"), Pool(), True, {})
        with _watching_patterns(used, target):
            for function in module.functions.values():
                select(function, context, None)
    return used


def _pass_of(step):
    return step.rstrip("-0123456789")


def _work(module):
    """What each block computes. A pass that only adds preheaders leaves this as it was."""
    return {
        (block, value, value.op, repr(value.aux), *value.args)
        for function in module.functions.values()
        for block in function.blocks
        for value in (*block.values, block.terminator)
        if value.op is not Op.JUMP
    }


def _spelt(pattern):
    if not isinstance(pattern, Term):
        return str(pattern)
    return f"{pattern.op.name.lower()}({', '.join(map(_spelt, pattern.operands))})"


@contextmanager
def _watching_rules(used):
    match = RuleSet.match

    def watched(rule_set, *node):
        if found := match(rule_set, *node):
            first = next(rule for rule in rule_set.rules if match(_alone(rule), *node))
            used.add(_spelt(first.before))
        return found

    with patch.object(RuleSet, "match", watched):
        yield


_alone = cache(RuleSet)


@contextmanager
def _watching_patterns(used, target):
    fill = _Cover.fill

    def watched(cover, tree, goal):
        used.add(_numbered(target)[id(tree.state.choices[goal].rule)])
        return fill(cover, tree, goal)

    with patch.object(_Cover, "fill", watched):
        yield


@cache
def _numbered(target):
    """A name for each pattern. Those that differ only in their conditions are numbered."""
    names, texts = {}, []
    for rule in load_target(target).rules:
        texts.append(str(rule))
        repeats = texts.count(str(rule))
        names[id(rule)] = f"{target}: {rule}" + (f" ({repeats})" if repeats > 1 else "")
    return names
