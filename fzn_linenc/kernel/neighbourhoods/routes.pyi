from fzn_linenc.kernel.branching.free import FreeSearch
from fzn_linenc.kernel.branching.prices import Prices
from fzn_linenc.kernel.neighbourhoods.base import Neighbourhood

class RouteSegments(Neighbourhood):
    def __init__(self, free: FreeSearch, seed: int, prices: Prices) -> None: ...
