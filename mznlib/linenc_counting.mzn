% What the counting constraints share.

% Whether to state a constraint value by value, or else pair by pair of variables.
% A pair costs about as much as a hundred values, as wide variables are compared bit by bit.
test linenc_few_values(array [int] of var int: xs) =
  if length(xs) > 0 /\ forall (x in xs) (has_bounds(x)) then
    sum (x in xs) (dom_size(x)) <= 50 * length(xs) * length(xs)
  else
    false
  endif;

% Counts the values that are taken, or else the variables that differ from all before them.
function var int: linenc_distinct_values(array [int] of var int: xs) =
  if linenc_few_values(xs) then
    sum (v in dom_array(xs)) (bool2int(exists (x in xs where v in dom(x)) (x = v)))
  else
    sum (i in index_set(xs)) (bool2int(forall (j in index_set(xs) where j < i) (xs[j] != xs[i])))
  endif;

% How many of xs can take no value outside the cover.
function int: linenc_surely_covered(array [int] of var int: xs, array [int] of int: cover) =
  let { set of int: values = array2set(cover) } in sum (x in xs) (bool2int(linenc_stays_in(x, values)));

test linenc_has_no_repeats(array [int] of int: cover) = card(array2set(cover)) = length(cover);
