"""A grammar as the text of a `.y` file that Bison takes."""

from collections.abc import Iterator

from dragonet.grammar.model import ERROR, Alternative, Grammar, Rule, walk_symbols
from dragonet.grammar.notations.renaming import identifier, literal_text, rename, token_names
from dragonet.grammar.printing import quote, spell_expectation


def write_yacc(grammar: Grammar) -> str:
    """The grammar has no brackets and no mid-rule actions."""
    writer = _Writer(grammar)
    return (
        "\n\n".join(["\n".join(writer.declarations()), "%%", *map(writer.rule, grammar.rules)])
        + "\n"
    )


class _Writer:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._tokens = token_names(grammar)
        names = [*self._tokens, *(rule.name for rule in grammar.rules)]
        self._rules = {rule.name for rule in grammar.rules}
        self._names = rename(names, self._fitting, reserved=[ERROR])

    def _fitting(self, name: str) -> str:
        text = None if name in self._rules else literal_text(self._grammar, name)
        if text is None:
            return "PATTERN" if name.startswith("/") else identifier(name)
        if self._grammar.notation == "bnf" and identifier(text) == text:
            return text
        if len(text) == 1 and text.isascii() and text != "\0":
            return quote(text, "'")
        return identifier(text).upper()

    def declarations(self) -> Iterator[str]:
        grammar = self._grammar
        aliases: set[str] = set()
        for name in self._tokens:
            terminal, new = grammar.terminals.get(name), self._names[name]
            if terminal is None or new.startswith("'") or new in ("YYEOF", "YYUNDEF"):
                continue
            words = (
                ["%token", new]
                if terminal.number is None
                else ["%token", new, str(terminal.number)]
            )
            if (
                terminal.text
                and terminal.text != new
                and terminal.text not in aliases
                and terminal.text.isprintable()
            ):
                aliases.add(terminal.text)
                words.append(quote(terminal.text))
            yield " ".join(words)
        for level in grammar.levels:
            if level.symbols:
                symbols = " ".join(self._name(symbol.name) for symbol in level.symbols)
                yield f"%{level.associativity} {symbols}"
        if not grammar.default_precedence:
            yield "%no-default-prec"
        if ("glr", "") in grammar.settings:
            yield "%glr-parser"
        yield from spell_expectation(grammar)
        yield f"%start {' '.join(map(self._name, grammar.starts))}"

    def rule(self, rule: Rule) -> str:
        body = "\n  | ".join(map(self._alternative, rule.alternatives))
        return f"{self._name(rule.name)}\n  : {body}\n  ;"

    def _alternative(self, alternative: Alternative) -> str:
        text = (
            " ".join(self._name(symbol.name) for symbol in walk_symbols([alternative])) or "%empty"
        )
        if alternative.precedence is not None:
            text += f" %prec {self._name(alternative.precedence.name)}"
        return text

    def _name(self, name: str) -> str:
        return self._names.get(name, name)
