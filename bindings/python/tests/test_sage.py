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
    for k in (sage.Frac(sage.ZZ["q"]), sage.Frac(sage.ZZ["s", "t"]), sage.FunctionField(sage.QQ, "q")):
        yield k, (k.gen() ** 2 - 2) / (6 * k.gens()[-1] + 4)
    for below in (sage.QuadraticField(2, "r"), sage.CyclotomicField(3), sage.GF(9, "q"), sage.Frac(sage.QQ["p"])):
        k = sage.Frac(below["q" if below.variable_name() != "q" else "t"])
        yield k, (k.gen() ** 2 - below.gen()) / (below.gen() * k.gen() + 1)
    yield sage.ZZ, sage.ZZ(-3)
    yield sage.Zmod(7), sage.Zmod(7)(5)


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
    for k in (sage.RR, sage.QQbar, sage.Qp(3), sage.SR, sage.QuadraticField(2).ring_of_integers(), sage.Frac(sage.RR["q"])):
        with pytest.raises(ValueError, match="no coefficients"):
            lpgb.from_sage(sage.FreeAlgebra(k, 2, "x,y"))
    x, y = sage.QQ["x, y"].gens()
    for given in (x.parent(), x.parent().quotient(x * y), [x * y], sage.DihedralGroup(4), sage.QQ, "x"):
        with pytest.raises(TypeError, match="expected"):
            lpgb.from_sage(given)
    with pytest.raises(ValueError, match="only a group"):
        lpgb.from_sage(sage.FreeAlgebra(sage.QQ, 2, "x,y"), field=7)


def test_a_polynomial_base_ring_is_refused():
    # Over Q[q] the ideal of q*x does not hold x, and over Q(q) it does.
    for k in (sage.QQ["q"], sage.ZZ["q"], sage.GF(5)["q"], sage.QQ["s", "t"], sage.LaurentPolynomialRing(sage.QQ, "q")):
        F = sage.FreeAlgebra(k, 2, "x,y")
        with pytest.raises(ValueError, match=r"fraction_field\(\)"):
            lpgb.from_sage(F * [k.gen() * F.gen(0)] * F)
    k = sage.QQ["q"].fraction_field()
    F = sage.FreeAlgebra(k, 2, "x,y")
    assert lpgb.from_sage(F * [k.gen() * F.gen(0)] * F).is_zero(F.gen(0))


def test_the_integers():
    for k, torsion in ((sage.ZZ, {6: 1}), (sage.Zmod(4), {2: 1, 4: 1})):
        x, y = sage.FreeAlgebra(k, 2, "x,y").gens()
        A = lpgb.from_sage([2 * x, 3 * y, x * x, y * y])
        assert A.torsion() == torsion and A.reduce(3 * x + x * y - 1).to_sage() == x - 1
    for key, k in (("Z", sage.ZZ), ("Z/12", sage.Zmod(12))):
        f = lpgb.FreeAlgebra("x", field=key)("3*x - 1").to_sage()
        assert f.base_ring() is k and f == 3 * f.parent().gen(0) - 1


@pytest.mark.parametrize("implementation", ["generic", "letterplace"])
def test_a_quotient_and_its_elements(implementation):
    F = sage.FreeAlgebra(sage.QQ, 2, "x,y", implementation=implementation)
    x, y = F.gens()
    Q = F.quotient(F * [x * y - 2 * y * x, x * x, y**3] * F)
    u, v = Q.gens()
    A = lpgb.from_sage(Q)
    assert A.dimension() == 6 and A.reduce(u * v * v).to_sage() == 4 * y * y * x and A.is_zero(u * v * u)
    assert A(u) * v == 2 * A(y * x) and (A(u) * A(v)).to_sage().parent() is Q and (A(u) * A(v)).to_sage() == 2 * v * u
    assert lpgb.from_sage([v * u]).dimension() == 4


def test_a_quotient_by_matrices():
    from sage.algebras.free_algebra_quotient import hamilton_quatalg

    H, (i, j, k) = hamilton_quatalg(sage.QQ)
    A = lpgb.from_sage(H)
    assert A.dimension() == 4 and A(i) * A(j) == A(k) and (A(1 + j) * A(i - 2 * k)).to_sage() == (1 + j) * (i - 2 * k)


def test_a_list_of_relations():
    x, y = sage.FreeAlgebra(sage.GF(3), 2, "x,y").gens()
    A = lpgb.from_sage([x**2 - 1, (y**2, 1), (x * y * x, y * x * y), 0])
    assert (A.dimension(), A.radical().dimension) == (6, 4)
    a, b = sage.FreeGroup("a,b").gens()
    assert lpgb.from_sage([a**2, (b**3, 1), (a * b) ** 5]).order() == 60
    with pytest.raises(ValueError, match="no relation"):
        lpgb.from_sage([])


def test_path_algebras():
    quiver = sage.DiGraph({0: {2: ["a"], 3: ["c"]}, 2: {4: ["b"]}, 3: {4: ["d"]}})
    P = quiver.path_semigroup().algebra(sage.GF(5))
    a, b, c, d = map(P, "abcd")
    assert lpgb.from_sage(P).dimension() == P.dimension() == 10
    for given in ([a * b - 2 * c * d], P * [a * b - 2 * c * d] * P, P.quotient(P * [a * b - 2 * c * d] * P)):
        A = lpgb.from_sage(given)
        assert A.dimension() == 9 and A.reduce((a + 1) * (b + P.idempotents()[0])).to_sage() == 2 * c * d + b + P.idempotents()[0]
    assert lpgb.from_sage(P * [b]).dimension() == 8 and lpgb.from_sage([b] * P).dimension() == 9
    f = lpgb.PathAlgebra(["u", "v"], {"p": ("u", "v"), "l": ("v", "v")})("2*p*l + e_v").to_sage()
    assert f == 2 * f.parent()("p") * f.parent()("l") + f.parent().idempotents()[1]


def test_exterior_algebras():
    E = sage.ExteriorAlgebra(sage.QQ, ["a", "b", "c", "d"])
    a, b, c, d = E.gens()
    assert lpgb.from_sage(E).hilbert_function(5) == [1, 4, 6, 4, 1, 0]
    # Multiplication by a symplectic form is injective below the middle degree, and onto from there.
    for given in (E.ideal([a * b + c * d]), E.quotient(E.ideal([a * b + c * d])), [a * b + c * d]):
        assert lpgb.from_sage(given).hilbert_function(4) == [1, 4, 5, 0, 0]
    for side, times in (("left", lambda w, f: w * f), ("right", lambda w, f: f * w)):
        f = a * b + c
        rank = sage.matrix([times(w, f).to_vector() for w in E.basis()]).rank()
        A = lpgb.from_sage(E.ideal([f], side=side))
        assert A.dimension() == 16 - rank and A.is_zero(times(d, f)) and not A.is_zero(times(f, d))


def test_clifford_algebras():
    for k in (sage.ZZ, sage.GF(2), sage.QQ):
        C = sage.CliffordAlgebra(sage.QuadraticForm(k, 3, [1, 3, 0, -2, 1, 5]))
        x, y, z = C.gens()
        A = lpgb.from_sage(C)
        assert A.dimension() == 8 and (A(z + x * y) * A(y + 2) ** 3 * A(x)).to_sage() == (z + x * y) * (y + 2) ** 3 * x
    assert lpgb.from_sage(C * [x - 1]).dimension() == 4


def test_ideals_of_a_g_algebra():
    F = sage.FreeAlgebra(sage.QQ, 3, "e,f,h")
    e, f, h = F.gens()
    U = F.g_algebra({f * e: e * f - h, h * e: e * h + 2 * e, h * f: f * h - 2 * f})
    e, f, h = U.gens()
    assert lpgb.from_sage(U).hilbert_function(3) == [1, 3, 6, 10]
    # It is the sum of the matrix algebras of the simple modules of the dimensions 1 and 3.
    ideal = U.ideal([e**3, f**3, h**3 - 4 * h], side="twosided")
    assert lpgb.from_sage(ideal).dimension() == lpgb.from_sage(U.quotient(ideal)).dimension() == 10
    left = U.ideal([e, h - 2, f**3], side="left")
    V = lpgb.from_sage(left)
    assert V.dimension() == 3 and V.is_zero(f * e) and not V.is_zero(e * f) and V.is_zero("f*e") and V.equal(e * f, 2)
    assert V.reduce(h * e * f**2).to_sage() == left.reduce(h * e * f**2) and V.reduce(e * f**2).to_sage() == 2 * f
    assert V.gens()[0].ring("e") * V(f) == 2 and V(f) + h == V(f + 2)
    with pytest.raises(lpgb.InputError, match="left ideal"):
        V(e) * V(f)
    assert lpgb.from_sage(sage.GradedCommutativeAlgebra(sage.QQ, "p,r,s", degrees=(1, 2, 3))).hilbert_function(4) == [1, 1, 1, 2, 2]


def test_coxeter_groups():
    for W in (sage.CoxeterGroup(["H", 3]), sage.WeylGroup(["B", 3]), sage.SymmetricGroup(4), sage.Permutations(4)):
        A, (r, s, t) = lpgb.from_sage(W), W.simple_reflections()
        assert A.order() == W.cardinality() and A(r * s) * A(t * s) == A(r * s * t * s) and (A(r) * A(s * t)).to_sage() == r * s * t
    t = sage.polygen(sage.QQ, "t")
    assert lpgb.from_sage(sage.WeylGroup(["A", 2, 1])).hilbert_series().to_sage() == (1 + t + t**2) / (1 - t) ** 2
    assert lpgb.from_sage(sage.CoxeterGroup([[1, -1], [-1, 1]])).hilbert_series().to_sage() == (1 + t) / (1 - t)


def test_a_field_of_sage():
    S3 = sage.SymmetricGroup(3)
    assert [lpgb.from_sage(S3, field=k).radical().dimension for k in (sage.GF(3), sage.GF(4), sage.QQ, 2)] == [4, 1, 0, 1]
    assert lpgb.example("coxeter", "A2", field=sage.GF(3)).radical().dimension == 4
    assert lpgb.FreeAlgebra("x", field=sage.GF(7))("7*x") == 0 and lpgb.FreeAlgebra("x", field=sage.ZZ).keys["field"] == "Z"
    k = sage.GF(9, "z")
    (x,) = lpgb.FreeAlgebra("x", field=k).gens()
    f = ((k.gen() * x) ** 4).to_sage()
    assert f.base_ring() is k and f == -(f.parent().gen(0) ** 4)
    F = lpgb.FreeAlgebra("x", field=sage.QuadraticField(2, "r"), params="q")
    f = F("r*x/(q + r)").to_sage()
    q, r = f.base_ring().gen(), f.base_ring().base_ring().gen()
    assert r**2 == 2 and f == r / (q + r) * f.parent().gen(0)


def test_matrices_go_back():
    k = sage.Frac(sage.ZZ["q"])
    q, (s, t) = k.gen(), sage.FreeAlgebra(k, 2, "s,t").gens()
    matrices = lpgb.from_sage([(s - q) * (s + 1), (t - q) * (t + 1), s * t * s - t * s * t]).matrices().to_sage()
    S, T = matrices["s"], matrices["t"]
    assert S.base_ring() is k and S * T * S == T * S * T and S * T != T * S
    assert S.charpoly() == (sage.polygen(k) - q) ** 3 * (sage.polygen(k) + 1) ** 3
    X = lpgb.FreeAlgebra("x", field=5).quotient(["2*x^2 - 1"]).matrices().to_sage(sparse=True)["x"]
    assert X.base_ring() is sage.GF(5) and X.is_sparse() and X**2 == 3
