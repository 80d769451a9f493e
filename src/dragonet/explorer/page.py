"""One self-contained page, from the files of `assets/` and the data that its script shows.

The data is JSON, and the scripts put it in the page only as text. The content security policy
names the one style sheet and the one script by their hashes, and allows nothing else.
"""

import json
import re
from base64 import b64encode
from hashlib import sha256
from html import escape
from pathlib import Path
from string import Template

from dragonet import __version__
from dragonet.explorer.data import Data
from dragonet.support.terminal import visible

_ASSETS = Path(__file__).with_name("assets")
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+\.js)";\n', re.MULTILINE)


def render_page(kind: str, title: str, subtitle: str, data: Data) -> str:
    """`kind` names the script and the style sheet: program, grammar or regex."""
    sheets = ("page", "controls", "text", "graph", kind, "print")
    style = "\n".join(_read(f"{name}.css") for name in sheets)
    script = "\n".join(_modules(f"{kind}.js").values())
    return Template(_read("page.html")).substitute(
        kind=kind,
        title=escape(visible(title)),
        subtitle=escape(visible(subtitle)),
        version=__version__,
        style=style,
        style_hash=_hash(style),
        script=script,
        script_hash=_hash(script),
        # Only `<` can end a script element, or begin a comment in one.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )


def _modules(name: str) -> dict[str, str]:
    """The text of a module, after those that it imports. They will share one scope."""
    text = _read(name)
    modules: dict[str, str] = {}
    for imported in _IMPORT.findall(text):
        modules |= _modules(imported)
    return modules | {name: _IMPORT.sub("", text)}


def _read(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


def _hash(text: str) -> str:
    return "sha256-" + b64encode(sha256(text.encode()).digest()).decode()
