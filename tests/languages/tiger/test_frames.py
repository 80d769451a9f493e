"""Records and static links, against a plain evaluator that keeps every variable in a closure."""

import random
from collections import ChainMap
from itertools import count

import pytest

from dragonet import CompileError, Source, lir
from dragonet.languages.tiger import frontend, syntax
from tests.environment import FULL
from tests.running import STRESS, interpreted, native


class Generator:
    """Nested functions over ints, which use and hide the variables around them."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.numbers = count()

    def expression(self, depth, variables, functions):
        """`variables` maps each name to whether it may be assigned."""
        rng = self.rng

        def inner(more_variables=(), more_functions=()):
            scope = variables | dict(more_variables)
            return self.expression(depth - 1, scope, [*functions, *more_functions])

        name, assignable = f"v{rng.randrange(8)}", [v for v, may in variables.items() if may]
        match rng.randrange(9) if depth > 0 else None:
            case 0:
                return f"({inner()} {rng.choice('+-&|<')} {inner()})"
            case 1 if assignable:
                return f"({rng.choice(assignable)} := {inner()}; {inner()})"
            case 2 | 3:
                return f"let var {name} := {inner()} in {inner({name: rng.random() < 0.5})} end"
            case 4:
                return f"(for {name} := 1 to 2 do printi({inner({name: False})}); {inner()})"
            case 5 | 6:
                batch = [f"f{next(self.numbers)}" for _ in range(2)]
                # Only the second may call the first, so there is no recursion.
                bodies = [inner({name: True}, batch[:n]) for n in range(2)]
                heads = (f"function {f}({name}: int): int = " for f in batch)
                return f"let {' '.join(map(str.__add__, heads, bodies))} in {inner((), batch)} end"
        if functions and rng.random() < 0.5:
            return f"{rng.choice(functions)}({inner() if depth > 0 else 1})"
        return rng.choice([*variables, str(rng.randrange(9))])


def evaluate(node, scope, output):
    def value(node, scope=scope):
        return evaluate(node, scope, output)

    match node:
        case syntax.Number(number):
            return number
        case syntax.Name(name):
            return scope[name][0]
        case syntax.Assign(name, right):
            scope[name.text][0] = value(right)
        case syntax.Binary("&", left, right):
            return value(right) if value(left) else 0
        case syntax.Binary("|", left, right):
            return 1 if value(left) else value(right)
        case syntax.Binary(operator, left, right):
            a, b = value(left), value(right)
            return {"+": a + b, "-": a - b, "<": int(a < b)}[operator]
        case syntax.Sequence(items):
            return [value(item) for item in items][-1]
        case syntax.For(name, low, high, body):
            for number in range(value(low), value(high) + 1):
                value(body, scope.new_child({name.text: [number]}))
        case syntax.Call(syntax.Name("printi"), [argument]):
            output.append(str(value(argument)))
        case syntax.Call(name, [argument]):
            function, closure = scope[name.text]
            parameter = function.parameters[0].name.text
            return value(function.body, closure.new_child({parameter: [value(argument)]}))
        case syntax.Let([syntax.VariableDeclaration(name, _, right)], [body]):
            return value(body, scope.new_child({name.text: [value(right)]}))
        case syntax.Let(functions, [body]):
            closure = scope.new_child()
            closure.update({function.name.text: (function, closure) for function in functions})
            return value(body, closure)
    return None


@pytest.mark.parametrize("seed", range(6 if FULL else 1))
def test_random_nested_functions(seed):
    generator = Generator(seed)
    items = (f"printi({generator.expression(6, {}, [])})" for _ in range(30))
    tree = frontend.parse(Source(f"({'; '.join(items)})"))
    output = []
    evaluate(tree, ChainMap(), output)
    program = frontend.lower(tree)
    assert interpreted(program).out == native(program, env=STRESS).out == "".join(output)
    assert "record: link" in frontend.frames(tree)


def lir_of(text):
    return frontend.lower(frontend.parse(Source(text)))


def test_nothing_is_made_where_nothing_needs_it():
    program = lir_of("""let var n := 2 * (3 + 4) var local := ord(getchar())
        function f(p: int): int = if p then n else g() function g(): int = f(1) in f(local) end""")
    assert program.structs == {}
    assert [len(f.parameters) for f in program.functions.values()][:3] == [0, 1, 0]


def test_a_link_skips_functions_with_no_record():
    program = lir_of(
        "let var x := 0 function f() = let function g() = x := 1 in g() end in f() end"
    )
    assert program.structs == {"main.frame": {"x": lir.INT}}
    assert [str(f.signature) for f in program.functions.values()][1:] == [
        "(&main.frame) -> int"
    ] * 2


def test_a_variable_that_is_never_assigned_is_read_once_before_a_loop():
    text = "let var n := ord(getchar()) function f() = while n do printi(n + n) in f() end"
    blocks = lir_of(text).functions["f"].blocks
    loads = [label for label, b in blocks.items() for s in b.steps() if type(s).__name__ == "Load"]
    assert loads == ["entry"]


def test_chains_of_links_have_a_limit():
    def nested(use):
        heads = "".join(f"let function f(p{n + 1}: int): int = p{n} + {use} + " for n in range(300))
        return f"let var p0 := 0 in p0 := {heads} 0 {' in f(1) end' * 300} end"

    assert interpreted(lir_of(nested("1"))).status == 0
    with pytest.raises(CompileError, match="over the limit of 20,000 links"):
        lir_of(nested("p0"))
