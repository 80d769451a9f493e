"""Damaged grammars, lexers and patterns, through whole commands: each is taken or refused."""

import ast
import json
import os
import re
import subprocess
import sys
from random import Random

import pytest

from dragonet.grammar.rewriting.steps import STEPS
from dragonet.parser.methods import GENERAL_METHODS, METHODS
from tests.environment import FULL
from tests.grammar.test_reading import SEEDS
from tests.lexer.notations import test_flex, test_ocamllex

GRAMMARS = [
    *SEEDS,
    ("bnf", "S -> A S b | A B | ε\nA -> a | A A | B\nB -> b B | ( S ) | ε\n"),
    (
        "ebnf",
        '?e = e ("+" | "*") e | "-" e %prec "*" | N { "," n:[ N ] } ; %left "+" "*" ; N = /1/ ;',
    ),
    ("y", "%token END 0 A\n%left '+'\n%%\ns: e END | s error ';' ;\ne: e '+' {} e | A | %empty ;"),
]
LEXERS = [("l", test_flex.RULES), ("mll", test_ocamllex.RULES)]
PATTERN = r"^(?<n>a|[^b-d]*){1,3}(?i:\p{Lu}?\b|(?not:a+)(?and)(?without:b))\x41*$"
INTRUDERS = ["\0", "\u2028", "\x1b", "“", "–", "\u00a0", "'''", '"""', "\\", "é", "ε", "$", "\n"]
RUNS = range(100 if FULL else 15)


def damaged(text, random):
    words = re.findall(r"\w+|\s+|.", text)
    for _ in range(random.randint(0, 3)):
        at = random.randint(0, len(words))
        pool = words if words and random.random() < 0.8 else INTRUDERS
        words[at : at + random.randint(0, 2)] = random.choices(pool, k=random.randint(0, 2))
    return "".join(words)


def saved(choices, random, folder):
    ending, text = random.choice(choices)
    path = folder / f"rules.{ending}"
    path.write_text(damaged(text, random), encoding="utf-8")
    return path


def ends_cleanly(ran):
    """Whether it succeeded. An exception of ours would have passed through `cli`."""
    assert ran.status == 0 or (ran.status == 1 and "error" in ran.err), ran
    assert "\x1b" not in ran.err
    return ran.status == 0


@pytest.mark.parametrize("seed", RUNS)
def test_a_grammar(cli, tmp_path, seed):
    random = Random(seed)
    path, method = saved(GRAMMARS, random, tmp_path), random.choice(METHODS)
    shown = ["--show=sets", "--show=table", "--show=conflicts", "--max-conflicts=2"]
    ran = cli("grammar", path, "--method", method, "--json", "--sample=2", *shown)
    if not ends_cleanly(ran):
        return
    steps, target = random.sample(list(STEPS), 2), random.choice(["ebnf", "bnf", "y"])
    if ends_cleanly(cli("rewrite", path, *steps, "-o", tmp_path / f"new.{target}")):
        assert ends_cleanly(cli("grammar", tmp_path / f"new.{target}", "--show=sets"))
    text = damaged(json.loads(ran.out)["samples"][-1], random)
    (tmp_path / "input").write_text(text, encoding="utf-8")
    last = "--count" if method in GENERAL_METHODS else "--recover"
    for option in "--trace", "--derivation=leftmost", last:
        ends_cleanly(cli("parse", path, tmp_path / "input", "--method", method, option))


@pytest.mark.parametrize("seed", RUNS)
def test_a_lexer(cli, tmp_path, seed):
    random = Random(seed)
    path = saved(LEXERS, random, tmp_path)
    if ends_cleanly(cli("lex", path)):
        ends_cleanly(cli("lex", path, path, "--method", random.choice(["direct", "derivatives"])))


@pytest.mark.parametrize("seed", RUNS)
def test_a_pattern(cli, seed):
    random = Random(seed)
    pattern, text = damaged(PATTERN, random), "".join(random.choices("aAb ", k=3))
    for show in "nfa", "minimal", "derivatives", "value":
        ran = cli("regex", "--show", show, "--", pattern, text)
        if ran.out != "no match\n":
            ends_cleanly(ran)


HOSTILE = [
    "'''\"\"\"+attack()+\"\"\"'''",
    "\\nattack()",
    "\\rattack()",
    "\\u2028attack()",
    "\\fattack()\\\\",
    "{attack()}",
]


@pytest.mark.parametrize(
    "options", [["--method=lalr"], ["--method=ll1"], ["--scanner=table"], ["--scanner=direct"]]
)
def test_names_never_become_code(cli, tmp_path, options):
    words = " ".join('"' + word.replace('"', '\\"') + '"' for word in HOSTILE)
    path = tmp_path / "'''\nattack()\n#.bnf"
    path.write_text(f"attack() -> {words} import\nimport -> self.attack() | ε")
    ran = cli("generate", path, *options)
    assert "attack()" in ran.out
    code = ast.walk(ast.parse(ran.out))
    names = {getattr(node, "id", None) or getattr(node, "attr", None) for node in code}
    assert "attack" not in names


SCRIPT = """
import sys
from dragonet.cli.exit_status import exit_status
from dragonet.cli.main import group
for line in sys.argv[1:]:
    exit_status(group, "dragonet", line.split())
"""


def test_output_does_not_depend_on_the_hash_seed(tmp_path):
    commands = ["regex (a|b)*a[^c](?and)(?not:.*bb) --show " + s for s in ("dfa", "derivatives")]
    for number, (ending, text) in enumerate([*GRAMMARS[-3:], *LEXERS]):
        name = f"g{number}.{ending}"
        (tmp_path / name).write_text(text, encoding="utf-8")
        if ending in ("l", "mll"):
            commands += f"lex {name}", f"generate {name} --scanner=direct"
            continue
        commands += (
            f"grammar {name} --show=states --show=conflicts --sample=3",
            f"grammar {name} --method=ll1",
            f"rewrite {name} precedence left-recursion left-factor cnf",
        )
    (tmp_path / "input").write_text("a a b")
    commands += (f"parse g0.bnf input --trace --trees=3 --method={m}" for m in GENERAL_METHODS)

    def output(seed):
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        command = [sys.executable, "-c", SCRIPT, *commands]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        return done.stdout, done.stderr

    first = output("1")
    assert b"error:" not in first[1]
    assert first == output("2")
