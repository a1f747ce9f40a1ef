"""Time one call of the package in a fresh process: python -m benchmarks.ours SERIES N"""

import hashlib
import sys
import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import gamma_helpers as gh

# For each series, n -> the call to time. The input is made outside the timing.
CALLS: dict[str, Callable[[int], Callable[[], Any]]] = {
    "textbook": lambda n: partial(gh.textbook_algorithm, n),
    "general": lambda n: partial(gh.general_algorithm, n),
    "cartan": lambda n: partial(gh.general_algorithm, n, tensors="cartan"),
    "minimal": lambda N: partial(gh.minimal_algorithm, N),
    "alpha": lambda j: partial(gh.alpha, j),
    "distinct": lambda k: partial(gh.symmetrized_trace, [gh.random_tensor(11, seed) for seed in range(k)]),
    "equal": lambda k: partial(gh.symmetrized_trace, [gh.random_tensor(100)] * k),
    "lovelock": lambda d: partial(gh.lagrangian, d),
    "exotic": lambda d: partial(gh.lagrangian, d, trace="scalar"),
}
ALGORITHMS = ("textbook", "general", "cartan", "minimal")


def digest(items: Iterable[tuple[tuple[int, ...], Any]]) -> str:
    """A digest of pairs (partition, coefficient) in Table I's order, since there may be a million."""
    total = hashlib.sha256()
    for s, value in items:
        total.update(f"{s} {value}\n".encode())
    return total.hexdigest()


if __name__ == "__main__":
    series, n = sys.argv[1], int(sys.argv[2])
    if series in ALGORITHMS:
        CALLS[series](1)()  # loads the libraries, as the Maxima script does
    call = CALLS[series](n)
    start = time.perf_counter()
    result = call()
    print("seconds", time.perf_counter() - start)
    if series in ALGORITHMS:
        print("digest", digest(result.items()))
