"""Sage's free algebras, letterplace algebras and finitely presented groups."""

from __future__ import annotations

from typing import Any

from ._foreign import evaluate, images, letters_of, safe_names
from ._polynomial import Polynomial, digits
from ._quotient import Quotient
from ._rings import FreeAlgebra, FreeGroup


class Field:
    """A ring of coefficients in Sage: Q or a prime field, one extension of that, or rational functions over it."""

    def __init__(self, ring: Any, taken: list[str]) -> None:
        from sage.all import QQ, NumberFields

        self.field: Any = ring.fraction_field() if ring.is_integral_domain() and ring.base_ring().is_field() else None
        self.minimal = None
        if self.field is None or not ring.is_exact():
            raise ValueError(f"lpgb has no coefficients in {ring}")
        if not ring.is_field():
            raise ValueError(f"{ring} is no field; for generic values, make the algebra over its fraction_field()")
        if self.field is QQ or (self.field.is_finite() and self.field.is_prime_field()):
            gens = []
        elif ring.is_finite() or (ring in NumberFields() and ring.is_absolute()):
            gens, self.minimal = [ring.gen()], ring.modulus() if ring.is_finite() else ring.polynomial()
        elif (ring.base_ring() is QQ or ring.base_ring().is_prime_field()) and hasattr(self.field, "ring"):
            gens = list(self.field.gens())
        else:
            raise ValueError(f"lpgb has no coefficients in {ring}")
        self.params = dict(zip(safe_names(taken + [str(g) for g in gens])[len(taken) :], gens, strict=True))

    def _rational(self, c: Any) -> str:
        return f"({digits(int(c.numerator()))}/{digits(int(c.denominator()))})" if self.field.characteristic() == 0 else str(int(c))

    def polynomial(self, f: Any) -> str:
        terms = ["0"]
        for exponents, c in f.dict().items():
            powers = zip(self.params, exponents if hasattr(exponents, "__iter__") else [exponents], strict=True)
            terms.append(self._rational(c) + "".join(f"*{name}^{int(e)}" for name, e in powers))
        return "(" + " + ".join(terms) + ")"

    def read(self, c: Any) -> str:
        c = self.field(c)
        if not self.params:
            return self._rational(c)
        if self.minimal is not None:
            return self.polynomial(c.polynomial())
        return self.polynomial(c.numerator()) + "/" + self.polynomial(c.denominator())


class Algebra:
    """A free algebra of Sage, in either implementation."""

    def __init__(self, algebra: Any) -> None:
        self.algebra = algebra
        self.names = safe_names(algebra.variable_names())
        self.field = Field(algebra.base_ring(), self.names)
        self.letterplace = hasattr(algebra, "commutative_ring")

    def _terms(self, f: Any) -> list[tuple[list[int], Any]]:
        if not self.letterplace:
            return [(word.to_list(indices=True), c) for word, c in f.monomial_coefficients().items()]
        # Each place has a variable for each letter, and with weights one more that only fills places.
        width = self.algebra.commutative_ring().ngens()
        return [([i % width for i in exponents.nonzero_positions() if i % width < len(self.names)], c) for exponents, c in f]

    def read(self, element: Any) -> str | None:
        if not hasattr(element, "parent") or not self.algebra.has_coerce_map_from(element.parent()):
            return None
        terms = self._terms(self.algebra(element))
        return " + ".join(["0"] + [self.field.read(c) + "".join("*" + self.names[i] for i in word) for word, c in terms])

    def write(self, f: Polynomial) -> Any:
        base, letters = self.algebra.base_ring(), dict(zip(self.names, self.algebra.gens(), strict=True))
        terms = images(f, self.algebra.one(), letters, lambda c: base(evaluate(c, self.field.field, self.field.params)))
        return sum((c * word for c, word in terms), self.algebra.zero())


class Group:
    """A free or a finitely presented group of Sage."""

    def __init__(self, group: Any) -> None:
        self.group = group
        self.names = safe_names(group.variable_names())

    def word(self, element: Any) -> str:
        return "*".join(self.names[abs(i) - 1] + "^-1" * (i < 0) for i in element.Tietze()) or "1"

    def read(self, element: Any) -> str | None:
        parents = [self.group, self.group.free_group()] if hasattr(self.group, "free_group") else [self.group]
        return self.word(element) if hasattr(element, "Tietze") and element.parent() in parents else None

    def write(self, f: Polynomial) -> Any:
        terms = images(f, self.group.one(), dict(zip(self.names, self.group.gens(), strict=True)), str)
        if [c for c, _ in terms] != ["1"]:
            raise ValueError(f"{f} is not one word, and so is no element of the group")
        return terms[0][1]


def from_sage(given: Any, *, degree: int | None = None) -> Quotient:
    """Returns the quotient by an ideal of a free algebra, or the algebra of a finitely presented group. Its questions take Sage's elements.

    The order is deglex. In an algebra the first generator is the largest, and in a group the last.
    """
    from sage.algebras.free_algebra import FreeAlgebra_generic
    from sage.algebras.letterplace.free_algebra_letterplace import FreeAlgebra_letterplace
    from sage.groups.finitely_presented import FinitelyPresentedGroup
    from sage.groups.free_group import FreeGroup_class
    from sage.rings.noncommutative_ideals import Ideal_nc

    if isinstance(given, FinitelyPresentedGroup | FreeGroup_class):
        group = Group(given)
        free = FreeGroup(reversed(group.names))
        free._origin = group
        return free.quotient(map(group.word, given.relations() if isinstance(given, FinitelyPresentedGroup) else []), degree=degree)
    parent, relations, side = (given.ring(), given.gens(), given.side()) if isinstance(given, Ideal_nc) else (given, [], "twosided")
    if not isinstance(parent, FreeAlgebra_generic | FreeAlgebra_letterplace):
        raise TypeError(f"expected a free algebra, an ideal of one, or a finitely presented group, but found {given}")
    algebra = Algebra(parent)
    field = algebra.field
    weights = [int(g.degree()) if hasattr(g, "degree") else 1 for g in parent.gens()]
    ring = FreeAlgebra(
        algebra.names,
        field=int(field.field.characteristic()),
        params=list(field.params) or None,
        minpoly=None if field.minimal is None else field.polynomial(field.minimal),
        weights=weights if max(weights) > 1 else None,
    )
    ring._origin = algebra
    return ring.quotient(relations, degree=degree, side=None if side == "twosided" else side)


def new_algebra(f: Polynomial) -> Algebra:
    """Returns a free algebra of Sage with the letters and the field of f."""
    from sage.all import GF, QQ, FreeAlgebra, NumberField, PolynomialRing

    keys, params, letters = f.ring.keys, f.ring._handle.about["params"], letters_of(f)
    if "group" in keys or "inverses" in keys:
        raise ValueError("Sage's free algebras have no inverses; start from a group of Sage")
    names = safe_names(letters + params)
    if keys["field"].startswith("Z"):
        raise ValueError("a polynomial over Z has no algebra in Sage here; take its terms")
    field = QQ if keys["field"] == "Q" else GF(int(keys["field"]))
    if "minpoly" in keys and len(params) > 1:
        raise ValueError("parameters beside the root of minpoly are not converted to Sage")
    if params:
        polynomials = PolynomialRing(field, names[len(letters) :])
        if "minpoly" in keys:
            minimal = polynomials(evaluate(keys["minpoly"], field, {params[0]: polynomials.gen()}))
            field = NumberField(minimal, names[-1]) if field is QQ else GF((field.order(), minimal.degree()), names[-1], modulus=minimal)
        else:
            field = polynomials.fraction_field()
    algebra = Algebra(FreeAlgebra(field, len(letters), names[: len(letters)]))
    algebra.names, algebra.field.params = letters, dict(zip(params, algebra.field.params.values(), strict=True))
    return algebra


def to_sage(f: Polynomial) -> Any:
    origin = f.ring._origin
    return (origin if isinstance(origin, Algebra | Group) and "module" not in f.ring.keys else new_algebra(f)).write(f)
