"""What substitution and the conversions to other systems share. They walk objects, and never evaluate text."""

from __future__ import annotations

import functools
import operator
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ._polynomial import Polynomial, integer

TOKEN = re.compile(r"\d+|[-+*/^()]|[^-+*/^()\s]+(?:\([\d,]+\))?")


def safe_names(names: Iterable[str]) -> list[str]:
    """Returns distinct names that lpgb reads. A plain one is kept, and any other is replaced."""
    names = list(names)
    safe: list[str] = []
    for i, name in enumerate(names):
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) or name in safe:
            name = f"v{i + 1}"
            while name in names or name in safe:
                name += "_"
        safe.append(name)
    return safe


def evaluate(text: str, number: Callable[[int], Any], params: Mapping[str, Any]) -> Any:
    """Returns a coefficient, as the server prints it, in another system's arithmetic."""
    tokens = ["", *reversed(TOKEN.findall(text))]

    def factor() -> Any:
        token = tokens.pop()
        if token == "-":
            return -factor()
        if token == "(":
            value = total()
            tokens.pop()
        else:
            value = params[token] if token in params else number(integer(token))
        if tokens[-1] == "^":
            tokens.pop()
            value = value ** int(tokens.pop())
        return value

    def product() -> Any:
        value = factor()
        while tokens[-1] in ("*", "/"):
            value = value * factor() if tokens.pop() == "*" else value / factor()
        return value

    def total() -> Any:
        value = product()
        while tokens[-1] in ("+", "-"):
            value = value + product() if tokens.pop() == "+" else value - product()
        return value

    return total()


def image(f: Polynomial, one: Any, letter: Callable[[str], Any], scalar: Callable[[str], Any]) -> list[Any]:
    """Returns the terms of f under the homomorphism that has these values on the letters and the coefficients."""

    @functools.cache
    def factor(name: str) -> Any:
        if not name.endswith("^-1"):
            return letter(name)
        if not name.startswith("("):
            return letter(name[:-3]) ** -1
        return functools.reduce(operator.add, image(f.ring(name[:-3]), one, letter, scalar)) ** -1

    return [scalar(c) * (functools.reduce(operator.mul, map(factor, word)) if word else one) for c, word in f._terms()]
