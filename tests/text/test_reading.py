import tracemalloc

import pytest

from dragonet import DragonetError, Source
from dragonet.text.source import decode

TEXT = "fn main() // café\n  return 0;\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_a_file_reads_the_same_however_it_was_saved(encoding, ending):
    assert decode(TEXT.replace("\n", ending).encode(encoding), "f").text == TEXT


def test_damaged_utf8_is_refused_at_its_place():
    with pytest.raises(DragonetError, match="f:2:2: error: the byte 0xFF is not UTF-8"):
        decode("é\nx".encode() + b"\xff", "f")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(DragonetError, match=r"cannot read .*absent: No such file"):
        Source.read(tmp_path / "absent")


@pytest.mark.parametrize("size", [0, 10, 1 << 16, (1 << 20) + 1])
def test_reading_takes_memory_in_proportion_to_the_file(tmp_path, size):
    (tmp_path / "a").write_bytes(b"a" * size)
    tracemalloc.start()
    text = Source.read(tmp_path / "a").text
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert text == "a" * size
    assert peak < 4 * size + (1 << 20)
