"""Gives turns to the searches for routes and for schedules, for as long as their proposals pay."""

from abc import abstractmethod

from fzn_linenc.kernel.kernel import Kernel
from fzn_linenc.kernel.proposals import Exhausted, Proposer, Unrecognised, complete
from fzn_linenc.problem.kinds import AllDifferent
from fzn_linenc.search.strategies.kernel import KernelStrategy
from fzn_linenc.thresholds import LIMITS

_DOUBTED_SHARE = 0.03  # once the kernel keeps rejecting its proposals


class Proposing(KernelStrategy):
    notes_own_use = True
    _proposer: Proposer | None = None
    _known_cost: int | None = None
    _rejected = 0  # proposals in a row that gave no better solution

    @abstractmethod
    def recognise(self, kernel: Kernel) -> Proposer:
        """Raises `Unrecognised`."""

    def search(self, kernel: Kernel, work: int) -> None:
        try:
            self._proposer = self._proposer or self._start(kernel)
            self._play(self._proposer, kernel, work)
        except (Unrecognised, Exhausted):
            self.retired = True

    def _play(self, proposer: Proposer, kernel: Kernel, work: int) -> None:
        space, engine = self.space, kernel.engine
        if engine.has_solution and engine.best_cost != self._known_cost:
            engine.return_to_best()
            proposer.adopt()
        if not proposer.is_ready:
            space.spend(work)
        elif proposal := proposer.propose(work):
            complete(kernel, proposal)
            is_better = engine.has_solution and engine.best_cost <= space.cutoff
            self._rejected = 0 if is_better else self._rejected + 1
        self._known_cost = engine.best_cost if engine.has_solution else None
        self.share = _DOUBTED_SHARE if self._rejected >= LIMITS.rejected_proposals else None

    def _start(self, kernel: Kernel) -> Proposer:
        proposer = self.recognise(kernel)
        self.space.note_use()
        self.space.log(f"recognised {proposer.summary}")
        return proposer


class Routes(Proposing):
    def recognise(self, kernel: Kernel) -> Proposer:
        if not any(isinstance(constraint, AllDifferent) for constraint in kernel.problem.constraints):
            raise Unrecognised
        from fzn_linenc.kernel.routing.search import RouteSearch

        return RouteSearch(kernel)


class Shops(Proposing):
    def recognise(self, kernel: Kernel) -> Proposer:
        if not (kernel.problem.has_resources or kernel.structure.starts):
            raise Unrecognised
        from fzn_linenc.kernel.shops.search import ShopSearch
        from fzn_linenc.kernel.shops.serial import SerialScheme

        try:
            return ShopSearch(kernel)
        except Unrecognised:
            return SerialScheme(kernel)
