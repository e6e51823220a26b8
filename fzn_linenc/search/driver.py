"""Solves a model: by a plain search or goal by goal, and with what follows the verdict."""

from typing import TYPE_CHECKING

from fzn_linenc import kernel
from fzn_linenc.cached import cached
from fzn_linenc.errors import LinencError
from fzn_linenc.flatzinc.annotations import DIVERSITY
from fzn_linenc.flatzinc.model import listed
from fzn_linenc.presolve.pipeline import presolve
from fzn_linenc.search.events import Verdict
from fzn_linenc.search.plain import PlainSearch
from fzn_linenc.search.statistics import publish

if TYPE_CHECKING:
    from fzn_linenc.answers.diversity import Diversity


class Search(PlainSearch):
    """The whole of one worker's search, from the warnings to the cores of assumptions."""

    @cached
    def diversity(self) -> "Diversity | None":
        """None unless different solutions are wanted."""
        model, options = self.task.model, self.task.options
        if not (options.diverse or options.within or any(note.name in DIVERSITY for note in model.search)):
            return None
        from fzn_linenc.answers.diversity import read_diversity

        return read_diversity(model, options, self.task.warn)

    def give_warnings(self) -> None:
        """Those that are known before any search. Each is given once."""
        task, model = self.task, self.task.model
        self._warn_of_annotations()
        for doubt in model.doubts:
            task.warn(doubt)
        if not kernel.is_compiled():
            task.warn("the kernel was not compiled, so everything is solved on the formula, more slowly")
        if model.on_grid:
            task.warn(f"only a grid of values is searched for {listed(model.on_grid)}, so nothing is proved")

    def run(self) -> Verdict:
        task, model = self.task, self.task.model
        if task.options.pareto and not model.goals:
            raise LinencError("--pareto needs goals: annotate the solve item with goal_hierarchy([...])")
        self.give_warnings()
        if model.is_first_run and (verdict := self._with_restarts()):
            return "open" if model.on_grid else verdict
        if model.is_first_run:
            task.warn("on_restart is followed only up to the first restart, so nothing is proved")
        if model.continuous:
            from fzn_linenc.search.mixed.search import MixedSearch

            return MixedSearch(task, self.wants_many).run()
        verdict = self._from_start()
        if model.is_restricted or (verdict == "complete" and self._has_skipped_solutions()):
            return "open"
        if model.assumptions and (verdict == "unsatisfiable" or (verdict == "complete" and task.sense)):
            from fzn_linenc.search.assumptions import send_cores

            send_cores(task, self.record.cost if verdict == "complete" else None)
        return verdict

    def encode_only(self) -> None:
        """Build the formula, for the sake of the report and the statistics."""
        from fzn_linenc.search.session import Session

        if self.task.options.report or self.task.options.statistics:
            presolved = presolve(self.task.model, self.task.request())
            if presolved.problem:
                session = Session(self.task, presolved.problem)
                if presolved.problem.objective:
                    session.encode_objective(presolved.problem.objective.ceiling)
                publish(self.task, session)

    def _has_skipped_solutions(self) -> bool:
        """Whether a list was asked for, and one value of a continuous output has stood for many."""
        model, options = self.task.model, self.task.options
        is_listing = not self.task.sense or options.all_optimal or options.optimal_solutions >= 0
        return is_listing and not model.sampled.isdisjoint(model.output_variables())

    def _from_start(self) -> Verdict:
        """Where the changes are the first goal, the search for that goal is the repair."""
        task, first = self.task, list[int]()
        if (start := task.model.start) and task.options.changes == "first":
            task.hints.warm_start = start.hints(task.model, start.counted)
        elif start:
            from fzn_linenc.search.repair import Repair

            verdict, first = Repair(task, start).run()
            if verdict == "unsatisfiable":
                return verdict
        return self._from_solution(first)

    def _from_solution(self, first: list[int]) -> Verdict:
        """`first` may be empty."""
        if self.task.model.goals:
            from fzn_linenc.search.goals import GoalSearch

            return GoalSearch(self.task, first).run()
        if first:
            self.task.announce(first, "start")
            self.start_from(first)
        if self.diversity:
            from fzn_linenc.search.alternatives import Alternatives

            return Alternatives(self, self.diversity).run()
        return self.decide()

    def _with_restarts(self) -> Verdict | None:
        from fzn_linenc.search.restarts import search_with_restarts

        task = self.task
        if task.config.uses_kernel and not task.model.goals and not task.model.start:
            return search_with_restarts(task.restated(task.written, task.options, task.channel))
        return None

    def _uses_lns(self) -> bool:
        task, options = self.task, self.task.options
        is_default = options.strategy in ("auto", "kernel") and not options.fixed_search
        is_asked = options.strategy == "lns" or (is_default and task.config.uses("lns"))
        return is_asked and task.config.is_incremental and bool(task.sense or task.model.goals)

    def _warn_of_annotations(self) -> None:
        task, hints = self.task, self.task.hints
        unused = dict.fromkeys(hints.unused, "linenc does not follow it")
        if hints.restarts and not (task.options.fixed_search or task.model.is_first_run):
            unused[hints.restarts.name] = "it applies only under --fixed-search"
        if hints.reconstruction and not self._uses_lns():
            unused["relax_and_reconstruct"] = "it applies only to the strategy lns, when optimising"
        if task.options.fixed_search:
            from fzn_linenc.search.propagator.branching import unknown_choices

            unused |= dict.fromkeys(hints.ignored, "linenc does not know it")
            for choice, fallback in unknown_choices(hints.branchings):
                task.warn(f"the search choice {choice} is not supported; using {fallback}")
        for name, reason in unused.items():
            task.warn(f"the search annotation {name} is ignored: {reason}")
