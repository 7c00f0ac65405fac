"""The settings, by their dotted names. A `*` stands for a name of the user's own."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from geo_scheduler.model import Text
from geo_scheduler.model.settings import PRIORITY_RULES

from .. import limits
from .columns import WEEKDAYS, Column, Layout

RESERVE_KEY = re.compile(r"reserves\.(?P<type>.+?) (?P<month>20\d\d-(?:0[1-9]|1[0-2])) (?P<base>.+)\.hours")

# fmt: off
CALENDAR = {column.name: column for column in (
    Column("day_start", "Início do dia, início da jornada, inicio del día, inicio de jornada", "clock",
           Text("When teams may leave the base.")),
    Column("afternoon_start", "Início da tarde, inicio de la tarde", "clock", Text("When the afternoon begins.")),
    Column("day_hours", "Horas por dia, horas do dia, horas diárias, jornada, horas por día", "hours",
           Text("Hours in a normal day."), low=1, high=24),
    Column("overtime_hours", "Horas extras, hora extra, horas extra", "hours",
           Text("Most overtime in a day, in hours."),
           high=23),
    Column("break_start", "Início do intervalo, inicio del descanso", "clock", Text("When the break begins.")),
    Column("break_window", "Janela do intervalo, ventana del descanso", "window",
           Text("The earliest and the latest start of the break, such as 11:00-14:00. If empty, from an hour before "
                "its usual start to two hours after.")),
    Column("break_minutes", "Minutos de intervalo, intervalo, minutos de descanso", "whole",
           Text("Minutes of midday break."), high=300),
    Column("flexible_start", "Início flexível, inicio flexible", "flag",
           Text("Count overtime by the day's load alone, however late the team is back.")),
    Column("rest_hours", "Horas de descanso, interjornada", "hours",
           Text("Hours of rest between two days; 0 for none."), high=24),
    Column("max_days_running", "Máximo de dias seguidos, máximo de días seguidos", "whole",
           Text("Most days worked in a row; 0 for no limit."), high=31),
    Column("workdays", "Dias úteis, dias de trabalho, días laborables, días hábiles, working days", "weekdays",
           Text("Working days of the week.")),
    Column("holidays", "Feriados, festivos", "dates", Text("Days off besides the public holidays.")),
    Column("country", "País", "name", Text("Country for public holidays, such as BR.")),
    Column("subdivision", "Subdivisão, subdivisión", "name", Text("State for public holidays, such as RS.")),
    Column("timezone", "Fuso horário, zona horaria, huso horario", "name",
           Text("Time zone, such as America/Sao_Paulo.")),
)}
HOURS_OF_A_DAY = ("day_start", "day_hours", "overtime_hours")  # what may differ by weekday

SETTINGS = {column.name: column for column in (
    Column("name", "Nome, nombre", "text", Text("The project's name.")),
    Column("start", "Início, data de início, fecha de inicio", "date", Text("The first day; today if empty.")),
    Column("planning_months", "Meses de planejamento, meses de planificación", "whole", Text("Months to plan."),
           low=1, high=limits.PLANNING_MONTHS),
    Column("schedule_until", "Programar até, programar hasta", "date",
           Text("The last day to schedule; if empty, the end of the second month.")),
    Column("study", "Estudo, estudio", "flag",
           Text("A study keeps its own dates, whatever the day. Otherwise a workspace follows the clock.")),
    *(replace(column, name=f"calendar.{name}") for name, column in CALENDAR.items()),
    *(replace(CALENDAR[name], name=f"calendar.*.{name}") for name in HOURS_OF_A_DAY),
    Column("types.*.emergency", "Emergência, emergencia", "flag", Text("Whether its reserve is for emergencies.")),
    Column("types.*.notice_days", "Dias de aviso, antecedência", "whole",
           Text("How many days ahead such works are known."), high=3650),
    Column("types.*.hours_factor", "Fator de horas, factor de horas", "number",
           Text("Multiplies the hours of its works that have not begun."), low=0.1, high=10),
    Column("types.*.optimistic_factor", "Fator otimista, factor optimista", "number",
           Text("Its hours if all goes well, as a multiple, for phases that give none."), low=0.05, high=1),
    Column("types.*.pessimistic_factor", "Fator pessimista, factor pesimista", "number",
           Text("Its hours if it goes badly, as a multiple, for phases that give none."), low=1, high=20),
    Column("reserves.*.hours", "Horas", "number",
           Text("The hours held for a type, month and base, in place of those in the reserves table."), high=1_000_000),
    Column("schedule.reserve", "Reserva de emergência, reserva, reserva de emergencia", "choice",
           Text("Hold the time for emergencies on one day of each week, or a share of it daily."),
           choices={"weekly": "semanal, week, semana, por semana", "daily": "diária, diário, day, dia, por dia"}),
    Column("schedule.emergency_forecast", "Previsão de emergências, pronóstico de emergencias", "forecast",
           Text("How emergencies are shared among the weekdays, from Monday, such as 3; 2; 2; 2; 2; 1; 1.")),
    Column("schedule.stagger_reserves", "Escalonar reservas", "flag",
           Text("Spread the teams' reserve days over the week.")),
    Column("schedule.outage_notice_days", "Aviso de desligamento, aviso de corte", "whole",
           Text("Days of notice before an outage that has no date yet."), high=1000),
    Column("schedule.notice_in_working_days", "Aviso em dias úteis, aviso en días hábiles", "flag",
           Text("Count an outage's notice in working days.")),
    Column("schedule.outage_margin_minutes", "Minutos de margem do desligamento, minutos de margen del corte", "whole",
           Text("Minutes that an outage's announced window allows after its planned end."), high=720),
    Column("schedule.priority_rule", "Regra de prioridade, regla de prioridad", "choice",
           Text("The classic method's order of works."), choices=dict.fromkeys(PRIORITY_RULES, "")),
    Column("weights.overtime", "Peso da hora extra", "number", Text("Minutes of driving worth a minute of overtime.")),
    Column("weights.early_finish", "Peso do término", "number",
           Text("Minutes of driving worth finishing a day sooner.")),
    Column("weights.lead_time", "Peso da duração", "number",
           Text("Minutes of driving worth a day less from start to finish.")),
    Column("weights.balance", "Peso do equilíbrio", "number",
           Text("Minutes of driving worth a minute of uneven load.")),
    Column("weights.region", "Peso da região", "number",
           Text("Minutes of driving worth a stop outside a team's region.")),
    Column("weights.change", "Peso da mudança", "number",
           Text("Minutes of driving worth moving a piece in replanning.")),
    Column("weights.split", "Peso da divisão", "number",
           Text("Minutes of driving worth not splitting a short job, or not leaving one open.")),
    Column("weights.slack", "Peso da folga", "number",
           Text("Minutes of driving worth being sure of an outage or a deadline.")),
    Column("weights.customer_hour", "Peso do cliente-hora", "number",
           Text("Minutes of driving worth one customer's hour without power.")),
    Column("weights.outage_window", "Peso da janela de desligamento, peso de la ventana de corte", "number",
           Text("Minutes of driving worth a minute of a shared outage's window.")),
    Column("roads.file", "Arquivo de estradas, arquivo, archivo", "text", Text("The road file.")),
    Column("roads.profile", "Veículo, perfil, vehículo", "choice", Text("The vehicle: truck or car."),
           choices={"truck": "caminhão, camión", "car": "carro, auto, coche"}),
    Column("roads.osrm_url", "Servidor OSRM", "text", Text("The address of your own OSRM server.")),
    Column("roads.speed_factor", "Fator de velocidade, factor de velocidad", "number", Text("Multiplies every speed."),
           low=0.1, high=3),
    Column("roads.town_minutes_per_km", "Minutos por km na cidade, minutos por km en ciudad", "number",
           Text("Minutes lost to traffic on each km in a built-up area. If empty, 0.75 for a truck and 0 for a car."),
           high=10),
    Column("roads.trip_minutes", "Minutos por viagem, minutos por viaje", "number",
           Text("Minutes added to every drive, for setting off and parking."), high=60),
    Column("roads.max_snap_metres", "Distância máxima da estrada", "number",
           Text("How far a site may be from a road, in metres."), low=1, high=100_000),
    Column("roads.speeds.*", "Velocidades", "number", Text("Speed on a class of road, in km/h."), low=1, high=200),
    Column("geocoding.nominatim_url", "Servidor Nominatim", "text",
           Text("A Nominatim server to ask. It receives your addresses.")),
    Column("geocoding.crs", "SRC, sistema de coordenadas", "text",
           Text("The system of UTM coordinates, such as EPSG:31982.")),
    Column("regions.count", "Número de regiões, número de regiones", "whole",
           Text("How many regions; chosen for you if empty."), low=1, high=1000),
    Column("files.date_order", "Ordem das datas, orden de fechas", "choice", Text("How to read 03/04/2027."),
           choices={"day-first": "dmy, dd/mm/yyyy, dd/mm/aaaa, dia primeiro",
                    "month-first": "mdy, mm/dd/yyyy, mm/dd/aaaa, mês primeiro"}),
    Column("files.decimal_mark", "Separador decimal", "choice", Text("How to read 1,250 and 1.250."),
           choices={"comma": "vírgula, coma", "point": "ponto, punto, dot, period"}),
)}

SETTINGS_SHEET = Layout("settings", "Configurações, configuração, configuración, ajustes, parâmetros, config", "", (
    Column("setting", "Configuração, key, name, chave, nome, parâmetro, ajuste, clave, nombre, option", required=True),
    Column("value", "Valor", required=True),
    Column("section", "Seção, sección"),
))
# fmt: on


def setting_for(key: str) -> Column | None:
    """Return the declaration of a dotted name such as `types.EM.emergency`."""
    if key.startswith("types.") and key.count(".") > 1:
        return SETTINGS.get(f"types.*.{key.rpartition('.')[2]}")
    if key.startswith("calendar.") and key.count(".") == 2:
        _, weekday, name = key.split(".")
        return SETTINGS.get(f"calendar.*.{name}") if weekday in WEEKDAYS else None
    if key.startswith("reserves."):
        return SETTINGS["reserves.*.hours"] if RESERVE_KEY.fullmatch(key) else None
    return SETTINGS.get("roads.speeds.*" if key.startswith("roads.speeds.") else key)


def flatten(settings: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Return nested settings by their dotted names."""
    flat: dict[str, Any] = {}
    for key, value in settings.items():
        flat |= flatten(value, f"{prefix}{key}.") if isinstance(value, Mapping) else {f"{prefix}{key}": value}
    return flat


def nest(flat: Mapping[str, Any]) -> dict[str, Any]:
    """Undo `flatten`, for known settings. A type's or a base's name may hold dots."""
    nested: dict[str, Any] = {}
    for key, value in flat.items():
        first, _, rest = key.partition(".")
        *sections, last = (
            [first, *rest.rsplit(".", 1)] if first in ("types", "reserves") and rest else key.split(".", 2)
        )
        inner = nested
        for section in sections:
            inner = inner.setdefault(section, {})
        inner[last] = value
    return nested
