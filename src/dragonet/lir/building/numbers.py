"""The function builder's arithmetic and comparisons."""

from collections.abc import Collection

from dragonet.lir import model, types
from dragonet.lir.arithmetic import BITS
from dragonet.lir.building.declarations import Value
from dragonet.lir.building.emitter import Emitter, Operand
from dragonet.lir.model import CHECKED_OPERATORS, OPERATORS, RELATIONS, UNARY_OPERATORS
from dragonet.lir.types import FLOAT, INT, Type

_BINARY = (*OPERATORS, *RELATIONS)


class Numbers(Emitter):
    def binary(self, operator: str, left: Operand, right: Operand) -> Value:
        """`+ - * /` of ints or floats, and `% & | ^ << >> >>>` of ints.

        `== != < <= > >=` and the unsigned `<u <=u >u >=u` give 1 or 0.
        """
        self._operator(operator, "binary", _BINARY)
        wanted: Type | None = None if operator in ("==", "!=") else INT
        takes_floats = operator in model.FLOAT_OPERATORS or operator in model.FLOAT_RELATIONS
        if takes_floats and _is_float(right if isinstance(left, int) else left):
            wanted = FLOAT
        left = self._value(left, "binary", "left", wanted)
        right = self._value(right, "binary", "right", wanted)
        if not types.fits(left.type, right.type):
            self._require(right, left.type, "binary", "right")
        if operator in RELATIONS:
            return self._result(INT, model.Cmp, RELATIONS[operator], left.name, right.name)
        return self._result(wanted or INT, model.Arith, OPERATORS[operator], left.name, right.name)

    def checked(self, operator: str, left: Operand, right: Operand) -> Value:
        """`+ - *` of ints. A result that does not fit in 64 bits panics."""
        self._operator(operator, "checked", CHECKED_OPERATORS)
        left = self._value(left, "checked", "left", INT)
        right = self._value(right, "checked", "right", INT)
        return self._result(INT, model.Arith, CHECKED_OPERATORS[operator], left.name, right.name)

    def unary(self, operator: str, operand: Operand) -> Value:
        """`-` and `abs` of an int or a float, `~ float` of an int, `sqrt floor int` of a float."""
        self._operator(operator, "unary", ("~", *UNARY_OPERATORS))
        of_int = operator in ("~", "float") or (operator in ("-", "abs") and not _is_float(operand))
        x = self._value(operand, "unary", "operand", INT if of_int else FLOAT).name
        if not of_int or operator == "float":
            result = INT if operator == "int" else FLOAT
            return self._result(result, model.Unary, UNARY_OPERATORS[operator], x)
        if operator == "~":
            return self.binary("^", operand, -1)
        if operator == "-":
            return self.binary("-", 0, operand)
        sign = self.binary(">>", operand, BITS - 1)
        return self.binary("-", self.binary("^", operand, sign), sign)

    def _operator(self, operator: str, method: str, known: Collection[str]) -> None:
        argument = self._argument(method, "operator")
        if argument.text(operator) not in known:
            raise argument.error(f"unknown operator '{operator}'; there are {' '.join(known)}")


def _is_float(operand: Operand) -> bool:
    return operand.type is FLOAT if isinstance(operand, Value) else isinstance(operand, float)
