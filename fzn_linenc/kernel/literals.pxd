"""A literal is a bound, `view >= value`, packed into one word.

A variable x has two views: number 2x is x, and number 2x + 1 is -x. So an upper bound is a lower bound of
the opposite view, and a Boolean is a variable over 0..1. This is the order encoding without its ladder.

The view is in the high bits, and the value, plus a bias, in the low ones. Thus of two literals on one view
the greater is the stronger, adding k strengthens a literal by k, and negation is one exclusive or.
"""

from libc.stdint cimport int64_t, uint64_t

ctypedef uint64_t Literal
ctypedef int64_t Value

cdef enum:
    VALUE_BITS = 40
    NO_LITERAL = 0
    TRUE = 1  # variable 0 is the constant 0, and this is a very low bound on it


cdef inline Value bias() noexcept nogil:
    return (1LL << (VALUE_BITS - 1)) - 1


cdef inline Literal at_least(int view, Value value) noexcept nogil:
    """A value that does not fit lies beyond every domain, so the nearest one that fits means the same."""
    return (<Literal>view << VALUE_BITS) + <Literal>(min(max(value, 1 - bias()), bias()) + bias())


cdef inline Literal at_most(int view, Value value) noexcept nogil:
    return at_least(view ^ 1, -value)


cdef inline Literal negation(Literal literal) noexcept nogil:
    return literal ^ ((2ULL << VALUE_BITS) - 1)


cdef inline Literal false_literal() noexcept nogil:
    return negation(TRUE)


cdef inline int view_of(Literal literal) noexcept nogil:
    return <int>(literal >> VALUE_BITS)


cdef inline int variable_of(Literal literal) noexcept nogil:
    return <int>(literal >> (VALUE_BITS + 1))


cdef inline Value value_of(Literal literal) noexcept nogil:
    return <Value>(literal & ((1ULL << VALUE_BITS) - 1)) - bias()


cdef inline Value nearest(Value value, Literal literal) noexcept nogil:
    """The value of the literal's variable that makes it true, and is nearest to this one."""
    return min(value, -value_of(literal)) if view_of(literal) & 1 else max(value, value_of(literal))


cdef inline bint allows(Literal literal, Value value) noexcept nogil:
    """Whether the literal is true when its variable has this value."""
    return nearest(value, literal) == value


cdef inline Literal from_signed(int64_t literal) noexcept nogil:
    """In Python, as in a formula, a literal is negated by its sign."""
    return <Literal>literal if literal > 0 else negation(<Literal>-literal)


cdef inline int64_t to_signed(Literal literal) noexcept nogil:
    return -<int64_t>negation(literal) if view_of(literal) & 1 else <int64_t>literal


cdef inline Value floor_div(Value dividend, Value divisor) noexcept nogil:
    """For a positive divisor."""
    return dividend // divisor - (dividend % divisor < 0)


cdef inline Value ceil_div(Value dividend, Value divisor) noexcept nogil:
    return -floor_div(-dividend, divisor)
