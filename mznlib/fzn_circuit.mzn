include "all_different.mzn";

predicate fzn_circuit(array [int] of var int: xs) = linenc_circuit(xs, linenc_first(index_set(xs)));
