"""The global polynomial watchdog (Bailleux, Boufkhad and Roussel): SN-Tare in base 2 on totalizers.

Size: O(n^2 d^2 log amax). Propagation: detects conflicts.
In the paper: Section 4.2.
"""

from fzn_linenc.linear.encoders.sn import SnTare
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.sorters import SORTERS


class GlobalWatchdog(SnTare):
    name = "gpw"

    @classmethod
    def adjust(cls, settings: Settings) -> Settings:
        return Settings(SORTERS["totalizer"], base=2)
