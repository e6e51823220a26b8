from collections.abc import Mapping

from fzn_linenc.kernel.local.sampling import Sampler

class Moves:
    def __init__(self, sampler: Sampler, positions: Mapping[int, int], floor: int) -> None: ...
