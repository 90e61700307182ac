import pickle
import random
from fractions import Fraction

import pytest

import lpgb


def test_arithmetic_agrees_with_matrices():
    """A random expression has the same value in 2 by 2 matrices as its terms have."""

    def times(a, b):
        return [[sum(a[i][k] * b[k][j] for k in range(2)) for j in range(2)] for i in range(2)]

    def combine(a, b, c=1):
        return [[a[i][j] + c * b[i][j] for j in range(2)] for i in range(2)]

    zero, one, values = [[0, 0], [0, 0]], [[1, 0], [0, 1]], {"x": [[1, 2], [3, 5]], "y": [[0, 7], [1, 4]]}
    F, rng = lpgb.FreeAlgebra("x, y"), random.Random(1)

    def expression(depth):
        if depth == 0:
            name = rng.choice("xy")
            return F.gens()[name == "y"], values[name]
        (f, a), (g, b), c = expression(depth - 1), expression(depth - 1), Fraction(rng.choice([-3, 2, 5]), rng.choice([1, 7]))
        return rng.choice(
            [
                lambda: (f + g, combine(a, b)),
                lambda: (f - g, combine(a, b, -1)),
                lambda: (f * g, times(a, b)),
                lambda: (-(f**2), combine(zero, times(a, a), -1)),
                lambda: (c - f / c, combine(combine(zero, one, c), a, -1 / c)),
                lambda: (f * (g / c) * c, times(a, b)),
            ]
        )()

    for _ in range(150):
        f, want = expression(3)
        total = zero
        for c, word in f.terms():
            product = one
            for name in word:
                product = times(product, values[name])
            total = combine(total, product, c)
        assert total == want


def test_equality_and_hashing():
    F = lpgb.FreeAlgebra("x, y", params="q")
    (x, y), (q,) = F.gens(), F.params()
    assert len({(q**2 - 1) / (q - 1) * x, q * x + x, x * y, y * x}) == 3
    assert x - x + Fraction(1, 2) == Fraction(1, 2) and hash(x - x + 3) == hash(3)
    assert x != lpgb.FreeAlgebra("x, y", field=7).gens()[0] and x != "x" and not x - x
    assert F([(q, ["x", "y"]), (Fraction(-1, 2), [])]) == F("q*x*y - 1/2") == pickle.loads(pickle.dumps(q * x * y - Fraction(1, 2)))
    assert (x**2 / 3)._repr_latex_() == r"$\tfrac{1}{3}\,x^{2}$"


def test_long_expressions_and_numbers():
    x, y = lpgb.FreeAlgebra("x, y").gens()
    f = x
    for _ in range(1500):
        f = (f - y) * 1 + y
    for _ in range(60):
        f = f + f
    assert f == 2**60 * x
    assert sum(i * x ** (i % 5) for i in range(5000)).terms()[0] == (sum(range(4, 5000, 5)), ("x",) * 4)
    assert (-(7**9000) * x / 10**5000).terms() == [(Fraction(-(7**9000), 10**5000), ("x",))]


def test_bad_operations_fail_where_they_are_written():
    x, y = lpgb.FreeAlgebra("x, y").gens()
    for bad in (lambda: x / y, lambda: x / 0, lambda: x**-1, lambda: x + lpgb.FreeAlgebra("x").gens()[0]):
        with pytest.raises(ValueError):
            bad()
    with pytest.raises(TypeError):
        x * 0.5


def test_names_stay_names():
    for name in ["x, y", "x\nrelations:", 'x", "field": "2', "x >> y", "x+y", ""]:
        with pytest.raises(ValueError):
            lpgb.FreeAlgebra([name, "z"])
    with pytest.raises(ValueError):
        lpgb.FreeAlgebra("x")([("1) + (x", [])])
