include "linenc_costs.mzn";

% Unrolls the automaton: after the root, a node for each position and state.
predicate fzn_cost_regular(
  array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0, set of int: F,
  array [int, int] of int: cost, var int: total_cost
) =
  let { int: n = length(xs) } in
    if n = 0 then
      total_cost = 0 /\ q0 in F
    else
      linenc_path_costs(
        total_cost,
        array1d(xs),
        1 + n * Q,
        [
          {((i - 1) * Q + q - 1) * S + s | q in 1..Q, s in 1..S where d[q, s] in if i < n then 1..Q else F endif}
        | i in 1..n],
        [if i = 1 /\ q = q0 then 1 else 1 + (i - 1) * Q + q endif | i in 1..n, q in 1..Q, s in 1..S],
        [{s} | i in 1..n, q in 1..Q, s in 1..S],
        [cost[q, s] | i in 1..n, q in 1..Q, s in 1..S],
        [if i < n then 1 + i * Q + d[q, s] else 0 endif | i in 1..n, q in 1..Q, s in 1..S]
      )
    endif;
