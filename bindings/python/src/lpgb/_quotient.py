"""Algebras, groups and modules by generators and relations, and the questions about them."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, overload

from ._answers import Basis, Betti, Centre, Grounds, Hochschild, Homology, Matrices, Radical, Series, Simples
from ._client import Handle, Progress, Reply, Unknown, session
from ._polynomial import Polynomial, integer
from ._rings import Ring, keys_of

if TYPE_CHECKING:
    from typing import Unpack


class Options(TypedDict, total=False):
    """What every question takes. `degree` replaces the bound, and None removes it. `timeout` is in seconds."""

    degree: int | None
    prove: bool
    seed: int
    timeout: float
    progress: Callable[[Progress], object]


def known(reply: Reply) -> Reply:
    if reply.get("verdict") == "unknown":
        raise Unknown("; ".join(reply["notes"]) or "the answer is unknown", reply)
    return reply


def count(text: str) -> int | float:
    return math.inf if text == "infinite" else integer(text)


def integers(texts: Iterable[str]) -> list[int]:
    return [integer(text) for text in texts]


def invariant_factors(texts: Iterable[str]) -> dict[int, int]:
    return {integer(order): integer(number) for order, _, number in (text.partition(":") for text in texts)}


class Quotient:
    """A ring modulo relations. It keeps what it has computed. After each question, `grounds` says what the answer rests on."""

    def __init__(self, handle: Handle, ring: Ring | None = None) -> None:
        """Is for the package. Users call Ring.quotient, load or loads."""
        self._handle = handle
        self.ring = ring or Ring(handle)
        self.grounds: Grounds | None = None
        for note in handle.about["notes"]:
            warnings.warn(note, stacklevel=3)

    def __repr__(self) -> str:
        return f"<quotient of {self.ring}>"

    def gens(self) -> tuple[Polynomial, ...]:
        return self.ring.gens()

    def call(self, method: str, **params: Any) -> Reply:
        """Calls any method of the protocol, and returns its reply as it is."""
        progress = params.pop("progress", None)
        # Sage's numbers are not JSON.
        for key, kind in (("degree", int), ("seed", int), ("length", int), ("timeout", float)):
            if params.get(key) is not None:
                params[key] = params[key].__index__() if kind is int else float(params[key])
        reply = session.call(method, {"handle": self._handle, **params}, progress)
        if "notes" in reply:
            self.grounds = Grounds.of(reply)
        return reply

    def _key(self, method: str, key: str, options: Options) -> str:
        """Returns one key, even if others are unknown."""
        reply = self.call(method, **options)
        value: str = (reply if reply.get(key, "unknown") != "unknown" else known(reply))[key]
        return value

    def dimension(self, **options: Unpack[Options]) -> int | float:
        """Returns the dimension, which for a group or a monoid is its order, and over Z the rank. It may be math.inf."""
        return count(self._key("dim", "dimension", options))

    order = dimension

    def gk_dimension(self, **options: Unpack[Options]) -> int | float:
        return count(self._key("dim", "gk-dimension", options))

    def torsion(self, **options: Unpack[Options]) -> dict[int, int]:
        """Over Z, returns the number of invariant factors of each order. The quotient must be finitely generated as an abelian group."""
        reply = known(self.call("dim", **options))
        if reply.get("finitely-generated") != "yes":
            raise ValueError("the torsion needs the field Z, and a quotient that is finitely generated as an abelian group")
        return invariant_factors(reply.get("torsion", []))

    def torsion_by_degree(self, degree: int, **options: Any) -> list[dict[int, int]]:
        """Over Z, returns the invariant factors of each degree up to this one. It takes the other Options."""
        if not self._handle.about["keys"]["field"].startswith("Z"):
            raise ValueError("the torsion needs the field Z")
        reply = known(self.call("hilbert", degree=degree, **options))
        return [invariant_factors(reply.get(f"torsion-{d}", [])) for d in range(degree + 1)]

    def cartan_matrix(self, **options: Unpack[Options]) -> list[list[int]]:
        reply = known(self.call("dim", cartan=True, **options))
        if reply["dimension"] == "infinite":
            raise ValueError("the Cartan matrix needs a finite dimension")
        return [integers(reply["cartan-" + vertex]) for vertex in self._handle.about["vertices"]]

    @overload
    def reduce(self, f: list[Any], **options: Unpack[Options]) -> list[Polynomial]: ...  # type: ignore[overload-overlap]
    @overload
    def reduce(self, f: object, **options: Unpack[Options]) -> Polynomial: ...
    def reduce(self, f: object, **options: Unpack[Options]) -> Polynomial | list[Polynomial]:
        """Returns the normal form. A list, a tuple or a basis gives a list."""
        many = isinstance(f, list | tuple | Basis)
        texts = [self.ring._text(g) for g in (f if isinstance(f, list | tuple | Basis) else [f])]
        forms = self.ring._normal(known(self.call("reduce", polynomials=texts, **options))["normal-forms"])
        return forms if many else forms[0]

    def _element(self, f: object) -> str:
        """Keeps a polynomial that is one word from being read as a relator."""
        return self.ring._text(f) if isinstance(f, str | tuple) else "0 + 0 + (" + self.ring._text(f) + ")"

    def is_zero(self, f: object, **options: Unpack[Options]) -> bool:
        """Says whether f is 0 in the quotient. Text is read as the command `member` reads it."""
        answer: str = known(self.call("member", polynomial=self._element(f), **options))["member"]
        return answer == "yes"

    def equal(self, f: object, g: object, **options: Unpack[Options]) -> bool:
        """Says whether two elements are equal in the quotient. For a group this is the word problem."""
        return self.is_zero((f, g), **options)

    def certificate(self, f: object = None, **options: Unpack[Options]) -> str:
        """Returns a file that derives f, or else the whole basis, from the relations."""
        if f is None:
            reply = known(self.call("gb", certificate=True, **options))
        else:
            reply = known(self.call("member", polynomial=self._element(f), certificate=True, **options))
        if "certificate" not in reply:
            raise ValueError("the polynomial is not in the ideal")
        return str(reply["certificate"])

    def groebner_basis(self, **options: Unpack[Options]) -> Basis:
        reply = known(self.call("gb", **options))
        return Basis(self.ring._normal(reply["basis"]), reply)

    def save(self, path: str | os.PathLike[str], *, to: str = "native", **options: Unpack[Options]) -> None:
        """Computes the basis, and writes it as `gb` does. A file that was there is replaced only by a whole one."""
        text, partial = known(self.call("gb", to=to, **options))["text"], Path(f"{os.fspath(path)}.{os.getpid()}.part")
        partial.write_text(text, encoding="utf-8")
        partial.replace(path)

    def automatic(self, **options: Unpack[Options]) -> str:
        """Returns the automatic structure of a group, as a file that `loads` reads."""
        return str(known(self.call("automatic", saved=True, **options))["text"])

    def hilbert_function(self, degree: int, **options: Any) -> list[int]:
        """Returns the number of normal words of each degree up to this one. It takes the other Options.

        If inhomogeneous relations leave that open, and the quotient has no bound, it computes the whole basis.
        """
        reply = self.call("hilbert", degree=degree, **options)
        if reply["verdict"] == "unknown" and "coefficients-at-most" in reply and self._handle.about["keys"]["degree"] == "none":
            try:
                return self.hilbert_series(**options).coefficients(degree)
            except Unknown as error:
                raise Unknown(str(error), reply, error.limit) from None
        return integers(known(reply)["coefficients"])

    def hilbert_series(self, **options: Unpack[Options]) -> Series:
        """Returns the Hilbert series, which for a group is its growth series."""
        reply = known(self.call("hilbert", **options))
        if "numerator" not in reply:
            raise Unknown("the basis is truncated, so only the first coefficients are known", reply, "degree")
        return Series(tuple(integers(reply["numerator"])), tuple(integers(reply["denominator"])), reply["series"])

    def graded_series(self, grading: str, **options: Unpack[Options]) -> str:
        """Returns the series in several variables, for a grading such as "x = s, y = s*t"."""
        reply = known(self.call("hilbert", grading=grading, **options))
        if "series" not in reply:
            if reply["notes"]:
                raise Unknown("; ".join(reply["notes"]), reply)
            raise Unknown("the basis is truncated, so only the first terms are known", reply, "degree")
        return str(reply["series"])

    def words(self, **options: Unpack[Options]) -> list[Polynomial]:
        """Returns the normal words, ascending."""
        return self.ring._normal(known(self.call("words", **options))["words"])

    def matrices(self, **options: Unpack[Options]) -> Matrices:
        reply = known(self.call("matrices", **options))
        entries = {x: {(i, j): self.ring._scalar(c) for i, j, c in matrix} for x, matrix in reply["matrices"].items()}
        return Matrices(self.ring._normal(reply["words"]), entries)

    def betti(self, length: int = 5, **options: Unpack[Options]) -> Betti:
        reply = known(self.call("betti", length=length, **options))
        dimension = reply.get("global-dimension") or reply["projective-dimension"]
        shown = None if dimension == "unknown" else count(dimension)
        if "numbers" not in reply:
            return Betti(reply["ranks"], None, None, shown)
        return Betti(reply["ranks"], [dict(term) for term in reply["numbers"]], reply["degree"], shown)

    def centre(self, **options: Unpack[Options]) -> Centre:
        reply = known(self.call("centre", **options))
        dimension = int(reply["dimension"]) if "dimension" in reply else None
        return Centre(self.ring._normal(reply["basis"]), dimension, integers(reply["coefficients"]) if "coefficients" in reply else None)

    center = centre

    def radical(self, **options: Unpack[Options]) -> Radical:
        reply = known(self.call("radical", **options))
        return Radical(self.ring._normal(reply["basis"]), int(reply["dimension"]), integers(reply["layers"]), reply["semisimple"] == "yes")

    def simples(self, **options: Unpack[Options]) -> Simples:
        """Returns the simple modules of an algebra of finite dimension."""
        reply = known(self.call("simples", **options))
        if "factors" in reply:
            raise TypeError("this is a module; ask for its composition_factors")
        dimensions = integers(reply["simples"])
        cartan, ext = ([integers(reply[f"{name}-{i + 1}"]) for i in range(len(dimensions))] for name in ("cartan", "ext"))
        return Simples(dimensions, reply.get("members", []), cartan, ext)

    def composition_factors(self, **options: Unpack[Options]) -> dict[int, int]:
        """Returns how many a module has of each dimension, over the algebraic closure."""
        reply = known(self.call("simples", **options))
        if "factors" not in reply:
            raise TypeError("this is an algebra; ask for its simples")
        return dict(reply["numbers"])

    def basic(self, **options: Unpack[Options]) -> Quotient:
        """Returns the basic algebra of an algebra over a finite field, by its quiver and admissible relations."""
        return loads(known(self.call("basic", saved=True, **options))["text"])

    def hochschild(self, length: int = 3, **options: Unpack[Options]) -> Hochschild:
        reply = known(self.call("hochschild", length=length, **options))
        return Hochschild(integers(reply["cohomology"]), integers(reply["homology"]))

    def homology(self, length: int = 3, at: Mapping[object, object] | None = None, **options: Unpack[Options]) -> Homology:
        """Returns Tor(k, k), or Tor(k, M) for a module. `at` maps letters to the scalars by which they act on k."""
        values = ", ".join(f"{self.ring._text(x)} = {self.ring._text(value)}" for x, value in (at or {}).items())
        reply = known(self.call("homology", length=length, at=values, **options))
        return Homology(integers(reply["homology"]), [invariant_factors(reply.get(f"torsion-{d}", [])) for d in range(length + 1)])

    def dual(self, **options: Unpack[Options]) -> Quotient:
        """Returns the quadratic dual."""
        return loads(known(self.call("dual", saved=True, **options))["text"])

    def kernel(self, generators: Mapping[str, object], **options: Unpack[Options]) -> Quotient:
        """Presents the subalgebra with some named generators. With a bound, it knows nothing above that."""
        values = [self.ring._text(f) for f in generators.values()]
        return loads(known(self.call("kernel", names=list(generators), polynomials=values, saved=True, **options))["text"])

    def syzygies(self, **options: Unpack[Options]) -> Quotient:
        """Presents the submodule that the relations of a module generate. With a bound, it knows nothing above that."""
        return loads(known(self.call("syzygies", saved=True, **options))["text"])

    def relations(self) -> list[Polynomial]:
        return self.ring._normal(self.call("convert")["relations"])

    def convert(self, to: str = "native") -> str:
        """Returns the problem for another system."""
        return str(self.call("convert", to=to)["text"])

    def embed(self, into: str = "skew") -> Quotient:
        return loads(self.call("embed", into=into)["text"])

    def verify(self, against: Quotient | None = None) -> bool:
        """Checks a result or a certificate that was loaded. If it is wrong, `grounds` says why."""
        answer: str = known(self.call("verify", against=against._handle if against else None))["verified"]
        return answer == "yes"


def load(path: str | os.PathLike[str], **keys: int | str) -> Quotient:
    """Reads any file that the command reads. Keys such as degree, field, order, vars and set replace those of the file."""
    return Quotient(Handle({"path": str(Path(path).absolute()), "keys": keys_of(**keys)}))


def loads(text: str, **keys: int | str) -> Quotient:
    """Is `load` for the content of a file."""
    return Quotient(Handle({"text": text, "keys": keys_of(**keys)}))


def example(name: str, *args: object, **keys: int | str) -> Quotient:
    """Returns a member of a built-in family, such as example("coxeter", "E8")."""
    return loads(session.call("example", {"name": name, "args": [str(arg) for arg in args]})["text"], **keys)


def lift(images: Iterable[Quotient]) -> Quotient:
    """Lifts saved results modulo different primes to the basis over Q."""
    return loads(known(session.call("lift", {"handles": [image._handle for image in images], "saved": True}))["text"])
