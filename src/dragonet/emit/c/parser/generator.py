"""Fills the skeletons with a grammar's declarations, tables and actions."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from dragonet import __version__
from dragonet.emit.c.parser.actions import Actions
from dragonet.emit.c.parser.checks import Warnings, check_conflicts, check_rules
from dragonet.emit.c.parser.settings import BISON_VERSION, Settings
from dragonet.emit.c.parser.symbols import ERROR, UNDEFINED, Rule, Symbols
from dragonet.emit.c.parser.tables import Tables
from dragonet.emit.c.writer import Writer, comment, integer_type, string
from dragonet.grammar.analysis.hygiene import without_useless
from dragonet.grammar.expansion import expand
from dragonet.grammar.notations.yacc.file import YaccFile
from dragonet.parser.lr.builder import Builder
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

_SKELETONS = Path(__file__).parent / "skeletons"


class Generator:
    def __init__(self, file: YaccFile, settings: Settings, warnings: Warnings) -> None:
        self._file, self._settings = file, settings
        if settings.code["union"] and settings["api.value.type"] not in ("", "union-directive"):
            message = "%union and %define api.value.type cannot be used together"
            raise GrammarError(message, settings.code["union"][0])
        whole = expand(file.grammar)
        builder = Builder(without_useless(whole))
        self._symbols = Symbols(file, builder.bnf, settings)
        self._actions = Actions(self._symbols, settings)
        table = builder.table(settings["lr.type"].replace("canonical-lr", "lr1"))
        check_rules(whole, self._symbols, table, warnings)
        check_conflicts(builder, table, warnings, glr=settings.glr)
        warnings.require_no_error()
        self.tables = Tables(table, self._symbols, settings)

    def text(self, skeleton: str, path: str) -> str:
        """The file at `path`, from the skeleton "parser.c" or "header.h"."""
        writer = Writer(path, line_directives="%no-lines" not in self._settings.options)
        writer.fill(_SKELETONS / skeleton, self._switches() | self._names() | self._parts())
        return writer.text()

    def _switches(self) -> dict[str, object]:
        settings, symbols = self._settings, self._symbols
        value_type = settings["api.value.type"]
        is_union = value_type in ("union", "union-directive") or bool(settings.code["union"])
        return {
            "locations": self._actions.has_locations,
            "glr": settings.glr,
            "pure": settings["api.pure"] != "false",
            "push": int(settings["api.push-pull"] != "pull"),
            "pull": int(settings["api.push-pull"] != "push"),
            "purity": ("false", "true", "full").index(settings["api.pure"]),
            "lac": settings["parse.lac"] == "full",
            "trace": int(settings["parse.trace"] == "true"),
            "token_table": "%token-table" in settings.options,
            "translated": any(token.is_translated for token in symbols.tokens),
            "union": is_union,
            "value_type": "" if is_union else value_type,
            "location_type": settings["api.location.type"],
            "header_include": settings.paths().header and settings["api.header.include"],
            **{
                style: settings["parse.error"] == style
                for style in ("simple", "verbose", "detailed", "custom")
            },
        }

    def _names(self) -> dict[str, object]:
        settings, symbols = self._settings, self._symbols
        api = settings["api.prefix"] or "yy"
        prefix = settings.options.get("%name-prefix") or api
        header = settings.paths().header
        is_pure, locations = settings["api.pure"] != "false", self._actions.has_locations
        declarations = [parameter.declaration for parameter in settings.parse_parameters]
        names = [parameter.name for parameter in settings.parse_parameters]
        to_lexer = ["&yylval"] * is_pure + ["&yylloc"] * (is_pure and locations)
        # For the sake of old programs, a parser that is merely pure may pass no location.
        is_located = is_pure and locations and (settings["api.pure"] == "full" or bool(names))
        is_located |= is_pure and locations and settings.glr
        major, minor, patch = BISON_VERSION
        return {
            "banner": comment(
                f"Dragonet {__version__} made this from {self._file.grammar.source.name}."
            ),
            "bison_number": major * 10000 + minor * 100 + patch,
            "bison_version": f"{major}.{minor}.{patch}",
            "api": api,
            "API": api.upper(),
            "prefix": prefix,
            "has_api_prefix": api != "yy",
            "has_prefix": prefix != "yy",
            "guard": header and re.sub("[^A-Z0-9]+", "_", f"YY_{api}_{header}_INCLUDED".upper()),
            "union_name": settings["api.value.union.name"] or f"{api.upper()}STYPE",
            "SYMBOL": settings["api.symbol.prefix"] or "YYSYMBOL_",
            "parameters": ", ".join(declarations) or "void",
            "more_parameters": "".join(f", {declaration}" for declaration in declarations),
            "more_arguments": "".join(f", {name}" for name in names),
            "use_parameters": "".join(f" (void) {name};" for name in names),
            "lex_arguments": ", ".join(to_lexer + [p.name for p in settings.lex_parameters]),
            "error_arguments": "".join(f"{name}, " for name in ["&yylloc"] * is_located + names),
            "token_count": len(symbols.tokens),
            "max_code": max(token.code or 0 for token in symbols.tokens),
            "error_code": symbols.tokens[ERROR].code,
            "undefined_code": symbols.tokens[UNDEFINED].code,
            "state_count": len(self.tables.action_base),
            "final": self.tables.final,
            "state_type": integer_type([len(self.tables.action_base)]),
        }

    def _parts(self) -> dict[str, object]:
        code, epilogue = self._settings.code, self._file.epilogue

        def copy(spans: Iterable[Span]) -> Callable[[Writer], None]:
            return partial(_write_code, [(span.text, span) for span in spans])

        return {
            **{key: copy(code[key]) for key in ("top", "requires", "provides", "prologue")},
            "late_prologue": copy(code["late prologue"]),
            "code": copy(code[""]),
            "epilogue": copy([epilogue] if epilogue.text else []),
            "initial_action": partial(_write_code, self._actions.initial),
            "destructors": partial(self._handlers, "%destructor"),
            "printers": partial(self._handlers, "%printer"),
            "token_kinds": self._token_kinds,
            "token_macros": self._token_macros,
            "symbol_kinds": self._symbol_kinds,
            "members": self._members,
            "tables": self._tables,
            "names": self._symbol_names,
            "titles": self._symbol_titles,
            "lines": lambda writer: writer.table("yyrule_line", self._by_rule(_line)),
            "mergers": self._mergers,
            "reductions": self._reductions,
        }

    def _token_codes(self) -> list[tuple[str, int, str]]:
        """The name in C, the code and the title of each token that has such a name."""
        api = (self._settings["api.prefix"] or "yy").upper()
        prefix = self._settings["api.token.prefix"]
        codes = [(f"{prefix}{api}EMPTY", -2, "")]
        for token in self._symbols.tokens:
            if name := token.identifier:
                # Bison leaves api.prefix out of YYEOF if there is a prefix for tokens.
                if not (token.is_users or (prefix and not token.code)):
                    name = api + name.removeprefix("YY")
                codes.append((prefix + name, token.code or 0, token.title))
        return codes

    def _token_kinds(self, writer: Writer) -> None:
        codes = self._token_codes()
        for name, code, title in codes:
            remark = f" {comment(title)}" if title.startswith('"') else ""
            writer.line(f"  {name} = {code}{',' * (name != codes[-1][0])}{remark}")

    def _token_macros(self, writer: Writer) -> None:
        if self._settings.is_yacc:
            writer.line("\n".join(f"#define {n} {code}" for n, code, _ in self._token_codes()))

    def _symbol_kinds(self, writer: Writer) -> None:
        prefix = self._settings["api.symbol.prefix"] or "YYSYMBOL_"
        writer.line(",\n".join(f"  {prefix}{s.kind} = {s.number}" for s in self._symbols.all))

    def _members(self, writer: Writer) -> None:
        _write_code([(span.text, span) for span in self._settings.code["union"]], writer)
        if self._settings["api.value.type"] == "union":
            for symbol in self._symbols.all:
                if symbol.tag:
                    writer.line(f"  {symbol.tag} {self._actions.member(symbol)};")

    def _by_rule(self, value: Callable[[Rule], int]) -> list[int]:
        return [0, *map(value, self._symbols.rules)]

    def _tables(self, writer: Writer) -> None:
        tables, symbols = self.tables, self._symbols
        kinds = {token.code or 0: token.number for token in symbols.tokens}
        nonterminals = range(len(symbols.tokens), len(symbols.all))
        for name, values in {
            "yytranslate": [kinds.get(code, UNDEFINED) for code in range(max(kinds) + 1)],
            "yyaction_base": tables.action_base,
            "yyaction_check": tables.actions.check,
            "yyaction_entry": tables.actions.entry,
            "yydefault_action": tables.default_action,
            "yygoto_base": [tables.goto_base.get(symbol, 0) for symbol in nonterminals],
            "yygoto_entry": tables.gotos.entry,
            "yyonly_goto": [tables.only_goto.get(symbol, 0) for symbol in nonterminals],
            "yyaccessing_symbol": tables.accessing_symbol,
            "yyrule_left": self._by_rule(lambda rule: rule.left.number),
            "yyrule_length": self._by_rule(lambda rule: rule.length),
        }.items():
            writer.table(name, values)
        if self._settings.glr:
            ways = [rule.production.alternative for rule in symbols.rules]
            numbers = {merge: n for n, merge in enumerate({None: 0} | {w.merge: 0 for w in ways})}
            writer.table("yyconflicts", tables.conflicts)
            writer.table("yyrule_dprec", [0, *(way.dprec for way in ways)])
            writer.table("yyrule_merger", [0, *(numbers[way.merge] for way in ways)])

    def _mergers(self, writer: Writer) -> None:
        for rule in self._symbols.rules:
            if (function := rule.production.alternative.merge) and not rule.is_midrule:
                result = self._actions.value("(*yyleft)", None, rule.left)
                writer.line(f"    case {rule.number}:")
                writer.code(f"{result} = {function}(*yyleft, *yyright);", rule.production.span)
                writer.line("      break;")

    def _symbol_titles(self, writer: Writer) -> None:
        titles = [string(symbol.title) for symbol in self._symbols.all]
        writer.array(
            "YY_ATTRIBUTE_UNUSED static const char *const yytname[]", [*titles, "YY_NULLPTR"]
        )

    def _symbol_names(self, writer: Writer) -> None:
        every = self._symbols.all
        names = (f"N_({string(s.plain)})" if s.is_translated else string(s.plain) for s in every)
        writer.array("static const char *const yynames[]", names)
        if any(symbol.is_translated for symbol in every):
            writer.table("yyis_translated", [int(symbol.is_translated) for symbol in every])

    def _handlers(self, word: str, writer: Writer) -> None:
        cases: dict[tuple[str, Span], list[int]] = {}
        for symbol in self._symbols.all:
            if word in symbol.handlers:
                code = self._actions.of_symbol[word, symbol.number], symbol.handlers[word]
                cases.setdefault(code, []).append(symbol.number)
        for code, numbers in cases.items():
            for number in numbers:
                writer.line(f"  case {number}: {comment(self._symbols.all[number].title)}")
            writer.code(*code)
            writer.line("    break;")

    def _reductions(self, writer: Writer) -> None:
        """A case for each rule, in which its length and its GOTO column are constants."""
        by_left: dict[int, list[Rule]] = {}
        for rule in self._symbols.rules:
            by_left.setdefault(rule.left.number, []).append(rule)
        for left, rules in by_left.items():
            for rule in rules:
                right = " ".join(symbol.title for _, symbol in rule.visible[: rule.length])
                text = f"{rule.left.title}: {right or '%empty'}"
                writer.line(f"  case {rule.number}: {comment(text)}")
                if rule.action:
                    writer.line(f"    YY_BEFORE_ACTION({rule.length})")
                    writer.code(self._actions.of_rule[rule.number], rule.action.span)
                    writer.line(f"    YY_AFTER_ACTION({rule.length})")
                elif rule.length:
                    writer.line(f"    YYPOPSTACK({rule.length});")
                writer.line(f"    goto yyafter_{left};")
            state = self.tables.only_goto.get(left)
            target = state or f"yygoto_entry[{self.tables.goto_base[left]} + *yyssp]"
            writer.line(f"  yyafter_{left}:\n    yystate = {target};\n    goto yyreduced;")


def _line(rule: Rule) -> int:
    """Where the right side begins; that of an empty rule is its action, if it has one."""
    return (rule.action.span if rule.action and not rule.length else rule.production.span).line


def _write_code(pieces: Iterable[tuple[str, Span]], writer: Writer) -> None:
    for text, place in pieces:
        writer.code(text, place)
