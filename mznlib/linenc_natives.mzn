% The predicates that fzn-linenc encodes itself. FlatZinc arrays start at 1 and have one
% dimension, so first indices are passed explicitly and tables row by row.

% The values of x differ, apart from those in `exempt`.
predicate linenc_all_different(array [int] of var int: x, set of int: exempt);

% Exactly `total` of x take one of `values`.
predicate linenc_among(array [int] of var int: x, set of int: values, var int: total);

predicate linenc_inverse(array [int] of var int: f, int: f_first, array [int] of var int: g, int: g_first);

predicate linenc_table(array [int] of var int: x, array [int] of int: rows);

% `moves` has a row for each state and a column for each symbol; state 0 fails.
predicate linenc_regular(
  array [int] of var int: x, int: states, set of int: symbols,
  array [int] of int: moves, int: start, set of int: accepting
);

% Node 1 is the root and node 0 accepts. Each edge goes down one level.
predicate linenc_mdd(
  array [int] of var int: x, array [int] of int: level,
  array [int] of int: tail, array [int] of set of int: label, array [int] of int: head
);

predicate linenc_circuit(array [int] of var int: successor, int: first);

predicate linenc_subcircuit(array [int] of var int: successor, int: first);

% Durations, demands and the capacity are not negative.
predicate linenc_cumulative(
  array [int] of var int: start, array [int] of var int: duration,
  array [int] of var int: demand, var int: capacity
);

% Unless `strict`, a task or box with a size of zero may lie anywhere.
predicate linenc_disjunctive(array [int] of var int: start, array [int] of var int: duration, bool: strict);

predicate linenc_diffn(
  array [int] of var int: x, array [int] of var int: y,
  array [int] of var int: dx, array [int] of var int: dy, bool: strict
);
