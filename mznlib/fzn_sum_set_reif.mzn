% The standard version tests the indices of `values`, not the values.
predicate fzn_sum_set_reif(
  array [int] of int: values, array [int] of int: weights, var set of int: selected, var int: total, var bool: b
) = b <-> total = sum (i in index_set(values)) (weights[i] * linenc_has(selected, values[i]));
