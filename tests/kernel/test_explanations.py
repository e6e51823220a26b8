"""Every propagator's every explanation, against brute force on small domains.

Each instance posts constraints and says what they mean. Random decisions then lead to a conflict or a
solution, and whatever is on the trail must be explained, at each strength that analysis could ask for.
"""

from collections import Counter
from itertools import combinations, product
from random import Random

import pytest
from fzn_linenc.kernel.inspection import Inspector

from fzn_linenc.kernel.domains import Domains
from fzn_linenc.kernel.posting import Posting
from fzn_linenc.kernel.propagators.arithmetic import Power, Product
from fzn_linenc.kernel.propagators.boxes import Boxes
from fzn_linenc.kernel.propagators.cells import Cells
from fzn_linenc.kernel.propagators.circuit import Circuit
from fzn_linenc.kernel.propagators.edge_finding import EdgeFinding
from fzn_linenc.kernel.propagators.hall import HallIntervals
from fzn_linenc.kernel.propagators.maximum import Maximum
from fzn_linenc.kernel.propagators.timetable import Timetable
from fzn_linenc.kernel.solver import Solver
from fzn_linenc.thresholds import overridden
from tests.fuzzing.test_random_models import SCALE

TRUE = 1
DESCENTS = 25  # for each instance
SHIFTS = range(-6, 7)


def value(row, view):
    return -row[view >> 1] if view & 1 else row[view >> 1]


class Instance:
    def __init__(self, seed):
        self.random, self.solver = Random(seed), Solver()
        self.domains, self.inspector = Domains(self.solver), Inspector(self.solver)
        self.post, self.agenda = Posting(self.domains, True), self.solver.agenda
        self.ranges, self.meanings, self.labelled = [range(1)], [], []
        self.is_enforced = True  # False for a redundant propagator

    def view(self, lo, hi, may_flip=False):
        """Of a new variable."""
        is_flipped = may_flip and self.random.random() < 0.5
        lo, hi = (-hi, -lo) if is_flipped else (lo, hi)
        self.ranges.append(range(lo, hi + 1))
        return 2 * self.domains.new_variable([(lo, hi)]) + is_flipped

    def some_view(self, least, most, widest, may_flip=False):
        lo = self.random.randint(least, most)
        return self.view(lo, lo + self.random.randint(widest // 2, widest), may_flip)

    def condition(self):
        """True, or a bound on a new variable."""
        if self.random.random() < 0.4:
            return TRUE
        return self.random.choice((1, -1)) * self.domains.at_least(self.view(0, 2) >> 1, 1)

    def meaning_of(self, literal):
        view, least = self.inspector.pair(literal)
        return lambda row: value(row, view) >= least

    def at_most(self, terms, bound, condition=TRUE):
        self.post.at_most(terms, bound, condition)
        applies = self.meaning_of(condition)
        self.meanings.append(lambda row: not applies(row) or sum(row[x] * terms[x] for x in terms) <= bound)

    def maximum(self, result, items, selectors=None):
        Maximum(self.agenda, result, items, selectors)
        self.post.clause(selectors or [TRUE])
        selected = list(zip(items, map(self.meaning_of, selectors or [TRUE] * len(items))))
        self.meanings.append(
            lambda row: any(s(row) and value(row, x) >= value(row, result) for x, s in selected)
        )

    def tasks(self):
        """Three or four, of which few have a variable size."""
        random, tasks = self.random, []
        for number in range(count := random.randint(3, 4)):
            start = self.some_view(-1, 1, 8 - count)
            sizes = [self.some_view(0, 1, 2) if number == 0 and random.random() < 0.7 else None for _ in "dr"]
            tasks.append((start, *[view or self.some_view(1, most, 0) for view, most in zip(sizes, (3, 2))]))
        capacity = self.some_view(2, 3, random.choice((0, 0, 1)))

        def fits(row):
            placed = [[row[view >> 1] for view in task] for task in tasks]
            loads = (sum(r for s, d, r in placed if s <= time < s + d) for time, _, _ in placed)
            return max(loads) <= row[capacity >> 1]

        self.meanings.append(fits)
        return tasks, capacity

    def rows(self):
        """The inner values of the labelled variables have equality literals, numbered in this order."""
        inner = [(x, label) for x in self.labelled for label in self.ranges[x][1:-1]]
        return ((*row, *[int(row[x] == label) for x, label in inner]) for row in product(*self.ranges))


def differences(to):
    variables = [to.some_view(-3, 1, 5) >> 1 for _ in range(3)]
    for _ in range(3):
        size = to.random.choice((1, 1, 2))
        terms = {x: size * to.random.choice((1, -1)) for x in to.random.sample(variables, 2)}
        to.at_most(terms, to.random.randint(-3, 2), to.condition())


def sums(to):
    variables = [to.some_view(-2, 0, 4) >> 1 for _ in range(4)]
    for _ in range(2):
        chosen = to.random.sample(variables, to.random.randint(3, 4))
        terms = {x: to.random.choice((-5, -2, -1, -1, 1, 1, 2, 3)) for x in chosen}
        to.at_most(terms, to.random.randint(-4, 4), to.condition())


def maximum(to):
    result, *items = [to.some_view(-2, 1, 5, may_flip=True) for _ in range(4)]
    to.maximum(result, items)


def element(to):
    result, *items = [to.some_view(-2, 1, 4, may_flip=True) for _ in range(4)]
    to.maximum(result, items, [to.domains.at_least(to.view(0, 1) >> 1, 1) for _ in items])


def multiplication(to):
    result, x = to.some_view(-20, 0, 40), to.some_view(-5, 1, 7)
    y = x if to.random.random() < 0.2 else to.some_view(-5, 1, 7)
    Product(to.agenda, result, x, y)
    to.meanings.append(lambda row: value(row, result) == value(row, x) * value(row, y))


def power(to):
    result, x, y = to.some_view(-10, 0, 40), to.some_view(-3, 0, 5), to.some_view(-2, 1, 4)
    Power(to.agenda, result, x, y)

    def holds(row):
        base, exponent = value(row, x), value(row, y)
        return (base or exponent >= 0) and value(row, result) == int(base**exponent)

    to.meanings.append(holds)


def cells(to):
    result, *subscripts = (
        to.some_view(0, 2, 6),
        *[to.some_view(-1, 1, 3) >> 1 for _ in range(to.random.randint(2, 3))],
    )
    strides = dict(zip(subscripts, to.random.choice(((1, 4, 16), (-4, 1, 2)))))
    table = {position: to.random.randint(0, 8) for position in range(-30, 90) if to.random.random() < 0.9}
    to.labelled = subscripts
    Cells(to.domains, result, strides, 3, table)
    to.meanings.append(
        lambda row: table.get(3 + sum(row[x] * strides[x] for x in strides)) == value(row, result)
    )


def hall_intervals(to):
    """Two of them, as one alone prunes too well to fail."""
    views = [to.some_view(-2, 0, 3, may_flip=True) for _ in range(5)]
    for items in views, [views[0] ^ 1, views[1] ^ 1, *views[2:]]:
        HallIntervals(to.agenda, items, False)
        to.meanings.append(lambda row, items=items: len({value(row, item) for item in items}) == len(items))


def circuit(to):
    """In a permutation, the nodes that move form one cycle."""
    nodes, may_stay = range(1, 6), to.random.random() < 0.7
    to.labelled = successors = [to.view(1, 5) >> 1 for _ in nodes]
    arcs = [[to.domains.equals(x, head) for head in nodes] for x in successors]
    for node in nodes:
        to.post.at_most_one(column := [row[node - 1] for row in arcs])
        to.post.clause(column)
    movers = [node for node in nodes if not may_stay or to.random.random() < 0.2]
    for node in movers:
        to.post.clause([-arcs[node - 1][node - 1]])
    Circuit(to.agenda, [2 * x for x in successors], 1, arcs)

    def holds(row):
        moving = {node for node in nodes if row[node] != node}
        tour = [min(moving, default=1)]
        for _ in nodes:
            tour.append(row[tour[-1]])
        return len(set(row[1:6])) == 5 and set(movers) <= moving <= set(tour)

    to.meanings.append(holds)


def boxes(to):
    is_strict, varies = to.random.random() < 0.5, [to.some_view(0, 1, 2), to.some_view(1, 2, 0)]
    shapes = [[(to.some_view(-1, 0, 2), to.random.choice(varies)) for _ in "xy"] for _ in range(3)]
    Boxes(to.agenda, shapes, is_strict)

    def are_apart(row):
        placed = [[(value(row, origin), value(row, size)) for origin, size in box] for box in shapes]
        pairs = combinations([box for box in placed if is_strict or all(size for _, size in box)], 2)
        return all(any(a + m <= b or b + n <= a for (a, m), (b, n) in zip(*pair)) for pair in pairs)

    to.meanings.append(are_apart)


def time_tabling(to):
    Timetable(to.agenda, *to.tasks())


def edge_finding(to):
    EdgeFinding(to.agenda, *to.tasks())
    to.is_enforced = False


def cycles(to):
    """Under a condition, x < y, and y is at most something that x bounds."""
    x, y, other = (to.view(0, 14) for _ in range(3))
    switch = to.domains.at_least(to.view(0, 1) >> 1, 1)
    to.at_most({x >> 1: 1, y >> 1: -1}, -to.random.randint(1, 2), switch)
    if (kind := to.random.randrange(3)) == 0:
        to.maximum(y, [x, other])
    elif kind == 1:
        to.maximum(y, [x, other], [TRUE, to.domains.at_least(to.view(0, 1) >> 1, 1)])
    else:
        to.at_most({y >> 1: 3, x >> 1: -3, other >> 1: -1}, -4)


class Audit:
    """A set of solutions is a bit mask, so that an implication costs a few operations."""

    def __init__(self, instance):
        self.instance, self.inspector = instance, instance.inspector
        self.solutions = [row for row in instance.rows() if all(holds(row) for holds in instance.meanings)]
        self.checked, self._masks = Counter(), {}

    def meeting(self, literals):
        mask = (1 << len(self.solutions)) - 1
        for view, least in literals:
            if (view, least) not in self._masks:
                bits = ["01"[value(row, view) >= least] for row in self.solutions]
                self._masks[view, least] = int("0" + "".join(bits), 2)
            mask &= self._masks[view, least]
        return mask

    def assert_implied(self, premises, view, least):
        assert not self.meeting([*premises, (view ^ 1, 1 - least)]), (premises, view, least)

    def run(self):
        solver = self.instance.solver
        if not solver.is_consistent():
            assert not self.solutions
            return self.checked
        for _, view, _, now, _ in (facts := self.inspector.inferences()):
            self.assert_implied([], view, now)
        for _ in range(DESCENTS):
            self.descend()
            for inference in self.inspector.inferences()[len(facts) :]:
                self.check_inference(*inference)
            solver.restart()
        return self.checked

    def descend(self):
        instance, random = self.instance, self.instance.random
        while True:
            bounds = list(map(instance.solver.bounds, range(len(instance.domains))))
            if not (unfixed := [x for x, (lo, hi) in enumerate(bounds) if lo < hi]):
                assert tuple(lo for lo, _ in bounds) in self.solutions or not instance.is_enforced
                return
            x = random.choice(unfixed)
            cut = random.randint(bounds[x][0] + 1, bounds[x][1])
            if not self.inspector.decide(*random.choice(((2 * x, cut), (2 * x + 1, 1 - cut)))):
                assert not self.meeting(premises := self.inspector.explain_conflict()), premises
                self.checked["conflicts"] += 1
                return

    def check_inference(self, position, view, before, now, is_stored):
        self.checked["stored"] += is_stored
        for needed in range(before + 1, now + 1):
            self.assert_implied(self.inspector.explain(position, needed), view, needed)
            self.checked["inferences" if needed == now else "weakened"] += 1
            shifting, steady = self.inspector.explain_shift(position, needed)
            for shift in SHIFTS if shifting else ():
                self.assert_implied([*[(v, k + shift) for v, k in shifting], *steady], view, needed + shift)
            self.checked["shifts"] += bool(shifting)


def audited(build, seeds):
    checked = Counter()
    for seed in range(seeds * SCALE):
        build(instance := Instance(seed))
        checked += Audit(instance).run()
    return checked


@pytest.mark.parametrize(
    ("build", "also"),
    [
        (differences, "shifts"),
        (sums, "shifts"),
        (maximum, "shifts"),
        (element, "shifts"),
        (multiplication, "stored"),
        (power, "conflicts"),
        (cells, "stored"),
        (hall_intervals, "conflicts"),
        (circuit, "stored"),
        (boxes, "conflicts"),
        (time_tabling, "conflicts"),
        (edge_finding, "conflicts"),
    ],
)
def test_each_explanation_is_implied(build, also):
    checked = audited(build, 30)
    assert min(checked["inferences"], checked["weakened"], checked[also]) > 10, checked


def test_each_leap_round_a_cycle_is_implied():
    """Nothing else in these instances stores its reasons."""
    with overridden(creeping_from=2):
        checked = audited(cycles, 20)
    assert checked["stored"] > 10 and checked["conflicts"] > 10, checked


def test_time_tabling_prunes_every_kind_of_bound():
    pruned = set()
    for seed in range(30):
        instance = Instance(seed)
        tasks, capacity = instance.tasks()
        Timetable(instance.agenda, tasks, capacity)
        roles = {capacity: "capacity"}
        for start, duration, demand in tasks:
            roles |= {start: "later", start ^ 1: "earlier", duration ^ 1: "shorter", demand ^ 1: "lighter"}
        audit = Audit(instance)
        for _ in range(DESCENTS if instance.solver.is_consistent() else 0):
            audit.descend()
            pruned |= {roles[view] for _, view, *_ in instance.inspector.inferences()}
            instance.solver.restart()
    assert pruned == {"later", "earlier", "shorter", "lighter", "capacity"}


def test_a_false_explanation_is_noticed():
    hall_intervals(instance := Instance(0))
    instance.meanings.clear()
    with pytest.raises(AssertionError):
        Audit(instance).run()
