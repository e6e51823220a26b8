"""The propagator for sums that have no clauses.

Each sum keeps the height that every term has reached, and their total. A step that would use more
than the remaining slack is ruled out. The reason is worked out only if the engine asks: it takes
the tallest terms first, and then lowers the last as far as it can.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence

from fzn_linenc.linear.encoders.lazy import Lazy
from fzn_linenc.sat.formula import TRUE
from fzn_linenc.thresholds import LIMITS


class _Sum:
    def __init__(self, lazy: Lazy) -> None:
        self.lazy = lazy
        self.terms = sorted(lazy.terms, key=lambda term: -term.heights[-1])
        self.tops = [-term.heights[-1] for term in self.terms]
        self.reached: dict[int, int] = {}  # by term, where above zero
        self.total = 0

    def reason(self, reached: dict[int, int], bound: int) -> list[int]:
        """Negated steps that together exceed `bound`."""
        literals = []
        for index in sorted(reached, key=reached.__getitem__, reverse=True):
            if bound < 0:
                break
            heights, steps = self.terms[index]
            literals.append(-steps[min(bisect_right(heights, bound), bisect_left(heights, reached[index]))])
            bound -= reached[index]
        return literals


class LazySums:
    """Propagates every lazy sum of one formula, and explains its inferences."""

    def __init__(self, sums: Sequence[Lazy]) -> None:
        """`sums` may grow between calls of the engine."""
        self.sums = sums
        self._states: list[_Sum] = []
        self._observed: set[int] = set()
        self._steps = defaultdict[int, list[tuple[_Sum, int, int]]](list)
        self._conditions = defaultdict[int, list[_Sum]](list)
        self._dirty: dict[_Sum, None] = {}
        self._seen = 0  # how much of the trail is counted
        self.visits = 0  # to terms, as a measure of work
        self._log: list[tuple[int, _Sum, int, int]] = []  # trail position, sum, term, earlier height
        # For each inference: its sum, the heights then, the term ruled on, the room left, and the condition.
        self._causes: dict[int, tuple[_Sum, dict[int, int], int, int, int]] = {}

    def refresh(self) -> list[int]:
        """Take in new sums and bounds, and return the variables that must now be observed."""
        literals = {TRUE}
        for lazy in self.sums[len(self._states) :]:
            self.undo(0)
            state = _Sum(lazy)
            self._states.append(state)
            for index, term in enumerate(state.terms):
                literals.update(term.literals)
                for height, literal in zip(*term):
                    self._steps[literal].append((state, index, height))
        self._conditions.clear()
        for state in self._states:
            for condition in state.lazy.bounds:
                self._conditions[condition].append(state)
        self._dirty = dict.fromkeys(self._states)
        new = set(map(abs, literals.union(self._conditions))) - self._observed
        self._observed |= new
        return sorted(new)

    def decompose_busy(self, percent: int) -> bool:
        """Encode the sums whose explanations have outgrown their encoding, and say whether there were any."""
        busy = [
            lazy
            for lazy in self.sums
            if lazy.explained and not lazy.decomposed and (size := lazy.eager_size) is not None
            if size * percent <= 100 * lazy.explained and size <= LIMITS.largest_decomposition
        ]
        for lazy in busy:
            lazy.decompose()
        if busy:
            for watchers in self._steps.values():
                watchers[:] = [watcher for watcher in watchers if not watcher[0].lazy.decomposed]
        return bool(busy)

    def undo(self, size: int) -> None:
        log = self._log
        while log and log[-1][0] >= size:
            self.visits += 1
            _, state, index, earlier = log.pop()
            state.total -= state.reached.pop(index) - earlier
            if earlier:
                state.reached[index] = earlier
        self._seen = min(self._seen, size)

    def propagate(self, trail: list[int], true: set[int]) -> list[int]:
        if not self._states:
            return []
        dirty, steps, conditions = self._dirty, self._steps, self._conditions
        for position in range(self._seen, len(trail)):
            literal = trail[position]
            for state, index, height in steps.get(literal, ()):
                earlier = state.reached.get(index, 0)
                if height > earlier:
                    self._log.append((position, state, index, earlier))
                    state.reached[index] = height
                    state.total += height - earlier
                    dirty[state] = None
            if literal in conditions:
                dirty.update(dict.fromkeys(conditions[literal]))
        self._seen = len(trail)
        while dirty:
            if inferred := self._infer(dirty.popitem()[0], true):
                return inferred
        return []

    def _infer(self, state: _Sum, true: set[int]) -> list[int]:
        found: dict[int, tuple[int, int, int]] = {}  # literal: term, room, condition
        for condition, bound in state.lazy.bounds.items():
            slack = bound - state.total
            if slack < 0 and -condition not in true:
                found = {-condition: (-1, bound, condition)}
                self._dirty[state] = None
                break
            if slack >= 0 and condition in true:
                reached = state.reached
                self.visits += (tall := bisect_left(state.tops, -slack))
                for index in range(tall):
                    heights, literals = state.terms[index]
                    step = bisect_right(heights, reached.get(index, 0) + slack)
                    if step < len(literals) and -literals[step] not in true:
                        found[-literals[step]] = index, bound - heights[step], condition
        if found:
            snapshot = dict(state.reached)
            for literal, cause in found.items():
                self._causes[literal] = (state, snapshot, *cause)
        return list(found)

    def explain(self, literal: int) -> list[int]:
        state, reached, ruled_on, room, condition = self._causes[literal]
        if ruled_on in reached:
            reached = {index: height for index, height in reached.items() if index != ruled_on}
        clause = list(dict.fromkeys([literal, -condition, *state.reason(reached, room)]))
        state.lazy.explained += len(clause)
        return clause

    def violated_clause(self, model: set[int]) -> list[int]:
        """A clause that rules out a full assignment which breaks some sum, or else no literals."""
        for state in self._states:
            if active := [
                (bound, condition) for condition, bound in state.lazy.bounds.items() if condition in model
            ]:
                bound, condition = min(active)
                reached = {
                    i: h for i, term in enumerate(state.terms) for h, step in zip(*term) if step in model
                }
                if sum(reached.values()) > bound:
                    return list(dict.fromkeys([-condition, *state.reason(reached, bound)]))
        return []
