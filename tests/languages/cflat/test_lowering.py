import pytest

from dragonet import Source, lir
from dragonet.languages.cflat import frontend
from tests.languages.cflat.helpers import in_main, parse, run

SAY = "fn say(n: int) -> int { print_num(n); return n; }"


def test_a_listing():
    program = frontend.lower(
        parse("""fn main() -> int {
          let a: [int], i: int;
          while i < 2 or a[i] { a[-i] = -7; break; i = 3; }
          return i;
        }""")
    )
    expected = """
        fn main() -> int {
        let _const_0:int, _const_2:int, _const_3:int, _const_n7:int, _inner3:&int, _tmp1:int,
            _tmp2:int, a:[int], i:int
        entry:
          _const_0 = $const 0
          _const_2 = $const 2
          _const_3 = $const 3
          _const_n7 = $const -7
          $jump lbl1
        lbl1:
          _tmp1 = $cmp lt i _const_2
          _tmp2 = $copy _tmp1
          $branch _tmp2 lbl5 lbl4
        lbl2:
          _tmp2 = $arith sub _const_0 i
          _inner3 = $gep a _tmp2 [true]
          $store _inner3 _const_n7
          $jump lbl3
        lbl3:
          $ret i
        lbl4:
          _inner3 = $gep a i [true]
          _tmp1 = $load _inner3
          _tmp2 = $copy _tmp1
          $jump lbl5
        lbl5:
          $branch _tmp2 lbl2 lbl3
        }"""
    assert lir.to_text(program).split() == expected.split()


@pytest.mark.parametrize(
    ("body", "printed"),
    [
        ("say(say(1) - say(2));", [1, 2, -1]),
        ("(say(1) ? two : two)(say(2), say(3));", [3, 2, 1]),
        ("[int; say(5)][say(1)] = say(2);", [2, 5, 1]),
        ("say(say(7) or say(8)); say(say(0) and say(9)); say(2 and 3);", [7, 7, 0, 0, 3]),
        ("let f: &(int) -> int = say; f.*(4); (0 ? f.* : print_num)(5);", [4, 5]),
        ("let say: int = 3; print_num(say);", [3]),
        (
            "let i: int, p: &int; while i < 4 { p = i == 1 ? new int : (i ? nil : nil);"
            " say(p == nil); p = i != 2 ? nil : new int; say(p == nil); i = i + 1; }",
            [1, 1, 0, 1, 1, 0, 1, 1],
        ),
    ],
)
def test_meaning(body, printed):
    helpers = f"{SAY} fn two(a: int, b: int) -> int {{ return 0; }}"
    assert run(in_main(body, helpers)) == (printed, "")


def test_a_panic_names_its_place():
    _, report = run(in_main("let a: [int] = [int; 1];\na[0] = 1 +\n  a[1];"))
    assert report.split() == ["panic:", "out-of-bounds", "array", "access", "at", "test.cb:5:3"]


def test_every_instruction_has_a_span():
    text = in_main("let p: &int = new int; if not p.* and 1 { p = 1 ? nil : p; } while -p.* {}")
    blocks = frontend.lower(parse(text)).functions["main"].blocks.values()
    assert all(step.span.source.text == text for block in blocks for step in block.steps())


_FIELDS = ", ".join(f"f{n}: int" for n in range(300))
_ARMS = " else ".join(f"if x == {n} {{ print_num({n}); }}" for n in range(2000))
LARGE = {
    "terms": (f"print_num({' + '.join(['1'] * 10_000)});", 10_000),
    "conditions": (f"print_num({' and '.join(['2'] * 3000)});", 2),
    "parentheses": (f"print_num({'-(' * 3000}5{')' * 3000});", 5),
    "blocks": (f"{'if 1 { ' * 3000}print_num(6);{' }' * 3000}", 6),
    "arms": (f"let x: int = 1999; {_ARMS}", 1999),
    "locals": (
        f"let {', '.join(f'v{n}: int = {n}' for n in range(5000))}; print_num(v4999);",
        4999,
    ),
    "fields": ("let p: &Wide = new Wide; p.f299 = 8; print_num(p.f299);", 8),
    "types": (f"let p: {'&[' * 1500}int{']' * 1500}; print_num(p == nil);", 1),
}


@pytest.mark.parametrize("shape", LARGE)
def test_size_is_no_limit_to_any_stage(shape):
    body, printed = LARGE[shape]
    json = frontend.to_json(parse(in_main(body, f"struct Wide {{ {_FIELDS} }}")))
    assert run(frontend.to_source(frontend.read_json(Source(json)))) == ([printed], "")
