"""`result = table[i, j, ...]` by forward checking, for a table too large to give each cell a literal.

Each value of a subscript bounds the result by the cells that it can reach. Once all subscripts but one are
fixed, the last keeps only the values whose cells the result allows, and those bound the result in turn.
"""

cimport cython

from fzn_linenc.kernel.domains cimport Domains
from fzn_linenc.kernel.literals cimport (
    Literal, Value, at_least, at_most, bias, false_literal, negation, value_of, view_of
)
from fzn_linenc.kernel.propagators.base cimport CHEAP, Propagator
from fzn_linenc.kernel.trail cimport Reason, because
from fzn_linenc.kernel.vector cimport vector


cdef struct Subscript:
    int view
    Value first  # its least value
    Value stride
    vector[Literal] equalities  # from that value on


@cython.final
cdef class Cells(Propagator):
    cdef int result
    cdef vector[Subscript] subscripts
    cdef vector[Value] cells  # by position. One that does not exist holds `bias()`
    cdef Value origin  # the position at which every subscript has its first value

    def __init__(self, Domains domains, int result, strides, constant, table):
        """`table` is by `constant` plus the sum of each variable of `strides` times its stride."""
        cdef Subscript subscript
        cdef Value lowest = min(table, default=0), position, cell
        agenda = domains.solver.agenda
        agenda.enrol(self, CHEAP)
        self.result, origin = result, constant - lowest
        self.cells.assign(max(table, default=0) - lowest + 1, bias())
        for position, cell in table.items():
            self.cells[position - lowest] = cell
        for variable, subscript.stride in strides.items():
            subscript.view = 2 * variable
            subscript.first = self.trail.lower(subscript.view)
            subscript.equalities.clear()
            for value in range(subscript.first, self.trail.upper(subscript.view) + 1):
                subscript.equalities.push_back(domains.equality(variable, value))
            self.subscripts.push_back(subscript)
            origin += <object>subscript.stride * subscript.first
        self.origin = origin
        for view in (result, *[2 * variable for variable in strides]):
            agenda.subscribe(self, view)
            agenda.subscribe(self, view ^ 1)
        for number in range(self.subscripts.size()):
            self._bound_by_values(domains, number)

    cdef void _bound_by_values(self, Domains domains, int number) noexcept nogil:
        cdef Value lo, hi
        subscript = &self.subscripts[number]
        for step in range(<int>subscript.equalities.size()):
            lo, hi = bias(), -bias()
            self._widen(number, 0, self.origin + step * subscript.stride, &lo, &hi)
            domains.add(negation(subscript.equalities[step]), at_least(self.result, lo), false_literal())
            domains.add(negation(subscript.equalities[step]), at_most(self.result, hi), false_literal())

    cdef void _widen(self, int held, int number, Value position, Value* lo, Value* hi) noexcept nogil:
        """To the cells that the subscripts from this number on can reach, with one of them held."""
        if number == <int>self.subscripts.size():
            if (cell := self._cell(position)) != bias():
                lo[0], hi[0] = min(lo[0], cell), max(hi[0], cell)
            return
        subscript = &self.subscripts[number]
        for step in range(1 if number == held else <int>subscript.equalities.size()):
            self._widen(held, number + 1, position + step * subscript.stride, lo, hi)

    cdef inline Value _cell(self, Value position) noexcept nogil:
        return self.cells[position] if 0 <= position < <Value>self.cells.size() else bias()

    cdef bint propagate(self) noexcept nogil:
        cdef int last = -1
        cdef Value row = self.origin, lo = bias(), hi = -bias()
        for number in range(<int>self.subscripts.size()):
            if not self.trail.is_fixed(self.subscripts[number].view >> 1):
                if last >= 0:
                    return True
                last = number
        last = max(last, 0)
        for number in range(<int>self.subscripts.size()):
            if number != last:
                row += self.subscripts[number].stride * self._step(number, self.trail.size())
        subscript = &self.subscripts[last]
        final = self.trail.upper(subscript.view) - subscript.first
        for step in range(self._step(last, self.trail.size()), final + 1):
            self.trail.ticks += 2
            if self.trail.is_false(subscript.equalities[step]):
                continue
            cell = self._cell(row + step * subscript.stride)
            if self.trail.lower(self.result) <= cell <= self.trail.upper(self.result):
                lo, hi = min(lo, cell), max(hi, cell)
            elif not self._remove(last, step, cell):
                return False
        reason = because(self.number, last, row)
        if lo > hi:
            return True  # the subscript's own clauses are about to fail
        if not self.trail.infer(at_least(self.result, lo), reason):
            return False
        return self.trail.infer(at_most(self.result, hi), reason)

    cdef inline Value _step(self, int number, int position) noexcept nogil:
        return self.trail.lower_before(self.subscripts[number].view, position) - self.subscripts[number].first

    cdef bint _remove(self, int last, int step, Value cell) noexcept nogil:
        for number in range(<int>self.subscripts.size()):
            if number != last:
                self.trail.store(self.subscripts[number].equalities[self._step(number, self.trail.size())])
        if cell < self.trail.lower(self.result):
            self.trail.store(at_least(self.result, cell + 1))
        elif cell != bias():
            self.trail.store(at_most(self.result, cell - 1))
        return self.trail.infer(negation(self.subscripts[last].equalities[step]), self.trail.stored_reason())

    cdef void explain(self, Reason reason, Literal needed, int position, vector[Literal]& out) noexcept nogil:
        """The fixed subscripts, and the values of the last whose cells would break the bound."""
        subscript = &self.subscripts[reason.index]
        cdef int sign = 1 if view_of(needed) == self.result else -1
        highest = self.trail.upper_before(subscript.view, position) - subscript.first
        cdef bint is_fixed = self._step(reason.index, position) == highest
        for number in range(<int>self.subscripts.size()):
            if number != reason.index:
                out.push_back(self.subscripts[number].equalities[self._step(number, position)])
        if is_fixed:  # perhaps only just, so that its equality literal is not yet true
            out.push_back(self.trail.bound_before(subscript.view, position))
            out.push_back(self.trail.bound_before(subscript.view ^ 1, position))
            return
        for step in range(<int>subscript.equalities.size()):
            cell = self._cell(reason.data + step * subscript.stride)
            if cell != bias() and sign * cell < value_of(needed):
                out.push_back(negation(subscript.equalities[step]))
        self.trail.ticks += subscript.equalities.size()

    cdef bint explains_briefly(self, Reason reason) noexcept nogil:
        return False
