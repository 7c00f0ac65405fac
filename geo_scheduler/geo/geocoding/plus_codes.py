"""Plus codes (Open Location Code), such as 582C7C9Q+XX, or 7C9Q+XX with a town."""

import re

from geo_scheduler.model import Point

_DIGITS = "23456789CFGHJMPQRVWX"
_DIGIT = f"[{_DIGITS}]"
_PLUS_CODE = re.compile(
    rf"(?<![^\W_])(?=[\d+]*[A-Z])((?:[2-9C][2-9CFGHJMPQRV]{_DIGIT}{{2}}|{_DIGIT}{{2}})?{_DIGIT}{{4}})"
    rf"(?:\+|%2B)({_DIGIT}{{2,5}})(?![^\W_])",
    re.IGNORECASE | re.ASCII,
)
_BEFORE_PLUS, _PAIRED = 8, 10  # digits


def plus_code_in(text: str) -> re.Match[str] | None:
    return _PLUS_CODE.search(text)


def is_short(code: re.Match[str]) -> bool:
    return len(code[1]) < _BEFORE_PLUS


def point_of_code(code: re.Match[str], near: Point | None = None) -> Point:
    """Return the middle of a code's square. A short code recurs, and means the one `near` a point."""
    missing = _BEFORE_PLUS - len(code[1])
    values = [0] * missing + [_DIGITS.index(digit) for digit in (code[1] + code[2]).upper()]
    lat, lon, height, width = -90.0, -180.0, 400.0, 400.0
    for north, east in zip(values[:_PAIRED:2], values[1:_PAIRED:2], strict=True):
        height = width = height / 20
        lat, lon = lat + north * height, lon + east * width
    for value in values[_PAIRED:]:  # each further digit picks one of five rows and four columns
        height, width = height / 5, width / 4
        lat, lon = lat + value // 4 * height, lon + value % 4 * width
    lat, lon = lat + height / 2, lon + width / 2
    if missing and near:
        period = 400 / 20 ** (missing // 2)
        lat, lon = lat + round((near.lat - lat) / period) * period, lon + round((near.lon - lon) / period) * period
    return Point(round(max(-90, min(lat, 90)), 7), round((lon + 180) % 360 - 180, 7))
