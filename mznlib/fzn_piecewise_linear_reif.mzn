include "linenc_segments.mzn";

predicate fzn_piecewise_linear_reif(
  var float: x, var float: y, array [int] of float: x_knot, array [int] of float: y_knot, var bool: b
) =
  b <-> linenc_on_any_segment(
    x, y, linenc_starts(x_knot), linenc_ends(x_knot), linenc_starts(y_knot), linenc_ends(y_knot)
  );
