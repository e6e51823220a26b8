"""Reading and starting up, beside plain Lark and a bare import: python -m benchmarks.reading"""

import sys
from tempfile import TemporaryDirectory

from lark import Lark

from benchmarks.measure import COMMAND, best_seconds, league, seconds_in_turns, trivial
from fzn_linenc.compare.tables import markdown
from fzn_linenc.flatzinc.text_reader import grammar, read_text


def main(folder: str) -> None:
    text = league(folder, 22).read_text()
    by_tokens = Lark(grammar(short_cuts=False), parser="lalr")
    bare_import = sys.executable, "-c", "import lark, pysat.solvers"
    starts = seconds_in_turns((COMMAND, trivial(folder)), bare_import, rounds=30)
    pairs = {
        f"Read {len(text) / 1e6:.1f} MB; Lark builds a tree, token by token": (
            best_seconds(lambda: read_text(text)),
            best_seconds(lambda: by_tokens.parse(text), 2),
        ),
        "Solve a trivial file; Python imports lark and pysat.solvers": tuple(map(min, starts)),
    }
    rows = [
        [task, f"{ours:.3f} s", f"{peer:.3f} s", f"{ours / peer:.3g}"] for task, (ours, peer) in pairs.items()
    ]
    print(markdown(["Task; peer", "linenc", "Peer", "Ratio"], rows))


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(scratch)
