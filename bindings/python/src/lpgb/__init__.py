"""Noncommutative Gröbner bases. All mathematics is done by the command lpgb, which this package carries and starts by itself."""

from ._answers import Basis, Betti, Centre, Grounds, Hochschild, Homology, Matrices, Radical, Series, Simples
from ._client import InputError, Progress, ServerError, Unknown
from ._element import Element
from ._nichols import nichols
from ._polynomial import Polynomial
from ._quotient import Options, Quotient, example, lift, load, loads
from ._rings import FreeAlgebra, FreeGroup, FreeMonoid, FreeSemigroup, PathAlgebra, Ring
from ._sage import from_sage
from ._sympy import from_sympy

__all__ = [
    "Basis",
    "Betti",
    "Centre",
    "Element",
    "FreeAlgebra",
    "FreeGroup",
    "FreeMonoid",
    "FreeSemigroup",
    "Grounds",
    "Hochschild",
    "Homology",
    "InputError",
    "Matrices",
    "Options",
    "PathAlgebra",
    "Polynomial",
    "Progress",
    "Quotient",
    "Radical",
    "Ring",
    "Series",
    "ServerError",
    "Simples",
    "Unknown",
    "example",
    "from_sage",
    "from_sympy",
    "lift",
    "load",
    "loads",
    "nichols",
]
