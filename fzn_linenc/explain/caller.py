"""What Linux can tell about the `minizinc` process that started linenc. Elsewhere nothing is known."""

import os
from contextlib import suppress

_LINE_SEPARATOR = "\u2028"
_LAST_TO_JOIN_COMMENTS = (2, 7, 0)


def model_files() -> list[str]:
    """FlatZinc without paths does not say which model it came from."""
    return [word for word in arguments() if word.endswith(".mzn")]


def arguments() -> list[str]:
    return _minizinc()[1]


def keeps_domain_changes() -> bool:
    return "-g" in arguments()


def comment_ending() -> str:
    """What a comment needs, besides its newline, to end its line where it is shown.

    The IDE reads `--json-stream`, where MiniZinc up to 2.7.0 strips the newline of each comment.
    """
    process, words = _minizinc()
    if "--json-stream" not in words:
        return ""
    import re
    import subprocess

    with suppress(OSError, subprocess.SubprocessError):
        about = subprocess.run([f"/proc/{process}/exe", "--version"], capture_output=True, timeout=1).stdout
        version = re.search(rb"version (\d+)\.(\d+)\.(\d+)", about)
        if version and tuple(map(int, version.groups())) <= _LAST_TO_JOIN_COMMENTS:
            return _LINE_SEPARATOR
    return ""


def _minizinc() -> tuple[int, list[str]]:
    """Its process and its arguments. It is the parent of the command, and so the grandparent of a worker."""
    process = os.getppid()
    with suppress(OSError):
        if not _is_minizinc(process):
            with open(f"/proc/{process}/stat", "rb") as status:
                process = int(status.read().rpartition(b")")[2].split()[1])
        if _is_minizinc(process):
            with open(f"/proc/{process}/cmdline", "rb") as arguments:
                return process, os.fsdecode(arguments.read()).split("\0")[1:]
    return 0, []


def _is_minizinc(process: int) -> bool:
    return os.path.basename(os.readlink(f"/proc/{process}/exe")) == "minizinc"
