% The value_precede family, stated with definitions only, so that it can be reified.
% Presolve drops the half of each definition that is not needed.

% Whether any of `flags` holds before each position.
function array [int] of var bool: linenc_seen(array [int] of var bool: flags) :: promise_total =
  let {
    array [1..length(flags)] of var bool: seen;
    constraint forall (i in 1..length(flags)) (seen[i] = if i = 1 then false else seen[i - 1] \/ flags[i - 1] endif);
  } in seen;

predicate linenc_comes_first(array [int] of var bool: early, array [int] of var bool: late) =
  let { array [int] of var bool: seen = linenc_seen(early) } in forall (i in index_set(late)) (late[i] -> seen[i]);

predicate linenc_precedes(int: before, int: after, array [int] of var int: xs) =
  linenc_comes_first([x = before | x in xs], [x = after | x in xs]);

predicate linenc_precedes_in_options(int: before, int: after, array [int] of var opt int: xs) =
  linenc_comes_first([x = before | x in xs], [x = after | x in xs]);

% A set that holds both values, or neither, does not count.
predicate linenc_precedes_in_sets(int: before, int: after, array [int] of var set of int: xs) =
  linenc_comes_first(
    [linenc_has(x, before) /\ not linenc_has(x, after) | x in xs],
    [linenc_has(x, after) /\ not linenc_has(x, before) | x in xs]
  );

% The largest of 0 and the first i values, for each i from 0 on.
function array [int] of var int: linenc_records(array [int] of var int: xs) :: promise_total =
  let {
    int: top = if forall (x in xs) (has_bounds(x)) then max([0] ++ [ub(x) | x in xs]) else infinity endif;
    array [0..length(xs)] of var 0..top: highest;
    constraint highest[0] = 0;
    constraint forall (i in 1..length(xs)) (highest[i] = max(highest[i - 1], xs[i]));
  } in highest;

predicate linenc_rises_by_ones(array [int] of var int: xs) =
  let { array [int] of var int: highest = linenc_records(array1d(xs)) } in
    forall (i in 1..length(xs)) (highest[i] <= highest[i - 1] + 1);

predicate linenc_sets_rise_by_ones(array [int] of var set of int: xs) =
  linenc_rises_by_ones([max([0] ++ [e * bool2int(e in x) | e in ub(x) where e > 0]) | x in xs]);

predicate linenc_chain(array [int] of int: order, array [int] of var int: xs) =
  if order = [k | k in 1..length(order)] /\ forall (x in xs) (linenc_stays_in(x, -infinity..length(order))) then
    linenc_rises_by_ones(xs)
  else
    forall (k in 2..length(order)) (linenc_precedes(order[k - 1], order[k], xs))
  endif;

predicate linenc_chain_in_sets(array [int] of int: order, array [int] of var set of int: xs) =
  forall (k in 2..length(order)) (linenc_precedes_in_sets(order[k - 1], order[k], xs));
