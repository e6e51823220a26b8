include "linenc_precedence.mzn";

predicate fzn_seq_precede_chain_int_reif(array [int] of var int: xs, var bool: b) = b <-> linenc_rises_by_ones(xs);
