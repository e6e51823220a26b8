"""Finds the last solution in saved output.

The text may hold many solutions, with their statistics and whatever else the terminal or the IDE showed.
A solution is dzn, a JSON object, a message of `--json-stream`, or the `v` lines of a competition.
Values are read only on request, as a model may print anything under the names that are not its variables'.
"""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from fzn_linenc.answers.dzn import NUMBER, read_value
from fzn_linenc.answers.grids import Grid, from_nested
from fzn_linenc.errors import InputError

_COMMENT = re.compile(r'"[^"\n]*"|((?<![^\s;,\[\]|])%.*|/\*(?s:.*?)\*/)')
_ITEM = re.compile(
    r"""(?mx) (?:^|(?<=;)) [^\S\n]* (?:
        (?P<separator> -{10} )
      | (?P<json> (?=\{\s*" | \[\s*\{\s*") )
      | v \ (?P<literals> [^=\n]+ ) $
      | (?P<name> '[^'\n]+' | [^\s=;]+ ) [^\S\n]* =(?!=)
    )"""
)


class Entry(NamedTuple):
    line: int
    read: Callable[[], Grid]


def last_solution(text: str) -> dict[str, Entry]:
    """Empty if there is none."""
    solutions = [solution for solution in _solutions(without_comments(text)) if solution]
    return solutions[-1] if solutions else {}


def without_comments(text: str) -> str:
    """Lines keep their numbers."""
    return _COMMENT.sub(lambda found: "\n" * found[1].count("\n") if found[1] else found[0], text)


def _solutions(text: str) -> Iterator[dict[str, Entry]]:
    """Where separators are missing, a name that comes again begins the next solution."""
    solution: dict[str, Entry] = {}
    position, line, counted = 0, 1, 0
    while item := _ITEM.search(text, position):
        line, counted = line + text.count("\n", counted, item.start()), item.start()
        position, entries = item.end(), {}
        if item["json"] is not None:
            value, position = _json_at(text, position)
            entries = _json_entries(value, line)
        elif item["name"]:
            entries = {item["name"].strip("'"): Entry(line, partial(_read_dzn, text, position))}
        elif item["literals"]:
            entries = _literal_entries(item["literals"].split(), line)
        if item["separator"] or not solution.keys().isdisjoint(entries):
            yield solution
            solution = {}
        solution |= entries
    yield solution


def _read_dzn(text: str, position: int) -> Grid:
    end = text.find(";", position)
    return read_value(text[position : None if end < 0 else end])


def _json_at(text: str, position: int) -> tuple[Any, int]:
    try:
        return json.JSONDecoder().raw_decode(text, position)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON ({error.msg})", error.lineno, error.colno) from None
    except ValueError:
        raise InputError("a number is too long", text.count("\n", 0, position) + 1) from None


def _json_entries(value: Any, line: int) -> dict[str, Entry]:
    match value:
        case [*_, dict() as last]:  # a list of solutions
            return _json_entries(last, line)
        case {"type": "solution", "output": {"json": dict() as solution}}:
            return _json_entries(solution, line)
        case {"type": "solution", "output": dict() as sections}:
            printed = str(next(filter(None, map(sections.get, ("dzn", "raw", "default"))), ""))
            return {name: entry._replace(line=line) for name, entry in last_solution(printed).items()}
        case {"type": str()} | list():  # another message of the stream
            return {}
    return {name: Entry(line, partial(_read_json, item)) for name, item in value.items()}


def _read_json(value: Any) -> Grid:
    grid = from_nested(value)
    return grid._replace(cells=list(map(_json_scalar, grid.cells)))


def _json_scalar(item: Any) -> Any:
    match item:
        case {"e": str(), "i": int(number)}:
            return number
        case {"e": str(name)} if "c" not in item:
            return name
        case str() if re.fullmatch(f"{NUMBER}|true|false", item):  # as from a spreadsheet
            return read_value(item).cells[0]
        case dict():
            raise InputError(
                f"{json.dumps(item)[:40]} has no number in FlatZinc; give the value as an integer"
            )
    return item


def _literal_entries(words: list[str], line: int) -> dict[str, Entry]:
    """The MaxSAT Evaluation has one word of bits, which stand for the array `x`."""
    if len(words) == 1 and re.fullmatch("[01]+", words[0]):
        return {"x": Entry(line, partial(from_nested, list(map(int, words[0]))))}
    return {word.lstrip("-~"): Entry(line, partial(from_nested, word[0] not in "-~")) for word in words}
