"""The shapes that models are made of. Each adds some steps to a `Builder`."""

from tests.fuzzing.shapes import builtins, decimals, idioms, labels, plans, programs, schedules

# With how often each is drawn.
SHAPES = (
    builtins.SHAPES
    | decimals.SHAPES
    | idioms.SHAPES
    | labels.SHAPES
    | programs.SHAPES
    | schedules.SHAPES
    | plans.SHAPES
)

# These are also models on their own, as other constraints would hide what they are for.
ALONE = [
    *programs.SHAPES,
    *schedules.SHAPES,
    *plans.SHAPES,
    *(labels.tour, labels.tour, labels.all_different, labels.regular, labels.mdd),
    *[idioms.price_lists, idioms.conditional] * 2,
    *(idioms.grid_lookup, idioms.remainder, idioms.multiple, builtins.trivialities),
]
