"""The brancher of last resort: the most active literal, or else the next variable that is not fixed.

Values come from the incumbent, from target phases (Biere and Fleury), or else from phase saving. A slack
variable, which only the objective holds down, goes to its cheap end. When the times are to follow, so does
every wide variable, the earliest first, once the choices are made.
"""

cimport cython

from fzn_linenc.kernel.branching.base cimport Variables
from fzn_linenc.kernel.domains cimport Domains
from fzn_linenc.kernel.literals cimport NO_LITERAL, bias, nearest, negation, value_of, variable_of

from fzn_linenc.thresholds import LIMITS


@cython.final
cdef class FreeSearch(Brancher):
    def __init__(self, Domains domains, order, wide, slack, weights):
        """`order` has every variable that must be fixed, and `weights` their likely effects on the cost."""
        super().__init__(domains)
        self.activity, self.variables = domains.solver.activity, Variables(order).items
        self.lookahead = LIMITS.branching_lookahead
        self.traits.resize(len(domains))
        for variable in wide:
            self.traits[variable].is_wide = True
        for variable in slack:
            self.traits[variable].is_slack = True
        for variable, weight in weights.items():
            if weight < 0:
                self.traits[variable].is_cheap_high = True
                self.trail.saved[variable] = self.trail.upper(2 * <int>variable)

    def keep_state(self):
        """The scores and the saved phases, before another search disturbs them."""
        self.activity.keep_scores()
        self.kept_phases = self.trail.saved
        self.trail.ticks += self.kept_phases.size() // 16

    def restore_state(self):
        self.activity.restore_scores()
        for variable in range(self.kept_phases.size()):
            self.trail.saved[variable] = self.kept_phases[variable]
        self.trail.ticks += self.kept_phases.size() // 16

    def forget_target(self):
        self.target_length = 0
        self.target.clear()

    cdef void update_target(self) noexcept nogil:
        """At a conflict, before the backjump."""
        cdef int length = self.trail.levels.back().first_event if self.trail.level else 0
        if length > self.target_length:
            if self.target.empty():
                self.target = self.trail.saved
            self.target_length = length
            self.trail.ticks += length
            for position in range(length):
                literal = self.trail.events[position].now
                if variable_of(literal) < <int>self.target.size():
                    self.target[variable_of(literal)] = nearest(self.target[variable_of(literal)], literal)

    cdef Literal decide(self) noexcept nogil:
        cdef bint is_time
        while literal := self.activity.most_active():
            variable = variable_of(literal)
            is_time = variable < <int>self.traits.size() and self.traits[variable].is_wide
            if not (is_time and self.lets_times_follow):
                return literal if self._aim(variable) >= value_of(literal) else negation(literal)
            self.activity.pass_over()
        if (first := self.first_unfixed()) < 0:
            return NO_LITERAL
        variable = self.variables[first]
        if self.lets_times_follow and self.traits[variable].is_wide:
            variable = self._earliest(first)
        return self.domains.toward(variable, self._aim(variable))

    cdef Value _aim(self, int variable) noexcept nogil:
        if variable >= <int>self.traits.size():
            return self.trail.saved[variable]
        traits = &self.traits[variable]
        if traits.is_slack or (traits.is_wide and self.lets_times_follow):
            return bias() if traits.is_cheap_high else -bias()
        if self.follows_target and self.target_length:
            return self.target[variable]
        return self.incumbent[variable] if self.follows_incumbent else self.trail.saved[variable]

    cdef int _earliest(self, int first) noexcept nogil:
        best = self.variables[first]
        for position in range(first, min(first + self.lookahead, <int>self.variables.size())):
            variable = self.variables[position]
            if not self.traits[variable].is_wide or self.traits[variable].is_slack:
                break
            self.trail.ticks += 1
            lower = self.trail.lower(2 * variable)
            if lower < self.trail.lower(2 * best) and not self.trail.is_fixed(variable):
                best = variable
        return best
