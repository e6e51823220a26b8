% The graph constraints, stated so that they can be reified. A subgraph has the nodes ns and the edges es,
% and edge e runs between from[e] and to[e]. Edges are numbered from 1.

% Means b <-> condition. If either turns out to be fixed, 2.6.4 can crash on `<->`, and miscompile two implications.
predicate linenc_tie(var bool: b, var bool: condition) = array_bool_xor([b, condition, true]);

% The nodes that can be reached from `roots`. Those must include every node that an edge leads to from one of them,
% and each but a root must have such an edge from a nearer one.
function array [int] of var bool: linenc_reached(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: roots, array [int] of var bool: es
) :: promise_total =
  let {
    set of int: nodes = index_set(roots);
    array [nodes] of var bool: reached;
    array [nodes] of var 1..card(nodes): distance;
    constraint forall (e in index_set(es)) (es[e] /\ reached[from[e]] -> reached[to[e]]);
    constraint forall (v in nodes) (
      linenc_tie(reached[v], roots[v] \/ exists (e in index_set(es) where to[e] = v) (
        es[e] /\ reached[from[e]] /\ distance[from[e]] < distance[v]
      ))
    );
  } in reached;

predicate linenc_is_subgraph(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns, array [int] of var bool: es
) = forall (e in index_set(es)) (es[e] -> ns[from[e]] /\ ns[to[e]]);

predicate linenc_has_node(array [int] of var bool: ns, var int: node) = exists (v in index_set(ns)) (node = v /\ ns[v]);

predicate linenc_reaches_all(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es
) =
  let {
    array [int] of var bool: reached = linenc_reached(from, to, arrayXd(ns, [root = v | v in index_set(ns)]), es);
  } in linenc_has_node(ns, root) /\ forall (v in index_set(ns)) (ns[v] -> reached[v]);

predicate linenc_dreachable(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es
) = linenc_is_subgraph(from, to, ns, es) /\ linenc_reaches_all(from, to, root, ns, es);

predicate linenc_reachable(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es
) = linenc_dreachable(from ++ to, to ++ from, root, ns, es ++ es);

predicate linenc_connected(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns, array [int] of var bool: es
) =
  if length(ns) = 0 then
    false
  else
    linenc_reachable(from, to, max (v in index_set(ns)) (linenc_or_else(ns[v], v, min(index_set(ns)))), ns, es)
  endif;

predicate linenc_dtree(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es
) = linenc_dreachable(from, to, root, ns, es) /\ sum(es) = sum(ns) - 1;

predicate linenc_tree(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es
) = linenc_reachable(from, to, root, ns, es) /\ sum(es) = sum(ns) - 1;

% A tree in which no node branches, and the two ends are leaves.
predicate linenc_path(
  array [int] of int: from, array [int] of int: to, var int: source, var int: sink,
  array [int] of var bool: ns, array [int] of var bool: es
) =
  linenc_tree(from, to, source, ns, es) /\ linenc_has_node(ns, sink) /\
  forall (v in index_set(ns)) (
    sum (e in index_set(es) where from[e] = v \/ to[e] = v) (es[e]) + (source = v) + (sink = v) <= 2
  );

predicate linenc_weighs(array [int] of int: w, array [int] of var bool: es, var int: total) =
  total = sum (e in index_set(es)) (w[e] * es[e]);
