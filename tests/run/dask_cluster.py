"""A real scheduler and workers on loopback. Every process may reach only the ports that these opened."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import psutil

# Python's own sockets are all that Dask uses. The hook refuses a connection before it is made.
FENCE = """
import os, sys
folder = os.path.dirname(__file__)
def fence(event, details):
    if event in ("socket.bind", "socket.connect", "socket.sendto") and isinstance(details[1], tuple):
        host, port = details[1][:2]
        if host != "127.0.0.1" or (event != "socket.bind" and not os.path.exists(f"{folder}/port-{port}")):
            print(event, host, port, file=open(f"{folder}/strays", "a"))
            raise PermissionError(f"{host}:{port} is not part of the test")
sys.addaudithook(fence)
import socket
def listen(self, *backlog):
    open(f"{folder}/port-{self.getsockname()[1]}", "w").close()
    return super(socket.socket, self).listen(*backlog)
def connect(self, address):
    # A Dask worker learns its own address by aiming a datagram socket at port 80. It gets loopback.
    if self.type == socket.SOCK_DGRAM:
        return self.bind(("127.0.0.1", 0))
    return super(socket.socket, self).connect(address)
socket.socket.listen, socket.socket.connect = listen, connect
"""
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_for(condition):
    deadline = time.monotonic() + 90
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


class DaskCluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        (folder / "sitecustomize.py").write_text(FENCE)
        self.env = {**os.environ, "PYTHONPATH": str(folder), "DASK_TEMPORARY_DIRECTORY": str(folder)}
        file = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", file)
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def add_worker(self, threads=1, preload="", **env):
        """It runs in a folder of its own, as there is no shared file system."""
        words = ["--no-nanny", "--nthreads", threads, *(["--preload", preload] if preload else [])]
        worker = self._start("worker", self.address, *words, **env)
        wait_for(lambda: "Registered to" in self._log(worker).read_text())
        return worker

    @staticmethod
    def searches(worker):
        return [child for child in psutil.Process(worker.pid).children() if child.status() != "zombie"]

    def remove(self, worker):
        worker.kill()
        worker.wait()

    def close(self):
        for process in self.processes:
            self.remove(process)
        strays = self.folder / "strays"
        assert not strays.exists(), strays.read_text()

    def _log(self, process):
        return self.folder / f"{self.processes.index(process)}.log"

    def _start(self, *words, **env):
        command = [Path(sys.executable).parent / "dask", *map(str, words), *LOOPBACK]
        with open(self.folder / f"{len(self.processes)}.log", "w") as log:
            process = subprocess.Popen(command, stdout=log, stderr=log, env=self.env | env, cwd=self.folder)
        self.processes.append(process)
        return process
