"""How offices lay out, mark and pack their files, and that nothing in them is chosen or dropped unseen."""

import io
import quopri
import zipfile
from datetime import date

import geopandas
import pytest
import shapely
import xlwt
from odf import opendocument, style, table
from openpyxl.styles import Font

from geo_scheduler.exports import zip_bytes
from geo_scheduler.model import InputError, Location
from geo_scheduler.tables import read_sites, read_tables
from geo_scheduler.tables.reading.reader import read_files
from tests.tables.forms import CLEAN, SHEETS, faults_of, folder, ods_cell, places, problem_of, xls, xlsx
from tests.tables.offices import each, hours, noted, read

HTML = (
    "<html><body><table><tr><td>Relatório<td>2027</table><table><tr><th rowspan=2>Obra<th colspan=2>Previsão"
    "<tr><th>Prazo<th>Horas<tr><td>007<td>15/03/2027<td>4,5&nbsp;<tr><td><b>B</b>2<td><td>2</table>"
)
XML = (
    '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" '
    'xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Styles><Style ss:ID="z"><NumberFormat ss:Format="000"/>'
    '</Style></Styles><Worksheet ss:Name="Hoja1"><Table><Row><Cell><Data>Trabajo</Data></Cell><Cell><Data>Plazo</Data>'
    '</Cell><Cell><Data>Horas</Data></Cell></Row><Row ss:Index="3"><Cell ss:StyleID="z"><Data ss:Type="Number">7</Data>'
    '</Cell><Cell><Data ss:Type="DateTime">2027-03-15T00:00:00.000</Data></Cell><Cell><Data ss:Type="Number">4.5</Data>'
    '</Cell></Row><Row><Cell><Data>B2</Data></Cell><Cell ss:Index="3"><Data ss:Type="Number">2</Data></Cell></Row>'
    "</Table></Worksheet></Workbook>"
)
MARKDOWN = "| **Work** | Deadline | Hours |\n|:--|--:|---|\n| 007 | 2027-03-15 | 4.5 |\n| B2 | | 2 |\n"
SAP_PAGE = "21.12.2026  Lista de ordens  {}\n" + "-" * 26 + "\n|Ordem|Fim-base  |Duração|\n|" + "-" * 24 + "|\n"
LISTS = {
    "html": HTML,
    "html in UTF-16": HTML.encode("utf-16"),
    "html in Windows-1252": HTML.encode("cp1252"),
    "mhtml": b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="x"\n\n--x\nContent-Type: text/html\n'
    b"Content-Transfer-Encoding: quoted-printable\n\n" + quopri.encodestring(HTML.encode()) + b"\n--x--\n",
    "Excel 2003": XML,
    "Markdown": f"Here is the list:\n\n```markdown\n{MARKDOWN}```\n",
    "Markdown with no outer bars": "Work | Deadline | Hours\n--- | --- | ---\n007 | 2027-03-15 | 4.5\nB2 | | 2\n",
    "CSV in a fence": "```csv\nwork,deadline,hours\n007,2027-03-15,4.5\nB2,,2\n```\n",
    "SAP's pages": SAP_PAGE.format(1) + "|007  |15.03.2027|    4,5|\n" + SAP_PAGE.format(2)
    + "|B2   |          |      2|\n|*    |          |    6,5|\n",
    "a database's": "+---+---+---+\n| work | deadline | hours |\n+===+===+===+\n| 007 | 2027-03-15 | 4.5 |\n"
    "| B2 | NULL | 2 |\n+---+---+---+\n2 rows in set\n",
    "boxes": "┌───┬───┐\n│Trabajo│Plazo│Horas│\n├───┼───┤\n│007│15/03/2027│4,5│\n│B2││2│\n└───┴───┘\n",
    "aligned": "Obra  Prazo       Horas\n----  ----------  -----\n007   15/03/2027    4,5\nB2                    2\n",
    "dashes for units": "Obra;Prazo;Horas\n;-;-\n007;15/03/2027;4,5\nB2;;2\n",
    "units that we do not know": "Obra;Prazo;Horas;Carga\n;data;min;kWh\n007;15/03/2027;270;3\nB2;;120;\n",
    "a rule under the header": "Obra;Prazo;Horas\n-----;-----;-----\n007;15/03/2027;4,5\nB2;;2\n",
}  # fmt: skip


@pytest.mark.parametrize("content", LISTS.values(), ids=LISTS)
def test_lists_that_are_no_workbooks(content):
    problem = read(content, "obras.xls")
    assert hours(problem) == {"007": 4.5, "B2": 2}
    assert problem.works["007"].deadline == date(2027, 3, 15)


@pytest.mark.parametrize("delimiter", ";\t,")
@pytest.mark.parametrize(
    "cells",
    [['"Cut of', "x", 'Pipe 2"'], ['"Cut of', "x", "y"], ['"Urgent" says Ana', "x", "y"], ['Pipe 2"', '3"', "y"]],
)
def test_stray_quotation_marks(delimiter, cells):
    lines = ["work;deadline;description;hours", *(f"W{n};;{cell};1" for n, cell in enumerate(cells))]
    assert each(read("\n".join(lines).replace(";", delimiter)), "description") == cells


def test_ditto_marks_and_cells_that_really_have_several_lines():
    problem = read('Obra;Cidade;Horas;Descrição\nA;Feliz;4;Poda\nB;";2;"\nC;";1;x\nD;idem;1;y\n')
    assert [(work.location.town, work.description) for work in problem.works.values()] == [
        ("Feliz", text) for text in ("Poda", "Poda", "x", "y")
    ]
    assert noted(problem, "ditto", "row 3-5")
    assert each(read('Obra;Horas;Descrição\nA;4;"um; dois\n-----\ntrês"\n'), "description") == ["um; dois\n-----\ntrês"]


def test_a_null_character_is_placed():
    with pytest.raises(InputError, match="row 3: This row holds an invisible null"):
        read(f"Obra;Descrição\nA;{'x' * 900}\nB;y\0z\n")


ROWS = [["Obra", "Prazo", "Horas"], *([name, date(2027, 3, 15), 90] for name in "ABC")]


def marked_xlsx(path):
    def mark(book):
        sheet = book["Obras"]
        sheet["A3"].font = Font(strike=True)
        sheet["C2"].number_format = r"0\ \m\i\n"
        sheet.row_dimensions[4].hidden = sheet.column_dimensions["B"].hidden = True

    return xlsx(path, {"Obras": ROWS}, mark)


def marked_xls(path):
    def mark(book):
        sheet = book.get_sheet("Obras")
        sheet.write(2, 0, "B", xlwt.easyxf("font: struck_out on"))
        sheet.write(1, 2, 90, xlwt.easyxf(num_format_str='0 "min"'))
        sheet.row(3).hidden = sheet.col(1).hidden = True

    return xls(path, {"Obras": ROWS}, mark)


def marked_ods(path):
    book = opendocument.OpenDocumentSpreadsheet()
    struck = style.Style(name="struck", family="table-cell")
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.automaticstyles.addElement(struck)
    sheet = table.Table(name="Obras")
    for visibility in ("visible", "collapse"):
        sheet.addElement(table.TableColumn(visibility=visibility))
    special = {(1, 2): ods_cell(90, "90 min"), (2, 0): ods_cell("B", stylename="struck")}
    for number, row in enumerate(ROWS):
        sheet.addElement(line := table.TableRow(visibility="filter" if number == 3 else "visible"))
        for place, cell in enumerate(row):
            line.addElement(special.get((number, place)) or ods_cell(cell))
    book.spreadsheet.addElement(sheet)
    book.save(str(path))
    return path


@pytest.mark.parametrize("save", [marked_xlsx, marked_xls, marked_ods])
def test_marks_in_each_kind_of_workbook(tmp_path, save):
    problem = read(save(tmp_path / "book").read_bytes(), "obras.xlsx")
    assert hours(problem) == {"A": 1.5, "B": 90, "C": 90}
    assert noted(problem, "struck-through", "row 3.")
    assert noted(problem, "hidden or filtered", "row 4.")
    assert noted(problem, "hidden columns", "Prazo")


def test_a_heading_across_the_table_and_a_merged_deadline(tmp_path):
    def merge(book):
        book["Obras"].merge_cells("A2:C2")
        book["Obras"].merge_cells("B3:B4")

    book = xlsx(tmp_path / "book", {"Obras": [ROWS[0], ["ZONA NORTE"], *ROWS[1:]]}, merge)
    problem = read(book.read_bytes(), "obras.xlsx")
    assert list(problem.works) == ["A", "B", "C"]
    assert noted(problem, "headings: row 2")
    assert noted(problem, "Prazo", "merged", "row 3, 4")


@pytest.mark.parametrize("file", ["obras.xlsx", "Programa 2027.xlsx"])
@pytest.mark.parametrize("old", ["Obras", "Old"])
def test_a_sheet_that_can_be_seen_wins(tmp_path, file, old):
    sheets = {old: ROWS[:2], "Capa": [["Programa de obras"]], "Marzo": [ROWS[0], ROWS[2]], "Abril": [ROWS[0], ROWS[3]]}
    book = xlsx(tmp_path / "book", sheets, lambda book: setattr(book[old], "sheet_state", "hidden"))
    problem = read(book.read_bytes(), file)
    assert list(problem.works) == ["B"]
    assert noted(problem, f"[{old}] is hidden, and was not read", "[Marzo]")
    assert noted(problem, "[Abril] was not read", "[Marzo]")


def test_a_hidden_sheet_that_is_needed_is_read_with_a_note(tmp_path):
    book = xlsx(tmp_path / "book.xlsx", SHEETS, lambda book: setattr(book["teams"], "sheet_state", "hidden"))
    assert noted(problem_of(book), "[teams] is hidden, and was read")


def test_a_folders_other_files(tmp_path):
    away = "Equipe;Início;Fim\n{};2027-02-0{};2027-02-0{}\n".format
    files = {"ausencias_marco": away("A", 2, 2), "Vacaciones 2027": away("B", 3, 3), "leave 2019": away("Z", 4, 4)}
    files |= {"obras (1)": CLEAN["works.csv"], "Plantão": away("A", 5, 5)}
    folder(folder(tmp_path, **files) / "antigo")
    problem = problem_of(tmp_path)
    assert [team.absent for team in problem.teams.values()] == [{date(2027, 2, 2)}, {date(2027, 2, 3)}]
    assert noted(problem, "leave 2019.csv was not read", '"Z" is not in the teams table')
    assert noted(problem, "obras (1).csv was not read", "taken from works.csv")
    assert noted(problem, "were not read", "Plantão.csv")
    assert noted(problem, "folders were not read: antigo/")
    assert "absences: Vacaciones 2027.csv, row 2." in read_tables(tmp_path).account


def test_works_in_a_dated_file_and_in_two(tmp_path):
    assert list(problem_of(folder(tmp_path, works=None, obras_2027=CLEAN["works.csv"])).works) == ["007", "B2"]
    assert "both hold" in faults_of(folder(tmp_path, works=None, obras_2028=CLEAN["works.csv"]))[0].problem


def zipped(path, *folders):
    files = {name.format(file): text.encode() for name, own in folders for file, text in own.items()}
    path.write_bytes(zip_bytes(files))
    return path


def test_careless_zips(tmp_path):
    old = {"works.csv": "work\nOLD\n", "absences.csv": "team,first_day,last_day\nZ,x,y\n"}
    junk = "__MACOSX/p/._{}", CLEAN
    problem = problem_of(zipped(tmp_path / "p.zip", ("p\\{}", CLEAN), ("p\\2026\\{}", old), ("backup/{}", old), junk))
    assert list(problem.works) == ["007", "B2"]
    assert noted(problem, "p/2026/", "backup/")
    (fault,) = faults_of(zipped(tmp_path / "two.zip", ("a/{}", CLEAN), ("b/{}", CLEAN)))
    assert (fault.file, "a/" in fault.problem) == ("two.zip [b/]", True)


def test_a_zip_whose_names_are_in_windowss_code_page():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("ConfiguraXXes.csv", "nome;Sul\n")
    data = packed.getvalue().replace(b"XX", "çõ".encode("cp850"))
    assert read_files({"p.zip": data}).tables.settings == {"name": "Sul"}


@pytest.mark.parametrize(
    ("header", "cell"), [("from,to,minutes", "30"), ("Origem,Destino,Horas", "0.5"), ("Desde,Hasta,Tiempo (min)", "30")]
)
def test_travel_as_a_list(tmp_path, header, cell):
    problem = problem_of(folder(tmp_path, travel=f"{header}\nsede,007,{cell}\n007,Sede,0:45\nSede,B2,{cell}\n"))
    assert problem.travel.sites == ("Sede", "007", "B2")
    assert problem.travel.minutes[0].tolist() == [0, 30, 30]
    assert problem.travel.minutes[:, 0].tolist() == [0, 45, 30]
    assert places(faults_of(folder(tmp_path, travel=f"{header}\nSede,007,1\nSede,B2,x\n")))[0][:2] == ("travel.csv", 3)


@pytest.mark.parametrize("path", [r"C:\Users\João\new\map.pbf", r"maps\ticino.pbf", r"\\server\roads\b.pbf"])
def test_a_windows_path_in_the_settings(path):
    for typed in (f'"{path}"', f"'{path}'", '"{}"'.format(path.replace("\\", "\\\\"))):
        reading = read_files({"settings.toml": f"[roads]\nfile = {typed}\n".encode()})
        assert reading.tables.settings == {"roads": {"file": path}}


FELIZ = Location("-29.5", "-51.25")


def shapefile(path, **fields):
    frame = geopandas.GeoDataFrame(fields, geometry=[shapely.Point(-51.25, -29.5)], crs=4326)
    frame.to_crs(31982).to_file(path)
    return path


def test_a_shapefile_of_works_in_a_folder_or_uploaded_in_parts(tmp_path):
    shapefile(folder(tmp_path, works=None, phases=None) / "obras.shp", OBRA=["São 1"], HORAS=[2.5])
    work = problem_of(tmp_path).works["São 1"]
    assert (work.location, work.phases[0].minutes) == (FELIZ, 150)
    parts = {file.name: file.read_bytes() for file in tmp_path.glob("obras.*")}
    for files in (parts, {"export.zip": zip_bytes({f"GIS/{name}": data for name, data in parts.items()})}):
        assert read_files(files).tables.rows("works") == read_tables(tmp_path).rows("works")


@pytest.mark.parametrize(("lost", "words"), [("dbf", "missing: s.dbf"), ("prj", "not degrees")])
def test_a_shapefile_that_lacks_a_part(tmp_path, lost, words):
    shapefile(tmp_path / "s.shp", nome=["A"]).with_suffix(f".{lost}").unlink()
    with pytest.raises(InputError, match=words):
        read_sites(tmp_path / "s.shp")


def test_gpx_waypoints_win_over_the_track(tmp_path):
    track = '<trk><name>Ida</name><trkseg><trkpt lat="1" lon="1"/><trkpt lat="2" lon="2"/></trkseg></trk>'
    point = '<wpt lat="-29.5" lon="-51.25"><name>007</name></wpt>'
    (tmp_path / "s.gpx").write_text(f'<?xml version="1.0"?><gpx version="1.1" creator="x">{point}{track}</gpx>')
    notes = []
    assert read_sites(tmp_path / "s.gpx", notes) == {"007": FELIZ}
    assert notes == ["s.gpx: these layers were not read: tracks."]


def test_every_file_of_a_kmz_and_a_path_of_one_point(tmp_path):
    kml = "<kml><Document><Placemark><name>{0}</name><{1}><coordinates>-51.25,-29.5</coordinates></{1}></Placemark></Document></kml>"  # noqa: E501
    files = {"files/more.kml": kml.format("B", "LineString"), "doc.kml": kml.format("A", "Point")}
    assert read_sites(zipped(tmp_path / "s.kmz", ("{}", files))) == {"A": FELIZ, "B": FELIZ}
