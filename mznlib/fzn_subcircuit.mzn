predicate fzn_subcircuit(array [int] of var int: x) = linenc_subcircuit(x, linenc_first(index_set(x)));
