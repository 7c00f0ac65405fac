"""The `[roads]` of a settings file, for the commands that take no whole project."""

from pathlib import Path

from geo_scheduler.model import InputError, RoadSettings

from ..checking.setting_values import build_road_settings, checked_settings
from .cleaning import ReadingReport
from .habits import Habits
from .setting_files import clean_settings, observe, toml_entries
from .sources import read_file


def read_road_settings(path: Path) -> RoadSettings:
    report, habits = ReadingReport(), Habits(path.name, "")
    entries = [entry for entry in toml_entries(path.name, read_file(path), report) if entry.key.startswith("roads.")]
    observed = [(entry, observe(entry, habits)) for entry in entries]
    habits.decide({}, [])
    given = checked_settings(clean_settings(observed, report), report)
    if report.faults:
        raise InputError(report.faults)
    return build_road_settings(given, path.parent)
