"""A cache on disk, addressed by content. It only saves time: every fault in it is a miss.

An entry begins with the digest of its key and its data, so that one that is cut short, changed or
misplaced is rebuilt. When there are too many entries, the least recently used are evicted.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from dragonet import __version__
from dragonet.support.files import write_file

try:
    from _blake2 import blake2b  # `hashlib` would first load OpenSSL, in a tenth of our start-up.
except ImportError:
    from hashlib import blake2b

_DIGEST_SIZE = 20
MAX_ENTRIES = 500


def key(*parts: str | bytes) -> str:
    """The name of the entry that `parts` determine, in this version of Dragonet."""
    digest = blake2b(digest_size=_DIGEST_SIZE)
    for part in (__version__, *parts):
        data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
        digest.update(b"%d:%b" % (len(data), data))
    return digest.hexdigest()


def load(name: str) -> bytes | None:
    if (data := _read(name)) is not None:
        with suppress(OSError):
            os.utime(os.path.join(directory(), name))  # The time of a file is that of its last use.
    return data


def store(name: str, data: bytes) -> None:
    with suppress(OSError):
        os.makedirs(directory(), mode=0o700, exist_ok=True)
        write_file(os.path.join(directory(), name), sealed(name, data))
        _evict()


def sealed(name: str, data: bytes) -> bytes:
    """The content of the file of an entry."""
    return _checksum(name, data) + data


def unsealed(name: str, content: bytes) -> bytes | None:
    data = content[_DIGEST_SIZE:]
    return data if content[:_DIGEST_SIZE] == _checksum(name, data) else None


@cache
def stamp(*folders: str) -> str:
    """Changes whenever the code in some folders of the package does, or the Unicode data."""
    from unicodedata import unidata_version

    package = os.path.dirname(os.path.dirname(__file__))
    stamps = (each for name in folders for each in _stamps(os.path.join(package, name)))
    return " ".join((unidata_version, *sorted(stamps)))


def directory() -> str:
    if chosen := os.environ.get("DRAGONET_CACHE"):
        return chosen
    if sys.platform == "linux" and "XDG_CACHE_HOME" not in os.environ:
        # What platformdirs would say; importing it is a quarter of loading a cached parser.
        return os.path.expanduser("~/.cache/dragonet")
    import platformdirs

    return platformdirs.user_cache_dir("dragonet")


def _read(name: str) -> bytes | None:
    try:
        with open(os.path.join(directory(), name), "rb") as stream:
            return unsealed(name, stream.read())
    except OSError:
        return None


def _evict() -> None:
    """A quarter goes at once, so that few stores have to ask for the times."""
    with os.scandir(directory()) as listing:
        entries = [e for e in listing if len(e.name) == 2 * _DIGEST_SIZE and e.is_file()]
    if len(entries) > MAX_ENTRIES:
        entries.sort(key=lambda entry: entry.stat().st_mtime_ns, reverse=True)
        for entry in entries[MAX_ENTRIES * 3 // 4 :]:
            if _read(entry.name) is not None:  # The folder may hold the user's own files.
                os.unlink(entry.path)


def _checksum(name: str, data: bytes) -> bytes:
    return blake2b(name.encode() + data, digest_size=_DIGEST_SIZE).digest()


def _stamps(folder: str) -> Iterator[str]:
    with suppress(OSError), os.scandir(folder) as entries:  # A zipped package has no folders.
        for entry in entries:
            if entry.name.endswith((".py", ".lark")):
                status = entry.stat()
                yield f"{entry.name}:{status.st_size}:{status.st_mtime_ns}"
            elif entry.name != "__pycache__" and entry.is_dir():
                yield from _stamps(entry.path)
