"""How far below the cutoff the complete search asks, so that the cost does not fall one unit at a time.

Solutions in a row double the stride, and a fruitless run shrinks it. A *probe* asks for a part of the whole
gap. A tight bound propagates more, and its refutation raises the lower bound.
"""


class Strides:
    def __init__(self, lower: int) -> None:
        self.lower = lower  # no solution within the last cutoff costs less
        self._stride = 0
        self._is_probing = False
        self._last_cost: int | None = None

    def target(self, cutoff: int) -> int:
        """The cost to ask for. It is never in the lower half of the gap."""
        return cutoff - min(self._stride, max(cutoff - self.lower, 0) // 2)

    def start_run(self, cutoff: int, halvings: int) -> None:
        """With `halvings` of the gap, the run is a probe."""
        self._stride = 0 if self._is_probing else self._stride // 4
        self._is_probing = bool(halvings)
        if halvings:
            self._stride = max(self._stride, (cutoff - self.lower) >> halvings)

    def note_solution(self, cutoff: int, cost: int) -> None:
        """Only a gain on this search's own last solution sets a stride."""
        self._stride = 2 * (cutoff - cost) + 1 if self._last_cost == cutoff + 1 else 0
        self._last_cost = cost

    def note_refutation(self, target: int) -> None:
        self.lower, self._stride = max(self.lower, target + 1), self._stride // 2
