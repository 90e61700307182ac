import pytest

import lpgb

sage = pytest.importorskip("sage.all")


def fields():
    t = sage.polygen(sage.QQ)
    yield sage.QQ, sage.QQ(-3) / 2
    yield sage.GF(7), sage.GF(7)(5)
    for k in (sage.GF(9, "z"), sage.GF(2**20, "z"), sage.CyclotomicField(5), sage.NumberField(t**2 - 2, "r")):
        yield k, k.gen() + 1
    for k in (sage.QQ["q"].fraction_field(), sage.GF(5)["q"].fraction_field(), sage.QQ["s", "t"].fraction_field()):
        yield k, (k.gen() ** 2 - 2) / (3 * k.gens()[-1] + 1)


@pytest.mark.parametrize(("k", "c"), list(fields()), ids=str)
def test_quantum_planes(k, c):
    F = sage.FreeAlgebra(k, 2, "x,y")
    x, y = F.gens()
    A = lpgb.from_sage(F * [x * y - c * y * x] * F)
    assert A.reduce(x * y**2 - 1).to_sage() == c**2 * y**2 * x - 1
    assert A.hilbert_function(sage.Integer(3)) == [1, 2, 3, 4]


def test_a_letterplace_ideal_has_the_basis_that_sage_finds():
    F = sage.FreeAlgebra(sage.QQ, 3, "x,y,z", implementation="letterplace", degrees=[1, 2, 3])
    x, y, z = F.gens()
    ideal = F * [x * y - 3 * y * x + z, y * y - x * z] * F
    A = lpgb.from_sage(ideal, degree=7)
    assert all(A.is_zero(f) for f in ideal.groebner_basis(7).gens())
    assert all(f.to_sage() in ideal for f in A.groebner_basis())


def test_sides():
    F = sage.FreeAlgebra(sage.QQ, 2, "x,y")
    x, y = F.gens()
    assert [lpgb.from_sage(ideal).is_zero(y * x) for ideal in (F * [x], [x] * F)] == [True, False]


def test_groups():
    F = sage.FreeGroup("a,b")
    a, b = F.gens()
    G = F / [a**2, b**3, (a * b) ** 4]
    A = lpgb.from_sage(G)
    w = G([1, 2, 2, 1, -2, 1, 2, 1])
    assert A.order() == G.order() == 24 and A.reduce(w).to_sage() == w and A.equal(a**3, a)


def test_a_ring_of_lpgb_goes_to_sage():
    for keys in ({"params": "q"}, {"params": "q", "minpoly": "cyclotomic(3)"}, {"params": "q", "minpoly": "q^2 + 1", "field": 3}):
        F = lpgb.FreeAlgebra("x, y", **keys)
        (x, y), (q,) = F.gens(), F.params()
        f = (sage.Integer(2) * x ** sage.Integer(2) / (q + 2) - y * sage.QQ((1, 2))).to_sage()
        (u, v), t = f.parent().gens(), f.parent().base_ring().gen()
        assert f == 2 / (t + 2) * u**2 - v / 2


def test_other_rings_are_refused():
    for k in (sage.ZZ, sage.RR, sage.Zmod(4), sage.QQbar):
        with pytest.raises(ValueError):
            lpgb.from_sage(sage.FreeAlgebra(k, 2, "x,y"))


def test_a_polynomial_base_ring_is_refused():
    # Over Q[q] the ideal of q*x does not hold x, and over Q(q) it does.
    for k in (sage.QQ["q"], sage.GF(5)["q"], sage.QQ["s", "t"]):
        F = sage.FreeAlgebra(k, 2, "x,y")
        with pytest.raises(ValueError, match=r"fraction_field\(\)"):
            lpgb.from_sage(F * [k.gen() * F.gen(0)] * F)
    k = sage.QQ["q"].fraction_field()
    F = sage.FreeAlgebra(k, 2, "x,y")
    assert lpgb.from_sage(F * [k.gen() * F.gen(0)] * F).is_zero(F.gen(0))
