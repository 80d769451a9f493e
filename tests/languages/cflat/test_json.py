import json
import random

import pytest

from dragonet import CompileError, ParseError, Source, lir
from dragonet.languages.cflat import frontend
from tests.languages.cflat.helpers import parse
from tests.random_programs import generate

EVERY_FORM = """\
struct S { f: [&S] }

extern e: (int) -> &int;

fn main() -> int {
  let p: &S;
  while not 1 {
    if p == nil {
      break;
    } else if 2 {
      continue;
    } else {
      e(3);
    }
  }
  p.f[0] = 1 ? new S : [&S; 4][0];
  return e(-5).*;
}
"""


def returning(value, locals_=()):
    main = {"name": "main", "prms": [], "rettyp": "Int", "locals": list(locals_)}
    functions = [{**main, "stmts": [{"Return": value}]}]
    return Source(json.dumps({"structs": [], "externs": [], "functions": functions}, indent=1))


def test_the_course_s_spelling():
    value = {"BinOp": {"op": "NotEq", "left": {"Val": {"Id": "p"}}, "right": "Nil"}}
    expected = json.loads(returning(value, [{"name": "p", "typ": {"Ptr": "Int"}}]).text)
    written = frontend.to_json(parse("fn main() -> int { let p: &int; return p != nil; }"))
    assert json.loads(written) == {**expected, "phantom": None}


@pytest.mark.parametrize("spans", [True, False])
def test_source_to_json_and_back(spans):
    tree = frontend.read_json(Source(frontend.to_json(parse(EVERY_FORM))), spans=spans)
    assert frontend.to_source(tree) == EVERY_FORM


@pytest.mark.parametrize("seed", range(5))
def test_printing_keeps_the_tree(seed):
    tree = parse(generate(seed))
    assert frontend.to_json(parse(frontend.to_source(tree))) == frontend.to_json(tree)


@pytest.mark.parametrize(
    ("value", "place", "words"),
    [
        ({"Num": "1"}, '"1"', "expected an integer"),
        ({"Num": True}, "true", "expected an integer"),
        ({"Num": 1 << 63}, str(1 << 63), "a number is from 0"),
        ({"Nun": 1}, "{", "did you mean 'Num'"),
        ("Break", '"Break"', "an expression"),
        ({"Val": {"Id": "_tmp1"}}, '"_tmp1"', "is not a name"),
        ({"Val": {"Id": "a\n.text"}}, '"a', "is not a name"),
        ({"UnOp": ["Plus", "Nil"]}, '"Plus"', "expected one of Neg, Not"),
        ({"UnOp": ["Neg"]}, "[", "expected 2 items"),
        ({"Select": {"guard": "Nil"}}, "{", "no key 'tt'"),
        ({"NewSingle": {"Ptr": "Nil"}}, "{", "no way to write the type nil"),
        ({"NewSingle": {"Struct": "a b"}}, "{", "is not a name"),
    ],
)
def test_a_malformed_tree(value, place, words):
    with pytest.raises(ParseError, match=words) as raised:
        frontend.read_json(returning(value), spans=False)
    assert raised.value.span.text.startswith(place)


def test_a_type_error_points_into_the_json():
    (error,) = frontend.check(frontend.read_json(returning({"Val": {"Id": "lost"}})))
    assert error.span.text == '"lost"'


def test_a_tree_with_any_part_replaced_is_refused_or_compiles():
    rng = random.Random(0)
    text = frontend.to_json(parse(EVERY_FORM))
    outcomes = set()
    for _ in range(400):
        top = [json.loads(text)]
        parts = [(top, 0)]
        for holder, key in parts:
            if isinstance(value := holder[key], dict | list):
                parts += (
                    (value, k) for k in (value if isinstance(value, dict) else range(len(value)))
                )
        (holder, key), (donor, donor_key) = rng.sample(parts, 2)
        holder[key] = rng.choice((json.loads(json.dumps(donor[donor_key])), None, 1.5, "", [], {}))
        try:
            program = frontend.lower(frontend.read_json(Source(json.dumps(top[0]))))
        except (ParseError, CompileError) as error:
            outcomes.add(type(error))
        else:
            lir.verify(program)
    assert outcomes == {ParseError, CompileError}
