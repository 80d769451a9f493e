"""Random token rules, in EBNF and in Flex's notation, with random texts."""

from tests.random_grammars.cases import Case, Trial

ATOMS = [*"aabbc01é.", "[ab]", "[^a]", "[a-c0]", r"\n", "[ ]", r"[^\n]", r"[\x00-0]", "[ace13 _é]"]
WIDE_ATOMS = [r"\w", r"\s", r"\d", r"\p{Lu}", r"[^\w]", "😀", r"[\u0100-\U0010ffff]"]
CHARACTERS = [*"aaaabbbc001  \n\né_Aλ😀\r\0\ufeff\ud800\U0010ffff", "a" * 40, "\r\n"]
KINDS = ["A", "B", "C", "END", "DEAD", "STATES", "SET_0", "ERROR"]


def random_lexer(random, trials):
    notation = random.choice(["ebnf", "l"])
    lines = (_ebnf if notation == "ebnf" else _flex)(random)
    texts = ("".join(random.choices(CHARACTERS, k=random.randint(0, 25))) for _ in range(trials))
    return Case((), tuple(lines), tuple(map(Trial, texts)), notation)


def _pattern(random, atoms, depth=0):
    parts = []
    for _ in range(random.randint(1, 3)):
        part = random.choice(atoms)
        if depth < 1 and random.random() < 0.25:
            part = f"({_pattern(random, atoms, depth + 1)}|{_pattern(random, atoms, depth + 1)})"
        parts.append(part + random.choice(["", "", "", "", "+", "+", "*", "?", "{1,2}"]))
    return "".join(parts)


def _ebnf(random):
    modes = ["main", "inner"][: random.randint(1, 2)]
    changes = ["", "", "", " -> pop", f" -> push {modes[-1]}", f" -> switch {modes[-1]}"]
    for mode in modes:
        yield f"%mode {mode} ;"
        for kind in random.sample(KINDS, random.randint(1, 4)):
            pattern = f"/{_pattern(random, ATOMS * 2 + WIDE_ATOMS)}/"
            body = random.choice([pattern, pattern, pattern, f"{pattern}i", '"ab"', '"a" | "é"'])
            head = "%skip" if random.random() < 0.2 else f"{kind} ="
            yield f"{head} {body}{random.choice(changes) if len(modes) > 1 else ''} ;"


def _flex(random):
    yield random.choice(["%x inner", "%s inner"])
    yield "%%"
    changes = ["", "", "", "BEGIN(inner);", "BEGIN(INITIAL);", "yy_push_state(inner);"]
    for _ in range(random.randint(1, 6)):
        pattern = random.choice(["", "", "", "^"]) + _pattern(random, ATOMS)
        pattern += random.choice(["", "", "", "$", f"/{_pattern(random, ATOMS)}"])
        pattern = "<<EOF>>" if random.random() < 0.1 else pattern
        change = random.choice([*changes, "yy_pop_state();"])
        result = f"return {random.choice(KINDS)};" if random.random() < 0.8 else ";"
        yield f"{random.choice(['', '', '<inner>', '<*>'])}{pattern} {{ {change} {result} }}"
