"""Models that take the kernel some search, each with its optimum by brute force."""

from itertools import combinations, pairwise, permutations
from random import Random

from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.options import Options
from fzn_linenc.presolve.pipeline import presolve
from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.record import Record
from fzn_linenc.search.task import Task


def listed(names):
    return f"[{','.join(names)}]"


def loaded(text, **options):
    """A kernel for the presolved model, and the task that can check its solutions."""
    task = Task(read_model(text.encode()), Options(**options), None)
    problem = presolve(task.model, task.request()).problem
    return Bounds(task, Record(task), problem, is_whole=True).kernel, task


def pigeons(holes, solve="solve satisfy;"):
    """One too many, kept apart in pairs, so that every refutation by clauses is long."""
    lines = [f"var 1..{holes}: p{i} :: output_var;" for i in range(holes + 1)]
    lines += [f"constraint int_ne(p{i},p{j});" for i, j in combinations(range(holes + 1), 2)]
    return "\n".join([*lines, solve.replace("PIGEONS", listed(f"p{i}" for i in range(holes + 1)))])


def queens(n, annotation=""):
    lines = [f"var 1..{n}: q{i} :: output_var;" for i in range(n)]
    for i, j in combinations(range(n), 2):
        lines += [f"constraint int_lin_ne([1,-1],[q{i},q{j}],{gap});" for gap in (0, i - j, j - i)]
    return "\n".join(
        [*lines, f"solve {annotation} satisfy;\n".replace("QUEENS", listed(f"q{i}" for i in range(n)))]
    )


def tour(seed, n=8):
    random = Random(seed)
    distances = [[random.randint(1, 99) for _ in range(n)] for _ in range(n)]
    successors, legs = ([f"{letter}{i}" for i in range(n)] for letter in "sd")
    lines = [f"var 1..{n}: {x} :: output_var;\nvar 1..99: {leg};" for x, leg in zip(successors, legs)]
    lines.append(f"var 0..{99 * n}: cost;\nconstraint linenc_circuit({listed(successors)},1);")
    lines += [
        f"constraint array_int_element({x},{row},{leg});" for x, row, leg in zip(successors, distances, legs)
    ]
    lines.append(
        f"constraint int_lin_eq({[1] * n + [-1]},{listed([*legs, 'cost'])},0);\nsolve minimize cost;"
    )
    lengths = (sum(distances[a][b] for a, b in pairwise((0, *rest, 0))) for rest in permutations(range(1, n)))
    return "\n".join(lines), min(lengths)


def _tasks(seed, n):
    random = Random(seed)
    return [[random.randint(1, most) for _ in range(n)] for most in (7, 4, 9)]


def project_text(seed, n):
    """Weighted start times on one resource."""
    lengths, demands, weights = _tasks(seed, n)
    starts = [f"s{i}" for i in range(n)]
    lines = [f"var 0..{7 * n}: {start} :: output_var;" for start in starts] + ["var 0..9999: cost;"]
    lines.append(f"constraint linenc_cumulative({listed(starts)},{lengths},{demands},5);")
    lines.append(
        f"constraint int_lin_eq({[*weights, -1]},{listed([*starts, 'cost'])},0);\nsolve minimize cost;"
    )
    return "\n".join(lines)


def project(seed, n=6):
    """Some order gives the optimum, if each task starts as soon as it can."""
    lengths, demands, weights = _tasks(seed, n)

    def cost(order):
        loads, total = [0] * 7 * (n + 1), 0
        for task in order:
            start = next(t for t in range(7 * n) if max(loads[t : t + lengths[task]]) + demands[task] <= 5)
            for time in range(start, start + lengths[task]):
                loads[time] += demands[task]
            total += weights[task] * start
        return total

    return project_text(seed, n), min(map(cost, permutations(range(n))))


def ladder(n, annotation=""):
    """Neighbours differ, and the sum is to be low. The annotation's first solution is the worst."""
    names = [f"x{i}" for i in range(n)]
    lines = [f"var 1..6: {x} :: output_var;" for x in names] + [f"var 0..{6 * n}: cost;"]
    lines += [f"constraint int_ne({x},{y});" for x, y in pairwise(names)]
    lines.append(f"constraint int_lin_eq({[1] * n + [-1]},{listed([*names, 'cost'])},0);")
    search = f":: int_search(ALL,input_order,indomain_max,complete) {annotation}".replace(
        "ALL", listed(names)
    )
    return "\n".join([*lines, f"solve {search} minimize cost;\n"]), n + n // 2
