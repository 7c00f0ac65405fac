"""Rule 15: the phases of a shared outage are each in one piece, and all on one day."""

from collections import defaultdict

from geo_scheduler.model import Case, Schedule, Text

from ..outage_windows import OutageWindow, outage_windows
from .findings import Found, at_piece
from .moved_days import phase_of
from .phases import is_done


def in_one_window(case: Case, schedule: Schedule) -> Found:
    windows: dict[str, list[OutageWindow]] = defaultdict(list)
    for window in outage_windows(case, schedule):
        windows[window.group].append(window)
    for group, own in windows.items():
        main = max(own, key=lambda window: len(window.pieces))
        told = set()
        for piece in (piece for window in own for piece in window.pieces):
            if (piece.work, piece.phase) in told:
                continue
            told.add((piece.work, piece.phase))
            visits = sum(other.phase == piece.phase for other in schedule.by_work[piece.work])
            if visits > 1 or not is_done(phase_of(case, piece), [piece]):
                words = Text("it is part of the shared outage {group}, and must be done in one go.", group=group)
                yield at_piece(15, piece, words)
            elif piece.day != main.day:
                words = Text(
                    "it shares the outage {group} with {works}, on {day}, and must be on the same day.",
                    group=group,
                    works=", ".join(dict.fromkeys(other.work for other in main.pieces)),
                    day=main.day,
                )
                yield at_piece(15, piece, words)
