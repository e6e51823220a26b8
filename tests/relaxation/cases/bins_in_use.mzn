% what: fewest bins of size 100 for 26 items, with the sums written out and the bins in use counted
% expect: optimum 10
% why: the weights add up to 918, so 9 bins are too few, and a packing into 10 exists
array [1..26] of int: weight = [21 + (i * 37) mod 29 | i in 1..26];
array [1..26] of var 1..14: bin;
constraint forall (b in 1..14) (sum (i in 1..26) (weight[i] * (bin[i] = b)) <= 100);
var int: objective = sum (b in 1..14) (exists (i in 1..26) (bin[i] = b));
solve minimize objective;
output ["objective = \(objective);\n"];
