from fractions import Fraction
from itertools import combinations
from math import factorial

import numpy as np
import oracle
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import gamma_helpers as gh


def insertions(d):
    indices = st.permutations(range(d)).flatmap(
        lambda order: st.integers(0, d).map(lambda p: tuple(order[:p]))
    )
    return st.none() | st.just("star") | indices


@settings(max_examples=250)
@given(oracle.metrics(1, 8), st.data())
def test_trace_against_brute_force(metric, data):
    tensors, insert = data.draw(oracle.tensor_lists(len(metric))), data.draw(insertions(len(metric)))
    expected = oracle.brute_trace(tensors, metric, insert)
    assert gh.symmetrized_trace(tensors, metric, insert=insert) == expected
    assert gh.explicit_trace(tensors, metric, insert=insert) == expected


@pytest.mark.parametrize("d, times", [(d, times) for d in range(2, 9) for times in range(d + 1)])
def test_every_signature_and_grade(d, times):
    metric = gh.signature(d, times)[::-1]
    for k in (5, 6):
        tensors = [gh.random_tensor(d, seed % 4) for seed in range(k)]
        for insert in ["star", *(tuple(range(d))[::-1][:p] for p in range(d + 1))]:
            expected = gh.explicit_trace(tensors, metric, insert=insert)
            assert gh.symmetrized_trace(tensors, metric, insert=insert) == expected


@pytest.mark.parametrize("d, k, insert", [(11, 8, None), (10, 9, "star"), (11, 7, (4,)), (4, 12, None)])
def test_many_distinct_tensors(d, k, insert):
    tensors = [gh.random_tensor(d, seed) for seed in range(k)]
    assert gh.symmetrized_trace(tensors, insert=insert) == gh.explicit_trace(tensors, insert=insert) != 0


def test_a_hundred_dimensions():
    # Commuting blocks: β has the eigenvalues 2i·(50 − 2j), each C(50, j) times, and Γ_* is (−1)^(j+1) there.
    B = {(2 * j, 2 * j + 1): 1 for j in range(50)}
    spectrum = [(sympy.binomial(50, j), 2 * sympy.I * (50 - 2 * j), (-1) ** (j + 1)) for j in range(51)]
    assert gh.symmetrized_trace([B] * 40, [1] * 100) == sum(c * x**40 for c, x, _ in spectrum)
    assert gh.symmetrized_trace([B] * 52, [1] * 100, insert="star") == sum(
        c * s * x**52 for c, x, s in spectrum
    )


def test_edge_cases():
    B, metric = gh.random_tensor(4), gh.signature(4)
    assert gh.symmetrized_trace([], metric) == 4
    assert gh.symmetrized_trace([gh.random_tensor(11, seed) for seed in range(41)]) == 0
    assert gh.symmetrized_trace([B, {}], metric) == gh.symmetrized_trace([B], insert=(1, 1)) == 0
    assert gh.symmetrized_product([], metric) == {(): 1} and gh.symmetrized_product([{}], metric) == {}
    assert isinstance(gh.symmetrized_trace([B]), sympy.Integer)
    assert (
        type(gh.symmetrized_trace([np.array(B) * 1.0]))
        is type(gh.symmetrized_trace([np.zeros((2, 2))] * 2))
        is float
    )


@pytest.mark.parametrize("insert", ["gamma5", (0, 4), (-1,), 3, (0.0, 1)])
def test_bad_insertions(insert):
    with pytest.raises((ValueError, TypeError), match="insert"):
        gh.symmetrized_trace([gh.random_tensor(4)], insert=insert)


x, y = sympy.symbols("x y")


@pytest.mark.parametrize("insert", [None, "star", (0, 2, 3, 5)])
@pytest.mark.parametrize(
    "scale",
    [
        Fraction(2, 7),
        1 + 2 * sympy.I,
        sympy.I / 3,
        sympy.sqrt(2),
        x,
        (x + y) ** 2,
        1 / x + sympy.I * sympy.sin(y),
    ],
    ids=str,
)
def test_exact_entries_by_linearity(scale, insert):
    A, B, C, D = (gh.random_tensor(6, seed) for seed in range(4))
    rest = [C, D, D] + [C] * (insert == "star")
    mixed = sympy.Matrix(A) * scale + sympy.Matrix(B)
    first, second = (oracle.brute_trace([X, *rest], gh.signature(6), insert) for X in (A, B))
    assert first != 0
    assert gh.symmetrized_trace([mixed, *rest], insert=insert) == sympy.expand(scale * first + second)


def test_symbolic_results_are_multiplied_out():
    B = {(0, 1): sympy.sqrt(1 + x), (2, 3): sympy.sqrt(2)}
    assert gh.symmetrized_trace([B, B], (-1, 1, 1, 1)) == 16 * x - 16
    assert gh.symmetrized_trace([{(0, 1): 0.5 * x}] * 2, (-1, 1)) == 2.0 * x**2


@given(
    st.lists(st.integers(-8, 8), min_size=6, max_size=6), st.sampled_from([1.1, 0.3 - 0.7j]), insertions(5)
)
def test_floats_of_very_different_scales(exponents, unit, insert):
    tensors = [gh.random_tensor(5, seed) for seed in range(6)]
    scaled = [np.array(B) * unit * 10.0**power for B, power in zip(tensors, exponents)]
    expected = complex(gh.explicit_trace(tensors, insert=insert)) * unit**6 * 10.0 ** sum(exponents)
    result = gh.symmetrized_trace(scaled, insert=insert)
    assert type(result) in (float, complex) and result == pytest.approx(expected, rel=1e-12, abs=0)


def test_float_overflow_is_reported():
    with pytest.raises(ValueError, match="overflows"):
        gh.symmetrized_trace([{(0, 1): 1e200}] * 2, (-1, 1))


@given(oracle.metrics(1, 8), st.data())
def test_product_against_brute_force(metric, data):
    cl, tensors = gh.Clifford(len(metric), metric), data.draw(oracle.tensor_lists(len(metric)))
    expansion, k = gh.symmetrized_product(tensors, metric), len(tensors)
    total = sum(
        (int(value * factorial(k)) * cl.gamma(*J) for J, value in expansion.items()), np.zeros((cl.m, cl.m))
    )
    assert np.array_equal(total, oracle.all_orderings(cl, [oracle.beta(cl, B) for B in tensors]))
    assert set(expansion.grades) <= set(range(2 * k % 4, 2 * k + 1, 4))


def test_the_papers_grades():
    grades = [gh.symmetrized_product([gh.random_tensor(10)] * k).grades for k in range(1, 6)]
    assert grades == [(2,), (0, 4), (2, 6), (0, 4, 8), (2, 6, 10)]


@settings(max_examples=150)
@given(oracle.metrics(2, 7), st.data())
def test_invariant_tensor_against_brute_force(metric, data):
    cl, index = gh.Clifford(len(metric), metric), st.integers(0, len(metric) - 1)
    pairs = data.draw(st.lists(st.tuples(index, index), max_size=5))
    unpaired = tuple(a for a in range(cl.d) if sum(pairs, ()).count(a) % 2)
    total = oracle.all_orderings(cl, [cl.gamma(*pair) for pair in pairs])
    for insert in (None, "star", unpaired[::-1], tuple(set(range(cl.d)) - set(unpaired))):
        inserted = oracle.product(cl, range(cl.d) if insert == "star" else insert or ())
        expected = oracle.exact(np.trace(inserted @ total)) / factorial(len(pairs))
        assert gh.invariant_tensor(pairs, metric, insert=insert) == expected


@given(st.integers(1, 15), st.data())
def test_the_papers_gamma(n, data):
    times, order = data.draw(st.integers(0, 2 * n)), data.draw(st.permutations(range(2 * n)))
    epsilon = (-1) ** sum(a > b for a, b in combinations(order, 2))
    component = gh.invariant_tensor(zip(order[::2], order[1::2]), gh.signature(2 * n, times), insert="star")
    assert component == (-1) ** (n + times) * 2**n * epsilon


@given(oracle.metrics(3, 8), st.integers(2, 5), st.sampled_from([None, "star"]))
def test_invariance_under_the_algebra(metric, k, insert):
    eta = np.diag(metric)
    L, *tensors = (np.array(gh.random_tensor(len(metric), seed)) for seed in range(k + 1))
    variations = [[*tensors[:i], L @ eta @ B - B @ eta @ L, *tensors[i + 1 :]] for i, B in enumerate(tensors)]
    assert sum(gh.symmetrized_trace(varied, metric, insert=insert) for varied in variations) == 0


def test_limits():
    generic = [{pair: sympy.Symbol(f"x{i}{pair}") for pair in combinations(range(8), 2)} for i in range(8)]
    calls = [
        lambda: gh.symmetrized_trace([gh.random_tensor(4, seed) for seed in range(40)]),
        lambda: gh.symmetrized_trace([gh.random_tensor(100, seed) for seed in range(18)]),
        lambda: gh.symmetrized_trace([gh.random_tensor(2)] * 10**6),
        lambda: gh.symmetrized_trace([gh.random_tensor(60)] * 25, insert=range(50)),
        lambda: gh.symmetrized_trace(generic, gh.signature(8)),
        lambda: gh.symmetrized_product([gh.random_tensor(40)] * 10),
        lambda: gh.explicit_trace([gh.random_tensor(11, seed) for seed in range(16)]),
    ]
    for call in calls:
        with pytest.raises(gh.LimitError):
            call()
