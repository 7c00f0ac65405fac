"""A schedule as a table, and back."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from geo_scheduler.model import Announced, Break, Hold, InputError, Piece, Problem, Schedule, Table, Text, clock
from geo_scheduler.model.calendar import MINUTES_A_DAY

from .checking.problem import in_order
from .checking.rows import Report, Row, checked_rows, missing_column
from .schema import SCHEDULE
from .words import listed, suggest, table_word

COLUMNS = ("date", "team", "kind", "work", "phase", "start", "end", "hours")
BREAK_COLUMNS = ("break_start", "break_end")
ANNOUNCED_COLUMNS = ("announced_start", "announced_end")
WAY_HOME = 4 * 60  # how long after a night's last stop a break typed in the small hours is still taken for that night's


def schedule_table(schedule: Schedule) -> Table:
    """Return a row for each team on each piece, lead first, and for each reserve, in order of time.

    A break that the schedule leaves unsaid is written as none, so pass an old one through `with_breaks_said` first.
    """
    rows = [row for piece in sorted(schedule.pieces, key=lambda piece: piece.when) for row in _piece_rows(piece)]
    for hold in schedule.holds:
        rows.append({"date": str(hold.day), "team": hold.team, "kind": "reserve", "hours": f"{hold.minutes / 60:.2f}"})
    rows.sort(key=lambda row: row["date"])
    empty = dict.fromkeys(COLUMNS, "")
    if any(piece.took_over for piece in schedule.pieces):
        empty["took_over_from"] = ""
    if schedule.replanned_from:
        empty["replanned_from"] = str(schedule.replanned_from)
    empty |= dict.fromkeys(BREAK_COLUMNS, "")
    if any(piece.announced for piece in schedule.pieces):
        empty |= dict.fromkeys(ANNOUNCED_COLUMNS, "")
    return Table(tuple(empty), tuple(empty | row for row in rows))


def _piece_rows(piece: Piece) -> Iterator[dict[str, str]]:
    shared = {
        "date": str(piece.day),
        "kind": "work",
        "work": piece.work,
        "phase": str(piece.phase),
        "start": "" if piece.start is None else _start_cell(piece.start),
        "end": "" if piece.end is None else clock(piece.end),
        "hours": f"{piece.minutes / 60:.2f}",
    }
    if piece.announced:
        shared["announced_start"] = _start_cell(piece.announced.start)
        shared["announced_end"] = clock(piece.announced.end)
    for team in piece.teams:
        row = shared | {"team": team}
        if team in piece.took_over:
            row["took_over_from"] = piece.took_over[team]
        if pause := piece.breaks.get(team):
            row["break_start"] = _start_cell(pause.start)
            row["break_end"] = clock(pause.end)
        yield row


def _start_cell(minute: int) -> str:
    """What starts after midnight is on the evening's date, so its hours count on from 24."""
    return f"{minute // 60}:{minute % 60:02}" if minute >= MINUTES_A_DAY else clock(minute)


def parse_schedule(table: Table) -> Schedule:
    """Return the schedule of a clean table, valid or not: judging it is the checker's job."""
    absent = [] if table.rows else [name for name in SCHEDULE.required if name not in table.columns]
    for pair in (BREAK_COLUMNS, ANNOUNCED_COLUMNS):
        if any(name in table.columns for name in pair):
            absent += [name for name in pair if name not in table.columns]
    report = Report([missing_column(table, SCHEDULE, name) for name in absent])
    stops: list[tuple[Row, Piece]] = []
    holds: list[Hold] = []
    replanned: set[date] = set()
    for row in checked_rows(table, SCHEDULE, report):
        replanned.add(row.get("replanned_from", date.min))
        if row.get("kind", "work") == "reserve":
            _require(row, "hours")
            holds.append(Hold(row.text("team"), row.get("date"), row.get("hours", 0)))
        elif "kind" not in row.bad:
            stops.append((row, _piece(row)))
    if all(name in table.columns for name in BREAK_COLUMNS):
        stops = _with_breaks(stops)
    pieces: list[Piece] = []
    places: dict[Piece, list[int]] = {}
    for row, piece in stops:
        _join(pieces, places, piece, row)
    if report.faults:
        raise InputError(in_order(report.faults))
    return Schedule(tuple(pieces), tuple(holds), max(replanned - {date.min}, default=None))


def unknown_names(problem: Problem, earlier: Schedule | None) -> Iterator[str]:
    """Name the works and teams of an earlier schedule that the input lacks. A workspace knows their fate."""
    if earlier is None or problem.record:
        return
    works = dict.fromkeys(piece.work for piece in earlier.pieces)
    teams = dict.fromkeys(team for piece in earlier.pieces for team in piece.teams)
    for table, named, known in (("works", works, problem.works), ("teams", teams, problem.teams)):
        if unknown := [name for name in named if name not in known]:
            usual = Text("If they were renamed, correct the schedule, since what they did does not count.")
            if table == "teams":
                usual = Text("Other teams take over what they had left.")
            yield Text(
                "The earlier schedule has names that are not in the {table} table: {names}. {cure}",
                table=table_word(table),
                names=listed(unknown),
                cure=suggest(unknown[0], (name for name in known if name not in named), usual),
            )


def _require(row: Row, *columns: str) -> None:
    for column in columns:
        if not row.text(column):
            row.fault(column, Text("This cell is empty."), Text("Fill it in, or delete the row."))


def _time(row: Row, column: str) -> int | None:
    hours, _, minutes = row.text(column).partition(":")
    if hours in map(str, range(24, 48)) and minutes in (f"{minute:02}" for minute in range(60)):
        return 60 * int(hours) + int(minutes)
    time: int | None = row.get(column)
    return time


def _stretch(row: Row, first: str, last: str) -> tuple[int, int] | None:
    """Return the times in two columns, which are both filled or both empty. An earlier end is on the next day."""
    if not row.text(first) and not row.text(last):
        return None
    _require(row, first, last)
    start = _time(row, first)
    end = _time(row, last)
    if start is None or end is None:
        return None
    return start, start + (end - start) % MINUTES_A_DAY


def _piece(row: Row) -> Piece:
    _require(row, "work", "phase", *(() if row.text("start") or row.text("end") else ("hours",)))
    team = row.text("team")
    replaced = row.text("took_over_from")
    took_over = {team: replaced} if replaced else {}
    piece = Piece(
        row.text("work"), row.get("phase"), row.get("date"), (team,), row.get("hours", 0), took_over=took_over
    )
    if times := _stretch(row, "start", "end"):
        start, end = times
        piece = replace(piece, start=start, end=end, minutes=row.get("hours", end - start))
    if window := _stretch(row, *ANNOUNCED_COLUMNS):
        start, end = window
        eve = MINUTES_A_DAY if piece.start is not None and end < piece.start >= MINUTES_A_DAY else 0
        piece = replace(piece, announced=Announced(start + eve, end + eve))
    return piece


def _with_breaks(stops: list[tuple[Row, Piece]]) -> list[tuple[Row, Piece]]:
    """Give each row's piece its team's break, and take that out of the hours where they are not given."""
    days = defaultdict(list)
    for row, piece in stops:
        days[piece.teams, piece.day].append((row, piece))
    breaks = {key: _break_of(own) for key, own in days.items()}
    found = []
    for row, piece in stops:
        pause = breaks[piece.teams, piece.day]
        inside = pause.within(piece.start or 0, piece.end or 0) if pause and not row.text("hours") else 0
        found.append((row, replace(piece, minutes=piece.minutes - inside, breaks={piece.teams[0]: pause})))
    return found


def _break_of(stops: list[tuple[Row, Piece]]) -> Break | None:
    """Return the one break that a team's rows of a day give."""
    pieces = [piece for _, piece in stops]
    typed = [(row, _typed_break(row, pieces)) for row, _ in stops]
    sound = [(row, pause) for row, pause in typed if not set(row.bad) & {*BREAK_COLUMNS, "team", "date"}]
    if not sound:
        return None
    first_row, first = sound[0]
    for row, pause in sound:
        if pause != first:
            problem = Text(
                "Team {team} has a different break that day in row {row}.",
                team=row.text("team"),
                row=first_row.origin.row or 0,
            )
            cure = Text("Give the same break on each of the team's work rows that day, or leave it empty on all.")
            column = "break_end" if pause and first and pause.start == first.start else "break_start"
            row.fault(column, problem, cure)
    return first


def _typed_break(row: Row, pieces: list[Piece]) -> Break | None:
    """Return a row's break. One typed as 02:00 among a night's stops is after midnight."""
    times = _stretch(row, *BREAK_COLUMNS)
    if not times:
        return None
    start, end = times
    last_end = max(piece.end or 0 for piece in pieces)
    if end <= min(piece.start or 0 for piece in pieces) and start + MINUTES_A_DAY <= last_end + WAY_HOME:
        return Break(start + MINUTES_A_DAY, end + MINUTES_A_DAY)
    return Break(start, end)


def _join(pieces: list[Piece], places: dict[Piece, list[int]], new: Piece, row: Row) -> None:
    """Add one team's row to the first like piece that lacks that team, or else as a piece of its own."""
    alike = places.setdefault(replace(new, teams=(), took_over={}), [])
    for place in alike:
        old = pieces[place]
        if new.teams[0] in old.teams:
            continue
        if old.announced and new.announced and old.announced != new.announced:
            problem = Text("Team {team} has a different announced window for this outage.", team=old.teams[0])
            row.fault("announced_start", problem, Text("Give the same window on the rows of all its teams."))
        pieces[place] = replace(
            old,
            teams=old.teams + new.teams,
            took_over={**old.took_over, **new.took_over},
            breaks={**old.breaks, **new.breaks},
            announced=old.announced or new.announced,
        )
        return
    alike.append(len(pieces))
    pieces.append(new)
