from collections.abc import Mapping

from fzn_linenc.kernel.branching.base import Brancher
from fzn_linenc.kernel.domains import Domains

class WarmStart(Brancher):
    def __init__(self, domains: Domains, values: Mapping[int, int]) -> None: ...

class RandomValues(Brancher): ...

class CheapTerms(Brancher):
    def __init__(self, domains: Domains, seed: int, terms: Mapping[int, int]) -> None: ...
