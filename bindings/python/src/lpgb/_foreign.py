"""What the conversions to other systems share. They walk objects, and never evaluate text."""

from __future__ import annotations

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


def images(f: Polynomial, one: Any, letters: Mapping[str, Any], scalar: Callable[[str], Any]) -> list[tuple[Any, Any]]:
    """Returns the coefficients and the words of f in another system."""
    terms = []
    for c, word in f._terms():
        value = one
        for name in word:
            value = value * (letters[name[:-3]] ** -1 if name.endswith("^-1") else letters[name])
        terms.append((scalar(c), value))
    return terms


def letters_of(f: Polynomial) -> list[str]:
    about = f.ring._handle.about
    if not about["letters"] or about["vertices"]:
        raise ValueError("only the elements of a free algebra, or of a module over one, can be converted")
    return [*about["letters"], *about["generators"]]
