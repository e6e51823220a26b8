% expect: a solution
% needs: 2.7
% flags: -O2
include "circuit.mzn";
array [1..3] of var 1..3: next;
var bool: b;
constraint b -> circuit(next);
solve satisfy;
