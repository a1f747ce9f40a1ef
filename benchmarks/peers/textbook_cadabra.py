"""Tr(β^2n)/m by Cadabra's join_gamma, one factor of β at a time.  Run: python textbook_cadabra.py 3"""

import sys
import time

import cadabra2 as cdb

__cdbkernel__ = cdb.create_scope()
n = int(sys.argv[1])
indices = cdb.Ex("{" + ",".join(f"a{k}" for k in range(8 * n)) + "}")
cdb.Indices(indices, cdb.Ex("vector"))
cdb.Integer(indices, cdb.Ex("0..d-1"))
cdb.GammaMatrix(cdb.Ex(r"\Gamma{#}"), cdb.Ex(r"metric=\delta"))
cdb.KroneckerDelta(cdb.Ex(r"\delta_{a0 a1}"))
cdb.AntiSymmetric(cdb.Ex("B_{a0 a1}"))

start = time.perf_counter()
product = cdb.Ex(r"B_{a0 a1} \Gamma_{a0 a1}")
x, y = f"a{8 * n - 2}", f"a{8 * n - 1}"
for factors_left in reversed(range(2 * n - 1)):
    product = cdb.Ex(rf"({product.input_form()}) B_{{{x} {y}}} \Gamma_{{{x} {y}}}")
    cdb.distribute(product)
    cdb.sort_product(product)
    cdb.join_gamma(product)
    cdb.distribute(product)
    # Each further β removes two indices at most, so a longer Γ cannot reach the trace.
    for rank in range(2 * factors_left + 2, 2 * n + 3, 2):
        slots = " ".join(f"a{k}" for k in range(rank))
        cdb.substitute(product, cdb.Ex(rf"\Gamma_{{{slots}}} -> 0"))
    cdb.eliminate_kronecker(product)
    cdb.sort_product(product)
    cdb.canonicalise(product)
    cdb.rename_dummies(product)
    cdb.collect_terms(product)
print("seconds", time.perf_counter() - start)
print("result", product.input_form())
