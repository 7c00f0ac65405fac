"""`init`, `template`, `app`, `password`, `export` and `backup`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from .options import AnyInput, Excel, Input, OutFile


class Example(StrEnum):
    coquimbo = "coquimbo"
    ely = "ely-2002"


class Language(StrEnum):
    en = "en"
    pt_BR = "pt_BR"


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to make.")],
    example: Annotated[Example, typer.Option(help="Which example.")] = Example.coquimbo,
) -> None:
    """Write an example to edit."""
    from geo_scheduler.examples import example_files
    from geo_scheduler.scheduling.background import compile_in_background

    from . import terminal

    files = example_files(example.value)
    _refuse_to_replace([folder / name for name in files])
    terminal.save(folder, files)
    compile_in_background()
    terminal.say(f"Next: geo-scheduler schedule {folder} --out out")


def template(
    out: OutFile, language: Annotated[Language, typer.Option(help="Of its headings and notes.")] = Language.en
) -> None:
    """Write an empty workbook to fill in, with notes and drop-down lists."""
    from geo_scheduler.exports import template_workbook

    from . import terminal

    _refuse_to_replace([out])
    terminal.save(out.parent, {out.name: template_workbook(language.value)})


def _refuse_to_replace(paths: list[Path]) -> None:
    from geo_scheduler.model import Fault, InputError, Text

    if taken := [path for path in paths if path.exists()]:
        words, cure = Text("It is already there, and may hold your own work."), Text("Choose another name.")
        raise InputError(Fault(str(path), None, "", words, cure) for path in taken)


def app(
    input: AnyInput = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="Default: 8501, or the next free.")
    ] = None,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="0.0.0.0 serves other computers too.")] = "127.0.0.1",
    certificate: Annotated[Path | None, typer.Option(metavar="FILE", help="Serve HTTPS with this PEM file.")] = None,
    key: Annotated[Path | None, typer.Option(metavar="FILE", help="The certificate's private key.")] = None,
    browser: Annotated[bool, typer.Option(help="Open it in the browser.")] = True,
) -> None:
    """Open the dashboard."""
    from geo_scheduler.scheduling.background import compile_in_background
    from geo_scheduler.server import serve

    compile_in_background()
    serve(_workspace(input), host=host, port=port, certificate=certificate, key=key, open_browser=browser)


def password(input: AnyInput = None) -> None:
    """Set the supervisor's password, which serving other computers needs."""
    from geo_scheduler.server.passwords import set_password
    from geo_scheduler.workspace import Workspace

    workspace = Workspace(_workspace(input))
    set_password(workspace, typer.prompt("New password", hide_input=True, confirmation_prompt=True))
    typer.echo("The password is set.")


def backup(input: Input, out: OutFile) -> None:
    """Copy a workspace, safely even while it is in use."""
    from geo_scheduler.workspace import Workspace

    Workspace(_workspace(input)).backup(out)
    typer.echo(f"Wrote {out}")


def export(
    input: Input,
    out: Annotated[Path, typer.Option("--out", metavar="PATH", help="A folder, or an .xlsx file.")],
    excel: Excel = "",
) -> None:
    """Write the input's tables in their clean form."""
    from geo_scheduler import api, exports
    from geo_scheduler.exports import outputs

    from . import terminal

    tables = api.read(input)
    terminal.account(tables)
    terminal.section("Notes", tables.notes, most=None)
    if out.suffix.lower() == ".xlsx":
        terminal.save(out.parent, {out.name: exports.tables_workbook(tables)})
    else:
        terminal.save(out, outputs.input_files(tables, "", excel))


def _workspace(input: Path | None) -> Path:
    from geo_scheduler.actions.project import open_project

    from . import terminal

    with terminal.watching() as watch:
        return open_project(input, watch=watch)
