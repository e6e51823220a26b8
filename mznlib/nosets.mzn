% The builtins on set variables, stated on their Booleans.
% This file takes the place of the standard one, also for a model that includes it by name.
%
% Each test is `no_cse`. Given `var bool: b = (x in s); constraint b;`, the compiler would otherwise post the
% test, find it among its common subexpressions as b, which is true, and drop it.

include "linenc_sets.mzn";
include "old_compilers/choose.mzn";

%%% Membership and size

predicate set_in(var int: x, var set of int: s) :: no_cse = linenc_contains(s, x);
predicate set_in_reif(var int: x, var set of int: s, var bool: b) = b <-> linenc_contains(s, x);

predicate set_card(var set of int: s, var int: x) =
  if card(ub(s)) = 0 then x = 0 else bool_lin_eq([1 | e in ub(s)], linenc_bits(s, ub(s)), x) endif;

%%% Comparisons

% For each value that s may hold: that t holds it if s does.
function array [int] of var bool: linenc_within(var set of int: s, var set of int: t) :: promise_total =
  let {
    array [int] of var bool: in_s = linenc_bits(s, ub(s));
    array [int] of var bool: in_t = linenc_bits(t, ub(s));
  } in [in_s[i] -> in_t[i] | i in index_set(in_s)];

% For each value that either may hold: that they agree on it.
function array [int] of var bool: linenc_agreements(var set of int: s, var set of int: t) :: promise_total =
  let {
    array [int] of var bool: in_s = linenc_bits(s, ub(s) union ub(t));
    array [int] of var bool: in_t = linenc_bits(t, ub(s) union ub(t));
  } in [in_s[i] = in_t[i] | i in index_set(in_s)];

% Sets are ordered as sorted lists. At the first value that only one of them holds,
% that one is the smaller unless the other has ended.
function var bool: linenc_before(var set of int: s, var set of int: t) :: promise_total =
  let {
    array [int] of var bool: in_s = linenc_bits(s, ub(s) union ub(t));
    array [int] of var bool: in_t = linenc_bits(t, ub(s) union ub(t));
    int: n = length(in_s);
    % Each of these speaks of the values from the i-th on.
    array [1..n + 1] of var bool: s_goes_on;
    array [1..n + 1] of var bool: t_goes_on;
    array [1..n + 1] of var bool: before;
    constraint not s_goes_on[n + 1] /\ not t_goes_on[n + 1] /\ not before[n + 1];
    constraint forall (i in 1..n) (
      s_goes_on[i] = (in_s[i] \/ s_goes_on[i + 1]) /\
      t_goes_on[i] = (in_t[i] \/ t_goes_on[i + 1]) /\
      before[i] = (
        (in_s[i] = in_t[i] /\ before[i + 1]) \/
        (in_s[i] /\ not in_t[i] /\ t_goes_on[i + 1]) \/
        (in_t[i] /\ not s_goes_on[i])
      )
    );
  } in before[1];

% `=` would make one Boolean the definition of the other, and for `s = s union t` the output model would
% then compute a Boolean from itself.
predicate set_eq(var set of int: s, var set of int: t) :: no_cse =
  let {
    array [int] of var bool: in_s = linenc_bits(s, ub(s) union ub(t));
    array [int] of var bool: in_t = linenc_bits(t, ub(s) union ub(t));
  } in forall (i in index_set(in_s)) (bool_eq(in_s[i], in_t[i]));

predicate set_subset(var set of int: s, var set of int: t) :: no_cse =
  let {
    array [int] of var bool: in_s = linenc_bits(s, ub(s));
    array [int] of var bool: in_t = linenc_bits(t, ub(s));
  } in forall (i in index_set(in_s)) (in_s[i] -> in_t[i]);

predicate set_superset(var set of int: s, var set of int: t) :: no_cse = set_subset(t, s);
predicate set_ne(var set of int: s, var set of int: t) :: no_cse = bool_clause([], linenc_agreements(s, t));
predicate set_lt(var set of int: s, var set of int: t) :: no_cse = linenc_before(s, t);
predicate set_le(var set of int: s, var set of int: t) :: no_cse = not linenc_before(t, s);

% These define b itself. MiniZinc 2.6 can fail an assertion where b is another name for a Boolean.
predicate set_eq_reif(var set of int: s, var set of int: t, var bool: b) = array_bool_and(linenc_agreements(s, t), b);
predicate set_subset_reif(var set of int: s, var set of int: t, var bool: b) = array_bool_and(linenc_within(s, t), b);
predicate set_superset_reif(var set of int: s, var set of int: t, var bool: b) = set_subset_reif(t, s, b);
predicate set_ne_reif(var set of int: s, var set of int: t, var bool: b) = bool_clause_reif([], linenc_agreements(s, t), b);
predicate set_lt_reif(var set of int: s, var set of int: t, var bool: b) = b <-> linenc_before(s, t);
predicate set_le_reif(var set of int: s, var set of int: t, var bool: b) = b <-> not linenc_before(t, s);

%%% Operations

function var set of int: set_intersect(var set of int: s, var set of int: t) :: promise_total =
  let {
    set of int: values = ub(s) intersect ub(t);
    array [int] of var bool: in_s = linenc_bits(s, values);
    array [int] of var bool: in_t = linenc_bits(t, values);
  } in linenc_set(values, [in_s[i] /\ in_t[i] | i in index_set(in_s)]);

function var set of int: set_union(var set of int: s, var set of int: t) :: promise_total =
  let {
    set of int: values = ub(s) union ub(t);
    array [int] of var bool: in_s = linenc_bits(s, values);
    array [int] of var bool: in_t = linenc_bits(t, values);
  } in linenc_set(values, [in_s[i] \/ in_t[i] | i in index_set(in_s)]);

function var set of int: set_diff(var set of int: s, var set of int: t) :: promise_total =
  let {
    set of int: values = ub(s) diff lb(t);
    array [int] of var bool: in_s = linenc_bits(s, values);
    array [int] of var bool: in_t = linenc_bits(t, values);
  } in linenc_set(values, [in_s[i] /\ not in_t[i] | i in index_set(in_s)]);

function var set of int: set_symdiff(var set of int: s, var set of int: t) :: promise_total =
  let {
    set of int: values = ub(s) union ub(t);
    array [int] of var bool: in_s = linenc_bits(s, values);
    array [int] of var bool: in_t = linenc_bits(t, values);
  } in linenc_set(values, [in_s[i] xor in_t[i] | i in index_set(in_s)]);

predicate set_intersect(var set of int: s, var set of int: t, var set of int: r) = r = set_intersect(s, t);
predicate set_union(var set of int: s, var set of int: t, var set of int: r) = r = set_union(s, t);
predicate set_diff(var set of int: s, var set of int: t, var set of int: r) = r = set_diff(s, t);
predicate set_symdiff(var set of int: s, var set of int: t, var set of int: r) = r = set_symdiff(s, t);

%%% Lookups

predicate array_set_element(var int: idx, array [int] of set of int: xs, var set of int: y) =
  let { constraint idx in index_set(xs) } in
    forall (e in ub(y) union array_union(xs)) (linenc_has(y, e) = [e in x | x in xs][idx]);

predicate array_var_set_element(var int: idx, array [int] of var set of int: xs, var set of int: y) =
  let { constraint idx in index_set(xs) } in
    forall (e in ub(y) union array_union([ub(x) | x in xs])) (
      linenc_has(y, e) = [linenc_has(x, e) | x in xs][idx]
    );

%%% Search

% The sets take their turns in the order given.
annotation set_search(array [int] of var set of int: x, ann: select, ann: choice, ann: explore) =
  let {
    bool: largest_first = choice = indomain_max \/ choice = outdomain_max;
    ann: try = if choice = outdomain_min \/ choice = outdomain_max then indomain_min else indomain_max endif;
  } in seq_search([
    let { array [int] of var bool: bits = linenc_bits(s, ub(s)) } in
      bool_search(if largest_first then reverse(bits) else bits endif, input_order, try, explore)
  | s in x]);

annotation set_search(array [$X] of var set of int: x, ann: select, ann: choice, ann: explore) =
  set_search(array1d(x), select, choice, explore);

annotation warm_start(array [int] of var set of int: x, array [int] of set of int: v) =
  let { array [int] of var set of int: sets = array1d(x); array [int] of set of int: hints = array1d(v) } in
    warm_start_array([
      warm_start(linenc_bits(sets[i], ub(sets[i])), [e in hints[i] | e in ub(sets[i])])
    | i in 1..min(length(x), length(v))]);

%%% For models that call the standard file's own functions

function array [int] of var bool: set2bools(var set of int: x) =
  if card(ub(x)) = 0 then [] else set2bools(x, ub(x)) endif;

function array [int] of var bool: set2bools(var set of int: x, set of int: ubx) =
  array1d(min(ubx)..max(ubx), linenc_bits(x, min(ubx)..max(ubx)));

function array [int] of var bool: setarray2bools(array [int] of var set of int: x) =
  [bit | s in x, bit in set2bools(s)];

% The same on fixed sets, for output items.
function array [int] of bool: set2bools(set of int: x) = if card(x) = 0 then [] else set2bools(x, x) endif;

function array [int] of bool: set2bools(set of int: x, set of int: ubx) =
  array1d(min(ubx)..max(ubx), [e in x | e in min(ubx)..max(ubx)]);
