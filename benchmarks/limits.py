"""How time and memory grow with the file, and how closely -t holds: python -m benchmarks.limits"""

from tempfile import TemporaryDirectory

from benchmarks.measure import league, linenc
from fzn_linenc.compare.tables import markdown

_SHARES = (0.05, 0.2, 0.4, 0.6, 0.8, 1.2)  # of the time before the search, so as to stop in every phase


def main(folder: str) -> None:
    files = [league(folder, teams) for teams in (14, 29)]
    runs = [linenc("--encode-only", file) for file in files]
    sizes = [
        (file.stat().st_size / 1e6, run.seconds, int(run.statistics["peakMem"]))
        for file, run in zip(files, runs)
    ]
    rows = [[f"{size:.1f} MB", f"{seconds:.1f} s", f"{memory} MB"] for size, seconds, memory in sizes]
    rows.append([f"x {large / small:.1f}" for small, large in zip(*sizes)])
    print(markdown(["File", "Read and encode", "Memory"], rows))

    limits = [round(share * runs[1].seconds, 1) for share in _SHARES]
    late = [linenc("-t", round(1000 * limit), files[1]).seconds - limit for limit in limits]
    print(
        markdown(["Limit", *[f"{limit} s" for limit in limits]], [["Late by", *[f"{s:.2f} s" for s in late]]])
    )


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(scratch)
