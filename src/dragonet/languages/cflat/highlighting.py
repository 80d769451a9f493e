"""The Pygments lexer of cflat, for pages and for editors."""

from typing import Any, ClassVar

from pygments.lexer import RegexLexer, bygroups, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, Whitespace

from dragonet.languages.cflat.syntax import KEYWORDS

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
            (words(KEYWORDS, suffix=_END_OF_WORD), Keyword),
            (_NAME, Name),
            (r"[0-9]+", Number.Integer),
            (r"->|[=!<>]=|[-+*/<>=&?]", Operator),
            (r"[][(){}:;,.]", Punctuation),
        ]
    }
