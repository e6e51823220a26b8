"""Decisions as the search annotations say: a choice of variable, and then of a value, in each phase."""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from fzn_linenc.kernel.branching.base cimport Brancher, Variables
from fzn_linenc.kernel.domains cimport Domains
from fzn_linenc.kernel.literals cimport (
    NO_LITERAL, Literal, Value, at_least, at_most, bias, floor_div, negation, value_of, variable_of
)
from fzn_linenc.kernel.random cimport below
from fzn_linenc.kernel.vector cimport vector

from fzn_linenc.thresholds import LIMITS


cdef enum VariableChoice:
    INPUT_ORDER, FIRST_FAIL, ANTI_FIRST_FAIL, SMALLEST, LARGEST
    OCCURRENCE, MOST_CONSTRAINED, MAX_REGRET, DOM_W_DEG


cdef enum ValueChoice:
    MIN, MAX, MEDIAN, MIDDLE, RANDOM, SPLIT, REVERSE_SPLIT, SPLIT_RANDOM, INTERVAL
    NOT_MIN, NOT_MAX, NOT_MEDIAN, NOT_RANDOM


_VARIABLE_CHOICES = {
    "input_order": INPUT_ORDER,
    "first_fail": FIRST_FAIL,
    "anti_first_fail": ANTI_FIRST_FAIL,
    "smallest": SMALLEST,
    "largest": LARGEST,
    "occurrence": OCCURRENCE,
    "most_constrained": MOST_CONSTRAINED,
    "max_regret": MAX_REGRET,
    "dom_w_deg": DOM_W_DEG,
}
_VALUE_CHOICES = {
    "indomain_min": MIN,
    "indomain_max": MAX,
    "indomain_median": MEDIAN,
    "indomain_middle": MIDDLE,
    "indomain_random": RANDOM,
    "indomain_split": SPLIT,
    "indomain_reverse_split": REVERSE_SPLIT,
    "indomain_split_random": SPLIT_RANDOM,
    "indomain_interval": INTERVAL,
    "outdomain_min": NOT_MIN,
    "outdomain_max": NOT_MAX,
    "outdomain_median": NOT_MEDIAN,
    "outdomain_random": NOT_RANDOM,
}


cdef struct Phase:
    vector[int] variables
    VariableChoice variable_choice
    ValueChoice value_choice
    int end  # of its variables, in the brancher's list


@cython.final
cdef class Annotation(Brancher):
    cdef vector[Phase] phases
    cdef vector[int] degrees, failures  # by variable
    cdef int lookahead, most_removals
    cdef int last  # the variable of the last decision
    cdef int64_t conflicts  # at that time
    cdef Literal half_made  # `x >= v`, where `x = v` was meant and has no literal

    def __init__(self, Domains domains, uint64_t seed, phases, degrees, int lookahead):
        """Each choice compares at most `lookahead` variables. An unknown choice counts as the plainest."""
        cdef Phase phase
        super().__init__(domains, seed)
        self.lookahead, self.most_removals = lookahead, LIMITS.most_removed_values
        self.degrees.resize(len(domains))
        self.failures.resize(len(domains))
        for variable, degree in degrees.items():
            self.degrees[variable] = degree
        for variables, variable_choice, value_choice in phases:
            phase.variables, phase.end = Variables(variables).items, 0
            phase.variable_choice = _VARIABLE_CHOICES.get(variable_choice, INPUT_ORDER)
            phase.value_choice = _VALUE_CHOICES.get(value_choice, MIN)
            self.phases.push_back(phase)

    def prepare(self, Variables free):
        cdef vector[int] variables
        for number in range(self.phases.size()):
            phase = &self.phases[number]
            self.take_unfixed(phase.variables)
            for index in range(self.variables.size()):
                variables.push_back(self.variables[index])
            phase.end = variables.size()
        self.variables.swap(variables)
        self.conflicts, self.half_made = self.domains.solver.conflicts, NO_LITERAL

    cdef Literal decide(self) noexcept nogil:
        cdef Phase* phase = self.phases.data()
        half_made, self.half_made = self.half_made, NO_LITERAL
        if self.conflicts != self.domains.solver.conflicts:
            self.conflicts = self.domains.solver.conflicts
            self.failures[self.last] += 1
        elif half_made and self.trail.bounds[2 * self.last] == half_made:
            if not self.trail.is_fixed(self.last):
                return at_most(2 * self.last, value_of(half_made))
        first = self.first_unfixed()
        if first < 0:
            return NO_LITERAL
        while phase.end <= first:
            phase += 1
        self.last = self._choose_variable(phase, first)
        return self._choose_value(self.last, phase.value_choice)

    cdef int _choose_variable(self, Phase* phase, int first) noexcept nogil:
        cdef int best = -1, compared = 0
        cdef double lowest = bias()
        if phase.variable_choice == INPUT_ORDER:
            return self.variables[first]
        for position in range(first, phase.end):
            variable = self.variables[position]
            self.trail.ticks += 1
            if not self.trail.is_fixed(variable):
                key = self._key(variable, phase.variable_choice, lowest)
                if best < 0 or key < lowest:
                    best, lowest = variable, key
                compared += 1
                if compared == self.lookahead or (phase.variable_choice == FIRST_FAIL and lowest == 2):
                    break
        return best

    cdef double _key(self, int x, VariableChoice choice, double lowest) noexcept nogil:
        """The lowest is chosen. One that cannot be need not be exact."""
        if choice == FIRST_FAIL:
            return self.domains.size(x, <Value>lowest)
        if choice == ANTI_FIRST_FAIL:
            return -self.domains.size(x, bias())
        if choice == SMALLEST:
            return self.trail.lower(2 * x)
        if choice == LARGEST:
            return -self.trail.upper(2 * x)
        if choice == OCCURRENCE:
            return -self.degrees[x]
        if choice == MOST_CONSTRAINED:
            return self.domains.size(x, <Value>lowest) + 1.0 / (self.degrees[x] + 2)
        if choice == MAX_REGRET:
            return self.trail.lower(2 * x) - self.domains.nth(x, 1)
        return self.domains.size(x, bias()) / (self.degrees[x] + self.failures[x] + 1.0)

    cdef Literal _choose_value(self, int x, ValueChoice choice) noexcept nogil:
        lo, hi = self.trail.lower(2 * x), self.trail.upper(2 * x)
        middle = floor_div(lo + hi, 2)
        if choice == SPLIT_RANDOM:
            choice = SPLIT if below(&self.random, 2) else REVERSE_SPLIT
        elif (choice == NOT_MIN or choice == NOT_MAX) and hi - lo > self.most_removals:
            choice = REVERSE_SPLIT if choice == NOT_MIN else SPLIT  # the values come in the same order
        if choice == MIN or choice == NOT_MIN:
            literal = at_most(2 * x, lo)
        elif choice == MAX or choice == NOT_MAX:
            literal = at_least(2 * x, hi)
        elif choice == SPLIT:
            literal = at_most(2 * x, middle)
        elif choice == REVERSE_SPLIT:
            literal = at_least(2 * x, middle + 1)
        elif choice == INTERVAL:
            end = self.domains.first_run_end(x)
            literal = at_most(2 * x, end if end < hi else middle)
        else:
            literal = self.domains.toward(x, self._inner_value(x, choice, lo + hi))
            if variable_of(literal) == x and choice < NOT_MIN:
                self.half_made = literal
        return literal if choice < NOT_MIN else negation(literal)

    cdef Value _inner_value(self, int x, ValueChoice choice, Value twice_middle) noexcept nogil:
        if choice == MIDDLE:
            under = self.domains.next_value(x, floor_div(twice_middle, 2), -1)
            over = self.domains.next_value(x, floor_div(twice_middle, 2) + 1, 1)
            return under if twice_middle - 2 * under <= 2 * over - twice_middle else over
        size = self.domains.size(x, bias())
        if choice == MEDIAN or choice == NOT_MEDIAN:
            return self.domains.nth(x, (size - 1) // 2)
        return self.domains.nth(x, below(&self.random, size))
