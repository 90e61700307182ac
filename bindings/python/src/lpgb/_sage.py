"""Sage's algebras and groups."""

from __future__ import annotations

import functools
import itertools
import math
import numbers
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._foreign import image, safe_names
from ._polynomial import Polynomial
from ._quotient import Quotient
from ._rings import Ring, field_keys, in_sage, keys_of, opened, refuse_truth_value
from ._sage_fields import Field, coerces, field_of

if TYPE_CHECKING:
    from ._answers import Matrices

Terms = Iterable[tuple[Iterable[int], Any]]


class Algebra:
    """A free algebra of Sage. Its subclasses are the other algebras whose elements are sums of words in their generators."""

    def __init__(self, algebra: Any) -> None:
        self.algebra = algebra
        self.names = safe_names(algebra.variable_names())
        self.field = Field(algebra.base_ring(), self.names)
        self.quotients: list[Any] = []  # those whose elements are taken too

    def terms(self, f: Any) -> Terms:
        """Returns the words of f, as indices of generators, with their coefficients."""
        return ((word.to_list(indices=True), c) for word, c in f.monomial_coefficients().items())

    def order(self) -> list[int]:
        """Returns the indices of the letters, largest first."""
        return list(range(len(self.names)))

    def keys(self) -> dict[str, str]:
        gens = self.algebra.gens()
        weights = [int(gens[i].degree()) if hasattr(gens[i], "degree") else 1 for i in self.order()]
        listed = ", ".join(map(str, weights)) if set(weights) - {1} else None
        return keys_of(vars=", ".join(self.names[i] for i in self.order()), weights=listed)

    def relations(self) -> Iterator[str]:
        """Yields the relations that define the algebra."""
        yield from ()

    def text(self, f: Any) -> str:
        return " + ".join(["0"] + [self.field.text(c) + "".join("*" + self.names[i] for i in word) for word, c in self.terms(f)])

    def read(self, ring: Ring, element: Any) -> Polynomial | None:
        for quotient in self.quotients:
            if hasattr(element, "parent") and element.parent() == quotient:
                element = lift(element)
        return Polynomial(ring, self.text(self.algebra(element))) if coerces(element, self.algebra) else None

    def write(self, f: Polynomial) -> Any:
        # A one-sided ideal may be kept as a module, whose generator stands for 1.
        letters = dict.fromkeys(f.ring._handle.about["generators"], self.algebra.one())
        letters |= zip(self.names, self.algebra.gens(), strict=True)
        return sum(image(f, self.algebra.one(), letters.__getitem__, self.field.write), self.algebra.zero())


class Letterplace(Algebra):
    def terms(self, f: Any) -> Terms:
        # Each place has a variable for each letter, and with weights one more that only fills places.
        width = self.algebra.commutative_ring().ngens()
        return (([i % width for i in exponents.nonzero_positions() if i % width < len(self.names)], c) for exponents, c in f)


class Paths(Algebra):
    """A path algebra. Its first generators are the vertices."""

    def __init__(self, algebra: Any) -> None:
        super().__init__(algebra)
        self._index = {name: i for i, name in enumerate(algebra.variable_names())}

    def terms(self, f: Any) -> Terms:
        for path, c in f.monomial_coefficients().items():
            labels = [label for _, _, label in path] or [f"e_{path.initial_vertex()}"]
            yield [self._index[label] for label in labels], c

    def keys(self) -> dict[str, str]:
        quiver = self.algebra.quiver()
        arrows = sorted((self._index[label], start, end) for start, end, label in quiver.edge_iterator())
        spelt = ", ".join(f"{self.names[i]}: {start} -> {end}" for i, start, end in arrows)
        return keys_of(vertices=", ".join(map(str, quiver.vertices(sort=True))), arrows=spelt or None)


class Clifford(Algebra):
    """A Clifford or an exterior algebra. Its basis has the words whose indices ascend, so the last generator is the largest."""

    def terms(self, f: Any) -> Terms:
        return ((sorted(indices), c) for indices, c in f.monomial_coefficients().items())

    def order(self) -> list[int]:
        return super().order()[::-1]

    def relations(self) -> Iterator[str]:
        gens = self.algebra.gens()
        for i, j in itertools.combinations_with_replacement(range(len(gens)), 2):
            yield f"{self.names[j]}*{self.names[i]} = {self.text(gens[j] * gens[i])}"


class Plural(Clifford):
    """A G-algebra. Its words ascend too, and may repeat a generator."""

    def terms(self, f: Any) -> Terms:
        return (([i for i, e in enumerate(exponents) for _ in range(e)], c) for exponents, c in f.dict().items())


class Group:
    """A free or a finitely presented group of Sage."""

    def __init__(self, group: Any, field: Any = None) -> None:
        self.group = group
        self.gens = list(self._gens())
        self.names = safe_names(self._names())
        self.field = Field(field, self.names) if in_sage(field) else None

    def _gens(self) -> Any:
        return self.group.gens()

    def _names(self) -> Any:
        return self.group.variable_names()

    def _has(self, element: Any) -> bool:
        parents = [self.group, self.group.free_group()] if hasattr(self.group, "free_group") else [self.group]
        return hasattr(element, "Tietze") and element.parent() in parents

    def word(self, element: Any) -> str:
        return "*".join(self.names[abs(i) - 1] + "^-1" * (i < 0) for i in element.Tietze()) or "1"

    def relations(self) -> Iterator[str]:
        return map(self.word, self.group.relations() if hasattr(self.group, "relations") else [])

    def read(self, ring: Ring, element: Any) -> Polynomial | None:
        if self._has(element):
            return Polynomial(ring, self.word(element))
        return self.field.read(ring, element) if self.field else None

    def write(self, f: Polynomial) -> Any:
        if [c for c, _ in f._terms()] != ["1"]:
            raise ValueError(f"{f} is not one word, and so is no element of the group")
        one, letters = self.group.one(), dict(zip(self.names, self.gens, strict=True))
        return image(f, one, letters.__getitem__, lambda _: one)[0]


class Coxeter(Group):
    """A Coxeter group, in any of Sage's forms. The letter si is the simple reflection i."""

    def __init__(self, group: Any, field: Any = None) -> None:
        self._indices = list(group.index_set())
        super().__init__(group, field)
        self._letters = dict(zip(self._indices, self.names, strict=True))
        # Permutations(n) multiplies against the order of its reduced words.
        pairs = itertools.combinations(zip(self._indices, self.gens, strict=True), 2)
        self._reversed = next((list((s * t).reduced_word()) == [j, i] for (i, s), (j, t) in pairs if s * t != t * s), False)

    def _gens(self) -> Any:
        return map(self.group.simple_reflection, self._indices)

    def _names(self) -> Any:
        return (f"s{i}" for i in self._indices)

    def _has(self, element: Any) -> bool:
        return hasattr(element, "reduced_word") and element.parent() == self.group

    def word(self, element: Any) -> str:
        letters = [self._letters[i] for i in element.reduced_word()]
        return "*".join(reversed(letters) if self._reversed else letters) or "1"

    def relations(self) -> Iterator[str]:
        matrix = self.group.coxeter_matrix()
        for (i, s), (j, t) in itertools.combinations_with_replacement(self._letters.items(), 2):
            if matrix[i, j] > 0:  # Sage has a negative number for infinity
                yield f"({s}*{t})^{int(matrix[i, j])}"


def lift(element: Any) -> Any:
    """Returns a preimage of an element of a quotient."""
    quotient = element.parent()
    if not hasattr(quotient, "matrix_action"):
        return element.lift()
    free = quotient.free_algebra()
    return free.sum(c * free(word) for c, word in zip(element.vector(), quotient.monomial_basis(), strict=True))


def project(quotient: Any, f: Any) -> Any:
    """Undoes lift. A quotient that is given by matrices has no conversion from its free algebra."""
    if not hasattr(quotient, "matrix_action"):
        return quotient(f)
    gens, one = quotient.gens(), quotient.one()
    return sum((math.prod((gens[i] for i in word), start=c * one) for word, c in Algebra(f.parent()).terms(f)), quotient.zero())


def presentation(given: Any) -> tuple[Algebra, list[Any]]:
    """Returns the algebra of which this is a quotient, and the relations."""
    from sage.algebras.clifford_algebra import CliffordAlgebra
    from sage.algebras.free_algebra import FreeAlgebra_generic
    from sage.algebras.free_algebra_quotient import FreeAlgebraQuotient
    from sage.algebras.letterplace.free_algebra_letterplace import FreeAlgebra_letterplace
    from sage.quivers.algebra import PathAlgebra
    from sage.rings.polynomial.plural import NCPolynomialRing_plural
    from sage.rings.quotient_ring import QuotientRing_nc

    kinds = {
        FreeAlgebra_generic: Algebra,
        FreeAlgebra_letterplace: Letterplace,
        PathAlgebra: Paths,
        CliffordAlgebra: Clifford,
        NCPolynomialRing_plural: Plural,
    }
    for kind, origin in kinds.items():
        if isinstance(given, kind):
            return origin(given), []
    if isinstance(given, QuotientRing_nc):
        algebra, relations = presentation(given.cover_ring())
        relations += given.defining_ideal().gens()
    elif isinstance(given, FreeAlgebraQuotient):
        free = given.free_algebra()
        algebra, words = Algebra(free), [free(word) for word in given.monomial_basis()]
        actions = zip(free.gens(), given.matrix_action(), strict=True)
        relations = [
            word * x - free.sum(c * other for c, other in zip(row, words, strict=True))
            for x, matrix in actions
            for word, row in zip(words, matrix.rows(), strict=True)
        ]
    else:
        raise TypeError(
            "expected a free, path, exterior, Clifford or G-algebra, an ideal or a quotient of one, "
            f"a finitely presented group, a Coxeter group, or a list of relations, but found {given}"
        )
    algebra.quotients.insert(0, given)
    return algebra, relations


def cyclic_module(ring: Ring, two_sided: list[Any], generators: list[Any], side: str, degree: int | None) -> Quotient:
    """Returns the quotient by a one-sided ideal of an algebra that is not free. It is a module with one generator, the class of 1."""
    about = ring._handle.about
    name = next(name for n in itertools.count() if (name := "v" + "_" * n) not in about["letters"] + about["params"])
    module = ring.module(name, side=side)
    module._unit = name
    return module.quotient([*two_sided, *(module._vector(module._polynomial(f)) for f in generators)], degree=degree)


def from_sage(given: Any, *, degree: int | None = None, field: object = None) -> Quotient:
    """Returns the quotient that an object of Sage stands for. Its questions take Sage's elements.

    It takes free algebras, path algebras, exterior and Clifford algebras and those of `g_algebra`, with their ideals and quotients.
    A finitely presented group or a Coxeter group gives its group algebra over `field`, by default the rationals.
    A list has relations, or pairs (u, v) for u = v, in any of these.

    The order is deglex. In a free algebra or a path algebra the first generator is the largest, and otherwise the last.
    """
    from sage.all import CoxeterGroups, parent
    from sage.groups.finitely_presented import FinitelyPresentedGroup
    from sage.groups.free_group import FreeGroup_class
    from sage.rings.noncommutative_ideals import Ideal_nc
    from sage.structure.element import get_coercion_model

    source, relations, side = given, [], "twosided"
    if isinstance(given, Ideal_nc):
        source, relations, side = given.ring(), list(given.gens()), given.side()
    elif isinstance(given, list | tuple):
        relations = list(given)
        elements = [f for relation in relations for f in (relation if isinstance(relation, tuple) else [relation])]
        for f in elements:
            refuse_truth_value(f)
        # The number 1 may stand for the identity of a group, which has no coercion from the integers.
        parents = [parent(f) for f in elements if not isinstance(f, numbers.Integral)]
        if not parents:
            raise ValueError("the list has no relation that tells its algebra; give the algebra instead")
        source = get_coercion_model().common_parent(*parents)

    if (presented := isinstance(source, FinitelyPresentedGroup | FreeGroup_class)) or source in CoxeterGroups():
        group = (Group if presented else Coxeter)(source, field)
        coefficients = group.field.keys() if group.field else field_keys(field, None, None)
        ring = Ring(opened(keys_of(group=", ".join(reversed(group.names))) | coefficients))
        ring._origin = group
        return ring.quotient([*group.relations(), *relations], degree=degree)

    algebra, defining = presentation(source)
    if field is not None:
        raise ValueError(f"only a group takes a field; this algebra has its coefficients in {algebra.field.ring}")
    ring = Ring(opened(algebra.keys() | algebra.field.keys()))
    ring._origin = algebra
    two_sided = [*algebra.relations(), *defining]
    if side != "twosided" and (two_sided or isinstance(algebra, Paths)):
        return cyclic_module(ring, two_sided, relations, side, degree)
    quotient = ring.quotient(two_sided + relations, degree=degree, side=None if side == "twosided" else side)
    if source is given and algebra.quotients:
        quotient._given = functools.partial(project, given)
    return quotient


def new_algebra(ring: Ring) -> Algebra:
    """Returns a free algebra or a path algebra of Sage, with the letters and the field of a ring."""
    from sage.all import DiGraph, FreeAlgebra

    about, keys = ring._handle.about, ring.keys
    if "group" in keys or "inverses" in keys or "^-1" in keys.get("vars", keys.get("monoid", "")):
        raise ValueError("Sage's free algebras have no inverses; start from a group of Sage")
    if (about["vertices"] and about["generators"]) or not (about["letters"] or about["vertices"]):
        raise ValueError("only the elements of a path algebra, of a free algebra, or of a module over a free algebra can be converted")
    letters = about["letters"] + about["generators"]
    names = safe_names(letters)
    field = field_of(ring, names)
    if about["vertices"]:
        # Sage's vertices are integers.
        numbered = all(re.fullmatch(r"0|[1-9]\d*", vertex) for vertex in about["vertices"])
        vertices = {vertex: int(vertex) if numbered else i for i, vertex in enumerate(about["vertices"], 1)}
        ends = re.findall(r": (\S+) -> ([^\s,]+)", keys.get("arrows", ""))
        edges = [(vertices[start], vertices[end], name) for name, (start, end) in zip(names, ends, strict=True)]
        quiver = DiGraph([list(vertices.values()), edges], format="vertices_and_edges", loops=True, multiedges=True)
        algebra = Algebra(quiver.path_semigroup().algebra(field.ring))
        ours = dict(zip(names, letters, strict=True)) | {f"e_{i}": f"e_{vertex}" for vertex, i in vertices.items()}
        letters = [ours[name] for name in algebra.algebra.variable_names()]
    else:
        algebra = Algebra(FreeAlgebra(field.ring, len(names), names))
    algebra.names, algebra.field = letters, field
    return algebra


def to_sage(f: Polynomial) -> Any:
    origin = f.ring._origin
    if isinstance(origin, Algebra | Group) and (f.ring._unit or "module" not in f.ring.keys):
        return origin.write(f)
    return new_algebra(f.ring).write(f)


def matrices_to_sage(matrices: Matrices, sparse: bool) -> dict[str, Any]:
    from sage.all import matrix

    field, n = field_of(matrices._ring), len(matrices.words)

    def value(c: Fraction | Polynomial) -> Any:
        return field.write(c._text) if isinstance(c, Polynomial) else field.ring(c.numerator) / field.ring(c.denominator)

    return {
        letter: matrix(field.ring, n, n, {place: value(c) for place, c in entries.items()}, sparse=sparse)
        for letter, entries in matrices.entries.items()
    }
