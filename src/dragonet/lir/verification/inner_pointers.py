"""Find inner pointers (interior or derived pointers) that the collector could meet.

The collector knows only pointers to whole objects. A variable is *inner* if it is the target of a
`$gfp`, of a `$gep`, or of a copy of an inner variable. Such a variable must not leave its function,
and must be dead at each safepoint: an allocation or a call, which may move its object. So a
safepoint makes every inner variable *stale*, an assignment makes its target fresh again, and a
forward data-flow analysis finds the reads that may be stale.

Nor may it meet an `$any`: a type test would take the word before it for a header.
"""

from collections import defaultdict
from collections.abc import Iterator

from dragonet.lir import model
from dragonet.lir.model import Block, Function, Step
from dragonet.lir.types import ANY
from dragonet.support.dataflow import solve
from dragonet.support.graphs import postorder

_SAFEPOINTS = (model.AllocSingle, model.AllocArray, model.Call)


def inner_variables(function: Function) -> set[str]:
    copies = defaultdict(list)
    sources = []
    for block in function.blocks.values():
        for instruction in block.instructions:
            if isinstance(instruction, model.Copy):
                copies[instruction.source].append(instruction.target)
            elif isinstance(instruction, (model.Gfp, model.Gep)):
                sources.append(instruction.target)
    return set(postorder(sources, copies.__getitem__))


def misuses(function: Function) -> Iterator[tuple[Step, str]]:
    """Each step that misuses an inner pointer, and how, in a function that is well typed."""
    inner = inner_variables(function)
    if not inner:
        return
    variables = function.parameters | function.locals
    anys = {name for name, type_ in variables.items() if type_ is ANY}
    for block in function.blocks.values():
        for step in block.steps():
            for name, verb in _escapes(step, anys):
                if name in inner:
                    yield step, f"the inner pointer '{name}' cannot be {verb}"
    summaries = {label: _Summary(block, inner) for label, block in function.blocks.items()}
    # Most inner pointers die in the block that makes them, and need no bit.
    crossing = dict.fromkeys(name for s in summaries.values() for _, name in s.exposed_reads)
    numbers = {name: number for number, name in enumerate(crossing)}
    stale = _stale_on_entry(function, summaries, numbers) if numbers else {}
    for label, summary in summaries.items():
        late = [read for read in summary.exposed_reads if stale[label] >> numbers[read[1]] & 1]
        for step, name in (*late, *summary.stale_reads):
            yield step, f"the inner pointer '{name}' is alive across an allocation or a call"


class _Summary:
    """What one block does with the inner variables."""

    def __init__(self, block: Block, inner: set[str]) -> None:
        self.has_safepoint = False
        self.fresh: set[str] = set()  # assigned since the last safepoint
        self.stale_reads: list[tuple[Step, str]] = []
        self.exposed_reads: list[tuple[Step, str]] = []  # of what the block found on entry
        for step in block.steps():
            for name in _pointer_operands(step):
                if name in inner and name not in self.fresh:
                    reads = self.stale_reads if self.has_safepoint else self.exposed_reads
                    reads.append((step, name))
            if isinstance(step, _SAFEPOINTS):
                self.has_safepoint = True
                self.fresh = set()
            if (target := getattr(step, "target", None)) in inner:
                self.fresh.add(target)


def _escapes(step: Step, anys: set[str]) -> list[tuple[str, str]]:
    """The variables that must not be inner, each with what the step does to it."""
    match step:
        case model.Store(value=name) | model.SetGlobal(value=name):
            return [(name, "stored")]
        case model.Ret(value=str(name)):
            return [(name, "returned")]
        case model.Call(arguments=names) | model.TailCall(arguments=names):
            return [(name, "passed") for name in names]
        case model.IsType(source=name) | model.Cast(source=name):
            return [(name, "used as an $any")]
        case model.Copy(target, name) if target in anys and name not in anys:
            return [(name, "used as an $any")]
        case model.Gfp(target=name) | model.Gep(target=name) if name in anys:
            return [(name, "an $any")]
        case model.Cmp(left=left, right=right) if (left in anys) != (right in anys):
            return [(right if left in anys else left, "compared with an $any")]
    return []


def _pointer_operands(step: Step) -> tuple[str, ...]:
    if isinstance(step, (model.Load, model.Store)):
        return (step.pointer,)
    if isinstance(step, model.Cmp):
        return (step.left, step.right)
    return (step.source,) if isinstance(step, model.Copy) else ()


def _stale_on_entry(
    function: Function, summaries: dict[str, _Summary], numbers: dict[str, int]
) -> dict[str, int]:
    """For each block, the set of variables that may be stale, as the bits of an int."""
    everything = (1 << len(numbers)) - 1
    stale = dict.fromkeys(function.blocks, 0)

    def successors(label: str) -> tuple[str, ...]:
        return function.blocks[label].successors()

    def transfer(label: str) -> bool:
        summary = summaries[label]
        fresh = sum(1 << numbers[name] for name in summary.fresh if name in numbers)
        on_exit = (everything if summary.has_safepoint else stale[label]) & ~fresh
        grown = [successor for successor in successors(label) if on_exit & ~stale[successor]]
        for successor in grown:
            stale[successor] |= on_exit
        return bool(grown)

    solve(function.reverse_postorder(), successors, transfer)
    return stale
