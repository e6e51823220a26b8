"""Solves a model: the loop over assumed bounds, and what follows the verdict."""

from collections.abc import Iterator

from fzn_linenc.constraints.encode import enforce_ceiling
from fzn_linenc.presolve.pipeline import Request, presolve
from fzn_linenc.search.bounds import Record
from fzn_linenc.search.enumeration import solutions
from fzn_linenc.search.events import Verdict
from fzn_linenc.search.optimisation import minimise
from fzn_linenc.search.session import Session
from fzn_linenc.search.task import Task

# Assumed for variables without bounds, in turn. MiniZinc's own integers end at 2^63.
WIDTHS = (1 << 8, 1 << 16, 1 << 32, 1 << 62)


class Search:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.record = Record(task)
        self.width = WIDTHS[0]  # the last that was assumed

    def run(self) -> Verdict:
        options = self.task.options
        if not self.task.sense:
            wants_many = options.solutions not in (-1, 1) or (
                options.all_solutions and options.solutions != 1
            )
            return self._satisfy(self.task.request(self.task.outputs() if wants_many else ()), wants_many)
        verdict = self._optimise()
        if verdict == "complete" and (options.all_optimal or options.optimal_solutions >= 0):
            self.task.announce(self.record.values, "ties", tie=True)
            request = self.task.request(self.task.outputs())._replace(
                ceiling=self.record.cost, encode_floor=True
            )
            return self._satisfy(request, wants_many=True)
        return verdict

    def encode_only(self) -> None:
        """Build the formula, for the sake of the report and the statistics."""
        if self.task.options.report or self.task.options.statistics:
            presolved = presolve(self.task.model, self.task.request())
            if presolved.problem:
                session = Session(self.task, presolved.problem)
                if presolved.problem.objective:
                    session.encode_objective(presolved.problem.objective.ceiling)

    def _satisfy(self, request: Request, wants_many: bool) -> Verdict:
        task = self.task
        found, earlier = False, set[tuple[int, ...]]()
        for widened in self._widenings(request):
            presolved = presolve(task.model, widened)
            self._mention(presolved.assumed)
            if presolved.problem:
                session = Session(task, presolved.problem)
                enforce_ceiling(session.encoding, task.objective_encoder)
                for values in solutions(session):
                    row = tuple(task.model.output_row(values))
                    if row not in earlier:
                        task.announce(values, "search", tie=bool(task.sense))
                    if not wants_many:
                        return "open"
                    found = True
                    earlier.update([row] if presolved.assumed else [])
                session.retire()
            if not presolved.assumed:
                return "complete" if found else "unsatisfiable"
        return "open"

    def _optimise(self) -> Verdict:
        record = self.record
        for request in self._widenings(self.task.request()):
            assumed = minimise(self.task, record, request, self._mention)
            if not assumed or record.lower >= record.cost:
                if not record.values:
                    return "unsatisfiable"
                record.prove(record.cost, "proof")
                return "complete"
        return "open"

    def _widenings(self, request: Request) -> Iterator[Request]:
        for self.width in WIDTHS:
            yield request._replace(width=self.width)
        self.task.warn("nothing is proved, as values beyond the assumed bounds were not searched")

    def _mention(self, assumed: list[str]) -> None:
        if assumed:
            names = ", ".join(assumed[:3]) + (f" and {len(assumed) - 3} more" if len(assumed) > 3 else "")
            self.task.warn(
                f"no bounds for {names};"
                f" searching within 2^{self.width.bit_length() - 1} of the value nearest 0"
            )
