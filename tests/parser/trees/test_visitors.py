import pytest

from dragonet import Interpreter, Transformer, Visitor
from tests.parser.parsers import WORDS, brief, each_engine

LISTS = (
    '?e = "(" { e } ")" -> list | "try" e e -> try | "!" -> fail | "visit" -> visit | NUMBER ;'
    + WORDS
)


@each_engine
def test_visitor_enters_and_leaves_in_the_order_of_the_text(make):
    events = []

    class Echo(Visitor):
        def list(self, node):
            events.append("(")

        def leave_list(self, node):
            events.append(f"){len(node.children)}")

        def NUMBER(self, token):
            events.append(token.text)

        def visit_(self, node):
            events.append("v")

    Echo().visit(make(LISTS).parse("(1 (2) try 3 visit)"))
    assert events == ["(", "1", "(", "2", ")1", "3", "v", ")3"]


class Sums(Transformer):
    NUMBER = int

    def list(self, *items):
        return sum(items)


@each_engine
def test_a_transformer_serves_as_actions_and_leaves_the_tree_alone(make):
    text = "try (1 (2 3)) ()"
    tree = make(LISTS).parse(text)
    assert Sums().transform(tree) == make(LISTS).parse(text, actions=Sums())
    assert brief(Sums().transform(tree)) == "try(6 0)"
    assert brief(tree) == "try(list(1 list(2 3)) list())"


class Lazy(Interpreter):
    NUMBER = int

    def try_(self, first, second):
        try:
            return (yield first)
        except ArithmeticError:
            return (yield second)

    def fail(self):
        raise ArithmeticError


@each_engine
def test_an_interpreter_evaluates_only_what_it_asks_for(make):
    parse = make(LISTS).parse
    assert Lazy().evaluate(parse("(try 1 ! try (2 !) 3)")) == [1, 3]
    with pytest.raises(ArithmeticError):
        Lazy().evaluate(parse("try ! !"))
