"""Fetches the answer that `--start` names. The supervisor does this, as a worker may be elsewhere."""

import os
import re
from contextlib import suppress

from fzn_linenc.answers.enums import numbers_of_members
from fzn_linenc.answers.start import SavedAnswer
from fzn_linenc.explain.caller import arguments
from fzn_linenc.flatzinc.source import decode
from fzn_linenc.run.inputs import Input


def saved_answer(start: str) -> SavedAnswer:
    if start.startswith('{"'):
        return SavedAnswer("the start", start.encode(errors="replace"), _members(start))
    return SavedAnswer(start, Input.of_path(start).content(), _members(start))


def _members(start: str) -> dict[str, int]:
    """Of the enums in the model and data of the `minizinc` that has started linenc."""
    words = [word for word in arguments() if word != start]
    texts = {word: word.removeprefix("-D") for word in words if "=" in word and not os.path.isfile(word)}
    pending = [word for word in words if word.endswith((".mzn", ".dzn", ".json"))]
    while pending:
        path = os.path.realpath(pending.pop())
        if path not in texts and os.path.isfile(path):
            with suppress(OSError), open(path, "rb") as file:
                texts[path] = decode(file.read())
                included = re.findall(r'\binclude\s+"([^"\n\0]+)"', texts[path])
                pending += [os.path.join(os.path.dirname(path), name) for name in included]
    return numbers_of_members(list(texts.values()))
