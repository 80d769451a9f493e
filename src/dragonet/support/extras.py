"""The libraries that are installed only with one of the package's extras."""


class MissingExtraError(ImportError):
    """An optional library is not installed."""

    def __init__(self, purpose: str, library: str, extra: str) -> None:
        super().__init__(f"{purpose} needs {library}: install Dragonet with its '{extra}' extra")
