"""Names and paths from the user stay names and text, to every assembler and to LLVM."""

import pytest

from dragonet import CompileError
from dragonet.codegen.machine.symbols import function_symbol
from dragonet.driver.options import Options
from dragonet.driver.stages import target_code
from tests.codegen.machines import code_of, every_target, ssa
from tests.running import compiled, lowered, native


@every_target
def test_names_that_an_assembler_knows(target, tmp_path):
    names = ["rax", "eax", "rip", "x0", "w1", "sp", "lr", "zero", "ra", "byte", "offset", "lsl"]
    names += ["i64", "define", "text", "b0", "fn_"]
    (tmp_path / "names.c").write_text(
        "".join(f"long {name}(long x) {{ return x + 1; }}\n" for name in names)
    )
    externs = "".join(f"extern {name}: (int) -> int;\n" for name in names)
    ours = ["rbx", "x1", "malloc", "printf", "exit", "dragonet_new", "dragonet_main", "llvm"]
    functions = "".join(f"fn {name}(x: int) -> int {{ return x + 2; }}\n" for name in ours)
    calls = "".join(f"n = {name}(n);" for name in names)
    calls += "".join(f"f = {name}; n = f({name}(n));" for name in ours)
    main = f"fn main() -> int {{ let n: int, f: &(int) -> int; {calls} return n; }}"
    program, inputs = lowered(externs + functions + main), [tmp_path / "names.c"]
    outcome = native(program, inputs=inputs, level=0, target=target, debug=True)
    assert outcome.status == len(names) + 4 * len(ours)


@every_target
def test_a_function_may_have_any_name(target):
    """As another front end may give it."""
    names = ["llvm.trap", "a", "a.end", 'x"\\;\n{0}%', "é", "$e9$", "1"]
    text = "".join(f"fn f{n}() -> int {{ return {n}; }}" for n in range(len(names)))
    module = ssa(text + "fn main() -> int { return 7; }", 0)
    for number, name in enumerate(names):
        module.functions[name] = function = module.functions.pop(f"f{number}")
        function.name = name
    assert len(set(map(function_symbol, names))) == len(names)
    assert native(None, code=code_of(module, target, 0, debug=True), target=target).status == 7


@every_target
@pytest.mark.parametrize("name", ["dragonet_heap", "dragonet_main"])
def test_an_extern_may_not_be_part_of_the_runtime(target, name):
    program = lowered(f"extern {name}: () -> int; fn main() -> int {{ return {name}(); }}")
    with pytest.raises(CompileError, match=f"'{name}' has a name that the runtime keeps"):
        target_code(program, Options(target=target))


@every_target
@pytest.mark.parametrize("debug", [False, True])
def test_a_path_stays_text(target, debug):
    name = 'é "x"\\; {0} {here} %s %rax | \f$1 /*\n\t.cfi_no\n.error "a" #.cb'
    text = "fn main() -> int { let p: [int] = [int; 99]; return p[p[1] - 1]; }"
    with compiled(lowered(text, name), target=target, debug=debug, level=0) as run:
        assert run().err.startswith(f"panic: out-of-bounds array access\n  at {name}:1:")


@every_target
def test_a_string_stays_text(target):
    text = r'print("\"\\; {0} %s\n\t.cfi_no\n.error \000\255 #")'
    outcome = native(lowered(text, "test.tig"), target=target)
    assert outcome.out == '"\\; {0} %s\n\t.cfi_no\n.error \0\xff #'
