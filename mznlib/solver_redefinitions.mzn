% From -O2 on, the compiler makes a first pass with the standard library, to find bounds.
% From MiniZinc 2.7 on, it reads this file in both passes. Before, the first reads none of linenc's.

include "../std/solver_redefinitions.mzn";
include "first_pass/choose.mzn";
