include "linenc_tasks.mzn";

predicate fzn_cumulative_opt(
  array [int] of var opt int: start, array [int] of var int: duration, array [int] of var int: resource,
  var int: capacity
) = linenc_cumulative(linenc_starts(start), duration, linenc_if_present(start, resource), capacity);
