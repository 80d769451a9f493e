"""Makes a failing LIR program small, by greedy edits that keep it verified (delta debugging).

An edit deletes or replaces whole instructions, so a new instruction needs nothing here.
"""

import re
from dataclasses import replace

from dragonet import DragonetError, lir
from dragonet.lir.model import MAIN, Block, Branch, Const, FloatConst, Jump, Switch


def shrink(source, still_fails):
    """A smaller program than `source` for which `still_fails(text)` holds, and no edit helps."""
    tried = set()

    def attempt(program):
        try:
            lir.verify(program)
        except DragonetError:
            return False
        text = lir.to_text(program)
        is_new = text not in tried
        tried.add(text)
        return is_new and still_fails(text)

    best, before = lir.read_text(source), None
    while best is not before:
        before = best
        for name in reversed(list(best.functions)):
            for edits in (_branches, _instructions, _jumps, _constants):
                best = _improve(best, name, edits, attempt)
        for tidy in (_without_functions, _without_declarations, _without_structs):
            if attempt(smaller := tidy(best)):
                best = smaller
    return lir.to_text(best)


def _improve(program, name, edits, attempt):
    """Try each edit once. An edit is a label with its new block."""
    candidates, at = list(edits(program.functions[name])), 0
    while at < len(candidates):
        function = program.functions[name]
        function = replace(function, blocks=function.blocks | dict([candidates[at]]))
        reached = function.reverse_postorder()
        function.blocks = {label: function.blocks[label] for label in reached}
        smaller = replace(program, functions=program.functions | {name: function})
        if attempt(smaller):
            program, candidates = smaller, list(edits(function))
        else:
            at += 1
    return program


def _branches(function):
    for label, block in function.blocks.items():
        if isinstance(block.terminator, Branch | Switch):
            for target in reversed(block.successors()):
                yield label, block._replace(terminator=Jump(target))


def _instructions(function):
    """Delete runs of instructions, the longest runs first."""
    for length in (64, 8, 1):
        for label, (instructions, terminator) in reversed(function.blocks.items()):
            for end in range(len(instructions), length // 8, -length):
                kept = instructions[: max(0, end - length)] + instructions[end:]
                yield label, Block(kept, terminator)


def _jumps(function):
    """Join a block to its only predecessor."""
    targets = [label for block in function.blocks.values() for label in block.successors()]
    for label, (instructions, terminator) in function.blocks.items():
        if isinstance(terminator, Jump) and targets.count(terminator.label) == 1:
            following = function.blocks[terminator.label]
            yield label, Block(instructions + following.instructions, following.terminator)


def _constants(function):
    """Put a 1 in the place of what computes a number, so that its operands may go."""
    for label, (instructions, terminator) in function.blocks.items():
        for at, instruction in enumerate(instructions):
            target = getattr(instruction, "target", None)
            one = {lir.INT: Const(target, 1), lir.FLOAT: FloatConst(target, 1.0)}.get(
                function.locals.get(target)
            )
            if one and type(instruction) is not type(one):
                changed = [*instructions[:at], one, *instructions[at + 1 :]]
                yield label, Block(changed, terminator)


def _without_functions(program):
    """Only what `main` may reach."""
    reached, pending = set(), [MAIN]
    while pending:
        reached.add(name := pending.pop())
        pending += (_words(program.functions[name]) & set(program.functions)) - reached
    return replace(program, functions=_among(reached, program.functions))


def _without_declarations(program):
    used = {name: _words(function) for name, function in program.functions.items()}
    functions = {
        name: replace(function, locals=_among(used[name], function.locals))
        for name, function in program.functions.items()
    }
    words = set().union(*used.values())
    externs, globals_ = _among(words, program.externs), _among(words, program.globals)
    return replace(program, externs=externs, functions=functions, globals=globals_)


def _without_structs(program):
    return replace(program, structs={})


def _words(function):
    steps = (step for block in function.blocks.values() for step in block.steps())
    return set(re.findall(r"[\w.]+", " ".join(repr(step[:-1]) for step in steps)))


def _among(names, table):
    return {name: value for name, value in table.items() if name in names}
