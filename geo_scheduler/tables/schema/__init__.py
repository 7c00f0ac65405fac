"""Every table, column and setting, declared once for reading, checking, templates and editors."""

from .columns import WEEKDAYS, Column, Kind, Layout
from .setting_names import SETTINGS, SETTINGS_SHEET, flatten, nest, setting_for
from .tables import NOTES, SCHEDULE, SITES, TABLES

__all__ = [
    "NOTES",
    "SCHEDULE",
    "SETTINGS",
    "SETTINGS_SHEET",
    "SITES",
    "TABLES",
    "WEEKDAYS",
    "Column",
    "Kind",
    "Layout",
    "flatten",
    "nest",
    "setting_for",
]
