include "linenc_precedence.mzn";

predicate fzn_seq_precede_chain_set(array [int] of var set of int: xs) = linenc_sets_rise_by_ones(xs);
