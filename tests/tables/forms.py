"""The same small tables, saved in the ways that people save them."""

import csv
import io
from datetime import date, time

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from geo_scheduler.model import InputError
from geo_scheduler.tables import build_problem, read_tables

CLEAN = {
    "works.csv": "work,deadline,town,travel_hours\n007,2027-03-15,São João,1.5\nB2,2027-04-03,Ñuñoa,0.25\n",
    "phases.csv": "work,phase,hours,teams,fixed_date,shift\n"
    "007,1,8.8,1,,\n007,2,44,2,2027-02-13,morning\nB2,1,2,1,2027-03-02,14:00\n",
    "teams.csv": "team,base\nA,Sede\nB,Sede\n",
    "bases.csv": "base\nSede\n",
    "settings.toml": "start = 2027-02-01\n",
}
SHEETS = {
    "works": [
        ["work", "deadline", "town", "travel_hours"],
        ["007", date(2027, 3, 15), "São João", 1.5],
        ["B2", date(2027, 4, 3), "Ñuñoa", 0.25],
    ],
    "phases": [
        ["work", "phase", "hours", "teams", "fixed_date", "shift"],
        ["007", 1, time(8, 48), 1, "", ""],
        ["007", 2, 44, 2, date(2027, 2, 13), "morning"],
        ["B2", 1, 2, 1, date(2027, 3, 2), time(14)],
    ],
    "teams": [["team", "base"], ["A", "Sede"], ["B", "Sede"]],
    "bases": [["base"], ["Sede"]],
    "settings": [["setting", "value"], ["start", date(2027, 2, 1)]],
}
NO_BREAK = "Teams work over six hours a day, and no break is set. Give its length in calendar.break_minutes."


def folder(path, **changes):
    """Write the clean files, with `works="..."` and the like in their place; None leaves one out."""
    path.mkdir(exist_ok=True)
    changed = {f"{name}.{'toml' if name == 'settings' else 'csv'}": content for name, content in changes.items()}
    for name, content in (CLEAN | changed).items():
        (path / name).unlink(missing_ok=True)
        if content is not None:
            (path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def problem_of(path):
    return build_problem(read_tables(path))


def faults_of(path):
    with pytest.raises(InputError) as caught:
        problem_of(path)
    return caught.value.faults


def places(faults):
    return [(fault.file, fault.row, fault.column) for fault in faults]


def delimited(rows, delimiter):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows(rows)
    return file.getvalue()


def rows_in(content):
    return list(csv.reader(io.StringIO(content.decode() if isinstance(content, bytes) else content)))


def xlsx(path, sheets, touch=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    if touch:
        touch(book)
    book.save(path)
    return path


def xls(path, sheets, touch=None):
    book, formats = xlwt.Workbook(), {date: "DD/MM/YYYY", time: "h:mm"}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell, xlwt.easyxf(num_format_str=formats.get(type(cell), "General")))
    if touch:
        touch(book)
    book.save(path)
    return path


def ods(path, sheets):
    """A cell may be a ready `TableCell`."""
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row:
                line.addElement(cell if hasattr(cell, "qname") else ods_cell(cell))
        book.spreadsheet.addElement(sheet)
    book.save(str(path))
    return path


def ods_cell(value, shown=None, **more):
    if value == "":
        return table.TableCell()
    if isinstance(value, date):
        cell = table.TableCell(valuetype="date", datevalue=str(value), **more)
    elif isinstance(value, time):
        cell = table.TableCell(valuetype="time", timevalue=f"PT{value:%HH%MM%SS}", **more)
    elif isinstance(value, str):
        cell = table.TableCell(valuetype="string", **more)
    else:
        cell = table.TableCell(valuetype="float", value=value, **more)
    cell.addElement(text.P(text=shown or str(value)))
    return cell
