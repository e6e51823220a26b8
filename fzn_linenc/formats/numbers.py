"""Numbers as files spell them, read exactly."""

import re
from fractions import Fraction
from functools import lru_cache

from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.builder import LITERAL_BITS
from fzn_linenc.flatzinc.model import plain_text

_INTEGER = re.compile(r"[-+]?[0-9]+")
_SHORT_INTEGERS = re.compile(r"-?[0-9]{1,18}( -?[0-9]{1,18})*+")
_DECIMAL = re.compile(r"[-+]?([0-9]{1,99}(\.[0-9]{0,99})?|\.[0-9]{1,99})([ed][-+]?0*[0-9]{1,3})?")
_INFINITE = 10**20  # as in CPLEX and HiGHS, a bound from here on stands for none
_LONGEST_QUOTE = 40

Limit = Fraction | float  # the only floats are the infinities


def integer(word: str, line: int) -> int:
    if not _INTEGER.fullmatch(word):
        raise InputError(f"expected an integer, not {quoted(word)}", line)
    if len(word) > LITERAL_BITS or int(word).bit_length() > LITERAL_BITS:
        raise InputError(f"an integer has more than {LITERAL_BITS} bits, the limit for literals", line)
    return int(word)


def integers(words: list[str], line: int) -> list[int]:
    if _SHORT_INTEGERS.fullmatch(" ".join(words)):
        return list(map(int, words))
    return [integer(word, line) for word in words]


def decimal(word: str, line: int) -> Fraction:
    value = _decimal(word)
    if value is None:
        raise InputError(f"expected a number such as -1.5 or 2e3, not {quoted(word)}", line)
    return value


def limit(word: str, line: int) -> Limit:
    """A bound, or the right side of a row."""
    if re.fullmatch(r"[-+]?inf(inity)?", word.lower()):
        return float(word)
    value = decimal(word, line)
    return value if abs(value) < _INFINITE else float("inf" if value > 0 else "-inf")


def quoted(word: str) -> str:
    return f"`{plain_text(word[:_LONGEST_QUOTE])}{'...' * (len(word) > _LONGEST_QUOTE)}`"


@lru_cache(1 << 12)
def _decimal(word: str) -> Fraction | None:
    word = word.lower()
    return Fraction(word.replace("d", "e")) if len(word) < 300 and _DECIMAL.fullmatch(word) else None
