"""The relaxation of the whole problem: its bound, its cuts, and the domains that its proof leaves."""

from collections.abc import Iterator

import numpy as np

from fzn_linenc.relaxation.cuts.separator import Separator
from fzn_linenc.relaxation.highs import Answer, Floats
from fzn_linenc.relaxation.lp import TOLERANCE, Lp
from fzn_linenc.relaxation.proofs import certificate
from fzn_linenc.relaxation.proofs.certificate import CostProof
from fzn_linenc.relaxation.search.link import Link
from fzn_linenc.thresholds import LIMITS


class Root:
    def __init__(self, lp: Lp, link: Link) -> None:
        self._lp, self._link = lp, link
        self.answer = Answer("unknown", 0.0, np.zeros(0), np.zeros(0), 0)
        self._proof: CostProof | None = None
        self._uncut = np.inf  # the value without cuts
        self._cut_for = 0, 0.0  # the columns and the gap at that time
        self._narrowed_for: int | None = None  # the limit
        self._handed_room: int | None = None  # between the bounds, when the host last got the proof

    def solve(self) -> Iterator[None]:
        lp, link = self._lp, self._link
        for _ in range(LIMITS.root_solves):
            self.answer = answer = lp.solve(lp.root)
            if answer.status == "infeasible":
                if lp.refutes(answer, lp.root):
                    link.prove(link.limit + 1)
                break
            if answer.status == "optimal" and not lp.forbid_subtours(answer.point):
                self._proof, self._narrowed_for = lp.cost_proof(answer), None
                link.prove(self._proof.least_cost(lp.root.box()))
                if not len(lp.fractional(answer.point)):
                    link.offer(answer.point)
                lp.keep_cuts(set(np.flatnonzero(answer.multipliers).tolist()) if lp.program.cost else lp.cuts)
                break
            if answer.status == "unknown" and answer.iterations < LIMITS.simplex_iterations:
                break  # it was not cut short, so it has failed
            yield
        yield

    def cut(self) -> Iterator[None]:
        lp, link = self._lp, self._link
        if link.host.best and lp.propagate(link.limit):
            lp.reload()
        yield from self.solve()
        values = [self.answer.value]
        self._uncut = min(self._uncut, self.answer.value)
        for _ in range(LIMITS.cut_rounds if lp.program.cost else 0):
            answer = lp.solve(lp.root)  # the tableau must be that of the rows as they now are
            if answer.status != "optimal" or not lp.add(Separator(lp, answer.point).cuts()):
                break
            yield from self.solve()
            values.append(self.answer.value)
            gain = values[-1] - values[0]
            gap = link.limit + 1 - values[-1] if link.host.best else gain / 3
            stall = LIMITS.cut_stall_percent / 100 * gap + TOLERANCE * lp.cost_unit
            if len(values) > 3 and values[-1] - values[-4] <= stall:
                break
        gain, gap = values[-1] - self._uncut, link.limit + 1 - self._uncut
        if link.host.best and 100 * gain < LIMITS.cut_worth_percent * gap:
            lp.keep_cuts(
                {position for position in lp.cuts if len(lp.rows[position].terms) <= LIMITS.short_cut}
            )
        self._cut_for = len(lp.free), link.limit + 1 - self.answer.value

    @property
    def is_stale(self) -> bool:
        """Whether better solutions have since left so much less open that new cuts may pay."""
        width, gap = self._cut_for
        return 2 * len(self._lp.free) < width or 4 * (self._link.limit + 1 - self.answer.value) < gap

    def prices(self) -> Floats:
        """The proof's reduced costs."""
        terms = self._proof.within(0).terms if self._proof else {}
        prices = np.zeros(len(self._lp.root.lo))
        prices[list(terms)] = [a / self._lp.scale / self._lp.cost_unit for a in terms.values()]
        return prices

    def narrow(self) -> None:
        """Apply the proof to each new limit."""
        lp, link = self._lp, self._link
        if not self._proof or self._narrowed_for == link.limit or link.is_closed:
            return
        self._narrowed_for, box = link.limit, lp.root.box()
        row = self._proof.within(link.limit)
        spare = certificate.room(row, box)
        lp.spend(len(row.terms))
        if spare < 0:
            link.prove(link.limit + 1)
            return
        changes = list(certificate.narrowed(row, box, spare))
        lp.root.narrow(changes)
        if changes:
            link.narrow(box)
        if 100 * np.count_nonzero(lp.root.lo < lp.root.hi) < LIMITS.reload_percent * (len(lp.free) - 1):
            lp.reload()
        if changes and (self._handed_room is None or 4 * spare < self._handed_room):
            self._handed_room = spare
            link.require(row, box)
