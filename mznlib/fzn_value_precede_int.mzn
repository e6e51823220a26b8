% seen[i] may hold only if s occurs before position i: two clauses for each item.
predicate fzn_value_precede_int(int: s, int: t, array [int] of var int: x) =
  let {
    array [int] of var int: items = array1d(x);
    array [1..length(x) + 1] of var bool: seen;
  } in
    not seen[1] /\
    forall (i in 1..length(x)) ((seen[i + 1] -> seen[i] \/ items[i] = s) /\ (items[i] = t -> seen[i]));
