% The run stays in state 0 once it has failed.
predicate fzn_cost_regular_reif(
  array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0, set of int: F,
  array [int, int] of int: cost, var int: total_cost, var bool: b
) =
  let {
    int: n = length(xs);
    array [0..Q, 0..S] of int: move =
      array2d(0..Q, 0..S, [if q = 0 \/ e = 0 then 0 else d[q, e] endif | q in 0..Q, e in 0..S]);
    array [0..Q, 0..S] of int: price =
      array2d(0..Q, 0..S, [if q = 0 \/ e = 0 then 0 else cost[q, e] endif | q in 0..Q, e in 0..S]);
    array [int] of var int: symbol = [linenc_confined(x, 1..S, 0) | x in xs];
    array [0..n] of var 0..Q: state;
  } in
    state[0] = q0 /\
    forall (i in 1..n) (state[i] = move[state[i - 1], symbol[i]]) /\
    (b <-> (state[n] in F /\ total_cost = sum (i in 1..n) (price[state[i - 1], symbol[i]])));
