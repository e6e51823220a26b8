"""The table of roles, and the crew's rules, with workers that only take notes."""

import time

import pytest

from fzn_linenc.options import OPTIONS, Options
from fzn_linenc.run import portfolio
from fzn_linenc.run.crew import Crew
from fzn_linenc.run.jobs import perform
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.protocol import Died, Failed, Finished, Job, Joined, Lost, Shared, latest
from fzn_linenc.search.events import Bound, Decided, Narrowed, Solution, Started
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
    return [portfolio.role(Options(processes=count, **given), number) for number in range(count)]


def test_no_two_of_64_are_alike_even_but_for_the_seed():
    settings = {frozenset(vars(role.but(seed=0, memory_limit=0)).items()) for role in roles(64)}
    assert len(settings) == len({role.seed for role in roles(64)}) == 64
    assert not {role.seed for role in roles(64, seed=1)} & {role.seed for role in roles(64)}


@pytest.mark.parametrize(
    "chosen", [{"encoder": "gpw"}, {"sat_solver": "glucose4"}, {"strategy": "core"}, {"sorter": "pairwise"}]
)
def test_the_users_choices_stand(chosen):
    for role in roles(64, without="tighten", **chosen):
        assert chosen.items() <= vars(role).items() and "tighten" in role.left_out
        assert "encoder" not in chosen or role.objective_encoder == OPTIONS["objective_encoder"].default
    assert "lns" not in {role.strategy for role in roles(64, without="lns")}


def test_every_role_finds_the_optimum_from_one_shared_presolve():
    everyone = [*roles(len(portfolio.ROLES) + 2, memory_limit=99_999), portfolio.plainest(Options())]
    for seed in range(12):
        model = LayeredModel(seed, optimise=True)
        perform(Job("m", model.text().encode(), everyone[0], shares=True), sharer := Notebook())
        [shared] = sharer.only(Shared)
        for options in everyone:
            perform(Job("absent", None, options, shared=shared), events := Notebook())
            assert [s.cost for s in events.only(Solution)][-1:] == list(model.optimum() or ())[:1]
            assert events.only(Decided) == [("complete" if model.optimum() else "unsatisfiable",)]


def test_a_model_too_deep_to_pickle_is_shared_as_text(write):
    deep = KNAPSACK.replace("solve", f"solve :: {'seq_search([' * 3000}{'])' * 3000}")
    perform(Job("m", deep.encode(), Options(), shares=True), sharer := Notebook())
    assert sharer.only(Shared) == [(deep.encode(), False)]
    assert linenc("-p", 4, write(deep)).stdout == SOLVED


class Team:
    def __init__(self, size, **given):
        options = Options(processes=size, **given)
        self.notes, self.workers = Notebook(), [Notebook() for _ in range(size)]
        self.outcome = Outcome(options, self.notes, time.monotonic())
        self.crew = Crew(self.outcome, options)
        self.crew.enlist(self.workers, Job("m", b"text", options))
        self.tell(0, Started([], 1))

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


def test_the_first_worker_tells_all_and_hears_nothing():
    team = Team(2)
    team.tell(0, solution(9), Bound(2, ""))
    team.tell(1, solution(8), Bound(3, ""))
    assert [worker[1:] for worker in team.workers] == [[], [solution(9), Bound(2, "")]]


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
