% Small functions that several decompositions share.

function int: linenc_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;

test linenc_is(var bool: b, bool: truth) = if is_fixed(b) then fix(b) = truth else false endif;

test linenc_may_take(var int: x, int: value) = if has_bounds(x) then value in dom(x) else true endif;

test linenc_stays_in(var int: x, set of int: values) = if has_bounds(x) then dom(x) subset values else false endif;

% x where the condition holds, and otherwise a constant.
function var int: linenc_or_else(var bool: condition, var int: x, int: otherwise) :: promise_total =
  if is_fixed(condition) then
    if fix(condition) then x else otherwise endif
  elseif is_fixed(x) then
    let { var {otherwise, fix(x)}: y = otherwise + (fix(x) - otherwise) * bool2int(condition) } in y
  else
    [otherwise, x][1 + bool2int(condition)]
  endif;

% x where it is one of `values`, and otherwise a constant. Unlike x, the result has bounds.
function var int: linenc_confined(var int: x, set of int: values, int: otherwise) :: promise_total =
  if linenc_stays_in(x, values) then
    x
  else
    let {
      var values union {otherwise}: y;
      constraint x in values -> y = x;
      constraint x in values \/ y = otherwise;
    } in y
  endif;
