"""The order in which tablets are answered when many ask at once."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

LONGEST_COURTESY = 1.0  # seconds; reports may be held up by another program, and reading need not be


class Turns:
    """Reports go first, and the teams' days are then made one at a time.

    Python runs one thread at once. A report that held the file's lock among forty busy threads waited for the
    interpreter after each of its queries, and kept every other report waiting too.
    """

    def __init__(self) -> None:
        self._reports = 0
        self._no_reports = asyncio.Event()
        self._reporting = asyncio.Lock()
        self._reading = asyncio.Lock()

    @asynccontextmanager
    async def to_report(self) -> AsyncIterator[None]:
        self._reports += 1
        self._no_reports.clear()
        try:
            async with self._reporting:
                yield
        finally:
            self._reports -= 1
            if not self._reports:
                self._no_reports.set()

    @asynccontextmanager
    async def to_read(self) -> AsyncIterator[None]:
        if self._reports:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._no_reports.wait(), LONGEST_COURTESY)
        async with self._reading:
            yield
