"""What the product hands back. Each function returns bytes, or bytes by file name, and writes nothing."""

from .calendars import calendar_feed
from .files import crew_files, plan_files, region_files, result_files, zip_bytes
from .gis import geopackage, routes_geojson
from .gpx import gpx_day
from .listings import outage_table, sites_table, travel_table
from .summary import summary
from .template import tables_workbook, template_workbook
from .workbook import result_workbook

__all__ = [
    "calendar_feed",
    "crew_files",
    "geopackage",
    "gpx_day",
    "outage_table",
    "plan_files",
    "region_files",
    "result_files",
    "result_workbook",
    "routes_geojson",
    "sites_table",
    "summary",
    "tables_workbook",
    "template_workbook",
    "travel_table",
    "zip_bytes",
]
