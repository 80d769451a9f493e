"""A JSON reader: a grammar, and actions that make Python values as the parser goes.

python examples/json/read_json.py FILE
"""

import re
import sys
from pathlib import Path
from pprint import pprint

import dragonet

ESCAPE = re.compile(r"\\u(d[89ab]..)\\u(d[c-f]..)|\\u(....)|\\(.)", re.IGNORECASE)
CONTROLS = {"b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t"}

parser = dragonet.Parser.from_file(Path(__file__).with_name("json.ebnf"))


def unescape(match):
    high, low, code, letter = match.groups()
    if high:
        return bytes.fromhex(high + low).decode("utf-16-be")
    return chr(int(code, 16)) if code else CONTROLS.get(letter, letter)


class Values:
    def STRING(self, token):
        text = token.text[1:-1]
        return ESCAPE.sub(unescape, text) if "\\" in text else text

    def NUMBER(self, token):
        text = token.text
        if not text.lstrip("-").isdigit():
            return float(text)
        try:
            return int(text)
        except ValueError:
            raise dragonet.ParseError("this number has too many digits", token.span) from None

    def object(self, *pairs):
        return dict(pairs)

    def pair(self, key, value):
        return key, value

    def array(self, *items):
        return list(items)

    def true(self):
        return True

    def false(self):
        return False

    def null(self):
        return None


def loads(text):
    return parser.parse(text, actions=Values())


def main(path="-"):
    try:
        value, errors = parser.parse(dragonet.Source.read(path), actions=Values(), recover=True)
    except dragonet.DragonetError as error:
        sys.exit(str(error))
    if errors:
        sys.exit("\n".join(map(str, errors)))
    pprint(value, sort_dicts=False)


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="backslashreplace")  # for a terminal that lacks some characters
    main(*sys.argv[1:2])
