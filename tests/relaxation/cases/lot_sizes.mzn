% what: 30 weeks of production, with a set-up cost behind a needlessly large M
% expect: optimum 7207
% why: Wagner and Whitin's dynamic programme gives it
int: weeks = 30;
array [1..weeks] of var int: make;
array [0..weeks] of var int: stock;
array [1..weeks] of var 0..1: setup;
constraint stock[0] = 0;
constraint forall (t in 1..weeks) (
  make[t] >= 0 /\ stock[t] >= 0 /\ make[t] <= 1000000 * setup[t]
  /\ stock[t - 1] + make[t] = 20 + (t * t * 37) mod 101 + stock[t]
);
var int: objective = sum (t in 1..weeks) ((300 + (t * 71) mod 211) * setup[t] + 2 * stock[t]);
solve minimize objective;
output ["objective = \(objective);\n"];
