% Given `var bool: b = not (x in s)` and a definition of set_in_reif, these compilers make b its own negation.
% Behind a function they do not. The other tests of sets have opposites, and are safe.

function var bool: 'in'(var int: x, set of int: s);  % this stays a builtin
function var bool: 'in'(var int: x, var set of int: s) = set_in(x, s);
function var bool: 'subset'(var set of int: s, var set of int: t) = set_subset(s, t);
function var bool: 'superset'(var set of int: s, var set of int: t) = set_subset(t, s);
