"""How `format_2_breaks.sqlite.xz` was made, by the code of commit 55e6710. All its data is invented.

An appointment at 12:30 slid the base's break to 11:30 on Monday. Monday and Tuesday are in the record.
"""

import lzma
import sys
import tempfile
from pathlib import Path

from tests.actions.office import Office, day, job

with tempfile.TemporaryDirectory() as folder:
    works = [
        job("Visit", 2, fixed_date=day(0), shift="12:30", lead_team="T1"),
        job("Long", 21, due=2, lead_team="T2"),
        job("Short", 2, fixed_date=day(1), shift="08:00", lead_team="T1"),
    ]
    office = Office(Path(folder), *works, settings={"calendar.break_minutes": 60})
    office.publish()
    office.at(1).publish()
    office.workspace.backup(Path(folder, "copy.sqlite"))
    Path(sys.argv[1]).write_bytes(lzma.compress(Path(folder, "copy.sqlite").read_bytes()))
