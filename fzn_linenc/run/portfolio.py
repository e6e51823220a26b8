"""How the workers of `-p` differ. What the user has chosen is left alone."""

from typing import Any

from fzn_linenc.options import OPTIONS, SEARCH_INGREDIENTS, Options

# Each row changes the defaults for one worker. Later workers repeat the rows with other seeds.
_ROLES: list[dict[str, Any]] = [
    {"without": "lns,dive"},
    {"without": "core", "sorter": "cardinality"},
    {"strategy": "lns", "objective_encoder": "sn-opt"},
    {"strategy": "core", "sat_solver": "cadical195"},
    {"strategy": "bisect", "int_encoding": "log", "without": "phases"},
    {"strategy": "descent", "grouping": "off"},
]


def size(options: Options) -> int:
    return 1 if options.fixed_search or options.encode_only else max(options.processes, 1)


def role(options: Options, number: int) -> Options:
    if size(options) == 1:
        return options.but(processes=1)
    share = options.memory_limit // size(options) if number else options.memory_limit
    changes = {**_ROLES[number % len(_ROLES)]}
    return _changed(options, changes).but(seed=options.seed + number, memory_limit=max(share, 1))


def plainest(options: Options) -> Options:
    """After a crash: plain descent, and if possible another engine, which takes no calls back into Python."""
    needs_cadical = options.fixed_search or (options.encoder, options.objective_encoder) != ("auto", "same")
    extras = [name for name in SEARCH_INGREDIENTS if name not in ("descent", "phases")]
    changes = {"without": ",".join(extras), **({} if needs_cadical else {"sat_solver": "glucose42"})}
    return _changed(options, changes).but(strategy="descent", processes=size(options))


def _changed(options: Options, changes: dict[str, Any]) -> Options:
    chosen = {name for name, option in OPTIONS.items() if getattr(options, name) != option.default}
    chosen |= {"objective_encoder"} if "encoder" in chosen else set()
    without = f"{options.without},{changes.get('without', '')}"
    return options.but(**{name: changes[name] for name in changes.keys() - chosen} | {"without": without})
