"""What the user's options ask of the kernel."""

from typing import NamedTuple

from fzn_linenc.linear.settings import Settings as EncoderSettings


class Settings(NamedTuple):
    is_fixed: bool = False  # follow the annotations exactly
    encoder: str = "auto"  # or one of the lazy encoders
    objective_encoder: str = "auto"
    decompose_at: int = 100  # percent of an encoding's clauses that a sum's explanations must reach
    encoding: EncoderSettings = EncoderSettings()

    @property
    def is_forced(self) -> bool:
        return self.encoder != "auto"
