import random

import pytest

from dragonet import CompileError, lir
from dragonet.lir import model
from tests.lir.programs import EVERY_FORM, OTHER_FORMS, main_with

DECLARATIONS = """
struct pair { first: int  rest: &pair }
extern take: (&int) -> int
extern narrow: ($int32) -> $int32
global cell: &int
fn id(n:int) -> int { entry: $ret n }
fn rest() -> $void { entry: $ret }
"""
VARIABLES = "a:[int], b:[$byte], f:&(int) -> int, p:&int, pp:&&int, q:&int, s:&pair"
VARIABLES += ", any:$any, anys:&$any, x:$float"


def faults(program):
    try:
        lir.verify(program)
    except CompileError as error:
        return [fault.message for fault in error.diagnostics]
    return []


def faults_of(body):
    return faults(main_with(VARIABLES, body, DECLARATIONS))


def test_every_form_is_admitted():
    assert faults(lir.read_text(EVERY_FORM)) == faults(lir.read_text(OTHER_FORMS)) == []


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("p = $const 1", "'p' has type &int, but is given int"),
        ("n = $copy p", "'n' has type int, but is given &int"),
        ("n = $copy __NULL", "'n' has type int, but is given nil"),
        ("a = $copy b", "'a' has type [int], but is given [$byte]"),
        ("id = $copy f", "there is no variable 'id' to assign"),
        ("__NULL = $copy p", "there is no variable '__NULL' to assign"),
        ("n = $call tkae(p)", "'tkae' is not declared; did you mean 'take'?"),
        ("n = $arith add n p", "expected int, but 'p' has type &int"),
        ("n = $cmp lt p q", "expected int, but 'p' has type &int"),
        ("n = $cmp eq p a", "cannot compare &int with [int]"),
        ("n = $cmp eq n __NULL", "cannot compare int with nil"),
        ("n = $load n", "expected a pointer to an int, a float, a pointer, an array or $any, but"),
        ("n = $load s", "but 's' has type &pair"),
        ("f = $load f", "but 'f' has type &(int) -> int"),
        ("n = $load any", "but 'any' has type $any"),
        ("$store __NULL n", "but '__NULL' has type nil"),
        ("$store pp n", "expected &int, but 'n' has type int"),
        ("p = $gfp a pair::first", "expected &pair, but 'a' has type [int]"),
        ("p = $gfp s pair::frist", "'pair' has no field 'frist'; did you mean 'first'?"),
        ("p = $gfp s pair::rest", "'p' has type &int, but is given &&pair"),
        ("p = $gfp s other::first", "there is no struct 'other'"),
        ("p = $gep b n [true]", "'p' has type &int, but is given &$byte"),
        ("p = $gep p n [true]", "expected an array, but 'p' has type &int"),
        ("p = $gep a p [true]", "expected int, but 'p' has type &int"),
        ("n = $length s", "expected an array, but 's' has type &pair"),
        ("f = $alloc_single (int) -> int", "cannot allocate a single (int) -> int"),
        ("p = $alloc_single $byte", "cannot allocate a single $byte"),
        ("a = $alloc_array n pair", "an array cannot hold pair"),
        ("$call n()", "expected a function, but 'n' has type int"),
        ("$call f()", "'f' takes 1 argument, but is given 0"),
        ("$call take(n)", "expected &int, but 'n' has type int"),
        ("p = $call id(n)", "'p' has type &int, but is given int"),
        ("f = $copy take", "is given &(&int) -> int"),
        ("$jump lsat; last:", "there is no block 'lsat'; did you mean 'last'?"),
        ("$branch p last last; last:", "expected int, but 'p' has type &int"),
        ("$ret p; last:", "expected int, but 'p' has type &int"),
        ('$panic "a\\nb"; last:', "one line of printable text"),
        ("$panic_with a; last:", "expected [$byte], but 'a' has type [int]"),
        ("x = $arith add x n", "expected $float, but 'n' has type int"),
        ("x = $arith rem x x", "expected int, but 'x' has type $float"),
        ("n = $arith add x x", "'n' has type int, but is given $float"),
        ("n = $cmp ult x x", "expected int, but 'x' has type $float"),
        ("n = $cmp eq x n", "cannot compare $float with int"),
        ("x = $unary to_float x", "expected int, but 'x' has type $float"),
        ("x = $unary neg n", "expected $float, but 'n' has type int"),
        ("x = $copy __NULL", "'x' has type $float, but is given nil"),
        ("any = $copy n", "'any' has type $any, but is given int"),
        ("any = $copy a", "'any' has type $any, but is given [int]"),
        ("any = $copy f", "'any' has type $any, but is given &(int) -> int"),
        ("s = $copy any", "'s' has type &pair, but is given $any"),
        ("anys = $copy pp", "'anys' has type &$any, but is given &&int"),
        ("a = $cast any [int]", "an $any is never [int]"),
        ("f = $cast any &(int) -> int", "an $any is never &(int) -> int"),
        ("n = $is_type any &$byte", "an $any is never &$byte"),
        ("n = $is_type a &int", "expected $any, but 'a' has type [int]"),
        ("n = $is_type any &other", "there is no struct 'other'"),
        ("any = $cast any &other", "there is no struct 'other'"),
        ("any = $alloc_single other", "there is no struct 'other'"),
        ("p = $copy cell", "'cell' is a global, which only $get_global and $set_global take"),
        ("p = $get_global cel", "there is no global 'cel'; did you mean 'cell'?"),
        ("$set_global cell n", "expected &int, but 'n' has type int"),
        ("n = $call rest()", "'rest' gives no result to assign"),
        ("f = $copy narrow", "is given &($int32) -> $int32"),
        ("any = $alloc_single $int32", "cannot allocate a single $int32"),
        ("$ret; last:", "$ret needs a value, as 'main' returns int"),
        ("$tail_call rest(); last:", "'rest' gives $void, but 'main' returns int"),
        ("$tail_call id(p); last:", "expected int, but 'p' has type &int"),
        ("$switch x [] last; last:", "expected int, but 'x' has type $float"),
        ("$switch n [1: last, 1: last] last; last:", "the case 1 is listed twice"),
        ("$switch n [1: lost] last; last:", "there is no block 'lost'"),
        ("p = $gep a n [true]; $set_global cell p", "the inner pointer 'p' cannot be stored"),
        ("p = $gep a n [true]; $tail_call take(p); last:", "pointer 'p' cannot be passed"),
        ("p = $gep a n [true]; any = $copy p", "pointer 'p' cannot be used as an $any"),
        ("p = $gep a n [true]; q = $cast p &int", "pointer 'p' cannot be used as an $any"),
        ("p = $gep a n [true]; n = $is_type p &int", "pointer 'p' cannot be used as an $any"),
        ("p = $gep a n [true]; n = $cmp eq any p", "pointer 'p' cannot be compared with an $any"),
        ("p = $gep a n [true]; $store anys p", "the inner pointer 'p' cannot be stored"),
        ("any = $gfp s pair::first", "the inner pointer 'any' cannot be an $any"),
    ],
)
def test_typing_rules(body, message):
    (fault,) = faults_of(body)
    assert message in fault


@pytest.mark.parametrize(
    ("declarations", "message"),
    [
        ("struct s {}", "the struct 's' has no fields"),
        ("struct s { inner: s }", "the field 'inner' cannot have type s"),
        ("struct s { b: $byte }", "the field 'b' cannot have type $byte"),
        ("struct s { t: [&t] }", "there is no struct 't'"),
        ("struct s { t: &nil }", "nil is the type of __NULL alone"),
        ("struct int { n: int }", "a struct cannot be named 'int'"),
        ("extern print_num: ([int]) -> int", "the library's 'print_num' has type (int) -> int"),
        ("extern a.b: () -> int", "does not have the name of a C function"),
        ("extern main: () -> int", "'main' is both an extern and a function"),
        ("extern f: ($byte) -> int", "takes and gives only an int, a float, a pointer"),
        ("fn f(n:int) -> int { let n:int entry: $ret n }", "both a parameter and a local"),
        ("fn f(n:int) -> int { start: $ret n }", "the function 'f' has no block 'entry'"),
        ("fn f() -> nil { entry: $ret __NULL }", "a function cannot return nil"),
        ("fn f(__NULL:int) -> int { entry: $ret __NULL }", "__NULL cannot name a parameter"),
        ("global g: $byte", "the global 'g' cannot have type $byte"),
        ("global g: [$void]", "only the result of a function can be $void"),
        ("global g: &$int32", "only a parameter or the result of an extern can be $int32"),
        ("global g: &($int32) -> int", "or $any, not $int32"),
        ("extern f: ($void) -> int", "or $any, not $void"),
        ("fn f() -> $int32 { entry: $panic_with __NULL }", "a function cannot return $int32"),
        ("fn f(n:int) -> $void { entry: $ret n }", "$ret takes no value, as 'f' returns $void"),
        ("export fn a.b() -> $void { entry: $ret }", "does not have the name of a C function"),
    ],
)
def test_declarations(declarations, message):
    (fault,) = faults(main_with("", "", declarations))
    assert message in fault


def test_main():
    assert faults(lir.Program()) == ["the program has no function 'main'"]
    assert faults(lir.read_text("export fn f() -> $void { entry: $ret }")) == []
    program = lir.read_text("fn main(n:int) -> int { entry: $ret n }")
    assert faults(program) == ["'main' must have type () -> int, not (int) -> int"]


@pytest.mark.parametrize("name", ["", "1st", "a b", "f\n.globl g", "é", "$ret"])
def test_a_name_cannot_carry_text_into_assembly(name):
    program = lir.read_json(lir.to_json(main_with("", "")))
    main = program.functions["main"]
    program.functions[name] = model.Function(name, {}, lir.INT, main.locals, main.blocks)
    (fault,) = faults(program)
    assert fault.startswith(f"{name!r} cannot name a function")


def test_every_fault_is_reported_at_its_place():
    with pytest.raises(CompileError) as raised:
        lir.verify(main_with("p:&int", "n = $copy p; n = $const 1; p = $copy n"))
    assert [str(fault.span) for fault in raised.value.diagnostics] == [
        "test.lir:4:3",
        "test.lir:6:3",
    ]


ALIVE = "the inner pointer '{}' is alive across an allocation or a call"
FIELD = "p = $gfp s pair::first; "


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (FIELD + "$store pp p", ["the inner pointer 'p' cannot be stored"]),
        (FIELD + "q = $copy p; $call take(q)", ["the inner pointer 'q' cannot be passed"]),
        (FIELD + "s = $alloc_single pair; n = $load p", [ALIVE.format("p")]),
        (FIELD + "q = $copy p; $call id(n); $store q n", [ALIVE.format("q")]),
        (FIELD + "a = $alloc_array n int; n = $cmp eq q p", [ALIVE.format("p")]),
        (FIELD + "$jump l; l: n = $load p; $call f(n); $branch n l end; end:", [ALIVE.format("p")]),
        (FIELD + "$jump l; l: n = $load p; $branch n l end; end: $call f(n)", []),
        (FIELD + "$call id(n); p = $gep a n [true]; q = $copy p; n = $cmp eq p q", []),
        (FIELD + "$branch n x y; x: $call id(n); $ret n; y: n = $load p", []),
    ],
)
def test_inner_pointers(body, expected):
    assert faults_of(body) == expected


def test_an_inner_pointer_cannot_be_returned():
    text = "fn f(a:[int], n:int) -> &int { let p:&int entry: p = $gep a n [true] $ret p }"
    assert faults(main_with("", "", text)) == ["the inner pointer 'p' cannot be returned"]


def has_stale_read(blocks):
    """By searching every state: a block, and the set of stale pointers on entering it."""
    pending, seen = [(0, frozenset())], set()
    while pending:
        state = number, stale = pending.pop()
        if state not in seen:
            seen.add(state)
            steps, successors = blocks[number]
            for kind, pointer in steps:
                if kind == "read" and pointer in stale:
                    return True
                stale = {"call": frozenset("pq"), "make": stale - {pointer}, "read": stale}[kind]
            pending += ((successor, stale) for successor in successors)
    return False


def test_the_data_flow_analysis_agrees_with_a_search():
    texts = {"make": "{} = $gep a n [true]", "read": "n = $load {}", "call": "$call id(n)"}
    rng = random.Random(2)
    verdicts = set()
    for _ in range(300):
        blocks = [
            (
                [(rng.choice([*texts, "make"]), rng.choice("pq")) for _ in range(rng.randrange(3))],
                (min(number + 1, 4), rng.randrange(5)),
            )
            for number in range(5)
        ]
        lines = ["p = $gep a n [true]; q = $copy p; $jump b0"]
        for number, (steps, (first, second)) in enumerate(blocks):
            lines += [f"b{number}:", *(texts[kind].format(pointer) for kind, pointer in steps)]
            lines.append(f"$branch n b{first} b{second}")
        verdict = has_stale_read(blocks)
        assert bool(faults_of("; ".join([*lines, "end:"]))) == verdict
        verdicts.add(verdict)
    assert verdicts == {True, False}
