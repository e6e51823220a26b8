% What the first pass must not take from the standard library. Its constraints are thrown away,
% so a predicate that demands nothing only costs the bounds that it might have given.

include "../linenc_helpers.mzn";
include "../linenc_floats.mzn";

% Sets that it merged would be merged in the second pass too, which then fails to replace them by Booleans.
predicate set_eq(var set of int: s, var set of int: t) = set_subset(s, t) /\ set_subset(t, s);

% The standard library aborts where these are reified. Here they leave b free.

predicate circuit_reif(array [int] of var int: xs, var bool: b) = true;
predicate subcircuit_reif(array [int] of var int: xs, var bool: b) = true;
predicate table_reif(array [int] of var bool: xs, array [int, int] of bool: tuples, var bool: b) = true;
predicate table_reif(array [int] of var opt int: xs, array [int, int] of opt int: tuples, var bool: b) = true;

predicate seq_precede_chain_reif(array [int] of var int: xs, var bool: b) = true;
predicate seq_precede_chain_reif(array [int] of var set of int: xs, var bool: b) = true;
predicate value_precede_reif(int: before, int: after, array [int] of var int: xs, var bool: b) = true;
predicate value_precede_reif(int: before, int: after, array [int] of var set of int: xs, var bool: b) = true;
predicate value_precede_chain_reif(array [int] of int: order, array [int] of var int: xs, var bool: b) = true;
predicate value_precede_chain_reif(array [int] of int: order, array [int] of var set of int: xs, var bool: b) = true;

predicate regular_reif(
  array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0, set of int: F, var bool: b
) = true;
predicate regular_reif(
  array [int] of var int: xs, int: Q, set of int: S, array [int, int] of int: d, int: q0, set of int: F,
  var bool: b
) = true;
predicate regular_nfa_reif(
  array [int] of var int: xs, int: Q, int: S, array [int, int] of set of int: d, int: q0, set of int: F,
  var bool: b
) = true;
predicate regular_nfa_reif(
  array [int] of var int: xs, int: Q, set of int: S, array [int, int] of set of int: d, int: q0, set of int: F,
  var bool: b
) = true;
predicate cost_regular_reif(
  array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0, set of int: F,
  array [int, int] of int: cost, var int: total_cost, var bool: b
) = true;
predicate cost_mdd_reif(
  array [int] of var int: xs, int: N, array [int] of int: level, int: E, array [int] of int: from,
  array [int] of set of int: label, array [int] of int: cost, array [int] of int: to, var int: total_cost,
  var bool: b
) = true;

predicate piecewise_linear_reif(
  var float: x, var float: y, array [int] of float: x_knot, array [int] of float: y_knot, var bool: b
) = true;
predicate piecewise_linear_reif(
  var float: x, var float: y, array [int] of float: x_start, array [int] of float: x_end,
  array [int] of float: y_start, array [int] of float: y_end, var bool: b
) = true;

predicate connected_reif(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns, array [int] of var bool: es,
  var bool: b
) = true;
predicate dconnected_reif(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns, array [int] of var bool: es,
  var bool: b
) = true;
predicate dag_reif(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns, array [int] of var bool: es,
  var bool: b
) = true;
predicate reachable_reif(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = true;
predicate reachable_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = true;
predicate dreachable_reif(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = true;
predicate dreachable_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = true;
predicate tree_reif(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = true;
predicate tree_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = true;
predicate dtree_reif(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = true;
predicate dtree_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = true;
predicate path_reif(
  array [int] of int: from, array [int] of int: to, var int: source, var int: sink, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = true;
predicate path_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, var int: source, var int: sink,
  array [int] of var bool: ns, array [int] of var bool: es, var bool: b
) = true;
predicate dpath_reif(
  array [int] of int: from, array [int] of int: to, var int: source, var int: sink, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = true;
predicate dpath_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, var int: source, var int: sink,
  array [int] of var bool: ns, array [int] of var bool: es, var bool: b
) = true;
predicate bounded_path_reif(
  array [int] of int: from, array [int] of int: to, array [int] of int: w, var int: source, var int: sink,
  array [int] of var bool: ns, array [int] of var bool: es, var int: weight_bound, var bool: b
) = true;
predicate bounded_path_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, array [int] of int: w, var int: source,
  var int: sink, array [int] of var bool: ns, array [int] of var bool: es, var int: weight_bound, var bool: b
) = true;
predicate bounded_dpath_reif(
  array [int] of int: from, array [int] of int: to, array [int] of int: w, var int: source, var int: sink,
  array [int] of var bool: ns, array [int] of var bool: es, var int: weight_bound, var bool: b
) = true;
predicate bounded_dpath_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, array [int] of int: w, var int: source,
  var int: sink, array [int] of var bool: ns, array [int] of var bool: es, var int: weight_bound, var bool: b
) = true;
predicate steiner_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, array [int] of int: w,
  array [int] of var bool: ns, array [int] of var bool: es, var int: weight_bound, var bool: b
) = true;
predicate dsteiner_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, array [int] of int: w, var int: root,
  array [int] of var bool: ns, array [int] of var bool: es, var int: weight_bound, var bool: b
) = true;
predicate weighted_spanning_tree_reif(
  array [int] of int: from, array [int] of int: to, array [int] of int: w, array [int] of var bool: es,
  var int: weight_bound, var bool: b
) = true;
predicate d_weighted_spanning_tree_reif(
  array [int] of int: from, array [int] of int: to, array [int] of int: w, var int: root,
  array [int] of var bool: es, var int: weight_bound, var bool: b
) = true;
predicate weighted_spanning_tree_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, array [int] of int: w,
  array [int] of var bool: es, var int: weight_bound, var bool: b
) = true;
predicate d_weighted_spanning_tree_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, array [int] of int: w, var int: root,
  array [int] of var bool: es, var int: weight_bound, var bool: b
) = true;
