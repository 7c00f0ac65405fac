"""`import`, `replan` and `status`: what an office runs on its workspace each night."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .budget import Budget
from .options import Excel, MaybeOutFolder, Seconds, Seed, keep_apart, pair

if TYPE_CHECKING:
    from geo_scheduler.workspace import Workspace

WorkspaceFile = Annotated[Path, typer.Argument(metavar="WORKSPACE", help="A workspace file.", show_default=False)]
TO_ACCEPT = "To accept one, replan with --accept-date WORK."
TO_GROUP = "To do so, replan with --group WORK, naming any one of them."
ANSWER = "Answer on the dashboard, or with: geo-scheduler import --into WORKSPACE --new-job NAME (or --same-job NAME)"


def import_files(
    into: Annotated[Path, typer.Option(metavar="WORKSPACE", help="The workspace. It is made if there is none.")],
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="FILE...", help="A folder, a workbook or one table's file.")
    ] = None,
    whole_list: Annotated[bool, typer.Option("--whole-list", help="Close the open works that the files lack.")] = False,
    new_job: Annotated[list[str] | None, typer.Option(metavar="NAME", help="A name that came back is new.")] = None,
    same_job: Annotated[list[str] | None, typer.Option(metavar="NAME", help="It is the one that was over.")] = None,
    renamed: Annotated[list[str] | None, typer.Option(metavar="OLD=NEW", help="A work has another name.")] = None,
) -> None:
    """Take the office's files into a workspace. It adds and updates, and never deletes a work."""
    from geo_scheduler import api
    from geo_scheduler.actions.importing import questions
    from geo_scheduler.actions.project import workspace_in
    from geo_scheduler.tables import faults_of
    from geo_scheduler.workspace import Workspace

    from . import terminal

    if not files and not (new_job or same_job):
        raise typer.BadParameter("Name a folder, a workbook or a table's file to import.")
    path, names = workspace_in(into), dict(pair(text, "OLD=NEW") for text in renamed or ())
    with terminal.watching():
        done = api.import_into(
            path, *files or (), whole_list=whole_list, new_jobs=new_job or (), same_jobs=same_job or (), renamed=names
        )
    workspace = Workspace(path)
    terminal.section("Read", done.read, most=None)
    terminal.say(f"Imported into {path}. Works added: {len(done.added)}. Updated: {len(done.updated)}.")
    terminal.section("Closed, since the list lacks them", done.closed, "bold yellow", most=None)
    terminal.section("Open again", done.reopened, most=None)
    terminal.section("Notes", done.notes, most=None)
    if asked := questions(workspace):
        terminal.section("Blocked until you answer", list(asked.values()), "bold red", most=None)
        terminal.say(f"  {ANSWER}")
    lacking = faults_of(workspace.tables().without("travel"))
    terminal.section("Still needed before a schedule can be made", list(map(str, lacking)), "bold yellow")


def replan(
    workspace: WorkspaceFile,
    seconds: Seconds = 30,
    afresh: Annotated[bool, typer.Option("--afresh", help="Keep the past and the promises, but move freely.")] = False,
    publish: Annotated[bool, typer.Option("--publish", help="Show the draft to the teams.")] = False,
    accept_date: Annotated[
        list[str] | None, typer.Option(metavar="WORK", help="First give a work the new date that was proposed.")
    ] = None,
    group: Annotated[
        list[str] | None, typer.Option(metavar="WORK", help="First group a work's outage as was suggested.")
    ] = None,
    out: MaybeOutFolder = None,
    seed: Seed = 1,
    iterations: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="Stop on a count, to repeat a run.")
    ] = None,
    excel: Excel = "",
) -> None:
    """Make a draft from now on, or the first schedule."""
    budget = Budget(seconds)  # before the imports, which take their time too
    from geo_scheduler import api
    from geo_scheduler.actions.grouping import accept_suggestions
    from geo_scheduler.exports import outputs

    from . import terminal

    opened = _opened(workspace)
    if out:
        keep_apart(workspace, out)
        _keep_out_of_followed_files(opened, out)
    publication = opened.published()
    earlier = publication and opened.schedule_now(publication.schedule)
    with terminal.watching() as watch:
        if group:
            accept_suggestions(opened, group)
        result = api.replan(
            opened.path,
            seconds=budget.for_the_search(max(len(opened.rows(table)) for table in ("works", "phases"))),
            seed=seed,
            iterations=iterations,
            afresh=afresh,
            publish=publish,
            accept_dates=accept_date or (),
            progress=watch.report,
        )
        files = outputs.schedule_files(result, excel=excel) if out else {}
    terminal.summary(result, to_accept=TO_ACCEPT, to_group=TO_GROUP)
    if earlier:
        moved = api.changes(earlier, result.schedule, result.schedule.replanned_from)
        terminal.moves(moved)
        files |= outputs.change_files(moved, excel)
    if publish:
        terminal.say("\nPublished. The teams can see it now.")
    else:
        terminal.say("\nSaved as a draft. The teams see it once you publish it, on the dashboard or with --publish.")
    if out:
        terminal.save(out, files)


def status(
    workspace: WorkspaceFile,
    out: Annotated[Path | None, typer.Option("--out", metavar="FILE.csv", help="The file to write.")] = None,
    excel: Excel = "",
) -> None:
    """Give the state of every work that a workspace has ever held."""
    from geo_scheduler.actions.status import every_work, standing
    from geo_scheduler.exports.listings import status_table
    from geo_scheduler.tables import csv_bytes

    from . import terminal

    opened = _opened(workspace)
    if out and out.resolve() == opened.path:
        raise typer.BadParameter("--out is the workspace itself. Give another file, such as status.csv.")
    with terminal.watching():
        now = standing(opened)
        states = every_work(opened, now)
    if now.result:
        terminal.outages(now.result, TO_ACCEPT)
    if not opened.published() and opened.schedules(1):
        terminal.say("Nothing is published yet, so the days are those of the latest draft.")
    terminal.section("Faults to mend", list(map(str, now.faults)), "bold red")
    terminal.section("Teams that disagree", [now.words_on(words) for words in now.disputes], "bold yellow")
    terminal.states(states, now.rules_broken, now.needless_stops, lost=now.lost_outages)
    if out:
        terminal.save(out.parent, {out.name: csv_bytes(status_table(states), excel)})


def _opened(path: Path) -> "Workspace":
    """Open a workspace. One that follows files takes in their changes first, as the dashboard would."""
    from geo_scheduler.actions.following import follow
    from geo_scheduler.actions.project import workspace_in
    from geo_scheduler.workspace import Workspace

    from . import terminal

    workspace = Workspace(workspace_in(path))
    if disputed := ", ".join(follow(workspace)):
        terminal.say(f"Not taken in, since both the files and the dashboard changed it: {disputed}.", "bold yellow")
    return workspace


def _keep_out_of_followed_files(workspace: "Workspace", out: Path) -> None:
    from geo_scheduler.actions.following import source_of

    if source := source_of(workspace):
        keep_apart(source, out)
