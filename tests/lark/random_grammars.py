"""Seeded random grammars in Lark's notation, with texts to parse.

`random_case(seed)` gives a grammar and texts, most of them derived from it and some damaged. The
terminals overlap on purpose. Lark refuses some of the grammars, and more of them with LALR.
"""

import random
from typing import NamedTuple

# Each pattern, with texts that it matches.
LITERALS = {
    **{f'"{text}"': [text] for text in ["a", "b", "ab", "if", "in", *"(),;+=", "==", "+="]},
    '"if"i': ["if", "IF"],
    '"\\n"': ["\n"],
    '"é"': ["é"],
    '"0".."9"': ["0", "7"],
    "/[a-z]+/": ["a", "if", "abc", "inx"],
    "/[a-c]/i": ["a", "B"],
    "/a|ab/": ["a", "ab"],
    "/\\d+/": ["1", "42"],
    "/\\d+(\\.\\d*)?/": ["1", "2.", "3.5"],
    "/<.*?>/s": ["<>", "<a\nb>"],
    "/b(?!a)/": ["b"],
    "/(?<!a)c/": ["c"],
    "/x\\b/": ["x"],
}
COMMON = {
    "INT": ["0", "12"],
    "CNAME": ["a", "if", "x_1"],
    "SIGNED_NUMBER": ["+1", "2.5e3"],
    "ESCAPED_STRING": ['""', '"a\\"b"'],
}
COUNTS = {"?": (0, 1), "*": (0, 2), "+": (1, 3), "~2": (2, 2), "~0..2": (0, 2), "~1..3": (1, 3)}
LONG_COUNTS = {"~50": (50, 50), "~0..61": (0, 61), "~7..133": (7, 133)}


class Case(NamedTuple):
    grammar: str
    texts: list[str]


class Part(NamedTuple):
    written: str
    derive: object  # from the depth that is left, and the arguments of a template, to lexemes


class TooDeepError(Exception):
    pass


def random_case(seed, texts=8):
    generator = Generator(random.Random(seed))
    return Case(generator.grammar(), [generator.text() for _ in range(texts)])


def random_grammar(seed):
    return random_case(seed, texts=0).grammar


class Generator:
    def __init__(self, chance):
        self.chance = chance
        self.literals = chance.sample(list(LITERALS), chance.randint(3, 8))
        self.bodies = {}
        self.terminals = []
        self.templates = chance.sample(["list", "_pair"], chance.choice([0, 0, 1, 2]))
        self.rules = ["start", *chance.sample(["p", "q", "r", "_s", "_t"], chance.randint(0, 4))]
        self.separator = chance.choice(["", " ", " "])

    def grammar(self):
        chance, lines = self.chance, []
        for name in chance.sample(list(COMMON), chance.choice([0, 0, 1, 2])):
            lines.append(f"%import common.{name}")
            self.bodies[name] = [self.one_of(name, COMMON[name])]
            self.terminals.append(name)
        for name in chance.sample(["A", "B", "IF", "_C", "COMMA"], chance.randint(0, 3)):
            lines.append(self.definition(name, name, self.terminal_body()))
            self.terminals.append(name)
        for name in self.templates:
            body = self.alternatives(1, ["x"], len(self.rules))
            lines.append(self.definition(name, f"{self.modifiers(name)}{name}{{x}}", body))
        for index, name in enumerate(self.rules):
            body = self.alternatives(2, [], index)
            if name[0] != "_":
                body = [self.aliased(part) for part in body]
            lines.append(self.definition(name, self.modifiers(name) + name, body))
        chance.shuffle(lines)
        if chance.random() < 0.15:
            name, part = chance.choice(self.rules), self.sequence(1, [], 0)
            directive = chance.choice(["%extend", "%override"])
            self.bodies[name] = [part, *(self.bodies[name] if directive == "%extend" else [])]
            lines.append(f"{directive} {name}: {part.written}")
        if self.separator:
            lines.append(chance.choice(['%ignore " "', "%ignore / +/", 'WS: " "+\n%ignore WS']))
        return "\n".join(lines) + "\n"

    def text(self):
        for _ in range(10):
            try:
                lexemes = self.reference("start").derive(6, {})
                break
            except TooDeepError:
                lexemes = []
        text = self.separator.join(lexemes[:200])
        if self.chance.random() < 0.25:
            cut = self.chance.randint(0, len(text))
            text = text[:cut] + self.chance.choice(["", "a", "?", "\n"]) + text[cut + 1 :]
        return text

    def definition(self, name, head, body):
        self.bodies[name] = body
        priority = self.chance.choice([""] * 9 + [".1", ".2", ".-1"])
        bar = self.chance.choice([" | ", "\n    | ", "  // or\n    | "])
        return f"{head}{priority}: {bar.join(part.written for part in body)}"

    def modifiers(self, name):
        return self.chance.choice(["", "", "", "!"] + ["?", "?", "?!"] * (name[0] != "_"))

    def aliased(self, part):
        alias = self.chance.choice([""] * 6 + [" -> one", " -> two"])
        return part._replace(written=part.written + alias)

    def terminal_body(self):
        def alternative():
            first = self.token()
            if self.chance.random() < 0.6:
                return first
            return self.joined([first, self.repeated(self.token(), COUNTS)])

        return [alternative() for _ in range(self.chance.choice([1, 1, 2, 3]))]

    def alternatives(self, depth, parameters, index):
        return [self.sequence(depth, parameters, index) for _ in range(self.chance.randint(1, 3))]

    def sequence(self, depth, parameters, index):
        length = self.chance.choice([0, 1, 1, 1, 1, 2, 2, 2, 2, 3] if depth else [1, 1, 2])
        return self.joined([self.item(depth, parameters, index) for _ in range(length)])

    def item(self, depth, parameters, index):
        roll = self.chance.random()
        if depth and roll < 0.2:
            body = self.alternatives(depth - 1, parameters, index)[:2]
            written = " | ".join(part.written for part in body)
            group = Part(f"({written})", lambda *state: self.chance.choice(body).derive(*state))
            if roll < 0.1:
                return self.repeated(group, {"?": (0, 1)})._replace(written=f"[{written}]")
            return self.repeated(group, {"": (1, 1), "?": (0, 1), "*": (0, 2), "+": (1, 2)})
        value = self.value(parameters, index)
        if roll > 0.995:
            return self.repeated(self.token(), LONG_COUNTS)
        return self.repeated(value, COUNTS) if roll > 0.8 else value

    def value(self, parameters, index):
        roll = self.chance.random()
        if parameters and roll < 0.5:
            return Part("x", lambda depth, arguments: arguments["x"](depth))
        if self.templates and not parameters and roll < 0.15:
            name, argument = self.chance.choice(self.templates), self.value([], index)

            def derive(depth, arguments):
                bound = {"x": lambda left: argument.derive(left, arguments)}
                return self.reference(name).derive(depth, bound)

            return Part(f"{name}{{{argument.written}}}", derive)
        # Most uses are of later rules, so that most rules derive something.
        rules = self.rules if roll > 0.93 else self.rules[index + 1 :]
        return self.reference(self.chance.choice(rules)) if rules and roll > 0.6 else self.token()

    def token(self):
        name = self.chance.choice(self.literals + self.terminals)
        if name in LITERALS:
            return self.one_of(name, LITERALS[name])
        return Part(name, lambda *_: ["".join(self.reference(name).derive(9, {}))])

    def one_of(self, written, texts):
        return Part(written, lambda *_: [self.chance.choice(texts)])

    def reference(self, name):
        def derive(depth, arguments):
            if not depth:
                raise TooDeepError
            return self.chance.choice(self.bodies[name]).derive(depth - 1, arguments)

        return Part(name, derive)

    def joined(self, parts):
        def derive(*state):
            return [lexeme for part in parts for lexeme in part.derive(*state)]

        return Part(" ".join(part.written for part in parts), derive)

    def repeated(self, part, counts):
        operator = self.chance.choice(list(counts))

        def derive(*state):
            return self.joined([part] * self.chance.randint(*counts[operator])).derive(*state)

        return Part(part.written + operator, derive)
