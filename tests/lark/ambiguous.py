"""Random ambiguous grammars, on which Lark's Earley parser is compared with ours."""

from random import Random

import lark

from dragonet.lark import Lark

POSITIONS = "line", "column", "end_line", "end_column", "start_pos", "end_pos"
PATTERNS = ['"a"', '"b"', '"ab"', "/a+/", "/[ab]/", "/ab?/", "/b+a?/", "/a\\n?/", "/ +b/"]


def random_grammar(random):
    names = ["start", *random.sample(["x", "y", "_z", "_w"], random.randint(0, 3))]
    terminals = dict(zip(["A", "B", "_C"], random.sample(PATTERNS, 3), strict=True))

    def priority():
        return f".{random.randint(-2, 2)}" if is_ranked and random.random() < 0.4 else ""

    def part():
        symbol = random.choice([*names, *names, *terminals, '"a"', '"b"'])
        return random.choices(["{}", "{}?", "{}*", "{}+", "[{}]"], [16, 1, 1, 1, 1])[0].format(
            symbol
        )

    is_ranked, lines = random.random() < 0.5, []
    for name in names:
        lengths = random.choices([0, 1, 2, 3], [1, 5, 5, 3], k=random.randint(1, 3))
        options = [" ".join(part() for _ in range(length)) for length in lengths]
        options.insert(random.randint(0, len(options)), random.choice(list(terminals)))
        if name[0] != "_" and random.random() < 0.2:
            options[-1] += " -> other"
        prefix = random.choice(["", "", "!"] if name[0] == "_" else ["", "", "?", "!"])
        lines.append(f"{prefix}{name}{priority()}: {' | '.join(dict.fromkeys(options))}")
    lines += [f"{name}{priority()}: {pattern}" for name, pattern in terminals.items()]
    ignored = random.sample(['" "', "/\\s+/", '"\\n"', "/b /"], random.randint(0, 2))
    return "\n".join(lines + [f"%ignore {pattern}" for pattern in ignored])


def described(value, seen):
    """Subtrees that are shared are told once, or an ambiguous tree would be too large."""
    if isinstance(value, lark.Token):
        return value.type, value.value, *(getattr(value, name) for name in POSITIONS)
    if not isinstance(value, lark.Tree):
        return value
    if id(value) not in seen:
        meta = [getattr(value.meta, name, None) for name in POSITIONS]
        shape = str(value.data), *meta, *(described(child, seen) for child in value.children)
        seen[id(value)] = seen.setdefault(shape, len(seen))
    return seen[id(value)]


def outcome(parser, text):
    try:
        tree, seen = parser.parse(text), {}
    except lark.LarkError as error:
        names = "line", "column", "pos_in_stream", "expected", "allowed", "token"
        return type(error), *(getattr(error, name, None) for name in names)
    return "tree", described(tree, seen), [shape for shape in seen if isinstance(shape, tuple)]


def compare(grammar, texts, **options):
    """How many of the texts have a tree."""
    try:
        theirs = lark.Lark(grammar, **options)
    except lark.GrammarError:
        return 0
    ours, trees = Lark(grammar, **options), 0
    for text in texts:
        try:
            wanted = outcome(theirs, text)
        except (RuntimeError, AttributeError):
            continue  # Lark fails on two roots, and on some positions of an empty `?rule`.
        assert outcome(ours, text) == wanted, (grammar, text, options)
        trees += wanted[0] == "tree"
    return trees


def compare_random(seeds):
    trees = 0
    for seed in seeds:
        random = Random(seed)
        grammar = random_grammar(random)
        options = {
            "lexer": random.choice(["dynamic", "dynamic", "dynamic_complete", "basic"]),
            "ambiguity": random.choice(["resolve", "resolve", "explicit"]),
            "priority": random.choice(["normal", "normal", "invert", None]),
            "propagate_positions": random.random() < 0.5,
        }
        # The number of explicit trees can be exponential in a length, and worse with empty rules.
        longest = 7 if options["ambiguity"] == "resolve" else 3
        if options["ambiguity"] == "explicit" and sum(map(grammar.count, "*?[")) > 3:
            longest = 1
        sizes = [random.randint(0, longest) for _ in range(8)]
        texts = ["".join(random.choices("ab \n", [8, 6, 2, 1], k=size)) for size in sizes]
        trees += compare(grammar, texts, **options)
    return trees
