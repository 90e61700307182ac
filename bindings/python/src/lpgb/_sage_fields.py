"""Sage's rings of coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ._foreign import TOKEN, evaluate, safe_names
from ._polynomial import Polynomial, digits
from ._rings import Ring, keys_of


class Field:
    """A ring of coefficients in Sage. It is Z, Z/n or Q, or is made from a smaller one by a root or by rational functions."""

    def __init__(self, ring: Any, taken: Sequence[str] = ()) -> None:
        from sage.all import QQ, ZZ
        from sage.rings.finite_rings.finite_field_base import FiniteField
        from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
        from sage.rings.fraction_field import FractionField_generic
        from sage.rings.function_field.function_field_rational import RationalFunctionField
        from sage.rings.number_field.number_field_base import NumberField

        self.ring = ring
        self.below: Field | None = None
        self.minimal: Any = None
        self.params: dict[str, Any] = {}
        if ring is ZZ or ring is QQ or isinstance(ring, IntegerModRing_generic):
            return
        if isinstance(ring, FiniteField):
            below, self.minimal = ring.prime_subfield(), ring.modulus()
        elif isinstance(ring, NumberField) and ring.is_absolute():
            below, self.minimal = QQ, ring.polynomial()
        elif isinstance(ring, RationalFunctionField):
            below = ring.constant_base_field()
        elif isinstance(ring, FractionField_generic) and is_polynomial_ring(ring.ring()):
            below = ring.base_ring().fraction_field()
        elif isinstance(ring, NumberField):
            raise ValueError(f"{ring} is a relative number field; make the algebra over its absolute_field()")
        elif is_polynomial_ring(ring, laurent=True):
            raise ValueError(f"{ring} is no field; for generic values, make the algebra over its fraction_field()")
        else:
            raise ValueError(f"lpgb has no coefficients in {ring}")
        self.below = Field(below, taken)
        taken = [*taken, *self.below.params]
        self._names = safe_names([*taken, *ring.variable_names()])[len(taken) :]
        self.params = self.below.params | dict(zip(self._names, ring.gens(), strict=True))

    def keys(self) -> dict[str, str]:
        """Returns the keys of a problem file."""
        from sage.all import QQ, ZZ

        if self.below is None:
            return {"field": "Q" if self.ring is QQ else "Z" if self.ring is ZZ else f"Z/{self.ring.characteristic()}"}
        minpoly = None if self.minimal is None else self._polynomial(self.minimal)
        return self.below.keys() | keys_of(params=", ".join(self.params), minpoly=minpoly)

    def _polynomial(self, f: Any) -> str:
        assert self.below is not None
        terms = ["0"]
        for exponents, c in f.dict().items():
            powers = zip(self._names, exponents if hasattr(exponents, "__iter__") else [exponents], strict=True)
            terms.append(self.below.text(c) + "".join(f"*{name}^{int(e)}" for name, e in powers))
        return "(" + " + ".join(terms) + ")"

    def text(self, c: Any) -> str:
        c = self.ring(c)
        if self.minimal is not None:
            return self._polynomial(c.polynomial())
        if self.below is not None:
            return f"({self._polynomial(c.numerator())}/{self._polynomial(c.denominator())})"
        if self.ring.characteristic() > 0:
            return digits(int(c))
        return f"({digits(int(c.numerator()))}/{digits(int(c.denominator()))})"

    def read(self, ring: Ring, element: Any) -> Polynomial | None:
        return Polynomial(ring, self.text(element)) if coerces(element, self.ring) else None

    def write(self, text: str) -> Any:
        return evaluate(text, self.ring, {name: self.ring(value) for name, value in self.params.items()})


def coerces(element: Any, parent: Any) -> bool:
    from sage.structure.element import Element

    return isinstance(element, Element) and bool(parent.has_coerce_map_from(element.parent()))


def is_polynomial_ring(ring: Any, *, laurent: bool = False) -> bool:
    from sage.rings.polynomial.laurent_polynomial_ring_base import LaurentPolynomialRing_generic
    from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
    from sage.rings.polynomial.polynomial_element import Polynomial as Univariate

    return (
        isinstance(ring, MPolynomialRing_base)
        or (laurent and isinstance(ring, LaurentPolynomialRing_generic))
        or (hasattr(ring, "zero") and isinstance(ring.zero(), Univariate))
    )


def field_of(ring: Ring, taken: Sequence[str] = ()) -> Field:
    """Returns the coefficients of a ring in Sage. They are those that it has come from, or else new ones."""
    from sage.all import GF, QQ, ZZ, NumberField, PolynomialRing, Zmod

    key, params = ring.keys["field"], list(ring._handle.about["params"])
    given = getattr(ring._origin, "field", ring._origin)
    if isinstance(given, Field) and set(given.params) == set(params):
        return given
    base = QQ if key == "Q" else ZZ if key == "Z" else Zmod(int(key[2:])) if key.startswith("Z/") else GF(int(key))
    names = dict(zip(params, safe_names([*taken, *params])[len(taken) :], strict=True))
    values = {}
    if minpoly := ring.keys.get("minpoly"):
        root = next(name for name in params if name in TOKEN.findall(minpoly))
        minimal = evaluate(minpoly, base, {root: PolynomialRing(base, "x").gen()})
        name = names.pop(root)
        base = NumberField(minimal, name) if base is QQ else GF((base.order(), minimal.degree()), name, modulus=minimal)
        values[root] = base.gen()
    if names:
        base = PolynomialRing(base, list(names.values())).fraction_field()
        values |= zip(names, base.gens(), strict=True)
    field = Field(base)
    field.params = values
    return field
