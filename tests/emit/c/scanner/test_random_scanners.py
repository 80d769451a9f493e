"""Random rules on random input, against Flex."""

from random import Random

import pytest

from tests.emit.c.scanner.building import assert_same, build_both
from tests.environment import FULL

ATOMS = [*"aabbc.", r"\n", r"\0", r"\xe9", "[ab]", "[^a]", "[a-z]", '"ab"', "(?i:B)", "[a-z]{-}[b]"]
CONDITIONS = 6


def pattern(random, depth):
    if depth == 0:
        return random.choice(ATOMS)
    a, b = pattern(random, depth - 1), pattern(random, random.randrange(depth))
    forms = ["A", "AB", "AB", "(A|B)", "(A)+", "(A)*B", "A(B)?", "(A){1,2}"]
    return "".join({"A": a, "B": b}.get(c, c) for c in random.choice(forms))


def rule(random, number, rejects):
    r, atom = pattern(random, random.randrange(4)), random.choice(ATOMS)
    word = "".join(random.choices("abc", k=random.randrange(2, 5)))
    # A digit keeps the two parts of a trailing context apart; Flex leaves the rest undefined.
    forms = [r, r, r, word, "[a-z]+", f"^{r}", f"{r}$", f"{word}/{r}", f"{r}/{atom}", f"{r}1/2+"]
    written = random.choice(forms)
    effects = ["", "", "return 1;", f"BEGIN({random.randrange(CONDITIONS)});"]
    if rejects:
        effects += ["REJECT;"] * 3
    elif "/" not in written and "$" not in written:
        effects += ["if (yyleng > 1) yyless(yyleng - 1);", "if (yytext[0] == 'a') unput('?');"]
    action = random.choice([";", *[f"{{ SHOW({number}); {random.choice(effects)} }}"] * 5])
    conditions = random.sample(["INITIAL", *(f"S{n}" for n in range(1, CONDITIONS))], 2)
    return f"<{','.join(conditions)}>{written} {action}"


def lex_file(random, rejects):
    lines = [
        "%{",
        '#define SHOW(n) printf("\\n%d %d %d:", n, yyleng, yylineno); ECHO',
        "#define YY_READ_BUF_SIZE 23",
        "%}",
        "%option noyywrap yylineno",
        "%x " + " ".join(f"S{n}" for n in range(1, CONDITIONS)),
        "%%",
        *(rule(random, number, rejects) for number in range(24)),
        f'<*>";" BEGIN((YY_START + 1) % {CONDITIONS});',
        "%%",
        "int main(void) { while (yylex()) {} return yylex_destroy(); }\n",
    ]
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(24 if FULL else 3))
def test_random_rules_scan_as_with_flex(seed, tmp_path):
    random = Random(seed)
    build_both(tmp_path, lex_file(random, rejects=seed % 3 == 2), ["-w"])
    assert_same(tmp_path, [bytes(random.choices(b"aaaabbbccB\n\n\0\xe9z122;", k=5000))])


@pytest.mark.parametrize("seed", range(6 if FULL else 1))
def test_many_keywords_are_read_by_one_loop(seed, tmp_path):
    random = Random(seed)
    words = ["".join(random.choices("abc", k=random.randrange(1, 7))) for _ in range(80)]
    others = [r"a'[a-c]*'", r'ab" "+ba', "bb/1", "^cc", "#" + words[0], "[a-c][a-c2]*", r"[ \n]+"]
    rules = [f"{r} SHOW({n});" for n, r in enumerate([*others[:-2], *words, *others[-2:]])]
    head = lex_file(random, rejects=False).partition("%x")[0].replace("noyywrap", "main")
    build_both(tmp_path, head + "%%\n" + "\n".join(rules) + "\n", ["-w", "-i"][: 1 + seed % 2])
    assert "yy_word_" in (tmp_path / "ours.c").read_text()
    pieces = random.choices([*words, *"aAB12'#\0\n" * 5, *" " * 60, "ab", "ba"], k=5000)
    assert_same(tmp_path, ["".join(pieces).encode()])
