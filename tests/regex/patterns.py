"""Seeded random patterns and texts."""

from itertools import product

from tests.environment import FULL

ROUNDS = 400 if FULL else 100

PLAIN_ATOMS = ["a", "a", "b", "b", "c", "[ab]", "[^a]", ".", "(?:)"]
ANCHORS = ["^", r"\Z", r"\b", "(?m:^)", "(?m:$)"]
_REPEATS = ["*", "*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}"]


def random_pattern(random, depth=4, atoms=PLAIN_ATOMS, booleans=False):
    def part():
        return random_pattern(random, depth - 1, atoms, booleans)

    forms = [
        lambda: random.choice(atoms),
        lambda: part() + part(),
        lambda: part() + part(),
        lambda: f"({part()}|{part()})",
        lambda: f"({part()}){random.choice(_REPEATS)}",
    ]
    if booleans:
        forms += [lambda: f"(?not:{part()})", lambda: f"(?:{part()}(?and){part()})"]
    return random.choice(forms if depth else forms[:1])()


def all_texts(alphabet, longest):
    lengths = range(longest + 1)
    return ["".join(text) for length in lengths for text in product(alphabet, repeat=length)]
