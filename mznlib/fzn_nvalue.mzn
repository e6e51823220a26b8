include "linenc_counting.mzn";

predicate fzn_nvalue(var int: n, array [int] of var int: xs) =
  n in min(1, length(xs))..length(xs) /\ n = linenc_distinct_values(xs);
