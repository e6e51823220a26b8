"""Reads `goal_hierarchy`: several objectives, by priority."""

from typing import Any

from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc import signatures
from fzn_linenc.flatzinc.model import Annotation, Goal, Model

_GOALS = {
    **dict.fromkeys(("min_goal", "int_min_goal", "float_min_goal"), (1, signatures.NUMBER)),
    **dict.fromkeys(("max_goal", "int_max_goal", "float_max_goal"), (-1, signatures.NUMBER)),
    "sat_goal": (-1, signatures.FLAG),
}


def take_goals(model: Model) -> None:
    """Move them from the annotations to `model.goals`. An objective comes before them all."""
    for name, args in model.search:
        if name == "goal_hierarchy":
            if len(args) != 1 or type(args[0]) is not list:
                raise InputError("goal_hierarchy takes one array of goals")
            model.goals += map(_goal, args[0])
    model.search = tuple([item for item in model.search if item.name != "goal_hierarchy"])
    if model.goals and model.goal != "satisfy":
        model.goals.insert(0, Goal(1 if model.goal == "minimize" else -1, model.objective))
        model.goal, model.objective = "satisfy", 0


def _goal(item: Any) -> Goal:
    if not isinstance(item, Annotation) or item.name not in _GOALS or len(item.args) != 1:
        raise InputError(f"each goal in goal_hierarchy must be one of {', '.join(_GOALS)}, with one argument")
    sense, kind = _GOALS[item.name]
    signatures.check_value(kind, item.args[0], f"the argument of {item.name}")
    return Goal(sense, item.args[0])
