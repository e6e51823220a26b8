"""The report as one HTML page. It runs no script and loads nothing, and the model's text stays text."""

import shlex
from collections import Counter
from collections.abc import Iterator
from html import escape

from fzn_linenc.explain.chart import chart
from fzn_linenc.explain.sizes import Row, Sizes
from fzn_linenc.explain.summary import Summary
from fzn_linenc.flatzinc.model import plain_text

_VERDICTS = {
    "complete": "The search is complete.",
    "unsatisfiable": "There is no solution.",
    "unbounded": "The objective has no limit.",
    "open": "Nothing is proved.",
}
_HEAD = """\
<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>linenc report</title>
<style>
:root { color-scheme: light dark }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h2 { font-size: 1.1rem; margin-top: 2rem }
table { border-collapse: collapse; width: 100% }
th, td { padding: .2rem .6rem; text-align: left; vertical-align: top }
td { overflow-wrap: anywhere }
a { color: inherit }
.number { text-align: right; white-space: nowrap; width: 1%; font-variant-numeric: tabular-nums }
.sizes tr { border-bottom: 1px solid #8884 }
.share { min-width: 7rem; background: linear-gradient(to right, #f08c2888 var(--share), #0000 0) }
.source td { font: 13px/1.5 ui-monospace, monospace; padding: 0 .6rem }
.source .number { opacity: .7 }
.code { white-space: pre-wrap; tab-size: 4; background: rgb(240 140 40 / var(--heat, 0)) }
:target { outline: 2px solid #f08c28 }
svg { height: auto }
svg text { font-size: 12px; fill: currentColor }
path { fill: none; stroke: currentColor; stroke-width: 2 }
.grid { color: #8884; stroke-width: 1 }
.best { color: #2878dc }
.bound { color: #d2691e; stroke-dasharray: 6 3 }
</style>
<h1>linenc report</h1>"""


def page(sizes: Sizes, summary: Summary) -> str:
    gap = "" if summary.gap is None else f" The gap is {summary.gap:.2%}."
    parts = [
        _HEAD,
        f"<p><b>{_VERDICTS[summary.verdict]}</b>{gap} The run took {summary.seconds:.2f} s.</p>",
        f"<p>Options: <code>{escape(plain_text(shlex.join(summary.flags)))}</code></p>",
        f"<p>The whole formula has {sizes.clauses:,} clauses over {sizes.variables:,} variables.</p>",
    ]
    parts += [f"<p>{escape(note)}</p>" for note in sizes.notes]
    parts += _conflict(summary)
    parts += _progress(summary)
    parts += _table(sizes)
    for number, (file, text) in enumerate(sizes.sources.items()):
        parts += _source(sizes, number, file, text)
    return "\n".join([*parts, "</html>"])


def _conflict(summary: Summary) -> Iterator[str]:
    if summary.conflict and summary.conflict["constraints"]:
        yield "<h2>Constraints in conflict</h2><ul>"
        yield from (f"<li>{escape(row['label'])}" for row in summary.conflict["constraints"])
        yield "</ul>"


def _progress(summary: Summary) -> Iterator[str]:
    history = summary.history
    if history and history[-1][1:] != (None, None):
        best, bound = ["none" if value is None else value for value in history[-1][1:]]
        yield "<h2>Objective over time</h2>"
        yield f'<p><b class="best">Best value</b> (solid): {best}.'
        yield f'<b class="bound">Bound</b> (dashed): {bound}.</p>'
        series = {
            "best": [(at, value) for at, value, _ in history if value is not None],
            "bound": [(at, value) for at, _, value in history if value is not None],
        }
        yield chart(series, summary.seconds, "Best value and bound over time")


def _table(sizes: Sizes) -> Iterator[str]:
    yield '<h2>Clauses by constraint</h2><table class="sizes">'
    yield '<tr><th class="number">Clauses<th class="number">Share<th class="number">Variables'
    yield "<th>Encoders (sums)<th>Constraint"
    for row in sizes.rows:
        share = sizes.share(row.clauses)
        encoders = ", ".join(f"{name} ({uses})" for name, uses in row.encoders.items())
        yield (
            f'<tr><td class="number">{row.clauses:,}<td class="number share" style="--share: {share}">{share}'
            f'<td class="number">{row.variables:,}<td>{escape(encoders)}<td>{_linked(sizes, row)}'
        )
    yield "</table>"


def _linked(sizes: Sizes, row: Row) -> str:
    if row.span is None or row.span.file not in sizes.sources:
        return escape(row.label)
    return f'<a href="#f{list(sizes.sources).index(row.span.file)}-{row.span.line}">{escape(row.label)}</a>'


def _source(sizes: Sizes, number: int, file: str, text: str) -> Iterator[str]:
    """A line has the shade of the constraint that starts on it, or else of the latest that covers it."""
    lines = text.removesuffix("\n").split("\n")
    starting, ends = Counter[int](), Counter[int]()
    for row in sizes.rows:
        if row.span and row.span.file == file:
            starting[row.span.line] += row.clauses
            ends[row.span.line] = max(ends[row.span.line], row.span.last_line)
    most = max(1, sizes.rows[0].clauses, *starting.values())
    yield f'<h2>{escape(plain_text(file))}</h2><table class="source">'
    start = 0
    for line, code in enumerate(lines, 1):
        start = line if line in starting else start
        clauses = starting[start] if line <= ends[start] else 0
        heat = f' style="--heat: {0.06 + 0.6 * clauses / most:.2f}"' if clauses else ""
        count = f"{starting[line]:,}" if line in starting else ""
        shown = escape("\t".join(map(plain_text, code.split("\t"))))
        yield (
            f'<tr id="f{number}-{line}"><td class="number">{line}<td class="number">{count}'
            f'<td class="code"{heat}>{shown}</td>'
        )
    yield "</table>"
