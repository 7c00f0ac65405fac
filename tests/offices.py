"""Lists of works as different offices would keep them. Every work, person and number in them is invented."""

from datetime import datetime, timedelta
from itertools import cycle, islice

from tests.geo.roads.tiny import TinyMap
from tests.tables.forms import xlsx

VALLEY = {
    "Villanueva del Río": (0, 0),
    "Torrealta-Fuentes": (2, 1),
    "Encinar": (6, 3),
    "La Solana": (1, 6),
    "Olmedo": (2, 9),
    "San Julián de Arriba": (-3, -6),
    "Santa Clara": (-2, -2),
    "Arenal": (-2, 9),
    "Peñón": (2, 5),
    "Sotillo": (0, 5),
    "Aldeavieja": (-3, -4),
}


def valley_map(path):
    nodes = {f"n{number}": spot for number, spot in enumerate(VALLEY.values())}
    tiny = TinyMap(**nodes).way("n5 n10 n6 n0 n1 n2").way("n1 n8 n9 n3 n4").way("n3 n7")
    for node, name in zip(nodes, VALLEY, strict=True):
        tiny.node(node, place="village", name=name)
    return tiny.write(path)


def untidy(folder):
    """Forty works under a title, with hours, dates and towns written in whatever way came to hand."""
    jobs = ("Nueva acometida", "Poda de línea MT", "Revisión transformador", "Sustitución contador", "Tendido BT")
    jobs += ("Cambio de poste", "Reparar alumbrado")
    towns = ("Villanueva del Río", "Torrealta", "Encinar", "La Solana", "Olmedo", "San Julián de Arriba", "Santa Clara")
    towns += ("Villanueva la Vieja", "encinar ", "San Julian", "Arenal", "Peñón", "Torrealta-Fuentes", "OLMEDO")
    towns += ("Sotillo", "Aldeavieja")
    hours = (2, 4, "3h", "1 día", "2,5", 6, "2 días", "4 horas", "medio día", 8, "1h30", 3, 5, "90 min")
    callers = ("Vivienda, tel. 000 001", None, "Ayuntamiento", "Hotel, tel. 000 002")
    remarks = (None, "perro suelto", "necesita grúa", None, "llamar antes", "URGENTE")
    rows = []
    for number, cells in enumerate(islice(zip(*map(cycle, (jobs, towns, hours, callers, remarks)), strict=True), 40)):
        due = datetime(2027, 1, 5) + timedelta(number * 11 % 35)
        rows.append([f"OT-{2601 + number}", *cells[:3], due if number % 4 else f"{due:%d/%m/%Y}", *cells[3:]])
    rows[7][4], rows[19][4], rows[25][3] = "fin de enero", None, "?"
    headings = ["Nº OT", "Descripción del trabajo", "Pueblo", "Duración estimada", "Fecha límite"]
    top = [["TRABAJOS PENDIENTES - Mantenimiento red 2027"], ["Actualizado 18/12/2026"], []]
    top.append([*headings, "Cliente / teléfono", "Observaciones"])
    return xlsx(
        folder / "Pendientes 2027.xlsx", {"Hoja1": [*top, *rows[:21], [], *rows[21:], [], ["TOTAL: 40 trabajos"]]}
    )


def contractor(folder):
    """An English contractor's tracker: a tab for each month, one for what is finished, and gangs by their leads."""
    head = ["Job No.", "Date Raised", "Customer", "Site Address", "Village", "Work Required", "Gang", "Est. Time"]
    head += ["Target Completion", "Materials", "Status", "Cost (£)"]

    def job(number, street, village, work, gang, time, due, materials, status="Open"):
        raised = datetime(2026, 11, 2) + timedelta(number % 40)
        due = datetime(2027, *due) if isinstance(due, tuple) else due
        return [
            number,
            raised,
            f"Customer {number}",
            street,
            village,
            work,
            gang,
            time,
            due,
            materials,
            status,
            number % 9 * 85 + 240,
        ]

    january = [
        job(46101, "12 High Street", "Oakham", "Replace rotten pole", "Dave", "6 hrs", (1, 8), "1x 10m pole"),
        job(46102, "Main Street", "Cottesmore", "Tree cutting, 3 spans", "Mick", "half day", (1, 12), None),
        job(46103, "4 Church Street", "Empingham", "New single phase service", "Dave", "2-3 hrs", "ASAP", "35m cable"),
        job(46104, "Station Road", "Oakham", "Link box inspection", None, 1.5, (1, 15), None),
        job(46105, "North Street East", "Uppingham", "Cut-out change", "mick", 1, "TBC", "100A cut-out", "On hold"),
        job(46106, "Well Street", "Langham", "Replace rotten pole", "Dave", "tbc", (1, 22), "1x 11m pole"),
        job(46106, "Burley Road", "Langham", "Stay wire renewal", "Mick", 2, "w/c 18 Jan", "stay kit"),
        job(46108, "High Street", "Ketton", "Cut-out change", "Dave", 1, (1, 6), "100A cut-out", "Complete"),
    ]
    february = [
        job(46201, "Oakham Road", "Exton", "Transformer swap", "Dave", "1 day", (2, 5), "50kVA PMT"),
        job(46202, "Main Street", "Greetham", "Tree cutting, 5 spans", "Subbie", 6, "end Feb", None),
        job(46203, "Top Street", "Wing", "New single phase service", None, 3, (2, 12), "20m cable"),
    ]
    finished = [
        job(45950, "Mill Street", "Oakham", "Cut-out change", "Mick", 1, datetime(2026, 11, 20), None, "Complete")
    ]
    key = [["How to use this tracker"], ["Add new jobs at the bottom. Do not sort!"]]
    sheets = {"Key": key, "January": [head, *january], "February": [head, *february], "Done 2026": [head, *finished]}
    return xlsx(folder / "Job tracker.xlsx", sheets)


def cooperative(folder):
    """A Brazilian cooperative's export from its billing system: capitals, minutes, and coordinates in one cell."""
    lines = """\
COOPERATIVA DE ELETRIFICAÇÃO (FICTÍCIA) - SERVIÇOS EM ABERTO;;;;;;;;;
PROTOCOLO;ABERTURA;ASSOCIADO;UC;END.;SERVIÇO A EXECUTAR;URGÊNCIA;TEMPO PREV. (MIN);EXECUTAR ATÉ;COORD.
2026/00811;01/12/2026;ASSOCIADO UM;300112;RUA DA REPÚBLICA, 300;TROCA DE MEDIDOR;BAIXA;45;08/01/2027;
2026/00812;01/12/2026;ASSOCIADO DOIS;300457;AV. INDEPENDÊNCIA, 900;LIGAÇÃO NOVA;ALTA;120;05/01/2027;
2026/00815;02/12/2026;ASSOCIADO TRÊS;301220;RUA JOÃO ALFREDO, 500;PODA JUNTO À REDE;MÉDIA;180;11/01/2027;
2026/00820;03/12/2026;ASSOCIADO QUATRO;300981;;TROCA DE POSTE;ALTA;360;06/01/2027;-30.0346, -51.2177
2026/00821;03/12/2026;ASSOCIADO CINCO;302004;RUA DUQUE DE CAXIAS, 1000;TROCA DE MEDIDOR;BAIXA;;12/01/2027;
2026/00824;04/12/2026;ASSOCIADO SEIS;300112;RUA VASCO DA GAMA, 200;LIGAÇÃO NOVA;MÉDIA;90;A DEFINIR;
2026/00830;07/12/2026;ASSOCIADO SETE;303310;;TROCA DE POSTE;ALTA;300-360;07/01/2027;-30.0402, -51.2231
;08/12/2026;ASSOCIADO OITO;301877;RUA RAMIRO BARCELOS, 1200;VISTORIA DE PADRÃO;BAIXA;30;09/02/2027;
"""
    (file := folder / "REL_OS_ABERTAS.csv").write_bytes(lines.replace("\n", "\r\n").encode("cp1252"))
    return file


def town_hall(folder):
    """A Chilean town hall's notebook: no numbers and no hours, the towns as titles, and ditto marks."""
    rows = [
        ["Alumbrado público: pendientes"],
        [],
        ["Qué hay que hacer", "Dónde", "Para cuándo", "Quién avisó"],
        ["LA SERENA"],
        ["Cambiar luminaria", "Calle Cienfuegos 400", "15/01", "Junta de vecinos"],
        ['"', "Av. Francisco de Aguirre 300", "15/01", "Inspector"],
        ["Reparar poste chocado", "Calle Colón 500", "urgente", "Carabineros"],
        ["Podar ramas", "Av. del Mar 2000", "fines de enero", "Inspector"],
        [],
        ["COQUIMBO"],
        ["Cambiar luminaria", "Calle Aldunate 900", "20 de enero", "Junta de vecinos"],
        ["Podar ramas", "Av. Costanera", "1ª quincena de febrero", "Inspector"],
        ["Cambiar luminaria", "Calle Aldunate 900", None, "Vecina"],
    ]
    return xlsx(folder / "alumbrado.xlsx", {"Hoja1": rows})
