% A Boolean for each row that the domains allow, so any number of columns will do.
predicate fzn_table_int_reif(array [int] of var int: xs, array [int, int] of int: tuples, var bool: b) =
  b <-> exists (
    row in index_set_1of2(tuples) where forall (i in index_set(xs)) (linenc_may_take(xs[i], tuples[row, i]))
  ) (forall (i in index_set(xs)) (xs[i] = tuples[row, i]));
