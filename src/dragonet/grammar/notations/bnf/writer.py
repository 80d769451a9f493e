"""A grammar as the text of a `.bnf` file."""

from dragonet.grammar.bnf import EMPTY, END_NAME
from dragonet.grammar.model import Grammar, walk_symbols
from dragonet.grammar.notations.bnf.reader import is_bare
from dragonet.grammar.notations.ebnf.formatter import WIDTH
from dragonet.grammar.notations.renaming import identifier, literal_text, rename
from dragonet.lexer.notations.escapes import quote


def write_bnf(grammar: Grammar) -> str:
    """The grammar has no brackets and no mid-rule actions, and its start rule is the first."""
    rules = {rule.name for rule in grammar.rules}

    def fitting(name: str) -> str:
        if grammar.notation == "bnf" or name in rules:
            return name
        text = literal_text(grammar, name)
        if text is None:
            return "PATTERN" if name.startswith("/") else name
        if text[:1].isspace():
            return identifier(text)
        return text if text and is_bare(text) and text not in rules else quote(text)

    names = rename([*(rule.name for rule in grammar.rules), *grammar.terminals], fitting)
    width = max(len(names[name]) for name in rules)
    lines = []
    for rule in grammar.rules:
        marker = [END_NAME] if grammar.end_marker and rule is grammar.rules[0] else []
        rights = [
            " ".join([*(names[symbol.name] for symbol in walk_symbols([a])), *marker]) or EMPTY
            for a in rule.alternatives
        ]
        fits = width + len(" -> ") + len(" | ".join(rights)) <= WIDTH
        bar = " | " if fits else f"\n{'':{width}}  | "
        lines.append(f"{names[rule.name]:{width}} -> {bar.join(rights)}\n")
    return "".join(lines)
