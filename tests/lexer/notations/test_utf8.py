import re
from random import Random

import pytest

from dragonet import Lexer
from dragonet.lexer.notations import utf8
from tests.environment import FULL
from tests.lexer.notations.test_flex import assert_as_flex
from tests.lexer.scanning import spell

CHARACTERS = "ab é×λ\u07ff\u0800中\u2028\ufffd😀\U0010ffff"


def test_spelt_out_characters_give_the_tokens_of_flex(tmp_path):
    rules = r"""%option noyywrap
U   [\x80-\xBF]
U2  [\xC2-\xDF]{U}
U3  \xE0[\xA0-\xBF]{U}|[\341-\357]{U}{2}
%%
.                           return '1';
"\xE2\x80\xA8"+             return 'S';
a({U2}|{U3})+               return 'W';
b[^\x00-\x7F]+              return 'H';
\xCE./\xF0                  return 'G';
" "[^\x80-\xBF]{U}*         return 'C';
{U2}                        return '2';
{U3}                        return '3';
[\xF0-\xF4]{U}{3}           return '4';
"""
    assert_as_flex(rules, "".join(Random(2).choices(CHARACTERS, k=3000)), tmp_path)


def test_a_pattern_matches_the_characters_that_its_bytes_touch(monkeypatch):
    monkeypatch.setattr(utf8, "_MAX_GROWTH", 10**9)
    random = Random(3)
    atoms = ["a", ".", r"[\x80-\xBF]", r"[\xC2-\xDF]", r"[\xE0-\xF4]", r"[^\xA9]", r"[a-\xFF]"]
    forms = ["{}{}", "{}{}", "({}|{})", "({})*{}", "{}({})?", "({})+", "({}){{2,3}}"]

    def pattern(depth):
        if not depth:
            return random.choice(atoms)
        form = random.choice(forms if depth == 1 else forms[:3])
        return form.format(pattern(depth - 1), pattern(random.randrange(depth)))

    for _ in range(300 if FULL else 25):
        written = rf"{pattern(2)}|\xC3\xA9"
        text = "".join(random.choices(CHARACTERS, k=3))
        data = text.encode()
        ends = [n for n in range(len(data) + 1) if re.fullmatch(written.encode(), data[:n])]
        touched = next(n for n in range(4) if len(text[:n].encode()) >= max(ends, default=0))
        token = next(Lexer(f"%%\n{written} return A;", notation="l").tokens(text, []))
        assert (token.text if token.kind == "A" else "") == text[:touched], (written, text)


@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        (r"[^\x00-\x7F]", "中"),
        (r"[^\x00-\x7F]{3}", "中"),
        (r"caf\xE9", "café"),
        (r"[\200-\377]", "中"),
        (r"(([a-z\200-\377]+)+)+", "né中"),
        (r"[a-z\200-\377]{1,40}", "né中" * 5),
        (r"\xC3[\200-\377]{1,40}", "é中"),
    ],
)
def test_wide_sets_and_latin_1(pattern, text):
    assert spell(f"%%\n{pattern} return A;", text, "l") == f"A({text})"


def test_ocamllex_has_bytes_too():
    rules = r"rule t = parse ['\194'-'\223'] ['\x80'-'\xBF'] { TWO } | _ { OTHER } | eof { EOF }"
    assert spell(rules, "éa中", "mll") == "TWO(é) OTHER(a) OTHER(中) EOF()"
