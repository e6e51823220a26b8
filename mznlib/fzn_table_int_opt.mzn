% An absent variable or cell matches anything.
predicate linenc_matches_a_row(array [int] of var opt int: xs, array [int, int] of opt int: tuples) =
  exists (row in index_set_1of2(tuples)) (
    forall (i in index_set(xs) where occurs(tuples[row, i])) (absent(xs[i]) \/ xs[i] = deopt(tuples[row, i]))
  );

predicate fzn_table_int_opt(array [int] of var opt int: xs, array [int, int] of opt int: tuples) =
  linenc_matches_a_row(xs, tuples);

% Without this, 2.6.4 gives false solutions to a model that has the call both plain and negated.
predicate fzn_table_int_opt_reif(array [int] of var opt int: xs, array [int, int] of opt int: tuples, var bool: b) =
  b <-> linenc_matches_a_row(xs, tuples);
