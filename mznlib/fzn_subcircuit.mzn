include "alldifferent.mzn";

predicate fzn_subcircuit(array [int] of var int: xs) = linenc_subcircuit(xs, linenc_first(index_set(xs)));
