import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dragonet import ParseError, Source
from dragonet.text.json import JsonDocument, write_json
from tests.environment import shared_data

DEEP = 20_000

values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(-1e30, 1e30) | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=3), inner, max_size=4)
    ),
    max_leaves=12,
)


def read(text, **options):
    return JsonDocument(Source(text), **options)


@given(values, st.sampled_from([None, 0, 2]))
def test_the_pushdown_reader_agrees_with_the_standard_one(value, indent):
    assert read(json.dumps(value, indent=indent), unique_keys=True).top == [value]


@given(values)
def test_the_deep_writer_agrees_with_the_standard_one(value):
    nested = value
    for _ in range(DEEP // 10):
        nested = [nested]
    assert write_json(nested) == "[" * (DEEP // 10) + write_json(value) + "]" * (DEEP // 10)


def test_depth_is_unlimited():
    text = '{"a":[' * DEEP + "1" + "]}" * DEEP
    assert write_json(read(text).top[0]) == text


def test_the_conformance_suite():
    for line in shared_data("json/conformance.jsonl").read_text().rstrip("\n").split("\n"):
        case = json.loads(line)
        try:
            document = read(case["text"])
        except ParseError:
            assert not case["valid"], case["name"]
        else:
            assert case["valid"], case["name"]
            assert document.span(document.top, 0).text == case["text"].strip(" \t\r\n")


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("", 1, "expected a value, found the end of the file"),
        ("[1, 2", 6, "expected ',' or ']', found the end of the file"),
        ("[1,]", 4, "expected a value, found ']'"),
        ("[NaN]", 2, "expected a value, found 'N'"),
        ('{"a" 1}', 6, "expected ':', found '1'"),
        ("{a: 1}", 2, "expected a key in double quotes, found 'a'"),
        ('["ab', 2, "this string is not closed"),
        ('["a\\q"]', 4, "unknown escape in a string"),
        ("[“a”]", 2, "write '\"'"),
        ("1 2", 3, "expected the end of the file, found '2'"),
        ("9" * 5000, 1, "too many digits"),
    ],
    ids=lambda part: str(part)[:12],
)
def test_a_fault_has_its_place(text, column, message):
    with pytest.raises(ParseError) as raised:
        read(text)
    assert message in raised.value.diagnostics[0].message
    assert raised.value.span.column == column


def test_a_part_of_the_wrong_kind_is_found_in_the_text():
    document = read('{"a": [1, true], "b": {"Ptrr": 1}}')
    root = document.get(document.top, 0, dict)
    with pytest.raises(ParseError, match="expected an integer, found true or false") as raised:
        document.get(root["a"], 1, int)
    assert raised.value.span.text == "true"
    with pytest.raises(ParseError, match="did you mean 'Ptr'") as raised:
        document.variant(root, "b", "a type", ("Ptr", "Array"))
    assert raised.value.span.text == '{"Ptrr": 1}'
    with pytest.raises(ParseError, match="has no key 'c'"):
        document.get(root, "c", int)


def test_a_repeated_key_can_be_refused():
    assert read('{"a": 1, "a": 2}').top == [{"a": 2}]
    with pytest.raises(ParseError, match="'a' stands twice"):
        read('{"a": 1, "a": 2}', unique_keys=True)
