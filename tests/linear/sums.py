"""Small random sums, a plain unit propagator, and brute force over both."""

from itertools import product
from random import Random

from pysat.solvers import Solver

from fzn_linenc.domain import Domain
from fzn_linenc.integers import REPRESENTATIONS
from fzn_linenc.linear.linearizer import Linearizer
from fzn_linenc.linear.settings import Settings
from fzn_linenc.sat.formula import Formula


class Sum:
    def __init__(self, coefficients, domains, form="order", **settings):
        self.clauses = []
        self.formula = Formula(self.clauses.extend)
        self.coefficients, self.domains = coefficients, [list(values) for values in domains]
        self.integers = [REPRESENTATIONS[form](self.formula, Domain.of(values)) for values in domains]
        self.terms = list(zip(coefficients, self.integers))
        self.linear = Linearizer(self.formula, Settings(**settings))

    @classmethod
    def random(cls, seed, form="order", unit=False, **settings):
        random = Random(seed)
        count = random.randint(3, 4)
        coefficients = [
            random.choice((1, -1) if unit else (1, 2, 2, 3, 5, 7, 13, -1, -2, -3, -9)) for _ in range(count)
        ]
        domains = [
            sorted(random.sample(range(-3, 6), random.randint(2, 4)))
            if random.random() < 0.3 and not unit
            else range(lo := random.randint(-2, 1), lo + random.randint(2, 4))
            for _ in range(count)
        ]
        made = cls(coefficients, domains, form, **settings)
        made.bound = made.total([random.choice(values) for values in made.domains]) + random.randint(-1, 1)
        return made

    def total(self, values):
        return sum(a * value for a, value in zip(self.coefficients, values))

    def admitted(self, *assumptions):
        """The assignments that the clauses allow."""
        pins = {
            values: [x.equals(v) for x, v in zip(self.integers, values)] for values in product(*self.domains)
        }
        self.formula.flush()
        with Solver(name="minisat22", bootstrap_with=self.clauses) as solver:
            return {values for values, pin in pins.items() if solver.solve([*pin, *assumptions])}

    def where(self, holds):
        return {values for values in product(*self.domains) if holds(self.total(values))}

    def weaknesses(self, bound):
        """Over all partial assignments of bounds: "conflict" or "bound" for each kind of missed inference."""
        terms = [
            (a, x, values if a > 0 else values[::-1]) for (a, x), values in zip(self.terms, self.domains)
        ]
        reached = [[x.at_least(v) if a > 0 else x.at_most(v) for v in values] for a, x, values in terms]
        self.formula.flush()
        missed = set()
        for steps in product(*[range(len(values)) for values in self.domains]):
            low = sum(a * values[step] for (a, _, values), step in zip(terms, steps))
            true = unit_propagate(self.clauses, [literals[step] for literals, step in zip(reached, steps)])
            if low > bound:
                missed |= {"conflict"} if true is not None else set()
                continue
            assert true is not None
            for (a, _, values), literals, step in zip(terms, reached, steps):
                for value, literal in zip(values[step:], literals[step:]):
                    if low + a * (value - values[step]) > bound and -literal not in true:
                        missed.add("bound")
        return missed


def unit_propagate(clauses, literals):
    """The literals that follow, or None for a conflict."""
    true, changed = set(literals), True
    while changed:
        changed, open_clauses = False, []
        for clause in clauses:
            if true.isdisjoint(clause):
                free = {literal for literal in clause if -literal not in true}
                if not free:
                    return None
                if len(free) == 1:
                    true |= free
                    changed = True
                else:
                    open_clauses.append(clause)
        clauses = open_clauses
    return None if any(-literal in true for literal in true) else true
