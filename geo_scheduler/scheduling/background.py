"""Having the optimiser compiled while the user is still reading."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

PROGRAM = "from geo_scheduler.scheduling.optimise import warm_up; warm_up()"
ABOVE_THE_PACKAGE = Path(__file__).parents[2]


def compile_in_background() -> "subprocess.Popen[bytes] | None":
    """Start a process that compiles the search and ends; where that was done before, it ends in a moment.

    It holds neither the terminal nor the user's folder, so a command can end before it does. A search that begins
    meanwhile waits for it. If it cannot start, or `GEO_SCHEDULER_WARM_UP` is 0, the first search compiles.
    """
    if os.environ.get("GEO_SCHEDULER_WARM_UP") == "0":
        return None
    with suppress(OSError):
        return subprocess.Popen(
            [sys.executable, "-c", PROGRAM],
            cwd=ABOVE_THE_PACKAGE,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
    return None
