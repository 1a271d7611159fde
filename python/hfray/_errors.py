"""What a job raises, and what it warns of."""


class InputError(ValueError):
    """A request or a setting was refused. `field` is the path of the one at fault, such as `tx.lat`."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message, field)
        self.message = message
        self.field = field

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class HfrayWarning(UserWarning):
    """A caveat on an answer. `code` is a stable name to match on, and starts the text."""

    def __init__(self, message: str, code: str) -> None:
        super().__init__(message, code)
        self.message = message
        self.code = code

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"
