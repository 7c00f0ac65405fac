"""The arguments and options that several commands share."""

from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any

import typer


def day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text} is not a date. Write it like 2027-02-15.") from None


def moment(text: str) -> date:
    """Read a day, which may have a time."""
    if ":" not in text:
        return day(text)
    try:
        return datetime.strptime(text.replace(" ", "T"), "%Y-%m-%dT%H:%M")
    except ValueError:
        raise typer.BadParameter(f"{text} is not a date and a time. Write it like 2027-02-15T13:00.") from None


def pair(text: str, form: str, mark: str = "=") -> tuple[str, str]:
    """Split `NAME=VALUE` at its last mark, since a name may hold one too."""
    name, _, value = text.rpartition(mark)
    if not name or not value:
        raise typer.BadParameter(f"{text} should have the form {form}.")
    return name, value


def keep_apart(input: Path, out: Path) -> None:
    """Results include `travel.csv` and `proximity.csv`, which would replace the input's own, or be read as input."""
    if input.resolve() == out.resolve():
        raise typer.BadParameter(f"--out is the input folder itself. Give another, such as {out / 'out'}.")


def excel_language(text: str) -> str:
    languages = {"": "", "en": "en", "pt": "pt_BR", "pt_br": "pt_BR", "pt-br": "pt_BR", "es": "es"}
    if text.lower() not in languages:
        raise typer.BadParameter(f"{text} is not one of en, pt_BR and es.")
    return languages[text.lower()]


def day_option(*flags: str, help: str) -> Any:
    return typer.Option(*flags, parser=day, metavar="DATE", help=help)


Input = Annotated[Path, typer.Argument(help="A folder of tables, a workbook or a workspace file.", show_default=False)]
AnyInput = Annotated[Path | None, typer.Argument(help="A folder, workbook or workspace. Default: the example.")]
Sites = Annotated[Path, typer.Argument(help="A table of sites with their locations, or a GIS file.")]
ScheduleFile = Annotated[Path, typer.Argument(help="A schedule.csv.", show_default=False)]
Roads = Annotated[Path | None, typer.Option(metavar="FILE", help="An OpenStreetMap or GraphML file of the roads.")]
Previous = Annotated[Path | None, typer.Option(metavar="SCHEDULE.csv", help="The schedule so far: its past stays.")]
OutFolder = Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to write to.")]
MaybeOutFolder = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="A folder to write to.")]
OutFile = Annotated[Path, typer.Option("--out", metavar="FILE", help="The file to write.")]
Seconds = Annotated[float, typer.Option(min=0, metavar="N", help="The longest that a search may take.")]
Excel = Annotated[
    str,
    typer.Option(
        metavar="en|pt_BR|es",
        parser=excel_language,
        show_default=False,
        help="Write CSV for an Excel in this language.",
    ),
]
Seed = Annotated[int, typer.Option(min=0, max=2**31 - 1, metavar="N", help="Another seed gives another search.")]
