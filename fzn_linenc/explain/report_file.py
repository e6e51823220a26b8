"""The text of --report-file."""

import json

from fzn_linenc.explain.page import page
from fzn_linenc.explain.sizes import Sizes
from fzn_linenc.explain.summary import Summary

FORMAT = 1


def report_text(file: str, sizes: Sizes, summary: Summary) -> str:
    """A page or JSON, by the file's ending."""
    if not file.lower().endswith(".json"):
        return page(sizes, summary)
    rows = [
        {
            "label": row.label,
            "kind": row.kind,
            "name": row.name or None,
            "span": row.span and row.span._asdict(),
            "clauses": row.clauses,
            "variables": row.variables,
            "share": row.clauses / sizes.clauses,
            "encoders": row.encoders,
        }
        for row in sizes.rows
    ]
    document = {
        "linenc_report": FORMAT,
        "verdict": summary.verdict,
        "seconds": round(summary.seconds, 3),
        "gap": summary.gap,
        "options": summary.flags,
        "conflict": summary.conflict,
        "clauses": sizes.clauses,
        "variables": sizes.variables,
        "constraints": rows,
        "history": [
            {"seconds": round(at, 3), "best": best, "bound": bound} for at, best, bound in summary.history
        ],
        "notes": sizes.notes,
    }
    return json.dumps(document, indent=1)
