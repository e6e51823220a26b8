% expect: solutions 30
% flags: -O2
% needs: 2.7
% The second pass once took absent(o2) for true.
include "disjunctive.mzn";
var 0..1: i;
var 1..3: m;
var opt {0, 2}: o2;
var opt {1, 2}: o3;
var 1..3: n;
constraint disjunctive([n, m], [m, n]) <-> absent(o2);
constraint (n = i) xor (o3 = o2);
solve satisfy;
