"""A linear program as HiGHS reads it and as linenc does, in one form."""

import highspy
import numpy as np

_TYPES = highspy.HighsVarType


def loaded(path):
    highs = highspy.Highs()
    for name, value in ("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0):
        highs.setOptionValue(name, value)
    return None if highs.readModel(str(path)) == highspy.HighsStatus.kError else highs


def theirs(highs):
    lp = highs.getLp()
    names, matrix = lp.col_names_, lp.a_matrix_
    kinds = lp.integrality_ or [_TYPES.kContinuous] * lp.num_col_
    columns = {
        name: (lo, hi, kind in (_TYPES.kInteger, _TYPES.kSemiInteger), "Semi" in kind.name)
        for name, lo, hi, kind in zip(names, lp.col_lower_, lp.col_upper_, kinds)
    }
    rows = [(lo, hi, {}) for lo, hi in zip(lp.row_lower_, lp.row_upper_)]
    for column, row, value in zip(np.repeat(names, np.diff(matrix.start_)), matrix.index_, matrix.value_):
        rows[row][2][column] = value
    costs = {name: cost for name, cost in zip(names, lp.col_cost_) if cost}
    return columns, rows, costs, lp.offset_, lp.sense_ == highspy.ObjSense.kMaximize


def ours(program):
    def doubles(terms):
        return {name: float(weight) for name, weight in terms.items() if weight}

    columns = {n: (float(c.lo), float(c.hi), c.is_integer, c.may_be_zero) for n, c in program.columns.items()}
    rows = [(float(row.lo), float(row.hi), doubles(row.terms)) for row in program.rows]
    return columns, rows, doubles(program.objective), float(program.offset), program.is_maximised
