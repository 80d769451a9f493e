"""The type checker: the rules of programs, definitions and statements.

Errors are found in the order of the course's compiler, whose verdict is the first of them.
"""

from dragonet import Span, Symbol, Walk, walk
from dragonet.languages.cflat import syntax
from dragonet.languages.cflat.environment import UNKNOWN, Environment, pointer_advice
from dragonet.languages.cflat.expression_types import ExpressionTypes, agree
from dragonet.languages.cflat.problems import Rule
from dragonet.languages.cflat.syntax import Declaration, Function, Name, Program, is_scalar
from dragonet.languages.index import Kind
from dragonet.lir import INT, Pointer, Signature, Struct, Type
from dragonet.lir.library import LIBRARY

MAIN = Signature([], INT)

# By the last statement of the body that has a `return` in it.
_WHY_NO_RETURN: dict[type, str] = {
    syntax.While: "a 'return' in a loop does not count, whatever its guard",
    syntax.If: "an 'if' counts only if it has an 'else', and every arm returns",
}


def check_program(program: Program) -> Environment:
    """Check a program. The environment that results holds its problems and its index."""
    checker = _Checker()
    checker.program(program)
    return checker.environment


def _has_return(statement: syntax.Statement) -> bool:
    pending = [statement]
    while pending:
        match pending.pop():
            case syntax.Return():
                return True
            case syntax.If(_, then, otherwise):
                pending += (*then, *otherwise)
            case syntax.While(_, body):
                pending += body
    return False


class _Checker:
    def __init__(self) -> None:
        self.environment = Environment()
        self.types = ExpressionTypes(self.environment)
        self.report = self.environment.problems.report
        self.result: Type = INT  # of the function being checked

    def program(self, program: Program) -> None:
        symbols = self._declare_top_level(program)
        self._require_main(program)
        for struct in program.structs:
            self._struct(struct, symbols[struct.name])
        for extern in program.externs:
            self._extern(extern)
        for function in program.functions:
            with self.environment.names.nested():
                self._function(function, symbols[function.name])

    def _declare_top_level(self, program: Program) -> dict[Name, Symbol[Type]]:
        """Make every top-level name known, so that none needs a forward declaration."""
        environment = self.environment
        items: list[tuple[Name, Kind, Type, Span]] = []
        items += ((s.name, "type", Struct(s.name.text), s.span) for s in program.structs)
        items += ((e.name, "extern", e.annotation.type, e.span) for e in program.externs)
        items += ((f.name, "function", Pointer(f.signature), f.span) for f in program.functions)
        symbols = {}
        for name, kind, type_, extent in sorted(items, key=lambda item: item[3].start):
            symbol = symbols[name] = Symbol(name.text, kind, type_, name.span, extent=extent)
            environment.index.symbols.append(symbol)
            if kind == "extern":
                environment.index.fixed[symbol] = "an extern's name belongs to the runtime or to C"
            elif kind == "function" and name.text == "main":
                environment.index.fixed[symbol] = "the program starts at the function of this name"
            struct, value = environment.structs.get(name.text), environment.names.get(name.text)
            environment.require_new(name, struct or value)
            if kind == "type":
                environment.structs.setdefault(name.text, symbol)
            elif value is None:
                environment.names.define(name.text, symbol)
            elif value.type is not type_ and name.text != "main":
                value.type = UNKNOWN  # there is no telling which of the two a use means
        return symbols

    def _require_main(self, program: Program) -> None:
        main = self.environment.main = self.environment.names.get("main")
        if main is None or main.kind != "function" or main.type is not Pointer(MAIN):
            span = (main and main.span) or program.span._replace(end=program.span.start)
            self.report(span, "no 'main' function with type '() -> int' exists")

    def _extern(self, extern: Declaration) -> None:
        name, signature = extern.name.text, self.environment.resolve(extern.annotation)
        if name in LIBRARY and signature is not (actual := LIBRARY[name].signature):
            wording = "the runtime's {} has type {}, not {}"
            self.report(extern.annotation.span, wording, name, actual, signature, rule=Rule.RUNTIME)

    def _struct(self, struct: syntax.StructDefinition, symbol: Symbol[Type]) -> None:
        if not struct.fields:
            self.report(struct.name.span, "empty struct {}", symbol.name)
        fields: dict[str, Symbol[Type]] = {}
        for declaration in struct.fields:
            name = declaration.name
            role = f"struct field {symbol.name}::{name.text}"
            field = self._declare(declaration, "field", role, symbol)
            self.environment.require_new(name, fields.get(name.text))
            fields.setdefault(name.text, field)
        self.environment.fields.setdefault(symbol.name, fields)

    def _function(self, function: Function, symbol: Symbol[Type]) -> None:
        self.environment.undeclared &= LIBRARY.keys()
        for parameter in function.parameters:
            self._variable(parameter, "parameter", symbol)
        for local in function.locals:
            self._variable(local, "variable", symbol)
        self.result = self.environment.resolve(function.result)
        self.environment.require_scalar(self.result, "a result", function.result.span)
        if not function.body:
            self.report(function.name.span, "function {} has an empty body", symbol.name)
        elif not walk(self._block(function.body, in_loop=False)):
            brace = function.span._replace(start=function.span.end - 1)
            last = next(filter(_has_return, reversed(function.body)), None)
            note = _WHY_NO_RETURN[type(last)] if last else None
            self.report(brace, "function {} may not execute a return", symbol.name, note=note)

    def _variable(self, declaration: Declaration, kind: Kind, function: Symbol[Type]) -> None:
        names, name = self.environment.names, declaration.name
        role = f"variable {name.text} in function {function.name}"
        variable = self._declare(declaration, kind, role, function)
        earlier = names.innermost.get(name.text)
        self.environment.require_new(name, earlier)
        if earlier and earlier.type is not variable.type:
            variable.type = UNKNOWN  # there is no telling which of the two a use means
        names.define(name.text, variable)

    def _declare(
        self, declaration: Declaration, kind: Kind, role: str, parent: Symbol[Type]
    ) -> Symbol[Type]:
        name, annotation, extent = declaration
        type_ = self.environment.resolve(annotation)
        if not is_scalar(type_):
            note = pointer_advice(type_)
            self.report(annotation.span, "invalid type {} for {}", type_, role, note=note)
            type_ = UNKNOWN
        symbol = Symbol(
            name.text, kind, type_, name.span, extent=extent, scope=parent.extent, parent=parent
        )
        self.environment.index.symbols.append(symbol)
        return symbol

    def _block(self, statements: list[syntax.Statement], in_loop: bool) -> Walk[bool]:
        """Check the statements, and tell whether they surely return."""
        returns = False
        for statement in statements:
            match statement:
                case syntax.Assign():
                    yield from self._assign(statement)
                case syntax.Call():
                    yield self.types.of(statement)
                case syntax.If(guard, then, otherwise):
                    yield from self.types.require_guard(guard, "if")
                    then_returns = yield self._block(then, in_loop)
                    otherwise_returns = yield self._block(otherwise, in_loop)
                    returns |= then_returns and otherwise_returns
                case syntax.While(guard, body):
                    yield from self.types.require_guard(guard, "while")
                    yield self._block(body, in_loop=True)
                case syntax.Return():
                    yield from self._return(statement)
                    returns = True
                case syntax.Break() | syntax.Continue() if not in_loop:
                    self.report(statement.span, "{} outside loop", statement)
        return returns

    def _assign(self, s: syntax.Assign) -> Walk[None]:
        place = yield self.types.of(s.place)
        value = yield self.types.of(s.value)
        named = self.environment.names.get(s.place.text) if isinstance(s.place, Name) else None
        if not is_scalar(place):
            wording = "invalid type {} for left-hand side of assignment '{}'"
            self.report(s.place.span, wording, place, s)
        elif not agree(place, value):
            wording = "incompatible types {} vs {} for assignment '{}'"
            self.report(s.value.span, wording, place, value, s)
        elif named and named.kind == "function" and place is not UNKNOWN:
            self.report(s.place.span, "cannot assign to function {}", named.name, rule=Rule.ADDED)

    def _return(self, s: syntax.Return) -> Walk[None]:
        value = yield self.types.of(s.value)
        if not is_scalar(self.result):
            self.environment.problems.through_wrong_signatures.add(s.value.span)
        if not agree(value, self.result):
            wording = "incompatible return type {} for '{}', should be {}"
            self.report(s.value.span, wording, value, s, self.result)
