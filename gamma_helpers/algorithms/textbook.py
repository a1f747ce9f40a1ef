"""The textbook method: multiply out β^2n with the Clifford relation, and keep the multiple of 1.

For odd k put W_k = ((Bη)^k η)^{ab} Γ_ab, so that W_1 = β. The Clifford relation gives

    β (W_k1 ∧ … ∧ W_kr) = W_1 ∧ W_k1 ∧ … ∧ W_kr                      no index contracted
                        + Σ_i 2⟨B^(ki+1)⟩ (the wedge without W_ki)    both contracted with one W
                        − Σ_{i<j} 8 W_(ki+kj+1) ∧ (the others)        one each with two W's

Terms with a single contraction add up to a commutator, which vanishes because all W's commute.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations_with_replacement
from math import factorial
from typing import Any

import sympy
from flint import fmpq, fmpz_mpoly_ctx

from ..checks import at_most, integer
from ..progress import progress
from .result import Coefficients

Wedge = tuple[int, ...]  # the k of each W_k, ascending

MAX_N = 32
MAX_SHOWN_POWER = 20


def _without(wedge: Wedge, k: int) -> Wedge:
    position = wedge.index(k)
    return wedge[:position] + wedge[position + 1 :]


def _times_beta(wedge: Wedge, contraction: dict[int, Any]) -> Iterator[tuple[Wedge, Any]]:
    """The terms of β times a wedge, with equal ones merged; contraction[q] is the symbol ⟨B^q⟩."""
    counts = Counter(wedge)
    yield (1, *wedge), 1
    for k, count in counts.items():
        yield _without(wedge, k), 2 * count * contraction[k + 1]
    for j, k in combinations_with_replacement(counts, 2):
        pairs = counts[j] * counts[k] if j != k else counts[k] * (counts[k] - 1) // 2
        if pairs:
            yield tuple(sorted((*_without(_without(wedge, j), k), j + k + 1))), -8 * pairs


def _expand(power: int, longest: int) -> dict[Wedge, Any]:
    """β^power as wedge -> polynomial in ⟨B²⟩, ⟨B⁴⟩, …, keeping wedges of at most `longest` W's."""
    ring = fmpz_mpoly_ctx.get(("B", power // 2 + 1), "lex")
    contraction = {2 * j: symbol for j, symbol in enumerate(ring.gens(), 1)}
    terms: dict[Wedge, Any] = {(): ring.constant(1)}
    for steps_left in progress(reversed(range(power)), power, "factors of β"):
        product: dict[Wedge, Any] = defaultdict(int)
        for wedge, polynomial in terms.items():
            for new, factor in _times_beta(wedge, contraction):
                # Each further β removes one W at most, so a longer wedge can never come back.
                if len(new) <= longest + steps_left:
                    product[new] += factor * polynomial
        terms = product
    return terms


def textbook_algorithm(n: int) -> Coefficients:
    """The α_s of the partitions of n, deduced from the Clifford relation alone. Range: n ≤ 32.

    There is no ansatz and no numeric tensor: the sum over partitions comes out.

    >>> dict(textbook_algorithm(2))
    {(1, 1): 1/2, (2,): -2/3}
    """
    n = integer(n, "n")
    at_most(n, MAX_N, "n", "textbook_algorithm", "Use coefficients(n) or alpha(s).")
    orderings, values = factorial(2 * n), {}
    for exponents, value in _expand(2 * n, longest=0)[()].terms():
        s = tuple(j for j in range(n, 0, -1) for _ in range(exponents[j - 1]))
        values[s] = fmpq(value, orderings)
    return Coefficients(dict(sorted(values.items())))


def wedge_expansion(k: int) -> sympy.Expr:
    """β^k in full. A product of symbols W_j means their wedge, and trB(q) is ⟨B^q⟩. Range: k ≤ 20.

    >>> wedge_expansion(3)
    W_1**3 + 6*W_1*trB(2) - 8*W_3
    """
    k = integer(k, "k", 0)
    at_most(k, MAX_SHOWN_POWER, "k", "wedge_expansion", "Use textbook_algorithm(n) for the trace alone.")
    trB = sympy.Function("trB")
    return sympy.Add(
        *(
            int(value)
            * sympy.Mul(*(sympy.Symbol(f"W_{j}") for j in wedge))
            * sympy.Mul(*(trB(2 * j) ** int(exponent) for j, exponent in enumerate(exponents, 1)))
            for wedge, polynomial in _expand(k, longest=k).items()
            for exponents, value in polynomial.terms()
        )
    )
