"""Any DIMACS solver as an engine. Its models are checked; its refutations are trusted."""

import os
import shlex
import subprocess
from contextlib import suppress
from itertools import chain

from fzn_linenc import lifetime
from fzn_linenc.errors import InputError, LinencError
from fzn_linenc.sat import dimacs
from fzn_linenc.sat.formula import Clause
from fzn_linenc.sat.pysat_engines import OneShotEngine

_PLACEHOLDER = "{}"
# clasp ends with 30 when it has found a model and knows that there is no other.
_EXIT_CODES = {"satisfiable": (0, 10, 30), "unsatisfiable": (0, 20)}


class ExternalEngine(OneShotEngine):
    def __init__(self, command: str, scratch_folder: str) -> None:
        super().__init__("external")
        try:
            words = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
        except ValueError as error:
            raise LinencError(f"cannot read --sat-command: {error}") from None
        if not words:
            raise LinencError("--sat-command names no program")
        if not any(_PLACEHOLDER in word for word in words):
            words.append(_PLACEHOLDER)
        self._file = os.path.join(scratch_folder, f"{os.getpid()}.cnf")
        self._command = [word.replace(_PLACEHOLDER, self._file) for word in words]

    def run(self, clauses: list[Clause]) -> list[int] | None:
        variables = max(map(abs, chain.from_iterable(clauses)))
        status, answer = self._call(clauses, variables)
        program = self._command[0]
        try:
            verdict, literals = dimacs.parse_answer(answer)
            if status not in _EXIT_CODES.get(verdict, ()):
                raise LinencError(f"the SAT solver {program} ended with status {status} and no usable answer")
            if verdict == "satisfiable" and not literals:
                raise LinencError(
                    f"the SAT solver {program} printed no values; have it print its `v` lines,"
                    " or for MiniSat use --sat-command 'minisat -verb=0 {} /dev/stdout'"
                )
            return dimacs.checked_model(clauses, variables, literals) if verdict == "satisfiable" else None
        except InputError as error:
            raise LinencError(f"the SAT solver {program} gave a wrong answer: {error.cause}") from None

    def _call(self, clauses: list[Clause], variables: int) -> tuple[int, str]:
        try:
            with open(self._file, "w", encoding="ascii") as file:
                file.writelines(f"{line}\n" for line in dimacs.formula_lines(clauses, variables))
            with lifetime.child(self._command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as solver:
                answer, _ = solver.communicate()
            return solver.returncode, answer.decode("latin-1")
        except OSError as error:
            raise LinencError(f"cannot run the SAT solver {self._command[0]}: {error.strerror}") from None
        finally:
            with suppress(OSError):
                os.remove(self._file)
