"""Speeds, sizes and durations as mappers write them. Each reader returns None for what it cannot read."""

import re

KM_IN_MILE = 1.609344
_NUMBER = r"\d+(?:[.,]\d+)?"
_WORD_KPH = {"none": 140.0, "walk": 7.0, "national": 60 * KM_IN_MILE}
_ZONE_KPH = {
    "living_street": 10.0,
    "bicycle_road": 30.0,
    "urban": 50.0,
    "rural": 90.0,
    "trunk": 110.0,
    "expressway": 120.0,
    "motorway": 130.0,
    "nsl_restricted": 30 * KM_IN_MILE,
    "nsl_single": 60 * KM_IN_MILE,
    "nsl_dual": 70 * KM_IN_MILE,
}
# Where a country's limit for a zone differs from the above. None: the zone has no limit to go by.
_NATIONAL_KPH: dict[str, dict[str, float | None]] = {
    "living_street": {"de": 7, "lv": 20, "ru": 20},
    "urban": {"ar": 40, "be-bru": 30, "by": 60, "ph": 40, "ru": 60, "za": 60},
    "rural": {"ar": 110, "be-bru": 70, "be-vlg": 70}
    | dict.fromkeys(("ca-on", "ch", "dk", "fr", "nl", "no", "ph"), 80)
    | dict.fromkeys(("at", "de", "pl", "za"), 100),
    "trunk": {"at": 100, "ch": 100, "es": 90, "nl": 100, "ro": 100},
    "motorway": {"be": 120, "bg": 140, "by": 110, "ch": 120, "de": None, "no": 110, "ph": 100, "pl": 140, "ru": 110}
    | dict.fromkeys(("gb", "uk"), 70 * KM_IN_MILE),
}


def speed_kph(text: str) -> float | None:
    """Read `50`, `30 mph`, `8 knots`, `none`, `walk`, `BR:urban` or `DE:zone30`; of `50;70`, the lowest."""
    speeds = (_one_speed(part.strip()) for part in re.split(r"[;|]|,(?=\s|\d\d)", text.lower()))
    return min(filter(None, speeds), default=None)


def _one_speed(text: str) -> float | None:
    if found := re.match(_NUMBER, text):
        unit = KM_IN_MILE if re.search(r"mp/?h", text) else 1.852 if "knot" in text else 1.0
        return _number(found[0]) * unit
    country, _, zone = text.partition(":")
    if found := re.fullmatch(r"(?:zone:?)?(\d+)", zone):
        return float(found[1]) * (KM_IN_MILE if country in ("gb", "uk", "us") else 1.0)
    return _NATIONAL_KPH.get(zone, {}).get(country, _ZONE_KPH.get(zone or text, _WORD_KPH.get(text)))


def metres(text: str) -> float | None:
    """Read `3.5`, `3,5 m`, `250 cm`, `12 ft` or `11'6"`."""
    if found := re.match(rf"\s*({_NUMBER})\s*(?:'|ft|feet)\s*(\d*)", text):
        return _number(found[1]) * 0.3048 + int(found[2] or 0) * 0.0254
    return _measure(text, {"cm": 0.01})


def tonnes(text: str) -> float | None:
    """Read `7.5`, `7.5 t`, `3500 kg`, `10 st` or `8000 lbs`."""
    return _measure(text, {"kg": 0.001, "lbs": 0.00045359, "lb": 0.00045359, "st": 0.90718})


def duration_seconds(text: str) -> float | None:
    """Read `25` (minutes), `01:30`, `1:30:00` or `PT1H30M`."""
    text = text.strip()
    if re.fullmatch(r"\d+", text):
        return int(text) * 60.0
    found = re.fullmatch(r"(\d+):(\d\d?)(?::(\d\d))?", text) or re.fullmatch(
        r"PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?", text
    )
    return (
        sum(int(part or 0) * unit for part, unit in zip(found.groups(), (3600, 60, 1), strict=True)) if found else None
    )


def _measure(text: str, units: dict[str, float]) -> float | None:
    found = re.match(rf"\s*({_NUMBER})\s*([a-z]*)", text.lower())
    return _number(found[1]) * units.get(found[2], 1.0) if found else None


def _number(text: str) -> float:
    return float(text.replace(",", "."))
