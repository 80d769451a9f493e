"""Regular expressions and scanners: time against the size of the input, and against peers."""

import json
import re
from collections import deque
from collections.abc import Callable
from functools import partial
from random import Random
from string import ascii_lowercase

from lark import Lark

from benchmarks.measure import race_calls, ratio, show
from dragonet import Lexer, Regex

SIZE = 1_000_000

Work = Callable[[str], object]

JSON_TOKENS = {
    "STRING": r'"(?:[^"\\]|\\.)*"',
    "NUMBER": r"-?[0-9]+(?:\.[0-9]+)?",
    "WORD": "true|false|null",
    "MARK": r"[\[\]{}:,]",
}
SPACE = r"[ \n]+"


def searching(pattern: str) -> Work:
    # A new Regex each time, so that making its states is part of the time.
    return lambda text: (found := Regex(pattern).search(text)) and found.spans


def scanning(rules: str, method: str = "table") -> Work:
    lexer = Lexer(rules, method=method)
    return lambda text: deque(lexer.tokens(text), maxlen=0)


def growth() -> None:
    random = Random(1)
    words = sorted({"".join(random.choices(ascii_lowercase, k=3 + n % 7)) for n in range(1000)})
    keywords = "".join(f'K{n} = "{word}" ;' for n, word in enumerate(random.sample(words, 500)))
    keywords += 'NAME = /[a-z]+/ ; %skip " " ;'
    prose = " ".join(random.choices(words, k=SIZE // 4))[:SIZE]
    coins = "".join(random.choices("ab", k=SIZE // 10))
    backing_up = "A = /a/ ; B = /a*b/ ;"
    cases = {
        "(a*)*b, no match": (searching("(a*)*b"), "a" * SIZE),
        "(a*)*b, with its group": (searching("(a*)*b"), "a" * (SIZE - 1) + "b"),
        "(a|b)*a(a|b){30}": (searching("(a|b)*a(a|b){30}"), coins),
        "rules a and a*b": (scanning(backing_up), "a" * SIZE),
        "rules a and a*b, by derivatives": (scanning(backing_up, "derivatives"), "a" * SIZE),
        "500 keywords": (scanning(keywords), prose),
    }
    rows = []
    for name, (work, text) in cases.items():
        tenth = text[-len(text) // 10 :]
        seconds = race_calls({"1×": partial(work, tenth), "10×": partial(work, text)}, rounds=2)
        times = (f"{each:.3f} s" for each in seconds.values())
        rows.append([name, f"{len(text):,}", *times, ratio(seconds["10×"], seconds["1×"])])
    show("Time against input", ["case", "characters at 10×", "1×", "10×", "growth"], rows)


def peers() -> None:
    records = [
        {"id": n, "name": f"record number {n}", "score": n / 8, "tags": ["a", "b"], "next": None}
        for n in range(SIZE // 120)
    ]
    text = json.dumps(records, indent=1)
    rules = "".join(f"{kind} = /{pattern}/ ;" for kind, pattern in JSON_TOKENS.items())
    rules += f"%skip /{SPACE}/ ;"
    terminals = "".join(f"{kind}: /{pattern}/\n" for kind, pattern in JSON_TOKENS.items())
    grammar = f"start: ({'|'.join(JSON_TOKENS)})*\n{terminals}%ignore /{SPACE}/"
    lark = Lark(grammar, parser="lalr", lexer="basic")
    groups = re.compile("|".join(f"(?P<{k}>{pattern})" for k, pattern in JSON_TOKENS.items()))

    methods = ("table", "direct", "derivatives")
    calls = {f"Dragonet, {method}": partial(scanning(rules, method), text) for method in methods}
    calls["re.finditer, tuples"] = lambda: deque(
        ((found.lastgroup, found[0], found.span()) for found in groups.finditer(text)), maxlen=0
    )
    calls["Lark"] = lambda: deque(lark.lex(text), maxlen=0)
    seconds = race_calls(calls)
    rows = [[name, f"{s:.3f} s", ratio(s, seconds["Lark"])] for name, s in seconds.items()]
    show(f"Tokens of {len(text):,} characters of JSON", ["lexer", "time", "to Lark"], rows)


def main() -> None:
    growth()
    peers()


if __name__ == "__main__":
    main()
