"""Simulated annealing on the cost plus the weighted violations.

Moves come in batches of one kind, and the weights and the temperature change between batches. Both take their
scale from the changes of cost in a sample of moves. A short quench comes first, for quick gains. After it,
full cooling cycles alternate with gentle ones from the best solution.
"""

cimport cython
from libc.math cimport log

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.local.cooling cimport Cooling, cool, note_feasible, set_range, start_cycle
from fzn_linenc.kernel.local.graph cimport Graph, Mark
from fzn_linenc.kernel.local.moves cimport MOVE_COUNT, Move, Moves, worsening
from fzn_linenc.kernel.local.nodes cimport Variable, magnitude
from fzn_linenc.kernel.local.roulette cimport Arm, reward, spin
from fzn_linenc.kernel.local.weights cimport Weights, adjust_weights, start_weights
from fzn_linenc.kernel.random cimport Random, fraction
from fzn_linenc.kernel.vector cimport sort, vector

from fzn_linenc.thresholds import LIMITS

cdef enum:
    STEPS_PER_WORK = 40
    BATCH = 32
    QUENCH = 8  # times shorter than the first full cycle


@cython.final
cdef class Annealer:
    cdef Graph graph
    cdef Moves moves
    cdef Random* random
    cdef vector[Arm] arms
    cdef Weights weights
    cdef Cooling cooling
    cdef int guide  # for the full cycles. The gentle ones see the true cost
    cdef Value first_cycle  # its work
    cdef int cycles  # that are over
    cdef readonly Value move_count
    cdef vector[Value] accepted_counts

    cdef Value wanted  # the highest cost of a better solution
    cdef int cutoff  # a constant of the graph that follows it during a run, or 0
    cdef bint has_solution, has_news
    cdef vector[Value] best  # the values of the decision variables
    cdef vector[int] strayed  # those that may differ from it, so that keeping a solution costs little
    cdef vector[char] has_strayed

    def __init__(self, Moves moves, int cutoff, int guide):
        cdef Arm arm
        cdef int x
        cdef vector[int]* decisions = &moves.sampler.decisions
        self.moves, self.graph, self.random = moves, moves.graph, moves.random
        self.cutoff, self.guide, moves.guide = cutoff, guide, guide
        arm.gain = arm.steps = 1
        for arm.move in range(MOVE_COUNT):
            if moves.is_possible(arm.move):
                self.arms.push_back(arm)
        self.accepted_counts.resize(MOVE_COUNT, 0)
        self.best.resize(self.graph.variables.size(), 0)
        self.has_strayed.resize(self.graph.variables.size(), False)
        for i in range(decisions.size()):
            x = decisions[0][i]
            self.best[x] = moves.sampler.other_value(x)
            self._note_stray(x)
        self._assign_best()
        self.graph.commit()
        self._set_scales(LIMITS.local_scale_samples)
        self.first_cycle = min(LIMITS.local_cycle_per_decision * decisions.size(), LIMITS.local_first_cycle)
        self.cooling.length = self.first_cycle * STEPS_PER_WORK // QUENCH + 1
        start_cycle(&self.cooling, self.graph.steps, True)

    @property
    def work(self):
        return self.graph.steps // STEPS_PER_WORK

    @property
    def accepted(self):
        """How many moves of each kind."""
        return [self.accepted_counts[move] for move in range(MOVE_COUNT)]

    def move_to(self, values):
        """Go on from these values of decision variables."""
        for x, value in values.items():
            self.graph.assign(x, value)
            self._note_stray(x)
        self.graph.propagate()
        self.graph.commit()

    def adopt(self, values):
        """Take a new best solution. A full cycle that has its own goes on undisturbed."""
        for x, value in values.items():
            self.best[x] = value
            self._note_stray(x)
        if self.cooling.is_gentle or not self.has_solution:
            self.move_to(values)
        self.has_solution = True

    def run(self, Value work, Value wanted):
        """The values of the best solution that it finds with a cost of `wanted` or less, or None.

        It stops early at its first solution, and at the floor of the cost.
        """
        cdef Value limit = self.graph.steps + work * STEPS_PER_WORK
        cdef Value no_cutoff = self.graph.variables[self.cutoff].value
        cdef bint had_solution = self.has_solution
        self.wanted, self.has_news = wanted, False
        with nogil:
            self._review()
            while self.graph.steps < limit and self.has_solution == had_solution:
                if self.wanted < self.moves.floor:
                    break
                self._move_cutoff(self.wanted if self.has_solution else no_cutoff)
                self._play_batch(spin(self.arms, self.random))
                adjust_weights(&self.weights, self.graph, self.random, self.cooling.temperature)
                if not cool(&self.cooling, self.graph.steps):
                    self._reheat()
            self._move_cutoff(no_cutoff)
        return self._best_values() if self.has_news else None

    cdef void _play_batch(self, Arm* arm) noexcept nogil:
        cdef Mark mark = self.graph.mark()
        cdef Value started = self.graph.steps
        cdef double allowance, change, gain = 0
        cdef double sideways_gain = 0.03 if self.has_solution else 0.3  # violations alone have wide plateaus
        cdef int _count
        cdef size_t i
        for _count in range(BATCH):
            allowance = -self.cooling.temperature * log(1 - fraction(self.random))
            if not self.moves.make(arm.move, allowance):
                continue
            self.move_count += 1
            change = worsening(self.moves)
            if change > allowance:
                self.graph.undo(mark)
                continue
            gain += 1 if change < 0 else sideways_gain if change == 0 else 0
            self.accepted_counts[arm.move] += 1
            self.graph.commit()
            mark = self.graph.mark()
            for i in range(self.moves.moved.size()):
                self._note_stray(self.moves.moved[i])
            self._review()
        reward(arm, gain, self.graph.steps - started)

    cdef void _move_cutoff(self, Value value) noexcept nogil:
        cdef Variable* cutoff = &self.graph.variables[self.cutoff]
        if self.cutoff and cutoff.value != value:
            cutoff.lo = cutoff.hi = value
            self.graph.assign(self.cutoff, value)
            self.graph.propagate()
            self.graph.commit()

    cdef void _reheat(self) noexcept nogil:
        cdef bint from_best = self.has_solution and self.cycles % 2 == 1
        if not self.cycles:
            self.cooling.length = self.first_cycle * STEPS_PER_WORK
        self.cycles += 1
        self.moves.guide = 0 if from_best else self.guide
        if from_best:
            self._assign_best()
            self.graph.commit()
        start_cycle(&self.cooling, self.graph.steps, from_best)

    cdef void _set_scales(self, int samples) noexcept nogil:
        cdef vector[Value] changes
        cdef Mark mark = self.graph.mark()
        cdef int _sample
        for _sample in range(samples):
            if self.moves.make(Move.CHANGE, 0) and self.graph.cost != mark.cost:
                changes.push_back(magnitude(self.graph.cost - mark.cost))
            self.graph.undo(mark)
        if changes.empty():
            changes.push_back(1)
        sort(changes.begin(), changes.end())
        set_range(&self.cooling, changes[changes.size() // 2], changes[changes.size() // 10])
        start_weights(&self.weights, self.graph, changes[changes.size() // 2])

    cdef inline void _review(self) noexcept nogil:
        if self.graph.violated.empty() and self.graph.cost >= self.moves.floor:
            note_feasible(&self.cooling, self.graph.steps, self.graph.cost)
            if self.graph.cost <= self.wanted:
                self.wanted, self.has_news = self.graph.cost - 1, True
                self._keep_as_best()

    cdef inline void _note_stray(self, int x) noexcept nogil:
        if not self.has_strayed[x]:
            self.has_strayed[x] = True
            self.strayed.push_back(x)

    cdef void _keep_as_best(self) noexcept nogil:
        cdef int x
        self.has_solution = True
        while self.strayed.size():
            x = self.strayed.back()
            self.best[x], self.has_strayed[x] = self.graph.variables[x].value, False
            self.strayed.pop_back()

    cdef void _assign_best(self) noexcept nogil:
        cdef size_t i
        for i in range(self.strayed.size()):
            self.graph.assign(self.strayed[i], self.best[self.strayed[i]])
        self.graph.propagate()

    cdef list _best_values(self):
        cdef Mark mark = self.graph.mark()
        self._assign_best()
        values = self.graph.values()
        self.graph.undo(mark)
        return values
