"""What the questions return."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, overload

from ._client import Reply
from ._polynomial import Polynomial
from ._rings import Ring


@dataclass(frozen=True)
class Grounds:
    """What an answer rests on: `proved` or `probable`, and the polynomials in the parameters that must not vanish.

    The certainty is None where the reply claims none, as when nothing is known. `limit` is as for Unknown.
    """

    certainty: str | None
    nonzero: tuple[str, ...]
    notes: tuple[str, ...]
    limit: str | None = None

    @staticmethod
    def of(reply: Reply) -> Grounds:
        return Grounds(reply.get("certainty"), tuple(reply.get("nonzero", ())), tuple(reply["notes"]), reply.get("limit"))


class Basis(Sequence[Polynomial]):
    """A reduced Gröbner basis, ascending. If `over` is "pbw", it is a basis over a PBW algebra, and not in the free algebra."""

    def __init__(self, elements: list[Polynomial], reply: Reply) -> None:
        """Is for the package. Users call Quotient.groebner_basis."""
        self._elements = elements
        self.status: str = reply["status"]
        self.certainty: str = reply["certainty"]
        self.degree: int | None = reply["degree"]
        self.nonzero: tuple[str, ...] = tuple(reply.get("nonzero", ()))
        self.over: str | None = reply.get("over")

    @overload
    def __getitem__(self, index: int) -> Polynomial: ...
    @overload
    def __getitem__(self, index: slice) -> list[Polynomial]: ...
    def __getitem__(self, index: int | slice) -> Polynomial | list[Polynomial]:
        return self._elements[index]

    def __iter__(self) -> Iterator[Polynomial]:
        return iter(self._elements)

    def __len__(self) -> int:
        return len(self._elements)

    def __repr__(self) -> str:
        shown = ", ".join(map(str, self[:20])) + (", ..." if len(self) > 20 else "")
        return f"<{self.status}, {self.certainty} basis of {len(self)}: {shown}>"

    def to_sage(self) -> list[Any]:
        """Returns the elements in Sage."""
        return [f.to_sage() for f in self]

    def _repr_latex_(self) -> str:
        rows = [f.latex() for f in self[:20]] + [r"\vdots"] * (len(self) > 20)
        return r"$\begin{array}{l}" + r" \\ ".join(rows) + r"\end{array}$"


@dataclass(frozen=True)
class Series:
    """A Hilbert series in lowest terms. Both lists begin with degree 0."""

    numerator: tuple[int, ...]
    denominator: tuple[int, ...]
    text: str

    def __repr__(self) -> str:
        return self.text

    def coefficients(self, degree: int) -> list[int]:
        """Returns its expansion up to a degree."""
        terms = [*self.numerator, *[0] * (degree + 1)][: degree + 1]
        for i in range(len(terms)):
            terms[i] -= sum(c * terms[i - j] for j, c in enumerate(self.denominator[1 : i + 1], 1))
        return terms

    def to_sage(self) -> Any:
        """Returns a rational function in t over the rationals."""
        from sage.all import QQ

        return QQ["t"](list(self.numerator)) / QQ["t"](list(self.denominator))


@dataclass(frozen=True)
class Matrices:
    """The action of each letter on the normal words, by the entries that are not 0. The matrices multiply as the letters do."""

    words: list[Polynomial]
    entries: dict[str, dict[tuple[int, int], Fraction | Polynomial]]
    _ring: Ring = field(repr=False, compare=False)

    def __getitem__(self, letter: str | Polynomial) -> list[list[Fraction | Polynomial]]:
        """Returns a matrix as a list of rows."""
        entries, indices = self.entries[str(letter)], range(len(self.words))
        return [[entries.get((i, j), Fraction(0)) for j in indices] for i in indices]

    def to_sage(self, *, sparse: bool = False) -> dict[str, Any]:
        """Returns a matrix of Sage for the name of each letter."""
        from ._sage import matrices_to_sage

        return matrices_to_sage(self, sparse)


@dataclass(frozen=True)
class Betti:
    """The ranks of the terms of a minimal resolution, and with a grading their generators by degree, as far as `degree`.

    `dimension` is the global or the projective dimension, or None if that is not known.
    """

    ranks: list[int]
    numbers: list[dict[int, int]] | None
    degree: int | None
    dimension: int | float | None


@dataclass(frozen=True)
class Centre:
    """Central elements. `dimension` is None unless they span the whole centre.

    With a bound, `coefficients` says how many central elements each degree adds.
    """

    basis: list[Polynomial]
    dimension: int | None
    coefficients: list[int] | None


@dataclass(frozen=True)
class Radical:
    """The Jacobson radical J, with the dimensions of J^i/J^(i+1) from i = 0."""

    basis: list[Polynomial]
    dimension: int
    layers: list[int]
    semisimple: bool


@dataclass(frozen=True)
class Simples:
    """The simple modules over the algebraic closure. Each block lists its modules, by their index in `dimensions`.

    Row i of `cartan` has the composition factors of the projective cover of module i, and row i of `ext` the dimensions of Ext^1 from it.
    """

    dimensions: list[int]
    blocks: list[list[int]]
    cartan: list[list[int]]
    ext: list[list[int]]


@dataclass(frozen=True)
class Homology:
    """The dimension in each degree from 0, or over Z the rank. The torsion of each degree maps an order to its number of cyclic groups."""

    ranks: list[int]
    torsion: list[dict[int, int]]


@dataclass(frozen=True)
class Hochschild:
    """The dimensions from degree 0."""

    cohomology: list[int]
    homology: list[int]
