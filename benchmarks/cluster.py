"""Spreads runs over a Dask cluster. Its workers need MiniZinc and the solvers, but no files."""

import tempfile
import time
from collections.abc import Generator
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import Any

import benchmarks
from benchmarks import runs
from benchmarks.instances import Instance
from benchmarks.runs import Run
from fzn_linenc import LinencError
from fzn_linenc.run.cluster.connection import connect, quieten_dask, require_dask

Order = tuple[Instance, str, list[str], float]  # the arguments of `runs.perform`


def on_cluster(orders: list[Order], address: str) -> Generator[Run, None, None]:
    """Dask gives a lost worker's runs to another."""
    require_dask()
    quieten_dask()
    import cloudpickle

    cloudpickle.register_pickle_by_value(benchmarks)  # which is not installed with linenc
    with closing(connect(address)) as client:
        pending = [
            client.submit(_perform, _contents(order[0]), order, pure=False, priority=-position)
            for position, order in enumerate(orders)
        ]
        while pending:
            time.sleep(0.1)
            for future in [future for future in pending if future.done()]:
                pending.remove(future)
                if client.status == "running":
                    yield Run(**_result(future))
            if client.status != "running":
                raise LinencError(f"lost the Dask scheduler at {address}. Run the same command to resume.")


def _result(future: Any) -> dict[str, Any]:
    try:
        return future.result()
    except Exception as error:
        raise LinencError(
            f"a run failed on the cluster: {error!r}. Run the same command to resume."
        ) from None


def _contents(instance: Instance) -> dict[str, bytes]:
    """With the files that the model may include."""
    return {
        path.name: path.read_bytes() for path in [*instance.files[0].parent.glob("*.mzn"), *instance.files]
    }


def _perform(contents: dict[str, bytes], order: Order) -> dict[str, Any]:
    instance, *rest = order
    with tempfile.TemporaryDirectory() as folder:
        for name, content in contents.items():
            Path(folder, name).write_bytes(content)
        here = instance._replace(files=[Path(folder, path.name) for path in instance.files])
        return asdict(runs.perform(here, *rest))
