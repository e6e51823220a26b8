"""The same workers on Dask distributed, which does the scheduling and the transport.

    supervisor -- job, news --> scheduler --> a task for each thread --> a worker process
    supervisor <-- referee <--- scheduler <-- the task's batches of events

Nothing imports this package, or Dask, unless a run has a cluster.
"""
