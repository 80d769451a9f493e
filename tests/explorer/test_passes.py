from hypothesis import given
from hypothesis import strategies as st

from dragonet.driver.options import Options
from dragonet.driver.stages import ssa_form
from dragonet.explorer.passes import PassHistory, difference
from dragonet.optimizer.ir.printer import format_function
from tests.explorer.samples import LISTS
from tests.running import lowered

sequences = st.lists(st.integers(0, 12), unique=True)


def longest_common_length(old, new):
    row = [0] * (len(new) + 1)
    for item in old:
        above, row = row, [0]
        for place, other in enumerate(new):
            row.append(above[place] + 1 if item == other else max(row[-1], above[place + 1]))
    return row[-1]


@given(sequences, sequences)
def test_a_difference_holds_both_sides_and_is_shortest(old, new):
    merged = list(difference(old, new))
    assert [item for mark, item in merged if mark != "+"] == old
    assert [item for mark, item in merged if mark != "-"] == new
    assert sum(mark == " " for mark, _ in merged) == longest_common_length(old, new)


def without_numbers(lines):
    return ["".join(c for c in line if not c.isdigit()) for line in lines]


def test_each_version_is_the_function_after_its_pass():
    history, printed = PassHistory(), []

    def observe(step, module):
        history.observe(step, module)
        printed.append({name: format_function(f) for name, f in module.functions.items()})

    ssa_form(lowered(LISTS), Options(), observe)
    data = history.data()
    for function in data["functions"]:
        for step, texts in enumerate(printed):
            *_, version = (v for v in function["versions"] if v["step"] <= step)
            marked = zip(version["rows"], version["marks"], strict=True)
            rows = [data["rows"][row][0] for row, mark in marked if mark != "-"]
            expected = texts.get(function["name"], "").splitlines()
            assert without_numbers(rows) == without_numbers(expected)
        assert all(version["marks"].strip() for version in function["versions"][1:])
