"""Random patterns for `re`, and a comparison of matchers with it. It needs no pytest."""

import re
from random import Random

from dragonet.regex.ordered.matcher import Matcher

LETTERS = "aaabbbAB1 \n\\"
WIDE_LETTERS = "kKsSiIé\u00df\u00c9\u017f\u212a\u0130\u0131\u0663\u2003\u4e2d\U00010400\U00010428"
SETS = ["a", "a", "b", "b", "A", ".", "[ab]", "[^a]", r"\w", r"\W", r"\d", r"\s", r"\n", r"[^\Wb]"]
SETS += ["k", "[h-t]", "é", r"\\", "[^k1]"]
WIDE_SETS = ["\u017f", "[\u0100-\u2200]", "\U00010400", "[\U00010400-\U00010410x]", "\u0130"]
ANCHORS = ["^", "$", r"\b", r"\B", r"\A", r"\Z", "", "", "(?!)"]
REPEATS = ["*", "*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"]


def random_pattern(random, sets, depth=4):
    def part():
        return random_pattern(random, sets, depth - 1)

    choice = random.randrange(20) if depth else random.randrange(4)
    if choice < 3:
        return random.choice(sets)
    if choice == 3:
        return random.choice(ANCHORS)
    if choice < 9:
        return part() + part()
    if choice < 12:
        return f"(?:{part()}|{part()})"
    if choice < 16:
        return f"(?:{part()}){random.choice(REPEATS)}{random.choice(['', '?'])}"
    if choice == 16:
        return f"(?{random.choice('=!')}{part()})"
    if choice == 17:
        behind = "".join(random.choices([*sets, r"\b", "(?=a)"], k=random.choice([1, 1, 2])))
        return f"(?<{random.choice('=!')}{behind})"
    if choice == 18 or random.random() < 0.7:
        return f"(?{random.choice(['i', 's', 'm', 'a', '-i', 'x', 'is'])}:{part()})"
    return f"(?>{part()})"


def first_match(compiled, order, text, position, end):
    for terminal in order:
        if found := compiled[terminal].match(text, position, end):
            return terminal, found.end(), terminal
    return None


def compare_with_re(make, seed, use_regex=False):
    """`make` turns a `Matcher` into the one to check."""
    random = Random(seed)
    is_bytes, is_wide = seed % 4 == 0, seed % 4 == 1
    sets, letters = SETS + WIDE_SETS * is_wide, LETTERS + WIDE_LETTERS * is_wide + "é" * is_bytes
    if seed % 4 == 2:  # With few letters, long matches are common.
        sets, letters = ["a", "b", "."], "aab"
    flags = int(random.choice([0, 0, 0, re.IGNORECASE, re.MULTILINE | re.DOTALL]))
    patterns = [(random_pattern(random, sets), flags) for _ in range(5)]
    plain = Matcher(patterns, is_bytes, use_regex)
    compiled = [plain.compile(*pattern) for pattern in patterns]
    matcher = make(plain)
    orders = [[t] for t in range(5)] + [random.sample(range(5), k) for k in (0, 2, 3, 5)]
    for _ in range(25):
        text = "".join(random.choices(letters, k=random.randrange(9)))
        text = text.encode("latin-1") if is_bytes else text
        end = random.choice([len(text), random.randint(0, len(text))])
        place = text, random.choice([0, random.randint(0, end)]), end
        for order in orders:
            found = matcher.match(plain.context(order), *place)
            assert found == first_match(compiled, order, *place), (patterns, order, place)
