"""Writing a file whole or not at all."""

import os
import stat
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[str]:
    """Yield a scratch path to write, which takes the place of `path` if the block succeeds."""
    target = os.path.realpath(path)
    scratch = os.path.join(os.path.dirname(target), f".dragonet-{os.urandom(8).hex()}")
    try:
        yield scratch
        os.replace(scratch, target)
    except OSError as error:
        if error.filename in (None, scratch):
            error.filename, error.filename2 = os.fspath(path), None
        raise
    finally:
        with suppress(OSError):
            os.unlink(scratch)


def write_file(path: str | os.PathLike[str], content: str | bytes, mode: int | None = None) -> None:
    """Replace the file at `path`. It keeps its permissions, unless `mode` gives new ones."""
    write_files({os.fspath(path): content}, mode)


def write_files(contents: Mapping[str, str | bytes], mode: int | None = None) -> None:
    """Replace several files, but none unless all can be written."""
    with ExitStack() as pending:
        for path, content in contents.items():
            data = content.encode() if isinstance(content, str) else content
            try:
                old = os.stat(path).st_mode
            except FileNotFoundError:
                old = None
            if old is not None and not stat.S_ISREG(old):
                # A device or a pipe, such as /dev/null, is written to, never replaced.
                with open(path, "wb") as stream:
                    stream.write(data)
                continue
            scratch = pending.enter_context(replacing(path))
            descriptor = os.open(scratch, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode or 0o666)
            with open(descriptor, "wb") as stream:
                stream.write(data)
            if old is not None and mode is None:
                os.chmod(scratch, stat.S_IMODE(old))
