"""Random expressions that give no value, declarations, and whole programs."""

from itertools import count
from textwrap import indent

from tests.random_programs.world import MAX, MIN, literal
from tests.random_tiger.expressions import Expressions
from tests.random_tiger.scope import (
    ARRAYS,
    EMPTY,
    INT,
    NODE,
    PRELUDE,
    STRING,
    TYPES,
    UNIT,
    Function,
    Place,
    Scope,
)


class Writer(Expressions):
    def __init__(self, seed):
        super().__init__(seed)
        self._numbers = count(1)
        self._functions_left = self.dice.randint(2, 7)

    def name(self, stem):
        return f"{stem}{next(self._numbers)}"

    def program(self):
        scope = Scope().with_places(Place("depth", INT, assignable=False))
        lines = [PRELUDE, f"var depth := {self.dice.randint(1, 4)}"]
        for type_ in (INT, STRING, "ints", NODE, *self.dice.choices(TYPES, k=2)):
            line, scope = self.variable(type_, scope, 1)
            lines.append(line)
        for _ in range(2):
            line, scope = self.batch(scope, 3)
            lines.append(line)
        body = [self.statement(scope, 3) for _ in range(2)]
        body += (self.use(function, scope) for function in scope.functions)
        body += (self.show(place, scope) for place in scope.places)
        if self.dice.chance(0.2):
            body.append(f"exit({self.expression(INT, scope, 1)})")
        return _let(lines, body) + "\n"

    # Declarations. Each gives its text, and the scope after it.

    def variable(self, type_, scope, room):
        names = [p.text for p in scope.places if p.assignable and p.text.isalnum()]
        name = self.dice.choice(names) if names and self.dice.chance(0.1) else self.name("v")
        place = Place(name, type_, assignable=self.dice.chance(0.7))
        annotation = f": {type_}" * self.dice.chance(0.3)
        value = self.expression(type_, scope, room)
        return f"var {name}{annotation} := {value}", scope.with_places(place)

    def batch(self, scope, room):
        """Neighbouring functions, of which those that are recursive may call each other."""
        number = min(self.dice.choice((1, 1, 2)), self._functions_left)
        self._functions_left -= number
        functions = tuple(self.heading() for _ in range(number))
        recursive = tuple(function for function in functions if function.recursive)
        inner = scope._replace(unfinished=scope.unfinished + recursive, in_loop=False)
        texts = [self.function(function, inner, room) for function in functions]
        return "\n".join(texts), scope._replace(functions=scope.functions + functions)

    def heading(self):
        parameters = self.dice.choices(TYPES, k=self.dice.choice((0, 1, 1, 2, 2, 3, 9)))
        result = self.dice.choice((UNIT, UNIT, UNIT, INT, INT, STRING, self.dice.choice(TYPES)))
        return Function(self.name("f"), parameters, result, recursive=self.dice.chance(0.5))

    def function(self, function, scope, room):
        places = [Place(self.name("p"), t, self.dice.chance(0.6)) for t in function.parameters]
        places[:0] = [Place("depth", INT, assignable=False)] * function.recursive
        parameters = ", ".join(f"{place.text}: {place.type}" for place in places)
        result = "" if function.result == UNIT else f": {function.result}"
        form = self.dice.choice((self.let, self.let, self.let, self.after, self.call))
        body = form(function.result, scope.with_places(*places), max(room - 1, 1))
        return f"function {function.name}({parameters}){result} =\n{indent(body, '  ')}"

    def let(self, type_, scope, room):
        lines, known = [], len(scope.functions)
        for _ in range(self.dice.randint(1, 2)):
            line, scope = self.variable(self.dice.choice(TYPES), scope, min(room, 1))
            lines.append(line)
        variable = scope.places[-1]
        if self.dice.chance(0.6):
            line, scope = self.batch(scope, room)
            lines.append(line)
        body = [self.statement(scope, room)]
        body += (self.use(function, scope) for function in scope.functions[known:])
        if self.dice.chance(0.5):
            body.append(self.show(variable, scope))
        return _let(lines, [*body, self.expression(type_, scope, min(room, 2))])

    # Statements

    def block(self, scope, room):
        statements = [self.statement(scope, room) for _ in range(self.dice.randint(1, 2))]
        return _sequence(statements)

    def statement(self, scope, room):
        forms = {self.assign: 6, self.update: 3, self.output: 3, self.link: 0.5}
        if room > 0:
            forms |= {self.if_: 2, self.for_: 2, self.while_: 1, self.sweep: 2, self.scan: 1}
            forms |= {self.procedure: 3, self.inner_let: 1, self.leave: 2 if scope.in_loop else 0.1}
        return self.dice.pick(forms)(scope, room - 1)

    def assign(self, scope, room):
        places = [place for place in self.some_places(scope, 0) if place.assignable]
        if not places:
            return self.output(scope, room)
        place = self.dice.choice(places)
        value = self.expression(place.type, scope, room + 1)
        owners = [p for p in scope.places if p.assignable and place.text.startswith(p.text)]
        if owners and self.dice.chance(0.2):  # the place is found before its owner changes
            value = f"({owners[0].text} := {self.fresh(owners[0].type, scope, 0)}; {value})"
        return f"{place.text} := {value}"

    def update(self, scope, room):
        places = [p for p in scope.places if p.assignable and p.type in (INT, STRING)]
        if not places:
            return self.assign(scope, room)
        text, type_, _ = self.recent(places)
        more = self.expression(type_, scope, 1)
        if type_ == STRING:
            return f"{text} := concat({text}, {more})"
        return f"{text} := {text}{self.dice.choice(('', ' * 31'))} + {more}"

    def link(self, scope, room):
        nodes = [place for place in self.some_places(scope, 0) if place.type == NODE]
        if not nodes:
            return "flush()"
        return f"{self.dice.choice(nodes).text}.next := {self.expression(NODE, scope, room)}"

    def output(self, scope, room):
        type_ = self.dice.choice((INT, STRING))
        return self.show(Place(self.expression(type_, scope, room + 1), type_), scope)

    def show(self, place, scope):
        """Print the value, or a part of it."""
        parts = self.parts(place, scope, 0)
        text, type_, _ = self.dice.choice([p for p in parts if p.type in (INT, STRING, EMPTY)])
        if type_ == EMPTY:
            text = f"{text} = {self.leaf(EMPTY, scope)}"
        return f'({"print" if type_ == STRING else "printi"}({text}); print("\\n"))'

    def use(self, function, scope):
        call = self.call(function.result, scope._replace(functions=(function,), unfinished=()), 0)
        if function.result == UNIT:
            return call
        result = Place(self.name("result"), function.result)
        return f"let var {result.text} := {call} in {self.show(result, scope)} end"

    def procedure(self, scope, room):
        return self.call(UNIT, scope, room)

    def inner_let(self, scope, room):
        return self.let(UNIT, scope, room)

    def if_(self, scope, room):
        otherwise = f" else {self.block(scope, room)}" if self.dice.chance(0.4) else ""
        return f"if {self.test(INT, scope, 1)} then {self.block(scope, room)}{otherwise}"

    def leave(self, scope, _):
        way_out = "break" if scope.in_loop else f"exit({self.leaf(INT, scope)})"
        return f"if {self.test(INT, scope, 1)} then {way_out}"

    def loop(self, counter, low, high, scope, room, *places):
        inner = scope.with_places(Place(counter, INT, assignable=False), *places)
        body = self.block(inner._replace(in_loop=True), room)
        return f"for {counter} := {low} to {high} do {body}"

    def for_(self, scope, room):
        turns, start = self.dice.choice((0, 1, 2, 3, 5, 9)), self.leaf(INT, scope)
        some = self.below(6, scope, 1)
        low, high = self.dice.choice(
            [
                (0, turns - 1),
                (1, some),
                (f"{MAX} - {some}", MAX),
                (MAX - turns, f"{MAX} - {some}"),
                (literal(MIN), f"{literal(MIN)} + {some}"),
                (f"{literal(MIN)} + {some}", literal(MIN + turns)),
                (start, f"{start} + {turns}"),
                (-turns, some),
            ]
        )
        return self.loop(self.name("i"), low, high, scope, room)

    def while_(self, scope, room):
        left = self.name("left")
        inner = scope.with_places(Place(left, INT, assignable=False))._replace(in_loop=True)
        guard = f"({left} := {left} - 1; {left} >= 0)"
        if self.dice.chance(0.3):
            guard += f" & {self.test(INT, inner, 1)}"
        start = f"var {left} := {self.below(7, scope, 1)}"
        return _let([start], [f"while {guard} do {self.block(inner, room)}"])

    def sweep(self, scope, room):
        """Loops over a new array, which may be empty, and whose length may not be known."""
        array, length, index = self.name("a"), self.name("n"), self.name("i")
        type_ = self.dice.choice(("ints", *ARRAYS))
        element = Place(f"{array}[{index}]", ARRAYS[type_])
        lines = [
            f"var {length} := {self.below(self.dice.choice((1, 3, 10)), scope, 1)}",
            f"var {array} := {type_} [{length}] of {self.expression(element.type, scope, 1)}",
        ]
        last = length if self.dice.chance(self.daring * 5) else f"{length} - 1"
        source = self.dice.choice((f"{array}[{index} - 1]", self.leaf(element.type, scope)))
        body = [
            self.loop(index, 0, last, scope, room, element),
            f"for {index} := 1 to {last} do {element.text} := {source}",
            f"for {index} := 0 to {last} do {self.show(element, scope)}",
        ]
        return _let(lines, [body[0], *body[self.dice.choice((1, 2, 2)) :]])

    def scan(self, scope, room):
        """A loop over the characters of a string."""
        text, index = self.name("s"), self.name("i")
        character = Place(f"substring({text}, {index}, 1)", STRING, assignable=False)
        last = f"size({text})" if self.dice.chance(self.daring * 5) else f"size({text}) - 1"
        loop = self.loop(index, 0, last, scope, room, character)
        return _let([f"var {text} := {self.expression(STRING, scope, 1)}"], [loop])


def _lines(texts, separator):
    return indent(f"{separator}\n".join(filter(None, texts)), "  ")


def _sequence(texts):
    return f"(\n{_lines(texts, ';')}\n)"


def _let(declarations, body):
    return f"let\n{_lines(declarations, '')}\nin\n{_lines(body, ';')}\nend"
