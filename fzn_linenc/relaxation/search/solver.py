"""The order of the relaxation's work. It pauses often, so that it can take turns with other strategies."""

from collections.abc import Iterator
from math import isqrt

from fzn_linenc.problem.problem import Problem
from fzn_linenc.relaxation.lp import Lp, fits_floats
from fzn_linenc.relaxation.proofs.certificate import Box, Row, divided
from fzn_linenc.relaxation.rows.capacities import capacities_of
from fzn_linenc.relaxation.rows.columns import Columns, Plan
from fzn_linenc.relaxation.rows.program import Program
from fzn_linenc.relaxation.rows.rules import linearised
from fzn_linenc.relaxation.search.candidates import Proposer
from fzn_linenc.relaxation.search.diving import dive
from fzn_linenc.relaxation.search.host import Host
from fzn_linenc.relaxation.search.link import Link
from fzn_linenc.relaxation.search.root import Root
from fzn_linenc.relaxation.search.tree import Tree
from fzn_linenc.thresholds import LIMITS


def solver_for(host: Host, is_complete: bool, is_patient: bool) -> "Solver | None":
    """None if the program is too large, or its numbers are.

    If it `is_complete`, every constraint has rows. If it `is_patient`, it goes on while there is no solution.
    """
    if (columns := _columns_for(host, host.problem)) is None:
        return None
    return Solver(Link(host, columns), columns.program, is_complete, is_patient)


def refute_capacities(host: Host) -> Iterator[None]:
    """Close the bounds if the problem's long sums have no solution, even in fractions."""
    if (columns := _columns_for(host, capacities_of(host.problem))) is None:
        return
    lp = Lp(columns.program, lambda work: host.spend(LIMITS.relaxation_work_price * work))
    for _ in range(LIMITS.capacity_solves):
        answer = lp.solve(lp.root)
        if answer.status == "infeasible" and lp.refutes(answer, lp.root):
            host.raise_lower(host.upper + 1)
        yield
        if answer.status != "unknown":
            return


def _columns_for(host: Host, problem: Problem) -> Columns | None:
    plan = Plan(problem)
    if plan.cell_count() > LIMITS.most_relaxed_entries:
        return None
    columns = linearised(problem, plan)
    program = columns.program
    host.spend(sum([30 + 5 * len(row.terms) for row in program.rows]))
    if max(map(abs, [*program.lo, *program.hi, *program.cost.values()])) > LIMITS.largest_relaxed_number:
        host.log("the relaxation retires: its numbers are too large for floating point")
        return None
    program.rows = [row if fits_floats(row) else _coarser(row, program.box) for row in program.rows]
    host.log(f"the relaxation has {len(program.rows)} rows and {len(program.lo) - 1} columns")
    return columns


def _coarser(row: Row, box: Box) -> Row:
    """Of an equation, only one half is left."""
    divisor = max(map(abs, row.terms.values()), default=0) // isqrt(LIMITS.largest_relaxed_number) + 1
    return divided(row, divisor, box, ())


class Solver:
    def __init__(self, link: Link, program: Program, is_complete: bool, is_patient: bool) -> None:
        self._host, self._is_complete, self._is_patient = link.host, is_complete, is_patient
        self.work = 0
        self.has_tried = False  # whether `gap` is yet a fair measure
        self._link = link
        self._lp = Lp(program, self._spend)
        self._root = Root(self._lp, self._link)
        self._last_success = 0  # the work when a solution was last found here

    @property
    def gap(self) -> float:
        """As the link's, but a bound that others have beaten closes nothing."""
        return 1.0 if self._link.is_outdone else self._link.gap

    @property
    def has_found(self) -> bool:
        return self._link.taken > 0

    def steps(self) -> Iterator[None]:
        """These end when the bounds close, or when nothing more can be expected."""
        taken = 0
        for _ in self._plan():
            self._root.narrow()
            if self._link.is_closed:
                return
            if self._link.taken > taken:
                taken, self._last_success = self._link.taken, self.work
            self._spend(1)
            yield
        self._host.log("the relaxation retires")

    def _spend(self, work: int) -> None:
        self.work += work
        self._host.spend(LIMITS.relaxation_work_price * work)

    def _plan(self) -> Iterator[None]:
        lp, link, root = self._lp, self._link, self._root
        yield from root.solve()
        if root.answer.status != "optimal":
            return
        proposer = Proposer(lp, link, self._host.random)
        if self._is_complete:
            yield from dive(lp, link, lp.root.copy())
            proposer.around(root.answer.point, max(self.work, LIMITS.relaxation_turn))
            yield
        yield from root.cut()
        if self._is_complete:
            yield from dive(lp, link, lp.root.copy())
            proposer.around(root.answer.point, LIMITS.relaxation_turn)
            yield
        if not self._host.best and self._is_patient:
            link.prefer(root.answer.point)
        yield from self._branch(proposer)

    def _branch(self, proposer: Proposer) -> Iterator[None]:
        """Branching and HiGHS's own search take turns, and the search's turns follow its success."""
        lp, link = self._lp, self._link
        tree, turn = Tree(lp, link), LIMITS.relaxation_turn
        zeal = 2.0 if self._is_complete else 0.0
        while True:
            self.has_tried = self.has_tried or bool(self._host.best) or turn > 2 * LIMITS.relaxation_turn
            if self.has_tried and not self._is_promising(tree):
                return
            stop = self.work + turn
            while self.work < stop:
                if tree.is_exhausted or tree.size > LIMITS.most_open_nodes:
                    return
                tree.visit()
                yield
            self._host.log(f"the relaxation has visited {tree.nodes} nodes, and {tree.size} are open")
            if zeal:
                taken = link.taken
                yield from proposer.search(tree.point, self._root.prices(), int(zeal * turn))
                has_found = link.taken > taken or not self._host.best
                zeal = 0.0 if proposer.is_done else min(2 * zeal, 2.0) if has_found else max(zeal / 3, 0.2)
            if self._root.is_stale:
                yield from self._root.cut()
                if self._root.answer.value > tree.bound + 1:  # the cuts have done more than all the branching
                    tree = Tree(lp, link)
            turn += turn // 2

    def _is_promising(self, tree: Tree) -> bool:
        allowance = 8 * LIMITS.relaxation_turn if self._is_complete else 0
        gap = self._link.gap if self._is_patient else self.gap
        has_hope = 100 * gap < LIMITS.useless_gap_percent if self._host.best else self._is_patient
        allowance = max(allowance, LIMITS.relaxation_patience * self._last_success)
        return (has_hope and not tree.is_stuck) or self.work < allowance
