import codecs
import io

import pytest

UNTIDY = "// é\nfn main()->int{\nreturn 0;}"
TIDY = "// é\nfn main() -> int {\n  return 0;\n}\n"


@pytest.mark.parametrize(
    ("mark", "encoding", "line_end"),
    [
        (b"", "utf-8", "\n"),
        (codecs.BOM_UTF8, "utf-8", "\r\n"),
        (codecs.BOM_UTF16_LE, "utf-16-le", "\r\n"),
        (b"", "utf-16-be", "\n"),
        (b"", "cp1252", "\r"),
    ],
)
def test_a_file_is_saved_as_it_was(cli, tmp_path, mark, encoding, line_end):
    path = tmp_path / "it's é.cb"
    path.write_bytes(mark + UNTIDY.replace("\n", line_end).encode(encoding))
    path.chmod(0o640)
    assert cli("fmt", path) == (0, "", "")
    assert path.read_bytes() == mark + TIDY.replace("\n", line_end).encode(encoding)
    assert path.stat().st_mode & 0o777 == 0o640
    assert cli("fmt", "--check", path) == (0, "", "")


def test_check_and_diff_change_nothing(cli, tmp_path):
    untidy, tidy = tmp_path / "untidy.cb", tmp_path / "tidy.cb"
    untidy.write_text(UNTIDY)
    tidy.write_text(TIDY)
    assert cli("fmt", "--check", untidy, tidy) == (1, f"{untidy}\n", "")
    status, out, _ = cli("fmt", "--diff", untidy, tidy)
    assert status == 1
    assert "-return 0;}\n\\ No newline at end of file\n+fn main() -> int {\n" in out
    assert untidy.read_text() == UNTIDY


def test_a_wrong_file_is_left_alone_and_the_rest_are_formatted(cli, tmp_path):
    texts = {"a.cb": "fn main( {", "b.ebnf": "a = ( ;", "c.tig": "f( 1 )", "d.ebnf": 'a="x";'}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    status, _, err = cli("fmt", tmp_path / "absent.cb", *(tmp_path / name for name in texts))
    assert status == 1
    assert all(words in err for words in ("cannot read", "a.cb:1:10: error", "b.ebnf:1:"))
    texts |= {"c.tig": "f(1)\n", "d.ebnf": 'a = "x" ;\n'}
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == texts


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b'a="x";')))
    assert cli("fmt", "--as", "ebnf", "-") == (0, 'a = "x" ;\n', "")


def test_an_unknown_kind_of_file(cli):
    status, _, err = cli("fmt", "notes.txt")
    assert status == 2
    assert "--as" in err
