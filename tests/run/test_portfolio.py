"""The table of roles, and the crew's rules, with workers that only take notes."""

import os
import pickle
import threading
import time

import pytest

from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.options import OPTIONS, Options
from fzn_linenc.run import portfolio
from fzn_linenc.run.crew import Crew
from fzn_linenc.run.jobs import perform
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.protocol import Died, Failed, Finished, Job, Joined, Lost, Shared, latest
from fzn_linenc.run.worker import _Pipes
from fzn_linenc.search.config import resolved
from fzn_linenc.search.events import Bound, Decided, Narrowed, Solution, Started
from fzn_linenc.search.strategies.table import STRATEGIES, lineups
from fzn_linenc.search.task import Task
from fzn_linenc.search.weights import EVEN
from tests.compatibility.test_command import KNAPSACK, SOLVED
from tests.fuzzing.random_models import LayeredModel
from tests.support import linenc


class Notebook(list):
    """It serves as a worker, a channel and a display."""

    __hash__ = object.__hash__
    __eq__ = object.__eq__
    send = list.append
    is_stopped = False

    def __bool__(self):
        return True

    def stop(self):
        self.is_stopped = True

    def receive(self):
        return []

    def note(self, outcome, note):
        self.append(note.text)

    def progress(self, *_):
        pass

    def only(self, kind):
        return [event for event in self if isinstance(event, kind)]


def roles(count, **given):
    return [portfolio.role(Options(processes=count, **given), number)[0] for number in range(count)]


def test_no_two_workers_share_a_seed_even_across_runs():
    assert len({role.seed for role in (*roles(64), *roles(64, seed=1))}) == 128


def test_roles_weight_only_strategies_that_exist():
    names = {"formula", *[entry.name for entry in STRATEGIES]}
    assert all(role.weights.named.keys() <= names for role in portfolio.ROLES.values())


def test_two_workers_split_the_strategies_between_them():
    first, second = (portfolio.role(Options(processes=2), number)[1] for number in range(2))
    for entry in lineups(Task(read_model(KNAPSACK.encode()), Options(), Notebook()))[0]:
        weights = [weights.of(entry.name, entry.needs_formula) for weights in (first, second)]
        assert max(weights) == 1 and 0 < min(weights) < 0.5
    assert portfolio.role(Options(), 0)[1] == EVEN


def test_the_plainest_settings_leave_the_kernel_out():
    for options in Options(), Options(encoder="lcg"), Options(fixed_search=True), Options(strategy="kernel"):
        assert not resolved(portfolio.plainest(options), read_model(KNAPSACK.encode())).uses_kernel


@pytest.mark.parametrize(
    "chosen", [{"encoder": "gpw"}, {"sat_solver": "glucose4"}, {"strategy": "core"}, {"sorter": "pairwise"}]
)
def test_the_users_choices_stand(chosen):
    for role in roles(64, without="tighten", **chosen):
        assert chosen.items() <= vars(role).items() and "tighten" in role.left_out
        assert "encoder" not in chosen or role.objective_encoder == OPTIONS["objective_encoder"].default
    assert "lns" not in {role.strategy for role in roles(64, without="lns")}


def test_every_role_finds_the_optimum_from_one_shared_presolve():
    given = Options(processes=len(portfolio.ROLES) + 2, memory_limit=99_999)
    everyone = [portfolio.role(given, number) for number in range(given.processes)]
    everyone.append((portfolio.plainest(Options()), EVEN))
    for seed in range(12):
        model = LayeredModel(seed, optimise=True)
        perform(Job("m", model.text().encode(), everyone[0][0], shares=True), sharer := Notebook())
        [shared] = sharer.only(Shared)
        for options, weights in everyone:
            perform(Job("absent", None, options, shared=shared, weights=weights), events := Notebook())
            assert [s.cost for s in events.only(Solution)][-1:] == list(model.optimum() or ())[:1]
            assert events.only(Decided) == [("complete" if model.optimum() else "unsatisfiable",)]


def test_a_model_too_deep_to_pickle_is_shared_as_text(write):
    deep = KNAPSACK.replace("solve", f"solve :: {'seq_search([' * 3000}{'])' * 3000}")
    perform(Job("m", deep.encode(), Options(), shares=True), sharer := Notebook())
    assert sharer.only(Shared) == [(deep.encode(), False)]
    assert linenc("-p", 4, write(deep)).stdout == SOLVED


class Team:
    def __init__(self, size, ends_at_optimum=True, **given):
        options = Options(processes=size, **given)
        self.notes, self.workers = Notebook(), [Notebook() for _ in range(size)]
        self.outcome = Outcome(options, self.notes, time.monotonic())
        self.crew = Crew(self.outcome, options)
        self.crew.enlist(self.workers, Job("m", b"text", options))
        self.tell(0, Started([], 1, ends_at_optimum=ends_at_optimum))

    def tell(self, number, *events):
        for event in events:
            self.crew.handle(self.workers[number], event)


def solution(cost):
    return Solution([], cost, "", [0, cost])


def test_only_news_is_passed_on_and_a_late_worker_hears_it_all():
    team = Team(3)
    team.tell(1, Shared(b"prepared", True))
    team.tell(2, solution(9), Bound(2, ""), Narrowed({1: (0, 5), 2: (0, 5)}))
    team.tell(1, solution(10), solution(8), Bound(1, ""), Narrowed({1: (3, 9), 2: (0, 7)}))
    assert team.workers[2][1:] == [solution(8), Narrowed({1: (3, 5)})]
    team.tell(0, Lost("gone"))
    team.crew.handle(late := Notebook(), Joined("there"))
    assert late[0].news == (solution(8), Bound(2, ""), Narrowed({1: (3, 5), 2: (0, 5)}))
    assert team.crew.roles[late] == 0


def test_each_worker_hears_the_other():
    team = Team(2)
    team.tell(0, solution(9), Bound(2, ""))
    team.tell(1, solution(8), Bound(3, ""))
    heard = [worker[1:] for worker in team.workers]
    assert heard == [[solution(8), Bound(3, "")], [solution(9), Bound(2, "")]]


@pytest.mark.parametrize("ends_at_optimum", [True, False])
@pytest.mark.parametrize("order", [1, -1])
def test_the_run_ends_when_ones_bound_meets_the_others_solution(order, ends_at_optimum):
    team = Team(2, ends_at_optimum)
    for number, event in [(0, solution(8)), (1, Bound(8, ""))][::order]:
        assert team.outcome.verdict is None
        team.tell(number, event)
    assert team.outcome.verdict == ("complete" if ends_at_optimum else None)


def test_ties_are_still_listed_after_the_bounds_have_met(write):
    text = "var 1..5: x :: output_var; var 1..2: y :: output_var; solve minimize y;"
    assert linenc("-p", 2, "-a-o", write(text)).stdout.count("y = 1;") == 5


def test_a_worker_waits_for_the_rest_of_a_message_that_has_begun_to_arrive(monkeypatch):
    monkeypatch.setattr("fzn_linenc.run.worker._leave", lambda: None)
    message = pickle.dumps(solution(8))
    reading, writing = os.pipe()
    with open(reading, "rb") as source, open(writing, "wb", buffering=0) as pipe:
        pipes = _Pipes(source, None)
        threading.Thread(target=pipes.listen, daemon=True).start()
        assert pipes.receive() == []
        pipe.write(message[:9])
        while not pipes._is_reading:
            time.sleep(0.001)
        threading.Timer(0.05, pipe.write, [message[9:]]).start()
        assert pipes.receive() == [solution(8)]


@pytest.mark.parametrize("event", [Shared(b"prepared", True), Died("killed"), Failed("refused")])
def test_later_workers_wait_for_the_second(event):
    team = Team(4)
    assert [len(worker) for worker in team.workers] == [1, 1, 0, 0] and team.workers[1][0].shares
    team.tell(0, solution(9))
    team.tell(1, event)
    for [job] in team.workers[2:]:
        assert (job.shared, job.data) == ((event, None) if isinstance(event, Shared) else (None, b"text"))
        assert job.news == (solution(9),)


def test_the_worker_that_found_least_for_its_memory_is_shed():
    team = Team(4)
    team.tell(3, solution(9), solution(8))
    for sizes, victim in ([100, 100, 100, 200], 2), ([100, 100, 0, 900], 3), ([100, 100, 0, 0], 1):
        team.crew.shed({worker: size for worker, size in zip(team.workers, sizes) if size}, "stopped")
        assert team.workers[victim].is_stopped
    assert list(team.crew.roles) == team.workers[:1] and not team.outcome.error
    assert team.notes == ["one worker was stopped; the others go on"]


def test_a_portfolio_that_exceeds_the_memory_limit_goes_on(write):
    done = linenc("-p", 12, "--memory-limit", 100, write(KNAPSACK))
    assert done.stdout == SOLVED and "memory limit of 100 MB; the others go on" in done.stderr


def test_one_roles_refusal_is_no_error():
    team = Team(2)
    team.tell(0, Decided("open"), Finished())
    team.tell(1, Failed("too large"))
    assert team.crew.is_over and not team.outcome.error


def test_outdated_news_is_dropped_but_never_a_solution_that_others_rest_on():
    narrowed = Narrowed({1: (0, 1)})
    events = [solution(9), narrowed, Bound(1, ""), solution(8), Bound(2, "")]
    assert latest(events, Solution, Bound) == [solution(8), narrowed, Bound(2, "")]
