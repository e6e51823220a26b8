"""Spreads a comparison's runs over a Dask cluster. Its workers need no shared files."""

import tempfile
import time
from collections.abc import Generator
from contextlib import closing
from pathlib import Path
from typing import Any

from fzn_linenc.compare.runs import Instance, Order, Performer, Run
from fzn_linenc.errors import LinencError
from fzn_linenc.run.cluster import remote
from fzn_linenc.run.cluster.connection import connect, quieten_dask, require_dask


def on_cluster(orders: list[Order], perform: Performer, address: str) -> Generator[Run, None, None]:
    """Dask gives a lost worker's runs to another."""
    require_dask()
    quieten_dask()
    with closing(connect(address)) as client:
        pending = [
            client.submit(
                _perform,
                perform,
                _contents(order.instance),
                order,
                remote.EDITION,
                pure=False,
                priority=-position,
            )
            for position, order in enumerate(orders)
        ]
        while pending:
            time.sleep(0.1)
            for future in [future for future in pending if future.done()]:
                pending.remove(future)
                if client.status == "running":
                    yield _result(future)
            if client.status != "running":
                raise LinencError(f"lost the Dask scheduler at {address}. Run the same command to resume.")


def _result(future: Any) -> Run:
    try:
        run: Run = future.result()
    except Exception as error:
        raise LinencError(
            f"a run failed on the cluster: {error!r}. Run the same command to resume."
        ) from None
    return run


def _contents(instance: Instance) -> dict[str, bytes]:
    """With the files that a MiniZinc model may include."""
    first = instance.files[0]
    included = first.parent.glob("*.mzn") if first.suffix == ".mzn" else ()
    return {path.name: path.read_bytes() for path in [*included, *instance.files]}


def _perform(perform: Performer, contents: dict[str, bytes], order: Order, edition: str) -> Run:
    if edition != remote.EDITION:
        raise LinencError(f"a Dask worker has linenc {remote.EDITION}, not {edition}")
    with tempfile.TemporaryDirectory() as folder:
        for name, content in contents.items():
            Path(folder, name).write_bytes(content)
        files = [Path(folder, path.name) for path in order.instance.files]
        return perform(order._replace(instance=order.instance._replace(files=files)))
