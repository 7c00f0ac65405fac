"""Files in and out, and all tolerance for how people type."""

from .checking.problem import build_problem, faults_of
from .reading.reader import read_tables
from .reading.single import read_places, read_regions, read_schedule, read_sites
from .schedule import parse_schedule, schedule_table
from .writing import csv_bytes, tables_files, write_files

__all__ = [
    "build_problem",
    "csv_bytes",
    "faults_of",
    "parse_schedule",
    "read_places",
    "read_regions",
    "read_schedule",
    "read_sites",
    "read_tables",
    "schedule_table",
    "tables_files",
    "write_files",
]
