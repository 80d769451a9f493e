"""`build --shared`: libraries and headers, as C and C++ use them."""

import subprocess

import pytest

import dragonet
from dragonet.driver.embedding.shared_library import header_path
from tests.driver.embedding import programs
from tests.environment import FULL, tool

CALLER = r"""
#include <stdio.h>
#include <stdlib.h>
#include "libints.h"
#include "libwide.h"

int main(void) {
    const int64_t fixed[] = {1, 2, 3};
    int64_t items[] = {1, 2, 3};
    size_t length;
    scale(items, 3, 3, 5);
    printf("%d %d\n", (int)total(fixed, 3, 3), (int)items[2]);
    int64_t *made = squares(4, &length);
    printf("%d %d\n", (int)length, (int)made[3]);
    free(made);
    printf("%d ", (int)quotient(1, 0));
    printf("%s at %s\n", libints_last_panic()->message, libints_last_panic()->position);
    printf("%g %d\n", mix(1, 2, 2), libwide_last_panic() == NULL);
    depth(-1);
    puts(libints_last_panic()->message);
    leave(3);
    printf("%s %d\n", libints_last_panic()->message, (int)libints_last_panic()->status);
    fail("on purpose", 10);
    puts(libwide_last_panic()->message);
    char word[] = "word";
    uint8_t *text = capitalise(word, 4, NULL);
    printf("%s %s\n", (char *)text, word);
    free(text);
    say(store_then_load(items, 3, items, 3));
    return libints_last_panic() != NULL;
}
"""
EXPECTED = """\
6 15
4 9
0 division by zero at ints.cb:4:45
1.5 1
stack overflow
exit 3
on purpose
Word Word
7
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tool("cc")
    return tmp_path


def output_of(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def symbols(library):
    return output_of(tool("nm"), "-D", "--defined-only", "-j", library).split()


@pytest.mark.parametrize("target", [None, "aarch64"] if FULL else [None])
def test_two_libraries_serve_one_program(cli, folder, target):
    compilers, launcher = ["cc", "c++"], []
    if target:
        compilers = ["aarch64-linux-gnu-gcc"]
        launcher = [tool("qemu-aarch64"), "-L", "/usr/aarch64-linux-gnu"]
    compilers = [tool(name) for name in compilers]
    (folder / "ints.cb").write_text(programs.INTS)
    (folder / "caller.c").write_text(CALLER)
    options = ["--target", target] if target else []
    assert cli("build", "ints.cb", "--shared", "-o", "libints.so", *options) == (0, "", "")
    dragonet.build(programs.wide(), "libwide.so", shared=True, target=target)
    for compiler in compilers:
        flags = ("-Wall", "-Wextra", "-Wpedantic", "-Werror")
        output_of(compiler, *flags, "caller.c", "./libints.so", "./libwide.so", "-o", "caller")
        assert output_of(*launcher, "./caller") == EXPECTED
    header = (folder / "libints.h").read_text()
    assert "C cannot call 'renew': its parameter 'm' has type [[int]]" in header


def test_only_exports_are_visible_and_none_replaces_a_name_of_c(cli, folder):
    functions = [f"fn {name}(class: int) -> int {{ return 1; }}" for name in ("abs", "try", "word")]
    (folder / "p.cb").write_text("\n".join([*functions, "fn main() -> int { return 0; }"]))
    ran = cli("build", "p.cb", "--shared", "-o", "lib-p.so.1")
    assert "p.cb:1:4: warning: 'abs' is exported as 'lib_p_abs'" in ran.err
    assert symbols("lib-p.so.1") == ["lib_p_abs", "lib_p_last_panic", "lib_p_try", "word"]
    output_of(tool("c++"), "-fsyntax-only", "-Wall", "-Werror", "-xc++", "lib-p.h")


def test_what_cannot_be_built_is_refused_and_nothing_is_written(cli, folder):
    (folder / "p.cb").write_text(programs.INTS)
    (folder / "mine.h").write_text("int mine;")
    assert "would replace mine.h" in cli("build", "p.cb", "--shared", "-o", "mine.so").err
    assert "give it the ending .so" in cli("build", "p.cb", "--shared", "-o", "p.c").err
    assert "stands for a shared library" in cli("build", "p.cb", "-o", "p.so").err
    with pytest.raises(dragonet.CompileError, match="C cannot call 'renew'"):
        dragonet.build(programs.ints("renew"), "p.so", shared=True)
    with pytest.raises(dragonet.CompileError, match="no function 'main'"):
        dragonet.build(programs.wide(), "p")
    assert sorted(path.name for path in folder.iterdir()) == ["mine.h", "p.cb"]


@pytest.mark.parametrize("library", ["a/libx.so", "a/libx.so.1.2", "a/libx", "a/libx.out"])
def test_the_header_lies_beside_the_library(library):
    assert header_path(library) == "a/libx.h"
