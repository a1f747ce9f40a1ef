from functools import reduce

import numpy as np
import oracle
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import gamma_helpers as gh


@pytest.mark.parametrize("n", [1, 2, 3])
def test_formula_for_distinct_tensors(n):
    metric, tensors = gh.signature(6, 2), [gh.random_tensor(6, seed) for seed in range(2 * n)]

    def contraction(*labels):
        return int(np.trace(reduce(np.matmul, [np.array(tensors[i - 1]) * metric for i in labels])))

    formula = gh.trace_formula(n).to_sympy(distinct=True).replace(sympy.Function("tr"), contraction)
    assert formula.subs("m", 8) == gh.explicit_trace(tensors, metric)


@given(oracle.metrics(3, 5), st.integers(1, 2), st.data())
def test_open_indices_against_explicit_matrices(metric, n, data):
    cl = gh.Clifford(len(metric), metric)
    indices = data.draw(
        st.permutations(data.draw(st.lists(st.integers(0, cl.d - 1), min_size=2 * n, max_size=2 * n)) * 2)
    )
    pairs = list(zip(indices[::2], indices[1::2]))
    explicit = oracle.exact(np.trace(oracle.all_orderings(cl, [cl.gamma(*pair) for pair in pairs])))
    assert gh.open_index_formula(n).component(pairs, metric) == explicit / sympy.factorial(2 * n)


@pytest.mark.parametrize(
    "pairs",
    [[(0, 1)] * 6, [(a, (a + 1) % 6) for a in range(6)], [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 4)]],
)
def test_open_indices_for_six_matrices(pairs):
    halves = [{pair: sympy.Rational(1, 2)} for pair in pairs]
    metric = gh.signature(6)
    assert gh.open_index_formula(3).component(pairs, metric) == gh.explicit_trace(halves, metric) != 0


def test_typeset_formula_is_the_papers():
    assert gh.trace_formula(2).to_latex().count(r"\langle B_") == 3
    assert r"- \frac{2}{3}\,\langle B_{i_{1}}\cdots B_{i_{4}}\rangle" in gh.trace_formula(2).to_latex()
    assert r"\eta_{bc}\,\eta_{da}" in gh.open_index_formula(1)._repr_latex_()
