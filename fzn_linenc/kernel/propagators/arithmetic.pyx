"""Products by the bounds of their factors, and powers once their operands are fixed."""

cimport cython

from fzn_linenc.kernel.literals cimport Literal, Value, at_least, at_most, bias, ceil_div
from fzn_linenc.kernel.propagators.base cimport CHEAP, Agenda, Propagator


cdef class Operation(Propagator):
    cdef int result, x, y  # views

    def __init__(self, Agenda agenda, int result, int x, int y):
        agenda.enrol(self, CHEAP)
        self.result, self.x, self.y = result, x, y
        for view in (result, x, y):
            agenda.subscribe(self, view)
            agenda.subscribe(self, view ^ 1)

    cdef bint confine(self, Value lo, Value hi) noexcept nogil:
        """The result is in this range, because of all the bounds of the operands."""
        if self.trail.lower(self.result) >= lo and self.trail.upper(self.result) <= hi:
            return True
        self.trail.store_range(self.x, self.trail.lower(self.x), self.trail.upper(self.x))
        self.trail.store_range(self.y, self.trail.lower(self.y), self.trail.upper(self.y))
        reason = self.trail.stored_reason()
        return (
            self.trail.infer(at_least(self.result, lo), reason)
            and self.trail.infer(at_most(self.result, hi), reason)
        )


@cython.final
cdef class Product(Operation):
    """No product of two bounds of the factors may overflow."""

    cdef bint propagate(self) noexcept nogil:
        a, b = self.trail.lower(self.x), self.trail.upper(self.x)
        c, d = self.trail.lower(self.y), self.trail.upper(self.y)
        self.trail.ticks += 10
        if a < 0 < b or c < 0 < d:
            return self.confine(min(a * c, a * d, b * c, b * d), max(a * c, a * d, b * c, b * d))
        return self._multiply(self.result ^ (a < 0) ^ (c < 0), self.x ^ (a < 0), self.y ^ (c < 0))

    cdef bint _multiply(self, int z, int x, int y) noexcept nogil:
        """On the views in which neither factor is negative."""
        least = self.trail.lower(x) * self.trail.lower(y)
        if not self._infer(at_least(z, least), x, y, self.trail.bounds[x], self.trail.bounds[y]):
            return False
        most = self.trail.upper(x) * self.trail.upper(y)
        if not self._infer(at_most(z, most), x, y, self.trail.bounds[x ^ 1], self.trail.bounds[y ^ 1]):
            return False
        return self._divide(z, x, y) and self._divide(z, y, x)

    cdef bint _divide(self, int z, int x, int y) noexcept nogil:
        if self.trail.upper(y) > 0:
            least = ceil_div(self.trail.lower(z), self.trail.upper(y))
            if not self._infer(at_least(x, least), x, y, self.trail.bounds[z], self.trail.bounds[y ^ 1]):
                return False
        if self.trail.lower(y) > 0:
            most = self.trail.upper(z) // self.trail.lower(y)
            return self._infer(at_most(x, most), x, y, self.trail.bounds[z ^ 1], self.trail.bounds[y])
        return True

    cdef bint _infer(self, Literal literal, int x, int y, Literal first, Literal second) noexcept nogil:
        if self.trail.is_true(literal):
            return True
        self.trail.store(at_least(x, 0))
        self.trail.store(at_least(y, 0))
        self.trail.store(first)
        self.trail.store(second)
        return self.trail.infer(literal, self.trail.stored_reason())


@cython.final
cdef class Power(Operation):
    cdef bint propagate(self) noexcept nogil:
        cdef Value power = 1
        if not (self.trail.is_fixed(self.x >> 1) and self.trail.is_fixed(self.y >> 1)):
            return True
        base, exponent = self.trail.lower(self.x), self.trail.lower(self.y)
        if base == 1 or base == -1:
            power = base if exponent & 1 else 1
        elif exponent < 0:
            power = 0 if base else bias()  # undefined, like a power that no domain holds
        elif base == 0:
            power = exponent == 0
        else:
            while exponent and power != bias():
                exponent -= 1
                power = power * base if max(power, -power) <= bias() // max(base, -base) else bias()
        return self.confine(power, power)
