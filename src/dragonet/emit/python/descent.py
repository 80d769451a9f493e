"""The Python source of a recursive-descent parser, with a method for each rule.

It is written from the LL(1) table, with each helper rule put back in the place of its bracket: an
`if` for `[ ]`, and a `while` for `{ }`.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from dragonet.emit.python.parser import literal, module_source
from dragonet.grammar.bnf import ABSENT, Production, members
from dragonet.grammar.notations.renaming import identifier, rename
from dragonet.grammar.printing import spell_items
from dragonet.lexer.rules import RuleSet
from dragonet.parser.compiling import compile_scanner, make_grammar_data, read_bnf
from dragonet.parser.ll.conflicts import refusal
from dragonet.parser.ll.table import LlTable
from dragonet.parser.specification import Specification
from dragonet.support.terminal import visible
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

# Python cannot compile more nested loops than 20, nor very long chains of `elif`.
MAX_DEPTH = 18
MAX_BRANCHES = 500
MAX_NESTED = 1000
_FEW = 3  # More kinds than these go by the name of a FIRST set, where they are one.


class _Part(NamedTuple):
    """A symbol of a right side, or ABSENT, and what becomes of its value."""

    symbol: int
    kept: bool
    field: str | None


def descent_module(specification: Specification) -> str:
    """A module that parses by recursive descent, and needs only the standard library."""
    bnf = read_bnf(specification)
    if bnf.grammar.contextual and not RuleSet(bnf.grammar.token_rules).is_ordered:
        raise GrammarError("%contextual needs an LR method, not ll1", bnf.grammar.rules[0].span)
    table = LlTable(bnf)
    rules = descent_source(table)
    scanner = compile_scanner(bnf, specification.lexer)
    grammar = make_grammar_data(bnf, scanner)
    tables: dict[str, NamedTuple] = {"GRAMMAR": grammar, "SCANNER": scanner, "TABLE": table.packed}
    data = (f"{name} = {type(t).__name__}(**{literal(t._asdict())})" for name, t in tables.items())
    return module_source(
        specification,
        needs=["dragonet.emit.python.skeletons.descent.DescentMethod"],
        definitions="\n\n".join([rules, *data]),
        method_object="DescentMethod(Rules, GRAMMAR, SCANNER, TABLE)",
    )


def descent_source(table: LlTable) -> str:
    """The class `Rules`, a subclass of `Descent`. Raises `GrammarError` at a conflict."""
    if not table.is_usable:
        raise refusal(table)
    return "\n".join(_Writer(table).module()) + "\n"


class _Writer:
    def __init__(self, table: LlTable) -> None:
        self._sets = table.sets
        self._bnf = bnf = table.sets.bnf  # without its useless rules
        self._rules = [s for s in bnf.nonterminals if bnf.alternatives[s] and s not in bnf.helpers]
        self._names = rename((bnf.names[s] for s in self._rules), lambda n: identifier(n).lower())
        self._first_sets: set[int] = set()  # the rules whose FIRST set has a name
        self._callers = {  # The other rules are called directly, since they go no deeper.
            bnf.numbers[production.rule.name]
            for production in bnf.productions
            if any(not bnf.is_terminal(s) and s not in bnf.helpers for s in production.right)
        }

    def module(self) -> Iterator[str]:
        methods = [line for symbol in self._rules for line in (*self._method(symbol), "")]
        for symbol in sorted(self._first_sets):
            yield f"FIRST_{self._name(symbol).upper()} = ({self._kinds(self._sets.first[symbol])})"
        yield from ["", ""] if self._first_sets else []
        yield "class Rules(Descent):"
        yield from _indented(methods)
        starts = (f"{self._bnf.names[s]!r}: parse_{self._name(s)}" for s in self._bnf.starts)
        yield f"    STARTS = {{{', '.join(starts)}}}"

    def _name(self, rule: int) -> str:
        return self._names[self._bnf.names[rule]]

    def _method(self, rule: int) -> Iterator[str]:
        productions = self._productions(rule)
        name = self._bnf.names[rule]
        for index, production in enumerate(productions):
            head = f"{name} =" if index == 0 else f"{'':{len(name)}} |"
            yield visible(f"# {head} {spell_items(production.alternative.items)}")
        yield f"def parse_{self._name(rule)}(self):"
        yield "    node = self.begin()"
        tested, default = self._choices(productions)
        for production in tested:
            yield f"    if {self._test([production])}:"
            yield from _indented(_indented(self._alternative(production)))
        yield from _indented(self._alternative(default) if default else ["self.fail()"])

    def _alternative(self, production: Production) -> Iterator[str]:
        yield from self._sequence(self._parts(production), around=())
        node, _, collapses = production.shape
        if node is None:
            yield "return node.children"
        else:
            yield f"return self.finish(node, {node!r}{f', {collapses=}' if collapses else ''})"

    def _productions(self, symbol: int) -> list[Production]:
        return [self._bnf.productions[number] for number in self._bnf.alternatives[symbol]]

    def _parts(self, production: Production) -> list[_Part]:
        """The steps of a right side, without the call by which the helper of a loop goes round."""
        parts: list[_Part] = []
        right, done = production.right, 0
        for position, field in production.shape.children:
            if position != ABSENT:
                parts += (_Part(symbol, False, None) for symbol in right[done:position])
                done = position + 1
            parts.append(_Part(ABSENT if position == ABSENT else right[position], True, field))
        parts += (_Part(symbol, False, None) for symbol in right[done:])
        is_loop = production.left in right[-1:] and production.left in self._bnf.helpers
        return parts[:-1] if is_loop else parts

    def _choices(self, productions: list[Production]) -> tuple[list[Production], Production | None]:
        """Those that the next token selects, and the one to take otherwise."""
        if len(productions) == 1:
            return [], productions[0]
        default = next((p for p in productions if self._sets.all_nullable(p.right)), None)
        # Under `%expect` a second production may be empty, and no token selects that.
        tested = [p for p in productions if p is not default and self._sets.first_of(p.right)]
        return tested, default

    def _sequence(self, parts: Sequence[_Part], around: tuple[int, ...]) -> list[str]:
        """Work from the right, to see that `x { x }` is a loop with its test at the end.

        `around` has the number of alternatives of each bracket that the parts are in.
        """
        blocks = []
        remaining = list(parts)
        while remaining:
            part = remaining.pop()
            if part.symbol not in self._bnf.helpers:
                blocks.append([self._statement(part)])
                continue
            productions = self._productions(part.symbol)
            inside = (*around, len(productions))
            _check_nesting(productions[0].span, inside)
            rounds = [p for p in productions if p.right[-1:] == (part.symbol,)]
            body = self._parts(rounds[0]) if len(rounds) == 1 else None
            if body and remaining[-len(body) :] == body:
                del remaining[-len(body) :]
                ending = [f"if not {self._test(rounds)}:", "    break"]
                blocks.append(["while True:", *_indented(self._sequence(body, inside) + ending)])
            elif rounds:
                loop = self._choice(rounds, inside)
                blocks.append([f"while {self._test(rounds)}:", *_indented(loop)])
            else:
                blocks.append(self._choice(productions, inside))
        return [line for block in reversed(blocks) for line in block]

    def _choice(self, productions: list[Production], around: tuple[int, ...]) -> list[str]:
        tested, default = self._choices(productions)
        otherwise = self._sequence(self._parts(default), around) if default else ["self.fail()"]
        if not tested:
            return otherwise
        if token := self._any_token(tested):
            if default is None:
                return [token]
            branches = [(self._test(tested), [token])]
        else:
            branches = [(self._test([p]), self._sequence(self._parts(p), around)) for p in tested]
        lines = []
        for index, (test, block) in enumerate(branches):
            lines += [f"{'elif' if index else 'if'} {test}:", *_indented(block)]
        return [*lines, "else:", *_indented(otherwise)] if otherwise else lines

    def _any_token(self, productions: list[Production]) -> str | None:
        """One statement for a choice such as `("+" | "-")`, if each side is a single token."""
        sides = [self._parts(production) for production in productions]
        if any(len(side) != 1 or not self._bnf.is_terminal(side[0].symbol) for side in sides):
            return None
        if len({(part.kept, part.field) for [part] in sides}) > 1:
            return None
        kinds = ", ".join(repr(self._bnf.kinds[part.symbol]) for [part] in sides)
        return _use(f"self.match({kinds})", sides[0][0])

    def _statement(self, part: _Part) -> str:
        if part.symbol == ABSENT:
            return f"node.add_absent({repr(part.field) if part.field else ''})"
        if self._bnf.is_terminal(part.symbol):
            return _use(f"self.match({self._bnf.kinds[part.symbol]!r})", part)
        call = f"self.parse_{self._name(part.symbol)}()"
        if part.symbol in self._callers:
            call = f"(yield {call})" if part.kept else f"yield {call}"
        return _use(call, part)

    def _test(self, productions: list[Production]) -> str:
        first = 0
        for production in productions:
            first |= self._sets.first_of(production.right)
        leader = productions[0].right[0]
        is_rule = not self._bnf.is_terminal(leader) and leader not in self._bnf.helpers
        if is_rule and first == self._sets.first[leader] and first.bit_count() > _FEW:
            self._first_sets.add(leader)
            return f"self.at(*FIRST_{self._name(leader).upper()})"
        return f"self.at({self._kinds(first)})"

    def _kinds(self, terminals: int) -> str:
        return ", ".join(repr(self._bnf.kinds[terminal]) for terminal in members(terminals))


def _use(value: str, part: _Part) -> str:
    if not part.kept:
        return value
    return f"node.add({value}, {part.field!r})" if part.field else f"node.add({value})"


def _check_nesting(bracket: Span, branches: tuple[int, ...]) -> None:
    if len(branches) > MAX_DEPTH or max(branches) > MAX_BRANCHES or sum(branches) > MAX_NESTED:
        raise GrammarError(
            "this bracket is too deep or too large for generated Python",
            bracket,
            f"the limits are {MAX_DEPTH} levels and {MAX_BRANCHES} alternatives, or"
            f" {MAX_NESTED:,} with those of the brackets around it; make it a rule",
        )


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"    {line}" if line else line for line in lines]
