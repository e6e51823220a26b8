% expect: solutions 9
var set of 1..2: s;
var set of 1..2: t;
constraint s = s union t;
solve satisfy;
output ["\(s) \(t)\n"];
