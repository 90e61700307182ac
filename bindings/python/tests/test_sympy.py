import pytest

import lpgb

sympy = pytest.importorskip("sympy")


def test_the_weyl_algebra():
    a, b = sympy.symbols("a b", commutative=False)
    A = lpgb.from_sympy([a * b - b * a - 1])
    assert A.reduce(a**2 * b**2).to_sympy() == b**2 * a**2 + 4 * b * a + 2


def test_any_symbol_comes_back_as_it_was():
    x, y = sympy.Symbol(r"\hat{x}, y", commutative=False), sympy.Symbol("__import__('os')", commutative=False)
    q = sympy.Symbol("q", positive=True)
    A = lpgb.from_sympy([sympy.Eq(x * y, y * x * (q**2 - 1) / (2 * q))], gens=[x, y])
    assert sympy.expand(A.reduce(x * y * q).to_sympy() - (q**2 - 1) / 2 * y * x) == 0
    assert lpgb.from_sympy([x**-3 - 1]).reduce(x**2).to_sympy() == x**-1
    assert lpgb.from_sympy([x**-3]).is_zero(x)


def test_what_is_no_polynomial_is_refused():
    a = sympy.Symbol("a", commutative=False)
    for bad in (0.5 * a, sympy.sqrt(2) * a, sympy.exp(a), sympy.Symbol("c"), "a"):
        with pytest.raises(ValueError):
            lpgb.from_sympy([bad])
