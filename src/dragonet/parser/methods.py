"""The parsing methods. The interface, the commands and the table builders all read this table."""

from importlib import import_module
from typing import Any, Literal, NamedTuple


class MethodRow(NamedTuple):
    title: str
    family: Literal["ll", "lr", "general"]  # the package, and the module in `engines`, that run it
    module: str  # in that package; it is imported only when it is needed
    name: str  # there: what makes the LL table, the LR automaton or the recogniser


TABLE = {
    "ll1": MethodRow("LL(1)", "ll", "table", "LlTable"),
    "lr0": MethodRow("LR(0)", "lr", "automata.lr0", "lr0_automaton"),
    "slr": MethodRow("SLR(1)", "lr", "automata.lr0", "slr_automaton"),
    "lalr": MethodRow("LALR(1)", "lr", "automata.lalr", "lalr_automaton"),
    "ielr": MethodRow("IELR(1)", "lr", "automata.ielr", "ielr_automaton"),
    "lr1": MethodRow("LR(1)", "lr", "automata.canonical", "lr1_automaton"),
    "glr": MethodRow("GLR", "general", "glr", "Glr"),
    "earley": MethodRow("Earley", "general", "earley", "Earley"),
    "cyk": MethodRow("CYK", "general", "cyk", "Cyk"),
}
METHODS = tuple(TABLE)
LR_METHODS = tuple(name for name in TABLE if TABLE[name].family == "lr")
GENERAL_METHODS = tuple(name for name in TABLE if TABLE[name].family == "general")
TITLES = {name: row.title for name, row in TABLE.items()}


def algorithm_of(method: str) -> Any:
    _, family, module, name = TABLE[method]
    return getattr(import_module(f"dragonet.parser.{family}.{module}"), name)
