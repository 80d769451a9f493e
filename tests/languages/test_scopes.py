import random
from collections import ChainMap
from contextlib import ExitStack

import pytest

from dragonet import Scopes


def test_an_inner_name_hides_an_outer_one_until_its_scope_ends():
    scopes = Scopes()
    scopes.define("x", "outer")
    with scopes.nested():
        assert "x" not in scopes.innermost
        scopes.define("x", "inner")
        scopes.define("y", "only inner")
        assert dict(scopes) == {"x": "inner", "y": "only inner"}
    assert dict(scopes) == {"x": "outer"}


def test_an_exception_closes_the_scope():
    scopes = Scopes()
    with pytest.raises(KeyError), scopes.nested():
        scopes.define("x", 1)
        scopes["y"]
    assert not scopes


def test_agrees_with_a_chain_of_dictionaries():
    rng = random.Random(0)
    scopes, chain, exits = Scopes(), ChainMap(), []
    for step in range(3000):
        move = rng.random()
        if move < 0.2:
            exits.append(ExitStack())
            exits[-1].enter_context(scopes.nested())
            chain = chain.new_child()
        elif move < 0.45 and exits:
            exits.pop().close()
            chain = chain.parents
        else:
            name = rng.choice("abcde")
            scopes.define(name, step)
            chain[name] = step
        assert (dict(scopes), scopes.innermost) == (dict(chain), chain.maps[0])
    while exits:
        exits.pop().close()
