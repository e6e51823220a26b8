"""Files under gzip, bzip2 or xz, which are known by their first bytes."""

import io
import re
from importlib import import_module

from fzn_linenc.errors import InputError

MOST_MEGABYTES = 512  # a model takes many times the memory of its text

_OPENINGS = {
    "gzip": rb"\x1f\x8b",
    "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "lzma": rb"\xfd7zXZ\x00|\x5d\x00\x00",
}


def expanded(data: bytes) -> bytes:
    """Data that is not compressed stays as it is."""
    module = next((name for name, opening in _OPENINGS.items() if re.match(opening, data)), None)
    if module is None:
        return data
    import lzma
    import zlib

    try:
        with import_module(module).open(io.BytesIO(data)) as archive:
            text: bytes = archive.read((MOST_MEGABYTES << 20) + 1)
    except EOFError:
        raise InputError("the compressed file is cut short") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"the compressed file is damaged ({error})") from None
    if len(text) > MOST_MEGABYTES << 20:
        raise InputError(f"the file expands to more than {MOST_MEGABYTES} MB, the limit; expand it first")
    return text
