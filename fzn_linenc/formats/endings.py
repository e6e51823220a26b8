"""Which format a file is in."""

import re

from fzn_linenc.options import INPUT_FORMATS

_ENDING = rf"\.({'|'.join(INPUT_FORMATS)})(\.(gz|bz2|xz|lzma))?$"


def format_of(name: str, chosen: str) -> str:
    """The one that the user has chosen, or else that of the name's ending, or else FlatZinc."""
    ending = re.search(_ENDING, name.lower())
    return chosen or (ending[1] if ending else "fzn")
