"""Each strategy that needs no formula, on its own and at the real thresholds."""

from random import Random

from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.options import Options
from fzn_linenc.presolve.pipeline import presolve
from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.record import Record
from fzn_linenc.search.strategies.kernel import Complete, Neighbourhoods
from fzn_linenc.search.task import Task
from tests.support import Run


class Silence:
    def send(self, event):
        pass


def workspace(text):
    task = Task(read_model(text.encode()), Options(), Silence())
    return Bounds(task, Record(task), presolve(task.model, task.request()).problem, is_whole=True)


def play(kind, space, steps):
    strategy = kind(space)
    for _ in range(steps):
        if not strategy.retired and not space.closed:
            strategy.step(100_000)


def queens(n):
    lines = [f"var 1..{n}: q{i};" for i in range(n)]
    lines += [
        f"constraint int_lin_ne([1,-1],[q{i},q{j}],{d});"
        for i in range(n)
        for j in range(i)
        for d in (0, i - j, j - i)
    ]
    return "\n".join([*lines, "solve satisfy;\n"])


def project(n):
    """With the least makespan that its energy allows."""
    random = Random(n)
    lengths, demands = ([random.randint(1, most) for _ in range(n)] for most in (90, 6))
    lines = [f"var 0..{100 * n}: {name};" for name in (*[f"s{i}" for i in range(n)], "end")]
    lines += [f"constraint int_lin_le([1,-1],[s{i},end],{-d});" for i, d in enumerate(lengths)]
    lines.append(
        f"constraint linenc_cumulative([{','.join(f's{i}' for i in range(n))}],{lengths},{demands},10);"
    )
    return "\n".join([*lines, "solve minimize end;\n"]), sum(map(int.__mul__, lengths, demands)) // 10


def ring(n):
    """Of each two neighbours one is chosen, so the least number is n / 2."""
    names = [f"x{i}" for i in range(n)]
    lines = [*[f"var 0..1: {name};" for name in names], f"var 0..{n}: cost;"]
    lines += [f"constraint int_lin_le([-1,-1],[{names[i - 1]},{names[i]}],-1);" for i in range(n)]
    lines.append(f"constraint int_lin_eq({[1] * n + [-1]},[{','.join(names)},cost],0);")
    return "\n".join([*lines, "solve minimize cost;\n"])


def test_a_first_solution():
    play(Complete, space := workspace(queens(20)), 200)
    assert space.best and space.closed


def test_schedules_improve():
    text, least = project(150)
    play(Complete, space := workspace(text), 1)
    first = space.upper
    play(Neighbourhoods, space, 40)
    assert least <= space.upper + 1 <= min(first, 1.05 * least)


def test_a_poor_solution_improves():
    space = workspace(ring(40))
    assert space.offer([0] + [1] * (len(space.problem.domains) - 1)) and space.upper == 39
    play(Neighbourhoods, space, 30)
    assert 19 <= space.upper < 26


def test_an_offer_that_breaks_the_model_is_declined():
    space = workspace(ring(6))
    assert not space.offer([0] * len(space.problem.domains)) and not space.best


def test_a_long_chain_of_precedences_needs_no_formula():
    lines = [f"var 0..30000000: t{i};" for i in range(3000)]
    lines += [f"constraint int_lin_le([1,-1],[t{i},t{i + 1}],-{100 + i % 7});" for i in range(2999)]
    run = Run("\n".join([*lines, "solve minimize t2999;\n"]), statistics=True)
    assert (run.verdict, run.costs) == ("complete", [sum(100 + i % 7 for i in range(2999))])
    assert run.statistics["satClauses"] == 0


def test_a_first_solution_takes_the_cheapest_values():
    lines = [
        f"var 1..4: x{i}; var 0..9: c{i}; constraint array_int_element(x{i},[5,{i},7,9],c{i});"
        for i in range(3)
    ]
    lines.append("var int: cost; constraint int_lin_eq([1,1,1,-1],[c0,c1,c2,cost],0); solve minimize cost;")
    play(Complete, space := workspace("\n".join(lines)), 1)
    assert space.upper + 1 == 0 + 1 + 2
