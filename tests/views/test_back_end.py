from itertools import pairwise

import pytest

from dragonet.codegen.targets.registry import load_target
from dragonet.views import back_end as views
from tests.codegen.machines import every_machine, instructions, reports, ssa

TEXT = """fn main() -> int {
  let a: int = read_num(), b: int = read_num(), c: [int] = [int; b], p: &int = new int;
  while a < b { c[a] = (a - b) * (p.* + c[0] * 4) / b; a = a + 1; }
  return print_num(c[1]);
}"""


def report(target, level=0, **choices):
    return reports(ssa(TEXT, level), level, target=target, **choices)["main"]


@every_machine
@pytest.mark.parametrize("level", [0, 2])
def test_no_hole_of_a_template_shows(target, level):
    made = report(target, level, registers=2)
    tables = [views.tiles_table(made)]
    for number in range(len(made.rounds)):
        tables += [views.liveness_table(made, number), views.interference_table(made, number)]
    for table in tables:
        assert not {"{", "}", "\f"} & set(str(table))
        assert "None" not in str(table)


@every_machine
def test_the_optimal_tiles_cost_no_more_than_munch(target):
    totals = [
        [int(row[5]) for row in views.tiles_table(report(target, tiling=tiling)).rows]
        for tiling in ("optimal", "munch")
    ]
    assert all(optimal <= munch for optimal, munch in zip(*totals, strict=True))


@every_machine
def test_few_registers_show_spilling(target):
    made = report(target, registers=2)
    for attempt in made.rounds[:-1]:
        assert any(temporary.register is None for temporary in attempt.temporaries)
    assert len(made.rounds) > 1
    assert "spilled" in views.interference_picture(made).dot()
    colours = {temporary.name: temporary.register for temporary in made.rounds[-1].temporaries}
    for temporary in made.rounds[-1].temporaries:
        assert temporary.register not in [colours.get(n, n) for n in temporary.neighbours]


@every_machine
def test_a_limit_beyond_the_machine_is_no_limit(target):
    limits = None, len(load_target(target).registers), 1000
    assert len({tuple(instructions(report(target, registers=limit))) for limit in limits}) == 1


@every_machine
def test_what_is_live_out_is_live_into_the_next(target):
    for first, second in pairwise(report(target).rounds[0].liveness):
        assert first.block != second.block or first.live_out == second.live_in
