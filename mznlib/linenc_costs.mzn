% The cost of a path through a layered graph. Each step is a function of the step before and of its symbol.
% An edge is priced by its reduced cost: how much it adds to the cheapest way on. No price is then negative, so the
% bounds of the total hold the shortest path, and a limit on it rules out every edge that is too dear by itself.

% For each node the cheapest way to the end, or `never`. Node 0 is the end; `edges` lists those of each layer.
function array [int] of int: linenc_cheapest_ways(
  array [int] of set of int: edges, int: layer, array [int] of int: known, int: never,
  array [int] of int: from, array [int] of int: cost, array [int] of int: to
) =
  if layer = 0 then
    known
  else
    let { set of int: tails = {from[e] | e in edges[layer]} } in
      linenc_cheapest_ways(edges, layer - 1, array1d(index_set(known), [
        if node in tails then
          min([never] ++ [cost[e] + known[to[e]] | e in edges[layer] where from[e] = node /\ known[to[e]] < never])
        else
          known[node]
        endif
      | node in index_set(known)]), never, from, cost, to)
  endif;

% Node 1 is the root. At most one edge of a node has any one value.
predicate linenc_path_costs(
  var int: total, array [int] of var int: xs, int: nodes, array [int] of set of int: edges,
  array [int] of int: from, array [int] of set of int: label, array [int] of int: cost, array [int] of int: to
) =
  let {
    int: n = length(xs);
    array [int] of set of int: values = [
      if has_bounds(xs[i]) then dom(xs[i]) else array_union([label[e] | e in edges[i]]) endif | i in 1..n
    ];
    array [int] of set of int: open = [{e | e in edges[i] where card(label[e] intersect values[i]) > 0} | i in 1..n];
    int: never = 1 + sum (c in cost) (abs(c));
    array [int] of int: rest =
      linenc_cheapest_ways(open, n, array1d(0..nodes, [0] ++ [never | node in 1..nodes]), never, from, cost, to);
  } in
    if rest[1] = never then
      false
    else
      let {
        array [int] of set of int: live = [{e | e in open[i] where rest[to[e]] < never} | i in 1..n];
        array [int] of var int: step = [let { var 1..card(live[i]): taken } in taken | i in 1..n];
        array [int] of var int: node = [1] ++ [[to[e] | e in live[i]][step[i]] | i in 1..n - 1];
      } in
        forall (i in 1..n) (
          let { array [int] of int: e = [edge | edge in live[i]] } in
            linenc_table([node[i], xs[i], step[i]], [
              [from[e[k]], value, k][column] | k in index_set(e), value in label[e[k]] intersect values[i], column in 1..3
            ])
        ) /\
        total = rest[1] + sum (i in 1..n) ([cost[e] + rest[to[e]] - rest[from[e]] | e in live[i]][step[i]])
    endif;
