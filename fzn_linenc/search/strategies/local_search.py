"""Simulated annealing in the kernel. It finds solutions, and proves nothing.

Its gains come at the cold end of each cycle, so a dry turn says little. It keeps a full share until it has
worked twice as long as it had at its last gain, and for one more cycle. Then it gives its time back.
"""

from fzn_linenc.kernel.local.builder import Declined
from fzn_linenc.kernel.local.load import LoadedProblem
from fzn_linenc.search.strategies.base import Strategy, Workspace
from fzn_linenc.thresholds import LIMITS

_FULL_SHARE, _TRIAL_SHARE, _LEAST_SHARE = 2.5, 0.3, 0.02


class LocalSearch(Strategy):
    def __init__(self, space: Workspace) -> None:
        """Loading is charged first, so that on a large problem the others play before it."""
        super().__init__(space)
        self._loaded: LoadedProblem | None = None
        self._known: list[int] = []  # the best solution, when this strategy last saw it
        self._spent = 0  # by the annealer
        self._trusted = 0  # how much of its work gets a full share
        self._is_suited = not space.presolved.has_resources  # it moves tasks poorly
        self.share = _FULL_SHARE if self._is_suited else _LEAST_SHARE
        space.spend(
            LIMITS.local_loading * (len(space.presolved.definitions) + len(space.presolved.constraints))
        )

    def step(self, work: int) -> None:
        try:
            self._loaded = self._loaded or self._load()
        except Declined as reason:
            self.space.log(f"no local search, as {reason}")
            self.retired = True
        else:
            self._anneal(self._loaded, work)

    def _load(self) -> LoadedProblem:
        loaded = LoadedProblem(self.space.presolved, self.space.random.getrandbits(64))
        loaded.annealer.move_to(loaded.decisions_in(self.space.guide.warm_start))
        return loaded

    def _anneal(self, loaded: LoadedProblem, work: int) -> None:
        space, annealer = self.space, loaded.annealer
        if space.best and space.best is not self._known:
            annealer.adopt(loaded.decisions_in(dict(enumerate(space.best))))
        values = loaded.search(
            min(work, LIMITS.local_slice * space.presolved.parts + LIMITS.kernel_slice), space.upper
        )
        space.spend(annealer.work - self._spent + 1)
        self._spent = annealer.work
        if values and space.offer(values):
            self._trusted = 2 * self._spent + annealer.first_cycle
        self._known = space.best
        trust, trial = (min(until / (self._spent + 1), 1) for until in (self._trusted, LIMITS.local_trial))
        self.share = max(_FULL_SHARE * trust**2, _TRIAL_SHARE * trial * self._is_suited, _LEAST_SHARE)
