% A set variable is one Boolean for each value that it may hold, however far apart those values lie.

% The compiler remembers each call, so the same set and value always give the same Boolean.
function var bool: linenc_bit(var set of int: s, int: e) :: promise_total = let { var bool: bit } in bit;

% Replaces s by its Booleans. This must come before any use of linenc_bit: only from here on
% does the compiler turn a narrowing of s into constraints, which reach the Booleans.
function var bool: linenc_replace(var set of int: s) :: promise_total =
  let {
    array [int] of int: values = [e | e in ub(s)];
    array [int] of var bool: bits = [linenc_bit(s, e) | e in values];
    constraint (s = linenc_set_of(values, bits)) :: is_reverse_map;
  } in true;

% The compiler calls this for each set that no constraint has replaced.
predicate mzn_reverse_map_var(var set of int: s) = let { array [int] of var bool: none = linenc_bits(s, {}) } in true;

% The output model rebuilds each set with this.
function var set of int: linenc_set_of(array [int] of int: values, array [int] of var bool: bits) :: output_only;
function set of int: linenc_set_of(array [int] of int: values, array [int] of bool: bits) :: promise_total =
  {values[i] | i in index_set(bits) where bits[i]};

% Whether s holds each of `values`, in rising order.
function array [int] of var bool: linenc_bits(var set of int: s, set of int: values) :: promise_total =
  if is_fixed(s) then
    let { set of int: members = fix(s) } in [e in members | e in values]
  else
    let { var bool: replaced = linenc_replace(s); set of int: possible = ub(s) } in
      [if e in possible then linenc_bit(s, e) else false endif | e in values]
  endif;

function var bool: linenc_has(var set of int: s, int: e) = linenc_bits(s, {e})[1];

function var bool: linenc_has_any(var set of int: s) = exists (linenc_bits(s, ub(s)));

% A lookup among the Booleans, unless most of its cells would be gaps between the values.
function var bool: linenc_contains(var set of int: s, var int: x) =
  let { set of int: values = if has_bounds(x) then ub(s) intersect dom(x) else ub(s) endif } in
    if card(values) = 0 then
      false
    elseif card(values) > 1 /\ max(values) - min(values) < 4 * card(values) then
      array1d(min(values)..max(values), linenc_bits(s, min(values)..max(values)))[x]
    else
      exists (e in values) (x = e /\ linenc_has(s, e))
    endif;

% The set of those `values` whose `bits` are true.
function var set of int: linenc_set(set of int: values, array [int] of var bool: bits) :: promise_total =
  if card(values) = 0 then
    {}
  else
    let {
      var set of values: s;
      array [int] of var bool: own = linenc_bits(s, values);
      constraint forall (i in index_set(own)) (own[i] = bits[i]);
    } in s
  endif;
