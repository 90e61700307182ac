"""Free algebras, path algebras, group algebras of free groups, and free modules over them."""

from __future__ import annotations

import copy
import math
import numbers
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol

from ._client import Handle, InputError, Reply, session
from ._polynomial import ATOM, PRODUCT, RATIONAL, Polynomial, digits, fraction

if TYPE_CHECKING:
    from ._quotient import Quotient

Names = str | Iterable[str]


class Origin(Protocol):
    """The ring of another system from which a Ring was made."""

    def read(self, ring: Ring, element: object) -> Polynomial | None:
        """Returns an element of that system, in this ring or in one with more parameters. It is None for any other object."""


def listed(items: Names | Iterable[int] | None) -> str | None:
    """Returns the value of a key. An item of a list cannot become two."""
    if items is None or isinstance(items, str):
        return items
    texts = [str(item) for item in items]
    for text in texts:
        if not re.fullmatch(r"[^\s,;:>=#()]+(\(\d+(,\d+)*\))?", text):
            raise InputError(f"{text!r} is not a name")
    return ", ".join(texts)


def inverted(items: Names | None) -> str | None:
    """Is `listed` for the key inverses, where an item may be a polynomial."""
    if items is None or isinstance(items, str):
        return items
    return ", ".join(f"({item})" if re.search(r"[-+*^]", item) else str(listed([item])) for item in map(str, items))


def numbers_in(value: str | None) -> list[int]:
    return [int(number) for number in value.split(",")] if value else []


def keys_of(**values: object) -> dict[str, str]:
    """Returns keys as a problem file has them, without those that are None. The field may be a ring of Sage."""
    if values.get("degree") == math.inf:
        values["degree"] = "none"
    keys = {key.replace("_", "-"): str(value) for key, value in values.items() if value is not None}
    if in_sage(values.get("field")):
        from ._sage_fields import Field

        own = Field(values["field"]).keys()
        if "minpoly" in own and "minpoly" in keys:
            raise InputError(f"{values['field']} has a minimal polynomial already")
        keys |= own | keys_of(params=", ".join(part["params"] for part in (own, keys) if "params" in part) or None)
    return keys


def in_sage(field: object) -> bool:
    """Says whether this is a ring of Sage, without importing Sage."""
    return type(field).__module__.startswith("sage.") and hasattr(field, "characteristic")


def field_keys(field: object, params: Names | None, minpoly: str | None) -> dict[str, str]:
    return keys_of(field=field or "Q", params=listed(params), minpoly=minpoly)


def refuse_truth_value(value: object) -> None:
    """Python counts True and False as numbers, and so would take the comparison u == v for the relation 1 or 0."""
    if isinstance(value, bool):
        raise InputError(f"{value} is no polynomial; == compares at once, so write u = v as u - v, or as the pair (u, v)")


class Ring:
    """A ring without relations. Calling it makes a Polynomial of text, a number, or a list of terms such as `[(2, ["x", "y"])]`."""

    _declared: Sequence[str] = ()
    # In a module that stands for the quotient by a one-sided ideal, this generator is the class of 1.
    _unit: str | None = None

    def __init__(self, handle: Handle, base: Ring | None = None) -> None:
        """Is for the package. Users call FreeAlgebra and its like, or take the ring of a Quotient."""
        self._handle, self._base = handle, base
        self._origin: Origin | None = base._origin if base else None
        keys: dict[str, str] = handle.about["keys"]
        self.keys = {key: value for key, value in keys.items() if key not in ("degree", "relations-up-to", "certainty", "nonzero")}
        # The polynomials of a loaded result rest on what that does, and so does a quotient by them.
        self._probable = keys.get("certainty") == "probable"
        self._nonzero = frozenset(keys["nonzero"].split(", ") if "nonzero" in keys else ())
        self._identity = tuple(
            item for item in sorted(self.keys.items()) if item[0] != "define" and (item[0] != "side" or "module" in self.keys)
        )

    def _take_scalars(self, field: object) -> None:
        """Lets the elements of a field of Sage be coefficients."""
        if in_sage(field):
            from ._sage_fields import Field

            self._origin = Field(field)

    def _call(self, method: str, **params: Any) -> Reply:
        return session.call(method, {"handle": self._handle, **params})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ring) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        return f"<ring {'; '.join(f'{key}: {value}' for key, value in self.keys.items())}>"

    def _holds(self, other: Ring) -> bool:
        """Says whether this is the other ring, a module over it, or the same with more parameters."""
        return self is other or self == other or (self._base is not None and self._base._holds(other))

    def _larger(self, other: Ring) -> Ring | None:
        """Returns the one of two rings that holds the other, if there is one."""
        if self._holds(other):
            return self._resting_on(other)
        return other._resting_on(self) if other._holds(self) else None

    def _resting_on(self, other: Ring) -> Ring:
        """Returns this ring, with the doubt and the conditions of another added to its own."""
        if other._probable <= self._probable and other._nonzero <= self._nonzero:
            return self
        ring = copy.copy(self)
        ring._probable, ring._nonzero = self._probable or other._probable, self._nonzero | other._nonzero
        return ring

    def _grounds(self) -> dict[str, str]:
        nonzero = "unknown" if "unknown" in self._nonzero else ", ".join(sorted(self._nonzero))
        return keys_of(certainty="probable" if self._probable else None, nonzero=nonzero or None)

    def _common(self, other: Ring) -> Ring:
        ring = self._larger(other)
        if ring is None:
            raise InputError(f"the polynomials belong to different rings, {self} and {other}")
        return ring

    def _number(self, value: object) -> Polynomial | None:
        refuse_truth_value(value)
        if not isinstance(value, numbers.Rational):
            return None
        # In Sage these two are methods.
        above, below = (int(part() if callable(part) else part) for part in (value.numerator, value.denominator))
        if below == 1 and above >= 0:
            return Polynomial(self, digits(above), binding=ATOM)
        return Polynomial(self, f"({digits(above)}/{digits(below)})", binding=ATOM)

    def _coerce(self, value: object) -> Polynomial | None:
        if isinstance(value, Polynomial):
            return value
        number = self._number(value)
        return self._origin.read(self, value) if number is None and self._origin else number

    def _polynomial(self, value: object) -> Polynomial:
        f = self._coerce(value)
        if f is None:
            hint = "take its lift()" if hasattr(value, "lift") else "coefficients must be exact"
            raise TypeError(f"{type(value).__name__} is no element of {self}; {hint}")
        return f

    def _vector(self, f: Polynomial) -> Polynomial:
        """Returns the class of f, if this module stands for the quotient by a one-sided ideal."""
        if self._unit is None or re.search(rf"\b{self._unit}\b", f._text):
            return f
        text = f"({f._text})*{self._unit}" if self.keys["side"] == "left" else f"{self._unit}*({f._text})"
        return Polynomial(self._common(f.ring), text)

    def _text(self, value: object) -> str:
        """Returns what the server reads. A pair (u, v) is the equation u = v."""
        if isinstance(value, str):
            return value
        if isinstance(value, tuple) and len(value) == 2:
            return f"{self._text(value[0])} = {self._text(value[1])}"
        f = self._polynomial(value)
        if self._common(f.ring) != self:
            raise InputError(f"the polynomial belongs to {f.ring}, and not to {self}")
        return f._text

    def _normal(self, texts: Sequence[str]) -> list[Polynomial]:
        """Takes polynomials as the server has printed them."""
        if any("=" in text for text in texts):
            texts = self._call("expand", polynomials=list(texts))["polynomials"]
        return [Polynomial(self, text, normal=True) for text in texts]

    def _scalar(self, text: str) -> Fraction | Polynomial:
        return fraction(text) if RATIONAL.fullmatch(text) else Polynomial(self, text)

    def _named(self, names: Iterable[str]) -> tuple[Polynomial, ...]:
        return tuple(Polynomial(self, name, binding=PRODUCT if "(" in name else ATOM) for name in names)

    def _vertices(self) -> list[str]:
        return ["e_" + vertex for vertex in self._handle.about["vertices"]]

    def _weights(self) -> dict[str, int]:
        """Returns the degree of each name that a word may have."""
        about, keys = self._handle.about, self.keys
        if not about["letters"] and not about["vertices"]:
            raise InputError(f"the polynomials of ring: {keys['ring']} have no words, and so no degree")
        # The key that declares the letters lists the inverses too, unless it is that of a group without weights.
        declared = [keys[key] for key in ("vars", "group", "monoid", "semigroup") if key in keys]
        letters = re.split(r", | >>? ", declared[0]) if declared else about["letters"]
        weights = dict(zip(letters, numbers_in(keys.get("weights")) or [1] * len(letters), strict=True))
        degrees = numbers_in(keys.get("module-degrees")) or [0] * len(about["generators"])
        inverses = {name + "^-1": weight for name, weight in weights.items()}
        return inverses | weights | dict.fromkeys(self._vertices(), 0) | dict(zip(about["generators"], degrees, strict=True))

    def __call__(self, value: object) -> Polynomial:
        if isinstance(value, list):
            terms = [[self._text(c), list(word)] for c, word in value]
            return self._normal(self._call("expand", polynomials=[terms])["polynomials"])[0]
        return self.expand([value])[0]

    def expand(self, values: Iterable[object]) -> list[Polynomial]:
        """Works out many polynomials in one call, after which they compare and print without another."""
        return self._normal(self._call("expand", polynomials=[self._text(value) for value in values])["polynomials"])

    def gens(self) -> tuple[Polynomial, ...]:
        """Returns the letters, largest first, and after them the adjoints that an involution has added. A module gives its generators."""
        about = self._handle.about
        if not about["letters"] and not about["vertices"]:
            raise InputError(f"ring: {self.keys['ring']} has no list of letters; call the ring on text")
        return self._named(about["generators"] or sorted(about["letters"], key=lambda name: name[-1] == "'" and name not in self._declared))

    def params(self) -> tuple[Polynomial, ...]:
        """Returns the parameters."""
        return self._named(self._handle.about["params"])

    def idempotents(self) -> tuple[Polynomial, ...]:
        """Returns the empty paths of a quiver."""
        return self._named(self._vertices())

    def one(self) -> Polynomial:
        """Returns 1."""
        return Polynomial(self, "1", binding=ATOM)

    def zero(self) -> Polynomial:
        """Returns 0."""
        return Polynomial(self, "0", binding=ATOM)

    def module(self, generators: Names, *, degrees: Iterable[int] | None = None, side: str = "left") -> Ring:
        """Returns a free module. Its polynomials are those of this ring, and those with one generator in each term."""
        keys = self.keys | keys_of(module=listed(generators), module_degrees=listed(degrees), side=side)
        return Ring(opened(keys), self)._resting_on(self)

    def quotient(
        self, relations: Iterable[object] = (), *, degree: int | None = None, side: str | None = None, potential: object = None
    ) -> Quotient:
        """Returns the quotient by some polynomials, texts, or pairs (u, v) for u = v. `F / relations` does the same.

        In a group or a monoid a word is set to 1. `degree` is the bound, and `side` is "left" or "right" for a one-sided ideal.
        """
        from ._quotient import Quotient

        if isinstance(relations, str | Polynomial):
            relations = [relations]
        relations, ring = list(relations), self
        for relation in [*relations, potential]:
            for f in relation if isinstance(relation, tuple) else [relation]:
                if isinstance(f, Polynomial):
                    ring = ring._resting_on(f.ring)
        keys = self.keys | keys_of(degree=degree, side=side, potential=None if potential is None else self._text(potential))
        return Quotient(Handle({"keys": keys | ring._grounds(), "relations": [self._text(f) for f in relations]}), ring)

    __truediv__ = quotient


def opened(keys: dict[str, str]) -> Handle:
    return Handle({"keys": keys, "relations": []})


class FreeAlgebra(Ring):
    """The free algebra on some names, largest first. The arguments are the keys of a problem file.

    `field` is 0 for the rationals, a prime, "Z", "Z/n", or a ring of Sage such as `GF(7)`.
    `inverses` may list polynomials, as in "a, 1 - a*b".
    """

    def __init__(
        self,
        vars: Names,
        *,
        field: object = 0,
        params: Names | None = None,
        minpoly: str | None = None,
        weights: Iterable[int] | None = None,
        order: str | None = None,
        inverses: Names | None = None,
        involution: str | None = None,
        local: bool = False,
    ) -> None:
        keys = keys_of(vars=listed(vars), weights=listed(weights), order=order, inverses=inverted(inverses), involution=involution)
        super().__init__(opened(keys | field_keys(field, params, minpoly) | keys_of(local="yes" if local else None)))
        self._declared = re.split(r"[\s,>]+", keys["vars"])
        self._take_scalars(field)


class PathAlgebra(Ring):
    """The path algebra of a quiver. Each arrow has its source and its target, largest arrow first. Paths read from left to right."""

    def __init__(
        self,
        vertices: Names | Iterable[int],
        arrows: Mapping[str, tuple[int | str, int | str]],
        *,
        field: object = 0,
        params: Names | None = None,
        minpoly: str | None = None,
        weights: Iterable[int] | None = None,
        order: str | None = None,
        local: bool = False,
    ) -> None:
        spelt = ", ".join(f"{listed([name])}: {listed([str(start)])} -> {listed([str(end)])}" for name, (start, end) in arrows.items())
        keys = keys_of(vertices=listed(vertices), arrows=spelt, weights=listed(weights), order=order, local="yes" if local else None)
        super().__init__(opened(keys | field_keys(field, params, minpoly)))
        self._take_scalars(field)


class FreeGroup(Ring):
    """The ring in which each letter has an inverse, `a**-1`. Its quotients are group algebras, and only there does `a*a**-1` become 1."""

    def __init__(self, generators: Names, *, field: object = 0, order: str | None = None) -> None:
        super().__init__(opened(keys_of(group=listed(generators), order=order) | field_keys(field, None, None)))
        self._take_scalars(field)


class FreeMonoid(Ring):
    """The free algebra, for relations between words."""

    def __init__(self, generators: Names, *, field: object = 0, order: str | None = None) -> None:
        super().__init__(opened(keys_of(monoid=listed(generators), order=order) | field_keys(field, None, None)))
        self._take_scalars(field)


class FreeSemigroup(Ring):
    """Is like FreeMonoid, but its quotients do not have the empty word."""

    def __init__(self, generators: Names, *, field: object = 0, order: str | None = None) -> None:
        super().__init__(opened(keys_of(semigroup=listed(generators), order=order) | field_keys(field, None, None)))
        self._take_scalars(field)
