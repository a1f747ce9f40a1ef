"""Exact traces of symmetrized products of Dirac matrices, for Chern–Simons gravity."""

from .algorithms.closed_form import alpha, coefficients
from .algorithms.general import general_algorithm, linear_system
from .algorithms.minimal import minimal_algorithm
from .algorithms.textbook import textbook_algorithm
from .clifford import Clifford
from .partition import partitions

__version__ = "1.0.0"
