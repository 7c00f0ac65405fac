"""How `format_3_reported.sqlite.xz` was made, by the code of commit fa51e16. All its data is invented.

T1 has a link, and has reported Monday's stop. A second publication has since given it more work.
"""

import lzma
import sys
import tempfile
from pathlib import Path

from tests.actions.office import Office, day, job

with tempfile.TemporaryDirectory() as folder:
    office = Office(Path(folder), job("Pole", 2, fixed_date=day(0), lead_team="T1"))
    office.publish()
    office.workspace.link("T1")
    office.at(0).report(office.pieces("Pole")[0], report_id="report-of-format-3")
    office.send(job("Meter", 3, fixed_date=day(2), lead_team="T1"))
    office.publish()
    office.workspace.backup(Path(folder, "copy.sqlite"))
    Path(sys.argv[1]).write_bytes(lzma.compress(Path(folder, "copy.sqlite").read_bytes()))
