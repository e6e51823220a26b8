"""Takes clauses and linear inequalities from Python, and gives each to whatever propagates it best.

Literals are signed integers here, as in a formula. Everything is posted at the root.
"""

cimport cython
from libc.stdint cimport int64_t

from fzn_linenc.kernel.domains cimport Domains
from fzn_linenc.kernel.literals cimport (
    TRUE, Literal, Value, at_least, at_most, false_literal, floor_div, from_signed, negation
)
from fzn_linenc.kernel.propagators.sums cimport Term
from fzn_linenc.kernel.solver cimport Solver
from fzn_linenc.kernel.trail cimport Trail
from fzn_linenc.kernel.vector cimport vector

cdef double LARGEST_SUM = 2.0 ** 60  # slacks and explanations add up a few numbers of this size


@cython.final
cdef class Posting:
    cdef Domains domains
    cdef Solver solver
    cdef Trail trail
    cdef vector[Literal] literals
    cdef vector[Term] terms
    cdef bint keeps_sums

    def __cinit__(self, Domains domains, bint keeps_sums):
        """With `keeps_sums`, a long sum of Booleans stays a sum even if it is an at-most-one."""
        self.domains, self.solver, self.trail = domains, domains.solver, domains.trail
        self.keeps_sums = keeps_sums

    def clause(self, literals):
        self._read(literals)
        self.solver.add_clause(self.literals)

    def implies(self, int64_t premise, int64_t conclusion):
        self.domains.add(from_signed(-premise), from_signed(conclusion), false_literal())

    def at_most_one(self, literals):
        """They must be distinct."""
        self._read(literals)
        self._at_most_one()

    def at_most(self, terms, bound, int64_t signed_condition=TRUE, int sign=1):
        """If the condition holds, `sign * sum(terms) <= bound`. Raises OverflowError if it is too large."""
        cdef Term term
        cdef Value slack = bound, reach = 0, coefficient
        cdef double magnitude = abs(<double>slack)
        cdef int variable
        condition = from_signed(signed_condition)
        if self.trail.is_false(condition):
            return
        self.terms.clear()
        for variable, coefficient in terms.items():
            lo, hi = self.trail.lower(2 * variable), self.trail.upper(2 * variable)
            magnitude += abs(<double>coefficient) * max(-lo, hi, 1)
            if magnitude > LARGEST_SUM:
                raise OverflowError
            term.view = 2 * variable + (sign * coefficient < 0)
            term.coefficient = max(coefficient, -coefficient)
            term.reach = term.coefficient * (hi - lo)
            slack, reach = slack - term.coefficient * self.trail.lower(term.view), reach + term.reach
            if term.reach:
                self.terms.push_back(term)
        if slack < 0:
            self.domains.add(negation(condition), false_literal(), false_literal())
        elif slack < reach:
            self._post(slack, reach, TRUE if self.trail.is_true(condition) else condition)

    cdef void _post(self, Value slack, Value reach, Literal condition) noexcept:
        """The terms may rise by `slack` in all, and could rise by `reach`."""
        cdef Value bound = slack, least = reach
        cdef bint is_boolean = True
        for index in range(self.terms.size()):
            term = &self.terms[index]
            bound += term.coefficient * self.trail.lower(term.view)
            least, is_boolean = min(least, term.reach), is_boolean and term.reach == term.coefficient
        first, last = self.terms[0], self.terms.back()
        allows_one = is_boolean and reach == least * <Value>self.terms.size() and slack // least == 1
        if self.terms.size() == 1:
            most = floor_div(bound, first.coefficient)
            self.domains.add(negation(condition), at_most(first.view, most), false_literal())
        elif is_boolean and reach - least <= slack:
            self._read_terms(at_top=False)
            self.literals.push_back(negation(condition))
            self.solver.add_clause(self.literals)
        elif self.terms.size() == 2 and first.coefficient == last.coefficient:
            gap = -floor_div(bound, first.coefficient)
            self.solver.differences.add(first.view, gap, last.view ^ 1, condition)
        elif allows_one and condition == TRUE and not self.keeps_sums:
            self._read_terms(at_top=True)
            self._at_most_one()
        else:
            self.solver.sums.add(self.terms, bound, condition)

    cdef void _read_terms(self, bint at_top) noexcept:
        self.literals.clear()
        for index in range(self.terms.size()):
            is_high = at_least(self.terms[index].view, self.trail.upper(self.terms[index].view))
            self.literals.push_back(is_high if at_top else negation(is_high))

    cdef _read(self, literals):
        self.literals.clear()
        for literal in literals:
            self.literals.push_back(from_signed(literal))

    cdef void _at_most_one(self) noexcept:
        if not self.solver.clauses.add_at_most_one(self.literals):
            self.solver.fail()
