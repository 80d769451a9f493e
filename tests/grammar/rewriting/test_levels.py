from dragonet.grammar.rewriting.steps import rewrite
from dragonet.grammar.writing import write_grammar
from tests.grammar.support import read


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
