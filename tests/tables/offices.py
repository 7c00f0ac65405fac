"""Reading one invented sheet of works, beside two teams, as an office would send it."""

from geo_scheduler.model import InputError
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.reading.reader import read_files

OTHERS = {
    "teams.csv": b"team,base\nAlfa,Centro\nBeta,Centro\n",
    "bases.csv": b"base\nCentro\n",
    "settings.toml": b"start = 2027-03-01\n[calendar]\nday_hours = 8\nbreak_minutes = 60\n",
}


def read(works, name="obras.csv", **more):
    files = {name: works} | {f"{table}.csv": text for table, text in more.items()}
    reading = read_files(
        OTHERS | {file: text.encode() if isinstance(text, str) else text for file, text in files.items()}
    )
    if reading.report.faults:
        raise InputError(reading.report.faults)
    return build_problem(reading.tables)


def column(heading, *cells, beside="Horas"):
    """Read works A, B, C and so on, which have these cells under this heading, and 4 in the column `beside` it."""
    rows = (f"{chr(65 + n)};15/03/2027;4;{cell}\n" for n, cell in enumerate(cells))
    return read(f"Obra;Prazo;{beside};{heading}\n" + "".join(rows))


def hours(problem):
    return {name: sum(phase.minutes for phase in work.phases) / 60 for name, work in problem.works.items()}


def each(problem, field):
    return [getattr(work, field) for work in problem.works.values()]


def noted(problem, *words):
    return any(all(word in note for word in words) for note in problem.notes)
