predicate bool_clause_reif(array [int] of var bool: xs, array [int] of var bool: ys, var bool: b);
predicate array_int_maximum(var int: m, array [int] of var int: xs);
predicate array_int_minimum(var int: m, array [int] of var int: xs);
predicate array_float_maximum(var float: m, array [int] of var float: xs);
predicate array_float_minimum(var float: m, array [int] of var float: xs);

% These do without `max` and `min`. Under -O2, MiniZinc 2.10 can mistake one variable of the first pass for
% another if only the second instantiates those functions.

predicate array_int_maximum_reif(var int: m, array [int] of var int: xs, var bool: b) =
  if length(xs) = 0 then not b else let { var int: y; constraint array_int_maximum(y, xs) } in b <-> m = y endif;

predicate array_int_minimum_reif(var int: m, array [int] of var int: xs, var bool: b) =
  if length(xs) = 0 then not b else let { var int: y; constraint array_int_minimum(y, xs) } in b <-> m = y endif;

predicate array_float_maximum_reif(var float: m, array [int] of var float: xs, var bool: b) =
  if length(xs) = 0 then not b else let { var float: y; constraint array_float_maximum(y, xs) } in b <-> m = y endif;

predicate array_float_minimum_reif(var float: m, array [int] of var float: xs, var bool: b) =
  if length(xs) = 0 then not b else let { var float: y; constraint array_float_minimum(y, xs) } in b <-> m = y endif;
