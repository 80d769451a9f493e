"""A case as nested tuples, which are easy to shrink, and the text of its grammar."""

from typing import NamedTuple


class Item(NamedTuple):
    symbol: str = ""  # or else it is a bracket
    bracket: str = "()"
    alternatives: tuple = ()
    suffix: str = ""
    name: str = ""

    def __str__(self):
        left, right = self.bracket
        body = self.symbol or f"{left} {' | '.join(map(str, self.alternatives))} {right}"
        return f"{self.name}{':' if self.name else ''}{body}{self.suffix}"


class Alternative(NamedTuple):
    items: tuple
    precedence: str = ""
    label: str = ""

    def __str__(self):
        precedence = self.precedence and f" %prec {self.precedence}"
        return " ".join(map(str, self.items)) + precedence + (self.label and f" -> {self.label}")


class Rule(NamedTuple):
    name: str
    alternatives: tuple
    prefix: str = ""

    def spelt(self, sign, end):
        return f"{self.prefix}{self.name} {sign} {' | '.join(map(str, self.alternatives))}{end}"


class Trial(NamedTuple):
    """The arguments of one parse."""

    text: str
    start: str = ""
    hook: str = ""  # a key of `observing.HOOKS`
    actions: int = 0  # the seed that chooses them; 0 for none


class Case(NamedTuple):
    rules: tuple  # none, in a case for scanners alone
    declarations: tuple  # the other lines of the file
    trials: tuple
    notation: str = "ebnf"
    lexer: tuple = ()  # the lines of a Flex file, for a yacc grammar

    @property
    def grammar(self):
        if self.notation == "y":
            lines = [*self.declarations, "%%", *(rule.spelt(":", " ;") for rule in self.rules)]
        elif self.notation == "bnf":
            lines = [rule.spelt("->", "") for rule in self.rules]
        else:
            lines = [*(rule.spelt("=", " ;") for rule in self.rules), *self.declarations]
        return text_of(lines)


def text_of(lines):
    return "".join(f"{line}\n" for line in lines)
