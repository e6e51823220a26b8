"""How the workers differ. What the user has chosen is left alone."""

from itertools import product
from typing import Any

from fzn_linenc.options import MOST_WORKERS, OPTIONS, SEARCH_INGREDIENTS, Options

# The changes to the defaults for each worker, by marginal gain: see `python -m benchmarks.portfolio`.
ROLES: dict[str, dict[str, Any]] = {
    "default": {},
    "improver": {"without": "core,relaxation,dive"},
    "construction": {"without": "core,lns,relaxation,kissat"},
    "relaxation": {"without": "core,lns,subproblems", "grouping": "off"},
    "cores": {"strategy": "core", "without": "construct,on-demand"},
    "lazy": {"encoder": "ld-mdd", "without": "lns"},
    "diagrams": {"encoder": "mdd", "sat_solver": "cadical195"},
    "cardinality": {"without": "core,relaxation,dive,guess", "sorter": "cardinality"},
    "sorters": {"strategy": "descent", "encoder": "sn", "objective_encoder": "sn-opt"},
    "bits": {"strategy": "bisect", "int_encoding": "log", "without": "phases"},
    "fixed search": {"fixed_search": True},
    "adders": {"strategy": "descent", "encoder": "adder"},
}

# All later workers search neighbourhoods, each with its own seed and, for 60 of them, its own formula.
_NEIGHBOURHOODS = [
    {
        "strategy": "lns",
        "without": without,
        "objective_encoder": objective,
        "grouping": grouping,
        "sorter": sorter,
    }
    for objective, grouping, sorter, without in product(
        ("same", "sn-opt", "adder"),
        ("auto", "off"),
        ("mixed", "totalizer", "cardinality", "odd-even", "pairwise"),
        ("", "dive,construct"),
    )
]
_SEED_STRIDE = 1_000_003  # so that runs with nearby seeds share no worker's seed


def size(options: Options) -> int:
    """On a cluster, this is only the most."""
    if options.fixed_search or options.encode_only:
        return 1
    return MOST_WORKERS if options.cluster and options.processes <= 1 else max(options.processes, 1)


def role(options: Options, number: int) -> Options:
    """The first worker may count on all the memory, as others can be stopped for it."""
    options = options.but(processes=size(options))
    if not number:
        return _changed(options, next(iter(ROLES.values())) if options.processes > 1 else {})
    rows, later = list(ROLES.values()), number - len(ROLES)
    share = options.memory_limit if options.cluster else max(options.memory_limit // options.processes, 1)
    changed = _changed(options, rows[number] if later < 0 else _NEIGHBOURHOODS[later % len(_NEIGHBOURHOODS)])
    return changed.but(seed=options.seed + _SEED_STRIDE * number, memory_limit=share)


def plainest(options: Options) -> Options:
    """After a crash: plain descent, and if possible another engine, which makes no calls back into Python."""
    needs_cadical = options.fixed_search or (options.encoder, options.objective_encoder) != ("auto", "same")
    extras = [name for name in SEARCH_INGREDIENTS if name not in ("descent", "phases")]
    changes = {"without": ",".join(extras), **({} if needs_cadical else {"sat_solver": "glucose42"})}
    return _changed(options, changes).but(strategy="descent", processes=size(options))


# A choice of the user's also settles these.
_IMPLIED = {
    "encoder": ["objective_encoder", "int_encoding"],
    "sat_solver": ["fixed_search"],
    "sat_command": ["fixed_search", "encoder"],
    "strategy": ["fixed_search"],
}


def _changed(options: Options, changes: dict[str, Any]) -> Options:
    chosen = {name for name, option in OPTIONS.items() if getattr(options, name) != option.default}
    chosen.update([implied for name in chosen for implied in _IMPLIED.get(name, ())])
    chosen.update(["strategy"] if changes.get("strategy") in options.left_out else [])
    without = ",".join(filter(None, [options.without, changes.get("without")]))
    return options.but(**{name: changes[name] for name in changes.keys() - chosen} | {"without": without})
