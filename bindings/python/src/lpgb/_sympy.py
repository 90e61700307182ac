"""SymPy's noncommutative symbols and quantum operators. Its commutative symbols are parameters."""

from __future__ import annotations

import itertools
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from ._foreign import evaluate, image, safe_names
from ._polynomial import Polynomial, digits
from ._quotient import Quotient
from ._rings import Ring, field_keys, keys_of, opened, refuse_truth_value


def plain(f: Any) -> Any:
    """Writes out equations and commutators, and moves each dagger down to a letter."""
    import sympy
    from sympy.physics import quantum

    if isinstance(f, sympy.Equality):
        return plain(f.lhs) - plain(f.rhs)
    if isinstance(f, quantum.Commutator | quantum.AntiCommutator):
        a, b = map(plain, f.args)
        return a * b - b * a if isinstance(f, quantum.Commutator) else a * b + b * a
    if isinstance(f, sympy.adjoint):
        return dagger(plain(f.args[0]))
    if isinstance(f, quantum.IdentityOperator):
        return sympy.Integer(1)
    return f.func(*map(plain, f.args)) if isinstance(f, sympy.Add | sympy.Mul | sympy.Pow) else f


def dagger(f: Any) -> Any:
    """Returns the adjoint of a plain expression."""
    import sympy
    from sympy.physics.quantum import Dagger

    if isinstance(f, sympy.Add | sympy.Mul):
        return f.func(*map(dagger, reversed(f.args)))
    if isinstance(f, sympy.Pow) and f.exp.is_Integer:
        return dagger(f.base) ** f.exp
    return sympy.conjugate(f) if f.is_commutative else Dagger(f)


def factors(f: Any) -> Iterator[Any]:
    """Yields the symbols and the operators of a plain expression."""
    import sympy

    if isinstance(f, sympy.Add | sympy.Mul):
        for part in f.args:
            yield from factors(part)
    elif isinstance(f, sympy.Pow) and f.exp.is_Integer:
        yield from factors(f.base)
    elif is_letter(f) or is_parameter(f):
        yield f
    elif isinstance(f, sympy.conjugate):
        raise ValueError(f"{f} is no parameter; declare the symbol with real=True")
    elif not isinstance(f, sympy.Rational):
        raise ValueError(f"{f} is no polynomial with exact coefficients in symbols and operators")


def inverted(f: Any) -> Iterator[Any]:
    """Yields the letters and the sums that a plain expression inverts, the inner ones first."""
    import sympy

    if isinstance(f, sympy.Add | sympy.Mul | sympy.Pow) and not f.is_commutative:
        for part in f.args:
            yield from inverted(part)
        if isinstance(f, sympy.Pow) and f.exp.is_negative:
            yield from (part.as_base_exp()[0] for part in sympy.Mul.make_args(f.base) if not part.is_commutative)


def is_parameter(f: Any) -> bool:
    import sympy
    from sympy.physics.quantum import hbar

    return f is sympy.I or f is hbar or (isinstance(f, sympy.Symbol) and f.is_commutative)


def is_particle(f: Any) -> bool:
    from sympy.physics.quantum.boson import BosonOp
    from sympy.physics.quantum.fermion import FermionOp

    return isinstance(f, BosonOp | FermionOp)


def is_letter(f: Any) -> bool:
    """SymPy's other operators, such as those of spin, obey relations that would be lost."""
    import sympy
    from sympy.physics.quantum import HermitianOperator, Operator, UnitaryOperator

    if isinstance(f, sympy.adjoint):
        return is_letter(f.args[0])
    if isinstance(f, Operator):
        kind = next(kind for kind in type(f).__mro__ if kind.__module__.startswith("sympy."))
        return is_particle(f) or kind in (Operator, HermitianOperator, UnitaryOperator)
    return isinstance(f, sympy.Symbol) and not f.is_commutative


def is_dagger(letter: Any) -> bool:
    import sympy

    return isinstance(letter, sympy.adjoint) or (is_particle(letter) and not letter.is_annihilation)


def name_of(symbol: Any) -> str:
    if is_dagger(symbol):
        return name_of(dagger(symbol)) + "_dag"
    return str(symbol)


def ordered(symbols: Iterable[Any]) -> list[Any]:
    """Daggers come last. They are then the smallest letters, and stand on the left in a normal form."""
    import sympy

    return sorted(set(symbols), key=lambda symbol: (is_dagger(symbol), name_of(symbol), sympy.default_sort_key(symbol)))


def commutes_by(f: Any, a: Any, b: Any) -> bool:
    """Says whether a relation is a rule of commutation, as that of a deformed boson is: it has a*b and b*a, and else at most a constant."""
    import sympy

    # SymPy drops the square of a fermion, so a product of sums may look like such a rule once it is expanded.
    products = [m.args_cnc()[1] for m in f.atoms(sympy.Mul)] + [[p.base] * 2 for p in f.atoms(sympy.Pow) if not p.is_commutative]
    if any(len(product) > 1 and any(factor.is_Add for factor in product) for product in products):
        return False
    words = [term.args_cnc()[1] for term in sympy.Add.make_args(sympy.expand(f))]
    return [a, b] in words and [b, a] in words and all(word in ([a, b], [b, a], []) for word in words)


def canonical_relations(names: dict[Any, str], given: list[Any], independent: bool) -> Iterator[str]:
    """Yields the relations that define the bosons and the fermions among some symbols, unless another rule is given."""
    from sympy.physics.quantum.fermion import FermionOp

    particles = ordered(filter(is_particle, names))
    yield from (f"{names[c]}^2 = 0" for c in particles if isinstance(c, FermionOp))
    for a, b in itertools.combinations(particles, 2):
        sign = "+" if isinstance(a, FermionOp) and isinstance(b, FermionOp) else "-"
        if (independent or b == dagger(a)) and not any(commutes_by(f, a, b) for f in given):
            yield f"{names[a]}*{names[b]} {sign} {names[b]}*{names[a]} = {int(b == dagger(a))}"


def adjoint_relations(relations: list[Any]) -> Iterator[Any]:
    """Yields the adjoint of each relation whose coefficients have known conjugates."""
    import sympy

    for f in relations:
        g = dagger(f)
        unknown = ordered(c.args[0] for c in g.atoms(sympy.conjugate))
        if not unknown:
            yield g
            continue
        # Such a relation as that of the q-boson is its own adjoint if q is real, and then nothing is left out.
        real = g.xreplace({sympy.conjugate(q): q for q in unknown})
        if sympy.expand(real - f) != 0 and sympy.expand(real + f) != 0:
            warnings.warn(f"the adjoint of the relation {f} is left out, since {unknown[0]} is not declared with real=True", stacklevel=3)


class Symbols:
    """The symbols of a ring, by their names in it. A question may bring further parameters, which make a wider ring."""

    def __init__(self, letters: list[Any], params: list[Any], field: object) -> None:
        self._field = field
        self.names: dict[Any, str] = {}
        self._add(letters + params)
        self._own = frozenset(self.names)
        self._widest: Ring | None = None

    def _add(self, symbols: list[Any]) -> None:
        names = safe_names([*self.names.values(), *map(name_of, symbols)])
        self.names = dict(zip([*self.names, *symbols], names, strict=True))

    def keys(self) -> dict[str, str]:
        """Returns the keys of the coefficients."""
        import sympy

        params = [name for symbol, name in self.names.items() if symbol.is_commutative]
        return field_keys(self._field, params or None, f"{self.names[sympy.I]}^2 + 1" if sympy.I in self.names else None)

    def text(self, f: Any) -> str:
        import sympy

        if isinstance(f, sympy.Rational):
            return f"({digits(f.p)}/{digits(f.q)})"
        if isinstance(f, sympy.Add):
            return "(" + " + ".join(map(self.text, f.args)) + ")"
        if isinstance(f, sympy.Mul):
            return "*".join(map(self.text, f.args))
        if isinstance(f, sympy.Pow):
            return f"({self.text(f.base)})^{int(f.exp)}"
        return self.names[f]

    def _widen(self, ring: Ring, params: list[Any]) -> None:
        names = self.names
        try:
            self._add(params)
            self._widest = Ring(opened(ring.keys | self.keys()), ring)
        except BaseException:
            self.names = names
            raise

    def read(self, ring: Ring, element: Any) -> Polynomial | None:
        import sympy

        if not isinstance(element, sympy.Basic):
            return None
        f = plain(element)
        symbols = set(factors(f))
        if new := ordered(symbols - self.names.keys()):
            if letters := [symbol for symbol in new if not symbol.is_commutative]:
                raise ValueError(f"{letters[0]} is in no relation; list it in the gens of from_sympy")
            self._widen(self._widest or ring, new)
        return Polynomial(ring if symbols <= self._own else self._widest or ring, self.text(f))


def from_sympy(
    relations: Iterable[Any], gens: Iterable[Any] | None = None, *, field: object = 0, degree: int | None = None, independent: bool = False
) -> Quotient:
    """Returns the quotient by some expressions or equations of SymPy. Its questions take such expressions too.

    The letters are `gens`, largest first, or else the noncommutative symbols and the operators by name. What has a negative power
    gets an inverse. Commutative symbols, `hbar` and `I` are coefficients, and a question may bring new ones.

    If a letter is a `Dagger`, is Hermitian or unitary, or is a `BosonOp` or a `FermionOp`, then each letter brings its adjoint,
    and so does each relation. Bosons and fermions bring their canonical relations. With `independent`, different ones also commute,
    or anticommute if both are fermions. A relation whose only terms are `a*b`, `b*a` and a constant replaces their canonical one.
    """
    import sympy

    relations = list(relations)
    for f in relations:
        refuse_truth_value(f)
    relations = [plain(sympy.sympify(f, strict=True)) for f in relations]
    symbols = ordered(symbol for f in relations for symbol in factors(f))
    letters = [symbol for symbol in symbols if not symbol.is_commutative] if gens is None else [plain(letter) for letter in gens]
    if not letters or not all(map(is_letter, letters)) or len(set(letters)) < len(letters):
        raise ValueError("the letters must be different operators, or symbols with commutative=False")
    adjoints = [dagger(letter) for letter in letters]
    if any(map(is_dagger, symbols)) or not all(isinstance(adjoint, sympy.adjoint) for adjoint in adjoints):
        letters += ordered({symbol for adjoint in adjoints for symbol in factors(adjoint)} - set(letters))
        letters = ordered(letters) if gens is None else letters
        relations += adjoint_relations(list(relations))
    if missing := [symbol for symbol in symbols if not symbol.is_commutative and symbol not in letters]:
        raise ValueError(f"{missing[0]} is not among the gens")

    origin = Symbols(letters, [symbol for symbol in symbols if symbol.is_commutative], field)
    inverses = dict.fromkeys(origin.text(g) for f in relations + adjoints for g in inverted(f))
    keys = keys_of(vars=", ".join(origin.names[letter] for letter in letters), inverses=", ".join(inverses) or None)
    ring = Ring(opened(keys | origin.keys()))
    ring._origin = origin
    return ring.quotient(
        [*(origin.text(f) + " = 0" for f in relations), *canonical_relations(origin.names, relations, independent)], degree=degree
    )


def to_sympy(f: Polynomial) -> Any:
    import sympy

    about, origin = f.ring._handle.about, f.ring._origin
    if not about["letters"] or about["vertices"]:
        raise ValueError("only the elements of a free algebra, or of a module over one, can be converted")
    symbols = {name: sympy.Symbol(name) for name in about["params"]}
    symbols |= {name: sympy.Symbol(name, commutative=False) for name in about["letters"] + about["generators"]}
    if isinstance(origin, Symbols):
        symbols |= {name: symbol for symbol, name in origin.names.items() if name in symbols and name not in about["generators"]}
    return sympy.Add(*image(f, sympy.Integer(1), symbols.__getitem__, lambda c: evaluate(c, sympy.Integer, symbols)))
