"""The encoders, by their `--encoder` names."""

from importlib import import_module

from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.options import ENCODER_CLASSES


def _imported(place: str) -> type[Encoder]:
    module, name = place.split(".")
    encoder: type[Encoder] = getattr(import_module(f"{__name__}.{module}"), name)
    return encoder


ENCODERS = {name: _imported(place) for name, place in ENCODER_CLASSES.items()}
