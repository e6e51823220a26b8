include "sort_fn.mzn";

% The standard version fails if the two arrays start at different indices.
predicate fzn_sort_reif(array [int] of var int: xs, array [int] of var int: ys, var bool: b) =
  b <-> if length(xs) = 0 then true else sort(array1d(xs)) = array1d(ys) endif;
