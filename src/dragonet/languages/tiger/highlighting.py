"""The Pygments lexer of Tiger, for pages and for editors."""

from typing import Any, ClassVar

from pygments.lexer import RegexLexer, bygroups, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Whitespace

from dragonet.languages.tiger.syntax import KEYWORDS

_NAME = r"[A-Za-z][A-Za-z0-9_]*"
_END_OF_WORD = r"(?![A-Za-z0-9_])"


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
            (words(KEYWORDS, suffix=_END_OF_WORD), Keyword),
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
