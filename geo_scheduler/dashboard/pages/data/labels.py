"""Tables, columns and settings by the names that a supervisor would give them."""

from geo_scheduler.model import Text
from geo_scheduler.tables.schema import SETTINGS, SETTINGS_SHEET, TABLES
from geo_scheduler.tables.schema.columns import Named

from ...words import language, say

_COLUMNS = {column.name: column for layout in TABLES.values() for column in layout.columns}
_PLAIN = {  # where the name in the files is a code, or says too little; by the whole name, else by its last part
    "crs": Text("Coordinate system"),
    "subdivision": Text("State, for holidays"),
    "lat": Text("Latitude"),
    "lon": Text("Longitude"),
    "timezone": Text("Time zone"),
    "workdays": Text("Working days"),
    "holidays": Text("Other days off"),
    "day_start": Text("Start of the day"),
    "day_hours": Text("Hours a day"),
    "break_start": Text("Start of lunch"),
    "break_window": Text("Lunch may start between"),
    "break_minutes": Text("Minutes of lunch"),
    "call_out": Text("Emergency"),
    "crew": Text("Teams already chosen"),
    "after": Text("After these works"),
    "start": Text("Start"),
    "schedule.priority_rule": Text("Order of works in the thesis's method"),
    "roads.profile": Text("Vehicle"),
    "roads.osrm_url": Text("Your own routing server (OSRM)"),
    "roads.max_snap_metres": Text("Farthest from a road, in metres"),
    "geocoding.nominatim_url": Text("Address server (Nominatim)"),
    "regions.count": Text("Number of regions"),
    "weights.balance": Text("Uneven load"),
    "weights.lead_time": Text("Long-running works"),
    "weights.region": Text("Leaving the region"),
    "weights.change": Text("Moving a stop"),
    "weights.split": Text("Splitting a job"),
    "weights.slack": Text("Time to spare"),
    "headers": Text("Your own headings"),
    "corrections": Text("Sites placed on the map"),
    "region_pins": Text("Pinned towns"),
    "typed": Text("As you write it"),
}


def label(named: Named) -> str:
    """Return a table's, column's or setting's name as a heading."""
    if plain := _PLAIN.get(named.name) or _PLAIN.get(named.name.rpartition(".")[2]):
        return say(plain)
    words = named.heading(language()).rpartition(".")[2].replace("_", " ")
    return words[:1].upper() + words[1:]


def table_label(name: str) -> str:
    return label(TABLES[name]) if name in TABLES else label(SETTINGS_SHEET) if name == "settings" else name


def column_label(table: str, name: str) -> str:
    columns = TABLES[table].offered if table in TABLES else SETTINGS if table == "settings" else _COLUMNS
    return label(columns[name]) if name in columns else name
