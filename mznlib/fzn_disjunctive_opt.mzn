include "linenc_tasks.mzn";

predicate fzn_disjunctive_opt(array [int] of var opt int: start, array [int] of var int: duration) =
  linenc_disjunctive(linenc_starts(start), linenc_if_present(start, duration), false);
