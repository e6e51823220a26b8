"""Describes a problem as a shop, leaving out whatever does not fit. So the description is only a guide.

Tasks that share a start are one *operation*, and each way to run it is a *mode*, which takes some machines.
The operations and the terms of the cost are the nodes of a graph. A mode's *lags* say how long after its
start each later node comes.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from fzn_linenc.kernel.kernel import Kernel
from fzn_linenc.kernel.proposals import Unrecognised
from fzn_linenc.kernel.shops.machines import Disjunction, Machines, Resource, Task
from fzn_linenc.kernel.shops.probing import Probe, probe
from fzn_linenc.problem import kinds
from fzn_linenc.thresholds import LIMITS

_MACHINES_A_MODE = 5  # on average. With more, the disjunctions do not come from machines


@dataclass(eq=False)
class Mode:
    operation: int
    task: Task
    probe: Probe
    lags: dict[int, int] = field(default_factory=dict)  # by node
    price: float = 0


@dataclass(eq=False)
class Machine:
    durations: dict[Mode, int]
    gaps: dict[tuple[Mode, Mode], int] = field(default_factory=dict)  # from start to start, where longer


class Shop:
    def __init__(self, kernel: Kernel) -> None:
        """Raises `Unrecognised`."""
        self._kernel, self._domains = kernel, kernel.loader.domains
        if not kernel.structure.objective:
            raise Unrecognised
        kernel.solver.reset()
        found = Machines(kernel)
        resources, disjunctions = [r for r in found.resources() if len(r) > 1], list(found.disjunctions())
        tasks = dict.fromkeys([task for r in resources for task in r])
        tasks.update(dict.fromkeys([task for d in disjunctions for task in d.tasks]))
        shared = found.sharing_tasks()
        if not max(2, shared // 2) < len(tasks) <= LIMITS.most_shop_modes:
            raise Unrecognised
        self._probes = self._probed(tasks)
        self._operation_of: dict[int, int] = {}  # by each alias of its start
        self._modes_with = defaultdict[Task, list[Mode]](list)
        self.operations = [self._modes(number, group) for number, group in enumerate(self._groups())]
        self.machines = [self._machine(resource) for resource in resources]
        self._add_cliques(disjunctions)
        self.terms = self._link()  # the weight and least value of each
        self.order = self._reduce_lags()

    @property
    def modes(self) -> list[Mode]:
        return [mode for modes in self.operations for mode in modes]

    def _probed(self, tasks: Iterable[Task]) -> dict[Task, Probe]:
        kernel, probes = self._kernel, {}
        stop = kernel.work + LIMITS.shop_probing_work
        for task in tasks:
            if kernel.work > stop or kernel.solver.has_given_up:
                raise Unrecognised
            if found := probe(kernel, task):
                probes[task] = found
        return probes

    def _groups(self) -> list[list[Task]]:
        groups: list[list[Task]] = []
        for task, found in sorted(self._probes.items(), key=lambda item: -len(item[1].aliases)):
            known = [self._operation_of[x] for x in found.aliases if x in self._operation_of]
            number = min(known, default=len(groups))
            groups += [] if known else [[]]
            groups[number].append(task)
            self._operation_of.update(dict.fromkeys(found.aliases - self._operation_of.keys(), number))
        return groups

    def _modes(self, operation: int, tasks: Sequence[Task]) -> list[Mode]:
        """One for each largest set of tasks that the presence of one of them implies."""
        implied = {frozenset(self._implied(task, tasks) if tasks[1:] else tasks): task for task in tasks}
        modes = []
        for present, task in implied.items():
            if not any(present < other for other in implied):
                modes.append(Mode(operation, task, self._probes[task]))
                for member in present:
                    self._modes_with[member].append(modes[-1])
        return modes

    def _implied(self, task: Task, others: Sequence[Task]) -> list[Task]:
        solver = self._kernel.solver
        solver.open_scope()
        for literal in task.presence:
            solver.require(literal)
        solver.is_consistent()
        present = [other for other in others if all(map(solver.is_true, other.presence))]
        solver.close_scope()
        return present

    def _least(self, variable: int, *modes: Mode) -> int:
        return max([mode.probe.lower.get(variable, self._domains[variable].lo) for mode in modes])

    def _machine(self, resource: Resource) -> Machine:
        uses = [(mode, duration) for task, duration in resource.items() for mode in self._modes_with[task]]
        return Machine({mode: self._least(duration, mode) for mode, duration in uses})

    def _gap(self, precedence: kinds.Linear, first: Mode, second: Mode) -> int | None:
        """How far apart the precedence keeps the two starts. None if it is not about them."""
        gap, is_related = -precedence.bound, False
        for x, coefficient in precedence.terms.items():
            if coefficient == 1 and x in first.probe.offsets and not is_related:
                gap, is_related = gap + first.probe.offsets[x], True
            elif coefficient > 0:
                gap += coefficient * self._least(x, first, second)
            elif coefficient != -1 or x not in second.probe.aliases:
                gap += coefficient * self._domains[x].hi
        return gap if is_related and gap >= 0 else None

    def _add_cliques(self, disjunctions: Iterable[Disjunction]) -> None:
        """Cover the disjunctions by machines, each grown greedily from a pair that none has yet."""
        gaps: dict[Mode, dict[Mode, int]] = {mode: {} for mode in self.modes}
        for (one, other), (forth, back) in disjunctions:
            for a in self._modes_with[one]:
                for b in self._modes_with[other]:
                    there, here = self._gap(forth, a, b), self._gap(back, b, a)
                    if there is not None and here is not None and a.operation != b.operation:
                        gaps[a][b], gaps[b][a] = max(there, gaps[a].get(b, 0)), max(here, gaps[b].get(a, 0))
        machines_of: dict[Mode, list[Machine]] = {mode: [] for mode in gaps}
        for known in self.machines:
            for mode in known.durations:
                machines_of[mode].append(known)
        spare_uses = _MACHINES_A_MODE * len(gaps)
        for a, row in gaps.items():
            for b, gap in row.items():
                machine = next((m for m in machines_of[a] if b in m.durations), None)
                if not machine:
                    self.machines.append(machine := self._clique(a, b, gaps))
                    if (spare_uses := spare_uses - len(machine.durations)) < 0:
                        raise Unrecognised
                    for mode in machine.durations:
                        machines_of[mode].append(machine)
                if gap > machine.durations[a]:
                    machine.gaps[a, b] = gap

    def _clique(self, a: Mode, b: Mode, gaps: Mapping[Mode, Mapping[Mode, int]]) -> Machine:
        """Modellers leave out the pairs that a precedence keeps apart."""

        def is_ordered(first: Mode, second: Mode) -> bool:
            return (
                not second.probe.aliases.isdisjoint(first.probe.offsets)
                and first.operation != second.operation
            )

        members = [a, b]
        for mode in {**gaps[a], **gaps[b]}:
            apart = [other for other in members if other not in gaps[mode]]
            if 2 * len(apart) < len(members) and all(
                is_ordered(mode, m) or is_ordered(m, mode) for m in apart
            ):
                members.append(mode)
        return Machine({m: min([gaps[m][other] for other in members if other in gaps[m]]) for m in members})

    def _link(self) -> list[tuple[float, int]]:
        """Give each mode its lags and its price."""
        weights, modes = _cost_terms(self._kernel), self.modes
        timed = sorted({x for mode in modes for x in mode.probe.offsets if weights.get(x, 0) > 0})
        if not timed:
            raise Unrecognised
        node_of = {x: len(self.operations) + number for number, x in enumerate(timed)}
        for mode in modes:
            for x, offset in mode.probe.offsets.items():
                for node in (node_of.get(x), self._operation_of.get(x)):
                    if node is not None and node != mode.operation:
                        mode.lags[node] = max(offset, mode.lags.get(node, offset))
            raised = (mode.probe.lower.keys() & weights.keys()) - node_of.keys()
            mode.price = sum(
                [weights[x] * (mode.probe.lower[x] - self._domains[x].lo) for x in sorted(raised)]
            )
        return [(weights[x], self._domains[x].lo) for x in timed]

    def _reduce_lags(self) -> list[int]:
        """Drop those that others imply, and return the operations in an order that the rest allow."""
        count = len(self.operations)
        sure = [
            {
                node: min([m.lags[node] for m in modes])
                for node in modes[0].lags
                if all(node in m.lags for m in modes)
            }
            for modes in self.operations
        ]
        later: dict[int, set[int]] = {operation: set() for operation in range(count)}
        for mode in self.modes:
            for node in sorted(mode.lags, key=mode.lags.__getitem__):
                if node < count and (lag := mode.lags.get(node)) is not None:
                    if lag < 0:  # a longest wait, which an order of operations cannot express
                        raise Unrecognised
                    later[mode.operation].add(node)
                    for beyond, more in sure[node].items():
                        if mode.lags.get(beyond, lag + more + 1) <= lag + more:
                            del mode.lags[beyond]
        try:
            return list(TopologicalSorter(later).static_order())[::-1]
        except CycleError:
            raise Unrecognised from None


def _cost_terms(kernel: Kernel) -> dict[int, float]:
    """The objective, with the sums in it written out."""
    weights = defaultdict[int, float](float, kernel.structure.objective)
    for function in reversed(kernel.loaded.definitions):
        if isinstance(function, kinds.Sum) and (weight := weights.pop(function.result, 0)):
            for x, coefficient in function.terms.items():
                weights[x] += weight * coefficient
    return dict(weights)
