from dragonet import Source
from dragonet.languages.cflat.frontend import analyse

TEXT = """struct S { size: int }
fn f(p: &S) -> int { return p.size+1; }
fn main() -> int { let f: int = 1, S: &S; return f; }
"""
INDEX, _ = analyse(Source(TEXT))


def test_a_name_is_found_from_its_start_to_just_after_its_end():
    start = TEXT.index("size+")
    found = [INDEX.symbol_at(start + step) for step in (-1, 0, 4, 5)]
    assert [entry and entry[1].name for entry in found] == ["p", "size", "size", None]


def test_a_variable_hides_a_function_but_no_type():
    visible = {(symbol.name, symbol.kind) for symbol in INDEX.visible_at(TEXT.index("return f"))}
    assert visible == {("S", "type"), ("S", "variable"), ("f", "variable"), ("main", "function")}


def test_an_initialised_variable_occurs_once_at_its_definition():
    _, symbol = INDEX.symbol_at(TEXT.index("f: int"))
    expected = [TEXT.index("f: int"), TEXT.index("f; }")]
    assert [span.start for span in INDEX.occurrences(symbol)] == expected
