"""The control-flow graph of functions in SSA form, as a picture."""

from collections.abc import Iterable

from dragonet.optimizer.ir.model import Function, Op
from dragonet.optimizer.ir.printer import Printer
from dragonet.views.picture import Picture


def control_flow(functions: Iterable[Function]) -> Picture:
    picture = Picture()
    for function in functions:
        printer = Printer(function)
        nodes = {block: f"{function.name} {label}" for block, label in printer.labels.items()}
        for block, node in nodes.items():
            lines = [f"{printer.labels[block]}:"]
            lines += (f"  {text}" for text, _ in printer.block_lines(block))
            if block is function.blocks[0]:
                lines.insert(0, printer.lines()[0].text)
            picture.node(node, "\n".join(lines), shape="box")
            words = ("true", "false") if block.terminator.op is Op.BRANCH else ("",)
            for successor, word in zip(block.successors, words, strict=False):
                picture.edge(node, nodes[successor], word)
    return picture
