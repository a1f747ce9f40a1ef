from fractions import Fraction
from itertools import combinations

import oracle
import pytest
import sympy
from sympy.combinatorics import Permutation

import gamma_helpers as gh


@pytest.mark.parametrize("k", range(6))
def test_wedge_expansion_against_explicit_matrices(k):
    metric, B = (1, -1, 1, 1, -1, 1), gh.random_tensor(6)
    cl, eta = gh.Clifford(6, metric), sympy.diag(*metric)
    mixed = sympy.Matrix(B) * eta
    expansion = gh.wedge_expansion(k).replace(sympy.Function("trB"), lambda q: (mixed**q).trace())
    total = sympy.zeros(cl.m)
    for term in sympy.Add.make_args(sympy.expand(expansion)):
        value, monomial = term.as_coeff_Mul()
        wedge = {(): Fraction(int(value))}
        for symbol, count in monomial.as_powers_dict().items() if monomial != 1 else ():
            W = mixed ** int(symbol.name[2:]) * eta
            for _ in range(count):
                pairs = list(combinations(range(6), 2))
                wedge = {
                    J + p: x * 2 * int(W[p]) for J, x in wedge.items() for p in pairs if not set(J) & set(p)
                }
        merged = {}
        for J, x in wedge.items():
            sign = Permutation([sorted(J).index(a) for a in J]).signature()
            merged[tuple(sorted(J))] = merged.get(tuple(sorted(J)), 0) + sign * x
        total += sum((cl.matrix(*J) * x for J, x in merged.items()), sympy.zeros(cl.m))
    beta = sympy.Matrix(oracle.beta(cl, B).tolist()).applyfunc(oracle.exact)
    assert total.expand() == (beta**k).expand()
