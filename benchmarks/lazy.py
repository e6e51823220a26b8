"""Long sums with large coefficients, lazily and eagerly: python -m benchmarks.lazy"""

from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.measure import linenc
from fzn_linenc.compare.tables import markdown

_ENCODERS = ("mdd", "sn", "adder", "lcg", "ld-mdd", "auto")
_SECONDS = 60


def selection(items: int, largest: int) -> str:
    """Choose items that fill at most half of each of three budgets, for at least 45% of the profit."""
    random, names = Random(items), [f"x{i}" for i in range(items)]
    lines = [f"var 0..1: {name};" for name in names]
    for sign, percent in (1, 50), (1, 50), (1, 50), (-1, 45):
        row = [sign * random.randint(1, largest) for _ in names]
        lines.append(f"constraint int_lin_le({row},[{','.join(names)}],{sum(row) * percent // 100});")
    return "\n".join([*lines, "solve satisfy;\n"])


def main(folder: str) -> None:
    rows = []
    for items, largest in (40, 1000), (80, 1000):
        file = Path(folder, "selection.fzn")
        file.write_text(selection(items, largest))
        runs = [linenc("--encoder", encoder, "-t", 1000 * _SECONDS, file) for encoder in _ENCODERS]
        cells = [
            f"{f'{run.seconds:.2f} s' if run.is_solved else 'none'}, {run.statistics['peakMem']} MB"
            for run in runs
        ]
        rows.append([items, largest, *cells])
    print(markdown(["n", "amax", *_ENCODERS], rows))


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(scratch)
