"""A process that examines cases, and is replaced when one of them kills it."""

import faulthandler
import gc
import os
import re
import resource
import signal
import tempfile
from multiprocessing import get_context

from tests.fuzzing.cases import draw_case
from tests.fuzzing.judge import Finding, examine
from tests.fuzzing.runs import metered
from tests.fuzzing.truth import truth_of

_HANG = 10  # seconds of CPU time, which is hundreds of times what a case takes
_LIFETIME = 2000  # calls; what cases leave behind would in the end pass for a hang or a lack of memory
_MEMORY = 1 << 30

_CONTEXT = get_context("forkserver")
_CONTEXT.set_forkserver_preload([__name__])


def examine_case(case, table=None):
    return examine(case.model.text(), case.runs, truth_of(case, table))


def examine_seed(kind, seed, kernel_alone=False):
    return examine_case(*draw_case(kind, seed, kernel_alone))


class Sandbox:
    def __init__(self, surroundings=metered):
        self._process, self._calls, self._surroundings = None, 0, surroundings

    def __enter__(self):
        self._log = tempfile.NamedTemporaryFile("a+", errors="replace")
        return self

    def __exit__(self, *_):
        self._stop()
        self._log.close()

    def call(self, function, *args, seconds=_HANG):
        """What the function returns, or the `Finding` that the process died of it."""
        self._calls += 1
        if self._calls % _LIFETIME == 0:
            self._stop()
        if self._process is None:
            self._log.truncate(0)
            self._pipe, other_end = _CONTEXT.Pipe()
            details = other_end, self._log.name, self._surroundings
            self._process = _CONTEXT.Process(target=_serve, args=details, daemon=True)
            self._process.start()
            other_end.close()
        self._pipe.send((function, args, seconds))
        try:
            answer = self._pipe.recv()
        except EOFError:
            return self._post_mortem()
        if isinstance(answer, Exception):
            raise answer
        return answer

    def _stop(self):
        if process := self._process:
            self._process = None
            self._pipe.close()
            process.join()

    def _post_mortem(self):
        process = self._process
        self._stop()
        self._log.seek(0)
        last_words = "".join(self._log.readlines()[:14])
        if process.exitcode == -signal.SIGPROF:
            return Finding("a hang", last_words)
        gist = re.sub(r"[-\d]+", "", last_words.partition("\n")[0])[-90:]
        return Finding(f"death by {process.exitcode}: {gist}", last_words)


def _serve(pipe, log, surroundings):
    os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), 2)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if "ASAN_OPTIONS" not in os.environ:  # the sanitiser maps terabytes
        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, resource.getrlimit(resource.RLIMIT_DATA)[1]))
    faulthandler.enable(2, all_threads=False)
    faulthandler.register(signal.SIGPROF, 2, all_threads=False, chain=True)  # it ends even a loop in C
    gc.freeze()
    gc.set_threshold(20_000)
    with surroundings():
        while True:
            try:
                function, args, seconds = pipe.recv()
            except EOFError:
                return
            signal.setitimer(signal.ITIMER_PROF, seconds)
            try:
                pipe.send(function(*args))
            except Exception as error:  # in the fuzzer itself
                error.add_note(f"in {function.__name__}{args!r:.200}")
                pipe.send(error)
