"""Classic grammars whose sets, tables and rewritten forms are known from lecture notes."""

EXPRESSIONS = """
E -> E + T | E - T | T
T -> T * F | T / F | F
F -> num | id
"""
EXPRESSIONS_FOR_LL = """
E  -> T E'
E' -> + T E' | - T E' | ε
T  -> F T'
T' -> * F T' | / F T' | ε
F  -> num | id
"""
LISTS = """
S -> ( L ) | a
L -> L , S | S
"""
LISTS_FOR_LL = """
S  -> ( L ) | a
L  -> S L'
L' -> , S L' | ε
"""
PALINDROMES = "S -> a S a | b S b | c"
FIVE_RULES = """
S -> a P b | Q c | c R d | T c P
P -> Q R | T R | ε
Q -> f R | b
R -> d | g b c
T -> e a | R a
"""
CLASH_WITH_FOLLOW = """
A -> x B A | f
B -> x w B | ε
"""
NOT_PREDICTIVE = """
A -> x B y | B x | z C w
B -> w B | ε
C -> w C | D B
D -> y D | ε
"""
