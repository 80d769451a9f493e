import json

import pytest

from dragonet import ParseError
from examples.json import read_json
from tests.environment import shared_data
from tests.parser.parsers import JSON, each_engine


def value_or_error(parser, text):
    try:
        return repr(parser.parse(text, actions=read_json.Values()))
    except ParseError:
        return None


@each_engine
def test_conformance(make):
    lines = shared_data("json/conformance.jsonl").read_text(encoding="utf-8").split("\n")
    cases = [json.loads(line) for line in lines if line]
    assert len(cases) == 268
    for case in cases:
        expected = repr(json.loads(case["text"])) if case["valid"] else None
        assert value_or_error(make(JSON), case["text"]) == expected, case["name"]


@pytest.mark.parametrize(
    "text",
    [
        ' {"a": [1, -0, 2.5e3, 1E400], "b": {}, "a": [true, false, null, []]}',
        r'"\"\\\/\b\f\n\r\t\u00e9\uD83D\ude00\ud800\\u0041"',
    ],
)
def test_values(text):
    assert repr(read_json.loads(text)) == repr(json.loads(text))


@pytest.mark.parametrize("text", ["", "01", "1.", "[1,]", '"\t"', r'"\x"', "NaN", "1" * 5000])
def test_refusals(text):
    with pytest.raises(ParseError):
        read_json.loads(text)


def test_the_command_reports_every_error(tmp_path):
    (tmp_path / "bad.json").write_text('{"a" 1,\n "b": [2 3, 4]}')
    with pytest.raises(SystemExit, match=r"(?s)bad.json:1:6: error.*bad.json:2:10: error"):
        read_json.main(tmp_path / "bad.json")
