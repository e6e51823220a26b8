predicate fzn_disjunctive_strict(array [int] of var int: start, array [int] of var int: duration) =
  linenc_disjunctive(start, duration, true);
