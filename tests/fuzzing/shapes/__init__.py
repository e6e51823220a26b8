"""The shapes that models are made of. Each adds some steps to a `Builder`."""

from tests.fuzzing.shapes import builtins, decimals, idioms, labels, schedules

# With how often each is drawn.
SHAPES = builtins.SHAPES | decimals.SHAPES | idioms.SHAPES | labels.SHAPES | schedules.SHAPES
