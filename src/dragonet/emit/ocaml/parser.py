"""From an ocamlyacc file to OCaml: the type of tokens, the actions, and the LALR(1) tables."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dragonet.emit.ocaml.parser_tables import entry_code, parse_tables, token_code
from dragonet.emit.ocaml.writer import Writer, inside
from dragonet.grammar.analysis.hygiene import warnings, without_useless
from dragonet.grammar.bnf import Bnf, Production
from dragonet.grammar.expansion import expand
from dragonet.grammar.model import Action
from dragonet.grammar.notations.yacc.file import YaccFile
from dragonet.grammar.notations.yacc.reader import read_yacc_file
from dragonet.grammar.notations.yacc.scanner import scan
from dragonet.lexer.notations.foreign_code import ocaml_matches
from dragonet.parser.lr.automata.lr0 import quietly
from dragonet.parser.lr.builder import Builder
from dragonet.parser.lr.conflicts.messages import refusal, settled_by_default
from dragonet.parser.lr.tables.table import LrTable
from dragonet.parser.lr.tables.termination import require_termination
from dragonet.support.wording import plural
from dragonet.text.diagnostics import Diagnostic, in_order
from dragonet.text.errors import GrammarError
from dragonet.text.notations import require_readable
from dragonet.text.source import Source, Span

_DIRECTIVES = ("%token", "%start", "%type", "%left", "%right", "%nonassoc", "%prec")
_FOREIGN = {
    "string": "a token in quotes",
    "character": "a token in quotes",
    "number": "the number of a token",
    "reference": "a named reference",
}


class Parser(NamedTuple):
    implementation: str
    interface: str
    table: LrTable
    warnings: list[Diagnostic]


def generate_parser(source: Source, path: str, *, strict: bool = False) -> Parser:
    """`path` is where the `.ml` will be stored. `strict` refuses conflicts."""
    require_readable(source)
    file = read_yacc_file(source, "mly")
    whole = expand(file.grammar)
    if errors := in_order(_errors(file)):
        raise GrammarError(errors)
    builder = Builder(without_useless(whole))
    table, found = builder.table("lalr"), warnings(whole)
    if table.has_conflicts and strict:
        raise refusal(builder, "lalr", quietly)
    if table.has_conflicts:
        found += settled_by_default(builder, "lalr", quietly)
    require_termination(table)

    tokens = [name for name in file.grammar.terminals if name in file.declared]
    variants = (f"  | {t} of ({file.tags[t]})" if t in file.tags else f"  | {t}" for t in tokens)
    token_type = "\n".join(["type token =" if tokens else "type token", *variants, ""])
    out = Writer(source, path)
    out.line(token_type)
    out.line("open Parsing\n\nlet _ = parse_error;;")  # The header may define its own.
    for directive in file.directives:
        out.code(inside(directive.span, 2).text, inside(directive.span, 2))
    out.line(";;\n")
    _write_actions(out, file, table.bnf, whole)
    _write_tables(out, file, tokens, table)
    interface = [token_type]
    for number, start in enumerate(file.grammar.starts):
        result = f"({file.tags[start]})"
        out.line(f"let {start} (lexer : Lexing.lexbuf -> token) (lexbuf : Lexing.lexbuf) =")
        call = f"Parsing.yyparse __dragonet_tables {entry_code(number, whole)} lexer lexbuf"
        out.line(f"  ({call} : {result})")
        interface.append(f"val {start} : (Lexing.lexbuf -> token) -> Lexing.lexbuf -> {result}")
    out.line(";;")
    if file.epilogue.text.strip():
        out.code(file.epilogue.text, file.epilogue)
    return Parser(out.text(), "\n".join(interface) + "\n", table, found)


def _errors(file: YaccFile) -> Iterator[Diagnostic]:
    """What the reader takes, since yacc or an analysis can, but ocamlyacc does not."""
    grammar = file.grammar
    lexemes = scan(grammar.source, ocaml=True)
    for kind, text, span in lexemes:
        if kind in _FOREIGN or (kind == "directive" and text not in _DIRECTIVES):
            yield Diagnostic(f"{_FOREIGN.get(kind, text)} is not part of ocamlyacc", span)
    if all(lexeme.text != "%start" for lexeme in lexemes):
        yield Diagnostic("no %start names an entry point", grammar.rules[0].span)
        return
    for name, terminal in grammar.terminals.items():
        if name in file.declared and not re.fullmatch(r"[A-Z][\w']*", name, re.ASCII):
            message = f"the token {name} cannot be a constructor: that begins with a capital"
            yield Diagnostic(message, terminal.span)
    for rule in grammar.rules:
        if rule.name in grammar.starts and rule.name not in file.tags:
            yield Diagnostic(f"the start symbol {rule.name} needs a %type", rule.span)
        for alternative in rule.alternatives:
            if alternative.action is None:
                yield Diagnostic("this alternative has no action", alternative.span)
            for item in alternative.items:
                if isinstance(item, Action):
                    yield Diagnostic("ocamlyacc has no actions in the middle of a rule", item.span)


def _write_actions(out: Writer, file: YaccFile, bnf: Bnf, whole: Bnf) -> None:
    """They are one phrase, so that a type variable means the same in them all."""
    out.line("let __dragonet_actions = [|")
    out.line("  (fun _ -> assert false);")
    for production in bnf.productions:
        _write_action(out, file, bnf, production)
    for _ in bnf.starts:
        out.line("  (fun env -> Stdlib.raise (Parsing.YYexit (Parsing.peek_val env 0)));")
    useful = {production.alternative.action for production in bnf.productions}
    for production in whole.productions:  # These never run, but their types are checked.
        if production.alternative.action not in useful:
            _write_action(out, file, bnf, production)
    out.line("|]\n")


def _write_action(out: Writer, file: YaccFile, bnf: Bnf, production: Production) -> None:
    def type_of(symbol: int) -> str | None:
        if tag := file.tags.get(bnf.names[symbol]):
            return f"({tag})"
        return None if bnf.is_terminal(symbol) else "'" + re.sub("['.]", "__", bnf.names[symbol])

    action, right = production.alternative.action, production.right
    assert action
    out.line("  (fun __dragonet_env ->")
    for number, symbol in enumerate(right, 1):
        if known := type_of(symbol):
            value = f"Parsing.peek_val __dragonet_env {len(right) - number}"
            out.line(f"    let _{number} = ({value} : {known}) in")
    code = list(f"({inside(action.span).text})")
    for use in ocaml_matches(inside(action.span), r"\$[0-9]+"):
        _check_use(use, [(bnf.names[symbol], type_of(symbol)) for symbol in right])
        name = f"_{int(use.text[1:])}".ljust(len(use.text))
        code[use.start - action.span.start : use.end - action.span.start] = name
    out.line("    Obj.repr (")
    out.code("".join(code), action.span)
    out.line(f"      : {type_of(production.left)}));")


def _check_use(use: Span, symbols: list[tuple[str, str | None]]) -> None:
    number = int(use.text[1:10])
    if not 1 <= number <= len(symbols):
        count = plural(len(symbols), "symbol")
        raise GrammarError(f"there is no {use.text}: the alternative has {count}", use)
    name, known = symbols[number - 1]
    if not known:
        raise GrammarError(f"{use.text} is the token {name}, which has no value", use)


def _write_tables(out: Writer, file: YaccFile, tokens: list[str], table: LrTable) -> None:
    bnf, arrays = table.bnf, parse_tables(table)
    out.line("let __dragonet_tables = {")
    out.line("  Parsing.actions = __dragonet_actions;")
    out.line("  error_function = parse_error;")
    # OCaml numbers the constructors with a value apart from those without.
    for form, has_value in ("const", False), ("block", True):
        names = [name for name in tokens if (name in file.tags) == has_value]
        out.line(f"  transl_{form} = [|")
        for name in names:
            out.line(f"    {token_code(bnf, bnf.numbers[name])} (* {name} *);")
        out.line("  |];")
        out.line(f'  names_{form} =\n    "' + "\\\n     ".join(f"{n}\\000" for n in names) + '";')
    out.line(f"  tablesize = {len(arrays['table']) - 1};")
    for field, values in arrays.items():
        out.table(f"{field} =", values)
    out.line("}\n")
