predicate fzn_circuit(array [int] of var int: x) = linenc_circuit(x, linenc_first(index_set(x)));
