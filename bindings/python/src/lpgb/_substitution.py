"""Polynomial.subs."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ._client import InputError
from ._element import Element
from ._foreign import TOKEN, evaluate, image
from ._polynomial import Polynomial
from ._rings import Ring


def name_of(ring: Ring, key: object) -> str:
    """Returns the name of a letter or a parameter."""
    f = ring(key)
    if (constant := f._constant()) in ring._handle.about["params"]:
        if constant in TOKEN.findall(ring.keys.get("minpoly", "")):
            raise InputError(f"{constant} is a root of {ring.keys['minpoly']}, and can have no other value")
        return str(constant)
    match f._terms():
        case [["1", [name]]] if not name.endswith("^-1"):
            return name
    raise InputError(f"only a letter or a parameter can be replaced, and {f} is neither")


def target_of(ring: Ring, values: Iterable[object]) -> Ring:
    """Returns the ring in which the values lie."""
    rings = [value._f.ring if isinstance(value, Element) else value.ring for value in values if isinstance(value, Element | Polynomial)]
    target = next((other for other in rings if ring._larger(other) is None), ring)
    same_field = ring.keys["field"] in ("Q", "Z", target.keys["field"])
    if not same_field or ring.keys.get("minpoly") not in (None, target.keys.get("minpoly")):
        raise InputError(f"the coefficients of {ring} have no values in {target}")
    return target


def substitute(f: Polynomial, pairs: list[tuple[object, object]]) -> Any:
    target = target_of(f.ring, [value for _, value in pairs])
    given: dict[str, Any] = {}
    for key, value in pairs:
        if (name := name_of(f.ring, key)) in given:
            raise InputError(f"{name} is given two values")
        given[name] = value if isinstance(value, Element) else target(value) if isinstance(value, str) else target._polynomial(value)

    def parameter(name: str) -> Polynomial:
        value = given[name] if name in given else target(name)
        if not isinstance(value, Polynomial) or value._constant() is None:
            raise InputError(f"the value of the parameter {name} must be a scalar")
        return value

    def letter(name: str) -> Any:
        if name in given:
            return given[name]
        return given[name[:-1]].adjoint() if name[-1] == "'" and name[:-1] in given else target(name)

    params = {name: parameter(name) for name in f.ring._handle.about["params"]}
    zero = next((value.quotient(0) for value in given.values() if isinstance(value, Element)), target.zero())
    return sum(image(f, target.one(), letter, lambda c: evaluate(c, Fraction, params)), zero)
