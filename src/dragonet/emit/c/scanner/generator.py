"""From a Flex file to the text of its scanner and of its header."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import accumulate
from pathlib import Path

from dragonet.emit.c.scanner.actions import Actions, bare_code, write_code
from dragonet.emit.c.scanner.automaton import build_automaton
from dragonet.emit.c.scanner.direct import direct_code
from dragonet.emit.c.scanner.options import FUNCTIONS, settings_of
from dragonet.emit.c.writer import Writer, encoded
from dragonet.lexer.notations.flex_file import Option, read_flex_file
from dragonet.lexer.rules import TokenRule
from dragonet.regex.syntax.expression import ANY_CHARACTER
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source

_SKELETONS = Path(__file__).parent / "skeletons"

# What a prefix renames, without the `yy`.
_FUNCTIONS = (
    *("lex", "restart", "alloc", "realloc", "free", "lex_init", "lex_init_extra", "lex_destroy"),
    *("_create_buffer", "_delete_buffer", "_flush_buffer", "_init_buffer", "_load_buffer_state"),
    *("_switch_to_buffer", "_scan_buffer", "_scan_bytes", "_scan_string"),
    *("push_buffer_state", "pop_buffer_state", "wrap"),
    *(name[2:] for name in FUNCTIONS if name.startswith(("yyget", "yyset"))),
)
_VARIABLES = ("in", "out", "text", "leng", "lineno", "_flex_debug")
# A header leaves these macros as it found them, since a parser may have its own.
_RENAME = "#ifndef yy{1}\n#define yy{1} {0}{1}\n#define YY_RENAMED_{0}{1}\n#endif"
_END_RENAME = "#ifdef YY_RENAMED_{0}{1}\n#undef yy{1}\n#endif"


class Scanner:
    def __init__(self, source: Source, flags: Iterable[Option] = ()) -> None:
        # Each byte beyond ASCII becomes a lone surrogate, which is how patterns name bytes.
        text = encoded(source.text).decode("ascii", "surrogateescape")
        self.file = file = read_flex_file(Source(text, source.name), True, flags)
        self.switches, self.texts = settings_of(file.options)
        for name in file.conditions:
            if not re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII):
                raise GrammarError(f"the start condition '{name}' is not an identifier of C")
        actions = " ".join(bare_code(rule.action) for rule in file.rules if rule.action)
        self.switches.setdefault("reject", re.search(r"\bREJECT\b", actions) is not None)
        self.switches.setdefault("yymore", re.search(r"\byymore\s*\(", text) is not None)

        echo = "ECHO;" if self.switches["default"] else 'YY_FATAL_ERROR("flex scanner jammed");'
        default = TokenRule("", ANY_CHARACTER, "default", modes=(*file.conditions,), action=echo)
        self.rules = [*(rule.pattern for rule in file.rules if not rule.pattern.at_end), default]
        self.automaton = build_automaton(self.rules, [*file.conditions], self.switches["reject"])
        # REJECT needs every state that a token passed through, and a trace every step.
        needs_tables = self.switches["reject"] or self.switches["debug"]
        self.direct = None if needs_tables else direct_code(self.automaton)

    def source(self, path: str, macros: Sequence[tuple[str, str]] = ()) -> str:
        """The scanner, to be saved as `path`. It first defines `macros`."""
        labels = self.direct.labels if self.direct else set()
        actions = Actions(self.file, self.automaton, labels, self.switches["yylineno"])
        values = {
            "MACROS": "\n".join(f"#define {name} {value}" for name, value in macros),
            "TABLES": self._write_tables,
            "DIRECT_CODE": self.direct and self.direct.text(),
            "backs_up": "yy_back_up" in labels,
            "ACTIONS": partial(actions.write, default=self.rules[-1]),
        }
        return self._fill("scanner.c", path, values)

    def header(self, path: str) -> str:
        return self._fill("header.h", path, {})

    def _fill(self, skeleton: str, path: str, values: dict[str, object]) -> str:
        out = Writer(path, line_directives=self.switches["line"])
        out.fill(_SKELETONS / skeleton, {**self.switches, **self._values(), **values})
        return out.text()

    def _values(self) -> dict[str, object]:
        file, prefix, reentrant = self.file, self.texts["prefix"], self.switches["reentrant"]
        renamed = () if prefix == "yy" else _FUNCTIONS + (() if reentrant else _VARIABLES)
        parameters = [
            *["YYSTYPE *yylval_param"] * self.switches["bison-bridge"],
            *["YYLTYPE *yylloc_param"] * self.switches["bison-locations"],
            *["yyscan_t yyscanner"] * reentrant,
        ]
        return {
            "TOP": partial(write_code, blocks=file.top),
            "PROLOGUE": partial(write_code, blocks=file.prologue),
            "LOCALS": partial(write_code, blocks=file.locals),
            "EPILOGUE": partial(write_code, blocks=file.epilogue),
            "PREFIX": prefix,
            "RENAMES": "\n".join(_RENAME.format(prefix, name) for name in renamed),
            "END_RENAMES": "\n".join(_END_RENAME.format(prefix, name) for name in renamed),
            "CONDITIONS": "\n".join(f"#define {c} {n}" for n, c in enumerate(file.conditions)),
            "EXTRA_TYPE": self.texts.get("extra-type"),
            "RULE_COUNT": len(self.rules),
            "LEX_PARAMETERS": ", ".join(parameters) or "void",
            "anchors": any(rule.at_line_start for rule in self.rules),
            "variable_context": bool(self.automaton.heads),
            "PARAMETER": "yyscan_t yyscanner" if reentrant else "void",
            "AND_PARAMETER": ", yyscan_t yyscanner" * reentrant,
            "ARGUMENT": "yyscanner" * reentrant,
            "AND_ARGUMENT": ", yyscanner" * reentrant,
            "GUTS": "  YY_DECLARE_GUTS;" * reentrant,
            "G": "yyg->" * reentrant,
            "MEMBER": "  " if reentrant else "static ",
        }

    def _write_tables(self, out: Writer) -> None:
        classes, rows, accepts, starts, _ = self.automaton
        out.table("yy_columns", [c * len(rows) for c in classes])
        out.table("yy_moves", [target for column in zip(*rows, strict=True) for target in column])
        out.table("yy_has_moves", [int(any(row)) for row in rows])
        out.table("yy_starts", starts)
        out.table("yy_accepts", [rules[0] if rules else 0 for rules in accepts])
        if self.switches["reject"]:
            out.table("yy_rule_lists", [rule for rules in accepts for rule in (*rules, 0)])
            out.table("yy_list_starts", [0, *accumulate(len(rules) + 1 for rules in accepts)])
        if self.switches["debug"]:
            out.table("yy_rule_lines", [0, *(rule.span.line for rule in self.rules if rule.span)])
        if self.direct and (bitmaps := self.direct.bitmaps()):
            out.table("yy_sets", bitmaps)
