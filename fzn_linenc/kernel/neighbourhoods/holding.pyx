"""Holds everything outside a neighbourhood as the incumbent has it, in the solver's present scope.

A schedule that is held by its start times can hardly move. So `OrderHolder` holds only the choices and the
orders of the tasks, and the times follow from those.
"""

cimport cython

from fzn_linenc.kernel.branching.base cimport Variables
from fzn_linenc.kernel.branching.free cimport FreeSearch
from fzn_linenc.kernel.literals cimport (
    TRUE, Literal, Value, allows, at_least, at_most, from_signed, variable_of
)
from fzn_linenc.kernel.solver cimport Solver
from fzn_linenc.kernel.vector cimport sort, vector


cdef class Holder:
    cdef FreeSearch free
    cdef Solver solver
    cdef vector[char] is_freed
    cdef vector[int] freed

    def __init__(self, FreeSearch free):
        self.free, self.solver = free, free.domains.solver
        self.is_freed.resize(free.traits.size())

    def hold(self, Variables pool, Variables freed):
        for index in range(freed.items.size()):
            self.release(freed.items[index])
        self.hold_others(pool.items)
        for index in range(self.freed.size()):
            self.is_freed[self.freed[index]] = False
        self.freed.clear()

    cdef void release(self, int variable) noexcept nogil:
        if not self.is_freed[variable]:
            self.is_freed[variable] = True
            self.freed.push_back(variable)

    cdef void hold_others(self, vector[int]& pool) noexcept nogil:
        for index in range(pool.size()):
            self.hold_value(pool[index])

    cdef void hold_value(self, int variable) noexcept nogil:
        self.solver.trail.ticks += 3
        if not self.is_freed[variable]:
            self.solver.hold(at_least(2 * variable, self.free.incumbent[variable]))
            self.solver.hold(at_most(2 * variable, self.free.incumbent[variable]))


cdef struct Order:  # a literal that puts one start before another
    Literal literal
    int first
    int second


cdef struct Task:
    int start
    int duration
    int demand


cdef struct Resource:
    vector[Task] tasks
    int capacity


cdef struct Run:  # of a task in the incumbent
    Value begin
    Value end
    Value units  # of the resource: those that it takes, and later those that it has not passed on
    int start


cdef bint begins_sooner(const Run& one, const Run& other) noexcept nogil:
    return one.begin < other.begin or (one.begin == other.begin and one.start < other.start)


@cython.final
cdef class OrderHolder(Holder):
    cdef vector[Order] orders
    cdef vector[Resource] resources
    cdef vector[vector[int]] companions  # by variable: those that are freed with it
    cdef vector[Run] runs, holders

    def __init__(self, FreeSearch free, orders, resources, companions):
        cdef Order order
        cdef Resource resource
        cdef Task task
        super().__init__(free)
        for literal, order.first, order.second in orders:
            order.literal = from_signed(literal)
            self.orders.push_back(order)
        for tasks, resource.capacity in resources:
            resource.tasks.clear()
            for task.start, task.duration, task.demand in tasks:
                resource.tasks.push_back(task)
            self.resources.push_back(resource)
        self.companions.resize(free.traits.size())
        for variable, others in companions.items():
            self.companions[variable] = Variables(others).items

    cdef void hold_others(self, vector[int]& pool) noexcept nogil:
        for _ in range(2):
            for index in range(self.freed.size()):
                companions = &self.companions[self.freed[index]]
                for other in range(companions.size()):
                    self.release(companions[0][other])
        for index in range(pool.size()):
            if not self.free.traits[pool[index]].is_wide:
                self.hold_value(pool[index])
        self.solver.trail.ticks += 2 * self.orders.size()
        for index in range(self.orders.size()):
            order = &self.orders[index]
            if self._was_true(order.literal) and not self.is_freed[order.first] | self.is_freed[order.second]:
                self.solver.hold(order.literal)
        for index in range(self.resources.size()):
            self._chain(&self.resources[index])

    cdef inline bint _was_true(self, Literal literal) noexcept nogil:
        return allows(literal, self.free.incumbent[variable_of(literal)])

    cdef void _chain(self, Resource* resource) noexcept nogil:
        """A partial order schedule: each task follows those whose units of the resource it takes over."""
        cdef Run run
        self.runs.clear()
        for index in range(resource.tasks.size()):
            task = &resource.tasks[index]
            run.start, run.begin = task.start, self.free.incumbent[task.start]
            run.end = run.begin + self.free.incumbent[task.duration]
            run.units = self.free.incumbent[task.demand]
            if run.units and run.begin < run.end and not self.is_freed[task.start]:
                self.runs.push_back(run)
        sort(self.runs.begin(), self.runs.end(), begins_sooner)
        self.holders.clear()
        for index in range(self.runs.size()):
            self._take_over(self.runs[index])
            self.holders.push_back(self.runs[index])

    cdef void _take_over(self, Run run) noexcept nogil:
        """From the tasks that ended last before it began. What they cannot give has never been used."""
        cdef int latest
        while run.units:
            latest = -1
            self.solver.trail.ticks += 10 + self.holders.size()
            for index in range(self.holders.size()):
                end = self.holders[index].end
                if end <= run.begin and (latest < 0 or end > self.holders[latest].end):
                    latest = index
            if latest < 0:
                return
            giver = &self.holders[latest]
            self.solver.differences.add(2 * giver.start, giver.end - giver.begin, 2 * run.start, TRUE)
            passed = min(giver.units, run.units)
            giver.units, run.units = giver.units - passed, run.units - passed
            if not giver.units:
                giver[0] = self.holders.back()
                self.holders.pop_back()
