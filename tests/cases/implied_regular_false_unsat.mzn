% what: an implied regular whose variables can leave the alphabet
% expect: solutions 1
% why: x = [0,0] is outside the alphabet, so used is false
include "regular.mzn";
array [1..2] of var 0..2: x; var bool: used;
constraint used -> regular(x, 2, 2, [| 1, 2 | 2, 1 |], 1, {2});
constraint sum(x) = 0;
