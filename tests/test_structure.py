"""The shape of the source. import-linter checks the layers; these are the rules that it cannot."""

import ast
import subprocess
import sys
from pathlib import Path

import grimp

import dragonet
from dragonet.support.graphs import cycles

ROOT = Path(dragonet.__file__).parent


def test_no_modules_import_each_other_even_inside_functions():
    graph = grimp.build_graph("dragonet", exclude_type_checking_imports=True, cache_dir=None)
    modules = sorted(graph.modules)
    imports = [
        list(map(modules.index, graph.find_modules_directly_imported_by(m))) for m in modules
    ]
    assert "dragonet.cli.main" in modules
    assert [[modules[number] for number in cycle] for cycle in cycles(imports)] == []


def test_every_package_has_a_docstring():
    def has_docstring(path):
        return path.exists() and ast.get_docstring(ast.parse(path.read_bytes()))

    folders = sorted({module.parent for module in ROOT.rglob("*.py")})
    assert [str(f.relative_to(ROOT)) for f in folders if not has_docstring(f / "__init__.py")] == []


def test_views_are_loaded_only_for_a_table_or_a_picture():
    program = """
import sys
from dragonet import *
rules = 's = A ; A = /a/ ;'
Regex("a").search("a"), list(Lexer(rules).tokens("a")), Grammar(rules).first
Parser(rules).parse("a"), Parser(rules, "glr").parse("a")
print([name for name in sys.modules if name.startswith("dragonet.views")])
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"
