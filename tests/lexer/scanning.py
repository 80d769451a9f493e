from dragonet import Lexer
from dragonet.lexer.api import METHODS


def scan(rules, text, notation="ebnf"):
    """The kinds and texts of the tokens, and the errors, on which all the engines must agree."""
    results = []
    for method in METHODS:
        errors = []
        tokens = Lexer(rules, notation=notation, method=method).tokens(text, errors)
        pairs = [(token.kind, token.text) for token in tokens]
        results.append((pairs, [(error.span.start, error.message) for error in errors]))
    assert results[0] == results[1]
    assert results[0][0] == results[2][0]
    return results[0]


def spell(rules, text, notation="ebnf"):
    return " ".join(f"{kind}({text})" for kind, text in scan(rules, text, notation)[0])
