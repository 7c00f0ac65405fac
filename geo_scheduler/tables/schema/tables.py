"""The tables and their columns, with their names in English, Portuguese and Spanish."""

from dataclasses import replace

from geo_scheduler.model import Text

from .columns import Column, Layout
from .setting_names import CALENDAR, HOURS_OF_A_DAY

# fmt: off
WORK = Column("work", "Obra, trabajo, serviço, servicio, job, work id, work order, código da obra, nº da obra, "
              "nome da obra, ordem de serviço, orden de trabajo, nº OS, nº da OS", "name",
              Text("The work's name or number."), required=True, refers="works")
PHASE = Column("phase", "Fase, nº da fase, phase number", "whole",
               Text("1, 2, 3 and so on, in the order of doing."), required=True, low=1, high=1000)
TEAM = Column("team", "Equipe, equipo, cuadrilla, brigada, turma, crew, nome da equipe, team name", "name",
              Text("The team's name or number."), required=True, refers="teams")
BASE = Column("base", "Base, depot, base operacional, base operativa, sede, nome da base", "name",
              Text("The base's name."), required=True, refers="bases")
ITEM = Column("item", "Item, material, artículo, ítem", "name", Text("The item's name or code."), required=True,
              refers="items")
QUANTITY = Column("quantity", "Quantidade, cantidad, qty, qtd, qtde", "number", Text("How many units."), required=True)
DATE = Column("date", "Data, fecha, day, dia", "date", Text("The day."), required=True)
SITE = Column("site", "Local, sitio, lugar, ponto, punto", "name", Text("A work or a base."), required=True,
              refers="sites")
TYPE = Column("type", "Tipo, tipo de obra, work type", "name", Text("The type of work, such as EM."), refers="types")
REGION = Column("region", "Região, región", "name", Text("The region's name."), refers="regions")
SKILLS = Column("skills", "Habilidades, competências, competencias, qualificações, skill", "names",
                Text("Skills, separated by semicolons."), refers="skills")
REASON = Column("reason", "Motivo, razón, razão", "text", Text("Why."))
TEAMS = Column("teams", "Equipes, equipos, cuadrillas", "names", Text("Teams, separated by semicolons."),
               refers="teams")
LAT = Column("lat", "Latitude, latitud", "coordinate", Text("Latitude, such as -29.9533."))
LON = Column("lon", "Longitude, longitud, lng, long", "coordinate", Text("Longitude, such as -71.3395."))
TOWN = Column("town", "Cidade, município, localidade, ciudad, localidad, comuna, pueblo, población, city, locality, "
              "municipality, towns, cidades, municípios", "text", Text("The town or locality."))
STATE = Column("state", "UF, estado, província, province", "text", Text("The state, where towns share a name."))
POINT = (replace(LAT, required=True, low=-90, high=90), replace(LON, required=True, low=-180, high=180))
ADDRESS = Column("address", "Endereço, dirección, logradouro, domicilio, street, rua, calle", "text",
                 Text("A street and number, or two streets that cross."))
HOUSE_NUMBER = Column("house_number", "Número da casa, nº da casa, nº casa, número do imóvel, nº do imóvel, "
                      "número predial, número de casa, número exterior, numeración, altura de la calle, house no, "
                      "street number, street no, número, nº, n, nr, nro, num, number", "text",
                      Text("The house number, if it is not in the address."))
DISTRICT = Column("district", "Bairro, bairro/distrito, bairro/localidade, distrito, barrio, colonia, vereda, "
                  "urbanización, neighbourhood, neighborhood, suburb", "text",
                  Text("The district or rural locality, within the town."))
POSTCODE = Column("postcode", "CEP, código postal, cód postal, CP, postal code, zip, zip code", "text",
                  Text("The postcode."))
ADDRESS_PARTS = (HOUSE_NUMBER, DISTRICT, POSTCODE)
LOCATION = (
    ADDRESS, TOWN, STATE, LAT, LON,
    Column("crs", "SRC, epsg, sistema de coordenadas", "text",
           Text("The system of UTM coordinates, such as EPSG:31982.")),
)
PHASE_COLUMNS = (
    Column("hours", "Horas, horas de trabalho, horas de trabajo, work hours", "hours",
           Text("Hours on site, of all the phase's teams together."), required=True, low=0.01, high=100_000),
    Column("teams", "Equipes, equipos, cuadrillas, crews, nº de equipes, número de equipes, nº de equipos, "
           "número de equipos, qtd equipes, number of teams", "whole",
           Text("How many teams work at once; 1 if empty."), low=1),
    Column("fixed_date", "Data fixa, fecha fija, data do desligamento, fecha de corte, outage date", "date",
           Text("The day on which the phase must start, such as an announced outage.")),
    Column("shift", "Turno, período, horário", "shift",
           Text("morning, afternoon, a start time (14:00) or a window for the start (09:00-11:00)."),
           choices={"morning": "manhã, mañana, matutino, de manhã, am, m, 1",
                    "afternoon": "tarde, vespertino, à tarde, de tarde, pm, t, 2"}),
    Column("outage", "Desligamento, corte, desconexión", "flag",
           Text("Whether customers lose power; if empty, yes for fixed and joint phases.")),
    Column("notice_days", "Dias de aviso, días de aviso, aviso prévio", "whole",
           Text("Days of notice before an outage that has no date yet."), high=1000),
    Column("optimistic_hours", "Horas otimistas, horas optimistas", "hours", Text("The hours if all goes well.")),
    Column("pessimistic_hours", "Horas pessimistas, horas pesimistas", "hours", Text("The hours if it goes badly.")),
)
STATUS = Column(
    "status", "Situação, situación, estado, estatus, state, work status, job status, order status, status da obra, "
    "situação da obra, status da OS, situação da OS, estado de la obra, estado del trabajo, andamento, "
    "estado de la OT, estado OT, status OS, situação OS, system status, status do sistema, status del sistema, "
    "status sistema, sys status", "choice",
    Text("open, on_hold, done or cancelled; open if empty."), choices={
        "open": "aberta, aberto, em aberto, pendente, nova, novo, a fazer, a executar, em andamento, em execução, "
                "em curso, programada, programado, planejada, planejado, iniciada, iniciado, não iniciada, liberada, "
                "liberado, aprovada, aprovado, ativa, ativo, atrasada, atrasado, abierta, abierto, pendiente, nueva, "
                "nuevo, por hacer, en curso, en proceso, en progreso, en ejecución, planificada, planificado, "
                "asignada, asignado, aprobada, aprobado, activa, activo, new, pending, to do, not started, started, "
                "in progress, ongoing, active, scheduled, planned, assigned, approved, released, overdue, reopened",
        "on_hold": "suspensa, suspenso, em espera, aguardando, pausada, pausado, em pausa, parada, parado, paralisada, "
                   "paralisado, adiada, adiado, embargada, en espera, en pausa, en suspenso, suspendida, suspendido, "
                   "detenida, detenido, paralizada, paralizado, aplazada, aplazado, pospuesta, pospuesto, postergada, "
                   "postergado, hold, held, waiting, paused, suspended, postponed, deferred, standby",
        "done": "concluída, concluído, feita, feito, executada, executado, finalizada, finalizado, realizada, "
                "realizado, encerrada, encerrado, terminada, terminado, hecha, hecho, ejecutada, ejecutado, "
                "completada, completado, completa, completo, complete, completed, finished",
        "cancelled": "cancelada, cancelado, anulada, anulado, canceled, void, called off",
        "closed": "fechada, fechado, cerrada, cerrado",
    })
COUNT_DATE = Column("date", "Data, fecha, day, dia, data da contagem, data do inventário, fecha de conteo, "
                    "fecha del recuento, fecha de inventario, count date, counted on", "date",
                    Text("The day of the count."))
PLACED_ON = Column("placed_on", "Pedido em, pedido el, ordered on", "date",
                   Text("When it was ordered. It is then awaited until it is marked received."))
RECEIVED_ON = Column("received_on", "Recebido em, recibido el", "date", Text("When it came."))
CUSTOMERS = Column("customers", "Clientes afetados, clientes, nº de clientes, número de clientes, qtd clientes, "
                   "consumidores, consumidores afetados, unidades consumidoras, UCs, clientes afectados, "
                   "usuarios afectados, customers affected, affected customers, number of customers", "whole",
                   Text("How many customers lose power in the outage."), high=10_000_000)
OWN_BREAK = CALENDAR["break_start"]
AFTER = Column("after", "Depois de, após, depende de, predecessora, predecessoras, obra anterior, después de, "
               "predecesora, predecesoras, predecessor, predecessors, depends on", "names",
               Text("Works that must be finished before it starts, separated by semicolons."), refers="works")
WAIT_DAYS = Column("wait_days", "Dias de espera, espera, dias de cura, días de espera, días de fraguado, waiting days, "
                   "lag days, curing days, espera (dias), cura (dias)",
                   "whole", Text("Calendar days to wait after the phase before, or after the works that it follows."),
                   high=1000)
OUTAGE_GROUP = Column("outage_group", "Grupo de desligamento, desligamento compartilhado, grupo de corte, "
                      "corte compartido, shared outage", "name",
                      Text("Phases with the same name here share one outage, on one day."))
EQUIPMENT = Column("equipment", "Equipamentos, equipamento, equipamiento, maquinaria, máquina, máquinas", "names",
                   Text("Machines from the equipment table, separated by semicolons."), refers="equipment")
MACHINE_COUNT = Column("count", "Quantidade, cantidad, quantity, qty, qtd, qtde", "whole",
                       Text("How many there are; 1 if empty."), low=1, high=1000)
PHASE_LINKS = (WAIT_DAYS, OUTAGE_GROUP, EQUIPMENT)

_LAYOUTS = (
    Layout("works", "Obras, obra, trabajos, serviços, servicios, jobs, work", Text("The jobs, and where they are."), (
        WORK,
        Column("deadline", "Prazo, plazo, data limite, fecha límite, prazo final, data de entrega, fecha de entrega, "
               "vencimento, vencimiento, due, due date", "moment",
               Text("The last day to finish on, with a time of day if it has one; if empty, the work is backlog."),
               required=True, may_be_empty=True),
        TYPE,
        Column("importance", "Importância, prioridade, prioridad, priority, grau de importância", "whole",
               Text("1 is the highest; 3 if empty."), low=1, high=10),
        Column("materials_date", "Data dos materiais, data materiais, data de materiais, data do material, materiais, "
               "fecha de materiales, fecha materiales, materiales, materials", "moment",
               Text("The day from which its materials are in hand, with a time of day if they come late in it.")),
        Column("estimated_hours", "Horas estimadas, horas previstas", "hours",
               Text("For a work with no phases yet: it is scheduled as one phase."), high=1_000_000),
        replace(BASE, required=False, note=Text("If empty, the lead team's base, else the nearest by road.")),
        Column("lead_team", "Equipe principal, equipe líder, equipe responsável, equipo principal, equipo líder, "
               "cuadrilla principal", "name", Text("The team that is on every phase."), refers="teams"),
        SKILLS,
        Column("description", "Descrição, descripción", "text", Text("What is to be done.")),
        *LOCATION,
        REGION,
        Column("travel_hours", "Horas de deslocamento, deslocamento, tempo de deslocamento, horas de viagem, "
               "horas de viaje, horas de traslado, traslado, desplazamiento, tiempo de viaje", "hours",
               Text("Hours of driving one way from the base; if empty, from the roads.")),
        Column("crew", "Equipes definidas, equipos asignados", "names",
               Text("Teams already settled, lead first, separated by semicolons."), refers="teams"),
        Column("call_out", "Chamado de emergência, llamado de emergencia", "flag",
               Text("Yes for an accepted emergency, which uses up its teams' reserve.")),
        *(replace(column, required=False) for column in (*PHASE_COLUMNS, PHASE)),
    ), ("work",), latecomers=(STATUS, CUSTOMERS, AFTER, *PHASE_LINKS, *ADDRESS_PARTS)),
    Layout("phases", "Fases, fase, phase", Text("The steps of each work, done in order."),
           (WORK, PHASE, *PHASE_COLUMNS), ("work", "phase"),
           latecomers=(CUSTOMERS, *PHASE_LINKS, *LOCATION, *ADDRESS_PARTS)),
    Layout("teams", "Equipes, equipe, equipos, cuadrillas, brigadas, turmas, crews, team",
           Text("The teams. Hours and working days left empty are those of the settings. For other hours on some "
                "days, such as a short Saturday, give the team another row with those working days."),
           (TEAM, BASE, SKILLS, *(CALENDAR[name] for name in (*HOURS_OF_A_DAY, "workdays"))),
           ("team",), latecomers=(OWN_BREAK,)),
    Layout("bases", "Bases, base, depots, sedes", Text("Where teams leave from and return to."),
           (BASE, *LOCATION, *(CALENDAR[name] for name in ("country", "subdivision", "timezone"))), ("base",),
           latecomers=ADDRESS_PARTS),
    Layout("absences", "Ausências, ausencia, afastamentos, férias, absence",
           Text("Days, or parts of days, on which a team is away."), (
        TEAM,
        Column("first_day", "Primeiro dia, primer día, início, data inicial, data de início, fecha de inicio, desde, "
               "de, from, start", "moment",
               Text("The first day away, with a time of day if the team works until then."), required=True),
        Column("last_day", "Último dia, fim, fin, data final, data de fim, fecha de fin, hasta, até, to, until, end",
               "moment", Text("The last day away, with a time of day if the team is back then."), required=True),
        REASON,
    )),
    Layout("equipment", "Equipamentos, equipamento, equipamiento, maquinaria",
           Text("Machines that the teams share, such as a crane. Each serves one site at a time."), (
        Column("equipment", "Equipamento, equipamiento, equipo, máquina, maquinaria, machine", "name",
               Text("The name of this kind of machine."), required=True),
        replace(BASE, required=False, note=Text("Where they are kept; if empty, wherever they are needed.")),
    ), ("equipment", "base"), latecomers=(MACHINE_COUNT,)),
    Layout("reserves", "Reservas, reserva, reserve", Text("Hours held for works that are not yet known."), (
        replace(TYPE, required=True),
        Column("month", "Mês, mes", "month", Text("The month, such as 2027-03."), required=True),
        Column("hours", "Horas", "hours", Text("The hours to hold."), required=True, high=1_000_000),
        replace(BASE, required=False, note=Text("If empty, each base holds these hours.")),
    ), ("type", "month", "base")),
    Layout("places", "Localidades, lugares, locais, localities", Text("Your own localities, tried before the map's."), (
        Column("place", "Localidade, lugar, localidad, local, nome, nombre, name", "name",
               Text("The locality's name."), required=True),
        *POINT, STATE,
    ), ("place", "state")),
    Layout("proximity", "Proximidade, proximidad", Text("How near the regions are: 0 the same, 1 near, 2 far."),
           (replace(REGION, required=True),), ("region",), Column("", "", "whole", high=2)),
    Layout("travel", "Deslocamentos, deslocamento, viagens, viagem, viajes, viaje, traslados, travel times",
           Text("Minutes from the row's site to the column's; empty where no road leads."),
           (SITE,), ("site",), Column("", "", "number")),
    Layout("corrections", "Correções, correcciones", Text("Sites placed on the map; these win over their addresses."),
           (SITE, *POINT), ("site",)),
    Layout("regions", "Regiões, regiones", Text("The accepted region of each site."),
           (SITE, replace(REGION, required=True)), ("site",)),
    Layout("region_pins", "Regiões fixadas, regiones fijadas", Text("Towns that stay in a region."),
           (replace(TOWN, required=True), replace(REGION, required=True)), ("town",)),
    Layout("pins", "Fixações, fijaciones", Text("Phases held on a day, and by these teams if any are named."),
           (WORK, PHASE, DATE, TEAMS), ("work", "phase", "date")),
    Layout("announcements", "Desligamentos anunciados, cortes anunciados",
           Text("Outages that customers have been told of. Each is kept within its window."), (
        WORK, PHASE, DATE,
        Column("start", "Início, inicio, announced start, início anunciado", "night_clock",
               Text("When the announced window opens."), required=True),
        Column("end", "Fim, fin, término, announced end, fim anunciado, fin anunciado", "night_clock",
               Text("When it closes; a time before the start is on the next day."), required=True),
    ), ("work", "phase", "date")),
    Layout("progress", "Andamento, progresso, progreso, avance", Text("What was done at each stop."), (
        DATE, WORK, PHASE,
        Column("status", "Situação, estado, situación", "choice", Text("done, partly or not_done."), required=True,
               choices={"done": "feito, feita, concluído, concluída, hecho, terminado, finished",
                        "partly": "parcial, em parte, partly done, partial, en parte",
                        "not_done": "não feito, não feita, não realizado, no hecho, no realizado"}),
        Column("hours_left", "Horas restantes, remaining hours", "hours",
               Text("Hours on site that a partly done stop still needs."), high=100_000),
        REASON, replace(TEAM, required=False),
        Column("hours", "Horas", "hours", Text("The stop's planned hours on site."), high=100_000),
    )),
    Layout("items", "Itens, artículos, ítems", Text("Materials, and how they are bought."), (
        ITEM,
        Column("lead_days", "Dias de entrega, prazo de entrega, días de entrega, plazo de entrega, lead time", "whole",
               Text("Days from order to delivery."), high=3650),
        Column("lot_rule", "Regra de lote, regla de lote", "choice",
               Text("lot_for_lot, fixed_quantity or fixed_period."),
               choices={"lot_for_lot": "lote a lote, lote por lote", "fixed_quantity": "quantidade fixa, cantidad fija",
                        "fixed_period": "período fixo, período fijo"}),
        Column("lot_size", "Tamanho do lote, tamaño del lote", "number",
               Text("The fixed quantity, or the period in days.")),
        Column("unit", "Unidade, unidad", "text", Text("What it is counted in.")),
    ), ("item",)),
    Layout("kits", "Kits, conjuntos", Text("What each kit contains."),
           (Column("kit", "Kit, conjunto", "name",
            Text("The kit's name."), required=True, refers="items"), ITEM, QUANTITY),
           ("kit", "item")),
    Layout("needs", "Necessidades, necesidades",
     Text("What each work needs."), (WORK, ITEM, QUANTITY), ("work", "item")),
    Layout("stock", "Estoque, existencias, inventario", Text("What each base has in hand."),
           (ITEM, replace(BASE, required=False), QUANTITY), ("item", "base"), latecomers=(COUNT_DATE,)),
    Layout("receipts", "Recebimentos, recepciones", Text("Deliveries that are expected."),
           (ITEM, replace(BASE, required=False), DATE, QUANTITY), latecomers=(PLACED_ON, RECEIVED_ON)),
    Layout("headers", "Cabeçalhos, encabezados", Text("What your own sheet names and headers mean."), (
        Column("table", "Tabela, tabla", "name", Text("The table, by its English name."), required=True),
        Column("typed", "Como escrito", "text", Text("Your header, or your sheet's name."), required=True),
        Column("column", "Coluna, columna", "name",
               Text("The column's English name, or none; empty for a sheet's name.")),
        Column("unit", "Unidade, unidad", "choice",
               Text("For an import: whether bare numbers under this heading are minutes or hours."),
               choices={"minutes": "minutos", "hours": "horas"}),
        Column("joint_hours", "Horas em conjunto", "choice",
               Text("For an import: each, if its hours are how long each team stays; all, if they are added up."),
               choices={"each": "cada", "all": "todas"}),
    )),
)
TABLES = {layout.name: layout for layout in _LAYOUTS}

NOTES = Layout("notes", "Notas, observações, readme, leia-me, instructions, instruções, instrucciones", "", ())
SITES = Layout("sites", "Locais, sitios", "", (SITE, *LOCATION, REGION), ("site",), latecomers=ADDRESS_PARTS)
TRAVEL_PAIRS = Layout("travel", "", "", (
    Column("from", "De, origem, origen, origin, desde, source, from site, local de origem", "name", required=True),
    Column("to", "Para, destino, destination, até, hasta, a, target, to site, local de destino", "name", required=True),
    Column("hours", "Minutos, minutes, min, mins, horas, tempo, tiempo, time, duração, duración, duration, travel, "
           "travel time, drive time, deslocamento, tempo de deslocamento, tempo de viagem, tiempo de viaje", "hours",
           required=True, may_be_empty=True),
), ("from", "to"), unit="minutes")
SCHEDULE = Layout("schedule", "Programação, programación", "", (
    DATE, TEAM,
    Column("kind", "Tipo, clase", "choice", choices={"work": "obra, trabalho, trabajo", "reserve": "reserva"}),
    replace(WORK, required=False), replace(PHASE, required=False),
    Column("start", "Início, inicio", "clock"),
    Column("end", "Fim, fin, término", "clock"),
    Column("hours", "Horas", "hours", high=10_000),
    Column("break_start", "Início do intervalo, inicio del descanso", "clock"),
    Column("break_end", "Fim do intervalo, fin del descanso", "clock"),
    Column("announced_start", "Início anunciado, inicio anunciado", "clock"),
    Column("announced_end", "Fim anunciado, fin anunciado", "clock"),
    Column("took_over_from", "Assumiu de", "name"),
    Column("replanned_from", "Reprogramado desde", "date"),
))
# fmt: on
