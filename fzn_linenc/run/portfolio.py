"""How the workers differ. What the user has chosen is left alone.

A role mostly weights the strategies that one process would give turns to. None is ever left out, so a worker
whose own strategies do not suit the problem turns to the others, and any worker alone can finish the search.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from fzn_linenc.options import MOST_WORKERS, OPTIONS, SEARCH_INGREDIENTS, Options
from fzn_linenc.search.weights import EVEN, Weights


class Role(NamedTuple):
    weights: Weights = EVEN
    changes: Mapping[str, Any] = {}  # to the options


_LOW, _LEAST = 0.2, 0.02


def _favouring(weights: Mapping[str, float]) -> Role:
    return Role(Weights(weights, others=_LEAST))


_NEIGHBOURHOODS = Role(
    Weights({"kernel": _LOW, **dict.fromkeys(("local-search", "relaxation", "formula"), _LEAST)})
)

# The first two split the engines between them. Every worker beyond these searches neighbourhoods.
ROLES = {
    "kernel": Role(Weights({"relaxation": _LEAST, "formula": _LEAST})),
    "formula": _favouring({"formula": 1, "relaxation": 1, "lns": _LOW}),
    "local search": _favouring({"local-search": 1, "lns": _LOW}),
    "neighbourhoods": _NEIGHBOURHOODS,
    "clause learning": _favouring({"kernel": 1}),
    "relaxation": _favouring({"relaxation": 1, "lns": _LOW}),
    "cores": Role(changes={"strategy": "core"}),
    "annotation": Role(changes={"fixed_search": True}),
    "lazy decomposition": Role(changes={"encoder": "ld-sn"}),
    "more neighbourhoods": _NEIGHBOURHOODS,
    "diagrams": Role(changes={"encoder": "mdd", "sat_solver": "cadical195"}),
    "bits": Role(changes={"strategy": "bisect", "int_encoding": "log"}),
}
_SEED_STRIDE = 1_000_003  # so that runs with nearby seeds share no worker's seed


def size(options: Options) -> int:
    """On a cluster, this is only the most."""
    if options.fixed_search or options.encode_only:
        return 1
    return MOST_WORKERS if options.cluster and options.processes <= 1 else max(options.processes, 1)


def role(options: Options, number: int) -> tuple[Options, Weights]:
    """The first worker may count on all the memory, as others can be stopped for it."""
    options = options.but(processes=size(options))
    if options.processes == 1:
        return options, EVEN
    weights, changes = [*ROLES.values()][number] if number < len(ROLES) else _NEIGHBOURHOODS
    shares_memory = number and not options.cluster
    memory = max(options.memory_limit // options.processes, 1) if shares_memory else options.memory_limit
    return _changed(options, changes).but(
        seed=options.seed + _SEED_STRIDE * number, memory_limit=memory
    ), weights


def plainest(options: Options) -> Options:
    """After a crash: descent without the kernel, and if possible on another SAT solver."""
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


def _changed(options: Options, changes: Mapping[str, Any]) -> Options:
    chosen = {name for name, option in OPTIONS.items() if getattr(options, name) != option.default}
    chosen.update([implied for name in chosen for implied in _IMPLIED.get(name, ())])
    chosen.update(["strategy"] if changes.get("strategy") in options.left_out else [])
    without = ",".join(filter(None, [options.without, changes.get("without")]))
    return options.but(**{name: changes[name] for name in changes.keys() - chosen} | {"without": without})
