"""Random programs of a simply typed functional language, made with the builder.

They have what the builder makes of closures, variants, boxes and tail calls. A function calls only
earlier ones, and no variant holds a closure, so every program ends.
"""

from typing import NamedTuple

from dragonet import lir
from dragonet.lir import ANY, FLOAT, INT
from tests.random_lir.writer import World


class Function(NamedTuple):
    """The type of a closure. The other types are `INT`, `FLOAT` and `TREE`."""

    parameters: tuple
    result: object


TREE = "tree"
_CASES = {
    "leaf": {},
    "stump": {},
    "root": {},
    "count": {"n": INT},
    "size": {"n": INT},
    "mass": {"x": FLOAT, "rest": TREE},
    "fork": {"left": TREE, "n": INT, "right": TREE},
}


def generate(seed):
    return lir.to_text(_Generator(World(seed)).program())


class _Generator:
    """A *scope* is a list of pairs: a type, and a value that has it."""

    def __init__(self, world):
        self.world, self.builder = world, lir.Builder()
        self.types = [INT, INT, FLOAT, TREE]
        for _ in range(world.randint(1, 3)):
            count = world.choice((0, 1, 1, 2, 3, 11))
            parameters = world.choices(self.types[: 4 if count > 3 else None], k=count)
            self.types.append(Function(tuple(parameters), world.choice(self.types)))
        self.cases = {
            name: _CASES[name] for name in world.sample(list(_CASES), world.randint(3, 7))
        }
        self.cases.setdefault("count", _CASES["count"])  # so that some tree is finite
        self.tree = self.builder.variant("tree")
        for name, fields in self.cases.items():
            self.builder.case(self.tree, name, {f: self.lowered(t) for f, t in fields.items()})
        self.fuel = 0  # how many more expressions may have parts

    def lowered(self, type_):
        if isinstance(type_, Function):
            parameters = map(self.lowered, type_.parameters)
            return self.builder.closure_type(parameters, self.lowered(type_.result))
        return ANY if type_ is TREE else type_

    def program(self):
        world, extern, main = self.world, self.builder.extern, self.builder.function("main")
        scope = [(INT, main.call(extern("read_num"))) for _ in range(5)]
        scope.append((FLOAT, main.call(extern("dragonet_read_float"))))
        for type_ in world.choices(self.types, k=3) + self.types[4:]:
            self.fuel = 5
            scope.append((type_, main.copy(self.expression(main, scope, type_))))
        turn = main.variable(INT)
        with main.while_(lambda: main.binary("<", turn, world.choice((1, 3, 8)))):
            for type_, variable in world.sample(scope[6:], 3):
                self.fuel = 6
                if not isinstance(type_, Function):  # or calls could double with each turn
                    main.assign(variable, self.expression(main, [*scope, (INT, turn)], type_))
            for type_, printer in ((INT, "print_num"), (FLOAT, "dragonet_print_float")):
                self.fuel = 6
                main.call(extern(printer), self.call(main, [*scope, (INT, turn)], type_))
            main.assign(turn, main.binary("+", turn, 1))
        return self.builder.finish()

    def expression(self, code, scope, type_):
        world, known = self.world, [value for t, value in scope if t == type_]
        self.fuel -= 1
        if self.fuel > 0 and world.chance(0.6):
            return world.choice((self.call, self.call, self.match, self.switch, self.box))(
                code, scope, type_
            )
        if known and world.chance(0.5 if self.fuel > 0 else 0.9):
            return world.choice(known)
        if isinstance(type_, Function):
            return self.closure(code, scope, type_)
        if type_ is TREE:
            name = world.choice(list(self.cases)) if self.fuel > -3 else "count"
            fields = {f: self.expression(code, scope, t) for f, t in self.cases[name].items()}
            return code.new_case(self.tree, name, **fields)
        if self.fuel <= 0:
            return world.constant() if type_ is INT else world.float()
        left, right = (self.expression(code, scope, type_) for _ in range(2))
        return code.binary(world.choice("+-*^" if type_ is INT else "+-*/"), left, right)

    def closure(self, outer, scope, type_):
        world = self.world
        held = world.sample(scope, min(len(scope), world.choice((0, 1, 2, 3, 7))))
        parameters = [("x", self.lowered(t)) for t in type_.parameters]
        captures = {f"c{n}": self.lowered(t) for n, (t, _) in enumerate(held)}
        code = self.builder.closure("f", parameters, self.lowered(type_.result), captures)
        inner = list(zip(type_.parameters, code.parameters, strict=True))
        inner += ((t, code.captured(name)) for name, (t, _) in zip(captures, held, strict=True))
        callees = [(t, f) for t, f in inner if isinstance(t, Function) and t.result == type_.result]
        if callees and world.chance(0.7):
            signature, callee = world.choice(callees)
            code.tail_call(callee, *(self.expression(code, inner, t) for t in signature.parameters))
        else:
            code.return_(self.expression(code, inner, type_.result))
        return outer.new_closure(code, *(value for _, value in held))

    def call(self, code, scope, type_):
        """The result of a closure, if need be of one that is made here and now."""
        fitting = [t for t in self.types if isinstance(t, Function) and t.result == type_]
        signature = self.world.choice(
            [*fitting * 3, Function((self.world.choice(self.types),), type_)]
        )
        callee = self.expression(code, scope, signature)
        return code.call(callee, *(self.expression(code, scope, t) for t in signature.parameters))

    def match(self, code, scope, type_):
        result = code.variable(self.lowered(type_))
        named = self.world.sample(list(self.cases), self.world.randint(1, len(self.cases)))
        with code.match(self.expression(code, scope, TREE), self.tree) as case:
            for name in named:
                with case(name) as pointer:
                    fields = [(t, code.get_field(pointer, f)) for f, t in self.cases[name].items()]
                    code.assign(result, self.expression(code, scope + 4 * fields, type_))
            if len(named) < len(self.cases):
                with case():
                    code.assign(result, self.expression(code, scope, type_))
        return result

    def switch(self, code, scope, type_):
        result = code.variable(self.lowered(type_))
        with code.match(code.binary("&", self.expression(code, scope, INT), 7)) as case:
            for keys in ((0, 3), (1, 4, 6), ()):
                with case(*keys):
                    code.assign(result, self.expression(code, scope, type_))
        return result

    def box(self, code, scope, type_):
        return code.cast(code.to_any(self.expression(code, scope, type_)), self.lowered(type_))
