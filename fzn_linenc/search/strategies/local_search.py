"""Simulated annealing in the kernel. It finds solutions, and proves nothing."""

from fzn_linenc.kernel.local.builder import Declined
from fzn_linenc.kernel.local.load import LoadedProblem
from fzn_linenc.search.strategies.base import Strategy, Workspace
from fzn_linenc.thresholds import LIMITS

_SHARE_WHILE_LOADING = 1.5
_SHARE_WITH_TASKS = 0.02  # which it moves poorly


class LocalSearch(Strategy):
    def __init__(self, space: Workspace) -> None:
        """Loading is charged first, so that on a large problem the others play before it."""
        super().__init__(space)
        self._loaded: LoadedProblem | None = None
        self._known: list[int] = []  # the best solution, when this strategy last saw it
        self._spent = 0  # by the annealer
        self.share = _SHARE_WITH_TASKS if space.presolved.has_resources else _SHARE_WHILE_LOADING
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
        if (values and space.offer(values)) or not space.presolved.has_resources:
            self.share = None
        self._known = space.best
