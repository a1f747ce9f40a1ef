"""The contractions ⟨F^q⟩ of the (A)dS curvature, split into Lorentz invariants, at ℓ = 1.

With σ = η_dd, the curvature F^A_B and the vielbein's part E of the connection are block matrices:

    F = [[R − σ|e⟩⟨e|,  σ|T⟩],        E = [[0,     σ|e⟩],
         [−⟨T|,         0   ]],            [−⟨e|,  0   ]].

A trace of their products is a sum of closed walks over the blocks, and each walk spells a word.
"""

from collections.abc import Iterator, Sequence

from .invariants import Invariant, Monomial, Polynomial

Word = tuple[str, ...]
Blocks = list[tuple[int, int, int, Word]]  # row, column, coefficient and word of each term


def curvature(sigma: int, *, cosmological: bool = True) -> Blocks:
    """F, or without its `cosmological` term the element ½R^{ab}J_ab + T^a P_a.

    >>> len(curvature(-1))
    4
    """
    blocks: Blocks = [(0, 0, 1, ("R",)), (0, 1, sigma, ("T>",)), (1, 0, -1, ("<T",))]
    return [*blocks, (0, 0, -sigma, ("e>", "<e"))] if cosmological else blocks


def vielbein(sigma: int) -> Blocks:
    """E.

    >>> vielbein(1)[0]
    (0, 1, 1, ('e>',))
    """
    return [(0, 1, sigma, ("e>",)), (1, 0, -1, ("<e",))]


def _walks(matrices: Sequence[Blocks], row: int, end: int) -> Iterator[tuple[int, Word]]:
    if not matrices:
        yield from [(1, ())] * (row == end)
        return
    for start, column, value, word in matrices[0]:
        if start == row and value:
            yield from ((value * c, word + rest) for c, rest in _walks(matrices[1:], column, end))


def _close(word: Word) -> tuple[Monomial, int]:
    """The trace of a word, as a signed product of invariants ⟨u|R^k|v⟩."""
    start = next((i for i, letter in enumerate(word) if letter.startswith("<")), None)
    if start is None:
        return (Invariant("R", len(word)),), 1 - len(word) % 2
    # Rotate the word to open with a bra. Only the e's are odd forms.
    before, after = (sum("e" in letter for letter in part) for part in (word[:start], word[start:]))
    sign, factors = (-1) ** (before * after), []
    for chain in "".join(word[start:] + word[:start]).split("<")[1:]:
        kind, k = chain[0] + chain[-2], chain.count("R")
        # R^k is symmetric for even k, and antisymmetric for odd k.
        if kind == "Te":
            kind, sign = "eT", sign * (-1) ** k
        elif (kind, k % 2) in (("ee", 0), ("TT", 1)):
            sign = 0
        factors.append(Invariant(kind, k))
    return tuple(factors), sign


def trace(matrices: Sequence[Blocks]) -> Polynomial:
    """The trace of a product of block matrices.

    >>> trace([curvature(-1)] * 2)
    Polynomial({((tr R^2),): 1, ((T^a T_a),): 2, ((e R e),): -2})
    """
    totals: dict[Monomial, int] = {}
    for block in (0, 1):
        for value, word in _walks(matrices, block, block):
            factors, sign = _close(word)
            totals[factors] = totals.get(factors, 0) + sign * value
    return Polynomial(totals.items())
