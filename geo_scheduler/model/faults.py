"""What is wrong with the input, where, and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass

from .text import Text


@dataclass(frozen=True)
class Origin:
    """Where a record was typed. Rows count from 1, as a spreadsheet shows them."""

    file: str = ""
    row: int | None = None

    def fault(self, column: str, problem: str, cure: str) -> "Fault":
        return Fault(self.file, self.row, column, problem, cure)


@dataclass(frozen=True)
class Fault:
    """One fault. `row` is None and `column` empty where it concerns a whole file."""

    file: str
    row: int | None
    column: str
    problem: str
    cure: str

    @property
    def reason(self) -> Text:
        """What is wrong and how to mend it, without the place."""
        return Text("{problem} {cure}", problem=self.problem, cure=self.cure)

    def __str__(self) -> str:
        parts = [self.file, self.row and f"row {self.row}", self.column and f"column {self.column}"]
        where = ", ".join(part for part in parts if part)
        return f"{where}: {self.problem} {self.cure}" if where else f"{self.problem} {self.cure}"


class InputError(ValueError):
    """The input cannot be used. `faults` lists everything found wrong with it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def refusal(problem: str, cure: str) -> InputError:
    """Return the error for a request that cannot be met, where no file is at fault."""
    return InputError([Fault("", None, "", problem, cure)])
