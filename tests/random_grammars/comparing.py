"""Runs a case in every way that suits its grammar, and says where two ways differ."""

import __future__

import re
import warnings
from functools import lru_cache
from importlib.util import find_spec
from types import ModuleType

import dragonet
from dragonet import GrammarError, Lexer, Parser, Source
from dragonet.emit.python.descent import descent_module
from dragonet.emit.python.parser import lr_module
from dragonet.emit.python.scanner import scanner_source
from dragonet.grammar.bnf import END
from dragonet.parser.compiling import compile_scanner, read_bnf
from dragonet.parser.ll.table import LlTable
from dragonet.parser.lr.builder import Builder
from dragonet.parser.methods import GENERAL_METHODS, LR_METHODS
from dragonet.parser.specification import Specification
from tests.random_grammars import observing
from tests.random_grammars.cases import text_of

_HAS_NATIVE = find_spec("dragonet.parser.engines.native._engine") is not None


class Difference(Exception):
    """Its arguments are what differs, the trial, and the details."""


def compare(case):
    """Raises `Difference`."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if case.notation in ("ebnf", "l"):
            _compare_scanners(case)
        if case.rules:
            _compare_parsers(case)


def is_suited(case, method="earley", size=1):
    """Whether the case is valid, has so many useful productions, and suits the method.

    Of the conflicts that can be declared, those of ll1 are let in: they are rare enough.
    """
    try:
        if case.rules or case.notation in ("bnf", "y"):
            specification = _specification(case, "earley")
            if len((bnf := read_bnf(specification)).productions) < size:
                return False
            if method not in GENERAL_METHODS and _expectation(case, method) and method != "ll1":
                return False
            compile_scanner(bnf, specification.lexer, [bnf.terminals])
        else:
            Lexer(case.grammar, notation=case.notation)
    except GrammarError:
        return False
    return True


def _specification(case, method, expectation=""):
    lexer = Source(text_of(case.lexer), "lexer.l") if case.lexer else None
    return Specification(Source(expectation + case.grammar), case.notation, method, lexer)


def _parser(specification, engine="python"):
    grammar, notation, method, lexer, _ = specification
    return Parser(grammar, method, notation=notation, lexer=lexer, engine=engine)


def _expectation(case, method):
    """The `%expect` that the method needs, if any. To ask `Parser` and be refused is far slower."""
    bnf = read_bnf(_specification(case, method))
    if method == "ll1":
        table = LlTable(bnf)
        if bnf.grammar.contextual or not (table.is_ll1 or table.is_greedy):
            raise GrammarError("no declaration makes this LL(1)")
        counts = len(table.conflicts), 0
    else:
        table = Builder(bnf).table(method)
        counts = table.shift_reduce, table.reduce_reduce
    if any(counts) and (case.notation == "bnf" or method in ("lr0", "slr")):
        raise GrammarError("these conflicts are not declared")
    end = " ; " if case.notation == "ebnf" else "\n"
    return f"%expect {counts[0]}{end}%expect-rr {counts[1]}{end}" if any(counts) else ""


def _agree(what, trial, results):
    (first, expected), *others = results.items()
    for name, result in others:
        if result != expected:
            if isinstance(result, observing.Outcome):
                field = next(
                    f for f in result._fields if getattr(result, f) != getattr(expected, f)
                )
                what = f"{what} ({field})"
            details = f"{first}:\n  {expected!a}\n{name}:\n  {result!a}"
            raise Difference(f"{first} and {name} differ in {what}", trial, details)


def load(source):
    """A generated module. Most of it is the same each time, and is compiled only once."""
    module = ModuleType("generated")
    for block in re.split(r"\n\n\n(?=\S)", source):
        exec(_compiled(block), vars(module))
    return module


@lru_cache(maxsize=1000)
def _compiled(block):
    return compile(block, "<generated>", "exec", __future__.annotations.compiler_flag)


def _compare_scanners(case):
    lexers = {
        method: Lexer(case.grammar, notation=case.notation, method=method)
        for method in ("table", "derivatives")
    }
    modules = {
        style: load(scanner_source(lexers["table"].rules, direct=style == "direct"))
        for style in ("table", "direct")
    }
    for trial in case.trials:
        results = {}
        for method, lexer in lexers.items():
            found = lexer.tokens(trial.text, errors := [])
            results[f"the lexer by {method}"] = (
                [(t.kind, t.text, t.span.start, t.span.line, t.span.column) for t in found],
                [(error.message, error.span.line, error.span.column) for error in errors],
            )
        for style, module in modules.items():
            found = [*map(tuple, module.tokens(trial.text, errors := []))]
            messages = [(error.message, error.line, error.column) for error in errors]
            results[f"the generated {style} scanner"] = found, messages
        _agree("tokens", trial, results)


def _compare_parsers(case):
    bnf = read_bnf(_specification(case, "lalr"))
    names = dict.fromkeys(bnf.names[1 : bnf.terminal_count]) | bnf.fields
    exact = {}  # the parsers that take every sentence of the grammar, or as precedence has it
    for method in ("ll1", *LR_METHODS):
        try:
            expectation = _expectation(case, method)
            specification = _specification(case, method, expectation)
            library = _parser(specification)  # It refuses tables that could loop.
        except GrammarError:
            continue
        _compare_engines(case, specification, library, names)
        # Precedence settles other conflicts in another table, and none in that of LL(1).
        if not expectation and (method == "lalr" or not bnf.precedence):
            exact[method] = library
    general = () if bnf.grammar.contextual else GENERAL_METHODS
    general = {method: _parser(_specification(case, method)) for method in general}
    # The methods differ in how often they let yacc's rules take the end of the input.
    takes_ends = case.notation == "y" and any(END in each.right for each in bnf.productions)
    exact = {} if takes_ends else exact | general
    for trial in case.trials:
        if exact and trial.hook != "informed":  # The methods run actions at different times.
            outcomes = {m: observing.parse(dragonet, p, trial, names) for m, p in exact.items()}
            # Only LR messages name the rules that could begin.
            results = {m: each._replace(errors=(), events=()) for m, each in outcomes.items()}
            _agree("a parse", trial, results)
        if general:
            _agree("a forest", trial, {m: observing.forest(p, trial) for m, p in general.items()})


def _compare_engines(case, specification, library, names):
    method = specification.method
    ways = {f"{method} in Python": (dragonet, library)}
    if method == "ll1":
        module = load(descent_module(specification))
    else:
        module = load(lr_module(specification, lambda message: None))
        if _HAS_NATIVE:
            ways[f"native {method}"] = dragonet, _parser(specification, "native")
    ways[f"generated {method}"] = module, module
    for trial in case.trials:
        _agree("tokens", trial, {n: observing.tokens(*way, trial.text) for n, way in ways.items()})
        outcomes = []
        for what, recover in ("a parse", False), ("recovery", True):
            results = {n: observing.parse(*way, trial, names, recover) for n, way in ways.items()}
            _agree(what, trial, results)
            outcomes.append(results[f"generated {method}"])
        strict, lenient = outcomes
        if strict.errors:
            strict, lenient = strict.errors, lenient.errors[:1]
        _agree("the first error or the tree", trial, {method: strict, "its recovery": lenient})
