"""How functions get their arguments: the same during a parse and in a transformer."""

from dataclasses import dataclass
from functools import wraps

import pytest

from dragonet import Span, Transformer, Tree
from tests.parser.parsers import JSON, WORDS, brief, build, each_engine, each_way

CALL = 's = "call" name:NAME "(" { args:NUMBER } ")" [ ":" else:NAME ] { "," NAME } ;' + WORDS


def passing_through(function):
    return wraps(function)(lambda *arguments, **keywords: function(*arguments, **keywords))


@dataclass
class Node:
    args: list
    span: Span

    def __iter__(self):
        return iter([self.args, self.span.start])


@pytest.mark.parametrize("way", ["native", "python", "ll1", "earley", "transformer"])
@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda *all: all, "[f 1 2 None x y]"),
        (lambda: (), "[]"),
        (lambda args, name: (args, name), "[[1 2] f]"),
        (lambda else_, args, *rest: (else_, args, *rest), "[None [1 2] f x y]"),
        (lambda first, args, else_, x, y: (first, args, x, y), "[f [1 2] x y]"),
        (
            lambda *rest, args, span, other=7: (*rest, args, span.end, other),
            "[f None x y [1 2] 18 7]",
        ),
        (passing_through(lambda span, name: (span.start, name)), "[1 f]"),
        (Node, "[[1 2] 1]"),
    ],
)
def test_parameters(way, function, expected):
    text = " call f(1 2), x, y"
    if way == "transformer":
        transformer = Transformer()
        transformer.s = function
        result = transformer.transform(build(CALL, "python").parse(text))
    else:
        result = build(CALL, way).parse(text, actions={"s": function})
    assert brief(list(result)) == expected


@each_way
def test_a_rule_without_an_action_is_a_tree_of_values(make):
    tree = make(JSON).parse('[1, {"a": 2}, []]', actions={"NUMBER": int})
    assert brief(tree) == 'array(1 object(pair("a" 2)) array())'
    assert tree[1].span.text == '{"a": 2}'


@each_way
def test_none_from_an_action_is_a_child_like_any_other(make):
    parser = make("?s = x:t { x:t } ; t = NAME ;" + WORDS)
    assert parser.parse("a", actions={"t": lambda: None}) is None
    assert parser.parse("a b", actions={"t": lambda: None}).x == [None, None]


@each_engine
def test_methods_are_called_bottom_up_and_keywords_get_an_underscore(make):
    class Log(list):
        name = "not callable, so no action"

        def NUMBER(self, token):
            self.append(token.text)

        def if_(self):
            self.append("if")

        def s(self, name, *rest):
            self.append(name.rule)

    log = Log()
    make('s = name { "?" NUMBER if } ; name = NAME ; if = NUMBER ;' + WORDS).parse(
        "a ? 1 2 ? 3 4", actions=log
    )
    assert log == ["1", "2", "if", "3", "4", "if", "name"]


@each_engine
def test_an_action_may_use_the_parser_and_look_into_its_children(make):
    parser = make(JSON)
    actions = {"pair": lambda key, value: (parser.parse(key.text[1:-1]), brief(value))}
    assert parser.parse('{"[]": [[1]]}', actions=actions)[0] == (Tree("array"), "array(array(1))")


@each_engine
def test_a_class_is_not_taken_for_its_instance(make):
    class Actions:
        def s(self, name):
            return name

    with pytest.raises(TypeError, match="the class Actions; pass an instance"):
        make("s = NAME NAME ;" + WORDS).parse("a b", actions=Actions)
