"""Random sentences of a random grammar, half of them damaged."""

from tests.random_grammars.cases import Item

NOISE = ["?", "??", "\n", "\n  ", "\r\n", "\t", "\f", "\ufeff", "\ud800", "<", "`", "1.", "#"]
_MAX_WORDS = 25
_MAX_STEPS = 100


def random_words(random, rules, start, texts, tokens):
    """`texts` has some texts for each token, and damage may bring in any of `tokens`."""
    words = _sentence(random, rules, start, texts)
    for _ in range(random.choice([0, 0, 0, 1, 1, 3])):
        at = random.randint(0, len(words))
        token = random.choice(texts[random.choice(tokens)])
        new = random.choice([[], [token], [random.choice(NOISE)], words[at : at + 1] * 2])
        words[at : at + random.randint(0 if new else 1, 1)] = new
    return words


def _sentence(random, rules, start, texts):
    """One that grows too long is cut short."""
    words, pending = [], [Item(start)]
    for _ in range(_MAX_STEPS):
        if not pending or len(words) > _MAX_WORDS:
            break
        item = pending.pop()
        form = item.suffix or item.bracket
        if form != "()":
            counts = {"?": [0, 1], "[]": [0, 1], "+": [1, 1, 2]}.get(form, [0, 1, 2])
            pending += [item._replace(suffix="", bracket="()")] * random.choice(counts)
        elif item.symbol in texts:
            words.append(random.choice(texts[item.symbol]))
        else:
            alternatives = rules.get(item.symbol, item).alternatives
            pending += reversed(random.choice(alternatives).items)
    return words
