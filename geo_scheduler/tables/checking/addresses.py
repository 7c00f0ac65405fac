"""A house number, a district and a postcode in columns of their own, put into the address as a person would."""

import re
from collections.abc import Iterator, Mapping, Sequence

from geo_scheduler.model import Table, Text

from ..schema.tables import ADDRESS, ADDRESS_PARTS, DISTRICT, HOUSE_NUMBER, POSTCODE
from ..words import fold, listed, shown
from .latecomers import is_heading_of, is_nothing

_ANY_NUMBER = ("numero", "no", "n", "nr", "nro", "num", "number")  # may as well be the order's
_NO_NUMBER = ("sn", "sno", "semnumero", "sinnumero", "0")
_FORMS = {
    HOUSE_NUMBER.name: re.compile(r"(n[º°o.]* ?|#|km )?\d{1,5}( ?[-/,.a] ?\d{1,5})?( ?-?[a-z]| bis)?", re.IGNORECASE),
    DISTRICT.name: re.compile(r".*[^\W\d_].*"),
    POSTCODE.name: re.compile(r"(?=.*\d)[a-z\d][a-z\d .-]{2,9}", re.IGNORECASE),
}
_NO_STREET = re.compile(r"://|\d[.,]\d{4}|°.*['′]|\w{4}\+\w\w")  # a link, coordinates or a plus code


def address_headings(columns: Sequence[str]) -> dict[str, str]:
    """Return the heading of each part that a table has. A bare Número counts only just after the street."""
    streets = [place for place, column in enumerate(columns) if is_heading_of(ADDRESS, column)]
    headings: dict[str, str] = {}
    for place, heading in enumerate(columns):
        if fold(heading) in _ANY_NUMBER and not any(0 < place - street <= 2 for street in streets):
            continue
        for part in ADDRESS_PARTS:
            if is_heading_of(part, heading):
                headings.setdefault(part.name, heading)
    return headings


def whole_address(address: str, town: str, cells: Mapping[str, str], headings: Mapping[str, str]) -> str:
    """Return an address such as `Rua X, 123, Centro, 90000-000`. What it already says is not said again."""
    parts = {name: text for name, heading in headings.items() if _fits(name, text := cells.get(heading, ""))}
    if not parts or _NO_STREET.search(address):
        return address
    number = parts.get(HOUSE_NUMBER.name, "")
    district = parts.get(DISTRICT.name, "")
    postcode = _postcode(parts.get(POSTCODE.name, ""), headings.get(POSTCODE.name, ""))
    if not address and not town:  # a district alone may be the utility's own
        return "" if cells.get("travel_hours") else postcode
    said = [fold(part) for part in re.split(r",| - ", address)]
    has_number = re.search(r",\s*(n[º°o.]*\s*)?\d{1,5}\b(?!-\d{3})", address) or address.endswith(f" {number}")
    more = (
        number if address and not has_number else "",
        district if fold(district) not in (*said, fold(town)) else "",
        postcode if fold(postcode) not in fold(address) else "",
    )
    return ", ".join(filter(None, (address, *more)))


def _is_blank(text: str) -> bool:
    return is_nothing(text) or fold(text) in _NO_NUMBER


def _fits(part: str, text: str) -> bool:
    return not _is_blank(text) and bool(_FORMS[part].fullmatch(text))


def _postcode(text: str, heading: str) -> str:
    """A spreadsheet keeps Brazil's 01310-100 as the number 1310100, and Spain's 08001 as 8001."""
    digits = re.sub(r"[.-]", "", text)
    if digits.isdigit() and (len(digits) == 8 or (len(digits) == 7 and fold(heading) == "cep")):
        return f"{digits[:-3].zfill(5)}-{digits[-3:]}"
    return text


def address_notes(table: Table) -> Iterator[str]:
    """Name the cells that are left out of the addresses."""
    for name, heading in address_headings(table.columns).items():
        cells = dict.fromkeys(row.get(heading, "") for row in table.rows)
        if unread := [shown(text) for text in cells if not _is_blank(text) and not _fits(name, text)]:
            yield Text(
                "{file}, column {column}: these are kept, but are left out of the address: {cells}.",
                file=table.file,
                column=heading,
                cells=listed(unread, 5),
            )
