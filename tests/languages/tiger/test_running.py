import os
import resource
import subprocess

import pytest

import dragonet
from dragonet import Source
from tests.environment import FULL, ROOT, shared_data, tool
from tests.running import BUILDS, STRESS, compiled, interpreted, lowered, native, without_leaks

# Each case is an expression that may use these, and what it prints.
PRELUDE = """
  type ints = array of int
  type pair = {first: int, rest: pair}
  function show(n: int) = (printi(n); print(" "))
  function noisy(n: int): int = (show(n); n)
"""
CASES = {
    "a variable written from three functions deep": (
        """let var x := 1
               function a(p: int) =
                 let function b() = let function c() = (x := x + p; p := p * 2) in c(); c() end
                 in b(); show(p) end
           in a(10); show(x) end""",
        "40 31",
    ),
    "calls to a sibling and to an outer function": (
        """let var calls := 0
               function outer(n: int): int =
                 let function left(): int = (calls := calls + 1; right() + n)
                     function right(): int = if n = 0 then 0 else outer(n - 1)
                 in left() end
           in show(outer(4)); show(calls) end""",
        "10 5",
    ),
    "each activation has its own variables": (
        """let function f(n: int) =
                 let var mine := n function g() = (if n > 0 then f(n - 1); mine := mine * 2)
                 in g(); show(mine) end
           in f(2) end""",
        "0 2 4",
    ),
    "a link passes through a function that uses none": (
        """let var x := noisy(7) function get(): int = x
               function middle(): int = let function inner(): int = get() in inner() end
           in show(middle()) end""",
        "7 7",
    ),
    "a loop variable and a variable of its body escape": (
        """for i := 1 to 3 do
             let var square := i * i
                 function f() = for j := 1 to 1 do show(i + square) in f() end""",
        "2 6 12",
    ),
    "escaping variables of one name": (
        """let var x := noisy(1) function f(): int = x var x := "two" function g() = print(x)
           in show(f()); g() end""",
        "1 1 two",
    ),
    "for up to the largest int": (
        """(for i := 9223372036854775806 to 9223372036854775807 do show(i);
            for i := 1 to -9223372036854775807 - 1 do show(i))""",
        "9223372036854775806 9223372036854775807",
    ),
    "for evaluates its bounds once": (
        "let var n := 3 in for i := n - 1 to n do (n := n + 1; show(i)) end",
        "2 3",
    ),
    "break from a nested loop": (
        """for i := 1 to 3 do (
             while 1 do (for j := 1 to 9 do (if j > i then break; printi(j)); break; show(0));
             show(if i = 3 then (break; 1) else 0))""",
        "10 120 123",
    ),
    "a hidden type of the same name": (
        """let var old := pair {first = 1, rest = nil}
               type pair = {rest: string, first: ints}  type int = string
               var new := pair {rest = "x", first = ints[1] of 2}  var s: int := new.rest
           in show(old.first); show(new.first[0]); print(s) end""",
        "1 2 x",
    ),
    "names that the back end uses": (
        """let function main(link: int): int = link + 1
               function print_char(entry: int) = show(entry)
               function not(i: int): int = i  var link := noisy(2)  function f(): int = link
           in if not(1) then print_char(main(f())) end""",
        "2 3",
    ),
    "empty arrays and records are distinct objects": (
        """let type unit = {} var a := ints[0] of noisy(5) var u := unit {}
           in show(a = a); show(a = (ints[0] of 0)); show(u = u); show(u = unit {}) end""",
        "5 1 0 1 0",
    ),
    "an array's value is evaluated once": (
        """let type pairs = array of pair
               var a := pairs[noisy(3)] of pair {first = noisy(1), rest = nil}
           in a[0].first := 9; show(a[2].first) end""",
        "3 1 9",
    ),
    "a type of arrays all the way down": (
        """let type a = array of b type b = array of a type r = {a: a}
               function f(x: a, r: r): b = (x[0] := b[1] of x; r.a := x[0][1]; x[1])
           in show(1) end""",
        "1",
    ),
    "left to right": (
        """let var x := 1 var a := ints[3] of 0 var b := a function f(p: int, q: int) = show(p - q)
           in show(x + (x := 10; x)); f((x), (x := 3; x));
              a[x - 2] := (a := ints[3] of 0; x := 2; 7); show(b[1]);
              show((pair {first = x, rest = (x := 0; nil)}) <> nil); f(noisy(1), noisy(2)) end""",
        "11 7 7 1 1 2 -1",
    ),
    "and and or": (
        """(show(2 & 3); show(0 & noisy(9)); show(5 | noisy(9)); show(0 | 7); show(not(4));
            if not(0 | noisy(0)) & (noisy(1); 2) then show(8))""",
        "3 0 1 7 0 0 1 8",
    ),
    "ints wrap, in constants too": (
        """let var big := 9223372036854775807 var least := big + 1 var twice := (big * -2)
           in show(least); show(least / -1); show(twice); show(-7 / 2); show(-10); show(0) end""",
        "-9223372036854775808 -9223372036854775808 2 -3 -10 0",
    ),
    "strings compare by content": (
        r"""(show(concat("a", "b") = "ab"); show("a" < "ab"); show("b" <= "ab"); show("\200" > "z");
             show("" <> substring("abc", 3, 0)); show("a\000b" >= "a\000c"))""",
        "1 1 0 1 0 0",
    ),
    "the library": (
        r"""(show(ord("")); show(ord(chr(255))); show(size("a\000")); flush();
             print(concat(substring("hello", 1, 3), concat("", chr(33)))))""",
        "-1 255 2 ell!",
    ),
    "a string is indexed by ord and substring, unless they are hidden": (
        r"""(show(ord(substring("a\200", 0, 1))); show(ord(substring("a\200", noisy(1), 1)));
             let function ord(s: string): int = 5 in show(ord(substring("a", 0, 1))) end;
             let function substring(s: string, i: int, n: int): string = "b"
             in show(ord(substring("a", 0, 1))) end)""",
        "97 1 200 5 98",
    ),
    "every escape": (r'print("\"\\\065\t\^J\n\   \.")', '"\\A\t\n\n.'),
    "nil and no value pass through variables and arms": (
        """let var none := () var p: pair := if noisy(1) then nil else nil
               function f() = none  function g(): pair = if 0 then p else (nil)
           in none := f(); show(g() = p) end""",
        "1 1",
    ),
    "lists outlive collections": (
        """let var list: pair := nil var sum := 0
               function push(n: int) = list := pair {first = n, rest = list}
           in for i := 1 to 100 do (push(size(concat(chr(i), "x")) * i));
              while list <> nil do (sum := sum + list.first; list := list.rest); show(sum) end""",
        "10100",
    ),
}
PANICS = {
    "let var a := ints[0] of 0 in a[0] end": ("out-of-bounds array access", "a[0]"),
    "let var p: pair := nil in p.first := 1 end": ("nil dereference", "p.first"),
    "ints[-1] of 0": ("invalid allocation amount", "ints[-1]"),
    "1 / (1 - 1)": ("division by zero", "1 /"),
    "chr(256)": ("chr out of range", "chr"),
    "chr(-1)": ("chr out of range", "chr"),
    'substring("abc", 2, 2)': ("substring out of range", "substring"),
    'substring("abc", -1, 1)': ("substring out of range", "substring"),
    'ord(substring("abc", 3, 1))': ("substring out of range", "substring"),
    'ord(substring("abc", -1, 1))': ("substring out of range", "substring"),
    'ord(substring("", 0, 1))': ("substring out of range", "substring"),
    'substring("abc", 1, -1)': ("substring out of range", "substring"),
    'substring("abc", 1, 9223372036854775807)': ("substring out of range", "substring"),
}
LEVELS = (0, 1, 2)


def tiger(text):
    return lowered(f"let {PRELUDE} in\n{text}\nend", "test.tig")


def everywhere(program, stdin=b""):
    """The outcome, which must be one under the interpreter and at every level, stressed or not."""
    outcome = interpreted(program, stdin)
    for level in LEVELS:
        with compiled(program, level=level) as run:
            assert run(stdin) == run(stdin, STRESS) == outcome
    return outcome


@pytest.mark.parametrize("name", CASES)
def test_meaning(name):
    text, expected = CASES[name]
    out, status, err = interpreted(tiger(text))
    assert (out.rstrip(" "), status, err) == (expected, 0, "")


@pytest.fixture(scope="module")
def all_cases():
    return tiger(";\n".join(text for text, _ in CASES.values()))


@pytest.mark.parametrize(("target", "level", "gc"), BUILDS)
def test_native_code_agrees(all_cases, target, level, gc):
    with compiled(all_cases, target=target, level=level, gc=gc, verify=FULL) as run:
        assert without_leaks(run()) == without_leaks(run(env=STRESS)) == interpreted(all_cases)


def test_panics():
    arms = "\nelse ".join(f"if which = {n} then ({text}; ())" for n, text in enumerate(PANICS))
    text = f"let {PRELUDE} var which := ord(getchar()) in show(1);\n{arms} end"
    program = lowered(text, "test.tig")
    with compiled(program) as run:
        for number, (case, (message, place)) in enumerate(PANICS.items()):
            line, column = Source(text).position(text.index(case) + case.rindex(place))
            expected = ("1 ", 101, f"panic: {message}\n  at test.tig:{line}:{column}\n")
            assert interpreted(program, bytes([number])) == run(bytes([number])) == expected


def test_exit_status():
    assert interpreted(tiger("7")).status == 0
    assert everywhere(tiger("show(1); exit(259); show(2)")) == ("1 ", 3, "")


def test_reading_standard_input_to_its_end():
    program = lowered((ROOT / "examples/sort.tig").read_text(), "sort.tig")
    assert everywhere(program, b"pear\n\xff\0\n\napple\nfig").out == "\napple\nfig\npear\n\xff\0\n"


@pytest.mark.parametrize(
    "name",
    [
        "bsearch",
        "dec2bin",
        "prime",
        "queens",
        "tbi",
        "test_array",
        "tfact",
        "tfo",
        "tif",
        "tifn",
        "trec",
    ],
)
def test_the_programs_of_sjtu(name):
    path = shared_data(f"tiger/run/{name}.tig")
    program = lowered(Source.read(path).text, path.name)
    outcome = everywhere(program) if FULL else interpreted(program)
    assert outcome.out.rstrip() == path.with_suffix(".out").read_text().rstrip()
    assert native(program, env=STRESS) == outcome


def test_a_long_string_is_built_in_bounded_memory(tmp_path):
    """The loop allocates 2 GB in all."""
    tool("cc")
    text = """let var s := "" in
        for i := 1 to 20000 do s := concat(s, "0123456789"); show(size(s)) end"""
    dragonet.build(tiger(text), tmp_path / "long")
    with subprocess.Popen([tmp_path / "long"], stdout=subprocess.PIPE) as process:
        assert process.stdout.read() == b"200000 "
        resident_kilobytes = os.wait4(process.pid, 0)[2].ru_maxrss
    # A child's peak starts at that of its parent.
    assert resident_kilobytes < resource.getrusage(resource.RUSAGE_SELF).ru_maxrss + 100_000
