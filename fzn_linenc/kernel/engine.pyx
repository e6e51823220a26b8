"""The search loop, and the solutions that it has found.

The *incumbent* is the last solution, which guides the phases and the neighbourhoods. It may be a little
worse than the best.
"""

cimport cython

from fzn_linenc.kernel.checks cimport CHECKED, check
from fzn_linenc.kernel.literals cimport allows, from_signed, variable_of
from fzn_linenc.kernel.restarts cimport note_glue, take_restart

from fzn_linenc.thresholds import LIMITS


@cython.final
cdef class Engine:
    def __cinit__(self, FreeSearch free, int cost_variable):
        self.solver, self.trail, self.free = free.domains.solver, free.trail, free
        self.cost_variable = cost_variable
        self.between_restarts = LIMITS.conflicts_between_restarts

    @property
    def has_solution(self):
        return not self.best.empty()

    @property
    def cost(self):
        """Of the incumbent."""
        return self.free.incumbent[self.cost_variable]

    @property
    def best_cost(self):
        return self.best[self.cost_variable]

    def best_values(self, int count):
        return [self.best[variable] for variable in range(count)]

    def values(self, int count):
        return [self.free.incumbent[variable] for variable in range(count)]

    def value(self, int variable):
        return self.free.incumbent[variable]

    def holds(self, int64_t signed):
        """Whether the literal is true in the incumbent."""
        literal = from_signed(signed)
        return allows(literal, self.free.incumbent[variable_of(literal)])

    def search(self, Brancher lead, int64_t conflicts, int64_t ticks):
        """Go on from where it is, for so many more. True for a solution, False for none, or else None."""
        with nogil:
            outcome = self._search(lead, self.solver.conflicts + conflicts, self.trail.ticks + ticks)
        return None if outcome == PAUSED else outcome == SOLVED

    def search_by_activity(self, int64_t conflicts, int64_t ticks):
        """As `search`, but with target phases until there is a solution, and then with restarts by glue."""
        self.free.follows_target, self.restarts_by_glue = self.best.empty(), not self.best.empty()
        answer = self.search(self.free, conflicts, ticks)
        self.free.follows_target = self.restarts_by_glue = False
        return answer

    def return_to_best(self):
        self.free.incumbent = self.best

    def focus(self):
        """Attend only to variables that are not fixed now. The others must have the incumbent's values."""
        self.everything.swap(self.free.variables)
        self.free.take_unfixed(self.everything)

    def unfocus(self):
        self.free.variables.swap(self.everything)
        self.free.places.clear()

    cdef Outcome _search(self, Brancher lead, int64_t conflicts, int64_t ticks) noexcept nogil:
        while not self.solver.has_given_up:
            if self.solver.is_failed:
                return EXHAUSTED
            if not self.solver.propagate():
                if self.free.follows_target:
                    self.free.update_target()
                if self.solver.learn() and self.restarts_by_glue:
                    note_glue(&self.glues, self.solver.analysis.glue)
            elif self.solver.conflicts >= conflicts or self.trail.ticks >= ticks or self.solver.has_given_up:
                break
            elif self.restarts_by_glue and take_restart(&self.glues, self.between_restarts):
                self.solver.backtrack(self.trail.fact_level)
            elif literal := lead.decide() or self.free.decide():
                self.solver.decide(literal)
            else:
                self._keep_solution()
                return SOLVED
        return PAUSED

    cdef void _keep_solution(self) noexcept nogil:
        incumbent = &self.free.incumbent
        if incumbent.empty():
            for variable in range(self.free.traits.size()):
                incumbent.push_back(self.trail.lower(2 * variable))
        for index in range(self.free.variables.size()):
            incumbent[0][self.free.variables[index]] = self.trail.lower(2 * self.free.variables[index])
        if CHECKED:
            for variable in range(incumbent.size()):
                check(self.trail.is_fixed(variable), "a solution fixes every variable")
                check(incumbent[0][variable] == self.trail.lower(2 * variable), "a focus loses no change")
        self.trail.ticks += self.free.variables.size()
        if self.best.empty() or incumbent[0][self.cost_variable] < self.best[self.cost_variable]:
            self.best = incumbent[0]
            self.trail.ticks += incumbent.size() // 8
