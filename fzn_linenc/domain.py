"""Immutable sets of integers, stored as sorted ranges."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import chain

from fzn_linenc.infinity import INFINITY as INFINITY
from fzn_linenc.thresholds import LIMITS

_BELOW_ALL = -INFINITY

Range = tuple[int, int]


class Domain:
    """An immutable set of integers, as sorted ranges that neither overlap nor touch."""

    __slots__ = ("hi", "lo", "ranges", "size")

    def __init__(self, ranges: tuple[Range, ...], size: int = 0) -> None:
        """`ranges` ascend, with a gap between neighbours. Giving their `size` saves counting it."""
        self.ranges = ranges
        self.lo, self.hi = (ranges[0][0], ranges[-1][1]) if ranges else (1, 0)
        self.size = (
            self.hi - self.lo + 1 if len(ranges) < 2 else size or sum([hi - lo + 1 for lo, hi in ranges])
        )

    @staticmethod
    def span(lo: int, hi: int) -> Domain:
        return Domain(((lo, hi),) if lo <= hi else ())

    @staticmethod
    def estimate(lo: int, hi: int) -> Domain:
        """A span that holds `lo..hi`. Computed bounds can grow without end, so huge ones are loosened."""
        widest, largest = 1 << LIMITS.widest_domain_bits, 1 << LIMITS.largest_value_bits
        if hi - lo > widest or lo > largest or hi < -largest:
            lo = _BELOW_ALL if lo < -widest else min(lo, largest)
            hi = INFINITY if hi > widest else max(hi, -largest)
        return Domain.span(lo, hi)

    @staticmethod
    def of(values: Iterable[int]) -> Domain:
        members = set(values)
        starts = sorted([value for value in members if value - 1 not in members])
        ends = sorted([value for value in members if value + 1 not in members])
        return Domain(tuple(zip(starts, ends)))

    @staticmethod
    def union(ranges: Iterable[Range]) -> Domain:
        merged: list[Range] = []
        for lo, hi in sorted(ranges):
            if merged and lo <= merged[-1][1] + 1:
                merged[-1] = (merged[-1][0], max(hi, merged[-1][1]))
            elif lo <= hi:
                merged.append((lo, hi))
        return Domain(tuple(merged))

    @property
    def bounded(self) -> bool:
        return self.lo is not _BELOW_ALL and self.hi is not INFINITY

    @property
    def has_holes(self) -> bool:
        return len(self.ranges) > 1

    @property
    def magnitude(self) -> int:
        return max(-self.lo, self.hi)

    def ceil(self, value: int) -> int:
        """The least member from `value` up. One must exist."""
        index = bisect_right(self.ranges, (value + 1,))
        return value if index and value <= self.ranges[index - 1][1] else self.ranges[index][0]

    def nearest_zero(self) -> int:
        return self.hi if self.hi < 0 else self.ceil(0)

    def clip(self, lo: int, hi: int) -> Domain:
        if lo <= self.lo and self.hi <= hi:
            return self
        if len(self.ranges) == 1 or lo > hi:
            lo, hi = lo if lo > self.lo else self.lo, hi if hi < self.hi else self.hi
            return Domain(((lo, hi),)) if lo <= hi else EMPTY
        ranges = self.ranges
        first, stop = max(bisect_right(ranges, (lo + 1,)) - 1, 0), bisect_right(ranges, (hi, INFINITY))
        kept = list(ranges[first + (first < stop and ranges[first][1] < lo) : stop])
        if kept:
            kept[0] = max(kept[0][0], lo), kept[0][1]
            kept[-1] = kept[-1][0], min(kept[-1][1], hi)
        return Domain(tuple(kept))

    def complement(self) -> Domain:
        starts = [_BELOW_ALL, *[hi + 1 for _, hi in self.ranges]]
        ends = [*[lo - 1 for lo, _ in self.ranges], INFINITY]
        gaps = zip(starts, ends)
        return Domain(tuple([(lo, hi) for lo, hi in gaps if lo is not INFINITY and hi is not _BELOW_ALL]))

    def without(self, value: int) -> Domain:
        if value not in self:
            return self
        ranges = self.ranges
        index = bisect_right(ranges, (value + 1,)) - 1
        lo, hi = ranges[index]
        rest = [(a, b) for a, b in ((lo, value - 1), (value + 1, hi)) if a <= b]
        return Domain((*ranges[:index], *rest, *ranges[index + 1 :]), self.size - 1)

    def affine(self, scale: int, shift: int) -> Domain:
        """Unless `scale` is 1 or -1 this lists every value."""
        if scale == 1:
            return Domain(tuple([(lo + shift, hi + shift) for lo, hi in self.ranges]))
        if scale == -1:
            return Domain(tuple([(shift - hi, shift - lo) for lo, hi in reversed(self.ranges)]))
        return Domain.of([scale * value + shift for value in self])

    def __and__(self, other: Domain) -> Domain:
        if len(other.ranges) < 2:
            return self.clip(other.lo, other.hi)
        if len(self.ranges) < 2:
            return other.clip(self.lo, self.hi)
        if self.ranges == other.ranges:
            return self
        common = []
        mine = theirs = 0
        while mine < len(self.ranges) and theirs < len(other.ranges):
            (a, b), (c, d) = self.ranges[mine], other.ranges[theirs]
            if a <= d and c <= b:
                common.append((a if a > c else c, b if b < d else d))
            mine, theirs = mine + (b <= d), theirs + (d <= b)
        return Domain(tuple(common))

    def __sub__(self, other: Domain) -> Domain:
        return self.without(other.lo) if other.size == 1 else self & other.complement()

    def __le__(self, other: Domain) -> bool:
        if self.lo < other.lo or self.hi > other.hi:
            return not self.size
        return len(other.ranges) == 1 or self & other == self

    def among(self, values: set[int]) -> set[int]:
        """Those of `values` that are members."""
        if len(self.ranges) > 1 and self.size <= LIMITS.listed_per_search * len(values):
            return values.intersection(self)
        if len(self.ranges) > 1:
            return {value for value in values if value in self}
        lo, hi = self.lo, self.hi
        return {value for value in values if lo <= value <= hi}

    def meets(self, other: Domain) -> bool:
        if self.hi < other.lo or other.hi < self.lo:
            return False
        return other.lo in self if other.size == 1 else bool((self & other).size)

    def __contains__(self, value: int) -> bool:
        if not self.lo <= value <= self.hi:
            return False
        return len(self.ranges) == 1 or self.ceil(value) == value

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable([range(lo, hi + 1) for lo, hi in self.ranges])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and self.ranges == other.ranges

    def __hash__(self) -> int:
        return hash(self.ranges)

    def __repr__(self) -> str:
        return " union ".join(f"{lo}..{hi}" for lo, hi in self.ranges) or "{}"


EMPTY = Domain(())
BOOLEAN = Domain.span(0, 1)
UNBOUNDED = Domain.span(-INFINITY, INFINITY)
