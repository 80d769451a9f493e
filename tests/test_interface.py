"""Each public name can be imported, and is explained in the source and in the manual."""

import inspect
import pydoc
from functools import cached_property

import pytest

import dragonet
from dragonet import lir
from tests.environment import ROOT


@pytest.mark.parametrize("name", dragonet.__all__)
def test_a_public_name(name):
    value = getattr(dragonet, name)
    assert f"`{name}`" in (ROOT / "docs/python.md").read_text(encoding="utf-8")
    if inspect.isfunction(value) or inspect.isclass(value):
        assert inspect.getdoc(value)
        assert name in pydoc.render_doc(value)


def members(name, value):
    """A class or a function, and the public methods and properties that we wrote for a class."""
    if inspect.isclass(value) or inspect.isfunction(value):
        yield name, value
    for base in value.__mro__ if inspect.isclass(value) else ():
        for key, member in vars(base).items():
            is_code = inspect.isroutine(member) or isinstance(member, property | cached_property)
            is_public = base.__module__.startswith("dragonet") and not key.startswith("_")
            if is_code and is_public and inspect.getattr_static(value, key) is member:
                yield f"{name}.{key}", member


def has_docstring(value):
    """Not one that it inherits, nor the signature that a dataclass or a named tuple is given."""
    text = (value.__doc__ or "").strip()
    return bool(text) and not (inspect.isclass(value) and text.startswith(f"{value.__name__}("))


@pytest.mark.parametrize("package", [dragonet, lir], ids=["dragonet", "lir"])
def test_every_public_member_has_a_docstring_of_its_own(package):
    found = dict(pair for name in package.__all__ for pair in members(name, getattr(package, name)))
    assert {"Parser.parse", "Tree.children"} <= {*found} or "Builder.finish" in found
    assert [name for name, value in found.items() if not has_docstring(value)] == []


def test_a_misspelt_name():
    with pytest.raises(AttributeError, match="has no attribute 'Parsers'"):
        _ = dragonet.Parsers
