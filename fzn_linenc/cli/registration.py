"""The solver configuration that tells MiniZinc about linenc."""

import json
import os
import shutil
import sys
import sysconfig
from typing import Any

from fzn_linenc.errors import LinencError
from fzn_linenc.export.files import write_lines
from fzn_linenc.installation import VERSION, data_path
from fzn_linenc.options import OPTIONS, Option


def configuration(executable: str, mznlib: str) -> dict[str, Any]:
    """Only keys that MiniZinc 2.6.4 knows: it discards a file with any other."""
    offered = [
        option for name, option in OPTIONS.items() if name != "input_format"
    ]  # MiniZinc sends FlatZinc
    extra = [option for option in offered if option.flag.startswith("--")]
    return {
        "id": "org.linenc.linenc",
        "name": "linenc",
        "description": "Encodes linear constraints into SAT",
        "version": VERSION,
        "executable": executable,
        "mznlib": mznlib,
        "tags": ["sat", "int", "float"],
        "stdFlags": [option.flag for option in offered if option not in extra],
        "extraFlags": [
            [option.flag, option.full_help, _control(option), _default(option)] for option in extra
        ],
        "supportsMzn": False,
        "supportsFzn": True,
        "needsSolns2Out": True,
    }


def _control(option: Option) -> str:
    if option.choices:
        return ":".join(("opt", *option.choices))
    return {bool: "bool", str: "string", int: f"int:{option.least}:{option.most}"}[type(option.default)]


def _default(option: Option) -> str:
    return option.default if isinstance(option.default, str) else json.dumps(option.default)


def register() -> str:
    path = _registration()
    try:
        os.makedirs(os.path.dirname(path), exist_ok=True)
    except OSError as error:
        raise LinencError(f"cannot create {os.path.dirname(path)}: {error.strerror}") from None
    write_lines(
        path, [json.dumps(configuration(_executable(), data_path("mznlib")), indent=2, ensure_ascii=False)]
    )
    return f"Registered in {path}. Try: minizinc --solver linenc model.mzn\n"


def unregister() -> str:
    path = _registration()
    try:
        os.remove(path)
    except FileNotFoundError:
        return f"Nothing to do: there is no {path}.\n"
    except OSError as error:
        raise LinencError(f"cannot remove {path}: {error.strerror}") from None
    return f"Removed {path}.\n"


def _registration() -> str:
    home = os.path.expanduser("~")
    if sys.platform == "win32":
        roaming = os.environ.get("APPDATA") or os.path.join(home, "AppData", "Roaming")
        return os.path.join(roaming, "MiniZinc", "solvers", "linenc.msc")
    return os.path.join(home, ".minizinc", "solvers", "linenc.msc")


def _executable() -> str:
    """The console script. MiniZinc would resolve a link to `python`, and so leave its environment."""
    folders = [os.path.dirname(os.path.abspath(sys.argv[0])), sysconfig.get_path("scripts")]
    if found := shutil.which("fzn-linenc", path=os.pathsep.join(folders)):
        return os.path.abspath(found)
    raise LinencError("cannot find the fzn-linenc command; install the package with pip first")


if __name__ == "__main__":  # the checkout's own linenc.msc
    print(json.dumps(configuration(".venv/bin/fzn-linenc", "mznlib"), indent=2))
