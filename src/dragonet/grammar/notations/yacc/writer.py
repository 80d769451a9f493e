"""A grammar as the text of a `.y` file that Bison takes."""

from collections.abc import Iterator

from dragonet.grammar.model import ERROR, Alternative, Grammar, Rule, walk_symbols
from dragonet.grammar.notations.renaming import identifier, literal_text, rename, token_names
from dragonet.grammar.printing import spell_expectation
from dragonet.lexer.notations.escapes import quote

_BUILT_IN = ("YYEOF", "YYUNDEF")


def write_yacc(grammar: Grammar) -> str:
    """The grammar has no brackets and no mid-rule actions."""
    writer = _Writer(grammar)
    declarations = "\n".join(writer.declarations())
    return "\n\n".join([declarations, "%%", *map(writer.rule, grammar.rules)]) + "\n"


class _Writer:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._rules = dict.fromkeys(rule.name for rule in grammar.rules)
        tokens = token_names(grammar)
        self._names = rename([*tokens, *self._rules], self._fitting, reserved=[ERROR])
        self._tokens = [  # those that need a declaration
            name
            for name in tokens
            if name in grammar.terminals and not self._names[name].startswith(("'", *_BUILT_IN))
        ]
        texts = ((grammar.terminals[name].text, name) for name in reversed(self._tokens))
        owners = {t: name for t, name in texts if t and t.isprintable() and t != self._names[name]}
        self._aliases = {name: quote(text) for text, name in owners.items()}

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
        for name in self._tokens:
            number = grammar.terminals[name].number
            words = ["%token", self._names[name], number, self._aliases.get(name)]
            yield " ".join(str(word) for word in words if word is not None)
        for level in grammar.levels:
            if level.symbols:
                symbols = " ".join(self._name(symbol.name) for symbol in level.symbols)
                yield f"%{level.associativity} {symbols}"
        if not grammar.default_precedence:
            yield "%no-default-prec"
        if grammar.glr:
            yield "%glr-parser"
        if grammar.lr_type != "lalr":
            yield f"%define lr.type {grammar.lr_type.replace('lr1', 'canonical-lr')}"
        yield from spell_expectation(grammar)
        yield f"%start {' '.join(map(self._name, grammar.starts))}"

    def rule(self, rule: Rule) -> str:
        body = "\n  | ".join(map(self._alternative, rule.alternatives))
        return f"{self._name(rule.name)}\n  : {body}\n  ;"

    def _alternative(self, alternative: Alternative) -> str:
        names = (self._name(symbol.name) for symbol in walk_symbols([alternative]))
        text = " ".join(names) or "%empty"
        if alternative.precedence is not None:
            text += f" %prec {self._name(alternative.precedence.name)}"
        return text

    def _name(self, name: str) -> str:
        if name.startswith('"') and name in self._aliases:
            return self._aliases[name]
        return self._names.get(name, name)
