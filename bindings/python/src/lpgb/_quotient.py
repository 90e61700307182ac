"""Algebras, groups and modules by generators and relations, and the questions about them."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, overload

from ._answers import Basis, Betti, Centre, Grounds, Hochschild, Homology, Matrices, Radical, Series, Simples
from ._client import Handle, InputError, Progress, Reply, Unknown, session
from ._element import Element
from ._polynomial import Polynomial, integer
from ._rings import Ring, keys_of

if TYPE_CHECKING:
    from typing import Unpack


class Options(TypedDict, total=False):
    """What every question takes. `degree` replaces the bound, and None removes it. `timeout` is in seconds, and may be math.inf.

    `prove` asks for an answer that is proved, and not only probable. `seed` fixes the random choices.
    `progress` is called with a Progress, at most five times a second. An exception that it raises cancels the question.
    """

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

    # It makes an element of the quotient of Sage that this has come from.
    _given: Callable[[Any], Any] | None = None
    # It is the same problem over the last ring with more parameters that a question has needed.
    _wider: tuple[Ring, Handle] | None = None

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
        """Returns the generators of the ring, as polynomials. `map(A, A.gens())` gives them as elements."""
        return self.ring.gens()

    def __call__(self, value: object) -> Element:
        """Returns the class of a polynomial, a text or a number."""
        return Element(self, self._polynomial(self.ring(value) if isinstance(value, str | list) else value))

    def _side(self) -> str | None:
        """Returns the side of a one-sided ideal."""
        keys: dict[str, str] = self._handle.about["keys"]
        one_sided = self.ring._unit or ("module" not in keys and keys.get("side") in ("left", "right"))
        return keys["side"] if one_sided else None

    def _polynomial(self, value: object) -> Polynomial:
        """Returns a polynomial of the ring, or of one with more parameters, that stands for a value."""
        if isinstance(value, Element):
            if not self._handle.same(value.quotient._handle):
                raise InputError("the element belongs to another quotient; take its lift()")
            return value._f
        f = self.ring._polynomial(value)
        if f.ring is not self.ring and self.ring._common(f.ring).keys.get("module") != self.ring.keys.get("module"):
            raise InputError(f"the polynomial belongs to {f.ring}, and not to {self.ring}")
        return self.ring._vector(f)

    def _operands(self, values: Iterable[object]) -> tuple[Ring, Handle, list[str]]:
        """Returns the texts of some values, after the ring and the problem that have all their parameters."""
        ring = self.ring

        def text(value: object) -> str:
            nonlocal ring
            if isinstance(value, tuple) and len(value) == 2:
                return f"{text(value[0])} = {text(value[1])}"
            if isinstance(value, str) and not self.ring._unit:
                return value
            f = self._polynomial(self.ring(value) if isinstance(value, str) else value)
            if not ring._holds(f.ring):
                ring = ring._common(f.ring)
            return f._text

        texts = [text(value) for value in values]
        if ring is self.ring:
            return ring, self._handle, texts
        if self._wider is None or self._wider[0] != ring:
            self._wider = ring, self._handle.with_keys(keys_of(params=ring.keys["params"], minpoly=ring.keys.get("minpoly")))
        return *self._wider, texts

    def call(self, method: str, **params: Any) -> Reply:
        """Calls any method of the protocol, and returns its reply as it is."""
        progress = params.pop("progress", None)
        if params.get("degree") == math.inf:
            params["degree"] = None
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
        """Returns the Gelfand-Kirillov dimension. It is math.inf if the growth is exponential."""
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
        """For a quiver, returns the number of normal paths from each vertex to each."""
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
        ring, handle, texts = self._operands(f if isinstance(f, list | tuple | Basis) else [f])
        forms = ring._normal(known(self.call("reduce", handle=handle, polynomials=texts, **options))["normal-forms"])
        return forms if many else forms[0]

    def _member(self, f: object, **params: Any) -> Reply:
        _, handle, (text,) = self._operands([f])
        # In a group or a monoid the server would read one word w as the equation w = 1.
        return known(self.call("member", handle=handle, polynomial=text if "=" in text else text + " = 0", **params))

    def is_zero(self, f: object, **options: Unpack[Options]) -> bool:
        """Says whether f is 0 in the quotient. For a text such as "a^2 = 1", it says whether the equation holds."""
        answer: str = self._member(f, **options)["member"]
        return answer == "yes"

    def equal(self, f: object, g: object, **options: Unpack[Options]) -> bool:
        """Says whether two elements are equal in the quotient. For a group this is the word problem."""
        return self.is_zero((f, g), **options)

    def certificate(self, f: object = None, **options: Unpack[Options]) -> str:
        """Returns a file that derives f, or else the whole basis, from the relations."""
        reply = known(self.call("gb", certificate=True, **options)) if f is None else self._member(f, certificate=True, **options)
        if "certificate" not in reply:
            raise ValueError("the polynomial is not in the ideal")
        return str(reply["certificate"])

    def groebner_basis(self, **options: Unpack[Options]) -> Basis:
        """Returns the reduced Gröbner basis, as far as the bound."""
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
        """Returns the action of the letters on a quotient of finite dimension."""
        reply = known(self.call("matrices", **options))
        entries = {x: {(i, j): self.ring._scalar(c) for i, j, c in matrix} for x, matrix in reply["matrices"].items()}
        return Matrices(self.ring._normal(reply["words"]), entries, self.ring)

    def betti(self, length: int = 5, **options: Unpack[Options]) -> Betti:
        """Returns the Betti numbers of a minimal resolution, as far as a length."""
        reply = known(self.call("betti", length=length, **options))
        dimension = reply.get("global-dimension") or reply["projective-dimension"]
        shown = None if dimension == "unknown" else count(dimension)
        if "numbers" not in reply:
            return Betti(reply["ranks"], None, None, shown)
        return Betti(reply["ranks"], [dict(term) for term in reply["numbers"]], reply["degree"], shown)

    def centre(self, **options: Unpack[Options]) -> Centre:
        """Returns a basis of the centre, or with a bound of the central elements up to that degree."""
        reply = known(self.call("centre", **options))
        dimension = int(reply["dimension"]) if "dimension" in reply else None
        return Centre(self.ring._normal(reply["basis"]), dimension, integers(reply["coefficients"]) if "coefficients" in reply else None)

    center = centre

    def radical(self, **options: Unpack[Options]) -> Radical:
        """Returns the Jacobson radical of an algebra of finite dimension."""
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
        """Returns the number of composition factors of a module in each dimension, over the algebraic closure."""
        reply = known(self.call("simples", **options))
        if "factors" not in reply:
            raise TypeError("this is an algebra; ask for its simples")
        return dict(reply["numbers"])

    def basic(self, **options: Unpack[Options]) -> Quotient:
        """Returns the basic algebra of an algebra over a finite field, by its quiver and admissible relations."""
        return loads(known(self.call("basic", saved=True, **options))["text"])

    def hochschild(self, length: int = 3, **options: Unpack[Options]) -> Hochschild:
        """Returns the Hochschild cohomology and homology, as far as a length."""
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

    def minimal(self, **options: Unpack[Options]) -> Quotient:
        """Presents a Nichols algebra, or any graded one, by a minimal set of relations. With a bound, it may know nothing above that."""
        return loads(known(self.call("minimal", saved=True, **options))["text"])

    def derive(self, f: object, *letters: object, **options: Unpack[Options]) -> Polynomial:
        """Applies the skew derivations of a Nichols algebra by some letters in turn, and returns the normal form."""
        ring, handle, texts = self._operands([f])
        by = ", ".join(self.ring._text(x) for x in letters)
        return ring._normal(known(self.call("reduce", handle=handle, polynomials=texts, derive=by, **options))["normal-forms"])[0]

    def kernel(self, generators: Mapping[str, object], **options: Unpack[Options]) -> Quotient:
        """Presents the subalgebra with some named generators. With a bound, it knows nothing above that."""
        _, handle, values = self._operands(generators.values())
        return loads(known(self.call("kernel", handle=handle, names=list(generators), polynomials=values, saved=True, **options))["text"])

    def syzygies(self, **options: Unpack[Options]) -> Quotient:
        """Presents the submodule that the relations of a module generate. With a bound, it knows nothing above that."""
        return loads(known(self.call("syzygies", saved=True, **options))["text"])

    def relations(self) -> list[Polynomial]:
        """Returns the relations as they were given."""
        return self.ring._normal(self.call("convert")["relations"])

    def convert(self, to: str = "native") -> str:
        """Returns the problem for another system."""
        return str(self.call("convert", to=to)["text"])

    def embed(self, into: str = "skew") -> Quotient:
        """Returns the image of the problem under the letterplace embedding, as the command `embed` does."""
        return loads(self.call("embed", into=into)["text"])

    def verify(self, against: Quotient | None = None) -> bool:
        """Checks a result or a certificate that was loaded. If it is wrong, `grounds` says why."""
        answer: str = known(self.call("verify", against=against._handle if against else None))["verified"]
        return answer == "yes"


def load(path: str | os.PathLike[str], **keys: object) -> Quotient:
    """Reads any file that the command reads. Keys such as degree, field, order, vars and set replace those of the file."""
    return Quotient(Handle({"path": str(Path(path).absolute()), "keys": keys_of(**keys)}))


def loads(text: str, **keys: object) -> Quotient:
    """Is `load` for the content of a file."""
    return Quotient(Handle({"text": text, "keys": keys_of(**keys)}))


def example(name: str, *args: object, **keys: object) -> Quotient:
    """Returns a member of a built-in family, such as example("coxeter", "E8")."""
    return loads(session.call("example", {"name": name, "args": [str(arg) for arg in args]})["text"], **keys)


def lift(images: Iterable[Quotient]) -> Quotient:
    """Lifts saved results modulo different primes to the basis over Q."""
    return loads(known(session.call("lift", {"handles": [image._handle for image in images], "saved": True}))["text"])
