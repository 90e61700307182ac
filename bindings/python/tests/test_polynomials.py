import math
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


def test_a_number_hashes_as_the_polynomial_that_it_equals():
    Q = lpgb.PathAlgebra([1, 2], {"a": (1, 2)})
    e1, e2 = Q.idempotents()
    assert {e1 + e2, (e1 + e2) / -2, e1 * e2} == {1, Fraction(-1, 2), 0} and len({e1, e1 + 2 * e2, 1}) == 3
    assert {lpgb.FreeAlgebra("x", field=7)(8)} == {1}
    assert lpgb.FreeAlgebra("x", field="Z")(1) != Fraction(1, 2) and lpgb.FreeAlgebra("x", field=7)(1) != Fraction(1, 7)


def test_the_declared_letters_come_first():
    u, v, p, *adjoints = lpgb.FreeAlgebra("u, v, p", involution="u, v, p = p").gens()
    assert [str(f) for f in (u, v, p)] == ["u", "v", "p"] and adjoints == [u.adjoint(), v.adjoint()]
    assert (u * v * p).adjoint() == p * adjoints[1] * adjoints[0]
    assert [str(f) for f in lpgb.FreeAlgebra("u', u", involution="u = u'").gens()] == ["u'", "u"]


def test_degrees():
    F = lpgb.FreeAlgebra("t >> x, y", weights=[1, 2, 5], inverses="x", params="q")
    (t, x, y), (q,) = F.gens(), F.params()
    assert [f.degree() for f in (t + y * x, x**-3, q**4, x - x)] == [7, 6, 0, -math.inf]
    v, w = F.module("v, w", degrees=[1, 4]).gens()
    assert (t * v + x * w).degree() == 6
    a, b = lpgb.FreeGroup("a, b").gens()
    assert (a**-2 * b).degree() == 3 and lpgb.loads("group: a, b\nweights: 2, 3\nrelations:").ring("a^-1*b").degree() == 5
    Q = lpgb.PathAlgebra([1, 2], {"a": (1, 2), "b": (2, 1)}, weights=[3, 4])
    assert (Q.one().degree(), Q("a*b*a").degree()) == (0, 10)


def test_substitution_is_a_homomorphism():
    F = lpgb.FreeAlgebra("x, y", params="q, r")
    (x, y), (q, r) = F.gens(), F.params()

    def f(x, y, q):
        return x * y - (q**2 + 1) / (q - r) * y * x**2 + q / 3

    assert f(x, y, q).subs({x: y, y: x + 1, q: r**2}) == f(y, x + 1, r**2)
    assert f(x, y, q).subs(q=2, x="y^2") == f(y**2, y, F(2)) and x.subs() == x
    a, b = lpgb.FreeGroup("a, b").gens()
    assert (a**-1 * b).subs(a=a * b) == b**-1 * a**-1 * b
    u, v, *_ = lpgb.FreeAlgebra("u, v", involution="all").gens()
    assert (u.adjoint() * u).subs(u=u * v) == (u * v).adjoint() * u * v
    for bad in ({q: r}, {q: x}, {x * y: 1}, {"z": 1}, {x: 1, "x": 2}):
        with pytest.raises(lpgb.InputError):
            f(x, y, q).subs(bad)


def test_substitution_into_another_ring():
    e, f, h = lpgb.FreeAlgebra("e, f, h").gens()
    d, x = lpgb.FreeAlgebra("d, x").gens()
    assert (e * f + 2).subs(e=x, f=d) == x * d + 2
    weyl = d.ring / [d * x - x * d - 1]
    values = {e: weyl(x**2 / 2), f: weyl(-(d**2) / 2), h: weyl(x * d + Fraction(1, 2))}
    assert all(relation.subs(values) == 0 for relation in (e * f - f * e - h, h * e - e * h - 2 * e, h * f - f * h + 2 * f))
    with pytest.raises(lpgb.InputError, match="unknown name h"):
        (e * h).subs(e=x)
    with pytest.raises(lpgb.InputError, match="no values"):
        lpgb.FreeAlgebra("x", field=7)("5*x").subs(x=x)
    with pytest.raises(lpgb.InputError, match="root"):
        lpgb.FreeAlgebra("x", params="i", minpoly="i^2 + 1")("i*x").subs(i=2)
