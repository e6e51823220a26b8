include "linenc_counting.mzn";

predicate fzn_nvalue_reif(var int: n, array [int] of var int: xs, var bool: b) = b <-> n = linenc_distinct_values(xs);
