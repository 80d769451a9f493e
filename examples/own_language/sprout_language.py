"""Sprout as a `dragonet.Language`. The entry point in pyproject.toml names this module."""

from functools import cache

from sprout import GRAMMAR, Lowering

import dragonet

name = "Sprout"
endings = [".sprout"]


@cache
def parser():
    return dragonet.Parser(GRAMMAR)


def parse(source):
    return parser().parse(source)


def lower(tree):
    return Lowering().evaluate(tree)
