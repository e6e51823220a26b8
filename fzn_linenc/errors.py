"""Failures that are explained to the user in one message."""


class LinencError(Exception):
    """Bad input, bad options or an exceeded limit."""


class InputError(LinencError):
    """A model that cannot be read or is not supported."""

    def __init__(self, cause: str, line: int = 0, column: int = 0) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line
        self.column = column

    def located(self, file: str) -> str:
        place = ":".join(str(part) for part in (file, self.line, self.column) if part)
        return f"{place}: {self.cause}"


class TooLargeError(LinencError):
    """An encoding that would not fit in memory."""
