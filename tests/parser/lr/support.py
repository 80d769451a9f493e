"""Tables from the text of a grammar, and random grammars with precedence."""

from random import Random

from dragonet.grammar.analysis.hygiene import without_useless
from dragonet.grammar.expansion import expand
from dragonet.parser.lr.builder import Builder
from dragonet.text.errors import GrammarError
from tests.environment import FULL
from tests.grammar.support import read


def bnf_of(text, notation="bnf"):
    return without_useless(expand(read(text, notation)))


def table_of(text, method="lalr", notation="bnf"):
    return Builder(bnf_of(text, notation)).table(method)


def kinds_of(bnf, words):
    """The terminals for words apart by spaces, each a name or the text of a literal."""
    texts = {t.text: t.name for t in bnf.grammar.terminals.values()}
    return [bnf.numbers[texts.get(word, word)] for word in words.split()]


def random_yacc(random, precedence=True):
    names, tokens = "stuv"[: random.randint(1, 4)], "ABCD"[: random.randint(2, 4)]
    lines = [f"%token {' '.join(tokens)}"]
    ranked = random.sample([*tokens, "P"], random.randint(1, len(tokens) + 1)) if precedence else []
    pending = list(ranked)
    while pending:
        size = random.randint(1, 2)
        directive = random.choice(["%left", "%right", "%nonassoc", "%precedence"])
        lines.append(f"{directive} {' '.join(pending[:size])}")
        del pending[:size]
    lines.append("%%")
    for name in names:
        alternatives = []
        for length in random.choices([0, 1, 2, 3], [2, 4, 4, 4], k=random.randint(1, 4)):
            symbols = random.choices(names + tokens, k=length)
            if ranked and random.random() < 0.2:
                symbols.append(f"%prec {random.choice(ranked)}")
            alternatives.append(" ".join(symbols))
        lines.append(f"{name}: {' | '.join(alternatives)} ;")
    return "\n".join(lines) + "\n"


def random_bnfs(count, *, precedence):
    """Seeded grammars whose language is not empty, and three times as many in a full run."""
    for seed in range(count * 3 if FULL else count):
        try:
            yield bnf_of(random_yacc(Random(seed), precedence), "y")
        except GrammarError:
            continue


def text_of(bnf):
    return bnf.grammar.source.text
