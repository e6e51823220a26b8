"""Resources during a dive: what is placed so far, and where the next task or box fits.

Nothing is inferred for the tasks that wait, so placing one costs about as much as finding its place.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.problem.kinds import Box
from fzn_linenc.problem.problem import Infeasible
from fzn_linenc.propagation.store import Store

Shape = tuple[int, ...]  # where something stands, at its least size


class Resource(ABC):
    def __init__(self, members: Sequence[Sequence[int]]) -> None:
        self.members = members  # the variables of each task or box
        self.placed: dict[int, Shape] = {}
        self._log: list[tuple[int, int, Shape | None]] = []  # the trail's length, a member, its shape before

    def place(self, store: Store, member: int) -> None:
        """The rule for one member."""
        shape, before = self._shape(store.domains, member), self.placed.get(member)
        if shape and shape != before:
            self._log.append((len(store.trail), member, before))
            self._move(member, shape)
            self._check(store, member, shape)

    def undo(self, mark: int) -> None:
        while self._log and self._log[-1][0] > mark:
            _, member, before = self._log.pop()
            self._move(member, before)

    @abstractmethod
    def fit(self, store: Store, member: int, variable: int, value: int, step: int) -> int:
        """The nearest value for an origin at which the member may fit, upwards if `step` is 1."""

    @abstractmethod
    def _shape(self, domains: list[Domain], member: int) -> Shape | None:
        """None while the member is free to move, or takes no room."""

    @abstractmethod
    def _check(self, store: Store, member: int, shape: Shape) -> None: ...

    def _move(self, member: int, shape: Shape | None) -> None:
        if shape:
            self.placed[member] = shape
        else:
            del self.placed[member]


class Timetable(Resource):
    """The load over time. Each member is (start, duration, demand)."""

    def __init__(self, tasks: Sequence[tuple[int, int, int]], capacity: int) -> None:
        super().__init__(tasks)
        self._capacity = capacity
        self._times, self._loads = [-INFINITY, INFINITY], [0, 0]  # each load lasts until the next time

    def fit(self, store: Store, member: int, variable: int, value: int, step: int) -> int:
        _, duration, demand = [store.domains[x].lo for x in self.members[member]]
        room, times, loads = store.domains[self._capacity].hi - demand, self._times, self._loads
        if not duration or not demand:
            return value
        if room < 0:
            raise Infeasible
        if step > 0:
            first = index = bisect_right(times, value) - 1
            while times[index] < value + duration:
                index += 1
                if loads[index - 1] > room:
                    value = times[index]
        else:
            first = index = bisect_left(times, value + duration)
            while times[index] > value:
                index -= 1
                if loads[index] > room:
                    value = times[index] - duration
        store.work += 3 + abs(index - first) // 8
        return value

    def _shape(self, domains: list[Domain], member: int) -> Shape | None:
        start, duration, demand = [domains[x] for x in self.members[member]]
        is_placed = start.size == 1 and duration.lo and demand.lo
        return (start.lo, start.lo + duration.lo, demand.lo) if is_placed else None

    def _check(self, store: Store, member: int, shape: Shape) -> None:
        start, end, _ = shape
        store.work += 10
        store.bound(self._capacity, max(self._loads[self._split(start) : self._split(end)]), INFINITY)

    def _move(self, member: int, shape: Shape | None) -> None:
        for change, sign in (self.placed.get(member), -1), (shape, 1):
            if change:
                first, last = self._split(change[0]), self._split(change[1])
                self._loads[first:last] = [load + sign * change[2] for load in self._loads[first:last]]
                for index in last, first:
                    if self._loads[index] == self._loads[index - 1]:
                        del self._times[index], self._loads[index]
        super()._move(member, shape)

    def _split(self, time: int) -> int:
        index = bisect_left(self._times, time)
        if self._times[index] != time:
            self._times.insert(index, time)
            self._loads.insert(index, self._loads[index - 1])
        return index


class Floor(Resource):
    """Boxes in the plane. Each member is (x, width, y, height), and each shape has the far edges instead."""

    def __init__(self, boxes: Sequence[Box]) -> None:
        super().__init__([(*across, *up) for across, up in boxes])

    def fit(self, store: Store, member: int, variable: int, value: int, step: int) -> int:
        variables = self.members[member]
        along, other = (0, 2) if variables[0] == variable else (2, 0)
        side, length = store.domains[variables[other]], store.domains[variables[along + 1]].lo
        near, far = side.hi, side.lo + store.domains[variables[other + 1]].lo  # it covers these anyway
        store.work += 3 + len(self.placed) // 8
        blocks = [
            s[along : along + 2] for s in self.placed.values() if s[other] < far and near < s[other + 1]
        ]
        for start, end in sorted(blocks, key=lambda block: block[0] if step > 0 else -block[1]):
            if start < value + length and value < end and length > 0:
                value = end if step > 0 else start - length
        return value

    def _shape(self, domains: list[Domain], member: int) -> Shape | None:
        x, width, y, height = [domains[variable] for variable in self.members[member]]
        is_placed = x.size == y.size == 1 and width.lo > 0 and height.lo > 0
        return (x.lo, x.lo + width.lo, y.lo, y.lo + height.lo) if is_placed else None

    def _check(self, store: Store, member: int, shape: Shape) -> None:
        left, right, bottom, top = shape
        store.work += len(self.placed) // 8
        met = [1 for a, b, c, d in self.placed.values() if a < right and left < b and c < top and bottom < d]
        if len(met) > 1:  # it meets itself
            raise Infeasible
