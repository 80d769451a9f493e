"""Run a PL/0 program: python pl0.py programs/primes.pl0"""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

from interpreter import Interpreter

from dragonet import DragonetError, Source

GRAMMAR = Path(__file__).with_name("pl0.ebnf")
PARSER = Path(__file__).with_name("pl0_parser.py")


def generated_parser():
    """The recursive-descent parser, generated anew whenever the grammar has changed."""
    if not PARSER.exists() or PARSER.stat().st_mtime < GRAMMAR.stat().st_mtime:
        arguments = ["generate", GRAMMAR, "--method", "ll1", "-o", PARSER]
        subprocess.run([sys.executable, "-m", "dragonet", *arguments], check=True)
    return import_module(PARSER.stem)


def main(path):
    parser = generated_parser()
    words = (word for line in sys.stdin for word in line.split())
    sys.set_int_max_str_digits(0)
    try:
        source = Source.read(path)
        Interpreter(words, print).run(parser.parse(parser.Source(source.text, source.name)))
    except (parser.ParseError, DragonetError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
