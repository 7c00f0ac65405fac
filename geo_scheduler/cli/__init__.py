"""The command line. Commands import what they need when they run, so that `--help` answers at once."""

import io
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from . import calibrating, geography, operations, project, scheduling, workspace

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (
    *(project.init, project.app, scheduling.schedule, scheduling.check, scheduling.plan),
    *(geography.locate, geography.matrix, geography.regions, geography.roads, calibrating.calibrate),
    *(operations.emergency, operations.materials, operations.what_if, operations.risk),
    *(project.template, project.export, project.backup, project.password),
):
    app.command()(command)
app.command("import")(workspace.import_files)
app.command()(workspace.replan)
app.command()(workspace.status)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(version("geo-scheduler"))
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Plan and schedule field crews on real roads."""


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input exits with status 2, after listing every fault."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe cannot carry every name
    try:
        app(arguments, prog_name="geo-scheduler")
    except ValueError as error:
        from geo_scheduler.model import InputError

        if not isinstance(error, InputError):
            raise
        count = len(error.faults)
        typer.echo(f"{error}\n\n{count} {'fault' if count == 1 else 'faults'} to mend. Nothing was written.", err=True)
        sys.exit(2)
