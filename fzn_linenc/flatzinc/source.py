"""From a file, as people save it, to a model."""

import codecs
import re

from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.model import Model

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WRONG_KIND = {
    ".mzn": "this looks like a MiniZinc model, not FlatZinc: run `minizinc --solver linenc` on it",
    ".dzn": "this looks like MiniZinc data, not FlatZinc: run `minizinc --solver linenc model.mzn data.dzn`",
}


def read_file(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise InputError(f"cannot read this file ({error.strerror}); check the path") from None


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # Outside comments and strings FlatZinc is ASCII, so the code page cannot change a model.
        text = data.decode("latin-1")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def read_model(data: bytes, name: str = "", float_step: str = "") -> Model:
    """Read text or JSON FlatZinc as a model over integers. `name` only serves to explain a failure."""
    model = _parse(decode(data), name)
    if model.has_floats:
        from fzn_linenc.flatzinc.decimals.rewrite import scale_floats

        scale_floats(model, float_step)
    return model


def _parse(text: str, name: str) -> Model:
    first = re.search(r"\S", text)
    if first is None:
        raise InputError(
            "the file is empty; make FlatZinc with `minizinc -c --solver linenc model.mzn`", 1, 1
        )
    try:
        if re.compile(r'\{\s*"').match(text, first.start()):
            from fzn_linenc.flatzinc.json_reader import read_json

            return read_json(text)
        from fzn_linenc.flatzinc.text_reader import read_text

        return read_text(text)
    except InputError as error:
        if advice := _WRONG_KIND.get(name[-4:].lower()):
            raise InputError(advice, error.line, error.column) from None
        raise
