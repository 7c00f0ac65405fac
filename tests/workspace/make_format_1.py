"""How the two format 1 workspaces beside this file were made. It runs only on the code of commit 24b2b76.

    cd A_CHECKOUT_OF_24b2b76 && PYTHONPATH=. python THIS_FILE FOLDER

They stand for files that users already have, and are never made anew. All their data is invented.
"""

import lzma
import os
import sys
from datetime import date, datetime
from pathlib import Path
from unittest.mock import patch

from geo_scheduler import examples, pipeline
from geo_scheduler.model import Tables
from geo_scheduler.operations import emergencies
from geo_scheduler.server.field.reports import take_report
from geo_scheduler.server.passwords import set_password
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.editing import imported
from geo_scheduler.workspace import Workspace, example, store

PASSWORD = "format one password"


def shipped(folder):
    """Name the road file from the example's folder, so that no folder of this computer is stored."""
    return Path("../../maps" if folder == "maps" else folder)


def at(moment):
    return patch.object(store, "now", lambda: f"{moment}:00+00:00")


def the_example():
    os.environ["GEO_SCHEDULER_DATA"] = "data/coquimbo"
    with at("2027-03-01T09:00"), patch.object(examples, "_shipped", shipped):
        workspace = example.open_example(date(2027, 3, 1))
        example.optimise_example(workspace.path)
    return workspace


def with_own_columns():
    def work(name, hours, day, status):
        dates = {"deadline": "2027-03-19", "fixed_date": f"2027-03-{day:02}", "outage": "false"}
        own = {"status": status, "after": "lunch", "notes": f"Gate of {name}"}
        return {"work": name, "hours": hours, "travel_hours": "0.5", "lead_team": "T1", **dates, **own}

    def publish(**options):
        tables = workspace.tables()
        result = pipeline.solve(build_problem(tables), method="classic", **options)
        workspace.publish(workspace.save_schedule(result, tables))
        return result

    def report(name, day, publication):
        sent = {"id": f"report-{name}", "publication": publication, "date": f"2027-03-{day:02}", "phase": 1}
        take_report(workspace, "T1", sent | {"work": name, "status": "done"})

    settings = {"start": "2027-03-01", "schedule_until": "2027-03-26", "calendar": {"timezone": "UTC"}}
    days = {"A": (1, "green"), "B": (2, "amber"), "C": (3, "green"), "D": (4, "done"), "E": (15, "red")}
    works = [work(name, "4", day, status) for name, (day, status) in days.items()]
    tables = Tables(settings=settings).with_rows("bases", [{"base": "Base"}]).with_rows("works", works)
    workspace = Workspace.create("own.sqlite", tables.with_rows("teams", [{"team": "T1", "base": "Base"}]))
    with at("2027-03-01T06:00"):
        result = publish()
        report("A", 1, 1)
        report("B", 2, 1)
    with at("2027-03-03T14:00"):
        ranking = emergencies.rank_teams(result, emergencies.Emergency("C", datetime(2027, 3, 3, 14), 1))
        tables, settled = emergencies.accept(workspace.tables(), result, ranking, ranking.choices[0])
        workspace.update(lambda _: tables)
        publish(previous=settled, replan_from=settled.replanned_from)
        the_list = Tables().with_rows("works", works[1:])  # it deletes A with its report, and the emergency
        workspace.update(lambda tables: imported(tables, the_list))
    return workspace


if __name__ == "__main__":
    for name, make in (("example", the_example), ("own_columns", with_own_columns)):
        workspace = make()
        with at("2027-03-01T09:00"), patch.object(store.secrets, "token_urlsafe", lambda _: "link-of-format-1"):
            workspace.link(workspace.rows("teams")[0]["team"])
        set_password(workspace, PASSWORD)
        Path(sys.argv[1], f"format_1_{name}.sqlite.xz").write_bytes(lzma.compress(workspace.path.read_bytes()))
