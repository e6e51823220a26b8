include "linenc_costs.mzn";

predicate fzn_cost_mdd(
  array [int] of var int: xs, int: N, array [int] of int: level, int: E, array [int] of int: from,
  array [int] of set of int: label, array [int] of int: cost, array [int] of int: to, var int: total_cost
) =
  linenc_path_costs(
    total_cost, array1d(xs), N, [{e | e in 1..E where level[from[e]] = i} | i in 1..length(xs)], from, label, cost, to
  );
