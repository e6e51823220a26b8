"""The two missing bounds. They go wherever an `int` does, but no integer equals or passes them.

Arithmetic that has no answer, such as `INFINITY - INFINITY`, raises an error instead of making one up.
"""

from typing import Any, NoReturn


class _Endless(int):
    """Python asks a subclass first, on whichever side of an operator it stands."""

    def __neg__(self) -> int:
        return _BELOW_ALL if self is INFINITY else INFINITY

    def __abs__(self) -> int:
        return INFINITY

    def __add__(self, other: int) -> int:
        return self._undefined() if other is -self else self

    def __sub__(self, other: int) -> int:
        return self._undefined() if other is self else self

    def __rsub__(self, other: int) -> int:
        return -self

    def __mul__(self, other: int) -> int:
        """Whatever value a missing bound stands for, zero times that is zero."""
        return self if other > 0 else -self if other < 0 else 0

    def __floordiv__(self, other: int) -> int:
        return self._undefined() if isinstance(other, _Endless) or not other else self * other

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other

    def __lt__(self, other: int) -> bool:
        return self is _BELOW_ALL and other is not self

    def __gt__(self, other: int) -> bool:
        return self is INFINITY and other is not self

    def __le__(self, other: int) -> bool:
        return not self > other

    def __ge__(self, other: int) -> bool:
        return not self < other

    def __repr__(self) -> str:
        return "infinity" if self is INFINITY else "-infinity"

    def __reduce__(self) -> str:
        return "INFINITY" if self is INFINITY else "_BELOW_ALL"

    def _undefined(self, *_: Any) -> NoReturn:
        raise ArithmeticError("arithmetic on a missing bound")

    __radd__, __rmul__, __hash__ = __add__, __mul__, int.__hash__
    __rfloordiv__ = __mod__ = __rmod__ = __pow__ = __rpow__ = __rshift__ = __lshift__ = _undefined
    __and__ = __rand__ = __float__ = __truediv__ = bit_length = _undefined


# Built-ins such as `range` see only the number underneath, which is too large for any of them.
INFINITY: int = _Endless(1 << 2000)
_BELOW_ALL: int = _Endless(-1 << 2000)
