"""Examines a range of seeds, and shrinks the first failure of each sort."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from threading import Lock

from tests.fuzzing.cases import draw_case
from tests.fuzzing.records import record
from tests.fuzzing.sandbox import Sandbox, examine_case, examine_seed
from tests.fuzzing.shrinking import shrink

_TRIES = 1500  # at shrinking
_PATIENCE = 0.7  # seconds of CPU time, after which a smaller case counts as hanging too


class Campaign:
    """On FlatZinc."""

    def __init__(self, kind, seeds, jobs=1, report=lambda seed, text: None, shrinks=True, kernel_alone=False):
        self.kind, self._kernel_alone = kind, kernel_alone
        self.verdicts = Counter()  # of the runs
        self.faults = {}  # the seeds that showed each
        self.records = []
        self._report, self._shrinks = report, shrinks
        self._seeds, self._lock = iter(seeds), Lock()
        with ThreadPoolExecutor(jobs) as pool:
            try:
                list(pool.map(self._work, range(jobs)))
            finally:
                self._seeds = iter(())

    def _work(self, _):
        with self._sandbox() as sandbox:
            while (seed := next(self._seeds, None)) is not None:
                finding = self._examine(sandbox, seed)
                with self._lock:
                    self.verdicts.update(finding.verdicts)
                    is_new = finding.fault and finding.fault not in self.faults
                    if finding.fault:
                        self.faults.setdefault(finding.fault, []).append(seed)
                if is_new:
                    self.records.append(text := self._shrunk(sandbox, seed, finding))
                    self._report(seed, text)

    def _sandbox(self):
        return Sandbox()

    def _examine(self, sandbox, seed):
        return sandbox.call(examine_seed, self.kind, seed, self._kernel_alone)

    def _shrunk(self, sandbox, seed, finding):
        findings = [finding]

        def still_fails(case):
            try:
                other = sandbox.call(examine_case, case, seconds=_PATIENCE)
            except (ArithmeticError, LookupError, TypeError, ValueError):  # brute force finds no sense in it
                return False
            findings.extend([other] if other.fault == finding.fault else [])
            return other.fault == finding.fault

        case, _ = draw_case(self.kind, seed, self._kernel_alone)
        if self._shrinks:
            case = shrink(case, still_fails, _TRIES // 10 if finding.fault == "a hang" else _TRIES)
        return record(case, findings[-1], f"--{self.kind} 1 --seed {seed}" + " --kernel" * self._kernel_alone)
