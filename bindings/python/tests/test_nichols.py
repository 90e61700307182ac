from fractions import Fraction

import pytest

import lpgb

TRIANGLE = [[(2 * i - j) % 3 for j in range(3)] for i in range(3)]


def test_a_matrix():
    # The positive part of the small quantum group of sl3 has the dimension n^3.
    A = lpgb.nichols([["q^2", "1/q"], ["1/q", "q^2"]], params="q", minpoly="cyclotomic(5)")
    assert A.dimension() == 125
    assert lpgb.nichols([[-1, Fraction(2, 3)], [Fraction(3, 2), -1]]).dimension() == 4
    assert lpgb.nichols([[1]], ring=lpgb.FreeAlgebra("a", field=7)).dimension() == 7


def test_a_rack_with_its_cocycle():
    A = lpgb.nichols(-1, rack=TRIANGLE)
    assert A.dimension() == lpgb.nichols([[-1] * 3] * 3, rack=TRIANGLE).dimension() == 12
    presented = A.minimal()
    assert (len(presented.relations()), presented.dimension()) == (5, 12)


def test_derivations():
    A = lpgb.nichols([[2, 3], [1, 1]])
    x, y = A.ring.gens()
    assert A.derive(x**3, x) == 7 * x**2
    assert A.derive(x * y, x) == 3 * y
    assert A.derive(x * y, y, x) == 1


@pytest.mark.parametrize(
    ("q", "rack", "message"),
    [
        ([[1, 2], [3]], None, "one row and one column"),
        (2, None, "needs a matrix"),
        ([[0]], None, "no inverse"),
        (-1, [[0, 0], [0, 1]], "numbers from 0 to 1"),
        ([[-1, -1, 2], [-1] * 3, [-1] * 3], TRIANGLE, "braid equation"),
    ],
)
def test_what_is_no_braiding_is_refused(q, rack, message):
    with pytest.raises(lpgb.InputError, match=message):
        lpgb.nichols(q, rack=rack)
