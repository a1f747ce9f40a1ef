"""Metrics, indices and antisymmetric tensors: the one place where a user's input is read and checked."""

import operator
import random
import reprlib
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, islice
from typing import Any

import numpy as np
import sympy
from flint import fmpq

from .checks import at_most, integer

Metric = tuple[int, ...]
Pair = tuple[int, int]

MAX_DIMENSION = 4096
MAX_TENSORS = 500


def as_dimension(d: Any) -> int:
    """Check a dimension, 1 ≤ d ≤ 4096.

    >>> as_dimension(np.int64(4))
    4
    """
    d = integer(d, "d")
    at_most(d, MAX_DIMENSION, "d", "gamma_helpers", "trace_formula(n) holds in every dimension.")
    return d


def signature(d: int, times: int = 1) -> Metric:
    """The metric in d dimensions whose first `times` directions are timelike.

    >>> signature(4), signature(3, times=0)
    ((-1, 1, 1, 1), (1, 1, 1))
    """
    d, times = as_dimension(d), integer(times, "times", 0)
    if times > d:
        raise ValueError(f"there cannot be {times} time directions in d = {d}")
    return (-1,) * times + (1,) * (d - times)


def as_list(items: Any, expected: str, limit: int = MAX_DIMENSION) -> list[Any]:
    """An ordered collection as a list; `expected` opens the error message.

    >>> as_list(range(3), "expected indices")
    [0, 1, 2]
    """
    ordered = isinstance(items, Iterable) and not isinstance(items, str | bytes | Mapping | Set)
    if not (ordered and getattr(items, "ndim", 1) > 0) and not isinstance(items, sympy.MatrixBase):
        raise TypeError(f"{expected}, not the {type(items).__name__} {reprlib.repr(items)}")
    found = list(islice(items, limit + 1))
    if len(found) > limit:
        at_most(len(found), limit, "a length", f"{expected}, and it", "Give fewer.")
    return found


def as_metric(metric: Any, d: int | None = None) -> Metric:
    """Check a metric, a sequence of ±1. None means Minkowski in d dimensions.

    >>> as_metric([1, -1, -1, -1]), as_metric(None, 2)
    ((1, -1, -1, -1), (-1, 1))
    """
    if metric is None:
        if d is None:
            raise ValueError("nothing here fixes the dimension: give a metric, such as (-1, 1, 1, 1)")
        return signature(d)
    signs = as_list(metric, "metric must be a sequence of ±1, such as (-1, 1, 1, 1)")
    for a, sign in enumerate(signs):
        if isinstance(sign, bool | np.bool_ | Iterable) or sign not in (1, -1):
            raise ValueError(f"metric[{a}] is {reprlib.repr(sign)}: give the diagonal of η, each entry ±1")
    if not signs:
        raise ValueError("metric is empty: it needs one ±1 for each dimension")
    if d is not None and len(signs) != d:
        raise ValueError(f"metric has {len(signs)} entries, but the dimension is {d}")
    return tuple(1 if sign == 1 else -1 for sign in signs)


def as_indices(indices: Any, d: int, name: str) -> tuple[int, ...]:
    """Check that each index lies in 0..d−1.

    >>> as_indices([0, 3], 4, "insert")
    (0, 3)
    """
    listed = as_list(indices, f"{name} must be a tuple of indices", 100_000)
    found = tuple(integer(a, f"each index of {name}", None) for a in listed)
    for a in found:
        if not 0 <= a < d:
            raise ValueError(
                f"index {a} of {name} is out of range: in d = {d}, indices run from 0 to {d - 1}"
            )
    return found


def as_pair(pair: Any, d: int, name: str) -> Pair:
    """Check a pair of indices (a, b).

    >>> as_pair([1, 0], 4, "pairs[0]")
    (1, 0)
    """
    found = as_indices(pair, d, name)
    if len(found) != 2:
        raise ValueError(f"{name} must be two indices (a, b), not {found}")
    return found[0], found[1]


@dataclass(frozen=True)
class Tensor:
    """A checked tensor: its non-zero B^{ab} with a < b, each an int, a Fraction or a SymPy expression.

    A float is kept as the binary fraction that it is; `inexact` records that a float result is due.
    """

    d: int
    entries: dict[Pair, Any]
    inexact: bool = False


def as_tensor(B: Any, d: int | None = None, name: str = "B") -> Tensor:
    """Read nested lists, a NumPy array, a SymPy matrix, or a dict of independent components.

    >>> as_tensor([[0, 2], [-2, 0]]) == as_tensor({(1, 0): -2}, d=2)
    True
    """
    if isinstance(B, Mapping):
        if d is None:
            raise ValueError(f"{name} is a dict, which does not fix the dimension: give a metric too")
        given = {as_pair(key, d, f"{name}'s key {key!r}"): value for key, value in B.items()}
    else:
        rows = _square_rows(B, name)
        if d is not None and len(rows) != d:
            raise ValueError(
                f"{name} is {len(rows)}×{len(rows)}, but the metric or an earlier tensor has size {d}"
            )
        d = len(rows)
        given = {(a, b): value for a, row in enumerate(rows) for b, value in enumerate(row)}

    values, epsilon = dict(given), 0.0
    for (a, b), value in given.items():
        if type(value) is not int:
            values[a, b], precision = _exact(value, f"{name}[{a}, {b}]")
            epsilon = max(epsilon, precision)
    # The last quarter of a float's digits may be round-off: 2e-12 of the largest entry, for doubles.
    tolerance = Fraction(epsilon**0.75) * max(map(_magnitude, values.values())) if epsilon else 0

    entries = {}
    for (a, b), value in values.items():
        if a > b and (b, a) in values:
            continue
        excess = value + values.get((b, a), -value)
        if excess != 0:
            if _magnitude(excess) > tolerance and sympy.simplify(excess) != 0:
                partner = "not 0" if a == b else f"but [{b}, {a}] is {given[b, a]}"
                raise ValueError(f"{name} is not antisymmetric: entry [{a}, {b}] is {given[a, b]}, {partner}")
            if epsilon:
                value = value - excess * Fraction(1, 2)
        if a != b and value != 0:
            entries[min(a, b), max(a, b)] = value if a < b else -value
    return Tensor(d, entries, bool(epsilon))


def as_tensors(tensors: Any, metric: Any) -> tuple[list[Tensor], Metric]:
    """Read a list of at most 500 tensors, and the metric that goes with them.

    >>> as_tensors([[[0, 1], [-1, 0]]], None)[1]
    (-1, 1)
    """
    expected = "tensors must be a list of tensors (write [B] for one, [B] * 4 for four equal ones)"
    if _is_one_matrix(tensors):
        raise TypeError(f"{expected}, not a single matrix")
    items = as_list(tensors, expected, MAX_TENSORS)
    d = None if metric is None else len(metric := as_metric(metric))
    read: dict[int, Tensor] = {}
    for position, B in enumerate(items):
        if id(B) not in read:
            read[id(B)] = as_tensor(B, d, f"tensors[{position}]")
            d = read[id(B)].d
    return [read[id(B)] for B in items], as_metric(metric, d)


def _is_one_matrix(given: Any) -> bool:
    if isinstance(given, list | tuple) and given and isinstance(given[0], list | tuple) and given[0]:
        return not isinstance(given[0][0], Iterable)
    return isinstance(given, sympy.MatrixBase) or (isinstance(given, np.ndarray) and given.ndim == 2)


def _square_rows(B: Any, name: str) -> list[list[Any]]:
    # tolist() turns int64 into Python's unbounded integers. Floats keep their type, which has their epsilon.
    if isinstance(B, np.ndarray) and B.dtype.kind in "fc":
        B = np.asarray(B) if isinstance(B, np.matrix) else B
    elif hasattr(B, "tolist"):
        B = B.tolist()
    expected = f"{name} must be a square matrix or a dict {{(a, b): value}}"
    rows = [
        as_list(row, f"{expected}, so row {a} must be a list") for a, row in enumerate(as_list(B, expected))
    ]
    if not rows:
        raise ValueError(f"{name} is empty")
    for a, row in enumerate(rows):
        if len(row) != len(rows):
            raise ValueError(
                f"{name} is not square: it has {len(rows)} rows, but row {a} has {len(row)} entries"
            )
    return rows


def _exact(value: Any, where: str) -> tuple[Any, float]:
    """The exact value of an entry, and the machine epsilon of its type (0 for an exact type)."""
    if isinstance(value, float | complex | np.inexact):
        if not np.isfinite(value):
            raise ValueError(f"{where} is {value}: entries must be finite, not NaN or infinite")
        real, imag = (Fraction(*part.as_integer_ratio()) for part in (value.real, value.imag))
        return (real + sympy.I * imag if imag else real), float(np.finfo(np.result_type(value)).eps)
    if isinstance(value, Fraction | fmpq | sympy.Rational):
        p, q = int(value.numerator), int(value.denominator)
        return (p if q == 1 else Fraction(p, q)), 0.0
    if isinstance(value, sympy.Expr) and value.is_commutative and not value.is_Matrix:
        if value.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
            raise ValueError(f"{where} is {value}: entries must be finite, not NaN or infinite")
        floats = value.atoms(sympy.Float)
        epsilon = max((2.0 ** (1 - min(x._prec, 53)) for x in floats), default=0.0)
        return value.xreplace({x: sympy.Rational(x) for x in floats}), epsilon
    if hasattr(value, "__index__") and not isinstance(value, bool | np.bool_ | np.ndarray):
        return operator.index(value), 0.0
    raise TypeError(
        f"{where} is the {type(value).__name__} {reprlib.repr(value)}: entries must be numbers or "
        "commuting SymPy expressions, such as Fraction(1, 2) or sympy.Symbol('x')"
    )


def _magnitude(value: Any) -> Fraction:
    """The absolute value of a rational, or the largest one among an expression's coefficients."""
    if isinstance(value, sympy.Expr):
        return max(abs(Fraction(c.p, c.q)) for c in value.expand().as_coefficients_dict().values())
    return abs(value)


def random_tensor(d: int, seed: int | random.Random = 0) -> list[list[int]]:
    """An antisymmetric d×d tensor with integer entries in −9..9. The same seed gives the same tensor.

    >>> random_tensor(3, seed=1)
    [[0, -7, 7], [7, 0, 5], [-7, -5, 0]]
    """
    d = as_dimension(d)
    rng = seed if isinstance(seed, random.Random) else random.Random(integer(seed, "seed", None))
    B = [[0] * d for _ in range(d)]
    for (a, b), value in zip(combinations(range(d), 2), rng.choices(range(-9, 10), k=d * (d - 1) // 2)):
        B[a][b], B[b][a] = value, -value
    return B
