"""Routes and shops in each style: what is recognised, and that its search alone finds the optimum."""

from itertools import pairwise, permutations, product

import pytest

from fzn_linenc.kernel.proposals import Unrecognised, complete
from fzn_linenc.kernel.routing.search import RouteSearch
from fzn_linenc.kernel.shops.search import ShopSearch
from fzn_linenc.kernel.shops.serial import SerialScheme
from mzn_models import generate
from tests.kernel.models import loaded
from tests.support import ROOT, Run, minizinc

DURATIONS = [[3, 5], [4, 0], [6, 2], [2, 3], [0, 4], [5, 4]]  # three jobs of two operations
SHOP = f"""
include "globals.mzn";
set of int: O = 1..6; set of int: M = 1..2;
array [O, M] of int: p = array2d(O, M, {[cell for row in DURATIONS for cell in row]});
array [O] of var 0..60: s; array [O] of var 1..6: d;
constraint forall (o in [1, 3, 5]) (s[o] + d[o] <= s[o + 1]);
"""
BY_NUMBER = "array [O] of var M: on; constraint forall (o in O) (d[o] = p[o, on[o]]);"
MACHINES = {
    "cumulative": BY_NUMBER
    + "constraint forall (m in M) (cumulative(s, p[.., m], [bool2int(on[o] = m) | o in O], 1));",
    "diffn": BY_NUMBER + "constraint diffn(s, on, d, [1 | o in O]);",
    "disjunctions": BY_NUMBER
    + r"""constraint forall (a, b in O where a < b) (
        on[a] = on[b] -> s[a] + d[a] + SETUP * a <= s[b] \/ s[b] + d[b] + SETUP * b <= s[a]);""",
    "booleans": r"""array [O, M] of var bool: x;
        constraint forall (o in O) (sum(x[o, ..]) = 1 /\ d[o] = sum (m in M) (p[o, m] * x[o, m]));
        constraint forall (m in M, a, b in O where a < b) (
            x[a, m] /\ x[b, m] -> s[a] + p[a, m] <= s[b] \/ s[b] + p[b, m] <= s[a]);""",
    "optional": """array [O, M] of var opt 0..60: t;
        constraint forall (o in O) (alternative(s[o], d[o], t[o, ..], p[o, ..]));
        constraint forall (m in M) (disjunctive(t[.., m], p[.., m]));""",
}
COSTS = {
    "makespan": ("max (o in O) (s[o] + d[o])", max),
    "tardiness": (
        "sum (j in 1..3) (j * max(0, s[2 * j] + d[2 * j] - 5))",
        lambda ends: sum(j * max(0, end - 5) for j, end in enumerate(ends[1::2], 1)),
    ),
}

DISTANCES = [[0 if a == b else (7 * a + 11 * b) * (a + b + 1) % 23 + 1 for b in range(7)] for a in range(7)]
DEMANDS = [3, 4, 2, 5, 3]  # the last two nodes are copies of the depot
TOUR = f"""
include "globals.mzn";
set of int: N = 1..7; array [N, N] of int: c = array2d(N, N, {[cell for row in DISTANCES for cell in row]});
array [1..5] of int: demand = {DEMANDS}; array [N] of var N: x;
"""
CIRCUIT = """
array [N] of int: q = demand ++ [0, 0]; constraint circuit(x); solve minimize sum (i in N) (c[i, x[i]]);
"""
LOADS = "array [N] of var 0..9: load; constraint forall (i in N) ({});"
OWN_LOADS = "array [1..5] of var 0..9: load; constraint forall (i in 1..5) ({});"
VEHICLES = r"array [N] of var 1..2: v; constraint v[6] = 1 /\ v[7] = 2 /\ {};"
ROUTES = {
    "elements": LOADS.format("load[i] = if i > 5 then 0 else load[x[i]] + q[i] endif"),
    "arcs": LOADS.format(
        r"(i > 5 -> load[i] = 0) /\ forall (j in 1..5) (x[i] = j -> load[j] >= load[i] + q[j])"
    ),
    "conditional": LOADS.format("load[x[i]] = if x[i] > 5 then 0 else load[i] + q[x[i]] endif"),
    "free depots": LOADS.format(
        r"if i > 5 then load[x[i]] = q[x[i]] else x[i] > 5 \/ load[x[i]] = load[i] + q[x[i]] endif"
    ),
    "maximum": LOADS.format("load[i] = if i > 5 then 0 else max(q[i], load[x[i]] + q[i]) endif"),
    "product": LOADS.format("i > 5 \\/ load[i] = q[i] + bool2int(x[i] <= 5) * load[x[i]]"),
    "partial index": OWN_LOADS.format(
        r"load[i] >= q[i] /\ (x[i] <= 5 -> load[x[i]] >= load[i] + demand[x[i]])"
    ),
    "partial conditional": OWN_LOADS.format("load[i] = q[i] + if x[i] > 5 then 0 else load[x[i]] endif"),
    "inverse": "array [N] of var N: p; constraint inverse(x, p);"
    + LOADS.format("load[i] = if i > 5 then 0 else load[p[i]] + q[i] endif"),
    "sums": VEHICLES.format(
        r"forall (i in 1..5) (v[i] = v[x[i]]) /\ forall (k in 1..2) (sum (i in N) (q[i] * (v[i] = k)) <= 9)"
    ),
    "bins": VEHICLES.format(r"forall (i in N) (x[i] <= 5 -> v[x[i]] = v[i]) /\ bin_packing(9, v, q)"),
}
PERMUTATIONS = {
    "closed": "solve minimize sum (i in N) (c[x[i], x[i mod 7 + 1]]);",
    "from a depot": "constraint x[1] = 7; solve minimize sum (i in N) (c[x[i], x[i mod 7 + 1]]);",
}


@pytest.fixture
def flatzinc(write):
    return lambda text: minizinc("-c", "--output-fzn-to-stdout", "-O-", write(text, "model.mzn")).stdout


def best_schedule(cost, setup=0):
    """Over every order of the operations and every choice of machines, each as early as it can be."""
    choices = list(product(*[[m for m in (0, 1) if row[m]] for row in DURATIONS]))
    costs = []
    for order in permutations(range(6)):
        for machines in choices if all(order.index(o) < order.index(o + 1) for o in (0, 2, 4)) else ():
            free, ends = [0, 0], [0] * 6
            for o in order:
                ends[o] = max(free[machines[o]], ends[o - 1] if o % 2 else 0) + DURATIONS[o][machines[o]]
                free[machines[o]] = ends[o] + setup * (o + 1)
            costs.append(cost(ends))
    return min(costs)


def best_tour(capacity, allows=lambda _: True):
    costs = []
    for middle in permutations(range(6)):
        routes = middle[: middle.index(5)], middle[middle.index(5) + 1 :]
        if allows(middle) and all(sum(DEMANDS[stop] for stop in route) <= capacity for route in routes):
            costs.append(sum(DISTANCES[a][b] for a, b in pairwise((6, *middle, 6))))
    return min(costs)


def searched(text, recogniser):
    """Its summary, and the cost that its proposals lead to."""
    kernel, task = loaded(text)
    search = recogniser(kernel)
    for _ in range(10):
        if proposal := search.propose(20_000):
            complete(kernel, proposal)
    assert task.admits(kernel.best_solution())
    return search.summary, kernel.engine.best_cost


@pytest.mark.parametrize("cost", COSTS)
@pytest.mark.parametrize("style", MACHINES)
def test_a_shop_is_recognised_and_solved(flatzinc, style, cost):
    text = flatzinc(f"{SHOP}{MACHINES[style]} int: SETUP = 0; solve minimize {COSTS[cost][0]};")
    summary, found = searched(text, ShopSearch)
    assert summary.startswith("a shop of 6 operations in 10 modes")
    assert found == best_schedule(COSTS[cost][1])


def test_set_up_times_are_kept(flatzinc):
    text = flatzinc(
        f"{SHOP}{MACHINES['disjunctions']} int: SETUP = 1; solve minimize {COSTS['makespan'][0]};"
    )
    assert searched(text, ShopSearch)[1] == best_schedule(max, setup=1)


def test_a_longest_wait_is_left_to_the_other_strategies(flatzinc):
    waits = "constraint forall (o in [1, 3, 5]) (s[o + 1] <= s[o] + d[o] + 9);"
    text = flatzinc(f"{SHOP}{MACHINES['cumulative']}{waits} solve minimize {COSTS['makespan'][0]};")
    with pytest.raises(Unrecognised):
        ShopSearch(loaded(text)[0])
    assert Run(text).costs[-1] == best_schedule(max)


def test_a_large_project_gets_a_schedule_without_search(flatzinc):
    model = (ROOT / "mzn_models" / "rcpsp.mzn").read_text()
    kernel, task = loaded(flatzinc(model + generate.dzn("rcpsp", 1, tasks=250)))
    complete(kernel, SerialScheme(kernel).propose(0))
    assert task.admits(kernel.best_solution()) and not kernel.solver.conflicts


@pytest.mark.parametrize("style", ROUTES)
def test_routes_are_recognised_and_solved(flatzinc, style):
    summary, found = searched(flatzinc(TOUR + CIRCUIT + ROUTES[style]), RouteSearch)
    assert summary.startswith("a circuit of 7 nodes, with 2 fixed")
    assert found == best_tour(capacity=9) > best_tour(capacity=99)


@pytest.mark.parametrize("style", PERMUTATIONS)
def test_a_permutation_is_recognised_and_solved(flatzinc, style):
    summary, found = searched(
        flatzinc(f"{TOUR}constraint all_different(x);{PERMUTATIONS[style]}"), RouteSearch
    )
    assert summary.startswith("a permutation of 7 nodes")
    assert found == best_tour(capacity=99)


def test_a_side_constraint_that_the_routes_cannot_see_stays_true(flatzinc):
    def is_allowed(middle):
        after = dict(pairwise((6, *middle, 6)))
        return (after[0] + after[1] + 2 * after[2]) % 3 == 1

    side = "constraint (x[1] + x[2] + 2 * x[3] - 4) mod 3 = 1;"
    run = Run(flatzinc(TOUR + CIRCUIT + side + ROUTES["arcs"]))
    assert (run.verdict, run.costs[-1]) == ("complete", best_tour(9, is_allowed))
    assert run.costs[-1] > best_tour(9)
