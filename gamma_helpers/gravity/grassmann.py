"""An explicit Grassmann algebra: differential forms at a point, with numbers or matrices as components."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any


class Form:
    """Σ c_I dx^I, as a mapping from the bit mask of I to c_I. The product * is the wedge product.

    >>> dx, dy = Form({0b01: 1}), Form({0b10: 1})
    >>> dy * dx, dx * dx, dx * dy - dy * dx
    (Form({3: -1}), Form({}), Form({3: 2}))
    """

    def __init__(self, components: Mapping[int, Any] | None = None) -> None:
        self.components = dict(components or {})

    def __repr__(self) -> str:
        return f"Form({self.components})"

    def map(self, function: Callable[[Any], Any]) -> "Form":
        """Apply a linear function to every component, and drop the zeros."""
        values = {mask: function(value) for mask, value in self.components.items()}
        return Form({mask: value for mask, value in values.items() if value != 0})

    def __add__(self, other: "Form") -> "Form":
        total = dict(self.components)
        for mask, value in other.components.items():
            total[mask] = total[mask] + value if mask in total else value
        return Form(total)

    def __neg__(self) -> "Form":
        return self * -1

    def __sub__(self, other: "Form") -> "Form":
        return self + -other

    def __mul__(self, other: Any) -> "Form":
        if not isinstance(other, Form):
            return Form({mask: value * other for mask, value in self.components.items()})
        total: dict[int, Any] = {}
        for left, x in self.components.items():
            # Bit j of `odd` tells whether dx^j must pass an odd number of the left factors.
            odd, rest, minus_x = 0, left >> 1, x * -1
            while rest:
                odd, rest = odd ^ rest, rest >> 1
            for right, y in other.components.items():
                if not left & right:
                    term = (minus_x if (odd & right).bit_count() % 2 else x) * y
                    total[left | right] = total[left | right] + term if left | right in total else term
        return Form(total)


def epsilon(R: Sequence[Sequence[Form]], e: Sequence[Form], indices: Sequence[int], p: int) -> Form:
    """ε R ⋯ R e ⋯ e with p R's, summed over the orderings of `indices`, with ε = +1 on the given one.

    The e's must be odd forms, and the R's even ones with R[a][b] = −R[b][a].

    >>> epsilon([], [Form({1: 1}), Form({2: 1})], (0, 1), 0)
    Form({3: 2})
    """

    @cache
    def ordered(rest: tuple[int, ...], p: int) -> Form:
        # The first index goes to one of the e's, or to either slot of one of the R's.
        if not rest:
            return Form({0: 1})
        total = e[rest[0]] * (len(rest) - 2 * p) * ordered(rest[1:], p) if len(rest) > 2 * p else Form()
        for i in range(1, len(rest) if p else 0):
            if R[rest[0]][rest[i]].components:
                sign = 1 if i % 2 else -1
                total += R[rest[0]][rest[i]] * (2 * p * sign) * ordered(rest[1:i] + rest[i + 1 :], p - 1)
        return total

    return ordered(tuple(indices), p)
