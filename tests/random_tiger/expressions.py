"""Random expressions of a given type. `room` bounds how deeply they nest.

Every array in a variable has at least `size` elements. Indices and the like are brought into
range, but for a rare one that is left to panic.
"""

from tests.random_programs.world import World, literal
from tests.random_tiger.scope import ARRAYS, EMPTY, FIELDS, INT, NODE, STRING, TYPES, UNIT, Place

_RELATIONS = ("=", "<>", "<", "<=", ">", ">=")
_CHARACTERS = (*"aaabbz09 %#;'", r"\n", r"\t", r"\"", r"\\", r"\000", r"\127", r"\128", r"\255")


class Expressions:
    def __init__(self, seed):
        self.dice = World(seed)
        self.size = self.dice.size
        self.daring = self.dice.choice((0, 0, 0, 0.03))  # the share of checks that may fail

    def expression(self, type_, scope, room):
        if type_ == UNIT:
            return self.block(scope, room)
        if room <= 0:
            return self.leaf(type_, scope)
        forms = {self.read: 4, self.fresh: 2, self.call: 4, self.choice: 1, self.after: 0.5}
        forms[self.let] = 0.3
        if type_ == INT:
            forms |= {self.arithmetic: 6, self.division: 1, self.test: 2, self.measure: 3}
            forms[self.overtaken] = 2
        if type_ == STRING:
            forms |= {self.concat: 3, self.substring: 3, self.character: 2}
        return self.dice.pick(forms)(type_, scope, room - 1)

    def leaf(self, type_, scope):
        places = [place for place in scope.places if place.type == type_]
        if places and self.dice.chance(0.75 if type_ in (INT, STRING) else 0.95):
            return self.recent(places).text
        return self.fresh(type_, scope, 0)

    def recent(self, items):
        return self.dice.choice(items[-3:] if self.dice.chance(0.5) else items)

    def fresh(self, type_, scope, room):
        if type_ == INT:
            return literal(self.dice.constant())
        if type_ == STRING:
            length = self.dice.choice((0, 0, 1, 1, 2, 3, 7, 8, 9, 16, 17))
            return '"' + "".join(self.dice.choices(_CHARACTERS, k=length)) + '"'
        if type_ == EMPTY:
            return self.dice.choice(("empty {}", "empty {}", "(if 0 then empty {} else nil)"))
        if type_ == NODE:
            fields = [f"{name} = {self.expression(t, scope, room)}" for name, t in FIELDS.items()]
            rest = self.expression(NODE, scope, room) if self.dice.chance(0.3) else "nil"
            return f"node {{{', '.join(fields)}, next = {rest}}}"
        length = self.size + self.dice.choice((0, 0, 1))
        return f"({type_} [{length}] of {self.expression(ARRAYS[type_], scope, room)})"

    def below(self, limit, scope, room):
        """An int from 0 to `limit` - 1."""
        number = self.expression(INT, scope, room)
        if self.dice.chance(self.daring):
            return self.dice.choice((number, f"(wrap({number}, {limit} + 2) - 1)"))
        if isinstance(limit, int) and self.dice.chance(0.5):
            return str(self.dice.randrange(limit))
        return f"wrap({number}, {limit})"

    def parts(self, place, scope, room):
        """The place, and some of those that can be reached from it."""
        yield place
        if place.type == NODE:
            owner = place.text + ".next" * self.dice.chance(self.daring)
            for name, type_ in FIELDS.items():
                yield from self.parts(Place(f"{owner}.{name}", type_), scope, room)
        elif place.type in ARRAYS:
            element = f"{place.text}[{self.below(self.size, scope, room)}]"
            yield from self.parts(Place(element, ARRAYS[place.type]), scope, room)

    def some_places(self, scope, room):
        roots = [self.recent(scope.places) for _ in range(3)]
        return [part for root in roots for part in self.parts(root, scope, room)]

    def read(self, type_, scope, room):
        places = [place for place in self.some_places(scope, 0) if place.type == type_]
        if not places:
            return self.leaf(type_, scope)
        text = self.dice.choice(places).text
        if type_ == NODE and self.dice.chance(0.5):
            return f"(if {text}.next = nil then {text} else {text}.next)"
        return text

    def call(self, type_, scope, room):
        functions = [f for f in scope.functions + scope.unfinished if f.result == type_]
        if not functions:
            return self.expression(type_, scope, room)
        function = self.recent(functions)
        arguments = [self.expression(t, scope, min(room, 1)) for t in function.parameters]
        if function not in scope.unfinished:
            return f"{function.name}({', '.join(['depth'] * function.recursive + arguments)})"
        call = f"{function.name}({', '.join(['depth - 1', *arguments])})"
        if type_ == INT and self.dice.chance(0.4):
            call = f"{self.leaf(INT, scope)} {self.dice.choice('+*-')} {call}"
        return f"(if depth > 0 then {call} else {self.expression(type_, scope, 0)})"

    def choice(self, type_, scope, room):
        then, otherwise = (self.expression(type_, scope, room) for _ in range(2))
        return f"(if {self.test(INT, scope, room)} then {then} else {otherwise})"

    def after(self, type_, scope, room):
        return f"({self.statement(scope, room)}; {self.expression(type_, scope, room)})"

    def arithmetic(self, _, scope, room):
        left, right = (self.expression(INT, scope, room) for _ in range(2))
        return f"({left} {self.dice.choice('+++--**&|')} {right})"

    def overtaken(self, _, scope, room):
        """The right operand assigns what the left has already read."""
        places = [place for place in scope.places if place.assignable]
        if not places:
            return self.leaf(INT, scope)
        text, type_, _ = self.recent(places)
        operator = "-" if type_ == INT else "="
        return f"({text} {operator} ({text} := {self.expression(type_, scope, room)}; {text}))"

    def division(self, _, scope, room):
        divisor = literal(self.dice.divisor())
        if self.dice.chance(0.3):
            divisor = f"(2 * {self.below(9, scope, room)} - 9)"
        if self.dice.chance(self.daring * 5):
            divisor = self.leaf(INT, scope)
        return f"({self.expression(INT, scope, room)} / {divisor})"

    def test(self, _, scope, room):
        if room > 0 and self.dice.chance(0.3):
            left, right = (self.test(INT, scope, room - 1) for _ in range(2))
            return f"{self.dice.choice(('', '', 'not'))}({left} {self.dice.choice('&|')} {right})"
        type_ = self.dice.choice(TYPES)
        relation = self.dice.choice(_RELATIONS if type_ in (INT, STRING) else _RELATIONS[:2])
        left, right = (self.expression(type_, scope, room) for _ in range(2))
        return f"({left} {relation} {right})"

    def measure(self, _, scope, room):
        return f"{self.dice.choice(('size', 'ord'))}({self.expression(STRING, scope, room)})"

    def concat(self, _, scope, room):
        return (
            f"concat({self.expression(STRING, scope, room)}, {self.expression(STRING, scope, 0)})"
        )

    def substring(self, _, scope, room):
        whole = self.expression(STRING, scope, room)
        text, first = self.name("s"), self.name("first")
        start = self.below(f"size({text}) + 1", scope, 0)
        rest = f"size({text}) - {first}"
        count = self.dice.choice((rest, self.below(f"{rest} + 1", scope, 0)))
        names = f"var {text} := {whole} var {first} := {start}"
        return f"let {names} in substring({text}, {first}, {count}) end"

    def character(self, _, scope, room):
        return "getchar()" if self.dice.chance(0.3) else f"chr({self.below(256, scope, room)})"
