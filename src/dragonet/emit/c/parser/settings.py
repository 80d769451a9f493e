"""What the directives of a yacc file and the flags of the command ask for."""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from dragonet.grammar.notations.common import did_you_mean, unquote
from dragonet.grammar.notations.yacc.file import Directive, YaccFile
from dragonet.text.cursor import Lexeme
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

BISON_VERSION = (3, 8, 2)  # whose behaviour the parsers have
IDENTIFIER = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")

_BOOLEAN = ("false", "true")
# The variables of `%define`, with their values, the default first. With none, any text will do.
_VARIABLES: dict[str, tuple[str, ...]] = {
    "api.header.include": (),
    "api.location.type": (),
    "api.prefix": (),
    "api.pure": (*_BOOLEAN, "full"),
    "api.push-pull": ("pull", "push", "both"),
    "api.symbol.prefix": (),
    "api.token.prefix": (),
    "api.token.raw": _BOOLEAN,
    "api.value.type": (),
    "api.value.union.name": (),
    "locations": _BOOLEAN,
    "lr.default-reduction": ("most", "consistent", "accepting"),
    "lr.keep-unreachable-state": ("false",),
    "lr.type": ("lalr", "ielr", "canonical-lr"),
    "parse.assert": _BOOLEAN,  # It checks Bison's own skeleton, so it changes nothing.
    "parse.error": ("simple", "verbose", "detailed", "custom"),
    "parse.lac": ("none", "full"),
    "parse.trace": _BOOLEAN,
}
_OLD_NAMES = {
    "lr.default-reductions": "lr.default-reduction",
    "lr.keep-unreachable-states": "lr.keep-unreachable-state",
    "api.tokens.prefix": "api.token.prefix",
}
_SHORTHANDS = {
    "%debug": ("parse.trace", "true"),
    "%error-verbose": ("parse.error", "verbose"),
    "%locations": ("locations", "true"),
    "%pure-parser": ("api.pure", "true"),
}
_SWITCHES = ("%no-lines", "%token-table", "%verbose", "%yacc", "%fixed-output-files", "%ident")
_TEXTS = ("%file-prefix", "%name-prefix", "%output", "%language", "%skeleton", "%require")
_QUALIFIERS = ("top", "requires", "provides")


class Parameter(NamedTuple):
    declaration: str
    name: str


class Paths(NamedTuple):
    parser: str
    header: str | None
    report: str | None
    graph: str | None
    page: str | None


class Settings:
    """`flags` has the command's flags, each under the word of the directive that does the same."""

    def __init__(
        self,
        file: YaccFile,
        flags: dict[str, str],
        defines: Sequence[str] = (),
        forced: Sequence[str] = (),
    ) -> None:
        self.options: dict[str, str] = {}
        self.variables: dict[str, str] = {}
        # By `%code` qualifier; also "prologue", "late prologue", "union" and "initial action".
        self.code: dict[str, list[Span]] = defaultdict(list)
        self.parse_parameters: list[Parameter] = []
        self.lex_parameters: list[Parameter] = []
        self.glr = file.grammar.glr or "glr" in flags.get("%skeleton", "")
        self._source = file.grammar.source.name
        self._forced: set[str] = set()
        for definition in (*forced, *defines):
            name, _, value = definition.partition("=")
            self._define(name, value, None)
            if definition in forced:
                self._forced.add(name)
        for directive in file.directives:
            self._directive(directive)
        for word, text in flags.items():
            self._option(word, text, None)
        for name in ("api.push-pull", "parse.lac"):
            if self.glr and self[name] != _VARIABLES[name][0]:
                raise GrammarError(f"%define {name} {self[name]} is not supported with %glr-parser")
        if len(file.grammar.starts) > 1:
            raise GrammarError("%start with several symbols is not supported")

    def __getitem__(self, variable: str) -> str:
        if variable == "lr.default-reduction" and self["lr.type"] == "canonical-lr":
            return self.variables.get(variable, "accepting")
        return self.variables.get(variable, (*_VARIABLES[variable], "")[0])

    @property
    def is_yacc(self) -> bool:
        return "%yacc" in self.options or "%fixed-output-files" in self.options

    def paths(self) -> Paths:
        if parser := self.options.get("%output"):
            stem, ending = os.path.splitext(parser)
            base = re.sub(r"[._]tab$", "", stem)
        else:
            base, ending = os.path.splitext(os.path.basename(self._source))
            base = self.options.get("%file-prefix") or ("y" if self.is_yacc else base)
            ending = ".y" if self.is_yacc or not ending else ending
            stem, ending = f"{base}.tab", ending.replace("y", "c").replace("Y", "C")
            parser = stem + ending
        header = None
        if "%header" in self.options:
            ending = ending.replace("c", "h").replace("C", "H") or ".h"
            header = self.options["%header"] or stem + ending
        reports = (
            (self.options[word] or base + ending) if word in self.options else None
            for word, ending in (("%verbose", ".output"), ("%graph", ".gv"), ("%html", ".html"))
        )
        return Paths(parser, header, *reports)

    def _directive(self, directive: Directive) -> None:
        word, span, arguments, _ = directive
        names = [argument.text for argument in arguments if argument.kind == "name"]
        texts = [unquote(argument) for argument in arguments if argument.kind == "string"]
        if word == "%{":
            inside = span._replace(start=span.start + 2, end=span.end - 2)
            self.code["late prologue" if self.code["union"] else "prologue"].append(inside)
        elif word == "%define":
            self._define(arguments[0].text.strip('"'), "".join(a.text for a in arguments[1:]), span)
        elif word == "%code":
            if names and names[0] not in _QUALIFIERS:
                raise GrammarError(f"%code {names[0]} is not supported in C", span)
            self.code[names[0] if names else ""] += blocks(directive)
        elif word == "%union":
            self.code["union"] += blocks(directive)
            if names:
                self._define("api.value.union.name", names[0], span)
        elif word == "%initial-action":
            self.code["initial action"] += blocks(directive)
        elif word in ("%param", "%parse-param", "%lex-param"):
            parameters = [_parameter(block) for block in blocks(directive)]
            self.parse_parameters += parameters * (word != "%lex-param")
            self.lex_parameters += parameters * (word != "%parse-param")
        elif word in ("%defines", "%header"):
            self._option("%header", "".join(texts), span)
        elif word in _TEXTS and len(texts) != 1:
            raise GrammarError(f"{word} takes one string", span)
        elif word in (*_TEXTS, *_SWITCHES, *_SHORTHANDS):
            self._option(word, "".join(texts), span)
        elif word in ("%expect", "%expect-rr"):
            raise GrammarError(f"{word} inside a rule is not supported", span)
        elif word not in ("%destructor", "%printer", "%dprec", "%merge"):
            raise GrammarError(f"{word} is not supported", span)

    def _option(self, word: str, text: str, span: Span | None) -> None:
        if word in _SHORTHANDS:
            self.variables.setdefault(*_SHORTHANDS[word])
        elif word == "%language" and text.lower() != "c":
            raise GrammarError(f"the language {text} is not supported; parsers are in C", span)
        elif word == "%skeleton" and text not in ("yacc.c", "glr.c"):
            raise GrammarError(f"the skeleton {text} is not supported; parsers are in C", span)
        elif word == "%require" and tuple(map(int, re.findall(r"\d{1,9}", text))) > BISON_VERSION:
            ours = ".".join(map(str, BISON_VERSION))
            raise GrammarError(f"the grammar requires Bison {text}, and this follows {ours}", span)
        elif word == "%name-prefix" and not IDENTIFIER.fullmatch(text):
            raise GrammarError(f"the prefix {text!r} cannot begin a name in C", span)
        self.options[word] = text or self.options.get(word, "")

    def _define(self, name: str, written: str, span: Span | None) -> None:
        name = name.replace("_", "-")
        name = _OLD_NAMES.get(name, name)
        if name not in _VARIABLES:
            notes = did_you_mean(name, _VARIABLES)
            raise GrammarError(f"%define {name} is not supported", span, *notes)
        value = written[1:-1].strip() if written.startswith(("{", '"')) else written
        if choices := _VARIABLES[name]:
            value = value or "true"
            if value not in choices:
                message = f"%define {name} {value} is not supported"
                raise GrammarError(message, span, f"it takes {', '.join(choices)}")
        elif name.endswith((".prefix", ".name")) and value and not IDENTIFIER.fullmatch(value):
            raise GrammarError(f"%define {name}: {value!r} cannot begin a name in C", span)
        elif name == "api.value.type" and written == "variant":
            raise GrammarError("api.value.type variant is for C++, and is not supported", span)
        elif name == "api.header.include" and written.startswith('"'):
            value = written
        if name not in self._forced and self.variables.setdefault(name, value) != value:
            raise GrammarError(f"%define {name} is given twice, with different values", span)


def blocks(directive: Directive) -> list[Span]:
    """What stands between the braces of each block of code."""
    found: list[Lexeme] = [argument for argument in directive.arguments if argument.kind == "code"]
    if not found:
        raise GrammarError(f"{directive.word} takes code in braces", directive.span)
    return [Span(span.source, span.start + 1, span.end - 1) for _, _, span in found]


def _parameter(block: Span) -> Parameter:
    """Its name is the last one in it, outside the bounds of arrays and a function's parameters."""
    declaration = " ".join(re.sub(r"/\*(?s:.*?)\*/|//.*", " ", block.text).split())
    names = IDENTIFIER.findall(re.sub(r"\[.*?\]|(?<=\)) ?\(.*\)", "", declaration))
    if not names:
        raise GrammarError("this parameter has no name", block)
    return Parameter(declaration, names[-1])
