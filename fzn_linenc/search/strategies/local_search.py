"""Simulated annealing in the kernel. It finds solutions, and proves nothing."""

from fzn_linenc.kernel.local.builder import Declined
from fzn_linenc.kernel.local.load import LoadedProblem
from fzn_linenc.search.strategies.base import Strategy, Workspace
from fzn_linenc.thresholds import LIMITS

_SHARE_WHILE_LOADING = 1.5
_SHARE_BEFORE_A_SOLUTION = 0.08  # or it would hold up one that the kernel is about to find
_SHARE_WITH_TASKS = 0.02  # which it moves poorly


class LocalSearch(Strategy):
    def __init__(self, space: Workspace) -> None:
        """Loading is charged first, so that on a large problem the others play before it."""
        super().__init__(space)
        self._loaded: LoadedProblem | None = None
        self._known: list[int] = []  # the best solution, when this strategy last saw it
        self._spent = 0  # by the annealer
        self._has_paid = False
        self._set_share()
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
        self._has_paid |= bool(values and space.offer(values))
        self._known = space.best
        self._set_share()

    def _set_share(self) -> None:
        if self.space.presolved.has_resources and not self._has_paid:
            self.share = _SHARE_WITH_TASKS
        elif not self.space.best:
            self.share = _SHARE_BEFORE_A_SOLUTION
        else:
            self.share = None if self._loaded else _SHARE_WHILE_LOADING
