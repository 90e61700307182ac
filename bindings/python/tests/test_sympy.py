import warnings

import pytest

import lpgb

sympy = pytest.importorskip("sympy")

from sympy.physics import quantum  # noqa: E402
from sympy.physics.quantum import AntiCommutator, Commutator, Dagger  # noqa: E402
from sympy.physics.quantum.boson import BosonOp  # noqa: E402
from sympy.physics.quantum.fermion import FermionOp  # noqa: E402
from sympy.physics.quantum.operatorordering import normal_ordered_form  # noqa: E402
from sympy.physics.quantum.spin import Jz  # noqa: E402


def test_the_weyl_algebra():
    a, b = sympy.symbols("a b", commutative=False)
    A = lpgb.from_sympy([a * b - b * a - 1])
    assert A.reduce(a**2 * b**2).to_sympy() == b**2 * a**2 + 4 * b * a + 2
    assert A.reduce(a * b - b * a) == sympy.Integer(1)
    with pytest.raises(TypeError, match="to_sympy"):
        assert A.reduce(a) != a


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
    for bad in (Jz * a, a ** sympy.Symbol("n"), sympy.conjugate(sympy.Symbol("q")) * a):
        with pytest.raises(ValueError):
            lpgb.from_sympy([bad])
    with pytest.raises(ValueError, match="gens"):
        lpgb.from_sympy([a**2]).reduce(Dagger(a))


def test_operators_and_the_imaginary_unit():
    x, p = quantum.Operator("x"), quantum.Operator("p")
    A = lpgb.from_sympy([sympy.Eq(Commutator(x, p), sympy.I * quantum.hbar)])
    assert A.reduce(Commutator(x, p**3)).to_sympy() == 3 * sympy.I * quantum.hbar * p**2
    assert A.is_zero(Commutator(x, p) ** 2 + quantum.hbar**2) and not A.is_zero(AntiCommutator(x, p))


def test_bosons_and_fermions_are_ordered_as_sympy_orders_them():
    a, b, c, d = BosonOp("a"), BosonOp("b"), FermionOp("c"), FermionOp("d")
    A = lpgb.from_sympy([Commutator(a, Dagger(a)) - 1])
    f = sympy.expand((a + Dagger(a)) ** 4)
    assert A.reduce(f).to_sympy() == sympy.expand(normal_ordered_form(f, recursive_limit=50))
    assert lpgb.from_sympy([], [a]).reduce(a * Dagger(a)).to_sympy() == Dagger(a) * a + 1
    assert [lpgb.from_sympy([], [a, b], independent=flag).is_zero(Commutator(a, Dagger(b))) for flag in (False, True)] == [False, True]
    # Two fermions generate the matrices of size 4.
    B = lpgb.from_sympy([], [c, d], independent=True)
    assert (B.dimension(), B.centre().dimension) == (16, 1) and B.is_zero(AntiCommutator(c, d))


def test_a_relation_brings_its_adjoint():
    X, Y, Z = map(quantum.HermitianOperator, "XYZ")
    pauli = lpgb.from_sympy([X**2 - 1, Y**2 - 1, X * Y - sympy.I * Z])
    assert pauli.dimension() == 4 and pauli.is_zero(Y * X + sympy.I * Z)
    S, U = quantum.Operator("S"), quantum.UnitaryOperator("U")
    A = lpgb.from_sympy([S**2, AntiCommutator(S, Dagger(S)) - 1])
    assert A.dimension() == 4 and A.is_zero(Dagger(S) ** 2) and A.reduce(Dagger(S * Dagger(S) * S)).to_sympy() == Dagger(S)
    assert lpgb.from_sympy([U**3 - 1]).equal(Dagger(U), U**2)


def test_a_symbol_is_not_taken_to_be_real():
    a, q = quantum.Operator("a"), sympy.Symbol("q")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert lpgb.from_sympy([a * Dagger(a) - q * Dagger(a) * a - 1]).hilbert_function(3) == [1, 2, 3, 4]
        b = BosonOp("b")
        assert lpgb.from_sympy([b * Dagger(b) - q * Dagger(b) * b - 1]).reduce(b * Dagger(b)).to_sympy() == q * Dagger(b) * b + 1
    U, V = map(quantum.UnitaryOperator, "UV")
    with pytest.warns(UserWarning, match="real=True"):
        torus = lpgb.from_sympy([U * V - q * V * U])
    assert torus.reduce(U * V * Dagger(U)).to_sympy() == q * V


def test_a_question_may_bring_new_coefficients():
    a, b = sympy.symbols("a b", commutative=False)
    q, s, t = sympy.symbols("q s t")
    A = lpgb.from_sympy([a * b - q * b * a, a**2, b**2])
    before = A.reduce(a * b / (2 * q + 1) + sympy.Rational(1, 2))
    first = A.reduce((a + t * b) ** 2)
    assert sympy.expand(first.to_sympy() - t * (q + 1) * b * a) == 0
    assert A.is_zero((sympy.I * s * a) * b - sympy.I * s * q * b * a) and not A.is_zero(s * a - t * a) and not A.is_zero(sympy.I * a - a)
    again = A.reduce((a + t * b) ** 2)
    assert again == first and hash(again) == hash(first) and A.equal(first, (a + t * b) ** 2)
    assert {before} == {before * s / s} and A(a) * t * b == A(q * t * b * a) and (A(sympy.I) ** 2 * b).to_sympy() == -b
    assert A.dimension() == 4 and A.ring.keys["params"] == "q"


def test_the_inverse_of_a_sum():
    a, b, c = sympy.symbols("a b c", commutative=False)
    u = (1 - a * b) ** -1
    A = lpgb.from_sympy([c - 1 - b * u * a], gens=[c, a, b])
    assert A.is_zero((1 - b * a) * c - 1) and not A.is_zero(u * a - a * u)
    assert A.equal(u**2 * a, a * c**2) and A.reduce(u**2 * a * b).to_sympy() == u**2 - u


def test_only_a_rule_of_commutation_replaces_the_canonical_one():
    c, d = FermionOp("c"), FermionOp("d")
    assert lpgb.from_sympy([(c + Dagger(c)) ** 2]).dimension() == 0
    assert lpgb.from_sympy([(c + d) ** 2 - 1], independent=True).dimension() == 0


def test_a_comparison_is_no_relation():
    a, b = sympy.symbols("a b", commutative=False)
    with pytest.raises(ValueError, match="False"):
        lpgb.from_sympy([a**2, b**2, a * b == b * a])
