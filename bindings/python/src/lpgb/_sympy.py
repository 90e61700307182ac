"""SymPy's noncommutative symbols. Its commutative ones are parameters."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._foreign import evaluate, images, letters_of, safe_names
from ._polynomial import Polynomial, digits
from ._quotient import Quotient
from ._rings import FreeAlgebra


class Symbols:
    """The symbols of a ring, by their names in it."""

    def __init__(self, symbols: dict[str, Any]) -> None:
        self.symbols = symbols
        self._names = {symbol: name for name, symbol in symbols.items()}

    def read(self, element: Any) -> str | None:
        import sympy

        if not isinstance(element, sympy.Basic):
            return None
        if element in self._names:
            return self._names[element]
        if isinstance(element, sympy.Rational):
            return f"({digits(element.p)}/{digits(element.q)})"
        if isinstance(element, sympy.Equality):
            return f"{self.read(element.lhs)} - ({self.read(element.rhs)})"
        if isinstance(element, sympy.Add):
            return "(" + " + ".join(str(self.read(part)) for part in element.args) + ")"
        if isinstance(element, sympy.Mul):
            return "*".join(str(self.read(part)) for part in element.args)
        if isinstance(element, sympy.Pow) and element.exp.is_Integer:
            return f"({self.read(element.base)})^{int(element.exp)}"
        raise ValueError(f"{element} is no polynomial with exact coefficients in {', '.join(map(str, self._names))}")


def from_sympy(relations: Iterable[Any], gens: Iterable[Any] | None = None, *, field: int = 0, degree: int | None = None) -> Quotient:
    """Returns the quotient by some expressions or equations. Its questions take such expressions too.

    The letters are `gens`, largest first, or else the noncommutative symbols by name. One with a negative power gets an inverse.
    """
    import sympy

    relations = [sympy.sympify(f, strict=True) for f in relations]
    symbols = sorted({symbol for f in relations for symbol in f.free_symbols}, key=sympy.default_sort_key)
    letters = [symbol for symbol in symbols if not symbol.is_commutative] if gens is None else list(gens)
    if not letters or any(letter.is_commutative for letter in letters):
        raise ValueError("the letters must be symbols with commutative=False")
    params = [symbol for symbol in symbols if symbol.is_commutative]
    names = safe_names(str(symbol) for symbol in letters + params)
    inverted = {symbol for f in relations for power in f.atoms(sympy.Pow) if power.exp.is_negative for symbol in power.base.free_symbols}
    inverses = [name for name, letter in zip(names, letters, strict=False) if letter in inverted]
    ring = FreeAlgebra(names[: len(letters)], field=field, params=names[len(letters) :] or None, inverses=inverses or None)
    ring._origin = Symbols(dict(zip(names, letters + params, strict=True)))
    return ring.quotient([(f, 0) for f in relations], degree=degree)


def to_sympy(f: Polynomial) -> Any:
    import sympy

    symbols = {name: sympy.Symbol(name) for name in f.ring._handle.about["params"]}
    symbols |= {name: sympy.Symbol(name, commutative=False) for name in letters_of(f)}
    if isinstance(f.ring._origin, Symbols):
        symbols |= f.ring._origin.symbols
    return sympy.Add(*(c * word for c, word in images(f, sympy.Integer(1), symbols, lambda c: evaluate(c, sympy.Integer, symbols))))
