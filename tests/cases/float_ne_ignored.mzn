% expect: solutions 2
array [1..3] of float: price = [1.5, 4.5, 7.0];
var 1..3: k;
constraint price[k] != 4.5;
solve satisfy;
