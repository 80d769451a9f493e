"""Pygments lexers for cflat, Tiger and `.ebnf`. The server's colours start from them too."""

import re
from typing import Any, ClassVar

from pygments.lexer import RegexLexer, bygroups, words
from pygments.token import (
    Comment,
    Keyword,
    Name,
    Number,
    Operator,
    Punctuation,
    String,
    Whitespace,
)

from dragonet.languages.cflat.syntax import KEYWORDS as CFLAT_KEYWORDS
from dragonet.languages.tiger.syntax import KEYWORDS as TIGER_KEYWORDS

_NAME = r"[A-Za-z][A-Za-z0-9_]*"
_END_OF_WORD = r"(?![A-Za-z0-9_])"


class CflatLexer(RegexLexer):
    name = "cflat"
    aliases = ("cflat", "cb")
    filenames = ("*.cb",)

    tokens: ClassVar[dict[str, Any]] = {
        "root": [
            (r"\s+", Whitespace),
            (r"//[^\r\n]*", Comment.Single),
            (r"(?s:/\*.*?(?:\*/|\Z))", Comment.Multiline),
            (rf"(fn|extern)(\s+)({_NAME})", bygroups(Keyword, Whitespace, Name.Function)),
            (rf"(struct)(\s+)({_NAME})", bygroups(Keyword, Whitespace, Name.Class)),
            (f"int{_END_OF_WORD}", Keyword.Type),
            (f"nil{_END_OF_WORD}", Keyword.Constant),
            (words(CFLAT_KEYWORDS, suffix=_END_OF_WORD), Keyword),
            (_NAME, Name),
            (r"[0-9]+", Number.Integer),
            (r"->|[=!<>]=|[-+*/<>=&?]", Operator),
            (r"[][(){}:;,.]", Punctuation),
        ]
    }


class TigerLexer(RegexLexer):
    name = "Tiger"
    aliases = ("tiger", "tig")
    filenames = ("*.tig",)

    tokens: ClassVar[dict[str, Any]] = {
        "root": [
            (r"\s+", Whitespace),
            (r"/\*", Comment.Multiline, "comment"),
            (r'"', String, "string"),
            (rf"(function)(\s+)({_NAME})", bygroups(Keyword, Whitespace, Name.Function)),
            (rf"(type)(\s+)({_NAME})", bygroups(Keyword, Whitespace, Name.Class)),
            (f"nil{_END_OF_WORD}", Keyword.Constant),
            (words(TIGER_KEYWORDS, suffix=_END_OF_WORD), Keyword),
            (_NAME, Name),
            (r"[0-9]+", Number.Integer),
            (r":=|<>|[<>]=|[-+*/<>=&|]", Operator),
            (r"[][(){}:;,.]", Punctuation),
        ],
        "comment": [
            (r"/\*", Comment.Multiline, "#push"),
            (r"\*/", Comment.Multiline, "#pop"),
            (r"[^*/]+|[*/]", Comment.Multiline),
        ],
        "string": [
            (r'"', String, "#pop"),
            (r"\\(?:[0-9]{3}|\^.|\s+\\|.)", String.Escape),
            (r'[^"\\\n]+', String),
        ],
    }


class DragonetEbnfLexer(RegexLexer):
    name = "Dragonet EBNF"
    aliases = ("dragonet-ebnf",)
    filenames = ("*.ebnf",)
    priority = 0.1  # over the lexer of ISO EBNF, unless the text says otherwise

    tokens: ClassVar[dict[str, Any]] = {
        "root": [
            (r"\s+", Whitespace),
            (r"#[^\r\n]*", Comment.Single),
            (r"%[a-z]+(?:-[a-z]+)?|(?:[εϵ]|error)\b", Keyword),
            (r"""(?:"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+')(?:i\b)?""", String),
            (r"/(?:[^/\\\n]|\\.)++/(?:i\b)?", String.Regex),
            (r"(->)(\s*)(push|pop|switch)\b", bygroups(Operator, Whitespace, Keyword)),
            (r"(->)(\s*)(\w+)", bygroups(Operator, Whitespace, Name.Label)),
            (r"[0-9]+", Number.Integer),
            (r"\w+(?=:(?!:))", Name.Attribute),
            (r"_*[A-Z][A-Z0-9_]*\b", Name.Constant),
            (r"\w+", Name),
            (r"->|::=|[=|?*+]", Operator),
            (r"[][(){}:;]", Punctuation),
        ]
    }

    @staticmethod
    def analyse_text(text: str) -> float:
        """Patterns and directives tell this notation from ISO EBNF."""
        return 1.0 if re.search(r"^%[a-z]|= */", text, re.MULTILINE) else 0.0
