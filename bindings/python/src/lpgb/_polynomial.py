"""Elements of a ring. An operation only writes an expression, and the server works that out when its value is needed."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._client import InputError

if TYPE_CHECKING:
    from ._rings import Ring

RATIONAL = re.compile(r"-?\d+(/\d+)?")

# How loosely the outermost operation of an expression binds.
ATOM, PRODUCT, SUM = range(3)
# An expression is worked out once it has so many levels of brackets, or has grown by so many characters.
MOST_NESTING, MOST_GROWTH = 100, 1 << 14


def integer(text: str) -> int:
    """Reads digits. Python refuses more than a few thousand at once."""
    if len(text) < 600:
        return int(text)
    if text[0] == "-":
        return -integer(text[1:])
    half = len(text) // 2
    return integer(text[:-half]) * int(10**half) + integer(text[-half:])


def digits(n: int) -> str:
    """Undoes integer."""
    if n.bit_length() < 1900:
        return str(n)
    half = n.bit_length() // 7
    high, low = divmod(abs(n), 10**half)
    return "-" * (n < 0) + digits(high) + digits(low).zfill(half)


def fraction(text: str) -> Fraction:
    above, _, below = text.partition("/")
    return Fraction(integer(above), integer(below or "1"))


class Polynomial:
    """An immutable element of a Ring, with `+`, `-`, `*`, `**`, and `/` by a scalar.

    Polynomials are equal if they are so without the relations of any quotient. A constant equals its number, and hashes as that does.
    Modulo a prime, a constant equals many integers. It has the hash of the one that is printed for it.
    """

    __slots__ = ("_binding", "_growth", "_nesting", "_normal", "_text", "ring")

    def __init__(self, ring: Ring, text: str, *, normal: bool = False, binding: int = SUM, nesting: int = 0, growth: int = 0) -> None:
        """Is for the package. Users call the ring instead."""
        self.ring = ring
        self._text, self._binding, self._nesting, self._growth = text, binding, nesting, growth
        self._normal = text if normal else None
        if nesting > MOST_NESTING or growth > MOST_GROWTH:
            self._text, self._binding, self._nesting, self._growth = str(self), SUM, 0, 0

    def __str__(self) -> str:
        if self._normal is None:
            self._normal = self.ring._call("expand", polynomials=[self._text])["polynomials"][0]
        return self._normal

    __repr__ = __str__

    def _operand(self, binding: int) -> str:
        return self._text if self._binding <= binding else f"({self._text})"

    def _join(self, sign: str, other: object, binding: int, *, swap: bool = False) -> Polynomial:
        g = self.ring._coerce(other)
        if g is None:
            return NotImplemented  # type: ignore[no-any-return]
        f, g = (g, self) if swap else (self, g)
        left, right = f._operand(binding), g._operand({"+": PRODUCT, "-": PRODUCT, "*": PRODUCT, "/": ATOM}[sign])
        nesting = max(f._nesting + (len(left) > len(f._text)), g._nesting + (len(right) > len(g._text)))
        growth = max(f._growth, g._growth) + min(len(left), len(right)) + 1
        return Polynomial(f.ring._common(g.ring), left + sign + right, binding=binding, nesting=nesting, growth=growth)

    def __add__(self, other: object) -> Polynomial:
        return self._join("+", other, SUM)

    def __radd__(self, other: object) -> Polynomial:
        return self._join("+", other, SUM, swap=True)

    def __sub__(self, other: object) -> Polynomial:
        return self._join("-", other, SUM)

    def __rsub__(self, other: object) -> Polynomial:
        return self._join("-", other, SUM, swap=True)

    def __mul__(self, other: object) -> Polynomial:
        return self._join("*", other, PRODUCT)

    def __rmul__(self, other: object) -> Polynomial:
        return self._join("*", other, PRODUCT, swap=True)

    def _checked(self) -> Polynomial:
        """Works out an operation that may fail, so that it fails where it is written."""
        str(self)
        return self

    def __truediv__(self, other: object) -> Polynomial:
        f = self._join("/", other, PRODUCT)
        return f if f is NotImplemented else f._checked()

    def __rtruediv__(self, other: object) -> Polynomial:
        f = self._join("/", other, PRODUCT, swap=True)
        return f if f is NotImplemented else f._checked()

    def __neg__(self) -> Polynomial:
        return self * -1

    def __pos__(self) -> Polynomial:
        return self

    def __pow__(self, exponent: int) -> Polynomial:
        if not hasattr(exponent, "__index__"):
            return NotImplemented
        n = exponent.__index__()
        f = Polynomial(self.ring, f"{self._operand(ATOM)}^{digits(n)}", binding=PRODUCT, nesting=self._nesting + 1, growth=self._growth)
        return f._checked() if n < 0 else f

    def __eq__(self, other: object) -> bool:
        g = self.ring._coerce(other)
        if g is None:
            return NotImplemented
        # No hash could agree with that of the other system, and False would be a wrong answer.
        if g is not other and not isinstance(other, numbers.Rational) and g._constant() is None:
            raise TypeError("a polynomial of lpgb is not compared with one of another system; convert it with to_sage() or to_sympy()")
        if self.ring._larger(g.ring) is None:
            return False
        text = str(self)
        try:
            return text == str(g)
        except InputError:
            if g is other:
                raise
            return False  # the ring has no such fraction

    def __hash__(self) -> int:
        # In a path algebra a number prints as a multiple of the sum of the vertices.
        text = (self._constant() if self.ring._handle.about["vertices"] else None) or str(self)
        return hash(fraction(text) if RATIONAL.fullmatch(text) else text)

    def __bool__(self) -> bool:
        return str(self) != "0"

    def _terms(self) -> list[tuple[str, list[str]]]:
        terms: list[tuple[str, list[str]]] = self.ring._call("expand", polynomials=[self._text], terms=True)["polynomials"][0]
        return terms

    def _constant(self) -> str | None:
        """Returns c if this is c times 1."""
        terms = self._terms()
        if not terms:
            return "0"
        words_of_one = [[name] for name in self.ring._vertices()] or [[]]
        same = all(c == terms[0][0] for c, _ in terms)
        return terms[0][0] if same and sorted(word for _, word in terms) == sorted(words_of_one) else None

    def terms(self) -> list[tuple[Fraction | Polynomial, tuple[str, ...]]]:
        """Returns the coefficients and their words, the leading one first. A coefficient with a parameter is a Polynomial."""
        return [(self.ring._scalar(c), tuple(word)) for c, word in self._terms()]

    def degree(self) -> int | float:
        """Returns the greatest length of a word, in which each letter counts with its weight. The degree of 0 is -math.inf."""
        weights = self.ring._weights()
        return max((sum(weights[name] for name in word) for _, word in self._terms()), default=-math.inf)

    def subs(self, values: Mapping[Any, object] | None = None, /, **named: object) -> Any:
        """Replaces letters and parameters, all at once, as in `f.subs({x: y, y: x})` or `f.subs(q=1)`.

        The inverse `a^-1` and the adjoint `a'` follow their letter. If the values lie in another ring or in a quotient,
        so does the result, and what is not replaced keeps its name there.
        """
        from ._substitution import substitute

        return substitute(self, [*(values or {}).items(), *named.items()])

    def adjoint(self) -> Polynomial:
        """Returns the image under the involution of the ring."""
        return self.ring(f"({self._text})'")

    def latex(self) -> str:
        """Returns a formula, without dollar signs. A notebook shows it by itself."""
        formula: str = self.ring._call("expand", polynomials=[self._text], latex=True)["latex"][0]
        return formula

    _latex_ = latex  # Sage asks for this.

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def to_sympy(self) -> Any:
        """Returns an expression in the symbols and operators that the ring has come from, or else in new noncommutative symbols."""
        from ._sympy import to_sympy

        return to_sympy(self)

    def to_sage(self) -> Any:
        """Returns an element of the algebra or the group that the ring has come from, or else of a new free algebra or path algebra."""
        from ._sage import to_sage

        return to_sage(self)
