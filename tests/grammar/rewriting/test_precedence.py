from dragonet.grammar.expansion import expand
from dragonet.grammar.rewriting.steps import rewrite
from dragonet.grammar.writing import write_grammar
from dragonet.parser.derivation import Stuck
from dragonet.parser.general.parsing import GeneralParser
from tests.grammar.support import language, random_grammars, read


def levelled(text):
    lines = write_grammar(rewrite(read(text), "precedence"), "bnf").splitlines()
    return [" ".join(line.split()) for line in lines]


def test_textbook_arithmetic():
    assert levelled("""e = "id" | e "+" e | e "-" e | e "*" e | e "/" e | "(" e ")" ;
                       %left "+" "-" ; %left "*" "/" ;""") == [
        "e -> e + e_1 | e - e_1 | e_1",
        "e_1 -> e_1 * e_2 | e_1 / e_2 | e_2",
        "e_2 -> id | ( e )",
    ]


def test_textbook_operators_in_a_rule_of_their_own():
    assert levelled("""e = e r e | "p" e | "a" ; r = "w" | "x" | "y" | "z" ;
                       %left "y" "z" ; %left "w" "x" ; %right "p" ;""") == [
        "e -> e y e_1 | e z e_1 | e_1",
        "e_1 -> e_1 w e_2 | e_1 x e_2 | e_2",
        "e_2 -> p e_2 | a",
    ]


def test_the_dangling_else_gets_matched_statements():
    assert levelled("""s = "if" s [ "else" s ] | "x" ; %right "if" "else" ;""") == [
        "s -> if s_1 else s | if s | x",
        "s_1 -> if s_1 else s_1 | x",
    ]


def test_a_level_that_no_rule_spends_is_kept():
    grammar = read("""e = e "+" e | t ; t = "-" e | "n" ; %left "+" ; %right "-" ;""")
    assert [level.associativity for level in rewrite(grammar, "precedence").levels] == ["right"]


FORMS = {"binary": "e {} e", "prefix": "{} e", "postfix": "e {}", "ternary": 'e {} e ":" e'}


def random_operators(random):
    operators = [f'"{c}"' for c in "+*!^"[: random.randint(2, 4)]]
    kinds = random.choices(list(FORMS), [4, 2, 1, 1], k=len(operators))
    forms = [f"{FORMS[k].format(op)} %prec {op}" for k, op in zip(kinds, operators, strict=True)]
    random.shuffle(operators)
    text = f'e = {" | ".join(forms)} | "n" ;'
    while operators:
        level = [operators.pop() for _ in range(min(len(operators), random.randint(1, 2)))]
        text += f"%{random.choice(['left', 'right', 'left', 'nonassoc'])} {' '.join(level)} ;"
    return read(text)


def bracketings(parser, words):
    """The input with brackets, for each of its trees."""
    bnf = parser.bnf
    try:
        forest = parser.forest([bnf.numbers[f'"{word}"'] for word in words], bnf.starts[0])
    except Stuck:
        return
    for derivation in forest.derivations():
        stack = []
        for step in derivation:
            if step >= 0:
                stack.append(words[step])
            elif (length := len(bnf.productions[~step].right)) > 1:
                stack[-length:] = [f"({''.join(stack[-length:])})"]
        yield stack[0]


def assert_same_trees(grammar, limit):
    result = read(write_grammar(rewrite(grammar, "precedence"), "ebnf"))
    declared = GeneralParser(expand(grammar), "glr")
    levelled = GeneralParser(expand(result._replace(levels=())), "glr")
    for words in language(grammar, limit):
        trees = list(bracketings(declared, words))
        assert list(bracketings(levelled, words)) == trees, grammar.source.text


def test_levels_allow_just_the_trees_that_declarations_choose():
    for grammar in random_grammars(random_operators, 30):
        assert_same_trees(grammar, 6)


def test_the_dangling_else_among_operators():
    text = 'e = "?" e [ ":" e ] | e "+" e | "-" e | "n" ; %right "?" ":" ; %left "+" ; %right "-" ;'
    assert_same_trees(read(text), 8)
