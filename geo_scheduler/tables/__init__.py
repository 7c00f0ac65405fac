"""Files in and out, and all tolerance for how people type."""

import csv, tomllib, json
from geo_scheduler.model import Table, Tables, Regions, Location, Origin
from .checking.problem import build_problem, faults_of
from .schedule import parse_schedule, schedule_table
from .schema import TABLES
from .writing import csv_bytes, tables_files, write_files

def _table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        head, *rows = csv.reader(file)
    return Table(tuple(head), tuple(dict(zip(head, row)) for row in rows), path.name)

def read_tables(path):
    toml = path / "settings.toml"
    settings = json.loads(json.dumps(tomllib.loads(toml.read_text("utf-8")), default=str)) if toml.exists() else {}
    return Tables({n: _table(path / f"{n}.csv") for n in TABLES if (path / f"{n}.csv").exists()}, settings, path)

def read_schedule(path):
    return parse_schedule(_table(path))
