"""The words in a heading that speak for a column of the works table, or against it."""

import re
import unicodedata
from typing import NamedTuple


class Clues(NamedTuple):
    """Words without accents, in English, Portuguese and Spanish. One that ends in `*` stands for all that begin so.

    A `weak` word says less: "Date" may be the deadline, but "Due" is. One word `against` rules the column out.
    """

    strong: str
    weak: str = ""
    against: str = ""


_PEOPLE = "client* customer* consumidor* abonado* titular* solicitante* contact* contato* tel* fone phone* movil "
_PEOPLE += "celular mobile email mail responsa* supervisor* encarregado* encargado* caller* tenant* owner* resident*"
_REMARKS = "obs* note notes notas coment* comment* remark* acceso acesso access"
_MONEY = "cost* custo* valor* preco precio price importe presupuesto orcamento budget* eur usd"
_PAST = "creat* criad* criacao cread* creacion alta abert* apertura opened open solicit* raised logged recei* receb* "
_PAST += "recib* recepcion reported ingreso entrada emis* registr* cadastr* updated atualiz* actualiz* last ultim* "
_PAST += "actual real realiz* executad* ejecutad* completed closed cierre encerr* inspe*"
_PLACES = "local lugar sitio site location ubicacion localizacao onde donde where place"

CLUES = {
    "work": Clues(
        "ot os wo ods odt orden ordem order ticket protocolo folio expediente ref referencia reference chamado ss",
        "id cod codigo code numero nro num number no n nr nota aviso parte solicitacao solicitud job obra projeto "
        "proyecto project work trabajo request",
        f"{_PEOPLE} {_MONEY} contador medidor meter poste* pole* trafo transformador* casa house cep postal zip "
        "uc nif cpf asset ativo activo equip* cuadrilla* crew* team* fase phase",
    ),
    "description": Clues(
        "descri* desc tarea* tarefa* task* actividad* atividade* activity detalle* detalhe* detail* summary resumo "
        "resumen concepto scope escopo fazer hacer what labor faena",
        "servico* servicio* service trabajo* trabalho* work* job texto text defeito* defect* averia* fault* problem* "
        "intervenc* motivo asunto assunto subject",
        f"{_REMARKS} {_PEOPLE} materia*",
    ),
    "hours": Clues(
        "horas hours hrs hs hh dura* effort esforco esfuerzo",
        "h hr hora hour tiempo tempo time estim* est min mins minut* allow* lleva leva takes long",
        f"{_MONEY} inicio start actual real reais reales spent gast* extra* viaj* viage* travel* desloc* desplaz* "
        "traslado espera wait* aviso notice optim* otim* pesim* pessim*",
    ),
    "deadline": Clues(
        "prazo plazo limite venc* due deadline entrega* ate hasta antes target tope compromiso compromisso sla",
        "by before finish* end fin fim final termin* conclu* complet* required need* max* cuando quando when "
        "previs* date data fecha",
        f"{_PAST} inicio start materia* deslig* corte outage shutdown",
    ),
    "fixed_date": Clues(
        "deslig* corte outage shutdown descargo agendad* agendamento cita appointment booked fija fixa fixed",
        "programad* scheduled marcad*",
        against=_PAST,
    ),
    "materials_date": Clues("materia* parts repuesto* pecas"),
    "town": Clues(
        "pueblo* cidade* ciudad* town* city village* municip* mun localidad* locality parroquia parish comuna "
        "poblacion poblado povoado comunidade* vereda aldea aldeia concelho freguesia",
        f"{_PLACES} distrito district area sector setor zona",
        _PEOPLE,
    ),
    "address": Clues(
        "ender* direcc* addr* rua calle street road logradouro domicilio morada", f"{_PLACES} end dir", "mail email"
    ),
    "lat": Clues("lat latit* coord* gps", "y mapa map link"),
    "lon": Clues("lon lng longit*", "long x"),
    "importance": Clues("priori* prio pri urgen* critic* importanc*", "gravedad gravidade severity"),
    "status": Clues("status estatus situac* estado andamento", "state stage etapa"),
    "teams": Clues(
        "equipes equipos cuadrillas brigadas turmas crews teams gangs",
        "trucks vehicles camiones camionetas caminhoes viaturas veiculos vehiculos moviles",
    ),
    "lead_team": Clues(
        "equipe equipo cuadrilla brigada turma crew team gang",
        "assigned asignad* atribuid* equipes equipos cuadrillas crews teams",
    ),
    "base": Clues("base depot yard sede", "delegacion polo"),
    "shift": Clues("turno shift periodo franja slot", "horario"),
    "outage": Clues("deslig* corte outage shutdown descargo desconex*"),
    "customers": Clues("afetad* afectad* affected", "clientes customers consumidores usuarios", "no id cod* nro num*"),
}
STRONG, WEAK = 2, 1


def words_of(text: str) -> list[str]:
    """Return a text's words in small letters and without accents. `DueDate` and `DUE_DATE` are two words."""
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).replace("#", " no ")
    bare = "".join(letter for letter in unicodedata.normalize("NFKD", apart) if not unicodedata.combining(letter))
    return re.findall(r"[a-z]+", re.sub(r"\b(\w)\.(?=\w\b)", r"\1", bare.lower()))  # O.S. is one word


def has_any(words: list[str], known: str) -> bool:
    return any(
        word.startswith(clue[:-1]) if clue.endswith("*") else word == clue for clue in known.split() for word in words
    )


def is_of_remarks(heading: str) -> bool:
    """Remarks may hold anything, so their cells alone prove nothing."""
    return has_any(words_of(heading), _REMARKS)


def is_of_people(heading: str) -> bool:
    """Whether hours are man-hours, of which a team of three does three in an hour. "hh:mm" is only a format."""
    words = words_of(heading)
    is_abbreviated = has_any(words, "hh hxh mh") and not has_any(words, "mm")
    return is_abbreviated or has_any(words, "man manh* person labor labour homem homens hombre hombres")


def speaks_for(heading: str, column: str) -> int:
    """Return `STRONG`, `WEAK` or 0 for a heading that says nothing of a column, and -1 if it rules the column out."""
    words, clues = words_of(heading), CLUES[column]
    if has_any(words, clues.against):
        return -1
    return STRONG if has_any(words, clues.strong) else WEAK if has_any(words, clues.weak) else 0
