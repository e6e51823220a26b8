% Piecewise linear functions. The standard library weighs the ends of each segment with a continuous variable.
% Here y is a lookup among the segments' lines, so it is exact wherever x is.

function array [int] of float: linenc_starts(array [int] of float: knots) =
  [array1d(knots)[i] | i in 1..length(knots) - 1];

function array [int] of float: linenc_ends(array [int] of float: knots) =
  [array1d(knots)[i] | i in 2..length(knots)];

% For separate intervals, of which one that is a single point has only its first height.
function array [int] of float: linenc_last_heights(
  array [int] of float: x0, array [int] of float: x1, array [int] of float: y0, array [int] of float: y1
) =
  assert(
    forall ([index_set(x1) = index_set(x0), index_set(y0) = index_set(x0), index_set(y1) = index_set(x0)]) /\
    length(x0) > 0 /\ forall (i in index_set(x0)) (x0[i] <= x1[i]),
    "piecewise_linear: index sets unequal or empty, or an interval that ends before it starts",
    [if x0[i] < x1[i] then y1[i] else y0[i] endif | i in index_set(x0)]
  );

predicate linenc_between(var float: x, float: one, float: other) = min(one, other) <= x /\ x <= max(one, other);

% The height at x of the line through two points. The solver gathers the terms, as doubles would round them.
function var float: linenc_line(var float: x, float: x0, float: x1, float: y0, float: y1) :: promise_total =
  if y0 = y1 then
    y0
  else
    let {
      var float: y :: is_defined_var;
      constraint float_lin_eq([x1, -x0, y0, -y1, -y0, y1], [y, y, x, x, x1, x0], 0.0);
    } in y
  endif;

predicate linenc_on_segments(
  var float: x, var float: y,
  array [int] of float: x0, array [int] of float: x1, array [int] of float: y0, array [int] of float: y1
) =
  if length(x0) = 0 then
    false
  else
    let {
      var index_set(x0): segment;
      array [int] of var float: heights = [
        if x0[i] = x1[i] /\ y0[i] != y1[i] then
          let { var min(y0[i], y1[i])..max(y0[i], y1[i]): free } in free
        else
          linenc_line(x, x0[i], x1[i], y0[i], y1[i])
        endif
      | i in index_set(x0)];
    } in
      forall (i in index_set(x0)) (segment = i -> linenc_between(x, x0[i], x1[i])) /\
      array_var_float_element(segment, heights, y)
  endif;

predicate linenc_on_any_segment(
  var float: x, var float: y,
  array [int] of float: x0, array [int] of float: x1, array [int] of float: y0, array [int] of float: y1
) =
  exists (i in index_set(x0)) (
    linenc_between(x, x0[i], x1[i]) /\
    if x0[i] = x1[i] then linenc_between(y, y0[i], y1[i]) else y = linenc_line(x, x0[i], x1[i], y0[i], y1[i]) endif
  );
