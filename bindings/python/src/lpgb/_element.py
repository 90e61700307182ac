"""Elements of a quotient. An operation only writes an expression, and the server reduces that as it works it out."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._client import InputError
from ._polynomial import Polynomial, digits

if TYPE_CHECKING:
    from ._quotient import Quotient

# An expression is replaced by its normal form once it has so many operations.
MOST_OPERATIONS = 100


class Element:
    """An immutable element of a Quotient A, made by `A(f)`. It has the operations of a Polynomial, and prints as its normal form.

    `==` asks whether two elements are equal in A, and raises Unknown if that is not known. An element can also be compared with a scalar.
    To compare it with a polynomial f, write `A(f)`. The quotient by a one-sided ideal has no products, but polynomials act on that side.
    """

    __slots__ = ("_f", "_normal", "_operations", "quotient")

    def __init__(self, quotient: Quotient, f: Polynomial, operations: int = 0) -> None:
        """Is for the package. Users call the quotient instead."""
        self.quotient, self._f, self._operations = quotient, f, operations
        self._normal: Polynomial | None = None
        if operations > MOST_OPERATIONS:
            self._f, self._operations = self.lift(), 0

    def lift(self) -> Polynomial:
        """Returns the normal form."""
        if self._normal is None:
            self._normal = self.quotient.reduce(self._f)
        return self._normal

    def __str__(self) -> str:
        return str(self.lift())

    __repr__ = __str__

    def _join(self, sign: str, other: object, *, swap: bool = False) -> Element:
        side = self.quotient._side()
        if isinstance(other, Element):
            if sign == "*" and side:
                raise InputError(f"the quotient by a {side} ideal has no products; multiply by a polynomial on the {side}")
            g, operations = self.quotient._polynomial(other), other._operations
        elif (coerced := self._f.ring._coerce(other)) is None:
            return NotImplemented  # type: ignore[no-any-return]
        elif sign == "*":
            if side == ("right" if swap else "left") and coerced._constant() is None:
                raise InputError(f"the quotient by a {side} ideal can be multiplied only on the {side}")
            g, operations = coerced, 0
        else:
            g, operations = self.quotient._polynomial(coerced), 0
        left, right = (g, self._f) if swap else (self._f, g)
        f = Polynomial(self._f.ring._common(g.ring), f"({left._text}){sign}({right._text})")
        return Element(self.quotient, f, self._operations + operations + 1)

    def __add__(self, other: object) -> Element:
        return self._join("+", other)

    def __radd__(self, other: object) -> Element:
        return self._join("+", other, swap=True)

    def __sub__(self, other: object) -> Element:
        return self._join("-", other)

    def __rsub__(self, other: object) -> Element:
        return self._join("-", other, swap=True)

    def __mul__(self, other: object) -> Element:
        return self._join("*", other)

    def __rmul__(self, other: object) -> Element:
        return self._join("*", other, swap=True)

    def __truediv__(self, other: object) -> Element:
        # An exact division over Z is not offered, since with torsion its value would depend on the representative.
        g = other if isinstance(other, Element) else self._f.ring._coerce(other)
        return NotImplemented if g is None else self * g**-1

    def __rtruediv__(self, other: object) -> Element:
        g = self._f.ring._coerce(other)
        return NotImplemented if g is None else (self**-1)._join("*", g, swap=True)

    def __neg__(self) -> Element:
        return self * -1

    def __pos__(self) -> Element:
        return self

    def __pow__(self, exponent: int) -> Element:
        if not hasattr(exponent, "__index__"):
            return NotImplemented
        if side := self.quotient._side():
            raise InputError(f"the quotient by a {side} ideal has no powers")
        n = exponent.__index__()
        base = self._f if n >= 0 else self._f**-1
        return Element(self.quotient, Polynomial(base.ring, f"({base._text})^{digits(abs(n))}"), self._operations + 1)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Element):
            return self.quotient._handle.same(other.quotient._handle) and self.quotient.equal(self, other)
        g = self._f.ring._coerce(other)
        if g is None:
            return NotImplemented
        # Polynomials that differ may be one element, so no hash could agree with this comparison.
        if g._constant() is None:
            raise TypeError("an element of a quotient A is not compared with a polynomial f; write A(f), or take the element's lift()")
        return self.quotient.equal(self, g)

    def __hash__(self) -> int:
        f = self.lift()
        terms = f._terms()
        # The normal form of 1 has only vertices, and the generator that stands for 1 modulo a one-sided ideal.
        if all(name in f.ring._vertices() or name == f.ring._unit for _, word in terms for name in word):
            scalar = f.ring._scalar(terms[0][0] if terms else "0")
            if self == scalar:
                return hash(scalar)
        return hash((Element, str(f)))

    def __bool__(self) -> bool:
        return not self.quotient.is_zero(self)

    def adjoint(self) -> Element:
        """Returns the image under the involution of the ring."""
        if side := self.quotient._side():
            raise InputError(f"the quotient by a {side} ideal has no involution")
        return self.quotient(self.lift().adjoint())

    def latex(self) -> str:
        """Returns the formula of the normal form."""
        return self.lift().latex()

    _latex_ = latex  # Sage asks for this.

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def to_sympy(self) -> Any:
        """Returns the normal form in SymPy."""
        return self.lift().to_sympy()

    def to_sage(self) -> Any:
        """Returns the element of the quotient that `from_sage` was given. If it was given an ideal, this returns the normal form."""
        f = self.lift().to_sage()
        return f if self.quotient._given is None else self.quotient._given(f)
