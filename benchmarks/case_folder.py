"""Writing a case as a folder of tables, for the scripts that make cases."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path

Row = Mapping[str, object]


def write_case(folder: Path, settings: str, tables: Mapping[str, Sequence[Row]]) -> None:
    """Write settings.toml, and a CSV for each table that has rows. A cell that a row lacks is left empty."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "settings.toml").write_text(settings, encoding="utf-8")
    for name, rows in tables.items():
        path = folder / f"{name}.csv"
        path.unlink(missing_ok=True)  # it may be left from another case
        if rows:
            header = dict.fromkeys(column for row in rows for column in row)
            with path.open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, list(header), lineterminator="\n")
                writer.writeheader()
                writer.writerows(rows)


def clock(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"
