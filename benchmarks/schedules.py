"""How one `cumulative` with a long horizon scales: python -m benchmarks.schedules"""

from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.measure import flatten, linenc
from fzn_linenc.compare.tables import markdown

_MODEL = """include "cumulative.mzn";
array [int] of int: length = {lengths};
array [int] of int: demand = {demands};
array [index_set(length)] of var 0..{horizon}: start;
constraint cumulative(start, length, demand, 10);
solve minimize max (i in index_set(length)) (start[i] + length[i]);
"""


def row(folder: str, tasks: int) -> list[str]:
    random = Random(tasks)
    lengths, demands = ([random.randint(1, most) for _ in range(tasks)] for most in (100, 6))
    model = Path(folder, "schedule.mzn")
    model.write_text(_MODEL.format(lengths=lengths, demands=demands, horizon=50 * tasks))
    file = flatten(model.with_suffix(".fzn"), model)
    first, later = linenc("-n", 1, file), linenc("-t", 10_000, file)
    energy = sum(map(int.__mul__, lengths, demands))
    makespans = [first.statistics["objective"], later.statistics["objective"], str(-(-energy // 10))]
    return [str(tasks), f"{first.seconds:.1f} s", f"{first.statistics['peakMem']} MB", *makespans]


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        heads = ["Tasks", "First solution", "Memory", "Its makespan", "After 10 s", "Energy bound"]
        print(markdown(heads, [row(scratch, tasks) for tasks in (200, 2000)]))
