% expect: a solution
% needs: 2.7
% flags: -O2
var set of {2}: s;
var set of {0, 2, 3}: t;
constraint t = s;
solve satisfy;
output ["\(s) \(t)\n"];
