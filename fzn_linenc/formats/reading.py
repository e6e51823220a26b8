"""From a file of any format to a model."""

from importlib import import_module

from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc import source
from fzn_linenc.flatzinc.model import Model
from fzn_linenc.formats.compression import expanded
from fzn_linenc.formats.endings import format_of
from fzn_linenc.options import Options


def read(data: bytes, name: str, options: Options) -> tuple[Model, list[str]]:
    """The model, and any warnings."""
    data, kind = expanded(data), format_of(name, options.input_format)
    if kind == "fzn":
        return source.read_model(data, name, options.float_step), []
    text = source.decode(data)
    if not text.strip():
        raise InputError("the file is empty", 1)
    parsed = import_module(f"fzn_linenc.formats.{kind}").parse(text)
    if isinstance(parsed, Model):
        model, warnings = parsed, []
    else:
        from fzn_linenc.formats.integral import integer_model

        model, warnings = integer_model(parsed, options.float_step), parsed.warnings
    model.language = kind.upper()
    return model, warnings
