import pytest
from lsprotocol.types import Position

from dragonet.lsp.document import Document
from dragonet.lsp.languages import LANGUAGES, language_of


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_columns_count_as_the_client_prefers(encoding, column):
    document = Document("file:///a.cb", "a\r\né😀b\rc", LANGUAGES[0], encoding)
    offset = document.source.text.index("b")
    assert document.position(offset) == Position(1, column)
    assert document.offset(Position(1, column)) == offset
    assert document.offset(Position(1, 99)) == offset + 1
    assert document.offset(Position(9, 0)) == len(document.source.text)


def test_the_language_of_a_file():
    assert language_of("file:///A.TIG", "cflat").name == "tiger"
    assert language_of("untitled:1", "cflat").name == "cflat"
    assert language_of("file:///a.txt", None) is None
