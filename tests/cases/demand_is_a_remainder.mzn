% expect: solutions 48
include "cumulative.mzn";
var -5..5: x; var 0..2: r; array[1..3] of var 0..3: s;
constraint r = x mod 3;
constraint cumulative(s,[2,2,2],[r,2,2],3);
solve satisfy;
output ["\(s) \(r)\n"];
