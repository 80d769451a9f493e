"""`-o` never writes one format under the ending of another."""

import os

import pytest

FILES = {
    "a.cb": "fn main() -> int { return 0; }",
    "a.tig": "printi(1)",
    "g.ebnf": 's = "a" ;',
    "in.txt": "a",
}
PICTURE = ("dot gv svg txt", "tex png json html py")
# Each command, with the endings that it takes and some that it refuses.
COMMANDS = {
    "show cfg a.cb": PICTURE,
    "show cfg a.cb --format dot": ("dot txt", "svg tex"),
    "show cfg a.cb --format svg": ("svg", "dot png"),
    "show interference a.cb": ("dot gv svg txt", "tex csv png"),
    "show live a.cb": ("txt", "tex csv json dot png"),
    "show ssa a.cb": ("ssa", "ll lir"),
    "show ast a.cb": ("json astj", "cb lirj"),
    "show source a.cb": ("cb", "tig"),
    "show source a.tig": ("tig", "cb"),
    "show lir a.cb": ("lir", "lirj json"),
    "show lirj a.cb": ("lirj json", "lir"),
    "show asm a.cb": ("s S asm", "ll o"),
    "show asm a.cb --target llvm": ("ll", "s"),
    "show llvm a.cb": ("ll", "s bc"),
    "build a.cb": ("out exe", "s o so ll c cb"),
    "regex a --show dfa": PICTURE,
    "lex g.ebnf --show dfa": PICTURE,
    "grammar g.ebnf --show states": PICTURE,
    "parse g.ebnf in.txt": PICTURE,
    "generate g.ebnf": ("py", "c ml js"),
    "rewrite g.ebnf": ("ebnf bnf y txt", "lark tex l"),
    "rewrite g.ebnf --to bnf": ("bnf txt", "ebnf y"),
    "explore g.ebnf": ("html htm", "svg pdf TEX"),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_an_ending_must_suit_what_is_written(cli, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    taken, refused = COMMANDS[command]
    for ending in refused.split():
        assert cli(*command.split(), "-o", f"x.{ending}").status == 2, ending
    assert sorted(os.listdir()) == sorted(FILES)
    for ending in taken.split():
        assert cli(*command.split(), "-o", f"x.{ending}").status == 0, ending
        assert (tmp_path / f"x.{ending}").stat().st_size
