include "linenc_segments.mzn";

predicate fzn_piecewise_linear_non_continuous_reif(
  var float: x, var float: y, array [int] of float: x_start, array [int] of float: x_end,
  array [int] of float: y_start, array [int] of float: y_end, var bool: b
) =
  b <-> linenc_on_any_segment(
    x, y, array1d(x_start), array1d(x_end), array1d(y_start), linenc_last_heights(x_start, x_end, y_start, y_end)
  );
