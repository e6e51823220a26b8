"""`scale * x + shift` as a view: it reuses the literals of `x` and makes none of its own."""

from fzn_linenc.cached import cached
from fzn_linenc.integers.base import Integer
from fzn_linenc.sat.formula import FALSE, Assignment


class AffineView(Integer):
    def __init__(self, base: Integer, scale: int, shift: int) -> None:
        super().__init__(base.formula, base.domain.affine(scale, shift))
        self.base, self.scale, self.shift = base, scale, shift
        self.wide, self.direct, self.labelled = base.wide, base.direct, base.labelled

    def weighted_literals(self) -> tuple[int, list[tuple[int, int]]]:
        offset, pairs = self.base.weighted_literals()
        return self.scale * offset + self.shift, [(self.scale * weight, literal) for weight, literal in pairs]

    def decode(self, model: Assignment) -> int:
        return self.scale * self.base.decode(model) + self.shift

    def pin(self, value: int) -> list[int]:
        return self.base.pin(self._source(value)) if value in self.domain else [FALSE]

    def phases(self, value: int) -> list[int]:
        return self.base.phases(self._source(value))

    @cached
    def bits(self) -> tuple[int, list[int]]:
        if abs(self.scale) > 1:
            return super().bits
        offset, bits = self.base.bits
        if self.scale == 1:
            return self.shift + offset, bits
        return self.shift - offset - (1 << len(bits)) + 1, [-bit for bit in bits]

    def _source(self, value: int) -> int:
        return (value - self.shift) // self.scale

    def _threshold(self, value: int) -> int:
        source = self._source(value)
        return self.base.at_least(source) if self.scale > 0 else self.base.at_most(source)

    def _equality(self, value: int) -> int:
        return self.base.equals(self._source(value))

    def _ladder(self) -> list[int]:
        return self.base.ladder if self.scale > 0 else [-rung for rung in reversed(self.base.ladder)]


def affine(base: Integer, scale: int, shift: int) -> Integer:
    """A view of a view is a view of its base. `scale` is not zero."""
    if isinstance(base, AffineView):
        return affine(base.base, scale * base.scale, scale * base.shift + shift)
    return base if (scale, shift) == (1, 0) else AffineView(base, scale, shift)
