import pytest
from lsprotocol.types import Position, Range, RenameParams

from dragonet.lsp.document import Document
from dragonet.lsp.editing import format_document, rename
from dragonet.lsp.file_types import file_type
from dragonet.lsp.semantic_tokens import colours


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_columns_count_as_the_client_prefers(encoding, column):
    document = Document("file:///a.cb", "a\r\né😀b\rc", file_type("a.cb", None), encoding)
    offset = document.source.text.index("b")
    assert document.position(offset) == Position(1, column)
    assert document.offset(Position(1, column)) == offset
    assert document.offset(Position(1, 99)) == offset + 1
    assert document.offset(Position(9, 0)) == len(document.source.text)


def test_the_file_type_a_file():
    assert file_type("file:///A.TIG", "cflat").form == "tig"
    assert file_type("untitled:1", "cflat").form == "cb"
    assert file_type("file:///a.txt", None) is None


@pytest.mark.parametrize(("encoding", "mark"), [("utf-8", 3), ("utf-16", 1), ("utf-32", 1)])
@pytest.mark.parametrize("comment", ["", "// é"])
def test_a_byte_order_mark_counts_in_every_position(encoding, mark, comment):
    text = f"\ufefffn f() -> int {{ return 0; }}\nfn main() -> int {{ return f(); }}{comment}"
    document = Document("file:///a.cb", text, file_type("a.cb", None), encoding)
    for column in (3, 4):
        params = RenameParams(text_document=None, position=Position(0, mark + column), new_name="g")
        assert [edit.range for edit in rename(document, params).changes[document.uri]] == [
            Range(Position(0, mark + 3), Position(0, mark + 4)),
            Range(Position(1, 26), Position(1, 27)),
        ]
    assert document.offset(Position(0, 0)) == 0
    assert colours(document, None).data[:3] == [0, mark, 2]
    (edit,) = format_document(document, None)
    assert edit.range.start == Position(0, mark)
    formatted = Document(
        "file:///a.cb", "\ufeff" + edit.new_text, file_type("a.cb", None), encoding
    )
    assert format_document(formatted, None) == []
