"""The exception for a call that does not return."""


class Panic(Exception):
    """A function of a loaded module has panicked, or has called `exit`. The module lives on.

    `position` is such as `"sort.cb:12:9"`, or None. `status` is None but for an exit.
    """

    def __init__(
        self, message: str, position: str | None = None, status: int | None = None
    ) -> None:
        super().__init__(message, position, status)
        self.message = message
        self.position = position
        self.status = status

    def __str__(self) -> str:
        status = "" if self.status is None else f" with status {self.status}"
        return self.message + status + (f" at {self.position}" if self.position else "")


Panic.__module__ = "dragonet"  # as a traceback names it
