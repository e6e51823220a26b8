"""The instances to run: generated from mzn_models/, or found in a MiniZinc Challenge checkout."""

from pathlib import Path

from fzn_linenc.compare.runs import Instance
from mzn_models import generate

MODELS = Path(generate.__file__).parent

# Each family's generator and sizes. The knapsacks vary one parameter of the paper's default at a time.
FAMILIES: dict[str, tuple[str, dict[str, int]]] = {
    "knapsack": ("knapsack", {}),
    "knapsack-n80": ("knapsack", {"n": 80}),
    "knapsack-amax32": ("knapsack", {"amax": 32}),
    "knapsack-d100": ("knapsack", {"d": 100}),
    **{name: (name, {}) for name in generate.FAMILIES if name != "knapsack"},
}


def generated(folder: Path, seeds: range) -> list[Instance]:
    folder.mkdir(parents=True, exist_ok=True)
    instances = []
    for family, (generator, sizes) in FAMILIES.items():
        for seed in seeds:
            data = folder / f"{family}-{seed}.dzn"
            data.write_text(generate.dzn(generator, seed, **sizes))
            instances.append(Instance(family, data.stem, [MODELS / generate.FAMILIES[generator][1], data]))
    return instances


def from_challenge(checkout: Path, listing: Path | None) -> list[Instance]:
    """Data goes with the model in or above its folder. `listing` names the data files, or whole models."""
    if listing:
        paths = [checkout / line for line in listing.read_text().splitlines() if line and line[0] != "#"]
    else:
        paths = sorted(path for path in checkout.rglob("*") if path.suffix in (".dzn", ".json"))
    instances = []
    for data in paths:
        models = list(data.parent.glob("*.mzn")) or list(data.parent.parent.glob("*.mzn"))
        files = [data] if data.suffix == ".mzn" else [*models, data] if len(models) == 1 else []
        if files and data.exists():
            instances.append(Instance("challenge", data.relative_to(checkout).as_posix(), files))
        elif listing:
            raise FileNotFoundError(f"{data} must exist, with one model beside it")
    return instances
