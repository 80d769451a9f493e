import pytest

from dragonet import lir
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
