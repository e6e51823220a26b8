"""What the user's options ask of the kernel."""

from typing import NamedTuple

from fzn_linenc.linear.settings import Settings as EncoderSettings
from fzn_linenc.options import Options


class Settings(NamedTuple):
    is_fixed: bool = False  # follow the annotations exactly
    encoder: str = "auto"  # or one of the lazy encoders
    objective_encoder: str = "auto"
    decompose_at: int = 100  # percent of an encoding's clauses that a sum's explanations must reach
    encoding: EncoderSettings = EncoderSettings()
    is_seeded: bool = False  # the user gave a seed

    @classmethod
    def of(cls, options: Options) -> "Settings":
        return cls(
            options.fixed_search,
            options.encoder,
            options.cost_encoder,
            options.decompose_at,
            EncoderSettings.of(options),
            is_seeded=bool(options.seed),
        )

    @property
    def is_forced(self) -> bool:
        return self.encoder != "auto"
