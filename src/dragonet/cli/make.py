"""Which tool `make YACC=dragonet-yacc` replaces: yacc writes y.tab.c, and Bison NAME.tab.c."""

import os
import re
from pathlib import Path

_MAKEFILES = ("GNUmakefile", "makefile", "Makefile")  # in the order in which make tries them
_ASSIGNMENT = re.compile(r"^[ \t]*(?:export +)?YACC[ \t]*[:?]*=(.*)", re.MULTILINE)
_YACC_NAME = re.compile(r"\by\.tab\.")
_BISON_NAME = re.compile(r"[\w%)}]\.tab\.")


def make_expects_yacc() -> bool:
    """Whether make runs us as `$(YACC)`, for rules that are not written for Bison's names."""
    # Make puts the variables of its command line into the environment.
    if "MAKELEVEL" not in os.environ or "dragonet-yacc" not in os.environ.get("YACC", ""):
        return False
    path = next((Path(name) for name in _MAKEFILES if os.path.isfile(name)), None)
    text = re.sub(r"#.*", "", path.read_text("latin-1")) if path else ""
    if values := _ASSIGNMENT.findall(text):
        words = values[-1].split()
        if "-y" in words or "--yacc" in words or any(word.endswith("yacc") for word in words[:1]):
            return True
        if "bison" in values[-1].lower():
            return False
    return bool(_YACC_NAME.search(text)) or not _BISON_NAME.search(text)
