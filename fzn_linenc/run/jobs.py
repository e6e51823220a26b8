"""What a worker does with its job."""

import pickle
import time
from typing import NamedTuple, Protocol

from fzn_linenc.errors import LinencError, TooLargeError
from fzn_linenc.explain.encoder_notes import objective_encoder, place_encoders
from fzn_linenc.flatzinc import source
from fzn_linenc.flatzinc.model import Model
from fzn_linenc.formats.reading import read
from fzn_linenc.run.inputs import stamp
from fzn_linenc.run.protocol import Job, Shared
from fzn_linenc.search.driver import Search
from fzn_linenc.search.events import Channel, Comments, Decided, Started
from fzn_linenc.search.mixed.refusals import check_options
from fzn_linenc.search.plain import WIDTHS, Prepared
from fzn_linenc.search.task import Task


class Outlet(Channel, Protocol):
    def send(self, event: object) -> None: ...


class Reading(NamedTuple):
    model: Model
    objective_encoder: str | None  # that an annotation asks for
    warnings: list[str]
    prepared: Prepared | None = None


def perform(job: Job, channel: Outlet) -> None:
    task, search = begin(job, channel)
    options = task.options
    if job.is_leader:
        _export(task)
        if options.report or options.report_file:
            _report(task, channel)
    if options.encode_only:
        search.encode_only()
        channel.send(Decided("open"))
        return
    verdict = search.run()
    channel.send(Decided(verdict))
    if options.explain_unsat and verdict == "unsatisfiable" and task.model.continuous:
        channel.send(Comments("explanation", ["a conflict among continuous variables cannot be explained"]))
    elif options.explain_unsat and verdict == "unsatisfiable":
        from fzn_linenc.explain.conflict import explain

        channel.send(explain(task))
    is_refuted = verdict == "unsatisfiable" or (verdict == "complete" and task.sense)
    if options.proof and job.is_leader and is_refuted:
        from fzn_linenc.export.formula import prove

        prove(task, search.width, search.record.cost if verdict == "complete" else None)
        channel.send(Comments("proof", []))


def begin(job: Job, channel: Outlet) -> tuple[Task, Search]:
    """Get the model, and share it if that is part of the job."""
    started, reading = time.monotonic(), _read(job)
    model, encoder = reading.model, reading.objective_encoder
    options = job.options.but(objective_encoder=encoder) if encoder else job.options
    task = Task(model, options, channel, job.scratch_folder)
    task.tally.started, task.weights = started, job.weights
    goals = tuple((goal.sense, goal.unit) for goal in model.goals)
    search = Search(task, reading.prepared)
    is_diverse = bool(search.diversity)
    channel.send(
        Started(
            model.output_shapes,
            task.sense,
            model.objective_unit,
            goals,
            _ends_at_optimum(task) and not is_diverse,
            model.start,
            is_diverse,
        )
    )
    for warning in reading.warnings:
        task.warn(warning)
    if job.shares:
        search.give_warnings()  # now, as another worker may end the run before this one searches
        try:
            shared = Shared(pickle.dumps(reading._replace(prepared=search.prepare())), is_prepared=True)
        except RecursionError:
            shared = Shared(_text(job), is_prepared=False)
        channel.send(shared)
    return task, search


def _ends_at_optimum(task: Task) -> bool:
    """Or else something is still to be found once the bounds have met."""
    options = task.options
    return not (task.model.assumptions or options.all_optimal or options.optimal_solutions >= 0)


def _read(job: Job) -> Reading:
    if job.shared and job.shared.is_prepared:
        reading: Reading = pickle.loads(job.shared.data)
        return reading
    model, warnings = read(_text(job), job.name, job.options)
    check_options(model, job.options)
    if job.start:
        from fzn_linenc.answers.distances import with_changes_as_goal
        from fzn_linenc.answers.start import read_start

        model.start, doubts = read_start(job.start, model)
        warnings = warnings + doubts
        if job.options.changes != "none":
            model = with_changes_as_goal(model, job.options.changes == "first")
    return Reading(model, objective_encoder(model), warnings + place_encoders(model))


def _text(job: Job) -> bytes:
    data = job.shared.data if job.shared else job.data
    if data is None:
        data = source.read_file(job.name)
        if job.stamp not in (None, stamp(job.name)):  # a late worker would solve another model
            raise LinencError(f"{job.name} has changed since the run began")
    return data


def _export(task: Task) -> None:
    if task.options.exports:
        from fzn_linenc.export.formula import FORMATS, export

        for name in filter(task.options.exports.__contains__, FORMATS):
            export(task, name, WIDTHS[2])
            task.channel.send(Comments(name, []))


def _report(task: Task, channel: Outlet) -> None:
    from fzn_linenc.explain.report import measure
    from fzn_linenc.export.formula import build

    lines = []
    try:
        built = build(task, "dimacs", WIDTHS[2])
    except TooLargeError as error:  # the search may still do without the whole formula
        task.warn(f"there is no report: {error}")
    else:
        sizes = measure(task.model, built.report, len(built.clauses), built.variables)
        channel.send(sizes)
        lines = sizes.lines() if task.options.report else []
    channel.send(Comments("sizes", lines))
