"""The statements of an `.ebnf` file, by recursive descent. It resumes after each error."""

from typing import Literal, NamedTuple, TypeAlias

from dragonet.grammar.model import MAX_NESTING, Alternative, Group, Rule, Symbol
from dragonet.grammar.notations.common import did_you_mean, unquote
from dragonet.grammar.notations.ebnf.scanner import scan
from dragonet.lexer.notations.escapes import quote
from dragonet.text.cursor import Lexeme, LexemeCursor
from dragonet.text.diagnostics import MAX_ERRORS, Diagnostic, Note
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span


class TokenDefinition(NamedTuple):
    """`NAME = … ;`, `%fragment NAME = … ;` or `%skip … ;`."""

    head: Lexeme  # the name, or `%skip`
    spellings: tuple[Lexeme, ...]  # literals and patterns
    change: Lexeme | None = None  # push, pop or switch
    target: Lexeme | None = None
    is_fragment: bool = False


class Declaration(NamedTuple):
    directive: Lexeme
    arguments: tuple[Lexeme, ...]


Statement: TypeAlias = Rule | TokenDefinition | Declaration


class Syntax(NamedTuple):
    lexemes: list[Lexeme]  # with comments
    statements: list[Statement]  # a broken definition is here with no right side
    errors: list[Diagnostic]


class _Arguments(NamedTuple):
    wanted: str
    kinds: tuple[str, ...]
    many: bool = True


_OPERATORS = _Arguments("a token", ("name", "literal", "pattern"))
_COUNT = _Arguments("a number of conflicts", ("number",), many=False)
_DECLARATIONS = {
    **dict.fromkeys(("%left", "%right", "%nonassoc", "%precedence"), _OPERATORS),
    "%start": _Arguments("the name of a rule", ("name",)),
    "%token": _Arguments("the name of a token", ("name",)),
    "%mode": _Arguments("the name of a mode", ("name",)),
    "%expect": _COUNT,
    "%expect-rr": _COUNT,
    "%contextual": _Arguments("", ()),
}
CLOSERS = {"(": ")", "[": "]", "{": "}"}


def parse(source: Source) -> Syntax:
    lexemes, errors = scan(source)
    parser = _Parser([lexeme for lexeme in lexemes if lexeme.kind != "comment"])
    parser.file()
    return Syntax(lexemes, parser.statements, errors + parser.errors)


def is_token_name(name: str) -> bool:
    return name.isupper()


def symbol_of(lexeme: Lexeme) -> Symbol:
    """A name, a literal or a pattern. Each way to write one literal gets the same name."""
    if lexeme.kind != "literal":
        return Symbol(lexeme.text, lexeme.span)
    text = unquote(lexeme)
    if not text:
        raise GrammarError("a literal cannot be empty", lexeme.span, "write ε for the empty string")
    name = quote(text.lower()) + "i" if lexeme.text.endswith("i") else quote(text)
    return Symbol(name, lexeme.span, literal=name)


class _Parser(LexemeCursor):
    def __init__(self, lexemes: list[Lexeme]) -> None:
        super().__init__(lexemes)
        self.statements: list[Statement] = []
        self.errors: list[Diagnostic] = []

    def file(self) -> None:
        while not self.at("end") and len(self.errors) < MAX_ERRORS:
            start = self.current
            try:
                self._statement()
                self._semicolon()
            except GrammarError as error:
                if not self.at("error"):  # The scanner has reported that.
                    self.errors += error.diagnostics
                self._skip_statement(start)

    def _skip_statement(self, start: Lexeme) -> None:
        if self.current is start and self.take().kind == ";":
            return
        while not (self._at_statement() or self.accept(";")):
            self.take()

    def _at_statement(self) -> bool:
        if self.at("directive"):
            return self.current.text != "%prec"
        name = 1 if self.at("?") else 0
        defines = self.peek(name).kind == "name" and self.peek(name + 1).kind in ("=", "::=")
        return defines or self.at("end")

    def _semicolon(self) -> None:
        if self._at_statement():
            raise GrammarError("a ';' is missing here", self.after_previous())
        self.expect(";")

    def _statement(self) -> None:
        if self.at("directive"):
            self._directive(self.take())
            return
        mark = self.accept("?")
        name = self.expect("name", wanted="a rule, a token or a declaration")
        if not is_token_name(name.text):
            self._rule(name, collapses=mark is not None)
            return
        self._token(name)
        if mark:
            raise GrammarError(f"'?' marks a rule, but {name.text} is a token", mark.span)

    def _directive(self, directive: Lexeme) -> None:
        if directive.text == "%skip":
            self._token(directive)
        elif directive.text == "%fragment":
            self._token(self.expect("name", wanted="the name of the fragment"), is_fragment=True)
        elif directive.text in _DECLARATIONS:
            wanted, kinds, many = _DECLARATIONS[directive.text]
            arguments = [self.expect(*kinds, wanted=wanted)] if kinds else []
            while many and self.at(*kinds) and not self._at_statement():
                arguments.append(self.take())
            self.statements.append(Declaration(directive, tuple(arguments)))
        else:
            notes = did_you_mean(directive.text, [*_DECLARATIONS, "%skip", "%fragment"])
            if directive.text == "%ignore":
                notes = (Note("did you mean %skip?"),)
            raise GrammarError(f"{directive.text} is not a declaration", directive.span, *notes)

    def _equals(self) -> None:
        if self.at("::=", ":", "->"):
            raise self.unexpected("'='", "in .ebnf a rule is written `name = a b | c ;`")
        self.expect("=")

    def _token(self, head: Lexeme, is_fragment: bool = False) -> None:
        self.statements.append(TokenDefinition(head, (), is_fragment=is_fragment))
        if head.kind == "name":
            self._equals()
        spellings = [self._spelling(head)]
        while not is_fragment and self.accept("|"):
            spellings.append(self._spelling(head))
        change = target = None
        if not is_fragment and self.accept("->"):
            if self.current.text not in ("push", "pop", "switch"):
                raise self.unexpected("push, pop or switch")
            change = self.take()
            if change.text != "pop":
                target = self.expect("name", wanted="the name of a mode")
        self.statements[-1] = TokenDefinition(head, tuple(spellings), change, target, is_fragment)
        if self.at("name", "literal", "pattern", "*", "+", "?") and not self._at_statement():
            raise self.unexpected("';'", *self._token_notes(head))

    def _spelling(self, head: Lexeme) -> Lexeme:
        if not self.at("literal", "pattern"):
            raise self.unexpected("a literal or a /pattern/", *self._token_notes(head))
        return self.take()

    def _token_notes(self, head: Lexeme) -> list[str]:
        notes = ["a token is one literal or one /pattern/, or a choice of them"]
        if is_token_name(head.text):
            notes.append(f"{head.text} is in capitals; for a rule, write {head.text.lower()}")
        return notes

    def _rule(self, name: Lexeme, collapses: bool) -> None:
        inline: Literal["never", "single", "always"] = "single" if collapses else "never"
        rule = Rule(name.text, (), name.span, "always" if name.text.startswith("_") else inline)
        self.statements.append(rule)
        self._equals()
        self.statements[-1] = rule._replace(alternatives=self._alternatives(depth=0))

    def _alternatives(self, depth: int) -> tuple[Alternative, ...]:
        alternatives = [self._alternative(depth)]
        while self.accept("|"):
            alternatives.append(self._alternative(depth))
        return tuple(alternatives)

    def _alternative(self, depth: int) -> Alternative:
        start = self.current
        items = []
        if not self.accept("empty"):
            while self.at("name", "literal", "pattern", *CLOSERS) and not self._at_statement():
                items.append(self._item(depth))
        label = precedence = None
        while self.at("->") or self.current.text == "%prec":
            mark = self.take()
            what = "a label" if mark.kind == "->" else "%prec"
            if depth:
                raise GrammarError(f"{what} cannot stand inside brackets", mark.span)
            if (label if mark.kind == "->" else precedence) is not None:
                raise GrammarError(f"this alternative has {what} already", mark.span)
            if mark.kind == "->":
                label = self.expect("name", wanted="a label").text
            else:
                precedence = symbol_of(self.expect(*_OPERATORS.kinds, wanted=_OPERATORS.wanted))
        return Alternative(tuple(items), self.since(start), label, precedence)

    def _item(self, depth: int) -> Symbol | Group:
        field = None
        if self.at("name") and self.peek(1).kind == ":":
            field = self.take().text
            self.take()
        start = self.current
        item = self._primary(depth)
        while self.at("?", "*", "+") and not self._at_next_rule():
            item = _with_postfix(item, self.take().kind, self.since(start))
        return item._replace(field=field)

    def _at_next_rule(self) -> bool:
        """Whether a `?` begins a rule, after one that lacks its `;`."""
        return self._at_statement() and self.current.span.start > self.previous.span.end

    def _primary(self, depth: int) -> Symbol | Group:
        first = self.expect("name", "literal", "pattern", *CLOSERS, wanted="a symbol or a bracket")
        if first.kind not in CLOSERS:
            return symbol_of(first)
        if depth == MAX_NESTING:
            raise GrammarError(f"brackets are nested more than {MAX_NESTING} deep", first.span)
        alternatives = self._alternatives(depth + 1)
        if not self.accept(CLOSERS[first.kind]):
            opened = Note(f"the '{first.kind}' is here", first.span)
            raise self.unexpected(f"'{CLOSERS[first.kind]}'", opened)
        span = first.span.to(self.previous.span)
        return Group(alternatives, span, optional=first.kind != "(", repeated=first.kind == "{")


def _with_postfix(item: Symbol | Group, operator: str, span: Span) -> Group:
    """`a?`, `a*` or `a+`. These only add to what a bracket allows: `[ a ]+` is `{ a }`."""
    if isinstance(item, Symbol):
        item = Group((Alternative((item,), item.span),), span)
    optional, repeated = item.optional or operator != "+", item.repeated or operator != "?"
    return Group(item.alternatives, span, optional, repeated)
