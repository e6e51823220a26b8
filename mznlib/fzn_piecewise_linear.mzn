include "linenc_segments.mzn";

predicate fzn_piecewise_linear(
  var float: x, var float: y, array [int] of float: x_knot, array [int] of float: y_knot
) =
  assert(index_set(x_knot) = index_set(y_knot) /\ length(x_knot) > 0, "piecewise_linear: index sets unequal or empty") /\
  linenc_on_segments(x, y, linenc_starts(x_knot), linenc_ends(x_knot), linenc_starts(y_knot), linenc_ends(y_knot));
