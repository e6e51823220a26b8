"""This installation's version and data files."""

import os

VERSION = "0.1.0"


def data_path(name: str) -> str:
    """A top-level data folder: at the root of a checkout, or inside an installed package."""
    package = os.path.dirname(os.path.abspath(__file__))
    packaged = os.path.join(package, "data", name)
    return packaged if os.path.exists(packaged) else os.path.join(os.path.dirname(package), name)
