"""The graph of a fuzzer's model: against a new graph, the checker and brute force."""

from collections import Counter
from random import Random

from fzn_linenc import thresholds
from fzn_linenc.flatzinc.evaluate import Checker
from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.kernel.local.builder import Declined
from fzn_linenc.kernel.local.load import LoadedProblem
from fzn_linenc.kernel.local.moves import Move
from fzn_linenc.options import PRESOLVE_PASSES
from fzn_linenc.presolve.pipeline import Request, presolve
from fzn_linenc.problem.recover import Recovery, sum_of
from tests.fuzzing import cases
from tests.fuzzing.models import Free
from tests.fuzzing.shapes import labels

LOCAL = [name for name in thresholds.TABLE if name.startswith("local_") and name != "local_graph_size"]


def known_solutions(case, table, model):
    planted = {step.name: step.planted for step in case.model.steps if isinstance(step, Free)}
    table = table or case.model.solutions(planted)
    numbers = {variable.name: variable.number for variable in model.variables}
    for row in range(min(table.size, 5)):
        yield {numbers[name]: int(column[row]) for name, column in table.columns.items()}


def cost_of(problem, values):
    return sum_of(problem.objective.terms, values) + problem.objective.constant if problem.objective else 0


def examine(kind, seed, tally):
    (case, table), random = cases.draw_case(kind, seed), Random(seed)
    if any(variable.name[0] == "f" or variable.domain is None for variable in case.model.variables):
        return
    model = read_model(case.model.text().encode())
    skip = [name for name in PRESOLVE_PASSES if random.random() < 0.2]
    if not (problem := presolve(model, Request(skip=skip)).problem):
        return
    with thresholds.overridden(**{n: thresholds.TABLE[n].tiny for n in LOCAL if random.random() < 0.3}):
        try:
            used, new = LoadedProblem(problem, seed), LoadedProblem(problem, seed + 1)
        except Declined:
            return

    for _ in range(4):
        used.annealer.move_to(
            {x: random.choice(random.choice(problem.domains[x].ranges)) for x in used.plain}
        )
        if values := used.search(300, 1 << 62):
            cost = cost_of(problem, values)
            assert Recovery(problem).derive(values) and Checker(model).fault(values) is None
            assert cost_of(problem, values) <= cost
            tally["solutions"] += 1
        values = used.graph.values()
        new.annealer.move_to({x: values[x] for x in used.decisions})
        assert (new.graph.violations(), new.graph.cost) == (used.graph.violations(), used.graph.cost)
        assert new.graph.values()[: len(problem.domains)] == values[: len(problem.domains)]
    tally.update(dict(zip(Move, used.annealer.accepted)))

    for solution in () if case.model.assumed else known_solutions(case, table, model):
        used.annealer.move_to(used.decisions_in(solution))
        if solution.keys() >= {
            *used.plain,
            *[x for s in used.selectors for x in [d.result for d in s.definitions()]],
        }:
            assert not used.graph.violations()
            tally["known solutions"] += 1


def examine_all(kind, count, tally):
    for seed in range(count):
        try:
            examine(kind, seed, tally)
        except AssertionError as error:
            raise AssertionError(f"{kind} seed {seed}") from error


def test_incremental_evaluation_is_exact_after_every_kind_of_move(monkeypatch):
    tally = Counter()
    examine_all("tiny", 1200, tally)
    examine_all("planted", 300, tally)
    monkeypatch.setattr(cases, "_grow", labels.tour)  # few models have a tour that is free to move
    examine_all("planted", 100, tally)
    assert min(tally["solutions"], tally["known solutions"]) > 400
    assert [move.name for move in Move if not tally[move]] == []
