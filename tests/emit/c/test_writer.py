import pytest

from dragonet.emit.c.writer import Writer, comment, encoded, integer_type, read_source, string
from dragonet.support.files import write_files
from dragonet.text.source import Source, Span


def test_a_skeleton_is_filled_once(tmp_path):
    (tmp_path / "inner.c").write_text("int @name@;\n")
    lines = ["//@if no", "//@if yes", "a", "//@else", "b", "//@end", "//@elif no or yes and not no"]
    lines += ["//@ remark", "//@include inner.c", "  //@insert more", "//@else", "c", "//@end"]
    (tmp_path / "outer.c").write_text("\n".join(lines))
    writer = Writer("out.c")
    values = {"yes": True, "no": False, "name": "@no@", "more": lambda w: w.table("t", [1, -1])}
    writer.fill(tmp_path / "outer.c", values)
    assert writer.text() == "int @no@;\nstatic const signed char t[] = {\n  1, -1,\n};\n"


def test_line_directives_lead_to_the_source_and_back():
    writer = Writer("out.c")
    writer.code("x;\ny;", Span(Source("\nx;\ny;", 'a".y'), 1, 6))
    assert writer.text() == '#line 2 "a\\".y"\nx;\ny;\n#line 5 "out.c"\n'


def test_text_stays_text():
    assert string('é1\n"??/') == r'"\303\2511\n\"?\?/"'
    assert comment("*/\n/*") == "/* * / / * */"
    assert integer_type([-1, 40000]) == "int"


def test_bytes_that_are_not_utf8_are_kept(tmp_path):
    (tmp_path / "a.y").write_bytes(b"caf\xe9\r\n")
    assert encoded(read_source(str(tmp_path / "a.y")).text) == b"caf\xe9\n"


def test_files_are_written_together_or_not_at_all(tmp_path):
    with pytest.raises(OSError, match="absent"):
        write_files({str(tmp_path / "a.c"): "", str(tmp_path / "absent" / "a.h"): ""})
    assert not list(tmp_path.iterdir())
