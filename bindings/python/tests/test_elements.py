import itertools
import pickle
import random
from fractions import Fraction

import pytest

import lpgb


def test_elements_multiply_as_permutations_do():
    """Two words are one element of S4 just if they are one permutation."""
    F = lpgb.FreeGroup("a, b")
    a, b = F.gens()
    A, rng = F / [a**2, b**4, (a * b) ** 3], random.Random(1)
    letters = [(A(a), (1, 0, 2, 3)), (A(b), (1, 2, 3, 0)), (A(b) ** -1, (3, 0, 1, 2))]
    assert A(a) ** 2 == 1 and A(a) != 1 and A(a) / A(b) == A("a*b^3") and 1 / A(b) == A(b) ** 3
    element, permutation, seen = A(1), (0, 1, 2, 3), {}
    for _ in range(400):
        letter, image = rng.choice(letters)
        element, permutation = element * letter, tuple(image[i] for i in permutation)
        assert seen.setdefault(element, permutation) == permutation
    assert len(seen) == len(set(seen.values())) == 24 and seen[1] == (0, 1, 2, 3)


def test_arithmetic_in_the_quaternions():
    x, y = lpgb.FreeAlgebra("x, y").gens()
    H = x.ring / [x**2 + 1, y**2 + 1, x * y + y * x]
    i, j = H(x), H("y")
    z = 1 + 2 * i - j / 2 + x * j
    assert z * (2 - z) == Fraction(25, 4) and hash(z * (2 - z)) == hash(Fraction(25, 4))
    assert -i * j == j * x == +j * i and str(i * j) == "-y*x" and (i * j).lift() == -y * x
    assert i and not i**4 - 1 and H.is_zero(i**2 + 1) and H.equal(i**2, -1) and H.reduce([i**3]) == [-x]
    assert (i + j) ** 200 == 2**100
    assert pickle.loads(pickle.dumps(i)) * j == i * j
    power = (i + j) / 2
    for _ in range(12):
        power = power * power
    assert power == Fraction(1, 2**2048)


def test_equality_needs_no_normal_form():
    x, y = lpgb.FreeAlgebra("x, y").gens()
    A = x.ring.quotient([x * y * x - y * x * y + x * y + x, x**2 * y**2 - y * x * y - 1], degree=4)
    assert A(x * y * x) * y == A(y * x * y - x * y - x) * y
    with pytest.raises(lpgb.Unknown):
        (A(x * y * x) * y).lift()


def test_what_is_unknown_is_not_called_unequal():
    A = lpgb.example("bmw", 4, 2, 3, degree=3)
    a, b, *_ = map(A, A.gens())
    with pytest.raises(lpgb.Unknown):
        assert a != b


def test_equal_elements_hash_alike():
    Q = lpgb.PathAlgebra([1, 2], {"a": (1, 2)})
    (a,), (e1, e2) = Q.gens(), Q.idempotents()
    for A in (Q / [a], Q / [e1], Q / [e1, e2]):
        values = [A(f) for f in (0, e1, e2, e1 + e2, 3 * e1 + 3 * e2, e2 / 2, a)]
        numbers = [0] if A(1) == 0 else [0, 1, 3, Fraction(1, 2)]
        assert all(hash(f) == hash(g) for f, g in itertools.product(values, values + numbers) if f == g)
    assert A(e1) == 0 and (Q / [e1])(e2 / 2) == Fraction(1, 2)


def test_what_has_no_meaning_is_refused():
    x, y = lpgb.FreeAlgebra("x, y").gens()
    A, B = x.ring / [x**2], x.ring / [y**2]
    assert A(x) != B(x) and A(x) != "x"
    for bad in (lambda: A(x) + B(x), lambda: B(A(x)), lambda: A(x) ** -1, lambda: A(x) / 0, lambda: A("z")):
        with pytest.raises(lpgb.InputError):
            bad()
    for bad in (lambda: A(x) == x, lambda: A(x) * 0.5, lambda: x.ring(A(x))):
        with pytest.raises(TypeError):
            bad()


def test_a_one_sided_ideal_gives_a_module():
    x, y = lpgb.FreeAlgebra("x, y").gens()
    L, R = x.ring.quotient([x], side="left"), x.ring.quotient([x], side="right")
    assert y * L(x) == 0 and x * L(y) * 2 != 0 and R(x) * y == 0 and 2 * R(y) * x != 0
    for bad in (lambda: L(x) * y, lambda: y * R(x), lambda: L(y) * L(y), lambda: L(y) ** 2):
        with pytest.raises(lpgb.InputError, match="ideal"):
            bad()


def test_zero_means_zero_for_text_too():
    for A in (lpgb.FreeGroup("a") / ["a^2"], lpgb.FreeMonoid("a") / ["a^2"]):
        assert not A.is_zero("a^2") and not A.is_zero("1") and not A.is_zero(A.gens()[0] ** 2)
        assert A.is_zero("a^2 - 1") and A.is_zero("a^2 = 1") and A.equal("a^2", 1)


def test_a_semigroup():
    a, b = lpgb.FreeSemigroup("a, b").gens()
    S = a.ring / [(a * a, a), (b * b, b), (a * b * a, a), (b * a * b, b)]
    assert S.order() == 4 and len({S(w) for w in (a, b, a * b, b * a, a * b * a, (a * b) ** 2)}) == 4
    assert S(a) * S(b) * S(a) == S(a) and -S(a) / 2 + S(a) ** 2 == S(a / 2) and not S.is_zero("a*b") and (a * b).subs(b=a) == a**2


def test_the_inverse_of_a_sum_is_read_back():
    F = lpgb.FreeAlgebra("a, b", inverses=["1 - a*b"], weights=[2, 3])
    a, b = F.gens()
    A, u = F / [], (1 - a * b) ** -1
    assert A(1 - b * a) * (1 + b * A(1 - a * b) ** -1 * a) == 1 and A(u * a) != A(a * u)
    f = A.reduce(u * u * a * b * a)
    assert ")^-1" in str(f)
    assert F(str(f)) == f == F(f.terms()) and A.equal(f, u * (u - 1) * a) and (u * b).degree() == 4
    assert (u * a).subs({a: 2 * a, b: b / 2}) == 2 * u * a and u.subs(a=0) == 1
    assert all(A.is_zero(g) for g in A.groebner_basis()) and lpgb.loads(A.convert()).ring == F
