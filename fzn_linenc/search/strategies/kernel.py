"""Gives the kernel its turns, and carries solutions and bounds between it and the other engines."""

from abc import abstractmethod

from fzn_linenc.kernel.complete import CompleteSearch
from fzn_linenc.kernel.kernel import Kernel
from fzn_linenc.search.strategies.base import Strategy, Workspace
from fzn_linenc.search.work import REPORT
from fzn_linenc.thresholds import LIMITS


class KernelStrategy(Strategy):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._report_work = REPORT * space.presolved.parts
        self._adopted: list[int] = []

    def step(self, work: int) -> None:
        """Only the best of a run of quick improvements is reported, as checking each would take longer."""
        space = self.space
        if (kernel := space.kernel) is None or kernel.solver.has_given_up:
            self.retired = True
            return
        engine, started = kernel.engine, kernel.work
        is_behind = not engine.has_solution or engine.best_cost > space.cutoff + 1
        if space.best and is_behind and space.best is not self._adopted:
            self._adopted = space.best
            kernel.adopt(space.best)
        self.search(kernel, min(work, LIMITS.kernel_slice + LIMITS.slice_per_report * self._report_work))
        space.spend(kernel.work - started + 1)
        self.report(kernel)
        if kernel.solver.has_given_up:
            space.log("the kernel gives up, as its bounds creep")
            self.retired = True

    def report(self, kernel: Kernel) -> None:
        if kernel.engine.has_solution and kernel.engine.best_cost <= self.space.cutoff:
            self.space.take(kernel.best_solution())
            self.space.spend(self._report_work)

    @abstractmethod
    def search(self, kernel: Kernel, work: int) -> None: ...


class Complete(KernelStrategy):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._known_domains, self._known_implied = space.presolved.domains, 0
        self._search: CompleteSearch | None = None

    def search(self, kernel: Kernel, work: int) -> None:
        space, engine = self.space, kernel.engine
        search = self._search = self._search or CompleteSearch(kernel)
        cutoff, stop = space.cutoff, kernel.work + work
        self._hear(kernel)
        while answer := search.search(cutoff, stop - kernel.work):
            cutoff = engine.best_cost - 1
            if kernel.settings.is_fixed or not space.best or cutoff < space.lower or kernel.work >= stop:
                break
        # Until there is a solution, a deep tree is no sign that heuristics will do better.
        self.depth = search.depth if space.best else min(search.depth, LIMITS.even_depth)
        self.report(kernel)
        space.raise_lower(cutoff + 1 if answer is False else min(search.lower, cutoff + 1))

    def _hear(self, kernel: Kernel) -> None:
        """What other engines have proved holds only in better solutions, so the cutoff guards it."""
        space = self.space
        domains, implied = space.problem.domains, space.implied[self._known_implied :]
        if domains is not self._known_domains or implied:
            narrowed = {
                x: new for x, (old, new) in enumerate(zip(self._known_domains, domains)) if old is not new
            }
            kernel.restrict(space.cutoff, narrowed, implied)
            self._known_domains, self._known_implied = domains, len(space.implied)


class Neighbourhoods(KernelStrategy):
    _search = None

    def search(self, kernel: Kernel, work: int) -> None:
        from fzn_linenc.kernel.neighbourhoods.search import NeighbourhoodSearch

        self._search = self._search or NeighbourhoodSearch(kernel, self.space.random)
        self.retired = not self._search.is_possible
        if kernel.engine.has_solution and not self.retired:
            self._search.search(work)
        else:
            self.space.spend(work)
