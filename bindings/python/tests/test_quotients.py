import math
from fractions import Fraction

import pytest

import lpgb


def test_parameters_beside_a_root_of_unity():
    F = lpgb.FreeAlgebra("x, y", params="a, q, b", minpoly="q^2 + q + 1")
    (x, y), (a, q, b) = F.gens(), F.params()
    A = F.quotient([x**3 - a, y**3 - b, x * y - q * y * x])
    assert q**3 == 1 and a**3 != 1
    assert A.dimension() == 9 and A.reduce((x + y / (q + a)) ** 3) == a + b / (q + a) ** 3


def test_a_quantum_complete_intersection():
    F = lpgb.FreeAlgebra("x, y", params="q")
    (x, y), (q,) = F.gens(), F.params()
    A = F.quotient([x * y - q * y * x, x**2, y**3])
    assert A.dimension() == 6
    assert A.reduce(x * y**2) == q**2 * y**2 * x and A.reduce([x**2, y]) == [0, y]
    assert A.is_zero(x**2 * y) and not A.is_zero(x * y)
    G = A.groebner_basis(degree=5)
    assert (list(G), G.status, G.certainty) == ([x * y - q * y * x, x**2, y**3], "complete", "proved")
    assert A.hilbert_function(4) == [1, 2, 2, 1, 0] and A.hilbert_function(1) == [1, 2]
    assert A.words() == [1, y, x, y**2, y * x, y**2 * x]
    assert A.graded_series("x = s, y = t") == "1 + s + t + s*t + t^2 + s*t^2"
    assert A.betti(3).ranks == [1, 2, 3, 4] and A.radical().layers == [1, 2, 2, 1]
    assert A.kernel({"u": y}).dimension() == 3
    assert lpgb.loads(A.certificate(x * y * x)).verify(A)


def test_groups():
    F = lpgb.FreeGroup("a, b")
    a, b = F.gens()
    G = F / [a**2, b**3, (a * b) ** 5]
    assert G.order() == 60 and G.centre().dimension == 5 and G.hilbert_function(2) == [1, 3, 4]
    assert G.equal(b**-1, b * b) and not G.equal(a * b, b * a) and not G.is_zero(a**2) and G.is_zero("a^2 = 1")
    assert all(G.is_zero(f) for f in G.groebner_basis())
    Z2 = F.quotient(["[a, b]"])
    assert (Z2.order(), Z2.gk_dimension(), Z2.hilbert_series().coefficients(3)) == (math.inf, 2, [1, 4, 8, 12])
    braids = F.quotient([(a * b * a, b * a * b)])
    assert lpgb.loads(braids.automatic()).equal("(a*b)^3*a", "a*(a*b)^3")
    with pytest.raises(lpgb.Unknown, match="infinite") as endless:
        braids.groebner_basis()
    assert endless.value.limit == "endless" and endless.value.known["status"] == "stopped"
    assert lpgb.FreeMonoid("a").quotient(["a^5 = a^2"]).order() == 5
    assert lpgb.example("coxeter", "A2", field=3).hochschild(2).cohomology == [3, 1, 1]


def test_simple_modules():
    A = lpgb.example("coxeter", "A3", field=3)
    assert A.simples().dimensions == [1, 1, 3, 3] and A.simples().blocks == [[0, 1], [2], [3]]
    assert A.simples().cartan[0] == [2, 1, 0, 0] and A.simples().ext[0] == [0, 1, 0, 0] and A.grounds.certainty == "proved"
    assert A.basic().dimension() == 8
    M = lpgb.loads("vars: x\nmodule: v\nrelations:\nv*(x^2 + 1)^2\n")
    assert M.composition_factors() == {1: 4}
    assert lpgb.loads("vars: x\nrelations:\n1\n").simples() == lpgb.Simples([], [], [], [])
    with pytest.raises(TypeError, match="module"):
        M.simples()
    with pytest.raises(TypeError, match="algebra"):
        A.composition_factors()


def test_modules_and_quivers():
    F = lpgb.FreeAlgebra("e, f, h")
    e, f, h = F.gens()
    M = F.module("v")
    (v,) = M.gens()
    V = M.quotient([e * f - f * e - h, h * e - e * h - 2 * e, h * f - f * h + 2 * f, e * v, h * v - 2 * v, f**3 * v])
    assert V.dimension() == 3 and V.reduce(e * f * v / 4) == Fraction(1, 2) * v
    assert V.matrices()[h] == [[2, 0, 0], [0, 0, 0], [0, 0, -2]]
    Q = lpgb.PathAlgebra([1, 2], {"a": (1, 2), "b": (2, 1)})
    a, b = Q.gens()
    assert a * a == 0 and sum(Q.idempotents()) == 1
    assert Q.quotient([a * b]).cartan_matrix() == [[1, 1], [1, 2]]
    assert lpgb.loads("vars: x, y\nmodule: v\nrelations:\n[x, y], x*v, y*v").syzygies().hilbert_function(2) == [0, 2, 3]
    x, y = lpgb.FreeAlgebra("x, y", local=True).gens()
    assert x.ring.quotient(potential=x**3 + x * y**3 + y**5).dimension() == 32


def test_files(tmp_path):
    A = lpgb.example("sklyanin", degree=4)
    A.save(tmp_path / "basis.alg")
    B = lpgb.load(tmp_path / "basis.alg")
    assert B.verify(A) and B.hilbert_function(5) == [1, 3, 6, 10, 15, 21] and B.relations() == list(A.groebner_basis())
    assert "freeAlgebra" in A.convert("singular") and A.embed().ring.keys["ring"] == "skew"
    images = []
    for p in (2147483647, 2147483629, 2147483587, 2147483579):
        lpgb.example("sklyanin", degree=3, field=p).save(tmp_path / str(p))
        images.append(lpgb.load(tmp_path / str(p)))
    assert list(lpgb.lift(images).groebner_basis()) == list(A.groebner_basis(degree=3))
    D = lpgb.loads("ring: difference\nvars: x\nrelations:\nx(1) - 2*x(0)")
    assert D.reduce(D.ring("x(3)") ** 2).terms() == [(64, ("x(0)", "x(0)"))]
    with pytest.raises(FileNotFoundError):
        lpgb.load(tmp_path / "missing")


def test_relations_of_a_result_keep_its_grounds():
    F = lpgb.FreeAlgebra("x, y", params="q")
    B = lpgb.loads("vars: x, y\nparams: q\ncertainty: probable\nnonzero: q\nrelations:\nx*y - y*x")
    assert B.ring == F
    for relation, grounds in ((F.gens()[0] * B.relations()[0], ("probable", ("q",))), ("x*y - y*x", ("proved", ()))):
        A = F.quotient([relation])
        A.hilbert_function(2, prove=True)
        assert (A.grounds.certainty, A.grounds.nonzero) == grounds


def test_unknown_names_its_limit():
    for options, limit in (({"degree": 4}, "degree"), ({"degree": None, "timeout": 0.1}, "time")):
        with pytest.raises(lpgb.Unknown) as unknown:
            lpgb.example("lp1").hilbert_series(**options)
        assert unknown.value.limit == limit


def test_errors_have_their_place():
    with pytest.raises(ValueError, match=r":3:3: unknown name z") as error:
        lpgb.loads("vars: x, y\nrelations:\nx*z")
    assert error.value.place["line"] == 3
    with pytest.raises(ValueError, match="relation 2, column 3"):
        lpgb.FreeAlgebra("x").quotient(["x", "x*w"])
    with pytest.raises(ValueError, match=r"relation 1.*unit"):
        lpgb.FreeAlgebra("a", inverses="all").quotient(["a^2"])
    with pytest.warns(UserWarning, match="no effect"):
        lpgb.loads("vars: x\nsize: 1\nrelations:\nx")


def test_what_is_unknown_is_not_guessed():
    A = lpgb.example("bmw", 4, 2, 3, degree=3)
    with pytest.raises(lpgb.Unknown, match="truncated") as error:
        A.hilbert_function(3)
    assert error.value.known["coefficients-at-most"][:2] == ["1", "6"]
    with pytest.raises(lpgb.Unknown):
        A.dimension()
    assert A.grounds.certainty is None
    assert A.dimension(degree=None) == 105
    with pytest.raises(lpgb.Unknown, match="time limit"):
        lpgb.example("lp1").groebner_basis(timeout=0.2)


def test_a_proof_starts_from_the_relations():
    A = lpgb.example("braid3", degree=11)
    assert (A.groebner_basis().certainty, len(A.groebner_basis(prove=True)), A.grounds.certainty) == ("probable", 726, "proved")


def test_homology_and_duals():
    assert lpgb.example("coxeter", "A2", field="Z").homology(3) == lpgb.Homology([1, 0, 0, 0], [{}, {2: 1}, {}, {6: 1}])
    F = lpgb.FreeAlgebra("x, y")
    x, y = F.gens()
    plane = F / [x * y - 2 * y * x]
    assert (plane.homology(2).ranks, plane.homology(2, at={x: 1}).ranks, plane.dual().dimension()) == ([1, 2, 1], [1, 1, 0], 4)
    with pytest.raises(lpgb.InputError, match="vanish"):
        plane.homology(at={"x": 1, "y": 1})


def test_the_integers_have_torsion():
    stem = lpgb.FreeAlgebra("s", field="Z").quotient(["8", "6*s", "s^2"])
    assert (stem.dimension(), stem.torsion(), str(stem.reduce("7*s - 3"))) == (0, {2: 1, 8: 1}, "s + 5")
    x, y = lpgb.FreeAlgebra("x, y", field="Z").gens()
    coprime = x.ring.quotient([2 * x, 3 * y])
    assert coprime.torsion_by_degree(2) == [{}, {6: 1}, {6: 1}]
    with pytest.raises(ValueError, match="finitely generated"):
        coprime.torsion()
    with pytest.raises(lpgb.InputError, match="not exact"):
        coprime.reduce(x / 2)


def test_a_comparison_is_no_polynomial():
    x, y = lpgb.FreeAlgebra("x, y").gens()
    with pytest.raises(lpgb.InputError, match="pair"):
        x.ring.quotient([x**2, y**2, x * y == y * x])
    with pytest.raises(lpgb.InputError, match="False"):
        x.ring.quotient([x**2, y**2]).is_zero(x * y == y * x)
