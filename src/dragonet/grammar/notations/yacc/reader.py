"""The reader of yacc and Bison (`.y`) and ocamlyacc (`.mly`) files."""

from collections.abc import Iterator

from dragonet.grammar import model
from dragonet.grammar.bnf import END
from dragonet.grammar.model import Action, Alternative, Grammar, Item, Level, Rule, Symbol, Terminal
from dragonet.grammar.notations.common import did_you_mean, number_of, repeated_precedence, unquote
from dragonet.grammar.notations.default_lexer import word_rules
from dragonet.grammar.notations.yacc.file import Directive, YaccFile
from dragonet.grammar.notations.yacc.scanner import scan
from dragonet.lexer.notations.escapes import quote
from dragonet.text.cursor import Lexeme, LexemeCursor
from dragonet.text.diagnostics import MAX_ERRORS, Diagnostic, Note, in_order
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span

_ASSOCIATIVITIES: dict[str, model.Associativity] = {
    "%left": "left",
    "%right": "right",
    "%nonassoc": "nonassoc",
    "%binary": "nonassoc",
    "%precedence": "precedence",
}
# These shape the C or OCaml that the tool would write, and say nothing about the grammar.
_FOREIGN = (
    "%code %debug %define %defines %destructor %error-verbose %file-prefix %fixed-output-files "
    "%header %ident %initial-action %language %lex-param %locations %name-prefix %no-lines "
    "%nterm %output %param %parse-param %printer %pure-parser %require "
    "%skeleton %token-table %type %union %verbose %yacc"
)
_MENHIR = "%attribute %inline %on-error-reduce %parameter %public"
_SYMBOLS = ("name", "string", "character")
_ARGUMENTS = (*_SYMBOLS, "number", "tag", "code", "=")
_ANNOTATIONS = {"%dprec": "number", "%merge": "tag", "%expect": "number", "%expect-rr": "number"}
_LR_TYPES = {"lalr": "lalr", "ielr": "ielr", "canonical-lr": "lr1"}
_UNFOLLOWED = {
    "%dprec": "the method glr keeps every tree",
    "%merge": "the method glr keeps every tree",
    "%?": "a predicate is taken as true",
    "%expect": "only the count for the whole grammar is checked",
    "%expect-rr": "only the count for the whole grammar is checked",
    "lr.keep-unreachable-state": "conflicts in unreachable states are not counted",
}


def read_yacc(source: Source) -> Grammar:
    return _Reader(source, "y").grammar()


def read_yacc_file(source: Source, notation: str = "y") -> YaccFile:
    """The grammar, with all that a generator needs besides."""
    return _Reader(source, notation).file()


def read_ocamlyacc(source: Source) -> Grammar:
    return _Reader(source, "mly").grammar()


class _Reader(LexemeCursor):
    def __init__(self, source: Source, notation: str) -> None:
        super().__init__(scan(source, ocaml=notation == "mly"))
        self._options = Grammar(source, notation, (), {}, ())  # what the directives have set
        self._terminals: dict[str, Terminal] = {}
        self._aliases = {"YYerror": model.ERROR}
        self._rules: list[Rule] = []
        self._levels: list[Level] = []
        self._starts: list[Symbol] = []
        self._unfollowed: dict[str, Diagnostic] = {}
        self._directives: list[Directive] = []
        self._tags: list[tuple[Symbol, str]] = []
        self._spellings: dict[str, str] = {}
        self._mentions: dict[str, int] = {}  # where each symbol first stands
        self._declarations: dict[str, int] = {}  # where %token or %nterm first has it
        self._definitions: dict[str, int] = {}  # where its first rule is

    def file(self) -> YaccFile:
        grammar = self.grammar()
        tags: dict[str, str] = {}
        for symbol, tag in self._tags:
            if tags.setdefault(self._resolve(symbol).name, tag) != tag:
                raise GrammarError(f"{symbol.name} has a type already", symbol.span)
        places = self._mentions | self._declarations | self._definitions
        order = (self._aliases.get(name, name) for name in sorted(places, key=places.__getitem__))
        directives = [
            directive._replace(symbols=tuple(map(self._resolve, directive.symbols)))
            for directive in self._directives
        ]
        source = grammar.source
        epilogue = Span(source, self.current.span.end, len(source.text))
        return YaccFile(
            grammar,
            directives,
            tags,
            self._spellings,
            [*dict.fromkeys(order)],
            epilogue,
            self._declarations,
        )

    def grammar(self) -> Grammar:
        while not self.accept("%%"):
            if prologue := self.accept("prologue"):
                self._directives.append(Directive("%{", prologue.span, (prologue,)))
            elif not self.accept(";"):
                self._declaration(self.expect("directive", wanted="a declaration or '%%'"))
        while not self.at("end"):
            if self.at("directive"):
                self._declaration(self.take())
            elif not self.accept(";"):
                self._rule()
        if not self._rules:
            raise GrammarError("the grammar has no rules", self.previous.span)
        return self._resolved()

    def _declaration(self, directive: Lexeme) -> None:
        word = directive.text.replace("_", "-")
        if word in ("%token", "%term"):
            self._tokens()
        elif word in _ASSOCIATIVITIES:
            symbols = tuple(self._operators())
            self._levels.append(Level(_ASSOCIATIVITIES[word], symbols, directive.span))
        elif word == "%start":
            self.accept("tag")
            self._starts.append(self._symbol(self.expect("name", wanted="the name of a rule")))
            while self.at("name") and not self._at_rule():
                self._starts.append(self._symbol(self.take()))
        elif word in ("%expect", "%expect-rr"):
            count = number_of(self.expect("number", wanted="a number of conflicts"))
            self._options = self._options.expecting(word, count, directive.span)
        elif word in ("%default-prec", "%no-default-prec"):
            self._options = self._options._replace(default_precedence=word == "%default-prec")
        elif word in ("%glr-parser", "%nondeterministic-parser"):
            self._options = self._options._replace(glr=True)
        elif word == "%skeleton":
            skeleton = self.expect("string", wanted="the name of a skeleton")
            self._directives.append(Directive(word, directive.span, (skeleton,)))
            if "glr" in skeleton.text:
                self._options = self._options._replace(glr=True)
        elif word == "%define":
            self._define(self.expect("name", "string", wanted="a variable"))
        elif word in ("%type", "%nterm"):
            for symbol in self._typed_symbols():
                if word == "%nterm":
                    self._declarations.setdefault(symbol.name, symbol.span.start)
        elif word in _FOREIGN.split():
            arguments = []
            while self.at(*_ARGUMENTS):
                arguments.append(self.take())
            has_symbols = word in ("%destructor", "%printer")
            symbols = tuple(
                self._symbol(a) for a in arguments if has_symbols and a.kind in _SYMBOLS
            )
            self._directives.append(Directive(word, directive.span, tuple(arguments), symbols))
        elif word in _MENHIR.split():
            raise GrammarError(f"{directive.text} is Menhir's, not ocamlyacc's", directive.span)
        else:
            notes = did_you_mean(word, [*_ASSOCIATIVITIES, "%token", "%start", *_FOREIGN.split()])
            raise GrammarError(f"{directive.text} is not a declaration", directive.span, *notes)

    def _define(self, variable: Lexeme) -> None:
        name = variable.text.strip('"').replace("_", "-")
        given = self.accept("code", "string", "name", "number")
        arguments = (variable, given) if given else (variable,)
        self._directives.append(Directive("%define", variable.span, arguments))
        value = given.text.strip('{}" \t') if given else ""
        if name == "api.token.prefix":
            self._options = self._options._replace(token_prefix=value)
        elif name == "lr.type":
            if value not in _LR_TYPES:
                message = "lr.type is lalr, ielr or canonical-lr"
                raise GrammarError(message, (given or variable).span)
            self._options = self._options._replace(lr_type=_LR_TYPES[value])
        elif name.removesuffix("s") in _UNFOLLOWED and value != "false":
            self._pass_over(name.removesuffix("s"), variable)

    def _pass_over(self, word: str, lexeme: Lexeme) -> None:
        message = f"{word} is not followed: {_UNFOLLOWED[word]}"
        self._unfollowed.setdefault(word, Diagnostic(message, lexeme.span, severity="warning"))

    def _tokens(self) -> None:
        for symbol in self._operators():
            self._declarations.setdefault(symbol.name, symbol.span.start)
            if self.at("string"):
                alias = self.take()
                self._spellings.setdefault(symbol.name, alias.text)
                self._aliases.setdefault(self._symbol(alias).name, symbol.name)
                terminal = self._terminals[symbol.name]
                self._terminals[symbol.name] = terminal._replace(text=unquote(alias))

    def _operators(self) -> Iterator[Symbol]:
        """Declare each token of a list, which may hold types, and a number after a token."""
        for symbol in self._typed_symbols():
            terminal = self._terminals.setdefault(symbol.name, Terminal(symbol.name, symbol.span))
            if number := self.accept("number"):
                self._terminals[symbol.name] = terminal._replace(number=number_of(number))
            yield symbol

    def _typed_symbols(self) -> Iterator[Symbol]:
        tag = None
        while self.at("tag", *_SYMBOLS) and not self._at_rule():
            if self.at("tag"):
                tag = _inside(self.take())
                continue
            symbol = self._symbol(self.take())
            if tag:
                self._tags.append((symbol, tag))
            yield symbol

    def _symbol(self, lexeme: Lexeme) -> Symbol:
        """A use of a name or a literal. Literals, and the names built in, need no declaration."""
        if lexeme.kind == "name":
            name = self._aliases.get(lexeme.text, lexeme.text)
            if name in (model.ERROR, "YYEOF", "YYUNDEF"):
                number = END if name == "YYEOF" else None
                self._terminals.setdefault(name, Terminal(name, lexeme.span, number=number))
            self._mentions.setdefault(name, lexeme.span.start)
            return Symbol(name, lexeme.span)
        text = unquote(lexeme)
        if lexeme.kind == "character" and len(text) != 1:
            raise GrammarError("single quotes hold exactly one character", lexeme.span)
        name = quote(text, "'" if lexeme.kind == "character" else '"')
        self._terminals.setdefault(name, Terminal(name, lexeme.span, text))
        self._mentions.setdefault(name, lexeme.span.start)
        return Symbol(name, lexeme.span, literal=name)

    def _at_rule(self) -> bool:
        """Whether a rule begins here: the `;` before it is optional."""
        colon = 2 if self.peek(1).kind == "reference" else 1
        return self.at("name") and self.peek(colon).kind == ":"

    def _rule(self) -> None:
        name = self.expect("name", wanted="a rule")
        self._definitions.setdefault(name.text, name.span.start)
        field = _inside(self.accept("reference"))
        self.expect(":", wanted=f"':' after {name.text}")
        if self._options.notation == "mly":
            self.accept("|")
        alternatives = [self._alternative()]
        while self.at("|", ";"):
            if self.take().kind == "|":
                alternatives.append(self._alternative())
        self._rules.append(Rule(name.text, tuple(alternatives), name.span, field=field))

    def _alternative(self) -> Alternative:
        start, span = self.current, self.previous.span
        items: list[Item] = []
        precedence = empty = None
        annotations: dict[str, Lexeme] = {}
        while not self._at_rule():
            word = self.current.text
            if self.at("code", "tag", "="):
                items.append(self._action())
                continue
            if self.at(*_SYMBOLS):
                symbol = self._symbol(self.take())
                items.append(symbol._replace(field=_inside(self.accept("reference"))))
            elif word == "%prec":
                self.take()
                precedence = self._symbol(self.expect(*_SYMBOLS, wanted="a token"))
            elif word == "%empty":
                empty = self.take()
            elif word in _ANNOTATIONS:
                self._pass_over(word, self.current)
                self._directives.append(Directive(word, self.take().span, ()))
                annotations[word] = self.expect(
                    _ANNOTATIONS[word], wanted=f"a {_ANNOTATIONS[word]}"
                )
            else:
                break
            span = self.since(start)  # It leaves out the last action, which may be long.
        action = items[-1] if items and isinstance(items[-1], Action) else None
        if action:
            items.pop()
        if empty and items:
            raise GrammarError("%empty marks an alternative that is not empty", empty.span)
        dprec = number_of(annotations["%dprec"]) if "%dprec" in annotations else 0
        merge = _inside(annotations.get("%merge"))
        return Alternative(tuple(items), span, None, precedence, action, dprec=dprec, merge=merge)

    def _action(self) -> Action:
        if self.at("=") and self._options.notation == "mly":
            raise self.unexpected("a symbol or an action", "`x = a` is Menhir's, not ocamlyacc's")
        self.accept("=")
        tag = _inside(self.accept("tag"))
        code = self.expect("code", wanted="an action")
        if code.text.startswith("%?"):
            self._pass_over("%?", code)
            self._directives.append(Directive("%?", code.span, ()))
        field = _inside(self.accept("reference"))
        return Action(code.text[code.text.index("{") + 1 : -1], code.span, field, tag)

    def _resolve(self, symbol: Symbol) -> Symbol:
        alias = self._aliases.get(symbol.name)
        return symbol._replace(name=alias) if alias else symbol

    def _resolved(self) -> Grammar:
        """The grammar, with each alias replaced by its token: it may be used before it is made."""
        resolve = self._resolve
        rules = [rule.map_symbols(resolve) for rule in self._rules]
        levels = [lv._replace(symbols=tuple(map(resolve, lv.symbols))) for lv in self._levels]
        grammar = self._options._replace(
            rules=tuple(rules),
            terminals={name: t for name, t in self._terminals.items() if name not in self._aliases},
            starts=tuple(dict.fromkeys(start.name for start in self._starts)) or (rules[0].name,),
            levels=tuple(levels),
            unfollowed=tuple(self._unfollowed.values()),
        )
        errors = [*_misused_names(grammar, self._starts), *repeated_precedence(grammar.levels)]
        if errors:
            raise GrammarError(in_order(errors))
        return grammar._replace(
            token_rules=word_rules(t for t in grammar.terminals.values() if t.name != model.ERROR)
        )


def _inside(brackets: Lexeme | None) -> str | None:
    return brackets.text[1:-1].strip() if brackets else None


def _misused_names(grammar: Grammar, starts: list[Symbol]) -> Iterator[Diagnostic]:
    rules = {rule.name: rule for rule in grammar.rules}
    for name, rule in rules.items():
        if name in grammar.terminals or name == model.ERROR:
            declared = grammar.terminals.get(name)
            notes = (Note("it is declared here", declared.span),) if declared else ()
            yield Diagnostic(f"{name} is a token, so it cannot have a rule", rule.span, notes)
    for start in starts:
        if start.name not in rules:
            message = f"the start symbol {start.name} has no rule"
            yield Diagnostic(message, start.span, did_you_mean(start.name, rules))
    known = {*rules, *grammar.terminals}
    undefined: dict[str, Symbol] = {}
    for rule in grammar.rules:
        for symbol in model.walk_symbols(rule.alternatives):
            if symbol.name not in known and len(undefined) < MAX_ERRORS:
                undefined.setdefault(symbol.name, symbol)
    for name, symbol in undefined.items():
        message = f"{name} is undefined: it has no rule, and no %token declares it"
        yield Diagnostic(message, symbol.span, did_you_mean(name, known))
