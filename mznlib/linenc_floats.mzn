% The compiler works out the bounds of floats in doubles, and decides comparisons by them. It also states
% `x != lb(x)` by moving the bound one double, which is lost when it prints 16 digits. So the floats that come
% from integers get a margin around their values: rounding stays inside it, and `!=` leaves a hole.
%
% mzn_reverse_map_var would show the final bounds, but MiniZinc 2.6 then drops unused floats with their domains.

function set of float: linenc_around(float: least, float: most) =
  least - 1e-6 * (1.0 + abs(least))..most + 1e-6 * (1.0 + abs(most));

% This is int2float, which the compiler allows no library to call.
predicate linenc_int2float(var int: x, var float: y);

function var float: int2float(var int: x) :: promise_total =
  if is_fixed(x) then
    int2float(fix(x))
  elseif has_bounds(x) then
    let { var linenc_around(lb(x), ub(x)): y :: is_defined_var; constraint linenc_int2float(x, y) } in y
  else
    let { var float: y :: is_defined_var; constraint linenc_int2float(x, y) } in y
  endif;

% The compiler calls `element` for xs[i], and `element_t` where it has made sure of the index.
function var float: element_t(var int: idx, array [int] of float: x) :: promise_total =
  if length(x) = 0 then
    0.0
  elseif min(x) = max(x) then  % a first pass fixes such a lookup, and MiniZinc 2.6 then aborts in the second
    let { constraint idx in index_set(x) } in min(x)
  else
    let {
      var linenc_around(min(x), max(x)): y :: is_defined_var;
      constraint idx in index_set(x);
      constraint array_float_element(idx - min(index_set(x)) + 1, array1d(x), y) :: defines_var(y);
    } in y
  endif;

function var float: element_mt(var int: idx, array [int] of float: x) :: promise_total =
  element_t(linenc_confined(idx, index_set(x), min(index_set(x))), x);

function var float: element_t(var int: idx1, var int: idx2, array [int, int] of float: x) :: promise_total =
  if length(x) = 0 then
    0.0
  else
    let {
      set of int: rows = index_set_1of2(x);
      set of int: columns = index_set_2of2(x);
      constraint idx1 in rows /\ idx2 in columns;
    } in element_t((idx1 - min(rows)) * card(columns) + idx2 - min(columns) + 1, array1d(x))
  endif;

function var float: element_mt(var int: idx1, var int: idx2, array [int, int] of float: x) :: promise_total =
  let { set of int: rows = index_set_1of2(x); set of int: columns = index_set_2of2(x) } in
    element_t(linenc_confined(idx1, rows, min(rows)), linenc_confined(idx2, columns, min(columns)), x);
