"""Searches a shop by its machines and lags alone. The kernel judges each result."""

from fzn_linenc.kernel.kernel import TICKS, Kernel
from fzn_linenc.kernel.proposals import Proposal, Unrecognised
from fzn_linenc.kernel.shops.annealing import ShopAnnealing
from fzn_linenc.kernel.shops.schedule import Schedule
from fzn_linenc.kernel.shops.shop import Shop


class ShopSearch:
    is_ready = True

    def __init__(self, kernel: Kernel) -> None:
        """Raises `Unrecognised`."""
        self._kernel, self._shop = kernel, (shop := Shop(kernel))
        if not shop.machines:
            raise Unrecognised
        setups = ", and set-up times" if any(machine.gaps for machine in shop.machines) else ""
        self.summary = (
            f"a shop of {len(shop.operations)} operations in {len(shop.modes)} modes, "
            f"with {len(shop.machines)} machines{setups}"
        )
        self._schedule = Schedule(shop)
        self._schedule.dispatch(self._most_work_remaining())
        self._annealing = ShopAnnealing(self._schedule, kernel.seed())
        self._is_proposed = False

    def adopt(self) -> None:
        engine, operations = self._kernel.engine, self._shop.operations
        present = [[all(map(engine.holds, mode.task.presence)) for mode in modes] for modes in operations]
        if not all(map(any, present)):
            return
        chosen = [row.index(True) for row in present]
        starts = [engine.value(modes[index].task.start) for modes, index in zip(operations, chosen)]
        order = sorted(self._shop.order, key=starts.__getitem__)
        if self._schedule.follow(order, chosen) < self._annealing.best_cost:
            self._annealing.adopt()

    def propose(self, work: int) -> Proposal | None:
        """The first is the priority rule's."""
        if self._is_proposed:
            ticks = self._schedule.ticks
            is_better = self._annealing.search(TICKS * work)
            self._kernel.solver.trail.spend(self._schedule.ticks - ticks)
            if not is_better:
                return None
        self._is_proposed = True
        self._annealing.show_best()
        runs = [(self._shop.operations[o][mode].task, start) for o, mode, start in self._schedule.runs()]
        presence = [literal for task, _ in runs for literal in task.presence]
        return Proposal({task.start: start for task, start in runs}, presence)

    def _most_work_remaining(self) -> list[int]:
        """The priority rule: first the operation with the longest chain of lags after it."""
        remaining: dict[int, int] = {}
        for operation in reversed(self._shop.order):
            lags = [lag for mode in self._shop.operations[operation] for lag in mode.lags.items()]
            remaining[operation] = max([0, *[length + remaining.get(node, 0) for node, length in lags]])
        return sorted(self._shop.order, key=lambda operation: -remaining[operation])
