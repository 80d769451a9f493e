"""From an ocamllex file to OCaml: a minimal DFA over bytes and a function for each entry point."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from dragonet.emit.ocaml.bindings import END_OF_INPUT, FIRST_TAG, Binding, bindings_of, over_symbols
from dragonet.emit.ocaml.writer import Writer, inside
from dragonet.lexer.notations.escapes import OCAML_ESCAPE, meaning
from dragonet.lexer.notations.ocamllex_syntax import Case, Entry, read_specification
from dragonet.regex.automata.dfa import Dfa, determinise
from dragonet.regex.automata.minimization import minimise
from dragonet.regex.automata.nfa import LimitError, Nfa
from dragonet.regex.automata.thompson import add_expression, thompson
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span

_MAX_NUMBER = 65_535  # in a table
_ENGINE = "Dragonet_scanner"
_SKELETON = Path(__file__).parent / "skeletons" / "scanner.ml"
_SIMPLE_ESCAPES = "\\'\"ntbr "
_ESCAPE_OR_TEXT = re.compile(OCAML_ESCAPE.pattern + r"| (?P<text> [^\\]+ )", OCAML_ESCAPE.flags)


class Scanner(NamedTuple):
    text: str
    states: int
    transitions: int


def generate_scanner(source: Source, path: str, warn: Callable[[Diagnostic], None]) -> Scanner:
    """`path` is where the text will be stored. Raises `GrammarError`."""
    header, refill, entries, trailer = read_specification(source, lambda at: _bytes(at, warn))
    out = Writer(source, path)
    # This part is not exported. It comes before the header, which may redefine any name.
    out.line(f'open! struct\n[@@@ocaml.warning "-a"]\n\nmodule {_ENGINE} = struct')
    out.line(_SKELETON.read_text(encoding="utf-8") + "end\n")
    dfas = [_automaton(entry) for entry in entries]
    bindings = {case: bindings_of(case.expression) for entry in entries for case in entry.cases}
    for entry, dfa in zip(entries, dfas, strict=True):
        _write_dfa(out, entry, dfa)
        for case in entry.cases:
            if _needs_tags(bindings[case]):
                _write_nfa(out, case, bindings[case])
    out.line("end;;")
    if header:
        out.code(inside(header).text, inside(header))
    out.line(";;")
    if refill:
        out.line("let __dragonet_refill : (Lexing.lexbuf -> 'a) -> Lexing.lexbuf -> 'a =")
        out.code(f"({inside(refill).text})", refill)
    for entry in entries:
        out.line('\nlet[@ocaml.warning "-39"] rec' if entry is entries[0] else "\nand")
        _write_entry(out, entry, bindings, has_handler=refill is not None)
    out.line(";;")
    if trailer:
        out.code(inside(trailer).text, inside(trailer))
    transitions = sum(len(row) for dfa in dfas for row in dfa.rows)
    return Scanner(out.text(), sum(map(len, dfas)), transitions)


def _bytes(literal: Span, warn: Callable[[Diagnostic], None]) -> str:
    """The bytes of a literal, each as the character with its number."""
    data = bytearray()
    for part in _ESCAPE_OR_TEXT.finditer(literal.source.text, literal.start + 1, literal.end - 1):
        form, place = part.lastgroup, Span(literal.source, *part.span())
        text = part[0] if form == "text" else meaning(part)
        if form == "c" and part["c"] not in _SIMPLE_ESCAPES:
            message = f"{part[0]} is not an escape, so it stands for both its characters"
            warn(Diagnostic(message, place, severity="warning"))
            text = part[0]
        if form == "u" and (0xD800 <= ord(text) <= 0xDFFF or int(part["u"], 16) != ord(text)):
            raise GrammarError(f"{part[0]} is not a Unicode character", place)
        if form not in ("d", "o", "x"):
            data += text.encode("utf-8", "surrogateescape")
        elif ord(text) > 255:
            raise GrammarError(f"{part[0]} is not a byte: it is over 255", place)
        else:
            data.append(ord(text))
    return data.decode("latin-1")


def _automaton(entry: Entry) -> Dfa:
    nfa = Nfa()
    try:
        patterns = (over_symbols(case.expression) for case in entry.cases)
        dfa = determinise(nfa, [[add_expression(nfa, r, k) for k, r in enumerate(patterns)]])
    except LimitError as error:
        raise error.at(entry.name) from None
    if entry.shortest:
        for state in filter(dfa.is_final, range(len(dfa))):
            dfa.rows[state].clear()
    dfa = minimise(dfa)
    if max(len(dfa), len(entry.cases)) > _MAX_NUMBER:
        message = f"this entry point is over the limit of {_MAX_NUMBER:,} states or cases"
        raise LimitError(message, entry.name)
    return dfa


def _write_dfa(out: Writer, entry: Entry, dfa: Dfa) -> None:
    """Each number is one more than in `dfa`, to leave 0 for no state and no case."""
    rows, classes = [{}, *dfa.rows], range(len(dfa.alphabet))
    out.line(f"let __dragonet_dfa_{entry.name.text} = {_ENGINE}.{{")
    out.line(f"  class_count = {len(classes)};")
    out.table("classes = numbers", (dfa.alphabet.class_of(chr(c)) for c in range(END_OF_INPUT + 1)))
    out.table("moves = numbers", (row.get(c, -1) + 1 for row in rows for c in classes))
    out.table("accepts = numbers", [0, *(case + 1 for case in dfa.accepts)])
    out.table("continues = numbers", map(bool, rows))
    out.line("}\n")


def _needs_tags(bindings: list[Binding]) -> bool:
    return any(binding.offsets is None for binding in bindings)


def _nfa_name(case: Case) -> str:
    return f"__dragonet_nfa_{case.pattern.line}_{case.pattern.column}"


def _write_nfa(out: Writer, case: Case, bindings: list[Binding]) -> None:
    try:
        nfa = thompson(over_symbols(case.expression, tuple(each.name for each in bindings)))
    except LimitError as error:
        raise error.at(case.pattern) from None
    out.line(f"let {_nfa_name(case)} = {_ENGINE}.[|")
    for state in range(len(nfa)):
        moves = [f"Empty {target}" for target in nfa.empty_moves[state]]
        for symbols, target in nfa.moves[state]:
            if (tag := symbols.ranges[0][0] - FIRST_TAG) >= 0:
                moves.append(f"Tag ({tag}, {target})")
            else:
                moves.append(f"Symbol ([{'; '.join(map(str, symbols.ranges))}], {target})")
        out.line(f"  [{'Accept' if state in nfa.accepts else '; '.join(moves)}];")
    out.line("|]\n")


def _write_entry(
    out: Writer, entry: Entry, bindings: dict[Case, list[Binding]], has_handler: bool
) -> None:
    dfa = f"__dragonet_dfa_{entry.name.text}"
    out.code(" ".join([entry.name.text, *entry.arguments, "lexbuf ="]), entry.name)
    if has_handler:
        out.line(f"  {_ENGINE}.scan_with {dfa} __dragonet_refill lexbuf (fun __dragonet_match ->")
    else:
        out.line(f"  let __dragonet_match = {_ENGINE}.scan {dfa} lexbuf in (")
    out.line(f"  match {_ENGINE}.case __dragonet_match with")
    for number, case in enumerate(entry.cases, 1):
        out.line(f"  | {number if number < len(entry.cases) else '_'} ->")
        _write_bindings(out, case, bindings[case])
        out.code(f"({inside(case.action).text})", case.action)
    out.line("  )")


def _write_bindings(out: Writer, case: Case, bindings: list[Binding]) -> None:
    """They are made at once, since one of them may be called `lexbuf`."""
    if _needs_tags(bindings):
        search = f"{_ENGINE}.find_tags {_nfa_name(case)} lexbuf __dragonet_match"
        out.line(f"    let __dragonet_tags = {search} in")
    for number, (name, is_character, is_optional, offsets) in enumerate(bindings):
        places = [f"tagged __dragonet_tags {tag}" for tag in (2 * number, 2 * number + 1)]
        if offsets:
            places = [f"{'before_end' if end else 'after_start'} lexbuf {n}" for end, n in offsets]
        function = "Lexing.sub_lexeme" + "_char" * is_character + "_opt" * is_optional
        arguments = " ".join(f"({_ENGINE}.{place})" for place in places[: 2 - is_character])
        out.code(f"{'and' if number else 'let'} {name} =", case.pattern)
        out.line(f"      {function} lexbuf {arguments}" + " in" * (number == len(bindings) - 1))
