"""How `released_page.json.xz` was made, by the code of commit 24b2b76: the field page as tablets have cached it."""

import json
import lzma
import sys
from pathlib import Path

from geo_scheduler.server.field.routes import _shell
from geo_scheduler.server.pages import ASSETS

files = {name: file.read_text("utf-8") for name, file in ASSETS.items() if not name.startswith(("leaflet", "sheet"))}
Path(sys.argv[1]).write_bytes(lzma.compress(json.dumps({"": _shell(), **files}).encode()))
