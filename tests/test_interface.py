"""Each public name can be imported, and is explained in the source and in the manual."""

import inspect
import pydoc

import pytest

import dragonet
from tests.environment import ROOT


@pytest.mark.parametrize("name", dragonet.__all__)
def test_a_public_name(name):
    value = getattr(dragonet, name)
    assert f"`{name}`" in (ROOT / "docs/python.md").read_text(encoding="utf-8")
    if inspect.isfunction(value) or inspect.isclass(value):
        assert inspect.getdoc(value)
        assert name in pydoc.render_doc(value)


def test_a_misspelt_name():
    with pytest.raises(AttributeError, match="has no attribute 'Parsers'"):
        _ = dragonet.Parsers
