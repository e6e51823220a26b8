"""Satisfies, enumerates or optimises a model, under ever wider assumed bounds where it has none."""

from collections.abc import Iterator
from typing import NamedTuple

from fzn_linenc.flatzinc.model import listed
from fzn_linenc.presolve.pipeline import PASS_NAMES, Presolved, Request, presolve
from fzn_linenc.search.bounds import BelowFloor, Bounds
from fzn_linenc.search.events import Verdict
from fzn_linenc.search.optimisation import Minimiser
from fzn_linenc.search.record import Record
from fzn_linenc.search.task import Task

# Assumed for variables without bounds, in turn. MiniZinc's own integers end at 2^63.
WIDTHS = (1 << 8, 1 << 16, 1 << 32, 1 << 62)


class Prepared(NamedTuple):
    """A first presolve, which searches of the same model can share."""

    key: object
    presolved: Presolved


class PlainSearch:
    """Presolves a model with at most one objective, and has a `Minimiser` close each problem that gives."""

    def __init__(self, task: Task, prepared: Prepared | None = None) -> None:
        self.task = task
        self.record = Record(task)
        self.width = WIDTHS[0]  # the last that was assumed
        self._prepared = prepared
        self._start: list[int] = []
        options = task.options
        self.wants_many = not task.sense and (
            options.solutions not in (-1, 1) or (options.all_solutions and options.solutions != 1)
        )
        self._request = task.request(task.outputs() if self.wants_many else ())._replace(width=self.width)

    def prepare(self) -> Prepared:
        self._prepared = Prepared(_key(self._request), presolve(self.task.model, self._request))
        return self._prepared

    def start_from(self, solution: list[int]) -> None:
        """It has been announced already."""
        self._start = solution
        self.record.adopt(solution, self.task.cost_of(solution))

    def decide(self) -> Verdict:
        options = self.task.options
        self.record.hear()
        if not self.task.sense:
            return "open" if self._start and not self.wants_many else self._satisfy(self._request)
        verdict = self._optimise()
        if verdict == "complete" and (options.all_optimal or options.optimal_solutions >= 0):
            self.task.announce(self.record.values, "ties", tie=True)
            request = self.task.request(self.task.outputs())
            return self._satisfy(request._replace(ceiling=self.record.cost, encode_floor=True))
        return verdict

    def _satisfy(self, request: Request) -> Verdict:
        task, record = self.task, self.record
        rows = set[tuple[int, ...]]()  # under narrower assumed bounds, or by another engine
        rows.update([tuple(task.model.output_row(self._start))] if self._start and not task.sense else [])
        for widened in self._widenings(request):
            problem, assumed, _ = self._presolve(widened)
            if problem:
                minimiser = Minimiser(task, bounds := Bounds(task, record, problem, not assumed))
                if not record.values:
                    minimiser.run()
                    if record.values and not self.wants_many:
                        return "open"
                    rows.update([tuple(task.model.output_row(record.values))] if record.values else [])
                if record.values:
                    self._list_others(bounds, minimiser, rows)
            if not assumed:
                return "complete" if record.values else "unsatisfiable"
        return "open"

    def _list_others(self, bounds: Bounds, minimiser: Minimiser, rows: set[tuple[int, ...]]) -> None:
        """Announce each solution whose output is not among the rows, and add it to them."""
        from fzn_linenc.search.enumeration import all_solutions

        task = self.task
        for values in all_solutions(task, bounds, minimiser.take_session()):
            if (row := tuple(task.model.output_row(values))) not in rows:
                rows.add(row)
                task.announce(values, "search", tie=bool(task.sense))

    def _optimise(self) -> Verdict:
        record = self.record
        for request in self._widenings(self._request):
            try:
                is_whole = self._minimise(request)
            except BelowFloor:
                is_whole = self._minimise(request._replace(encode_floor=True))
            if is_whole or record.lower >= record.cost:
                if not record.values:
                    return "unsatisfiable"
                record.prove(record.cost, "proof")
                return "complete"
        return "open"

    def _minimise(self, request: Request) -> bool:
        """Leave in the record the best solution within the request. False if bounds were assumed."""
        if self.record.values is not self._start:  # a start must stay feasible, for its neighbourhoods
            request = request._replace(ceiling=self.record.cost - 1)
        problem, assumed, lower_bound = self._presolve(request)
        if problem:
            self.record.prove(lower_bound, "presolve")
            Minimiser(self.task, Bounds(self.task, self.record, problem, not assumed)).run()
        return not assumed

    def _presolve(self, request: Request) -> Presolved:
        prepared, self._prepared = self._prepared, None
        if prepared and prepared.key == _key(request._replace(ceiling=self._request.ceiling)):
            presolved = prepared.presolved
        else:
            effective = list[str]() if self.task.options.verbose else None
            presolved = presolve(self.task.model, request, effective)
            self.task.note_use(*effective or ())
        self.task.log("presolved")
        if assumed := presolved.assumed:
            self.task.warn(
                f"no bounds for {listed(assumed)};"
                f" searching within 2^{self.width.bit_length() - 1} of the value nearest 0"
            )
        return presolved

    def _widenings(self, request: Request) -> Iterator[Request]:
        for self.width in WIDTHS:
            yield request._replace(width=self.width)
        self.task.warn("nothing is proved, as values beyond the assumed bounds were not searched")


def _key(request: Request) -> object:
    """What decides the result of a presolve."""
    exact = {variable.number for variable in request.exact}
    return exact, set(request.skip) & set(PASS_NAMES), *request[2:]
