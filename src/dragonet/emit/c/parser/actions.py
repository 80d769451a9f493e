"""The user's code as C: `$$`, `$1`, `$<type>name` and `@1` become places on the stacks."""

import re
from collections.abc import Callable

from dragonet.emit.c.parser.settings import Settings
from dragonet.emit.c.parser.symbols import Rule, Symbol, Symbols
from dragonet.grammar import model
from dragonet.text.diagnostics import Diagnostic, in_order
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

_REFERENCE = re.compile(
    r"""
      //(?:\\\n|.)* | /\*(?s:.*?)\*/ | \bR"(?P<fence>\w{0,16})\((?s:.*?)\)(?P=fence)"
    | "(?:[^"\\\n]|\\[\s\S])*+" | '(?:[^'\\\n]|\\[\s\S]){0,200}+' | \b[0-9]\w*+(?:'\w++)+
    | (?P<sigil> [$@] ) (?: (?<=\$) < (?P<tag> (?:->|[^>\n])+ ) > )?
      (?P<target> \$ | -?[0-9]{1,9} | [A-Za-z_]\w* | \[ [\w.-]+ \] )
    """,
    re.VERBOSE,
)


class Actions:
    """Translates all the code at once, since a use of `@` anywhere turns locations on."""

    def __init__(self, symbols: Symbols, settings: Settings) -> None:
        self._settings = settings
        self._is_typed = bool(settings.code["union"]) or any(s.tag for s in symbols.all)
        self._errors: list[Diagnostic] = []
        self.has_locations = settings["locations"] == "true"
        self.of_rule = {
            rule.number: self._action(rule, rule.action) for rule in symbols.rules if rule.action
        }
        symbols.assign_handlers()
        self.of_symbol = {
            (word, symbol.number): self._single(code, "(*yyvaluep)", "(*yylocationp)", symbol)
            for symbol in symbols.all
            for word, code in symbol.handlers.items()
        }
        self.initial = [
            (self._single(code, "yylval", "yylloc", None), code)
            for code in settings.code["initial action"]
        ]
        if self._errors:
            raise GrammarError(in_order(self._errors))

    def member(self, symbol: Symbol) -> str:
        """Its name in the union that `api.value.type union` makes."""
        if symbol.identifier:
            return self._settings["api.token.prefix"] + symbol.identifier
        return f"yykind_{symbol.number}"

    def _action(self, rule: Rule, action: model.Action) -> str:
        def replace(sigil: str, tag: str | None, target: str, span: Span) -> str:
            position = _position(rule, target, span)
            if position is None:
                value, location, symbol = "yyval", "yyloc", rule.left
            else:
                offset = position - len(rule.visible)
                value, location = f"yyvsp[{offset}]", f"yylsp[{offset}]"
                symbol = rule.visible[position - 1][1] if position > 0 else Symbol("", "", "")
            if sigil == "@":
                return f"({location})"
            if symbol.name.startswith("$@"):  # Bison's mark for a mid-rule action with a value
                symbol.name = symbol.title = symbol.plain = symbol.name[1:]
                symbol.is_users = True
            if self._is_typed and not (tag or symbol.tag):
                message = f"{span.text} of {rule.production.rule.name} has no declared type"
                raise GrammarError(
                    message, span, f"declare it with %type, or write $<type>{target}"
                )
            return self.value(value, tag, symbol)

        return self._translate(action.span, replace)

    def _single(self, code: Span, value: str, location: str, symbol: Symbol | None) -> str:
        """Code that has only `$$` and `@$`."""

        def replace(sigil: str, tag: str | None, target: str, span: Span) -> str:
            if target != "$":
                raise GrammarError(f"{span.text} means nothing outside a rule", span)
            return location if sigil == "@" else self.value(value, tag, symbol)

        return "{" + self._translate(code, replace) + "}"

    def value(self, place: str, tag: str | None, symbol: Symbol | None) -> str:
        """The member of a YYSTYPE that a tag names, or else the symbol's own."""
        if self._settings["api.value.type"] == "union":
            if tag:
                return f"(*({tag} *) &{place})"
            tag = self.member(symbol) if symbol and symbol.tag else None
        elif symbol and not tag:
            tag = symbol.tag
        return f"({place}.{tag})" if tag else f"({place})"

    def _translate(self, code: Span, replace: Callable[[str, str | None, str, Span], str]) -> str:
        def substitute(match: re.Match[str]) -> str:
            if not match["sigil"]:
                return match[0]
            self.has_locations |= match["sigil"] == "@"
            span = Span(code.source, code.start + match.start(), code.start + match.end())
            try:
                return replace(match["sigil"], match["tag"], match["target"], span)
            except GrammarError as error:
                self._errors += error.diagnostics
                return match[0]

        return _REFERENCE.sub(substitute, code.text)


def _position(rule: Rule, target: str, span: Span) -> int | None:
    """The n of `$n` that a reference means, or None for `$$`."""
    if target == "$":
        return None
    if target.lstrip("-").isdigit():
        if int(target) > len(rule.visible):
            message = f"{span.text} is out of range: the last is {span.text[0]}{len(rule.visible)}"
            raise GrammarError(message, span)
        return int(target)
    owner = rule.production.rule
    own = rule.action.field if rule.is_midrule and rule.action else owner.field or owner.name
    name = target.strip("[]")
    found: list[int | None] = [None] * (own == name)
    found += (n for n, (item, s) in enumerate(rule.visible, 1) if (item.field or s.name) == name)
    if len(found) != 1:
        problem = "is ambiguous" if found else "names no symbol that this action can see"
        raise GrammarError(f"{span.text} {problem}", span, "a symbol is named as in exp[left]")
    return found[0]
