% The compiler works out the bounds of floats in doubles, and decides comparisons by them. It also states
% `x != lb(x)` by moving the bound one double, which is lost when it prints 16 digits. So the floats that come
% from integers get a margin around their values: rounding stays inside it, and `!=` leaves a hole.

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

% A bound that the model itself states has no margin. The compiler calls this for each float when it has
% finished with it, so the solver can at least be told of a bound that lies one double inside a decimal.
predicate mzn_reverse_map_var(var float: x) =
  linenc_mark_if_moved(x, lb(x), 1.0) /\ linenc_mark_if_moved(x, ub(x), -1.0);

annotation linenc_moved_bound(float: decimal);

test linenc_mark_if_moved(var float: x, float: bound, float: inwards) =
  if bound < -1e12 \/ bound > 1e12 then
    true
  else
    let { float: decimal = int2float(round(bound * 1e6)) / 1e6; float: middle = (decimal + bound) / 2.0 } in
      if inwards * decimal < inwards * bound /\ decimal != 0.0 /\ (middle = decimal \/ middle = bound) then
        annotate(x, linenc_moved_bound(decimal))
      else
        true
      endif
  endif;
