from fzn_linenc.kernel.propagators.base cimport Agenda, Propagator
from fzn_linenc.kernel.vector cimport vector


cdef struct Task:  # views
    int start
    int duration
    int demand


cdef inline void read_tasks(Agenda agenda, Propagator reader, vector[Task]& tasks, given, int capacity):
    """Wake the reader when a task has less room or needs more, or when the capacity falls."""
    cdef Task task
    for task.start, task.duration, task.demand in given:
        tasks.push_back(task)
        for view in (task.start, task.start ^ 1, task.duration, task.demand):
            agenda.subscribe(reader, view)
    agenda.subscribe(reader, capacity ^ 1)
