predicate fzn_among(var int: n, array [int] of var int: xs, set of int: values) = linenc_among(xs, values, n);
