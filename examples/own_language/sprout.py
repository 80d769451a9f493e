"""Sprout, a small compiled language: `python sprout.py PROGRAM [EXECUTABLE]`."""

import sys

import dragonet
from dragonet import CompileError, Parser, Scopes, Source, lir

GRAMMAR = r"""
program    = { functions:function } { body:statement } ;
function   = "fun" name:NAME "(" [ parameters:parameter { "," parameters:parameter } ] ")"
             body:block ;
parameter  = NAME [ "[]" ] ;
block      = "{" { statement } "}" ;
statement  = "let" NAME "=" exp ";"          -> let
           | NAME "=" exp ";"                -> assign
           | exp "[" exp "]" "=" exp ";"     -> store
           | "print" exp ";"                 -> print
           | "return" exp ";"                -> return
           | "if" exp block [ "else" block ] -> if
           | "while" exp block               -> while ;
?exp       = exp ("==" | "!=" | "<" | ">") exp %prec "==" -> binary
           | exp ("+" | "-") exp %prec "+"                -> binary
           | exp ("*" | "/") exp %prec "*"                -> binary
           | NAME "(" [ exp { "," exp } ] ")"             -> call
           | exp "[" exp "]"                              -> element
           | "array" "(" exp ")"                          -> array
           | NUMBER                                       -> number
           | NAME                                         -> variable
           | "(" exp ")" ;

%nonassoc "==" "!=" "<" ">" ;
%left "+" "-" ;
%left "*" "/" ;
%precedence "[" ;

NAME   = /[a-z_][a-z0-9_]*/ ;
NUMBER = /[0-9]{1,18}/ ;
%skip /[ \t\r\n]+/ | /#[^\n]*/ ;
"""

ARRAY = lir.Array(lir.INT)


class Lowering(dragonet.Interpreter):
    """A method for each kind of node. `yield child` emits a child's code, and gives its value."""

    def __init__(self):
        self.builder = lir.Builder()
        self.code = self.builder.function("main")
        self.functions = {}
        self.variables = Scopes()

    def program(self, functions, body):
        main = self.code
        for function in functions:  # All the headings come first, so any function can call any.
            if function.name.text in self.functions:
                raise CompileError(f"'{function.name}' is defined twice", function.name.span)
            typed = [(name.text, ARRAY if mark else lir.INT) for name, mark in function.parameters]
            self.functions[function.name.text] = self.builder.function(function.name.text, typed)
        yield functions
        self.code = main
        yield body
        return self.builder.finish()

    def function(self, name, parameters, body):
        self.code = self.functions[name.text]
        with self.variables.nested():
            for (parameter, _), value in zip(parameters, self.code.parameters, strict=True):
                self.variables.define(parameter.text, value)
            yield body

    def block(self, *statements):
        with self.variables.nested():
            yield list(statements)

    def let(self, name, value):
        self.variables.define(name.text, self.code.copy((yield value)))

    def assign(self, name, value, span):
        with self.code.at(span):
            self.code.assign(look_up(name, self.variables), (yield value))

    def store(self, array, index, value, span):
        with self.code.at(span):
            self.code.set_element((yield array), (yield index), (yield value))

    def print(self, value, span):
        with self.code.at(span):
            self.code.call(self.builder.extern("print_num"), (yield value))

    def return_(self, value, span):
        with self.code.at(span):
            self.code.return_((yield value))

    def if_(self, guard, then, otherwise):
        with self.code.at(guard.span), self.code.if_((yield guard)):
            yield then
        with self.code.else_():
            yield otherwise

    def while_(self, guard, body):
        with self.code.at(guard.span), self.code.loop():
            self.code.break_unless((yield guard))
            yield body

    def binary(self, left, operator, right, span):
        with self.code.at(span):
            return self.code.binary(operator.text, (yield left), (yield right))

    def call(self, name, *arguments, span):
        with self.code.at(span):
            return self.code.call(look_up(name, self.functions), *(yield list(arguments)))

    def element(self, array, index, span):
        with self.code.at(span):
            return self.code.get_element((yield array), (yield index))

    def array(self, length, span):
        with self.code.at(span):
            return self.code.new_array(lir.INT, (yield length))

    def number(self, digits):
        return int(digits)

    def variable(self, name):
        return look_up(name, self.variables)


def look_up(name, scope):
    if name.text not in scope:
        near = dragonet.suggest(name.text, scope)
        hint = f"; did you mean '{near}'?" if near else ""
        raise CompileError(f"'{name}' is not defined{hint}", name.span)
    return scope[name.text]


def main(path, executable=None):
    try:
        program = Lowering().evaluate(Parser(GRAMMAR).parse(Source.read(path)))
        return dragonet.build(program, executable) if executable else lir.interpret(program)
    except dragonet.DragonetError as error:
        return str(error)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else __doc__)
