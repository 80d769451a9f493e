"""Every feature answers, wherever the cursor is in a damaged text."""

import random
from contextlib import suppress
from types import SimpleNamespace

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from dragonet.lsp.document import Document
from dragonet.lsp.file_types import file_type
from dragonet.lsp.server import FEATURES
from tests.environment import FULL
from tests.lsp.test_server import TEXTS


@pytest.mark.parametrize("form", TEXTS)
def test_no_feature_fails(form):
    rng = random.Random(0)
    pieces = [*'(){}[];,.=:|"/\\\0😀\n', "/*", "%left ", "%mode m;", " let ", " x ", "", "", ""]
    for _ in range(40 if FULL else 8):
        text = TEXTS[form]
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(pieces) + text[at + rng.choice((0, 1, 5, 999)) :]
        document = Document("file:///a", text, file_type("", form), "utf-16")
        cursor = document.position(rng.choice((at, rng.randrange(len(text) + 1))))
        params = SimpleNamespace(
            position=cursor,
            range=types.Range(cursor, cursor),
            new_name="other",
            context=types.ReferenceContext(include_declaration=True),
        )
        for feature, _ in FEATURES.values():
            with suppress(JsonRpcException):  # a rename that is refused
                feature(document, params)
        ranges = [document.to_protocol(found).range for found in document.diagnostics]
        assert all(r.start <= r.end <= document.position(len(text)) for r in ranges)
