"""Arithmetic written as text, as in "13*K + K/2". A formula is read and never run as code."""

import ast
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

Values: TypeAlias = Mapping[str, int]

_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: Fraction,
    ast.LtE: operator.le,
}


def evaluate(formula: str, values: Values) -> int | None:
    """The value of a formula in + - * / and <=, or None if it is not whole. True is 1.

    >>> evaluate("13*K + K/2", {"K": 2}), evaluate("K/2", {"K": 1})
    (27, None)
    """
    value = _read(formula)(values)
    return int(value) if value.denominator == 1 else None


@cache
def _read(formula: str) -> Callable[[Values], Any]:
    return _function(ast.parse(formula, mode="eval").body)


def _function(node: ast.expr) -> Callable[[Values], Any]:
    def refuse(_values: Values) -> Any:
        raise ValueError(f"a formula cannot hold {ast.unparse(node)!r}")

    match node:
        case ast.Constant(int(number)):
            return lambda _: number
        case ast.Name(name):
            return lambda values: values[name] if name in values else refuse(values)
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]) if (
            type(sign) in _OPERATORS
        ):
            apply, first, second = _OPERATORS[type(sign)], _function(left), _function(right)
            return lambda values: apply(first(values), second(values))
    return refuse
