% What the reified circuit and subcircuit share. Where b holds, the native constraint does the work.
% Where it does not, the solver must show a reason, which is much smaller than following the successors.

% The successors where b holds, and otherwise one tour through the nodes in order.
function array [int] of var int: linenc_tour_unless(var bool: b, array [int] of var int: xs) :: promise_total =
  let {
    set of int: nodes = index_set(xs);
    array [nodes] of var nodes: tour;
    constraint forall (i in nodes) (
      let { int: next = if i = max(nodes) then min(nodes) else i + 1 endif } in
        (b -> tour[i] = xs[i]) /\ (b \/ tour[i] = next) /\
        if has_bounds(xs[i]) then tour[i] in dom(xs[i]) union {next} else true endif
    );
  } in tour;

% May hold only if some successor is no node, or if the successors never leave a group
% that has some of the `visited` nodes but not all.
function var bool: linenc_strays_or_splits(array [int] of var int: xs, array [int] of var bool: visited)
  :: promise_total =
  let {
    set of int: nodes = index_set(xs);
    array [nodes] of var bool: inside;
    var bool: splits;
    constraint splits -> exists (i in nodes) (visited[i] /\ inside[i]);
    constraint splits -> exists (i in nodes) (visited[i] /\ not inside[i]);
    constraint forall (i, j in nodes where i != j /\ linenc_may_take(xs[i], j)) (inside[i] /\ xs[i] = j -> inside[j]);
  } in splits \/ exists (x in xs) (not (x in nodes));
