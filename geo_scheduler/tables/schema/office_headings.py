"""Headings that offices and their systems, such as SAP and Maximo, give to our columns.

Any of them may also head something else, so none counts unless its cells bear it out. Within a list, the likelier
heading comes first. Words such as "of", "de" and "da" may be left out or put in.
"""

from itertools import product

from ..words import gist


def _each(nouns: str, qualifiers: str) -> str:
    """Return each noun alone, and with each qualifier on either side of it."""
    pairs = product(nouns.split(","), qualifiers.split(","))
    return ",".join([*(f"{noun} {other},{other} {noun}" for noun, other in pairs), nouns])


def _ranked(headings: str) -> dict[str, int]:
    return {word: rank for rank, word in enumerate(dict.fromkeys(map(gist, headings.split(",")))) if word}


# fmt: off
_OF_THE_WORK = "obra, serviço, trabalho, ordem, OS, atividade, trabajo, servicio, orden, OT, tarea, work, job, task"
_PLANNED = ("estimada, estimado, estimadas, prevista, previsto, planejada, planejado, planejadas, planificada, "
            "planificado, planificadas, programada, programado, programadas, necessárias, necesarias, normal, total, "
            "padrão, execução, ejecución, est, estim, prev, estimated, planned, expected, standard, required")
_WITH_A_UNIT = f"{_PLANNED}, estimate, serviço, servicio, obra, job, qtd, qtde, quantidade, cantidad, nº"
_LIKELY = {
    "hours": _each("duração, duración, duration, dur, tempo, tiempo", f"{_PLANNED}, {_OF_THE_WORK}")
    + ", estdur, estimated time, planned time, work time, job time, time on site, time required, tempo no local, "
    "tiempo en sitio, effort, esforço, esfuerzo, carga horária, trabalho, " + _WITH_A_UNIT,
    "travel_hours": "travel, travel time, drive, drive time, driving, driving time, viagem, tempo de viagem, viaje, "
    "tiempo de traslado, tiempo de desplazamiento, trajeto, tempo de trajeto, percurso",
    "deadline": "finish no later than, fnlconstraint, required end, required end date, conclusão desejada, "
    "fim desejado, fin deseado, target finish, target finish date, target completion, target date, targcompdate, "
    "data prazo, prazo de execução, prazo de conclusão, prazo de atendimento, prazo de entrega, prazo limite, "
    "prazo máximo, prazo regulatório, prazo da obra, data de vencimento, dt limite, dt vencimento, limite, "
    "concluir até, executar até, plazo de ejecución, plazo de entrega, plazo máximo, fecha de vencimiento, fecha tope, "
    "fecha de compromiso, fecha máxima, término previsto, conclusão prevista, due by, due on, finish by, complete by, "
    "required by, need by, deadline date, basic finish date, basic fin date, basic finish, bas fin date, basic end "
    "date, data-base do fim, fim-base, data fim base, conclusão-base, fecha fin extrema, fe fin extrema, fin extremo, "
    "fecha extrema de fin, gltrp, término previsto, finalización prevista, fim previsto, fin previsto",
    "importance": "wopriority, calcpriority, priok, priority text, texto da prioridade, texto de prioridad, "
    "prio, prior, nível de prioridade, grau de prioridade, nivel de prioridad, priority level, work priority, "
    "prioridade da OS, urgência, urgency, criticidade, criticidad, criticality",
    "description": _each("descrição, descripción, description, desc", _OF_THE_WORK)
    + ", texto breve, short text, short description, ktext, summary, resumo, resumen, serviço a executar, "
    "trabajo a realizar, atividade, actividad, tarefa, tarea, task",
    "address": _each("endereço, dirección, address",
                     f"{_OF_THE_WORK}, completo, completa, full, site, service, street"),
    "town": _each("cidade, município, localidade, ciudad, comuna, localidad, town, city",
                  f"{_OF_THE_WORK}, nome, site"),
}
LIKELY = {name: _ranked(headings) for name, headings in _LIKELY.items()}
NEEDING_A_UNIT = _ranked(_WITH_A_UNIT)  # "Horas planejadas" and "Dias de serviço" are hours, "Planejadas" is not

ORDER_NUMBERS = _ranked(
    _each("OS, OT, ordem, ordem de serviço, ordem de trabalho, orden, orden de trabajo, orden de servicio, order, "
          "work order, service order, WO", "nº, n, nr, nro, num, número, number, código, cód, id")
    + ", wonum, aufnr, job number, job no, job id, job code, work number, número da obra, cód obra, id da obra, "
    "nº de trabajo, código de trabajo, nº do serviço, "
    + _each("nota, nota de serviço, aviso, notification, chamado, ticket, protocolo, solicitação, solicitud, folio, "
            "expediente, projeto, proyecto", "nº, nro, número, number, id")
)
CODES = _ranked("id, código, cód, code, ref, referência, reference, nº, n, nr, nro, num, número, number")
TEAM_HEADINGS = _ranked(
    _each("equipe, equipo, team, crew, turma, cuadrilla, brigada",
          "nome, nombre, name, id, designada, atribuída, executora, asignada, asignado, responsable, assigned")
    + ", equipes, equipos, teams, crews, turmas, cuadrillas, brigadas, responsável, responsable, encarregado, "
    "encargado, executor, assigned to, assignee, atribuído a, asignado a, main work center, main workctr, mn wk ctr, "
    "work center, work centre, centro de trabalho, centro de trabalho responsável, centrab respon, puesto de trabajo, "
    "puesto de trabajo responsable, pto tbjo resp, work group, persongroup, owner group, amcrew, lead"
)
# fmt: on
