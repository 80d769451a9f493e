import contextlib
import json
import random
import re
import struct

import pytest

from dragonet import DragonetError, ParseError, lir
from tests.environment import FULL
from tests.lir.programs import EVERY_FORM, OTHER_FORMS, course_listings, main_with


@pytest.mark.parametrize("text", [EVERY_FORM, OTHER_FORMS], ids=["course", "other"])
def test_every_form_prints_as_it_was_read_and_passes_through_json(text):
    assert lir.to_text(lir.read_text(text)) == text
    assert lir.to_text(lir.read_json(lir.to_json(lir.read_text(text)))) == text


def test_a_float_is_exact_in_both_forms():
    rng = random.Random(1)
    numbers = [x for (x,) in struct.iter_unpack("d", rng.randbytes(8 * 300))]
    program = main_with("x:$float", "; ".join(f"x = $float_const {x:.30e}" for x in numbers))
    program = lir.read_json(lir.to_json(lir.read_text(lir.to_text(program))))
    constants = program.functions["main"].blocks["entry"].instructions
    assert [constant.value.hex() for constant in constants] == [x.hex() for x in numbers]


def test_json_has_no_keys_for_what_a_program_does_not_use():
    value = json.loads(lir.to_json(main_with("", "")))
    assert list(value) == ["structs", "externs", "funptrs", "functions"]
    assert list(value["functions"]["main"]) == ["name", "prms", "rettyp", "locals", "body"]


def test_the_listings_of_the_course_are_read_verified_and_printed():
    for number, text in enumerate(course_listings()):
        program = lir.read_text(text)
        lir.verify(program)
        if number % 5 == 0:
            program = lir.read_json(lir.to_json(program))
        assert lir.to_text(program).split() == text.split()


def test_layout_and_comments_mean_nothing():
    text = "fn main()->int{let n:int entry:n=$const 007 // seven\n$ret n}"
    assert lir.to_text(lir.read_text(text)) == lir.to_text(main_with("", "n = $const 7"))


def test_a_first_block_may_be_named_let():
    program = lir.read_text("fn f(n:int) -> int { let: $ret n  entry: $jump let }")
    assert list(program.functions["f"].blocks) == ["let", "entry"]


def test_json_has_the_keys_of_the_course():
    program = main_with("a:[&int]", "a = $alloc_array n &int; n = $cmp ne a __NULL")
    main = json.loads(lir.to_json(program))["functions"]["main"]
    assert main["locals"] == {"a": {"Array": {"Ptr": "Int"}}, "n": "Int"}
    assert main["body"]["entry"] == {
        "insts": [
            {"AllocArray": {"lhs": "a", "amt": "n", "typ": {"Ptr": "Int"}}},
            {"Cmp": {"lhs": "n", "rop": "NotEq", "left": "a", "right": "__NULL"}},
        ],
        "term": {"Ret": "n"},
    }


def test_instructions_carry_their_places():
    program = main_with("", "n = $const 7")
    assert str(program.functions["main"].blocks["entry"].instructions[0].span) == "test.lir:4:3"
    block = lir.read_json(lir.to_json(program)).functions["main"].blocks["entry"]
    assert [step.span.text for step in block.steps()] == [
        '{"Const":{"lhs":"n","rhs":7}}',
        '{"Ret":"n"}',
    ]


def test_types_nest_to_any_depth():
    program = main_with("p:" + "&[() -> " * 3000 + "int" + "]" * 3000, "")
    assert lir.to_text(lir.read_json(lir.to_json(program))) == lir.to_text(program)


@pytest.mark.parametrize(
    ("old", "new", "message", "place"),
    [
        ("$length", "$lenght", "found '$lenght'; did you mean '$length'?", "$lenght"),
        ("arith mul", "arith mod", "expected one of add, sub, mul, div", "mod"),
        ("-9223372036854775808", "9223372036854775808", "64 bits", "9223372036854775808"),
        ("  $jump let\n", "", "the block 'entry' must end with a terminator", "let"),
        ("  $ret funptr\n", "", "the block 'let' must end with a terminator", "}"),
        ("let = $load", "$load", "$load needs a target", "$load"),
        ("$store", "p = $store", "$store gives no value", "p = $store"),
        ("p:&int", "at:&int", "the local 'at' is defined twice", "at"),
        ("\nfn:", "\nentry:", "the block 'entry' is defined twice", "entry"),
        ("\\x00", "\\q", "unknown escape", "\\q"),
        ('\\xa9"', "", "this string is not closed", '"'),
        ("funptr fn", "funptr g", "the funptr 'g' names no function", "g"),
        ("fn: &(int, ", "fn: &(", "has type &(&byte) -> &byte, but its function", "fn"),
        ("print_num: (int) -> int", "print_num: int", "expected a signature", "int"),
        ("$const 1", "$const 1.5", "expected a number", "1.5"),
        ("$const 1", "$float_const one", "expected a float such as 1.5", "one"),
        ("$const 1", "$float_const 1e999", "too large for a float", "1e999"),
        ("$jump let", "$switch entry [1 let] let", "expected ':'", "let"),
        ("fn main", "export main", "expected 'fn'", "main"),
        ("$const 1", "$const −1", "write '-'", "−"),
    ],
)
def test_faults_in_text(old, new, message, place):
    with pytest.raises(ParseError, match=re.escape(message)) as raised:
        lir.read_text(EVERY_FORM.replace(old, new))
    assert raised.value.span.text == place


@pytest.mark.parametrize(
    ("old", "new", "message", "place"),
    [
        ('"rhs":1}', '"rhs":"1"}', "expected an integer, found a string", '"1"'),
        ('{"Const"', '{"FloatConst"', "expected a float in a string", "-9223372036854775808"),
        ('"Mul"', '"Mod"', "expected one of Add, Sub, Mul, Div", '"Mod"'),
        ('{"Jump"', '{"Jmp"', "did you mean 'Jump'?", '{"Jmp":"let"}'),
        ('"dst":"p",', "", "has no key 'dst'", '{"op":"let"}'),
        ('"rettyp":"Int"', '"rettyp":"int"', "expected a type", '"int"'),
        ('"name":"main"', '"name":"m"', "is listed as 'main'", '"m"'),
        ('["funptr",', '["entry",', "the parameter 'entry' is defined twice", '"entry"'),
        ('"p":{', '"at":{', "the key 'at' stands twice", '"at"'),
    ],
)
def test_faults_in_json(old, new, message, place):
    with pytest.raises(ParseError, match=re.escape(message)) as raised:
        lir.read_json(lir.to_json(lir.read_text(EVERY_FORM)).replace(old, new))
    assert raised.value.span.text == place


@pytest.mark.parametrize(
    ("write", "read"), [(lir.to_text, lir.read_text), (lir.to_json, lir.read_json)]
)
@pytest.mark.parametrize("text", [EVERY_FORM, OTHER_FORMS], ids=["course", "other"])
def test_a_damaged_file_is_refused_or_survives_a_round_trip(write, read, text):
    rng = random.Random(1)
    words = re.findall(r'"\w*"|[\w$.]+|\s+|.', write(lir.read_text(text)))
    accepted = 0
    for _ in range(5000 if FULL else 300):
        damaged = words.copy()
        damaged[rng.randrange(len(words))] = rng.choice([*words, "", "null", "1e9", "[]", "\0"])
        with contextlib.suppress(DragonetError):
            program = read("".join(damaged))
            lir.verify(program)
            accepted += 1
            assert lir.to_text(lir.read_text(lir.to_text(program))) == lir.to_text(program)
    assert accepted > 5
