include "linenc_tasks.mzn";

predicate fzn_cumulative_opt_reif(
  array [int] of var opt int: start, array [int] of var int: duration, array [int] of var int: resource,
  var int: capacity, var bool: bb
) = linenc_fits_exactly_if(bb, linenc_starts(start), array1d(duration), linenc_if_present(start, resource), capacity);
