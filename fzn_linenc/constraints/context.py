"""The state of one encoding: the formula, and the literals of each variable."""

from collections.abc import Iterable, Mapping

from fzn_linenc.constraints.forms import Forms
from fzn_linenc.constraints.report import Report
from fzn_linenc.domain import Domain
from fzn_linenc.integers import REPRESENTATIONS, Integer, OrderInteger
from fzn_linenc.linear.linearizer import Linearizer
from fzn_linenc.linear.terms import Relation, Term
from fzn_linenc.options import Options
from fzn_linenc.problem.kinds import Terms
from fzn_linenc.problem.problem import Problem
from fzn_linenc.sat.formula import FALSE, TRUE, Assignment
from fzn_linenc.thresholds import LIMITS


class Encoding:
    """Gives each variable of a problem its literals, when a constraint first asks for them."""

    def __init__(self, problem: Problem, forms: Forms, linear: Linearizer, options: Options) -> None:
        self.problem = problem
        self.forms = forms
        self.linear = linear
        self.formula = linear.formula
        self.encoder = ""  # the one that the current constraint's annotation asks for
        self.cost_encoder = options.cost_encoder
        self.report = Report(linear) if options.report or options.report_file else None
        self._integers: dict[int, Integer] = {}
        self._literals: dict[int, int] = {}  # Booleans, which mostly never need an Integer

    def integer(self, variable: int) -> Integer:
        integer = self._integers.get(variable)
        if integer is None:
            domain = self.problem.domains[variable]
            if variable in self._literals or (domain.lo == 0 and domain.hi == 1):
                integer = OrderInteger.of_literal(self.formula, self.literal(variable))
            else:
                integer = REPRESENTATIONS[self.forms.of(variable)](self.formula, domain)
                integer.labelled |= self.forms.is_labelled(variable)
            self._integers[variable] = integer
        return integer

    def domain(self, variable: int) -> Domain:
        """A view may have fewer values than the problem allows its variable."""
        integer = self._integers.get(variable)
        return integer.domain if integer else self.problem.domains[variable]

    def integers(self, variables: Iterable[int]) -> list[Integer]:
        return list(map(self.integer, variables))

    def terms(self, terms: Terms) -> list[Term]:
        return list(zip(terms.values(), map(self.integer, terms)))

    def literal(self, signed: int) -> int:
        variable = abs(signed)
        literal = self._literals.get(variable)
        if literal is None:
            domain = self.problem.domains[variable]
            if variable in self._integers:
                literal = self._integers[variable].at_least(1)
            else:
                literal = self.formula.new_literal() if domain.size > 1 else TRUE if domain.lo else FALSE
            self._literals[variable] = literal
        return literal if signed > 0 else -literal

    def intermediate(self, domain: Domain) -> Integer:
        return REPRESENTATIONS[self.forms.of_intermediate(domain.size)](self.formula, domain)

    def flag(self, literal: int) -> Integer:
        return OrderInteger.of_literal(self.formula, literal)

    def is_encoded(self, variable: int) -> bool:
        return variable in self._literals or variable in self._integers

    def is_live(self, variable: int) -> bool:
        return self.is_encoded(variable) and self.problem.domains[variable].size > 1

    def is_summable(self, variable: int) -> bool:
        """Whether it has bits, or so few values that a ladder is affordable."""
        integer = self._integers.get(variable)
        size = (integer.domain if integer else self.problem.domains[variable]).size
        return size <= LIMITS.never_narrow or (integer.wide if integer else self.forms.of(variable) == "log")

    def phases(self, values: Mapping[int, int]) -> list[int]:
        """Literals that lean towards these values."""
        return [
            literal for x in filter(self.is_live, values) for literal in self.integer(x).phases(values[x])
        ]

    def define(self, variable: int, view: Integer) -> None:
        """Make the variable equal to `view`: by sharing its literals, unless it has its own.

        Encodings rely on the problem's domains, as for the sign of a demand. So a view that lists
        other values too, as it may where propagation stopped short, does not stand for the variable.
        """
        domain = self.problem.domains[variable]
        if domain.size == 1:
            view.restrict(domain)
        elif view.domain <= domain and not (
            self.is_encoded(variable) or variable in self.problem.forced_forms
        ):
            self._integers[variable] = view
        else:
            self.linear.post([(1, self.integer(variable)), (-1, view)], "=", 0)

    def define_literal(self, signed: int, literal: int) -> None:
        if self.is_encoded(abs(signed)) or self.problem.domains[abs(signed)].size == 1:
            self.formula.add(-self.literal(signed), literal)
            self.formula.add(self.literal(signed), -literal)
        else:
            self._literals[abs(signed)] = literal if signed > 0 else -literal

    def post(self, terms: Iterable[Term], relation: Relation, bound: int, when: int = TRUE) -> None:
        self.linear.post(terms, relation, bound, when, self.encoder)

    def decode(self, model: Assignment) -> list[int]:
        """A value for each variable. Those without literals are free, and take their least."""
        values = [domain.lo for domain in self.problem.domains]
        literals = self._literals
        for variable, literal in literals.items():
            values[variable] = 1 if model[abs(literal)] == literal else 0
        for variable, integer in self._integers.items():
            if variable not in literals:
                values[variable] = integer.decode(model)
        return values
