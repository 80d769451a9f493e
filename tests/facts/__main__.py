"""Test what the optimiser claims of a program, on one input: python -m tests.facts FILE"""

import argparse
import sys

from dragonet import DragonetError
from dragonet.driver.options import LEVELS
from dragonet.driver.units import Unit
from tests.facts.checking import Checker, FalseClaim, is_complete

FUEL = 1_000_000


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.facts", description=__doc__)
    parser.add_argument("file", help="a program in cflat, Tiger or LIR")
    parser.add_argument("-O", dest="level", type=int, choices=LEVELS, default=2)
    parser.add_argument(
        "--input", type=argparse.FileType("rb"), help="the program's input; - is standard input"
    )
    parser.add_argument(
        "--fuel", type=int, default=FUEL, help="the operations of one run (default: %(default)s)"
    )
    asked = parser.parse_args(arguments)
    if asked.fuel < 1:
        parser.error("--fuel must be positive")
    checker = Checker(asked.input.read() if asked.input else b"", asked.fuel)
    try:
        checker.check(Unit.read(asked.file).program(), asked.level)
    except DragonetError as error:
        print(error, file=sys.stderr)
        return 2
    except FalseClaim as error:
        print(error)
        return 1
    outcomes = checker.outcomes.values()
    print(f"no false claim in {len(outcomes)} run{'s' * (len(outcomes) != 1)}")
    if spent := sum(outcome.status is None for outcome in outcomes):
        print(f"{spent} stopped after {asked.fuel} operations; --fuel allows more")
    for panic in sorted({each.panic for each in outcomes if each.panic and not is_complete(each)}):
        print(f"the program ended early: {panic}")
    if checker.called_c:
        print(f"C was not run, and was taken to return 0: {', '.join(sorted(checker.called_c))}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
