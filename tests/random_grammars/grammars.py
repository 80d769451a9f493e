"""Random grammars in the whole of the EBNF notation."""

from tests.random_grammars.cases import Alternative, Case, Item, Rule, Trial
from tests.random_grammars.observing import HOOKS
from tests.random_grammars.sentences import random_words

# Many are Python's, or the generated module's, or are the same but for their case.
RULE_NAMES = ["s", "exp", "Exp", "eXp", "exp_2", "list", "class", "None", "self", "node", "parse"]
RULE_NAMES += ["Rules", "Tree", "Token", "at", "match", "begin", "finish", "fail", "tokens", "main"]
RULE_NAMES += ["yield", "def", "span", "children", "__init__", "x_", "_part", "_Part", "_rest"]
CHILD_NAMES = ["left", "right", "left", "items", "class", "span", "rule", "children", "self", "_"]
LABELS = ["add", "pair", "if", "lambda", "exp", "Tree"]
TOKEN_NAMES = ["NAME", "NUMBER", "END", "ERROR", "STARTS", "TABLES", "FIRST_EXP", "T", "_T", "_END"]
# Each token, as a grammar spells it, and texts that it matches.
LITERALS = {f'"{text}"': [text] for text in [*"abc+-*()[],;é$", "if", "in", "while", "{x}"]}
LITERALS |= {
    r'"\""': ['"'],
    r'"\\"': ["\\"],
    "\"'''\"": ["'''"],
    r'"\u2028\0"': ["\u2028\0"],
    '"end"i': ["end", "END"],
    r"/[0-9]+\.[0-9]+/": ["1.5", "22.0"],
}
PATTERNS = {
    "/[a-z]+/": ["x", "tt", "tt", "index", "whlie", "if"],
    "/[0-9]+/": ["1", "42"],
    r"/[\u0391-\u03c9]+/": ["λ", "Ωμ"],
    r"/<[^>\n]*>/": ["<>", "<(>", "<😀 >"],
    '"true" | "false"': ["true", "false"],
    '"="': ["="],
}
MODES = (
    'OPEN = "`" -> push quoted ;',
    'LEAVE = "}" -> pop ;',
    "%mode quoted ;",
    "TEXT = /[^`@]+/ ;",
    'ENTER = "@" -> push main ;',
    'CLOSE = "`" -> pop ;',
)
OTHER_TOKENS = {
    "OPEN": ["`"],
    "LEAVE": ["}"],
    "TEXT": ["(", "z z"],
    "ENTER": ["@"],
    "CLOSE": ["`"],
    "NEWLINE": ["\n"],
    "INDENT": [">>"],
    "DEDENT": ["<<"],
    "TYPE": ["tt"],
    "error": ["?", ""],
}


def random_grammar(random, trials):
    return _Maker(random).case(trials)


class _Maker:
    def __init__(self, random):
        self.random = random
        self.names = random.sample(RULE_NAMES, random.randint(1, 5))
        self.names.sort(key=lambda name: name.startswith("_"))
        count = random.randint(0, 4)
        names, patterns = random.sample(TOKEN_NAMES, count), random.sample([*PATTERNS], count)
        self.patterns = dict(zip(names, patterns, strict=True))
        self.texts = LITERALS | OTHER_TOKENS | {n: PATTERNS[p] for n, p in self.patterns.items()}
        self.tokens = [*random.sample([*LITERALS], random.randint(2, 12)), *names, *names]
        self.tokens += ["TYPE"] * self.chance(0.3)
        self.has_modes, self.has_lines = self.chance(0.2), self.chance(0.2)
        self.has_errors, self.has_operators = self.chance(0.15), self.chance(0.35)
        self.operators = []
        self.fresh = []  # Tokens are dealt out in turn, which makes conflicts rare.
        self.rules = {name: self.rule(name) for name in self.names}

    def chance(self, probability):
        return self.random.random() < probability

    def perhaps(self, probability, choices):
        return self.random.choice(choices) if self.chance(probability) else ""

    def several(self, make, counts):
        return tuple(make() for _ in range(self.random.choice(counts)))

    def case(self, trials):
        trials = tuple(self.trial() for _ in range(trials))
        return Case(tuple(self.rules.values()), tuple(self.declarations()), trials)

    def declarations(self):
        yield f"%start {' '.join(self.starts())} ;"
        for operator in dict.fromkeys(self.operators):
            yield f"%{self.random.choice(['left', 'right', 'nonassoc', 'left'])} {operator} ;"
        if self.chance(0.3):
            yield "%contextual ;"
        yield "%token TYPE NEWLINE INDENT DEDENT ;"
        yield from (f"{name} = {pattern} ;" for name, pattern in self.patterns.items())
        yield r"%skip /[ \t\f\r\n]+/ | /#.*/ ;"
        yield from MODES if self.has_modes else ()

    def starts(self):
        return [name for name in self.names[:2] if not name.startswith("_")] or self.names[:1]

    def rule(self, name):
        self.later = self.names[self.names.index(name) + 1 :]
        alternatives = self.several(self.labelled, [1, 1, 2, 2, 3, 5])
        if self.later:
            alternatives = self.with_call(alternatives, self.later[0])
        if self.has_operators and self.chance(0.6):
            alternatives += self.several(lambda: self.operation(name), [1, 2, 3])
        prefix = "" if name.startswith("_") else self.perhaps(0.3, "?")
        return Rule(name, alternatives, prefix)

    def with_call(self, alternatives, name):
        """Or most rules would be out of reach."""
        first, *others = alternatives
        at = self.random.randint(0, len(first.items))
        call = Item(name, suffix=self.perhaps(0.3, "?*+"), name=self.perhaps(0.2, CHILD_NAMES))
        return first._replace(items=(*first.items[:at], call, *first.items[at:])), *others

    def labelled(self):
        return self.alternative(0)._replace(label=self.perhaps(0.25, LABELS))

    def operation(self, name):
        operator, operand = self.token(), Item(name, name=self.perhaps(0.2, CHILD_NAMES))
        self.operators.append(operator.symbol)
        forms = [(operand, operator, operand)] * 3 + [(operator, operand), (operand, operator)]
        precedence = self.perhaps(0.2, self.operators)
        return Alternative(self.random.choice(forms), precedence, self.perhaps(0.5, LABELS))

    def alternative(self, depth):
        counts = [0, 1, 1, 1, 1, 1, 2, 2, 2, 3] if depth else [0, 1, 1, 2, 2, 3, 3, 4]
        items = self.several(lambda: self.item(depth), counts)
        if self.has_lines and not depth and self.chance(0.5):
            block = (Item("INDENT"), self.call(), Item("DEDENT")) * self.chance(0.4)
            items += (self.token(), Item("NEWLINE"), *block)
        return Alternative(items)

    def item(self, depth):
        if depth < 3 and self.chance(0.25):
            alternatives = self.several(lambda: self.alternative(depth + 1), [1, 1, 2, 3])
            item = Item("", self.random.choice(["()", "[]", "{}"]), alternatives)
        elif self.has_modes and self.chance(0.15):
            item = self.quotation()
        elif self.has_errors and self.chance(0.15):
            item = Item("error")
        else:
            item = self.call() if self.chance(0.35) else self.token()
        suffix = self.perhaps(0.2, "??*+") if item.bracket == "()" else ""
        return item._replace(suffix=suffix, name=self.perhaps(0.2, CHILD_NAMES))

    def call(self):
        if self.chance(0.2):
            return Item(self.random.choice(self.names))
        return Item(self.random.choice(self.later[:2])) if self.later else self.token()

    def token(self):
        self.fresh = self.fresh or self.random.sample(self.tokens, len(self.tokens))
        return Item(self.fresh.pop())

    def quotation(self):
        parts = [Item("TEXT")], [Item("ENTER"), self.call(), Item("LEAVE")]
        inside = Item("", "{}", tuple(Alternative(tuple(part)) for part in parts))
        return Item("", "()", (Alternative((Item("OPEN"), inside, Item("CLOSE"))),))

    def trial(self):
        start = self.random.choice(self.starts())
        words = random_words(self.random, self.rules, start, self.texts, self.tokens)
        hook = "indenter" if self.has_lines and self.chance(0.8) else self.perhaps(0.4, [*HOOKS])
        actions = self.random.randrange(1, 1000) if self.chance(0.5) else 0
        return Trial(self.layout(words), start, hook, actions)

    def layout(self, words):
        text, margin = "", 0
        gaps = [" "] if self.has_lines else [" "] * 8 + ["", "\n", "  # note\n"]
        for word in words:
            if word in (">>", "<<"):
                margin += 2 if word == ">>" else -2
            elif not text or text.endswith("\n"):
                text += " " * margin + word
            else:
                text += self.random.choice(gaps) + word
        return text
