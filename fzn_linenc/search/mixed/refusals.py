"""What cannot be done with floats that are no counts of a unit, or whose grid only stands for them."""

from fzn_linenc.errors import LinencError
from fzn_linenc.flatzinc.annotations import DIVERSITY
from fzn_linenc.flatzinc.model import Model, View, listed
from fzn_linenc.options import Options


def check_options(model: Model, options: Options) -> None:
    is_diverse = options.diverse or options.within or any(note.name in DIVERSITY for note in model.search)
    views = [x.describe() for x in model.output_operands if isinstance(x, View)]
    sampled = [x.describe() for x in model.output_variables() if x in model.sampled] if model.sampled else []
    continuous = model.continuous.names if model.continuous else []
    for is_asked, action, names in (
        (options.exports or options.proof, "export a formula", continuous or views),
        (options.report or options.report_file, "report on a formula", continuous),
        (options.start, "start from an earlier answer", continuous or views),
        (options.changes != "none", "count changes", sampled),
        (is_diverse, "measure the distance between solutions", continuous or views or sampled),
    ):
        if is_asked and names and (continuous or names is sampled):
            raise LinencError(
                f"cannot {action}, as {listed(names)} {'are' if names[1:] else 'is'} continuous."
                " To search on a grid, give its step, as in --float-step 0.01"
            )
        if is_asked and names:
            raise LinencError(f"cannot {action}, as no integer counts the output {listed(names)}")
