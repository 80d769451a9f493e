"""The Pygments lexer of `.lark`, for pages and for editors."""

from typing import Any, ClassVar

from pygments.lexer import RegexLexer, bygroups
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Whitespace


class LarkLexer(RegexLexer):
    name = "Lark"
    aliases = ("lark",)
    filenames = ("*.lark",)

    tokens: ClassVar[dict[str, Any]] = {
        "root": [
            (r"\s+", Whitespace),
            (r"(?://|#)[^\r\n]*", Comment.Single),
            (r"%[a-z]+", Keyword),
            (r'"(?:\\["\\]|[^"\n])*+"i?', String),
            (r"/(?:\\[/\\]|[^/])++/[imslux]*", String.Regex),
            (r"(->)([ \t]*)(\w+)", bygroups(Operator, Whitespace, Name.Label)),
            (r"[+-]?[0-9]+", Number.Integer),
            (r"_?[A-Z][A-Z0-9_]*", Name.Constant),
            (r"\w+", Name),
            (r"->|\.\.|[|?*+~!]", Operator),
            (r"[][(){}:,.\\]", Punctuation),
        ]
    }
