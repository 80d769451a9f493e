"""Random grammars, and their languages by the plainest method: a fixed point over short strings."""

from random import Random

from dragonet.grammar.model import Group, Symbol
from dragonet.grammar.reading import read_grammar
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source
from tests.environment import FULL


def read(text, notation="ebnf"):
    return read_grammar(Source(text, f"g.{notation}"))


def faults(text, notation="ebnf"):
    """The errors in a grammar, each as `line:column: message`."""
    try:
        read(text, notation)
    except GrammarError as error:
        return [f"{d.span.line}:{d.span.column}: {d.message}" for d in error.diagnostics]
    return []


def productions(bnf):
    return [bnf.spell_production(production) for production in bnf.productions]


def language(grammar, limit):
    """The sentences of at most `limit` tokens, each a tuple of the tokens' texts."""
    known = {name: {(terminal.text or name,)} for name, terminal in grammar.terminals.items()}
    known |= {rule.name: set() for rule in grammar.rules}

    def join(firsts, seconds):
        return {a + b for a in firsts for b in seconds if len(a) + len(b) <= limit}

    def of_alternatives(alternatives):
        strings = set()
        for alternative in alternatives:
            partial = {()}
            for item in alternative.items:
                partial = join(partial, of_item(item))
            strings |= partial
        return strings

    def of_item(item):
        if isinstance(item, Symbol):
            return known[item.name]
        if not isinstance(item, Group):
            return {()}
        strings = once = of_alternatives(item.alternatives)
        while item.repeated and not strings >= (longer := join(strings, once)):
            strings = strings | longer
        return strings | {()} if item.optional else strings

    growing = True
    while growing:
        growing = False
        for rule in reversed(grammar.rules):
            strings = of_alternatives(rule.alternatives)
            growing |= not strings <= known[rule.name]
            known[rule.name] |= strings
    return known[grammar.starts[0]]


def random_grammars(make, count, limit=4):
    """Seeded grammars with a sentence within `limit`; three times as many in a full run."""
    for seed in range(count * 3 if FULL else count):
        grammar = make(Random(seed))
        if language(grammar, limit):
            yield grammar


def random_bnf(random, terminals="ab"):
    names = "SABC"[: random.randint(1, 4)]
    lines = []
    for name in names:
        lengths = random.choices([0, 1, 2, 3], [2, 3, 4, 2], k=random.randint(1, 3))
        rights = (" ".join(random.choices(names + terminals, k=length)) for length in lengths)
        lines.append(f"{name} -> {' | '.join(rights)}")
    return read("\n".join(lines), "bnf")


def random_ebnf(random, terminals="ab"):
    """A grammar with every kind of bracket, and names, labels and inlined rules."""
    names = ["s", "t", "_u"][: random.randint(1, 3)]
    atoms = [*names, *(f'"{t}"' for t in terminals), *(t.upper() for t in terminals)]
    forms = ["({})", "[ {} ]", "{{ {} }}", "({})+"]

    def item(depth):
        field = random.choice(["", "", "", "", "x:", "y:", "_:"])
        if depth and random.random() < 0.4:
            return field + random.choice(forms).format(" | ".join(alternatives(depth - 1)))
        return field + random.choice(atoms)

    def alternatives(depth):
        lengths = random.choices([0, 1, 2, 3], [1, 6, 6, 3], k=random.choice([1, 1, 2]))
        return [" ".join(item(depth) for _ in range(length)) for length in lengths]

    lines = []
    for name in names:
        labelled = (text + random.choice(["", "", " -> k"]) for text in alternatives(2))
        mark = random.choice(["", "?"]) if name == "t" else ""
        lines.append(f"{mark}{name} = {' | '.join(labelled)} ;")
    lines += (f'{terminal.upper()} = "{terminal}" ;' for terminal in terminals)
    return read("\n".join([*lines, "%skip / +/ ;"]))


def accepted(bnf, limit):
    """The language of a plain BNF, in the form that `language` gives."""
    texts = {t.name: t.text or t.name for t in bnf.grammar.terminals.values()}
    known = [{(texts.get(bnf.names[t]),)} for t in bnf.terminals]
    known += [set() for _ in bnf.nonterminals]
    size = None
    while size != (size := sum(map(len, known))):
        for production in bnf.productions:
            strings = {()}
            for symbol in production.right:
                strings = {a + b for a in strings for b in known[symbol] if len(a + b) <= limit}
            known[production.left] |= strings
    return known[bnf.starts[0]]
