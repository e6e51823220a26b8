"""Makes a failing case smaller for as long as it fails in the same way."""

from tests.fuzzing.models import Call, Defined, Free, Goal, Required


def shrink(case, still_fails, tries):
    shrunk = None
    while shrunk != case and tries:
        shrunk = case
        for smaller_cases in (_fewer_steps, _plainer_runs, _plainer_goal, _plainer_steps):
            position = 0  # those before it have been tried in vain
            while tries and position < len(candidates := list(smaller_cases(case))):
                tries -= 1
                if still_fails(candidates[position]):
                    case = candidates[position]
                else:
                    position += 1
    return case


def _without_runs_of(items):
    """Long runs are left out first."""
    length = len(items)
    while length:
        for start in reversed(range(0, len(items), length)):
            yield items[:start] + items[start + length :]
        length //= 2


def _with(case, **changes):
    return case._replace(model=case.model._replace(**changes))


def _plainer_runs(case):
    if len(case.runs) > 1:
        yield from (case._replace(runs=[run._replace(hears=False)]) for run in case.runs)
    for position, run in enumerate(case.runs):
        options, without = run.options, run.options.get("without", "").split(",")
        changes = [{"shrunk": fewer} for fewer in _without_runs_of(run.shrunk)]
        changes += [{"options": dict(fewer)} for fewer in _without_runs_of(list(options.items()))]
        changes += [
            {"options": options | {"without": ",".join(fewer)}}
            for fewer in _without_runs_of(without)
            if fewer
        ]
        changes += [{"lies": 0}] if run.lies else []
        for change in changes:
            yield case._replace(
                runs=[*case.runs[:position], run._replace(**change), *case.runs[position + 1 :]]
            )


def _plainer_goal(case):
    model = case.model
    if model.objective:
        yield _with(case, objective=None)
    yield from (_with(case, hierarchy=fewer) for fewer in _without_runs_of(model.hierarchy))
    yield from (_with(case, assumed=fewer) for fewer in _without_runs_of(model.assumed))
    if model.shuffle:
        yield _with(case, shuffle=0)
    yield from (_with(case, search=fewer) for fewer in _without_runs_of(model.search))
    for position, call in enumerate(model.search):
        for args in _shorter(call.args or []):
            yield _with(
                case, search=[*model.search[:position], Call(call.name, args), *model.search[position + 1 :]]
            )


def _fewer_steps(case):
    """A variable that goes is replaced by its planted value."""
    model = case.model
    unconstrained = model._replace(steps=[_unbounded(step) for step in model.variables])
    planted = unconstrained.solutions({step.name: step.planted for step in model.steps if type(step) is Free})
    for steps in _without_runs_of(model.steps) if planted.size else ():
        kept = {step.name for step in steps if type(step) is not Required}
        values = {
            name: bool(value) if name[0] == "b" else value
            for name, [value] in planted.columns.items()
            if name not in kept
        }
        yield _with(
            case,
            steps=[s if type(s) is Free else s._replace(args=_substituted(s.args, values)) for s in steps],
            shown=[name for name in model.shown if name in kept],
            objective=_substituted(model.objective, values),
            hierarchy=_substituted(model.hierarchy, values),
            assumed=[name for name in model.assumed if name in kept],
            search=_substituted(model.search, values),
        )
    if not planted.size:
        constraints = [step for step in model.steps if type(step) is Required]
        yield from (_with(case, steps=[s for s in model.steps if s is not gone]) for gone in constraints)


def _unbounded(step):
    return step._replace(domain=None) if type(step) is Defined else step._replace(values=None)


def _substituted(arg, values):
    if type(arg) is list:
        return [_substituted(item, values) for item in arg]
    if type(arg) is Goal:
        return Goal(arg.sense, _substituted(arg.operand, values))
    if type(arg) is Call:
        return Call(arg.name, _substituted(arg.args, values))
    return values.get(arg, arg) if type(arg) is str else arg


def _plainer_steps(case):
    steps = case.model.steps
    for position, step in enumerate(steps):
        plainer = [step._replace(note="")] if step.note else []
        if type(step) is not Free:
            plainer += [step._replace(args=args) for args in _shorter(step.args)]
        elif step.name[0] != "b" and step.domain != step.values:
            plainer.append(step._replace(domain=step.values))
        for other in plainer:
            yield _with(case, steps=[*steps[:position], other, *steps[position + 1 :]])


def _shorter(args):
    """Arrays of the same length lose the same item. The product refuses those that stop making sense."""
    for length in sorted({len(arg) for arg in args if type(arg) is list}):
        for gone in range(length if length <= 12 else 0):
            yield [a[:gone] + a[gone + 1 :] if type(a) is list and len(a) == length else a for a in args]
