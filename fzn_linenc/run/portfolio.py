"""How the workers of `-p` differ. What the user has chosen is left alone."""

from typing import Any

from fzn_linenc.options import OPTIONS, Options

# Each row changes the defaults for one worker. Later workers repeat the rows with other seeds.
_ROLES: list[dict[str, Any]] = [
    {"without": "lns,dive"},
    {"without": "core", "sorter": "cardinality"},
    {"strategy": "lns", "objective_encoder": "sn-opt"},
    {"strategy": "core", "sat_solver": "cadical195"},
    {"strategy": "bisect", "int_encoding": "log", "without": "phases"},
    {"strategy": "descent", "grouping": "off"},
]


def worker_options(options: Options) -> list[Options]:
    if options.processes <= 1 or options.fixed_search or options.encode_only:
        return [options.but(processes=1)]
    chosen = {name for name, option in OPTIONS.items() if getattr(options, name) != option.default}
    chosen |= {"objective_encoder"} if "encoder" in chosen else set()
    return [
        options.but(
            **{name: value for name, value in _ROLES[number % len(_ROLES)].items() if name not in chosen},
            seed=options.seed + number,
        )
        for number in range(options.processes)
    ]
