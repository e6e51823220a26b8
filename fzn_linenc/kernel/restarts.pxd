"""Restarts as in Glucose: when recent clauses have more glue than usual, the search is in a poor place."""


cdef struct Glues:
    double recent
    double usual
    long long conflicts
    long long last_restart


cdef inline void note_glue(Glues* glues, int glue) noexcept nogil:
    glues.conflicts += 1
    glues.recent += (glue - glues.recent) / min(glues.conflicts, 32)
    glues.usual += (glue - glues.usual) / min(glues.conflicts, 4096)


cdef inline bint take_restart(Glues* glues, int fewest_conflicts) noexcept nogil:
    """Whether one is due. If so, it counts as made."""
    if glues.conflicts < glues.last_restart + fewest_conflicts or glues.recent <= 1.1 * glues.usual:
        return False
    glues.last_restart = glues.conflicts
    return True
