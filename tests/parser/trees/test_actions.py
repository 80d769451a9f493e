"""How functions get their arguments: the same during a parse and in a transformer."""

import warnings
from dataclasses import dataclass
from functools import partial, wraps
from types import SimpleNamespace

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


PAIR = 's = key:NAME "=" [ if:NUMBER ] { "," more:NAME } [ ";" NUMBER+ ] ;' + WORDS
NAMED = {"key": "a", "if": None, "more": ["b", "c"]}


@pytest.mark.parametrize("way", ["native", "python", "ll1", "earley", "transformer"])
@pytest.mark.parametrize(
    ("function", "end", "expected"),
    [
        (lambda **named: named, "; 1", NAMED),
        (passing_through(lambda **fields: fields), "", NAMED),
        (partial(lambda extra, **fields: fields, 0), "", NAMED),
        (lambda key, *, if_, span, **others: (key, others), "", ("a", {"more": ["b", "c"]})),
        (lambda number, **named: (number, named), "; 1", ("1", NAMED)),
        (lambda first, **named: (first, list(named)), "", ("a", ["if", "more"])),
        (lambda *rest, **named: (rest, named), "; 1 2", (("1", "2"), NAMED)),
        (lambda *args, **kwargs: (args, kwargs), "", (("a", None, "b", "c"), {})),
    ],
)
def test_a_variadic_keyword_gets_the_names_that_are_left(way, function, end, expected):
    text = "a = , b, c" + end
    if way == "transformer":
        transformer = type("T", (Transformer,), {"s": staticmethod(function)})()
        assert transformer.transform(build(PAIR, "python").parse(text)) == expected
    else:
        assert build(PAIR, way).parse(text, actions={"s": function}) == expected


SPELT = 's = _pairs ; _pairs = pair+ ; pair = NAME "=" NUMBER | "if" NAME -> if ;' + WORDS


def warned(parser, actions):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        parser.parse("a = 1", actions=actions)
    assert all(warning.filename == __file__ for warning in caught)
    return [str(warning.message).split("'")[1::2] for warning in caught]


@each_way
def test_an_unknown_key_gets_a_warning(make):
    actions = dict.fromkeys(["piar", "zzz", "if_", "=", "if", "_pairs", "NAME", '"if"'], str)
    assert warned(make(SPELT), actions) == [["piar", "pair"], ["zzz"], ["if_", "if"], ["=", '"="']]


@each_way
def test_only_a_method_that_is_nearly_an_action_gets_a_warning(make):
    class Misspelt(Transformer):
        piar = helper = if_ = _pair = print
        NUMBERS = 3

        @property
        def name(self):
            raise AssertionError("a property is not to be read")

    class Right(Misspelt):
        pair = print

    for _ in range(2):
        assert warned(make(SPELT), Misspelt()) == [["piar", "pair"]]
    assert warned(make(SPELT), Right()) == []
    assert warned(make(SPELT), SimpleNamespace(NUMBR=int, names=[])) == [["NUMBR", "NUMBER"]]
