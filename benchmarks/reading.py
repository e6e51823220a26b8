"""Reading and starting up, beside plain Lark and a bare import: python -m benchmarks.reading"""

import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from lark import Lark

from benchmarks.measure import COMMAND, best_seconds, league, output_of
from benchmarks.tables import markdown
from fzn_linenc.flatzinc.text_reader import grammar, read_text


def main(folder: str) -> None:
    text = league(folder, 22).read_text()
    by_tokens = Lark(grammar(short_cuts=False), parser="lalr")
    trivial = Path(folder, "trivial.fzn")
    trivial.write_text("var 1..3: x :: output_var;\nsolve satisfy;\n")
    commands = (COMMAND, trivial), (sys.executable, "-c", "import lark, pysat.solvers")
    # In turns, as the machine's speed drifts by more than the two differ.
    starts = [[best_seconds(partial(output_of, *words), 1) for words in commands] for _ in range(30)]
    pairs = {
        f"Read {len(text) / 1e6:.1f} MB; Lark builds a tree, token by token": (
            best_seconds(lambda: read_text(text)),
            best_seconds(lambda: by_tokens.parse(text), 2),
        ),
        "Solve a trivial file; Python imports lark and pysat.solvers": tuple(map(min, zip(*starts))),
    }
    rows = [
        [task, f"{ours:.3f} s", f"{peer:.3f} s", f"{ours / peer:.3g}"] for task, (ours, peer) in pairs.items()
    ]
    print(markdown(["Task; peer", "linenc", "Peer", "Ratio"], rows))


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(scratch)
