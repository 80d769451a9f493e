"""Random grammars without brackets, in the notations of the blackboard and of yacc.

They have what EBNF lacks: names that are no identifiers, mid-rule actions, and the end of input.
"""

from tests.random_grammars.cases import Alternative, Case, Item, Rule, Trial
from tests.random_grammars.observing import HOOKS
from tests.random_grammars.sentences import random_words

BNF_NAMES = ["S", "E", "E'", "e", "E_prime", "<digit list>", "Σ", "class", "_x", "1"]
BNF_TOKENS = {text: [text] for text in ["a", "b", "id", "+", "(", ")", "é", "\\", "tt", "error"]}
YACC_NAMES = ["s", "S", "exp", "exp.1", "exp-1", "exp_1", "class", "_x", "Rules"]
YACC_TOKENS = {"A": ["A"], "B": ["B"], "TYPE": ["TYPE"], "'+'": ["+"], "';'": [";"], "'('": ["("]}
YACC_OTHERS = {"{ f(); }": [""], "error": ["?", ""], "END": [""]}
FLEX = (
    "%%",
    "A return A;",
    "B/[ ]*[A;]? return B;",
    "TYPE return TYPE;",
    "[+;(] return yytext[0];",
    "^# return UNUSED;",
    r"[ \n] ;",
)


def random_plain_grammar(random, trials):
    is_yacc = random.random() < 0.6
    names = random.sample(YACC_NAMES if is_yacc else BNF_NAMES, random.randint(1, 4))
    tokens = [*(YACC_TOKENS if is_yacc else BNF_TOKENS)]
    others = random.sample([*YACC_OTHERS], random.randint(0, 2)) if is_yacc else []
    symbols = [*tokens, *names, *names, *others]

    def alternative():
        return Alternative(tuple(map(Item, random.choices(symbols, k=random.randint(0, 3)))))

    rules = [Rule(n, tuple(alternative() for _ in range(random.randint(1, 3)))) for n in names]
    if not is_yacc and random.random() < 0.4:
        rules.insert(0, Rule("start", (Alternative((Item(names[0]), Item("$"))),)))
    texts = YACC_TOKENS | YACC_OTHERS if is_yacc else BNF_TOKENS | {"$": ["$", ""]}

    def trial():
        words = random_words(random, {r.name: r for r in rules}, rules[0].name, texts, tokens)
        hook = random.choice([*HOOKS, *[""] * 12])
        return Trial(" ".join(words), "", hook, random.choice([0, random.randrange(1000)]))

    case = Case(tuple(rules), (), tuple(trial() for _ in range(trials)), "bnf")
    if not is_yacc:
        return case
    declarations = ("%token A B TYPE", "%token END 0", *["%left '+' A"] * random.randint(0, 1))
    return case._replace(declarations=declarations, notation="y", lexer=random.choice([(), FLEX]))
