include "linenc_precedence.mzn";

predicate fzn_seq_precede_chain_int(array [int] of var int: xs) = linenc_rises_by_ones(xs);
