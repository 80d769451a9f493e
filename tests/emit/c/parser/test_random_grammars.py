"""Random grammars with `error` rules, on random input: each call and message is as Bison's."""

import random

import pytest

from tests.emit.c.parser.peers import SANITIZERS, build_both, run
from tests.environment import FULL

TOKENS = ["'a'", "'b'", "'c'", "'d'", "'e'"]
PROLOGUE = """%{
#include <stdio.h>
#include <stdlib.h>
static int yylex(void), steps, serial;
static void yyerror(const char *message) { puts(message); }
%}
%locations
%destructor { printf("drop %d\\n", $$); } <>
"""
EPILOGUE = """%%
static int is_at_end;
static int yylex(void) {
  int c = is_at_end ? '\\n' : getchar();
  yylval = ++serial;
  yylloc.first_column = yylloc.last_column = serial;
  printf("read %d\\n", c);
  return (is_at_end = c == '\\n') ? 0 : c == '!' ? YYerror : c;
}
int main(void) {
  int c;
  while ((c = getchar()) != EOF) {
    ungetc(c, stdin);
    is_at_end = steps = yynerrs = 0;
    c = yyparse();
    printf("status %d, %d errors\\n", c, yynerrs);
    while (!is_at_end) is_at_end = getchar() == '\\n';
  }
  return 0;
}
"""
MERGER = '%code { int both(int a, int b) { printf("merge %d %d\\n", a, b); return ++serial; } }'
OPTIONS = {
    "parse.error": ["simple", "verbose", "verbose", "detailed"],
    "parse.lac": ["none", "none", "full"],
    "lr.type": ["lalr", "lalr", "ielr", "canonical-lr"],
    "lr.default-reduction": ["most", "most", "consistent", "accepting"],
    "api.push-pull": ["pull", "pull", "both"],
}


def action(rng, extra=""):
    seen = "@$.first_column, @$.last_column, yychar"
    show = f'printf("rule {rng.randrange(1000)} %d-%d %d\\n", {seen});'
    return f"{{ $$ = ++serial; {show} if (++steps > 200) YYABORT; {extra} }}"


def grammar(rng):
    names = [f"n{k}" for k in range(rng.randint(2, 5))]
    lines = [f"%define {name} {rng.choice(values)}" for name, values in OPTIONS.items()]
    for token in rng.sample(TOKENS, rng.randint(0, 4)):
        lines.append(f"{rng.choice(['%left', '%right', '%nonassoc'])} {token}")
    lines += ["%%", f"all: n0 {action(rng)} | all ';' n0 {action(rng)};"]
    for name in names:
        alternatives = [f"{rng.choice(TOKENS)} {action(rng) * rng.randint(0, 1)}"]
        for _ in range(rng.randint(1, 4)):
            items = rng.choices([*TOKENS, *names, "error"], k=rng.randint(0, 4))
            if items and rng.random() < 0.15:
                items.insert(rng.randrange(len(items)), action(rng))
            extra = rng.choice([""] * 6 + ["yyerrok;", "yyclearin;", "if (serial % 3) YYERROR;"])
            alternatives.append(" ".join([*items, action(rng, extra)]))
        lines.append(f"{name}: " + "\n  | ".join(alternatives) + ";")
    return PROLOGUE + "\n".join(lines) + "\n" + EPILOGUE


def ambiguous_grammar(rng):
    """It has no cycle and no hidden left recursion, on which GLR would not end."""
    tokens, names = TOKENS[:3], ["n0", "n1", "n2"]
    show = '{ $$ = ++serial; printf("line %d sees %d\\n", __LINE__, yychar); }'
    lines = ["%glr-parser", "%define parse.error verbose", MERGER, "%%"]
    lines += [f"all: n0 {show} | all ';' n0 {show} | 'e' n1 n2 opt;", f"opt: {show} | 'a' {show};"]
    for name in names:
        bodies = [rng.choice(tokens)]
        for _ in range(rng.randint(2, 3)):
            items = rng.choices([*tokens, *names, *names], k=2)
            bodies.append(" ".join(items + rng.choice([[], [], ["opt"], ["error", "'c'"]])))
        bodies += [f"error {rng.choice([*tokens, *names])}"] * rng.randint(0, 1)
        merge = "%merge <both>" * (rng.random() < 0.8)
        ranks = [""] if rng.random() < 0.6 else ["%dprec 1", "%dprec 2"]
        ways = (f"{body} {show} {rng.choice(ranks)} {merge}" for body in bodies)
        lines.append(f"{name}: " + "\n  | ".join(ways) + ";")
    # When all stacks die, Bison destroys other values than we do.
    return PROLOGUE.partition("%destructor")[0] + "\n".join(lines) + "\n" + EPILOGUE


@pytest.mark.parametrize("seed", range(12 if FULL else 2))
def test_glr_defers_chooses_and_merges_as_bison_does(tmp_path, seed):
    rng = random.Random(seed)
    ours, theirs = build_both(tmp_path, ambiguous_grammar(rng), c_flags=SANITIZERS)
    lines = ("".join(rng.choices("abc" * 6 + "d;x", k=rng.randint(0, 6))) for _ in range(200))
    text = "\n".join(lines) + "\n"
    assert run(ours, text) == run(theirs, text)


@pytest.mark.parametrize("seed", range(20 if FULL else 4))
def test_recovery_is_bisons_token_for_token(tmp_path, seed):
    rng = random.Random(seed)
    ours, theirs = build_both(tmp_path, grammar(rng), c_flags=SANITIZERS)
    lines = ("".join(rng.choices("abcde;" * 5 + "!x", k=rng.randint(0, 9))) for _ in range(200))
    text = "\n".join(lines) + "\n"
    assert run(ours, text) == run(theirs, text)
