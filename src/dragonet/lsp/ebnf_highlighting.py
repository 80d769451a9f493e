"""The Pygments lexer of `.ebnf`, for pages and for editors."""

import re
from typing import Any, ClassVar

from pygments.lexer import RegexLexer, bygroups
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Whitespace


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
