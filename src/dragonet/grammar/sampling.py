"""Random sentences of a grammar, as terminals and as text that its own lexer reads back."""

from random import Random
from string import ascii_lowercase, ascii_uppercase, digits, punctuation

from dragonet.grammar.analysis.sentences import MAX_SENTENCE, NEVER, Shortest
from dragonet.grammar.bnf import END, Bnf
from dragonet.grammar.expansion import expand
from dragonet.grammar.model import Grammar
from dragonet.lexer.automata import automaton_for, matcher_of
from dragonet.lexer.rules import MAIN_MODE, RuleSet, TokenRule
from dragonet.lexer.scanner import Scanner
from dragonet.lexer.tables.construction import build_tables
from dragonet.regex.automata.decision import shortest_difference, shortest_match
from dragonet.regex.ordered.examples import Examples
from dragonet.regex.syntax.expression import Alt, Chars, Expression, Record, Repeat, Seq, literal

_MAX_REPEATS = 60  # of known sentences in a row, before the language is taken to have no more
_ATTEMPTS = 20  # to spell a sentence so that it reads back
_POOLS = (ascii_lowercase, ascii_uppercase, digits, punctuation)
_MAX_PARTS = 1000  # of a pattern that one random text goes through


def sample_sentences(
    grammar: Grammar, count: int, max_length: int = 20, seed: int = 0
) -> list[str]:
    """Up to `count` different sentences. A token with no pattern is written as its name."""
    bnf = expand(grammar)
    sampler, speller = Sampler(bnf, seed), _Speller(bnf, seed)
    sentences: dict[tuple[int, ...], None] = {}
    repeats = 0
    while len(sentences) < count and repeats < _MAX_REPEATS:
        sentence = tuple(sampler.sentence(max_length))
        repeats = repeats + 1 if sentence in sentences else 0
        sentences[sentence] = None
    return [speller.text(list(sentence)) for sentence in sentences]


class Sampler:
    """Random sentences, by derivations that keep within a budget of tokens."""

    def __init__(self, bnf: Bnf, seed: int = 0) -> None:
        # Nobody can type `error`, and nothing can follow the end; so only if the grammar insists.
        for excluded in {bnf.error, END}, {bnf.error}, set():
            usable = [p for p in bnf.productions if excluded.isdisjoint(p.right)]
            self._shortest = Shortest(bnf.with_productions(usable))
            if self._shortest.length[bnf.starts[0]] != NEVER:
                break
        self._shortest.require_short(bnf.starts[:1])
        self._bnf = self._shortest.bnf
        self._lengths = [self._shortest.length_of(p.right) for p in self._bnf.productions]
        self._random = Random(seed)

    def sentence(self, max_length: int) -> list[int]:
        """A sentence of at most `max_length` terminals, or the shortest if that is longer."""
        bnf, start = self._bnf, self._bnf.starts[0]
        spare = max(0, min(max_length, MAX_SENTENCE) - self._shortest.length[start])
        stack = [(start, self._random.randint(0, spare))]
        sentence = []
        steps = 50 * (spare + 1)  # Empty and unit rules spend no tokens, so steps are counted too.
        unspent = 0
        while stack:
            symbol, spare = stack.pop()
            spare, unspent = spare + unspent, 0
            if bnf.is_terminal(symbol) or steps == 0:
                sentence += self._shortest.sentence([symbol])
                unspent = spare
                continue
            steps -= 1
            budget = self._shortest.length[symbol] + spare
            number = self._choose(symbol, budget)
            right, spare = bnf.productions[number].right, budget - self._lengths[number]
            stack += reversed(self._share(right, spare))
            unspent = 0 if right else spare
        return sentence

    def _choose(self, symbol: int, budget: int) -> int:
        """A production that fits. With much to spend, those that can grow are more likely."""
        bnf = self._bnf
        fitting = [n for n in bnf.alternatives[symbol] if self._lengths[n] <= budget]
        weights = [
            1 if all(map(bnf.is_terminal, bnf.productions[n].right)) else min(budget, 4) or 1
            for n in fitting
        ]
        return self._random.choices(fitting, weights)[0]

    def _share(self, right: tuple[int, ...], spare: int) -> list[tuple[int, int]]:
        """Deal spare tokens out among the nonterminals of a right side."""
        takers = [i for i, symbol in enumerate(right) if not self._bnf.is_terminal(symbol)]
        self._random.shuffle(takers)
        shares = [0] * len(right)
        for taker in takers[1:]:
            shares[taker] = self._random.randint(0, spare)
            spare -= shares[taker]
        if right:
            shares[takers[0] if takers else 0] = spare
        return list(zip(right, shares, strict=True))


class _Speller:
    def __init__(self, bnf: Bnf, seed: int) -> None:
        self._bnf = bnf
        self._random = Random(seed)
        rules = bnf.grammar.token_rules
        tables = build_tables(RuleSet(rules), bnf.kinds)
        self._lexer = automaton_for(tables)
        if tables.patterns:  # Lark's terminals have no expressions, so examples stand for them.
            example = Examples(matcher_of(tables)).common_text
            rules = tuple(
                rule._replace(expression=literal(example(number) or rule.kind))
                for number, rule in enumerate(rules)
            )
        self._rules: dict[str, list[TokenRule]] = {}
        for rule in rules:
            self._rules.setdefault(rule.kind, []).append(rule)
        self._gaps: dict[str, str] = {}  # what can stand between the tokens of each mode
        for rule in rules:
            if rule.skip and not rule.change:
                takes_space = shortest_difference(literal(" "), rule.expression) is None
                gap = " " if takes_space else shortest_match(rule.expression) or ""
                for mode in rule.modes:
                    self._gaps[mode] = min(self._gaps.get(mode, gap), gap, key=_gap_cost)

    def text(self, terminals: list[int]) -> str:
        """A random name may be a keyword, or two tokens run together, so the lexer checks."""
        for _ in range(_ATTEMPTS):
            text = self._attempt(terminals)
            if [kind for kind, _, _ in Scanner(self._lexer, text).tokens()] == terminals:
                break
        return text

    def _attempt(self, terminals: list[int]) -> str:
        pieces = []
        modes = [MAIN_MODE]
        for name in map(self._bnf.kinds.__getitem__, terminals):
            rules = [rule for rule in self._rules.get(name, ()) if modes[-1] in rule.modes]
            pieces.append(self._gaps.get(modes[-1], "" if rules else " "))
            if not rules:
                pieces.append(name)
                continue
            # Outside .ebnf the later rules of a terminal are for its alias.
            rule = self._random.choice(rules) if self._bnf.grammar.notation == "ebnf" else rules[0]
            pieces.append(self._match(rule.expression))
            if rule.change is not None:
                kept = modes if rule.change.operation == "push" else modes[:-1]
                modes = [*kept, rule.change.mode] if rule.change.mode else kept or modes
        return "".join(pieces[1:])

    def _match(self, expression: Expression) -> str:
        """A short and legible text that the expression matches."""
        random, characters = self._random, []
        stack = [expression]
        for _ in range(_MAX_PARTS):
            match stack.pop():
                case Chars(members):
                    pools = ([c for c in pool if c in members] for pool in _POOLS)
                    characters.append(random.choice(next(filter(None, pools), [members.example()])))
                case Seq(first, second):
                    stack += (second, first)
                case Alt(items):
                    stack.append(random.choice(items))
                case Repeat(item, least, most):
                    limit = least + 2 if most is None else min(most, least + 2)
                    stack += [item] * random.randint(least, limit)
                case Record(item):
                    stack.append(item)
                case other:
                    characters.append(shortest_match(other) or "")
            if not stack:
                return "".join(characters)
        return shortest_match(expression) or ""


def _gap_cost(gap: str) -> tuple[bool, bool, int]:
    return gap != " ", not gap.isspace(), len(gap)
