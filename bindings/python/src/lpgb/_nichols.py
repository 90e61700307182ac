"""Nichols algebras from a braiding of diagonal type or of rack type."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, SupportsIndex

from ._client import InputError
from ._quotient import Quotient, loads
from ._rings import FreeAlgebra, Ring


def nichols(
    q: Any,
    rack: Sequence[Sequence[SupportsIndex]] | None = None,
    ring: Ring | None = None,
    **keys: object,
) -> Quotient:
    """Returns the Nichols algebra of the braiding that takes x_i*x_j to q[i][j]*x_k*x_i, where k is rack[i][j], counted from 0.

    Without a rack k is j, and the braiding is diagonal. With one, q is its cocycle, and may be a single scalar.
    The letters are those of the ring. By default they are x1, x2 and so on, and the keys are as for `FreeAlgebra`, such as `params="q"`.
    """
    rows = q.tolist() if hasattr(q, "tolist") else q  # a matrix of SymPy iterates over its entries
    if isinstance(rows, list | tuple) or hasattr(rows, "nrows"):
        factors = [list(row) for row in rows]
    elif rack is not None:
        factors = [[q] * len(rack)] * len(rack)
    else:
        raise InputError("a diagonal braiding needs a matrix")
    size = len(factors if rack is None else rack)
    if size == 0 or [len(row) for row in factors] != [size] * size:
        raise InputError("the matrix must have one row and one column for each letter")
    acted = [list(range(size))] * size if rack is None else [[operator.index(k) for k in row] for row in rack]
    if any(sorted(row) != list(range(size)) for row in acted):
        raise InputError(f"each row of the rack must have the numbers from 0 to {size - 1}")
    if ring is not None and keys:
        raise InputError("give a ring or its keys, and not both")
    ring = FreeAlgebra([f"x{i + 1}" for i in range(size)], **keys) if ring is None else ring  # type: ignore[arg-type]
    x = [str(letter) for letter in ring.gens()]
    if len(x) != size:
        raise InputError(f"the ring has {len(x)} letters, and the matrix {size} rows")
    lines = [f"{x[i]}*{x[j]} -> ({ring._text(factors[i][j])})*{x[acted[i][j]]}*{x[i]}" for i in range(size) for j in range(size)]
    return loads(ring.quotient([]).convert() + "braiding:\n" + "\n".join(lines) + "\n")
